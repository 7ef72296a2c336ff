/* Telling what hl_pack gives from other bytes, for the sake of a message. */
#ifndef HL_PACK_PACKED_BYTES_H
#define HL_PACK_PACKED_BYTES_H

#include "hyperline/base.h"

/* This many bytes hold the mark, the version, the tag and the codec, however long their varints are. */
enum { HL_PACKED_START_SIZE = 72 };

bool hl_starts_like_packed_bytes(const void *start, size_t size);

#endif
