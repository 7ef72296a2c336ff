/* Work on several cores. Where no thread can be started, the caller's thread does the work. */
#ifndef HL_BASE_THREADS_H
#define HL_BASE_THREADS_H

#include <pthread.h>

#include "hyperline/base.h"

enum { HL_MAX_THREADS = 256 };

/* The number of threads that a setting of hl_work.threads stands for. */
int hl_thread_count(int wanted);

/* Calls `job` once for each item below `count`, in no fixed order, `grain` items at a time. `worker` is below
 * `threads` and is never in use twice at once, so it can pick scratch memory. Stops early, and returns false,
 * once a job has returned false. */
typedef bool (*hl_job)(void *context, size_t item, int worker);
bool hl_parallel(int threads, size_t count, size_t grain, hl_job job, void *context);

/* One function running in the background. */
typedef struct {
    pthread_t thread;
    bool running;
    void (*run)(void *argument);
    void *argument;
} hl_task;

/* `task` must stay where it is until hl_task_wait. With `background` false, runs at once. */
void hl_task_start(hl_task *task, bool background, void (*run)(void *), void *argument);
void hl_task_wait(hl_task *task);

#endif
