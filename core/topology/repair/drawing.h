/* The traces of a graph while they are being drawn and tightened. */
#ifndef HL_TOPOLOGY_REPAIR_DRAWING_H
#define HL_TOPOLOGY_REPAIR_DRAWING_H

#include "topology/engine.h"

/* Past these levels a stretch is made exact: one that reduces is then within a few units in the last place of
 * its source, and any other is as good as straight. */
enum { HL_DEEPEST_REDUCTION = 28, HL_DEEPEST_FLATTENING = 12 };

/* Marks beside the level of a source segment. */
enum {
    HL_STALE = 64,  /* to be redrawn */
    HL_FRESH = 128, /* redrawn, and not yet checked */
};

typedef struct {
    hl_graph *graph;
    const hl_operation *operation;
    const hl_survey *survey;
    int threads;
    unsigned round;          /* how many times it has been checked */
    uint8_t *levels, *zones; /* for each source segment */
    double *shares;          /* for each arc: that of its guide */
    hl_vertex *nodes;        /* where each node is drawn */
    bool *node_listed, *arc_listed;
    hl_indices touched_nodes; /* those at which a step was redrawn */
    hl_indices arcs;          /* those with marked segments */
    hl_scratch *scratch;
} hl_drawing;

/* These return false when out of memory or cancelled. A new drawing is stale all over. */
bool hl_drawing_init(hl_drawing *drawing, hl_survey *survey, const hl_operation *operation);
void hl_drawing_free(hl_drawing *drawing);

/* Redraws what is stale, and leaves it fresh. Progress runs from `done` to `until`. */
bool hl_redraw(hl_drawing *drawing, double done, double until);
/* Clears the fresh marks and the list of arcs. */
void hl_drawing_accept(hl_drawing *drawing);

/* A step is the segment of a trace that starts at this vertex; a point's trace has one step of no length. */
typedef struct {
    uint32_t arc, index;
} hl_step;

static inline size_t hl_step_count(const hl_trace *trace)
{
    return trace->count > 1 ? trace->count - 1 : trace->count;
}

static inline const hl_vertex *hl_step_end(const hl_trace *trace, size_t index)
{
    return &trace->at[trace->count > 1 ? index + 1 : index];
}

/* The source segments that a step stands for: at least one. */
typedef struct {
    size_t first, end;
} hl_span;

static inline hl_span hl_step_span(const hl_arc *arc, size_t index)
{
    size_t first = HL_MIN((size_t)arc->trace.at[index].place, hl_arc_segments(arc) - 1);
    double last = hl_step_end(&arc->trace, index)->place;
    size_t end = (size_t)last;
    if ((double)end < last)
        end++;
    return (hl_span){first, HL_MAX(end, first + 1)};
}

/* Raises source segments to at least `level` and makes them stale. */
void hl_raise(hl_drawing *drawing, size_t arc, hl_span span, unsigned level);

#endif
