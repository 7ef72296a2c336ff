/* Lines that crowd into the same cells of the grid have to give way to each other, and a vertex that an
 * earlier pass has placed cannot. So whatever crowds something that waits for a later pass waits with it. */
#ifndef HL_TOPOLOGY_GRID_CROWDED_SEAMS_H
#define HL_TOPOLOGY_GRID_CROWDED_SEAMS_H

#include "topology/grid/linework.h"

/* It comes before any move, and does nothing to a whole map. False when out of memory. */
bool hl_defer_crowded(const hl_linework *linework);

#endif
