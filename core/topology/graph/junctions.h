/* Finds the points at which lines and rings end, meet or part. */
#ifndef HL_TOPOLOGY_GRAPH_JUNCTIONS_H
#define HL_TOPOLOGY_GRAPH_JUNCTIONS_H

#include "topology/graph/graph.h"

/* Whether a cell fixes a vertex otherwise than it does a neighbour. It is in cells/seam.c. */
bool hl_cell_breaks_at(const hl_cell *cell, hl_point before, hl_point at, hl_point after);

/* Whether a route must be cut at an inner vertex whatever the other routes do: it is a facet, stands still or
 * turns back there, is on its lock box, or comes to the edge of the world or leaves it. */
static inline bool hl_route_breaks_at(const hl_graph *graph, size_t route, hl_point before, hl_point at,
                                      hl_point after)
{
    const hl_route *own = &graph->routes.at[route];
    const hl_rules *rules = graph->cutting.rules;
    if (own->rigid || hl_same(before, at) || hl_same(at, after) || hl_same(before, after))
        return true;
    if (rules && rules->map->cell && hl_cell_breaks_at(rules->map->cell, before, at, after))
        return true;
    return rules && (hl_lock_sides(hl_lock_box_of(rules, own->shape), at) ||
                     hl_turns_at_world_edge(&rules->gauge, before, at, after));
}

/* A point that is a junction, or that may be visited more than once. */
typedef struct {
    const hl_point *before, *at; /* on the first visit, until the routes are turned */
    uint32_t node;               /* HL_NONE unless it is a junction */
    /* Left to the caller, as HL_NONE: the arc that runs through it or, at a junction, is this point alone. */
    uint32_t arc;
} hl_stop;

/* Starts as all zeros. */
typedef struct {
    HL_ARRAY(hl_stop) stops;
    uint32_t *numbers; /* for each vertex of the routes, in their order: its stop, or HL_NONE */
} hl_junctions;

/* Gives the graph a node for every junction, and turns each ring that may start anywhere to start at one.
 * False when out of memory or cancelled. */
bool hl_find_junctions(hl_graph *graph, hl_junctions *junctions);
void hl_junctions_free(hl_junctions *junctions);

/* For an entry of `numbers`: the node at that vertex, or HL_NONE. */
static inline uint32_t hl_stop_node(const hl_junctions *junctions, uint32_t stop)
{
    return stop == HL_NONE ? HL_NONE : junctions->stops.at[stop].node;
}

#endif
