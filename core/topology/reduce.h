/* What the operations that thin a line have in common: they search a tube for steps. */
#ifndef HL_TOPOLOGY_REDUCE_H
#define HL_TOPOLOGY_REDUCE_H

#include "topology/engine.h"

typedef struct hl_reducer hl_reducer;

struct hl_reducer {
    hl_operation operation; /* first, so that the engine's pointer is also one to the reducer */
    /* Appends sound steps through scratch->tube, from `from` up to and including `to`. */
    bool (*search)(const hl_reducer *self, const hl_stretch *stretch, hl_scratch *scratch, hl_trace *trace);
    /* For each arc, how much of its area may be lost or gained before a vertex is added to make that good;
     * NaN where its area does not matter. May be NULL. */
    const double *area_slack;
};

/* hl_operation.draw for a reducer. It searches each run of one zone, copies what is to be exact, keeps the
 * area where that is asked, and then adds the vertices that Z and M need. */
bool hl_reduce(const hl_operation *self, const hl_guide *guide, const hl_stretch *stretch,
               hl_scratch *scratch, hl_trace *trace);

/* hl_operation.place_vertex for one that leaves a vertex where it is. */
hl_vertex hl_keep_vertex(const hl_operation *self, const hl_guide *guide, size_t vertex, unsigned level,
                         unsigned zone);

/* Where a vertex of the tube's guide goes when it has to stay, with its place. */
hl_vertex hl_place_element(const hl_operation *operation, const hl_tube *tube, size_t element);

#endif
