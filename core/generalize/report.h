/* Tells the caller what generalizing left out. */
#ifndef HL_GENERALIZE_REPORT_H
#define HL_GENERALIZE_REPORT_H

#include "generalize/stages.h"

/* Adds each layer's counts to its report, or gives them as a note if it has none. `found` is the tolerance
 * that met a budget, or unset. */
void hl_report_omissions(const hl_generalization *job, const hl_map_result *result, hl_length found);

/* The same for one layer, which has this many shapes with no part left. */
void hl_report_layer(const hl_map *map, size_t layer, const hl_omissions *tallies, size_t omitted,
                     hl_length found, const hl_work *work);

#endif
