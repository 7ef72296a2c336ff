/* Chooses what a smaller scale shows. Each rule is a stage that proposes a revision of the graph. */
#ifndef HL_SELECT_SELECT_H
#define HL_SELECT_SELECT_H

#include "select/cover/cover.h"

/* `layers` has an entry for each of the map's. `classes` is for hl_merge_small_patches. */
hl_status hl_select(hl_survey *survey, const hl_selection *layers, hl_class_areas *classes, hl_error *error);

/* Refuses the rules for polygons if a layer, which has these contents, has none. */
hl_status hl_check_polygon_rules(const hl_selection *selection, unsigned contents, hl_error *error);

#endif
