/* A curve that stops at a seam between cells has to come back to its source there, since the source is what
 * goes on. A relaxed or faired curve would show a bump at just any vertex. So each seam is moved inwards, to
 * a landing: a place where the smooth curve would cross its source anyway. */
#ifndef HL_SMOOTH_LANDINGS_H
#define HL_SMOOTH_LANDINGS_H

#include "topology/survey.h"

/* An arc takes the first of these that any of its layers has. */
typedef enum {
    HL_NO_LANDING,     /* the curve passes through the source's vertices */
    HL_LAND_AT_VERTEX, /* for fairing */
    HL_LAND_ANYWHERE   /* for relaxing */
} hl_landing;

/* `landings` has an entry for each layer. It comes before any stage, and does nothing to a whole map. False
 * when out of memory or cancelled. */
bool hl_land_seams(hl_survey *survey, const hl_landing *landings);

#endif
