/* Errors, notes and progress: everything that the library tells its caller. */
#ifndef HL_BASE_ERROR_H
#define HL_BASE_ERROR_H

#include "base/system/compiler.h"
#include "hyperline/base.h"

HL_PRINTF(3) void hl_set_error(hl_error *error, hl_status status, const char *format, ...);

/* A macro, so that the status is visible to the static analyzer. */
#define hl_fail(error, status, ...) (hl_set_error(error, status, __VA_ARGS__), (status))

static inline hl_status hl_no_memory(hl_error *error)
{
    return hl_fail(error, HL_NO_MEMORY, "out of memory");
}

/* Turns the result of a step that can only fail to allocate into a status. */
static inline hl_status hl_allocated(bool ok, hl_error *error)
{
    return ok ? HL_OK : hl_no_memory(error);
}

/* Puts a place in front of the message that `error` already holds. */
HL_PRINTF(2) void hl_error_place(hl_error *error, const char *format, ...);

HL_PRINTF(2) void hl_note(const hl_work *work, const char *format, ...);
hl_status hl_progress(const hl_work *work, double done, hl_error *error);

#define HL_TRY(call)                                                                                         \
    do {                                                                                                     \
        hl_status tried_ = (call);                                                                           \
        if (tried_ != HL_OK)                                                                                 \
            return tried_;                                                                                   \
    } while (0)

#endif
