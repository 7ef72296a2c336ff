/* Finds which of many keys occur only once, in two bytes for each. */
#ifndef HL_BASE_SIEVE_H
#define HL_BASE_SIEVE_H

#include "base/array.h"

/* Replaces a hash by 0 if it is certainly the only one of its value. About one in fifty of the single ones
 * stays. `repeated` gets about the number of values that stay. False when out of memory. */
bool hl_sift_hashes(uint32_t *hashes, size_t count, size_t *repeated);

#endif
