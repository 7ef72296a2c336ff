/* Runs a job on a map: builds the graph once, welds it, hands it to the job's stages, and assembles the
 * shapes once at the end. */
#ifndef HL_TOPOLOGY_JOB_H
#define HL_TOPOLOGY_JOB_H

#include "topology/survey.h"

/* Takes a welded survey through all the stages of a job. */
typedef hl_status (*hl_stages)(const void *context, hl_survey *survey, hl_error *error);

typedef struct {
    const hl_rules *rules;
    hl_team *team;
    bool quiet; /* give no notes */
    hl_stages stages;
    const void *context;
    /* The stages move no line farther than the tolerance from the box of its shape, and what they do to a
     * shape depends only on the shapes that it could meet. */
    bool is_local;
} hl_map_job;

/* Runs the stages on the whole map or, for HL_SCOPE_SELF, on each shape alone. A local job may take it a
 * bundle at a time. */
hl_status hl_run_map(const hl_map_job *job, hl_map_result **result, hl_error *error);

/* The same up to the last stage, for a caller that wants the graph and not the shapes. The caller frees the
 * survey, whatever the result. */
hl_status hl_run_on_survey(const hl_map_job *job, const hl_shapes *source, hl_survey *survey,
                           hl_error *error);

#endif
