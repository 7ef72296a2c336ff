/* Finds the tolerance that meets a budget of vertices. */
#ifndef HL_GENERALIZE_BUDGET_H
#define HL_GENERALIZE_BUDGET_H

#include "generalize/stages.h"

/* Gives what hl_generalize_at would at the tolerance that it finds. A map of nothing but points has no need
 * of one, and leaves `found` unset. */
hl_status hl_generalize_to_budget(const hl_generalization *job, hl_length *found, hl_map_result **result,
                                  hl_error *error);

#endif
