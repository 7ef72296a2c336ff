/* Operations on the bits of a word, for which processors have instructions and C11 has no name. */
#ifndef HL_BASE_SYSTEM_BITS_H
#define HL_BASE_SYSTEM_BITS_H

#include <stdint.h>

#ifndef __GNUC__
#include <intrin.h>
#endif

/* How many bits it takes to write the value: 0 for 0, and 3 for 4 to 7. */
static inline int hl_bit_length(uint64_t value)
{
#ifdef __GNUC__
    return value ? 64 - __builtin_clzll(value) : 0;
#else
    unsigned long highest = 0;
    return _BitScanReverse64(&highest, value) ? (int)highest + 1 : 0;
#endif
}

/* The position of the lowest bit that is set. The value must not be 0. */
static inline int hl_lowest_bit(uint64_t value)
{
#ifdef __GNUC__
    return __builtin_ctzll(value);
#else
    unsigned long lowest = 0;
    _BitScanForward64(&lowest, value);
    return (int)lowest;
#endif
}

/* How many bits are set. */
static inline int hl_bit_count(uint64_t value)
{
    int count = 0;
    for (; value; value &= value - 1)
        count++;
    return count;
}

/* Compilers make one instruction of each of these two. */
static inline uint32_t hl_swap_bytes32(uint32_t value)
{
    return value << 24 | (value & 0xFF00) << 8 | (value >> 8 & 0xFF00) | value >> 24;
}

static inline uint64_t hl_swap_bytes64(uint64_t value)
{
    return (uint64_t)hl_swap_bytes32((uint32_t)value) << 32 | hl_swap_bytes32((uint32_t)(value >> 32));
}

#endif
