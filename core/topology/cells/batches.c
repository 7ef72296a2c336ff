#include "topology/cells/batches.h"

/* A ring's first vertex stands for its last as well. */
static void mark_long_ends(hl_path path, uint8_t *marks, double longest)
{
    for (size_t i = 1; i < path.count; i++)
        if (hl_distance2(path.points[i - 1], path.points[i]) > longest * longest) {
            marks[i - 1] |= HL_LONG_END_MARKS;
            marks[i] |= HL_LONG_END_MARKS;
        }
    if (hl_is_closed(path.points, path.count))
        marks[0] |= marks[path.count - 1] & HL_LONG_END_MARKS;
}

static void set_first_marks(const hl_plan_state *state, hl_stock *shape)
{
    HL_EACH (uint8_t, marks, shape->marks)
        *marks &= HL_MOVE_MARKS;
    for (size_t i = 0; state->round.fits_curves && i < shape->shapes.parts.count; i++)
        if (shape->shapes.parts.at[i].count)
            mark_long_ends(hl_part_path(&shape->shapes, i), shape->marks.at + shape->shapes.parts.at[i].first,
                           state->longest_span);
}

hl_status hl_visit_batch(const hl_cell_task *task, size_t batch, hl_shape_visit visit, void *context,
                         hl_error *error)
{
    hl_cells *cells = task->cells;
    const hl_batch *own = &task->plan->batches.at[batch];
    hl_shape_reader reader = {0};
    hl_stock shape = {0};
    hl_status status =
        hl_cells_status(cells, hl_spool_open(&reader.spool, &cells->store, own->file, own->spool), error);
    for (uint64_t i = 0; status == HL_OK && i < own->count; i++) {
        hl_label label = {0};
        hl_stock_clear(&shape);
        status =
            hl_cells_status(cells, hl_read_label(&reader, &label) && hl_read_shape(&reader, &shape), error);
        label.number = own->first + i;
        if (status == HL_OK && task->plan->backlog.is_everywhere)
            set_first_marks(&task->plan->state, &shape);
        if (status == HL_OK && i % 64 == 0)
            status = hl_team_status(task->team, hl_team_goes_on(task->team), error);
        if (status == HL_OK)
            status = visit(context, label, &shape, error);
    }
    hl_shape_reader_close(&reader);
    hl_stock_free(&shape);
    return status;
}

hl_status hl_visit_map(const hl_cell_task *task, hl_shape_visit visit, void *context, hl_error *error)
{
    for (size_t batch = 0; batch < task->plan->batches.count; batch++)
        HL_TRY(hl_visit_batch(task, batch, visit, context, error));
    return HL_OK;
}

typedef struct {
    hl_cell_task *task;
    hl_shape_rewrite rewrite;
    void *context;
    hl_batch batch;
} rewriter;

static hl_status rewrite_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    rewriter *self = context;
    HL_TRY(self->rewrite(self->context, &label, &shape, error));
    label.is_whole = false;
    if (shape->shapes.parts.count && !self->task->plan->state.round.lists)
        label.omission = 0;
    if (label.omission)
        self->batch.omitted++;
    self->batch.vertices += shape->shapes.points.count;
    return hl_cells_status(self->task->cells,
                           hl_write_shape(&self->task->file, self->batch.spool, label, shape, 0), error);
}

static hl_status rewrite_into(rewriter self, size_t batch, size_t spool, hl_error *error)
{
    hl_spool_file *file = &self.task->file;
    self.batch = self.task->plan->batches.at[batch];
    self.batch.file = file->name;
    self.batch.spool = (uint32_t)spool;
    self.batch.omitted = self.batch.vertices = 0;
    HL_TRY(hl_visit_batch(self.task, batch, rewrite_shape, &self, error));
    bool ok = hl_spool_end(file, spool) && hl_spool_put(file, HL_BATCH_SPOOL, &self.batch, sizeof self.batch);
    return hl_cells_status(self.task->cells, ok, error);
}

hl_status hl_rewrite_batch(hl_cell_task *task, size_t batch, hl_shape_rewrite rewrite, void *context,
                           hl_error *error)
{
    return rewrite_into((rewriter){task, rewrite, context}, batch, HL_FIRST_SHAPES, error);
}

hl_status hl_rewrite_map(hl_cell_task *task, hl_shape_rewrite rewrite, void *context,
                         const hl_omissions *tallies, hl_error *error)
{
    for (size_t batch = 0; batch < task->plan->batches.count; batch++)
        HL_TRY(rewrite_into((rewriter){task, rewrite, context}, batch, HL_FIRST_SHAPES + batch, error));
    bool ok = !tallies || HL_SPOOL_PUT_ARRAY(&task->file, HL_TALLY_SPOOL, tallies->layers);
    return hl_cells_status(task->cells, ok, error);
}

bool hl_add_tallies(hl_plan *plan, hl_spool_reader *reader)
{
    hl_omissions added = {0};
    bool ok = !hl_spool_has_more(reader) ||
              (HL_SPOOL_GET_ARRAY(reader, added.layers) && hl_omissions_append(&plan->tallies, &added, NULL));
    hl_omissions_free(&added);
    return ok;
}

static bool adopt_file(hl_cells *cells, hl_file_name file)
{
    hl_plan *plan = &cells->plan;
    hl_spool_reader reader;
    bool ok = hl_spool_open(&reader, &cells->store, file, HL_BATCH_SPOOL);
    while (ok && hl_spool_has_more(&reader)) {
        hl_batch batch = {0};
        ok = hl_spool_get(&reader, &batch, sizeof batch);
        if (plan->batches.count)
            batch.first = HL_LAST(plan->batches).first + HL_LAST(plan->batches).count;
        ok = ok && HL_PUSH(plan->batches, batch);
    }
    hl_spool_close(&reader);
    ok = ok && hl_spool_open(&reader, &cells->store, file, HL_TALLY_SPOOL) && hl_add_tallies(plan, &reader);
    hl_spool_close(&reader);
    return ok;
}

bool hl_adopt_batches(hl_cells *cells, uint32_t step, size_t files)
{
    cells->plan.batches.count = 0;
    for (uint32_t task = 0; task < files; task++)
        if (!adopt_file(cells, (hl_file_name){step, task}))
            return false;
    return true;
}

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
