#include "select/network/network.h"

#include "base/sets.h"
#include "geometry/plane/thin.h"
#include "topology/held.h"

/* As shares of the spacing: how closely a sketch follows its link, and how far along it a heading looks, so
 * that a kink at a junction does not decide which way a line goes on. */
#define SKETCH_SHARE 0.1
#define HEADING_SHARE 0.4

bool hl_list_networks(const hl_survey *survey, hl_indices *shapes)
{
    hl_pair_map seen = {0};
    bool ok = true;
    HL_EACH (const hl_route, route, survey->graph.routes) {
        uint32_t layer = hl_layer_of(survey->rules, route->shape);
        if (ok && route->kind == HL_LINE && !hl_pair_find(&seen, layer, layer))
            ok = hl_pair_mark(&seen, layer, layer, 1) && HL_PUSH(*shapes, route->shape);
    }
    hl_pair_map_free(&seen);
    return ok;
}

typedef struct {
    hl_network *network;
    const hl_graph *graph;
    bool *has_arc;
    uint32_t *arc_ranks;
    uint32_t *onward;   /* for each end of an arc, the end by which its link goes on, or HL_NONE */
    hl_point_map seam;  /* the latitudes at which lines reach the antimeridian */
    hl_indices at_seam; /* the junction for each of those */
} builder;

static void find_arcs(const builder *self)
{
    const hl_network *network = self->network;
    for (size_t arc = 0; arc < self->graph->arcs.count; arc++) {
        network->link_of[arc] = self->arc_ranks[arc] = HL_NONE;
        self->onward[hl_end_of(arc, 0)] = self->onward[hl_end_of(arc, 1)] = HL_NONE;
    }
    HL_EACH (const hl_use, use, self->graph->uses) {
        if (!hl_network_has_use(network, use) || hl_is_dot(&self->graph->arcs.at[use->arc]))
            continue;
        self->has_arc[use->arc] = true;
        if (network->ranks)
            self->arc_ranks[use->arc] =
                HL_MIN(self->arc_ranks[use->arc], network->ranks[hl_use_shape(self->graph, use)]);
    }
}

static bool is_corner(const hl_network *network, hl_point before, hl_point at, hl_point after)
{
    double weight = hl_weight_at(&network->spacing, at);
    hl_point a = hl_ground_step(before, at, weight), b = hl_ground_step(at, after, weight);
    return hl_dot(a, b) < HL_CORNER_COSINE * hl_norm(a) * hl_norm(b);
}

/* A link also ends where two features meet at a corner, as carriageways do where they merge. */
static void pass_through(const builder *self, size_t node)
{
    const hl_network *network = self->network;
    uint32_t ends[2];
    size_t count = 0;
    HL_EACH_END (end, self->graph, node) {
        if (!self->has_arc[hl_end_arc(end)])
            continue;
        if (count == 2)
            return;
        ends[count++] = end;
    }
    if (count < 2 ||
        is_corner(network, hl_end_point(self->graph, ends[0], 1), hl_end_point(self->graph, ends[0], 0),
                  hl_end_point(self->graph, ends[1], 1)) ||
        hl_node_is_held(network->survey, node) ||
        (network->ends_with_rank &&
         self->arc_ranks[hl_end_arc(ends[0])] != self->arc_ranks[hl_end_arc(ends[1])]))
        return;
    self->onward[ends[0]] = ends[1];
    self->onward[ends[1]] = ends[0];
}

