/* Finds the bends of one line that are too narrow to draw.
 *
 * From each point, a chord is tried to the farthest later point within the width. It closes a bend if the way
 * round is much longer, and the loop holds no disc of that width. Both sides of the line are treated alike.
 * The search knows nothing of the rest of the map. */
#ifndef HL_GENERALIZE_BEND_SEARCH_H
#define HL_GENERALIZE_BEND_SEARCH_H

#include "generalize/discs.h"

/* The places of a chord's two ends. */
typedef struct {
    double from, to;
} hl_bend;

typedef HL_ARRAY(hl_bend) hl_bends;

/* Memory that one thread reuses from line to line. Starts as all zeros but for the team. */
typedef struct {
    hl_team *team;
    hl_coarse_line line;
    hl_discs discs;
    HL_ARRAY(hl_edge) nearby;
} hl_bend_search;

/* These append the bends in order, and return false when out of memory or cancelled. */
bool hl_find_bends(hl_bend_search *search, hl_path line, hl_bend stretch, hl_gauge width, hl_bends *bends);
/* A ring keeps its widest part, and one that is narrow all over has no bends. If it may start anywhere, the
 * search starts in the open and goes once round, so places may be past the ring's end. */
bool hl_find_ring_bends(hl_bend_search *search, hl_path ring, bool starts_anywhere, hl_gauge width,
                        hl_bends *bends);

void hl_bend_search_free(hl_bend_search *search);

#endif
