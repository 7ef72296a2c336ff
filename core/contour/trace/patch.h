/* The level curves of one quadratic on one triangle.
 *
 * Which crossings there are depends only on the ranks of heights, and their places are then forced into that
 * order, so rounding cannot tangle the lines. Chords stay inside the triangle, on the inner side of a convex
 * arc, and well within the heights between their level and the next, so no two of them meet. */
#ifndef HL_CONTOUR_TRACE_PATCH_H
#define HL_CONTOUR_TRACE_PATCH_H

#include "contour/contour_settings.h"

/* The share of the gap to the next level by which the height along a chord may be wrong. */
#define HL_GAP_SHARE 0.2

/* Where a level meets an edge, and the arc that leaves from there. */
typedef struct {
    hl_point at;
    double along; /* the edge, from 0 to 1 */
    uint32_t level, edge;
    uint32_t next;              /* the crossing where the arc ends, or HL_NONE */
    uint32_t first_bend, bends; /* the arc's inner vertices */
    double error;               /* of its chords */
    bool widened;               /* it is the tie width away from a tie on level ground */
    bool guards; /* it is the line that keeps the sample at its edge's start on the SAFE_SIDE */
} hl_crossing;

/* The crossings of an edge, as its rank goes from the first of these through the second to the third. */
typedef struct {
    uint32_t first, count;
    uint32_t ranks[3];
    bool sharp;       /* it starts at the tip of a sliver, where only the tie width keeps crossings apart */
    bool from_sample; /* it starts at a corner of its element, where the height was measured */
} hl_edge_crossings;

/* A crossing as it is met on a walk round a triangle. */
typedef struct {
    hl_point at; /* in the triangle's own coordinates */
    uint32_t crossing, level, partner;
    bool rising;
} hl_walk_crossing;

/* What has been traced in one element. Starts as all zeros. */
typedef struct {
    const hl_contouring *settings;
    uint32_t least, most; /* the element's ranks */
    HL_ARRAY(hl_crossing) crossings;
    hl_points bends;
    HL_ARRAY(hl_walk_crossing) walk;
    hl_indices stack;
} hl_conic_arcs;

void hl_conic_arcs_free(hl_conic_arcs *arcs);

/* Starts an element whose heights have this range. The ranks of the last one are likely to be near. */
static inline void hl_set_ranks(hl_conic_arcs *arcs, double low, double high)
{
    const hl_levels *levels = &arcs->settings->levels;
    arcs->least = hl_rank_near(levels, low, arcs->least);
    arcs->most = hl_rank_near(levels, high, arcs->least);
}

/* Adds the crossings of an edge whose Bezier heights are `z`. `found` comes with the ranks of the ends, as
 * its first and last. False when out of memory. */
bool hl_cross_edge(hl_conic_arcs *arcs, uint32_t edge, hl_point from, hl_point to, const double z[3],
                   hl_edge_crossings *found);

/* Side i runs from corner i to the next, anticlockwise. */
typedef struct {
    hl_point corners[3];
    double heights[3], controls[3];
    const hl_edge_crossings *sides[3];
    bool backwards[3]; /* the side's edge runs the other way */
} hl_quadratic_patch;

/* Joins the crossings of the sides by arcs. A whole ring is an arc from a new crossing, on no edge, to
 * itself. False when out of memory. */
bool hl_trace_patch(hl_conic_arcs *arcs, const hl_quadratic_patch *patch);

/* The steepest slope anywhere on it. */
double hl_patch_slope(const hl_quadratic_patch *patch);

#endif
