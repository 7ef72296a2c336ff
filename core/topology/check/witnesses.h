/* Keeps lines crossing that crossed in the source. */
#ifndef HL_TOPOLOGY_CHECK_WITNESSES_H
#define HL_TOPOLOGY_CHECK_WITNESSES_H

#include "topology/graph/leaves.h"
#include "topology/repair/faults.h"

/* Whether the traces of two arcs cross near these segments of their sources. */
bool hl_cross_near(const hl_graph *graph, const uint32_t arcs[2], const uint32_t segments[2]);

/* These add the steps to tighten, and return false when out of memory. */
/* For two source segments whose crossing has gone. */
bool hl_blame_lost_crossing(const hl_drawing *drawing, const uint32_t arcs[2], const uint32_t segments[2],
                            hl_faults *faulty);
/* For each pair of entwined arcs that no longer cross anywhere. */
bool hl_check_witnesses(hl_index *index, const hl_drawing *drawing, hl_faults *faulty);

#endif
