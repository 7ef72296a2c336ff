/* Cuts routes at their junctions into arcs, and finds the arcs that are already there. */
#include "topology/graph/junctions.h"

typedef struct {
    hl_graph *graph;
    bool shared;
    hl_junctions junctions;
    hl_hash_table ends; /* the ends of arcs, by their first two points, which no other arc has */
    /* For each junction, the end of its arc of one point plus one, or 0. In `ends`, its key would be that of
     * a step in Z or M alone. */
    uint32_t *points;
} cutter;

static uint64_t end_hash(hl_point from, hl_point toward)
{
    return hl_point_hash(from) * 31 + hl_point_hash(toward);
}

static bool index_arc(cutter *cut, uint32_t arc)
{
    const hl_arc *own = &cut->graph->arcs.at[arc];
    if (own->count == 1) {
        cut->points[own->nodes[0]] = 2 * arc + 1;
        return true;
    }
    for (uint32_t end = 2 * arc; end < 2 * arc + 2; end++) {
        uint64_t hash = end_hash(hl_end_point(cut->graph, end, 0), hl_end_point(cut->graph, end, 1));
        if (!hl_hash_add(&cut->ends, hash, end))
            return false;
    }
    return true;
}

/* The end of an indexed arc that leaves `node` along these points, or HL_NONE. Where both ends of an arc
 * do, it is the finish. */
static uint32_t find_end(const cutter *cut, const hl_point *points, size_t count, uint32_t node)
{
    if (!cut->shared)
        return HL_NONE;
    if (count == 1)
        return cut->points[node] - 1;
    hl_probe probe = hl_hash_probe(end_hash(points[0], points[1]));
    uint32_t found = HL_NONE;
    for (uint32_t end; (end = hl_hash_next(&cut->ends, &probe)) != HL_NONE;)
        if (hl_same(hl_end_point(cut->graph, end, 0), points[0]) &&
            hl_same(hl_end_point(cut->graph, end, 1), points[1]) && (found == HL_NONE || end > found))
            found = end;
    return found;
}

static bool add_arc(cutter *cut, const hl_point *points, size_t count, const uint32_t nodes[2])
{
    hl_graph *graph = cut->graph;
    uint32_t number = (uint32_t)graph->arcs.count;
    hl_arc arc = {points, (uint32_t)count, (uint32_t)graph->segment_count, HL_NONE, {nodes[0], nodes[1]}, {0},
                  {0}};
    for (uint32_t side = 0; side < 2; side++) {
        arc.next_end[side] = graph->nodes.at[nodes[side]].first_end;
        graph->nodes.at[nodes[side]].first_end = hl_end_of(number, side);
    }
    graph->segment_count += hl_arc_segments(&arc);
    return HL_PUSH(graph->arcs, arc) && (!cut->shared || index_arc(cut, number));
}

static bool add_use(cutter *cut, size_t route, size_t first, size_t last, const uint32_t nodes[2])
{
    hl_graph *graph = cut->graph;
    const hl_point *points = graph->routes.at[route].path.points + first;
    size_t count = last - first + 1;
    uint32_t end = find_end(cut, points, count, nodes[0]);
    if (end == HL_NONE) {
        end = 2 * (uint32_t)graph->arcs.count;
        if (!add_arc(cut, points, count, nodes))
            return false;
    }
    hl_arc *arc = &graph->arcs.at[hl_end_arc(end)];
    hl_use use = {hl_end_arc(end), (uint32_t)route, (uint32_t)first, arc->first_use, hl_end_side(end) == 1};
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
    uint32_t start = HL_NONE, nodes[2] = {HL_NONE, HL_NONE};
    graph->routes.at[route].first_use = (uint32_t)graph->uses.count;
    for (size_t i = 0, first = 0; i < path.count; i++) {
        if (!HL_RESERVE(graph->nodes, graph->nodes.count + 1))
            return false;
        nodes[1] = cut->shared ? hl_junction_at(&cut->junctions, path.points[i])
                               : private_node(graph, route, i, start, nodes[0]);
        if (nodes[1] == HL_NONE)
            continue;
        if (i == 0)
            start = nodes[0] = nodes[1];
        if ((i > 0 || path.count == 1) && !add_use(cut, route, first, i, nodes))
            return false;
        first = i;
        nodes[0] = nodes[1];
    }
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
    bool ok = !shared || (hl_find_junctions(graph, &cut.junctions) &&
                          (cut.points = HL_NEW(uint32_t, cut.junctions.points.points.count)));
    for (size_t i = 0; ok && i < cut.junctions.points.points.count; i++)
        ok = HL_PUSH(graph->nodes, (hl_node){HL_NONE});
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = cut_route(&cut, route) && hl_team_goes_on(graph->cutting.team);
    hl_junctions_free(&cut.junctions);
    hl_hash_free(&cut.ends);
    free(cut.points);
    return ok;
}
