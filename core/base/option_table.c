#include "base/option_table.h"

#include "base/array.h"
#include "base/elementary.h"
#include "base/text.h"

const char *hl_choice_name(const char *choices, int index, int *length)
{
    for (; index > 0 && choices; index--) {
        choices = strchr(choices, '/');
        choices = choices ? choices + 1 : NULL;
    }
    *length = choices ? (int)strcspn(choices, "/") : 0;
    return index < 0 ? NULL : choices;
}

static int find_choice(const char *choices, const char *text)
{
    int length = 0;
    const char *name = NULL;
    for (int index = 0; (name = hl_choice_name(choices, index, &length)); index++)
        if (hl_is_name(text, name, (size_t)length))
            return index;
    return -1;
}

bool hl_parse_flag(const char *text, bool *flag)
{
    int choice = find_choice("NO/YES/FALSE/TRUE/OFF/ON/0/1", text);
    *flag = choice % 2 == 1;
    return choice >= 0;
}

size_t hl_parse_list(const char *text, double *numbers, size_t most)
{
    for (size_t count = 0;; text++) {
        double number = 0;
        text = hl_scan_number(text, &number);
        if (!text)
            return 0;
        if (count < most)
            numbers[count] = number;
        count++;
        text += strspn(text, " ");
        if (*text != '/')
            return *text ? 0 : count;
    }
}

static const char *unit_of(const char *text, double *number)
{
    const char *end = hl_scan_number(text, number);
    return end ? end + strspn(end, " ") : NULL;
}

bool hl_parse_length(const char *text, hl_length *length)
{
    static const struct {
        const char *name;
        hl_length size;
    } units[] = {
        {"", {1, HL_LAYER_UNITS}},     {"m", {1, HL_METRES}},       {"km", {1000, HL_METRES}},
        {"cm", {0.01, HL_METRES}},     {"mm", {0.001, HL_METRES}},  {"um", {1e-6, HL_METRES}},
        {"ft", {0.3048, HL_METRES}},   {"in", {0.0254, HL_METRES}}, {"usft", {1200.0 / 3937, HL_METRES}},
        {"mi", {1609.344, HL_METRES}}, {"yd", {0.9144, HL_METRES}}, {"deg", {1, HL_DEGREES}},
    };
    double number = 0;
    const char *unit = unit_of(text, &number);
    for (size_t i = 0; unit && i < HL_COUNT(units); i++)
        if (hl_same_name(unit, units[i].name)) {
            *length = (hl_length){number * units[i].size.value, units[i].size.unit};
            return true;
        }
    return false;
}

/* One side of a scale such as 1in=40ft or 1/4"=1'. 0 unless it is a length with a unit. */
static double metres_in_scale(const char *text, size_t size)
{
    char word[64];
    double numerator = 0;
    hl_length length = {0};
    if (size == 0 || size + 2 > sizeof word)
        return 0;
    if (text[size - 1] == '"' || text[size - 1] == '\'')
        hl_format(word, sizeof word, "%.*s%s", (int)size - 1, text, text[size - 1] == '"' ? "in" : "ft");
    else
        hl_format(word, sizeof word, "%.*s", (int)size, text);
    const char *slash = hl_scan_number(word, &numerator);
    bool is_fraction = slash && *slash == '/';
    if (!hl_parse_length(is_fraction ? slash + 1 : word, &length) || length.unit != HL_METRES)
        return 0;
    double denominator = 0;
    if (is_fraction && hl_scan_number(slash + 1, &denominator))
        return length.value * numerator / (denominator * denominator); /* The length is that many units. */
    return length.value;
}

/* A number whose thousands may be set apart by commas or by spaces, as in 500,000. Only whole groups of three
 * count, so that a decimal comma, as in 2,5 or 0,500, is refused and not misread. */
static bool parse_grouped_number(const char *text, double *number)
{
    static const char digits[] = "0123456789";
    size_t leading = strspn(text, digits);
    char separator = text[leading], plain[64];
    if ((separator != ',' && separator != ' ') || leading == 0 || leading > 3 || text[0] == '0')
        return hl_parse_number(text, number);
    if (hl_format(plain, sizeof plain, "%s", text) >= sizeof plain)
        return false;
    for (char *at = plain + leading; *at == separator && strspn(at + 1, digits) == 3; at += 3)
        memmove(at, at + 1, strlen(at));
    return hl_parse_number(plain, number);
}

