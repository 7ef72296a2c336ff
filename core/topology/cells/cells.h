/* The inside of hl_cells, and how a capability runs its job in them. */
#ifndef HL_TOPOLOGY_CELLS_CELLS_H
#define HL_TOPOLOGY_CELLS_CELLS_H

#include "topology/cells/batch_reader.h"

/* What a job takes in memory for each vertex and for each part, in bytes. These are estimates, meant to
 * err on the high side: shores take about 45 bytes for each vertex, and houses about 780 each. */
enum { HL_BYTES_PER_VERTEX = 90, HL_BYTES_PER_PART = 900 };
/* Rounding to a grid indexes each segment, and then holds a second graph while the check compares the two. */
#define HL_WEIGHT_OF_ROUNDING 3.0

struct hl_cells {
    const hl_cell_job *job;
    hl_map *map; /* it has only its layers once the shapes are taken */
    hl_store store;
    size_t memory;
    hl_plan plan;

    struct {
        hl_spool_file file; /* its store is NULL while no batch is open */
        hl_batch batch;
        hl_source_facts facts;
    } taking;
    HL_ARRAY(hl_batch_reader) results; /* for each batch */
};

/* One task of the present step. */
typedef struct {
    hl_cells *cells;
    const hl_plan *plan;
    uint32_t number;
    hl_spool_file file;
    hl_team *team;
    double done, share; /* of the team's present stage, before this task and in it */
} hl_cell_task;

/* Tasks run in any order and in several processes, so the functions keep nothing in memory for each other. */
struct hl_cell_job {
    const void *context; /* the job's own */
    /* Adds the shapes of a layer to some counts, just before they are taken. It is false when out of memory,
     * and may be NULL. */
    bool (*count_source)(const hl_map *map, size_t layer, hl_layer_counts *counts);
    /* Looks through the source with hl_visit_map, in the process that plans, and writes the memo that the
     * first round gets. May be NULL. */
    hl_status (*inspect_source)(const hl_cell_task *task, hl_round *first, hl_error *error);
    /* Plans the round after that of `cells->plan`, which has none at first. `next` comes as all zeros but
     * for its memo, and a weight and a time share of 1, and is left so at the end of the job. */
    hl_status (*plan_round)(const hl_cells *cells, hl_round *next, hl_error *error);
    /* The job on one cell. The map and the options of its layers are the cell's own copies. */
    hl_status (*run)(const hl_cells *cells, hl_map *map, const hl_work *work, hl_map_result **result,
                     hl_error *error);
    /* A round on the whole map. It may call hl_visit_map often, and ends by calling hl_rewrite_map. */
    hl_status (*run_on_whole_map)(hl_cell_task *task, hl_error *error);
    /* Tells the caller what the plan's tallies say, once the job has ended. May be NULL. */
    void (*report)(const hl_cells *cells, const hl_work *work);
    bool lists_omissions; /* its last round is that of listing.h, which reads the source again */
};

/* Reports the share of a task that is done. False once the job is cancelled. */
static inline bool hl_task_reach(const hl_cell_task *task, double done)
{
    return hl_team_reach(task->team, task->done + done * task->share);
}

/* The memory for one cell, in the terms of hl_map_job_memory. */
static inline double hl_cell_memory(const hl_cells *cells)
{
    return (double)cells->memory / cells->plan.state.round.weight;
}

/* For a job's report. */
void hl_note_invalid_in_cells(const hl_cells *cells, const hl_work *work);

/* The status of a step that fails only for lack of memory, or with the temporary files. */
hl_status hl_cells_status(const hl_cells *cells, bool ok, hl_error *error);

#endif
