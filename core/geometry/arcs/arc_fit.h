/* Draws a line as few circular arcs and straight segments.
 *
 * Every point of each piece is within the tolerance of the stretch of line that it stands for, and every
 * point of that stretch within it of the piece. The line's ends and corners stay, straight runs and true
 * circles come back exactly, and elsewhere the pieces meet with hardly a kink. A line and its reverse give
 * the same pieces. */
#ifndef HL_GEOMETRY_ARCS_ARC_FIT_H
#define HL_GEOMETRY_ARCS_ARC_FIT_H

#include "geometry/arcs/circular_arc.h"

/* For an output that cannot hold every number. */
typedef struct {
    const void *context;
    /* Where an end of a piece is written. */
    hl_point (*round)(const void *context, hl_point p);
    /* How far what is drawn may be from an arc, in either direction; infinite if it cannot be drawn. */
    double (*arc_error)(const void *context, hl_circular_arc arc);
    double usual_error; /* of both together, for which the search leaves room */
} hl_fit_medium;

/* Where a result has to start or end, if it is to fill a gap in an earlier one. */
typedef struct {
    hl_point at;     /* within the tolerance of the line's own end */
    hl_point beyond; /* a point from which the earlier result comes to there, or `at` itself */
} hl_fit_anchor;

typedef struct {
    const hl_point *points;
    size_t count;                 /* at least 2 */
    double tolerance;             /* of every segment, unless there is a list */
    const double *tolerances;     /* one for each segment, or NULL. A segment with 0 stays as it is. */
    const hl_fit_medium *medium;  /* NULL for none */
    const hl_fit_anchor *anchors; /* for its start and its end; NULL for the line's own */
} hl_fit_source;

/* Where a piece ends. */
typedef struct {
    double place; /* the point of the source that it stands for: a vertex's number, and a share of the next
                     segment */
    hl_point at;  /* as the medium rounds it */
    double bulge; /* of the piece, which turns by at most a little over half a circle */
} hl_piece_end;

typedef HL_ARRAY(hl_piece_end) hl_piece_ends;

/* Sets `ends` to the line's first vertex and then the end of each piece. False when out of memory. */
bool hl_fit_arcs(hl_fit_source source, hl_piece_ends *ends);

#endif
