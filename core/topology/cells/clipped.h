/* Whether a polygon that a cell has only a piece of counts as valid there. */
#ifndef HL_TOPOLOGY_CELLS_CLIPPED_H
#define HL_TOPOLOGY_CELLS_CLIPPED_H

#include "topology/cells/seam.h"

/* Takes the shapes whose flaw may come from clipping for valid, which is the careful choice, and counts the
 * invalid ones that begin in the cell. False when out of memory. */
bool hl_review_validity(hl_cell *cell, hl_survey *survey);

#endif
