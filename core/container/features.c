/* The public functions that read features. Only the block that holds a feature is decoded. */
#include "container/read/arc_cache.h"
#include "container/read/block.h"
#include "container/write/packer.h"

/* One caller cannot use blocks faster than this many cores decode them. */
enum { MOST_BLOCKS_AHEAD = 4 };

static void set_wanted(hl_hpk_layer *layer, bool *unwanted, bool wanted)
{
    if (wanted && *unwanted)
        hl_unload_block(&layer->reading);
    *unwanted = !wanted;
}

void hl_hpk_want_field(hl_hpk_layer *layer, size_t field, bool wanted)
{
    set_wanted(layer, &layer->fields.at[field].unwanted, wanted);
}

void hl_hpk_want_geometry(hl_hpk_layer *layer, size_t geometry, bool wanted)
{
    set_wanted(layer, &layer->geometries.at[geometry].unwanted, wanted);
}

/* The first row of a block, at or after `row`, that may be in the window. It is past the end if none is. */
static size_t next_row_in(const hl_block *block, const hl_window *window, size_t row)
{
    if (!window->limited)
        return row;
    if (window->geometry >= block->geometries.count)
        return block->count;
    const hl_block_geometry *geometry = &block->geometries.at[window->geometry];
    if (!hl_boxes_meet(geometry->tally.box, window->box))
        return block->count;
    return hl_next_row_in(&geometry->clusters, geometry->tally.box, window->box, row);
}

/* Has the other cores decode the blocks that come next. */
static bool read_ahead(hl_hpk_layer *layer)
{
    int threads = hl_thread_count(layer->file->work.threads);
    int wanted = threads > 1 ? HL_MIN(threads, MOST_BLOCKS_AHEAD) : 0;
    for (size_t b = layer->reading.block + 1; wanted > 0 && b < layer->blocks.count; b++) {
        const hl_block *block = &layer->blocks.at[b];
        if (next_row_in(block, &layer->reading.scan, 0) >= block->count)
            continue;
        for (size_t g = 0; g < block->geometries.count; g++)
            if (!layer->geometries.at[g].unwanted && !hl_request_arcs(layer, b, g, true))
                return false;
        wanted--;
    }
    return true;
}

hl_status hl_hpk_next(hl_hpk_layer *layer, uint64_t *position, size_t geometry, const hl_box *box,
                      const hl_hpk_feature **feature, hl_error *error)
{
    hl_reading *reading = &layer->reading;
    *feature = NULL;
    HL_TRY(hl_layer_flush(layer, error));
    if (*position >= layer->count)
        return HL_OK;
    reading->scan = (hl_window){box != NULL, geometry, box ? *box : HL_EMPTY_BOX};
    for (size_t b = hl_block_at(layer->blocks.at, layer->blocks.count, *position); b < layer->blocks.count;
         b++) {
        const hl_block *block = &layer->blocks.at[b];
        reading->entering = *position <= block->first;
        size_t row = next_row_in(block, &reading->scan, reading->entering ? 0 : *position - block->first);
        if (row >= block->count)
            continue;
        HL_TRY(hl_load_block(layer, b, error));
        *position = block->first + row + 1;
        return hl_read_row(layer, row, feature, error);
    }
    return HL_OK;
}

hl_status hl_hpk_find(hl_hpk_layer *layer, int64_t id, const hl_hpk_feature **feature, hl_error *error)
{
    *feature = NULL;
    HL_TRY(hl_layer_flush(layer, error));
    layer->reading.entering = false;
    for (size_t b = 0; b < layer->blocks.count; b++) {
        const hl_block *block = &layer->blocks.at[b];
        if (id < block->least_id || id > block->greatest_id)
            continue;
        HL_TRY(hl_load_block(layer, b, error));
        for (size_t row = block->consecutive ? (size_t)(id - block->least_id) : 0; row < block->count; row++)
            if (layer->reading.rows.ids.at[row] == id)
                return hl_read_row(layer, row, feature, error);
    }
    return HL_OK;
}

hl_status hl_hpk_read_geometries(hl_hpk_layer *layer, hl_error *error)
{
    const hl_reading *reading = &layer->reading;
    if (!reading->loaded || !reading->has_feature)
        return hl_fail(error, HL_INVALID,
                       "no feature has just been read, so there are no geometries to fill in");
    /* A caller that passes over a block's first feature is choosing among them, and may need few blocks. */
    if (reading->entering)
        HL_TRY(hl_allocated(read_ahead(layer), error));
    return hl_read_row_geometries(layer, error);
}
