/* A map cut at its junctions into arcs. An arc that several parts run along is stored once.
 *
 * A face is a polygon, and is numbered by the route of its shell. Faces may overlap, so an arc has no single
 * face on each side: each of its uses by a ring says which face that is, and on which side it lies. */
#ifndef HL_TOPOLOGY_GRAPH_GRAPH_H
#define HL_TOPOLOGY_GRAPH_GRAPH_H

#include "geometry/ground/trace.h"
#include "geometry/index/point_map.h"
#include "topology/rules.h"

/* A part of the source, without repeated points, and turned to start at a junction if it is a ring. */
typedef struct {
    hl_path path;
    void *copy; /* what `path` points into, where it differs from the source */
    uint32_t shape, first_use;
    uint32_t origin; /* the source's part that it is, or whose place it has taken */
    uint32_t face;   /* for a ring; else HL_NONE */
    uint8_t kind, dimensions;
    bool rigid, curved; /* as in hl_part */
    bool face_on_left;
} hl_route;

/* One run of a route along an arc. */
typedef struct {
    uint32_t arc, route;
    uint32_t offset; /* the route's vertex at which it begins */
    uint32_t next;   /* another use of the same arc, or HL_NONE */
    bool reversed;
} hl_use;

/* A dot is an arc of one point, or of two equal ones: a point feature, a line of no length, a jump in Z. */
typedef struct {
    const hl_point *points;
    uint32_t count;
    uint32_t first_segment; /* its place in arrays that have an entry for each segment; a point has one */
    uint32_t first_use;
    uint32_t nodes[2];
    uint32_t next_end[2]; /* another end at the same node, or HL_NONE */
    hl_trace trace;       /* the result */
} hl_arc;

typedef struct {
    uint32_t first_end;
} hl_node;

/* How routes are cut into arcs. */
typedef struct {
    bool shared;           /* if not, no two parts share a node or an arc */
    bool verbatim;         /* the result is to be the source, so repeated points stay and no ring is turned */
    const hl_rules *rules; /* for the nodes on lock boxes and at the edge of the world; may be NULL */
    hl_team *team;         /* may be NULL */
} hl_cutting;

typedef struct {
    const hl_shapes *source;
    hl_cutting cutting;
    HL_ARRAY(hl_route) routes; /* in the order of their shapes; at first, one for each part of the source */
    HL_ARRAY(hl_use) uses;
    HL_ARRAY(hl_arc) arcs;
    HL_ARRAY(hl_node) nodes;
    size_t segment_count;
} hl_graph;

/* A vertex to put into a segment of an arc, or in place of one of its vertices. */
typedef struct {
    uint32_t arc, index;
    hl_point at;
    bool replaces;
} hl_edit;

typedef HL_ARRAY(hl_edit) hl_edits;

/* Orders the vertices that go into one segment. */
double hl_edit_along(const hl_graph *graph, const hl_edit *edit);

/* The graph borrows `source`. These return false
 * when out of memory, and the graph must be freed either way. */
bool hl_graph_build(hl_graph *graph, const hl_shapes *source, hl_cutting cutting);
/* Makes the edits in every route that uses their arcs, and cuts the graph anew. */
bool hl_graph_edit(hl_graph *graph, const hl_edit *edits, size_t count);
/* Shows `visit` what each route would be after the edits, if they change it. */
typedef bool (*hl_route_visit)(void *context, size_t route, hl_path edited);
bool hl_visit_edited_routes(const hl_graph *graph, const hl_edit *edits, size_t count, hl_route_visit visit,
                            void *context);
void hl_graph_free(hl_graph *graph);

/* Cuts the routes into arcs, in place of any that the graph had. */
bool hl_graph_cut(hl_graph *graph);

/* Gives a route its own copy of `count` vertices, taken from these places on its present path. */
bool hl_route_resample(hl_route *route, const double *places, size_t count);
/* Gives a closed route its own copy of its vertices, which starts at this one. */
bool hl_route_turn(hl_route *route, size_t start);
/* Takes out repeated vertices. A line keeps two and a ring four, so that each stays the same kind of thing.
 */
bool hl_route_drop_repeats(hl_route *route);
/* Gives a route its own copy of a path, with the route's dimensions. */
bool hl_route_copy_path(hl_route *route, hl_path path);

static inline hl_part hl_route_part(const hl_route *route)
{
    return (hl_part){
        .kind = route->kind, .dimensions = route->dimensions, .rigid = route->rigid, .curved = route->curved};
}

static inline bool hl_route_is_ring(const hl_route *route)
{
    return route->kind >= HL_SHELL;
}

/* The route after the last ring of a face. */
static inline size_t hl_face_end(const hl_graph *graph, size_t face)
{
    size_t end = face + 1;
    while (end < graph->routes.count && graph->routes.at[end].face == face)
        end++;
    return end;
}

/* The first route of a shape, or where that would stand if it has none. */
size_t hl_first_route(const hl_graph *graph, size_t shape);

