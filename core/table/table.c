/* Makes a table from text or from cells. */
#include "table/table_text.h"

#include "base/option_table.h"
#include "base/text.h"

const hl_option_table *hl_table_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_table_options, __VA_ARGS__)
    static const hl_option rows[] = {
        OPTION(columns, "COLUMNS", HL_AS_TEXT, NULL,
               "The columns of a table with no header, such as PNEZD, PENZ or XYZ: P is a point's name, E or "
               "X and N or Y its position, Z its height, D a description, and - anything else."),
        OPTION(x_field, "X_FIELD", HL_AS_TEXT, NULL, "A table's column of x, where it has no usual name."),
        OPTION(y_field, "Y_FIELD", HL_AS_TEXT, NULL, "A table's column of y, where it has no usual name."),
        OPTION(z_field, "Z_FIELD", HL_AS_TEXT, NULL, "The column or field of heights."),
        OPTION(radius_field, "RADIUS_FIELD", HL_AS_TEXT, NULL, "A polar table's column of radii."),
        OPTION(angle_field, "ANGLE_FIELD", HL_AS_TEXT, NULL,
               "A polar table's column of angles, anticlockwise from +x."),
        OPTION(angle_unit, "ANGLE_UNIT", HL_AS_CHOICE, "AUTO",
               "AUTO is degrees, unless the column's name says radians.", .choices = "AUTO/DEGREES/RADIANS"),
        OPTION(decimal, "DECIMAL", HL_AS_CHOICE, "AUTO", "A table's decimal mark.",
               .choices = "AUTO/POINT/COMMA"),
        OPTION(crs, "CRS", HL_AS_TEXT, NULL,
               "A table's CRS. The default is a .prj file beside it, else WGS 84 for columns named as "
               "longitude and latitude."),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_table_options)};
    return &table;
}

static size_t place_columns(hl_table *table)
{
    return table->options.columns ? hl_place_letters(table) : hl_place_header(table);
}

static hl_status choose_layout(hl_table *table, const char *text, size_t last, hl_error *error)
{
    hl_table best = *table;
    size_t best_score = 0;
    for (const char *delimiter = "\t;|, "; *delimiter; delimiter++) {
        table->delimiter = *delimiter;
        if (hl_split_records(text, *delimiter, HL_SAMPLED_ROWS, last, &table->records, error) == HL_NO_MEMORY)
            return HL_NO_MEMORY;
        size_t score = place_columns(table) + 1;
        if (score > best_score) {
            best = *table;
            best_score = score;
        }
    }
    best.records = table->records;
    *table = best;
    return HL_OK;
}

static hl_status read_text(hl_table *table, const void *data, size_t size, size_t last, hl_bytes *text,
                           hl_error *error)
{
    if (size > HL_MAX_TABLE_BYTES)
        return hl_fail(error, HL_LIMIT, "the table has more than %zu bytes", HL_MAX_TABLE_BYTES);
    HL_TRY(hl_decode_table(data, size, &table->options.work, text, error));
    HL_TRY(choose_layout(table, (const char *)text->data, last, error));
    return hl_split_records((const char *)text->data, table->delimiter, SIZE_MAX, last, &table->records,
                            error);
}

static hl_status start_table(const hl_table_options *options, hl_table **table, size_t *last, hl_error *error)
{
    hl_table *made = *table = HL_NEW(hl_table, 1);
    HL_TRY(hl_allocated(made, error));
    HL_TRY(hl_options_adopt(hl_table_option_table(), options, &made->options, error));
    return made->options.columns ? hl_read_letters(made, last, error) : HL_OK;
}

static hl_status finish_table(hl_table **table, hl_status status, hl_error *error)
{
    if (status == HL_OK && (status = hl_keep_data_rows(*table, error)) == HL_OK)
        return HL_OK;
    hl_table_free(*table);
    *table = NULL;
    return status;
}

hl_status hl_table_read(const void *text, size_t size, const hl_table_options *options, hl_table **table,
                        hl_error *error)
{
    hl_bytes decoded = {0};
    size_t last = 0;
    hl_status status = start_table(options, table, &last, error);
    if (status == HL_OK)
        status = read_text(*table, text, size, last, &decoded, error);
    hl_bytes_free(&decoded);
    return finish_table(table, status, error);
}

hl_status hl_table_from_cells(const hl_table_value *cells, size_t rows, size_t columns,
                              const hl_table_options *options, hl_table **table, hl_error *error)
{
    size_t last = 0;
    hl_status status = start_table(options, table, &last, error);
    if (status == HL_OK &&
        (status = hl_take_records(cells, rows, columns, &(*table)->records, error)) == HL_OK) {
        place_columns(*table);
        HL_EACH (hl_record, row, (*table)->records.rows)
            if (last)
                row->cell_count = HL_MIN(row->cell_count, (uint32_t)last);
    }
    return finish_table(table, status, error);
}

void hl_table_free(hl_table *table)
{
    if (table)
        hl_records_free(&table->records);
    free(table);
}

size_t hl_table_row_count(const hl_table *table)
{
    return table->records.rows.count - table->first_row;
}

size_t hl_table_row_number(const hl_table *table, size_t row)
{
    return table->records.rows.at[table->first_row + row].number;
}

const char *hl_table_cell(const hl_table *table, size_t row, size_t column)
{
    return hl_record_cell(&table->records, table->first_row + row, column);
}

void hl_table_keep_rows(hl_table *table, const bool *keep)
{
    size_t kept = table->first_row;
    for (size_t row = 0; row < hl_table_row_count(table); row++)
        if (keep[row])
            table->records.rows.at[kept++] = table->records.rows.at[table->first_row + row];
    table->records.rows.count = kept;
}

size_t hl_table_column_count(const hl_table *table)
{
    return table->column_count;
}

const char *hl_table_column_name(const hl_table *table, size_t column)
{
    if (table->options.columns)
        return column < table->column_count ? table->letters[column] : "";
    return table->named ? hl_record_cell(&table->records, table->first_row - 1, column) : "";
}
