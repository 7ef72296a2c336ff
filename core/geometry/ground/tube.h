/* The tube around a stretch of a guide, in a frame where the full tolerance is 1 in every direction.
 *
 * A step from A to B is sound when A and B are each within the tolerance of points of the source, and all
 * source vertices between those points are within it of AB. The source then stays near AB because the tube
 * around a segment is convex, and AB stays near the source because the source runs from one end of that tube
 * to the other. */
#ifndef HL_GEOMETRY_GROUND_TUBE_H
#define HL_GEOMETRY_GROUND_TUBE_H

#include "geometry/ground/trace.h"

typedef struct hl_tube hl_tube;
typedef bool (*hl_tube_test)(const hl_tube *tube, hl_point a, hl_point b, size_t first, size_t end);

/* Element 0 and the last are the source's points at the stretch's two places; between them are its vertices.
 */
struct hl_tube {
    const hl_guide *guide;
    size_t offset, count; /* element i > 0 is the guide's vertex offset + i */
    double first_place, last_place;
    unsigned zone;
    hl_point scale;
    double *x, *y, *radius, *along;
    hl_doubles memory;
    hl_tube_test covers;
};

/* Lays the tube between two places in one zone, reusing its memory. False when out of memory. */
bool hl_tube_lay(hl_tube *tube, const hl_guide *guide, double first_place, double last_place);

/* Whether elements `first` to `end` - 1 are each within their radius of ab. The two agree bit for bit. */
bool hl_tube_covers_plain(const hl_tube *tube, hl_point a, hl_point b, size_t first, size_t end);
/* NULL where the processor has neither AVX2 nor NEON. */
hl_tube_test hl_tube_covers_vector(void);

static inline hl_point hl_tube_point(const hl_tube *tube, size_t element)
{
    return (hl_point){tube->x[element], tube->y[element]};
}

static inline hl_point hl_to_tube(const hl_tube *tube, hl_point p)
{
    return (hl_point){p.x * tube->scale.x, p.y * tube->scale.y};
}

static inline unsigned hl_tube_level(const hl_tube *tube, size_t segment)
{
    return hl_segment_level(tube->guide, tube->offset + segment);
}

/* A point on the tube's centre line. */
typedef struct {
    size_t segment;
    double share;
} hl_footing;

/* Finds the point of a segment that is nearest to `p`, and tells whether it is within the tolerance. */
static inline bool hl_tube_land(const hl_tube *tube, hl_point p, size_t segment, hl_footing *footing)
{
    hl_point a = hl_tube_point(tube, segment), b = hl_tube_point(tube, segment + 1);
    double radius = hl_guide_reach(tube->guide, hl_tube_level(tube, segment));
    *footing = (hl_footing){segment, hl_foot(p, a, b)};
    return hl_distance2(p, hl_between(a, b, footing->share)) <= radius * radius;
}

static inline double hl_tube_progress(const hl_tube *tube, hl_footing footing)
{
    const double *along = tube->along + footing.segment;
    return along[0] + footing.share * (along[1] - along[0]);
}

double hl_tube_place(const hl_tube *tube, hl_footing footing);

/* Whether the step between two vertices, which are at these places and within reach of them, is sound. */
static inline bool hl_tube_allows(const hl_tube *tube, hl_point a, double a_place, hl_point b, double b_place)
{
    size_t first = (size_t)a_place + 1 - tube->offset, end = (size_t)ceil(b_place) - tube->offset;
    return first >= end || tube->covers(tube, a, b, first, end);
}

static inline hl_point hl_from_tube(const hl_tube *tube, hl_point p)
{
    return (hl_point){p.x / tube->scale.x, p.y / tube->scale.y};
}

/* The directions from a point that pass within reach of every element added so far. It only proposes steps:
 * the tube test has the last word. Starts as all zeros. */
typedef struct {
    hl_point right, left; /* its edges */
    hl_point axis;
    double farthest; /* the distance to the farthest element */
} hl_wedge;

static inline bool hl_wedge_holds(const hl_wedge *wedge, hl_point direction)
{
    return (hl_cross(wedge->right, direction) >= 0) & (hl_cross(direction, wedge->left) >= 0);
}

/* Adds an element at `offset` from the wedge's tip, `distance` away. False once no step can get past it.
 * generalize/wedges.c does the same for four wedges at a time, and has to agree bit for bit. */
static inline bool hl_wedge_add(hl_wedge *wedge, hl_point offset, double distance, double radius)
{
    if (distance < wedge->farthest - 2 * radius)
        return false;
    wedge->farthest = HL_MAX(wedge->farthest, distance);
    if (distance <= radius)
        return true;
    double tangent = sqrt(hl_dot(offset, offset) - radius * radius);
    hl_point right = hl_rotate(offset, (hl_point){tangent, -radius});
    hl_point left = hl_rotate(offset, (hl_point){tangent, radius});
    if (hl_dot(wedge->axis, offset) < 0)
        return false;
    wedge->axis = offset;
    wedge->right = hl_cross(wedge->right, right) >= 0 ? right : wedge->right;
    wedge->left = hl_cross(left, wedge->left) >= 0 ? left : wedge->left;
    return hl_cross(wedge->right, wedge->left) >= 0;
}

#endif
