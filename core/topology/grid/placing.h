/* Finds a grid point for every vertex of some linework.
 *
 * Each vertex goes to the nearest that it has a clear way to. Those that are left over push their neighbours
 * aside. Only then, as in snap rounding, is a line led through a vertex of another that is within a cell. */
#ifndef HL_TOPOLOGY_GRID_PLACING_H
#define HL_TOPOLOGY_GRID_PLACING_H

#include "topology/grid/linework.h"

/* Some vertices may be left off the grid. False when out of memory or cancelled. */
bool hl_place_on_grid(hl_linework *linework);

#endif
