/* Packs layers that are too large for memory. Their shapes are moved onto the lattices in cells, and are then
 * encoded a block at a time. */
#ifndef HL_CONTAINER_WRITE_IN_CELLS_H
#define HL_CONTAINER_WRITE_IN_CELLS_H

#include "container/layer.h"

/* The layers are one, or those of a map, and all their waiting rows are spooled. The rows stay there. If they
 * fit in memory, nothing is done and `is_packed` is false. */
hl_status hl_pack_if_too_large(hl_hpk_layer *const *layers, size_t count, bool *is_packed, hl_error *error);

#endif
