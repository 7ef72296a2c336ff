#include "smooth/chains.h"

#include "smooth/joints.h"
#include "topology/cells/knots.h"
#include "topology/held.h"

typedef struct {
    const hl_graph *graph;
    const hl_smoothing *smoothing;
    const hl_own_moves *own;
    const hl_survey *survey;
    hl_fitted *fitted;
    hl_joint *joints;  /* for each end */
    hl_indices starts; /* for each chain, the end at which it starts */
    hl_curve *curves;  /* for each worker */
} fitter;

/* Whether an arc leaves its node on the course that it keeps, and not with a piece of jitter. */
static bool leaves_on_course(const fitter *self, uint32_t end)
{
    const double within_30_degrees = 0.866;
    hl_point node = hl_end_point(self->graph, end, 0);
    hl_point course =
        hl_sub(hl_point_inward(self->graph, end, HL_JITTER_LENGTH * self->smoothing->fair.size / 2), node);
    return hl_dot(hl_unit_vector(course), hl_unit_vector(hl_sub(hl_end_point(self->graph, end, 1), node))) >
           within_30_degrees;
}

/* Fairing a line through a junction that cannot move would curl any turn there into a hook. */
static uint32_t partner(const fitter *self, uint32_t end)
{
    uint32_t other = hl_partner(self->joints, end);
    if (other == HL_NONE || self->smoothing->fair.size == 0 || hl_is_mere_joint(self->graph, end))
        return other;
    bool goes_through = self->joints[end].cosine > HL_THROUGH_COSINE && leaves_on_course(self, end) &&
                        leaves_on_course(self, other);
    return goes_through ? other : HL_NONE;
}

static bool is_frozen(const fitter *self, uint32_t end)
{
    return hl_cell_freezes(hl_cell_of(self->graph), &self->graph->arcs.at[hl_end_arc(end)]);
}

/* Lists the chains that have anything to draw. */
static bool find_chains(fitter *self)
{
    bool *taken = HL_NEW(bool, self->graph->arcs.count), ok = taken != NULL;
    /* Open chains come first, so that what is left are the closed ones. */
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t end = 0; ok && end < 2 * self->graph->arcs.count; end++) {
            if (taken[hl_end_arc(end)] || (!closed && partner(self, end) != HL_NONE) ||
                hl_is_dot(&self->graph->arcs.at[hl_end_arc(end)]) || self->fitted->rigid[hl_end_arc(end)])
                continue;
            bool draws = false;
            for (uint32_t entry = end; entry != HL_NONE && !taken[hl_end_arc(entry)];
                 entry = partner(self, hl_other_end(entry))) {
                taken[hl_end_arc(entry)] = true;
                draws = draws || !is_frozen(self, entry);
            }
            ok = !draws || HL_PUSH(self->starts, end);
        }
    free(taken);
    return ok;
}

/* Only a node that the chain has to itself may move. A seam between cells holds one, but is no junction. */
static unsigned marks_of_node(const fitter *self, uint32_t end)
{
    if (!hl_is_mere_joint(self->graph, end))
        return HL_FIXED | HL_JUNCTION;
    if (hl_cell_fixes(hl_cell_of(self->graph), hl_end_point(self->graph, end, 0)))
        return HL_FIXED;
    return hl_node_is_held(self->survey, hl_end_node(self->graph, end)) ? HL_FIXED | HL_JUNCTION : 0;
}

/* The marks of the knot that is `inward` steps from the end at which a chain enters an arc, and whose span
 * ends at `next`. */
