#include "topology/cells/knots.h"

static bool is_knot(unsigned marks)
{
    return !(marks & HL_MARK_DRAWN) || (marks & HL_MARK_KNOT);
}

/* Whether the next segment lets one be straight: there is none, or it is in line, round a corner, or much
 * shorter. The figures are those of smooth/curve/corners.c. */
static bool leaves_straight(hl_point own, hl_point next, double corner_cosine)
{
    const double long_run = 5, in_line = 1e-3;
    double ahead = hl_dot(own, next);
    return long_run * hl_norm(next) < hl_norm(own) || fabs(hl_cross(own, next)) < in_line * ahead ||
           ahead < corner_cosine * hl_norm(own) * hl_norm(next);
}

/* The segment after vertex `index` or before it, which is of no length past the end of an open line. */
static hl_point segment_beside(hl_path path, size_t index, bool after)
{
    size_t last = path.count - 1;
    if (index == (after ? last : 0)) {
        if (!hl_is_closed(path.points, path.count))
            return (hl_point){0, 0};
        index = last - index;
    }
    return after ? hl_sub(path.points[index + 1], path.points[index])
                 : hl_sub(path.points[index], path.points[index - 1]);
}

void hl_mark_long_ends(hl_path path, uint8_t *marks, double longest, double corner_cosine)
{
    for (size_t i = 1; corner_cosine > -1 && i < path.count; i++) {
        hl_point own = hl_sub(path.points[i], path.points[i - 1]);
        if (hl_dot(own, own) > longest * longest &&
            leaves_straight(own, segment_beside(path, i - 1, false), corner_cosine) &&
            leaves_straight(own, segment_beside(path, i, true), corner_cosine)) {
            marks[i - 1] |= HL_LONG_END_MARKS;
            marks[i] |= HL_LONG_END_MARKS;
        }
    }
    /* A ring's first vertex stands for its last as well. */
    if (hl_is_closed(path.points, path.count))
        marks[0] |= marks[path.count - 1] & HL_LONG_END_MARKS;
}

static bool defer_context_along(hl_cell *cell, hl_path path, const uint8_t *marks, bool backwards)
{
    unsigned left = 0;
    for (size_t step = 0; step < path.count; step++) {
        size_t i = backwards ? path.count - 1 - step : step;
        if (!hl_cell_encloses(cell->box, path.points[i])) {
            left = HL_CONTEXT_KNOTS;
        } else if (hl_is_long_end(marks[i])) {
            left = 0;
        } else if (is_knot(marks[i])) {
            unsigned known = hl_cell_vertex(cell, path.points[i]).context;
            if (left > known) {
                if (!hl_cell_defer_vertices(cell, (hl_path){path.points + i, 1}))
                    return false;
                hl_cell_entry(cell, path.points[i])->context = (uint8_t)left;
                cell->changes++;
            }
            left = HL_MAX(HL_MAX(left, known), 1) - 1;
        }
    }
    return true;
}

/* A curve may run on from one part into another, so this goes on until nothing changes. */
bool hl_cell_defer_context(hl_cell *cell, const hl_shapes *shapes, const uint8_t *marks)
{
    for (size_t seen = SIZE_MAX; seen != cell->changes;) {
        seen = cell->changes;
        for (size_t part = 0; part < shapes->parts.count; part++) {
            hl_path path = hl_part_path(shapes, part);
            const uint8_t *own = path.count ? marks + shapes->parts.at[part].first : NULL;
            if (!defer_context_along(cell, path, own, false) || !defer_context_along(cell, path, own, true))
                return false;
        }
    }
    return true;
}

static bool mark_knot(hl_cell *cell, hl_point point)
{
    if (!hl_cell_encloses(cell->box, point))
        return true;
    hl_fixed_vertex *vertex = hl_cell_entry(cell, point);
    if (vertex)
        vertex->marks |= HL_MARK_KNOT;
    return vertex != NULL;
}

typedef struct {
    hl_cell *cell;
    const hl_survey *survey;
    uint8_t *reached; /* for each node, the most knots that have been marked from it */
} knot_marker;

/* Marks so many knots along each line that leaves a node. */
static bool mark_knots_from(const knot_marker *self, uint32_t node, unsigned count)
{
    const hl_graph *graph = &self->survey->graph;
    if (count <= self->reached[node])
        return true;
    self->reached[node] = (uint8_t)count;
    HL_EACH_END (end, graph, node) {
        const hl_arc *arc = &graph->arcs.at[hl_end_arc(end)];
        if (hl_cell_postpones(self->cell, arc))
            continue;
        const bool *in_pass = self->survey->pass.arcs;
        bool is_new = !hl_cell_freezes(self->cell, arc) && (!in_pass || in_pass[hl_end_arc(end)]);
        unsigned left = count;
        for (size_t i = 1; is_new && left && i < arc->trace.count; i++) {
            const hl_vertex *vertex = &arc->trace.at[hl_end_side(end) ? arc->trace.count - 1 - i : i];
            if (vertex->bound)
                continue;
            if (!mark_knot(self->cell, vertex->at))
                return false;
            left--;
        }
        if (!mark_knots_from(self, hl_end_node(graph, hl_other_end(end)), is_new ? left : left - 1))
            return false;
    }
    return true;
}

bool hl_cell_mark_knots(hl_cell *cell, const hl_survey *survey)
{
    const hl_graph *graph = &survey->graph;
    if (!cell || !cell->round->fits_curves)
        return true;
    knot_marker self = {cell, survey, HL_NEW(uint8_t, graph->nodes.count)};
    bool ok = self.reached != NULL;
    for (uint32_t node = 0; ok && node < graph->nodes.count; node++) {
        hl_point point = hl_end_point(graph, graph->nodes.at[node].first_end, 0);
        if (hl_cell_fixes(cell, point))
            ok = (hl_cell_has_drawn(cell, point) || mark_knot(cell, point)) &&
                 mark_knots_from(&self, node, HL_MARKED_KNOTS);
    }
    free(self.reached);
    return ok;
}

bool hl_cell_is_knot(const hl_cell *cell, hl_point point)
{
    return !cell || is_knot(hl_cell_vertex(cell, point).marks);
}

bool hl_cell_keeps_straight(const hl_cell *cell, hl_point a, hl_point b)
{
    if (!cell)
        return false;
    bool long_ends[] = {hl_is_long_end(hl_cell_vertex(cell, a).marks),
                        hl_is_long_end(hl_cell_vertex(cell, b).marks)};
    return (long_ends[0] && (long_ends[1] || !hl_cell_encloses(cell->box, b))) ||
           (long_ends[1] && !hl_cell_encloses(cell->box, a));
}

unsigned hl_cell_own_move(const hl_cell *cell, hl_point point)
{
    unsigned marks = cell ? hl_cell_vertex(cell, point).marks & HL_MOVE_MARKS : 0;
    return marks ? marks / HL_MARK_MOVE - 1 : HL_NO_OWN_MOVE;
}
