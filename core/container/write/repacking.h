/* Keeps a layer's stated tolerance true of the first source, when its features come from a packed layer. */
#ifndef HL_CONTAINER_WRITE_REPACKING_H
#define HL_CONTAINER_WRITE_REPACKING_H

#include "container/layer.h"

/* Fits the codecs and their bounds to where the waiting rows come from. `rows` has those, or a sample
 * of their vertices. */
void hl_account_for_sources(hl_hpk_layer *layer, const hl_rows *rows);

#endif
