#include "smooth/chains.h"

#include "smooth/joints.h"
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

static bool find_chains(fitter *self)
{
    bool *taken = HL_NEW(bool, self->graph->arcs.count), ok = taken != NULL;
    /* Open chains come first, so that what is left are the closed ones. */
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t end = 0; ok && end < 2 * self->graph->arcs.count; end++) {
            if (taken[hl_end_arc(end)] || (!closed && partner(self, end) != HL_NONE) ||
                hl_is_dot(&self->graph->arcs.at[hl_end_arc(end)]) || self->fitted->rigid[hl_end_arc(end)])
                continue;
            ok = HL_PUSH(self->starts, end);
            for (uint32_t entry = end; entry != HL_NONE && !taken[hl_end_arc(entry)];
                 entry = partner(self, hl_other_end(entry)))
                taken[hl_end_arc(entry)] = true;
        }
    free(taken);
    return ok;
}

/* The marks of the vertex that is `inward` steps from the end at which a chain enters an arc. Only a node
 * that the chain has to itself may move. */
static unsigned marks_at(const fitter *self, uint32_t entry, size_t inward)
{
    const hl_graph *graph = self->graph;
    hl_point point = hl_end_point(graph, entry, inward);
    uint32_t own = hl_point_map_find(&self->own->points, point);
    unsigned marks = own == HL_NONE ? 0 : hl_move_marks(self->own->moves.at[own]);
    if (inward == 0 &&
        (!hl_is_mere_joint(graph, entry) || hl_node_is_held(self->survey, hl_end_node(graph, entry))))
        marks |= HL_FIXED | HL_JUNCTION;
    bool first = inward == 0, last = inward + 2 == graph->arcs.at[hl_end_arc(entry)].count;
    bool straight =
        (first && self->joints[entry].straight) || (last && self->joints[hl_other_end(entry)].straight);
    /* To fairing, a short edge is jitter like any other. */
    double length = hl_distance(point, hl_end_point(graph, entry, inward + 1));
    if (straight && length > HL_JITTER_LENGTH * self->smoothing->fair.size)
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

static bool fit_chain(void *context, size_t chain, int worker)
{
    const fitter *self = context;
    const hl_graph *graph = self->graph;
    hl_curve *curve = &self->curves[worker];
    uint32_t start = self->starts.at[chain], last = start;
    curve->points.count = 0;
    for (uint32_t entry = start; entry != HL_NONE; entry = next_entry(self, entry, start)) {
        last = entry;
        for (size_t i = 0; i + 1 < graph->arcs.at[hl_end_arc(entry)].count; i++)
            if (!hl_curve_add(curve, hl_end_point(graph, entry, i), marks_at(self, entry, i)))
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
    size_t first = 0;
    for (uint32_t entry = start; entry != HL_NONE; entry = next_entry(self, entry, start)) {
        store_arc(self, entry, curve->knots.at + first, curve->handles.at + first);
        first += graph->arcs.at[hl_end_arc(entry)].count - 1;
    }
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
