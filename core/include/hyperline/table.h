/* Tables of points, as spreadsheets and survey instruments save them. */
#ifndef HYPERLINE_TABLE_H
#define HYPERLINE_TABLE_H

#include "options.h"

typedef struct hl_table hl_table;

typedef enum { HL_DECIMAL_AUTO, HL_DECIMAL_POINT, HL_DECIMAL_COMMA } hl_decimal_mark;
typedef enum { HL_ANGLE_AUTO, HL_ANGLE_DEGREES, HL_ANGLE_RADIANS } hl_angle_unit;

/* A column that is NULL is found by its usual names. */
typedef struct {
    size_t size;
    hl_work work;
    const char *x_field, *y_field, *z_field, *radius_field, *angle_field;
    hl_angle_unit angle_unit;
    hl_decimal_mark decimal;
    const char *crs; /* not read here: it is for the caller to give to the points */
} hl_table_options;

HL_API const hl_option_table *hl_table_option_table(void);

static inline hl_table_options hl_table_defaults(void)
{
    hl_table_options options;
    hl_options_init(hl_table_option_table(), &options, sizeof options);
    return options;
}

/* Reads delimited text into a new table, which the caller frees with hl_table_free. The table keeps pointing
 * at what `options` points at. Any bytes are safe to pass. */
HL_API hl_status hl_table_read(const void *text, size_t size, const hl_table_options *options,
                               hl_table **table, hl_error *error);
HL_API void hl_table_free(hl_table *table);

/* The rows below the header that are not empty. */
HL_API size_t hl_table_row_count(const hl_table *table);
/* The number that a spreadsheet would show beside a row. */
HL_API size_t hl_table_row_number(const hl_table *table, size_t row);
/* In UTF-8, and valid while the table lives. */
HL_API const char *hl_table_cell(const hl_table *table, size_t row, size_t column);

/* Finds a column, ignoring letter case. `key` names the option in the message, which lists the columns. */
HL_API hl_status hl_table_column(const hl_table *table, const char *key, const char *name, size_t *column,
                                 hl_error *error);

typedef enum {
    HL_NO_COORDINATES,
    HL_PLANE_COORDINATES,
    HL_LONLAT_COORDINATES,
    HL_POLAR_COORDINATES
} hl_coordinates;

/* What the names of the columns say about the points. */
HL_API hl_coordinates hl_table_coordinates(const hl_table *table);
/* The column of heights; an error if there is none. */
HL_API hl_status hl_table_height_column(const hl_table *table, size_t *column, hl_error *error);

/* These fill one value for each row, with NaN for an empty cell, or one such as NA. */
HL_API hl_status hl_table_numbers(const hl_table *table, size_t column, double *numbers, hl_error *error);
HL_API hl_status hl_table_points(const hl_table *table, hl_point *points, hl_error *error);

#endif
