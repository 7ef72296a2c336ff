/* Polygons are valid if no ring meets itself, two rings meet only at points and do not cross there, no chain
 * of such points cuts a polygon in two, and the rings nest as their kinds say. */
#include "geometry/shapes/plain_validity.h"

#include "base/sets.h"
#include "geometry/index/box_tree.h"
#include "geometry/plane/predicates.h"
#include "geometry/plane/runs.h"

enum { LEAF_SIZE = 16 };
/* Many holes in one row would make the rays take quadratic time, so they get this many visits for each leaf.
 */
enum { VISITS_PER_LEAF = 256 };

typedef struct {
    const hl_point *points;
    size_t last;    /* the closing vertex */
    uint32_t shell; /* itself, or the ring that it is a hole of */
    hl_box box;
    size_t crossed_by; /* the number of the present ray, while that has crossed it an odd number of times */
} ring;

/* A few successive segments of a ring. */
typedef struct {
    uint32_t ring, first;
} leaf;

typedef struct {
    HL_ARRAY(ring) rings;
    HL_ARRAY(leaf) leaves;
    hl_box_tree tree;
    uint32_t *joined; /* sets of rings of one polygon that touch */
    size_t rays, visits_left;
} polygons;

static hl_run run_of(const ring *own, size_t first, size_t end)
{
    return (hl_run){own->points, sizeof *own->points, own->last, first, HL_MIN(end, own->last)};
}

static hl_run leaf_run(const polygons *all, size_t number)
{
    leaf own = all->leaves.at[number];
    return run_of(&all->rings.at[own.ring], own.first, own.first + LEAF_SIZE);
}

static bool turns_back(hl_point before, hl_point at, hl_point after)
{
    return hl_dot(hl_sub(at, before), hl_sub(after, at)) <= 0 && hl_side(before, at, after) == 0;
}

/* For two segments of one ring. */
static bool are_apart(void *context, size_t one, size_t other)
{
    const ring *own = context;
    size_t first = HL_MIN(one, other), second = HL_MAX(one, other);
    const hl_point *a = own->points + first, *b = own->points + second;
    if (second == first + 1)
        return !turns_back(a[0], a[1], b[1]);
    if (first == 0 && second + 1 == own->last)
        return !turns_back(b[0], a[0], a[1]);
    return hl_segment_contact(a[0], a[1], b[0], b[1]) == HL_APART;
}

typedef struct {
    polygons *all;
    size_t leaves[2];
} leaf_pair;

static hl_point point_before(const ring *own, size_t vertex)
{
    return own->points[vertex > 0 ? vertex - 1 : own->last - 1];
}

/* 1 if the direction from `at` to p is strictly between those to `from` and `to`, anticlockwise; -1 if it is
 * strictly outside; and 0 if it is one of them. */
static int side_of_corner(hl_point at, hl_point from, hl_point to, hl_point p)
{
    return hl_compare_directions(at, from, p) * hl_compare_directions(at, p, to) *
           hl_compare_directions(at, to, from);
}

/* For two rings that share a vertex. */
static bool may_touch(polygons *all, const uint32_t numbers[2], size_t i, size_t k)
{
    const ring *a = &all->rings.at[numbers[0]], *b = &all->rings.at[numbers[1]];
    hl_point at = a->points[i], from = point_before(a, i), to = a->points[i + 1];
    if (side_of_corner(at, from, to, point_before(b, k)) * side_of_corner(at, from, to, b->points[k + 1]) <=
        0)
        return false;
    if (a->shell != b->shell)
        return true;
    if (hl_set_of(all->joined, numbers[0]) == hl_set_of(all->joined, numbers[1]))
        return false;
    hl_sets_join(all->joined, numbers[0], numbers[1]);
    return true;
}

/* For segments of two rings. A shared vertex is judged with the two segments that start there. */
static bool at_most_touch(void *context, size_t i, size_t k)
{
    const leaf_pair *pair = context;
    polygons *all = pair->all;
    const uint32_t numbers[] = {all->leaves.at[pair->leaves[0]].ring, all->leaves.at[pair->leaves[1]].ring};
    const hl_point *a = all->rings.at[numbers[0]].points + i, *b = all->rings.at[numbers[1]].points + k;
    if (hl_same(a[0], b[0]))
        return may_touch(all, numbers, i, k);
    return hl_same(a[0], b[1]) || hl_same(a[1], b[0]) || hl_same(a[1], b[1]) ||
           hl_segment_contact(a[0], a[1], b[0], b[1]) == HL_APART;
}

static bool compare_leaves(void *context, size_t other)
{
    leaf_pair *pair = context;
    polygons *all = pair->all;
    size_t own = pair->leaves[0];
    ring *own_ring = &all->rings.at[all->leaves.at[own].ring];
    if (other == own)
        return hl_run_self_pairs(leaf_run(all, own), are_apart, own_ring);
    pair->leaves[1] = other;
    hl_box window = hl_box_overlap(hl_box_tree_box(&all->tree, own), hl_box_tree_box(&all->tree, other));
    if (all->leaves.at[own].ring == all->leaves.at[other].ring)
        return hl_run_pairs(leaf_run(all, own), leaf_run(all, other), window, are_apart, own_ring);
    return hl_run_pairs(leaf_run(all, own), leaf_run(all, other), window, at_most_touch, pair);
}

