/* Finds a table's header and its rows of data among the records. */
#include "base/text.h"
#include "table/table_text.h"

static bool is_number(const char *cell)
{
    double number = 0;
    return hl_cell_number(cell, '.', &number) || hl_cell_number(cell, ',', &number);
}

static size_t count_numbers(const hl_records *records, size_t row)
{
    size_t count = 0;
    for (size_t column = 0; column < records->rows.at[row].cell_count; column++)
        if (is_number(hl_record_cell(records, row, column)))
            count++;
    return count;
}

/* "1,5 2,5 3,5" is three numbers, but cut at its commas it has cells with spaces in them. With `or_words`,
 * only cells that start with a digit count. */
static bool has_only_numbers(const hl_records *records, size_t row, bool or_words)
{
    for (size_t column = 0; column < records->rows.at[row].cell_count; column++) {
        const char *cell = hl_record_cell(records, row, column);
        if ((!is_number(cell) || strchr(cell, ' ')) && !(or_words && (*cell < '0' || *cell > '9')))
            return false;
    }
    return true;
}

static bool is_comment(const hl_records *records, size_t row)
{
    const char *first = hl_record_cell(records, row, 0);
    return strncmp(first, "# ", 2) == 0 || (first[0] == '#' && records->rows.at[row].cell_count == 1);
}

/* The first of `count` records that has two numbers; or `count`. */
static size_t first_numeric_row(const hl_records *records, size_t count)
{
    size_t row = 0;
    while (row < count && (count_numbers(records, row) < 2 || is_comment(records, row)))
        row++;
    return row;
}

/* The record after a header that names coordinates; or 0. A title can hold an x and a y too, so the last
 * header before the numbers wins. */
static size_t after_named_coordinates(hl_table *table, size_t count, size_t first_numeric)
{
    size_t found = 0;
    table->named = true;
    for (size_t row = 0; row < count && (!found || row < first_numeric); row++) {
        table->first_row = row + 1;
        table->column_count = table->records.rows.at[row].cell_count;
        if (count_numbers(&table->records, row) < table->column_count &&
            hl_table_coordinates(table) != HL_NO_COORDINATES)
            found = row + 1;
    }
    return found;
}

/* A row scores 2 if it fits the columns and has two numbers, and 3 if it has nothing else. */
static size_t score_rows(const hl_table *table, size_t count)
{
    const hl_records *records = &table->records;
    size_t score = 0;
    for (size_t row = table->first_row; row < count; row++)
        if (records->rows.at[row].cell_count <= table->column_count && count_numbers(records, row) >= 2)
            score += has_only_numbers(records, row, false) ? 3 : 2;
    return score;
}

size_t hl_place_header(hl_table *table)
{
    const hl_records *records = &table->records;
    size_t count = HL_MIN(records->rows.count, HL_SAMPLED_ROWS),
           first_numeric = first_numeric_row(records, count);
    size_t after_header = after_named_coordinates(table, count, first_numeric), score = 0;
    if (after_header) {
        table->first_row = after_header;
        score += 3 * HL_SAMPLED_ROWS; /* as much as all the rows can score */
    } else if (first_numeric < count) {
        table->first_row = first_numeric;
        table->named = first_numeric > 0 && records->rows.at[first_numeric - 1].cell_count > 1;
    } else {
        table->first_row = HL_MIN(count, 1);
        table->named = count > 0;
    }
    size_t top_row = table->named ? table->first_row - 1 : table->first_row;
    table->column_count = count ? records->rows.at[top_row].cell_count : 0;
    if (table->named && table->column_count > 1)
        score += 2;
    const char *before =
        !table->named && table->first_row ? hl_record_cell(records, table->first_row - 1, 0) : "";
    table->counted = *before && strspn(before, "0123456789") == strlen(before);
    return score + score_rows(table, count);
}

