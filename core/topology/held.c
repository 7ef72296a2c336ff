#include "topology/held.h"

#include "topology/cells/seam.h"

bool hl_use_is_locked_outline(const hl_survey *survey, const hl_use *use)
{
    const hl_graph *graph = &survey->graph;
    uint32_t layer = hl_layer_of(survey->rules, hl_use_shape(graph, use));
    if (!hl_rules_for(survey->rules, hl_use_shape(graph, use))->terms.given.lock.outline ||
        !hl_use_is_ring(graph, use))
        return false;
    HL_EACH_USE (other, graph, use->arc)
        if (other != use && hl_use_is_ring(graph, other) &&
            hl_layer_of(survey->rules, hl_use_shape(graph, other)) == layer)
            return false;
    return true;
}

/* Every vertex on the box is a node, so an arc along one of its sides has two points. */
static bool runs_along_box(const hl_arc *arc, const hl_box *box)
{
    return arc->count == 2 && (hl_lock_sides(box, arc->points[0]) & hl_lock_sides(box, arc->points[1]));
}

static bool use_is_locked(const hl_survey *survey, const hl_use *use)
{
    const hl_rules *rules = survey->rules;
    uint32_t shape = hl_use_shape(&survey->graph, use);
    return hl_tolerance_of(rules, shape) == 0 || hl_use_is_locked_outline(survey, use) ||
           runs_along_box(&survey->graph.arcs.at[use->arc], hl_lock_box_of(rules, shape));
}

bool hl_use_is_held(const hl_survey *survey, const hl_use *use)
{
    return use_is_locked(survey, use) ||
           hl_cell_postpones(survey->rules->map->cell, &survey->graph.arcs.at[use->arc]);
}

bool hl_use_holds_point(const hl_survey *survey, const hl_use *use, hl_point point)
{
    return hl_lock_sides(hl_lock_box_of(survey->rules, hl_use_shape(&survey->graph, use)), point);
}

static bool has_spent_all(const hl_survey *survey, size_t shape)
{
    return survey->spent && survey->spent[shape] >= hl_tolerance_of(survey->rules, shape);
}

bool hl_arc_is_held_in_any_cell(const hl_survey *survey, size_t arc)
{
    if (survey->pass.arcs && !survey->pass.arcs[arc])
        return true;
    HL_EACH_USE (use, &survey->graph, arc)
        if (use_is_locked(survey, use) || has_spent_all(survey, hl_use_shape(&survey->graph, use)))
            return true;
    return false;
}

bool hl_arc_is_held(const hl_survey *survey, size_t arc)
{
    return hl_cell_freezes(survey->rules->map->cell, &survey->graph.arcs.at[arc]) ||
           hl_arc_is_held_in_any_cell(survey, arc);
}

bool hl_node_is_held(const hl_survey *survey, size_t node)
{
    const hl_graph *graph = &survey->graph;
    const hl_cell *cell = survey->rules->map->cell;
    if (cell && hl_cell_fixes(cell, hl_end_point(graph, graph->nodes.at[node].first_end, 0)))
        return true;
    if (!survey->rules->has_lock_box)
        return false;
    HL_EACH_END (end, graph, node)
        HL_EACH_USE (use, graph, hl_end_arc(end))
            if (hl_use_holds_point(survey, use, hl_end_point(graph, end, 0)))
                return true;
    return false;
}

bool hl_route_is_held(const hl_survey *survey, size_t route)
{
    const hl_graph *graph = &survey->graph;
    if (hl_cell_keeps_route(survey->rules->map->cell, graph, route))
        return true;
    HL_EACH_USE_OF_ROUTE (use, graph, route) {
        const hl_arc *arc = &graph->arcs.at[use->arc];
        if (hl_use_is_held(survey, use) || hl_use_holds_point(survey, use, arc->points[0]) ||
            hl_use_holds_point(survey, use, arc->points[arc->count - 1]))
            return true;
    }
    return false;
}
