/* Turns snaps into clusters of vertices, each at the place of one of them, and into insertions. No shape
 * passes through a cluster twice, unless that only closes up one short side of it. */
#include "base/invariant.h"
#include "topology/held.h"
#include "topology/weld/welder.h"

/* Calls `visit` for each place at which an arc has this vertex. */
typedef bool (*place_visit)(void *context, hl_arc_item place);

static bool visit_places(const hl_graph *graph, hl_arc_item vertex, place_visit visit, void *context)
{
    size_t key = hl_vertex_key(graph, vertex);
    if (key >= graph->nodes.count)
        return visit(context, vertex);
    HL_EACH_END (end, graph, key) {
        uint32_t arc = hl_end_arc(end);
        if (!visit(context, (hl_arc_item){arc, hl_end_side(end) ? graph->arcs.at[arc].count - 1 : 0}))
            return false;
    }
    return true;
}

static bool add_owners(hl_welder *welder, hl_weld_vertex *leader, uint32_t arc)
{
    HL_EACH_USE (use, welder->graph, arc) {
        hl_owner added = {hl_use_shape(welder->graph, use), leader->first_owner,
                          (hl_part_kind)hl_use_route(welder->graph, use)->kind};
        uint32_t known = leader->first_owner;
        while (known != HL_NONE && welder->owners.at[known].shape != added.shape)
            known = welder->owners.at[known].next;
        if (known != HL_NONE)
            continue;
        if (!HL_PUSH(welder->owners, added))
            return false;
        leader->first_owner = (uint32_t)welder->owners.count - 1;
    }
    return true;
}

static bool must_stay(const hl_welder *welder, hl_arc_item vertex)
{
    size_t key = hl_vertex_key(welder->graph, vertex);
    return hl_on_world_edge(&welder->rules->gauge, hl_item_point(welder->graph, vertex, 0)) ||
           (key < welder->graph->nodes.count && hl_node_is_held(welder->survey, key));
}

typedef struct {
    hl_welder *welder;
    hl_weld_vertex *vertex;
    size_t places;
} vertex_study;

static bool study_place(void *context, hl_arc_item place)
{
    vertex_study *study = context;
    hl_weld_vertex *vertex = study->vertex;
    vertex->reach = ++study->places > HL_MOST_WELDED_SHAPES
                        ? 0
                        : fmin(vertex->reach, hl_weld_arc_at(study->welder, place.arc)->reach);
    vertex->weight = fmax(vertex->weight, hl_weld_arc_at(study->welder, place.arc)->weight);
    if (vertex->reach > 0 && vertex->outline == HL_NONE)
        vertex->outline = hl_weld_arc_at(study->welder, place.arc)->outline;
    return vertex->reach > 0 && add_owners(study->welder, vertex, place.arc);
}

/* Makes a vertex a cluster of its own. One that too much passes through gets a reach of 0. */
static bool isolate(hl_welder *welder, uint32_t number)
{
    hl_weld_vertex *vertex = &welder->vertices.at[number];
    vertex->leader = number;
    vertex->next = vertex->first_owner = HL_NONE;
    return visit_places(welder->graph, vertex->where, study_place, &(vertex_study){welder, vertex, 0}) ||
           vertex->reach == 0;
}

/* The number of the vertex's leader, or HL_NONE when out of memory. */
static uint32_t leader_of(hl_welder *welder, hl_arc_item where)
{
    uint32_t *number = &welder->numbers[hl_vertex_key(welder->graph, where)];
    if (!*number) {
        hl_point source = hl_item_point(welder->graph, where, 0);
        if (!HL_PUSH(welder->vertices,
                     (hl_weld_vertex){where, source, INFINITY, 0, must_stay(welder, where), HL_NONE}) ||
            !isolate(welder, (uint32_t)welder->vertices.count - 1))
            return HL_NONE;
        *number = (uint32_t)welder->vertices.count;
    }
    return welder->vertices.at[*number - 1].leader;
}

