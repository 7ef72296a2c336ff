/* Some of a draft's shapes, as a map in memory. A rule that moves or joins lines runs on excerpts, one after
 * another, so that the check decides as it does anywhere else. */
#ifndef HL_SELECT_LAYERS_EXCERPT_H
#define HL_SELECT_LAYERS_EXCERPT_H

#include "select/layers/draft.h"

/* Starts as all zeros after the first member. */
typedef struct {
    hl_draft *draft;
    hl_map map;
    hl_indices numbers; /* of its shapes in the whole map; HL_NONE for those that may not change */
} hl_excerpt;

/* How much fits in one, in the terms of hl_map_job_memory. */
double hl_excerpt_load(const hl_draft *draft);

/* Shapes are added in the order of the map. One that may not change is there for the check, and stays as it
 * is in the draft. False when out of memory. */
bool hl_excerpt_add(hl_excerpt *excerpt, const hl_label *label, const hl_shapes *shape, bool may_change);

/* Runs a stage on the shapes, and puts what it changes into the draft. The stage is false when out of memory
 * or cancelled. */
typedef bool (*hl_excerpt_stage)(hl_survey *survey, const void *context);
hl_status hl_excerpt_revise(hl_excerpt *excerpt, hl_excerpt_stage stage, const void *context,
                            hl_error *error);
void hl_excerpt_free(hl_excerpt *excerpt);

#endif
