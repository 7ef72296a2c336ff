/* Draws each arc of a map with the curve that its layers ask for.
 *
 * There is one pass over the graph for each manner of curve, in which the other arcs are held. A border that
 * layers share gets the curve of the one with the least MAX_DEVIATION, or else the finest tolerance, or else
 * the first. Its steps are as fine as any of them asks. */
#ifndef HL_SMOOTH_PASSES_H
#define HL_SMOOTH_PASSES_H

#include "smooth/chains.h"

/* `layers` has the settings of each. */
hl_status hl_smooth_layers(hl_survey *survey, const hl_smoothing *layers, const hl_own_moves *own,
                           hl_error *error);

#endif
