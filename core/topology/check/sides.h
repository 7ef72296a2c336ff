/* The faults in which nothing crosses: a step that has jumped over a node, and arcs that have changed places
 * around one. */
#ifndef HL_TOPOLOGY_CHECK_SIDES_H
#define HL_TOPOLOGY_CHECK_SIDES_H

#include "topology/repair/faults.h"

/* Whether the node at an end has changed sides of a step of an arc that does not end there. */
bool hl_step_sweeps(const hl_drawing *drawing, hl_step step, uint32_t end);

/* The step at an end. */
static inline hl_step hl_end_step(const hl_graph *graph, uint32_t end)
{
    return (hl_step){hl_end_arc(end),
                     hl_end_side(end) ? (uint32_t)hl_step_count(&graph->arcs.at[hl_end_arc(end)].trace) - 1
                                      : 0};
}

/* Adds the steps to tighten at the nodes of the arcs that were just redrawn. False when out of memory. */
bool hl_check_nodes(const hl_drawing *drawing, hl_faults *faulty);

/* The same for the vertices that have left the box of LOCK, or have come to its sides. */
bool hl_check_lock_boxes(const hl_drawing *drawing, hl_faults *faulty);

#endif
