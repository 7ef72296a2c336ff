/* One row as a run of bytes, which only the process that wrote it reads. */
#ifndef HL_CONTAINER_WRITE_ROW_RECORD_H
#define HL_CONTAINER_WRITE_ROW_RECORD_H

#include "base/bytes.h"
#include "container/rows.h"

void hl_put_row_record(hl_bytes *record, const hl_rows *rows, size_t row);
/* Adds the row to `rows`, which has at least its fields. False when out of memory. */
bool hl_get_row_record(hl_cursor record, hl_rows *rows);

/* The middle of the box of the row's first geometry; NaN if that has no coordinates. */
hl_point hl_record_centre(hl_cursor record);

#endif
