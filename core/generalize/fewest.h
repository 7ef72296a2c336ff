/* The search for the fewest vertices within a tube. */
#ifndef HL_GENERALIZE_FEWEST_H
#define HL_GENERALIZE_FEWEST_H

#include "topology/reduce.h"

/* The caller sets the operation's gauge, its tolerances and whether it keeps vertices. */
void hl_fewest_init(hl_reducer *reducer);

#endif
