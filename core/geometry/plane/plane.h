/* Points, vectors and boxes in the plane. */
#ifndef HL_GEOMETRY_PLANE_PLANE_H
#define HL_GEOMETRY_PLANE_PLANE_H

#include "base/array.h"
#include "base/bytes.h"
#include "base/elementary.h"

#define HL_RADIANS (HL_PI / 180)

typedef HL_ARRAY(hl_point) hl_points;

static inline hl_point hl_add(hl_point a, hl_point b)
{
    return (hl_point){a.x + b.x, a.y + b.y};
}

static inline hl_point hl_sub(hl_point a, hl_point b)
{
    return (hl_point){a.x - b.x, a.y - b.y};
}

static inline hl_point hl_times(hl_point a, double factor)
{
    return (hl_point){a.x * factor, a.y * factor};
}

/* a + factor * b */
static inline hl_point hl_along(hl_point a, hl_point b, double factor)
{
    return (hl_point){a.x + b.x * factor, a.y + b.y * factor};
}

static inline hl_point hl_between(hl_point a, hl_point b, double t)
{
    return hl_along(a, hl_sub(b, a), t);
}

static inline hl_point hl_left_of(hl_point a)
{
    return (hl_point){-a.y, a.x};
}

/* The product of complex numbers: turns `a` by the angle of `by`, and scales it by its length. */
static inline hl_point hl_rotate(hl_point a, hl_point by)
{
    return (hl_point){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

static inline double hl_dot(hl_point a, hl_point b)
{
    return a.x * b.x + a.y * b.y;
}

static inline double hl_cross(hl_point a, hl_point b)
{
    return a.x * b.y - a.y * b.x;
}

/* `a` in the frame whose x axis is `axis`, scaled by that axis's length. */
static inline hl_point hl_in_frame(hl_point a, hl_point axis)
{
    return (hl_point){hl_dot(axis, a), hl_cross(axis, a)};
}

static inline double hl_norm(hl_point a)
{
    return sqrt(hl_dot(a, a));
}

static inline double hl_distance2(hl_point a, hl_point b)
{
    return hl_dot(hl_sub(a, b), hl_sub(a, b));
}

static inline double hl_distance(hl_point a, hl_point b)
{
    return sqrt(hl_distance2(a, b));
}

/* The zero vector stays zero. */
static inline hl_point hl_unit_vector(hl_point a)
{
    double length = hl_norm(a);
    return length > 0 ? (hl_point){a.x / length, a.y / length} : (hl_point){0, 0};
}

static inline bool hl_same(hl_point a, hl_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* By x, then y. */
static inline bool hl_before(hl_point a, hl_point b)
{
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}

static inline uint64_t hl_point_hash(hl_point a)
{
    /* Adding zero turns -0 into +0. */
    uint64_t x = hl_double_bits(a.x + 0.0), y = hl_double_bits(a.y + 0.0);
    uint64_t hash = (x ^ x >> 32) * 0x9E3779B97F4A7C15U;
    hash = (hash ^ hash >> 29 ^ y ^ y >> 32) * 0xBF58476D1CE4E5B9U;
    return hash ^ hash >> 32;
}

/* How far along ab, from 0 to 1, the point nearest to p is. */
static inline double hl_foot(hl_point p, hl_point a, hl_point b)
{
    hl_point ab = hl_sub(b, a);
    double reach = hl_dot(hl_sub(p, a), ab), length2 = hl_dot(ab, ab);
    return reach <= 0 ? 0 : reach < length2 ? reach / length2 : 1;
}

static inline double hl_segment_distance2(hl_point p, hl_point a, hl_point b)
{
    return hl_distance2(hl_sub(p, a), hl_times(hl_sub(b, a), hl_foot(p, a, b)));
}

/* The point of ab that is on the line cd, or else the nearer end. */
static inline hl_point hl_crossing_point(hl_point a, hl_point b, hl_point c, hl_point d)
{
    double t = hl_cross(hl_sub(c, a), hl_sub(d, c)) / hl_cross(hl_sub(b, a), hl_sub(d, c));
    return hl_between(a, b, t > 0 ? HL_MIN(t, 1) : 0);
}

#define HL_EMPTY_BOX ((hl_box){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline hl_box hl_box_join(hl_box a, hl_box b)
{
    return (hl_box){HL_MIN(a.xmin, b.xmin), HL_MIN(a.ymin, b.ymin), HL_MAX(a.xmax, b.xmax),
                    HL_MAX(a.ymax, b.ymax)};
}

/* Inside out where the two do not meet. */
static inline hl_box hl_box_overlap(hl_box a, hl_box b)
{
    return (hl_box){HL_MAX(a.xmin, b.xmin), HL_MAX(a.ymin, b.ymin), HL_MIN(a.xmax, b.xmax),
                    HL_MIN(a.ymax, b.ymax)};
}

static inline hl_box hl_box_with(hl_box box, hl_point p)
{
    return hl_box_join(box, (hl_box){p.x, p.y, p.x, p.y});
}

static inline hl_box hl_box_between(hl_point a, hl_point b)
{
    return hl_box_with((hl_box){a.x, a.y, a.x, a.y}, b);
}

static inline hl_box hl_box_around(const hl_point *points, size_t count)
{
    hl_box box = HL_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box = hl_box_with(box, points[i]);
    return box;
}

static inline hl_box hl_box_grown(hl_box box, double margin)
{
    return (hl_box){box.xmin - margin, box.ymin - margin, box.xmax + margin, box.ymax + margin};
}

static inline hl_box hl_box_widened(hl_box box, hl_point margin)
{
    return (hl_box){box.xmin - margin.x, box.ymin - margin.y, box.xmax + margin.x, box.ymax + margin.y};
}

static inline double hl_box_longer_side(hl_box box)
{
    return fmax(box.xmax - box.xmin, box.ymax - box.ymin);
}

static inline double hl_box_diagonal(hl_box box)
{
    return hl_norm((hl_point){box.xmax - box.xmin, box.ymax - box.ymin});
}

static inline hl_point hl_box_centre(hl_box box)
{
    return (hl_point){box.xmin / 2 + box.xmax / 2, box.ymin / 2 + box.ymax / 2};
}

/* Anticlockwise from the lower left. */
static inline hl_point hl_box_corner(hl_box box, int corner)
{
    return (hl_point){(corner + 1) & 2 ? box.xmax : box.xmin, corner & 2 ? box.ymax : box.ymin};
}

/* By xmin, then ymin, xmax and ymax, as a comparison function does. */
static inline int hl_compare_boxes(hl_box a, hl_box b)
{
    if (a.xmin != b.xmin)
        return HL_ORDER(a.xmin, b.xmin);
    if (a.ymin != b.ymin)
        return HL_ORDER(a.ymin, b.ymin);
    if (a.xmax != b.xmax)
        return HL_ORDER(a.xmax, b.xmax);
    return HL_ORDER(a.ymax, b.ymax);
}

static inline bool hl_boxes_meet(hl_box a, hl_box b)
{
    return (a.xmin <= b.xmax) & (b.xmin <= a.xmax) & (a.ymin <= b.ymax) & (b.ymin <= a.ymax);
}

static inline bool hl_box_covers(hl_box outer, hl_box inner)
{
    return (outer.xmin <= inner.xmin) & (outer.ymin <= inner.ymin) & (outer.xmax >= inner.xmax) &
           (outer.ymax >= inner.ymax);
}

static inline bool hl_box_holds(hl_box box, hl_point p)
{
    return hl_boxes_meet(box, (hl_box){p.x, p.y, p.x, p.y});
}

static inline bool hl_is_closed(const hl_point *points, size_t count)
{
    return count > 1 && hl_same(points[0], points[count - 1]);
}

static inline void hl_reverse(hl_point *points, size_t count)
{
    for (size_t i = 0; i < count / 2; i++)
        HL_SWAP(hl_point, points[i], points[count - 1 - i]);
}

static inline double hl_line_length(const hl_point *points, size_t count)
{
    double length = 0;
    for (size_t i = 1; i < count; i++)
        length += hl_distance(points[i - 1], points[i]);
    return length;
}

/* Twice the area of a ring, positive if it runs anticlockwise. */
static inline double hl_ring_area2(const hl_point *points, size_t count)
{
    double area = 0;
    for (size_t i = 2; i < count; i++)
        area += hl_cross(hl_sub(points[i - 1], points[0]), hl_sub(points[i], points[0]));
    return area;
}

#endif
