/* After a revision in a cell, what crosses the cell's sides can still be put together with the rest. */
#include "topology/cells/retrace.h"
#include "topology/cells/visits.h"
#include "topology/check/check.h"

/* Leaves a visit with only one of its gates, in any member. */
static hl_visit reduced_to_gate(const hl_visit *visit, bool is_last)
{
    hl_gate gate = hl_gate_of(visit, is_last);
    return (hl_visit){.ends = {gate.on_side, gate.inside}, .part = visit->part};
}

/* The shape goes in the place of the part's number. One that may be reshaped need only keep its gates. */
static bool add_visits(const hl_cell *cell, const hl_graph *graph, const hl_route *route, hl_visits *visits)
{
    const hl_part *origin = &graph->source->parts.at[route->origin];
    hl_visit like = {hl_tagged_member(origin->tag), .part = route->shape};
    size_t first = visits->count;
    if (!hl_list_visits(route->path, hl_route_is_ring(route), like, hl_find_in_box, &cell->box, visits))
        return false;
    if (!cell->round->reshapes || !hl_may_reshape(graph->source, route->shape))
        return true;
    for (size_t i = first, end = visits->count; i < end; i++) {
        hl_visit visit = visits->at[i];
        visits->at[i] = reduced_to_gate(&visit, false);
        if (!HL_PUSH(*visits, reduced_to_gate(&visit, true)))
            return false;
    }
    return true;
}

static int by_shape_and_ends(const void *first, const void *second)
{
    const hl_visit *a = first, *b = second;
    return a->part != b->part ? HL_ORDER(a->part, b->part) : hl_compare_visits(a, b);
}

static bool report_differences(const hl_visits *was, const hl_visits *is, hl_breaches *breaches)
{
    for (size_t i = 0, k = 0; i < was->count || k < is->count;) {
        int order = i < was->count ? -1 : 1;
        if (i < was->count && k < is->count)
            order = by_shape_and_ends(&was->at[i], &is->at[k]);
        if (order == 0) {
            i++;
            k++;
            continue;
        }
        const hl_visit *odd = order < 0 ? &was->at[i++] : &is->at[k++];
        hl_point where = isinf(odd->ends[1].x) ? odd->ends[2] : odd->ends[1];
        if (!HL_PUSH(*breaches, (hl_breach){{odd->part, odd->part}, where}))
            return false;
    }
    return true;
}

bool hl_check_cell_sides(const hl_survey *before, const hl_revision *revision, const hl_survey *after,
                         hl_breaches *breaches)
{
    const hl_cell *cell = before->rules->map->cell;
    const hl_graph *graph = &before->graph;
    hl_visits was = {0}, is = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < graph->routes.count; i++) {
        const hl_route *route = &graph->routes.at[i];
        const hl_removal *removal = &revision->removals[i];
        bool is_indivisible = hl_tagged_arrival(graph->source->parts.at[route->origin].tag) == HL_INDIVISIBLE;
        if (removal->removed && route->path.count &&
            (is_indivisible || (removal->cause != HL_REPLACED && hl_cell_keeps_route(cell, graph, i))))
            ok = HL_PUSH(*breaches, (hl_breach){{route->shape, route->shape}, route->path.points[0]});
        ok = ok && add_visits(cell, graph, route, &was);
    }
    HL_EACH (const hl_route, route, after->graph.routes)
        ok = ok && add_visits(cell, &after->graph, route, &is);
    HL_SORT(was, by_shape_and_ends);
    HL_SORT(is, by_shape_and_ends);
    ok = ok && report_differences(&was, &is, breaches);
    free(was.at);
    free(is.at);
    return ok;
}
