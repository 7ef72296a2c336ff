/* An order in which points that are near each other come close together. */
#ifndef HL_GEOMETRY_INDEX_HILBERT_H
#define HL_GEOMETRY_INDEX_HILBERT_H

#include "geometry/plane/plane.h"

/* A point's place along a Hilbert curve over a box that holds it. A NaN point comes last. */
uint64_t hl_hilbert_key(hl_box box, hl_point point);

/* Lists the points' numbers along a Hilbert curve over their extent, with any NaN points last and ties in
 * their given order. False when out of memory. */
bool hl_hilbert_order(const hl_point *points, size_t count, uint32_t *order);

#endif
