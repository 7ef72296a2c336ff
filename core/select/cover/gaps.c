/* Polygons that face each other across a gap are grown by half of MIN_GAP and shrunk again. Each piece of
 * ground that this adds between two of them is a bridge, unless another polygon of the layer is in the way.
 * So only empty ground is filled, and the coverage stays whole. */
#include <float.h>

#include "geometry/plane/predicates.h"
#include "select/cover/cover.h"
#include "select/patch_outlines.h"
#include "topology/cells/anchors.h"
#include "topology/check/relations.h"
#include "topology/held.h"
#include "topology/revise.h"

/* A bridge reaches this share of the gap into the polygons on its sides, so that rounding cannot part them.
 */
#define OVERLAP 0.001
/* A bridge stays this share of the gap away from a polygon of another class, which leaves room to draw both.
 */
#define CLEARING 0.25
/* Two sides face each other if the way from one to the other leaves both by at least this sine. Two sides in
 * a row along the edge of a map do not. */
#define FACING_SINE 0.3

typedef struct {
    uint32_t face;     /* one that it joins */
    size_t first, end; /* its rings */
} bridge;

typedef struct {
    const hl_survey *survey;
    const hl_selection *layers;
    const uint8_t *refusals;
    hl_patches groups;  /* faces that may be joined */
    hl_patches patches; /* faces that are */
    hl_overlay overlay;
    hl_paths members, gaps, piece, bridge_rings;
    HL_ARRAY(bridge) bridges;
    hl_sides sides;                /* those of the piece */
    hl_indices touched, obstacles; /* the faces that the piece touches, of its group and of none */
    hl_paths seam_clearings;       /* round the frozen borders of its group that are near it */
} gap_closer;

static const hl_selection *rules_of(const gap_closer *self, size_t face)
{
    return hl_selection_for(self->survey, self->layers, self->survey->graph.routes.at[face].shape);
}

static uint32_t layer_of(const gap_closer *self, size_t route)
{
    return hl_layer_of(self->survey->rules, self->survey->graph.routes.at[route].shape);
}

static bool is_frozen(const gap_closer *self, const hl_use *use)
{
    return hl_cell_freezes(self->survey->rules->map->cell, &self->survey->graph.arcs.at[use->arc]);
}

/* Uniting polygons that overlap adds a vertex wherever their sides cross. */
static bool may_be_joined(const gap_closer *self, const hl_route *ring)
{
    if (!hl_route_is_ring(ring) || ring->rigid || self->refusals[ring->face] != HL_NOT_REFUSED ||
        self->survey->invalid[ring->shape])
        return false;
    const hl_selection *rules = rules_of(self, ring->face);
    return rules->min_gap.size > 0 || (rules->dissolves_classes &&
                                       !hl_rules_for(self->survey->rules, ring->shape)->terms.keeps_vertices);
}

/* Whether a use is by a face that may be joined, with none of its layer on the other side. */
static bool borders_on_gap(const gap_closer *self, const hl_use *own)
{
    const hl_graph *graph = &self->survey->graph;
    if (!may_be_joined(self, hl_use_route(graph, own)))
        return false;
    HL_EACH_USE (other, graph, own->arc)
        if (hl_face_each_other(self->survey, own, other))
            return false;
    return !hl_use_is_held(self->survey, own);
}

typedef struct {
    gap_closer *closer;
    size_t leaf;
    const hl_use *uses[2];
    hl_run runs[2];
    hl_point margin; /* the gap, in x and in y */
    bool overlap, face_each_other;
} gap_search;

static bool leaves_outward(const gap_search *self, int side, const hl_point segment[2], hl_point way)
{
    hl_point along = hl_unit_vector(hl_sub(segment[1], segment[0]));
    double sine = hl_cross(along, hl_unit_vector(way));
    return (hl_face_is_left(&self->closer->survey->graph, self->uses[side]) ? -sine : sine) > FACING_SINE;
}

