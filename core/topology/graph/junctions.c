/* A point is a junction where a route ends, or where two visits to it have different neighbours. */
#include "topology/graph/junctions.h"

bool hl_route_is_cyclic(const hl_graph *graph, size_t route)
{
    hl_path path = graph->routes.at[route].path;
    const hl_route *own = &graph->routes.at[route];
    return hl_route_is_ring(own) && !own->rigid && !graph->cutting.verbatim && path.count >= 4 &&
           hl_is_closed(path.points, path.count) && (!path.z || path.z[0] == path.z[path.count - 1]) &&
           (!path.m || path.m[0] == path.m[path.count - 1]);
}

enum { SLOTS_PER_POINT = 6 }; /* so that about one point in eight shares its slot by chance */
enum { MET_ONCE = 1, MET_AGAIN = 3 };

static size_t slot_of(const hl_junctions *junctions, hl_point point)
{
    return (hl_point_hash(point) >> 24) & junctions->mask;
}

static unsigned state_of(const hl_junctions *junctions, size_t slot)
{
    return junctions->sieve[slot / 4] >> (slot % 4 * 2) & 3;
}

static void mark(const hl_junctions *junctions, size_t slot, unsigned state)
{
    junctions->sieve[slot / 4] |= (uint8_t)(state << (slot % 4 * 2));
}

static bool may_be_junction(const hl_junctions *junctions, hl_point point)
{
    return state_of(junctions, slot_of(junctions, point)) == MET_AGAIN;
}

uint32_t hl_junction_at(const hl_junctions *junctions, hl_point point)
{
    return may_be_junction(junctions, point) ? hl_point_map_find(&junctions->points, point) : HL_NONE;
}

void hl_junctions_free(hl_junctions *junctions)
{
    hl_point_map_free(&junctions->points);
    free(junctions->sieve);
}

typedef struct {
    uint32_t route, vertex;
} visit;

typedef struct {
    hl_graph *graph;
    hl_junctions *junctions;
    HL_ARRAY(visit) first_visits; /* to the points that the sieve has met again */
    hl_hash_table by_point;
} finder;

static hl_point point_before(hl_path path, size_t vertex)
{
    return path.points[vertex ? vertex - 1 : path.count - 2];
}

/* Sets whether this visit comes or goes otherwise than the first visit to its point did. False when out of
 * memory. */
static bool compare_with_first(finder *find, size_t route, size_t vertex, bool *differs)
{
    hl_path path = find->graph->routes.at[route].path;
    hl_point point = path.points[vertex], before = point_before(path, vertex),
             after = path.points[vertex + 1];
    hl_probe probe = hl_hash_probe(hl_point_hash(point));
    for (uint32_t number; (number = hl_hash_next(&find->by_point, &probe)) != HL_NONE;) {
        visit first = find->first_visits.at[number];
        hl_path other = find->graph->routes.at[first.route].path;
        if (hl_same(other.points[first.vertex], point)) {
            hl_point a = point_before(other, first.vertex), b = other.points[first.vertex + 1];
            *differs =
                !(hl_same(a, before) && hl_same(b, after)) && !(hl_same(a, after) && hl_same(b, before));
            return true;
        }
    }
    *differs = false;
    return hl_hash_add(&find->by_point, hl_point_hash(point), (uint32_t)find->first_visits.count) &&
           HL_PUSH(find->first_visits, (visit){(uint32_t)route, (uint32_t)vertex});
}

static bool add_junction(const finder *find, hl_point point)
{
    mark(find->junctions, slot_of(find->junctions, point), MET_AGAIN);
    return hl_point_map_add(&find->junctions->points, point) != HL_NONE;
}

static bool scan_route(finder *find, size_t route)
{
    hl_path path = find->graph->routes.at[route].path;
    bool cyclic = hl_route_is_cyclic(find->graph, route);
    if (path.count && !cyclic &&
        !(add_junction(find, path.points[0]) && add_junction(find, path.points[path.count - 1])))
        return false;
    for (size_t i = cyclic ? 0 : 1; i + 1 < path.count; i++) {
        bool junction =
            hl_route_breaks_at(find->graph, route, point_before(path, i), path.points[i], path.points[i + 1]);
        if (!junction && may_be_junction(find->junctions, path.points[i]) &&
            !compare_with_first(find, route, i, &junction))
            return false;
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
    for (; start < last && hl_junction_at(find->junctions, path.points[start]) == HL_NONE; start++)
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

bool hl_find_junctions(hl_graph *graph, hl_junctions *junctions)
{
    finder find = {.graph = graph, .junctions = junctions};
    junctions->mask = 63;
    size_t points = 0;
    HL_EACH (const hl_route, route, graph->routes)
        points += route->path.count;
    while (junctions->mask < SLOTS_PER_POINT * points)
        junctions->mask = 2 * junctions->mask + 1;
    junctions->sieve = HL_NEW(uint8_t, junctions->mask / 4 + 1);
    if (!junctions->sieve)
        return false;
    HL_EACH (const hl_route, route, graph->routes)
        for (size_t i = 0; i + 1 < route->path.count; i++) {
            size_t slot = slot_of(junctions, route->path.points[i]);
            mark(junctions, slot, state_of(junctions, slot) ? MET_AGAIN : MET_ONCE);
        }
    bool ok = true;
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = scan_route(&find, route) && hl_team_goes_on(graph->cutting.team);
    free(find.first_visits.at);
    hl_hash_free(&find.by_point);
    hl_doubles places = {0};
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = !hl_route_is_cyclic(graph, route) || turn_to_junction(&find, &graph->routes.at[route], &places);
    free(places.at);
    return ok;
}