static bool may_join(const hl_welder *welder, const hl_weld_vertex *leader, hl_owner newcomer)
{
    size_t count = 0;
    for (uint32_t i = leader->first_owner; i != HL_NONE; i = welder->owners.at[i].next)
        if (++count > HL_MOST_WELDED_SHAPES || !hl_may_weld_owners(welder, welder->owners.at[i], newcomer))
            return false;
    return leader->reach > 0;
}

static bool may_move(const hl_welder *welder, uint32_t leader, const hl_weld_vertex *target)
{
    hl_point to = target->source;
    for (uint32_t i = leader; i != HL_NONE; i = welder->vertices.at[i].next) {
        const hl_weld_vertex *member = &welder->vertices.at[i];
        if (member->fixed || (member->outline != HL_NONE && member->outline != target->outline) ||
            hl_weighted_distance(member->source, to, to, member->weight) > member->reach)
            return false;
    }
    return true;
}

static void absorb(hl_welder *welder, uint32_t staying, uint32_t moving)
{
    hl_weld_vertex *vertices = welder->vertices.at;
    uint32_t last = moving, owner = vertices[moving].first_owner;
    for (uint32_t i = moving; i != HL_NONE; i = vertices[last = i].next)
        vertices[i].leader = staying;
    vertices[last].next = vertices[staying].next;
    vertices[staying].next = moving;
    while (welder->owners.at[owner].next != HL_NONE)
        owner = welder->owners.at[owner].next;
    welder->owners.at[owner].next = vertices[staying].first_owner;
    vertices[staying].first_owner = vertices[moving].first_owner;
}

/* The arc of one segment between two nodes, or HL_NONE. Where the outer sides of two neighbours run on past
 * each other by a hair, such an arc lies between their corners. */
static uint32_t side_between(const hl_graph *graph, hl_arc_item a, hl_arc_item b)
{
    size_t from = hl_vertex_key(graph, a), to = hl_vertex_key(graph, b);
    if (from >= graph->nodes.count)
        return HL_NONE;
    HL_EACH_END (end, graph, from)
        if (graph->arcs.at[hl_end_arc(end)].count == 2 && hl_end_node(graph, hl_other_end(end)) == to)
            return hl_end_arc(end);
    return HL_NONE;
}

static bool uses_arc(const hl_graph *graph, uint32_t shape, uint32_t arc)
{
    if (arc == HL_NONE)
        return false;
    HL_EACH_USE (use, graph, arc)
        if (hl_use_shape(graph, use) == shape)
            return true;
    return false;
}

static bool merge(hl_welder *welder, const hl_snap *snap)
{
    uint32_t a = leader_of(welder, snap->vertex), b = leader_of(welder, snap->target);
    if (a == HL_NONE || b == HL_NONE)
        return false;
    const hl_weld_vertex *vertices = welder->vertices.at;
    if (a == b || vertices[a].reach == 0 || vertices[b].reach == 0)
        return true;
    uint32_t closed = side_between(welder->graph, snap->vertex, snap->target);
    for (uint32_t i = vertices[b].first_owner; i != HL_NONE; i = welder->owners.at[i].next)
        if (!uses_arc(welder->graph, welder->owners.at[i].shape, closed) &&
            !may_join(welder, &vertices[a], welder->owners.at[i]))
            return true;
    /* The lesser point stays, which does not depend on the order of the features. */
    if (hl_before(vertices[b].source, vertices[a].source))
        HL_SWAP(uint32_t, a, b);
    if (may_move(welder, b, &vertices[a]))
        absorb(welder, a, b);
    else if (may_move(welder, a, &vertices[b]))
        absorb(welder, b, a);
    return true;
}

static bool has_joined_an_end(const hl_welder *welder, uint32_t leader, hl_arc_item segment)
{
    for (unsigned side = 0; side < 2; side++) {
        uint32_t number =
            welder->numbers[hl_vertex_key(welder->graph, hl_segment_end(welder->graph, segment, side))];
        if (number && welder->vertices.at[number - 1].leader == leader)
            return true;
    }
    return false;
}

