/* The header, the trailer, and the directory that they lead to: the schema and the index of blocks. */
#ifndef HL_CONTAINER_DIRECTORY_H
#define HL_CONTAINER_DIRECTORY_H

#include "container/layer.h"

/* Fills an empty file from its source, which has `size` bytes. */
hl_status hl_read_directory(hl_hpk *file, uint64_t size, hl_error *error);

hl_status hl_write_header(hl_hpk *file, hl_error *error);
/* With the trailer. */
hl_status hl_write_directory(hl_hpk *file, hl_error *error);

#endif
