/* A map as it stands during a job: its graph, the index of that, and how far each shape has moved. One survey
 * passes from stage to stage. */
#ifndef HL_TOPOLOGY_SURVEY_H
#define HL_TOPOLOGY_SURVEY_H

#include "topology/graph/contacts.h"
#include "topology/omissions.h"
#include "topology/remarks.h"

/* What the next drawing is for. All zeros is every arc, with all that is left of its tolerance. */
typedef struct {
    const bool *arcs; /* for each arc, whether to draw it; the others are held */
    bool halves;      /* it is one of two drawings, which each get half */
    bool quiet;       /* it gives no note of what it had to hold */
} hl_pass;

/* It must stay where it is, since the index points at the graph. */
typedef struct {
    const hl_rules *rules;
    hl_team *team;
    bool quiet; /* the job gives no notes */
    hl_graph graph;
    /* These three are there only where topology is kept. */
    bool *invalid; /* for each shape, in the source */
    hl_index index;
    hl_contacts contacts;

    double *spent; /* for each shape, how much of its tolerance has gone; NULL while none has */
    hl_pass pass;
    hl_omissions omissions;
    hl_remarks remarks; /* none if it is quiet */
    hl_shapes chorded;  /* the source with new chords, if it has circular arcs */
} hl_survey;

/* Functions that return bool are false when out of memory or cancelled, unless they ask a question. */

/* Builds the graph of `source`, which it borrows, in a survey that has only its first three members set. The
 * caller frees the survey, whatever the result. */
bool hl_survey_source(hl_survey *survey, const hl_shapes *source);
/* Indexes a graph that was just cut, and makes a node wherever a vertex lies on another segment. It also
 * lists the segments that come within `weld_reach` of each other. */
bool hl_survey_contacts(hl_survey *survey, double weld_reach);
/* Makes the last drawing the graph's own lines, for the next stage to start from. Arcs and nodes keep their
 * numbers. It does nothing if there has been no drawing since. */
bool hl_survey_accept(hl_survey *survey);
void hl_survey_free(hl_survey *survey);

/* Records that a shape has moved this far in all. */
bool hl_survey_spend(hl_survey *survey, size_t shape, double distance);

/* The widest tolerance of the present pass. */
hl_gauge hl_pass_gauge(const hl_survey *survey);

/* The finest tolerance among an arc's shapes, with the least that any of them has left in `room`. */
double hl_arc_tolerance(const hl_survey *survey, size_t arc, double *room);

#endif
