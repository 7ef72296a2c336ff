/* Finds the points at which lines and rings end, meet or part. */
#ifndef HL_TOPOLOGY_GRAPH_JUNCTIONS_H
#define HL_TOPOLOGY_GRAPH_JUNCTIONS_H

#include "topology/graph/graph.h"

/* Whether a route may start at any of its vertices: a closed ring with no jump in Z or M at its seam. */
bool hl_route_is_cyclic(const hl_graph *graph, size_t route);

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

/* Starts as all zeros. The sieve has two bits for each hash value: met once, and met again or a junction.
 * Most points of most layers are visited once, and it keeps them out of the much larger exact tables. */
typedef struct {
    hl_point_map points;
    uint8_t *sieve;
    size_t mask;
} hl_junctions;

/* Finds every junction, and turns each cyclic route to start at one. False when out of memory. */
bool hl_find_junctions(hl_graph *graph, hl_junctions *junctions);
/* The number of the junction at a point, or HL_NONE. */
uint32_t hl_junction_at(const hl_junctions *junctions, hl_point point);
void hl_junctions_free(hl_junctions *junctions);

#endif
