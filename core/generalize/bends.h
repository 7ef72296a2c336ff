/* Takes out the bends that are too narrow to draw, as an operation of the engine.
 *
 * Each arc proposes its own bends, whatever is around it. Where the check objects, the segments near the
 * place stay, and what is left of that bend is searched again. */
#ifndef HL_GENERALIZE_BENDS_H
#define HL_GENERALIZE_BENDS_H

#include "topology/survey.h"

/* If any arc has such bends, gives each arc a trace: its source, less those that may go. `widths` has each
 * layer's, and the narrowest rules an arc. */
hl_status hl_cut_bends(hl_survey *survey, const hl_gauge *widths, hl_error *error);

#endif
