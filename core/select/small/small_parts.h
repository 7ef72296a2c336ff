/* MIN_SIZE: leaves out what is too small to see, without cutting a network or holing a coverage. */
#ifndef HL_SELECT_SMALL_SMALL_PARTS_H
#define HL_SELECT_SMALL_SMALL_PARTS_H

#include "select/selection.h"

/* False when out of memory or cancelled. */
bool hl_leave_out_small_parts(hl_survey *survey, const hl_selection *layers);

#endif
