/* The smallest patch goes to the neighbouring class with the highest score, and dissolves with all of that
 * class's patches beside it. The score is the length of their border, weighted towards the classes that have
 * lost ground so far, so that each class keeps its share of the map. */
#include "select/cover/cover.h"
#include "select/patch_queue.h"
#include "topology/cells/anchors.h"
#include "topology/held.h"
#include "topology/revise.h"

/* The weight is a class's ground in the source, divided by its ground now, to this power. On real land cover,
 * a lower one lets the commonest class grow, and a higher one changes more of the ground for little gain. */
enum { BALANCE_POWER = 16 };
/* Two thin patches can merge into one that is still thin, which only another pass finds. */
enum { MOST_PASSES = 6 };

typedef struct {
    const hl_selection *layers;
    hl_class_areas *classes;
    bool looks_for_thin; /* the first pass leaves that to the next, which has far fewer patches */
    bool has_changed;
} cover_stage;

typedef enum { STAYS, TOO_SMALL, TOO_THIN } patch_state;

typedef struct {
    const cover_stage *stage;
    const hl_survey *survey;
    const uint8_t *refusals;
    hl_patches patches;
    hl_patch_queue queue;
    hl_borders borders;
    /* For each face: */
    uint32_t *classes; /* a place in the areas of the classes, or HL_NONE */
    bool *thin, *must_stay, *dropped;
    double *areas_now; /* for each class */
} merger;

static const hl_selection *rules_of(const merger *self, size_t face)
{
    return hl_selection_for(self->survey, self->stage->layers, self->survey->graph.routes.at[face].shape);
}

static double least_area(const merger *self, size_t face)
{
    return rules_of(self, face)->min_area.size * rules_of(self, face)->min_area.size;
}

/* In the units of a patch's area. Those fall short of the true ones by up to 2% on lon/lat, where a gauge is
 * made to be safe as an upper bound and this is a lower one. */
static bool is_too_small(const merger *self, size_t face, double area)
{
    const double spherical_margin = 1.021;
    return area < least_area(self, face) * (rules_of(self, face)->min_area.spherical ? spherical_margin : 1);
}

static bool may_go(const merger *self, uint32_t patch)
{
    return !self->must_stay[patch] && !self->patches.at[patch].is_anchored;
}

static bool has_to_go(const merger *self, uint32_t patch)
{
    return may_go(self, patch) &&
           (self->thin[patch] || is_too_small(self, patch, self->patches.at[patch].area));
}

void hl_class_areas_free(hl_class_areas *classes)
{
    hl_pair_map_free(&classes->numbers);
    HL_RELEASE(classes->areas);
}

static bool number_class(const merger *self, uint32_t face)
{
    hl_class_areas *classes = self->stage->classes;
    uint32_t text = hl_class_of_face(self->survey, face);
    uint32_t layer = ~hl_layer_index(self->survey->rules, self->survey->graph.routes.at[face].shape);
    self->classes[face] = HL_NONE;
    if (text == HL_NONE)
        return true;
    if (!hl_pair_find(&classes->numbers, layer, text) &&
        !(HL_PUSH(classes->areas, 0) &&
          hl_pair_mark(&classes->numbers, layer, text, (unsigned)classes->areas.count)))
        return false;
    self->classes[face] = hl_pair_flags(&classes->numbers, layer, text) - 1;
    return true;
}

static bool measure_classes(merger *self)
{
    const hl_graph *graph = &self->survey->graph;
    hl_doubles *areas = &self->stage->classes->areas;
    size_t known = areas->count;
    for (uint32_t face = 0; face < graph->routes.count; face++)
        if (graph->routes.at[face].kind == HL_SHELL && !number_class(self, face))
            return false;
    self->areas_now = HL_NEW(double, areas->count);
    if (!self->areas_now)
        return false;
    for (uint32_t face = 0; face < graph->routes.count; face++)
        if (graph->routes.at[face].kind == HL_SHELL && self->classes[face] != HL_NONE)
            self->areas_now[self->classes[face]] += self->patches.at[face].own_area;
    for (size_t i = known; i < areas->count; i++)
        areas->at[i] = self->areas_now[i];
    return true;
}

static bool judge_thinness(const merger *self, uint32_t face, hl_overlay *overlay)
{
    return hl_find_if_thin(&self->patches, face, rules_of(self, face)->least_patch_width.size, overlay,
                           &self->thin[face]);
}

