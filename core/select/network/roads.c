/* A road goes on where it goes straightest. Each stretch of it that has room is kept, and led on to the roads
 * that are already there. */
#include "select/network/growth.h"

/* A road goes on through a junction if it turns by under 50 degrees. The roads at a hub go on nowhere. */
#define ONWARD_COSINE 0.64
enum { MOST_ENDS = 16 };

#define MAIN_SHARE 0.25
#define MAIN_REACH 0.4
#define REACH 0.8
#define THROUGH_LENGTH 3.5
#define DEAD_END_CLEAR 0.8
#define LINK_CLEAR 0.2
#define JOIN_LIMIT 1.0
#define OWN_LINE_COST 0.5

/* Pairs the two free ends of one rank that go on straightest, and returns whether there were any. */
static bool pair_straightest(hl_growth *growth, size_t junction)
{
    const hl_network *network = growth->network;
    uint32_t best[2] = {HL_NONE, HL_NONE};
    double straightest = ONWARD_COSINE;
    HL_EACH_LINK_END(a, network, junction)
    HL_EACH_LINK_END(b, network, junction)
    {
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
    for (size_t junction = 0; junction < network->node_count; junction++)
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
    const uint32_t *ends;
    size_t count;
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

/* Looks for a short way from one end of a run to what is kept, and adds it to the joins. */
static bool find_join(run *self, uint32_t from)
{
    hl_growth *growth = self->growth;
    const hl_network *network = growth->network;
    hl_search *search = &growth->search;
    uint32_t line = hl_state_at(growth, from)->line, at = HL_NONE;
    hl_search_clear(search);
    hl_search_start_at(search, hl_junction_at(network, from));
    while ((at = hl_search_next(search, JOIN_LIMIT * growth->spacing)) != HL_NONE && !growth->kept_ends[at])
        HL_EACH_LINK_END(end, network, at)
        {
            double cost = hl_state_at(growth, *end)->line == line ? OWN_LINE_COST : 1;
            if (!self->passes[hl_junction_beyond(network, *end)])
                hl_search_follow(search, *end, cost * hl_end_link(network, *end)->length, 0);
        }
    if (at == HL_NONE)
        return false;
    for (; search->back[at] != HL_NONE; at = hl_junction_beyond(network, search->back[at]))
        search->failed |= !HL_PUSH(self->joins, hl_end_arc(search->back[at]));
    return true;
}

static void keep_if_worthwhile(run *self, bool is_main)
{
    hl_growth *growth = self->growth;
    double spacing = growth->spacing;
    bool goes_through = self->length - self->room.beside >= THROUGH_LENGTH * spacing;
    bool stands_alone = goes_through || self->room.clear >= DEAD_END_CLEAR * spacing ||
                        (is_main && self->room.clear > LINK_CLEAR * spacing);
    if (!stands_alone && self->room.clear < LINK_CLEAR * spacing)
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

/* Adds the next link of the road to a run if it has room, and returns whether it has. */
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
    self->room.beside += room.beside;
    return true;
}

static void take_road(run *self, const hl_continuous_line *line)
{
    hl_growth *growth = self->growth;
    bool is_main = line->rank < growth->main_ranks;
    self->reach = (is_main ? MAIN_REACH : REACH) * growth->spacing;
    for (size_t first = 0; first < line->count; first += self->count + 1) {
        self->ends = hl_ends_of_line(growth, line) + first;
        self->count = 0;
        self->length = self->room.clear = self->room.beside = 0;
        while (first + self->count < line->count && lengthen(self))
            continue;
        if (self->count)
            keep_if_worthwhile(self, is_main);
    }
}

bool hl_grow_roads(hl_growth *growth)
{
    run self = {growth, .passes = HL_NEW(bool, growth->network->node_count)};
    bool ok = self.passes && find_roads(growth);
    growth->main_ranks = count_main_ranks(growth);
    for (size_t i = 0; ok && i < growth->lines.count; i++) {
        take_road(&self, &growth->lines.at[i]);
        ok = !growth->search.failed && hl_team_goes_on(growth->network->survey->team);
    }
    free(self.passes);
    free(self.joins.at);
    return ok;
}
