#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#include "base/elementary.h"
#include "base/system/system.h"
#include "hyperline/options.h"

size_t hl_vformat(char *text, size_t size, const char *format, va_list arguments)
{
    int length = hl_plain_vsnprintf(text, size, format, arguments);
    return length < 0 ? 0 : (size_t)length;
}

size_t hl_format(char *text, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    size_t length = hl_vformat(text, size, format, arguments);
    va_end(arguments);
    return length;
}

const char *hl_scan_number(const char *text, double *number)
{
    char *end = NULL;
    *number = hl_plain_strtod(text, &end);
    bool hexadecimal = strcspn(text, "xX") < (size_t)(end - text);
    return end == text || hexadecimal || !isfinite(*number) ? NULL : end;
}

bool hl_parse_number(const char *text, double *number)
{
    const char *end = hl_scan_number(text, number);
    return end && end[strspn(end, " \t")] == '\0';
}

static int upper(char letter)
{
    return letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : letter;
}

bool hl_is_name(const char *text, const char *name, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (upper(text[i]) != upper(name[i]))
            return false;
    return text[length] == '\0';
}

bool hl_same_name(const char *a, const char *b)
{
    return hl_is_name(a, b, strlen(b));
}

const char *hl_find_name(const char *text, const char *name)
{
    for (; *text; text++) {
        size_t matched = 0;
        while (name[matched] && upper(text[matched]) == upper(name[matched]))
            matched++;
        if (!name[matched])
            return text;
    }
    return NULL;
}

char *hl_copy_text(const char *text, size_t length)
{
    char *copy = malloc(length + 1);
    if (copy) {
        memcpy(copy, text, length);
        copy[length] = '\0';
    }
    return copy;
}

/* The FNV-1a hash. */
uint64_t hl_text_hash(const char *text)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (; *text; text++)
        hash = (hash ^ (unsigned char)*text) * 0x100000001B3U;
    return hash ^ hash >> 32;
}
