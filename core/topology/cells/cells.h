/* The inside of hl_cells, and how a capability runs its job in them. */
#ifndef HL_TOPOLOGY_CELLS_CELLS_H
#define HL_TOPOLOGY_CELLS_CELLS_H

#include "topology/cells/seam.h"
#include "topology/cells/spool.h"

typedef struct {
    hl_spool shapes;
    hl_spool_reader reader; /* of the result */
    size_t omitted;         /* the shapes that the job left no part of */
} hl_cells_layer;

struct hl_cells {
    hl_store store;
    size_t memory;
    HL_ARRAY(hl_cells_layer) layers;
    uint64_t shape_count;
    hl_box extent;
    double widest[HL_PAPER_METRES + 1]; /* of the shapes' own tolerances, by their hl_unit */
    hl_cell_counts counts;
    size_t invalid; /* shapes, as far as the cells can tell */
};

/* What a job takes in memory for each vertex and for each part, in bytes. These are estimates, meant to
 * err on the high side: shores take about 45 bytes for each vertex, and houses about 850 each. */
enum { HL_BYTES_PER_VERTEX = 90, HL_BYTES_PER_PART = 900 };

typedef struct {
    const hl_map *layers; /* a map with no shapes */
    hl_gauge reach;       /* these two are as in hl_cell */
    bool keeps_blocks;
    double weight; /* the job takes this many times the usual memory */
    hl_status (*run)(const hl_map *map, const hl_work *work, hl_map_result **result, hl_error *error);
} hl_cell_job;

/* Replaces the shapes with the job's result. */
hl_status hl_run_in_cells(hl_cells *cells, const hl_cell_job *job, const hl_work *work, hl_error *error);

/* The status of a step that fails only for lack of memory, or with the temporary file. */
hl_status hl_cells_status(const hl_cells *cells, bool ok, hl_error *error);

#endif
