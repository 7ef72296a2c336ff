/* Linux and macOS. */
#ifdef __linux__
#define _GNU_SOURCE
#endif
#include "base/system/system.h"

#ifndef _WIN32
#include <locale.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

int hl_core_count(void)
{
#ifdef __linux__
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0)
        return CPU_COUNT(&cores);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (int)online : 1;
}

double hl_seconds_now(void)
{
    struct timespec now;
#ifdef CLOCK_MONOTONIC_COARSE
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
#else
    clock_gettime(CLOCK_MONOTONIC, &now);
#endif
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void *thread_main(void *argument)
{
    hl_thread *thread = argument;
    thread->run(thread->argument);
    pthread_mutex_lock(&thread->lock);
    thread->ended = true;
    pthread_cond_signal(&thread->ending);
    pthread_mutex_unlock(&thread->lock);
    return NULL;
}

static bool create_thread(hl_thread *thread)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, HL_STACK_BYTES);
    bool started = pthread_create(&thread->handle, &attributes, thread_main, thread) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

bool hl_thread_start(hl_thread *thread, void (*run)(void *argument), void *argument)
{
    *thread = (hl_thread){.run = run, .argument = argument};
    if (pthread_mutex_init(&thread->lock, NULL) != 0)
        return false;
    if (pthread_cond_init(&thread->ending, NULL) == 0) {
        if (create_thread(thread))
            return true;
        pthread_cond_destroy(&thread->ending);
    }
    pthread_mutex_destroy(&thread->lock);
    return false;
}

bool hl_thread_ends_within(hl_thread *thread, int milliseconds)
{
    const int64_t second = 1000000000;
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    int64_t nanoseconds = until.tv_nsec + second / 1000 * milliseconds;
    until.tv_sec += nanoseconds / second;
    until.tv_nsec = nanoseconds % second;
    pthread_mutex_lock(&thread->lock);
    for (int timed_out = 0; !thread->ended && !timed_out;)
        timed_out = pthread_cond_timedwait(&thread->ending, &thread->lock, &until);
    bool ended = thread->ended;
    pthread_mutex_unlock(&thread->lock);
    return ended;
}

void hl_thread_join(hl_thread *thread)
{
    pthread_join(thread->handle, NULL);
    pthread_cond_destroy(&thread->ending);
    pthread_mutex_destroy(&thread->lock);
}

uintptr_t hl_this_thread(void)
{
    return (uintptr_t)pthread_self();
}

/* Switches this thread to the C locale and returns the locale to go back to. */
static locale_t enter_c_locale(void)
{
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous)
{
    locale_t plain = uselocale(previous);
    if (plain != previous)
        freelocale(plain);
}

int hl_plain_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    locale_t previous = enter_c_locale();
    int length = vsnprintf(text, size, format, arguments);
    leave_c_locale(previous);
    return length;
}

double hl_plain_strtod(const char *text, char **end)
{
    locale_t previous = enter_c_locale();
    double number = strtod(text, end);
    leave_c_locale(previous);
    return number;
}
#endif
