/* Tables of points, as spreadsheets and survey instruments save them. */
#ifndef HYPERLINE_TABLE_H
#define HYPERLINE_TABLE_H

#include "options.h"

/* Rows of cells, with a name for each column if there is a header. */
typedef struct hl_table hl_table;

/* What parts a number's whole from its fraction. */
typedef enum {
    HL_DECIMAL_AUTO,  /* whichever the cells show; an error where they leave it in doubt */
    HL_DECIMAL_POINT, /* 1.5 */
    HL_DECIMAL_COMMA  /* 1,5 */
} hl_decimal_mark;

/* The unit of a polar table's angles. */
typedef enum {
    HL_ANGLE_AUTO,    /* degrees, unless the column's name says radians */
    HL_ANGLE_DEGREES, /* 360 to a turn */
    HL_ANGLE_RADIANS  /* 2 pi to a turn */
} hl_angle_unit;

/* How a table is read. */
typedef struct {
    size_t size;  /* set by hl_table_defaults */
    hl_work work; /* for notes */
    /* The names of the columns, or their numbers from 1 where there is no header. One that is NULL is found
     * by its usual names. */
    const char *x_field, *y_field, *z_field, *radius_field, *angle_field;
    hl_angle_unit angle_unit; /* of `angle_field` */
    hl_decimal_mark decimal;  /* of every number */
    const char *crs;          /* not read here: it is for the caller to give to the points */
    const char *columns;      /* a letter for each column of a survey's file, such as "PNEZD"; or NULL */
    const char *missing;      /* a word that stands for no number, such as "Dry"; or NULL */
} hl_table_options;

/* The table that hl_options_set needs for an hl_table_options. */
HL_API const hl_option_table *hl_table_option_table(void);

/* Options with nothing given. */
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

/* One cell of a sheet. */
typedef struct {
    const char *text; /* as it is shown, in UTF-8 */
    double number;    /* its exact value, or NaN to have the text read */
} hl_table_value;

/* The same from a sheet's cells, row by row, with any title and header among them. */
HL_API hl_status hl_table_from_cells(const hl_table_value *cells, size_t rows, size_t columns,
                                     const hl_table_options *options, hl_table **table, hl_error *error);
/* Frees a table, which may be NULL. */
HL_API void hl_table_free(hl_table *table);

/* The rows below the header that are not empty. */
HL_API size_t hl_table_row_count(const hl_table *table);
/* The number that a spreadsheet would show beside a row. */
HL_API size_t hl_table_row_number(const hl_table *table, size_t row);
/* A cell's text, in UTF-8. It is valid while the table lives. */
HL_API const char *hl_table_cell(const hl_table *table, size_t row, size_t column);
/* Takes out each row whose flag in `keep` is false. The others keep their numbers. */
HL_API void hl_table_keep_rows(hl_table *table, const bool *keep);

/* How many columns there are. */
HL_API size_t hl_table_column_count(const hl_table *table);
/* A column's name in the header, or its letter in `columns`; else empty. */
HL_API const char *hl_table_column_name(const hl_table *table, size_t column);
/* Finds a column, ignoring letter case. `key` names the option in the message, which lists the columns. */
HL_API hl_status hl_table_column(const hl_table *table, const char *key, const char *name, size_t *column,
                                 hl_error *error);

/* The kinds of position that a table can give. */
typedef enum {
    HL_NO_COORDINATES,     /* no two columns are named as such */
    HL_PLANE_COORDINATES,  /* x and y, or an easting and a northing */
    HL_LONLAT_COORDINATES, /* a longitude and a latitude */
    HL_POLAR_COORDINATES   /* a radius and an angle */
} hl_coordinates;

/* What the names of the columns say about the points. */
HL_API hl_coordinates hl_table_coordinates(const hl_table *table);
/* The column of heights; an error if there is none. */
HL_API hl_status hl_table_height_column(const hl_table *table, size_t *column, hl_error *error);

/* Whether a column's name is a usual one for the points' descriptions, such as "Desc" or "Code". */
HL_API bool hl_is_description_name(const char *name);

/* Fills one number for each row, with NaN for an empty cell, or one such as NA. */
HL_API hl_status hl_table_numbers(const hl_table *table, size_t column, double *numbers, hl_error *error);
/* Fills one position for each row, with NaN likewise. */
HL_API hl_status hl_table_points(const hl_table *table, hl_point *points, hl_error *error);

#endif
