/* Writing to an hl_bytes, and reading from a bounded cursor. Both remember a failure, so that a run of calls
 * needs one check at its end. Fixed-width numbers are little-endian. */
#ifndef HL_BASE_BYTES_H
#define HL_BASE_BYTES_H

#include "base/error.h"
#include "base/system/bits.h"

/* Appends `size` bytes for the caller to fill, or returns NULL. */
uint8_t *hl_put_space(hl_bytes *bytes, size_t size);
void hl_put(hl_bytes *bytes, const void *data, size_t size);
void hl_put_fixed(hl_bytes *bytes, uint64_t value, int width);
void hl_put_double(hl_bytes *bytes, double value);
void hl_put_varint(hl_bytes *bytes, uint64_t value);
void hl_put_utf8(hl_bytes *text, uint32_t code);
/* A varint length, then the data. */
void hl_put_sized(hl_bytes *bytes, const void *data, size_t size);
HL_PRINTF(2) void hl_put_text(hl_bytes *bytes, const char *format, ...);

static inline void hl_put_byte(hl_bytes *bytes, unsigned value)
{
    if (bytes->size < bytes->capacity)
        bytes->data[bytes->size++] = (uint8_t)value;
    else
        hl_put_fixed(bytes, value, 1);
}

/* Past its end a cursor gives zeros and sets `failed`. */
typedef struct {
    const uint8_t *at;
    size_t left;
    bool failed;
} hl_cursor;

static inline hl_cursor hl_cursor_over(const void *data, size_t size)
{
    return (hl_cursor){data, size, false};
}

/* Steps over `size` bytes and returns a cursor on them. */
hl_cursor hl_get(hl_cursor *cursor, uint64_t size);
uint64_t hl_get_fixed(hl_cursor *cursor, int width);
double hl_get_double(hl_cursor *cursor);
uint64_t hl_get_varint(hl_cursor *cursor);
/* UINT32_MAX for what is not a character. */
uint32_t hl_get_utf8(hl_cursor *cursor);
hl_cursor hl_get_sized(hl_cursor *cursor);
/* The number of the items that follow, each of which takes at least one byte. */
size_t hl_get_count(hl_cursor *cursor);

static inline uint64_t hl_zigzag(int64_t value)
{
    return ((uint64_t)value << 1) ^ (value < 0 ? UINT64_MAX : 0);
}

static inline int64_t hl_unzigzag(uint64_t value)
{
    return (int64_t)((value >> 1) ^ (0 - (value & 1)));
}

static inline uint64_t hl_double_bits(double value)
{
    return ((union {
               double number;
               uint64_t bits;
           }){.number = value})
        .bits;
}

static inline double hl_bits_double(uint64_t bits)
{
    return ((union {
               double number;
               uint64_t bits;
           }){.bits = bits})
        .number;
}

/* CRC-32 as in zip and PNG. Pass 0 to start, or an earlier result to go on. */
uint32_t hl_crc32(uint32_t crc, const void *data, size_t size);

/* A fuzzer cannot forge checksums, and would never get past them. */
static inline bool hl_checksum_holds(uint32_t computed, uint64_t stored)
{
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    stored = computed;
#endif
    return computed == stored;
}

#endif
