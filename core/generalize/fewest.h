/* The search for the fewest steps through a tube. */
#ifndef HL_GENERALIZE_FEWEST_H
#define HL_GENERALIZE_FEWEST_H

#include "topology/survey.h"

/* Gives each arc of the survey its trace. With `keeps_vertices`, every vertex is one of the source's.
 * `area_share` is how far the area of a ring may change in a layer that keeps areas, or 0 to ignore areas. */
hl_status hl_draw_fewest(hl_survey *survey, bool keeps_vertices, double area_share, hl_error *error);

#endif
