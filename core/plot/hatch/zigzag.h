/* Joins hatch lines along the borders on which they end. */
#ifndef HL_PLOT_HATCH_ZIGZAG_H
#define HL_PLOT_HATCH_ZIGZAG_H

#include "plot/hatch/cuts.h"

/* A stretch of a ruled line, from left to right. */
typedef struct {
    hl_point ends[2];
    uint32_t cuts[2]; /* the place in the list of the cut at each end; HL_NONE if it is not to be joined */
    const hl_sheet_feature *features[2]; /* whose border that is on */
} hl_hatch_line;

/* The lines of one pen, direction and spacing, in order up the sheet. */
typedef struct {
    hl_ruling ruling;
    hl_cuts cuts;
    HL_ARRAY(hl_hatch_line) lines;
} hl_hatching;

/* Adds a stroke from the end of one line to that of another wherever that saves a lift of the pen. False when
 * out of memory or cancelled. */
bool hl_add_links(hl_plot *plot, const hl_hatching *hatching, hl_paths *strokes);

#endif
