/* Which shapes are invalid, as GEOS judges it. */
#ifndef HL_GEOMETRY_VALIDITY_H
#define HL_GEOMETRY_VALIDITY_H

#include "geometry/shapes.h"

/* Sets one flag for each shape. False when out of memory. */
bool hl_find_invalid(const hl_shapes *shapes, bool *invalid);

#endif
