/* SQUARE, SYMBOL_WIDTH and the defaults of THEME=BUILDINGS. */
#ifndef HL_SELECT_BUILDINGS_OPTIONS_H
#define HL_SELECT_BUILDINGS_OPTIONS_H

#include "select/selection.h"

/* In metres on paper. */
#define HL_WIDEST_SYMBOL 0.02

/* Refuses what cannot go with SQUARE or THEME=BUILDINGS, and fills in their defaults. It has to come before
 * those of LEGIBLE, which would round a building's corners, or drop it for its size. */
hl_status hl_fill_building_options(hl_generalize_options *options, hl_error *error);

/* Takes MIN_GAP over from the stage for land cover, so it comes after that option is read. */
hl_status hl_read_building_options(const hl_generalize_options *options, hl_selection *selection,
                                   hl_error *error);

/* Fills `widths`, which has an entry for each shape of the map, with its SYMBOL_WIDTH in millimetres. */
hl_status hl_find_symbol_widths(const hl_map *map, const hl_selection *layers, double *widths,
                                hl_error *error);

#endif
