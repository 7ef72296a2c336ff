/* The public functions that add features and take them back. */
#include <inttypes.h>

#include "container/chunk.h"
#include "container/read/block.h"
#include "container/write/jobs.h"
#include "container/write/packer.h"
#include "container/write/unused.h"
#include "container/write/waiting.h"

static hl_status read_old_ids(hl_hpk_layer *layer, hl_error *error)
{
    for (size_t b = 0; b < layer->old_blocks; b++) {
        HL_TRY(hl_load_block(layer, b, error));
        HL_EACH (const int64_t, old, layer->reading.rows.ids)
            HL_TRY(hl_allocated(hl_ids_add(&layer->old_ids, *old), error));
    }
    return HL_OK;
}

static hl_status check_id_is_free(hl_hpk_layer *layer, int64_t id, hl_error *error)
{
    if (id == INT64_MAX)
        return hl_fail(error, HL_LIMIT, "feature ids must be below %" PRId64, id);
    if (id >= layer->next_id)
        return HL_OK;
    if (id < layer->old_next_id && !layer->old_ids.runs.count)
        HL_TRY(read_old_ids(layer, error));
    if (hl_ids_has(&layer->ids, id) || hl_ids_has(&layer->old_ids, id))
        return hl_fail(
            error, HL_INVALID,
            "the feature id %" PRId64
            " is already in use in this layer: leave the ids unset (no -preserve_fid) to get new ones",
            id);
    return HL_OK;
}

/* Gives the waiting rows any fields that the layer has gained. */
static bool match_schema(hl_hpk_layer *layer)
{
    hl_rows *rows = &layer->waiting;
    for (size_t c = rows->columns.count; c < layer->fields.count; c++)
        if (!HL_PUSH(rows->columns, (hl_column){.type = layer->fields.at[c].type}))
            return false;
    while (rows->geometries.count < layer->geometries.count)
        if (!HL_PUSH(rows->geometries, (hl_shapes){0}))
            return false;
    HL_EACH (hl_shapes, shapes, rows->geometries)
        for (size_t row = shapes->shapes.count; row < rows->ids.count; row++)
            if (!hl_begin_shape(shapes, rows->ids.at[row]))
                return false;
    return true;
}

static hl_status add_row(hl_hpk_layer *layer, int64_t id, const hl_hpk_feature *feature, hl_error *error)
{
    hl_rows *rows = &layer->waiting;
    HL_TRY(hl_allocated(match_schema(layer), error));
    for (size_t g = 0; g < layer->geometries.count; g++) {
        hl_shapes *shapes = &rows->geometries.at[g];
        const hl_hpk_value *wkb = &feature->geometries[g];
        HL_TRY(hl_shapes_add_wkb(shapes, id, wkb->data, wkb->size,
                                 HL_ARC_SHARE * layer->geometries.at[g].codec.gauge.size, error));
        hl_mark_dimensions(layer->file, shapes);
        if (!layer->told_of_curves && hl_shapes_was_curved(shapes, rows->ids.count)) {
            hl_work work = hl_layer_work(layer);
            hl_note(&work, "its circular arcs are linearized, within the tolerance");
            layer->told_of_curves = true;
        }
    }
    for (size_t c = 0; c < layer->fields.count; c++) {
        if ((unsigned)feature->fields[c].state > HL_HPK_SET)
            return hl_fail(error, HL_INVALID, "the state of field %zu is neither unset, null nor set", c);
        HL_TRY(
            hl_allocated(hl_column_put(&rows->columns.at[c], rows->ids.count, &feature->fields[c]), error));
    }
    return hl_allocated(HL_PUSH(rows->ids, id) && hl_ids_add(&layer->ids, id), error);
}

void hl_hpk_limit_memory(hl_hpk *file, size_t memory, hl_temporary_files files)
{
    file->max_memory = memory;
    file->store.files = files;
    file->store.name.step = HL_WAITING_ROWS_STEP;
}

hl_status hl_hpk_add_feature(hl_hpk_layer *layer, hl_hpk_feature *feature, hl_error *error)
{
    hl_hpk *file = layer->file;
    HL_TRY(hl_check_writable(file, error));
    HL_TRY(hl_write_failure(file, error));
    int64_t id = feature->id == HL_HPK_NO_ID ? layer->next_id : feature->id;
    HL_TRY(check_id_is_free(layer, id, error));
    size_t row = layer->waiting.ids.count, memory_before = hl_memory_to_pack(&layer->waiting);
    hl_status status = add_row(layer, id, feature, error);
    if (status != HL_OK) {
        hl_rows_truncate(&layer->waiting, row);
        return status;
    }
    layer->ids_given |= feature->id != HL_HPK_NO_ID;
    layer->next_id = HL_MAX(layer->next_id, id + 1);
    layer->count++;
    feature->id = id;
    if (hl_packs_whole(layer))
        file->waiting_memory += hl_memory_to_pack(&layer->waiting) - memory_before;
    else if (hl_rows_fill_block(&layer->waiting, 0, row + 1))
        hl_pack_waiting(layer);
    if (file->waiting_memory > file->max_memory && file->failure.status == HL_OK)
        file->failure.status = hl_spool_waiting(file, &file->failure);
    return hl_write_failure(file, error);
}

void hl_hpk_release_savepoint(hl_hpk *file)
{
    file->in_transaction = false;
    for (size_t i = 0; i < file->layers.count; i++) {
        hl_row_spool_free(&file->layers.at[i]->savepoint.kept_spooled);
        hl_rows_free(&file->layers.at[i]->savepoint.kept);
    }
}

void hl_hpk_savepoint(hl_hpk *file)
{
    hl_hpk_release_savepoint(file);
    file->in_transaction = true;
    for (size_t i = 0; i < file->layers.count; i++) {
        hl_hpk_layer *layer = file->layers.at[i];
        layer->savepoint = (hl_savepoint){.blocks = layer->blocks.count + layer->packing,
                                          .rows = hl_waiting_count(layer),
                                          .kept_spooled = {&file->store},
                                          .ids = hl_ids_now(&layer->ids),
                                          .next_id = layer->next_id,
                                          .count = layer->count};
    }
}

/* The bytes of blocks that are taken back stay in the file, but nothing leads to them. */
hl_status hl_hpk_rollback(hl_hpk *file, hl_error *error)
{
    if (!file->in_transaction)
        return hl_fail(error, HL_INVALID, "there is no savepoint to go back to");
    hl_drain_jobs(file, 0);
    for (size_t i = 0; i < file->layers.count; i++) {
        hl_hpk_layer *layer = file->layers.at[i];
        hl_savepoint *savepoint = &layer->savepoint;
        hl_stop_reading(layer);
        for (; layer->blocks.count > savepoint->blocks; layer->blocks.count--)
            hl_block_free(&HL_LAST(layer->blocks));
        if (savepoint->has_kept) {
            HL_SWAP(hl_row_spool, layer->spooled, savepoint->kept_spooled);
            HL_SWAP(hl_rows, layer->waiting, savepoint->kept);
        }
        hl_truncate_waiting(layer, savepoint->rows);
        layer->next_id = savepoint->next_id;
        layer->count = savepoint->count;
        if (!hl_ids_rewind(&layer->ids, savepoint->ids))
            hl_no_memory(&file->failure);
    }
    hl_hpk_release_savepoint(file);
    return hl_write_failure(file, error);
}
