/* Takes a job in cells from step to step, with as many passes as it takes to draw everything. */
#include "topology/cells/joining.h"
#include "topology/cells/pass.h"

/* The second pass draws the first one's seams, and the third what is left where their seams cross. The last
 * has one cell, however much is left. */
enum { MOST_PASSES = 8 };

static const hl_work silent = {0};

static bool add_facts(hl_cells *cells, uint32_t batch)
{
    hl_source_facts *all = &cells->plan.state.source, own = {HL_EMPTY_BOX};
    hl_spool_reader reader;
    bool ok = hl_spool_open(&reader, &cells->store, (hl_file_name){0, batch}, HL_FACTS_SPOOL) &&
              hl_spool_get(&reader, &own, sizeof own);
    hl_spool_close(&reader);
    all->extent = hl_box_join(all->extent, own.extent);
    all->length += own.length;
    all->segments += own.segments;
    all->has_arcs |= own.has_arcs;
    for (size_t unit = 0; unit < HL_COUNT(own.widest); unit++)
        all->widest[unit] = fmax(all->widest[unit], own.widest[unit]);
    return ok;
}

static hl_status adopt_source(hl_cells *cells, hl_error *error)
{
    hl_plan_state *state = &cells->plan.state;
    if (cells->map->shapes->shapes.count)
        return hl_fail(error, HL_INVALID, "the map still has shapes: call hl_cells_take before the job runs");
    HL_TRY(hl_end_taking(cells, error));
    state->source.extent = HL_EMPTY_BOX;
    bool ok = hl_adopt_batches(cells, 0, state->batch_count);
    for (uint32_t batch = 0; ok && batch < state->batch_count; batch++)
        ok = add_facts(cells, batch);
    state->ground = state->source.extent;
    HL_TRY(hl_cells_status(cells, ok, error));
    HL_EACH (const hl_batch, batch, cells->plan.batches)
        if (batch->layer >= cells->map->layers.count)
            return hl_fail(error, HL_INVALID, "the map lacks a layer whose shapes were taken");
    return HL_OK;
}

static hl_status inspect_source(hl_cells *cells, const hl_work *work, hl_error *error)
{
    hl_team team;
    hl_team_init(&team, work ? work : &silent);
    if (!cells->job->inspect_source)
        return HL_OK;
    return cells->job->inspect_source(&(hl_cell_task){cells, &cells->plan, .team = &team},
                                      &cells->plan.state.round, error);
}

/* Reads what the tasks of the present step have found into the plan. */
static hl_status close_step(hl_cells *cells, hl_error *error)
{
    hl_plan *plan = &cells->plan;
    switch (plan->state.kind) {
    case HL_TAKE:
        return adopt_source(cells, error);
    case HL_WHOLE_MAP:
        return hl_cells_status(cells, hl_adopt_batches(cells, plan->state.step, 1), error);
    case HL_SAMPLE:
        if (plan->state.round.joins)
            return hl_cells_status(cells, hl_plan_joining(cells), error);
        return hl_cells_status(cells, hl_plan_cells(cells, plan->state.passes_of_round + 1 == MOST_PASSES),
                               error);
    case HL_DEAL:
        return HL_OK;
    case HL_DRAW:
        return hl_cells_status(cells, hl_add_up_cells(cells), error);
    case HL_GATHER:
        plan->state.counts.passes++;
        plan->state.passes_of_round++;
        hl_cell_layout_free(&plan->layout);
        return hl_cells_status(
            cells, hl_adopt_batches(cells, plan->state.step, plan->batches.count) && hl_renew_backlog(cells),
            error);
    default:
        return hl_fail(error, HL_INVALID, "the job in these cells has ended");
    }
}

/* A span is drawn in a cell that encloses it, and the ground that it may bulge over. So it has to be well
 * short of a cell's side, which is about the root of the number of its vertices, in mean segments. */
static double find_longest_span(const hl_cells *cells)
{
    const double least_in_means = 50;
    const hl_plan_state *state = &cells->plan.state;
    double vertices = hl_cell_memory(cells) / (HL_BYTES_PER_VERTEX + state->round.growth);
    return hl_mean_segment(&state->source) * fmax(sqrt(vertices) / 3, least_in_means);
}

