/* The classic hyperbola method of the University of New Brunswick: corners, and between two corners one
 * signed length for each step. */
#ifndef HL_PACK_CLASSIC_H
#define HL_PACK_CLASSIC_H

#include "pack/lattice.h"
#include "topology/reduce.h"

/* Corners lie on the coarse lattice this many levels finer than the tolerance, and lengths count the cells of
 * that level in fours. The hyperbola's epsilon is 0.9 of the tolerance, which leaves room for both roundings.
 */
enum { HL_CLASSIC_LEVELS = 4, HL_MAX_RUN = 64, HL_MAX_LENGTH = 1 << 24 };
#define HL_CLASSIC_EPSILON (0.9 * 16 / HL_CELL) /* in cells */

/* The step of a signed length, in the frame of the step before it, both in units of epsilon. */
hl_point hl_classic_step(double length);

/* Lays `count` lengths as a chain and fits it between two corners, giving the count - 1 vertices between
 * them. */
void hl_classic_run(const int32_t *lengths, size_t count, hl_lattice_point from, hl_lattice_point to,
                    hl_lattice_point *between);

void hl_classic_init(hl_reducer *reducer);

#endif
