/* Merges what the cells of a pass have made of a batch. Each cell's result is in the order of the map. */
#include "topology/cells/joining.h"
#include "topology/cells/knots.h"
#include "topology/cells/pass.h"
#include "topology/cells/splice.h"

typedef struct {
    hl_cell_task *task;
    const hl_cell_layout *layout;
    hl_sparse_reader *results;
    hl_backlog backlog; /* of one shape */
    hl_members members;
    hl_indices met;
    HL_ARRAY(hl_box) boxes; /* for each of `pieces` */
    hl_stock pieces, spliced;
} gatherer;

static bool list_cells(gatherer *self, const hl_stock *shape, uint64_t number)
{
    if (!self->task->plan->state.round.joins)
        return hl_list_cells(self->layout, hl_shape_box(&shape->shapes, 0), &self->met);
    const hl_linked_shape *linked = hl_find_linked_shape(self->task->plan, number);
    return !linked || HL_PUSH(self->met, linked->cell);
}

/* Reads what the cells made of a shape, and adds what they say of it to its label. */
static bool read_pieces(gatherer *self, const hl_stock *shape, hl_label *label)
{
    hl_stock_clear(&self->pieces);
    self->met.count = self->boxes.count = 0;
    if (!list_cells(self, shape, label->number))
        return false;
    HL_EACH (const uint32_t, cell, self->met) {
        hl_sparse_reader *result = &self->results[*cell];
        if (!hl_sparse_peek(result))
            return false;
        if (result->next.number != label->number)
            continue;
        label->is_whole = result->next.is_whole;
        label->welded = fmax(label->welded, result->next.welded);
        if (result->next.omission > label->omission) {
            label->omission = result->next.omission;
            label->taken_by = result->next.taken_by;
        }
        if (!hl_sparse_read(result, &self->pieces) || !HL_PUSH(self->boxes, self->layout->cells.at[*cell]))
            return false;
    }
    return true;
}

static bool note_backlog(gatherer *self, const hl_stock *shape)
{
    const hl_shapes *shapes = &shape->shapes;
    const hl_round *round = &self->task->plan->state.round;
    /* A curve may go on through other shapes, whose knots it needs too. */
    hl_gauge reach = round->reach;
    if (round->fits_curves)
        reach.size += HL_CONTEXT_KNOTS * hl_mean_segment(&self->task->plan->state.source) / 2;
    self->backlog.boxes.count = 0;
    for (size_t part = 0; part < shapes->parts.count; part++)
        if (shapes->parts.at[part].count && !hl_backlog_add(&self->backlog, hl_part_path(shapes, part),
                                                            shape->marks.at + shapes->parts.at[part].first,
                                                            &reach, round->bulge, round->fits_curves))
            return false;
    return hl_spool_put(&self->task->file, HL_FACTS_SPOOL, self->backlog.boxes.at,
                        self->backlog.boxes.count * sizeof(hl_box));
}

static hl_status gather_shape(void *context, hl_label *label, hl_stock **shape, hl_error *error)
{
    gatherer *self = context;
    const hl_cells *cells = self->task->cells;
    HL_TRY(hl_cells_status(cells, read_pieces(self, *shape, label), error));
    if (label->is_whole) {
        *shape = &self->pieces;
    } else if (self->boxes.count) {
        HL_TRY(hl_allocated(hl_list_members(*shape, &cells->plan.backlog, &self->members), error));
        HL_TRY(hl_splice(*shape, &self->members, &self->pieces, self->boxes.at, &cells->plan, &self->spliced,
                         error));
        *shape = &self->spliced;
    }
    return hl_cells_status(cells, cells->plan.state.round.joins || note_backlog(self, *shape), error);
}

static bool open_results(gatherer *self)
{
    const hl_cell_task *task = self->task;
    for (uint32_t cell = 0; cell < self->layout->cells.count; cell++) {
        hl_file_name drawn = {task->plan->state.step - 1, cell};
        if (!hl_spool_open(&self->results[cell].reader.spool, &task->cells->store, drawn, task->number))
            return false;
    }
    return true;
}

hl_status hl_gather_batch(hl_cell_task *task, hl_error *error)
{
    size_t cell_count = task->plan->layout.cells.count;
    gatherer self = {task, &task->plan->layout, HL_NEW(hl_sparse_reader, cell_count)};
    hl_status status = hl_cells_status(task->cells, self.results && open_results(&self), error);
    if (status == HL_OK)
        status = hl_rewrite_pending(task, gather_shape, &self, error);
    for (size_t i = 0; self.results && i < cell_count; i++)
        hl_shape_reader_close(&self.results[i].reader);
    free(self.results);
    free(self.members.at);
    free(self.met.at);
    free(self.boxes.at);
    hl_backlog_free(&self.backlog);
    hl_stock_free(&self.pieces);
    hl_stock_free(&self.spliced);
    return status;
}

bool hl_renew_backlog(hl_cells *cells)
{
    hl_plan *plan = &cells->plan;
    bool ok = true;
    hl_backlog_free(&plan->backlog);
    for (uint32_t batch = 0; ok && batch < plan->batches.count; batch++) {
        hl_spool_reader reader;
        ok = hl_spool_open(&reader, &cells->store, (hl_file_name){plan->state.step, batch}, HL_FACTS_SPOOL);
        while (ok && hl_spool_has_more(&reader)) {
            hl_box box = {0};
            ok = hl_spool_get(&reader, &box, sizeof box) && hl_backlog_add_box(&plan->backlog, box);
        }
        hl_spool_close(&reader);
    }
    return ok && hl_backlog_index(&plan->backlog);
}
