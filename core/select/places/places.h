/* Thins points by MIN_SPACING. */
#ifndef HL_SELECT_PLACES_PLACES_H
#define HL_SELECT_PLACES_PLACES_H

#include "select/selection.h"

/* Takes the points of each layer by rank, and keeps each that is at least the spacing from all that it has
 * kept. `layers` has an entry for each of the map's, and `ranks` one for each shape. False when out of memory
 * or cancelled. */
bool hl_thin_places(hl_survey *survey, const hl_selection *layers, const uint32_t *ranks);

#endif
