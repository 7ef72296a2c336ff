/* The spatial index of a graph. A leaf is a few successive source segments of one arc, together with the
 * steps of the result that start among them. */
#ifndef HL_TOPOLOGY_GRAPH_LEAVES_H
#define HL_TOPOLOGY_GRAPH_LEAVES_H

#include "base/pair_map.h"
#include "geometry/index/box_tree.h"
#include "geometry/plane/runs.h"
#include "topology/graph/graph.h"

/* Segments in a leaf. In a crowd, small boxes save more comparisons than their number adds. */
enum { HL_LEAF_SIZE = 16, HL_CROWDED_LEAF_SIZE = 4 };

typedef struct {
    uint32_t arc, first_step;
    bool crossed; /* its source crosses that of another leaf, or itself */
    bool fresh;   /* it has to be checked in this round */
    bool crowded; /* its box meets very many others of its own size */
    bool exact;   /* its steps are its source's segments */
} hl_leaf;

/* What the search of the source has found out about an arc. */
typedef struct {
    uint32_t first_leaf;
    bool solid;          /* it bounds a valid polygon */
    bool rigid;          /* it is the side of a facet */
    bool keeps_vertices; /* it gains no vertex where another line touches it */
    bool tangled;        /* it crosses itself so often that it is not compared with itself */
} hl_arc_traits;

/* Two arcs of lines that cross in a crowd. They may cross anywhere in the result, so long as they do. */
typedef struct {
    uint32_t arcs[2];
    uint32_t segments[2]; /* where their sources cross */
    uint32_t latest[2];   /* the source segments near which their traces were last seen to */
} hl_witness;

typedef struct {
    const hl_graph *graph;
    size_t leaf_size;
    HL_ARRAY(hl_leaf) leaves;
    hl_arc_traits *arcs;
    hl_box_tree tree; /* each box holds the leaf's source, its steps, and the source that they stand for */
    HL_ARRAY(hl_witness) witnesses;
    hl_pair_map entwined; /* the pairs of arcs that have a witness */
    size_t overcrossed;   /* arcs that cross too many others for each to have one */
} hl_index;

/* `invalid` has an entry for each shape. False when out of memory; the caller frees the index either way. */
bool hl_index_build(hl_index *index, const hl_graph *graph, const bool *invalid, size_t leaf_size);
void hl_index_free(hl_index *index);

/* Whether a point is inside the polygons of a shape, by the even-odd rule. The shape reaches no farther
 * east than `east`. */
bool hl_index_shape_holds(const hl_index *index, uint32_t shape, double east, hl_point point);

static inline bool hl_are_entwined(const hl_index *index, uint32_t a, uint32_t b)
{
    return index->witnesses.count && !index->arcs[a].solid && !index->arcs[b].solid &&
           hl_pair_find(&index->entwined, a, b);
}

static inline hl_run hl_source_run(const hl_arc *arc, size_t first, size_t end)
{
    return (hl_run){arc->points, sizeof *arc->points, arc->count - 1, first,
                    HL_MIN(end, hl_arc_segments(arc))};
}

static inline hl_run hl_step_run(const hl_arc *arc, size_t first, size_t end)
{
    size_t last = arc->trace.count - 1;
    return (hl_run){&arc->trace.at->at, sizeof *arc->trace.at, last, first, HL_MIN(end, HL_MAX(last, 1))};
}

static inline hl_run hl_leaf_source(const hl_index *index, size_t leaf)
{
    uint32_t arc = index->leaves.at[leaf].arc;
    size_t first = (leaf - index->arcs[arc].first_leaf) * index->leaf_size;
    return hl_source_run(&index->graph->arcs.at[arc], first, first + index->leaf_size);
}

static inline bool hl_leaf_ends_arc(const hl_index *index, size_t leaf)
{
    return leaf + 1 == index->leaves.count || index->leaves.at[leaf + 1].arc != index->leaves.at[leaf].arc;
}

static inline hl_run hl_leaf_steps(const hl_index *index, size_t leaf)
{
    const hl_leaf *own = &index->leaves.at[leaf];
    return hl_step_run(&index->graph->arcs.at[own->arc], own->first_step,
                       hl_leaf_ends_arc(index, leaf) ? SIZE_MAX : own[1].first_step);
}

/* A search goes through the slots in their order, and the leaves are in that of the arcs. Called for each
 * slot in turn, this fetches those ahead from memory many at a time, which is much quicker than one by one.
 */
void hl_prefetch_leaves(const hl_index *index, size_t slot);

/* Finds two segments, one of each run, that cross. */
bool hl_find_crossing(hl_run a, hl_run b, uint32_t segments[2]);

/* Visits the pairs of segments in two runs that belong to these leaves, which may be the same. */
bool hl_leaf_pairs(const hl_index *index, const size_t leaves[2], hl_run (*run_of)(const hl_index *, size_t),
                   hl_pair_visit visit, void *context);

#endif
