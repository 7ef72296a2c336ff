/* Squares a terrace: one building, or all those that are joined by party walls. Each arc is read as walls
 * once, and each node is put where the walls that come to it meet, so what was shared stays shared. */
#ifndef HL_SELECT_BUILDINGS_TERRACE_H
#define HL_SELECT_BUILDINGS_TERRACE_H

#include "select/buildings/walls.h"
#include "select/outlines/outline.h"
#include "topology/survey.h"

typedef struct {
    uint32_t arc;
    int level; /* each is more faithful than the last, and HL_AS_IN_SOURCE changes nothing */
    double room;
    hl_point direction;
    uint32_t first_wall, end_wall;
} hl_terrace_arc;

enum { HL_AS_IN_SOURCE = 6 };

/* Starts as all zeros but for the first three members, and can be used again. */
typedef struct {
    const hl_survey *survey;
    uint32_t *places; /* for each arc of the graph, its place in `arcs`, or HL_NONE if it may not move */
    double share;     /* of the tolerance, which the walls may use */

    HL_ARRAY(hl_terrace_arc) arcs; /* the caller lists these, with only `arc` set */
    hl_indices routes;             /* and the rings that use them */
    hl_paths lines;                /* the result for each arc, in the map's coordinates */

    hl_local_frame frame;
    HL_ARRAY(hl_wall) walls;
    hl_indices wall_lines; /* disjoint sets of the walls that are in one line */
    hl_walls fitted;
    hl_paths source, result;
    hl_sides sides;
    hl_points scratch;
} hl_terrace;

/* These are false when out of memory or cancelled. */
bool hl_square_terrace(hl_terrace *terrace);
/* Puts a route together from `lines`, in `scratch`. */
bool hl_terrace_ring(hl_terrace *terrace, size_t route);

void hl_terrace_free(hl_terrace *terrace);

#endif
