/* The rules that need a whole layer, for a map that is done in cells: ranking, closing gaps, thinning and
 * joining. They run before any cell does, and hold only what they need of the layer. */
#ifndef HL_SELECT_LAYERS_LAYERS_H
#define HL_SELECT_LAYERS_LAYERS_H

#include "select/contents.h"
#include "select/spacing.h"
#include "topology/cells/cells.h"

/* `contents` is as in contents.h. */
static inline bool hl_needs_whole_layer(const hl_selection *selection, unsigned contents)
{
    return hl_is_spaced(selection) || selection->symbol_width_count > 1 ||
           (selection->has_classes && (contents & HL_HAS_LINES));
}

/* Each of these has an entry for each layer. */
typedef struct {
    const hl_selection *selections;
    const hl_layer_terms *terms;
    const unsigned *contents;
    const hl_gauge *widest; /* the widest tolerance that a shape may have */
} hl_layer_settings;

/* Rewrites the map. A shape's rank is then a number from 0, where the cells need it. */
hl_status hl_choose_in_layers(hl_cell_task *task, const hl_layer_settings *settings, hl_error *error);

#endif
