#include "container/write/packer.h"

#include "container/write/in_cells.h"
#include "container/write/jobs.h"
#include "container/write/map.h"
#include "container/write/repacking.h"
#include "container/write/waiting.h"

/* Tells a reader how long it must keep each block's arcs. An arc's list of uses starts with the latest. */
static void note_sharing(hl_block *blocks, size_t count, const hl_packable_rows *drawn)
{
    for (size_t g = 0; g < drawn->rows.geometries.count; g++) {
        const hl_graph *graph = &drawn->geometries[g].graph;
        for (size_t b = 0, arc = 0; b < count; b++) {
            hl_block_geometry *geometry = &blocks[b].geometries.at[g];
            size_t last_row = blocks[b].first - blocks->first;
            for (size_t end = arc + geometry->tally.arcs; arc < end; arc++)
                last_row = HL_MAX(
                    last_row, graph->routes.at[graph->uses.at[graph->arcs.at[arc].first_use].route].shape);
            geometry->shared_for = hl_block_at(blocks, count, blocks->first + last_row) - b;
        }
    }
}

static hl_status take_in_order(hl_hpk_layer *layer, hl_packable_rows *drawn, hl_error *error)
{
    hl_rows *rows = &drawn->rows;
    HL_TRY(hl_allocated(hl_take_waiting(layer, drawn), error));
    if (layer->options.order == HL_ORDER_HILBERT) {
        int64_t first_id = rows->ids.at[0];
        HL_TRY(hl_allocated(hl_rows_sort_by_place(rows), error));
        for (size_t i = 0; i < rows->ids.count && !layer->ids_given; i++)
            rows->ids.at[i] = first_id + (int64_t)i;
    }
    return HL_OK;
}

static hl_status pack_whole(hl_hpk_layer *layer, hl_packable_rows *drawn, hl_error *error)
{
    const hl_rows *rows = &drawn->rows;
    hl_work work = hl_layer_work(layer);
    size_t first_block = layer->blocks.count;
    HL_TRY(hl_draw_rows(layer, drawn, &work, error));
    for (size_t first = 0, count = 0; first < rows->ids.count; first += count) {
        count = hl_rows_in_block(rows, first);
        hl_start_job(layer, drawn, first, count);
    }
    hl_drain_jobs(layer->file, 0);
    if (layer->file->failure.status == HL_OK)
        note_sharing(layer->blocks.at + first_block, layer->blocks.count - first_block, drawn);
    return layer->file->failure.status;
}

/* Keeps what a rollback will need. */
static bool prepare_to_pack(hl_hpk_layer *layer)
{
    hl_savepoint *savepoint = &layer->savepoint;
    if (layer->file->in_transaction && !savepoint->has_kept) {
        savepoint->has_kept = hl_rows_copy(&savepoint->kept, &layer->waiting, NULL, savepoint->rows);
        if (hl_allocated(savepoint->has_kept, &layer->file->failure) != HL_OK)
            return false;
    }
    hl_account_for_sources(layer, &layer->waiting);
    return true;
}

static hl_status pack_in_memory(hl_hpk_layer *const *layers, size_t count, hl_error *error)
{
    hl_packable_rows *drawn = HL_NEW(hl_packable_rows, count);
    hl_status status = hl_allocated(drawn != NULL, error);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        status = hl_allocated(prepare_to_pack(layers[i]), error);
        if (status == HL_OK)
            status = take_in_order(layers[i], &drawn[i], error);
    }
    if (status == HL_OK && count > 1)
        status = hl_draw_map(layers, drawn, count, error);
    for (size_t i = 0; drawn && i < count; i++) {
        if (status == HL_OK)
            status = pack_whole(layers[i], &drawn[i], error);
        hl_packable_rows_free(&drawn[i]);
    }
    free(drawn);
    return status;
}

/* The rows have gone into blocks, but a rollback may need them. */
static void retire_spool(hl_hpk_layer *layer)
{
    hl_savepoint *savepoint = &layer->savepoint;
    if (layer->file->in_transaction && !savepoint->has_kept) {
        HL_SWAP(hl_row_spool, savepoint->kept_spooled, layer->spooled);
        HL_SWAP(hl_rows, savepoint->kept, layer->waiting);
        savepoint->has_kept = true;
    }
    hl_row_spool_free(&layer->spooled);
}

/* Rows may have been spooled only to make room for those of other layers. They then come back, so that a job
 * that fits has the same result whatever the limit is. */
static hl_status pack_spooled(hl_hpk_layer *const *layers, size_t count, hl_error *error)
{
    hl_hpk *file = layers[0]->file;
    bool is_packed = false;
    HL_TRY(hl_spool_waiting(file, error));
    HL_TRY(hl_pack_if_too_large(layers, count, &is_packed, error));
    for (size_t i = 0; i < count; i++) {
        if (is_packed)
            retire_spool(layers[i]);
        else
            HL_TRY(hl_unspool_waiting(layers[i], error));
    }
    hl_discard_unused_store(file);
    return is_packed ? HL_OK : pack_in_memory(layers, count, error);
}

static hl_status pack_together(hl_hpk_layer *const *layers, size_t count, hl_error *error)
{
    bool has_spooled = false;
    for (size_t i = 0; i < count; i++) {
        hl_work work = hl_layer_work(layers[i]);
        if (layers[i]->blocks.count && hl_shares_arcs(&layers[i]->geometries.at->codec))
            hl_note(&work, "topology is kept among the features added, but not between them and those "
                           "already packed: to keep both, write the layer anew from all of its sources");
        if (layers[i]->spooled.count)
            has_spooled = true;
    }
    return has_spooled ? pack_spooled(layers, count, error) : pack_in_memory(layers, count, error);
}

static void pack_one_block(hl_hpk_layer *layer)
{
    hl_packable_rows block = {0};
    if (prepare_to_pack(layer) &&
        hl_allocated(hl_take_waiting(layer, &block), &layer->file->failure) == HL_OK)
        hl_start_own_job(layer, &block);
    hl_packable_rows_free(&block);
}

void hl_pack_waiting(hl_hpk_layer *layer)
{
    hl_hpk *file = layer->file;
    if (!hl_waiting_count(layer) || file->failure.status != HL_OK)
        return;
    if (!hl_packs_whole(layer)) {
        pack_one_block(layer);
        return;
    }
    hl_drain_jobs(file, 0);
    HL_ARRAY(hl_hpk_layer *) together = {0};
    for (size_t i = 0; i < file->layers.count; i++) {
        hl_hpk_layer *other = file->layers.at[i];
        bool joins = hl_is_in_map(layer) && layer->waiting.geometries.count && hl_is_in_map(other) &&
                     hl_waiting_count(other) && other->waiting.geometries.count;
        if ((other == layer || joins) && !HL_PUSH(together, other))
            hl_no_memory(&file->failure);
    }
    if (file->failure.status == HL_OK)
        file->failure.status = pack_together(together.at, together.count, &file->failure);
    free(together.at);
}

hl_status hl_layer_flush(hl_hpk_layer *layer, hl_error *error)
{
    if (!layer->packing && !hl_waiting_count(layer) && layer->file->failure.status == HL_OK)
        return HL_OK;
    hl_pack_waiting(layer);
    hl_drain_jobs(layer->file, 0);
    return hl_write_failure(layer->file, error);
}
