/* Repeatable pseudo-random numbers, for choices that no natural order of the input should defeat. */
#ifndef HL_BASE_RANDOM_H
#define HL_BASE_RANDOM_H

#include <stdint.h>

/* The high half of Knuth's linear congruential generator. Any state will do as a seed. */
static inline uint32_t hl_random(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 32);
}

#endif
