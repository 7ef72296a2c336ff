/* The inside of hl_table. */
#ifndef HL_TABLE_TABLE_TEXT_H
#define HL_TABLE_TABLE_TEXT_H

#include "base/array.h"
#include "base/bytes.h"
#include "base/elementary.h"
#include "hyperline/table.h"

#define HL_MAX_TABLE_BYTES ((size_t)1300000000)
enum { HL_MAX_COLUMNS = 65535, HL_MOST_LETTERS = 32 };

/* A header is looked for among this many rows. */
enum { HL_SAMPLED_ROWS = 200 };

#define HL_COLUMNS_ADVICE                                                                                    \
    "give the order of a survey file's columns, as in COLUMNS=PNEZD for point, northing, easting, height "   \
    "and description"

typedef struct {
    uint32_t first_cell, cell_count, number;
} hl_record;

/* The rows that are not empty, without the empty cells at their ends. */
typedef struct {
    hl_bytes text;      /* each cell, trimmed, unquoted and terminated */
    hl_indices cells;   /* where they start */
    hl_doubles numbers; /* of a sheet: one for each cell, or NaN */
    HL_ARRAY(hl_record) rows;
} hl_records;

struct hl_table {
    hl_table_options options;
    hl_records records;
    char delimiter;
    bool named;       /* the record before the first row is a header */
    size_t first_row; /* among the records */
    size_t column_count;
    char letters[HL_MOST_LETTERS][2]; /* the names that COLUMNS gives */
    bool counted; /* a count of the points stands before them, as in a scanner's .pts file */
};

/* Appends the text in UTF-8, with \n alone at the end of each line, and a terminator. */
hl_status hl_decode_table(const uint8_t *data, size_t size, const hl_work *work, hl_bytes *text,
                          hl_error *error);

/* Replaces `records` with up to `most` rows. A space as the delimiter stands for any run of blanks. Cell
 * number `last`, counting from 1, runs to the end of its line; 0 is for none. */
hl_status hl_split_records(const char *text, char delimiter, size_t most, size_t last, hl_records *records,
                           hl_error *error);
/* Fills `records` from a sheet. */
hl_status hl_take_records(const hl_table_value *cells, size_t rows, size_t columns, hl_records *records,
                          hl_error *error);
void hl_records_free(hl_records *records);

static inline const char *hl_record_cell(const hl_records *records, size_t row, size_t column)
{
    const hl_record *record = &records->rows.at[row];
    return column < record->cell_count
               ? (const char *)records->text.data + records->cells.at[record->first_cell + column]
               : "";
}

/* A sheet's exact number in a cell, or NaN. */
static inline double hl_exact_number(const hl_table *table, size_t row, size_t column)
{
    const hl_record *record = &table->records.rows.at[table->first_row + row];
    return table->records.numbers.count && column < record->cell_count
               ? table->records.numbers.at[record->first_cell + column]
               : NAN;
}

/* Finds the header and the first row among the records, and returns how well they then read as a table. */
size_t hl_place_header(hl_table *table);
/* The same for the columns that the options give by their letters. */
size_t hl_place_letters(hl_table *table);
/* Checks those letters. Sets `last` as hl_split_records needs it. */
hl_status hl_read_letters(hl_table *table, size_t *last, hl_error *error);
/* Takes out comments and totals, and refuses a row that is too long. */
hl_status hl_keep_data_rows(hl_table *table, hl_error *error);

/* Reads a cell with this decimal mark, and perhaps with the other, spaces or apostrophes between its
 * thousands. */
bool hl_cell_number(const char *cell, char mark, double *number);

#endif
