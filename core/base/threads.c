#include "base/threads.h"

#include "base/array.h"
#include "base/error.h"

/* Between two calls of a progress function, unless the share done has changed. */
enum { PULSE_MILLISECONDS = 20 };

int hl_thread_count(int wanted)
{
    if (wanted <= 0)
        wanted = hl_core_count();
    return HL_MIN(wanted, HL_MAX_THREADS);
}

void hl_task_start(hl_task *task, bool background, void (*run)(void *), void *argument)
{
    task->running = background && hl_thread_start(&task->thread, run, argument);
    if (!task->running)
        run(argument);
}

void hl_task_wait(hl_task *task)
{
    if (task->running)
        hl_thread_join(&task->thread);
    task->running = false;
}

void hl_team_init(hl_team *team, const hl_work *work)
{
    *team = (hl_team){work, NULL, hl_thread_count(work->threads), hl_this_thread(), 1, 0, 1};
}

void hl_team_init_share(hl_team *team, hl_team *parent)
{
    static const hl_work silent = {.threads = 1};
    hl_team_init(team, &silent);
    team->parent = parent;
}

static void report(hl_team *team)
{
    if (!atomic_load(&team->cancelled) && hl_progress(team->work, team->done, NULL) != HL_OK)
        atomic_store(&team->cancelled, true);
    team->due = hl_seconds_now() + 1e-3 * PULSE_MILLISECONDS;
}

bool hl_team_goes_on(hl_team *team)
{
    if (!team || team->parent)
        return !team || hl_team_goes_on(team->parent);
    if (team->work->progress && hl_this_thread() == team->caller && hl_seconds_now() >= team->due)
        report(team);
    return !atomic_load_explicit(&team->cancelled, memory_order_relaxed);
}

void hl_team_advance(hl_team *team, double done)
{
    team->done = HL_MAX(team->done, team->low + (team->high - team->low) * done);
}

bool hl_team_reach(hl_team *team, double done)
{
    hl_team_advance(team, done);
    if (team->work->progress)
        report(team);
    return hl_team_goes_on(team);
}

void hl_team_stage(hl_team *team, double share)
{
    team->low = team->done;
    team->high = team->ceiling - (team->ceiling - team->done) * (1 - share);
}

hl_status hl_team_status(hl_team *team, bool ok, hl_error *error)
{
    if (team->parent)
        return hl_team_status(team->parent, ok, error);
    return atomic_load(&team->cancelled) ? hl_fail(error, HL_CANCELLED, "cancelled")
                                         : hl_allocated(ok, error);
}

typedef struct {
    hl_team *team;
    atomic_size_t next;
    atomic_bool failed;
    size_t count, grain;
    hl_job job;
    void *context;
} shared_loop;

typedef struct {
    hl_task task;
    shared_loop *loop;
    int number;
} loop_worker;

static void work_on_loop(void *argument)
{
    const loop_worker *worker = argument;
    shared_loop *loop = worker->loop;
    while (!atomic_load(&loop->failed) && hl_team_goes_on(loop->team)) {
        size_t first = atomic_fetch_add(&loop->next, loop->grain);
        if (first >= loop->count)
            return;
        for (size_t item = first; item < HL_MIN(first + loop->grain, loop->count); item++)
            if (!loop->job(loop->context, item, worker->number)) {
                atomic_store(&loop->failed, true);
                return;
            }
    }
}

void hl_team_wait(hl_team *team, hl_task *task)
{
    while (team && team->work->progress && task->running && hl_team_goes_on(team))
        if (hl_thread_ends_within(&task->thread, PULSE_MILLISECONDS))
            break;
    hl_task_wait(task);
}

static bool run_loop(hl_team *team, int threads, size_t count, size_t grain, hl_job job, void *context)
{
    shared_loop loop = {.team = team, .count = count, .grain = grain, .job = job, .context = context};
    loop_worker workers[HL_MAX_THREADS];
    int used = (int)HL_MIN((size_t)threads, (count + grain - 1) / grain);
    for (int i = 1; i < used; i++) {
        workers[i] = (loop_worker){.loop = &loop, .number = i};
        hl_task_start(&workers[i].task, true, work_on_loop, &workers[i]);
    }
    work_on_loop(&(loop_worker){.loop = &loop});
    for (int i = 1; i < used; i++)
        hl_team_wait(team, &workers[i].task);
    return !atomic_load(&loop.failed) && hl_team_goes_on(team);
}

bool hl_parallel(int threads, size_t count, size_t grain, hl_job job, void *context)
{
    return run_loop(NULL, threads, count, grain, job, context);
}

bool hl_team_parallel(hl_team *team, size_t count, size_t grain, hl_job job, void *context)
{
    return run_loop(team, team->threads, count, grain, job, context);
}
