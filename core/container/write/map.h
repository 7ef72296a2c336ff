/* TOPOLOGY=MAP. The layers are drawn together, and each then stores its own shapes as they came out. A shared
 * border is stored once in each layer, so the file is like any other. */
#ifndef HL_CONTAINER_WRITE_MAP_H
#define HL_CONTAINER_WRITE_MAP_H

#include "container/write/jobs.h"

/* Whether a layer's waiting rows are packed together with those of other layers. */
bool hl_is_in_map(const hl_hpk_layer *layer);
/* Fails if a new geometry field cannot be part of one map with those that are there. */
hl_status hl_check_map_member(const hl_hpk_layer *layer, const hl_codec *codec, hl_error *error);
/* Draws the first geometry field of these rows, of which there are some for each layer. */
hl_status hl_draw_map(hl_hpk_layer *const *layers, hl_packable_rows *rows, size_t count, hl_error *error);

#endif
