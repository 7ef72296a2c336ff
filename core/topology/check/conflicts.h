/* Finds the steps that meet where their sources did not, that no longer cross where they did, or that have
 * jumped over a node. Only what was just redrawn is compared with its surroundings. */
#ifndef HL_TOPOLOGY_CHECK_CONFLICTS_H
#define HL_TOPOLOGY_CHECK_CONFLICTS_H

#include "topology/graph/leaves.h"
#include "topology/repair/faults.h"

/* False when out of memory or cancelled. */
bool hl_find_conflicts(hl_index *index, const hl_drawing *drawing, hl_faults *faulty);

#endif
