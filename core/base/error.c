#include "base/error.h"

#include "base/text.h"

const char *hl_version(void)
{
    return HL_VERSION;
}

void hl_set_error(hl_error *error, hl_status status, const char *format, ...)
{
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    hl_vformat(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void hl_error_place(hl_error *error, const char *format, ...)
{
    if (!error)
        return;
    char place[256];
    hl_error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    hl_vformat(place, sizeof place, format, arguments);
    va_end(arguments);
    hl_set_error(error, cause.status, "%s: %s", place, cause.message);
}

void hl_note(const hl_work *work, const char *format, ...)
{
    if (!work->note)
        return;
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    hl_vformat(message, sizeof message, format, arguments);
    va_end(arguments);
    work->note(work->context, message);
}

hl_status hl_progress(const hl_work *work, double done, hl_error *error)
{
    if (work->progress && !work->progress(work->context, done))
        return hl_fail(error, HL_CANCELLED, "cancelled");
    return HL_OK;
}
