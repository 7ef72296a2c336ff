/* VERTICES in cells. Each try of the search is all the rounds of a job with a tolerance, from the source on.
 * The search is the memo of those rounds. Without VERTICES, these functions change nothing. */
#ifndef HL_GENERALIZE_BUDGET_ROUNDS_H
#define HL_GENERALIZE_BUDGET_ROUNDS_H

#include "topology/cells/cells.h"

/* An hl_cell_job's `inspect_source`. */
hl_status hl_begin_budget(const hl_cell_task *task, hl_round *first, hl_error *error);

/* Gives each layer of a map the tolerance of the present try, in place of its budget. */
void hl_set_tolerance_of_try(const hl_cells *cells, hl_map *map);

/* Comes when the shapes have been through all their rounds, and the next is planned. If there has to be
 * another try, that round becomes one that starts anew. */
hl_status hl_end_try(const hl_cells *cells, hl_round *next, hl_error *error);

/* The tolerance that the search has found, or HL_UNSET. */
hl_length hl_found_tolerance(const hl_cells *cells);

#endif
