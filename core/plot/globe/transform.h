/* The way from a layer's coordinates to the map's, and following a line along it to where it breaks. */
#ifndef HL_PLOT_GLOBE_TRANSFORM_H
#define HL_PLOT_GLOBE_TRANSFORM_H

#include "plot/globe/projection.h"

/* Starts as all zeros but for `reach` and `longest`. */
typedef struct {
    hl_projection steps[2];
    hl_box reach;    /* on the map: a point beyond it has no place there */
    double longest;  /* on the map: a longer step may be a jump across a cut */
    double turn;     /* 360 degrees in the source's units, or 0 where they are not angles */
    bool transverse; /* the map is a transverse Mercator, about this meridian in degrees */
    double meridian;
} hl_transform;

static inline bool hl_moves_points(const hl_transform *transform)
{
    return transform->steps[0].threads || transform->steps[1].threads;
}

/* NaN for a point that has no place on the map. */
hl_point hl_transform_point(const hl_transform *transform, hl_point p);
/* The same for many, in place, and on several threads. */
void hl_transform_points(const hl_transform *transform, hl_point *points, size_t count);

/* Whether two points of the map can be joined by a straight line. */
static inline bool hl_is_short_step(const hl_transform *transform, hl_point a, hl_point b)
{
    return hl_distance2(a, b) <= transform->longest * transform->longest;
}

/* Adds the image of the segment from source[0] to source[1], whose ends are at image[0] and image[1], without
 * its first point. Where it meets a horizon or a cut, it runs right up to it, and a NaN stands for the break.
 * False when out of memory. */
bool hl_follow(const hl_transform *transform, const hl_point source[2], const hl_point image[2],
               hl_points *line);

/* Finds the next run of points between breaks, from `*end` on. False when there is none. */
bool hl_next_piece(const hl_points *line, size_t *first, size_t *end);

void hl_transform_free(hl_transform *transform);

#endif
