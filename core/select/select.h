/* Chooses what a smaller scale shows. Each rule is a stage that proposes a revision of the graph. */
#ifndef HL_SELECT_SELECT_H
#define HL_SELECT_SELECT_H

#include "select/selection.h"

/* `layers` has an entry for each of the map's. */
hl_status hl_select(hl_survey *survey, const hl_selection *layers, hl_error *error);

#endif
