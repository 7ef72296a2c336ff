/* Help with options that are mistyped, or that cannot be what the user meant. */
#include <ctype.h>

#include "base/array.h"
#include "base/option_table.h"
#include "base/text.h"

enum { LONGEST_NAME = 64, MOST_SUGGESTIONS = 3, UNLIKE = LONGEST_NAME };

static bool same_letter(char a, char b)
{
    return toupper((unsigned char)a) == toupper((unsigned char)b);
}

/* How many letters must be added, removed, changed or swapped with the next to turn `a` into `b`. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= a_length; i++)
        cost[i][0] = i;
    for (size_t j = 0; j <= b_length; j++)
        cost[0][j] = j;
    for (size_t i = 1; i <= a_length; i++)
        for (size_t j = 1; j <= b_length; j++) {
            size_t changed = cost[i - 1][j - 1] + (same_letter(a[i - 1], b[j - 1]) ? 0 : 1);
            cost[i][j] = HL_MIN(changed, HL_MIN(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1]))
                cost[i][j] = HL_MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[a_length][b_length];
}

/* The edit distance, or UNLIKE if over a third of the letters differ. A name that holds the other, as
 * MIN_SIZE holds SIZE, counts as two slips of the finger. */
static size_t unlikeness(const char *typed, const char *name)
{
    size_t typed_length = hl_length_within(typed, LONGEST_NAME),
           name_length = hl_length_within(name, LONGEST_NAME);
    size_t distance = edit_distance(typed, typed_length, name, name_length);
    if (HL_MIN(typed_length, name_length) >= 3 && (hl_find_name(name, typed) || hl_find_name(typed, name)))
        return HL_MIN(distance, 2);
    return 3 * distance <= HL_MAX(typed_length, name_length) ? distance : UNLIKE;
}

bool hl_suggest_names(const char *typed, const char *const *names, size_t count, char *text, size_t size)
{
    const char *nearest[MOST_SUGGESTIONS];
    size_t found = 0, least = UNLIKE - 1;
    for (size_t i = 0; i < count; i++) {
        size_t distance = unlikeness(typed, names[i]);
        if (distance < least) {
            least = distance;
            found = 0;
        }
        if (distance == least && found < MOST_SUGGESTIONS)
            nearest[found++] = names[i];
    }
    if (found == 1)
        hl_format(text, size, "did you mean %s?", nearest[0]);
    else if (found == 2)
        hl_format(text, size, "did you mean %s or %s?", nearest[0], nearest[1]);
    else if (found == 3)
        hl_format(text, size, "did you mean %s, %s or %s?", nearest[0], nearest[1], nearest[2]);
    return found > 0;
}

/* On paper, in metres: a tenth of the finest line that is printed, and the most that a tolerance and a least
 * size can be while the result is still a map. */
#define TOO_FINE 1e-5
#define WIDEST_TOLERANCE 0.005
#define WIDEST_SIZE 0.05

static void review_size(const char *key, hl_length size, double scale, const hl_work *work)
{
    if (size.unit == HL_PAPER_METRES && size.value > WIDEST_SIZE)
        hl_note(work,
                "%s=%gmm is a length on paper, which is %g m on the ground at 1:%.0f; for that length on the "
                "ground, write %s=%gm",
                key, size.value * 1000, size.value * scale, scale, key, size.value);
    if (size.unit == HL_METRES && size.value > 0 && size.value <= WIDEST_SIZE &&
        size.value / scale < TOO_FINE)
        hl_note(work,
                "%s is %g m on the ground, which is too small to see at 1:%.0f; for that length on paper, "
                "write %s=%gmm",
                key, size.value, scale, key, size.value * 1000);
}

static void review_tolerance(const char *key, hl_length tolerance, double scale, const hl_work *work)
{
    if (tolerance.unit != HL_METRES || tolerance.value > WIDEST_TOLERANCE ||
        tolerance.value / scale >= TOO_FINE)
        return;
    char spelling[64];
    if (hl_same_name(key, "TOLERANCE"))
        hl_format(spelling, sizeof spelling, "PAPER_TOLERANCE=%gmm", tolerance.value * 1000);
    else
        hl_format(spelling, sizeof spelling, "%s=%gm", key, tolerance.value * scale);
    hl_note(
        work,
        "%s is %g mm on the ground, which is too small to see at 1:%.0f; for that length on paper, write %s",
        key, tolerance.value * 1000, scale, spelling);
}

