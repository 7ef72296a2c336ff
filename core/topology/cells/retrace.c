#include "topology/cells/retrace.h"

#include "geometry/index/point_map.h"
#include "geometry/plane/predicates.h"

typedef struct {
    uint32_t part;
    double area;
} shell;

typedef struct {
    uint32_t part;
    uint32_t owner; /* a shell's part, or HL_NONE */
    hl_point probe; /* a hole may touch its shell at a vertex, so this is the middle of a segment */
    bool is_inside; /* the shell that is being tried */
} hole;

typedef struct {
    const hl_stock *rings;
    HL_ARRAY(shell) shells;
    HL_ARRAY(hole) holes;
} nester;

static int largest_first(const void *first, const void *second)
{
    const shell *a = first, *b = second;
    return HL_ORDER(b->area, a->area);
}

static int from_south(const void *first, const void *second)
{
    const hole *a = first, *b = second;
    return HL_ORDER(a->probe.y, b->probe.y);
}

static int by_owner(const void *first, const void *second)
{
    const hole *a = first, *b = second;
    return a->owner != b->owner ? HL_ORDER(a->owner, b->owner) : HL_ORDER(a->part, b->part);
}

static bool list_rings(nester *self)
{
    const hl_shapes *shapes = &self->rings->shapes;
    bool ok = true;
    for (uint32_t i = 0; ok && i < shapes->parts.count; i++) {
        hl_path path = hl_part_path(shapes, i);
        if (shapes->parts.at[i].kind == HL_SHELL)
            ok = HL_PUSH(self->shells, (shell){i, fabs(hl_ring_area2(path.points, path.count))});
        else if (path.count > 1)
            ok = HL_PUSH(self->holes, (hole){i, HL_NONE, hl_between(path.points[0], path.points[1], 0.5)});
    }
    HL_SORT(self->shells, largest_first);
    HL_SORT(self->holes, from_south);
    return ok;
}

static size_t first_hole_from(const nester *self, double y)
{
    return HL_LOWER_BOUND(self->holes, probe.y, y);
}

/* Each segment is compared only with the holes that are level with it. */
static void claim_holes(const nester *self, uint32_t part)
{
    hl_path path = hl_part_path(&self->rings->shapes, part);
    hole *holes = self->holes.at;
    size_t count = self->holes.count;
    for (size_t i = 0; i < path.count; i++) {
        hl_point a = path.points[i ? i - 1 : path.count - 1], b = path.points[i];
        for (size_t k = first_hole_from(self, fmin(a.y, b.y)); k < count && holes[k].probe.y < fmax(a.y, b.y);
             k++)
            if (hl_ray_crosses(holes[k].probe, a, b))
                holes[k].is_inside = !holes[k].is_inside;
    }
    hl_box box = hl_box_around(path.points, path.count);
    for (size_t k = first_hole_from(self, box.ymin); k < count && holes[k].probe.y < box.ymax; k++) {
        if (holes[k].is_inside)
            holes[k].owner = part;
        holes[k].is_inside = false;
    }
}

static bool add_shell(const nester *self, size_t part, hl_stock *result)
{
    if (!hl_add_form(&result->shapes, HL_WKB_POLYGON, self->rings->shapes.parts.at[part].dimensions, 1) ||
        !hl_stock_copy_part(result, self->rings, part))
        return false;
    HL_LAST(result->shapes.parts).kind = HL_SHELL;
    return true;
}

static bool add_polygons(nester *self, hl_stock *result)
{
    const hl_shapes *shapes = &self->rings->shapes;
    size_t next = 0;
    bool ok = true;
    HL_SORT(self->holes, by_owner);
    for (size_t part = 0; ok && part < shapes->parts.count; part++) {
        if (shapes->parts.at[part].kind != HL_SHELL)
            continue;
        ok = add_shell(self, part, result);
        for (; ok && next < self->holes.count && self->holes.at[next].owner == part; next++) {
            ok = hl_stock_copy_part(result, self->rings, self->holes.at[next].part);
            HL_LAST(result->shapes.forms).count++;
        }
    }
    for (; ok && next < self->holes.count; next++)
        ok = add_shell(self, self->holes.at[next].part, result);
    return ok;
}

/* Only an invalid polygon has strays, which are holes in no shell. One that is freed becomes a shell. */
static bool nest(const hl_stock *rings, bool frees_strays, hl_stock *result)
{
    nester self = {rings};
    bool ok = list_rings(&self);
    for (size_t i = 0; ok && self.holes.count && i < self.shells.count; i++) {
        if (i > 0 || frees_strays)
            claim_holes(&self, self.shells.at[i].part);
        else
            HL_EACH (hole, one, self.holes)
                one->owner = self.shells.at[i].part;
    }
    ok = ok && add_polygons(&self, result);
    free(self.shells.at);
    free(self.holes.at);
    return ok;
}

