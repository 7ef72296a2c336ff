/* Each junction that is not kept has a shortest way to one that is. A link that joins two such ways completes
 * a path from the kept network back to it. Taking those paths from the shortest up connects all that the
 * source connects, as in Mehlhorn's construction of a Steiner tree. */
#include "base/sets.h"
#include "select/network/growth.h"

/* Lengths are in spacings. A way costs its length, and this much for each corner. */
#define CORNER_COST 0.3
/* A path harms the map by a share of its length, and by a multiple of the length that lies right beside
 * another road, as a second carriageway does. */
#define HARM_OF_LENGTH 0.5
#define HARM_OF_TWIN 3
/* A piece is worth its length, and a part of a long road this many times that. */
#define LONG_ROAD_WORTH 4
/* A short cut is taken if the way round is longer by this allowance and this multiple of its harm. A share of
 * that is enough where it leads on from a loose end. */
#define LONGEST_SHORT_CUT 8
#define DETOUR_ALLOWED 5
#define DETOUR_PER_HARM 2.3
#define LOOSE_END_SHARE 0.8

typedef struct {
    uint32_t link;
    double cost;
} path;

typedef struct {
    double worth;    /* infinite if it must stay */
    bool is_too_far; /* it is worth less than a path that would have connected it */
} piece;

typedef struct {
    hl_growth *growth;
    hl_search ways; /* from all that was kept at the start */
    HL_ARRAY(path) paths;
    uint32_t *sets; /* of junctions that kept links connect */
    piece *pieces;  /* for each set */
    /* The path that is being looked at: */
    hl_indices links;
    uint32_t goals[2];
} connector;

/* What it costs to go on along a link from the way that has reached its end. */
static double cost_from(const connector *self, uint32_t end)
{
    const hl_network *network = self->growth->network;
    uint32_t corners = hl_corners_into(network, self->ways.back[hl_junction_at(network, end)], end);
    return hl_end_link(network, end)->length + CORNER_COST * self->growth->spacing * corners;
}

static void find_ways(connector *self)
{
    const hl_network *network = self->growth->network;
    for (uint32_t junction = 0; junction < network->junction_count; junction++)
        if (self->growth->kept_ends[junction])
            hl_search_start_at(&self->ways, junction);
    for (uint32_t at; (at = hl_search_next(&self->ways, INFINITY)) != HL_NONE;)
        HL_EACH_LINK_END (end, network, at)
            hl_search_follow(&self->ways, *end, cost_from(self, *end), 0);
}

static piece *piece_at(const connector *self, uint32_t junction)
{
    return &self->pieces[hl_set_of(self->sets, junction)];
}

static void add_to_piece(const connector *self, uint32_t number)
{
    const hl_link *link = &self->growth->network->links.at[number];
    const piece *other = piece_at(self, link->junctions[0]);
    piece *own = piece_at(self, link->junctions[1]);
    if (other != own)
        *own = (piece){own->worth + other->worth, false};
    const hl_link_state *state = &self->growth->links[number];
    own->worth += state->is_on_long_road ? LONG_ROAD_WORTH * link->length : link->length;
    if (state->required)
        own->worth = INFINITY;
    hl_sets_join(self->sets, link->junctions[0], link->junctions[1]);
}

static int by_cost(const void *first, const void *second)
{
    const path *a = first, *b = second;
    return HL_ORDER(a->cost, b->cost);
}

static bool list_paths(connector *self)
{
    const hl_network *network = self->growth->network;
    const hl_search *ways = &self->ways;
    for (uint32_t i = 0; i < network->links.count; i++) {
        uint32_t a = network->links.at[i].junctions[0], b = network->links.at[i].junctions[1];
        if (self->growth->links[i].kept) {
            add_to_piece(self, i);
        } else if (ways->taken[a] && ways->back[a] != hl_end_of(i, 0) && ways->back[b] != hl_end_of(i, 1)) {
            double cost =
                hl_search_cost(ways, a) + cost_from(self, hl_end_of(i, 0)) + hl_search_cost(ways, b);
            if (!HL_PUSH(self->paths, (path){i, cost}))
                return false;
        }
    }
    HL_SORT(self->paths, by_cost);
    return true;
}

