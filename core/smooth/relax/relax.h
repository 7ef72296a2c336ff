/* The smoothest curve within the tolerance of a line, as an operation of the topology engine. It passes
 * through no vertex but the junctions and true corners, and it does not shrink a ring. */
#ifndef HL_SMOOTH_RELAX_RELAX_H
#define HL_SMOOTH_RELAX_RELAX_H

#include "topology/survey.h"

typedef struct {
    const hl_ground *ground;
    double fineness; /* how far the output may lie from the curve, over the tolerance; 0 for the default */
    double corner_cosine; /* a turn below this between two long straight runs stays sharp */
    double area_share;    /* how far the area of a ring may change, in a layer that keeps areas */
    const bool *built; /* for each shape of the map, whether it keeps its walls and right angles; or NULL */
} hl_relaxing;

/* Gives each arc of the survey its trace. */
hl_status hl_relax(const hl_relaxing *relaxing, hl_survey *survey, hl_error *error);

#endif
