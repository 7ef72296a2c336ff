/* What a rule that merges or leaves out polygons may do in one cell.
 *
 * A face with a frozen border is anchored: the cell does not have all of it, or all that lies beside it. It
 * may take others in, but cannot go. If it ought to, it waits for a later pass. Two shapes that ought to
 * become one are linked, and a round of its own joins them. */
#ifndef HL_TOPOLOGY_CELLS_ANCHORS_H
#define HL_TOPOLOGY_CELLS_ANCHORS_H

#include "topology/cells/seam.h"

/* The flags of a pair in a cell's `links`. */
enum { HL_LINK_BY_BORDER = 1, HL_LINK_BY_OVERLAP = 2 };

/* In these three, `cell` is NULL for a job on a whole map. */
bool hl_cell_anchors_ring(const hl_cell *cell, const hl_graph *graph, size_t ring);
/* Whether a ring is anchored only by borders that are put off, so that its turn is still to come. */
bool hl_cell_awaits_route(const hl_cell *cell, const hl_graph *graph, size_t ring);
/* False for a part whose shape has a larger point, line or polygon that the cell may lack. */
bool hl_cell_may_be_largest(const hl_cell *cell, const hl_graph *graph, size_t route);

/* Has a later pass come back to the vertices of a path, beside which nothing may be drawn in this one. Those
 * that have had their turn are left out, so that the round ends. False when out of memory. */
bool hl_cell_wait_along(hl_cell *cell, hl_path path);
bool hl_cell_waits_at(const hl_cell *cell, hl_point point);

/* A bridge reaches a hair into a shape that it is to join. A later pass must not weld it back, which would
 * leave slivers, so the cell's `bridges` has its vertices. This takes them out of the survey's near pairs. */
void hl_keep_bridges_from_weld(const hl_cell *cell, hl_survey *survey);

/* In a round that only selects, the marks for a vertex of the cell's result. */
uint8_t hl_cell_selection_marks(const hl_cell *cell, hl_point point);

#endif
