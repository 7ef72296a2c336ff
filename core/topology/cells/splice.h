/* Puts a shape together from what several cells have made of it. */
#ifndef HL_TOPOLOGY_CELLS_SPLICE_H
#define HL_TOPOLOGY_CELLS_SPLICE_H

#include "topology/cells/members.h"
#include "topology/cells/plan.h"

/* `shape` has the one shape as it was before the pass, and `pieces` the result of each cell that it met,
 * whose box is in `boxes`. The new shape replaces what `result` has. */
hl_status hl_splice(const hl_stock *shape, const hl_members *members, const hl_stock *pieces,
                    const hl_box *boxes, const hl_plan *plan, hl_stock *result, hl_error *error);

#endif
