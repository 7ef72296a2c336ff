/* The state of a weld, which its two steps share: choosing what to snap, clustering, and undoing what the
 * check refuses. */
#ifndef HL_TOPOLOGY_WELD_WELDER_H
#define HL_TOPOLOGY_WELD_WELDER_H

#include "topology/weld/weld.h"

/* Arcs and vertices that more features share than this are not welded, as every pair would have to be tried.
 */
enum { HL_MOST_WELDED_SHAPES = 32 };

/* What is known of two shapes. */
enum { HL_SHAPES_MEET = 1, HL_SHAPES_CROSS = 2, HL_NESTING_TESTED = 4 };

/* A vertex or a segment of an arc. */
typedef struct {
    uint32_t arc, index;
} hl_arc_item;

/* A vertex that is to be welded to another, or put into a segment. */
typedef struct {
    hl_arc_item vertex, target;
    bool inserts;
    double distance;
} hl_snap;

typedef struct {
    double reach;  /* how far it may move */
    double weight; /* the length of a unit of x along it; 0 until the arc has been looked at */
    /* The layer whose locked outline it is, or HL_NONE. Such an arc is welded only to another of that layer,
     * which makes the two an inner border. */
    uint32_t outline;
} hl_weld_arc;

/* A vertex that takes part in a weld. A node is one vertex, however many arcs end there. */
typedef struct {
    hl_arc_item where;
    hl_point source;
    double reach, weight; /* how far it may move, or 0 to take no part; the length of a unit of x there */
    bool fixed;           /* others may come to it, but it stays */
    uint32_t outline;     /* the layer on whose locked outline it is, or HL_NONE */
    uint32_t leader;      /* the vertex whose place its cluster takes */
    uint32_t next;        /* in its cluster, which starts at the leader */
    uint32_t first_owner; /* for a leader: the shapes that pass through the cluster */
} hl_weld_vertex;

typedef struct {
    uint32_t shape, next;
    hl_part_kind kind;
} hl_owner;

/* A vertex that goes into a segment. */
typedef struct {
    hl_edit edit;
    double along;
} hl_weld_insertion;

typedef struct {
    const hl_survey *survey;
    const hl_graph *graph;
    const hl_rules *rules;
    hl_pair_map shapes;         /* how they meet */
    hl_pair_map snapped_shapes; /* those that are within the reach of a SNAP that the user gave */
    hl_box *boxes;              /* for each shape, once one is needed */
    hl_weld_arc *arcs;
    HL_ARRAY(hl_snap) snaps;

    HL_ARRAY(hl_weld_vertex) vertices;
    uint32_t *numbers; /* by hl_vertex_key: a place in `vertices` plus one, or 0 */
    HL_ARRAY(hl_owner) owners;
    HL_ARRAY(hl_weld_insertion) insertions; /* in the order of their arcs, and along each */
} hl_welder;

static inline size_t hl_vertex_key(const hl_graph *graph, hl_arc_item vertex)
{
    const hl_arc *arc = &graph->arcs.at[vertex.arc];
    return vertex.index == 0 || vertex.index + 1 >= arc->count
               ? arc->nodes[vertex.index > 0 ? 1 : 0]
               : graph->nodes.count + arc->first_segment + vertex.index;
}

/* A segment's ends are its own index and the next; both ends of a single point are that point. */
static inline hl_point hl_item_point(const hl_graph *graph, hl_arc_item item, unsigned end)
{
    const hl_arc *arc = &graph->arcs.at[item.arc];
    return arc->points[HL_MIN(item.index + end, arc->count - 1)];
}

static inline hl_arc_item hl_segment_end(const hl_graph *graph, hl_arc_item segment, unsigned end)
{
    return (hl_arc_item){segment.arc, HL_MIN(segment.index + end, graph->arcs.at[segment.arc].count - 1)};
}

static inline double hl_weighted_distance(hl_point p, hl_point a, hl_point b, double weight)
{
    return sqrt(hl_segment_distance2((hl_point){(p.x - a.x) * weight, p.y - a.y}, (hl_point){0, 0},
                                     (hl_point){(b.x - a.x) * weight, b.y - a.y}));
}

static inline bool hl_arcs_share_a_shape(const hl_graph *graph, uint32_t a, uint32_t b)
{
    HL_EACH_USE (one, graph, a)
        HL_EACH_USE (other, graph, b)
            if (hl_use_shape(graph, one) == hl_use_shape(graph, other))
                return true;
    return false;
}

/* Functions that return bool are false when out of memory, unless they ask a question. */

/* snaps.c */
bool hl_choose_snaps(hl_welder *welder, hl_near_pairs *near_pairs);
const hl_weld_arc *hl_weld_arc_at(const hl_welder *welder, uint32_t number);
/* Whether a weld may bring two parts into contact. */
bool hl_may_weld_owners(const hl_welder *welder, hl_owner a, hl_owner b);

/* rivals.c */
/* For the snap of a vertex to a segment: whether either runs between two borders of one of the other's
 * shapes, and is not clearly nearer to this one. */
bool hl_snap_has_rival(const hl_welder *welder, const hl_snap *snap);

/* clusters.c */
/* Forms the clusters and the insertions. */
bool hl_form_clusters(hl_welder *welder);
/* Appends the edits that move vertices and insert them. */
bool hl_list_edits(const hl_welder *welder, hl_edits *edits);

#endif
