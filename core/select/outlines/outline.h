/* Questions about the outline of a polygon, in a plane whose two units are equal.
 *
 * An outline is an hl_paths of closed rings. Each shell runs anticlockwise, and its holes follow it and run
 * clockwise. */
#ifndef HL_SELECT_OUTLINES_OUTLINE_H
#define HL_SELECT_OUTLINES_OUTLINE_H

#include "geometry/index/box_tree.h"
#include "geometry/shapes/paths.h"

/* Functions that return bool are false when out of memory, unless they ask a question. */

/* Carries a small part of the map into such a plane. */
typedef struct {
    hl_point origin, scale;
} hl_local_frame;

static inline hl_point hl_to_local(const hl_local_frame *frame, hl_point p)
{
    return (hl_point){(p.x - frame->origin.x) * frame->scale.x, (p.y - frame->origin.y) * frame->scale.y};
}

static inline hl_point hl_from_local(const hl_local_frame *frame, hl_point p)
{
    return (hl_point){frame->origin.x + p.x / frame->scale.x, frame->origin.y + p.y / frame->scale.y};
}

bool hl_add_local_path(hl_paths *paths, const hl_local_frame *frame, hl_path path);

static inline double hl_signed_area(hl_path ring)
{
    return hl_ring_area2(ring.points, ring.count) / 2;
}

double hl_outline_area(const hl_paths *outline);
hl_point hl_outline_centroid(const hl_paths *outline);
/* The centroid if that is inside, and else another point that is. */
hl_point hl_inner_point(const hl_paths *outline);
/* Copies the polygon whose shell is ring `*next`, and advances `*next` past its holes. */
bool hl_take_polygon(const hl_paths *outline, size_t *next, hl_paths *polygon);
bool hl_append_outline(const hl_paths *added, hl_paths *outline);

typedef struct {
    hl_point a, b;
} hl_side_ends;

/* The sides of some paths, in their order, with an index if they are many. Starts as all zeros. */
typedef struct {
    HL_ARRAY(hl_side_ends) all;
    hl_box box;
    hl_box_tree tree;
    bool is_indexed;
} hl_sides;

bool hl_sides_set(hl_sides *sides, const hl_paths *paths);
void hl_sides_free(hl_sides *sides);

/* Whether a point is inside the rings. */
bool hl_sides_hold(const hl_sides *sides, hl_point p);

/* Where a segment comes nearest to the sides. */
typedef struct {
    double distance;
    size_t side;
    hl_point on_side, on_segment;
    bool crosses; /* it passes right through a side */
} hl_approach;

/* The distance is `limit` if no side is nearer than that. The two ends may be the same point. */
hl_approach hl_sides_approach(const hl_sides *sides, hl_point a, hl_point b, double limit);

/* Whether the rings that gave these sides are one valid polygon, in which no two sides come within
 * `least_gap` of each other except at a corner. */
bool hl_is_sound_polygon(const hl_paths *polygon, const hl_sides *sides, double least_gap);

/* Whether every point of a line is within a distance of the sides. */
bool hl_stays_near(hl_path line, const hl_sides *sides, double within);

#endif
