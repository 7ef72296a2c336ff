/* All that the rules for a network need to know of a layer's lines: their arcs and nodes, with no shapes, no
 * uses and no index. It comes from the graph of a map in memory, or from reading a layer that is too large
 * for one (select/layers/tracing.h). */
#ifndef HL_SELECT_NETWORK_SKELETON_H
#define HL_SELECT_NETWORK_SKELETON_H

#include "topology/survey.h"

typedef enum {
    HL_PLAIN_NODE, /* a line may pass it at any angle */
    HL_JOINT_NODE, /* lines end or meet there */
    HL_HELD_NODE   /* a lock makes it a junction, at which a line must stay */
} hl_node_kind;

typedef struct {
    uint32_t nodes[2];    /* the first is HL_NONE if the arc is no part of the network */
    uint32_t first_inner; /* its vertices between the nodes run from there to the next arc's */
    uint32_t rank;        /* the best of its features'; 0 is first, and HL_NONE last */
    int16_t direction;    /* the lines that were digitized its way, less those that run against it */
    bool is_held;
} hl_skeleton_arc;

/* Starts as all zeros. */
typedef struct {
    HL_ARRAY(hl_skeleton_arc) arcs;
    hl_points inner;
    hl_points nodes;
    HL_ARRAY(uint8_t) node_kinds;
} hl_skeleton;

/* Lists one shape of each layer that has lines. False when out of memory. */
bool hl_list_networks(const hl_survey *survey, hl_indices *shapes);

/* Whether a use is by a line of a layer, as hl_layer_of numbers them. */
static inline bool hl_is_line_of(const hl_survey *survey, uint32_t layer, const hl_use *use)
{
    const hl_route *route = hl_use_route(&survey->graph, use);
    return route->kind == HL_LINE && hl_layer_of(survey->rules, route->shape) == layer;
}

/* Arcs and nodes keep the numbers that they have in the graph. `ranks` has an entry for each shape, or is
 * NULL. False when out of memory. The caller frees the skeleton either way. */
bool hl_skeleton_of_layer(const hl_survey *survey, uint32_t layer, const uint32_t *ranks,
                          hl_skeleton *skeleton);
void hl_skeleton_free(hl_skeleton *skeleton);

/* Adds what one more line along an arc says of it. `along` is 1 if the line runs the arc's way, and else -1.
 */
static inline void hl_add_line_to_arc(hl_skeleton_arc *arc, uint32_t rank, int along, bool is_held)
{
    arc->rank = HL_MIN(arc->rank, rank);
    arc->direction = (int16_t)HL_CLAMP(arc->direction + along, -INT16_MAX, INT16_MAX);
    arc->is_held |= is_held;
}

static inline bool hl_skeleton_has_arc(const hl_skeleton *skeleton, size_t arc)
{
    return skeleton->arcs.at[arc].nodes[0] != HL_NONE;
}

static inline size_t hl_skeleton_vertex_count(const hl_skeleton *skeleton, size_t arc)
{
    size_t end =
        arc + 1 < skeleton->arcs.count ? skeleton->arcs.at[arc + 1].first_inner : skeleton->inner.count;
    return end - skeleton->arcs.at[arc].first_inner + 2;
}

static inline uint32_t hl_skeleton_node_at(const hl_skeleton *skeleton, uint32_t end)
{
    return skeleton->arcs.at[hl_end_arc(end)].nodes[hl_end_side(end)];
}

/* The vertex that is `inward` steps from an end. */
hl_point hl_skeleton_point(const hl_skeleton *skeleton, uint32_t end, size_t inward);

#endif
