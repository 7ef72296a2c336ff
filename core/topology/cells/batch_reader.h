/* Reads the shapes of a batch in their order, each as it last was written.
 *
 * Functions that return bool are false when out of memory, or if the store has failed. */
#ifndef HL_TOPOLOGY_CELLS_BATCH_READER_H
#define HL_TOPOLOGY_CELLS_BATCH_READER_H

#include "topology/cells/plan.h"

/* Some of a batch's shapes, in the order of their numbers. */
typedef struct {
    hl_shape_reader reader;
    hl_label next; /* its number is HL_NO_SHAPE at the end */
    bool has_next; /* if not, the label is still to be read */
} hl_sparse_reader;

/* Makes sure of `next`. */
bool hl_sparse_peek(hl_sparse_reader *sparse);
/* Adds the shape that goes with `next` to a stock. */
bool hl_sparse_read(hl_sparse_reader *sparse, hl_stock *stock);

/* Opens the changes of a batch, which may have none. The caller closes `reader`, whatever the result. */
bool hl_open_changes(hl_sparse_reader *changes, hl_store *store, const hl_batch *batch);

typedef struct {
    hl_shape_reader shapes;
    hl_sparse_reader changes;
    uint64_t number, end; /* of the next shape, and after the last */
    hl_stock replaced;
} hl_batch_reader;

/* The caller closes the reader, whatever the result. */
bool hl_open_batch(hl_batch_reader *reader, hl_store *store, const hl_batch *batch);
/* Adds the next shape to a stock. */
bool hl_read_from_batch(hl_batch_reader *reader, hl_label *label, hl_stock *stock);
void hl_close_batch(hl_batch_reader *reader);

static inline bool hl_batch_has_more(const hl_batch_reader *reader)
{
    return reader->number < reader->end;
}

#endif
