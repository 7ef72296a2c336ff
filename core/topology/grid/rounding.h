/* The last stage of a job with PRECISION: it proposes each line anew with its vertices on the grid. The
 * margin for that was taken out of the tolerance beforehand, in the rules. */
#ifndef HL_TOPOLOGY_GRID_ROUNDING_H
#define HL_TOPOLOGY_GRID_ROUNDING_H

#include "topology/survey.h"

/* Does nothing if the rules have no grid, or in cells before the round that is for it. Fails, and names the
 * place, where the grid has no room for the map.
 */
hl_status hl_round_to_grid(hl_survey *survey, hl_error *error);

#endif
