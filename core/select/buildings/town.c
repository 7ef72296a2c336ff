#include "select/buildings/town.h"

#include "geometry/plane/predicates.h"
#include "topology/cells/anchors.h"
#include "topology/held.h"
#include "topology/revise.h"

hl_local_frame hl_paper_frame(const hl_town *town, hl_point origin)
{
    const hl_ground *ground = hl_ground_of(town->survey->rules);
    hl_point metres = {ground->unit, ground->unit};
    if (ground->kind == HL_GROUND_LONLAT)
        metres = hl_ground_scale(ground, origin.y);
    return (hl_local_frame){origin, hl_times(metres, 1000 / town->scale)};
}

hl_box hl_with_margin(const hl_local_frame *frame, hl_box box, double margin)
{
    return hl_box_widened(box, (hl_point){margin / frame->scale.x, margin / frame->scale.y});
}

bool hl_add_footprint(const hl_town *town, size_t footprint, const hl_local_frame *frame, hl_paths *outline)
{
    const hl_footprint *own = &town->footprints.at[footprint];
    for (size_t ring = own->first_ring; ring < own->end_ring; ring++)
        if (!hl_add_local_path(outline, frame, hl_paths_at(&town->sources, ring)))
            return false;
    return true;
}

static bool add_to_map(hl_paths *rings, const hl_local_frame *frame, const hl_paths *outline)
{
    size_t first = rings->points.count;
    HL_EACH (const hl_point, point, outline->points)
        if (!HL_PUSH(rings->points, hl_from_local(frame, *point)))
            return false;
    HL_EACH (const size_t, end, outline->ends)
        if (!HL_PUSH(rings->ends, first + *end))
            return false;
    return true;
}

bool hl_add_building(hl_town *town, size_t footprint, const hl_local_frame *frame, const hl_paths *polygon)
{
    hl_footprint *own = &town->footprints.at[footprint];
    uint32_t first = (uint32_t)town->results.ends.count;
    size_t first_point = town->results.points.count;
    if (!add_to_map(&town->results, frame, polygon) ||
        !HL_PUSH(town->buildings,
                 (hl_building){first, (uint32_t)town->results.ends.count, own->first_building}))
        return false;
    own->first_building = (uint32_t)town->buildings.count - 1;
    hl_box_tree_grow(&town->footprint_tree, footprint,
                     hl_box_around(town->results.points.at + first_point, polygon->points.count));
    return true;
}

bool hl_are_alike(const hl_town *town, size_t a, size_t b)
{
    const hl_rules *rules = town->survey->rules;
    uint32_t first = hl_footprint_shape(town, a), second = hl_footprint_shape(town, b);
    return hl_layer_of(rules, first) == hl_layer_of(rules, second) &&
           hl_class_of(rules, first) == hl_class_of(rules, second);
}

typedef struct {
    const hl_town *town;
    hl_point from, to;
} passage;

static bool lets_pass(void *context, size_t item)
{
    const passage *self = context;
    const hl_barrier *barrier = &self->town->barriers.at[item];
    return hl_segment_contact(self->from, self->to, barrier->a, barrier->b) == HL_APART;
}

bool hl_is_barred(const hl_town *town, hl_point from, hl_point to)
{
    return !hl_box_tree_search(&town->barrier_tree, hl_box_between(from, to), 0, lets_pass,
                               &(passage){town, from, to});
}

typedef struct {
    const hl_town *town;
    const hl_local_frame *frame;
    double reach;
} vicinity;

static bool is_far_off(const vicinity *self, const hl_building *building)
{
    bool inside = false;
    for (size_t number = building->first_ring; number < building->end_ring; number++) {
        hl_path ring = hl_paths_at(&self->town->results, number);
        inside ^= hl_ring_holds(ring.points, ring.count, self->frame->origin);
        for (size_t i = 1; i < ring.count; i++)
            if (hl_segment_distance2((hl_point){0, 0}, hl_to_local(self->frame, ring.points[i - 1]),
                                     hl_to_local(self->frame, ring.points[i])) < self->reach * self->reach)
                return false;
    }
    return !inside;
}

static bool has_none_near(void *context, size_t footprint)
{
    const vicinity *self = context;
    const hl_town *town = self->town;
    for (uint32_t i = town->footprints.at[footprint].first_building; i != HL_NONE;
         i = town->buildings.at[i].next)
        if (!is_far_off(self, &town->buildings.at[i]))
            return false;
    return true;
}

bool hl_has_building_near(const hl_town *town, const hl_local_frame *frame, double reach)
{
    hl_box box = hl_with_margin(frame, hl_box_around(&frame->origin, 1), reach);
    return !hl_box_tree_search(&town->footprint_tree, box, 0, has_none_near, &(vicinity){town, frame, reach});
}