static bool parse_scale(const char *text, double *scale)
{
    const char *equals = strchr(text, '=');
    if (!equals)
        return parse_grouped_number(strncmp(text, "1:", 2) == 0 ? text + 2 : text, scale) && *scale > 0;
    double on_paper = metres_in_scale(text, (size_t)(equals - text));
    double on_ground = metres_in_scale(equals + 1, strlen(equals + 1));
    if (!(on_paper > 0 && on_ground > 0))
        return false;
    /* Twelve digits take out the rounding of inches and feet, so that 1in=40ft is exactly 480. */
    char digits[32];
    hl_format(digits, sizeof digits, "%.12g", on_ground / on_paper);
    return hl_parse_number(digits, scale) && *scale > 0;
}

size_t hl_parse_paper_lengths(const char *text, double *metres, size_t most)
{
    for (size_t count = 0;; text++) {
        char word[64];
        hl_length length;
        size_t size = strcspn(text, "/");
        if (size >= sizeof word || count == most)
            return 0;
        hl_format(word, sizeof word, "%.*s", (int)size, text);
        if (!hl_parse_length(word, &length) || length.unit == HL_DEGREES)
            return 0;
        metres[count++] = length.unit == HL_METRES ? length.value : length.value / 1000;
        text += size;
        if (!*text)
            return count;
    }
}

static bool parse_integer(const char *text, int *value)
{
    double number = 0;
    if (!hl_parse_number(text, &number) || number != floor(number) || fabs(number) > 2e9)
        return false;
    *value = (int)number;
    return true;
}

/* A flag is YES or NO, and any other choice is a scope. */
static bool parse_topology(const hl_option *row, const char *text, bool *keeps, hl_scope *scope)
{
    *scope = HL_SCOPE_LAYER;
    if (hl_parse_flag(text, keeps))
        return true;
    int choice = find_choice(row->choices, text);
    *keeps = true;
    *scope = (hl_scope)choice;
    return choice >= 0;
}

static bool parse_area(const char *text, hl_length *side)
{
    static const struct {
        const char *name;
        double area;
        hl_unit unit;
    } units[] = {
        {"", 1, HL_LAYER_UNITS},
        {"m2", 1, HL_METRES},
        {"ha", 1e4, HL_METRES},
        {"km2", 1e6, HL_METRES},
        {"ft2", 0.09290304, HL_METRES},
        {"ac", 4046.8564224, HL_METRES},
        {"mi2", 2589988.110336, HL_METRES},
        {"mm2", 1e-6, HL_PAPER_METRES},
    };
    double number = 0;
    const char *unit = unit_of(text, &number);
    for (size_t i = 0; unit && number >= 0 && i < HL_COUNT(units); i++)
        if (hl_same_name(unit, units[i].name)) {
            *side = (hl_length){sqrt(number * units[i].area), units[i].unit};
            return true;
        }
    return false;
}

static bool parse_budget(const char *text, hl_budget *budget)
{
    const char *unit = unit_of(text, &budget->value);
    budget->is_percent = unit && strcmp(unit, "%") == 0;
    return unit && budget->value > 0 &&
           (budget->is_percent || (!*unit && budget->value == floor(budget->value)));
}

static bool is_box(const hl_box *box)
{
    return isnan(box->xmin) || (box->xmin < box->xmax && box->ymin < box->ymax &&
                                isfinite(box->xmax - box->xmin) && isfinite(box->ymax - box->ymin));
}

static const hl_lock no_lock = {.box = {NAN, NAN, NAN, NAN}};

/* Spelling only: in_range judges the value. */
static bool parse_switch(const char *text, int *member)
{
    bool flag = false;
    bool ok = hl_parse_flag(text, &flag);
    *member = flag ? 1 : -1;
    return ok;
}

