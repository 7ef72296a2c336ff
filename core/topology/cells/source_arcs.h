/* The first round of a job whose source has circular arcs. It gives them the chords that a job in memory
 * would (see geometry/chords), so that the cells have only straight segments. It holds a box for each arc,
 * and one group of them at a time. */
#ifndef HL_TOPOLOGY_CELLS_SOURCE_ARCS_H
#define HL_TOPOLOGY_CELLS_SOURCE_ARCS_H

#include "geometry/chords/chords.h"
#include "topology/cells/cells.h"

/* Widens the rules for one layer's SNAP. */
void hl_allow_for_snap(hl_chord_rules *rules, hl_length snap, const hl_ground *ground);

hl_status hl_choose_chords_of_map(hl_cell_task *task, hl_chord_rules rules, hl_error *error);

#endif
