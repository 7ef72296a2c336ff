#include "select/network/network.h"

#include "base/sets.h"
#include "geometry/plane/thin.h"

/* As shares of the spacing: how closely a sketch follows its link, and how far along it a heading looks, so
 * that a kink at a junction does not decide which way a line goes on. */
#define SKETCH_SHARE 0.1
#define HEADING_SHARE 0.4

typedef struct {
    hl_network *network;
    const hl_skeleton *skeleton;
    uint32_t *onward;   /* for each end of an arc, the end by which its link goes on, or HL_NONE */
    hl_point_map seam;  /* the latitudes at which lines reach the antimeridian */
    hl_indices at_seam; /* the junction for each of those */
} builder;

static bool is_in_network(const builder *self, uint32_t end)
{
    return hl_skeleton_has_arc(self->skeleton, hl_end_arc(end));
}

static bool is_corner(const hl_network *network, hl_point before, hl_point at, hl_point after)
{
    double weight = hl_weight_at(&network->spacing, at);
    hl_point a = hl_ground_step(before, at, weight), b = hl_ground_step(at, after, weight);
    return hl_dot(a, b) < HL_CORNER_COSINE * hl_norm(a) * hl_norm(b);
}

/* A link also ends where two features meet at a corner, as carriageways do where they merge. */
static bool goes_through(const builder *self, uint32_t end, uint32_t other)
{
    const hl_skeleton *skeleton = self->skeleton;
    uint32_t node = hl_skeleton_node_at(skeleton, end);
    hl_node_kind kind = (hl_node_kind)skeleton->node_kinds.at[node];
    if (kind == HL_HELD_NODE ||
        (self->network->ends_with_rank &&
         skeleton->arcs.at[hl_end_arc(end)].rank != skeleton->arcs.at[hl_end_arc(other)].rank))
        return false;
    return kind == HL_PLAIN_NODE ||
           !is_corner(self->network, hl_skeleton_point(skeleton, end, 1), skeleton->nodes.at[node],
                      hl_skeleton_point(skeleton, other, 1));
}

/* Pairs the ends at each node that has only two. `firsts` has room for an end at each node. */
static bool pair_ends(const builder *self, uint32_t *firsts)
{
    const hl_skeleton *skeleton = self->skeleton;
    uint32_t count = 2 * (uint32_t)skeleton->arcs.count;
    uint8_t *degrees = HL_NEW(uint8_t, skeleton->nodes.count); /* 3 stands for any more */
    if (!degrees)
        return false;
    for (uint32_t end = 0; end < count; end++) {
        self->onward[end] = HL_NONE;
        if (!is_in_network(self, end))
            continue;
        uint32_t node = hl_skeleton_node_at(skeleton, end);
        if (degrees[node] == 0)
            firsts[node] = end;
        degrees[node] = (uint8_t)HL_MIN(degrees[node] + 1, 3);
    }
    for (uint32_t end = 0; end < count; end++) {
        uint32_t node = hl_skeleton_node_at(skeleton, end);
        if (is_in_network(self, end) && degrees[node] == 2 && firsts[node] != end &&
            goes_through(self, end, firsts[node])) {
            self->onward[end] = firsts[node];
            self->onward[firsts[node]] = end;
        }
    }
    free(degrees);
    return true;
}

/* A line that is cut at 180 degrees has one junction for its two ends there. HL_NONE when out of memory. */
static uint32_t junction_for(builder *self, uint32_t node)
{
    hl_network *network = self->network;
    uint32_t junction = (uint32_t)network->junction_count;
    hl_point at = self->skeleton->nodes.at[node];
    if (network->junction_of[node] != HL_NONE)
        return network->junction_of[node];
    if (hl_world_edges(network->world, at) & (HL_WEST_EDGE | HL_EAST_EDGE)) {
        uint32_t place = hl_point_map_add(&self->seam, (hl_point){0, at.y});
        if (place == HL_NONE || (place == self->at_seam.count && !HL_PUSH(self->at_seam, junction)))
            return HL_NONE;
        junction = self->at_seam.at[place];
    }
    if (self->skeleton->node_kinds.at[node] == HL_HELD_NODE && !HL_PUSH(network->held_junctions, junction))
        return HL_NONE;
    if (junction == network->junction_count)
        network->junction_count++;
    return network->junction_of[node] = junction;
}

static hl_point find_heading(const hl_network *network, const hl_point *start, ptrdiff_t stride, size_t count)
{
    double weight = hl_weight_at(&network->spacing, *start), left = HEADING_SHARE * network->spacing.size;
    hl_point reached = *start;
    for (ptrdiff_t i = 1; i < (ptrdiff_t)count && left > 0; i++) {
        double step = hl_norm(hl_ground_step(reached, start[i * stride], weight));
        reached = step > left ? hl_between(reached, start[i * stride], left / step) : start[i * stride];
        left -= step;
    }
    return hl_unit_vector(hl_ground_step(*start, reached, weight));
}

/* Measures a link whose points are the last of the sketches, and then thins them. */
static void finish_sketch(hl_network *network, hl_link *link)
{
    hl_point *points = network->sketches.at + link->first_point;
    size_t count = network->sketches.count - link->first_point;
    for (size_t i = 1; i < count; i++)
        link->length +=
            hl_norm(hl_ground_step(points[i - 1], points[i], hl_weight_at(&network->spacing, points[i])));
    link->headings[0] = find_heading(network, points, 1, count);
    link->headings[1] = find_heading(network, points + count - 1, -1, count);
    link->point_count = (uint32_t)hl_thin_line(points, count, SKETCH_SHARE * network->spacing.size,
                                               hl_is_closed(points, count));
    for (size_t i = 2; i < link->point_count; i++)
        if (is_corner(network, points[i - 2], points[i - 1], points[i]))
            link->corners++;
    network->sketches.count = link->first_point + link->point_count;
}

