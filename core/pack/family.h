/* The search for the steps of the family method that cost the fewest bits. */
#ifndef HL_PACK_FAMILY_H
#define HL_PACK_FAMILY_H

#include "hyperline/pack.h"
#include "topology/reduce.h"

typedef struct {
    hl_reducer reducer; /* first, so that the engine's pointer is also one to this */
    hl_effort effort;
} hl_family;

void hl_family_init(hl_family *family, hl_effort effort);

#endif
