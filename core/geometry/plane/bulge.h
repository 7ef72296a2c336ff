/* A circular arc, given by its chord and by how far it turns. Everything is measured from the chord and not
 * from the centre, which is out of reach for a nearly straight arc. */
#ifndef HL_GEOMETRY_PLANE_BULGE_H
#define HL_GEOMETRY_PLANE_BULGE_H

#include "geometry/plane/plane.h"

typedef struct {
    hl_point from, to;
    double half_turn; /* in radians, positive anticlockwise; 0 for a straight segment */
} hl_bulge;

static inline hl_bulge hl_bulge_reversed(hl_bulge arc)
{
    return (hl_bulge){arc.to, arc.from, -arc.half_turn};
}

/* The point at the share `t` of the way along an arc that is not straight. */
hl_point hl_bulge_point(hl_bulge arc, double t);

/* How far the middle of the arc is from its chord. It has the sign of the turn. */
double hl_bulge_sagitta(hl_bulge arc);

/* Where a point is beside an arc whose ends differ. */
typedef struct {
    double t;        /* the share of the way along, of the arc's nearest point; outside 0 to 1 past an end */
    double from_arc; /* its distance from the circle, positive outside */
    double from_chord; /* its distance from the chord's line, positive on the arc's side */
} hl_bulge_place;

hl_bulge_place hl_bulge_locate(hl_bulge arc, hl_point point);

/* The share of the way along `arc` at which it runs parallel to the circle or line of `other`. There the two
 * are nearest to each other, or farthest apart between two crossings. Outside 0 to 1 if that is past an end.
 */
double hl_bulge_parallel_to(hl_bulge arc, hl_bulge other);

#endif