bool hl_nest_holes(const hl_stock *rings, hl_stock *result)
{
    return nest(rings, false, result);
}

/* A stretch of a ring from one shared vertex to the next, with the ground on its left. */
typedef struct {
    uint32_t part, first, segments; /* it may run on past the ring's end */
    bool is_reversed;
    uint32_t from, to;    /* the numbers of the shared vertices */
    hl_point at, towards; /* where it starts, and the next vertex */
    uint32_t next;        /* the edge by which the same ground's border goes on */
    bool is_claimed, is_traced;
} edge;

typedef struct {
    const hl_stock *rings;
    bool anticlockwise;
    hl_point_map shared;
    HL_ARRAY(edge) edges;
    hl_indices path;
    uint32_t *departures; /* for each shared vertex, the place at which the path last left it */
    hl_stock loops;
} tracer;

static size_t period_of(hl_path ring)
{
    return hl_is_closed(ring.points, ring.count) ? ring.count - 1 : ring.count;
}

/* Of several equal vertices in a row, only the last counts. */
static bool is_repeat(hl_path ring, size_t vertex)
{
    return hl_same(ring.points[vertex], ring.points[(vertex + 1) % period_of(ring)]);
}

static bool find_shared(tracer *self)
{
    const hl_shapes *shapes = &self->rings->shapes;
    hl_point_map seen = {0};
    bool ok = true;
    for (size_t part = 0; ok && part < shapes->parts.count; part++) {
        hl_path ring = hl_part_path(shapes, part);
        for (size_t i = 0; ok && i < period_of(ring); i++) {
            if (is_repeat(ring, i))
                continue;
            size_t known = seen.points.count;
            uint32_t number = hl_point_map_add(&seen, ring.points[i]);
            ok = number != HL_NONE &&
                 (number == known || hl_point_map_add(&self->shared, ring.points[i]) != HL_NONE);
        }
    }
    hl_point_map_free(&seen);
    return ok;
}

/* The ring's vertex that is `step` vertices along an edge. */
static size_t vertex_of(const tracer *self, const edge *one, size_t step)
{
    size_t period = period_of(hl_part_path(&self->rings->shapes, one->part));
    return (one->first + (one->is_reversed ? one->segments - step : step)) % period;
}

/* The nearest vertex to an edge's start, or to its end, that is somewhere else. */
static hl_point vertex_beside(const tracer *self, const edge *one, bool at_end)
{
    const hl_point *points = hl_part_path(&self->rings->shapes, one->part).points;
    hl_point end = points[vertex_of(self, one, at_end ? one->segments : 0)], other = end;
    for (size_t i = 1; i <= one->segments && hl_same(other, end); i++)
        other = points[vertex_of(self, one, at_end ? one->segments - i : i)];
    return other;
}

static bool add_edge(tracer *self, edge added)
{
    const hl_point *points = hl_part_path(&self->rings->shapes, added.part).points;
    added.at = points[vertex_of(self, &added, 0)];
    added.towards = vertex_beside(self, &added, false);
    added.from = hl_point_map_find(&self->shared, added.at);
    added.to = hl_point_map_find(&self->shared, points[vertex_of(self, &added, added.segments)]);
    return HL_PUSH(self->edges, added);
}

static void reverse_last_loop(hl_stock *loops)
{
    hl_shapes *shapes = &loops->shapes;
    const hl_part *part = &HL_LAST(shapes->parts);
    for (size_t i = part->first, k = i + part->count - 1; i < k; i++, k--) {
        HL_SWAP(hl_point, shapes->points.at[i], shapes->points.at[k]);
        HL_SWAP(uint8_t, loops->marks.at[i], loops->marks.at[k]);
        if (part->dimensions & HL_HAS_Z)
            HL_SWAP(double, shapes->z.at[i], shapes->z.at[k]);
        if (part->dimensions & HL_HAS_M)
            HL_SWAP(double, shapes->m.at[i], shapes->m.at[k]);
    }
}

