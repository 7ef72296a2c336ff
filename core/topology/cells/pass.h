/* The four steps of one pass over a map. Each has a function for one task. Some also have one that reads
 * the files of all the tasks into the plan, and is false when out of memory or if the store has failed. */
#ifndef HL_TOPOLOGY_CELLS_PASS_H
#define HL_TOPOLOGY_CELLS_PASS_H

#include "topology/cells/batches.h"

hl_status hl_sample_batch(hl_cell_task *task, hl_error *error);
/* Lays the cells out by the samples, as one cell if `undivided`. */
bool hl_plan_cells(hl_cells *cells, bool undivided);

/* Its file has a spool for each cell. */
hl_status hl_deal_batch(hl_cell_task *task, hl_error *error);

/* Its file has a spool for each batch, and then one with the cell's account. */
hl_status hl_draw_cell(hl_cell_task *task, hl_error *error);
bool hl_add_up_cells(hl_cells *cells);

hl_status hl_gather_batch(hl_cell_task *task, hl_error *error);
/* Replaces the backlog with what is still to be drawn. */
bool hl_renew_backlog(hl_cells *cells);

#endif
