/* A stiff wire that is pulled towards a row of samples s. Its points p minimize
 *
 *     sum of w |p - s|^2  +  HL_WIRE_SAMPLES^6 * sum of |third difference of p|^2.
 *
 * Third differences leave a circle nearly alone, so the wire does not shrink. The system is banded, and takes
 * linear time. */
#ifndef HL_SMOOTH_RELAX_SPRING_H
#define HL_SMOOTH_RELAX_SPRING_H

#include "geometry/plane/plane.h"

/* The wire follows bends whose radius is more than this many samples, and smooths those that are tighter. */
enum { HL_WIRE_SAMPLES = 3 };
/* After this many samples, what happens at one end of the wire has died away. */
enum { HL_WIRE_MEMORY = 12 * HL_WIRE_SAMPLES };

#define HL_PINNED_WEIGHT 1e12

typedef struct {
    hl_point sample, at;
    double weight;
    double factors[4]; /* the solver's own: a row of L, and D */
} hl_spring;

/* Sets `at` for each spring. A loose end is also kept from curling. */
void hl_solve_wire(hl_spring *springs, size_t count, bool loose_start, bool loose_end);

#endif
