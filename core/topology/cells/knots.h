/* The seams of a curve through the vertices. Each of its spans depends on the knots around it, so it is drawn
 * only where the cell has those, and what is drawn remembers which of its vertices are knots. */
#ifndef HL_TOPOLOGY_CELLS_KNOTS_H
#define HL_TOPOLOGY_CELLS_KNOTS_H

#include "topology/cells/seam.h"

/* This many knots from a side wait for a later pass. Akima's tangent and the rules for corners and straight
 * runs look four ahead, and the spline feels a knot about a quarter as much as the one before it. */
enum { HL_CONTEXT_KNOTS = 7 };
/* This many knots are marked, from where a curve stops. Those farther on have no effect on how it goes on. */
enum { HL_MARKED_KNOTS = 12 };

/* Gives HL_LONG_END_MARKS to the ends of each segment that is longer than `longest`, if the rule for straight
 * runs would keep it straight. It then need not wait for a cell that encloses it. */
void hl_mark_long_ends(hl_path path, uint8_t *marks, double longest, double corner_cosine);

/* Defers the knots that are too few steps from a side. `marks` has those of each vertex of `shapes`. */
bool hl_cell_defer_context(hl_cell *cell, const hl_shapes *shapes, const uint8_t *marks);

/* Below, `cell` is NULL for a job on a whole map. */

/* Marks those knots of the drawing that has just been made which a later pass may need. */
bool hl_cell_mark_knots(hl_cell *cell, const hl_survey *survey);
/* False for a vertex that an earlier pass has drawn, unless it has marked it as a knot. */
bool hl_cell_is_knot(const hl_cell *cell, hl_point point);

/* Whether a segment stays straight because it is too long, as far as the cell can see. */
bool hl_cell_keeps_straight(const hl_cell *cell, hl_point a, hl_point b);
/* A vertex's own hl_fair_move, or HL_NO_OWN_MOVE. */
unsigned hl_cell_own_move(const hl_cell *cell, hl_point point);

#endif
