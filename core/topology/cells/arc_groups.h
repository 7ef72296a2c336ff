/* Sorts a source's circular arcs into groups whose chords can be chosen apart: no arc is near one of another
 * group, and no segment is near arcs of two. A group fits in a cell's memory, unless its arcs all hang
 * together. */
#ifndef HL_TOPOLOGY_CELLS_ARC_GROUPS_H
#define HL_TOPOLOGY_CELLS_ARC_GROUPS_H

#include "geometry/index/box_tree.h"
#include "topology/cells/cells.h"

/* Starts as all zeros. */
typedef struct {
    hl_box_tree tree; /* of the ground that the arcs have a say on */
    uint32_t *groups; /* for each of its boxes */
    size_t count;
    double most_memory; /* that one group takes */
} hl_arc_groups;

/* `snap` is as in hl_chord_rules. The caller frees the groups, whatever the result. */
hl_status hl_group_arcs(const hl_cell_task *task, double snap, hl_arc_groups *groups, hl_error *error);
void hl_arc_groups_free(hl_arc_groups *groups);

/* The group of a segment or chord of the source, or HL_NONE if it is near no arc. */
uint32_t hl_arc_group_of(const hl_arc_groups *groups, hl_box segment);

#endif
