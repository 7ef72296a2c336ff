/* The stages for buildings. */
#ifndef HL_SELECT_BUILDINGS_BUILDINGS_H
#define HL_SELECT_BUILDINGS_BUILDINGS_H

#include "select/selection.h"

/* Comes before the drawing. It squares the polygons of the layers with SQUARE, within their tolerance. The
 * drawing then leaves those alone, and also the polygons of THEME=BUILDINGS, whose turn comes later. False
 * when out of memory or cancelled. */
bool hl_square_buildings(hl_survey *survey, const hl_selection *layers);

/* THEME=BUILDINGS. It comes after the drawing, since buildings must stand clear of the lines as they are
 * drawn. */
hl_status hl_arrange_buildings(hl_survey *survey, const hl_selection *layers, hl_error *error);

#endif
