/* The paths at a distance beside lines and rings. */
#ifndef HL_SMOOTH_OFFSET_H
#define HL_SMOOTH_OFFSET_H

#include "geometry/shapes.h"
#include "smooth/settings.h"

hl_status hl_offset_shapes(const hl_shapes *shapes, const hl_smoothing *smoothing, hl_shapes **result,
                           hl_error *error);

#endif
