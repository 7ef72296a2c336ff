#include "smooth/joints.h"

#include "topology/cells/knots.h"
#include "topology/held.h"

#include "smooth/curve/curve.h"

/* A turn of up to a fifth of a degree is the rounding of a surveyed line's coordinates. */
#define STRAIGHT_COSINE 0.999994
/* Straight edges are not looked for among more arcs than this, as every pair has to be tried. */
enum { MOST_ENDS = 16 };

hl_point hl_point_inward(const hl_graph *graph, uint32_t end, double distance)
{
    size_t last = graph->arcs.at[hl_end_arc(end)].count - 1;
    for (size_t i = 0; i < last; i++) {
        hl_point from = hl_end_point(graph, end, i), to = hl_end_point(graph, end, i + 1);
        double length = hl_distance(from, to);
        if (length > distance)
            return hl_between(from, to, distance / length);
        distance -= length;
    }
    return hl_end_point(graph, end, last);
}

static bool has_ended(const hl_arc_walk *walk)
{
    return !walk->goes_round && walk->passed + 1 >= walk->graph->arcs.at[hl_end_arc(walk->end)].count;
}

static hl_point next_vertex(const hl_arc_walk *walk)
{
    size_t segments = walk->graph->arcs.at[hl_end_arc(walk->end)].count - 1;
    hl_point to = hl_sub(hl_end_point(walk->graph, walk->end, walk->passed % segments + 1),
                         hl_end_point(walk->graph, walk->end, 0));
    return (hl_point){to.x * walk->aspect, to.y};
}

bool hl_walk_to_vertex(hl_arc_walk *walk)
{
    if (has_ended(walk))
        return false;
    walk->at = next_vertex(walk);
    walk->passed++;
    return true;
}

bool hl_walk_on(hl_arc_walk *walk, double length)
{
    for (; !has_ended(walk); hl_walk_to_vertex(walk)) {
        double left = hl_distance(walk->at, next_vertex(walk));
        if (left > length) {
            walk->at = hl_between(walk->at, next_vertex(walk), length / left);
            return true;
        }
        length -= left;
    }
    return false;
}

size_t hl_next_knot(const hl_graph *graph, uint32_t end, size_t inward)
{
    size_t next = inward + 1;
    while (next + 1 < graph->arcs.at[hl_end_arc(end)].count &&
           !hl_cell_is_knot(hl_cell_of(graph), hl_end_point(graph, end, next)))
        next++;
    return next;
}

bool hl_was_drawn(const hl_graph *graph, uint32_t end)
{
    const hl_arc *arc = &graph->arcs.at[hl_end_arc(end)];
    return hl_cell_freezes(hl_cell_of(graph), arc) && !hl_cell_postpones(hl_cell_of(graph), arc);
}

bool hl_is_mere_joint(const hl_graph *graph, uint32_t end)
{
    uint32_t second = hl_next_end(graph, graph->nodes.at[hl_end_node(graph, end)].first_end);
    return second != HL_NONE && hl_next_end(graph, second) == HL_NONE;
}

static hl_point leaving(const hl_joinery *self, uint32_t end)
{
    hl_point toward = self->reach > 0 ? hl_point_inward(self->graph, end, self->reach)
                                      : hl_end_point(self->graph, end, hl_next_knot(self->graph, end, 0));
    return hl_unit_vector(hl_true_chord(self->ground, hl_end_point(self->graph, end, 0), toward));
}

static void keep_straighter(hl_joint *joint, uint32_t onward, float cosine, bool straight)
{
    if (joint->onward == HL_NONE || cosine > joint->cosine)
        *joint = (hl_joint){onward, cosine, joint->role, straight};
}

static void propose(const hl_joinery *self, uint32_t a, uint32_t b)
{
    if (a == b || self->rigid[hl_end_arc(a)] || self->rigid[hl_end_arc(b)])
        return;
    float cosine = (float)-hl_dot(leaving(self, a), leaving(self, b));
    bool straight = cosine > STRAIGHT_COSINE && !hl_is_mere_joint(self->graph, a);
    keep_straighter(&self->joints[a], b, cosine, straight);
    keep_straighter(&self->joints[b], a, cosine, straight);
}

