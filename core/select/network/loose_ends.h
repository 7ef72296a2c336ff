/* Finds the line that a loose end was meant to meet.
 *
 * At a small scale nearly every dead end and every spring is within the tolerance of some line, so being near
 * is not enough. The end must be heading for the line, and the gap must be small beside the link that it
 * ends. */
#ifndef HL_SELECT_NETWORK_LOOSE_ENDS_H
#define HL_SELECT_NETWORK_LOOSE_ENDS_H

#include "select/network/network.h"

/* A place on another line that an end may move to. */
typedef struct {
    hl_point at;
    double width;
    double score;  /* the least is best; infinite if there is no such place */
    uint32_t node; /* HL_NONE between nodes */
    bool is_new_vertex;
} hl_gap_goal;

typedef struct {
    const hl_network *network;
    uint32_t end; /* of its link */
    hl_point at;
    double weight, tolerance;
    double snap;         /* any line that is this near was meant, as it would be for a weld */
    const hl_point *aim; /* if not NULL, the landing that was chosen with the whole layer in view */
    hl_gap_goal best;
} hl_loose_end;

/* An arc of the network's skeleton, with all its vertices. */
typedef struct {
    const hl_point *points;
    size_t count;
    const uint32_t *nodes;
    uint32_t link;
    bool is_held; /* it may gain no vertex */
} hl_target_arc;

/* Whether a node of the skeleton, which may be HL_NONE, is the end of one link and of no other. */
static inline bool hl_is_tip(const hl_network *network, uint32_t node)
{
    return node != HL_NONE && network->junction_of[node] != HL_NONE &&
           hl_degree(network, network->junction_of[node]) == 1;
}

hl_loose_end hl_loose_end_at(const hl_network *network, uint32_t tip, hl_point at, double tolerance);
/* The ground on which it may land. */
hl_box hl_reach_of_end(const hl_loose_end *end);
/* Looks at a segment, and returns whether that has the best landing so far. */
bool hl_try_landing(hl_loose_end *end, const hl_target_arc *arc, size_t segment);

#endif