static bool add_link(builder *self, uint32_t start)
{
    const hl_skeleton *skeleton = self->skeleton;
    hl_network *network = self->network;
    hl_link link = {.first_point = (uint32_t)network->sketches.count, .rank = HL_NONE};
    uint32_t ends[2] = {start, start};
    for (uint32_t end = start; end != HL_NONE && network->link_of[hl_end_arc(end)] == HL_NONE;
         end = self->onward[hl_other_end(end)]) {
        const hl_skeleton_arc *arc = &skeleton->arcs.at[hl_end_arc(end)];
        network->link_of[hl_end_arc(end)] = (uint32_t)network->links.count;
        link.rank = HL_MIN(link.rank, arc->rank);
        link.is_held |= arc->is_held;
        ends[1] = hl_other_end(end);
        for (size_t i = end == start ? 0 : 1; i < hl_skeleton_vertex_count(skeleton, hl_end_arc(end)); i++)
            if (!HL_PUSH(network->sketches, hl_skeleton_point(skeleton, end, i)))
                return false;
    }
    finish_sketch(network, &link);
    for (int side = 0; side < 2; side++) {
        int along = HL_ORDER(skeleton->arcs.at[hl_end_arc(ends[side])].direction, 0);
        link.directions[side] = (int8_t)(hl_end_side(ends[side]) ? -along : along);
        link.junctions[side] = junction_for(self, hl_skeleton_node_at(skeleton, ends[side]));
    }
    return link.junctions[0] != HL_NONE && link.junctions[1] != HL_NONE && HL_PUSH(network->links, link);
}

static int by_first_segment(const void *first, const void *second, void *skeleton)
{
    for (size_t inward = 0; inward < 2; inward++) {
        hl_point a = hl_skeleton_point(skeleton, *(const uint32_t *)first, inward),
                 b = hl_skeleton_point(skeleton, *(const uint32_t *)second, inward);
        if (!hl_same(a, b))
            return hl_before(a, b) ? -1 : 1;
    }
    return 0;
}

/* What is left after the links that start at a junction are rings that have none. */
static bool add_links(builder *self, bool rings)
{
    const uint32_t *link_of = self->network->link_of;
    hl_indices starts = {0};
    bool ok = true;
    for (uint32_t end = 0; ok && end < 2 * self->skeleton->arcs.count; end++)
        if (is_in_network(self, end) && link_of[hl_end_arc(end)] == HL_NONE &&
            (rings || self->onward[end] == HL_NONE))
            ok = HL_PUSH(starts, end);
    hl_sort_with(starts.at, starts.count, sizeof *starts.at, by_first_segment, (void *)self->skeleton);
    HL_EACH (const uint32_t, end, starts)
        ok = ok && (link_of[hl_end_arc(*end)] != HL_NONE || add_link(self, *end));
    free(starts.at);
    return ok;
}

static bool index_junctions(hl_network *network)
{
    uint32_t count = 2 * (uint32_t)network->links.count;
    network->first_ends = HL_NEW(uint32_t, network->junction_count + 1);
    network->ends = HL_NEW(uint32_t, count);
    network->components = hl_sets_new(network->junction_count);
    if (!network->first_ends || !network->ends || !network->components)
        return false;
    for (uint32_t end = 0; end < count; end++)
        network->first_ends[hl_junction_at(network, end)]++;
    for (size_t junction = 0; junction < network->junction_count; junction++)
        network->first_ends[junction + 1] += network->first_ends[junction];
    for (uint32_t end = count; end-- > 0;)
        network->ends[--network->first_ends[hl_junction_at(network, end)]] = end;
    HL_EACH (const hl_link, link, network->links)
        hl_sets_join(network->components, link->junctions[0], link->junctions[1]);
    for (size_t junction = 0; junction < network->junction_count; junction++)
        network->components[junction] = hl_set_of(network->components, junction);
    return true;
}

bool hl_network_build(hl_network *network, const hl_skeleton *skeleton)
{
    builder self = {network, skeleton, HL_NEW(uint32_t, 2 * skeleton->arcs.count)};
    network->link_of = HL_NEW(uint32_t, skeleton->arcs.count);
    network->junction_of = HL_NEW(uint32_t, skeleton->nodes.count);
    bool ok =
        self.onward && network->link_of && network->junction_of && pair_ends(&self, network->junction_of);
    for (size_t arc = 0; ok && arc < skeleton->arcs.count; arc++)
        network->link_of[arc] = HL_NONE;
    for (size_t node = 0; ok && node < skeleton->nodes.count; node++)
        network->junction_of[node] = HL_NONE;
    ok = ok && add_links(&self, false) && add_links(&self, true);
    free(self.onward);
    hl_point_map_free(&self.seam);
    free(self.at_seam.at);
    return ok && index_junctions(network);
}

bool hl_network_of_layer(hl_network *network, const hl_survey *survey, uint32_t layer, const uint32_t *ranks)
{
    hl_skeleton skeleton = {0};
    network->team = survey->team;
    network->world = &survey->rules->gauge;
    bool ok = hl_skeleton_of_layer(survey, layer, ranks, &skeleton) && hl_network_build(network, &skeleton);
    hl_skeleton_free(&skeleton);
    return ok;
}

void hl_network_free(hl_network *network)
{
    free(network->links.at);
    free(network->sketches.at);
    free(network->link_of);
    free(network->junction_of);
    free(network->held_junctions.at);
    free(network->first_ends);
    free(network->components);
    free(network->ends);
}
