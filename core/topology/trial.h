/* The survey that a revision would make, with what the check has against it. */
#ifndef HL_TOPOLOGY_TRIAL_H
#define HL_TOPOLOGY_TRIAL_H

#include "topology/check/check.h"

/* It must stay where it is. Its survey has only a graph, an index and contacts of its own. */
typedef struct {
    hl_survey after;
    hl_indices kept_from; /* for each of its routes, the present one that it is, or HL_NONE */
    hl_breaches breaches;
} hl_trial;

/* These are false when out of memory or cancelled. */

/* Takes the added parts out of the revision. The caller frees the trial, whatever the result. */
bool hl_try_revision(const hl_survey *survey, hl_revision *revision, hl_trial *trial);
/* Gives the survey the trial's graph, and an account of what the revision left out. */
bool hl_keep_trial(hl_survey *survey, const hl_revision *revision, hl_trial *trial);
void hl_trial_free(hl_trial *trial);

#endif
