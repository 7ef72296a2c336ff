/* Polygons that hide what lies under them: earlier layers, and earlier features of their own. */
#ifndef HL_PLOT_DRAW_MASK_H
#define HL_PLOT_DRAW_MASK_H

#include "plot/draw/areas.h"

static inline bool hl_lies_over(const hl_sheet_feature *a, const hl_sheet_feature *b)
{
    return a->layer != b->layer ? a->layer > b->layer : a > b;
}

/* Whether a point of a feature is hidden. One on a mask's border is not. */
bool hl_is_masked(const hl_plot *plot, const hl_sheet_feature *feature, hl_point p);

/* These are false when out of memory. The first sets the hidden stretches of ab, in order. */
bool hl_masked_spans(const hl_plot *plot, const hl_sheet_feature *feature, hl_point a, hl_point b,
                     hl_spans *spans);
/* Adds the parts of a feature's line that are inside the clip and not hidden. */
bool hl_add_visible(const hl_plot *plot, const hl_sheet_feature *feature, const hl_point *points,
                    size_t count, hl_paths *strokes);

#endif
