/* Puts vertices into the arcs of a graph, and moves those that they have. */
#include "topology/graph/graph.h"

double hl_edit_along(const hl_graph *graph, const hl_edit *edit)
{
    const hl_point *segment = graph->arcs.at[edit->arc].points + edit->index;
    return edit->replaces ? -INFINITY : hl_dot(hl_sub(edit->at, segment[0]), hl_sub(segment[1], segment[0]));
}

/* An edit, in the terms of one route. */
typedef struct {
    uint32_t index;
    double along;
    hl_point at;
    bool replaces;
    bool descending; /* the segment runs against the order of hl_before */
} route_edit;

static int by_place(const void *first, const void *second)
{
    const route_edit *a = first, *b = second;
    if (a->index != b->index)
        return HL_ORDER(a->index, b->index);
    if (a->along != b->along)
        return HL_ORDER(a->along, b->along);
    if (hl_same(a->at, b->at))
        return 0;
    return hl_before(a->at, b->at) != a->descending ? -1 : 1;
}

static bool edit_route(hl_route *route, const route_edit *edits, size_t count, hl_doubles *places)
{
    hl_path path = route->path;
    places->count = 0;
    if (!HL_RESERVE(*places, path.count + count) || !places->at)
        return false;
    for (size_t i = 0, k = 0; i < path.count; i++) {
        places->at[places->count++] = (double)i;
        for (; k < count && edits[k].index == i; k++)
            if (!edits[k].replaces)
                places->at[places->count++] =
                    (double)i + hl_foot(edits[k].at, path.points[i], path.points[i + 1]);
    }
    if (!hl_route_resample(route, places->at, places->count))
        return false;
    for (size_t k = 0, inserted = 0; k < count; k++) {
        if (!edits[k].replaces)
            inserted++;
        ((hl_point *)route->copy)[edits[k].index + inserted] = edits[k].at;
    }
    return true;
}

static route_edit edit_for_use(const hl_graph *graph, const hl_edit *edit, const hl_use *use)
{
    const hl_arc *arc = &graph->arcs.at[edit->arc];
    route_edit own = {use->offset + edit->index, hl_edit_along(graph, edit), edit->at, edit->replaces};
    if (use->reversed)
        own.index = use->offset + arc->count - (edit->replaces ? 1 : 2) - edit->index;
    if (!edit->replaces) {
        own.along = use->reversed ? -own.along : own.along;
        own.descending = hl_before(arc->points[edit->index + 1], arc->points[edit->index]) != use->reversed;
    }
    return own;
}

/* Lists the edits route by route, and sets where each route's end. NULL when out of memory. */
static route_edit *deal_to_routes(const hl_graph *graph, const hl_edit *edits, size_t count, size_t *ends)
{
    for (const hl_edit *edit = edits; edit < edits + count; edit++)
        HL_EACH_USE (use, graph, edit->arc)
            ends[use->route]++;
    size_t total = 0;
    for (size_t route = 0; route < graph->routes.count; route++) {
        size_t own = ends[route];
        ends[route] = total;
        total += own;
    }
    route_edit *dealt = HL_NEW(route_edit, total);
    for (const hl_edit *edit = edits; dealt && edit < edits + count; edit++)
        HL_EACH_USE (use, graph, edit->arc)
            dealt[ends[use->route]++] = edit_for_use(graph, edit, use);
    return dealt;
}

/* Keeps one of each edit, in their order along the route, and counts those. */
static size_t sort_edits(route_edit *edits, size_t count)
{
    hl_sort(edits, count, sizeof *edits, by_place);
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++)
        if (!distinct || by_place(&edits[distinct - 1], &edits[i]) != 0)
            edits[distinct++] = edits[i];
    return distinct;
}

bool hl_visit_edited_routes(const hl_graph *graph, const hl_edit *edits, size_t count, hl_route_visit visit,
                            void *context)
{
    size_t *ends = HL_NEW(size_t, graph->routes.count);
    route_edit *dealt = ends ? deal_to_routes(graph, edits, count, ends) : NULL;
    hl_doubles places = {0};
    bool ok = dealt != NULL;
    for (size_t route = 0, first = 0; ok && route < graph->routes.count; first = ends[route++]) {
        if (first == ends[route])
            continue;
        hl_route edited = graph->routes.at[route];
        edited.copy = NULL;
        ok = edit_route(&edited, dealt + first, sort_edits(dealt + first, ends[route] - first), &places) &&
             visit(context, route, edited.path);
        free(edited.copy);
    }
    free(places.at);
    free(dealt);
    free(ends);
    return ok;
}

static bool replace_route(void *context, size_t route, hl_path edited)
{
    hl_graph *graph = context;
    return hl_route_copy_path(&graph->routes.at[route], edited);
}

bool hl_graph_edit(hl_graph *graph, const hl_edit *edits, size_t count)
{
    return hl_visit_edited_routes(graph, edits, count, replace_route, graph) && hl_graph_cut(graph);
}
