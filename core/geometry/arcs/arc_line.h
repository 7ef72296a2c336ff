/* A line that is being fitted with arcs, and what can be asked of one stretch of it. */
#ifndef HL_GEOMETRY_ARCS_ARC_LINE_H
#define HL_GEOMETRY_ARCS_ARC_LINE_H

#include "geometry/arcs/arc_fit.h"

/* A sweep of 190 degrees: enough for either half of a ring whose vertices are uneven. */
#define HL_MOST_BULGE 1.0913

typedef struct {
    hl_point at;
    hl_point knot;    /* where a piece ends, if one has to end at this vertex */
    double tolerance; /* of the segment that ends here */
    double place;     /* in the source */
    double turn;      /* to the left, in radians; 0 at the line's ends */
    bool is_corner;   /* it stays, and the pieces may meet there at any angle */
    bool stays;       /* as the end of a straight run */
    /* Where a true circle starts here: the vertex at which its piece ends, and that piece's bulge. Else 0. */
    size_t circle_end;
    double circle_bulge;
} hl_fit_vertex;

typedef struct {
    HL_ARRAY(hl_fit_vertex) vertices;
    const hl_fit_medium *medium;
} hl_fit_line;

typedef struct {
    double low, high;
} hl_range;

static inline hl_point hl_as_written(const hl_fit_line *line, hl_point p)
{
    return line->medium ? line->medium->round(line->medium->context, p) : p;
}

/* The bulges with which a piece between two points passes near enough to the vertices and the middles of the
 * segments of a stretch. It is empty if low > high. */
hl_range hl_bulges_for(const hl_fit_line *line, size_t first, size_t last, hl_point from, hl_point to);
/* Whether a piece keeps the tolerance of a stretch everywhere, as the medium will draw it. */
bool hl_piece_fits(const hl_fit_line *line, size_t first, size_t last, hl_circular_arc piece);

/* The angle by which the line turns left at a vertex between two others. */
static inline double hl_turn_between(hl_point before, hl_point at, hl_point after)
{
    hl_point turn = hl_in_frame(hl_sub(after, at), hl_sub(at, before));
    return atan2(turn.y, turn.x);
}

/* Marks the corners, the true circles and the ends of straight runs. */
void hl_find_features(hl_fit_line *line);

#endif
