/* Windows, with MSVC or MinGW. */
#include "base/system/system.h"

#ifdef _WIN32
#include <locale.h>
#include <process.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#include "base/system/bits.h"

int hl_core_count(void)
{
    DWORD_PTR own = 0, all = 0;
    return GetProcessAffinityMask(GetCurrentProcess(), &own, &all) && own ? hl_bit_count(own) : 1;
}

double hl_seconds_now(void)
{
    return (double)GetTickCount64() / 1000;
}

static unsigned __stdcall thread_main(void *argument)
{
    const hl_thread *thread = argument;
    thread->run(thread->argument);
    return 0;
}

bool hl_thread_start(hl_thread *thread, void (*run)(void *argument), void *argument)
{
    *thread = (hl_thread){.run = run, .argument = argument};
    thread->handle = (HANDLE)_beginthreadex(NULL, HL_STACK_BYTES, thread_main, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return thread->handle != NULL;
}

bool hl_thread_ends_within(hl_thread *thread, int milliseconds)
{
    return WaitForSingleObject(thread->handle, (DWORD)milliseconds) != WAIT_TIMEOUT;
}

void hl_thread_join(hl_thread *thread)
{
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

uintptr_t hl_this_thread(void)
{
    return GetCurrentThreadId();
}

/* What a thread goes back to. The name is empty if its locale already had a decimal point. */
typedef struct {
    char name[256];
    int scope;
} saved_locale;

static void enter_c_locale(saved_locale *saved)
{
    saved->name[0] = '\0';
    if (strcmp(localeconv()->decimal_point, ".") == 0)
        return;
    saved->scope = _configthreadlocale(_ENABLE_PER_THREAD_LOCALE);
    snprintf(saved->name, sizeof saved->name, "%s", setlocale(LC_NUMERIC, NULL));
    setlocale(LC_NUMERIC, "C");
}

static void leave_c_locale(const saved_locale *saved)
{
    if (!saved->name[0])
        return;
    setlocale(LC_NUMERIC, saved->name);
    _configthreadlocale(saved->scope);
}

int hl_plain_vsnprintf(char *text, size_t size, const char *format, va_list arguments)
{
    saved_locale saved;
    enter_c_locale(&saved);
    int length = vsnprintf(text, size, format, arguments);
    leave_c_locale(&saved);
    return length;
}

double hl_plain_strtod(const char *text, char **end)
{
    saved_locale saved;
    enter_c_locale(&saved);
    double number = strtod(text, end);
    leave_c_locale(&saved);
    return number;
}
#endif
