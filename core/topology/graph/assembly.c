/* Turns the routes of a graph, as they are drawn, back into paths and shapes. */
#include "topology/graph/graph.h"

hl_profile hl_use_profile(const hl_graph *graph, const hl_use *use, const double *values, double tolerance)
{
    size_t first = use->offset + (use->reversed ? graph->arcs.at[use->arc].count - 1 : 0);
    return (hl_profile){values ? values + first : NULL, use->reversed ? -1 : 1, tolerance};
}

bool hl_graph_assemble_part(const hl_graph *graph, size_t route, hl_shapes *result)
{
    hl_path path = graph->routes.at[route].path;
    if (!hl_graph_is_drawn(graph))
        return hl_add_part(result, hl_route_part(&graph->routes.at[route]), path);
    if (!hl_begin_part(result, hl_route_part(&graph->routes.at[route])))
        return false;
    for (size_t first = graph->routes.at[route].first_use, u = first; u < hl_uses_end(graph, route); u++) {
        const hl_use *use = &graph->uses.at[u];
        const hl_trace *trace = &graph->arcs.at[use->arc].trace;
        hl_profile z = hl_use_profile(graph, use, path.z, 0), m = hl_use_profile(graph, use, path.m, 0);
        size_t out = result->points.count, skip = u > first ? 1 : 0; /* the last use ended there */
        if (!hl_extend_part(result, trace->count - skip))
            return false;
        for (size_t i = skip; i < trace->count; i++, out++) {
            const hl_vertex *vertex = &trace->at[use->reversed ? trace->count - 1 - i : i];
            result->points.at[out] = vertex->at;
            if (vertex->role != HL_OFF_ARC && !hl_set_role(result, out, vertex->role))
                return false;
            if (z.first)
                result->z.at[out] = hl_value_at(z.first, z.stride, vertex->place);
            if (m.first)
                result->m.at[out] = hl_value_at(m.first, m.stride, vertex->place);
        }
    }
    return true;
}

static bool has_moved(const hl_arc *arc)
{
    if (arc->trace.count != arc->count)
        return true;
    for (size_t i = 0; i < arc->count; i++)
        if (!hl_same(arc->trace.at[i].at, arc->points[i]))
            return true;
    return false;
}

static bool adopt_route(hl_graph *graph, size_t route, const bool *moved, hl_shapes *scratch)
{
    bool any = false;
    HL_EACH_USE_OF_ROUTE (use, graph, route)
        any |= moved[use->arc];
    if (!any)
        return true;
    scratch->parts.count = scratch->points.count = 0;
    if (!hl_graph_assemble_part(graph, route, scratch) ||
        !hl_route_copy_path(&graph->routes.at[route], hl_part_path(scratch, 0)))
        return false;
    uint32_t offset = 0;
    for (size_t u = graph->routes.at[route].first_use; u < hl_uses_end(graph, route); u++) {
        graph->uses.at[u].offset = offset;
        offset += (uint32_t)graph->arcs.at[graph->uses.at[u].arc].trace.count - 1;
    }
    return true;
}

/* An arc has the points of the use that made it, which is the last in its list. */
static void repoint_arcs(hl_graph *graph)
{
    HL_EACH (const hl_use, use, graph->uses)
        if (use->next == HL_NONE)
            graph->arcs.at[use->arc].points = hl_use_route(graph, use)->path.points + use->offset;
    graph->segment_count = 0;
    HL_EACH (hl_arc, arc, graph->arcs) {
        arc->count = (uint32_t)arc->trace.count;
        arc->first_segment = (uint32_t)graph->segment_count;
        graph->segment_count += hl_arc_segments(arc);
        HL_RELEASE(arc->trace);
    }
}

bool hl_graph_adopt_traces(hl_graph *graph)
{
    bool *moved = HL_NEW(bool, graph->arcs.count), ok = moved != NULL;
    hl_shapes scratch = {0};
    for (size_t arc = 0; ok && arc < graph->arcs.count; arc++)
        moved[arc] = has_moved(&graph->arcs.at[arc]);
    for (size_t route = 0; ok && route < graph->routes.count; route++)
        ok = adopt_route(graph, route, moved, &scratch);
    if (ok)
        repoint_arcs(graph);
    hl_shapes_release(&scratch);
    free(moved);
    return ok;
}

/* Walks the source's types and the graph's routes side by side. A point, line or polygon of the source may
 * have become several, or none. */
typedef struct {
    const hl_graph *graph;
    hl_shapes *result;
    size_t form, part, route; /* the next of each */
} assembler;

static bool add_member(assembler *self, hl_form like)
{
    const hl_graph *graph = self->graph;
    size_t end = hl_has_rings(like.type) ? hl_face_end(graph, self->route) : self->route + 1;
    bool ok =
        hl_add_form(self->result, like.type, graph->routes.at[self->route].dimensions, end - self->route);
    for (; ok && self->route < end; self->route++) {
        ok = hl_graph_assemble_part(graph, self->route, self->result);
        if (ok)
            HL_LAST(self->result->parts).tag =
                graph->source->parts.at[graph->routes.at[self->route].origin].tag;
    }
    return ok;
}

static size_t count_members(const assembler *self)
{
    size_t count = 0;
    for (size_t i = self->route;
         i < self->graph->routes.count && self->graph->routes.at[i].origin < self->part; i++)
        if (self->graph->routes.at[i].kind != HL_HOLE)
            count++;
    return count;
}

/* Adds what has become of one tree of forms, and counts the trees that this makes in `made`. */
static bool add_tree(assembler *self, bool is_root, size_t *made)
{
    const unsigned to_multi = HL_WKB_MULTIPOINT - HL_WKB_POINT;
    hl_form form = self->graph->source->forms.at[self->form++];
    hl_shapes *result = self->result;
    if (!form.count) {
        ++*made;
        return hl_add_form(result, form.type, form.dimensions, 0);
    }
    if (!hl_is_collection(form.type)) {
        self->part += form.count;
        size_t members = count_members(self);
        bool ok =
            !is_root || members < 2 || hl_add_form(result, form.type + to_multi, form.dimensions, members);
        for (size_t i = 0; ok && i < members; i++)
            ok = add_member(self, form);
        *made += members;
        return ok;
    }
    size_t place = result->forms.count, members = 0;
    bool ok = hl_add_form(result, form.type, form.dimensions, 0);
    for (size_t i = 0; ok && i < form.count; i++)
        ok = add_tree(self, false, &members);
    if (ok && members) {
        result->forms.at[place].count = (uint32_t)members;
        ++*made;
    } else {
        result->forms.count = place;
    }
    return ok;
}

bool hl_graph_assemble(const hl_graph *graph, hl_shapes *result)
{
    const hl_shapes *source = graph->source;
    assembler self = {graph, result};
    for (size_t shape = 0, made = 0; shape < source->shapes.count; shape++) {
        bool is_null = self.form == hl_shape_start(source, shape + 1).first_form;
        if (!hl_begin_shape(result, source->shapes.at[shape].id) ||
            (!is_null && !add_tree(&self, true, &made)))
            return false;
    }
    return true;
}
