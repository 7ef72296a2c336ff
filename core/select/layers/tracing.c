#include "select/layers/tracing.h"

#include "base/sieve.h"
#include "geometry/plane/thin.h"

/* As a share of MIN_SPACING, how closely an arc follows its line. That is a fifth of what a link's sketch may
 * stray, and changes next to no choice. */
#define DETAIL_SHARE 0.02

typedef struct {
    hl_whole_layer *layer;
    hl_traced_layer *traced;
    /* For each line: one for each vertex, and then those of its ends again, which makes them count as shared.
     */
    hl_indices hashes;
    size_t next_hash;
    hl_point_map nodes;
} tracer;

static bool add_hash(tracer *self, hl_point point)
{
    return HL_PUSH(self->hashes, HL_MAX((uint32_t)hl_point_hash(point), 1));
}

static bool hash_line(void *context, hl_draft_part *line)
{
    hl_path path = line->route.path;
    for (size_t i = 0; i < path.count; i++)
        if (!add_hash(context, path.points[i]))
            return false;
    return add_hash(context, path.points[0]) && add_hash(context, path.points[path.count - 1]);
}

/* HL_NONE when out of memory. */
static uint32_t add_node(tracer *self, hl_point point, hl_node_kind kind)
{
    hl_skeleton *skeleton = &self->traced->skeleton;
    uint32_t node = hl_point_map_add(&self->nodes, point);
    if (node == HL_NONE ||
        (node == skeleton->node_kinds.count && !HL_PUSH(skeleton->node_kinds, HL_PLAIN_NODE)))
        return HL_NONE;
    if (hl_lock_sides(hl_lock_box_in(self->layer), point))
        kind = HL_HELD_NODE;
    skeleton->node_kinds.at[node] = (uint8_t)HL_MAX(skeleton->node_kinds.at[node], kind);
    return node;
}

/* Ends the arc whose inner vertices are the last. The first and last of those say how it leaves its nodes. */
static bool end_arc(tracer *self, hl_skeleton_arc arc, size_t last_vertex)
{
    hl_traced_layer *traced = self->traced;
    hl_points *inner = &traced->skeleton.inner;
    const hl_box *box = hl_lock_box_in(self->layer);
    if (inner->count > arc.first_inner)
        inner->count =
            arc.first_inner + hl_thin_line(inner->at + arc.first_inner, inner->count - arc.first_inner,
                                           DETAIL_SHARE * self->layer->selection->min_spacing.size, false);
    else if (hl_lock_sides(box, self->nodes.points.at[arc.nodes[0]]) &
             hl_lock_sides(box, self->nodes.points.at[arc.nodes[1]]))
        arc.is_held = true;
    return HL_PUSH(traced->skeleton.arcs, arc) && HL_PUSH(traced->last_vertices, (uint32_t)last_vertex);
}

static bool add_dot(tracer *self, hl_path path)
{
    hl_traced_layer *traced = self->traced;
    hl_skeleton_arc arc = {{HL_NONE, HL_NONE}, (uint32_t)traced->skeleton.inner.count};
    uint32_t node = add_node(self, path.points[0], HL_JOINT_NODE);
    return node != HL_NONE && HL_PUSH(traced->dots, (hl_traced_dot){node, HL_NONE}) &&
           HL_PUSH(traced->skeleton.arcs, arc) && HL_PUSH(traced->last_vertices, (uint32_t)path.count - 1);
}

/* The next vertex that is somewhere else, or the count. */
static size_t next_vertex(hl_path path, size_t vertex)
{
    size_t next = vertex + 1;
    while (next < path.count && hl_same(path.points[next], path.points[vertex]))
        next++;
    return next;
}

/* Whether a line has a node at an inner vertex, whatever the other lines do. */
static bool breaks_at(const tracer *self, hl_point before, hl_point at, hl_point after)
{
    return hl_same(before, after) || hl_lock_sides(hl_lock_box_in(self->layer), at) ||
           hl_turns_at_world_edge(self->traced->network.world, before, at, after);
}

static bool cut_line(void *context, hl_draft_part *line)
{
    tracer *self = context;
    hl_points *inner = &self->traced->skeleton.inner;
    hl_path path = line->route.path;
    const uint32_t *may_be_shared = self->hashes.at + self->next_hash;
    self->next_hash += path.count + 2;
    size_t vertex = next_vertex(path, 0);
    if (vertex == path.count)
        return add_dot(self, path);
    hl_ranking *ranking = &self->layer->ranking;
    uint32_t rank = hl_rank_in(ranking, line->label->rank_value);
    hl_skeleton_arc arc = {{add_node(self, path.points[0], HL_JOINT_NODE)},
                           (uint32_t)inner->count,
                           self->traced->network.ends_with_rank ? hl_band_of(ranking, rank) : rank,
                           .direction = 1,
                           .is_held = hl_label_holds_shape(line->label)};
    bool ok = arc.nodes[0] != HL_NONE;
    for (size_t next = 0; ok && vertex < path.count; vertex = next) {
        hl_point at = path.points[vertex];
        next = next_vertex(path, vertex);
        bool is_joint = next == path.count || breaks_at(self, path.points[vertex - 1], at, path.points[next]);
        if (!is_joint && !may_be_shared[vertex]) {
            ok = HL_PUSH(*inner, at);
            continue;
        }
        arc.nodes[1] = add_node(self, at, is_joint ? HL_JOINT_NODE : HL_PLAIN_NODE);
        ok = arc.nodes[1] != HL_NONE && end_arc(self, arc, next - 1);
        arc.nodes[0] = arc.nodes[1];
        arc.first_inner = (uint32_t)inner->count;
    }
    return ok;
}

