#include "select/network/loose_ends.h"

/* The widest gap, as a share of its link's length: to a line that is not connected to it at all, and to one
 * that is, in another way. */
#define APART_SHARE 0.25
#define CONNECTED_SHARE 0.03
/* An end heads for a line if the nearest point is within 75 degrees of straight on. */
#define AHEAD_COSINE 0.26
/* Two ends face each other if a line would turn by under 60 degrees from one into the other. */
#define FACING_COSINE 0.5

static uint32_t end_at_tip(const hl_network *network, uint32_t tip)
{
    return network->ends[network->first_ends[network->junction_of[tip]]];
}

hl_loose_end hl_loose_end_at(const hl_network *network, uint32_t tip, hl_point at, double tolerance)
{
    return (hl_loose_end){network,   end_at_tip(network, tip),
                          at,        hl_gauge_weight(network->world, at.y, at.y),
                          tolerance, .best.score = INFINITY};
}

hl_box hl_reach_of_end(const hl_loose_end *end)
{
    double reach = end->tolerance;
    if (!end->aim)
        reach = fmax(fmin(reach, APART_SHARE * hl_end_link(end->network, end->end)->length), end->snap);
    return hl_box_widened(hl_box_around(&end->at, 1), (hl_point){reach / end->weight, reach});
}

/* A line that has just crossed the other is behind it, and counts only where nothing else connects the two.
 */
static bool was_meant(const hl_loose_end *self, const hl_target_arc *arc, const hl_gap_goal *landing)
{
    const hl_network *network = self->network;
    const hl_link *own = hl_end_link(network, self->end), *other = &network->links.at[arc->link];
    bool is_apart = network->components[other->junctions[0]] != network->components[own->junctions[0]];
    bool faces = hl_is_tip(network, landing->node) &&
                 hl_straightness(network, self->end, end_at_tip(network, landing->node)) > FACING_COSINE;
    double share = is_apart || faces ? APART_SHARE : CONNECTED_SHARE;
    if (own == other || landing->width > share * own->length)
        return false;
    hl_point toward = hl_unit_vector(hl_ground_step(self->at, landing->at, self->weight));
    double ahead = -hl_dot(toward, hl_heading(network, self->end));
    return faces || (is_apart ? fabs(ahead) : ahead) > AHEAD_COSINE;
}

/* The line that was aimed at may have moved a little since, to close a gap of its own. */
static bool judge(const hl_loose_end *self, const hl_target_arc *arc, hl_gap_goal *landing)
{
    if (self->aim) {
        landing->score = hl_norm(hl_ground_step(*self->aim, landing->at, self->weight));
        return landing->score < hl_norm(hl_ground_step(*self->aim, self->at, self->weight));
    }
    /* A node is preferred to a point half as far away. */
    landing->score = landing->node == HL_NONE ? landing->width : landing->width / 2;
    if (landing->width <= self->snap && arc->link != hl_end_arc(self->end))
        return true;
    return landing->width < self->tolerance && was_meant(self, arc, landing);
}

/* Looks at the point that is this far along a segment. */
static bool consider(hl_loose_end *self, const hl_target_arc *arc, size_t segment, double along)
{
    const hl_point *ends = arc->points + segment;
    hl_gap_goal found = {along == 1 ? ends[1] : hl_between(ends[0], ends[1], along), .node = HL_NONE,
                         .is_new_vertex = along > 0 && along < 1};
    found.width = hl_norm(hl_ground_step(self->at, found.at, self->weight));
    if (along == 0 && segment == 0)
        found.node = arc->nodes[0];
    else if (along == 1 && segment + 2 == arc->count)
        found.node = arc->nodes[1];
    if (found.width == 0 || (self->aim && found.width >= self->tolerance) || !judge(self, arc, &found) ||
        found.score >= self->best.score)
        return false;
    self->best = found;
    return true;
}

bool hl_try_landing(hl_loose_end *end, const hl_target_arc *arc, size_t segment)
{
    double foot = hl_foot((hl_point){0, 0}, hl_ground_step(end->at, arc->points[segment], end->weight),
                          hl_ground_step(end->at, arc->points[segment + 1], end->weight));
    bool is_best = segment == 0 && consider(end, arc, segment, 0);
    if (segment + 2 == arc->count)
        is_best |= consider(end, arc, segment, 1);
    if (foot == 0 || foot == 1 || !arc->is_held)
        is_best |= consider(end, arc, segment, foot);
    return is_best;
}
