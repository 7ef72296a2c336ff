/* Has a stage's revision checked, and undoes what fails. */
#ifndef HL_TOPOLOGY_REVISE_H
#define HL_TOPOLOGY_REVISE_H

#include "topology/revision.h"

/* What the check has refused for a route. */
typedef enum {
    HL_NOT_REFUSED,
    HL_MUST_STAY,    /* it may be replaced, but not left out or given to another */
    HL_MUST_NOT_MOVE /* it may not be replaced either */
} hl_refusal;

/* Fills an empty revision. `refusals` has an hl_refusal for each route. */
typedef bool (*hl_proposer)(void *context, const hl_survey *survey, const uint8_t *refusals,
                            hl_revision *revision);

/* Asks for a proposal, and has it checked. Where it fails, the parts nearest to each breach are refused, and
 * the stage is asked again. The proposal that passes becomes the survey's graph, with new numbers for its
 * routes, arcs and nodes. Each try costs about as much as a survey, so a stage does well to propose only what
 * is likely to pass. False when out of memory or cancelled. */
bool hl_revise(hl_survey *survey, hl_proposer propose, void *context);

#endif
