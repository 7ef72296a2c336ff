/* Sequences of shapes in the caller's temporary file. Many can grow side by side, since each is a list of
 * blocks, and the blocks of one that is no longer needed are used again. */
#ifndef HL_TOPOLOGY_CELLS_SPOOL_H
#define HL_TOPOLOGY_CELLS_SPOOL_H

#include "hyperline/cells.h"
#include "topology/omissions.h"

typedef struct {
    hl_temporary_file file;
    uint32_t block_count;
    hl_indices spare_blocks;
    bool failed; /* one of the caller's functions has */
} hl_store;

/* Starts as all zeros. */
typedef struct {
    hl_indices blocks;
    uint64_t size;
    uint8_t *tail; /* the last block, while it is being written */
} hl_spool;

/* Starts as all zeros after the first two members. */
typedef struct {
    const hl_spool *spool;
    uint64_t place;
    uint8_t *block;
    size_t loaded; /* which of the spool's blocks that is, plus one */
} hl_spool_reader;

/* What goes with a shape. */
typedef struct {
    uint64_t number; /* in the whole map */
    hl_length tolerance;
    uint32_t layer;
    uint8_t omission; /* the hl_cause for which it has no part left, plus one; or 0 */
    bool is_whole;    /* in a cell: all of the shape is there, and inside */
} hl_label;

/* Shapes, with a flag for each vertex that says whether a pass has drawn it. */
typedef struct {
    hl_shapes shapes;
    HL_ARRAY(uint8_t) drawn;
} hl_stock;

void hl_stock_clear(hl_stock *stock);
void hl_stock_free(hl_stock *stock);
/* Adds a vertex of another stock's part to the last part. */
bool hl_stock_copy_vertex(hl_stock *stock, const hl_stock *source, size_t part, size_t vertex);
bool hl_stock_copy_part(hl_stock *stock, const hl_stock *source, size_t part);

/* These are false when out of memory, or if the store has failed. */
bool hl_spool_write(hl_store *store, hl_spool *spool, hl_label label, const hl_stock *stock, size_t shape);
/* It has to come between writing and reading. */
bool hl_spool_finish(hl_store *store, hl_spool *spool);
/* A label is read first, and then its shape, which is added to `stock`. */
bool hl_spool_read_label(hl_store *store, hl_spool_reader *reader, hl_label *label);
bool hl_spool_read_shape(hl_store *store, hl_spool_reader *reader, hl_stock *stock);

static inline bool hl_spool_has_more(const hl_spool_reader *reader)
{
    return reader->place < reader->spool->size;
}

/* Leaves the spool empty. */
void hl_spool_free(hl_store *store, hl_spool *spool);

#endif
