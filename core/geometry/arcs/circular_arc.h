/* A circular arc as its two ends and its bulge, as in DXF: the tangent of a quarter of its sweep, positive if
 * it turns anticlockwise. 0 is a straight segment, and 1 a half circle. */
#ifndef HL_GEOMETRY_ARCS_CIRCULAR_ARC_H
#define HL_GEOMETRY_ARCS_CIRCULAR_ARC_H

#include "geometry/plane/bulge.h"

typedef struct {
    hl_point from, to;
    double bulge;
} hl_circular_arc;

/* Angles are in radians. */
static inline double hl_sweep_of(hl_circular_arc arc)
{
    return 4 * atan(arc.bulge);
}

static inline double hl_heading_of(hl_point way)
{
    return atan2(way.y, way.x);
}

static inline double hl_heading_at_start(hl_circular_arc arc)
{
    return hl_heading_of(hl_sub(arc.to, arc.from)) - hl_sweep_of(arc) / 2;
}

static inline double hl_heading_at_end(hl_circular_arc arc)
{
    return hl_heading_of(hl_sub(arc.to, arc.from)) + hl_sweep_of(arc) / 2;
}

/* How far its middle is from its chord. */
static inline double hl_sagitta_of(hl_circular_arc arc)
{
    return fabs(arc.bulge) * hl_distance(arc.from, arc.to) / 2;
}

/* These two are not for a bulge of 0. */
static inline double hl_radius_of(hl_circular_arc arc)
{
    return hl_distance(arc.from, arc.to) * (1 + arc.bulge * arc.bulge) / (4 * fabs(arc.bulge));
}

static inline hl_point hl_centre_of(hl_circular_arc arc)
{
    return hl_along(hl_between(arc.from, arc.to, 0.5), hl_left_of(hl_sub(arc.to, arc.from)),
                    (1 - arc.bulge * arc.bulge) / (4 * arc.bulge));
}

static inline double hl_length_of_arc(hl_circular_arc arc)
{
    return arc.bulge == 0 ? hl_distance(arc.from, arc.to) : hl_radius_of(arc) * fabs(hl_sweep_of(arc));
}

/* The point at a share of the way along it. */
static inline hl_point hl_point_on_arc(hl_circular_arc arc, double share)
{
    if (arc.bulge == 0)
        return hl_between(arc.from, arc.to, share);
    return hl_bulge_point((hl_bulge){arc.from, arc.to, hl_sweep_of(arc) / 2}, share);
}

/* Its ends, and each of the circle's four outermost points that is on the arc's side of the chord. */
static inline hl_box hl_box_of_arc(hl_circular_arc arc)
{
    static const hl_point axes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    hl_box box = hl_box_between(arc.from, arc.to);
    for (size_t i = 0; arc.bulge != 0 && i < HL_COUNT(axes); i++) {
        hl_point outermost = hl_along(hl_centre_of(arc), axes[i], hl_radius_of(arc));
        if (arc.bulge * hl_cross(hl_sub(arc.to, arc.from), hl_sub(outermost, arc.from)) < 0)
            box = hl_box_with(box, outermost);
    }
    return box;
}

#endif
