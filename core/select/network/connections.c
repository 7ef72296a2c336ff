/* Each junction that is not kept has a shortest way to one that is. A link that joins two such ways completes
 * a path from the kept network back to it. Taking those paths from the shortest up connects all that the
 * source connects, as in Mehlhorn's construction of a Steiner tree. */
#include "base/sets.h"
#include "select/network/growth.h"

#define LONGEST_SHORT_CUT 2
#define DETOUR_ALLOWED 4
#define DETOUR_PER_LENGTH 5
#define LOOSE_END_COST 0.5

typedef struct {
    uint32_t link;
    double length;
} path;

typedef struct {
    hl_growth *growth;
    hl_search ways; /* from all that was kept at the start */
    HL_ARRAY(path) paths;
    uint32_t *pieces; /* disjoint sets of junctions, connected by kept links */
} connector;

static void find_ways(connector *self)
{
    const hl_growth *growth = self->growth;
    const hl_network *network = growth->network;
    for (uint32_t junction = 0; junction < network->node_count; junction++)
        if (growth->kept_ends[junction])
            hl_search_start_at(&self->ways, junction);
    for (uint32_t at; (at = hl_search_next(&self->ways, INFINITY)) != HL_NONE;)
        HL_EACH_LINK_END(end, network, at)
    hl_search_follow(&self->ways, *end, hl_end_link(network, *end)->length, 0);
}

static int by_length(const void *first, const void *second)
{
    const path *a = first, *b = second;
    return HL_ORDER(a->length, b->length);
}

static bool list_paths(connector *self)
{
    const hl_network *network = self->growth->network;
    const hl_search *ways = &self->ways;
    for (uint32_t i = 0; i < network->links.count; i++) {
        uint32_t a = network->links.at[i].junctions[0], b = network->links.at[i].junctions[1];
        if (self->growth->links[i].kept) {
            hl_sets_join(self->pieces, a, b);
        } else if (ways->taken[a] && ways->back[a] != hl_end_of(i, 0) && ways->back[b] != hl_end_of(i, 1)) {
            double length = hl_search_cost(ways, a) + network->links.at[i].length + hl_search_cost(ways, b);
            if (!HL_PUSH(self->paths, (path){i, length}))
                return false;
        }
    }
    HL_SORT(self->paths, by_length);
    return true;
}

/* The first kept junction on the way from this one. */
static uint32_t follow_way(const connector *self, uint32_t junction)
{
    while (!self->growth->kept_ends[junction])
        junction = hl_junction_beyond(self->growth->network, self->ways.back[junction]);
    return junction;
}

static void keep_link(const connector *self, uint32_t link)
{
    const uint32_t *junctions = self->growth->network->links.at[link].junctions;
    hl_keep_link(self->growth, link);
    hl_sets_join(self->pieces, junctions[0], junctions[1]);
}

static void keep_path(const connector *self, uint32_t link, const uint32_t goals[2])
{
    const hl_network *network = self->growth->network;
    for (int side = 0; side < 2; side++)
        for (uint32_t at = network->links.at[link].junctions[side]; at != goals[side];
             at = hl_junction_beyond(network, self->ways.back[at]))
            keep_link(self, hl_end_arc(self->ways.back[at]));
    keep_link(self, link);
}

static bool saves_detour(const connector *self, const path *one, const uint32_t goals[2])
{
    hl_growth *growth = self->growth;
    double length =
        one->length - hl_search_cost(&self->ways, goals[0]) - hl_search_cost(&self->ways, goals[1]);
    if (length > LONGEST_SHORT_CUT * growth->spacing)
        return false;
    double limit = DETOUR_ALLOWED * growth->spacing + DETOUR_PER_LENGTH * length;
    if (growth->kept_ends[goals[0]] == 1 || growth->kept_ends[goals[1]] == 1)
        limit *= LOOSE_END_COST;
    return !hl_is_within(growth, goals[0], goals[1], limit, HL_NONE);
}

bool hl_is_within(hl_growth *growth, uint32_t from, uint32_t to, double limit, uint32_t avoided)
{
    hl_search *search = &growth->search;
    uint32_t at = HL_NONE;
    hl_search_clear(search);
    hl_search_start_at(search, from);
    while ((at = hl_search_next(search, limit)) != HL_NONE && at != to)
        HL_EACH_LINK_END(end, growth->network, at)
    if (hl_state_at(growth, *end)->kept && hl_end_arc(*end) != avoided)
        hl_search_follow(search, *end, hl_end_link(growth->network, *end)->length, 0);
    return at == to;
}

bool hl_connect_kept(hl_growth *growth, bool with_short_cuts)
{
    const hl_network *network = growth->network;
    connector self = {growth, .pieces = hl_sets_new(network->node_count)};
    bool ok = hl_search_init(&self.ways, network) && self.pieces;
    if (ok)
        find_ways(&self);
    ok = ok && !self.ways.failed && list_paths(&self);
    for (size_t i = 0; ok && i < self.paths.count; i++) {
        const path *one = &self.paths.at[i];
        const uint32_t *junctions = network->links.at[one->link].junctions;
        const uint32_t goals[] = {follow_way(&self, junctions[0]), follow_way(&self, junctions[1])};
        if (hl_set_of(self.pieces, goals[0]) != hl_set_of(self.pieces, goals[1]) ||
            (with_short_cuts && saves_detour(&self, one, goals)))
            keep_path(&self, one->link, goals);
        ok = !growth->search.failed && hl_team_goes_on(network->survey->team);
    }
    hl_search_free(&self.ways);
    free(self.paths.at);
    free(self.pieces);
    return ok;
}
