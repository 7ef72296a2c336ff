/* The paths at a distance beside lines and rings. */
#ifndef HL_OFFSET_OFFSET_H
#define HL_OFFSET_OFFSET_H

#include "geometry/shapes/shape_list.h"
#include "hyperline/units.h"

/* Lengths are in the layer's units, or in metres on lon/lat. The offset, which is positive to the left, is
 * the sum of the first three members. */
typedef struct {
    double constant;
    const double *by_shape; /* one for each shape from the first that is offset, or NULL */
    bool by_m;              /* each vertex's M value */
    double
        tolerance; /* how far a rounded corner may lie from its arc; 0 for steps of a tenth of the radius */
    hl_ground ground;
} hl_offsetting;

/* Adds a shape to `result` for each of the shapes `first` to `end` - 1, and adds to `vanished` the parts that
 * have no room for a path beside them. */
hl_status hl_offset_shapes(const hl_shapes *shapes, size_t first, size_t end, const hl_offsetting *offsetting,
                           hl_shapes *result, size_t *vanished, hl_error *error);

#endif
