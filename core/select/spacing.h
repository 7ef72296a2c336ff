/* MIN_SPACING, and the themes that stand on it: ROADS, RIVERS and PLACES. */
#ifndef HL_SELECT_SPACING_H
#define HL_SELECT_SPACING_H

#include "select/selection.h"

/* Thins lines and points. It refuses a layer that has nothing of the kind that its rule is for, and bad
 * ranks. */
hl_status hl_thin_to_spacing(hl_survey *survey, const hl_selection *layers, hl_error *error);

#endif
