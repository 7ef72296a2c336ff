/* MIN_SPACING, and the themes that stand on it: ROADS, RIVERS and PLACES. */
#ifndef HL_SELECT_SPACING_H
#define HL_SELECT_SPACING_H

#include "select/selection.h"

static inline bool hl_is_spaced(const hl_selection *selection)
{
    return selection->min_spacing.size > 0 || selection->closes_gaps;
}

/* Refuses a layer that has nothing of the kind that its rule is for. `contents` is as in contents.h. */
hl_status hl_check_spaced_contents(unsigned contents, hl_theme theme, hl_error *error);

/* Thins lines and points, or refuses a layer for its contents or its ranks. A cell finds this done already,
 * by layers/layers.h. */
hl_status hl_thin_to_spacing(hl_survey *survey, const hl_selection *layers, hl_error *error);

#endif