/* A curve needs room for its own bulge, and again for that of a segment which ends on it. */
static void make_room_for_curves(hl_plan_state *state)
{
    hl_box ground = state->ground;
    hl_gauge bulge = state->round.reach;
    bulge.size = 2 * hl_most_bulge(state->round.bulge, hl_box_corner(ground, 0), hl_box_corner(ground, 2));
    state->ground = hl_box_widened(ground, hl_reach_around(&bulge, ground));
}

static hl_status start_anew(hl_cells *cells, hl_error *error)
{
    hl_plan *plan = &cells->plan;
    plan->state.spent = 0;
    plan->links.count = 0;
    hl_omissions_free(&plan->tallies);
    return hl_cells_status(cells, hl_adopt_batches(cells, 0, plan->state.batch_count), error);
}

/* A map with no vertex needs no pass, but its rounds are planned all the same, which checks its options. */
static hl_status begin_round(hl_cells *cells, hl_error *error)
{
    hl_plan_state *state = &cells->plan.state;
    bool has_vertices = state->source.extent.xmin <= state->source.extent.xmax;
    do {
        hl_round next = {.keeps_source = state->round.keeps_source, .weight = 1, .time_share = 1};
        memcpy(next.memo, state->round.memo, sizeof next.memo);
        HL_TRY(cells->job->plan_round(cells, &next, error));
        state->round = next;
        if (next.starts_anew)
            HL_TRY(start_anew(cells, error));
    } while (state->round.starts_anew || (state->round.purpose && !has_vertices));
    /* With every shape held as it is, any size will do. */
    if (state->round.reach.size == 0)
        state->round.reach.size = 1e-6 * hl_box_diagonal(state->source.extent) + 1e-9;
    if (has_vertices)
        make_room_for_curves(state);
    state->longest_span = find_longest_span(cells);
    state->passes_of_round = 0;
    state->end_of_round = state->done + (1 - state->done) * state->round.time_share;
    hl_backlog_free(&cells->plan.backlog);
    cells->plan.backlog.is_everywhere = true;
    state->kind = state->round.is_on_whole_map ? HL_WHOLE_MAP : HL_SAMPLE;
    if (!state->round.purpose)
        state->kind = HL_END;
    HL_RELEASE(cells->plan.linked);
    return hl_allocated(!state->round.joins || hl_group_links(&cells->plan), error);
}

static hl_status choose_next_step(hl_cells *cells, hl_error *error)
{
    hl_plan_state *state = &cells->plan.state;
    state->step++;
    if (state->kind >= HL_SAMPLE && state->kind < HL_GATHER)
        state->kind++;
    else if (state->kind == HL_GATHER && cells->plan.backlog.boxes.count &&
             state->passes_of_round < MOST_PASSES)
        state->kind = HL_SAMPLE;
    else if (state->round.only_rounds && cells->plan.backlog.boxes.count)
        return hl_fail(error, HL_LIMIT, "the cells could not round every vertex: give a larger MAX_MEMORY");
    else
        return begin_round(cells, error);
    return HL_OK;
}

static bool is_in_use(const hl_plan *plan, uint32_t step)
{
    const hl_batch *first = plan->batches.at;
    if (plan->state.kind >= HL_SAMPLE && plan->state.kind <= HL_GATHER &&
        step == hl_sampling_step(&plan->state))
        return true;
    return plan->batches.count && (step == first->file.step || (step > 0 && step == first->changes.step));
}

/* What is left is enough to advance from step `kept` again, and to run the present step. */
static void discard_steps_before(const hl_cells *cells, uint32_t kept)
{
    bool keeps_source = cells->job->lists_omissions || cells->plan.state.round.keeps_source;
    for (uint32_t step = keeps_source ? 1 : 0; step < kept; step++)
        if (!is_in_use(&cells->plan, step))
            cells->store.files.discard(cells->store.files.context, step);
}

void hl_cells_begin(hl_cells *cells, size_t batches)
{
    hl_plan_free(&cells->plan);
    cells->plan.state.batch_count = batches;
}

