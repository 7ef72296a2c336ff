#include "topology/cells/layout.h"

#include "topology/cells/knots.h"

/* A box of the backlog has at most this many vertices, so that it follows a line closely. */
enum { VERTICES_IN_BOX = 64 };
/* In reaches. In a narrower cell, most of the lines would be too near a side to draw. */
#define NARROWEST_TO_SPLIT 12

static double area_of(hl_box box)
{
    return (box.xmax - box.xmin) * (box.ymax - box.ymin);
}

bool hl_backlog_add_box(hl_backlog *backlog, hl_box box)
{
    if (backlog->boxes.count) {
        hl_box *last = &HL_LAST(backlog->boxes), both = hl_box_join(*last, box);
        if (area_of(both) <= area_of(*last) + area_of(box)) {
            *last = both;
            return true;
        }
    }
    return HL_PUSH(backlog->boxes, box);
}

/* Adds the drawn curve beyond a loose end to a box, as far as the knots that it takes to go on from there. */
static hl_box with_knots(hl_box box, hl_path path, const uint8_t *marks, size_t loose_end, int way)
{
    size_t knots = 0;
    for (size_t i = loose_end + (size_t)way; i < path.count && knots <= HL_CONTEXT_KNOTS; i += (size_t)way) {
        if (marks[i] & HL_MARK_LOOSE_END || !(marks[i] & HL_MARK_DRAWN))
            break;
        box = hl_box_with(box, path.points[i]);
        if (marks[i] & HL_MARK_KNOT)
            knots++;
    }
    return box;
}

bool hl_backlog_add(hl_backlog *backlog, hl_path path, const uint8_t *marks, const hl_gauge *reach,
                    hl_bulge_limit bulge, bool fits_curves)
{
    for (size_t first = 0, end = 1; first < path.count; first = end++) {
        if (marks[first] & HL_MARK_DRAWN)
            continue;
        while (end < path.count && !(marks[end] & HL_MARK_DRAWN) && end - first < VERTICES_IN_BOX)
            end++;
        size_t from = first ? first - 1 : 0, to = HL_MIN(end + 1, path.count);
        hl_box box = hl_box_around(path.points + from, to - from);
        if (fits_curves && (marks[first] & HL_MARK_LOOSE_END))
            box = with_knots(box, path, marks, first, -1);
        if (fits_curves && (marks[end - 1] & HL_MARK_LOOSE_END))
            box = with_knots(box, path, marks, end - 1, 1);
        hl_gauge widest = *reach;
        for (size_t i = from + 1; i < to; i++)
            widest.size =
                fmax(widest.size, reach->size + hl_most_bulge(bulge, path.points[i - 1], path.points[i]));
        if (!hl_backlog_add_box(backlog, hl_box_widened(box, hl_reach_around(&widest, box))))
            return false;
    }
    return true;
}

bool hl_backlog_index(hl_backlog *backlog)
{
    return !backlog->boxes.count ||
           hl_box_tree_build(&backlog->tree, backlog->boxes.at, backlog->boxes.count);
}

bool hl_backlog_meets(const hl_backlog *backlog, hl_box box)
{
    return backlog->is_everywhere || hl_box_tree_meets(&backlog->tree, box);
}

void hl_backlog_free(hl_backlog *backlog)
{
    free(backlog->boxes.at);
    hl_box_tree_free(&backlog->tree);
    *backlog = (hl_backlog){0};
}

typedef struct {
    hl_cell_layout *layout;
    size_t most;
    const hl_gauge *reach;
    const hl_backlog *backlog;
} planner;

/* A region, with its samples. */
typedef struct {
    hl_box box;
    hl_point *samples;
    size_t count;
} share;

static int by_x(const void *first, const void *second)
{
    const hl_point *a = first, *b = second;
    return HL_ORDER(a->x, b->x);
}

static int by_y(const void *first, const void *second)
{
    const hl_point *a = first, *b = second;
    return HL_ORDER(a->y, b->y);
}

static bool count_one(void *count, size_t item)
{
    (void)item;
    ++*(size_t *)count;
    return true;
}

/* Splits sorted samples near a fraction of them. The cut is an odd distance from a sample, which keeps it off
 * the vertices of data on a grid. It differs in x and y, which keeps the corners off the grid's diagonals. */
static void split_at(const planner *self, share whole, bool in_x, double fraction, share halves[2])
{
    const double odd_share = in_x ? 0.0618033988749895 : 0.0414213562373095;
    size_t lower = (size_t)(fraction * (double)whole.count);
    hl_point at = whole.samples[lower];
    double cut = (in_x ? at.x : at.y) + odd_share * self->reach->size;
    while (lower < whole.count && (in_x ? whole.samples[lower].x : whole.samples[lower].y) < cut)
        lower++;
    halves[0] = (share){whole.box, whole.samples, lower};
    halves[1] = (share){whole.box, whole.samples + lower, whole.count - lower};
    if (in_x)
        halves[0].box.xmax = halves[1].box.xmin = cut;
    else
        halves[0].box.ymax = halves[1].box.ymin = cut;
}

