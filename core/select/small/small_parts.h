/* MIN_SIZE: leaves out what is too small to see, without cutting a network or holing a coverage. */
#ifndef HL_SELECT_SMALL_SMALL_PARTS_H
#define HL_SELECT_SMALL_SMALL_PARTS_H

#include "select/selection.h"

/* False when out of memory or cancelled. */
bool hl_leave_out_small_parts(hl_survey *survey, const hl_selection *layers);

/* For a job on a cell. A small ring that cannot go in this pass is not drawn in it either, so that a later
 * one finds it free. The same goes for a line of no length. */
bool hl_put_off_small_parts(hl_survey *survey, const hl_selection *layers);

#endif
