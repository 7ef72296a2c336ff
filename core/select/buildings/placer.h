/* What placing.c and trimming.c share while they put one group after another on the map. */
#ifndef HL_SELECT_BUILDINGS_PLACER_H
#define HL_SELECT_BUILDINGS_PLACER_H

#include "select/buildings/shaping.h"
#include "select/buildings/site.h"

/* The outlines are in the frame of the site. */
typedef struct {
    hl_town *town;
    hl_site_plan site;
    hl_shaper shaper;
    hl_paths outline; /* the present group's */
    hl_paths polygon; /* one polygon of that */
    hl_paths shape;   /* what would be drawn for it */
    hl_paths cutters, spare;
    hl_sides sides;
} hl_placer;

static inline hl_point hl_anchor_of(const hl_placer *placer, size_t footprint)
{
    return hl_to_local(&placer->site.frame, placer->town->footprints.at[footprint].anchor);
}

/* These are in trimming.c, and are false when out of memory. */

/* Leaves a shape for `polygon`, which is all of the group, in `shape`, moved or set back a little if that
 * makes it fit. */
bool hl_fit_whole(hl_placer *placer, const hl_group *group, bool *fits);

/* Cuts what is in the way out of `outline`, and puts the pieces on the map. */
bool hl_trim_group(hl_placer *placer, hl_group *group);

#endif
