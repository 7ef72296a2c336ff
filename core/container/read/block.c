#include "container/read/block.h"

#include "container/chunk.h"
#include "container/read/arc_cache.h"
#include "container/section.h"

static hl_status name_block(const hl_hpk_layer *layer, size_t block, hl_status status, hl_error *error)
{
    if (status == HL_CORRUPT)
        hl_error_place(error, "the file is damaged in block %zu of %zu", block + 1, layer->blocks.count);
    return status;
}

static void forget_layouts(hl_reading *reading)
{
    HL_EACH (hl_layout, layout, reading->layouts)
        hl_layout_free(layout);
    HL_RELEASE(reading->layouts);
    reading->laid_out = false;
}

void hl_unload_block(hl_reading *reading)
{
    hl_rows_free(&reading->rows);
    forget_layouts(reading);
    reading->loaded = reading->has_feature = false;
}

void hl_stop_reading(hl_hpk_layer *layer)
{
    hl_reading *reading = &layer->reading;
    hl_unload_block(reading);
    hl_empty_arc_cache(layer);
    hl_bytes_free(&reading->chunk);
    HL_RELEASE(reading->values);
    hl_shapes_release(&reading->shape);
    hl_bytes_free(&reading->wkb);
}

static hl_status decode_ids(const hl_block *block, hl_cursor in, hl_rows *rows, hl_error *error)
{
    HL_TRY(hl_allocated(HL_RESIZE(rows->ids, block->count), error));
    uint64_t id = 0;
    for (size_t i = 0; i < block->count; i++) {
        if (block->consecutive)
            id = (uint64_t)block->least_id + i;
        else
            id += (uint64_t)hl_unzigzag(hl_get_varint(&in));
        rows->ids.at[i] = (int64_t)id;
    }
    return in.failed || in.left ? hl_fail(error, HL_CORRUPT, "its feature ids do not decode") : HL_OK;
}

static hl_status decode_columns(hl_hpk_layer *layer, const hl_block *block, hl_bytes *buffer, hl_error *error)
{
    hl_reading *reading = &layer->reading;
    hl_cursor in = hl_cursor_over(reading->chunk.data, reading->chunk.size), content;
    HL_TRY(hl_get_section(&in, buffer, &content, error));
    HL_TRY(decode_ids(block, content, &reading->rows, error));
    for (size_t c = 0; c < block->field_count; c++) {
        HL_TRY(hl_allocated(HL_PUSH(reading->rows.columns, (hl_column){.type = layer->fields.at[c].type}),
                            error));
        if (layer->fields.at[c].unwanted) {
            hl_skip_section(&in);
            continue;
        }
        HL_TRY(hl_get_section(&in, buffer, &content, error));
        HL_TRY(hl_column_decode(&reading->rows.columns.at[c], content, block->count, error));
    }
    reading->geometry_sections = in;
    return HL_OK;
}

hl_status hl_load_block(hl_hpk_layer *layer, size_t block, hl_error *error)
{
    hl_reading *reading = &layer->reading;
    if (reading->loaded && reading->block == block)
        return HL_OK;
    hl_unload_block(reading);
    hl_trim_arc_cache(layer, block);
    hl_bytes buffer = {0};
    reading->chunk.failed = false;
    hl_status status = hl_read_chunk(layer->file, layer->blocks.at[block].rows, &reading->chunk, error);
    if (status == HL_OK)
        status = decode_columns(layer, &layer->blocks.at[block], &buffer, error);
    hl_bytes_free(&buffer);
    reading->loaded = status == HL_OK;
    reading->block = block;
    return name_block(layer, block, status, error);
}

static hl_status decode_layouts(hl_hpk_layer *layer, hl_bytes buffers[HL_STREAMS], hl_error *error)
{
    hl_reading *reading = &layer->reading;
    const hl_block *block = &layer->blocks.at[reading->block];
    hl_cursor in = reading->geometry_sections, content[HL_STREAMS];
    for (size_t g = 0; g < block->geometries.count; g++) {
        const hl_block_geometry *geometry = &block->geometries.at[g];
        HL_TRY(hl_allocated(HL_PUSH(reading->layouts, (hl_layout){0}), error));
        if (layer->geometries.at[g].unwanted) {
            for (int i = 0; i < HL_STREAMS; i++)
                hl_skip_section(&in);
            continue;
        }
        for (int i = 0; i < HL_STREAMS; i++)
            HL_TRY(hl_get_section(&in, &buffers[i], &content[i], error));
        HL_TRY(hl_layout_read(&reading->layouts.at[g], content, &layer->geometries.at[g].codec, block->count,
                              geometry->first_arc, geometry->tally.arcs, error));
    }
    return HL_OK;
}

static hl_status lay_out(hl_hpk_layer *layer, hl_error *error)
{
    hl_reading *reading = &layer->reading;
    hl_bytes buffers[HL_STREAMS] = {{0}};
    forget_layouts(reading);
    hl_status status = decode_layouts(layer, buffers, error);
    for (int i = 0; i < HL_STREAMS; i++)
        hl_bytes_free(&buffers[i]);
    reading->laid_out = status == HL_OK;
    return name_block(layer, reading->block, status, error);
}

hl_status hl_read_row(hl_hpk_layer *layer, size_t row, const hl_hpk_feature **feature, hl_error *error)
{
    hl_reading *reading = &layer->reading;
    size_t fields = layer->fields.count;
    HL_TRY(hl_allocated(HL_RESIZE(reading->values, fields + layer->geometries.count + 1), error));
    hl_hpk_value *values = reading->values.at;
    memset(values, 0, reading->values.count * sizeof *values);
    for (size_t c = 0; c < reading->rows.columns.count; c++)
        values[c] = hl_column_get(&reading->rows.columns.at[c], row);
    reading->row = row;
    reading->has_feature = true;
    reading->feature = (hl_hpk_feature){reading->rows.ids.at[row], values, values + fields};
    *feature = &reading->feature;
    return HL_OK;
}

hl_status hl_read_row_geometries(hl_hpk_layer *layer, hl_error *error)
{
    hl_reading *reading = &layer->reading;
    if (!reading->laid_out)
        HL_TRY(lay_out(layer, error));
    hl_hpk_value *geometries = reading->values.at + layer->fields.count;
    reading->wkb.size = 0;
    for (size_t g = 0; g < reading->layouts.count; g++) {
        if (layer->geometries.at[g].unwanted)
            continue;
        hl_arc_search search = {layer, g, reading->block};
        size_t start = reading->wkb.size;
        hl_shapes_truncate(&reading->shape, 0);
        hl_status status = hl_layout_assemble(&reading->layouts.at[g], reading->row, reading->feature.id,
                                              hl_find_arc, &search, &reading->shape, error);
        HL_TRY(name_block(layer, search.blamed, status, error));
        HL_TRY(hl_shapes_wkb(&reading->shape, 0, &reading->wkb, error));
        geometries[g].size = reading->wkb.size - start;
    }
    /* The buffer may have moved while it grew, so the pointers into it come last. */
    size_t start = 0;
    for (size_t g = 0; g < reading->layouts.count; g++) {
        geometries[g].data = geometries[g].size ? reading->wkb.data + start : NULL;
        start += geometries[g].size;
    }
    return HL_OK;
}
