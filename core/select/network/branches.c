/* Grows a network as a tree, in the words of rivers. A river goes on upstream along its larger branch, and is
 * kept from as far up as it has room, down to its mouth or to the river that it joins. Roads that are too
 * crooked to have long continuous lines are grown in the same way, from those that are already kept. */
#include "select/network/growth.h"

/* These were chosen with the terms in thinning.c. Lengths are in spacings. */

/* A river gains the map its length in the clear, less this share of its length beside another. */
#define CROWDING_COST 0.5
/* One that has room for this length, and for most of its own, runs on to its spring. */
#define MAIN_LENGTH 6
#define MOST 0.75
/* A branch with this many times the flow of another is the larger, whatever its rank. The side channel of a
 * braid may be listed as draining as much as its river. */
#define FLOW_OVER_RANK 2

typedef struct {
    hl_growth *growth;
    hl_branching terms;
    hl_indices order; /* of the junctions, from the mouths up */
    double *flows;    /* for each link, its length and that of all that is upstream of it */
} basins;

/* The length that a link's corners count for. Those of a very short link hardly show. */
static double cost_of_corners(const basins *self, uint32_t end)
{
    const hl_growth *growth = self->growth;
    uint32_t back = growth->search.back[hl_junction_at(growth->network, end)];
    double cost = self->terms.corner_cost * growth->spacing * hl_corners_into(growth->network, back, end);
    return fmin(cost, hl_end_link(growth->network, end)->length / 2);
}

/* Spreads from the outlets along the links of best rank, and otherwise by the shortest way. The way back from
 * each junction is then downstream. */
static bool find_drainage(basins *self, const hl_indices *outlets)
{
    const hl_network *network = self->growth->network;
    hl_search *search = &self->growth->search;
    hl_search_clear(search);
    HL_EACH (const uint32_t, outlet, *outlets)
        hl_search_start_at(search, *outlet);
    for (uint32_t at; (at = hl_search_next(search, INFINITY)) != HL_NONE;) {
        if (!HL_PUSH(self->order, at))
            return false;
        HL_EACH_LINK_END (end, network, at) {
            const hl_link *link = hl_end_link(network, *end);
            hl_search_follow(search, *end, link->length + cost_of_corners(self, *end), link->rank);
        }
    }
    return !search->failed;
}

/* Whether water comes into a junction by this end. The last link of a braid is no junction's way down, and
 * flows to the end that is nearer the mouth. */
static bool is_inflow(const basins *self, uint32_t end)
{
    const hl_search *search = &self->growth->search;
    uint32_t here = hl_junction_at(search->network, end), there = hl_junction_beyond(search->network, end);
    if (search->back[here] == end || search->back[there] == hl_other_end(end))
        return search->back[here] != end;
    double own = hl_search_cost(search, here), other = hl_search_cost(search, there);
    return own != other ? own < other : hl_end_side(end) == 0;
}

static bool is_larger(const basins *self, uint32_t end, uint32_t other)
{
    uint32_t a = hl_end_link(self->growth->network, end)->rank,
             b = hl_end_link(self->growth->network, other)->rank;
    double flow = self->flows[hl_end_arc(end)], other_flow = self->flows[hl_end_arc(other)];
    if (a == b || fmax(flow, other_flow) > FLOW_OVER_RANK * fmin(flow, other_flow))
        return flow > other_flow;
    return a < b;
}

/* Passes the flow on through a junction, and pairs the way down with the largest branch. */
static void gather_branches(const basins *self, uint32_t junction)
{
    hl_growth *growth = self->growth;
    uint32_t down = growth->search.back[junction], largest = HL_NONE;
    if (down == HL_NONE)
        return;
    HL_EACH_LINK_END (end, growth->network, junction) {
        if (!is_inflow(self, *end))
            continue;
        self->flows[hl_end_arc(down)] += self->flows[hl_end_arc(*end)];
        if (largest == HL_NONE || is_larger(self, *end, largest))
            largest = *end;
    }
    growth->onward[down] = largest;
    if (largest != HL_NONE)
        growth->onward[largest] = down;
}

/* Each river is listed from its lower end. */
static bool find_rivers(const basins *self)
{
    hl_growth *growth = self->growth;
    const hl_network *network = growth->network;
    hl_forget_continuous_lines(growth);
    for (size_t link = 0; link < network->links.count; link++)
        self->flows[link] = network->links.at[link].length;
    for (size_t i = self->order.count; i-- > 0;)
        gather_branches(self, self->order.at[i]);
    for (uint32_t end = 0; end < 2 * network->links.count; end++) {
        if (growth->onward[end] != HL_NONE || !is_inflow(self, end))
            continue;
        if (!hl_add_continuous_line(growth, end))
            return false;
        HL_LAST(growth->lines).weight = self->flows[hl_end_arc(end)];
    }
    hl_order_continuous_lines(growth);
    return true;
}

static double gain_of(const basins *self, uint32_t end)
{
    const hl_growth *growth = self->growth;
    if (hl_state_at(growth, end)->kept)
        return 0;
    hl_room room = hl_room_for(&growth->clearance, hl_end_link(growth->network, end),
                               self->terms.reach * growth->spacing);
    return room.clear - CROWDING_COST * room.beside - cost_of_corners(self, end);
}

/* The end by which water leaves a junction, or HL_NONE at a mouth or where it is on the map already. */
static uint32_t way_down(const hl_growth *growth, uint32_t junction)
{
    uint32_t down = growth->search.back[junction];
    return down == HL_NONE || hl_state_at(growth, down)->kept ? HL_NONE : down;
}

static void take_river(const basins *self, const hl_continuous_line *line)
{
    hl_growth *growth = self->growth;
    const hl_network *network = growth->network;
    const uint32_t *ends = hl_ends_of_line(growth, line);
    double gain = 0, best = -INFINITY, length = 0, kept_length = 0,
           least = self->terms.least_gain * growth->spacing;
    size_t count = 0;
    if (line->length < least)
        return;
    for (size_t i = 0; i < line->count; i++) {
        gain += gain_of(self, ends[i]);
        length += hl_end_link(network, ends[i])->length;
        if (gain >= best) {
            best = gain;
            count = i + 1;
            kept_length = length;
        }
    }
    uint32_t first_down = way_down(growth, hl_junction_at(network, ends[0]));
    for (uint32_t end = first_down; end != HL_NONE && best >= least;
         end = way_down(growth, hl_junction_beyond(network, end)))
        best += fmin(gain_of(self, hl_other_end(end)), 0);
    if (best < least)
        return;
    if (kept_length >= fmax(MAIN_LENGTH * growth->spacing, MOST * line->length))
        count = line->count;
    for (uint32_t end = first_down; end != HL_NONE; end = way_down(growth, hl_junction_beyond(network, end)))
        hl_keep_link(growth, hl_end_arc(end));
    hl_keep_line(growth, line, count);
}

bool hl_grow_branches(hl_growth *growth, const hl_indices *outlets, hl_branching terms)
{
    basins self = {growth, terms, .flows = HL_NEW(double, growth->network->links.count)};
    bool ok = self.flows && find_drainage(&self, outlets) && find_rivers(&self);
    for (size_t i = 0; ok && i < growth->lines.count; i++) {
        take_river(&self, &growth->lines.at[i]);
        ok = hl_team_goes_on(growth->network->team);
    }
    free(self.order.at);
    free(self.flows);
    return ok;
}