static bool compare_segments(void *context, size_t first, size_t second)
{
    gap_search *self = context;
    hl_point ends[2][2] = {{hl_run_point(&self->runs[0], first), hl_run_point(&self->runs[0], first + 1)},
                           {hl_run_point(&self->runs[1], second), hl_run_point(&self->runs[1], second + 1)}};
    self->overlap = hl_segment_contact(ends[0][0], ends[0][1], ends[1][0], ends[1][1]) == HL_CROSSING;
    if (self->overlap || self->margin.y == 0)
        return !self->overlap;
    hl_local_frame in_gaps = {ends[0][0], {1 / self->margin.x, 1 / self->margin.y}};
    for (int i = 0; i < 4; i++)
        ends[i / 2][i % 2] = hl_to_local(&in_gaps, ends[i / 2][i % 2]);
    for (int i = 0; i < 4; i++) {
        int side = i / 2;
        const hl_point *own = ends[side], *other = ends[1 - side];
        hl_point way =
            hl_sub(hl_between(other[0], other[1], hl_foot(own[i % 2], other[0], other[1])), own[i % 2]);
        self->face_each_other |= hl_norm(way) < 1 && leaves_outward(self, side, own, way) &&
                                 leaves_outward(self, 1 - side, other, hl_times(way, -1));
    }
    return true;
}

static void join(hl_patches *patches, uint32_t a, uint32_t b)
{
    hl_join_smaller_to_larger(patches, hl_patch_of(patches, a), hl_patch_of(patches, b));
}

static bool are_alike(const gap_closer *self, uint32_t a, uint32_t b)
{
    return layer_of(self, a) == layer_of(self, b) &&
           (!rules_of(self, a)->has_classes || hl_are_of_one_class(self->survey, a, b));
}

static bool compare_leaves(void *context, size_t leaf)
{
    gap_search *self = context;
    gap_closer *closer = self->closer;
    const hl_survey *survey = closer->survey;
    uint32_t own = hl_use_route(&survey->graph, self->uses[0])->face;
    HL_EACH_USE (use, &survey->graph, survey->index.leaves.at[leaf].arc) {
        uint32_t other = hl_use_route(&survey->graph, use)->face;
        if (other == HL_NONE || other == own || !are_alike(closer, own, other) ||
            (other < own && !is_frozen(closer, use)) || !borders_on_gap(closer, use))
            continue;
        self->uses[1] = use;
        self->runs[1] = hl_leaf_source(&survey->index, leaf);
        self->overlap = self->face_each_other = false;
        hl_run_near_pairs(self->runs[0], self->runs[1], self->margin, compare_segments, self);
        if (self->overlap)
            join(&closer->patches, own, other);
        if (self->overlap || self->face_each_other)
            join(&closer->groups, own, other);
    }
    return true;
}

static bool find_groups(gap_closer *self)
{
    const hl_index *index = &self->survey->index;
    for (size_t leaf = 0; leaf < index->leaves.count; leaf++) {
        HL_EACH_USE (use, index->graph, index->leaves.at[leaf].arc) {
            if (!borders_on_gap(self, use) || is_frozen(self, use))
                continue;
            gap_search search = {self, leaf, {use}, {hl_leaf_source(index, leaf)}};
            hl_box box = hl_run_box(&search.runs[0]);
            search.margin = hl_gauge_margin(&rules_of(self, use->route)->min_gap, box);
            hl_box_tree_search(&index->tree, hl_box_widened(box, search.margin), 0, compare_leaves, &search);
        }
        if (!hl_team_goes_on(self->survey->team))
            return false;
    }
    return true;
}

/* Joins those faces of two shapes whose boxes meet. `is_free` says which routes are faces that may be. */
static void join_shapes(gap_closer *self, const hl_pair_entry *shapes, const bool *is_free)
{
    const hl_graph *graph = &self->survey->graph;
    uint32_t first = (uint32_t)hl_first_route(graph, shapes->high);
    size_t ends[] = {hl_first_route(graph, shapes->low + 1), hl_first_route(graph, shapes->high + 1)};
    uint32_t a = (uint32_t)hl_first_route(graph, shapes->low);
    if (!are_alike(self, a, first))
        return;
    for (; a < ends[0]; a++)
        for (uint32_t b = first; is_free[a] && b < ends[1]; b++)
            if (is_free[b] && hl_boxes_meet(self->patches.at[a].box, self->patches.at[b].box)) {
                join(&self->patches, a, b);
                join(&self->groups, a, b);
            }
}

/* Polygons can overlap where no two sides cross: one lies in the other, or their outlines meet only at
 * vertices, as those on a grid do. In a cell, no overlap may be missed, since a bridge may have made it, and
 * sides that cross may be frozen. */
