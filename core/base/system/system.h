/* What the library needs of the operating system. posix.c and windows.c each supply all of it. */
#ifndef HL_BASE_SYSTEM_SYSTEM_H
#define HL_BASE_SYSTEM_SYSTEM_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef _WIN32
#include <pthread.h>
#endif

/* The cores that this process may run on; at least 1. */
int hl_core_count(void);

/* Seconds on a clock that never goes back. It is quick to read, and good to about a hundredth of a second. */
double hl_seconds_now(void);

/* Every thread gets the stack that Linux gives by default, which is 16 times what macOS does. */
enum { HL_STACK_BYTES = 8 << 20 };

typedef struct {
    void (*run)(void *argument);
    void *argument;
#ifdef _WIN32
    void *handle;
#else
    pthread_t handle;
    pthread_mutex_t lock;
    pthread_cond_t ending;
    bool ended;
#endif
} hl_thread;

/* False if no thread can be started. Otherwise `thread` must stay where it is until hl_thread_join. */
bool hl_thread_start(hl_thread *thread, void (*run)(void *argument), void *argument);
/* Waits no longer than this for the thread's function to return, and tells whether it has. */
bool hl_thread_ends_within(hl_thread *thread, int milliseconds);
void hl_thread_join(hl_thread *thread);

/* A number for the calling thread, which no other running thread has. */
uintptr_t hl_this_thread(void);

/* vsnprintf and strtod with a decimal point, whatever the program's locale. */
int hl_plain_vsnprintf(char *text, size_t size, const char *format, va_list arguments);
double hl_plain_strtod(const char *text, char **end);

#endif
