/* Takes out the bends that are too narrow to draw.
 *
 * From each point of an arc, the line jumps to the farthest later point within the width, if the way round is
 * much longer, and the loop that the jump closes holds no disc as wide, and nothing else. Both sides are
 * treated alike, so a shared border stays shared. */
#ifndef HL_GENERALIZE_BENDS_H
#define HL_GENERALIZE_BENDS_H

#include "topology/survey.h"

/* Gives each arc a trace: its source, less those bends. `widths` has each layer's, and the narrowest rules an
 * arc. False when out of memory or cancelled. */
bool hl_cut_bends(hl_survey *survey, const hl_gauge *widths);

#endif
