/* Finds where the source's arcs meet other than at their nodes.
 *
 * - A vertex exactly on another segment is put into that segment, which makes it a node.
 * - Where that is not allowed, where a vertex misses a segment only by rounding, and where two valid polygons
 *   cross, both segments are pinned to their own coordinates.
 * - Any other crossing floats: the results have to cross near it. */
#ifndef HL_TOPOLOGY_GRAPH_CONTACTS_H
#define HL_TOPOLOGY_GRAPH_CONTACTS_H

#include "topology/graph/leaves.h"

/* Two segments of different arcs, the lower arc first, that meet or come within the reach of a weld. */
typedef struct {
    uint32_t arcs[2], segments[2];
    bool is_joint; /* they share an end, and their other ends are out of reach, so there is no gap to close */
} hl_near_pair;

typedef HL_ARRAY(hl_near_pair) hl_near_pairs;

typedef struct {
    bool *pinned; /* for each segment */
    hl_edits insertions;
    /* Arcs meet only at nodes and at the insertions, and come near each other nowhere else. */
    bool is_clean;
    hl_near_pairs near_pairs; /* in no fixed order; none are from a crowd */
} hl_contacts;

/* `weld` has a size of 0 where no near pairs are wanted, and a leaf that has very many gives none; with
 * `snaps_all`, it may have more. Marks the index's crossed leaves and tangled arcs. False when out of memory
 * or cancelled; the caller frees `contacts` either way. */
bool hl_find_contacts(hl_index *index, bool may_insert, const hl_gauge *weld, bool snaps_all, hl_team *team,
                      hl_contacts *contacts);
/* The contacts of a graph that is known to be clean, less its joints. False when out of memory. */
bool hl_no_contacts(const hl_graph *graph, hl_contacts *contacts);
void hl_contacts_free(hl_contacts *contacts);

/* How far in x and in y a gauge reaches from a box. */
hl_point hl_gauge_margin(const hl_gauge *gauge, hl_box box);

#endif
