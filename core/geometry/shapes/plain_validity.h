/* Sees that most polygons are valid, in a fraction of the time that GEOS takes. */
#ifndef HL_GEOMETRY_SHAPES_PLAIN_VALIDITY_H
#define HL_GEOMETRY_SHAPES_PLAIN_VALIDITY_H

#include "geometry/shapes/shape_list.h"

/* Sets `valid` only if a shape is all rings that make a valid multipolygon. They must be closed, with at
 * least four vertices or none. Clearing it says nothing: that is also the answer for what is rare, such as a
 * repeated vertex or a ring that touches the middle of a segment. False when out of memory. */
bool hl_see_if_plainly_valid(const hl_shapes *shapes, size_t shape, bool *valid);

#endif