/* A ring that shares no vertex is a loop as it is. */
static bool cut_ring(tracer *self, uint32_t part)
{
    hl_path ring = hl_part_path(&self->rings->shapes, part);
    uint32_t period = (uint32_t)period_of(ring), first = HL_NONE, last = HL_NONE;
    bool is_reversed = !hl_has_ground_on_left(&self->rings->shapes, part);
    for (uint32_t i = 0; self->shared.points.count && i < period; i++) {
        if (is_repeat(ring, i) || hl_point_map_find(&self->shared, ring.points[i]) == HL_NONE)
            continue;
        if (last == HL_NONE)
            first = i;
        else if (!add_edge(self, (edge){part, last, i - last, is_reversed}))
            return false;
        last = i;
    }
    if (last != HL_NONE)
        return add_edge(self, (edge){part, last, first + period - last, is_reversed});
    if (!hl_stock_copy_part(&self->loops, self->rings, part))
        return false;
    if (ring.count && is_reversed == self->anticlockwise)
        reverse_last_loop(&self->loops);
    return true;
}

static int by_start_and_direction(const void *first, const void *second)
{
    const edge *a = first, *b = second;
    return a->from != b->from ? HL_ORDER(a->from, b->from)
                              : hl_compare_directions(a->at, a->towards, b->towards);
}

/* The border turns as far left as it can, and so keeps to the same piece of ground. As many edges leave a
 * vertex as come to it, so there is always one. */
static void choose_next(tracer *self, edge *arriving)
{
    hl_point back = vertex_beside(self, arriving, true);
    size_t last = SIZE_MAX, last_before = SIZE_MAX;
    for (size_t i = HL_LOWER_BOUND(self->edges, from, arriving->to);
         i < self->edges.count && self->edges.at[i].from == arriving->to; i++) {
        const edge *leaving = &self->edges.at[i];
        if (leaving->is_claimed)
            continue;
        last = i;
        if (hl_compare_directions(leaving->at, leaving->towards, back) < 0)
            last_before = i;
    }
    arriving->next = (uint32_t)(last_before != SIZE_MAX ? last_before : last);
    self->edges.at[arriving->next].is_claimed = true;
}

/* Makes a loop of the path from place `first` on. */
static bool close_loop(tracer *self, size_t first)
{
    hl_shapes *loops = &self->loops.shapes;
    const edge *start = &self->edges.at[self->path.at[first]];
    bool ok = hl_begin_part(loops, self->rings->shapes.parts.at[start->part]);
    for (size_t i = first; ok && i < self->path.count; i++) {
        const edge *one = &self->edges.at[self->path.at[i]];
        for (size_t step = 0; ok && step < one->segments; step++)
            ok = hl_stock_copy_vertex(&self->loops, self->rings, one->part, vertex_of(self, one, step));
    }
    self->path.count = first;
    /* Even a spike needs the four vertices of a ring. */
    do
        ok = ok && hl_stock_copy_vertex(&self->loops, self->rings, start->part, vertex_of(self, start, 0));
    while (ok && HL_LAST(loops->parts).count < 4);
    if (!ok)
        return false;
    hl_path loop = hl_part_path(loops, loops->parts.count - 1);
    HL_LAST(loops->parts).kind = hl_ring_area2(loop.points, loop.count) > 0 ? HL_SHELL : HL_HOLE;
    if (!self->anticlockwise)
        reverse_last_loop(&self->loops);
    return true;
}

/* Goes round one border, and cuts off a loop whenever it comes back to a vertex. */
static bool follow(tracer *self, uint32_t start)
{
    for (uint32_t number = start; !self->edges.at[number].is_traced; number = self->edges.at[number].next) {
        edge *one = &self->edges.at[number];
        one->is_traced = true;
        self->departures[one->from] = (uint32_t)self->path.count;
        if (!HL_PUSH(self->path, number))
            return false;
        uint32_t place = self->departures[one->to];
        if (place < self->path.count && self->edges.at[self->path.at[place]].from == one->to &&
            !close_loop(self, place))
            return false;
    }
    return true;
}

bool hl_retrace_rings(const hl_stock *rings, bool anticlockwise, hl_stock *result)
{
    tracer self = {rings, anticlockwise};
    bool ok = find_shared(&self);
    for (uint32_t part = 0; ok && part < rings->shapes.parts.count; part++)
        ok = cut_ring(&self, part);
    self.departures = HL_NEW(uint32_t, self.shared.points.count);
    ok = ok && self.departures;
    HL_SORT(self.edges, by_start_and_direction);
    for (size_t i = 0; ok && i < self.edges.count; i++)
        choose_next(&self, &self.edges.at[i]);
    for (uint32_t i = 0; ok && i < self.edges.count; i++)
        ok = follow(&self, i);
    ok = ok && nest(&self.loops, true, result);
    hl_point_map_free(&self.shared);
    free(self.edges.at);
    free(self.path.at);
    free(self.departures);
    hl_stock_free(&self.loops);
    return ok;
}