static unsigned marks_at(const fitter *self, uint32_t entry, size_t inward, size_t next)
{
    const hl_graph *graph = self->graph;
    hl_point point = hl_end_point(graph, entry, inward);
    uint32_t own = hl_point_map_find(&self->own->points, point);
    unsigned move = own == HL_NONE ? hl_cell_own_move(hl_cell_of(graph), point) : self->own->moves.at[own];
    unsigned marks = move == HL_NO_OWN_MOVE ? 0 : hl_move_marks(move);
    if (inward == 0)
        marks |= marks_of_node(self, entry);
    bool first = inward == 0, last = next + 1 == graph->arcs.at[hl_end_arc(entry)].count;
    bool straight =
        (first && self->joints[entry].straight) || (last && self->joints[hl_other_end(entry)].straight);
    /* To fairing, a short edge is jitter like any other. */
    double length = hl_distance(point, hl_end_point(graph, entry, next));
    if (straight && length > HL_JITTER_LENGTH * self->smoothing->fair.size)
        marks |= HL_STRAIGHT;
    if (first && last && hl_cell_keeps_straight(hl_cell_of(graph), point, hl_end_point(graph, entry, next)))
        marks |= HL_STRAIGHT;
    return marks;
}

/* The direction, away from its node, that the options give an end. */
static hl_point given_at(const fitter *self, uint32_t end)
{
    hl_line_end role = self->joints[end].role;
    if (role == HL_NO_LINE_ENDS || partner(self, end) != HL_NONE)
        return (hl_point){0, 0};
    return role == HL_LINE_STARTS ? self->smoothing->start : hl_times(self->smoothing->end, -1);
}

static uint32_t next_entry(const fitter *self, uint32_t entry, uint32_t start)
{
    entry = partner(self, hl_other_end(entry));
    return entry == start ? HL_NONE : entry;
}

static void store_arc(const fitter *self, uint32_t entry, const hl_point *knots, const hl_handles *handles)
{
    const hl_arc *arc = &self->graph->arcs.at[hl_end_arc(entry)];
    bool reversed = hl_end_side(entry);
    for (size_t i = 0; i + 1 < arc->count; i++)
        self->fitted->handles[arc->first_segment + (reversed ? arc->count - 2 - i : i)] =
            reversed ? (hl_handles){handles[i].end, handles[i].start} : handles[i];
    for (size_t i = 0; i < arc->count && self->fitted->knots; i++)
        self->fitted->knots[arc->first_segment + hl_end_arc(entry) + (reversed ? arc->count - 1 - i : i)] =
            knots[i];
}

/* A frozen arc is there only for the sake of its neighbours. Its middle counts as straight, so that no time
 * goes on it, and it has no say in when fairing stops. */
static bool add_knots(const fitter *self, uint32_t entry, hl_curve *curve)
{
    size_t first = curve->points.count;
    unsigned all = hl_was_drawn(self->graph, entry) ? HL_FIXED : 0;
    for (size_t i = 0, next = 0; i + 1 < self->graph->arcs.at[hl_end_arc(entry)].count; i = next) {
        next = hl_next_knot(self->graph, entry, i);
        if (!hl_curve_add(curve, hl_end_point(self->graph, entry, i), all | marks_at(self, entry, i, next)))
            return false;
    }
    if (is_frozen(self, entry))
        for (size_t i = first + HL_MARKED_KNOTS; i + HL_MARKED_KNOTS < curve->points.count; i++)
            curve->marks.at[i] |= HL_STRAIGHT;
    return true;
}

/* Where an earlier pass over the cells has drawn the curve up to a knot, and the knots on this side have been
 * thinned or faired since, the fit has another tangent there. This turns the span beside it to follow on. */
static void follow_on(const fitter *self, uint32_t end, unsigned marks, hl_point *own, hl_point *other)
{
    uint32_t drawn = partner(self, end);
    bool knots_have_changed = self->smoothing->fair.size > 0 || self->survey->pass.halves;
    if (!knots_have_changed || drawn == HL_NONE || !hl_was_drawn(self->graph, drawn) || (marks & HL_CORNER) ||
        self->joints[end].straight)
        return;
    hl_point node = hl_end_point(self->graph, end, 0);
    hl_point chord = hl_sub(hl_end_point(self->graph, end, 1), node);
    *own = hl_times(hl_unit_vector(hl_sub(node, hl_end_point(self->graph, drawn, 1))), hl_norm(chord) / 3);
    if (!hl_is_given(*other))
        *other = hl_times(chord, -1.0 / 3);
}

