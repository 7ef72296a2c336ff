/* The routes of a graph, and the copies of their vertices that they own. */
#include "topology/graph/graph.h"

/* Room for the vertices of a route, in one block that starts with the points. */
typedef struct {
    hl_point *points;
    double *z, *m;
} vertex_block;

static vertex_block new_block(const hl_route *route, size_t count)
{
    size_t has_z = route->dimensions & HL_HAS_Z ? 1 : 0, has_m = route->dimensions & HL_HAS_M ? 1 : 0;
    double *memory = HL_NEW(double, (2 + has_z + has_m) * count);
    if (!memory)
        return (vertex_block){0};
    return (vertex_block){(hl_point *)memory, has_z ? memory + 2 * count : NULL,
                          has_m ? memory + (2 + has_z) * count : NULL};
}

static void take_block(hl_route *route, vertex_block block, size_t count)
{
    free(route->copy);
    route->copy = block.points;
    route->path = (hl_path){block.points, count, block.z, block.m};
}

bool hl_route_resample(hl_route *route, const double *places, size_t count)
{
    hl_path old = route->path;
    vertex_block block = new_block(route, count);
    if (!block.points)
        return false;
    for (size_t i = 0; i < count; i++) {
        block.points[i] = hl_point_at(old.points, places[i]);
        if (block.z)
            block.z[i] = hl_value_at(old.z, 1, places[i]);
        if (block.m)
            block.m[i] = hl_value_at(old.m, 1, places[i]);
    }
    take_block(route, block, count);
    return true;
}

bool hl_route_turn(hl_route *route, size_t start)
{
    hl_path old = route->path;
    vertex_block block = new_block(route, old.count);
    if (!block.points)
        return false;
    for (size_t i = 0, from = start; i < old.count; i++) {
        block.points[i] = old.points[from];
        if (block.z)
            block.z[i] = old.z[from];
        if (block.m)
            block.m[i] = old.m[from];
        from = from + 2 < old.count ? from + 1 : 0;
    }
    take_block(route, block, old.count);
    return true;
}

bool hl_route_copy_path(hl_route *route, hl_path path)
{
    vertex_block block = new_block(route, path.count);
    if (!block.points)
        return false;
    if (path.count)
        memcpy(block.points, path.points, path.count * sizeof *path.points);
    if (block.z && path.z)
        memcpy(block.z, path.z, path.count * sizeof *path.z);
    if (block.m && path.m)
        memcpy(block.m, path.m, path.count * sizeof *path.m);
    take_block(route, block, path.count);
    return true;
}

size_t hl_first_route(const hl_graph *graph, size_t shape)
{
    return HL_LOWER_BOUND(graph->routes, shape, (uint32_t)shape);
}

static bool repeats(hl_path path, size_t i)
{
    return hl_same(path.points[i], path.points[i - 1]) && (!path.z || path.z[i] == path.z[i - 1]) &&
           (!path.m || hl_double_bits(path.m[i]) == hl_double_bits(path.m[i - 1]));
}

bool hl_route_drop_repeats(hl_route *route)
{
    hl_path path = route->path;
    size_t fewest = hl_route_is_ring(route) ? 4 : 2, excess = 0;
    for (size_t i = 1; i < path.count; i++)
        if (repeats(path, i))
            excess++;
    if (!excess || path.count <= fewest || route->rigid)
        return true;
    excess = HL_MIN(excess, path.count - fewest);
    double *places = HL_NEW(double, path.count);
    size_t count = 0;
    for (size_t i = 0; places && i < path.count; i++)
        if (i && excess && repeats(path, i))
            excess--;
        else
            places[count++] = (double)i;
    bool ok = places && hl_route_resample(route, places, count);
    free(places);
    return ok;
}

bool hl_graph_build(hl_graph *graph, const hl_shapes *source, hl_cutting cutting)
{
    *graph = (hl_graph){.source = source, .cutting = cutting};
    bool ok = HL_RESERVE(graph->routes, source->parts.count);
    for (size_t part = 0, shape = 0; ok && part < source->parts.count; part++) {
        while (hl_shape_start(source, shape + 1).first_part <= part)
            shape++;
        const hl_part *like = &source->parts.at[part];
        hl_route route = {.path = hl_part_path(source, part),
                          .shape = (uint32_t)shape,
                          .origin = (uint32_t)part,
                          .kind = like->kind,
                          .dimensions = like->dimensions,
                          .rigid = like->rigid,
                          .curved = like->curved};
        ok = HL_PUSH(graph->routes, route) &&
             (cutting.verbatim || hl_route_drop_repeats(&HL_LAST(graph->routes)));
    }
    return ok && hl_graph_cut(graph);
}

void hl_graph_free(hl_graph *graph)
{
    HL_EACH (hl_route, route, graph->routes)
        free(route->copy);
    HL_EACH (hl_arc, arc, graph->arcs)
        free(arc->trace.at);
    free(graph->routes.at);
    free(graph->uses.at);
    free(graph->arcs.at);
    free(graph->nodes.at);
    *graph = (hl_graph){0};
}
