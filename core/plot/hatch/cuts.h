/* Where parallel lines cross a polygon. Positions are on axes that are turned so that the lines are level. */
#ifndef HL_PLOT_HATCH_CUTS_H
#define HL_PLOT_HATCH_CUTS_H

#include "plot/plot_state.h"

/* The lines y = offset + (k + 0.5) * spacing that meet the clip. */
typedef struct {
    hl_point along;
    double spacing;
    hl_box clip; /* on the paper */
    double offset;
} hl_ruling;

typedef struct {
    hl_point at;
    size_t ring, vertex;   /* the path that it is on, and the point at which its side ends */
    uint32_t number, next; /* its own, in the order of the rings, and that of the next cut round its ring */
    bool rising;           /* its side runs upwards */
} hl_cut;

typedef HL_ARRAY(hl_cut) hl_cuts;

/* Appends the cuts of the polygon of rings `first` to `end` - 1, in pairs that enter and leave it. They are
 * numbered from the list's count on. */
hl_status hl_cut_polygon(const hl_paths *rings, size_t first, size_t end, hl_ruling ruling, hl_cuts *cuts,
                         hl_error *error);
/* Shortens a level line to its part inside the clip. False if there is none. */
bool hl_clip_chord(hl_ruling ruling, hl_point *from, hl_point *to);

static inline hl_status hl_refuse_hatching(hl_error *error)
{
    return hl_fail(error, HL_LIMIT, "the hatching has more than %zu strokes: raise HATCH_SPACING",
                   HL_MOST_STROKES);
}

#endif
