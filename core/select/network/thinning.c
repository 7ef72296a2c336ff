/* Grows the network of each layer, and proposes what that leaves of its lines. */
#include "select/network/cut_line.h"
#include "select/network/growth.h"
#include "select/network/stages.h"
#include "topology/held.h"
#include "topology/revise.h"

typedef struct {
    const hl_survey *survey;
    uint32_t layer;
    hl_network network;
    hl_growth growth;
    hl_cut_line line;
} layer_thinning;

/* A flag for each link, which says whether one of its routes has a refusal; NULL when out of memory. */
static bool *find_refused(const layer_thinning *self, const uint8_t *refusals)
{
    bool *refused = HL_NEW(bool, self->network.links.count);
    HL_EACH (const hl_use, use, self->survey->graph.uses) {
        uint32_t link = self->network.link_of[use->arc];
        if (refused && link != HL_NONE && refusals[use->route] != HL_NOT_REFUSED &&
            hl_is_line_of(self->survey, self->layer, use))
            refused[link] = true;
    }
    return refused;
}

static bool is_kept(const layer_thinning *self, uint32_t arc)
{
    uint32_t link = self->network.link_of[arc];
    return link != HL_NONE && self->growth.links[link].kept;
}

/* A line of no length goes with the lines that it lies on. */
static bool is_stranded(const layer_thinning *self, size_t route)
{
    const hl_graph *graph = &self->survey->graph;
    uint32_t node = graph->arcs.at[graph->uses.at[graph->routes.at[route].first_use].arc].nodes[0];
    bool is_on_line = false;
    HL_EACH_END (end, graph, node) {
        if (is_kept(self, hl_end_arc(end)))
            return false;
        is_on_line |= self->network.link_of[hl_end_arc(end)] != HL_NONE;
    }
    return is_on_line && !hl_route_is_held(self->survey, route);
}

static bool cut_route(layer_thinning *self, size_t route, hl_revision *revision)
{
    const hl_graph *graph = revision->graph;
    hl_cut_line *line = &self->line;
    hl_begin_cut(line, graph->routes.at[route].path);
    HL_EACH_USE_OF_ROUTE (use, graph, route) {
        const hl_arc *arc = &graph->arcs.at[use->arc];
        if (!hl_cut_on(line, use->offset + arc->count - 1, is_kept(self, use->arc)))
            return false;
    }
    size_t count = hl_cut_part_count(line);
    if (!line->loses && (count || !is_stranded(self, route)))
        return true;
    hl_remove_route(revision, route, count ? HL_REPLACED : HL_BY_MIN_SPACING, HL_NONE);
    for (size_t i = 0; i < count; i++) {
        hl_path part = {0};
        if (!hl_cut_part(line, i, &part) || !hl_add_route(revision, route, HL_LINE, part))
            return false;
    }
    return true;
}

static bool cut_routes(layer_thinning *self, hl_revision *revision)
{
    const hl_graph *graph = revision->graph;
    for (size_t route = 0; route < graph->routes.count; route++)
        if (graph->routes.at[route].path.count &&
            hl_is_line_of(self->survey, self->layer, &graph->uses.at[graph->routes.at[route].first_use]) &&
            !cut_route(self, route, revision))
            return false;
    return true;
}

typedef struct {
    const hl_selection *layers;
    const uint32_t *ranks, *bands;
    hl_indices firsts; /* a shape of each layer that has lines */
} thinning;

static bool thin_layer(const thinning *stage, const hl_survey *survey, uint32_t shape,
                       const uint8_t *refusals, hl_revision *revision)
{
    const hl_selection *selection = hl_selection_for(survey, stage->layers, shape);
    if (!hl_thins_lines(selection))
        return true;
    bool is_rivers = selection->theme == HL_THEME_RIVERS;
    layer_thinning self = {survey, hl_layer_of(survey->rules, shape),
                           .network = {.spacing = selection->min_spacing, .ends_with_rank = !is_rivers}};
    bool ok = hl_network_of_layer(&self.network, survey, self.layer, is_rivers ? stage->ranks : stage->bands);
    bool *refused = ok ? find_refused(&self, refusals) : NULL;
    ok = refused && hl_growth_init(&self.growth, &self.network) &&
         hl_grow_network(&self.growth, is_rivers, refused) && cut_routes(&self, revision);
    free(refused);
    hl_cut_line_free(&self.line);
    hl_growth_free(&self.growth);
    hl_network_free(&self.network);
    return ok;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    const thinning *self = context;
    revision->liberties = HL_MAY_PART;
    HL_EACH (const uint32_t, shape, self->firsts)
        if (!thin_layer(self, survey, *shape, refusals, revision))
            return false;
    return true;
}

bool hl_thin_networks(hl_survey *survey, const hl_selection *layers, const uint32_t *ranks,
                      const uint32_t *bands)
{
    thinning self = {layers, ranks, bands};
    bool ok = hl_list_networks(survey, &self.firsts) && hl_revise(survey, propose, &self);
    free(self.firsts.at);
    return ok;
}