static void follow_route(const hl_joinery *self, size_t route)
{
    const hl_graph *graph = self->graph;
    uint32_t first = HL_NONE, last = HL_NONE;
    for (size_t u = graph->routes.at[route].first_use; u < hl_uses_end(graph, route); u++) {
        const hl_use *use = &graph->uses.at[u];
        uint32_t entry = hl_end_of(use->arc, use->reversed);
        if (hl_is_dot(&graph->arcs.at[use->arc]))
            continue;
        if (last == HL_NONE)
            first = entry;
        else
            propose(self, last, entry);
        last = hl_other_end(entry);
    }
    if (first != HL_NONE && hl_same(hl_end_point(graph, first, 0), hl_end_point(graph, last, 0))) {
        propose(self, last, first);
    } else if (first != HL_NONE) {
        self->joints[first].role = HL_LINE_STARTS;
        self->joints[last].role = HL_LINE_STOPS;
    }
}

static bool is_of_same_line(const hl_graph *graph, size_t a, size_t b)
{
    const hl_route *one = &graph->routes.at[a], *other = &graph->routes.at[b];
    return one->shape == other->shape &&
           graph->source->parts.at[one->origin].tag == graph->source->parts.at[other->origin].tag;
}

/* A cell gets a closed line in pieces, of which the last leads into the first. */
static void close_cut_lines(const hl_joinery *self)
{
    const hl_graph *graph = self->graph;
    for (size_t first = 0, last = 0; first < graph->routes.count; first = ++last) {
        while (last + 1 < graph->routes.count && is_of_same_line(graph, first, last + 1))
            last++;
        if (last == first || graph->routes.at[first].kind != HL_LINE)
            continue;
        const hl_use *head = &graph->uses.at[graph->routes.at[first].first_use];
        const hl_use *tail = &graph->uses.at[hl_uses_end(graph, last) - 1];
        uint32_t start = hl_end_of(head->arc, head->reversed), stop = hl_end_of(tail->arc, !tail->reversed);
        if (hl_end_node(graph, start) != hl_end_node(graph, stop) || hl_is_dot(&graph->arcs.at[head->arc]) ||
            hl_is_dot(&graph->arcs.at[tail->arc]))
            continue;
        self->joints[start].role = self->joints[stop].role = HL_NO_LINE_ENDS;
        propose(self, stop, start);
    }
}

static bool is_border(const hl_graph *graph, uint32_t end)
{
    return !hl_is_dot(&graph->arcs.at[hl_end_arc(end)]) &&
           hl_use_is_ring(graph, &graph->uses.at[graph->arcs.at[hl_end_arc(end)].first_use]);
}

/* No ring need follow such an edge: the outline of a block belongs to none of its parcels. */
static void join_straight_edges(const hl_joinery *self, size_t node)
{
    const hl_graph *graph = self->graph;
    uint32_t ends[MOST_ENDS];
    size_t count = 0;
    HL_EACH_END (end, graph, node)
        if (count < MOST_ENDS && is_border(graph, end))
            ends[count++] = end;
    for (size_t i = 0; count > 2 && i < count; i++)
        for (size_t k = 0; k < i; k++)
            if (-hl_dot(leaving(self, ends[i]), leaving(self, ends[k])) > STRAIGHT_COSINE)
                propose(self, ends[i], ends[k]);
}

bool hl_find_joints(hl_joinery *joinery)
{
    const hl_graph *graph = joinery->graph;
    joinery->joints = HL_NEW(hl_joint, 2 * graph->arcs.count);
    if (!joinery->joints)
        return false;
    for (size_t end = 0; end < 2 * graph->arcs.count; end++)
        joinery->joints[end].onward = HL_NONE;
    for (size_t route = 0; route < graph->routes.count; route++)
        follow_route(joinery, route);
    if (hl_cell_of(graph))
        close_cut_lines(joinery);
    for (size_t node = 0; node < graph->nodes.count; node++)
        join_straight_edges(joinery, node);
    return true;
}

bool *hl_find_rigid(const hl_survey *survey)
{
    const hl_graph *graph = &survey->graph;
    bool *rigid = HL_NEW(bool, graph->arcs.count);
    for (size_t arc = 0; rigid && arc < graph->arcs.count; arc++) {
        rigid[arc] = hl_arc_is_held_in_any_cell(survey, arc);
        HL_EACH_USE (use, graph, arc)
            rigid[arc] |= hl_use_route(graph, use)->rigid;
    }
    return rigid;
}
