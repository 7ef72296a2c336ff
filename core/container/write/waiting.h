/* Rows that wait for the rest of their layer. Once those of all layers would take more than the file's limit
 * of memory to pack, they move to each layer's spool, and later rows gather in memory again. */
#ifndef HL_CONTAINER_WRITE_WAITING_H
#define HL_CONTAINER_WRITE_WAITING_H

#include "container/layer.h"

/* The temporary files of the rows that wait, and of those that are being packed, are named by steps that no
 * job in cells reaches. */
enum { HL_WAITING_ROWS_STEP = INT32_MAX, HL_PACKED_ROWS_STEP = INT32_MAX - 1 };

/* Whether the rows wait for the rest of their layer, rather than being packed a block at a time. */
bool hl_packs_whole(const hl_hpk_layer *layer);

static inline size_t hl_waiting_count(const hl_hpk_layer *layer)
{
    return layer->spooled.count + layer->waiting.ids.count;
}

/* About how many bytes it takes to pack these rows in memory. */
size_t hl_memory_to_pack(const hl_rows *rows);

/* Moves the waiting rows of all layers to their spools. */
hl_status hl_spool_waiting(hl_hpk *file, hl_error *error);
/* Brings them back for one layer, which has no others. */
hl_status hl_unspool_waiting(hl_hpk_layer *layer, hl_error *error);
/* Gives back the room on disk, if no layer or savepoint has rows there any more. */
void hl_discard_unused_store(hl_hpk *file);
/* Keeps the first `count`. */
void hl_truncate_waiting(hl_hpk_layer *layer, size_t count);

/* The box of one of their geometry fields. A failure is kept in file->failure. */
hl_box hl_waiting_box(hl_hpk_layer *layer, size_t geometry);

#endif
