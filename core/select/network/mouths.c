/* Finds where rivers end, however they were digitized. Each link has some evidence of which way it flows, and
 * the mouth is the junction toward which the most evidence points. */
#include "select/network/growth.h"

/* What each kind of evidence counts for, at most. Ranks, such as the area drained, are the surest. Directions
 * count as far as they are consistent. The shape of a confluence is a mere hint, but many add up to an
 * answer. */
#define BY_RANK 2.0
#define BY_DIRECTION 1.0
#define BY_SHAPE 0.2

typedef struct {
    double tips;
    double starts; /* the tips at which a line starts, less those at which one finishes */
} tip_count;

typedef struct {
    const hl_network *network;
    tip_count *counts; /* for each component */
    double *scores;    /* for each junction */
} inquiry;

/* 1 if a link's line was digitized away from this end, and -1 if toward it. */
static double digitized_from(const hl_network *network, uint32_t end)
{
    return hl_end_link(network, end)->directions[hl_end_side(end)];
}

/* The evidence at one junction that water leaves it by this end: the river there is the largest of three, and
 * the other two come in from behind. */
static double evidence_at(const hl_network *network, uint32_t end)
{
    uint32_t junction = hl_junction_at(network, end), own = hl_end_link(network, end)->rank, best = HL_NONE;
    double onward = 0;
    if (hl_degree(network, junction) != 3)
        return 0;
    const uint32_t *ends = network->ends + network->first_ends[junction];
    for (int i = 0; i < 3; i++) {
        if (ends[i] != end)
            best = HL_MIN(best, hl_end_link(network, ends[i])->rank);
        else
            onward = -hl_straightness(network, ends[(i + 1) % 3], ends[(i + 2) % 3]);
    }
    return BY_RANK * HL_ORDER(best, own) + BY_SHAPE * onward;
}

/* The evidence that a link flows away from this end. Most tips are springs, so they tell which way lines were
 * digitized. A river of one line has a tip of each kind, and is taken to be digitized downstream. */
static double evidence_along(const inquiry *self, uint32_t end)
{
    const hl_network *network = self->network;
    tip_count count = self->counts[network->components[hl_junction_at(network, end)]];
    double downstream = (count.starts + 0.5) / (count.tips + 0.5);
    double direction = (digitized_from(network, end) - digitized_from(network, hl_other_end(end))) / 2;
    return BY_DIRECTION * downstream * fabs(downstream) * direction + evidence_at(network, end) -
           evidence_at(network, hl_other_end(end));
}

/* Moving the mouth along a link turns that link round and no other, so one search scores every junction. A
 * tip is preferred, if there is any. */
static uint32_t find_mouth(const inquiry *self, hl_search *search, uint32_t start)
{
    const hl_network *network = self->network;
    uint32_t mouth = start;
    hl_search_clear(search);
    hl_search_start_at(search, start);
    for (uint32_t at; (at = hl_search_next(search, INFINITY)) != HL_NONE;) {
        uint32_t back = search->back[at];
        if (back != HL_NONE)
            self->scores[at] = self->scores[hl_junction_beyond(network, back)] - evidence_along(self, back);
        bool is_tip = hl_degree(network, at) == 1;
        bool has_tip = hl_degree(network, mouth) == 1;
        if ((is_tip && !has_tip) || (is_tip == has_tip && self->scores[at] > self->scores[mouth]))
            mouth = at;
        HL_EACH_LINK_END (end, network, at)
            hl_search_follow(search, *end, hl_end_link(network, *end)->length,
                             hl_end_link(network, *end)->rank);
    }
    return mouth;
}

bool hl_find_outlets(hl_growth *growth, bool from_kept, hl_indices *outlets)
{
    const hl_network *network = growth->network;
    hl_search *search = &growth->search;
    bool *has_outlet = HL_NEW(bool, network->junction_count);
    inquiry self = {network, HL_NEW(tip_count, network->junction_count),
                    HL_NEW(double, network->junction_count)};
    bool ok = has_outlet && self.counts && self.scores;
    for (uint32_t junction = 0; ok && from_kept && junction < network->junction_count; junction++)
        if (growth->kept_ends[junction]) {
            has_outlet[network->components[junction]] = true;
            ok = HL_PUSH(*outlets, junction);
        }
    for (size_t junction = 0; ok && junction < network->junction_count; junction++)
        if (hl_degree(network, junction) == 1) {
            tip_count *count = &self.counts[network->components[junction]];
            count->tips++;
            count->starts += digitized_from(network, network->ends[network->first_ends[junction]]);
        }
    for (uint32_t junction = 0; ok && junction < network->junction_count; junction++)
        if (network->components[junction] == junction && !has_outlet[junction])
            ok = HL_PUSH(*outlets, find_mouth(&self, search, junction));
    free(has_outlet);
    free(self.counts);
    free(self.scores);
    return ok && !search->failed;
}
