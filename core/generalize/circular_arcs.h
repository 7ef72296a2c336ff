/* Draws a map with circular arcs and straight segments. */
#ifndef HL_GENERALIZE_CIRCULAR_ARCS_H
#define HL_GENERALIZE_CIRCULAR_ARCS_H

#include "topology/survey.h"

/* It has to be a job's last drawing, since a graph's own lines hold no circular arcs. */
hl_status hl_draw_circular_arcs(hl_survey *survey, hl_error *error);

#endif
