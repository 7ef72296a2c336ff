/* What a job has to tell its user about the map. It adds up over the bundles that the job runs in. */
#ifndef HL_TOPOLOGY_REMARKS_H
#define HL_TOPOLOGY_REMARKS_H

#include "topology/rules.h"

/* Starts as all zeros. */
typedef struct {
    hl_indices invalid; /* shapes of the map, in no fixed order */
    /* The steps of the result; and those that are held at the source's coordinates by a pin, that are as good
     * as held by a line close by, and that are finer than asked where lines cross. */
    size_t steps, pinned, squeezed, braided;
    bool rule_was_refused; /* the check passed none of a stage's revisions */
} hl_remarks;

/* False when out of memory. */
bool hl_remarks_add(hl_remarks *remarks, const hl_remarks *added);
/* Gives a note for each thing that is worth one. */
void hl_report_remarks(const hl_remarks *remarks, const hl_rules *rules, const hl_work *work);
void hl_remarks_free(hl_remarks *remarks);

#endif
