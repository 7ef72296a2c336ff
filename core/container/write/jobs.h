/* Packs rows into blocks in the background, and writes the blocks in order. A failure is kept in
 * file->failure. */
#ifndef HL_CONTAINER_WRITE_JOBS_H
#define HL_CONTAINER_WRITE_JOBS_H

#include "container/layer.h"

/* Rows with their geometry drawn. */
typedef struct {
    hl_rows rows;
    hl_packable *geometries; /* one for each of the rows' geometry fields */
} hl_packable_rows;

/* Moves a layer's waiting rows into `drawn`, which is all zeros. False when out of memory. */
bool hl_take_waiting(hl_hpk_layer *layer, hl_packable_rows *drawn);
/* Draws the geometry fields that are not drawn yet, or that a lender has only cut into arcs. */
hl_status hl_draw_rows(const hl_hpk_layer *layer, hl_packable_rows *drawn, const hl_work *work,
                       hl_error *error);
void hl_packable_rows_free(hl_packable_rows *drawn);

/* Starts to make one block of `count` rows from `first` on. */
void hl_start_job(hl_hpk_layer *layer, const hl_packable_rows *drawn, size_t first, size_t count);
/* Starts to make one block of all these rows, and draws the fields that are not drawn yet. It takes the rows,
 * unless it fails. The caller frees `rows` either way. */
void hl_start_own_job(hl_hpk_layer *layer, hl_packable_rows *rows);
/* Writes packed blocks until no more than `left` are on their way. */
void hl_drain_jobs(hl_hpk *file, size_t left);

/* The first failure to write, or HL_OK. */
hl_status hl_write_failure(const hl_hpk *file, hl_error *error);

#endif
