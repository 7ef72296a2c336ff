#include "contour/trace/sweep.h"

enum { PARTS_PER_THREAD = 6 };

static size_t parts_in(const hl_sweep *sweep, size_t batch)
{
    size_t first = batch * sweep->batch_size, total = sweep->surface->part_count;
    return first < total ? HL_MIN(sweep->batch_size, total - first) : 0;
}

static hl_tracer *tracers_of(const hl_sweep *sweep, size_t batch)
{
    return sweep->tracers + (batch & 1) * sweep->batch_size;
}

static void trace_parts(hl_sweep *sweep, bool on_caller)
{
    size_t batch = sweep->batches - 1;
    for (size_t item; (item = atomic_fetch_add(&sweep->next_part, 1)) < parts_in(sweep, batch);) {
        hl_tracer *tracer = &tracers_of(sweep, batch)[item];
        tracer->on_caller = on_caller;
        if (!sweep->surface->trace(sweep->surface, batch & 1, batch * sweep->batch_size + item, tracer))
            atomic_store(&sweep->failed, true);
    }
}

static void help(void *sweep)
{
    trace_parts(sweep, false);
}

static hl_status load_next(hl_sweep *sweep, hl_error *error)
{
    size_t count = parts_in(sweep, sweep->batches);
    if (!count || !sweep->surface->load)
        return HL_OK;
    return sweep->surface->load(sweep->surface, sweep->batches & 1, sweep->batches * sweep->batch_size, count,
                                &sweep->team, error);
}

static void start_next(hl_sweep *sweep)
{
    size_t parts = parts_in(sweep, sweep->batches++);
    sweep->finished = parts == 0;
    atomic_store(&sweep->next_part, 0);
    for (size_t i = 0; i < HL_MIN(sweep->batch_size / PARTS_PER_THREAD - 1, parts); i++)
        hl_task_start(&sweep->helpers[i], true, help, sweep);
}

static hl_status begin(hl_sweep *sweep, hl_error *error)
{
    hl_team_init(&sweep->team, &sweep->settings->options.work);
    size_t threads = (size_t)sweep->team.threads;
    sweep->batch_size = PARTS_PER_THREAD * HL_MIN(threads, HL_COUNT(sweep->helpers) + 1);
    sweep->tracers = HL_NEW(hl_tracer, 2 * sweep->batch_size);
    HL_TRY(hl_allocated(sweep->tracers, error));
    for (size_t i = 0; i < 2 * sweep->batch_size; i++)
        sweep->tracers[i] = (hl_tracer){&sweep->team, .arcs.settings = sweep->settings};
    HL_TRY(load_next(sweep, error));
    start_next(sweep);
    return HL_OK;
}

hl_status hl_sweep_on(hl_sweep *sweep, hl_error *error)
{
    if (!sweep->tracers)
        HL_TRY(begin(sweep, error));
    sweep->team.caller = hl_this_thread();
    HL_TRY(load_next(sweep, error));
    trace_parts(sweep, true);
    for (size_t i = 0; i < HL_COUNT(sweep->helpers); i++)
        hl_team_wait(&sweep->team, &sweep->helpers[i]);
    HL_TRY(hl_team_status(&sweep->team, !atomic_load(&sweep->failed), error));
    double done = (double)(sweep->batches * sweep->batch_size) / (double)sweep->surface->part_count;
    hl_tracer *traced = tracers_of(sweep, sweep->batches - 1);
    start_next(sweep);
    for (hl_tracer *tracer = traced; tracer < traced + sweep->batch_size; tracer++) {
        HL_TRY(hl_allocated(hl_stitch_part(&sweep->lines, &tracer->lines) &&
                                HL_APPEND(sweep->rims, tracer->rims.at, tracer->rims.count),
                            error));
        tracer->rims.count = 0;
    }
    return hl_team_status(&sweep->team, hl_team_reach(&sweep->team, fmin(done, 1)), error);
}

void hl_sweep_reset(hl_sweep *sweep)
{
    atomic_store(&sweep->team.cancelled, true);
    for (size_t i = 0; i < HL_COUNT(sweep->helpers); i++)
        hl_task_wait(&sweep->helpers[i]);
    for (size_t i = 0; sweep->tracers && i < 2 * sweep->batch_size; i++)
        hl_tracer_free(&sweep->tracers[i]);
    free(sweep->tracers);
    free(sweep->rims.at);
    hl_stitcher_free(&sweep->lines);
    *sweep = (hl_sweep){.surface = sweep->surface, .settings = sweep->settings};
}
