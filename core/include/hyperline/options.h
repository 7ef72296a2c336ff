/* Options as text. Each options struct has one table, which gives its keys, defaults and help.
 *
 * An options struct starts with its own size and only ever grows at its end, so that a program built against
 * an earlier release keeps working. Always start from the struct's defaults function. */
#ifndef HYPERLINE_OPTIONS_H
#define HYPERLINE_OPTIONS_H

#include "units.h"

/* The keys of one options struct. Each header has a function that gives its table. */
typedef struct hl_option_table hl_option_table;

/* One row of a table. The strings are static. */
typedef struct {
    const char *key;     /* in upper case */
    const char *type;    /* "boolean", "integer", "number", "choice" or "text" */
    const char *choices; /* for a choice, the names joined by '/'; else NULL */
    const char *initial; /* the default as a user would type it, or NULL */
    const char *help;    /* a sentence or two */
} hl_option_info;

/* The size of the table's struct in this release, for callers that cannot see the header. */
HL_API size_t hl_options_size(const hl_option_table *table);

/* Fills a struct of `size` bytes with the defaults. */
HL_API void hl_options_init(const hl_option_table *table, void *options, size_t size);

/* Describes row `index`; returns false past the last. */
HL_API bool hl_options_describe(const hl_option_table *table, size_t index, hl_option_info *info);

/* Whether the table has a key, in any letter case. */
HL_API bool hl_options_has(const hl_option_table *table, const char *key);

/* Parses one option into the struct. Keys and named values ignore letter case. An unknown key is an error
 * that names the nearest keys, and a bad value one that names the choices. For a text or a list, the struct
 * keeps pointing at `value`. */
HL_API hl_status hl_options_set(const hl_option_table *table, void *options, const char *key,
                                const char *value, hl_error *error);

/* Gives a job each shape's layer and own tolerance, for callers that cannot see the header. `table` is that
 * of packing, generalizing or smoothing. The struct keeps pointing at the arrays, and either may be NULL. */
HL_API hl_status hl_options_set_shapes(const hl_option_table *table, void *options, const uint32_t *layers,
                                       const hl_length *tolerances, hl_error *error);

/* Gives `work` a note for each length that is absurd at the struct's SCALE, such as a TOLERANCE of 0.3 mm on
 * the ground, with the spelling that was probably meant. */
HL_API void hl_options_review(const hl_option_table *table, const void *options, const hl_work *work);

/* What a layer holds, or may hold. */
enum {
    HL_HOLDS_LINES = 1,    /* line strings */
    HL_HOLDS_POLYGONS = 2, /* polygons */
    HL_HOLDS_Z = 4,        /* heights */
    HL_HOLDS_M = 8,        /* measures */
    HL_HOLDS_ANYTHING = 15 /* all of those */
};

/* Why an option that is not at its default has no effect, given the others and a layer's `contents`, which
 * are HL_HOLDS_ flags. The static text completes "KEY has no effect ". NULL if it does have one. */
HL_API const char *hl_options_why_idle(const hl_option_table *table, const void *options, const char *key,
                                       unsigned contents);

/* Writes "did you mean A or B?" with the names that are nearest to a mistyped one, ignoring letter case.
 * Returns false, and writes nothing, if none is near. */
HL_API bool hl_suggest_names(const char *typed, const char *const *names, size_t count, char *text,
                             size_t size);

/* Reads a number with an optional unit: 10, 10m, 30ft, 0.001deg. */
HL_API bool hl_parse_length(const char *text, hl_length *length);

/* Reads a whole string as a finite number with a decimal point, whatever the locale. */
HL_API bool hl_parse_number(const char *text, double *number);

#endif
