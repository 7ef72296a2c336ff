#include "container/write/waiting.h"

#include "topology/map.h"

bool hl_packs_whole(const hl_hpk_layer *layer)
{
    return layer->geometries.count &&
           (layer->options.order == HL_ORDER_HILBERT || hl_shares_arcs(&layer->geometries.at->codec));
}

/* Attributes count twice, since sorting them or keeping them for a rollback makes a copy. */
size_t hl_memory_to_pack(const hl_rows *rows)
{
    size_t attributes = rows->ids.count * sizeof *rows->ids.at, geometries = 0;
    HL_EACH (const hl_column, column, rows->columns)
        attributes += rows->ids.count * (1 + sizeof *column->words.at) + column->text.size;
    HL_EACH (const hl_shapes, shapes, rows->geometries)
        geometries +=
            hl_map_job_memory(&(hl_map){.shapes = shapes}) + shapes->shapes.count * sizeof(hl_shape);
    return 2 * attributes + geometries;
}

/* The rows in memory keep their fields, which tell what the layer has to pack. */
hl_status hl_spool_waiting(hl_hpk *file, hl_error *error)
{
    for (size_t i = 0; i < file->layers.count; i++) {
        hl_hpk_layer *layer = file->layers.at[i];
        if (!hl_packs_whole(layer) || !layer->waiting.ids.count)
            continue;
        HL_TRY(hl_spool_rows(&layer->spooled, &layer->waiting, error));
        hl_rows_free(&layer->waiting);
        HL_TRY(hl_allocated(hl_rows_copy(&layer->waiting, &layer->spooled.fields, NULL, 0), error));
    }
    file->waiting_memory = 0;
    return HL_OK;
}

hl_status hl_unspool_waiting(hl_hpk_layer *layer, hl_error *error)
{
    hl_row_reader reader = {&layer->spooled};
    hl_status status = hl_read_rows(&reader, layer->spooled.count, &layer->waiting, error);
    hl_row_reader_free(&reader);
    hl_row_spool_free(&layer->spooled);
    layer->file->waiting_memory += hl_memory_to_pack(&layer->waiting);
    return status;
}

void hl_discard_unused_store(hl_hpk *file)
{
    for (size_t i = 0; i < file->layers.count; i++)
        if (file->layers.at[i]->spooled.count || file->layers.at[i]->savepoint.kept_spooled.count)
            return;
    hl_row_store_discard(&file->store);
}

void hl_truncate_waiting(hl_hpk_layer *layer, size_t count)
{
    hl_row_spool_truncate(&layer->spooled, count);
    hl_rows_truncate(&layer->waiting, count - layer->spooled.count);
}

typedef struct {
    size_t geometry;
    hl_box box;
} field_box;

static hl_status widen_box(void *context, const hl_rows *rows, hl_error *error)
{
    (void)error;
    field_box *field = context;
    if (field->geometry < rows->geometries.count) {
        const hl_points *points = &rows->geometries.at[field->geometry].points;
        field->box = hl_box_join(field->box, hl_box_around(points->at, points->count));
    }
    return HL_OK;
}

hl_box hl_waiting_box(hl_hpk_layer *layer, size_t geometry)
{
    hl_error *failure = &layer->file->failure;
    field_box field = {geometry, HL_EMPTY_BOX};
    widen_box(&field, &layer->waiting, NULL);
    if (failure->status == HL_OK)
        failure->status = hl_visit_rows(&layer->spooled, widen_box, &field, failure);
    return field.box;
}