hl_status hl_read_letters(hl_table *table, size_t *last, hl_error *error)
{
    const char *given = table->options.columns;
    size_t count = strlen(given), east = 0, north = 0, heights = 0;
    bool known = count <= HL_MOST_LETTERS && strspn(given, "PNEZDXYHpnezdxyh-") == count;
    for (size_t i = 0; known && i < count; i++) {
        char letter = table->letters[i][0] = given[i] >= 'a' ? (char)(given[i] - 'a' + 'A') : given[i];
        if (letter == 'E' || letter == 'X')
            east++;
        else if (letter == 'N' || letter == 'Y')
            north++;
        else if (letter == 'Z' || letter == 'H')
            heights++;
    }
    if (!known || east != 1 || north != 1 || heights > 1)
        return hl_fail(error, HL_INVALID,
                       "COLUMNS=%.60s is not valid: give a letter for each column, such as PNEZD or XYZ, "
                       "from P for a point's "
                       "name, E or X, N or Y, Z for its height, D for a description, and - for anything else",
                       given);
    *last = table->letters[count - 1][0] == 'D' ? count : 0;
    return HL_OK;
}

static bool fits_letters(const hl_table *table, size_t row)
{
    for (size_t column = 0; column < table->column_count; column++)
        if (strchr("NEXY", table->letters[column][0]) &&
            !is_number(hl_record_cell(&table->records, row, column)))
            return false;
    return true;
}

size_t hl_place_letters(hl_table *table)
{
    size_t fitting = 0;
    table->named = true;
    table->first_row = 0;
    table->column_count = strlen(table->options.columns);
    for (size_t row = HL_MIN(table->records.rows.count, HL_SAMPLED_ROWS); row-- > 0;)
        if (fits_letters(table, row)) {
            table->first_row = row;
            fitting += has_only_numbers(&table->records, row, true) ? 2 : 1;
        }
    /* A first point whose position is mistyped is no header: it has other numbers. */
    while (table->first_row && count_numbers(&table->records, table->first_row - 1) >= 2 &&
           !is_comment(&table->records, table->first_row - 1) &&
           table->records.rows.at[table->first_row - 1].cell_count ==
               table->records.rows.at[table->first_row].cell_count)
        table->first_row--;
    return fitting;
}

/* A spreadsheet's row of totals would be a point far from all the others. It is the last, and the only one
 * with its name. */
static void leave_out_totals(hl_table *table)
{
    static const char *const names[] = {"total", "totals", "total:", "grand total", "sum",    "average",
                                        "mean",  "summe",  "gesamt", "somme",       "totale", "totaal"};
    size_t rows = hl_table_row_count(table), name = 0;
    const char *cell = rows > 1 ? hl_table_cell(table, rows - 1, 0) : "";
    while (name < HL_COUNT(names) && !hl_same_name(cell, names[name]))
        name++;
    if (name == HL_COUNT(names))
        return;
    for (size_t row = 0; row + 1 < rows; row++)
        if (hl_same_name(hl_table_cell(table, row, 0), cell))
            return;
    hl_note(&table->options.work, "left out row %zu, \"%s\", as a summary of the others",
            hl_table_row_number(table, rows - 1), cell);
    table->records.rows.count--;
}

static const char *advice_on_long_row(const hl_table *table)
{
    if (table->options.columns)
        return "end COLUMNS with D to take the rest of each line";
    if (!table->named)
        return HL_COLUMNS_ADVICE;
    if (table->delimiter == ',')
        return "quote any cell that holds a comma, or part the cells with semicolons";
    return "quote any cell that holds the delimiter, or name the further columns in the header";
}

hl_status hl_keep_data_rows(hl_table *table, hl_error *error)
{
    hl_records *records = &table->records;
    size_t kept = table->first_row;
    for (size_t row = kept; row < records->rows.count; row++) {
        hl_record record = records->rows.at[row];
        if (is_comment(records, row) && (count_numbers(records, row) < 2 || table->delimiter == ' '))
            continue;
        if (record.cell_count > table->column_count)
            return hl_fail(error, HL_INVALID, "row %u has %u cells, but the table has %zu columns: %s",
                           record.number, record.cell_count, table->column_count, advice_on_long_row(table));
        records->rows.at[kept++] = record;
    }
    records->rows.count = kept;
    leave_out_totals(table);
    return HL_OK;
}
