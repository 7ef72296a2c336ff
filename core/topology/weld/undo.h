/* Takes the edits that are to blame for a breach out of a weld. */
#ifndef HL_TOPOLOGY_WELD_UNDO_H
#define HL_TOPOLOGY_WELD_UNDO_H

#include "topology/trial.h"

/* All the edits that lead to one place go together. Unless `gently`, so do all those of the shapes in a
 * breach. False when out of memory. */
bool hl_undo_breaches(const hl_graph *graph, const hl_trial *trial, bool gently, hl_edits *edits);

#endif