/* How much of the backlog a cut would leave for yet another pass; SIZE_MAX if it divides nothing. */
static size_t cost_of_cut(const planner *self, const share halves[2])
{
    size_t crossed = 0;
    if (!halves[0].count || !halves[1].count)
        return SIZE_MAX;
    if (!self->backlog->is_everywhere)
        hl_box_tree_search(&self->backlog->tree, hl_box_overlap(halves[0].box, halves[1].box), 0, count_one,
                           &crossed);
    return crossed;
}

/* False if the region cannot be split. The backlog lies along the last pass's seams, where an even cut would
 * fall again, so some uneven ones are tried too. */
static bool split(const planner *self, share whole, share halves[2])
{
    hl_box box = hl_box_around(whole.samples, whole.count);
    hl_point middle = hl_box_centre(box),
             reach = hl_reach_around(self->reach, hl_box_between(middle, middle));
    double width = (box.xmax - box.xmin) / reach.x, height = (box.ymax - box.ymin) / reach.y;
    if (fmax(width, height) < NARROWEST_TO_SPLIT)
        return false;
    hl_sort(whole.samples, whole.count, sizeof *whole.samples, width > height ? by_x : by_y);
    double cells = ceil((double)whole.count / (double)self->most);
    const double fractions[] = {floor(cells / 2) / cells, 0.42, 0.58, 0.33, 0.67, 0.2, 0.8};
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < HL_COUNT(fractions); i++) {
        share tried[2];
        split_at(self, whole, width > height, fractions[i], tried);
        size_t cost = cost_of_cut(self, tried);
        if (cost < least - least / 4) {
            least = cost;
            memcpy(halves, tried, sizeof tried);
        }
    }
    return least != SIZE_MAX;
}

static bool add_region(const planner *self, share whole)
{
    hl_cell_layout *layout = self->layout;
    size_t number = layout->regions.count;
    share halves[2];
    if (!HL_PUSH(layout->regions, (hl_region){whole.box, HL_NONE, HL_NONE}))
        return false;
    if (!hl_backlog_meets(self->backlog, whole.box))
        return true;
    if (whole.count > self->most && split(self, whole, halves)) {
        if (!add_region(self, halves[0]))
            return false;
        layout->regions.at[number].upper = (uint32_t)layout->regions.count;
        return add_region(self, halves[1]);
    }
    if (whole.count / 2 > self->most)
        layout->oversized++;
    layout->regions.at[number].cell = (uint32_t)layout->cells.count;
    return HL_PUSH(layout->cells, whole.box);
}

hl_box hl_plane_around(hl_box extent, const hl_gauge *reach)
{
    hl_box plane = hl_box_widened(extent, hl_times(hl_reach_around(reach, extent), 4));
    return hl_box_grown(plane,
                        1e-9 * (fabs(plane.xmin) + fabs(plane.ymin) + fabs(plane.xmax) + fabs(plane.ymax)));
}

bool hl_lay_out_cells(hl_cell_layout *layout, hl_points *samples, size_t most, hl_box extent,
                      const hl_gauge *reach, const hl_backlog *backlog)
{
    hl_box plane = hl_plane_around(extent, reach);
    *layout = (hl_cell_layout){0};
    return add_region(&(planner){layout, most, reach, backlog}, (share){plane, samples->at, samples->count});
}

void hl_cell_layout_free(hl_cell_layout *layout)
{
    free(layout->regions.at);
    free(layout->cells.at);
    *layout = (hl_cell_layout){0};
}

const hl_box *hl_find_in_layout(const void *layout, hl_point point)
{
    const hl_region *regions = ((const hl_cell_layout *)layout)->regions.at, *region = regions;
    while (region->upper != HL_NONE)
        region = hl_box_holds(region[1].box, point) ? region + 1 : regions + region->upper;
    return region->cell != HL_NONE && hl_cell_encloses(region->box, point) ? &region->box : NULL;
}

static bool list_cells(const hl_cell_layout *layout, size_t number, hl_box box, hl_indices *cells)
{
    const hl_region *region = &layout->regions.at[number];
    if (!hl_boxes_meet(region->box, box))
        return true;
    if (region->upper == HL_NONE)
        return region->cell == HL_NONE || HL_PUSH(*cells, region->cell);
    return list_cells(layout, number + 1, box, cells) && list_cells(layout, region->upper, box, cells);
}

bool hl_list_cells(const hl_cell_layout *layout, hl_box box, hl_indices *cells)
{
    return list_cells(layout, 0, box, cells);
}
