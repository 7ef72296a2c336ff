#include "smooth/chains.h"

#include "base/threads.h"

typedef struct {
    uint32_t onward; /* the end at the same node that a line goes on into most directly, or HL_NONE */
    float cosine;
    int8_t role; /* 1 where a line starts, and -1 where one stops */
} joint;

typedef struct {
    const hl_graph *graph;
    const hl_smoothing *smoothing;
    hl_fitted *fitted;
    joint *joints;     /* for each end */
    hl_indices starts; /* for each chain, the end at which it starts */
    hl_curve *curves;  /* for each worker */
} fitter;

static hl_point leaving(const fitter *self, uint32_t end)
{
    return hl_unit_vector(hl_true_chord(&self->smoothing->options.ground, hl_end_point(self->graph, end, 0),
                                        hl_end_point(self->graph, end, 1)));
}

static void propose(const fitter *self, uint32_t a, uint32_t b)
{
    float cosine = (float)-hl_dot(leaving(self, a), leaving(self, b));
    for (int i = 0; i < 2 && a != b && !self->fitted->rigid[a / 2] && !self->fitted->rigid[b / 2]; i++) {
        joint *own = &self->joints[i ? b : a];
        if (own->onward == HL_NONE || cosine > own->cosine)
            *own = (joint){i ? a : b, cosine, own->role};
    }
}

static void follow_route(const fitter *self, size_t route)
{
    const hl_graph *graph = self->graph;
    uint32_t first = HL_NONE, last = HL_NONE;
    for (size_t u = graph->routes.at[route].first_use; u < hl_uses_end(graph, route); u++) {
        const hl_use *use = &graph->uses.at[u];
        uint32_t entry = 2 * use->arc + use->reversed;
        if (hl_is_dot(&graph->arcs.at[use->arc]))
            continue;
        if (last == HL_NONE)
            first = entry;
        else
            propose(self, last, entry);
        last = entry ^ 1;
    }
    if (first != HL_NONE && hl_same(hl_end_point(graph, first, 0), hl_end_point(graph, last, 0))) {
        propose(self, last, first);
    } else if (first != HL_NONE) {
        self->joints[first].role = 1;
        self->joints[last].role = -1;
    }
}

static uint32_t partner(const fitter *self, uint32_t end)
{
    uint32_t other = self->joints[end].onward;
    return other != HL_NONE && self->joints[other].onward == end ? other : HL_NONE;
}

static bool find_chains(fitter *self)
{
    bool *taken = HL_NEW(bool, self->graph->arcs.count), ok = taken != NULL;
    /* Open chains come first, so that what is left are the closed ones. */
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t end = 0; ok && end < 2 * self->graph->arcs.count; end++) {
            if (taken[end / 2] || (!closed && partner(self, end) != HL_NONE) ||
                hl_is_dot(&self->graph->arcs.at[end / 2]) || self->fitted->rigid[end / 2])
                continue;
            ok = HL_PUSH(self->starts, end);
            for (uint32_t entry = end; entry != HL_NONE && !taken[entry / 2];
                 entry = partner(self, entry ^ 1))
                taken[entry / 2] = true;
        }
    free(taken);
    return ok;
}

/* Only a node that the chain has to itself may move. */
static unsigned node_marks(const hl_graph *graph, uint32_t end)
{
    uint32_t second = hl_next_end(graph, graph->nodes.at[graph->arcs.at[end / 2].nodes[end % 2]].first_end);
    return second != HL_NONE && hl_next_end(graph, second) == HL_NONE ? 0 : HL_FIXED;
}

/* The direction, away from its node, that the options give an end. */
static hl_point given_at(const fitter *self, uint32_t end)
{
    int role = partner(self, end) == HL_NONE ? self->joints[end].role : 0;
    return hl_times(role > 0 ? self->smoothing->start : self->smoothing->end, role);
}

static uint32_t next_entry(const fitter *self, uint32_t entry, uint32_t start)
{
    entry = partner(self, entry ^ 1);
    return entry == start ? HL_NONE : entry;
}

static void store_arc(const fitter *self, uint32_t entry, const hl_point *knots, const hl_handles *handles)
{
    const hl_arc *arc = &self->graph->arcs.at[entry / 2];
    bool reversed = entry % 2;
    for (size_t i = 0; i + 1 < arc->count; i++)
        self->fitted->handles[arc->first_segment + (reversed ? arc->count - 2 - i : i)] =
            reversed ? (hl_handles){handles[i].end, handles[i].start} : handles[i];
    for (size_t i = 0; i < arc->count && self->fitted->knots; i++)
        self->fitted->knots[arc->first_segment + entry / 2 + (reversed ? arc->count - 1 - i : i)] = knots[i];
}

static bool fit_chain(void *context, size_t chain, int worker)
{
    const fitter *self = context;
    const hl_graph *graph = self->graph;
    hl_curve *curve = &self->curves[worker];
    uint32_t start = self->starts.at[chain], last = start;
    curve->points.count = 0;
    for (uint32_t entry = start; entry != HL_NONE; entry = next_entry(self, last = entry, start))
        for (size_t i = 0; i + 1 < graph->arcs.at[entry / 2].count; i++)
            if (!hl_curve_add(curve, hl_end_point(graph, entry, i), i ? 0 : node_marks(graph, entry)))
                return false;
    curve->closed = partner(self, start) != HL_NONE;
    curve->start = given_at(self, start);
    curve->end = hl_times(given_at(self, last ^ 1), -1);
    if (!hl_curve_add(curve, hl_end_point(graph, last ^ 1, 0), 0) || !hl_curve_fit(curve, self->smoothing))
        return false;
    size_t first = 0;
    for (uint32_t entry = start; entry != HL_NONE; entry = next_entry(self, entry, start)) {
        store_arc(self, entry, curve->knots.at + first, curve->handles.at + first);
        first += graph->arcs.at[entry / 2].count - 1;
    }
    return true;
}

bool hl_fit_graph(const hl_graph *graph, const hl_smoothing *smoothing, int threads, hl_fitted *fitted)
{
    size_t arcs = graph->arcs.count;
    bool fairs = smoothing->fair.size > 0;
    *fitted = (hl_fitted){HL_NEW(hl_handles, graph->segment_count),
                          fairs ? HL_NEW(hl_point, graph->segment_count + arcs) : NULL, HL_NEW(bool, arcs)};
    fitter self = {graph, smoothing, fitted, HL_NEW(joint, 2 * arcs),
                   .curves = HL_NEW(hl_curve, (size_t)threads)};
    bool ok = fitted->handles && (fitted->knots || !fairs) && fitted->rigid && self.joints && self.curves;
    if (ok) {
        HL_EACH (const hl_use, use, graph->uses)
            fitted->rigid[use->arc] |= graph->source->parts.at[use->route].rigid;
        for (size_t end = 0; end < 2 * arcs; end++)
            self.joints[end].onward = HL_NONE;
        for (size_t route = 0; route < graph->routes.count; route++)
            follow_route(&self, route);
        ok = find_chains(&self) && hl_parallel(threads, self.starts.count,
                                               HL_CLAMP(self.starts.count / 256, 1, 32), fit_chain, &self);
    }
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
