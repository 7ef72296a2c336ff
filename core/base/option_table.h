/* The rows of an option table. */
#ifndef HL_BASE_OPTION_TABLE_H
#define HL_BASE_OPTION_TABLE_H

#include "hyperline/generalize.h"
#include "hyperline/options.h"

/* How a value is spelled, and the C type of its member. */
typedef enum {
    HL_AS_FLAG,         /* bool */
    HL_AS_CHOICE,       /* an enum whose values follow the order of `choices` */
    HL_AS_INTEGER,      /* int, from `low` to `high` */
    HL_AS_NUMBER,       /* double, from `low` to `high`; NaN when not given */
    HL_AS_TEXT,         /* const char * */
    HL_AS_THREADS,      /* int: a count, or ALL_CPUS */
    HL_AS_SCALE,        /* double: 50000, 1:50,000 or 1in=40ft */
    HL_AS_LENGTH,       /* hl_length, above zero */
    HL_AS_SIGNED,       /* hl_length of either sign */
    HL_AS_VISIBLE_SIZE, /* hl_length, not below zero, in which millimetres are on paper */
    HL_AS_AREA,         /* hl_length: the side of a square, not below zero; square millimetres are on paper */
    HL_AS_PAPER,     /* double, in metres on paper, from `low` to `high`; a bare number is in millimetres */
    HL_AS_BOX,       /* hl_box: xmin/ymin/xmax/ymax; NaN when not given */
    HL_AS_TOPOLOGY,  /* bool, and an hl_scope at `scope_offset` */
    HL_AS_SNAP,      /* hl_length: AUTO for unset, or not below zero */
    HL_AS_LOCK,      /* hl_lock: OUTLINE, or a box */
    HL_AS_SMOOTHING, /* int: as a choice, but 0 when not given and HL_NEVER_SMOOTH for the first */
    HL_AS_BUDGET,    /* hl_budget: 20000 or 10% */
    HL_AS_SWITCH,    /* int: 1 for YES, -1 for NO, and 0 when not given */
} hl_spelling;

typedef struct {
    const char *key;
    hl_spelling spelling;
    size_t offset;
    const char *initial, *help, *choices;
    double low, high;
    size_t scope_offset;
    size_t
        list_offset; /* of a text that takes a list such as 0.3/0.5 in the member's place, unchecked; or 0 */
} hl_option;

enum { HL_MOST_OPTIONS = 256 }; /* in one table */

struct hl_option_table {
    const hl_option *rows;
    size_t count, size;
};

/* The members after `help` go by name, as in `.low = 0`. */
#define HL_OPTION(type, member, name, how, first, ...)                                                       \
    {                                                                                                        \
        .key = (name), .spelling = (how), .offset = offsetof(type, member), .initial = (first),              \
        .help = __VA_ARGS__                                                                                  \
    }

#define HL_ACCURACY_OPTIONS(type, tolerance_help)                                                            \
    HL_OPTION(type, accuracy.tolerance, "TOLERANCE", HL_AS_LENGTH, NULL, tolerance_help),                    \
        HL_OPTION(type, accuracy.scale, "SCALE", HL_AS_SCALE, NULL,                                          \
                  "The map's scale denominator. Without TOLERANCE, the tolerance is PAPER_TOLERANCE at "     \
                  "this scale."),                                                                            \
        HL_OPTION(type, accuracy.paper_tolerance, "PAPER_TOLERANCE", HL_AS_PAPER, "0.1mm",                   \
                  "The tolerance on paper, used with SCALE.", .low = 1e-9, .high = 1)

#define HL_TOPOLOGY_OPTIONS(type)                                                                            \
    HL_OPTION(type, topology, "TOPOLOGY", HL_AS_TOPOLOGY, "YES",                                             \
              "YES keeps each layer's topology, and MAP keeps it across layers. SELF keeps each feature "    \
              "valid, and NO nothing; those two stream in constant memory.",                                 \
              .choices = "YES/MAP/SELF/NO", .scope_offset = offsetof(type, rules.scope)),                    \
        HL_OPTION(type, rules.snap, "SNAP", HL_AS_SNAP, "AUTO",                                              \
                  "Weld borders that are this close into one, such as 1m, or 0 for none. AUTO is a "         \
                  "fiftieth of the tolerance, between features that already meet."),                         \
        HL_OPTION(type, rules.lock, "LOCK", HL_AS_LOCK, NULL,                                                \
                  "OUTLINE leaves a coverage's outer edge as it is. xmin/ymin/xmax/ymax keeps what is on "   \
                  "that box on it, and the rest inside.")

#define HL_THREADS_OPTION(type)                                                                              \
    HL_OPTION(type, work.threads, "NUM_THREADS", HL_AS_THREADS, NULL,                                        \
              "A count, or ALL_CPUS. The default is GDAL_NUM_THREADS, else all cores. The output does not "  \
              "depend on it.")

/* Copies a caller's struct, of whichever release, over this release's defaults, and checks each member
 * against its row. `given` may be NULL. */
hl_status hl_options_adopt(const hl_option_table *table, const void *given, void *options, hl_error *error);

/* NULL if the table has no such key. */
const hl_option *hl_find_option(const hl_option_table *table, const char *key);
/* Whether a struct has the row's member, with another value than its default. */
bool hl_option_is_given(const hl_option *row, const void *options);

/* The name of value `index` in a '/' list of choices, as a pointer and a length for "%.*s". */
const char *hl_choice_name(const char *choices, int index, int *length);

static inline const char *hl_topology_name(bool topology, hl_scope scope)
{
    return !topology ? "NO" : scope == HL_SCOPE_MAP ? "MAP" : scope == HL_SCOPE_SELF ? "SELF" : "YES";
}

bool hl_parse_flag(const char *text, bool *flag);

/* Reads up to `most` numbers joined by '/'. Returns how many there are, or 0 if one is not a number. */
size_t hl_parse_list(const char *text, double *numbers, size_t most);
/* The same for lengths on paper, of which bare ones are in millimetres. More than `most` gives 0 too. */
size_t hl_parse_paper_lengths(const char *text, double *metres, size_t most);

#endif
