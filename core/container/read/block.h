/* The block that a layer is reading. Its attributes are decoded when it is loaded, and its geometry only once
 * that is asked for. */
#ifndef HL_CONTAINER_READ_BLOCK_H
#define HL_CONTAINER_READ_BLOCK_H

#include "container/layer.h"

hl_status hl_load_block(hl_hpk_layer *layer, size_t block, hl_error *error);
void hl_unload_block(hl_reading *reading);
/* Frees all that reading holds. */
void hl_stop_reading(hl_hpk_layer *layer);

/* Makes a feature, with null geometries, from a row of the loaded block. */
hl_status hl_read_row(hl_hpk_layer *layer, size_t row, const hl_hpk_feature **feature, hl_error *error);
/* Fills in the geometries of that feature. */
hl_status hl_read_row_geometries(hl_hpk_layer *layer, hl_error *error);

#endif
