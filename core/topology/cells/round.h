/* A job in cells is a sequence of rounds, each on the result of the one before. A round is one task on the
 * whole map, or as many passes as it takes for every vertex to have its turn in a cell. */
#ifndef HL_TOPOLOGY_CELLS_ROUND_H
#define HL_TOPOLOGY_CELLS_ROUND_H

#include <string.h>

#include "geometry/ground/gauge.h"

/* How far a curve may stand out from a segment: a share of its length, up to a limit. */
typedef struct {
    double share, most;
} hl_bulge_limit;

static inline double hl_most_bulge(hl_bulge_limit bulge, hl_point a, hl_point b)
{
    return bulge.share > 0 ? fmin(bulge.share * hl_distance(a, b), bulge.most) : 0;
}

/* It holds no pointer, since it goes into the plan's file. */
typedef struct {
    /* What it does. With none of these flags, it draws. */
    int purpose; /* the job's own name for it; 0 for no round */
    bool is_on_whole_map;
    bool only_selects; /* a vertex then counts as drawn once it has had its turn */
    bool only_welds;
    bool only_rounds; /* a vertex then counts as drawn once it is on the grid */
    bool joins;       /* it is the round of joining.h */
    bool lists;       /* it is the round of listing.h */
    /* A round that starts anew only goes back to the source, and the next is planned as the first. So that it
     * can, the rounds before it keep the source. Each has that setting from the one before. */
    bool starts_anew, keeps_source;

    /* What that means at a seam. */
    hl_gauge reach;       /* the farthest from its source that a stage changes anything */
    bool keeps_blocks;    /* small parts that touch each other are drawn in one pass */
    bool keeps_areas;     /* some layer has KEEP_AREA */
    bool reshapes;        /* the rings of a polygon that crosses a side may be joined up in other ways */
    bool moves_ends;      /* a loose end is fixed only for the weld */
    bool fits_curves;     /* through the vertices */
    hl_bulge_limit bulge; /* of those curves, beyond `reach` */
    double corner_cosine; /* of those curves, the least of any layer */

    /* What it costs. */
    double weight;     /* a cell's job takes this many times the usual memory */
    double growth;     /* and this many bytes more for each vertex that it draws */
    double time_share; /* about how much of the job's remaining time it takes */

    unsigned char memo[256]; /* a struct of the job's own, which each round has from the one before */
} hl_round;

/* Makes a round one that fits curves through the vertices, for a layer with this corner. */
static inline void hl_plan_for_curves(hl_round *round, double corner_cosine)
{
    round->corner_cosine = round->fits_curves ? fmin(round->corner_cosine, corner_cosine) : corner_cosine;
    round->fits_curves = true;
}

#define HL_READ_MEMO(round, own) memcpy(&(own), (round).memo, sizeof(own))
#define HL_WRITE_MEMO(round, own)                                                                            \
    do {                                                                                                     \
        _Static_assert(sizeof(own) <= sizeof(round).memo, "the memo has no room");                           \
        memcpy((round).memo, &(own), sizeof(own));                                                           \
    } while (0)

#endif
