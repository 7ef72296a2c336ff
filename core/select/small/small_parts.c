#include "select/small/small_parts.h"

#include "select/small/verdicts.h"
#include "topology/cells/anchors.h"
#include "topology/held.h"

static void measure_parts(const hl_size_judge *self)
{
    for (size_t i = 0; i < self->graph->routes.count; i++) {
        const hl_route *route = &self->graph->routes.at[i];
        self->boxes[i] = hl_box_around(route->path.points, route->path.count);
        if (route->path.count && route->kind != HL_POINT && !route->rigid &&
            hl_is_small_box(self, i, self->boxes[i]))
            self->verdicts[i] = HL_SMALL;
    }
}

static double size_of(const hl_size_judge *self, size_t route)
{
    hl_path path = self->graph->routes.at[route].path;
    if (self->verdicts[route] != HL_SMALL)
        return INFINITY;
    if (hl_kind_of(self, route) == HL_SHELL)
        return sqrt(fabs(hl_ring_area2(path.points, path.count)));
    return hl_line_length(path.points, path.count);
}

static void spare(const hl_size_judge *self, size_t route)
{
    if (self->verdicts[route] == HL_SMALL)
        self->verdicts[route] = HL_SPARED;
}

static void spare_largest_parts(const hl_size_judge *self)
{
    const hl_route *routes = self->graph->routes.at;
    for (size_t first = 0, end = 0; first < self->graph->routes.count; first = end) {
        size_t largest = first;
        double size = -1;
        for (; end < self->graph->routes.count && routes[end].shape == routes[first].shape; end++)
            if (routes[end].kind != HL_HOLE && routes[end].path.count && size_of(self, end) > size &&
                hl_cell_may_be_largest(self->survey->rules->map->cell, self->graph, end)) {
                largest = end;
                size = size_of(self, end);
            }
        if (size >= 0 && hl_selection_for(self->survey, self->layers, routes[first].shape)->keeps_features)
            spare(self, largest);
    }
}

/* A polygon that a lock holds may still go to a neighbour, which then has its outline. */
static void spare_what_must_stay(const hl_size_judge *self)
{
    for (size_t i = 0; i < self->graph->routes.count; i++) {
        const hl_route *route = &self->graph->routes.at[i];
        if (self->refusals[i] != HL_NOT_REFUSED && hl_route_is_ring(route))
            spare(self, route->face);
        if (self->verdicts[i] != HL_SMALL)
            continue;
        if (self->refusals[i] != HL_NOT_REFUSED || hl_tolerance_of(self->survey->rules, route->shape) == 0 ||
            self->patches.at[i].is_anchored || (route->kind != HL_SHELL && hl_route_is_held(self->survey, i)))
            spare(self, i);
    }
}

static bool stays(const hl_size_judge *self, size_t face)
{
    hl_verdict verdict = self->verdicts[hl_patch_of(&self->patches, face)];
    return verdict != HL_SMALL && verdict != HL_DROPPED;
}

/* An island is needed by the same land in another layer, if that stays. */
static bool is_needed_island(const hl_size_judge *self, uint32_t patch)
{
    const hl_graph *graph = self->graph;
    HL_EACH_FACE (face, &self->patches, patch) {
        if (hl_route_is_held(self->survey, face))
            return true;
        HL_EACH_USE_OF_ROUTE (own, graph, face)
            HL_EACH_USE (other, graph, own->arc) {
                if (!hl_use_is_ring(graph, other) ||
                    hl_face_is_left(graph, other) != hl_face_is_left(graph, own))
                    continue;
                uint32_t twin = hl_patch_of_use(&self->patches, other);
                bool same_land =
                    hl_compare_boxes(self->patches.at[twin].box, self->patches.at[patch].box) == 0;
                if (stays(self, twin) && (same_land || self->verdicts[twin] == HL_SPARED))
                    return true;
            }
    }
    return false;
}

/* A hole is needed by what fills it. */
static bool is_needed_hole(const hl_size_judge *self, size_t hole)
{
    const hl_graph *graph = self->graph;
    if (self->refusals[graph->routes.at[hole].face] == HL_MUST_NOT_MOVE)
        return true;
    HL_EACH_USE_OF_ROUTE (own, graph, hole)
        HL_EACH_USE (other, graph, own->arc)
            if (hl_use_is_ring(graph, other) &&
                hl_face_is_left(graph, other) != hl_face_is_left(graph, own) &&
                stays(self, hl_use_route(graph, other)->face))
                return true;
    return false;
}

static bool is_small(const hl_size_judge *self, size_t route, hl_part_kind kind)
{
    return hl_kind_of(self, route) == kind && self->verdicts[route] == HL_SMALL;
}

/* Judges the patches that are still small, and then the holes. An island that is spared can make its twin
 * needed, so the islands are looked at twice. */
static void judge_rings(const hl_size_judge *self)
{
    uint32_t count = (uint32_t)self->graph->routes.count;
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < count; i++)
            if (is_small(self, i, HL_SHELL) && is_needed_island(self, i))
                self->verdicts[i] = HL_SPARED;
    for (uint32_t i = 0; i < count; i++)
        if (is_small(self, i, HL_SHELL))
            self->verdicts[i] = HL_DROPPED;
    for (uint32_t i = 0; i < count; i++)
        if (is_small(self, i, HL_HOLE) && stays(self, self->graph->routes.at[i].face))
            self->verdicts[i] = is_needed_hole(self, i) ? HL_LARGE : HL_DROPPED;
}

