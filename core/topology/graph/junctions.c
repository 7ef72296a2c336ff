/* A point is a junction where a route ends, or where two visits to it have different neighbours. */
#include "topology/graph/junctions.h"

#include "base/sieve.h"

/* Whether a route may start at any of its vertices: a closed ring with no jump in Z or M at its seam. */
static bool is_cyclic(const hl_graph *graph, const hl_route *route)
{
    hl_path path = route->path;
    return hl_route_is_ring(route) && !route->rigid && !graph->cutting.verbatim && path.count >= 4 &&
           hl_is_closed(path.points, path.count) && (!path.z || path.z[0] == path.z[path.count - 1]) &&
           (!path.m || path.m[0] == path.m[path.count - 1]);
}

/* The hash table is asked for the slot of a vertex this many vertices before it is needed. */
enum { LOOK_AHEAD = 16 };

typedef struct {
    hl_graph *graph;
    hl_junctions *junctions;
    hl_hash_table by_point; /* the stops that may be visited again */
} finder;

/* Most points of most layers are visited once, and a sieve keeps them out of the much larger hash table. It
 * leaves the number of each vertex as the hash of its point if that may be visited again, and otherwise as 0.
 */
static bool sift_points(finder *find, size_t vertex_count)
{
    uint32_t *hash = find->junctions->numbers;
    HL_EACH (const hl_route, route, find->graph->routes) {
        for (size_t i = 0; i < route->path.count; i++)
            *hash++ = HL_MAX((uint32_t)hl_point_hash(route->path.points[i]), 1);
        /* The vertex that closes it is no second visit. */
        if (is_cyclic(find->graph, route))
            hash[-1] = 0;
    }
    size_t repeated = 0;
    return hl_sift_hashes(find->junctions->numbers, vertex_count, &repeated) &&
           hl_hash_reserve(&find->by_point, repeated);
}

/* These functions give the number of a stop, or HL_NONE when out of memory. */

static uint32_t add_stop(const finder *find, const hl_point *before, const hl_point *at)
{
    hl_junctions *junctions = find->junctions;
    if (!HL_PUSH(junctions->stops, (hl_stop){before, at, HL_NONE, HL_NONE}))
        return HL_NONE;
    return (uint32_t)junctions->stops.count - 1;
}

static uint32_t find_or_add_stop(finder *find, uint32_t hash, const hl_point *before, const hl_point *at)
{
    hl_probe probe = hl_hash_probe(hash);
    for (uint32_t known; (known = hl_hash_next(&find->by_point, &probe)) != HL_NONE;)
        if (hl_same(*find->junctions->stops.at[known].at, *at))
            return known;
    uint32_t added = add_stop(find, before, at);
    return added != HL_NONE && hl_hash_add(&find->by_point, hash, added) ? added : HL_NONE;
}

static bool make_junction(hl_graph *graph, hl_stop *stop)
{
    if (stop->node != HL_NONE)
        return true;
    stop->node = (uint32_t)graph->nodes.count;
    return HL_PUSH(graph->nodes, (hl_node){HL_NONE});
}

static bool has_same_neighbours(const hl_stop *first, hl_point before, hl_point after)
{
    return (hl_same(*first->before, after) && hl_same(first->at[1], before)) ||
           (hl_same(*first->before, before) && hl_same(first->at[1], after));
}

/* Replaces the sieve's verdict on one vertex by its stop. `before` is needed only where the route does not
 * break. */
static inline bool visit(finder *find, const hl_point *before, const hl_point *at, bool breaks,
                         uint32_t *number)
{
    uint32_t hash = *number;
    bool met_again = hash != 0;
    HL_PREFETCH(&find->by_point.slots[number[LOOK_AHEAD] & find->by_point.mask]);
    *number = HL_NONE;
    if (!met_again && !breaks)
        return true;
    *number = met_again ? find_or_add_stop(find, hash, before, at) : add_stop(find, before, at);
    if (*number == HL_NONE)
        return false;
    hl_stop *stop = &find->junctions->stops.at[*number];
    if (stop->node != HL_NONE || (!breaks && has_same_neighbours(stop, *before, at[1])))
        return true;
    return make_junction(find->graph, stop);
}

static bool scan_route(finder *find, size_t route, uint32_t *numbers)
{
    const hl_graph *graph = find->graph;
    const hl_point *points = graph->routes.at[route].path.points;
    size_t count = graph->routes.at[route].path.count;
    bool cyclic = is_cyclic(graph, &graph->routes.at[route]);
    if (count > 0 && !cyclic && !visit(find, NULL, points, true, numbers))
        return false;
    if (count > 1 && !cyclic && !visit(find, NULL, points + count - 1, true, numbers + count - 1))
        return false;
    for (size_t i = cyclic ? 0 : 1; i + 1 < count; i++) {
        const hl_point *before = points + (i > 0 ? i - 1 : count - 2);
        bool breaks = hl_route_breaks_at(graph, route, *before, points[i], points[i + 1]);
        if (!visit(find, before, points + i, breaks, numbers + i))
            return false;
    }
    return true;
}

static void reverse_numbers(uint32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count / 2; i++)
        HL_SWAP(uint32_t, numbers[i], numbers[count - 1 - i]);
}

/* A ring that meets nothing starts at its least point, as does any other ring that runs all along it. */
static bool turn_to_junction(const finder *find, hl_route *route, uint32_t *numbers)
{
    const hl_point *points = route->path.points;
    size_t last = route->path.count - 1, start = 0, least = 0;
    for (; start < last && hl_stop_node(find->junctions, numbers[start]) == HL_NONE; start++)
        if (hl_before(points[start], points[least]))
            least = start;
    if (start == last)
        start = least;
    if (numbers[start] == HL_NONE)
        numbers[start] = add_stop(find, NULL, NULL);
    if (numbers[start] == HL_NONE || !make_junction(find->graph, &find->junctions->stops.at[numbers[start]]))
        return false;
    numbers[last] = numbers[start];
    if (start == 0)
        return true;
    reverse_numbers(numbers, start);
    reverse_numbers(numbers + start, last - start);
    reverse_numbers(numbers, last);
    return hl_route_turn(route, start);
}

static bool scan_routes(finder *find, size_t vertex_count)
{
    hl_graph *graph = find->graph;
    bool ok = sift_points(find, vertex_count);
    uint32_t *numbers = find->junctions->numbers;
    for (size_t route = 0; ok && route < graph->routes.count; route++) {
        ok = scan_route(find, route, numbers) && hl_team_goes_on(graph->cutting.team);
        numbers += graph->routes.at[route].path.count;
    }
    hl_hash_free(&find->by_point);
    return ok;
}

bool hl_find_junctions(hl_graph *graph, hl_junctions *junctions)
{
    finder find = {graph, junctions};
    size_t vertex_count = 0;
    HL_EACH (const hl_route, route, graph->routes)
        vertex_count += route->path.count;
    uint32_t *numbers = junctions->numbers = HL_NEW(uint32_t, vertex_count + LOOK_AHEAD);
    if (!numbers || !scan_routes(&find, vertex_count))
        return false;
    HL_EACH (hl_route, route, graph->routes) {
        if (is_cyclic(graph, route) && !turn_to_junction(&find, route, numbers))
            return false;
        numbers += route->path.count;
    }
    return true;
}

void hl_junctions_free(hl_junctions *junctions)
{
    free(junctions->numbers);
    free(junctions->stops.at);
}