static void keep_largest_faces(const merger *self)
{
    const hl_graph *graph = &self->survey->graph;
    uint32_t largest = HL_NONE;
    for (uint32_t face = 0; face < graph->routes.count; face++) {
        if (graph->routes.at[face].kind != HL_SHELL || !rules_of(self, face)->keeps_features ||
            !hl_cell_may_be_largest(self->survey->rules->map->cell, graph, face))
            continue;
        bool same_shape =
            largest != HL_NONE && graph->routes.at[largest].shape == graph->routes.at[face].shape;
        if (same_shape && !hl_is_larger_face(&self->patches, face, largest))
            continue;
        if (same_shape)
            self->must_stay[largest] = false;
        self->must_stay[face] = true;
        largest = face;
    }
}

static void keep_if_box_is_large(const merger *self, uint32_t face)
{
    hl_box box = self->patches.at[face].box;
    double aspect = hl_ground_aspect(hl_ground_of(self->survey->rules), hl_box_centre(box).y);
    if (!is_too_small(self, face, aspect * (box.xmax - box.xmin) * (box.ymax - box.ymin)))
        self->must_stay[face] = true;
}

/* The two halves of a bow tie cancel, and so can a shell and a stray hole. Such a face's area says nothing
 * about its size, so it is judged by its box. */
static void keep_large_broken_faces(const merger *self)
{
    const hl_graph *graph = &self->survey->graph;
    HL_EACH (const hl_leaf, leaf, self->survey->index.leaves)
        HL_EACH_USE (use, graph, leaf->arc) {
            const hl_route *route = hl_use_route(graph, use);
            if (hl_route_is_ring(route) && self->survey->invalid[route->shape] &&
                (leaf->crossed || self->patches.at[route->face].own_area < 0))
                keep_if_box_is_large(self, route->face);
        }
}

/* What overlaps a shape that it is to join is larger than it seems. */
static void keep_overlapping_faces(const merger *self)
{
    const hl_graph *graph = &self->survey->graph;
    const hl_cell *cell = self->survey->rules->map->cell;
    for (size_t i = 0; cell && i < 2 * cell->links.entries.count; i++) {
        const hl_pair_entry *link = &cell->links.entries.at[i / 2];
        uint32_t shape = i % 2 ? link->high : link->low;
        if (!(link->flags & HL_LINK_BY_OVERLAP))
            continue;
        for (size_t face = hl_first_route(graph, shape);
             face < graph->routes.count && graph->routes.at[face].shape == shape; face++)
            self->must_stay[face] = true;
    }
}

static bool judge_faces(merger *self)
{
    const hl_graph *graph = &self->survey->graph;
    hl_overlay overlay = {0};
    bool ok = true;
    keep_largest_faces(self);
    keep_large_broken_faces(self);
    keep_overlapping_faces(self);
    HL_EACH (const hl_route, route, graph->routes)
        if (hl_route_is_ring(route) &&
            (self->refusals[route - graph->routes.at] != HL_NOT_REFUSED || route->rigid ||
             !route->path.count || hl_tolerance_of(self->survey->rules, route->shape) == 0))
            self->must_stay[route->face] = true;
    for (uint32_t face = 0; ok && face < graph->routes.count; face++) {
        if (graph->routes.at[face].kind != HL_SHELL)
            continue;
        if (self->stage->looks_for_thin && may_go(self, face) && !has_to_go(self, face))
            ok = judge_thinness(self, face, &overlay) && hl_team_goes_on(self->survey->team);
        if (ok && has_to_go(self, face))
            ok = hl_enqueue_patch(&self->queue, face);
    }
    hl_overlay_free(&overlay);
    return ok;
}

static bool may_take(const merger *self, const hl_border *border)
{
    return self->refusals[border->patch] != HL_MUST_NOT_MOVE;
}

static bool is_same_choice(const merger *self, const hl_border *a, const hl_border *b)
{
    return may_take(self, b) && (a == b || hl_are_of_one_class(self->survey, a->patch, b->patch));
}

/* Crossing another layer's border scores below all else. A neighbour of the patch's own class, which a cell
 * has had to leave, scores above all else. */
static double score_of(const merger *self, uint32_t patch, const hl_border *border)
{
    double length = 0, barred = 0;
    if (self->survey->rules->map->cell && hl_are_of_one_class(self->survey, patch, border->patch))
        return INFINITY;
    HL_EACH (const hl_border, other, self->borders)
        if (is_same_choice(self, border, other)) {
            length += other->length;
            barred += other->barred;
        }
    uint32_t number = self->classes[border->patch];
    if (barred > 0)
        return -barred;
    if (number == HL_NONE || !(self->areas_now[number] > 0))
        return length;
    double shortfall = self->stage->classes->areas.at[number] / self->areas_now[number];
    for (int i = 0; i < BALANCE_POWER; i++)
        length *= shortfall;
    return length;
}

