/* Features in memory, by column: those waiting to be packed, and the attributes of a block that has been
 * read. */
#ifndef HL_CONTAINER_ROWS_H
#define HL_CONTAINER_ROWS_H

#include "geometry/shapes/shape_list.h"
#include "hyperline/hpk.h"

typedef struct {
    hl_hpk_column_type type;
    hl_bytes states; /* one for each row; the rows past them are unset */
    /* For each row: an integer, a double's bits, or where its string ends in `text`. */
    HL_ARRAY(uint64_t) words;
    hl_bytes text;
} hl_column;

typedef struct {
    HL_ARRAY(int64_t) ids;
    HL_ARRAY(hl_column) columns;
    HL_ARRAY(hl_shapes) geometries;
} hl_rows;

/* Functions that return bool return false when out of memory. */
bool hl_column_put(hl_column *column, size_t row, const hl_hpk_value *value);
hl_hpk_value hl_column_get(const hl_column *column, size_t row);

void hl_column_encode(const hl_column *column, size_t first, size_t end, hl_bytes *out);
/* Fills an empty column that has its type. */
hl_status hl_column_decode(hl_column *column, hl_cursor in, size_t count, hl_error *error);

/* Makes `copy` from `count` of the rows: those that `order` lists, or the first ones if it is NULL. */
bool hl_rows_copy(hl_rows *copy, const hl_rows *rows, const uint32_t *order, size_t count);
void hl_rows_truncate(hl_rows *rows, size_t count);
void hl_rows_free(hl_rows *rows);

/* How many of the rows from `first` on make one block, and whether they fill it. */
size_t hl_rows_in_block(const hl_rows *rows, size_t first);
bool hl_rows_fill_block(const hl_rows *rows, size_t first, size_t end);

/* Sorts the rows along a Hilbert curve through their first geometries. */
bool hl_rows_sort_by_place(hl_rows *rows);

#endif
