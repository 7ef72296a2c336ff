/* Numbers and names as text, the same in every locale. */
#ifndef HL_BASE_TEXT_H
#define HL_BASE_TEXT_H

#include <stdarg.h>

#include "base/error.h"

/* As vsnprintf and snprintf, with a decimal point. */
size_t hl_vformat(char *text, size_t size, const char *format, va_list arguments);
HL_PRINTF(3) size_t hl_format(char *text, size_t size, const char *format, ...);

/* Reads a finite decimal number at the start of `text`. Returns where it ends, or NULL if there is none. */
const char *hl_scan_number(const char *text, double *number);

/* Whether `text` is the first `length` characters of `name`, ignoring ASCII case. */
bool hl_is_name(const char *text, const char *name, size_t length);
bool hl_same_name(const char *a, const char *b);
/* Where `name` first stands in `text`, ignoring ASCII case; or NULL. */
const char *hl_find_name(const char *text, const char *name);

/* The length of `text`, or `most` if it is longer. */
static inline size_t hl_length_within(const char *text, size_t most)
{
    size_t length = 0;
    while (length < most && text[length])
        length++;
    return length;
}

uint64_t hl_text_hash(const char *text);

/* A copy for the caller to free, or NULL when out of memory. */
char *hl_copy_text(const char *text, size_t length);

static inline const char *hl_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

#endif
