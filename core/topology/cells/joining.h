/* The round that joins linked shapes. It is one pass, whose cells are no boxes: each is the whole plane, and
 * has all the shapes of some groups that are to become one. */
#ifndef HL_TOPOLOGY_CELLS_JOINING_H
#define HL_TOPOLOGY_CELLS_JOINING_H

#include "topology/cells/batches.h"

/* These take the place of hl_sample_batch, hl_plan_cells and hl_deal_batch. In a cell, the shapes of each
 * group have a class of their own. */
hl_status hl_weigh_linked_shapes(hl_cell_task *task, hl_error *error);
bool hl_plan_joining(hl_cells *cells);
hl_status hl_deal_linked_shapes(hl_cell_task *task, hl_error *error);

/* Makes the plan's groups of its links, which it uses up. False when out of memory. */
bool hl_group_links(hl_plan *plan);

/* A shape's entry among the plan's groups, or NULL. */
hl_linked_shape *hl_find_linked_shape(const hl_plan *plan, uint64_t number);

#endif