static inline size_t hl_uses_end(const hl_graph *graph, size_t route)
{
    return route + 1 < graph->routes.count ? graph->routes.at[route + 1].first_use : graph->uses.count;
}

static inline bool hl_is_dot(const hl_arc *arc)
{
    return arc->count == 1 || hl_same(arc->points[0], arc->points[1]);
}

static inline size_t hl_arc_segments(const hl_arc *arc)
{
    return arc->count > 1 ? arc->count - 1 : arc->count;
}

/* An end is one of the two of an arc. Its side is 0 at the arc's first vertex, and 1 at its last. */
static inline uint32_t hl_end_of(size_t arc, unsigned side)
{
    return 2 * (uint32_t)arc + side;
}

static inline uint32_t hl_end_arc(uint32_t end)
{
    return end / 2;
}

static inline unsigned hl_end_side(uint32_t end)
{
    return end % 2;
}

static inline uint32_t hl_other_end(uint32_t end)
{
    return end ^ 1;
}

static inline uint32_t hl_end_node(const hl_graph *graph, uint32_t end)
{
    return graph->arcs.at[hl_end_arc(end)].nodes[hl_end_side(end)];
}

/* Loops over the uses that make up a route or a face, over those of an arc, and over the ends at a node. */
#define HL_EACH_USE_OF_ROUTE(use, graph, route)                                                              \
    for (const hl_use *use = (graph)->uses.at + (graph)->routes.at[route].first_use;                         \
         use < (graph)->uses.at + hl_uses_end(graph, route); use++)
#define HL_EACH_USE_OF_FACE(use, graph, shell)                                                               \
    for (const hl_use *use = (graph)->uses.at + (graph)->routes.at[shell].first_use;                         \
         use < (graph)->uses.at + (graph)->uses.count && (graph)->routes.at[use->route].face == (shell);     \
         use++)
#define HL_EACH_USE(use, graph, arc)                                                                         \
    for (const hl_use *use = &(graph)->uses.at[(graph)->arcs.at[arc].first_use]; use;                        \
         use = use->next == HL_NONE ? NULL : &(graph)->uses.at[use->next])
#define HL_EACH_END(end, graph, node)                                                                        \
    for (uint32_t end = (graph)->nodes.at[node].first_end; end != HL_NONE; end = hl_next_end(graph, end))

static inline uint32_t hl_use_shape(const hl_graph *graph, const hl_use *use)
{
    return graph->routes.at[use->route].shape;
}

static inline const hl_route *hl_use_route(const hl_graph *graph, const hl_use *use)
{
    return &graph->routes.at[use->route];
}

static inline bool hl_use_is_ring(const hl_graph *graph, const hl_use *use)
{
    return hl_route_is_ring(hl_use_route(graph, use));
}

/* Whether a use sets out from this end of its arc, and does not arrive there. */
static inline bool hl_use_leaves(const hl_use *use, uint32_t end)
{
    return use->reversed == (hl_end_side(end) == 1);
}

/* Whether a use's route starts or finishes at this end of its arc. */
static inline bool hl_route_ends_at(const hl_graph *graph, const hl_use *use, uint32_t end)
{
    if (hl_use_leaves(use, end))
        return use->offset == 0;
    return use->offset + graph->arcs.at[use->arc].count == hl_use_route(graph, use)->path.count;
}

/* For a use by a ring: whether its face is on the left of the arc. */
static inline bool hl_face_is_left(const hl_graph *graph, const hl_use *use)
{
    return hl_use_route(graph, use)->face_on_left != use->reversed;
}

static inline uint32_t hl_next_end(const hl_graph *graph, uint32_t end)
{
    return graph->arcs.at[hl_end_arc(end)].next_end[hl_end_side(end)];
}

/* The source vertex that is `inward` steps from an end. */
static inline hl_point hl_end_point(const hl_graph *graph, uint32_t end, size_t inward)
{
    const hl_arc *arc = &graph->arcs.at[hl_end_arc(end)];
    return arc->points[hl_end_side(end) ? arc->count - 1 - inward : inward];
}

/* A use's Z or M values in the direction of its arc. */
hl_profile hl_use_profile(const hl_graph *graph, const hl_use *use, const double *values, double tolerance);

static inline bool hl_graph_is_drawn(const hl_graph *graph)
{
    return graph->arcs.count && graph->arcs.at[0].trace.count;
}

/* Makes each arc's trace its line, and leaves it with no trace. */
bool hl_graph_adopt_traces(hl_graph *graph);

/* Adds a route to the last shape of `result` as a new part, with its Z and M: as it is drawn, if it is. */
bool hl_graph_assemble_part(const hl_graph *graph, size_t route, hl_shapes *result);
/* Adds the result for every shape. A part that came from circular arcs is still marked so. */
bool hl_graph_assemble(const hl_graph *graph, hl_shapes *result);

#endif
