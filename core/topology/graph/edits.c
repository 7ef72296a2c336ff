/* Puts vertices into the arcs of a graph, and moves those that they have. */
#include "topology/graph/graph.h"

double hl_edit_along(const hl_graph *graph, const hl_edit *edit)
{
    const hl_point *segment = graph->arcs.at[edit->arc].points + edit->index;
    return edit->replaces ? -INFINITY : hl_dot(hl_sub(edit->at, segment[0]), hl_sub(segment[1], segment[0]));
}

/* An edit, in the terms of one route. */
typedef struct {
    uint32_t route, index;
    double along;
    hl_point at;
    bool replaces;
    bool descending; /* the segment runs against the order of hl_before */
} route_edit;

static int by_route_and_place(const void *first, const void *second)
{
    const route_edit *a = first, *b = second;
    if (a->route != b->route)
        return HL_ORDER(a->route, b->route);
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
    route_edit own = {use->route, use->offset + edit->index, hl_edit_along(graph, edit), edit->at,
                      edit->replaces};
    if (use->reversed)
        own.index = use->offset + arc->count - (edit->replaces ? 1 : 2) - edit->index;
    if (!edit->replaces) {
        own.along = use->reversed ? -own.along : own.along;
        own.descending = hl_before(arc->points[edit->index + 1], arc->points[edit->index]) != use->reversed;
    }
    return own;
}

bool hl_visit_edited_routes(const hl_graph *graph, const hl_edit *edits, size_t count, hl_route_visit visit,
                            void *context)
{
    HL_ARRAY(route_edit) all = {0};
    bool ok = true;
    for (const hl_edit *edit = edits; edit < edits + count; edit++)
        HL_EACH_USE (use, graph, edit->arc)
            ok = ok && HL_PUSH(all, edit_for_use(graph, edit, use));
    HL_SORT(all, by_route_and_place);
    size_t distinct = 0;
    for (size_t i = 0; i < all.count; i++)
        if (!distinct || by_route_and_place(&all.at[distinct - 1], &all.at[i]) != 0)
            all.at[distinct++] = all.at[i];
    hl_doubles places = {0};
    for (size_t first = 0, end = 0; ok && first < distinct; first = end) {
        while (end < distinct && all.at[end].route == all.at[first].route)
            end++;
        hl_route edited = graph->routes.at[all.at[first].route];
        edited.copy = NULL;
        ok = edit_route(&edited, all.at + first, end - first, &places) &&
             visit(context, all.at[first].route, edited.path);
        free(edited.copy);
    }
    free(places.at);
    free(all.at);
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
