#include "topology/cells/visits.h"

#include "geometry/plane/clip.h"

static int compare_points(hl_point a, hl_point b)
{
    return a.x != b.x ? HL_ORDER(a.x, b.x) : HL_ORDER(a.y, b.y);
}

int hl_compare_visits(const void *first, const void *second)
{
    const hl_visit *a = first, *b = second;
    int order = HL_ORDER(a->member, b->member);
    for (size_t i = 0; !order && i < HL_COUNT(a->ends); i++)
        order = compare_points(a->ends[i], b->ends[i]);
    return order;
}

hl_gate hl_gate_of(const hl_visit *visit, bool is_last)
{
    const hl_point *ends = visit->ends;
    return is_last == visit->reversed ? (hl_gate){ends[0], ends[1]} : (hl_gate){ends[3], ends[2]};
}

int hl_compare_gates(hl_gate a, hl_gate b)
{
    int order = compare_points(a.on_side, b.on_side);
    return order ? order : compare_points(a.inside, b.inside);
}

const hl_box *hl_find_in_box(const void *box, hl_point point)
{
    return hl_cell_encloses(*(const hl_box *)box, point) ? box : NULL;
}

static hl_point exit_point(hl_box box, hl_point inside, hl_point outside)
{
    hl_clip_segment(box, &inside, &outside);
    return outside;
}

/* `period` is the number of distinct vertices. */
static void find_ends(hl_visit *visit, const hl_point *points, size_t period, bool is_ring, hl_box box)
{
    hl_point *ends = visit->ends;
    size_t first = visit->first, last = (first + visit->count - 1) % period;
    ends[0] = ends[1] = ends[2] = ends[3] = (hl_point){INFINITY, INFINITY};
    if (is_ring || first > 0) {
        ends[0] = exit_point(box, points[first], points[(first + period - 1) % period]);
        ends[1] = points[first];
    }
    if (is_ring || last + 1 < period) {
        ends[2] = points[last];
        ends[3] = exit_point(box, points[last], points[(last + 1) % period]);
    }
    int order =
        hl_same(ends[0], ends[3]) ? compare_points(ends[1], ends[2]) : compare_points(ends[0], ends[3]);
    visit->reversed = is_ring && order > 0;
    if (visit->reversed)
        hl_reverse(ends, HL_COUNT(visit->ends));
}

bool hl_list_visits(hl_path path, bool is_ring, hl_visit like, hl_cell_finder find, const void *context,
                    hl_visits *visits)
{
    if (path.count < 2)
        return true;
    size_t period = is_ring ? path.count - 1 : path.count, start = 0;
    const hl_box *box = find(context, path.points[0]);
    while (box && start < period && hl_cell_encloses(*box, path.points[start]))
        start++;
    if (start == period)
        return true;
    if (!is_ring)
        start = 0;
    for (size_t step = 0; step < period;) {
        hl_visit visit = like;
        visit.first = (uint32_t)((start + step++) % period);
        box = find(context, path.points[visit.first]);
        if (!box)
            continue;
        for (visit.count = 1; step < period && hl_cell_encloses(*box, path.points[(start + step) % period]);
             step++)
            visit.count++;
        find_ends(&visit, path.points, period, is_ring, *box);
        if (!HL_PUSH(*visits, visit))
            return false;
    }
    return true;
}
