/* One run of generalizing at a tolerance: choose what to show, take out narrow bends, and redraw. */
#ifndef HL_GENERALIZE_STAGES_H
#define HL_GENERALIZE_STAGES_H

#include "generalize/settings.h"

typedef struct {
    const hl_map *map;
    const hl_generalizing *layers; /* the settings of each */
    hl_team *team;
} hl_generalization;

/* Checks the options of a map's layers, and fills the settings of each. */
hl_status hl_read_layer_settings(const hl_map *map, hl_generalizing *layers, hl_error *error);

/* In both, a `tolerance` that is set stands in place of a layer's own. */
hl_status hl_find_layer_terms(const hl_generalizing *settings, hl_length tolerance, hl_layer_terms *terms,
                              hl_error *error);
/* A quiet run gives no notes. */
hl_status hl_generalize_at(const hl_generalization *job, hl_length tolerance, bool quiet,
                           hl_map_result **result, hl_error *error);

#endif
