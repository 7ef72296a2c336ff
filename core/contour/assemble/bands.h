/* Polygons from the paths that bound one band. */
#ifndef HL_CONTOUR_ASSEMBLE_BANDS_H
#define HL_CONTOUR_ASSEMBLE_BANDS_H

#include "geometry/shapes/paths.h"

/* Joins paths that have the band on their left, and meet end to end, into rings that do not touch. With a
 * `window`, the rings bound the part of the band inside it. These are false when out of memory. */
bool hl_close_rings(const hl_paths *paths, const hl_box *window, double clearance, hl_paths *rings);

/* Lists the rings polygon by polygon, each shell before its holes. */
bool hl_nest_rings(const hl_paths *rings, hl_indices *order);

#endif
