/* The last round of a job that lists what it has left out. It runs on the whole map. */
#ifndef HL_TOPOLOGY_CELLS_LISTING_H
#define HL_TOPOLOGY_CELLS_LISTING_H

#include "topology/cells/cells.h"

/* Makes each shape that stays a null geometry. One that went gets its source back, and its `taken_by` becomes
 * the id of the shape that has it in the end. This holds a bit for each shape, and an entry for each that has
 * taken another in. */
hl_status hl_list_omissions(hl_cell_task *task, hl_error *error);

#endif
