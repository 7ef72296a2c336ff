/* SQUARE=YES as a revision of the map, which may change no relation. */
#include "select/buildings/buildings.h"
#include "select/buildings/rings.h"
#include "select/buildings/terrace.h"
#include "topology/held.h"
#include "topology/revise.h"

typedef struct {
    const hl_selection *layers;
    double share;
    hl_indices squared; /* the shapes that the last proposal changed */
    bool was_refused;
} squaring;

typedef struct {
    squaring *job;
    const uint8_t *refusals;
    hl_revision *revision;
    hl_terrace terrace;
    hl_ring_maker maker;
    bool *listed; /* for each route */
} proposal;

static bool is_to_be_squared(const hl_selection *selection)
{
    return selection->squares && selection->theme != HL_THEME_BUILDINGS;
}

/* A wall that something else runs along stays, since only the buildings would follow it. */
static bool may_move(const proposal *self, uint32_t arc)
{
    const hl_survey *survey = self->terrace.survey;
    HL_EACH_USE (use, &survey->graph, arc) {
        const hl_route *route = hl_use_route(&survey->graph, use);
        if (!hl_route_is_ring(route) || route->rigid || route->curved || self->refusals[use->route] ||
            !hl_is_closed(route->path.points, route->path.count) ||
            (survey->invalid && survey->invalid[route->shape]) ||
            !is_to_be_squared(hl_selection_for(survey, self->job->layers, route->shape)))
            return false;
    }
    return !hl_is_dot(&survey->graph.arcs.at[arc]) && !hl_arc_is_held(survey, arc);
}

static bool enlist_arc(proposal *self, uint32_t arc)
{
    hl_terrace *terrace = &self->terrace;
    if (terrace->places[arc] != HL_NONE || !may_move(self, arc))
        return true;
    terrace->places[arc] = (uint32_t)terrace->arcs.count;
    return HL_PUSH(terrace->arcs, (hl_terrace_arc){arc});
}

static bool enlist_route(proposal *self, uint32_t route)
{
    if (self->listed[route])
        return true;
    self->listed[route] = true;
    HL_EACH_USE_OF_ROUTE (use, &self->terrace.survey->graph, route)
        if (!enlist_arc(self, use->arc))
            return false;
    return HL_PUSH(self->terrace.routes, route);
}

/* Lists the arcs that can be reached from one by nodes and by rings, or none if that one has had its turn. */
static bool gather_terrace(proposal *self, uint32_t first)
{
    hl_terrace *terrace = &self->terrace;
    const hl_graph *graph = &terrace->survey->graph;
    terrace->arcs.count = terrace->routes.count = 0;
    bool ok = enlist_arc(self, first);
    for (size_t i = 0; ok && i < terrace->arcs.count; i++) {
        uint32_t arc = terrace->arcs.at[i].arc;
        HL_EACH_USE (use, graph, arc)
            ok = ok && enlist_route(self, use->route);
        for (int side = 0; side < 2; side++)
            HL_EACH_END (end, graph, graph->arcs.at[arc].nodes[side])
                ok = ok && enlist_arc(self, hl_end_arc(end));
    }
    return ok;
}

static bool has_moved(const hl_terrace *terrace, size_t route)
{
    HL_EACH_USE_OF_ROUTE (use, &terrace->survey->graph, route)
        if (terrace->places[use->arc] != HL_NONE &&
            terrace->arcs.at[terrace->places[use->arc]].level != HL_AS_IN_SOURCE)
            return true;
    return false;
}

static bool replace_ring(proposal *self, uint32_t number)
{
    const hl_route *route = &self->revision->graph->routes.at[number];
    hl_remove_route(self->revision, number, HL_REPLACED, HL_NONE);
    return hl_terrace_ring(&self->terrace, number) &&
           hl_add_building_ring(&self->maker, self->revision, number, (hl_part_kind)route->kind,
                                (hl_path){self->terrace.scratch.at, self->terrace.scratch.count}, false) &&
           HL_PUSH(self->job->squared, route->shape);
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    squaring *job = context;
    const hl_graph *graph = &survey->graph;
    proposal self = {job,
                     refusals,
                     revision,
                     {survey, HL_NEW(uint32_t, graph->arcs.count), job->share},
                     .listed = HL_NEW(bool, graph->routes.count)};
    bool ok = self.terrace.places && self.listed;
    job->squared.count = 0;
    for (size_t route = 0; route < graph->routes.count; route++)
        job->was_refused |= refusals[route] != HL_NOT_REFUSED;
    for (size_t arc = 0; ok && arc < graph->arcs.count; arc++)
        self.terrace.places[arc] = HL_NONE;
    for (uint32_t arc = 0; ok && arc < graph->arcs.count; arc++) {
        ok = gather_terrace(&self, arc) && (!self.terrace.arcs.count || hl_square_terrace(&self.terrace));
        HL_EACH (const uint32_t, route, self.terrace.routes)
            ok = ok && (!has_moved(&self.terrace, *route) || replace_ring(&self, *route));
    }
    free(self.terrace.places);
    free(self.listed);
    hl_terrace_free(&self.terrace);
    hl_ring_maker_free(&self.maker);
    return ok;
}

static bool hold(hl_survey *survey, size_t shape)
{
    return hl_survey_spend(survey, shape, hl_tolerance_of(survey->rules, shape));
}

/* A building that would run into its neighbour is tried again with less of its tolerance. What is still not
 * square after that is drawn as any other polygon is. */
static bool square_layers(hl_survey *survey, const hl_selection *layers)
{
    static const double shares[] = {1, 0.25, 0.05};
    squaring job = {layers, .was_refused = true};
    bool ok = hl_survey_accept(survey);
    for (size_t i = 0; ok && job.was_refused && i < HL_COUNT(shares); i++) {
        job.share = shares[i];
        job.was_refused = false;
        ok = hl_revise(survey, propose, &job);
        HL_EACH (const uint32_t, shape, job.squared)
            ok = ok && hold(survey, *shape);
    }
    free(job.squared.at);
    return ok;
}

bool hl_square_buildings(hl_survey *survey, const hl_selection *layers)
{
    bool ok = true, squares = false;
    for (size_t layer = 0; layer < survey->rules->layers.count; layer++)
        squares |= is_to_be_squared(&layers[layer]);
    HL_EACH (const hl_route, route, survey->graph.routes)
        if (route->kind == HL_SHELL &&
            hl_selection_for(survey, layers, route->shape)->theme == HL_THEME_BUILDINGS)
            ok = ok && hold(survey, route->shape);
    return ok && (!squares || square_layers(survey, layers));
}
