/* ORDER=HILBERT for rows that do not fit in memory. */
#ifndef HL_CONTAINER_WRITE_ROW_SORT_H
#define HL_CONTAINER_WRITE_ROW_SORT_H

#include "base/threads.h"
#include "container/write/row_spool.h"

/* Fills an empty spool with the rows in the order that hl_rows_sort_by_place gives, using about `memory`
 * bytes. The caller frees it, whatever the result. */
hl_status hl_sort_spool_by_place(const hl_row_spool *spool, size_t memory, hl_team *team,
                                 hl_row_spool *sorted, hl_error *error);

#endif