static bool join_same_nodes(const hl_skeleton_arc *a, const hl_skeleton_arc *b)
{
    return (a->nodes[0] == b->nodes[0] && a->nodes[1] == b->nodes[1]) ||
           (a->nodes[0] == b->nodes[1] && a->nodes[1] == b->nodes[0]);
}

/* Each vertex of a stretch that several lines share is a node, so only single segments can be repeated. A
 * repeat has the first such arc in place of its second node. */
static bool merge_repeats(hl_skeleton *skeleton)
{
    hl_hash_table segments = {0};
    bool ok = hl_hash_reserve(&segments, skeleton->arcs.count);
    for (uint32_t number = 0; ok && number < skeleton->arcs.count; number++) {
        hl_skeleton_arc *arc = &skeleton->arcs.at[number];
        if (arc->nodes[0] == HL_NONE || hl_skeleton_vertex_count(skeleton, number) > 2)
            continue;
        uint64_t hash = hl_hash_number((uint64_t)HL_MIN(arc->nodes[0], arc->nodes[1]) << 32 |
                                       HL_MAX(arc->nodes[0], arc->nodes[1]));
        hl_probe probe = hl_hash_probe(hash);
        uint32_t first = hl_hash_next(&segments, &probe);
        while (first != HL_NONE && !join_same_nodes(&skeleton->arcs.at[first], arc))
            first = hl_hash_next(&segments, &probe);
        if (first == HL_NONE) {
            ok = hl_hash_add(&segments, hash, number);
            continue;
        }
        hl_skeleton_arc *twin = &skeleton->arcs.at[first];
        hl_add_line_to_arc(twin, arc->rank, twin->nodes[0] == arc->nodes[0] ? 1 : -1, arc->is_held);
        arc->nodes[0] = HL_NONE;
        arc->nodes[1] = first;
    }
    hl_hash_free(&segments);
    return ok;
}

static bool find_links_of_dots(hl_traced_layer *traced)
{
    const hl_skeleton *skeleton = &traced->skeleton;
    uint32_t *links = HL_NEW(uint32_t, skeleton->nodes.count);
    if (!links)
        return false;
    HL_EACH (const hl_traced_dot, dot, traced->dots)
        links[dot->node] = HL_NONE;
    for (uint32_t end = 0; end < 2 * skeleton->arcs.count; end++)
        if (hl_skeleton_has_arc(skeleton, hl_end_arc(end)))
            links[hl_skeleton_node_at(skeleton, end)] = traced->network.link_of[hl_end_arc(end)];
    HL_EACH (hl_traced_dot, dot, traced->dots)
        dot->link = links[dot->node];
    free(links);
    return true;
}

static bool build_network(hl_traced_layer *traced)
{
    hl_network *network = &traced->network;
    if (!merge_repeats(&traced->skeleton) || !hl_network_build(network, &traced->skeleton))
        return false;
    for (size_t arc = 0; arc < traced->skeleton.arcs.count; arc++) {
        const uint32_t *nodes = traced->skeleton.arcs.at[arc].nodes;
        if (nodes[0] == HL_NONE && nodes[1] != HL_NONE)
            network->link_of[arc] = network->link_of[nodes[1]];
    }
    return !traced->dots.count || find_links_of_dots(traced);
}

hl_status hl_trace_layer(hl_whole_layer *layer, hl_traced_layer *traced, hl_error *error)
{
    if (layer->vertices > HL_MAX_LIST_VERTICES)
        return hl_fail(error, HL_LIMIT, "a network can have at most %zu vertices", HL_MAX_LIST_VERTICES);
    tracer self = {layer, traced};
    size_t repeated = 0;
    traced->network.team = layer->draft->task->team;
    traced->network.world = &layer->draft->rules->gauge;
    hl_status status = hl_draft_visit_parts(layer->draft, layer->number, HL_LINE, hash_line, &self, error);
    if (status == HL_OK)
        status = hl_allocated(hl_sift_hashes(self.hashes.at, self.hashes.count, &repeated), error);
    if (status == HL_OK)
        status = hl_draft_visit_parts(layer->draft, layer->number, HL_LINE, cut_line, &self, error);
    free(self.hashes.at);
    HL_SWAP(hl_points, traced->skeleton.nodes, self.nodes.points);
    hl_point_map_free(&self.nodes);
    HL_TRY(status);
    return hl_allocated(build_network(traced), error);
}

void hl_traced_layer_free(hl_traced_layer *traced)
{
    hl_skeleton_free(&traced->skeleton);
    free(traced->last_vertices.at);
    free(traced->dots.at);
    hl_network_free(&traced->network);
}
