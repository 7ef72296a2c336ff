/* One layer of a draft, and the rules that need all of it, in their order. */
#ifndef HL_SELECT_LAYERS_LAYER_H
#define HL_SELECT_LAYERS_LAYER_H

#include "select/layers/draft.h"
#include "select/ranks.h"

typedef struct {
    hl_draft *draft;
    size_t number;
    const hl_selection *selection;
    const hl_layer_rules *rules;
    /* These are of the source. */
    hl_ranking ranking;
    unsigned contents; /* as in contents.h */
    size_t parts, vertices;
    double most_held; /* about how many bytes a rule has held at once */
} hl_whole_layer;

static inline void hl_count_held(hl_whole_layer *layer, double bytes)
{
    layer->most_held = fmax(layer->most_held, bytes);
}

/* The box of the layer's LOCK, or NULL. */
static inline const hl_box *hl_lock_box_in(const hl_whole_layer *layer)
{
    const hl_box *box = &layer->rules->terms.given.lock.box;
    return isnan(box->xmin) ? NULL : box;
}

/* gaps.c gives a loose end a junction with the line that it lies on, or was meant to meet. */
hl_status hl_close_gaps_in_layer(hl_whole_layer *layer, hl_error *error);
/* thinning.c has MIN_SPACING. */
hl_status hl_thin_lines_in_layer(hl_whole_layer *layer, hl_error *error);
hl_status hl_thin_places_in_layer(hl_whole_layer *layer, hl_error *error);
/* joining.c has CLASS_FIELD. */
hl_status hl_join_lines_in_layer(hl_whole_layer *layer, hl_error *error);

#endif
