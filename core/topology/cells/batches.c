#include "topology/cells/batches.h"

#include "topology/cells/knots.h"

static void set_first_marks(const hl_plan_state *state, hl_stock *shape)
{
    HL_EACH (uint8_t, marks, shape->marks)
        *marks &= HL_MOVE_MARKS;
    for (size_t i = 0; state->round.fits_curves && i < shape->shapes.parts.count; i++)
        if (shape->shapes.parts.at[i].count)
            hl_mark_long_ends(hl_part_path(&shape->shapes, i),
                              shape->marks.at + shape->shapes.parts.at[i].first, state->longest_span,
                              state->round.corner_cosine);
}

hl_status hl_visit_batch(const hl_cell_task *task, size_t batch, hl_shape_visit visit, void *context,
                         hl_error *error)
{
    hl_cells *cells = task->cells;
    hl_batch_reader reader;
    hl_stock shape = {0};
    hl_status status =
        hl_cells_status(cells, hl_open_batch(&reader, &cells->store, &task->plan->batches.at[batch]), error);
    while (status == HL_OK && hl_batch_has_more(&reader)) {
        hl_label label = {0};
        hl_stock_clear(&shape);
        status = hl_cells_status(cells, hl_read_from_batch(&reader, &label, &shape), error);
        if (status == HL_OK && task->plan->backlog.is_everywhere)
            set_first_marks(&task->plan->state, &shape);
        if (status == HL_OK && label.number % 64 == 0)
            status = hl_team_status(task->team, hl_team_goes_on(task->team), error);
        if (status == HL_OK)
            status = visit(context, label, &shape, error);
    }
    hl_close_batch(&reader);
    hl_stock_free(&shape);
    return status;
}

hl_status hl_visit_pending(const hl_cell_task *task, hl_shape_visit visit, void *context, hl_error *error)
{
    if (task->plan->backlog.is_everywhere)
        return hl_visit_batch(task, task->number, visit, context, error);
    hl_cells *cells = task->cells;
    hl_file_name sampled = {hl_sampling_step(&task->plan->state), task->number};
    hl_shape_reader reader = {0};
    hl_stock shape = {0};
    hl_status status =
        hl_cells_status(cells, hl_spool_open(&reader.spool, &cells->store, sampled, HL_PENDING_SPOOL), error);
    while (status == HL_OK && hl_spool_has_more(&reader.spool)) {
        hl_label label = {0};
        hl_stock_clear(&shape);
        status =
            hl_cells_status(cells, hl_read_label(&reader, &label) && hl_read_shape(&reader, &shape), error);
        if (status == HL_OK)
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
    hl_sparse_reader changes; /* of earlier passes */
    hl_stock changed;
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
    self.batch.changes = (hl_file_name){0};
    self.batch.spool = (uint32_t)spool;
    self.batch.omitted = self.batch.vertices = 0;
    HL_TRY(hl_visit_batch(self.task, batch, rewrite_shape, &self, error));
    bool ok = hl_spool_end(file, spool) && hl_spool_put(file, HL_BATCH_SPOOL, &self.batch, sizeof self.batch);
    return hl_cells_status(self.task->cells, ok, error);
}

/* Copies the earlier changes of the shapes before this one, and passes over its own. */
static bool carry_changes(rewriter *self, uint64_t number)
{
    hl_sparse_reader *changes = &self->changes;
    while (hl_sparse_peek(changes)) {
        if (changes->next.number == HL_NO_SHAPE || changes->next.number > number)
            return true;
        hl_stock_clear(&self->changed);
        if (!hl_sparse_read(changes, &self->changed) ||
            (changes->next.number < number &&
             !hl_write_shape(&self->task->file, self->batch.spool, changes->next, &self->changed, 0)))
            return false;
    }
    return false;
}

static hl_status change_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    rewriter *self = context;
    HL_TRY(hl_cells_status(self->task->cells, carry_changes(self, label.number), error));
    if (label.omission)
        self->batch.omitted--;
    self->batch.vertices -= shape->shapes.points.count;
    return rewrite_shape(self, label, shape, error);
}

static hl_status write_changes(rewriter *self, hl_error *error)
{
    hl_cell_task *task = self->task;
    self->batch = task->plan->batches.at[task->number];
    HL_TRY(hl_cells_status(task->cells, hl_open_changes(&self->changes, &task->cells->store, &self->batch),
                           error));
    self->batch.changes = task->file.name;
    HL_TRY(hl_visit_pending(task, change_shape, self, error));
    bool ok = carry_changes(self, HL_NO_SHAPE) &&
              hl_spool_put(&task->file, HL_BATCH_SPOOL, &self->batch, sizeof self->batch);
    return hl_cells_status(task->cells, ok, error);
}

hl_status hl_rewrite_pending(hl_cell_task *task, hl_shape_rewrite rewrite, void *context, hl_error *error)
{
    rewriter self = {task, rewrite, context};
    if (task->plan->backlog.is_everywhere)
        return rewrite_into(self, task->number, HL_FIRST_SHAPES, error);
    hl_status status = write_changes(&self, error);
    hl_shape_reader_close(&self.changes.reader);
    hl_stock_free(&self.changed);
    return status;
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
