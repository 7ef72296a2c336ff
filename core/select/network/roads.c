/* A road goes on where it goes straightest. Each stretch of it that has room is kept, and led on to the roads
 * that are already there. */
#include "select/network/growth.h"

/* A road goes on through a junction if it turns by under 50 degrees. The roads at a hub go on nowhere. */
#define ONWARD_COSINE 0.64
enum { MOST_ENDS = 16 };

/* The constants of roads, here and in connections.c and knots.c, were chosen together: by the figures of
 * docs/benchmarks.md for a city, and by eye on two towns and a grid at five scales. Lengths are in spacings.
 */

/* The best ranks are main roads, so long as they are no more than this share of all the length. */
#define MAIN_SHARE 0.25
/* How near another road takes the room of a main road, and of any other. */
#define MAIN_REACH 0.45
#define REACH 1.0
/* How much of a run must be in the clear: for a main road, for one that joins the network at both ends, and
 * for any other. Each corner of a lesser road takes some off. */
#define MAIN_CLEAR 0.5
#define LINK_CLEAR 0.7
#define DEAD_END_CLEAR 1.5
#define CORNER_COST 0.5
/* A run this long with no corner and no road beside it needs none in the clear. */
#define THROUGH_LENGTH 5
/* Nor does a shorter cross street, without which a small grid would become a comb. It has this length, at
 * most this share of it beside a road, and meets two within 15 degrees of square. */
#define CROSS_LENGTH 1.3
#define CROSS_BESIDE_SHARE 0.1
#define SQUARE_COSINE 0.26
/* A road this long keeps its own end, however short that is. */
#define LONG_ROAD 5
/* The most that a join may cost. That is its length, of which its own road counts less, plus its corners. */
#define JOIN_LIMIT 1.0
#define OWN_ROAD_SHARE 0.5
#define JOIN_CORNER_COST 0.3
/* The perimeters between which a ring is a roundabout that shows. */
#define SMALLEST_ROUNDABOUT 3
#define LARGEST_ROUNDABOUT 12

/* Pairs the two free ends of one rank that go on straightest, and returns whether there were any. */
static bool pair_straightest(hl_growth *growth, size_t junction)
{
    const hl_network *network = growth->network;
    uint32_t best[2] = {HL_NONE, HL_NONE};
    double straightest = ONWARD_COSINE;
    HL_EACH_LINK_END (a, network, junction)
        HL_EACH_LINK_END (b, network, junction) {
            if (a >= b || growth->onward[*a] != HL_NONE || growth->onward[*b] != HL_NONE ||
                hl_end_link(network, *a)->rank != hl_end_link(network, *b)->rank ||
                hl_straightness(network, *a, *b) <= straightest)
                continue;
            straightest = hl_straightness(network, *a, *b);
            best[0] = *a;
            best[1] = *b;
        }
    if (best[0] == HL_NONE)
        return false;
    growth->onward[best[0]] = best[1];
    growth->onward[best[1]] = best[0];
    return true;
}

static bool find_roads(hl_growth *growth)
{
    const hl_network *network = growth->network;
    for (size_t junction = 0; junction < network->junction_count; junction++)
        for (bool paired = hl_degree(network, junction) <= MOST_ENDS; paired;)
            paired = pair_straightest(growth, junction);
    for (int rings = 0; rings < 2; rings++)
        for (uint32_t end = 0; end < 2 * network->links.count; end++)
            if (hl_state_at(growth, end)->line == HL_NONE && (rings || growth->onward[end] == HL_NONE) &&
                !hl_add_continuous_line(growth, end))
                return false;
    hl_order_continuous_lines(growth);
    return true;
}

static uint32_t count_main_ranks(const hl_growth *growth)
{
    double left = 0;
    HL_EACH (const hl_continuous_line, line, growth->lines)
        left += MAIN_SHARE * line->length;
    HL_EACH (const hl_continuous_line, line, growth->lines) {
        left -= line->length;
        if (left < 0)
            return line->rank;
    }
    return 0;
}

/* Successive links of one road that have room. */
typedef struct {
    hl_growth *growth;
    uint32_t main_ranks; /* the ranks below this */
    const uint32_t *ends;
    size_t count, corners;
    double reach, length;
    hl_room room;
    bool *passes;     /* for each junction, whether the run has it */
    hl_indices joins; /* the links that lead on from its two ends */
} run;

static void mark_junctions(const run *self, bool passes)
{
    for (size_t i = 0; i < self->count; i++) {
        const hl_link *link = hl_end_link(self->growth->network, self->ends[i]);
        self->passes[link->junctions[0]] = self->passes[link->junctions[1]] = passes;
    }
}

/* Looks for a short way from one end of a run to what is kept, and adds it to the joins. Returns whether
 * there is one. */
static bool find_join(run *self, uint32_t from)
{
    hl_growth *growth = self->growth;
    const hl_network *network = growth->network;
    hl_search *search = &growth->search;
    uint32_t line = hl_state_at(growth, from)->line, at = HL_NONE;
    hl_search_clear(search);
    hl_search_start_at(search, hl_junction_at(network, from));
    while ((at = hl_search_next(search, JOIN_LIMIT * growth->spacing)) != HL_NONE && !growth->kept_ends[at])
        HL_EACH_LINK_END (end, network, at) {
            uint32_t back = search->back[at] == HL_NONE ? from : search->back[at];
            double share = hl_state_at(growth, *end)->line == line ? OWN_ROAD_SHARE : 1;
            double cost = share * hl_end_link(network, *end)->length +
                          JOIN_CORNER_COST * growth->spacing * hl_corners_into(network, back, *end);
            if (!self->passes[hl_junction_beyond(network, *end)])
                hl_search_follow(search, *end, cost, 0);
        }
    if (at == HL_NONE)
        return false;
    for (; search->back[at] != HL_NONE; at = hl_junction_beyond(network, search->back[at]))
        search->failed |= !HL_PUSH(self->joins, hl_end_arc(search->back[at]));
    return true;
}

