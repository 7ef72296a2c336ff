/* Curves through the vertices, as an operation of the topology engine. */
#ifndef HL_SMOOTH_THROUGH_H
#define HL_SMOOTH_THROUGH_H

#include "smooth/chains.h"

/* Gives each arc its trace. The survey's tolerances stand for MAX_DEVIATION, or else for the tolerance.
 */
hl_status hl_smooth_through(const hl_smoothing *smoothing, const hl_own_moves *own, hl_survey *survey,
                            hl_error *error);

#endif
