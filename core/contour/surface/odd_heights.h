/* Tells the user of heights that are probably not what they meant to contour. */
#ifndef HL_CONTOUR_SURFACE_ODD_HEIGHTS_H
#define HL_CONTOUR_SURFACE_ODD_HEIGHTS_H

#include "contour/contour_settings.h"

/* Starts as HL_NO_HEIGHTS. Each range is its least and its greatest. */
typedef struct {
    double all[2];
    double plain[2]; /* without 0, and without the values that programs write for missing data */
    size_t count;
} hl_height_ranges;

#define HL_NO_HEIGHTS ((hl_height_ranges){{INFINITY, -INFINITY}, {INFINITY, -INFINITY}})

void hl_widen_height_ranges(hl_height_ranges *ranges, const double *heights, size_t count);
/* Notes each end of the whole range that stands far apart from the plain heights. */
void hl_note_undeclared_nodata(const hl_work *work, const hl_height_ranges *ranges);

/* Names the samples whose heights are far from all the others. The first `points` of them are those that the
 * options can name. */
void hl_note_stray_samples(const hl_contour_options *options, hl_path samples, size_t points);

#endif
