#include "topology/cells/anchors.h"

bool hl_cell_waits_at(const hl_cell *cell, hl_point point)
{
    return hl_point_map_find(&cell->waiting, point) != HL_NONE;
}

bool hl_cell_anchors_ring(const hl_cell *cell, const hl_graph *graph, size_t ring)
{
    if (!cell)
        return false;
    HL_EACH_USE_OF_ROUTE (use, graph, ring)
        if (hl_cell_freezes(cell, &graph->arcs.at[use->arc]))
            return true;
    hl_path path = graph->routes.at[ring].path;
    for (size_t i = 0; cell->waiting.points.count && i < path.count; i++)
        if (hl_cell_waits_at(cell, path.points[i]))
            return true;
    return false;
}

bool hl_cell_awaits_route(const hl_cell *cell, const hl_graph *graph, size_t ring)
{
    bool is_put_off = false;
    HL_EACH_USE_OF_ROUTE (use, graph, ring) {
        const hl_arc *arc = &graph->arcs.at[use->arc];
        if (hl_cell_postpones(cell, arc))
            is_put_off = true;
        else if (hl_cell_freezes(cell, arc))
            return false;
    }
    hl_path path = graph->routes.at[ring].path;
    for (size_t i = 0; is_put_off && i < path.count; i++)
        if (hl_cell_encloses(cell->box, path.points[i]) && !hl_cell_has_drawn(cell, path.points[i]))
            return true;
    return false;
}

bool hl_cell_may_be_largest(const hl_cell *cell, const hl_graph *graph, size_t route)
{
    const hl_route *own = &graph->routes.at[route];
    if (!cell || cell->labels[own->shape].is_whole)
        return true;
    return hl_tagged_member(graph->source->parts.at[own->origin].tag) ==
           cell->labels[own->shape].largest_member;
}

bool hl_cell_wait_along(hl_cell *cell, hl_path path)
{
    for (size_t i = 0; i < path.count; i++)
        if (!hl_cell_has_drawn(cell, path.points[i]) &&
            hl_point_map_add(&cell->waiting, path.points[i]) == HL_NONE)
            return false;
    return true;
}

static bool is_on_bridge(const hl_cell *cell, hl_point point)
{
    return hl_point_map_find(&cell->bridges, point) != HL_NONE;
}

static bool has_end_on_bridge(const hl_cell *cell, const hl_arc *arc, size_t segment)
{
    return is_on_bridge(cell, arc->points[segment]) ||
           (arc->count > 1 && is_on_bridge(cell, arc->points[segment + 1]));
}

void hl_keep_bridges_from_weld(const hl_cell *cell, hl_survey *survey)
{
    const hl_arc *arcs = survey->graph.arcs.at;
    size_t kept = 0;
    if (!cell->bridges.points.count)
        return;
    HL_EACH (const hl_near_pair, pair, survey->contacts.near_pairs)
        if (!has_end_on_bridge(cell, &arcs[pair->arcs[0]], pair->segments[0]) &&
            !has_end_on_bridge(cell, &arcs[pair->arcs[1]], pair->segments[1]))
            survey->contacts.near_pairs.at[kept++] = *pair;
    survey->contacts.near_pairs.count = kept;
}

uint8_t hl_cell_selection_marks(const hl_cell *cell, hl_point point)
{
    bool waits = (!cell->skips_seams && hl_cell_fixes(cell, point)) || hl_cell_waits_at(cell, point);
    uint8_t marks = is_on_bridge(cell, point) ? HL_MARK_BRIDGE : 0;
    return waits && !hl_cell_has_drawn(cell, point) ? marks : marks | HL_MARK_DRAWN;
}