static bool find_uncrossed_overlaps(gap_closer *self)
{
    const hl_graph *graph = &self->survey->graph;
    bool *is_free = HL_NEW(bool, graph->routes.count), *concerned = HL_NEW(bool, graph->source->shapes.count);
    bool ok = is_free && concerned;
    for (size_t i = 0; ok && i < graph->uses.count; i++) {
        const hl_use *use = &graph->uses.at[i];
        const hl_route *route = hl_use_route(graph, use);
        if (is_frozen(self, use) && may_be_joined(self, route))
            is_free[route->face] = true;
        else if (borders_on_gap(self, use))
            is_free[route->face] = concerned[route->shape] = true;
    }
    hl_relations relations = {concerned};
    ok = ok && hl_find_relations(self->survey, &relations);
    HL_EACH (const hl_pair_entry, pair, relations.pairs.entries)
        if (ok && (pair->flags & HL_OVERLAP) && (self->survey->rules->map->cell || !(pair->flags & HL_CROSS)))
            join_shapes(self, pair, is_free);
    hl_relations_free(&relations);
    free(is_free);
    free(concerned);
    return ok;
}

typedef struct {
    gap_closer *closer;
    uint32_t group;
} bridge_search;

static bool touches_piece(const gap_closer *self, hl_run run)
{
    for (size_t i = run.first; i < run.end; i++)
        if (hl_sides_approach(&self->sides, hl_run_point(&run, i), hl_run_point(&run, i + 1), DBL_MIN)
                .crosses)
            return true;
    return hl_sides_hold(&self->sides, hl_run_point(&run, run.first));
}

static bool note_touched_faces(void *context, size_t leaf)
{
    const bridge_search *self = context;
    gap_closer *closer = self->closer;
    const hl_index *index = &closer->survey->index;
    if (!touches_piece(closer, hl_leaf_source(index, leaf)))
        return true;
    HL_EACH_USE (use, index->graph, index->leaves.at[leaf].arc) {
        if (!hl_use_is_ring(index->graph, use) ||
            layer_of(closer, use->route) != layer_of(closer, self->group))
            continue;
        hl_indices *list =
            hl_patch_of_use(&closer->groups, use) == self->group ? &closer->touched : &closer->obstacles;
        uint32_t face = hl_use_route(index->graph, use)->face;
        if ((!list->count || HL_LAST(*list) != face) && !HL_PUSH(*list, face))
            return false;
    }
    return true;
}

/* Takes one polygon of `gaps` as the piece, in the map's coordinates, and lists the faces that it touches. */
static bool take_piece(gap_closer *self, uint32_t group, const hl_paths *gaps, size_t *next)
{
    hl_local_frame frame = hl_frame_of_patch(&self->groups, group);
    self->touched.count = self->obstacles.count = 0;
    if (!hl_take_polygon(gaps, next, &self->piece) ||
        !hl_grow_and_shrink(&self->overlay, &self->piece, OVERLAP * rules_of(self, group)->min_gap.size, 0))
        return false;
    HL_EACH (hl_point, point, self->piece.points)
        *point = hl_from_local(&frame, *point);
    return hl_sides_set(&self->sides, &self->piece) &&
           hl_box_tree_search(&self->survey->index.tree, self->sides.box, 0, note_touched_faces,
                              &(bridge_search){self, group});
}

static bool touches_several(const gap_closer *self)
{
    HL_EACH (const uint32_t, face, self->touched)
        if (*face != self->touched.at[0])
            return true;
    return false;
}

static bool add_clearing(hl_paths *clearings, hl_point a, hl_point b, double width)
{
    hl_point along = hl_times(hl_unit_vector(hl_sub(b, a)), width), left = hl_left_of(along);
    a = hl_sub(a, along);
    b = hl_add(b, along);
    const hl_point ring[] = {hl_sub(a, left), hl_sub(b, left), hl_add(b, left), hl_add(a, left),
                             hl_sub(a, left)};
    return hl_paths_add(clearings, ring, HL_COUNT(ring));
}

static bool clear_frozen_leaf(void *context, size_t leaf)
{
    const bridge_search *self = context;
    gap_closer *closer = self->closer;
    const hl_index *index = &closer->survey->index;
    bool is_own = false;
    HL_EACH_USE (use, index->graph, index->leaves.at[leaf].arc)
        if (hl_use_is_ring(index->graph, use) && hl_patch_of_use(&closer->groups, use) == self->group &&
            is_frozen(closer, use))
            is_own = true;
    hl_local_frame frame = hl_frame_of_patch(&closer->groups, self->group);
    hl_run run = hl_leaf_source(index, leaf);
    for (size_t i = run.first; is_own && i < run.end; i++)
        if (!add_clearing(&closer->seam_clearings, hl_to_local(&frame, hl_run_point(&run, i)),
                          hl_to_local(&frame, hl_run_point(&run, i + 1)),
                          rules_of(closer, self->group)->min_gap.size))
            return false;
    return true;
}

/* In a cell, the ground beside a frozen border may be another cell's, or have things on it that are not here.
 */
