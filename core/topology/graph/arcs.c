/* Cuts routes at their junctions into arcs, and finds the arcs that are already there. */
#include "topology/graph/junctions.h"

typedef struct {
    hl_graph *graph;
    bool shared;
    hl_junctions junctions;
    const uint32_t *numbers; /* the stops of the route that is being cut */
    hl_hash_table segments;  /* the arcs of two points, by their nodes */
} cutter;

/* A run of a route from one node to the next. */
typedef struct {
    const hl_point *points;
    size_t first, last;
    uint32_t nodes[2];
} piece;

static uint64_t segment_hash(const uint32_t nodes[2])
{
    return hl_hash_number((uint64_t)HL_MIN(nodes[0], nodes[1]) << 32 | HL_MAX(nodes[0], nodes[1]));
}

static uint32_t find_segment(const cutter *cut, const uint32_t nodes[2])
{
    hl_probe probe = hl_hash_probe(segment_hash(nodes));
    for (uint32_t arc; (arc = hl_hash_next(&cut->segments, &probe)) != HL_NONE;) {
        const uint32_t *own = cut->graph->arcs.at[arc].nodes;
        if ((own[0] == nodes[0] && own[1] == nodes[1]) || (own[0] == nodes[1] && own[1] == nodes[0]))
            return arc;
    }
    return HL_NONE;
}

/* The arc that an earlier piece has made along this one, or HL_NONE. A point is known by its stop, a segment
 * by its nodes, and a longer arc by the stop next to either end, which no other arc has. */
static uint32_t find_arc(const cutter *cut, const piece *own)
{
    if (own->last == own->first + 1)
        return find_segment(cut, own->nodes);
    uint32_t stop = cut->numbers[HL_MIN(own->first + 1, own->last)];
    return stop == HL_NONE ? HL_NONE : cut->junctions.stops.at[stop].arc;
}

static bool remember_arc(cutter *cut, const piece *own, uint32_t arc)
{
    if (own->last == own->first + 1)
        return hl_hash_add(&cut->segments, segment_hash(own->nodes), arc);
    const uint32_t stops[] = {cut->numbers[HL_MIN(own->first + 1, own->last)],
                              cut->numbers[hl_previous(own->last)]};
    for (int side = 0; side < 2; side++)
        if (stops[side] != HL_NONE)
            cut->junctions.stops.at[stops[side]].arc = arc;
    return true;
}

/* A piece of two equal points runs both ways, and counts as reversed. */
static bool runs_backwards(const piece *own, const hl_arc *arc)
{
    return arc->count > 1 && own->nodes[0] == arc->nodes[1] &&
           hl_same(own->points[own->first + 1], arc->points[arc->count - 2]);
}

static bool add_arc(hl_graph *graph, const piece *own)
{
    hl_arc arc = {.points = own->points + own->first,
                  .count = (uint32_t)(own->last - own->first + 1),
                  .first_segment = (uint32_t)graph->segment_count,
                  .first_use = HL_NONE,
                  .nodes = {own->nodes[0], own->nodes[1]}};
    for (uint32_t side = 0; side < 2; side++) {
        hl_node *node = &graph->nodes.at[own->nodes[side]];
        arc.next_end[side] = node->first_end;
        node->first_end = hl_end_of(graph->arcs.count, side);
    }
    graph->segment_count += hl_arc_segments(&arc);
    return HL_PUSH(graph->arcs, arc);
}

static bool add_use(cutter *cut, size_t route, const piece *own)
{
    hl_graph *graph = cut->graph;
    uint32_t number = cut->shared ? find_arc(cut, own) : HL_NONE;
    bool reversed = number != HL_NONE && runs_backwards(own, &graph->arcs.at[number]);
    if (number == HL_NONE) {
        number = (uint32_t)graph->arcs.count;
        if (!add_arc(graph, own) || (cut->shared && !remember_arc(cut, own, number)))
            return false;
    }
    hl_arc *arc = &graph->arcs.at[number];
    hl_use use = {number, (uint32_t)route, (uint32_t)own->first, arc->first_use, reversed};
    arc->first_use = (uint32_t)graph->uses.count;
    return HL_PUSH(graph->uses, use);
}

/* The node at a vertex of a route that shares none with others; HL_NONE where the route goes straight on. */
static uint32_t private_node(hl_graph *graph, size_t route, size_t i, uint32_t start, uint32_t previous)
{
    hl_path path = graph->routes.at[route].path;
    if (i > 0 && hl_same(path.points[i], path.points[i - 1]))
        return previous;
    if (i > 0 && i + 1 == path.count && hl_is_closed(path.points, path.count))
        return start;
    if (i > 0 && i + 1 < path.count &&
        !hl_route_breaks_at(graph, route, path.points[i - 1], path.points[i], path.points[i + 1]))
        return HL_NONE;
    graph->nodes.at[graph->nodes.count] = (hl_node){HL_NONE};
    return (uint32_t)graph->nodes.count++;
}

static bool cut_route(cutter *cut, size_t route)
{
    hl_graph *graph = cut->graph;
    hl_path path = graph->routes.at[route].path;
    uint32_t start = HL_NONE;
    piece own = {path.points};
    graph->routes.at[route].first_use = (uint32_t)graph->uses.count;
    for (; own.last < path.count; own.last++) {
        if (!cut->shared && !HL_RESERVE(graph->nodes, graph->nodes.count + 1))
            return false;
        own.nodes[1] = cut->shared ? hl_stop_node(&cut->junctions, cut->numbers[own.last])
                                   : private_node(graph, route, own.last, start, own.nodes[0]);
        if (own.nodes[1] == HL_NONE)
            continue;
        if (own.last == 0)
            start = own.nodes[0] = own.nodes[1];
        if ((own.last > 0 || path.count == 1) && !add_use(cut, route, &own))
            return false;
        own.first = own.last;
        own.nodes[0] = own.nodes[1];
    }
    if (cut->shared)
        cut->numbers += path.count;
    return true;
}

static void find_faces(hl_graph *graph)
{
    uint32_t face = HL_NONE;
    for (uint32_t i = 0; i < graph->routes.count; i++) {
        hl_route *route = &graph->routes.at[i];
        if (route->kind != HL_HOLE)
            face = route->kind == HL_SHELL ? i : HL_NONE;
        route->face = face;
        if (face != HL_NONE)
            route->face_on_left =
                (hl_ring_area2(route->path.points, route->path.count) > 0) == (route->kind == HL_SHELL);
    }
}

bool hl_graph_cut(hl_graph *graph)
{
    find_faces(graph);
    bool shared = graph->cutting.shared;
    cutter cut = {.graph = graph, .shared = shared};
    graph->uses.count = graph->arcs.count = graph->nodes.count = graph->segment_count = 0;
    bool ok = !shared || hl_find_junctions(graph, &cut.junctions);
    cut.numbers = cut.junctions.numbers;
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = cut_route(&cut, route) && hl_team_goes_on(graph->cutting.team);
    hl_junctions_free(&cut.junctions);
    hl_hash_free(&cut.segments);
    return ok;
}
