/* Draws once the lines that run so close together that their ink is one. */
#ifndef HL_PLOT_STROKES_TWINS_H
#define HL_PLOT_STROKES_TWINS_H

#include "base/threads.h"
#include "geometry/shapes/paths.h"
#include "plot/strokes/buckets.h"

/* A short straight piece of a stroke that is kept. */
typedef struct {
    hl_point start, way; /* the second is a unit vector */
    double length;
    double reached; /* the length of all strokes up to its end */
} hl_inked;

/* The ink of one pen so far. */
typedef struct {
    double within;
    hl_buckets buckets;
    HL_ARRAY(hl_inked) pieces;
    double passed; /* the length of the strokes that have been taken */
} hl_inking;

hl_inking hl_inking_over(hl_box area, double within);
/* Takes out of the strokes, longest first, the stretches that stay within `within` of ink that is already
 * there, and adds the rest to that ink. False when out of memory or cancelled. */
bool hl_remove_twins(hl_inking *inking, hl_paths *strokes, hl_team *team);
void hl_inking_free(hl_inking *inking);

#endif