static bool find_seam_clearings(gap_closer *self, uint32_t group)
{
    hl_box box = self->sides.box;
    hl_paths_clear(&self->seam_clearings);
    return !self->survey->rules->map->cell ||
           hl_box_tree_search(&self->survey->index.tree,
                              hl_box_widened(box, hl_gauge_margin(&rules_of(self, group)->min_gap, box)), 0,
                              clear_frozen_leaf, &(bridge_search){self, group});
}

/* Keeps the piece as a bridge if it touches several faces of the group, and no other. */
static bool keep_if_bridge(gap_closer *self)
{
    if (!touches_several(self) || self->obstacles.count)
        return true;
    hl_cell *cell = self->survey->rules->map->cell;
    for (size_t i = 0; cell && i < self->piece.points.count; i++)
        if (hl_point_map_add(&cell->bridges, self->piece.points.at[i]) == HL_NONE)
            return false;
    HL_EACH (const uint32_t, face, self->touched)
        join(&self->patches, *face, self->touched.at[0]);
    size_t first = self->bridge_rings.ends.count;
    for (size_t i = 0; i < self->piece.ends.count; i++) {
        hl_path ring = hl_paths_at(&self->piece, i);
        if (!hl_paths_add(&self->bridge_rings, ring.points, ring.count))
            return false;
    }
    return HL_PUSH(self->bridges, (bridge){self->touched.at[0], first, self->bridge_rings.ends.count});
}

static int by_number(const void *first, const void *second)
{
    return HL_ORDER(*(const uint32_t *)first, *(const uint32_t *)second);
}

/* Tries again what is left of one polygon of the gaps, once a clearing is cut round each obstacle in it. */
static bool go_round_obstacles(gap_closer *self, uint32_t group, size_t polygon)
{
    hl_local_frame frame = hl_frame_of_patch(&self->groups, group);
    hl_paths clearings = {0}, left = {0};
    bool ok = hl_take_polygon(&self->gaps, &polygon, &left);
    HL_SORT(self->obstacles, by_number);
    for (size_t i = 0; ok && i < self->obstacles.count; i++)
        if (i == 0 || self->obstacles.at[i] != self->obstacles.at[i - 1])
            ok = hl_add_face_outline(&self->survey->graph, self->obstacles.at[i], &frame, &clearings);
    ok = ok &&
         hl_grow_and_shrink(&self->overlay, &clearings, CLEARING * rules_of(self, group)->min_gap.size, 0) &&
         hl_append_outline(&self->seam_clearings, &clearings) &&
         hl_cut_away(&self->overlay, &left, &clearings, 0);
    for (size_t next = 0; ok && next < left.ends.count;)
        ok = take_piece(self, group, &left, &next) && keep_if_bridge(self);
    hl_paths_free(&clearings);
    hl_paths_free(&left);
    return ok;
}

static bool find_bridges(gap_closer *self, uint32_t group)
{
    double gap = rules_of(self, group)->min_gap.size;
    hl_local_frame frame = hl_frame_of_patch(&self->groups, group);
    bool ok = true;
    hl_paths_clear(&self->members);
    hl_paths_clear(&self->gaps);
    HL_EACH_FACE (face, &self->groups, group)
        ok = ok && hl_add_face_outline(&self->survey->graph, face, &frame, &self->members) &&
             hl_add_face_outline(&self->survey->graph, face, &frame, &self->gaps);
    ok = ok && hl_grow_and_shrink(&self->overlay, &self->gaps, gap / 2, (1 + OVERLAP) * gap / 2) &&
         hl_cut_away(&self->overlay, &self->gaps, &self->members, 0);
    for (size_t first = 0, next = 0; ok && next < self->gaps.ends.count; first = next) {
        ok = take_piece(self, group, &self->gaps, &next) && hl_team_goes_on(self->survey->team);
        if (!ok || !touches_several(self))
            continue;
        ok = find_seam_clearings(self, group);
        if (self->obstacles.count || self->seam_clearings.ends.count)
            ok = ok && go_round_obstacles(self, group, first);
        else
            ok = ok && keep_if_bridge(self);
    }
    return ok;
}

static int by_face(const void *first, const void *second)
{
    const bridge *a = first, *b = second;
    return HL_ORDER(a->face, b->face);
}

/* A face that its cell cannot give to the leader. The bridges reach into it, so that it is found again. */
static bool is_left_to_join(const gap_closer *self, uint32_t face, uint32_t patch)
{
    const hl_route *routes = self->survey->graph.routes.at;
    return self->patches.at[face].is_anchored && routes[face].shape != routes[patch].shape;
}