static bool parse_value(const hl_option *row, const char *text, void *member)
{
    hl_length length = {0};
    double number = 0;
    switch (row->spelling) {
    case HL_AS_FLAG:
        return hl_parse_flag(text, member);
    case HL_AS_SWITCH:
        return parse_switch(text, member);
    case HL_AS_CHOICE:
        *(int *)member = find_choice(row->choices, text);
        return true;
    case HL_AS_THREADS:
        *(int *)member = 0;
        return hl_same_name(text, "ALL_CPUS") || (parse_integer(text, member) && *(int *)member > 0);
    case HL_AS_INTEGER:
        return parse_integer(text, member) && *(int *)member >= row->low;
    case HL_AS_NUMBER:
        return hl_parse_number(text, member);
    case HL_AS_TEXT:
        *(const char **)member = text;
        return true;
    case HL_AS_SCALE:
        return parse_scale(text, member);
    case HL_AS_LENGTH:
    case HL_AS_SIGNED:
        return hl_parse_length(text, member);
    case HL_AS_VISIBLE_SIZE:
        if (!hl_parse_length(text, member))
            return false;
        if (hl_same_name(unit_of(text, &number), "mm"))
            ((hl_length *)member)->unit = HL_PAPER_METRES;
        return true;
    case HL_AS_AREA:
        return parse_area(text, member);
    case HL_AS_PAPER:
        return hl_parse_paper_lengths(text, member, 1) == 1;
    case HL_AS_BOX:
        return hl_parse_list(text, member, 4) == 4;
    case HL_AS_SMOOTHING:
        *(int *)member = find_choice(row->choices, text) ? find_choice(row->choices, text) : HL_NEVER_SMOOTH;
        return find_choice(row->choices, text) >= 0;
    case HL_AS_BUDGET:
        return parse_budget(text, member);
    case HL_AS_TOPOLOGY:
        return parse_topology(row, text, member, &(hl_scope){0});
    case HL_AS_SNAP:
        *(hl_length *)member = length;
        return hl_same_name(text, "AUTO") || hl_parse_length(text, member);
    case HL_AS_LOCK:
        *(hl_lock *)member = no_lock;
        ((hl_lock *)member)->outline = hl_same_name(text, "OUTLINE");
        return ((hl_lock *)member)->outline || hl_parse_list(text, &((hl_lock *)member)->box.xmin, 4) == 4;
    }
    return false;
}

static bool in_range(const hl_option *row, const void *member)
{
    const int *integer = member;
    const double *number = member;
    const hl_length *length = member;
    int name_length = 0;
    switch (row->spelling) {
    case HL_AS_CHOICE:
        return hl_choice_name(row->choices, *integer, &name_length) != NULL;
    case HL_AS_SMOOTHING:
        return *integer == HL_NEVER_SMOOTH || hl_choice_name(row->choices, *integer, &name_length) != NULL;
    case HL_AS_BUDGET:
        return *number >= 0 && *number <= (((const hl_budget *)member)->is_percent ? 100 : 1e15);
    case HL_AS_SWITCH:
        return *integer >= -1 && *integer <= 1;
    case HL_AS_THREADS:
        return *integer >= 0;
    case HL_AS_INTEGER:
        return (*integer >= row->low && *integer <= row->high) || (!row->initial && *integer == 0);
    case HL_AS_NUMBER:
    case HL_AS_PAPER:
        return (*number >= row->low && *number <= row->high) || (!row->initial && isnan(*number));
    case HL_AS_SCALE:
        return isfinite(*number) && *number >= 0;
    case HL_AS_LENGTH:
    case HL_AS_VISIBLE_SIZE:
    case HL_AS_SIGNED:
        return length->unit == HL_UNSET || (length->unit <= HL_PAPER_METRES && isfinite(length->value) &&
                                            (length->value > 0 || row->spelling == HL_AS_SIGNED ||
                                             (length->value == 0 && row->spelling == HL_AS_VISIBLE_SIZE)));
    case HL_AS_AREA:
        return length->unit <= HL_PAPER_METRES && isfinite(length->value) && length->value >= 0;
    case HL_AS_SNAP:
        return length->unit <= HL_DEGREES && isfinite(length->value) && length->value >= 0;
    case HL_AS_BOX:
        return is_box(member);
    case HL_AS_LOCK:
        return is_box(&((const hl_lock *)member)->box);
    default:
        return true;
    }
}