static bool meet_only_as_allowed(polygons *all)
{
    for (size_t slot = 0; slot < all->leaves.count; slot++)
        if (!hl_box_tree_search(&all->tree, all->tree.boxes[slot], slot, compare_leaves,
                                &(leaf_pair){all, {all->tree.items[slot]}}))
            return false;
    return true;
}

/* Finds the rings that are round one of them, by a ray from one of its vertices. */
typedef struct {
    polygons *all;
    uint32_t ring;
    hl_point from;
    int depth; /* the shells round it less the holes: of its own polygon for a hole, and of others for a shell
                */
} ray;

static bool may_hold(const ray *cast, uint32_t other)
{
    const ring *inner = &cast->all->rings.at[cast->ring], *outer = &cast->all->rings.at[other];
    bool is_hole = inner->shell != cast->ring, same_polygon = inner->shell == outer->shell;
    return other != cast->ring && is_hole == same_polygon && hl_box_covers(outer->box, inner->box);
}

/* False if the ray starts on this leaf, and so can tell nothing. */
static bool cast_through(void *context, size_t number)
{
    ray *cast = context;
    polygons *all = cast->all;
    uint32_t other = all->leaves.at[number].ring;
    if (all->visits_left == 0)
        return false;
    all->visits_left--;
    if (!may_hold(cast, other))
        return true;
    ring *outer = &all->rings.at[other];
    int sign = outer->shell == other ? 1 : -1;
    hl_run run = leaf_run(all, number);
    for (size_t i = run.first; i < run.end; i++) {
        if (hl_same(cast->from, outer->points[i]))
            return false;
        if (!hl_ray_crosses(cast->from, outer->points[i], outer->points[i + 1]))
            continue;
        bool was_odd = outer->crossed_by == all->rays;
        outer->crossed_by = was_odd ? 0 : all->rays;
        cast->depth += was_odd ? -sign : sign;
    }
    return true;
}

static bool lies_where_it_should(polygons *all, uint32_t number)
{
    const ring *own = &all->rings.at[number];
    for (size_t i = 0; i < own->last && all->visits_left > 0; i++) {
        ray cast = {all, number, own->points[i]};
        all->rays++;
        if (hl_box_tree_search(&all->tree, (hl_box){cast.from.x, cast.from.y, INFINITY, cast.from.y}, 0,
                               cast_through, &cast))
            return cast.depth == (own->shell == number ? 0 : 1);
    }
    return false;
}

static bool list_rings(polygons *all, const hl_shapes *shapes, size_t shape)
{
    for (uint32_t number = 0, shell = 0; number < hl_shapes_part_count(shapes, shape); number++) {
        hl_part_kind kind = HL_POINT;
        hl_path path = hl_shapes_part(shapes, shape, number, &kind);
        if (kind == HL_SHELL)
            shell = number;
        ring own = {path.points, path.count - 1, shell, hl_box_around(path.points, path.count)};
        if (!HL_PUSH(all->rings, own))
            return false;
        for (uint32_t first = 0; first + 1 < path.count; first += LEAF_SIZE)
            if (!HL_PUSH(all->leaves, (leaf){number, first}))
                return false;
    }
    return true;
}

static bool index_leaves(polygons *all)
{
    hl_box *boxes = HL_NEW(hl_box, all->leaves.count);
    for (size_t i = 0; boxes && i < all->leaves.count; i++) {
        hl_run run = leaf_run(all, i);
        boxes[i] = hl_run_box(&run);
    }
    bool ok = boxes && hl_box_tree_build(&all->tree, boxes, all->leaves.count);
    free(boxes);
    return ok;
}

static bool judge_together(const hl_shapes *shapes, size_t shape, bool *valid)
{
    polygons all = {.joined = hl_sets_new(hl_shapes_part_count(shapes, shape))};
    bool ok = all.joined && list_rings(&all, shapes, shape) && index_leaves(&all);
    *valid = ok && meet_only_as_allowed(&all);
    all.visits_left = VISITS_PER_LEAF * all.leaves.count;
    for (uint32_t number = 0; *valid && number < all.rings.count; number++)
        *valid = lies_where_it_should(&all, number);
    hl_box_tree_free(&all.tree);
    free(all.rings.at);
    free(all.leaves.at);
    free(all.joined);
    return ok;
}

bool hl_see_if_plainly_valid(const hl_shapes *shapes, size_t shape, bool *valid)
{
    size_t count = hl_shapes_part_count(shapes, shape);
    hl_path path = {0};
    *valid = false;
    for (size_t i = 0; i < count; i++) {
        hl_part_kind kind = HL_POINT;
        path = hl_shapes_part(shapes, shape, i, &kind);
        if (kind < HL_SHELL || !path.count)
            return true;
    }
    if (count != 1)
        return judge_together(shapes, shape, valid);
    ring only = {path.points, path.count - 1};
    *valid = hl_run_self_pairs(run_of(&only, 0, only.last), are_apart, &only);
    return true;
}
