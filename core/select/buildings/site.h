/* What stands around one group, in that group's frame, and the ways to make a shape fit among it. */
#ifndef HL_SELECT_BUILDINGS_SITE_H
#define HL_SELECT_BUILDINGS_SITE_H

#include "select/buildings/town.h"

/* A segment of a barrier, or a wall of a building that has its place. */
typedef struct {
    hl_point a, b;
    double clearance;
    const hl_barrier *barrier; /* NULL for a wall */
} hl_obstacle;

/* Starts as all zeros but for the town, and can be used again. */
typedef struct {
    const hl_town *town;
    hl_local_frame frame;
    HL_ARRAY(hl_obstacle) obstacles;
    hl_indices neighbours; /* buildings */
    hl_indices passing;    /* the arcs that are no obstacles here, in order */
    hl_sides sides;
    hl_doubles setbacks;
    hl_points corners;
} hl_site_plan;

/* Functions that return bool are false when out of memory, unless they ask a question. */

void hl_site_free(hl_site_plan *site);

hl_box hl_box_on_map(const hl_site_plan *site, hl_box box);

/* Takes a frame, and the footprints that the site is for. A line with no SYMBOL_WIDTH that runs through them
 * already, such as a tunnel or a contour, may go on doing so. */
bool hl_begin_site(hl_site_plan *site, const hl_local_frame *frame, const hl_paths *footprints);
/* As hl_is_barred, but such a line is no bar. */
bool hl_is_barred_on_site(const hl_site_plan *site, hl_point from, hl_point to);
/* Lists what could be in the way of a shape, or of another within `margin` of its box. */
bool hl_find_obstacles(hl_site_plan *site, const hl_paths *shape, double margin);

/* Treats the barriers that were found as lines of no width. */
void hl_ignore_widths(hl_site_plan *site);

/* The barrier whose edge is nearest to a point and within `reach` of it, or NULL. */
const hl_obstacle *hl_nearest_barrier(const hl_site_plan *site, hl_point p, double reach);

typedef struct {
    double in_all;
    double for_neighbours; /* the part of that which other buildings may cause */
} hl_leeway;

/* These two change a shape only if that makes it fit. `anchor` is a point on the side of all barriers on
 * which it must stay. The first moves it, and the second moves single walls inward, while that leaves
 * `least_share` of its area. */
bool hl_shift_to_fit(hl_site_plan *site, hl_paths *shape, hl_point anchor, hl_leeway leeway, bool *fits);
bool hl_set_back_to_fit(hl_site_plan *site, hl_paths *shape, hl_point anchor, double least_share, bool *fits);

/* Makes a polygon round each obstacle that is in the way of an outline, and each barrier within `reach` of
 * that. */
bool hl_list_cutters(hl_site_plan *site, const hl_paths *outline, double reach, hl_paths *cutters);

#endif
