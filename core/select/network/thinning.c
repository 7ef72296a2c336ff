/* Grows the network of each layer, and proposes what that leaves of its lines. */
#include "select/network/growth.h"
#include "select/network/splice.h"
#include "select/network/stages.h"
#include "topology/held.h"
#include "topology/revise.h"

/* A road goes on only within its rank. A field with very many values, such as a count of traffic, is
 * therefore cut into bands, each with about as many features. */
enum { MOST_ROAD_RANKS = 20, ROAD_BANDS = 10 };

static uint32_t *band_ranks(const hl_survey *survey, uint32_t layer, const uint32_t *ranks)
{
    size_t count = survey->graph.source->shapes.count, ranked = 0, distinct = 0;
    uint32_t *bands = HL_NEW(uint32_t, count), *better = HL_NEW(uint32_t, count + 1);
    if (!bands || !better) {
        free(bands);
        free(better);
        return NULL;
    }
    for (size_t shape = 0; shape < count; shape++)
        if (hl_layer_of(survey->rules, shape) == layer && ranks[shape] != HL_NONE) {
            better[ranks[shape] + 1]++;
            distinct = HL_MAX(distinct, ranks[shape] + 1);
            ranked++;
        }
    for (size_t rank = 0; rank < distinct; rank++)
        better[rank + 1] += better[rank];
    for (size_t shape = 0; shape < count; shape++) {
        bands[shape] = ranks[shape];
        if (distinct > MOST_ROAD_RANKS && ranks[shape] < distinct)
            bands[shape] = (uint32_t)((uint64_t)better[ranks[shape]] * ROAD_BANDS / ranked);
    }
    free(better);
    return bands;
}

/* Keeps the links that are held, and those of the routes that have a refusal. */
static void keep_required(hl_growth *growth, const uint8_t *refusals)
{
    const hl_network *network = growth->network;
    HL_EACH (const hl_use, use, network->survey->graph.uses) {
        uint32_t link = network->link_of[use->arc];
        if (link == HL_NONE || !hl_network_has_use(network, use))
            continue;
        if (refusals ? refusals[use->route] != HL_NOT_REFUSED : hl_use_is_held(network->survey, use)) {
            growth->links[link].required = true;
            hl_keep_link(growth, link);
        }
    }
}

/* These were chosen by the figures of docs/benchmarks.md, and by eye at five scales. */
static const hl_branching tributaries = {.reach = 0.8, .least_gain = 0.8};
static const hl_branching lanes = {.reach = 1, .least_gain = 1.5, .corner_cost = 0.2};

static bool branch_out(hl_growth *growth, bool from_kept, hl_branching terms)
{
    hl_indices outlets = {0};
    bool ok = hl_find_outlets(growth, from_kept, &outlets) && hl_grow_branches(growth, &outlets, terms);
    free(outlets.at);
    return ok;
}

/* What the check has refused comes late, so that the rest grows as it did in the last try. */
static bool grow(hl_growth *growth, bool is_rivers, const uint8_t *refusals)
{
    keep_required(growth, NULL);
    bool ok = is_rivers ? branch_out(growth, false, tributaries)
                        : hl_grow_roads(growth) && hl_connect_kept(growth, HL_WHERE_WORTHWHILE) &&
                              branch_out(growth, true, lanes);
    keep_required(growth, refusals);
    return ok && hl_keep_lone_and_locked(growth) &&
           hl_connect_kept(growth, is_rivers ? HL_EVERYWHERE : HL_WITH_SHORT_CUTS) && hl_open_knots(growth) &&
           (is_rivers || hl_trim_stubs(growth));
}

static bool is_kept(const hl_growth *growth, uint32_t arc)
{
    uint32_t link = growth->network->link_of[arc];
    return link != HL_NONE && growth->links[link].kept;
}

/* A line of no length goes with the lines that it lies on. */
static bool is_stranded(const hl_growth *growth, size_t route)
{
    const hl_graph *graph = &growth->network->survey->graph;
    uint32_t node = graph->arcs.at[graph->uses.at[graph->routes.at[route].first_use].arc].nodes[0];
    bool is_on_line = false;
    HL_EACH_END (end, graph, node) {
        if (is_kept(growth, hl_end_arc(end)))
            return false;
        is_on_line |= growth->network->link_of[hl_end_arc(end)] != HL_NONE;
    }
    return is_on_line && !hl_route_is_held(growth->network->survey, route);
}

