/* Tells the shapes that people have laid out with right angles, such as buildings and parcels, from nature's
 * and from the outlines of a raster's cells. */
#ifndef HL_GENERALIZE_BUILT_H
#define HL_GENERALIZE_BUILT_H

#include "topology/cells/stock.h"
#include "topology/rules.h"

/* Sets `built` for each shape of one layer of the rules' map. False when out of memory. */
bool hl_find_built(const hl_rules *rules, size_t layer, bool *built);

/* Counts what that needs to know of a whole layer with LEGIBLE, for a job in cells. */
bool hl_count_corners(const hl_map *map, size_t layer, hl_layer_counts *counts);

#endif
