/* Where steps are the chords of circular arcs, it is the arcs that are written. They keep what the chords
 * keep if no vertex lies in the sliver between a chord and its arc, or so near to it that two slivers could
 * meet. */
#ifndef HL_TOPOLOGY_CHECK_SLIVERS_H
#define HL_TOPOLOGY_CHECK_SLIVERS_H

#include "topology/graph/leaves.h"
#include "topology/repair/faults.h"

/* How far from a step another can matter. It is 0 for a drawing with no circular arcs. */
double hl_sliver_reach(const hl_drawing *drawing);

/* These add the chords to tighten, among those of two leaves or of an arc of the graph that a box holds.
 * False when out of memory. */
bool hl_check_slivers(const hl_index *index, const hl_drawing *drawing, const size_t leaves[2],
                      hl_faults *faulty);
bool hl_check_slivers_in_box(const hl_drawing *drawing, uint32_t arc, const hl_box *box, hl_faults *faulty);

#endif
