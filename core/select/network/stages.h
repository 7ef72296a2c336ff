/* The stages that work on lines, in their order. `layers` has an entry for each of the map's. Each is false
 * when out of memory or cancelled. */
#ifndef HL_SELECT_NETWORK_STAGES_H
#define HL_SELECT_NETWORK_STAGES_H

#include "select/selection.h"

/* THEME=ROADS or RIVERS: joins the ends that miss a line by less than the tolerance. */
bool hl_close_gaps(hl_survey *survey, const hl_selection *layers);
/* MIN_SPACING. `ranks` has an entry for each shape. */
bool hl_thin_networks(hl_survey *survey, const hl_selection *layers, const uint32_t *ranks);
/* CLASS_FIELD: joins the lines of one class that meet end to end. */
bool hl_join_lines(hl_survey *survey, const hl_selection *layers);

#endif
