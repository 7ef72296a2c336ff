/* Circular arcs as chords. */
#ifndef HL_GEOMETRY_SHAPES_CIRCULAR_H
#define HL_GEOMETRY_SHAPES_CIRCULAR_H

#include "geometry/plane/bulge.h"
#include "geometry/shapes/shape_list.h"

typedef struct {
    hl_point at;
    double z, m;
} hl_xyzm;

/* How many equal chords keep within `tolerance` of an arc of `sweep` radians; at least 1. */
double hl_arc_chords(double radius, double sweep, double tolerance);

/* The same for an arc between two points. */
double hl_bulge_chords(hl_bulge arc, double tolerance);

static inline hl_bulge hl_source_bulge(const hl_shapes *shapes, size_t number)
{
    const hl_source_arc *arc = &shapes->arcs.at[number];
    return (hl_bulge){shapes->points.at[arc->first], shapes->points.at[arc->last], arc->half_turn};
}

/* Adds the arc through three points to the last part, all but its first vertex. A tolerance of 0 gives a
 * chord for every 2 degrees. The list remembers the arc, so that hl_choose_chords can fit its chords to the
 * other shapes. */
hl_status hl_add_circular_arc(hl_shapes *shapes, const hl_xyzm through[3], double tolerance, hl_error *error);

#endif
