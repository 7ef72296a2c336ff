/* Land cover in cells. Patches are merged in a round before the drawing, so that the borders which stay are
 * drawn in one piece. Another round merges what the drawing has made too small. After each, the features that
 * no cell could join are joined. */
#ifndef HL_GENERALIZE_COVER_ROUNDS_H
#define HL_GENERALIZE_COVER_ROUNDS_H

#include "select/selection.h"
#include "topology/cells/cells.h"

/* Refuses a rule for polygons in a layer that has none, which no cell can tell. */
hl_status hl_check_cover_layer(const hl_cells *cells, size_t layer, hl_error *error);

bool hl_is_cover_round(int purpose);
bool hl_needs_cover_round(const hl_cells *cells, int purpose);

/* Fills in all of such a round but its reach, and returns the reach that one layer's rules need. */
hl_gauge hl_plan_cover_round(const hl_selection *selection, hl_round *round);

/* Takes the place of all the stages, in a cell of such a round. False when out of memory or cancelled. */
bool hl_run_cover_round(hl_survey *survey, const hl_selection *layers);

#endif
