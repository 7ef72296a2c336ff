/* The parallel of one line in the plane: its chords are moved sideways, whatever comes nearer to the line
 * than the offset is cut out, and the pieces are joined where they meet. */
#ifndef HL_OFFSET_PARALLEL_H
#define HL_OFFSET_PARALLEL_H

#include "geometry/plane/plane.h"

/* A vertex of the line, or of a parallel. */
typedef struct {
    hl_point at;
    double offset; /* positive to the left */
    double place;  /* the caller's own, interpolated along with the rest */
    bool starts;   /* a new path starts here */
} hl_offset_vertex;

typedef HL_ARRAY(hl_offset_vertex) hl_offset_path;

static inline hl_offset_vertex hl_offset_between(const hl_offset_vertex *a, const hl_offset_vertex *b,
                                                 double t)
{
    return (hl_offset_vertex){t == 1 ? b->at : hl_between(a->at, b->at, t),
                              a->offset + (b->offset - a->offset) * t, a->place + (b->place - a->place) * t};
}

/* No two successive points of `line` are equal. A corner is rounded where a mitre would stand out by more
 * than `slack` times the offset; with 0, in steps of a tenth of the radius. Replaces `paths`, and returns
 * false when out of memory. */
bool hl_parallel_paths(const hl_offset_path *line, double slack, hl_offset_path *paths);

/* Joins each piece to the one that starts where it stops. */
bool hl_join_pieces(const hl_offset_path *pieces, hl_offset_path *paths);

#endif
