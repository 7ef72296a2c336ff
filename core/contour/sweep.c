#include "contour/sweep.h"

static size_t parts_in(const hl_sweep *sweep, size_t batch)
{
    size_t first = batch * sweep->batch_size, total = sweep->surface->part_count;
    return first < total ? HL_MIN(sweep->batch_size, total - first) : 0;
}

static bool trace_part(void *context, size_t item, int worker)
{
    (void)worker;
    hl_sweep *sweep = context;
    size_t batch = sweep->batches - 1;
    return sweep->surface->trace(sweep->surface, batch & 1, batch * sweep->batch_size + item, &sweep->tracers[item]);
}

static void trace_batch(void *context)
{
    hl_sweep *sweep = context;
    sweep->traced = hl_parallel(hl_thread_count(sweep->settings->options.work.threads),
                                parts_in(sweep, sweep->batches - 1), 1, trace_part, sweep);
}

static hl_status load_next(hl_sweep *sweep, hl_error *error)
{
    size_t count = parts_in(sweep, sweep->batches);
    if (!count || !sweep->surface->load)
        return HL_OK;
    return sweep->surface->load(sweep->surface, sweep->batches & 1, sweep->batches * sweep->batch_size, count, error);
}

static void start_next(hl_sweep *sweep)
{
    sweep->finished = !parts_in(sweep, sweep->batches++);
    if (!sweep->finished)
        hl_task_start(&sweep->task, hl_thread_count(sweep->settings->options.work.threads) > 1, trace_batch, sweep);
}

hl_status hl_sweep_on(hl_sweep *sweep, hl_error *error)
{
    if (!sweep->tracers) {
        sweep->batch_size = 3 * (size_t)hl_thread_count(sweep->settings->options.work.threads);
        sweep->tracers = HL_NEW(hl_tracer, sweep->batch_size);
 HL_TRY(hl_allocated(sweep->tracers, error));
        for (size_t i = 0; i < sweep->batch_size; i++)
            sweep->tracers[i].arcs.settings = sweep->settings;
        HL_TRY(load_next(sweep, error));
        start_next(sweep);
        if (sweep->finished)
            return HL_OK;
    }
    HL_TRY(load_next(sweep, error));
    hl_task_wait(&sweep->task);
    HL_TRY(hl_allocated(sweep->traced, error));
    for (hl_tracer *tracer = sweep->tracers; tracer < sweep->tracers + sweep->batch_size; tracer++) {
        HL_TRY(hl_allocated(hl_stitch_part(&sweep->lines, &tracer->lines) &&
                                HL_APPEND(sweep->rims, tracer->rims.at, tracer->rims.count), error));
        tracer->rims.count = 0;
    }
    double done = (double)(sweep->batches * sweep->batch_size) / (double)sweep->surface->part_count;
    start_next(sweep);
    return hl_progress(&sweep->settings->options.work, fmin(done, 1), error);
}

void hl_sweep_reset(hl_sweep *sweep)
{
    hl_task_wait(&sweep->task);
    for (size_t i = 0; sweep->tracers && i < sweep->batch_size; i++)
        hl_tracer_free(&sweep->tracers[i]);
    free(sweep->tracers);
    free(sweep->rims.at);
    hl_stitcher_free(&sweep->lines);
    *sweep = (hl_sweep){.surface = sweep->surface, .settings = sweep->settings};
}
