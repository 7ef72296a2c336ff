/* One pass over a map. The shapes are dealt out to the cells, each cell's job runs, and the results are
 * gathered into the shapes again. */
#ifndef HL_TOPOLOGY_CELLS_PASS_H
#define HL_TOPOLOGY_CELLS_PASS_H

#include "topology/cells/cells.h"
#include "topology/cells/members.h"

typedef struct {
    hl_cells *cells;
    const hl_cell_job *job;
    hl_team *team;
    double memory; /* for one cell, in the terms of hl_map_job_memory */
    hl_backlog backlog;
    hl_cell_layout layout;
    hl_spool *spools; /* for each cell: its shapes, and then its result */
} hl_pass_of_cells;

/* Calls `visit` with each shape of the map in turn, alone in a stock. */
typedef hl_status (*hl_shape_visit)(void *context, hl_label label, hl_stock *shape, hl_error *error);
hl_status hl_visit_shapes(const hl_pass_of_cells *pass, hl_shape_visit visit, void *context, hl_error *error);

/* Lays the cells out, as one if `undivided`, and gives each its shapes. */
hl_status hl_deal_shapes(hl_pass_of_cells *pass, bool undivided, hl_error *error);

/* Replaces the map's shapes, and the backlog with what is still to be drawn. */
hl_status hl_gather_shapes(hl_pass_of_cells *pass, hl_error *error);

#endif
