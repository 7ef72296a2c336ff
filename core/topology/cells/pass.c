/* Runs the job on each cell, in as many passes as it takes to draw everything. */
#include "topology/cells/pass.h"

/* The second pass draws the first one's seams, and the third what is left where their seams cross. The last
 * has one cell, however much is left. */
enum { MOST_PASSES = 8 };
/* In the first passes, a part waits whole if it is smaller than this share of its cell, since a line is drawn
 * best in one piece. In all passes it does if it is smaller than this many reaches. */
#define WHOLE_SHARE 0.125
#define WHOLE_REACHES 2
enum { CHOOSY_PASSES = 3 };
/* About the shares of the remaining time that a pass takes, and that its cells take of that. */
#define PASS_SHARE 0.85
#define CELLS_SHARE 0.9

typedef struct {
    hl_pass_of_cells *pass;
    hl_cell cell;
    hl_stock stock;
    HL_ARRAY(hl_label) labels;
    hl_map map;
    hl_map_result *result;
    double done, share; /* of the pass, before this cell and in it */
} cell_run;

static bool load_shapes(cell_run *self, const hl_spool *spool)
{
    hl_store *store = &self->pass->cells->store;
    hl_spool_reader reader = {spool};
    bool ok = true;
    while (ok && hl_spool_has_more(&reader)) {
        hl_label label = {0};
        ok = hl_spool_read_label(store, &reader, &label) && HL_PUSH(self->labels, label) &&
             hl_spool_read_shape(store, &reader, &self->stock);
    }
    free(reader.block);
    return ok && hl_cell_fix_vertices(&self->cell, &self->stock.shapes, self->stock.drawn.at);
}

static hl_status make_map(cell_run *self, hl_error *error)
{
    const hl_map *layers = self->pass->job->layers;
    self->map = (hl_map){.shapes = &self->stock.shapes, .cell = &self->cell};
    size_t shape = 0;
    for (size_t i = 0; i < layers->layers.count; i++) {
        const hl_map_layer *layer = &layers->layers.at[i];
        HL_TRY(hl_map_add_layer(&self->map, layer->name, layer->table, layer->options, error));
        HL_LAST(self->map.layers).first_shape = shape;
        for (; shape < self->labels.count && self->labels.at[shape].layer == i; shape++)
            if (self->labels.at[shape].tolerance.unit != HL_UNSET)
                HL_TRY(hl_map_set_tolerance(&self->map, shape, self->labels.at[shape].tolerance, error));
    }
    return HL_OK;
}

static bool save_result(cell_run *self, hl_spool *spool)
{
    hl_store *store = &self->pass->cells->store;
    size_t vertices = self->result->shapes.points.count;
    hl_stock made = {self->result->shapes, {HL_NEW(uint8_t, vertices), vertices, vertices}};
    bool ok = made.drawn.at != NULL;
    for (size_t i = 0; ok && i < vertices; i++)
        made.drawn.at[i] = hl_cell_has_drawn(&self->cell, made.shapes.points.at[i]);
    HL_EACH (const hl_omission, omission, self->result->omissions.shapes)
        self->labels.at[omission->shape].omission = (uint8_t)(omission->cause + 1);
    hl_spool_free(store, spool);
    for (size_t shape = 0; ok && shape < self->labels.count; shape++)
        ok = hl_spool_write(store, spool, self->labels.at[shape], &made, shape);
    free(made.drawn.at);
    return ok && hl_spool_finish(store, spool);
}

static bool report_progress(void *context, double done)
{
    const cell_run *self = context;
    return hl_team_reach(self->pass->team, CELLS_SHARE * (self->done + done * self->share));
}

/* A cell's notes would be about that cell alone, so none is passed on. */
static hl_status run_cell(cell_run *self, hl_spool *spool, hl_error *error)
{
    const hl_pass_of_cells *pass = self->pass;
    hl_work work = {pass->team->threads, self, NULL, report_progress};
    HL_TRY(hl_cells_status(pass->cells, load_shapes(self, spool), error));
    HL_TRY(make_map(self, error));
    HL_TRY(pass->job->run(&self->map, &work, &self->result, error));
    return hl_cells_status(pass->cells, save_result(self, spool), error);
}

static hl_cell new_cell(const hl_pass_of_cells *pass, hl_box box, double spent)
{
    const hl_cell_job *job = pass->job;
    hl_cell cell = {box,  pass->cells->extent, job->reach, WHOLE_REACHES * job->reach.size, job->keeps_blocks,
                    spent};
    if (pass->cells->counts.passes < CHOOSY_PASSES)
        cell.whole_size = fmax(cell.whole_size, WHOLE_SHARE * fmin(box.xmax - box.xmin, box.ymax - box.ymin));
    return cell;
}

/* Adds to `spent` the most that the welds of this pass take of a tolerance. */
static hl_status run_cells(hl_pass_of_cells *pass, double *spent, hl_error *error)
{
    size_t count = pass->layout.cells.count;
    double weld_share = 0;
    for (size_t i = 0; i < count; i++) {
        cell_run run = {pass, new_cell(pass, pass->layout.cells.at[i], *spent),
                        .done = (double)i / (double)count, .share = 1 / (double)count};
        hl_status status = run_cell(&run, &pass->spools[i], error);
        weld_share = fmax(weld_share, run.cell.weld_share);
        if (pass->backlog.is_everywhere)
            pass->cells->invalid += run.cell.invalid;
        hl_map_result_free(run.result);
        hl_map_release(&run.map);
        hl_stock_free(&run.stock);
        hl_cell_free(&run.cell);
        free(run.labels.at);
        HL_TRY(status);
    }
    *spent += weld_share;
    return HL_OK;
}

static hl_status run_pass(hl_pass_of_cells *pass, double *spent, hl_error *error)
{
    hl_cell_counts *counts = &pass->cells->counts;
    hl_team_stage(pass->team, PASS_SHARE);
    hl_status status = hl_deal_shapes(pass, counts->passes + 1 == MOST_PASSES, error);
    if (status == HL_OK)
        status = run_cells(pass, spent, error);
    if (status == HL_OK)
        status = hl_gather_shapes(pass, error);
    counts->passes++;
    counts->cells += pass->layout.cells.count;
    counts->oversized += pass->layout.oversized;
    for (size_t i = 0; pass->spools && i < pass->layout.cells.count; i++)
        hl_spool_free(&pass->cells->store, &pass->spools[i]);
    free(pass->spools);
    pass->spools = NULL;
    hl_cell_layout_free(&pass->layout);
    return status;
}

hl_status hl_run_in_cells(hl_cells *cells, const hl_cell_job *job, const hl_work *work, hl_error *error)
{
    hl_team team;
    hl_team_init(&team, work);
    hl_pass_of_cells pass = {cells, job, &team, (double)cells->memory / job->weight};
    pass.backlog.is_everywhere = cells->extent.xmin <= cells->extent.xmax;
    bool ok = true;
    HL_EACH (hl_cells_layer, layer, cells->layers)
        ok = ok && hl_spool_finish(&cells->store, &layer->shapes);
    hl_status status = hl_cells_status(cells, ok, error);
    double spent = 0;
    while (status == HL_OK && (pass.backlog.is_everywhere || pass.backlog.boxes.count) &&
           cells->counts.passes < MOST_PASSES)
        status = run_pass(&pass, &spent, error);
    hl_backlog_free(&pass.backlog);
    HL_TRY(status);
    HL_EACH (hl_cells_layer, layer, cells->layers)
        layer->reader.spool = &layer->shapes;
    hl_team_stage(&team, 1);
    return hl_team_status(&team, hl_team_reach(&team, 1), error);
}
