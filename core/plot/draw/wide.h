/* Lines that are wider than their pen. */
#ifndef HL_PLOT_DRAW_WIDE_H
#define HL_PLOT_DRAW_WIDE_H

#include "plot/plot_state.h"

/* Adds passes of a pen, side by side, whose ink is `width` across and nowhere farther than half of that from
 * the line. They go to and fro as one stroke, unless the clip cuts it. False when out of memory. */
bool hl_add_wide(const hl_plot *plot, int pen, double width, hl_path line, hl_box clip, hl_paths *ink);

#endif