static bool propose_patch(const hl_size_judge *self, uint32_t patch, const bool *filled,
                          hl_revision *revision)
{
    bool dropped = self->verdicts[patch] == HL_DROPPED;
    if (!dropped && self->patches.at[patch].next == HL_NONE)
        return true;
    HL_EACH_FACE (face, &self->patches, patch) {
        if (dropped)
            hl_remove_polygon(revision, face, HL_BY_MIN_SIZE, HL_NONE);
        else if (self->verdicts[face] == HL_MERGED)
            hl_remove_polygon(revision, face, HL_BY_MIN_SIZE, self->graph->routes.at[patch].shape);
        else
            hl_remove_polygon(revision, face, HL_REPLACED, HL_NONE);
    }
    return dropped || hl_dissolve_patch(&self->patches, patch, filled, patch, revision);
}

static bool write_revision(const hl_size_judge *self, hl_revision *revision)
{
    size_t count = self->graph->routes.count;
    bool *dropped = HL_NEW(bool, count), ok = dropped != NULL;
    revision->liberties = HL_MAY_PART | HL_MAY_TAKE_GROUND;
    for (size_t i = 0; ok && i < count; i++)
        dropped[i] = self->verdicts[i] == HL_DROPPED;
    for (uint32_t i = 0; ok && i < count; i++) {
        if (hl_kind_of(self, i) == HL_SHELL && hl_patch_of(&self->patches, i) == i)
            ok = propose_patch(self, i, dropped, revision);
    }
    for (size_t i = 0; ok && i < count; i++)
        if (dropped[i] && hl_kind_of(self, i) != HL_SHELL)
            hl_remove_route(revision, i, HL_BY_MIN_SIZE, HL_NONE);
    free(dropped);
    return ok;
}

typedef struct {
    const hl_selection *layers;
    size_t *spared; /* for each layer, in the last proposal */
} size_stage;

static void count_spared(const hl_size_judge *judge, size_t *spared)
{
    const hl_rules *rules = judge->survey->rules;
    memset(spared, 0, rules->layers.count * sizeof *spared);
    for (size_t i = 0; i < judge->graph->routes.count; i++)
        if (judge->verdicts[i] == HL_SPARED && !judge->patches.at[i].is_anchored &&
            !hl_cell_keeps_route(rules->map->cell, judge->graph, i))
            spared[hl_layer_index(rules, judge->graph->routes.at[i].shape)]++;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    const size_stage *stage = context;
    size_t count = survey->graph.routes.count;
    hl_size_judge self = {survey,   &survey->graph,        stage->layers,
                          refusals, HL_NEW(hl_box, count), HL_NEW(uint8_t, count)};
    bool ok = self.boxes && self.verdicts && hl_patches_init(&self.patches, survey);
    if (ok)
        measure_parts(&self);
    ok = ok && hl_judge_pieces(&self);
    if (ok) {
        spare_largest_parts(&self);
        spare_what_must_stay(&self);
    }
    ok = ok && hl_judge_hanging_lines(&self) && hl_merge_small_faces(&self);
    if (ok) {
        judge_rings(&self);
        count_spared(&self, stage->spared);
    }
    ok = ok && write_revision(&self, revision);
    hl_patches_free(&self.patches);
    free(self.boxes);
    free(self.verdicts);
    return ok;
}

static bool add_if_free(const hl_cell *cell, hl_point point, hl_points *points)
{
    return hl_cell_fixes(cell, point) || HL_PUSH(*points, point);
}

/* With the first vertex of each line that leaves it, since a vertex at which a drawing ends stays for good.
 */
static bool list_free_vertices(const hl_survey *survey, size_t ring, hl_points *points)
{
    const hl_graph *graph = &survey->graph;
    const hl_cell *cell = survey->rules->map->cell;
    hl_path path = graph->routes.at[ring].path;
    bool ok = true;
    for (size_t i = 0; ok && i < path.count; i++)
        ok = add_if_free(cell, path.points[i], points);
    HL_EACH_USE_OF_ROUTE (use, graph, ring)
        HL_EACH_END (end, graph, graph->arcs.at[use->arc].nodes[use->reversed])
            if (!hl_is_dot(&graph->arcs.at[hl_end_arc(end)]))
                ok = ok && add_if_free(cell, hl_end_point(graph, end, 1), points);
    return ok;
}

bool hl_put_off_small_parts(hl_survey *survey, const hl_selection *layers)
{
    const hl_graph *graph = &survey->graph;
    hl_cell *cell = survey->rules->map->cell;
    const hl_size_judge judge = {survey, graph, layers};
    hl_points points = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < graph->routes.count; i++) {
        const hl_route *route = &graph->routes.at[i];
        if (route->kind == HL_POINT || !route->path.count ||
            hl_selection_for(survey, layers, route->shape)->min_size.size == 0)
            continue;
        hl_box box = hl_box_around(route->path.points, route->path.count);
        if ((hl_route_is_ring(route) || hl_box_diagonal(box) == 0) && hl_is_small_box(&judge, i, box) &&
            hl_cell_awaits_route(cell, graph, i))
            ok = list_free_vertices(survey, i, &points);
    }
    ok = ok && hl_cell_defer(cell, survey, &points, &(hl_edits){0});
    free(points.at);
    return ok;
}

bool hl_leave_out_small_parts(hl_survey *survey, const hl_selection *layers)
{
    size_t count = survey->rules->layers.count;
    bool asked = false;
    for (size_t i = 0; i < count; i++)
        asked |= layers[i].min_size.size > 0;
    if (!asked)
        return true;
    size_stage stage = {layers, HL_NEW(size_t, count)};
    bool ok =
        stage.spared && hl_revise(survey, propose, &stage) && hl_tally_of(&survey->omissions, count - 1);
    for (size_t i = 0; ok && i < count; i++)
        survey->omissions.layers.at[i].spared += stage.spared[i];
    free(stage.spared);
    return ok;
}
