#include "container/write/cell_job.h"

#include "base/invariant.h"
#include "topology/cells/source_arcs.h"

/* The shares of the stage at which the cells have all the shapes, and at which they have moved them. */
#define TAKEN 0.03
#define MOVED 0.98

enum { CHORDS_ROUND = 1, MOVING_ROUND };

typedef struct {
    hl_lattice_mover *mover;
    size_t field, layer_count;
    hl_team *team;
    hl_cells *cells;
} moving;

/* The weld and the drawing each stay within the tolerance. */
static hl_status plan_round(const hl_cells *cells, hl_round *next, hl_error *error)
{
    (void)error;
    const moving *self = cells->job->context;
    int last = cells->plan.state.round.purpose;
    if (last == MOVING_ROUND)
        return HL_OK;
    if (last != CHORDS_ROUND && cells->plan.state.source.has_arcs) {
        next->purpose = CHORDS_ROUND;
        next->is_on_whole_map = true;
        next->time_share = 0.1;
        return HL_OK;
    }
    next->purpose = MOVING_ROUND;
    next->moves_ends = true;
    for (size_t i = 0; i < self->layer_count; i++)
        if (self->mover->terms[i].tolerance.size > next->reach.size)
            next->reach = self->mover->terms[i].tolerance;
    next->reach.size *= 2;
    return HL_OK;
}

static hl_status choose_chords(hl_cell_task *task, hl_error *error)
{
    const moving *self = task->cells->job->context;
    hl_chord_rules rules = {0};
    for (size_t i = 0; i < self->layer_count; i++)
        hl_allow_for_snap(&rules, self->mover->terms[i].given.snap, &self->mover->terms[i].ground);
    return hl_choose_chords_of_map(task, rules, error);
}

static hl_status run(const hl_cells *cells, hl_map *map, const hl_work *work, hl_map_result **result,
                     hl_error *error)
{
    const moving *self = cells->job->context;
    return hl_lattice_mover_run(self->mover, map, work, result, error);
}

static hl_status take_rows(void *context, const hl_rows *rows, hl_error *error)
{
    const moving *self = context;
    HL_TRY(hl_team_status(self->team, hl_team_goes_on(self->team), error));
    HL_TRY(hl_lattice_mover_add(self->mover, &rows->geometries.at[self->field], error));
    return hl_cells_take(self->cells, error);
}

static void pass_note_on(void *team, const char *message)
{
    hl_note(((hl_team *)team)->work, "%s", message);
}

static bool pass_progress_on(void *team, double done)
{
    return hl_team_reach(team, TAKEN + (MOVED - TAKEN) * done);
}

/* Rows that have nothing but their one geometry field. */
static hl_status spool_shapes(hl_row_spool *spool, hl_shapes *shapes, hl_error *error)
{
    hl_rows rows = {.geometries = {shapes, 1, 1}};
    bool ok = true;
    HL_EACH (const hl_shape, shape, shapes->shapes)
        ok = ok && HL_PUSH(rows.ids, shape->id);
    hl_status status = ok ? hl_spool_rows(spool, &rows, error) : hl_no_memory(error);
    free(rows.ids.at);
    return status;
}

static hl_status spool_result(const moving *self, size_t layer, hl_spooled_layer *target, hl_error *error)
{
    hl_row_spool *moved = &target->moved[self->field];
    while (moved->count < target->rows->count) {
        hl_map_result *some = NULL;
        HL_TRY(hl_team_status(self->team, hl_team_goes_on(self->team), error));
        HL_TRY(hl_cells_next(self->cells, layer, &some, error));
        HL_INVARIANT(some->shapes.shapes.count > 0);
        hl_status status = spool_shapes(moved, &some->shapes, error);
        hl_map_result_free(some);
        HL_TRY(status);
    }
    return HL_OK;
}

static hl_status move(moving *self, hl_spooled_layer *layers, hl_error *error)
{
    hl_work work = {self->team->threads, self->team, pass_note_on, pass_progress_on};
    for (size_t i = 0; i < self->layer_count; i++) {
        HL_TRY(hl_map_add_layer(self->mover->map, hl_layer_name(layers[i].layer), NULL, NULL, error));
        HL_TRY(hl_visit_rows(layers[i].rows, take_rows, self, error));
    }
    HL_TRY(hl_cells_run(self->cells, &work, error));
    for (size_t i = 0; i < self->layer_count; i++)
        HL_TRY(spool_result(self, i, &layers[i], error));
    hl_cells_note_counts(self->cells, &work);
    return hl_team_status(self->team, hl_team_reach(self->team, 1), error);
}

hl_status hl_move_in_cells(hl_lattice_mover *mover, hl_spooled_layer *layers, size_t count, size_t field,
                           hl_team *team, hl_error *error)
{
    const hl_hpk *file = layers->layer->file;
    hl_temporary_files files = file->store.files;
    moving self = {mover, field, count, team};
    hl_cell_job job = {&self, .plan_round = plan_round, .run = run, .run_on_whole_map = choose_chords,
                       .report = hl_note_invalid_in_cells};
    self.cells = hl_cells_new(&job, mover->map, files, file->max_memory);
    HL_TRY(hl_allocated(self.cells != NULL, error));
    hl_status status = move(&self, layers, error);
    for (uint32_t step = 0; step <= self.cells->plan.state.step; step++)
        files.discard(files.context, step);
    hl_cells_free(self.cells);
    return status;
}