static bool is_building(const hl_town *town, const hl_route *route)
{
    return hl_route_is_ring(route) &&
           hl_selection_for(town->survey, town->layers, route->shape)->theme == HL_THEME_BUILDINGS;
}

/* Rings are closed and turned as an outline's are. Those of under three corners enclose nothing. */
static bool read_rings(const hl_graph *graph, size_t face, const hl_local_frame *frame, hl_paths *outline)
{
    hl_paths_clear(outline);
    for (size_t number = face, end = hl_face_end(graph, face); number < end; number++) {
        hl_path ring = graph->routes.at[number].path;
        size_t first = outline->points.count, corners = ring.count;
        if (hl_is_closed(ring.points, ring.count))
            corners--;
        if (corners < 3 && number == face)
            return true;
        if (corners < 3)
            continue;
        for (size_t i = 0; i <= corners; i++)
            if (!HL_PUSH(outline->points, hl_to_local(frame, ring.points[i % corners])))
                return false;
        if ((hl_ring_area2(outline->points.at + first, corners + 1) > 0) != (number == face))
            hl_reverse(outline->points.at + first, corners + 1);
        if (!hl_paths_end(outline))
            return false;
    }
    return true;
}

static bool is_refused(const hl_graph *graph, size_t face, const uint8_t *refusals)
{
    for (size_t ring = face, end = hl_face_end(graph, face); ring < end; ring++)
        if (refusals[ring] != HL_NOT_REFUSED)
            return true;
    return false;
}

static bool is_held(const hl_town *town, size_t face)
{
    const hl_survey *survey = town->survey;
    for (size_t ring = face, end = hl_face_end(&survey->graph, face); ring < end; ring++) {
        const hl_route *route = &survey->graph.routes.at[ring];
        if (route->rigid || hl_route_is_held(survey, ring))
            return true;
        for (size_t i = 0; i < route->path.count; i++)
            if (!hl_inside_world(&survey->rules->gauge, route->path.points[i]))
                return true;
    }
    return false;
}

static bool add_footprint(hl_town *town, size_t face, const uint8_t *refusals, hl_paths *outline)
{
    const hl_route *shell = &town->survey->graph.routes.at[face];
    hl_local_frame frame = hl_paper_frame(town, shell->path.points[0]);
    if (!read_rings(&town->survey->graph, face, &frame, outline))
        return false;
    if (town->survey->invalid[shell->shape] && outline->ends.count &&
        !hl_mend_outline(&town->overlay, outline))
        return false;
    hl_footprint own = {.face = (uint32_t)face,
                        .first_ring = (uint32_t)town->sources.ends.count,
                        .group = HL_NONE,
                        .next_member = HL_NONE,
                        .first_building = HL_NONE,
                        .is_held = is_held(town, face),
                        .area = hl_outline_area(outline),
                        .anchor = frame.origin,
                        .box = hl_box_around(shell->path.points, shell->path.count)};
    own.is_fixed = own.is_held || is_refused(&town->survey->graph, face, refusals);
    if (own.area > 0) {
        own.anchor = hl_from_local(&frame, hl_inner_point(outline));
        if (!add_to_map(&town->sources, &frame, outline))
            return false;
    }
    own.end_ring = (uint32_t)town->sources.ends.count;
    return HL_PUSH(town->footprints, own);
}

static bool find_footprints(hl_town *town, const uint8_t *refusals)
{
    const hl_graph *graph = &town->survey->graph;
    hl_paths outline = {0};
    bool ok = true;
    for (size_t face = 0; ok && face < graph->routes.count; face++) {
        const hl_route *route = &graph->routes.at[face];
        if (route->kind == HL_SHELL && route->path.count && is_building(town, route))
            ok = add_footprint(town, face, refusals, &outline) && hl_team_goes_on(town->survey->team);
    }
    hl_paths_free(&outline);
    return ok;
}

static bool add_arc_barriers(hl_town *town, uint32_t number, const double *widths)
{
    const hl_graph *graph = &town->survey->graph;
    const hl_arc *arc = &graph->arcs.at[number];
    double width = -1;
    HL_EACH_USE (use, graph, number)
        if (!is_building(town, hl_use_route(graph, use)) && hl_use_route(graph, use)->kind != HL_POINT)
            width = fmax(width, widths[hl_use_shape(graph, use)]);
    town->widest_half = fmax(town->widest_half, width / 2);
    for (size_t i = 0; width >= 0 && i < hl_arc_segments(arc); i++) {
        hl_point end = arc->points[HL_MIN(i + 1, arc->count - 1)];
        if (!HL_PUSH(town->barriers, (hl_barrier){arc->points[i], end, width / 2, number}))
            return false;
    }
    return true;
}

