/* Splits text into rows and cells. */
#include "table/table_text.h"

void hl_records_free(hl_records *records)
{
    hl_bytes_free(&records->text);
    HL_RELEASE(records->cells);
    HL_RELEASE(records->numbers);
    HL_RELEASE(records->rows);
}

/* The length of a space that is not ASCII's, such as a no-break space; else 0. */
static size_t wide_space_size(const char *at)
{
    static const char *const spaces[] = {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x87", "\xE2\x80\x89",
                                         "\xE3\x80\x80"};
    for (size_t i = 0; *at & 0x80 && i < HL_COUNT(spaces); i++)
        if (!strncmp(at, spaces[i], strlen(spaces[i])))
            return strlen(spaces[i]);
    return 0;
}

/* The length of any space, or of a tab that is not the delimiter; else 0. */
static size_t blank_size(const char *at, char delimiter)
{
    if (*at == ' ' || (*at == '\t' && delimiter != '\t'))
        return 1;
    return wide_space_size(at);
}

static const char *after_blanks(const char *at, char delimiter)
{
    while (blank_size(at, delimiter))
        at += blank_size(at, delimiter);
    return at;
}

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

/* Whether the wide spaces between a line's digits part thousands, and not cells. They do if each has the
 * right digits round it, and plain blanks are there to part the cells. */
static bool groups_thousands(const char *line)
{
    bool plain_blanks = false, fraction = false;
    size_t digits = 0;
    for (const char *at = line; *at && *at != '\n';) {
        size_t space = wide_space_size(at);
        if (space && digits && is_digit(at[space]) &&
            (fraction || digits > 3 || strspn(at + space, "0123456789") != 3))
            return false;
        plain_blanks |= digits && (*at == ' ' || *at == '\t');
        if (is_digit(*at)) {
            digits++;
        } else {
            fraction = *at == '.' || *at == ',';
            digits = 0;
        }
        at += HL_MAX(space, 1);
    }
    return plain_blanks;
}

/* How the cells of one line are parted. */
typedef struct {
    char delimiter;
    bool thousands; /* a wide space between digits is inside a number */
} parting;

/* `at` is not the start of a cell if it is a blank. */
static bool ends_cell(const char *at, parting how)
{
    if (!*at || *at == '\n' || *at == how.delimiter)
        return true;
    size_t blank = how.delimiter == ' ' ? blank_size(at, ' ') : 0;
    return blank == 1 || (blank > 1 && !(how.thousands && is_digit(at[-1]) && is_digit(at[blank])));
}

/* Appends one cell, less the blanks round it. Returns where it ends, or NULL if its quote is never closed. */
static const char *copy_cell(const char *at, parting how, hl_bytes *text)
{
    size_t start = text->size, kept = start;
    bool quoted = *at == '"';
    if (quoted)
        at++;
    while (quoted || !ends_cell(at, how)) {
        if (!*at)
            return NULL;
        if (quoted && *at == '"') {
            at++;
            quoted = *at == '"'; /* two quotes stand for one */
            if (!quoted)
                continue;
        }
        size_t blank = blank_size(at, ' '), size = HL_MAX(blank, 1);
        if (!blank || text->size > start)
            hl_put(text, at, size);
        if (!blank)
            kept = text->size;
        at += size;
    }
    text->size = kept;
    hl_put_byte(text, 0);
    return at;
}

/* Appends the rest of a line as one cell, with plain spaces. A quote in it is an inch mark, unless a pair of
 * them is round it all. */
static const char *copy_rest(const char *at, char delimiter, hl_bytes *text)
{
    size_t length = strcspn(at, "\n"), kept = length;
    while (kept && (at[kept - 1] == ' ' || at[kept - 1] == '\t' || at[kept - 1] == delimiter))
        kept--;
    bool quoted = kept > 1 && at[0] == '"' && at[kept - 1] == '"';
    if (quoted)
        kept--;
    for (size_t i = quoted ? 1 : 0; i < kept;) {
        size_t space = wide_space_size(at + i);
        hl_put_byte(text, space ? ' ' : (uint8_t)at[i]);
        i += HL_MAX(space, 1);
    }
    hl_put_byte(text, 0);
    return at + length;
}

/* Adds the row that starts at `*text`, unless it is empty, and moves to the end of its last line. */
static hl_status split_row(const char **text, uint32_t number, char delimiter, size_t last,
                           hl_records *records, hl_error *error)
{
    const char *at = *text;
    const parting how = {delimiter, delimiter == ' ' && groups_thousands(at)};
    hl_record row = {(uint32_t)records->cells.count, 0, number};
    for (uint32_t column = 1;; column++) {
        size_t start = records->text.size;
        at = after_blanks(at, delimiter);
        at = column == last ? copy_rest(at, delimiter, &records->text) : copy_cell(at, how, &records->text);
        if (!at)
            return hl_fail(error, HL_INVALID,
                           "row %u opens a quote that is never closed: close it, or remove it", number);
        if (column > HL_MAX_COLUMNS)
            return hl_fail(error, HL_LIMIT, "row %u has more than %d cells, which is the limit", number,
                           HL_MAX_COLUMNS);
        HL_TRY(hl_allocated(!records->text.failed && HL_PUSH(records->cells, (uint32_t)start), error));
        if (records->text.data[start])
            row.cell_count = column;
        if (!*at || *at == '\n')
            break;
        if (*at == delimiter)
            at++;
    }
    *text = at;
    records->cells.count = row.first_cell + row.cell_count;
    return hl_allocated(!row.cell_count || HL_PUSH(records->rows, row), error);
}

hl_status hl_split_records(const char *text, char delimiter, size_t most, size_t last, hl_records *records,
                           hl_error *error)
{
    records->text.size = records->cells.count = records->rows.count = 0;
    for (uint32_t number = 1; *text && records->rows.count < most; number++) {
        HL_TRY(split_row(&text, number, delimiter, last, records, error));
        if (*text == '\n')
            text++;
    }
    return HL_OK;
}

hl_status hl_take_records(const hl_table_value *cells, size_t rows, size_t columns, hl_records *records,
                          hl_error *error)
{
    if (columns > HL_MAX_COLUMNS || rows > HL_MAX_TABLE_BYTES)
        return hl_fail(error, HL_LIMIT, "the table has more than %d columns or %zu rows", HL_MAX_COLUMNS,
                       HL_MAX_TABLE_BYTES);
    for (uint32_t number = 1; number <= rows; number++) {
        hl_record row = {(uint32_t)records->cells.count, 0, number};
        for (uint32_t column = 1; column <= columns; column++, cells++) {
            const char *text = after_blanks(cells->text ? cells->text : "", 0);
            size_t start = records->text.size, length = strlen(text);
            while (length && blank_size(text + length - 1, 0))
                length--;
            if (start + length > HL_MAX_TABLE_BYTES)
                return hl_fail(error, HL_LIMIT, "the table has more than %zu bytes", HL_MAX_TABLE_BYTES);
            hl_put(&records->text, text, length);
            hl_put_byte(&records->text, 0);
            HL_TRY(hl_allocated(!records->text.failed && HL_PUSH(records->cells, (uint32_t)start) &&
                                    HL_PUSH(records->numbers, cells->number),
                                error));
            if (length)
                row.cell_count = column;
        }
        records->numbers.count = records->cells.count = row.first_cell + row.cell_count;
        HL_TRY(hl_allocated(!row.cell_count || HL_PUSH(records->rows, row), error));
    }
    return HL_OK;
}