void hl_options_review(const hl_option_table *table, const void *options, const hl_work *work)
{
    const hl_option *end = table->rows + table->count;
    size_t size = *(const size_t *)options;
    double scale = 0;
    for (const hl_option *row = table->rows; row < end; row++)
        if (row->spelling == HL_AS_SCALE && row->offset + sizeof scale <= size)
            scale = *(const double *)((const char *)options + row->offset);
    for (const hl_option *row = table->rows; row < end && scale > 0; row++) {
        const hl_length *length = (const hl_length *)((const char *)options + row->offset);
        if (row->offset + sizeof *length > size)
            continue;
        bool is_tolerance = hl_same_name(row->key, "TOLERANCE") || hl_same_name(row->key, "MAX_DEVIATION");
        if (row->spelling == HL_AS_VISIBLE_SIZE)
            review_size(row->key, *length, scale, work);
        else if (row->spelling == HL_AS_LENGTH && is_tolerance)
            review_tolerance(row->key, *length, scale, work);
        if (!is_tolerance && row->spelling != HL_AS_VISIBLE_SIZE)
            continue;
        if (length->unit == HL_METRES && length->value / scale > WIDEST_SIZE)
            hl_note(work, "%s=%gm is %g mm on paper at 1:%.0f: check its unit, and SCALE", row->key,
                    length->value, 1000 * length->value / scale, scale);
    }
}

/* Whether the table has the option, and it is not at its default. */
static bool is_given(const hl_option_table *table, const void *options, const char *key)
{
    const hl_option *row = hl_find_option(table, key);
    return row && hl_option_is_given(row, options);
}

static bool uses_scale(const hl_option_table *table, const void *options)
{
    for (const hl_option *row = table->rows; row < table->rows + table->count; row++)
        if (row->spelling == HL_AS_VISIBLE_SIZE && hl_option_is_given(row, options) &&
            ((const hl_length *)((const char *)options + row->offset))->unit == HL_PAPER_METRES)
            return true;
    return is_given(table, options, "LEGIBLE") || is_given(table, options, "THEME") ||
           is_given(table, options, "MIN_AREA") || is_given(table, options, "CAD");
}

static const char *why_idle_at_scale(const hl_option_table *table, const void *options, const char *key)
{
    bool paper = hl_same_name(key, "PAPER_TOLERANCE");
    if (!hl_options_has(table, "TOLERANCE") || !(paper || hl_same_name(key, "SCALE")))
        return NULL;
    if (!is_given(table, options, "SCALE"))
        return "without SCALE";
    if (!paper && uses_scale(table, options))
        return NULL;
    if (is_given(table, options, "TOLERANCE"))
        return "beside TOLERANCE, which wins";
    return is_given(table, options, "VERTICES") ? "beside VERTICES, which finds the tolerance" : NULL;
}

const char *hl_options_why_idle(const hl_option_table *table, const void *options, const char *key,
                                unsigned contents)
{
    /* A rule applies in a table that has the option which it names. */
    static const struct {
        const char *key, *needs, *why;
        bool legible_serves;
    } by_option[] = {
        {"CORNER_ANGLE", "SMOOTH", "without SMOOTH", true},
        {"KEEP_FEATURES", "MIN_SIZE", "without MIN_SIZE, since nothing is left out", true},
        {"FAIR_MOVE", "FAIR", "without FAIR"},
        {"FAIR_FRACTION", "FAIR", "without FAIR"},
        {"FAIR_PASSES", "FAIR", "without FAIR"},
        {"FAIR_STOP", "FAIR", "without FAIR"},
    };
    static const struct {
        const char *key, *why;
        unsigned needs;
    } by_contents[] = {
        {"KEEP_AREA", "on a layer with no polygons", HL_HOLDS_POLYGONS},
        {"START_DIRECTION", "on a layer with no lines", HL_HOLDS_LINES},
        {"END_DIRECTION", "on a layer with no lines", HL_HOLDS_LINES},
        {"Z_TOLERANCE", "on a layer with no Z values", HL_HOLDS_Z},
        {"M_TOLERANCE", "on a layer with no M values", HL_HOLDS_M},
        {"OFFSET_BY_M", "on a layer with no M values", HL_HOLDS_M},
    };
    if (!is_given(table, options, key))
        return NULL;
    bool legible = is_given(table, options, "LEGIBLE") || is_given(table, options, "THEME");
    for (size_t i = 0; i < HL_COUNT(by_option); i++)
        if (hl_same_name(key, by_option[i].key) && hl_options_has(table, by_option[i].needs) &&
            !is_given(table, options, by_option[i].needs) && !(legible && by_option[i].legible_serves))
            return by_option[i].why;
    for (size_t i = 0; i < HL_COUNT(by_contents); i++)
        if (hl_same_name(key, by_contents[i].key) && !(contents & by_contents[i].needs))
            return by_contents[i].why;
    return why_idle_at_scale(table, options, key);
}
