/* The job on a cell may run in bundles, on several threads. Each bundle then has a copy of the cell that
 * knows only its own vertices. */
#ifndef HL_TOPOLOGY_CELLS_BUNDLED_H
#define HL_TOPOLOGY_CELLS_BUNDLED_H

#include "topology/cells/seam.h"

/* What selecting notes about a cell is not divided among bundles. */
static inline bool hl_cell_allows_bundles(const hl_cell *cell)
{
    return !cell->round->only_selects && !cell->round->reshapes && !cell->bridges.points.count;
}

/* These are false when out of memory. */

/* `bundle` has the shapes with these `numbers` in the cell's map. The caller frees the copy with
 * hl_cell_free_copy, whatever the result. */
bool hl_cell_copy_for(const hl_cell *cell, const hl_shapes *bundle, const uint32_t *numbers, hl_cell *copy);
/* Adds what the job has noted in a copy. */
bool hl_cell_take_back(hl_cell *cell, const hl_cell *copy);

void hl_cell_free_copy(hl_cell *copy);

#endif
