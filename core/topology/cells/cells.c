/* Takes shapes in, and hands the result out. */
#include "topology/cells/cells.h"

#include <inttypes.h>

size_t hl_map_job_memory(const hl_map *map)
{
    return map->shapes->points.count * HL_BYTES_PER_VERTEX + map->shapes->parts.count * HL_BYTES_PER_PART;
}

hl_cells *hl_cells_new(hl_temporary_file file, size_t memory)
{
    hl_cells *cells = HL_NEW(hl_cells, 1);
    if (cells)
        *cells = (hl_cells){{file}, memory, .extent = HL_EMPTY_BOX};
    return cells;
}

void hl_cells_free(hl_cells *cells)
{
    if (!cells)
        return;
    HL_EACH (hl_cells_layer, layer, cells->layers) {
        hl_spool_free(&cells->store, &layer->shapes);
        free(layer->reader.block);
    }
    free(cells->layers.at);
    free(cells->store.spare_blocks.at);
    free(cells);
}

hl_status hl_cells_status(const hl_cells *cells, bool ok, hl_error *error)
{
    if (cells->store.failed)
        return hl_fail(error, HL_IO, "the temporary file could not be written or read");
    return hl_allocated(ok, error);
}

static hl_status take_layer(hl_cells *cells, const hl_map *map, uint32_t layer, const hl_stock *stock,
                            hl_error *error)
{
    if (layer == cells->layers.count)
        HL_TRY(hl_allocated(HL_PUSH(cells->layers, (hl_cells_layer){.omitted = 0}), error));
    hl_cells_layer *own = &cells->layers.at[layer];
    for (size_t shape = map->layers.at[layer].first_shape; shape < hl_map_layer_end(map, layer); shape++) {
        if (hl_shapes_was_curved(map->shapes, shape))
            return hl_fail(error, HL_LIMIT,
                           "feature %" PRId64
                           " has circular arcs, which cannot be done in cells: linearize the "
                           "source first, or give a larger MAX_MEMORY",
                           hl_shapes_id(map->shapes, shape));
        hl_label label = {cells->shape_count++, .layer = layer};
        if (shape < map->tolerances.count)
            label.tolerance = map->tolerances.at[shape];
        if (label.tolerance.unit != HL_UNSET && label.tolerance.unit < HL_COUNT(cells->widest))
            cells->widest[label.tolerance.unit] =
                fmax(cells->widest[label.tolerance.unit], label.tolerance.value);
        HL_TRY(
            hl_cells_status(cells, hl_spool_write(&cells->store, &own->shapes, label, stock, shape), error));
    }
    return HL_OK;
}

hl_status hl_cells_take(hl_cells *cells, hl_map *map, hl_error *error)
{
    size_t vertices = map->own.points.count;
    hl_stock stock = {map->own, {HL_NEW(uint8_t, vertices), vertices, vertices}};
    hl_status status = hl_allocated(stock.drawn.at != NULL, error);
    for (uint32_t layer = 0; status == HL_OK && layer < map->layers.count; layer++)
        status = take_layer(cells, map, layer, &stock, error);
    cells->extent = hl_box_join(cells->extent, hl_box_around(map->own.points.at, vertices));
    free(stock.drawn.at);
    hl_shapes_release(&map->own);
    map->tolerances.count = map->classes.count = map->ranks.count = 0;
    HL_EACH (hl_map_layer, layer, map->layers)
        layer->first_shape = 0;
    return status;
}

hl_cell_counts hl_cells_counts(const hl_cells *cells)
{
    return cells->counts;
}

void hl_cells_rewind(hl_cells *cells, size_t layer)
{
    if (layer < cells->layers.count)
        cells->layers.at[layer].reader.place = 0;
}

static bool read_batch(hl_cells *cells, hl_spool_reader *reader, hl_stock *stock, hl_omissions *omissions)
{
    enum { MOST_SHAPES = 1024, MOST_VERTICES = 32768 };
    while (hl_spool_has_more(reader) && stock->shapes.shapes.count < MOST_SHAPES &&
           stock->shapes.points.count < MOST_VERTICES) {
        uint32_t shape = (uint32_t)stock->shapes.shapes.count;
        hl_label label = {0};
        if (!hl_spool_read_label(&cells->store, reader, &label) ||
            !hl_spool_read_shape(&cells->store, reader, stock) ||
            (label.omission &&
             !HL_PUSH(omissions->shapes, (hl_omission){shape, HL_NONE, (hl_cause)(label.omission - 1)})))
            return false;
    }
    return true;
}

hl_status hl_cells_next(hl_cells *cells, size_t layer, hl_map_result **result, hl_error *error)
{
    *result = NULL;
    if (layer >= cells->layers.count || !cells->layers.at[layer].reader.spool)
        return hl_fail(error, HL_INVALID, "the cells have no result for layer %zu: run a job first",
                       layer + 1);
    hl_map_result *made = HL_NEW(hl_map_result, 1);
    HL_TRY(hl_allocated(made != NULL, error));
    hl_stock stock = {0};
    bool ok = read_batch(cells, &cells->layers.at[layer].reader, &stock, &made->omissions);
    made->shapes = stock.shapes;
    free(stock.drawn.at);
    if (ok)
        *result = made;
    else
        hl_map_result_free(made);
    return hl_cells_status(cells, ok, error);
}
