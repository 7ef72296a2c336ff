/* Runs the job on one cell. */
#include "topology/cells/anchors.h"
#include "topology/cells/drawn_arcs.h"
#include "topology/cells/pass.h"

/* In the first passes, a part waits whole if it is smaller than this share of its cell, since a line is drawn
 * best in one piece. A smoothed one is not, and its seams are kept narrow. In all passes it does if it is
 * smaller than this many reaches. */
#define WHOLE_SHARE 0.125
#define WHOLE_REACHES 2
enum { CHOOSY_PASSES = 3 };

/* The cell's tallies follow it, and then its links. */
typedef struct {
    double weld_share;
    size_t invalid, link_count;
} cell_account;

typedef struct {
    hl_cell_task *task;
    hl_cell cell;
    hl_stock stock;
    HL_ARRAY(hl_label) labels; /* without their texts, which the map has */
    hl_map map;
    hl_map_result *result;
} cell_run;

/* Begins the layers that the cell's map lacks, up to this many. */
static hl_status add_layers(cell_run *self, size_t count, hl_error *error)
{
    while (self->map.layers.count < count) {
        const hl_map_layer *layer = &self->task->cells->map->layers.at[self->map.layers.count];
        HL_TRY(hl_map_add_layer(&self->map, layer->name, layer->table, layer->options, error));
    }
    return HL_OK;
}

static hl_status load_shape(cell_run *self, hl_shape_reader *reader, hl_error *error)
{
    hl_label label = {0};
    bool ok = hl_read_label(reader, &label) && hl_read_shape(reader, &self->stock);
    HL_TRY(hl_cells_status(self->task->cells, ok, error));
    HL_TRY(hl_apply_label(&self->map, self->labels.count, &label, error));
    label.class_value = label.rank_value = NULL;
    return hl_allocated(HL_PUSH(self->labels, label), error);
}

static hl_status load_batch(cell_run *self, uint32_t batch, hl_error *error)
{
    const hl_cell_task *task = self->task;
    hl_file_name dealt = {task->plan->state.step - 1, batch};
    hl_shape_reader reader = {0};
    HL_TRY(add_layers(self, task->plan->batches.at[batch].layer + 1, error));
    hl_status status = hl_cells_status(
        task->cells, hl_spool_open(&reader.spool, &task->cells->store, dealt, task->number), error);
    while (status == HL_OK && hl_spool_has_more(&reader.spool))
        status = load_shape(self, &reader, error);
    hl_shape_reader_close(&reader);
    return status;
}

static bool add_up_counts(cell_run *self)
{
    self->cell.counts = HL_NEW(hl_layer_counts, self->map.layers.count);
    HL_EACH (const hl_batch, batch, self->task->plan->batches)
        for (size_t i = 0; self->cell.counts && i < HL_COUNT(batch->counts.of); i++)
            self->cell.counts[batch->layer].of[i] += batch->counts.of[i];
    return self->cell.counts != NULL;
}

static hl_status load_map(cell_run *self, hl_error *error)
{
    self->map = (hl_map){.shapes = &self->stock.shapes, .cell = &self->cell};
    for (uint32_t batch = 0; batch < self->task->plan->batches.count; batch++)
        HL_TRY(load_batch(self, batch, error));
    HL_TRY(add_layers(self, self->task->cells->map->layers.count, error));
    self->cell.labels = self->labels.at;
    if (self->task->plan->state.round.only_welds) {
        self->cell.weld_shares = HL_NEW(double, self->labels.count);
        HL_TRY(hl_allocated(self->cell.weld_shares != NULL, error));
    }
    HL_TRY(hl_allocated(add_up_counts(self), error));
    return hl_allocated(hl_cell_fix_vertices(&self->cell, &self->stock.shapes, self->stock.marks.at), error);
}

static void label_omissions(cell_run *self)
{
    HL_EACH (const hl_omission, omission, self->result->omissions.shapes) {
        hl_label *label = &self->labels.at[omission->shape];
        label->omission = (uint8_t)(omission->cause + 1);
        label->taken_by =
            omission->taken_by == HL_NONE ? HL_NO_SHAPE : self->labels.at[omission->taken_by].number;
    }
}

static bool save_shapes(cell_run *self, const hl_stock *made)
{
    hl_cell_task *task = self->task;
    size_t shape = 0;
    for (size_t batch = 0; batch < task->plan->batches.count; batch++) {
        uint64_t end = task->plan->batches.at[batch].first + task->plan->batches.at[batch].count;
        for (; shape < self->labels.count && self->labels.at[shape].number < end; shape++)
            if (!hl_write_shape(&task->file, batch, self->labels.at[shape], made, shape))
                return false;
        if (!hl_spool_end(&task->file, batch))
            return false;
    }
    return true;
}

