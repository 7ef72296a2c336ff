/* The room that labels, leaders and markers have taken on the sheet. */
#ifndef HL_PLOT_LABEL_PLACES_H
#define HL_PLOT_LABEL_PLACES_H

#include "plot/strokes/buckets.h"
#include "plot/strokes/strokes.h"

/* A turned rectangle. */
typedef struct {
    hl_point centre, along, half;
    const char *text;  /* NULL for a marker or a leader */
    double halo;       /* hatching and the grid are cleared to this far beyond it; 0 clears nothing */
    int gap_pen;       /* the pen of the line that it stands in, or 0 */
    bool breaks_minor; /* its gap is also in any minor lines */
} hl_place;

typedef struct {
    HL_ARRAY(hl_place) places;
    hl_buckets labels, marks;
} hl_places;

hl_places hl_places_over(hl_box area);
void hl_places_free(hl_places *places);

hl_box hl_place_box(const hl_place *place);
/* The stretch of ab that is inside a place, as a span; it is empty unless x < y. */
hl_point hl_span_inside(const hl_place *place, hl_point a, hl_point b);

/* These two are false when out of memory. */
bool hl_take_place(hl_places *places, hl_place place);
bool hl_take_marker(hl_places *places, hl_point at, double reach);
/* How far the markers on a point reach from it, along either axis. */
double hl_reach_of_markers(const hl_places *places, hl_point at);

/* Whether a place is `gap` away from labels, and clear of markers and leaders. */
bool hl_place_is_free(const hl_places *places, const hl_place *place, double gap);
/* Whether the same text already stands within a distance. */
bool hl_place_repeats(const hl_places *places, const hl_place *place, double within);

/* These erase the labels' halos from fills, and their gaps from lines of one look. False when out of memory.
 */
bool hl_clear_halos(const hl_places *places, hl_paths *fills);
bool hl_clear_gaps(const hl_places *places, int pen, bool minor, hl_paths *lines);

#endif