static bool add_box_barriers(hl_town *town, hl_box box)
{
    for (int i = 0; i < 4; i++)
        if (!HL_PUSH(town->barriers,
                     (hl_barrier){hl_box_corner(box, i), hl_box_corner(box, i + 1), 0, HL_NONE}))
            return false;
    return true;
}

static bool find_barriers(hl_town *town, const double *widths)
{
    const hl_rules *rules = town->survey->rules;
    bool ok = true;
    for (uint32_t arc = 0; ok && arc < town->survey->graph.arcs.count; arc++)
        ok = add_arc_barriers(town, arc, widths);
    for (size_t layer = 0; ok && layer < rules->layers.count; layer++) {
        hl_box lock = rules->layers.at[layer].terms.given.lock.box;
        if (town->layers[layer].theme == HL_THEME_BUILDINGS && !isnan(lock.xmin))
            ok = add_box_barriers(town, lock);
    }
    double quarter = rules->gauge.quarter_turn, meridian = rules->gauge.meridian;
    if (ok && quarter > 0)
        ok = add_box_barriers(town,
                              (hl_box){meridian - 2 * quarter, -quarter, meridian + 2 * quarter, quarter});
    return ok;
}

static bool build_trees(hl_town *town)
{
    hl_box *boxes = HL_NEW(hl_box, HL_MAX(town->footprints.count, town->barriers.count));
    if (!boxes)
        return false;
    for (size_t i = 0; i < town->footprints.count; i++)
        boxes[i] = town->footprints.at[i].box;
    bool ok = hl_box_tree_build(&town->footprint_tree, boxes, town->footprints.count);
    for (size_t i = 0; i < town->barriers.count; i++)
        boxes[i] = hl_box_between(town->barriers.at[i].a, town->barriers.at[i].b);
    ok = ok && hl_box_tree_build(&town->barrier_tree, boxes, town->barriers.count);
    free(boxes);
    return ok;
}

bool hl_keep_footprint(hl_town *town, size_t footprint)
{
    hl_local_frame frame = hl_paper_frame(town, town->footprints.at[footprint].anchor);
    hl_paths outline = {0};
    town->footprints.at[footprint].is_fixed = true;
    bool ok = hl_add_footprint(town, footprint, &frame, &outline) &&
              (!outline.ends.count || hl_add_building(town, footprint, &frame, &outline));
    hl_paths_free(&outline);
    return ok;
}

/* Whether a line that may be drawn in this pass ends at a node. The walls of buildings are not. */
static bool ends_other_line(const hl_town *town, size_t node)
{
    const hl_graph *graph = &town->survey->graph;
    HL_EACH_END (end, graph, node) {
        bool is_wall = false;
        HL_EACH_USE (use, graph, hl_end_arc(end))
            is_wall |= is_building(town, hl_use_route(graph, use));
        if (!is_wall)
            return true;
    }
    return false;
}

bool hl_put_off_footprint(hl_town *town, size_t footprint)
{
    const hl_graph *graph = &town->survey->graph;
    hl_footprint *own = &town->footprints.at[footprint];
    own->is_held = own->waits = true;
    HL_EACH_USE_OF_FACE (use, graph, own->face) {
        const hl_arc *arc = &graph->arcs.at[use->arc];
        size_t first = ends_other_line(town, arc->nodes[0]) ? 1 : 0;
        size_t end = ends_other_line(town, arc->nodes[1]) ? arc->count - 1 : arc->count;
        if (first < end &&
            !hl_cell_wait_along(town->survey->rules->map->cell, (hl_path){arc->points + first, end - first}))
            return false;
    }
    return own->is_fixed || hl_keep_footprint(town, footprint);
}

bool hl_survey_town(hl_town *town, const double *widths, const uint8_t *refusals)
{
    bool ok = find_footprints(town, refusals) && find_barriers(town, widths) && build_trees(town);
    for (size_t i = 0; ok && i < town->footprints.count; i++)
        if (town->footprints.at[i].is_fixed)
            ok = hl_keep_footprint(town, i);
    return ok;
}

void hl_town_free(hl_town *town)
{
    free(town->footprints.at);
    free(town->groups.at);
    free(town->buildings.at);
    free(town->barriers.at);
    hl_paths_free(&town->sources);
    hl_paths_free(&town->results);
    hl_box_tree_free(&town->footprint_tree);
    hl_box_tree_free(&town->barrier_tree);
    hl_overlay_free(&town->overlay);
}
