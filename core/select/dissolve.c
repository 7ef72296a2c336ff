/* The outline of a patch. An arc that has the patch on both sides goes, and the others are followed with the
 * patch on their left. The patch is in one piece, so its rings touch as the branches of a tree do: however
 * they are followed, cutting off each loop as it closes gives the same ones. */
#include "geometry/plane/predicates.h"
#include "select/patches.h"

typedef struct {
    const hl_use *use;
    uint32_t from, to; /* nodes */
    bool on_left;      /* the patch is on the left of the use's arc */
    bool taken;
} edge;

typedef struct {
    const hl_graph *graph;
    HL_ARRAY(edge) edges;
    hl_indices path;          /* the edges followed so far */
    hl_hash_table departures; /* from a node to the places on the path that have left it */
    hl_shapes rings;
    hl_part like;
} dissolver;

static int by_arc_and_side(const void *first, const void *second)
{
    const edge *a = first, *b = second;
    return a->use->arc != b->use->arc ? HL_ORDER(a->use->arc, b->use->arc) : HL_ORDER(a->on_left, b->on_left);
}

static int by_start(const void *first, const void *second)
{
    const edge *a = first, *b = second;
    return HL_ORDER(a->from, b->from);
}

/* Faces that overlap may have one arc on the same side, so each edge cancels just one opposite edge. */
static void cancel_inner_edges(dissolver *self)
{
    edge *edges = self->edges.at;
    HL_SORT(self->edges, by_arc_and_side);
    for (size_t first = 0, end = 0; first < self->edges.count; first = end) {
        while (end < self->edges.count && edges[end].use->arc == edges[first].use->arc)
            end++;
        for (size_t a = first, b = end - 1; edges[a].on_left != edges[b].on_left && a < b; a++, b--)
            edges[a].taken = edges[b].taken = true;
    }
    HL_SORT(self->edges, by_start);
}

static bool list_edges(dissolver *self, const hl_patches *patches, uint32_t patch, const bool *filled)
{
    HL_EACH_FACE (face, patches, patch)
        HL_EACH_USE_OF_FACE (use, self->graph, face) {
            const hl_arc *arc = &self->graph->arcs.at[use->arc];
            if ((filled && filled[use->route]) || hl_is_dot(arc))
                continue;
            edge added = {use, arc->nodes[0], arc->nodes[1], hl_face_is_left(self->graph, use)};
            if (!added.on_left)
                HL_SWAP(uint32_t, added.from, added.to);
            if (!HL_PUSH(self->edges, added))
                return false;
        }
    cancel_inner_edges(self);
    return true;
}

static edge *edge_from(const dissolver *self, uint32_t node)
{
    size_t low = HL_LOWER_BOUND(self->edges, from, node);
    for (; low < self->edges.count && self->edges.at[low].from == node; low++)
        if (!self->edges.at[low].taken)
            return &self->edges.at[low];
    return NULL;
}

/* Adds the vertex that is `step` vertices along an edge. */
static bool add_vertex_of(dissolver *self, const edge *one, size_t step)
{
    const hl_route *route = hl_use_route(self->graph, one->use);
    size_t last = self->graph->arcs.at[one->use->arc].count - 1;
    size_t at = one->use->offset + (route->face_on_left ? step : last - step);
    hl_path path = route->path;
    return hl_add_vertex(&self->rings, path.points[at], path.z ? path.z[at] : 0, path.m ? path.m[at] : 0);
}

/* Makes a ring of the path from place `first` on. */
static bool close_ring(dissolver *self, size_t first)
{
    bool ok = hl_begin_part(&self->rings, self->like);
    for (size_t i = first; ok && i < self->path.count; i++) {
        const edge *one = &self->edges.at[self->path.at[i]];
        for (size_t step = 0; ok && step + 1 < self->graph->arcs.at[one->use->arc].count; step++)
            ok = add_vertex_of(self, one, step);
    }
    self->path.count = first;
    return ok && add_vertex_of(self, &self->edges.at[self->path.at[first]], 0);
}

