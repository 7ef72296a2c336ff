/* The last stage of generalizing: draws each arc in the manner that its layers ask for. */
#ifndef HL_GENERALIZE_REDRAW_H
#define HL_GENERALIZE_REDRAW_H

#include "generalize/settings.h"

/* `layers` has the settings of each. `built` is NULL, or says for each shape of the map whether a relaxed
 * curve keeps its walls and right angles. */
hl_status hl_redraw_layers(hl_survey *survey, const hl_generalizing *layers, const bool *built,
                           hl_error *error);

#endif
