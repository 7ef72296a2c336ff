/* A point is a junction where a route ends, or where two visits to it have different neighbours. */
#include "topology/junctions.h"

bool hl_route_is_cyclic(const hl_graph *graph, size_t route)
{
    hl_path path = graph->routes.at[route].path;
    const hl_part *part = &graph->source->parts.at[route];
    return hl_is_ring(part) && !part->rigid && path.count >= 4 && hl_is_closed(path.points, path.count) &&
           (!path.z || path.z[0] == path.z[path.count - 1]) &&
           (!path.m || path.m[0] == path.m[path.count - 1]);
}

/* Two bits for each hash value: met once, and met again. Most points of most layers are visited once, and
 * this keeps them out of the much larger exact table. */
typedef struct {
    uint8_t *bits;
    size_t mask;
} sieve;

static unsigned sieve_visit(const sieve *seen, hl_point point, bool count)
{
    size_t slot = (hl_point_hash(point) >> 24) & seen->mask;
    unsigned shift = slot % 4 * 2, state = seen->bits[slot / 4] >> shift & 3;
    if (count)
        seen->bits[slot / 4] |= (uint8_t)((state ? 3U : 1U) << shift);
    return state;
}

typedef struct {
    uint32_t route, vertex; /* the route's number plus one, so that zero is an empty slot */
} visit;

typedef struct {
    hl_graph *graph;
    hl_point_map *junctions;
    sieve seen;
    visit *first_visits;
    size_t slots;
} finder;

static hl_point point_before(hl_path path, size_t vertex)
{
    return path.points[vertex ? vertex - 1 : path.count - 2];
}

/* Whether this visit comes and goes as the first visit to its point did. */
static bool agrees_with_first(const finder *find, size_t route, size_t vertex)
{
    hl_path path = find->graph->routes.at[route].path;
    hl_point point = path.points[vertex], before = point_before(path, vertex),
             after = path.points[vertex + 1];
    for (size_t slot = hl_point_hash(point) % find->slots;; slot = slot + 1 < find->slots ? slot + 1 : 0) {
        visit *first = &find->first_visits[slot];
        if (!first->route) {
            *first = (visit){(uint32_t)route + 1, (uint32_t)vertex};
            return true;
        }
        hl_path other = find->graph->routes.at[first->route - 1].path;
        if (hl_same(other.points[first->vertex], point)) {
            hl_point a = point_before(other, first->vertex), b = other.points[first->vertex + 1];
            return (hl_same(a, before) && hl_same(b, after)) || (hl_same(a, after) && hl_same(b, before));
        }
    }
}

static bool add_junction(const finder *find, hl_point point)
{
    return hl_point_map_add(find->junctions, point) != HL_NONE;
}

static bool scan_route(const finder *find, size_t route)
{
    hl_path path = find->graph->routes.at[route].path;
    bool cyclic = hl_route_is_cyclic(find->graph, route), rigid = find->graph->source->parts.at[route].rigid;
    if (path.count && !cyclic &&
        !(add_junction(find, path.points[0]) && add_junction(find, path.points[path.count - 1])))
        return false;
    for (size_t i = !cyclic; i + 1 < path.count; i++) {
        bool junction =
            hl_route_breaks_at(point_before(path, i), path.points[i], path.points[i + 1], rigid) ||
            (sieve_visit(&find->seen, path.points[i], false) == 3 && !agrees_with_first(find, route, i));
        if (junction && !add_junction(find, path.points[i]))
            return false;
    }
    return true;
}

/* A ring that meets nothing starts at its least point, as does any other ring that runs all along it. */
static bool turn_to_junction(const finder *find, hl_route *route, hl_doubles *places)
{
    hl_path path = route->path;
    size_t last = path.count - 1, start = 0, least = 0;
    for (; start < last && hl_point_map_find(find->junctions, path.points[start]) == HL_NONE; start++)
        if (hl_before(path.points[start], path.points[least]))
            least = start;
    if (start == last)
        start = least;
    if (!add_junction(find, path.points[start]) || !HL_RESERVE(*places, path.count))
        return false;
    for (size_t i = 0; start && i < path.count; i++)
        places->at[i] = (double)(start + i < last ? start + i : start + i - last);
    return !start || hl_route_resample(route, places->at, path.count);
}

bool hl_find_junctions(hl_graph *graph, hl_point_map *junctions)
{
    finder find = {.graph = graph, .junctions = junctions, .seen.mask = 63, .slots = 1};
    while (find.seen.mask < 6 * graph->source->points.count)
        find.seen.mask = 2 * find.seen.mask + 1;
    find.seen.bits = HL_NEW(uint8_t, find.seen.mask / 4 + 1);
    if (!find.seen.bits)
        return false;
    /* The visits that share a sieve slot with another bound the size of the exact table. */
    size_t repeats = 0;
    HL_EACH (const hl_route, route, graph->routes)
        for (size_t i = 0; i + 1 < route->path.count; i++) {
            unsigned state = sieve_visit(&find.seen, route->path.points[i], true);
            repeats += state == 1 ? 2 : state == 3;
        }
    find.slots += repeats + repeats / 2;
    find.first_visits = HL_NEW(visit, find.slots);
    bool ok = find.first_visits != NULL;
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = scan_route(&find, route);
    free(find.first_visits);
    free(find.seen.bits);
    hl_doubles places = {0};
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = !hl_route_is_cyclic(graph, route) || turn_to_junction(&find, &graph->routes.at[route], &places);
    free(places.at);
    return ok;
}
