#include "select/patches.h"

#include "topology/cells/anchors.h"
#include "topology/held.h"

static double aspect_at(const hl_survey *survey, double y)
{
    return hl_ground_aspect(hl_ground_of(survey->rules), y);
}

double hl_ring_area(const hl_survey *survey, size_t ring)
{
    hl_path path = survey->graph.routes.at[ring].path;
    double area = fabs(hl_ring_area2(path.points, path.count)) / 2;
    if (area == 0 || survey->rules->gauge.quarter_turn == 0)
        return area;
    return area * aspect_at(survey, hl_box_centre(hl_box_around(path.points, path.count)).y);
}

double hl_source_area(const hl_survey *survey, size_t shape)
{
    const hl_label *label = &survey->rules->map->cell->labels[shape];
    return label->area == 0 ? 0 : label->area * aspect_at(survey, label->middle_y);
}

bool hl_patches_init(hl_patches *patches, const hl_survey *survey)
{
    const hl_cell *cell = survey->rules->map->cell;
    const hl_graph *graph = &survey->graph;
    *patches = (hl_patches){survey, hl_sets_new(graph->routes.count), HL_NEW(hl_patch, graph->routes.count)};
    if (!patches->leaders || !patches->at)
        return false;
    for (uint32_t i = 0; i < graph->routes.count; i++) {
        const hl_route *route = &graph->routes.at[i];
        if (route->kind == HL_SHELL)
            patches->at[i] = (hl_patch){
                .next = HL_NONE, .last = i, .box = hl_box_around(route->path.points, route->path.count)};
        if (!hl_route_is_ring(route))
            continue;
        hl_patch *patch = &patches->at[route->face];
        double area = hl_ring_area(survey, i);
        patch->own_area += route->kind == HL_SHELL ? area : -area;
        patch->area = patch->standing = patch->own_area;
        patch->is_anchored = patch->is_anchored || hl_cell_anchors_ring(cell, graph, i);
        if (patch->is_anchored || (cell && cell->round->only_selects))
            patch->standing = hl_source_area(survey, route->shape);
    }
    return true;
}

void hl_patches_free(hl_patches *patches)
{
    free(patches->leaders);
    free(patches->at);
    *patches = (hl_patches){0};
}

void hl_join_patches(hl_patches *patches, uint32_t patch, uint32_t into)
{
    hl_patch *taker = &patches->at[into];
    patches->at[taker->last].next = patch;
    taker->last = patches->at[patch].last;
    taker->area += patches->at[patch].area;
    taker->box = hl_box_join(taker->box, patches->at[patch].box);
    hl_sets_join(patches->leaders, patch, into);
}

void hl_join_smaller_to_larger(hl_patches *patches, uint32_t a, uint32_t b)
{
    if (a == b)
        return;
    if (hl_is_larger_face(patches, a, b))
        hl_join_patches(patches, b, a);
    else
        hl_join_patches(patches, a, b);
}

int hl_compare_places(const hl_patches *patches, uint32_t a, uint32_t b)
{
    int order = hl_compare_boxes(patches->at[a].box, patches->at[b].box);
    return order ? order : HL_ORDER(a, b);
}

bool hl_is_larger_face(const hl_patches *patches, uint32_t a, uint32_t b)
{
    if (patches->at[a].standing != patches->at[b].standing)
        return patches->at[a].standing > patches->at[b].standing;
    if (patches->at[a].own_area != patches->at[b].own_area)
        return patches->at[a].own_area > patches->at[b].own_area;
    return hl_compare_places(patches, a, b) < 0;
}

double hl_arc_length(const hl_survey *survey, size_t arc)
{
    const hl_graph *graph = &survey->graph;
    size_t count = graph->arcs.at[arc].count;
    uint32_t start = hl_end_of(arc, 0), finish = hl_end_of(arc, 1);
    if (count < 2)
        return 0;
    size_t inward = hl_same(hl_end_point(graph, start, 0), hl_end_point(graph, finish, 0)) ? 1 : 0;
    uint32_t end =
        hl_before(hl_end_point(graph, finish, inward), hl_end_point(graph, start, inward)) ? finish : start;
    double aspect = aspect_at(survey, hl_end_point(graph, end, count / 2).y), length = 0;
    for (size_t i = 1; i < count; i++) {
        hl_point step = hl_sub(hl_end_point(graph, end, i), hl_end_point(graph, end, i - 1));
        length += hl_norm((hl_point){step.x * aspect, step.y});
    }
    return length;
}

bool hl_face_each_other(const hl_survey *survey, const hl_use *own, const hl_use *other)
{
    const hl_graph *graph = &survey->graph;
    const hl_route *a = hl_use_route(graph, own), *b = hl_use_route(graph, other);
    return hl_route_is_ring(a) && hl_route_is_ring(b) && !a->rigid && !b->rigid &&
           hl_face_is_left(graph, own) != hl_face_is_left(graph, other) &&
           hl_layer_of(survey->rules, a->shape) == hl_layer_of(survey->rules, b->shape) &&
           !hl_is_dot(&graph->arcs.at[own->arc]) && !hl_use_is_held(survey, own) &&
           !hl_use_is_held(survey, other);
}

/* Lengths are added from the shortest up, so that their sum does not depend on the order of the arcs. */
static int by_patch_and_length(const void *first, const void *second)
{
    const hl_border *a = first, *b = second;
    return a->patch != b->patch ? HL_ORDER(a->patch, b->patch) : HL_ORDER(a->length, b->length);
}

static void add_up(hl_borders *borders)
{
    size_t distinct = 0;
    HL_SORT(*borders, by_patch_and_length);
    HL_EACH (const hl_border, border, *borders) {
        if (!distinct || borders->at[distinct - 1].patch != border->patch) {
            borders->at[distinct++] = *border;
            continue;
        }
        borders->at[distinct - 1].length += border->length;
        borders->at[distinct - 1].barred += border->barred;
    }
    borders->count = distinct;
}

bool hl_find_neighbours(const hl_patches *patches, uint32_t patch,
                        bool (*is_barred)(const void *context, const hl_use *use), const void *context,
                        hl_borders *borders)
{
    const hl_graph *graph = &patches->survey->graph;
    borders->count = 0;
    HL_EACH_FACE (face, patches, patch)
        HL_EACH_USE_OF_FACE (own, graph, face)
            HL_EACH_USE (other, graph, own->arc) {
                if (!hl_face_each_other(patches->survey, own, other) ||
                    hl_patch_of_use(patches, other) == patch)
                    continue;
                double length = hl_arc_length(patches->survey, own->arc);
                double barred = is_barred && is_barred(context, own) ? length : 0;
                if (!HL_PUSH(*borders, (hl_border){hl_patch_of_use(patches, other), length, barred}))
                    return false;
            }
    add_up(borders);
    return true;
}

void hl_join_within_shapes(hl_patches *patches)
{
    const hl_graph *graph = &patches->survey->graph;
    HL_EACH (const hl_use, own, graph->uses) {
        if (!hl_use_is_ring(graph, own) || patches->at[hl_patch_of_use(patches, own)].next == HL_NONE)
            continue;
        HL_EACH_USE (other, graph, own->arc) {
            if (!hl_face_each_other(patches->survey, own, other))
                continue;
            uint32_t a = hl_patch_of_use(patches, own), b = hl_patch_of_use(patches, other);
            if (graph->routes.at[a].shape == graph->routes.at[b].shape)
                hl_join_smaller_to_larger(patches, a, b);
        }
    }
}