static void report(const hl_cells *cells, const hl_work *work)
{
    if (cells->plan.state.kind == HL_END && cells->job->report)
        cells->job->report(cells, work ? work : &silent);
}

hl_status hl_cells_advance(hl_cells *cells, const hl_work *work, hl_cell_step *next, hl_error *error)
{
    /* About how much of its round's remaining time a step takes. */
    static const double shares[] = {[HL_WHOLE_MAP] = 1, [HL_SAMPLE] = 0.02, [HL_DEAL] = 0.04,
                                    [HL_DRAW] = 0.75,   [HL_GATHER] = 0.2,  [HL_END] = 1};
    hl_plan_state *state = &cells->plan.state;
    uint32_t first_step = state->step;
    do {
        state->done += state->share;
        HL_TRY(close_step(cells, error));
        if (cells->plan.state.kind == HL_TAKE)
            HL_TRY(inspect_source(cells, work, error));
        HL_TRY(choose_next_step(cells, error));
        state->share = (state->end_of_round - state->done) * shares[state->kind];
        HL_TRY(hl_cells_status(cells, hl_plan_save(&cells->plan, &cells->store), error));
        *next = (hl_cell_step){state->step, hl_plan_task_count(&cells->plan), state->done, state->share};
    } while (!next->tasks && state->kind != HL_END);
    discard_steps_before(cells, first_step);
    report(cells, work);
    return HL_OK;
}

hl_status hl_cells_go_to(hl_cells *cells, size_t step, hl_error *error)
{
    if (step == cells->plan.state.step)
        return HL_OK;
    HL_TRY(hl_cells_status(cells, hl_plan_load(&cells->plan, &cells->store, (uint32_t)step), error));
    report(cells, NULL);
    return HL_OK;
}

static hl_status do_task(hl_cell_task *task, hl_error *error)
{
    bool joins = task->plan->state.round.joins;
    switch (task->plan->state.kind) {
    case HL_SAMPLE:
        return joins ? hl_weigh_linked_shapes(task, error) : hl_sample_batch(task, error);
    case HL_DEAL:
        return joins ? hl_deal_linked_shapes(task, error) : hl_deal_batch(task, error);
    case HL_DRAW:
        return hl_draw_cell(task, error);
    case HL_GATHER:
        return hl_gather_batch(task, error);
    default:
        return task->cells->job->run_on_whole_map(task, error);
    }
}

static hl_status run_task(hl_cell_task task, hl_error *error)
{
    task.file = (hl_spool_file){&task.cells->store, {task.plan->state.step, task.number}};
    hl_status status = do_task(&task, error);
    if (status == HL_OK)
        status = hl_cells_status(task.cells, hl_spool_file_complete(&task.file), error);
    hl_spool_file_free(&task.file);
    HL_TRY(status);
    return hl_team_status(task.team, hl_task_reach(&task, 1), error);
}

hl_status hl_cells_run_task(hl_cells *cells, size_t task, const hl_work *work, hl_error *error)
{
    hl_team team;
    if (task >= hl_plan_task_count(&cells->plan))
        return hl_fail(error, HL_INVALID, "the present step has no task %zu", task);
    hl_team_init(&team, work ? work : &silent);
    return run_task((hl_cell_task){cells, &cells->plan, (uint32_t)task, .team = &team, .share = 1}, error);
}

hl_status hl_cells_run(hl_cells *cells, const hl_work *work, hl_error *error)
{
    hl_team team;
    hl_team_init(&team, work ? work : &silent);
    hl_team_stage(&team, 1);
    hl_cell_step step = {0};
    do {
        HL_TRY(hl_cells_advance(cells, work, &step, error));
        for (uint32_t i = 0; i < step.tasks; i++) {
            hl_cell_task task = {cells, &cells->plan, i, .team = &team};
            task.share = step.share / (double)step.tasks;
            task.done = step.done + i * task.share;
            HL_TRY(run_task(task, error));
        }
    } while (step.tasks);
    return hl_team_status(&team, hl_team_reach(&team, 1), error);
}
