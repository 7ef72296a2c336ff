/* Work on several cores. Where no thread can be started, the caller's thread does the work. */
#ifndef HL_BASE_THREADS_H
#define HL_BASE_THREADS_H

#include <stdatomic.h>

#include "base/system/system.h"
#include "hyperline/base.h"

enum { HL_MAX_THREADS = 256 };

/* The last member of a struct that each worker has one of in an array, and writes to often. It keeps the next
 * worker's out of the same line of the cache. */
typedef char hl_worker_gap[128];

/* The number of threads that a setting of hl_work.threads stands for. */
int hl_thread_count(int wanted);

/* Calls `job` once for each item below `count`, in no fixed order, `grain` items at a time. `worker` is below
 * `threads` and is never in use twice at once, so it can pick scratch memory. Stops early, and returns false,
 * once a job has returned false. */
typedef bool (*hl_job)(void *context, size_t item, int worker);
bool hl_parallel(int threads, size_t count, size_t grain, hl_job job, void *context);

/* The threads of one job, and the caller's progress function, which only the caller's thread may call. */
typedef struct hl_team hl_team;
struct hl_team {
    const hl_work *work;
    hl_team *parent; /* for a share of a job, which has one thread and reports nothing */
    int threads;
    uintptr_t caller;
    double ceiling;   /* the share of the whole at which the last stage ends */
    double low, high; /* the part of the whole that the present stage takes */
    double done, due; /* the last share reported, and the time of the next report */
    atomic_bool cancelled;
};

void hl_team_init(hl_team *team, const hl_work *work);
void hl_team_init_share(hl_team *team, hl_team *parent);

/* False once the job is cancelled. Any of its threads may ask, as often as every microsecond, and any loop
 * that can take long has to. `team` may be NULL. */
bool hl_team_goes_on(hl_team *team);
/* Reports the share of the present stage that is done. Only on the caller's thread. */
bool hl_team_reach(hl_team *team, double done);
/* The same, but it leaves the report until one is due. */
void hl_team_advance(hl_team *team, double done);
/* Starts a stage that takes this share of what is left. */
void hl_team_stage(hl_team *team, double share);
/* The status of a step that fails only by running out of memory or by being cancelled. */
hl_status hl_team_status(hl_team *team, bool ok, hl_error *error);

/* hl_parallel on the team's threads. It also stops, and returns false, once the job is cancelled. */
bool hl_team_parallel(hl_team *team, size_t count, size_t grain, hl_job job, void *context);

/* One function running in the background. */
typedef struct {
    hl_thread thread;
    bool running;
} hl_task;

/* `task` must stay where it is until hl_task_wait. With `background` false, runs at once. */
void hl_task_start(hl_task *task, bool background, void (*run)(void *), void *argument);
void hl_task_wait(hl_task *task);
/* The same, reporting while it waits, so that the task can be cancelled. `team` may be NULL. */
void hl_team_wait(hl_team *team, hl_task *task);

#endif