static bool save_result(cell_run *self)
{
    hl_spool_file *file = &self->task->file;
    size_t vertices = self->result->shapes.points.count, last_spool = self->task->plan->batches.count;
    hl_stock made = {self->result->shapes, {HL_NEW(uint8_t, vertices), vertices, vertices}};
    cell_account account = {self->cell.weld_share, self->cell.invalid, self->cell.links.entries.count};
    bool ok = made.marks.at != NULL;
    for (size_t i = 0; ok && i < vertices; i++)
        made.marks.at[i] = self->cell.round->only_selects
                               ? hl_cell_selection_marks(&self->cell, made.shapes.points.at[i])
                               : hl_cell_marks(&self->cell, made.shapes.points.at[i]);
    if (ok)
        hl_mark_drawn_arcs(&made);
    label_omissions(self);
    for (size_t shape = 0; self->cell.weld_shares && shape < self->labels.count; shape++)
        self->labels.at[shape].welded += self->cell.weld_shares[shape];
    ok = ok && save_shapes(self, &made) && hl_spool_put(file, last_spool, &account, sizeof account) &&
         HL_SPOOL_PUT_ARRAY(file, last_spool, self->result->omissions.layers);
    HL_EACH (const hl_pair_entry, pair, self->cell.links.entries) {
        hl_shape_link link = {{self->labels.at[pair->low].number, self->labels.at[pair->high].number}};
        ok = ok && hl_spool_put(file, last_spool, &link, sizeof link);
    }
    free(made.marks.at);
    return ok;
}

static bool report_progress(void *task, double done)
{
    return hl_task_reach(task, done);
}

/* A cell's notes would be about that cell alone, so none is passed on. */
static hl_status run_cell(cell_run *self, hl_error *error)
{
    const hl_cells *cells = self->task->cells;
    hl_work work = {self->task->team->threads, self->task, NULL, report_progress};
    HL_TRY(load_map(self, error));
    HL_TRY(cells->job->run(cells, &self->map, &work, &self->result, error));
    return hl_cells_status(cells, save_result(self), error);
}

static hl_cell new_cell(const hl_plan_state *state, hl_box box)
{
    hl_cell cell = {.round = &state->round,
                    .pass = state->passes_of_round,
                    .box = box,
                    .extent = state->source.extent,
                    .whole_size = WHOLE_REACHES * state->round.reach.size,
                    .spent = state->spent};
    if (cell.round->only_selects)
        cell.whole_size = 0;
    else if (state->passes_of_round < CHOOSY_PASSES && state->round.growth == 0)
        cell.whole_size = fmax(cell.whole_size, WHOLE_SHARE * fmin(box.xmax - box.xmin, box.ymax - box.ymin));
    return cell;
}

hl_status hl_draw_cell(hl_cell_task *task, hl_error *error)
{
    cell_run run = {task, new_cell(&task->plan->state, task->plan->layout.cells.at[task->number])};
    hl_status status = run_cell(&run, error);
    hl_map_result_free(run.result);
    hl_map_release(&run.map);
    hl_stock_free(&run.stock);
    free(run.cell.weld_shares);
    hl_cell_free(&run.cell);
    free(run.cell.counts);
    free(run.labels.at);
    return status;
}

bool hl_add_up_cells(hl_cells *cells)
{
    hl_plan *plan = &cells->plan;
    double weld_share = 0;
    bool ok = true;
    for (uint32_t cell = 0; ok && cell < plan->layout.cells.count; cell++) {
        hl_spool_reader reader;
        cell_account account = {0};
        ok = hl_spool_open(&reader, &cells->store, (hl_file_name){plan->state.step, cell},
                           plan->batches.count) &&
             hl_spool_get(&reader, &account, sizeof account) && hl_add_tallies(plan, &reader);
        for (size_t i = 0; ok && i < account.link_count; i++) {
            hl_shape_link link = {0};
            ok = hl_spool_get(&reader, &link, sizeof link) && HL_PUSH(plan->links, link);
        }
        hl_spool_close(&reader);
        weld_share = fmax(weld_share, account.weld_share);
        if (plan->state.counts.passes == 0)
            plan->state.invalid += account.invalid;
    }
    plan->state.spent += weld_share;
    return ok;
}
