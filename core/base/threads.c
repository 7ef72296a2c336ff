#include "base/threads.h"

#include <sched.h>
#include <stdatomic.h>

#include "base/array.h"

int hl_thread_count(int wanted)
{
    cpu_set_t cores;
    if (wanted <= 0)
        wanted = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return HL_CLAMP(wanted, 1, HL_MAX_THREADS);
}

static void *task_main(void *argument)
{
    hl_task *task = argument;
    task->run(task->argument);
    return NULL;
}

void hl_task_start(hl_task *task, bool background, void (*run)(void *), void *argument)
{
    task->run = run;
    task->argument = argument;
    task->running = background && pthread_create(&task->thread, NULL, task_main, task) == 0;
    if (!task->running)
        run(argument);
}

void hl_task_wait(hl_task *task)
{
    if (task->running)
        pthread_join(task->thread, NULL);
    task->running = false;
}

typedef struct {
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
    while (!atomic_load(&loop->failed)) {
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

bool hl_parallel(int threads, size_t count, size_t grain, hl_job job, void *context)
{
    shared_loop loop = {.count = count, .grain = grain, .job = job, .context = context};
    loop_worker workers[HL_MAX_THREADS];
    int used = (int)HL_MIN((size_t)threads, (count + grain - 1) / grain);
    for (int i = 1; i < used; i++) {
        workers[i] = (loop_worker){.loop = &loop, .number = i};
        hl_task_start(&workers[i].task, true, work_on_loop, &workers[i]);
    }
    work_on_loop(&(loop_worker){.loop = &loop});
    for (int i = 1; i < used; i++)
        hl_task_wait(&workers[i].task);
    return !atomic_load(&loop.failed);
}