static bool is_cross_street(const run *self)
{
    const hl_growth *growth = self->growth;
    const hl_network *network = growth->network;
    size_t crossed = 0;
    if (self->corners || self->length < CROSS_LENGTH * growth->spacing ||
        self->room.beside > CROSS_BESIDE_SHARE * self->length)
        return false;
    for (size_t i = 0; i <= self->count; i++) {
        uint32_t own = i < self->count ? self->ends[i] : hl_other_end(self->ends[i - 1]);
        bool is_square = false;
        HL_EACH_LINK_END (end, network, hl_junction_at(network, own))
            is_square |=
                hl_state_at(growth, *end)->kept && fabs(hl_straightness(network, own, *end)) < SQUARE_COSINE;
        if (is_square)
            crossed++;
    }
    return crossed >= 2;
}

static void keep_if_worthwhile(run *self, bool is_main)
{
    hl_growth *growth = self->growth;
    double spacing = growth->spacing;
    double clear = self->room.clear - (is_main ? 0 : CORNER_COST * spacing * (double)self->corners);
    bool goes_through = self->length - self->room.beside >= THROUGH_LENGTH * spacing && !self->corners;
    bool stands_alone =
        goes_through || is_cross_street(self) || clear >= (is_main ? MAIN_CLEAR : DEAD_END_CLEAR) * spacing;
    if (!stands_alone && clear < LINK_CLEAR * spacing)
        return;
    self->joins.count = 0;
    mark_junctions(self, true);
    bool start_joins = find_join(self, self->ends[0]),
         finish_joins = find_join(self, hl_other_end(self->ends[self->count - 1]));
    mark_junctions(self, false);
    if (!stands_alone && !(start_joins && finish_joins))
        return;
    for (size_t i = 0; i < self->count; i++)
        hl_keep_link(growth, hl_end_arc(self->ends[i]));
    HL_EACH (const uint32_t, link, self->joins)
        hl_keep_link(growth, *link);
}

/* Adds the next link of the road to a run if it has room, and returns whether it has. A long link that is
 * mostly beside another still has room if a fair part of it is in the clear. */
static bool lengthen(run *self)
{
    uint32_t end = self->ends[self->count];
    const hl_link *link = hl_end_link(self->growth->network, end);
    if (hl_state_at(self->growth, end)->kept)
        return false;
    hl_room room = hl_room_for(&self->growth->clearance, link, self->reach);
    if (room.beside > link->length / 2 && room.clear < fmax(self->growth->spacing, room.beside / 8))
        return false;
    self->count++;
    self->length += link->length;
    self->room.clear += room.clear;
    self->corners += link->corners;
    self->room.beside += room.beside;
    return true;
}

/* A roundabout is a road that comes back to its start. One that is large enough to see is drawn whole. */
static bool is_visible_roundabout(const hl_growth *growth, const hl_continuous_line *line)
{
    const uint32_t *ends = hl_ends_of_line(growth, line);
    if (growth->onward[ends[0]] == HL_NONE || line->length < SMALLEST_ROUNDABOUT * growth->spacing ||
        line->length > LARGEST_ROUNDABOUT * growth->spacing)
        return false;
    double beside = 0;
    for (size_t i = 0; i < line->count; i++)
        if (!hl_state_at(growth, ends[i])->kept)
            beside += hl_room_for(&growth->clearance, hl_end_link(growth->network, ends[i]),
                                  MAIN_REACH * growth->spacing)
                          .beside;
    return beside < line->length / 3;
}

static void take_road(run *self, const hl_continuous_line *line)
{
    hl_growth *growth = self->growth;
    for (size_t i = 0; i < line->count; i++)
        hl_state_at(growth, hl_ends_of_line(growth, line)[i])->is_on_long_road =
            line->length > LONG_ROAD * growth->spacing;
    if (is_visible_roundabout(growth, line)) {
        hl_keep_line(growth, line, line->count);
        return;
    }
    bool is_main = line->rank < self->main_ranks;
    self->reach = (is_main ? MAIN_REACH : REACH) * growth->spacing;
    for (size_t first = 0; first < line->count; first += self->count + 1) {
        self->ends = hl_ends_of_line(growth, line) + first;
        self->count = self->corners = 0;
        self->length = self->room.clear = self->room.beside = 0;
        while (first + self->count < line->count && lengthen(self))
            continue;
        if (self->count)
            keep_if_worthwhile(self, is_main);
    }
}

bool hl_grow_roads(hl_growth *growth)
{
    run self = {growth, .passes = HL_NEW(bool, growth->network->junction_count)};
    bool ok = self.passes && find_roads(growth);
    self.main_ranks = count_main_ranks(growth);
    for (size_t i = 0; ok && i < growth->lines.count; i++) {
        take_road(&self, &growth->lines.at[i]);
        ok = !growth->search.failed && hl_team_goes_on(growth->network->team);
    }
    free(self.passes);
    free(self.joins.at);
    return ok;
}
