/* Buffers and overlays of outlines, by GEOS. Corners stay sharp. */
#ifndef HL_SELECT_OUTLINES_OVERLAY_H
#define HL_SELECT_OUTLINES_OVERLAY_H

#include "select/outlines/outline.h"

/* For one thread. Starts as all zeros, and must stay where it is. */
typedef struct {
    void *geos;
    bool is_out_of_memory;
} hl_overlay;

void hl_overlay_free(hl_overlay *overlay);

/* These change an outline in place, and may leave several polygons or none. They are false when out of
 * memory. What GEOS fails on for any other reason comes back empty. */

/* Makes valid polygons of what broken rings enclose. The first ring is the shell, whichever way it runs. */
bool hl_mend_outline(hl_overlay *overlay, hl_paths *outline);

/* Grows the polygons, which may overlap, unites them, and shrinks the whole again. */
bool hl_grow_and_shrink(hl_overlay *overlay, hl_paths *outline, double growth, double shrinkage);

/* Leaves the places at which a disc of this radius fits. */
bool hl_shrink_by_disc(hl_overlay *overlay, hl_paths *outline, double radius);

/* Takes the `cutters` away, which may overlap, and then whatever is narrower than `narrowest`. */
bool hl_cut_away(hl_overlay *overlay, hl_paths *outline, const hl_paths *cutters, double narrowest);

#endif
