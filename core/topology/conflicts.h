/* Finds the steps that meet where their sources did not, that no longer cross where they did, or that have jumped
 * over a node. Only what was just redrawn is compared with its surroundings. */
#ifndef HL_TOPOLOGY_CONFLICTS_H
#define HL_TOPOLOGY_CONFLICTS_H

#include "topology/drawing.h"
#include "topology/leaves.h"

/* Of two steps in conflict, one is added to `faulty` if it strays at least `share` as far as the other. False when
 * out of memory. */
bool hl_find_conflicts(hl_index *index, const hl_drawing *drawing, double share, hl_steps *faulty);

#endif
