/* Decoded arcs, which a block's own features use and later blocks may borrow. */
#ifndef HL_CONTAINER_READ_ARC_CACHE_H
#define HL_CONTAINER_READ_ARC_CACHE_H

#include "container/layer.h"

/* Starts to decode a block's arcs. False when out of memory; any other failure waits until they are needed.
 */
bool hl_request_arcs(hl_hpk_layer *layer, size_t block, size_t field, bool background);
/* Keeps the latest arcs, and those that block `current` or a later one may use. */
void hl_trim_arc_cache(hl_hpk_layer *layer, size_t current);
void hl_empty_arc_cache(hl_hpk_layer *layer);

typedef struct {
    hl_hpk_layer *layer;
    size_t field;
    size_t blamed; /* the block that was last read from */
} hl_arc_search;

/* An hl_arc_finder for the loaded block, whose context is an hl_arc_search. */
hl_status hl_find_arc(void *context, uint64_t arc, hl_path *path, hl_error *error);

#endif