/* A line that is cut at 180 degrees has one junction for its two ends there. HL_NONE when out of memory. */
static uint32_t junction_for(builder *self, uint32_t end)
{
    hl_point at = hl_end_point(self->graph, end, 0);
    uint32_t node = hl_end_node(self->graph, end);
    if (!(hl_world_edges(&self->network->survey->rules->gauge, at) & (HL_WEST_EDGE | HL_EAST_EDGE)))
        return node;
    uint32_t place = hl_point_map_add(&self->seam, (hl_point){0, at.y});
    if (place == HL_NONE || (place == self->at_seam.count && !HL_PUSH(self->at_seam, node)))
        return HL_NONE;
    return self->at_seam.at[place];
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
    hl_network *network = self->network;
    hl_link link = {.arc_ends = {start}, .first_point = (uint32_t)network->sketches.count, .rank = HL_NONE};
    for (uint32_t end = start; end != HL_NONE && network->link_of[hl_end_arc(end)] == HL_NONE;
         end = self->onward[hl_other_end(end)]) {
        network->link_of[hl_end_arc(end)] = (uint32_t)network->links.count;
        link.rank = HL_MIN(link.rank, self->arc_ranks[hl_end_arc(end)]);
        link.arc_ends[1] = hl_other_end(end);
        for (size_t i = end == start ? 0 : 1; i < self->graph->arcs.at[hl_end_arc(end)].count; i++)
            if (!HL_PUSH(network->sketches, hl_end_point(self->graph, end, i)))
                return false;
    }
    finish_sketch(network, &link);
    for (int side = 0; side < 2; side++)
        link.junctions[side] = junction_for(self, link.arc_ends[side]);
    return link.junctions[0] != HL_NONE && link.junctions[1] != HL_NONE && HL_PUSH(network->links, link);
}

/* What is left after the links that start at a junction are rings that have none. */
static bool add_links(builder *self)
{
    for (int rings = 0; rings < 2; rings++)
        for (uint32_t end = 0; end < 2 * self->graph->arcs.count; end++) {
            bool is_new =
                self->has_arc[hl_end_arc(end)] && self->network->link_of[hl_end_arc(end)] == HL_NONE;
            if (is_new && (rings || self->onward[end] == HL_NONE) && !add_link(self, end))
                return false;
        }
    return true;
}

static bool index_junctions(hl_network *network)
{
    uint32_t count = 2 * (uint32_t)network->links.count;
    network->first_ends = HL_NEW(uint32_t, network->node_count + 1);
    network->ends = HL_NEW(uint32_t, count);
    network->components = hl_sets_new(network->node_count);
    if (!network->first_ends || !network->ends || !network->components)
        return false;
    for (uint32_t end = 0; end < count; end++)
        network->first_ends[hl_junction_at(network, end)]++;
    for (size_t node = 0; node < network->node_count; node++)
        network->first_ends[node + 1] += network->first_ends[node];
    for (uint32_t end = count; end-- > 0;)
        network->ends[--network->first_ends[hl_junction_at(network, end)]] = end;
    HL_EACH (const hl_link, link, network->links)
        hl_sets_join(network->components, link->junctions[0], link->junctions[1]);
    for (size_t node = 0; node < network->node_count; node++)
        network->components[node] = hl_set_of(network->components, node);
    return true;
}

bool hl_network_build(hl_network *network)
{
    const hl_graph *graph = &network->survey->graph;
    size_t arcs = graph->arcs.count;
    builder self = {network, graph, HL_NEW(bool, arcs), HL_NEW(uint32_t, arcs), HL_NEW(uint32_t, 2 * arcs)};
    network->node_count = graph->nodes.count;
    network->link_of = HL_NEW(uint32_t, arcs);
    bool ok = self.has_arc && self.arc_ranks && self.onward && network->link_of;
    if (ok) {
        find_arcs(&self);
        for (size_t node = 0; node < graph->nodes.count; node++)
            pass_through(&self, node);
    }
    ok = ok && add_links(&self) && index_junctions(network);
    free(self.has_arc);
    free(self.arc_ranks);
    free(self.onward);
    hl_point_map_free(&self.seam);
    free(self.at_seam.at);
    return ok;
}

void hl_network_free(hl_network *network)
{
    free(network->links.at);
    free(network->sketches.at);
    free(network->link_of);
    free(network->first_ends);
    free(network->components);
    free(network->ends);
}
