/* Makes blocks of rows that are in a spool. Borders are shared within a span of blocks, which is as long as
 * the file's limit of memory allows. That also bounds what a reader has to keep. */
#ifndef HL_CONTAINER_WRITE_SPANS_H
#define HL_CONTAINER_WRITE_SPANS_H

#include "container/layer.h"

/* A layer's rows in their final order, with what the cells have made of their geometry. */
typedef struct {
    hl_hpk_layer *layer;
    const hl_row_spool *rows; /* the layer's own, or `sorted` */
    hl_row_spool sorted;
    /* For each geometry field of the rows: its shapes on the lattices, or none if it needed no cells. */
    hl_row_spool *moved;
    int64_t first_id; /* from which the rows are numbered anew, or HL_HPK_NO_ID if they keep their ids */
} hl_spooled_layer;

/* Adds the rows to the layer's blocks, as the team's present stage. */
hl_status hl_write_spans(const hl_spooled_layer *source, hl_team *team, hl_error *error);

#endif