/* The place at which the path has left a node, or HL_NONE. */
static uint32_t departure_from(const dissolver *self, uint32_t node)
{
    hl_probe probe = hl_hash_probe(hl_hash_number(node));
    for (uint32_t place; (place = hl_hash_next(&self->departures, &probe)) != HL_NONE;)
        if (place < self->path.count && self->edges.at[self->path.at[place]].from == node)
            return place;
    return HL_NONE;
}

static bool follow(dissolver *self, edge *next)
{
    self->path.count = 0;
    while (next) {
        next->taken = true;
        if (!hl_hash_add(&self->departures, hl_hash_number(next->from), (uint32_t)self->path.count) ||
            !HL_PUSH(self->path, (uint32_t)(next - self->edges.at)))
            return false;
        uint32_t place = departure_from(self, next->to);
        if (place != HL_NONE && !close_ring(self, place))
            return false;
        next = self->path.count ? edge_from(self, next->to) : NULL;
    }
    return true;
}

static double area_of(const dissolver *self, size_t ring)
{
    hl_path path = hl_part_path(&self->rings, ring);
    return hl_ring_area2(path.points, path.count);
}

/* Where faces overlap, the ground that two of them cover comes out as one more shell, inside the true one. */
static bool is_covered_twice(const dissolver *self, size_t ring, size_t shell)
{
    const double nudge = 1e-6; /* of a side's length: off the side, and still in the ring */
    hl_path own = hl_part_path(&self->rings, ring), outer = hl_part_path(&self->rings, shell);
    hl_point side = hl_sub(own.points[1], own.points[0]);
    return hl_ring_holds(outer.points, outer.count,
                         hl_along(hl_along(own.points[0], side, 0.5), hl_left_of(side), nudge));
}

static void reverse_values(double *values, size_t count)
{
    for (size_t i = 0; i < count / 2; i++)
        HL_SWAP(double, values[i], values[count - 1 - i]);
}

/* The rings run the way of the one whose place they take. */
static bool add_ring(dissolver *self, size_t ring, hl_part_kind kind, size_t place, hl_revision *revision)
{
    const hl_part *part = &self->rings.parts.at[ring];
    if (!self->graph->routes.at[place].face_on_left) {
        hl_reverse(self->rings.points.at + part->first, part->count);
        if (part->dimensions & HL_HAS_Z)
            reverse_values(self->rings.z.at + part->first, part->count);
        if (part->dimensions & HL_HAS_M)
            reverse_values(self->rings.m.at + part->first, part->count);
    }
    return hl_add_route(revision, place, kind, hl_part_path(&self->rings, ring));
}

static bool add_rings(dissolver *self, size_t place, hl_revision *revision)
{
    size_t count = self->rings.parts.count, shell = 0;
    double *areas = HL_NEW(double, count);
    bool ok = areas != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        areas[i] = area_of(self, i);
        if (areas[i] > areas[shell])
            shell = i;
    }
    ok = ok && (!count || add_ring(self, shell, HL_SHELL, place, revision));
    for (size_t i = 0; ok && i < count; i++)
        if (i != shell && areas[i] < 0)
            ok = add_ring(self, i, HL_HOLE, place, revision);
    for (size_t i = 0; ok && i < count; i++)
        if (i != shell && areas[i] > 0 && !is_covered_twice(self, i, shell))
            ok = add_ring(self, i, HL_SHELL, place, revision);
    free(areas);
    return ok;
}

bool hl_dissolve_patch(const hl_patches *patches, uint32_t patch, const bool *filled, size_t in_place_of,
                       hl_revision *revision)
{
    const hl_graph *graph = &patches->survey->graph;
    dissolver self = {graph, .like = hl_route_part(&graph->routes.at[in_place_of])};
    bool ok = hl_begin_shape(&self.rings, 0) && list_edges(&self, patches, patch, filled);
    HL_EACH (edge, one, self.edges)
        ok = ok && (one->taken || follow(&self, one));
    ok = ok && add_rings(&self, in_place_of, revision);
    free(self.edges.at);
    free(self.path.at);
    hl_hash_free(&self.departures);
    hl_shapes_release(&self.rings);
    return ok;
}
