/* Moving shapes onto their lattices, as a job in cells. */
#ifndef HL_CONTAINER_WRITE_CELL_JOB_H
#define HL_CONTAINER_WRITE_CELL_JOB_H

#include "container/write/map.h"
#include "container/write/spans.h"
#include "topology/cells/cells.h"

/* Fills `moved[field]` of each of the mover's layers, as the team's present stage. */
hl_status hl_move_in_cells(hl_lattice_mover *mover, hl_spooled_layer *layers, size_t count, size_t field,
                           hl_team *team, hl_error *error);

#endif
