/* The check of the guarantees. No stage has one of its own.
 *
 * A stage can propose two things. A drawing moves the lines of the graph and keeps its structure, so each
 * step is compared with its surroundings. A revision changes the structure, so the graph that it would give
 * is compared with the present one. Both use exact predicates, and both say where they object. */
#ifndef HL_TOPOLOGY_CHECK_CHECK_H
#define HL_TOPOLOGY_CHECK_CHECK_H

#include "topology/check/rings.h"
#include "topology/revision.h"

/* These are false when out of memory or cancelled. */

/* Adds the steps to tighten, among those that were just redrawn. */
bool hl_check_drawing(hl_survey *survey, const hl_drawing *drawing, hl_rings *rings, hl_faults *faulty);

/* A guarantee that a revision would break, between two shapes or within one. */
typedef struct {
    uint32_t shapes[2];
    hl_point where; /* NaN if there is no one place */
} hl_breach;

typedef HL_ARRAY(hl_breach) hl_breaches;

/* `after` is the survey that the revision would make of `before`. */
bool hl_check_revision(const hl_survey *before, const hl_revision *revision, const hl_survey *after,
                       hl_breaches *breaches);

/* The parts of that check, each of which has a file. `changed` has an entry for each shape. */
bool hl_check_validity(const hl_survey *before, const hl_survey *after, const bool *changed,
                       hl_breaches *breaches);
bool hl_check_held(const hl_survey *before, const hl_revision *revision, const hl_survey *after,
                   hl_breaches *breaches);
bool hl_check_cell_sides(const hl_survey *before, const hl_revision *revision, const hl_survey *after,
                         hl_breaches *breaches);

#endif
