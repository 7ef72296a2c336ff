/* Reads and writes the map's shapes, a batch at a time. */
#ifndef HL_TOPOLOGY_CELLS_BATCHES_H
#define HL_TOPOLOGY_CELLS_BATCHES_H

#include "topology/cells/cells.h"

/* The spools of a file that has the map's shapes. */
enum {
    HL_BATCH_SPOOL,  /* an hl_batch for each batch in the file */
    HL_FACTS_SPOOL,  /* in step 0, the hl_source_facts; after a pass, the boxes of the backlog */
    HL_TALLY_SPOOL,  /* after a rule for a whole layer, its tallies, if it has any */
    HL_FIRST_SHAPES, /* the shapes of the first batch, followed by those of any others */
};

/* The spools of a file of samples. */
enum {
    HL_SAMPLE_SPOOL,
    HL_PENDING_SPOOL /* after a round's first pass: the shapes that meet the backlog */
};

/* Gets a shape alone in a stock, and may change it. */
typedef hl_status (*hl_shape_visit)(void *context, hl_label label, hl_stock *shape, hl_error *error);

/* Call `visit` with each shape in turn, of one batch or of the whole map. At the start of a round,
 * no vertex counts as drawn. */
hl_status hl_visit_batch(const hl_cell_task *task, size_t batch, hl_shape_visit visit, void *context,
                         hl_error *error);
hl_status hl_visit_map(const hl_cell_task *task, hl_shape_visit visit, void *context, hl_error *error);

/* The same for the task's batch, once it has been sampled. It may skip shapes that miss the backlog. */
hl_status hl_visit_pending(const hl_cell_task *task, hl_shape_visit visit, void *context, hl_error *error);

/* Gets a shape alone in a stock. It may change the label and the shape, or point to another stock of one. */
typedef hl_status (*hl_shape_rewrite)(void *context, hl_label *label, hl_stock **shape, hl_error *error);

/* Write shapes anew to the task's file, where later steps find them: those that hl_visit_pending gives, or
 * all. `tallies` may be NULL. They are read once the last shape is written, and are added to the job's. */
hl_status hl_rewrite_pending(hl_cell_task *task, hl_shape_rewrite rewrite, void *context, hl_error *error);
hl_status hl_rewrite_map(hl_cell_task *task, hl_shape_rewrite rewrite, void *context,
                         const hl_omissions *tallies, hl_error *error);

/* The first spool of the task's file that a rule for a whole layer may use for its own notes. */
static inline size_t hl_first_spare_spool(const hl_cell_task *task)
{
    return HL_FIRST_SHAPES + task->plan->batches.count;
}

/* Completes the batch that is being taken, if there is one. */
hl_status hl_end_taking(hl_cells *cells, hl_error *error);

/* Has the plan follow the shapes into the first `files` of a step. False as for a spool. */
bool hl_adopt_batches(hl_cells *cells, uint32_t step, size_t files);

/* Adds the tallies that come next in a spool to the plan's. False as for a spool. */
bool hl_add_tallies(hl_plan *plan, hl_spool_reader *reader);

#endif
