/* Moves the shapes of the caller's map to the files of step 0. */
#include "topology/cells/batches.h"

hl_status hl_end_taking(hl_cells *cells, hl_error *error)
{
    hl_spool_file *file = &cells->taking.file;
    if (!file->store)
        return HL_OK;
    bool ok = hl_spool_put(file, HL_BATCH_SPOOL, &cells->taking.batch, sizeof cells->taking.batch) &&
              hl_spool_put(file, HL_FACTS_SPOOL, &cells->taking.facts, sizeof cells->taking.facts) &&
              hl_spool_file_complete(file);
    hl_spool_file_free(file);
    return hl_cells_status(cells, ok, error);
}

static hl_status open_batch(hl_cells *cells, uint32_t batch, uint32_t layer, hl_error *error)
{
    hl_file_name name = {0, batch};
    if (cells->taking.file.store && cells->taking.file.name.task == batch)
        return HL_OK;
    HL_TRY(hl_end_taking(cells, error));
    cells->taking.file = (hl_spool_file){&cells->store, name};
    cells->taking.batch = (hl_batch){.layer = layer, .file = name, .spool = HL_FIRST_SHAPES};
    cells->taking.facts = (hl_source_facts){HL_EMPTY_BOX};
    return HL_OK;
}

static void measure_shape(const hl_shapes *shapes, size_t shape, hl_label *label, hl_batch *batch,
                          hl_source_facts *facts)
{
    size_t end = hl_shape_start(shapes, shape + 1).first_part;
    for (size_t i = shapes->shapes.at[shape].first_part; i < end; i++) {
        const hl_part *part = &shapes->parts.at[i];
        hl_path path = hl_part_path(shapes, i);
        if (path.count)
            batch->kinds |= 1U << part->kind;
        facts->length += hl_line_length(path.points, path.count);
        facts->segments += (double)hl_previous(path.count);
        if (hl_is_ring(part))
            label->area += fabs(hl_ring_area2(path.points, path.count)) / (part->kind == HL_HOLE ? -2 : 2);
    }
}

static hl_status take_shape(hl_cells *cells, const hl_stock *stock, size_t shape, hl_error *error)
{
    hl_source_facts *facts = &cells->taking.facts;
    hl_label label = hl_label_of(cells->map, cells->taking.batch.layer, shape);
    facts->has_arcs |= hl_shapes_was_curved(&stock->shapes, shape);
    if (label.tolerance.unit != HL_UNSET && label.tolerance.unit < HL_COUNT(facts->widest))
        facts->widest[label.tolerance.unit] =
            fmax(facts->widest[label.tolerance.unit], label.tolerance.value);
    hl_box box = hl_shape_box(&stock->shapes, shape);
    facts->extent = hl_box_join(facts->extent, box);
    label.middle_y = hl_box_centre(box).y;
    measure_shape(&stock->shapes, shape, &label, &cells->taking.batch, facts);
    cells->taking.batch.count++;
    return hl_cells_status(cells, hl_write_shape(&cells->taking.file, HL_FIRST_SHAPES, label, stock, shape),
                           error);
}

static hl_status take_layer(hl_cells *cells, size_t layer, size_t batch, hl_error *error)
{
    const hl_map *map = cells->map;
    size_t vertices = map->own.points.count;
    HL_TRY(open_batch(cells, (uint32_t)batch, (uint32_t)layer, error));
    if (cells->job->count_source && !cells->job->count_source(map, layer, &cells->taking.batch.counts))
        return hl_no_memory(error);
    hl_stock stock = {map->own, {HL_NEW(uint8_t, vertices), vertices, vertices}};
    hl_status status = hl_allocated(stock.marks.at != NULL, error);
    for (size_t i = 0; status == HL_OK && i < map->fair_moves.count; i++)
        stock.marks.at[i] = hl_marks_of_move(map->fair_moves.at[i]);
    for (size_t shape = map->layers.at[layer].first_shape;
         status == HL_OK && shape < hl_map_layer_end(map, layer); shape++)
        status = take_shape(cells, &stock, shape, error);
    free(stock.marks.at);
    return status;
}

hl_status hl_cells_take(hl_cells *cells, hl_error *error)
{
    hl_plan_state *state = &cells->plan.state;
    if (state->kind != HL_TAKE)
        return hl_fail(error, HL_INVALID, "cells take no more shapes once their job has begun");
    for (size_t layer = hl_previous(state->batch_count); layer < cells->map->layers.count; layer++)
        HL_TRY(take_layer(cells, layer, layer, error));
    state->batch_count = cells->map->layers.count;
    hl_map_drop_shapes(cells->map);
    return HL_OK;
}

hl_status hl_cells_take_batch(hl_cells *cells, size_t batch, bool is_complete, hl_error *error)
{
    hl_map *map = cells->map;
    if (!map->layers.count || HL_LAST(map->layers).first_shape > 0)
        return hl_fail(error, HL_INVALID, "the shapes of a batch must all be of the map's last layer");
    HL_TRY(take_layer(cells, map->layers.count - 1, batch, error));
    hl_map_drop_shapes(map);
    return is_complete ? hl_end_taking(cells, error) : HL_OK;
}
