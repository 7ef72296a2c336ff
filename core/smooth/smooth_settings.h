/* The smoothing options, checked and turned into the layer's units. */
#ifndef HL_SMOOTH_SMOOTH_SETTINGS_H
#define HL_SMOOTH_SMOOTH_SETTINGS_H

#include "base/threads.h"
#include "geometry/ground/gauge.h"
#include "hyperline/smooth.h"

/* The right angles of surveyed borders are mostly within a few degrees of 90, and few river bends pass 80. */
#define HL_CORNER_ANGLE 80
#define HL_SMOOTH_METHODS "AKIMA/AKIMA_1970/MAKIMA/SPLINE/FRENCH/RELAX"
#define HL_FAIR_MOVES "NORMAL/X/Y/RADIAL/NONE"

typedef struct {
    hl_smooth_options options;
    hl_gauge tolerance, deviation, fair, offset; /* each of size 0 where there is none */
    double corner_cosine;                        /* below -1 where there are no corners */
    hl_point start, end;                         /* unit directions, or zero */
    bool offsets;
    hl_team *team; /* may be NULL */
} hl_smoothing;

hl_status hl_smoothing_init(hl_smoothing *smoothing, const hl_smooth_options *options, hl_error *error);

/* Refuses a line that the mode cannot draw. */
hl_status hl_check_function(const hl_smoothing *smoothing, hl_path line, hl_error *error);

#endif