static void store_chain(const fitter *self, uint32_t start, hl_curve *curve)
{
    size_t first = 0;
    for (uint32_t entry = start; entry != HL_NONE; entry = next_entry(self, entry, start)) {
        size_t last = first;
        for (size_t i = 0; i + 1 < self->graph->arcs.at[hl_end_arc(entry)].count; last++)
            i = hl_next_knot(self->graph, entry, i);
        if (!is_frozen(self, entry)) {
            hl_handles *head = &curve->handles.at[first], *tail = &curve->handles.at[last - 1];
            follow_on(self, entry, curve->marks.at[first], &head->start, &head->end);
            follow_on(self, hl_other_end(entry), curve->marks.at[last % curve->handles.count], &tail->end,
                      &tail->start);
            store_arc(self, entry, curve->knots.at + first, head);
        }
        first = last;
    }
}

static bool fit_chain(void *context, size_t chain, int worker)
{
    const fitter *self = context;
    const hl_graph *graph = self->graph;
    hl_curve *curve = &self->curves[worker];
    uint32_t start = self->starts.at[chain], last = start;
    curve->points.count = 0;
    for (uint32_t entry = start; entry != HL_NONE; entry = next_entry(self, entry, start)) {
        last = entry;
        if (!add_knots(self, entry, curve))
            return false;
    }
    hl_smoothing smoothing = *self->smoothing;
    for (uint32_t entry = start; entry != HL_NONE && smoothing.deviation.size > 0;
         entry = next_entry(self, entry, start)) {
        double room = 0;
        hl_arc_tolerance(self->survey, hl_end_arc(entry), &room);
        smoothing.deviation.size = fmin(smoothing.deviation.size, room);
    }
    curve->closed = partner(self, start) != HL_NONE;
    curve->start = given_at(self, start);
    curve->end = hl_times(given_at(self, hl_other_end(last)), -1);
    if (!hl_curve_add(curve, hl_end_point(graph, hl_other_end(last), 0), 0) ||
        !hl_curve_fit(curve, &smoothing))
        return false;
    store_chain(self, start, curve);
    return true;
}

bool hl_fit_graph(const hl_survey *survey, const hl_smoothing *smoothing, const hl_own_moves *own,
                  hl_fitted *fitted)
{
    const hl_graph *graph = &survey->graph;
    int threads = survey->team->threads;
    bool fairs = smoothing->fair.size > 0;
    *fitted = (hl_fitted){HL_NEW(hl_handles, graph->segment_count),
                          fairs ? HL_NEW(hl_point, graph->segment_count + graph->arcs.count) : NULL,
                          hl_find_rigid(survey)};
    hl_joinery joinery = {graph, &smoothing->options.ground, HL_JITTER_LENGTH * smoothing->fair.size / 2,
                          fitted->rigid};
    bool ok = fitted->handles && (fitted->knots || !fairs) && fitted->rigid && hl_find_joints(&joinery);
    fitter self = {
        graph, smoothing, own, survey, fitted, joinery.joints, .curves = HL_NEW(hl_curve, (size_t)threads)};
    ok = ok && self.curves && find_chains(&self) &&
         hl_team_parallel(survey->team, self.starts.count, HL_CLAMP(self.starts.count / 256, 1, 32),
                          fit_chain, &self);
    for (int i = 0; self.curves && i < threads; i++)
        hl_curve_free(&self.curves[i]);
    free(self.curves);
    free(self.joints);
    free(self.starts.at);
    return ok;
}

void hl_fitted_free(hl_fitted *fitted)
{
    free(fitted->handles);
    free(fitted->knots);
    free(fitted->rigid);
}
