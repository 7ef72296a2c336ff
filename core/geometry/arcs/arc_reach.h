/* How far one arc can follow a line from a given start, if its other end may be anywhere. */
#ifndef HL_GEOMETRY_ARCS_ARC_REACH_H
#define HL_GEOMETRY_ARCS_ARC_REACH_H

#include "geometry/arcs/arc_line.h"

typedef struct {
    size_t vertex; /* which it is near */
    hl_point at;
    hl_range headings; /* in radians, less than a right angle apart */
} hl_circle_start;

/* A circle through the start. */
typedef struct {
    hl_point tangent; /* a unit vector */
    double curvature; /* positive to the left */
} hl_circle;

/* Of the circles that come as far as a vertex, one that heads well to the left there and one to the right. */
typedef struct {
    hl_circle left, right;
} hl_circle_choice;

/* The last vertex, up to `limit`, such that one circle passes near to all from the start to there. `circles`,
 * unless it is NULL, gets a choice for each vertex after the start's. Only vertices are looked at, so a piece
 * of such a circle has still to be checked. */
size_t hl_circle_reach(const hl_fit_line *line, hl_circle_start start, size_t limit,
                       hl_circle_choice *circles);

/* The point of such a circle that is nearest to another. */
hl_point hl_onto_circle(hl_point start, hl_circle circle, hl_point p);

#endif