/* The vertices of a route from one to another. */
typedef struct {
    size_t from, to;
} stretch;

typedef struct {
    const hl_growth *growth;
    hl_revision *revision;
    HL_ARRAY(stretch) kept;
    hl_splice splice;
} cutter;

/* Lists the stretches of a route that stay, and sets whether any of it goes. */
static bool list_stretches(cutter *self, size_t route, bool *loses)
{
    const hl_graph *graph = self->revision->graph;
    bool goes_on = false;
    self->kept.count = 0;
    HL_EACH_USE_OF_ROUTE (use, graph, route) {
        const hl_arc *arc = &graph->arcs.at[use->arc];
        stretch own = {use->offset, use->offset + arc->count - 1};
        bool stays = hl_is_dot(arc) ? goes_on : is_kept(self->growth, use->arc);
        if (stays && goes_on)
            HL_LAST(self->kept).to = own.to;
        else if (stays && !HL_PUSH(self->kept, own))
            return false;
        *loses |= !stays && !hl_is_dot(arc);
        goes_on = stays;
    }
    return true;
}

/* What is left of a closed line may run through its start, and is then one part. */
static bool cut_route(cutter *self, size_t route)
{
    hl_path path = self->revision->graph->routes.at[route].path;
    bool loses = false, ok = list_stretches(self, route, &loses);
    size_t count = self->kept.count;
    if (!ok || !(loses || (!count && is_stranded(self->growth, route))))
        return ok;
    hl_remove_route(self->revision, route, count ? HL_REPLACED : HL_BY_MIN_SPACING, HL_NONE);
    if (count > 1 && hl_is_closed(path.points, path.count) && self->kept.at[0].from == 0 &&
        HL_LAST(self->kept).to == path.count - 1) {
        count--;
        ok = hl_splice_append(&self->splice, path, self->kept.at[count].from, self->kept.at[count].to);
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = hl_splice_append(&self->splice, path, self->kept.at[i].from, self->kept.at[i].to) &&
             hl_splice_propose(&self->splice, self->revision, route);
    return ok;
}

static bool cut_routes(const hl_growth *growth, hl_revision *revision)
{
    const hl_graph *graph = revision->graph;
    cutter self = {growth, revision};
    bool ok = true;
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        if (graph->routes.at[route].path.count &&
            hl_network_has_use(growth->network, &graph->uses.at[graph->routes.at[route].first_use]))
            ok = cut_route(&self, route);
    free(self.kept.at);
    hl_splice_free(&self.splice);
    return ok;
}

typedef struct {
    const hl_selection *layers;
    const uint32_t *ranks;
    hl_indices firsts; /* a shape of each layer that has lines */
} thinning;

static bool thin_layer(const thinning *self, const hl_survey *survey, uint32_t shape, const uint8_t *refusals,
                       hl_revision *revision)
{
    const hl_selection *selection = hl_selection_for(survey, self->layers, shape);
    if (!hl_thins_lines(selection))
        return true;
    bool is_rivers = selection->theme == HL_THEME_RIVERS;
    uint32_t layer = hl_layer_of(survey->rules, shape);
    uint32_t *bands = is_rivers ? NULL : band_ranks(survey, layer, self->ranks);
    hl_network network = {survey, layer, selection->min_spacing, is_rivers ? self->ranks : bands, !is_rivers};
    hl_growth growth = {0};
    bool ok = network.ranks && hl_network_build(&network) && hl_growth_init(&growth, &network) &&
              grow(&growth, is_rivers, refusals) && cut_routes(&growth, revision);
    hl_growth_free(&growth);
    hl_network_free(&network);
    free(bands);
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

bool hl_thin_networks(hl_survey *survey, const hl_selection *layers, const uint32_t *ranks)
{
    thinning self = {layers, ranks};
    bool ok = hl_list_networks(survey, &self.firsts) && hl_revise(survey, propose, &self);
    free(self.firsts.at);
    return ok;
}
