/* Shapes as the steps of a job in cells hand them on: in memory, and in spools.
 *
 * Functions that return bool are false when out of memory, or if the store has failed. */
#ifndef HL_TOPOLOGY_CELLS_STOCK_H
#define HL_TOPOLOGY_CELLS_STOCK_H

#include "topology/cells/spool.h"
#include "topology/omissions.h"

#define HL_NO_SHAPE UINT64_MAX

/* What a job has counted in the source of a layer, or of a batch. Their meaning is the job's own. */
typedef struct {
    uint64_t of[3];
} hl_layer_counts;

/* What goes with a shape. */
typedef struct {
    uint64_t number;       /* in the whole map */
    double area, middle_y; /* of the source, in the units of its coordinates */
    uint32_t layer;
    bool is_whole; /* in a cell: all of the shape is there, and inside */

    /* Most shapes have none of the rest, and it is then not stored. `is_plain` in stock.c tests each. */
    uint64_t taken_by; /* with an omission: the number of the shape that took it in, or HL_NO_SHAPE */
    hl_length tolerance;
    double offset;
    double welded; /* the share of its tolerance that it has itself spent in a round that only welds */
    double spent;  /* as in hl_map */
    /* These are NULL for a null. Once read, they last until the reader's next label. */
    const char *class_value, *rank_value;
    uint32_t largest_member; /* in a cell that does not have the shape whole: that member's first part */
    uint8_t omission;        /* the hl_cause for which it has no part left, plus one; or 0 */
    bool has_offset;
} hl_label;

/* The label of one of a map's shapes, but for its number. */
hl_label hl_label_of(const hl_map *map, uint32_t layer, size_t shape);
/* Gives one of a map's shapes the values of a label. */
hl_status hl_apply_label(hl_map *map, size_t shape, const hl_label *label, hl_error *error);

/* Shapes, with the marks of each vertex (see seam.h). */
typedef struct {
    hl_shapes shapes;
    HL_ARRAY(uint8_t) marks;
} hl_stock;

void hl_stock_clear(hl_stock *stock);
void hl_stock_free(hl_stock *stock);
/* Gives every vertex no marks. */
bool hl_stock_clear_marks(hl_stock *stock);
/* Adds a vertex of another stock's part to the last part. */
bool hl_stock_copy_vertex(hl_stock *stock, const hl_stock *source, size_t part, size_t vertex);
bool hl_stock_copy_part(hl_stock *stock, const hl_stock *source, size_t part);

bool hl_write_shape(hl_spool_file *file, size_t spool, hl_label label, const hl_stock *stock, size_t shape);

/* Starts as all zeros but for its spool. */
typedef struct {
    hl_spool_reader spool;
    HL_ARRAY(char) texts;
} hl_shape_reader;

/* A label is read first, and then its shape, which is added to `stock`. */
bool hl_read_label(hl_shape_reader *reader, hl_label *label);
bool hl_read_shape(hl_shape_reader *reader, hl_stock *stock);
void hl_shape_reader_close(hl_shape_reader *reader);

#endif
