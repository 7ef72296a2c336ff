/* The lines of one layer as a network: links that run from junction to junction. The two ends of a link are
 * numbered like those of an arc. Lines that cross with no node there are a bridge, and have no junction. The
 * numbers depend on the lines' coordinates alone, so the order of the features decides nothing. */
#ifndef HL_SELECT_NETWORK_NETWORK_H
#define HL_SELECT_NETWORK_NETWORK_H

#include "select/network/skeleton.h"

/* A turn of over 60 degrees is a corner. */
#define HL_CORNER_COSINE 0.5

typedef struct {
    uint32_t junctions[2];
    uint32_t first_point, point_count; /* its sketch */
    uint32_t rank;                     /* the best of its arcs' */
    uint32_t corners;                  /* in its sketch */
    int8_t directions[2]; /* 1 where its lines were digitized away from an end, -1 if toward it */
    bool is_held;
    double length;
    hl_point headings[2]; /* in which it leaves each junction, as unit vectors on the ground */
} hl_link;

typedef struct {
    /* These are the caller's. */
    hl_team *team;
    const hl_gauge *world; /* it says where lon/lat is cut */
    hl_gauge spacing;      /* detail far below this is ignored; all lengths are in its units */
    bool ends_with_rank;   /* a link ends where the rank changes */

    HL_ARRAY(hl_link) links;
    hl_points sketches;
    uint32_t *link_of;     /* for each arc of the skeleton, or HL_NONE */
    uint32_t *junction_of; /* for each node of the skeleton, or HL_NONE */
    hl_indices held_junctions;
    /* These two are for each junction. */
    size_t junction_count;
    uint32_t *first_ends; /* places in `ends`, and one more */
    uint32_t *components; /* a junction that stands for all that are connected to this one */
    uint32_t *ends;
} hl_network;

/* False when out of memory. The caller frees the network either way. It no longer needs the skeleton. */
bool hl_network_build(hl_network *network, const hl_skeleton *skeleton);
/* The same for a layer of a map in memory, as in hl_skeleton_of_layer. It sets the team and the world. */
bool hl_network_of_layer(hl_network *network, const hl_survey *survey, uint32_t layer, const uint32_t *ranks);
void hl_network_free(hl_network *network);

static inline const hl_link *hl_end_link(const hl_network *network, uint32_t end)
{
    return &network->links.at[hl_end_arc(end)];
}

static inline uint32_t hl_junction_at(const hl_network *network, uint32_t end)
{
    return hl_end_link(network, end)->junctions[hl_end_side(end)];
}

/* The junction that a link leads to from this end. */
static inline uint32_t hl_junction_beyond(const hl_network *network, uint32_t end)
{
    return hl_junction_at(network, hl_other_end(end));
}

static inline hl_point hl_heading(const hl_network *network, uint32_t end)
{
    return hl_end_link(network, end)->headings[hl_end_side(end)];
}

/* The cosine of the turn that a line makes from one link into another at their junction. */
static inline double hl_straightness(const hl_network *network, uint32_t end, uint32_t other)
{
    return -hl_dot(hl_heading(network, end), hl_heading(network, other));
}

/* The corners that a line gains by going on along a link. `end` is where it comes from, or HL_NONE. */
static inline uint32_t hl_corners_into(const hl_network *network, uint32_t end, uint32_t next)
{
    bool turns = end != HL_NONE && hl_straightness(network, end, next) < HL_CORNER_COSINE;
    return hl_end_link(network, next)->corners + (turns ? 1 : 0);
}

static inline size_t hl_degree(const hl_network *network, size_t junction)
{
    return network->first_ends[junction + 1] - network->first_ends[junction];
}

#define HL_EACH_LINK_END(end, network, junction)                                                             \
    for (const uint32_t *end = (network)->ends + (network)->first_ends[junction];                            \
         end < (network)->ends + (network)->first_ends[(junction) + 1]; end++)

/* The vector from one point to another on the ground, where a unit of x is `weight` units of y. */
static inline hl_point hl_ground_step(hl_point from, hl_point to, double weight)
{
    return (hl_point){(to.x - from.x) * weight, to.y - from.y};
}

/* That weight at a point. It stays above 0 at the poles, so that one can divide by it. */
static inline double hl_weight_at(const hl_gauge *gauge, hl_point at)
{
    return gauge->spherical ? fmax(cos(at.y / gauge->quarter_turn * HL_PI / 2), 1e-6) : 1;
}

#endif
