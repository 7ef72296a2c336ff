/* Fits curves to a graph. Arcs that carry one line on through a node are fitted as one chain. */
#ifndef HL_SMOOTH_CHAINS_H
#define HL_SMOOTH_CHAINS_H

#include "smooth/curve/curve.h"
#include "topology/survey.h"

typedef struct {
    hl_handles *handles; /* for each source segment */
    /* For each vertex, from its arc's first segment plus its arc's number on; NULL without fairing. */
    hl_point *knots;
    bool *rigid; /* for each arc */
} hl_fitted;

/* The move that fairing gives the vertex at each point, where the vertices have their own. */
typedef struct {
    hl_point_map points;
    HL_ARRAY(uint8_t) moves;
} hl_own_moves;

/* False when out of memory or cancelled; the caller frees `fitted` either way. */
bool hl_fit_graph(const hl_survey *survey, const hl_smoothing *smoothing, const hl_own_moves *own,
                  hl_fitted *fitted);
void hl_fitted_free(hl_fitted *fitted);

#endif