/* `text` is NULL for a value that came in a struct. */
static hl_status refuse_value(const hl_option *row, const char *text, hl_error *error)
{
    static const char *const expected[] = {
        [HL_AS_FLAG] = "YES or NO",
        [HL_AS_SWITCH] = "YES or NO",
        [HL_AS_THREADS] = "a count of 1 or more, or ALL_CPUS",
        [HL_AS_SCALE] = "a scale such as 50000, 1:50000 or 1in=40ft",
        [HL_AS_LENGTH] = "a length above zero, bare or in m, km, cm, mm, um, ft, usft, in, yd, mi or deg",
        [HL_AS_SIGNED] = "a length, bare or in m, km, cm, mm, um, ft, usft, in, yd, mi or deg",
        [HL_AS_VISIBLE_SIZE] = "a length on the ground, such as 500m, or on paper, such as 0.5mm, or 0",
        [HL_AS_AREA] = "an area on the ground in m2, ha, km2, ft2, ac or mi2, or on paper in mm2, or 0",
        [HL_AS_BUDGET] = "a count such as 20000, or a share up to 100%",
        [HL_AS_BOX] = "xmin/ymin/xmax/ymax, each minimum below its maximum",
        [HL_AS_SNAP] = "AUTO, 0, or a length such as 1m",
        [HL_AS_LOCK] = "OUTLINE, or xmin/ymin/xmax/ymax, each minimum below its maximum",
    };
    char wanted[256];
    if (row->choices)
        hl_format(wanted, sizeof wanted, "one of %s", row->choices);
    else if (row->spelling == HL_AS_PAPER)
        hl_format(wanted, sizeof wanted, "a length on paper from %gmm to %gmm", row->low * 1e3,
                  row->high * 1e3);
    else if (row->spelling == HL_AS_NUMBER && text && !hl_parse_number(text, &(double){0}))
        hl_format(wanted, sizeof wanted, "a number, with a decimal point and no unit");
    else if (row->spelling == HL_AS_INTEGER || row->spelling == HL_AS_NUMBER)
        hl_format(wanted, sizeof wanted, "a %snumber from %.10g to %.10g",
                  row->spelling == HL_AS_INTEGER ? "whole " : "", row->low, row->high);
    else
        hl_format(wanted, sizeof wanted, "%s", expected[row->spelling]);
    return hl_fail(error, HL_INVALID, "%s%s%.200s is not valid: give %s", row->key, text ? "=" : "",
                   text ? text : "", wanted);
}

static size_t member_size(hl_spelling spelling)
{
    switch (spelling) {
    case HL_AS_FLAG:
    case HL_AS_TOPOLOGY:
        return sizeof(bool);
    case HL_AS_LOCK:
        return sizeof(hl_lock);
    case HL_AS_CHOICE:
    case HL_AS_INTEGER:
    case HL_AS_THREADS:
    case HL_AS_SMOOTHING:
    case HL_AS_SWITCH:
        return sizeof(int);
    case HL_AS_BUDGET:
        return sizeof(hl_budget);
    case HL_AS_TEXT:
        return sizeof(const char *);
    case HL_AS_LENGTH:
    case HL_AS_SIGNED:
    case HL_AS_VISIBLE_SIZE:
    case HL_AS_AREA:
    case HL_AS_SNAP:
        return sizeof(hl_length);
    case HL_AS_BOX:
        return sizeof(hl_box);
    default:
        return sizeof(double);
    }
}

static bool holds(size_t size, const hl_option *row)
{
    return row->offset + member_size(row->spelling) <= size;
}

size_t hl_options_size(const hl_option_table *table)
{
    return table->size;
}

/* Room for the member of any row. */
typedef union {
    bool flag;
    int integer;
    double number;
    const char *text;
    hl_length length;
    hl_box box;
    hl_lock lock;
    hl_budget budget;
} any_member;

/* `member` is all zeros. */
static void set_default(const hl_option *row, void *member)
{
    if (row->initial)
        parse_value(row, row->initial, member);
    else if (row->spelling == HL_AS_NUMBER || row->spelling == HL_AS_PAPER)
        *(double *)member = NAN;
    else if (row->spelling == HL_AS_BOX)
        *(hl_box *)member = no_lock.box;
    else if (row->spelling == HL_AS_LOCK)
        *(hl_lock *)member = no_lock;
}

void hl_options_init(const hl_option_table *table, void *options, size_t size)
{
    memset(options, 0, size);
    *(size_t *)options = size;
    for (const hl_option *row = table->rows; row < table->rows + table->count; row++)
        if (holds(size, row))
            set_default(row, (char *)options + row->offset);
}

bool hl_option_is_given(const hl_option *row, const void *options)
{
    if (!holds(*(const size_t *)options, row))
        return false;
    any_member given, usual;
    memset(&usual, 0, sizeof usual);
    set_default(row, &usual);
    memcpy(&given, (const char *)options + row->offset, member_size(row->spelling));
    switch (row->spelling) {
    case HL_AS_LENGTH:
    case HL_AS_SIGNED:
    case HL_AS_VISIBLE_SIZE:
    case HL_AS_SNAP:
        return given.length.unit != usual.length.unit || given.length.value != usual.length.value;
    case HL_AS_BUDGET:
        return given.budget.value > 0;
    case HL_AS_LOCK:
        return given.lock.outline || !isnan(given.lock.box.xmin);
    default:
        return memcmp(&given, &usual, member_size(row->spelling)) != 0;
    }
}

