/* HP-GL's fills, as polygons. */
#include "geometry/index/box_tree.h"
#include "geometry/plane/predicates.h"
#include "plot/hpgl/hpgl_plotter.h"

enum { SOLID = 1, PARALLEL = 3, CROSSED = 4 };
/* In millimetres: the distance between the strokes of a solid fill, until PT says otherwise. */
#define USUAL_THICKNESS 0.3

bool hl_hpgl_close_ring(hl_hpgl_plotter *state)
{
    hl_paths *rings = &state->rings;
    hl_path ring = hl_paths_open(rings);
    if (!ring.points)
        return true;
    bool closed = hl_is_closed(ring.points, ring.count);
    if (ring.count < 3U + closed) {
        rings->points.count -= ring.count;
        return true;
    }
    hl_point first = ring.points[0];
    return (closed || HL_PUSH(rings->points, first)) && hl_paths_end(rings);
}

/* A move with the pen up is a side like any other, unless it comes between two rings. */
bool hl_hpgl_extend_ring(hl_hpgl_plotter *state, hl_point to)
{
    hl_path ring = hl_paths_open(&state->rings);
    if (!state->down && (!ring.points || !ring.count || hl_is_closed(ring.points, ring.count)))
        return hl_hpgl_close_ring(state);
    return (ring.count || HL_PUSH(state->rings.points, state->at)) && HL_PUSH(state->rings.points, to);
}

void hl_hpgl_set_fill(hl_hpgl_plotter *state, const char *name, const double *numbers, size_t count)
{
    hl_hpgl_filling *filling = &state->filling;
    if (name[0] == 'P') {
        filling->thickness = count ? numbers[0] : USUAL_THICKNESS;
        return;
    }
    if (!count)
        filling->spacing = filling->angle = 0;
    filling->type = count ? (int)HL_CLAMP(numbers[0], 0, 100) : SOLID;
    if (count > 1 && (filling->type == PARALLEL || filling->type == CROSSED)) {
        filling->spacing = fabs(numbers[1] * state->gain.x);
        filling->angle = count > 2 ? remainder(numbers[2], 360) : filling->angle;
    }
}

static hl_plot_style style_of(const hl_hpgl_plotter *state)
{
    const hl_hpgl_filling *filling = &state->filling;
    hl_plot_style style = hl_plot_style_defaults();
    double spacing = filling->thickness;
    if (filling->type == PARALLEL || filling->type == CROSSED)
        spacing =
            state->unit * (filling->spacing > 0 ? filling->spacing : hl_distance(state->p1, state->p2) / 100);
    style.outline = false;
    style.hatch = filling->type == CROSSED ? HL_HATCH_CROSS : HL_HATCH_LINES;
    style.hatch_join = filling->type != PARALLEL && filling->type != CROSSED;
    style.hatch_angle = filling->angle;
    style.hatch_spacing = HL_CLAMP(spacing, 0.1, 1000) / 1000; /* what HATCH_SPACING allows */
    return style;
}

typedef struct {
    uint32_t ring, shell; /* a shell is its own */
} nested_ring;

typedef struct {
    hl_hpgl_plotter *state;
    hl_box_tree tree;
    size_t ring, around; /* the ring in hand, and how many others hold it */
    size_t tightest;     /* the smallest of those */
} nesting;

static bool count_holder(void *context, size_t other)
{
    nesting *job = context;
    hl_path ring = hl_paths_at(&job->state->rings, job->ring),
            holder = hl_paths_at(&job->state->rings, other);
    hl_box own = hl_box_tree_box(&job->tree, job->ring), box = hl_box_tree_box(&job->tree, other);
    if (hl_box_diagonal(box) > hl_box_diagonal(own) && hl_box_holds(box, hl_box_corner(own, 0)) &&
        hl_box_holds(box, hl_box_corner(own, 2)) &&
        hl_ring_holds(holder.points, holder.count, hl_between(ring.points[0], ring.points[1], 0.5)) &&
        (!job->around++ ||
         hl_box_diagonal(box) < hl_box_diagonal(hl_box_tree_box(&job->tree, job->tightest))))
        job->tightest = other;
    return hl_team_goes_on(&job->state->team);
}

static int by_shell(const void *first, const void *second)
{
    const nested_ring *a = first, *b = second;
    if (a->shell != b->shell)
        return HL_ORDER(a->shell, b->shell);
    if ((a->ring == a->shell) != (b->ring == b->shell))
        return a->ring == a->shell ? -1 : 1;
    return HL_ORDER(a->ring, b->ring);
}

/* Lists each shell, followed by its holes. */
static bool nest_rings(hl_hpgl_plotter *state, nested_ring *order)
{
    size_t count = state->rings.ends.count;
    nesting job = {state};
    hl_box *boxes = HL_NEW(hl_box, count);
    for (size_t i = 0; boxes && i < count; i++)
        boxes[i] = hl_box_around(hl_paths_at(&state->rings, i).points, hl_paths_at(&state->rings, i).count);
    bool ok = boxes && hl_box_tree_build(&job.tree, boxes, count);
    for (; ok && job.ring < count; job.ring++) {
        job.around = 0;
        ok = hl_box_tree_search(&job.tree, boxes[job.ring], 0, count_holder, &job);
        order[job.ring] =
            (nested_ring){(uint32_t)job.ring, (uint32_t)(job.around % 2 ? job.tightest : job.ring)};
    }
    /* Among rings that cross, a hole can find itself in another hole. */
    for (size_t i = 0; ok && i < count; i++)
        if (order[order[i].shell].shell != order[i].shell)
            order[i].shell = order[i].ring;
    if (ok)
        hl_sort(order, count, sizeof *order, by_shell);
    hl_box_tree_free(&job.tree);
    free(boxes);
    return ok;
}

static bool add_polygons(hl_hpgl_plotter *state, const nested_ring *order, size_t count)
{
    hl_shapes *shapes = state->drawing->shapes;
    size_t shells = 0, first_point = shapes->points.count;
    for (size_t i = 0; i < count; i++)
        if (order[i].ring == order[i].shell)
            shells++;
    bool ok = hl_begin_shape(shapes, state->pen) &&
              (shells == 1 || hl_add_form(shapes, HL_WKB_MULTIPOLYGON, 0, shells));
    for (size_t first = 0, end = 1; ok && end <= count; end++) {
        if (end < count && order[end].shell == order[first].shell)
            continue;
        ok = hl_add_form(shapes, HL_WKB_POLYGON, 0, end - first);
        for (size_t i = first; ok && i < end; i++)
            ok = hl_add_part(shapes, (hl_part){.kind = i == first ? HL_SHELL : HL_HOLE},
                             hl_paths_at(&state->rings, order[i].ring));
        first = end;
    }
    for (size_t i = first_point; ok && i < shapes->points.count; i++)
        shapes->points.at[i] = hl_times(shapes->points.at[i], state->unit);
    return ok;
}

hl_status hl_hpgl_fill(hl_hpgl_plotter *state, hl_error *error)
{
    size_t count = state->rings.ends.count;
    if (!count)
        return HL_OK;
    HL_TRY(hl_hpgl_spend(state, state->rings.points.count, error));
    hl_hpgl_mark mark = {hl_shapes_count(state->drawing->shapes), 0, style_of(state)};
    nested_ring *order = HL_NEW(nested_ring, count);
    bool ok = order && nest_rings(state, order) && add_polygons(state, order, count) &&
              HL_PUSH(state->drawing->marks, mark);
    free(order);
    return hl_team_status(&state->team, ok, error);
}
