/* Finds where the load of a pass lies, and lays the cells out by that. */
#include "topology/cells/members.h"
#include "topology/cells/pass.h"
#include "topology/cells/trim.h"

/* This many samples of the load make a full cell, which tells its load to within a few percent. A cell is
 * filled to SAMPLES_IN_CELL, leaving room for what reaches in from its neighbours. */
enum { SAMPLES_IN_MEMORY = 512, SAMPLES_IN_CELL = 440 };

typedef struct {
    hl_cell_task *task;
    hl_members members;
    double step; /* the load that one sample stands for */
    double load; /* since the last sample */
} sampler;

static bool sample_part(sampler *self, const hl_stock *shape, size_t part)
{
    hl_path path = hl_part_path(&shape->shapes, part);
    double each = HL_BYTES_PER_VERTEX + HL_BYTES_PER_PART / (double)HL_MAX(path.count, 1);
    for (size_t i = 0; i < path.count; i++) {
        self->load += each;
        if (!(shape->marks.at[shape->shapes.parts.at[part].first + i] & HL_MARK_DRAWN))
            self->load += self->task->plan->state.round.growth;
        if (self->load < self->step)
            continue;
        self->load -= self->step;
        if (!hl_spool_put(&self->task->file, HL_SAMPLE_SPOOL, &path.points[i], sizeof(hl_point)))
            return false;
    }
    return true;
}

/* A shape starts with a load that depends on its number alone, so that batches make no difference. Multiples
 * of the golden ratio spread those evenly. */
static hl_status sample_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    sampler *self = context;
    self->load = self->step * ldexp((double)(label.number * 0x9E3779B97F4A7C15U >> 11), -53);
    bool ok = hl_list_members(shape, &self->task->plan->backlog, &self->members);
    bool is_pending = false;
    HL_EACH (const hl_member, member, self->members) {
        is_pending = is_pending || member->is_needed;
        for (size_t part = member->first; ok && member->is_needed && part < member->end; part++)
            ok = sample_part(self, shape, part);
    }
    if (ok && is_pending && !self->task->plan->backlog.is_everywhere)
        ok = hl_write_shape(&self->task->file, HL_PENDING_SPOOL, label, shape, 0);
    return hl_cells_status(self->task->cells, ok, error);
}

hl_status hl_sample_batch(hl_cell_task *task, hl_error *error)
{
    sampler self = {task, .step = hl_cell_memory(task->cells) / SAMPLES_IN_MEMORY};
    hl_status status = hl_visit_batch(task, task->number, sample_shape, &self, error);
    free(self.members.at);
    return status;
}

static bool read_samples(hl_cells *cells, uint32_t batch, hl_points *samples)
{
    hl_spool_reader reader;
    bool ok =
        hl_spool_open(&reader, &cells->store, (hl_file_name){cells->plan.state.step, batch}, HL_SAMPLE_SPOOL);
    while (ok && hl_spool_has_more(&reader)) {
        hl_point sample = {0};
        ok = hl_spool_get(&reader, &sample, sizeof sample) && HL_PUSH(*samples, sample);
    }
    hl_spool_close(&reader);
    return ok;
}

/* The ground around the backlog that a cell needs, for the knots and landings of its curves. Each pass has
 * more, in case the last had too little. */
static hl_gauge margin_of_backlog(const hl_plan_state *state)
{
    const double segments = 2, reaches = 8;
    hl_gauge margin = state->round.reach;
    margin.size = ldexp(segments * hl_mean_segment(&state->source) + reaches * margin.size,
                        (int)state->passes_of_round);
    return margin;
}

bool hl_plan_cells(hl_cells *cells, bool undivided)
{
    hl_plan *plan = &cells->plan;
    hl_points samples = {0};
    bool ok = true;
    for (uint32_t batch = 0; ok && batch < plan->batches.count; batch++)
        ok = read_samples(cells, batch, &samples);
    ok = ok && hl_lay_out_cells(&plan->layout, &samples, undivided ? SIZE_MAX : SAMPLES_IN_CELL,
                                plan->state.ground, &plan->state.round.reach, &plan->backlog);
    if (plan->state.round.growth > 0 && !plan->backlog.is_everywhere && !undivided)
        ok = ok && hl_trim_cells(&plan->layout, &samples, &plan->backlog, margin_of_backlog(&plan->state));
    plan->state.counts.cells += plan->layout.cells.count;
    plan->state.counts.oversized += plan->layout.oversized;
    if (undivided && samples.count / 2 > SAMPLES_IN_CELL)
        plan->state.counts.oversized++;
    free(samples.at);
    return ok;
}
