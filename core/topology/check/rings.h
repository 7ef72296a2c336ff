/* Keeps rings from collapsing or turning inside out. */
#ifndef HL_TOPOLOGY_CHECK_RINGS_H
#define HL_TOPOLOGY_CHECK_RINGS_H

#include "topology/repair/faults.h"

typedef struct {
    double *areas; /* for each route: its source's signed area, or 0 where only its vertex count matters */
    uint32_t *checked; /* the round in which each was last checked */
} hl_rings;

/* Starts small rings at a level that fits their size, and closed lines too where topology is kept. These
 * return false when out of memory. */
bool hl_rings_init(hl_rings *rings, hl_drawing *drawing);
/* Adds the steps to tighten in the rings that were just redrawn. */
bool hl_rings_check(hl_rings *rings, const hl_drawing *drawing, hl_faults *faulty);
void hl_rings_free(hl_rings *rings);

#endif
