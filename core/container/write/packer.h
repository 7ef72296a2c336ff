/* Decides when and with which other layers a layer's waiting rows are packed. */
#ifndef HL_CONTAINER_WRITE_PACKER_H
#define HL_CONTAINER_WRITE_PACKER_H

#include "container/layer.h"

/* Starts to pack the waiting rows. A failure is kept in file->failure. */
void hl_pack_waiting(hl_hpk_layer *layer);
/* Puts all of a layer's features into blocks. */
hl_status hl_layer_flush(hl_hpk_layer *layer, hl_error *error);

#endif
