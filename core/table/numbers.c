/* Numbers in cells, with either decimal mark. */

#include "base/elementary.h"
#include "base/text.h"
#include "table/table_text.h"

#define DIGITS "0123456789"
#define MINUS_SIGN "\xE2\x88\x92"

/* The length of the separator at `at`, if exactly three digits follow it. */
static size_t thousands_size(const char *at, char mark)
{
    const char *const separators[] = {mark == '.' ? "," : ".", " ", "'", "\u2019", "\u00A0", "\u202F"};
    for (size_t i = 0; i < HL_COUNT(separators) && *at && *at != mark; i++) {
        size_t size = strlen(separators[i]);
        if (!strncmp(at, separators[i], size) && strspn(at + size, DIGITS) == 3)
            return size;
    }
    return 0;
}

bool hl_cell_number(const char *cell, char mark, double *number)
{
    char plain[400];
    size_t size = 0;
    if (strlen(cell) >= sizeof plain)
        return false;
    if (!strncmp(cell, MINUS_SIGN, strlen(MINUS_SIGN))) {
        plain[size++] = '-';
        cell += strlen(MINUS_SIGN);
    } else if (*cell == '-') {
        plain[size++] = *cell++;
    } else if (*cell == '+') {
        cell++;
    }
    size_t digits = strspn(cell, DIGITS);
    bool groups = digits >= 1 && digits <= 3 && *cell != '0';
    if (!digits && *cell != mark)
        return false;
    for (size_t separator = 1; separator; digits = 3) {
        memcpy(plain + size, cell, digits);
        size += digits;
        separator = groups ? thousands_size(cell + digits, mark) : 0;
        cell += digits + separator;
    }
    if (strpbrk(*cell == mark ? cell + 1 : cell, ".,"))
        return false;
    memcpy(plain + size, cell, strlen(cell) + 1);
    plain[size] = *cell == mark ? '.' : *cell;
    return hl_parse_number(plain, number);
}

static bool is_missing(const hl_table *table, const char *cell)
{
    static const char *const spellings[] = {"",     "NA", "N/A", "#N/A",   "NaN",   "NULL",
                                            "None", "-",  "--",  "\u2013", "\u2014"};
    for (size_t i = 0; i < HL_COUNT(spellings); i++)
        if (hl_same_name(cell, spellings[i]))
            return true;
    return table->options.missing && hl_same_name(cell, table->options.missing);
}

typedef struct {
    const char *text; /* NULL until one is found */
    size_t row;       /* as a spreadsheet numbers it */
} example;

/* The first cells that have a meaning only with a decimal point, only with a comma, and with both. */
typedef struct {
    example point, comma, either;
} evidence;

static void weigh_cell(const hl_table *table, size_t row, size_t column, evidence *seen)
{
    const char *cell = hl_table_cell(table, row, column);
    double number = 0;
    if (!strpbrk(cell, ".,") || !isnan(hl_exact_number(table, row, column)) ||
        (seen->point.text && !strchr(cell, ',')))
        return;
    bool point = hl_cell_number(cell, '.', &number), comma = hl_cell_number(cell, ',', &number);
    example *first = NULL;
    if (point && comma)
        first = &seen->either;
    else if (point)
        first = &seen->point;
    else if (comma)
        first = &seen->comma;
    if (first && !first->text)
        *first = (example){cell, hl_table_row_number(table, row)};
}

static hl_status find_mark(const hl_table *table, size_t column, char *mark, hl_error *error)
{
    evidence own = {0}, all = {0};
    for (size_t row = 0; row < hl_table_row_count(table); row++)
        weigh_cell(table, row, column, &own);
    if (own.point.text && own.comma.text)
        return hl_fail(error, HL_INVALID,
                       "row %zu has a decimal point (%.40s), but row %zu a decimal comma (%.40s): use one of "
                       "the two throughout",
                       own.point.row, own.point.text, own.comma.row, own.comma.text);
    *mark = own.comma.text ? ',' : '.';
    if (own.point.text || own.comma.text || !own.either.text)
        return HL_OK;
    for (size_t row = 0; row < hl_table_row_count(table); row++)
        for (size_t other = 0; other < table->records.rows.at[table->first_row + row].cell_count; other++)
            weigh_cell(table, row, other, &all);
    bool has_comma = strchr(own.either.text, ',') != NULL;
    if (all.point.text && !all.comma.text) {
        *mark = '.';
    } else if (all.comma.text && !all.point.text) {
        *mark = ',';
    } else if (table->delimiter == ';') {
        *mark = has_comma ? ',' : '.';
        hl_note(&table->options.work,
                "row %zu: %.40s is read as a decimal fraction; if it is in thousands, give DECIMAL=%s",
                own.either.row, own.either.text, has_comma ? "POINT" : "COMMA");
    } else if (has_comma) {
        return hl_fail(error, HL_INVALID,
                       "row %zu: %.40s may have a decimal comma, or be in thousands: give DECIMAL=COMMA or "
                       "DECIMAL=POINT",
                       own.either.row, own.either.text);
    }
    return HL_OK;
}

hl_status hl_table_numbers(const hl_table *table, size_t column, double *numbers, hl_error *error)
{
    char mark = table->options.decimal == HL_DECIMAL_COMMA ? ',' : '.';
    if (table->options.decimal == HL_DECIMAL_AUTO)
        HL_TRY(find_mark(table, column, &mark, error));
    for (size_t row = 0; row < hl_table_row_count(table); row++) {
        const char *cell = hl_table_cell(table, row, column);
        numbers[row] = hl_exact_number(table, row, column);
        if (!isnan(numbers[row]) || hl_cell_number(cell, mark, &numbers[row]))
            continue;
        if (!is_missing(table, cell))
            return hl_fail(error, HL_INVALID, "row %zu, column %zu%s%.60s: \"%.60s\" is not a number",
                           hl_table_row_number(table, row), column + 1, table->named ? ", " : "",
                           hl_table_column_name(table, column), cell);
        numbers[row] = NAN;
    }
    return HL_OK;
}
