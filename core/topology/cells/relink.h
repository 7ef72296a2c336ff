/* A polygon that takes in a neighbour in a cell may come to touch itself there, or leave the cell by another
 * way than it did. Its rings are then followed anew, by turns along the source and through a cell's result.
 */
#ifndef HL_TOPOLOGY_CELLS_RELINK_H
#define HL_TOPOLOGY_CELLS_RELINK_H

#include "topology/cells/stock.h"
#include "topology/cells/visits.h"

/* `wanted` has the visits of the rings of `shape` in their order, and `offered` those of `pieces`. Adds to
 * `rings` what hl_retrace_rings takes, or sets `is_unmatched` if the two do not have the same gates. False
 * when out of memory. */
bool hl_relink_rings(const hl_stock *shape, const hl_visits *wanted, const hl_stock *pieces,
                     const hl_visits *offered, hl_stock *rings, bool *is_unmatched);

#endif