/* Follows the ways from both ends of a link to the first junctions that are kept by now. */
static bool trace_path(connector *self, uint32_t link)
{
    const hl_network *network = self->growth->network;
    self->links.count = 0;
    for (int side = 0; side < 2; side++) {
        uint32_t at = network->links.at[link].junctions[side];
        for (; !self->growth->kept_ends[at]; at = hl_junction_beyond(network, self->ways.back[at]))
            if (!HL_PUSH(self->links, hl_end_arc(self->ways.back[at])))
                return false;
        self->goals[side] = at;
    }
    return HL_PUSH(self->links, link);
}

static double harm_of_path(const connector *self)
{
    const hl_growth *growth = self->growth;
    double harm = 0;
    HL_EACH (const uint32_t, number, self->links) {
        const hl_link *link = &growth->network->links.at[*number];
        hl_room room = hl_room_for(&growth->clearance, link, HL_TWIN_REACH * growth->spacing);
        harm += HARM_OF_LENGTH * link->length + HARM_OF_TWIN * room.beside;
    }
    return harm;
}

/* The test by length comes first because it is quick. */
static bool saves_detour(const connector *self, const path *one)
{
    hl_growth *growth = self->growth;
    const uint32_t *goals = self->goals;
    double cost = one->cost - hl_search_cost(&self->ways, goals[0]) - hl_search_cost(&self->ways, goals[1]);
    double share = growth->kept_ends[goals[0]] == 1 || growth->kept_ends[goals[1]] == 1 ? LOOSE_END_SHARE : 1;
    double limit = DETOUR_ALLOWED * growth->spacing + cost;
    return cost <= LONGEST_SHORT_CUT * growth->spacing &&
           !hl_is_within(growth, goals[0], goals[1], share * limit, HL_NONE) &&
           !hl_is_within(growth, goals[0], goals[1], share * (limit + DETOUR_PER_HARM * harm_of_path(self)),
                         HL_NONE);
}

static void judge_path(const connector *self, const path *one, hl_connecting aim)
{
    piece *a = piece_at(self, self->goals[0]), *b = piece_at(self, self->goals[1]);
    piece *lesser = a->worth < b->worth ? a : b;
    if (a == b && !(aim == HL_WITH_SHORT_CUTS && saves_detour(self, one)))
        return;
    if (aim == HL_WHERE_WORTHWHILE && harm_of_path(self) > lesser->worth) {
        lesser->is_too_far = true;
        return;
    }
    HL_EACH (const uint32_t, link, self->links) {
        hl_keep_link(self->growth, *link);
        add_to_piece(self, *link);
    }
}

static bool judge_paths(connector *self, hl_connecting aim)
{
    HL_EACH (const path, one, self->paths) {
        if (!trace_path(self, one->link) || !hl_team_goes_on(self->growth->network->team))
            return false;
        judge_path(self, one, aim);
    }
    return true;
}

bool hl_connect_kept(hl_growth *growth, hl_connecting aim)
{
    const hl_network *network = growth->network;
    connector self = {growth, .sets = hl_sets_new(network->junction_count),
                      .pieces = HL_NEW(piece, network->junction_count)};
    bool ok = hl_search_init(&self.ways, network) && self.sets && self.pieces;
    if (ok)
        find_ways(&self);
    ok = ok && !self.ways.failed && list_paths(&self);
    ok = ok && judge_paths(&self, aim);
    /* A piece that has grown since it was found too far is judged again. */
    ok = ok && (aim != HL_WHERE_WORTHWHILE || judge_paths(&self, aim));
    for (uint32_t link = 0; ok && link < network->links.count; link++)
        if (growth->links[link].kept && piece_at(&self, network->links.at[link].junctions[0])->is_too_far)
            hl_drop_link(growth, link);
    hl_search_free(&self.ways);
    free(self.paths.at);
    free(self.links.at);
    free(self.sets);
    free(self.pieces);
    return ok && !growth->search.failed;
}
