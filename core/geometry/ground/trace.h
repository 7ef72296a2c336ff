/* A source line with its local tolerances (a guide), and the new line that is drawn along it (a trace). */
#ifndef HL_GEOMETRY_GROUND_TRACE_H
#define HL_GEOMETRY_GROUND_TRACE_H

#include "base/threads.h"
#include "geometry/ground/gauge.h"

/* Each level halves the tolerance. At HL_EXACT the result has the source's own coordinates. */
enum { HL_FINEST = 40, HL_EXACT = 63, HL_LEVEL_BITS = 63 };

/* The share of a tolerance that a search may use. The rest covers rounding, which hl_is_resolvable keeps
 * below it. */
#define HL_REACH 0.998

static inline double hl_level_scale(unsigned level)
{
    return hl_bits_double((uint64_t)(1023 - level) << 52);
}

/* Whether doubles near `p` are fine enough to work to the tolerance of `level`. */
static inline bool hl_is_resolvable(const hl_gauge *gauge, hl_point p, unsigned level)
{
    double limit = gauge->size * hl_level_scale(level) * 0x1p40;
    return level <= HL_FINEST && fabs(p.x) < limit && fabs(p.y) < limit;
}

typedef struct {
    hl_point at;
    double
        place; /* the point of the source that it stands for: a segment's number plus a share of its length */
    int32_t code; /* the codec's own note of the step that arrives here, or 0 */
    uint8_t level, zone;
    bool bound;   /* it follows from its neighbours, so no redrawn stretch may start or end here */
    uint8_t role; /* hl_vertex_role */
} hl_vertex;

typedef HL_ARRAY(hl_vertex) hl_trace;

/* The Z or M values along a guide, which a trace must follow within a tolerance. */
typedef struct {
    const double *first;
    ptrdiff_t stride;
    double tolerance;
} hl_profile;

/* The value at a place among values `stride` apart. */
static inline double hl_value_at(const double *first, ptrdiff_t stride, double place)
{
    ptrdiff_t index = (ptrdiff_t)place;
    double share = place - (double)index, a = first[index * stride];
    if (share == 0 || a == first[(index + 1) * stride])
        return a;
    return a * (1 - share) + first[(index + 1) * stride] * share;
}

static inline hl_point hl_point_at(const hl_point *points, double place)
{
    size_t index = (size_t)place;
    return place == (double)index ? points[index]
                                  : hl_between(points[index], points[index + 1], place - (double)index);
}

typedef struct {
    size_t arc; /* its number in the graph */
    const hl_gauge *gauge;
    const hl_point *points;
    size_t count;
    const uint8_t *levels; /* for each segment, in the low HL_LEVEL_BITS */
    const uint8_t *zones;  /* for each segment; NULL on a plane */
    const hl_profile *profiles;
    size_t profile_count;
    /* Scales the tolerance of every level, for an arc with its own tolerance or one that a weld has moved.
     * For an operation that reduces, it is at least a half and below two. */
    double share;
    hl_team *team;
} hl_guide;

/* How far a search may stray at a level, where the gauge's size is 1. */
static inline double hl_guide_reach(const hl_guide *guide, unsigned level)
{
    return HL_REACH * guide->share * hl_level_scale(level);
}

static inline unsigned hl_segment_level(const hl_guide *guide, size_t segment)
{
    return guide->levels[segment] & HL_LEVEL_BITS;
}

static inline unsigned hl_segment_zone(const hl_guide *guide, size_t segment)
{
    return guide->zones ? guide->zones[segment] : 0;
}

/* The finer level of the segments that meet at a vertex. */
static inline unsigned hl_vertex_level(const hl_guide *guide, size_t vertex)
{
    unsigned before = vertex > 0 ? hl_segment_level(guide, vertex - 1) : 0;
    unsigned after = vertex + 1 < guide->count ? hl_segment_level(guide, vertex) : 0;
    return HL_MAX(before, after);
}

#endif