/* The neighbour that is to lead: of the best class, one that must stay, or else the one with the largest
 * face. */
static const hl_border *choose_neighbour(const merger *self, uint32_t patch)
{
    const hl_border *best = NULL;
    double most = -INFINITY;
    HL_EACH (const hl_border, border, self->borders) {
        if (!may_take(self, border))
            continue;
        double score = best && is_same_choice(self, best, border) ? most : score_of(self, patch, border);
        if (score < most)
            continue;
        if (!best || score > most || self->must_stay[border->patch] ||
            (!self->must_stay[best->patch] && hl_is_larger_face(&self->patches, border->patch, best->patch)))
            best = border;
        most = score;
    }
    return best;
}

static void absorb(merger *self, uint32_t patch, uint32_t into)
{
    if (self->classes[patch] != HL_NONE)
        self->areas_now[self->classes[patch]] -= self->patches.at[patch].area;
    if (self->classes[into] != HL_NONE)
        self->areas_now[self->classes[into]] += self->patches.at[patch].area;
    hl_join_patches(&self->patches, patch, into);
}

static bool merge_patch(merger *self, uint32_t patch)
{
    if (!hl_find_neighbours_in_turn(&self->queue, patch, &self->borders))
        return false;
    const hl_border *chosen = choose_neighbour(self, patch);
    if (!chosen) {
        self->dropped[patch] = !self->borders.count;
        return true;
    }
    absorb(self, patch, chosen->patch);
    HL_EACH (const hl_border, border, self->borders)
        if (border != chosen && is_same_choice(self, chosen, border) && may_go(self, border->patch))
            absorb(self, border->patch, chosen->patch);
    self->thin[chosen->patch] = false; /* if it still is, the next pass finds that */
    return !has_to_go(self, chosen->patch) || hl_enqueue_patch(&self->queue, chosen->patch);
}

/* An island goes only if it is small, and if no lock holds it. */
static bool may_drop(const merger *self, uint32_t patch)
{
    HL_EACH_FACE (face, &self->patches, patch)
        if (hl_route_is_held(self->survey, face))
            return false;
    return true;
}

static bool is_empty_small_hole(const merger *self, size_t hole)
{
    const hl_graph *graph = &self->survey->graph;
    const hl_route *route = &graph->routes.at[hole];
    if (route->kind != HL_HOLE || self->refusals[hole] != HL_NOT_REFUSED ||
        self->refusals[route->face] == HL_MUST_NOT_MOVE || least_area(self, hole) == 0 ||
        !route->path.count || route->rigid)
        return false;
    HL_EACH_USE_OF_ROUTE (own, graph, hole)
        HL_EACH_USE (other, graph, own->arc)
            if (hl_use_is_ring(graph, other) && hl_face_is_left(graph, other) != hl_face_is_left(graph, own))
                return false;
    return is_too_small(self, hole, hl_ring_area(self->survey, hole)) &&
           !hl_route_is_held(self->survey, hole) &&
           !hl_cell_anchors_ring(self->survey->rules->map->cell, graph, hole);
}

static hl_cause cause_for(const merger *self, uint32_t face, uint32_t patch)
{
    if (face != patch && hl_are_of_one_class(self->survey, face, patch) && !self->dropped[patch])
        return HL_BY_CLASS_FIELD;
    return is_too_small(self, face, self->patches.at[face].own_area) || !self->stage->looks_for_thin
               ? HL_BY_MIN_AREA
               : HL_BY_MIN_WIDTH;
}

static bool propose_patch(const merger *self, uint32_t patch, hl_revision *revision)
{
    const hl_route *routes = self->survey->graph.routes.at;
    if (!self->dropped[patch] && self->patches.at[patch].next == HL_NONE)
        return true;
    HL_EACH_FACE (face, &self->patches, patch) {
        if (self->dropped[patch])
            hl_remove_polygon(revision, face, cause_for(self, face, patch), HL_NONE);
        else if (face == patch || self->patches.at[face].is_anchored)
            hl_remove_polygon(revision, face, HL_REPLACED, HL_NONE);
        else
            hl_remove_polygon(revision, face, cause_for(self, face, patch), routes[patch].shape);
    }
    return self->dropped[patch] || hl_dissolve_patch(&self->patches, patch, self->dropped, patch, revision);
}