static bool insert(hl_welder *welder, const hl_snap *snap)
{
    const hl_graph *graph = welder->graph;
    uint32_t arc = snap->target.arc, first = leader_of(welder, snap->vertex);
    if (first == HL_NONE)
        return false;
    hl_weld_vertex *leader = &welder->vertices.at[first];
    if (has_joined_an_end(welder, first, snap->target))
        return true;
    hl_point at = leader->source, a = hl_item_point(graph, snap->target, 0),
             b = hl_item_point(graph, snap->target, 1);
    double share = hl_foot(at, a, b),
           distance = hl_weighted_distance(at, a, b, hl_weld_arc_at(welder, arc)->weight);
    if (share == 0 || share == 1 || distance > hl_weld_arc_at(welder, arc)->reach)
        return true;
    uint32_t outline = hl_weld_arc_at(welder, arc)->outline;
    if ((outline != HL_NONE && outline != leader->outline) ||
        (must_stay(welder, snap->target) && must_stay(welder, (hl_arc_item){arc, snap->target.index + 1})))
        return true;
    HL_EACH_USE (use, graph, arc)
        if (!may_join(
                welder, leader,
                (hl_owner){hl_use_shape(graph, use), HL_NONE, (hl_part_kind)hl_use_route(graph, use)->kind}))
            return true;
    hl_edit edit = {arc, snap->target.index, at};
    return add_owners(welder, leader, arc) &&
           HL_PUSH(welder->insertions, (hl_weld_insertion){edit, hl_edit_along(graph, &edit)});
}

static int by_place(const void *first, const void *second)
{
    const hl_weld_insertion *a = first, *b = second;
    if (a->edit.arc != b->edit.arc)
        return HL_ORDER(a->edit.arc, b->edit.arc);
    if (a->edit.index != b->edit.index)
        return HL_ORDER(a->edit.index, b->edit.index);
    return HL_ORDER(a->along, b->along);
}

bool hl_form_clusters(hl_welder *welder)
{
    bool ok = true;
    for (size_t i = 0; ok && i < welder->snaps.count; i++) {
        const hl_snap *snap = &welder->snaps.at[i];
        ok = (snap->inserts ? insert(welder, snap) : merge(welder, snap)) &&
             hl_team_goes_on(welder->survey->team);
    }
    HL_SORT(welder->insertions, by_place);
    /* Two that are equally far along would have no order that both directions agree on. */
    size_t kept = 0;
    HL_EACH (const hl_weld_insertion, one, welder->insertions) {
        const hl_weld_insertion *last = kept ? &welder->insertions.at[kept - 1] : NULL;
        if (!last || last->edit.arc != one->edit.arc || last->edit.index != one->edit.index ||
            last->along != one->along)
            welder->insertions.at[kept++] = *one;
    }
    welder->insertions.count = kept;
    return ok;
}

typedef struct {
    hl_edits *edits;
    hl_point to;
} move;

static bool list_move(void *context, hl_arc_item place)
{
    const move *own = context;
    return HL_PUSH(*own->edits, (hl_edit){place.arc, place.index, own->to, true});
}

bool hl_list_edits(const hl_welder *welder, hl_edits *edits)
{
    HL_EACH (const hl_weld_vertex, vertex, welder->vertices) {
        hl_point to = welder->vertices.at[vertex->leader].source;
        HL_INVARIANT(hl_weighted_distance(vertex->source, to, to, vertex->weight) <= vertex->reach);
        if (!hl_same(to, vertex->source) &&
            !visit_places(welder->graph, vertex->where, list_move, &(move){edits, to}))
            return false;
    }
    HL_EACH (const hl_weld_insertion, one, welder->insertions)
        if (!HL_PUSH(*edits, one->edit))
            return false;
    return true;
}
