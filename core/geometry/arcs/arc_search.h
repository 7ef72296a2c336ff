/* Fits one stretch of a line, between two vertices that stay. */
#ifndef HL_GEOMETRY_ARCS_ARC_SEARCH_H
#define HL_GEOMETRY_ARCS_ARC_SEARCH_H

#include "geometry/arcs/arc_reach.h"

/* What the pieces have to meet at an end of the stretch. Angles are in radians. */
typedef struct {
    double heading; /* of the piece beyond it, or NaN if any will do */
    double turn;    /* of the line there, to the left */
} hl_fit_joint;

/* Starts as all zeros. The caller fills `stretch`, and frees both arrays. */
typedef struct {
    hl_fit_line stretch;
    HL_ARRAY(hl_circle_choice) circles;
} hl_piece_search;

/* Appends the end of each piece. For a stretch that `is_ring`, the last piece has to meet the first. False
 * when out of memory. */
bool hl_search_arcs(hl_piece_search *search, hl_fit_joint start, hl_fit_joint end, bool is_ring,
                    hl_piece_ends *ends);

#endif
