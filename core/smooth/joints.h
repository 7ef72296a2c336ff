/* Which arcs carry one line on through a node, so that a river stays smooth where a tributary joins it, a
 * ring across its first vertex, and a block's straight side where two parcels meet on it. */
#ifndef HL_SMOOTH_JOINTS_H
#define HL_SMOOTH_JOINTS_H

#include "topology/survey.h"

/* A line whose course turns by less than 45 degrees at a junction goes on through it. */
#define HL_THROUGH_COSINE 0.7

typedef enum { HL_NO_LINE_ENDS, HL_LINE_STARTS, HL_LINE_STOPS } hl_line_end;

typedef struct {
    uint32_t onward; /* the end at the same node that a line goes on into most directly, or HL_NONE */
    float cosine;    /* of the turn into it */
    uint8_t role;    /* an hl_line_end */
    bool straight;   /* an edge runs on from it through a junction, with no turn */
} hl_joint;

typedef struct {
    const hl_graph *graph;
    const hl_ground *ground;
    double reach;      /* how far along an arc its direction is taken; 0 for its first segment */
    const bool *rigid; /* for each arc: it stays as it is, and joins no other */
    hl_joint *joints;  /* for each end */
} hl_joinery;

/* Fills `joints`, which the caller frees. False when out of memory. */
bool hl_find_joints(hl_joinery *joinery);

/* A new array for hl_joinery.rigid, or NULL when out of memory. */
bool *hl_find_rigid(const hl_survey *survey);

/* The end that a line goes on into, if each of the two is the other's choice; else HL_NONE. */
static inline uint32_t hl_partner(const hl_joint *joints, uint32_t end)
{
    uint32_t other = joints[end].onward;
    return other != HL_NONE && joints[other].onward == end ? other : HL_NONE;
}

/* The point of an arc that is this far from an end, or its other end. */
hl_point hl_point_inward(const hl_graph *graph, uint32_t end, double distance);

/* A walk along an arc from one of its ends. It starts as all zeros after the first three members. */
typedef struct {
    const hl_graph *graph;
    uint32_t end;
    double aspect;   /* the true length of a unit of x */
    hl_point at;     /* from the end's node, in true shape */
    size_t passed;   /* the vertices that it has come to since that node */
    bool goes_round; /* the arc is a ring, and the walk never ends */
} hl_arc_walk;

/* These are false if the arc ends first. */
bool hl_walk_to_vertex(hl_arc_walk *walk);
bool hl_walk_on(hl_arc_walk *walk, double length);

/* How many steps from an end the next knot lies, after the vertex that is `inward` steps from it. Every
 * vertex is a knot, except those that an earlier pass over the cells has drawn between them. */
size_t hl_next_knot(const hl_graph *graph, uint32_t end, size_t inward);

/* The cell that a graph is of, or NULL. */
static inline hl_cell *hl_cell_of(const hl_graph *graph)
{
    return graph->cutting.rules->map->cell;
}

/* Whether an earlier pass over the cells has drawn the arc of an end. */
bool hl_was_drawn(const hl_graph *graph, uint32_t end);

/* Whether only two ends meet at an end's node. */
bool hl_is_mere_joint(const hl_graph *graph, uint32_t end);

#endif
