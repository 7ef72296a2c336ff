/* Jobs on a map that is too large for memory.
 *
 * The shapes wait in temporary files. The plane is cut into cells, and each is an ordinary job on a map in
 * which whatever is near the cell's sides is held. Later passes, with other cells, do what was held.
 *
 * Fill a map as usual, and call hl_cells_take whenever it has grown large, and at the end. Then call
 * hl_cells_run, and read the result with hl_cells_next.
 *
 * Several processes can share a job. It is a sequence of steps, and a step has tasks that do not depend on
 * each other. A task reads the files of earlier steps, and writes one of its own. The result does not depend
 * on who runs a task, or on how the shapes were divided into batches. */
#ifndef HYPERLINE_CELLS_H
#define HYPERLINE_CELLS_H

#include "map.h"

/* The name of a temporary file. */
typedef struct {
    uint32_t step; /* the one that writes it. Step 0 takes the shapes in, with a file for each batch. */
    uint32_t task; /* or UINT32_MAX for the step's plan */
} hl_file_name;

/* The caller's temporary files. One is written at a time, and is then only read. Writing may leave gaps, and
 * nothing is read that has not been written. The functions return false on failure. */
typedef struct {
    void *context; /* passed to each function */
    /* Stores all these bytes at an offset. */
    bool (*write)(void *context, hl_file_name file, uint64_t offset, const void *data, size_t size);
    /* Fetches them again. */
    bool (*read)(void *context, hl_file_name file, uint64_t offset, void *data, size_t size);
    /* Says that the file is complete. No other process may see it sooner. */
    bool (*complete)(void *context, hl_file_name file);
    /* Says that a step's files, if they are still there, are no longer needed. */
    void (*discard)(void *context, uint32_t step);
} hl_temporary_files;

/* What is done in each cell, such as hl_generalize_in_cells(). */
typedef struct hl_cell_job hl_cell_job;

/* A job on a map in temporary files. After any call on it fails, it can only be freed. */
typedef struct hl_cells hl_cells;

/* About how many bytes a job on this map takes in memory. It is quick enough to ask after every shape. */
HL_API size_t hl_map_job_memory(const hl_map *map);

/* A cell's job is to take about `memory` bytes. The result depends on that number. The map must last until
 * the job has run. Returns NULL when out of memory. */
HL_API hl_cells *hl_cells_new(const hl_cell_job *job, hl_map *map, hl_temporary_files files, size_t memory);
HL_API void hl_cells_free(hl_cells *cells);

/* Moves the map's shapes to the files, with their own values. Each layer becomes the batch with its number.
 * The map keeps its layers, and takes more shapes and layers as before, numbering the shapes from 0 again. */
HL_API hl_status hl_cells_take(hl_cells *cells, hl_error *error);

/* Runs all the steps. `work` may be NULL. */
HL_API hl_status hl_cells_run(hl_cells *cells, const hl_work *work, hl_error *error);

/* How a job is divided. */
typedef struct {
    size_t cells;     /* in all passes so far */
    size_t passes;    /* over the map */
    size_t oversized; /* the cells that could not be made as small as was asked */
} hl_cell_counts;

/* The counts up to the present step. */
HL_API hl_cell_counts hl_cells_counts(const hl_cells *cells);

/* Two notes for the user: on the cells that a job took, and how to get the same result again; and on what
 * keeps a job in memory although it exceeds `memory` bytes. */
HL_API void hl_cells_note_counts(const hl_cells *cells, const hl_work *work);
HL_API void hl_note_not_in_cells(const hl_work *work, const char *obstacle, size_t memory);

/* Gives the next shapes of a batch's result, in their order: a few megabytes of them at most, or one large
 * shape, and none at the end. hl_map_result_omission gives no number of a shape that took another in. The
 * caller frees the result with hl_map_result_free. */
HL_API hl_status hl_cells_next(hl_cells *cells, size_t batch, hl_map_result **result, hl_error *error);

/* Goes back to the first shape of a batch's result. */
HL_API void hl_cells_rewind(hl_cells *cells, size_t batch);

/* The rest is for processes that share a job. Each has its own hl_cells, on a map with the same layers, and
 * all must run the same release on the same kind of machine. */

/* In place of hl_cells_take: adds the map's shapes, which are all of its last layer, to a batch. Batches are
 * numbered from 0 in the order of the shapes, and each is taken by one process. */
HL_API hl_status hl_cells_take_batch(hl_cells *cells, size_t batch, bool is_complete, hl_error *error);

/* Goes to step 0, in which this many batches have been taken. */
HL_API void hl_cells_begin(hl_cells *cells, size_t batches);

/* A step of a job. */
typedef struct {
    size_t number; /* from 1 */
    size_t tasks;  /* none once the job has ended */
    double done;   /* about what share of the job's time comes before the step */
    double share;  /* and what share it takes */
} hl_cell_step;

/* Once all the tasks of the present step have run, plans the next and goes to it. One process does this. At
 * the end of the job it gives the notes, and adds to the reports. If it is interrupted, go to the same step
 * again, and repeat the call. */
HL_API hl_status hl_cells_advance(hl_cells *cells, const hl_work *work, hl_cell_step *next, hl_error *error);

/* Goes to a step after 0 that another process has planned. At the last one, it adds to the reports, and the
 * result can be read. */
HL_API hl_status hl_cells_go_to(hl_cells *cells, size_t step, hl_error *error);

/* Runs one task of the present step. Running it twice does no harm. */
HL_API hl_status hl_cells_run_task(hl_cells *cells, size_t task, const hl_work *work, hl_error *error);

#endif