/* `bridges` are the patch's own. */
static bool unite_patch(gap_closer *self, uint32_t patch, const bridge *bridges, size_t count,
                        hl_revision *revision)
{
    const hl_graph *graph = &self->survey->graph;
    const hl_local_frame unchanged = {{0, 0}, {1, 1}};
    size_t united = 0;
    bool ok = true;
    hl_paths_clear(&self->members);
    HL_EACH_FACE (face, &self->patches, patch) {
        if (is_left_to_join(self, face, patch)) {
            ok = ok && hl_pair_mark(&self->survey->rules->map->cell->links, graph->routes.at[face].shape,
                                    graph->routes.at[patch].shape, HL_LINK_BY_OVERLAP);
        } else {
            ok = ok && hl_add_face_outline(graph, face, &unchanged, &self->members);
            united++;
        }
    }
    if (united == 1 && !count)
        return ok;
    for (const bridge *one = bridges; one < bridges + count; one++)
        for (size_t i = one->first; ok && i < one->end; i++)
            ok = hl_add_local_path(&self->members, &unchanged, hl_paths_at(&self->bridge_rings, i));
    ok = ok && hl_grow_and_shrink(&self->overlay, &self->members, 0, 0);
    if (!ok || !self->members.ends.count)
        return ok;
    HL_EACH_FACE (face, &self->patches, patch) {
        if (is_left_to_join(self, face, patch))
            continue;
        if (face == patch || self->patches.at[face].is_anchored)
            hl_remove_polygon(revision, face, HL_REPLACED, HL_NONE);
        else
            hl_remove_polygon(revision, face, count ? HL_BY_MIN_GAP : HL_BY_CLASS_FIELD,
                              graph->routes.at[patch].shape);
    }
    return hl_add_outline_of_patch(&self->patches, patch, &self->members, revision);
}

static bool unite_patches(gap_closer *self, hl_revision *revision)
{
    const hl_graph *graph = &self->survey->graph;
    hl_join_within_shapes(&self->patches);
    HL_EACH (bridge, one, self->bridges)
        one->face = hl_patch_of(&self->patches, one->face);
    HL_SORT(self->bridges, by_face);
    for (uint32_t patch = 0, first = 0, end = 0; patch < graph->routes.count; patch++, first = end) {
        while (end < self->bridges.count && self->bridges.at[end].face == patch)
            end++;
        if (hl_leads_several_faces(&self->patches, patch) &&
            !unite_patch(self, patch, end > first ? &self->bridges.at[first] : NULL, end - first, revision))
            return false;
    }
    return true;
}

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    gap_closer self = {survey, context, refusals};
    bool ok = hl_patches_init(&self.groups, survey) && hl_patches_init(&self.patches, survey) &&
              find_groups(&self) && find_uncrossed_overlaps(&self);
    for (uint32_t group = 0; ok && group < survey->graph.routes.count; group++)
        if (hl_leads_several_faces(&self.groups, group) && rules_of(&self, group)->min_gap.size > 0)
            ok = find_bridges(&self, group);
    ok = ok && unite_patches(&self, revision);
    revision->liberties = HL_MAY_PART | HL_MAY_TAKE_GROUND;
    if (survey->rules->map->cell)
        revision->linked = &survey->rules->map->cell->links;
    hl_patches_free(&self.groups);
    hl_patches_free(&self.patches);
    hl_overlay_free(&self.overlay);
    hl_paths_free(&self.members);
    hl_paths_free(&self.gaps);
    hl_paths_free(&self.piece);
    hl_paths_free(&self.seam_clearings);
    hl_paths_free(&self.bridge_rings);
    free(self.bridges.at);
    free(self.touched.at);
    free(self.obstacles.at);
    hl_sides_free(&self.sides);
    return ok;
}

/* What a bridge has added beside a border that is put off has to wait too. */
static bool bridge_gaps(hl_survey *survey, const hl_selection *layers)
{
    const hl_cell *cell = survey->rules->map->cell;
    return hl_wait_beside_gaps(survey, layers) && hl_revise(survey, propose, (void *)layers) &&
           (!cell || !cell->bridges.points.count || hl_wait_beside_gaps(survey, layers));
}

bool hl_bridge_gaps(hl_survey *survey, const hl_selection *layers)
{
    for (size_t i = 0; i < survey->rules->layers.count; i++)
        if (layers[i].min_gap.size > 0 || layers[i].dissolves_classes)
            return bridge_gaps(survey, layers);
    return true;
}
