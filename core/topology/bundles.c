#include "topology/bundles.h"

#include "base/sets.h"
#include "geometry/index/box_tree.h"

/* A graph of this many vertices takes about a megabyte. */
enum { BUNDLE_VERTICES = 8192 };
/* Shapes that are taken alone cost more for each vertex, and come in batches of only a few thousand. */
enum { SHAPES_IN_ORDER = 32 };
/* A part costs the graph as much memory as 15 vertices do, so bundles pay where parts are about that small.
 */
enum { SMALL_PART = 16 };
/* With fewer bundles than this, or a group that is as large as one of so few, threads would be left idle. */
enum { FEWEST_BUNDLES = 8 };
/* Shapes that have more neighbours than this on average lie in heaps, which would take quadratic time. */
enum { MOST_NEIGHBOURS = 32 };

/* Fills the other two arrays from `bundle_of`. */
static bool list_shapes(hl_bundles *bundles, size_t shape_count)
{
    bundles->shapes = HL_NEW(uint32_t, shape_count);
    bundles->starts = HL_NEW(uint32_t, bundles->count + 1);
    if (!bundles->shapes || !bundles->starts)
        return false;
    for (size_t shape = 0; shape < shape_count; shape++)
        bundles->starts[bundles->bundle_of[shape]]++;
    for (size_t i = 1; i <= bundles->count; i++)
        bundles->starts[i] += bundles->starts[i - 1];
    for (size_t shape = shape_count; shape-- > 0;)
        bundles->shapes[--bundles->starts[bundles->bundle_of[shape]]] = (uint32_t)shape;
    return true;
}

bool hl_bundle_in_order(const hl_shapes *shapes, hl_bundles *bundles)
{
    size_t count = shapes->shapes.count;
    bundles->count = (count + SHAPES_IN_ORDER - 1) / SHAPES_IN_ORDER;
    bundles->bundle_of = HL_NEW(uint32_t, count);
    for (size_t shape = 0; bundles->bundle_of && shape < count; shape++)
        bundles->bundle_of[shape] = (uint32_t)(shape / SHAPES_IN_ORDER);
    return bundles->bundle_of && list_shapes(bundles, count);
}

/* Joins shapes into groups, each of which has to stay in one bundle. */
typedef struct {
    const hl_rules *rules;
    hl_box_tree tree;
    uint32_t *groups;   /* disjoint sets of shapes */
    uint32_t *vertices; /* for the shape that stands for a group: those of the group */
    size_t shape;       /* the one whose neighbours are sought */
    size_t most_vertices, joins_left;
} grouper;

/* False once the grouping is not worth going on with. */
static bool join_neighbour(void *context, size_t other)
{
    grouper *self = context;
    uint32_t own_group = hl_set_of(self->groups, self->shape), other_group = hl_set_of(self->groups, other);
    if (own_group != other_group) {
        hl_sets_join(self->groups, other_group, own_group);
        self->vertices[own_group] += self->vertices[other_group];
    }
    return self->vertices[own_group] <= self->most_vertices && --self->joins_left > 0;
}

/* The box in which a shape stays. The tenth that it has to spare is for rounding. */
static hl_box room_of(const hl_rules *rules, size_t shape)
{
    hl_box box = hl_shape_box(rules->map->shapes, shape);
    if (box.xmin > box.xmax)
        return box;
    double reach = 1.1 * rules->gauge.size, farthest = fmax(fabs(box.ymin), fabs(box.ymax));
    farthest = fmin(farthest + reach, rules->gauge.quarter_turn);
    return hl_box_widened(box, (hl_point){reach / hl_gauge_weight(&rules->gauge, farthest, farthest), reach});
}

static bool index_rooms(grouper *self, int threads)
{
    const hl_shapes *shapes = self->rules->map->shapes;
    hl_box *rooms = HL_NEW(hl_box, shapes->shapes.count);
    for (size_t shape = 0; rooms && shape < shapes->shapes.count; shape++) {
        rooms[shape] = room_of(self->rules, shape);
        self->vertices[shape] =
            hl_shape_start(shapes, shape + 1).first_vertex - shapes->shapes.at[shape].first_vertex;
    }
    bool ok = rooms && hl_box_tree_build_on(threads, &self->tree, rooms, shapes->shapes.count);
    free(rooms);
    return ok;
}

/* A shape at the edge of the world may go on in one at the other side, so all of those are one group. False
 * if the groups are of no use. */
static bool form_groups(grouper *self, hl_team *team)
{
    const hl_gauge *gauge = &self->rules->gauge;
    size_t at_edge = SIZE_MAX;
    for (size_t slot = 0; slot < self->rules->map->shapes->shapes.count; slot++) {
        hl_box room = self->tree.boxes[slot];
        self->shape = self->tree.items[slot];
        if (!hl_box_tree_search(&self->tree, room, slot, join_neighbour, self) || !hl_team_goes_on(team))
            return false;
        if (hl_inside_world(gauge, hl_box_corner(room, 0)) && hl_inside_world(gauge, hl_box_corner(room, 2)))
            continue;
        if (at_edge != SIZE_MAX && !join_neighbour(self, at_edge))
            return false;
        at_edge = self->shape;
    }
    return true;
}

/* Each group goes into the bundle that is being filled when its first shape comes up. */
static bool deal_groups(const grouper *self, hl_bundles *bundles)
{
    size_t count = self->rules->map->shapes->shapes.count, filled = BUNDLE_VERTICES;
    bundles->bundle_of = HL_NEW(uint32_t, count);
    if (!bundles->bundle_of)
        return false;
    for (size_t shape = 0; shape < count; shape++)
        bundles->bundle_of[shape] = HL_NONE;
    for (size_t shape = 0; shape < count; shape++) {
        uint32_t group = hl_set_of(self->groups, shape);
        if (bundles->bundle_of[group] == HL_NONE) {
            if (filled >= BUNDLE_VERTICES) {
                bundles->count++;
                filled = 0;
            }
            bundles->bundle_of[group] = (uint32_t)bundles->count - 1;
            filled += self->vertices[group];
        }
        bundles->bundle_of[shape] = bundles->bundle_of[group];
    }
    return list_shapes(bundles, count);
}

bool hl_bundle_neighbours(const hl_rules *rules, hl_team *team, hl_bundles *bundles)
{
    const hl_shapes *shapes = rules->map->shapes;
    size_t count = shapes->shapes.count, vertices = shapes->points.count;
    /* A circular arc may bulge out of the box of its chords. */
    if (vertices < (size_t)FEWEST_BUNDLES * BUNDLE_VERTICES || vertices / SMALL_PART > shapes->parts.count ||
        shapes->arcs.count > 0)
        return true;
    grouper self = {.rules = rules,
                    .groups = hl_sets_new(count),
                    .vertices = HL_NEW(uint32_t, count),
                    .most_vertices = vertices / FEWEST_BUNDLES,
                    .joins_left = MOST_NEIGHBOURS * count};
    bool ok = self.groups && self.vertices && index_rooms(&self, team->threads);
    bool are_useful = ok && form_groups(&self, team);
    hl_box_tree_free(&self.tree);
    ok = ok && hl_team_goes_on(team) && (!are_useful || deal_groups(&self, bundles));
    free(self.groups);
    free(self.vertices);
    return ok;
}

void hl_bundles_free(hl_bundles *bundles)
{
    free(bundles->bundle_of);
    free(bundles->shapes);
    free(bundles->starts);
}
