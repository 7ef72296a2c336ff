/* All reading and writing of a file's storage, a checksummed chunk at a time. */
#ifndef HL_CONTAINER_CHUNK_H
#define HL_CONTAINER_CHUNK_H

#include "container/layer.h"

/* Replaces the contents of `bytes`. */
hl_status hl_read_chunk(const hl_hpk *file, hl_chunk chunk, hl_bytes *bytes, hl_error *error);
/* Appends to the sink, and says where. */
hl_status hl_write_chunk(hl_hpk *file, const hl_bytes *bytes, hl_chunk *chunk, hl_error *error);

/* Fails unless the file has a sink that is not finished. */
hl_status hl_check_writable(const hl_hpk *file, hl_error *error);

#endif