static bool write_revision(const merger *self, hl_revision *revision)
{
    const hl_graph *graph = &self->survey->graph;
    for (uint32_t i = 0; i < graph->routes.count; i++)
        self->dropped[i] = self->dropped[i] ? may_drop(self, i) : is_empty_small_hole(self, i);
    for (uint32_t i = 0; i < graph->routes.count; i++) {
        if (graph->routes.at[i].kind == HL_HOLE && self->dropped[i])
            hl_remove_route(revision, i, HL_BY_MIN_AREA, HL_NONE);
    }
    for (uint32_t i = 0; i < graph->routes.count; i++)
        if (graph->routes.at[i].kind == HL_SHELL && hl_patch_of(&self->patches, i) == i &&
            !propose_patch(self, i, revision))
            return false;
    revision->liberties = HL_MAY_PART | HL_MAY_TAKE_GROUND;
    return true;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    cover_stage *stage = context;
    size_t count = survey->graph.routes.count;
    merger self = {stage,
                   survey,
                   refusals,
                   .classes = HL_NEW(uint32_t, count),
                   .thin = HL_NEW(bool, count),
                   .must_stay = HL_NEW(bool, count),
                   .dropped = HL_NEW(bool, count)};
    bool ok = self.classes && self.thin && self.must_stay && self.dropped &&
              hl_patches_init(&self.patches, survey) && hl_patch_queue_init(&self.queue, &self.patches) &&
              measure_classes(&self) && judge_faces(&self);
    for (uint32_t patch; ok && (patch = hl_next_patch(&self.queue)) != HL_NONE;)
        ok = merge_patch(&self, patch) && hl_team_goes_on(survey->team);
    if (ok)
        hl_join_within_shapes(&self.patches);
    ok = ok && write_revision(&self, revision);
    stage->has_changed = revision->removed_count > 0;
    hl_patch_queue_free(&self.queue);
    hl_patches_free(&self.patches);
    free(self.borders.at);
    free(self.classes);
    free(self.thin);
    free(self.must_stay);
    free(self.dropped);
    free(self.areas_now);
    return ok;
}

/* Whether an earlier pass has had no need to wait at any of these rings. */
static bool has_had_turn(const hl_survey *survey, size_t first, size_t end)
{
    for (size_t ring = first; ring < end; ring++) {
        hl_path path = survey->graph.routes.at[ring].path;
        for (size_t i = 0; i < path.count; i++)
            if (hl_cell_has_drawn(survey->rules->map->cell, path.points[i]))
                return true;
    }
    return false;
}

/* A piece of a face that is neither small nor thin shows that the whole face is not. Any other has to wait.
 */
static bool wait_if_small(const merger *self, uint32_t face, hl_overlay *overlay)
{
    const hl_graph *graph = &self->survey->graph;
    hl_cell *cell = self->survey->rules->map->cell;
    size_t end = hl_face_end(graph, face);
    bool waits = !has_had_turn(self->survey, face, end);
    if (waits && !is_too_small(self, face, self->patches.at[face].own_area)) {
        if (!judge_thinness(self, face, overlay))
            return false;
        waits = self->thin[face];
    }
    for (size_t ring = face; ring < end; ring++) {
        bool is_small_hole = ring != face && is_too_small(self, ring, hl_ring_area(self->survey, ring)) &&
                             hl_cell_anchors_ring(cell, graph, ring) &&
                             !has_had_turn(self->survey, ring, ring + 1);
        if ((waits || is_small_hole) && !hl_cell_wait_along(cell, graph->routes.at[ring].path))
            return false;
    }
    return true;
}

static bool put_off_anchored_patches(const cover_stage *stage, const hl_survey *survey)
{
    merger self = {stage, survey, .thin = HL_NEW(bool, survey->graph.routes.count)};
    hl_overlay overlay = {0};
    bool ok = self.thin && hl_patches_init(&self.patches, survey);
    for (uint32_t face = 0; ok && face < survey->graph.routes.count; face++)
        if (self.patches.at[face].is_anchored)
            ok = wait_if_small(&self, face, &overlay);
    hl_overlay_free(&overlay);
    hl_patches_free(&self.patches);
    free(self.thin);
    return ok;
}

bool hl_merge_small_patches(hl_survey *survey, const hl_selection *layers, hl_class_areas *classes)
{
    cover_stage stage = {layers, classes};
    bool asked = false, ok = true;
    for (size_t i = 0; i < survey->rules->layers.count; i++)
        asked |= layers[i].min_area.size > 0 || layers[i].least_patch_width.size > 0;
    if (!asked)
        return true;
    ok = hl_survey_accept(survey);
    for (int pass = 0; ok && pass < MOST_PASSES && (pass < 2 || stage.has_changed); pass++) {
        stage.looks_for_thin = pass > 0 && survey->rules->topology;
        ok = hl_revise(survey, propose, &stage);
    }
    return ok && (!survey->rules->map->cell || put_off_anchored_patches(&stage, survey));
}
