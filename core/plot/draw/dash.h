/* From lines to ink: their dashes and their width. */
#ifndef HL_PLOT_DRAW_DASH_H
#define HL_PLOT_DRAW_DASH_H

#include "plot/plot_state.h"

/* Adds the strokes that give lines their look. The clip is for the sides of wide ones. */
hl_status hl_add_with_look(const hl_plot *plot, const hl_paths *lines, hl_line_look look, hl_box clip,
                           hl_paths *ink, hl_error *error);

#endif
