/* The stages that work on lines, in their order. `layers` has an entry for each of the map's. Each is false
 * when out of memory or cancelled. */
#ifndef HL_SELECT_NETWORK_STAGES_H
#define HL_SELECT_NETWORK_STAGES_H

#include "select/selection.h"

/* THEME=ROADS or RIVERS: joins the ends that miss a line by less than the tolerance. */
bool hl_close_gaps(hl_survey *survey, const hl_selection *layers);

/* The gaps of one layer, where the survey has too little of it to judge them. */
typedef struct {
    uint32_t layer;
    hl_point_map tips;
    hl_points landings; /* for each of those */
} hl_known_gaps;

bool hl_close_known_gaps(hl_survey *survey, const hl_known_gaps *known);

/* MIN_SPACING. `ranks` and `bands` are those of hl_rank_layer. */
bool hl_thin_networks(hl_survey *survey, const hl_selection *layers, const uint32_t *ranks,
                      const uint32_t *bands);
/* CLASS_FIELD: joins the lines of one class that meet end to end. A cell finds this done already. */
bool hl_join_lines(hl_survey *survey, const hl_selection *layers);

#endif