hl_status hl_options_adopt(const hl_option_table *table, const void *given, void *options, hl_error *error)
{
    hl_options_init(table, options, table->size);
    if (!given)
        return HL_OK;
    size_t size = *(const size_t *)given;
    if (size <= sizeof size || size > 65536)
        return hl_fail(error, HL_INVALID, "the options do not come from their defaults function");
    memcpy(options, given, HL_MIN(size, table->size));
    *(size_t *)options = table->size;
    for (const hl_option *row = table->rows; row < table->rows + table->count; row++)
        if (!in_range(row, (const char *)options + row->offset))
            return refuse_value(row, NULL, error);
    return HL_OK;
}

bool hl_options_describe(const hl_option_table *table, size_t index, hl_option_info *info)
{
    static const char *const types[] = {"boolean", "choice", "integer", "number"};
    if (index >= table->count)
        return false;
    const hl_option *row = &table->rows[index];
    hl_spelling spelling = row->spelling == HL_AS_SWITCH ? HL_AS_FLAG : row->spelling;
    const char *type = spelling <= HL_AS_NUMBER ? types[spelling] : "text";
    if (row->choices)
        type = "choice";
    *info = (hl_option_info){row->key, type, row->choices, row->initial, row->help};
    return true;
}

const hl_option *hl_find_option(const hl_option_table *table, const char *key)
{
    for (size_t i = 0; i < table->count; i++)
        if (hl_same_name(key, table->rows[i].key))
            return &table->rows[i];
    return NULL;
}

bool hl_options_has(const hl_option_table *table, const char *key)
{
    return hl_find_option(table, key) != NULL;
}

static hl_status refuse_key(const hl_option_table *table, const char *key, hl_error *error)
{
    const char *keys[HL_MOST_OPTIONS];
    size_t count = HL_MIN(table->count, HL_COUNT(keys));
    for (size_t i = 0; i < count; i++)
        keys[i] = table->rows[i].key;
    char advice[256] = "no option has a name like it, so see the manual for those that there are";
    hl_suggest_names(key, keys, count, advice, sizeof advice);
    return hl_fail(error, HL_INVALID, "unknown option %.60s; %s", key, advice);
}

hl_status hl_options_set(const hl_option_table *table, void *options, const char *key, const char *value,
                         hl_error *error)
{
    const hl_option *row = hl_find_option(table, key);
    if (!row)
        return refuse_key(table, key, error);
    if (!holds(*(const size_t *)options, row))
        return hl_fail(error, HL_INVALID, "%s needs a program that is built for this release", row->key);
    any_member parsed = {.lock = {0}};
    if (row->list_offset && row->list_offset < *(const size_t *)options) {
        const char *list = strchr(value, '/') ? value : NULL;
        memcpy((char *)options + row->list_offset, &list, sizeof list);
        if (list)
            return HL_OK;
    }
    if (!parse_value(row, value, &parsed) || !in_range(row, &parsed))
        return refuse_value(row, value, error);
    if (row->spelling == HL_AS_TOPOLOGY) {
        hl_scope scope;
        parse_topology(row, value, &parsed.flag, &scope);
        if (row->scope_offset < *(const size_t *)options)
            memcpy((char *)options + row->scope_offset, &scope, sizeof scope);
        else if (scope != HL_SCOPE_LAYER)
            return hl_fail(error, HL_INVALID, "%s=%.20s needs a program that is built for this release", key,
                           value);
    }
    memcpy((char *)options + row->offset, &parsed, member_size(row->spelling));
    return HL_OK;
}

hl_status hl_options_set_shapes(const hl_option_table *table, void *options, const uint32_t *layers,
                                const hl_length *tolerances, hl_error *error)
{
    const hl_option *row = hl_find_option(table, "TOPOLOGY");
    if (!row || row->scope_offset + sizeof(hl_topology) > *(const size_t *)options)
        return hl_fail(error, HL_INVALID, "these options have no rules of topology");
    hl_topology *rules = (hl_topology *)((char *)options + row->scope_offset);
    rules->layers = layers;
    rules->tolerances = tolerances;
    return HL_OK;
}
