#include "select/network/skeleton.h"

#include "topology/held.h"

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

static bool add_arc(const hl_survey *survey, uint32_t layer, const uint32_t *ranks, size_t number,
                    hl_skeleton *skeleton)
{
    const hl_graph *graph = &survey->graph;
    const hl_arc *arc = &graph->arcs.at[number];
    hl_skeleton_arc own = {{HL_NONE, HL_NONE}, (uint32_t)skeleton->inner.count, HL_NONE};
    HL_EACH_USE (use, graph, number) {
        if (hl_is_dot(arc) || !hl_is_line_of(survey, layer, use))
            continue;
        memcpy(own.nodes, arc->nodes, sizeof own.nodes);
        hl_add_line_to_arc(&own, ranks ? ranks[hl_use_shape(graph, use)] : HL_NONE, use->reversed ? -1 : 1,
                           hl_use_is_held(survey, use));
    }
    return HL_PUSH(skeleton->arcs, own) &&
           (own.nodes[0] == HL_NONE || HL_APPEND(skeleton->inner, arc->points + 1, (size_t)arc->count - 2));
}

bool hl_skeleton_of_layer(const hl_survey *survey, uint32_t layer, const uint32_t *ranks,
                          hl_skeleton *skeleton)
{
    const hl_graph *graph = &survey->graph;
    bool ok = HL_RESERVE(skeleton->arcs, graph->arcs.count) &&
              HL_RESIZE(skeleton->nodes, graph->nodes.count) &&
              HL_RESIZE(skeleton->node_kinds, graph->nodes.count);
    for (size_t node = 0; ok && node < graph->nodes.count; node++) {
        skeleton->nodes.at[node] = hl_end_point(graph, graph->nodes.at[node].first_end, 0);
        skeleton->node_kinds.at[node] = hl_node_is_held(survey, node) ? HL_HELD_NODE : HL_JOINT_NODE;
    }
    for (size_t arc = 0; ok && arc < graph->arcs.count; arc++)
        ok = add_arc(survey, layer, ranks, arc, skeleton);
    return ok;
}

void hl_skeleton_free(hl_skeleton *skeleton)
{
    HL_RELEASE(skeleton->arcs);
    HL_RELEASE(skeleton->inner);
    HL_RELEASE(skeleton->nodes);
    HL_RELEASE(skeleton->node_kinds);
}

hl_point hl_skeleton_point(const hl_skeleton *skeleton, uint32_t end, size_t inward)
{
    const hl_skeleton_arc *arc = &skeleton->arcs.at[hl_end_arc(end)];
    size_t last = hl_skeleton_vertex_count(skeleton, hl_end_arc(end)) - 1;
    size_t vertex = hl_end_side(end) ? last - inward : inward;
    if (vertex == 0 || vertex == last)
        return skeleton->nodes.at[arc->nodes[vertex == last]];
    return skeleton->inner.at[arc->first_inner + vertex - 1];
}
