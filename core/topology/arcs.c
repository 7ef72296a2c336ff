/* Cuts routes at their junctions into arcs, and finds the arcs that are already there. */
#include "topology/junctions.h"

typedef struct {
    hl_graph *graph;
    bool shared;
    hl_point_map junctions;
    /* The ends of arcs by their first two points, which no other arc has: each slot an end plus one, or 0. */
    uint32_t *ends;
    size_t mask;
    /* The same for each junction's arc of one point. Above, its key would be that of a step in Z or M alone.
     */
    uint32_t *points;
} cutter;

static uint32_t *end_slot(const cutter *cut, hl_point from, hl_point toward)
{
    for (size_t slot = hl_point_hash(from) * 31 + hl_point_hash(toward);; slot++) {
        uint32_t *end = &cut->ends[slot & cut->mask];
        if (!*end || (hl_same(hl_end_point(cut->graph, *end - 1, 0), from) &&
                      hl_same(hl_end_point(cut->graph, *end - 1, 1), toward)))
            return end;
    }
}

static void index_arc(const cutter *cut, size_t arc)
{
    const hl_arc *own = &cut->graph->arcs.at[arc];
    if (own->count == 1) {
        cut->points[own->nodes[0]] = 2 * (uint32_t)arc + 1;
        return;
    }
    for (uint32_t end = 2 * (uint32_t)arc; end < 2 * arc + 2; end++)
        *end_slot(cut, hl_end_point(cut->graph, end, 0), hl_end_point(cut->graph, end, 1)) = end + 1;
}

/* The end of an indexed arc that leaves `node` along these points, or HL_NONE. */
static uint32_t find_end(const cutter *cut, const hl_point *points, size_t count, uint32_t node)
{
    if (!cut->ends)
        return HL_NONE;
    return (count == 1 ? cut->points[node] : *end_slot(cut, points[0], points[1])) - 1;
}

static bool make_room_for_arc(cutter *cut)
{
    size_t arcs = cut->graph->arcs.count;
    if (4 * (arcs + 1) < cut->mask)
        return true;
    free(cut->ends);
    cut->mask = 2 * cut->mask + 1;
    cut->ends = HL_NEW(uint32_t, cut->mask + 1);
    for (size_t arc = 0; cut->ends && arc < arcs; arc++)
        index_arc(cut, arc);
    return cut->ends != NULL;
}

static bool add_arc(cutter *cut, const hl_point *points, size_t count, const uint32_t nodes[2])
{
    hl_graph *graph = cut->graph;
    uint32_t number = (uint32_t)graph->arcs.count;
    hl_arc arc = {points, (uint32_t)count, (uint32_t)graph->segment_count, HL_NONE, {nodes[0], nodes[1]}, {0},
                  {0}};
    for (uint32_t side = 0; side < 2; side++) {
        arc.next_end[side] = graph->nodes.at[nodes[side]].first_end;
        graph->nodes.at[nodes[side]].first_end = 2 * number + side;
    }
    graph->segment_count += hl_arc_segments(&arc);
    if ((cut->shared && !make_room_for_arc(cut)) || !HL_PUSH(graph->arcs, arc))
        return false;
    if (cut->shared)
        index_arc(cut, number);
    return true;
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
    hl_arc *arc = &graph->arcs.at[end / 2];
    hl_use use = {end / 2, (uint32_t)route, (uint32_t)first, arc->first_use, end % 2 == 1};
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
        !hl_route_breaks_at(path.points[i - 1], path.points[i], path.points[i + 1],
                            graph->source->parts.at[route].rigid))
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
        nodes[1] = cut->shared ? hl_point_map_find(&cut->junctions, path.points[i])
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

bool hl_graph_cut(hl_graph *graph, bool shared)
{
    cutter cut = {.graph = graph, .shared = shared, .mask = 3};
    graph->uses.count = graph->arcs.count = graph->nodes.count = graph->segment_count = 0;
    bool ok = !shared || (hl_find_junctions(graph, &cut.junctions) &&
                          (cut.points = HL_NEW(uint32_t, cut.junctions.points.count)));
    for (size_t i = 0; ok && i < cut.junctions.points.count; i++)
        ok = HL_PUSH(graph->nodes, (hl_node){HL_NONE});
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = cut_route(&cut, route);
    hl_point_map_free(&cut.junctions);
    free(cut.ends);
    free(cut.points);
    return ok;
}
