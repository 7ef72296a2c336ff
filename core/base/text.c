#include "base/text.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hyperline/options.h"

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

size_t hl_vformat(char *text, size_t size, const char *format, va_list arguments)
{
    locale_t previous = enter_c_locale();
    int length = vsnprintf(text, size, format, arguments);
    leave_c_locale(previous);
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
    locale_t previous = enter_c_locale();
    *number = strtod(text, &end);
    leave_c_locale(previous);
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

char *hl_copy_text(const char *text, size_t length)
{
    char *copy = malloc(length + 1);
    if (copy) {
        memcpy(copy, text, length);
        copy[length] = '\0';
    }
    return copy;
}
