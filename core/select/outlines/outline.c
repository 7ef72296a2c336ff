#include "select/outlines/outline.h"

#include "geometry/plane/predicates.h"

/* Up to this many sides, trying each is quicker than building an index. */
enum { FEW_SIDES = 48 };

bool hl_add_local_path(hl_paths *paths, const hl_local_frame *frame, hl_path path)
{
    for (size_t i = 0; i < path.count; i++)
        if (!HL_PUSH(paths->points, hl_to_local(frame, path.points[i])))
            return false;
    return hl_paths_end(paths);
}

double hl_outline_area(const hl_paths *outline)
{
    double area = 0;
    for (size_t ring = 0; ring < outline->ends.count; ring++)
        area += hl_signed_area(hl_paths_at(outline, ring));
    return area;
}

hl_point hl_outline_centroid(const hl_paths *outline)
{
    hl_point origin = outline->points.at[0], sum = {0, 0};
    double area2 = 0;
    for (size_t number = 0; number < outline->ends.count; number++) {
        hl_path ring = hl_paths_at(outline, number);
        for (size_t i = 1; i < ring.count; i++) {
            hl_point a = hl_sub(ring.points[i - 1], origin), b = hl_sub(ring.points[i], origin);
            area2 += hl_cross(a, b);
            sum = hl_along(sum, hl_add(a, b), hl_cross(a, b));
        }
    }
    return area2 > 0 ? hl_along(origin, sum, 1 / (3 * area2)) : origin;
}

/* The x of the first place east of `from` at which the outline passes its y, going north or going south. */
static double next_passage(const hl_paths *outline, hl_point from, bool northward)
{
    double least = INFINITY;
    for (size_t number = 0; number < outline->ends.count; number++) {
        hl_path ring = hl_paths_at(outline, number);
        for (size_t i = 1; i < ring.count; i++) {
            hl_point a = ring.points[i - 1], b = ring.points[i];
            if ((a.y > from.y) == northward || (b.y > from.y) != northward)
                continue;
            double x = a.x + (b.x - a.x) * (from.y - a.y) / (b.y - a.y);
            if (x > from.x)
                least = fmin(least, x);
        }
    }
    return least;
}

/* Going east, one enters where the outline runs south, and leaves where it runs north. */
hl_point hl_inner_point(const hl_paths *outline)
{
    hl_point centroid = hl_outline_centroid(outline);
    if (next_passage(outline, centroid, true) < next_passage(outline, centroid, false))
        return centroid;
    hl_path shell = hl_paths_at(outline, 0);
    double y = hl_box_centre(hl_box_around(shell.points, shell.count)).y;
    double entry = next_passage(outline, (hl_point){-INFINITY, y}, false);
    double x = (entry + next_passage(outline, (hl_point){entry, y}, true)) / 2;
    return isfinite(x) ? (hl_point){x, y} : centroid;
}

bool hl_take_polygon(const hl_paths *outline, size_t *next, hl_paths *polygon)
{
    hl_paths_clear(polygon);
    do {
        hl_path ring = hl_paths_at(outline, (*next)++);
        if (!hl_paths_add(polygon, ring.points, ring.count))
            return false;
    } while (*next < outline->ends.count && hl_signed_area(hl_paths_at(outline, *next)) < 0);
    return true;
}

bool hl_append_outline(const hl_paths *added, hl_paths *outline)
{
    for (size_t next = 0; next < added->ends.count; next++) {
        hl_path ring = hl_paths_at(added, next);
        if (!hl_paths_add(outline, ring.points, ring.count))
            return false;
    }
    return true;
}

static void drop_index(hl_sides *sides)
{
    if (sides->is_indexed)
        hl_box_tree_free(&sides->tree);
    sides->is_indexed = false;
}

bool hl_sides_set(hl_sides *sides, const hl_paths *paths)
{
    drop_index(sides);
    sides->all.count = 0;
    sides->box = hl_box_around(paths->points.at, paths->points.count);
    for (size_t number = 0; number < paths->ends.count; number++) {
        hl_path path = hl_paths_at(paths, number);
        for (size_t i = 1; i < path.count; i++)
            if (!HL_PUSH(sides->all, (hl_side_ends){path.points[i - 1], path.points[i]}))
                return false;
    }
    if (sides->all.count <= FEW_SIDES)
        return true;
    hl_box *boxes = HL_NEW(hl_box, sides->all.count);
    if (!boxes)
        return false;
    for (size_t i = 0; i < sides->all.count; i++)
        boxes[i] = hl_box_between(sides->all.at[i].a, sides->all.at[i].b);
    sides->is_indexed = true;
    bool ok = hl_box_tree_build(&sides->tree, boxes, sides->all.count);
    free(boxes);
    return ok;
}

void hl_sides_free(hl_sides *sides)
{
    drop_index(sides);
    HL_RELEASE(sides->all);
}

static bool search(const hl_sides *sides, hl_box box, bool (*visit)(void *context, size_t side),
                   void *context)
{
    if (!hl_boxes_meet(box, sides->box))
        return true;
    if (sides->is_indexed)
        return hl_box_tree_search(&sides->tree, box, 0, visit, context);
    for (size_t i = 0; i < sides->all.count; i++)
        if (hl_boxes_meet(box, hl_box_between(sides->all.at[i].a, sides->all.at[i].b)) && !visit(context, i))
            return false;
    return true;
}

typedef struct {
    const hl_sides *sides;
    hl_point from;
    bool inside;
} ray;

static bool count_crossing(void *context, size_t side)
{
    ray *self = context;
    if (hl_ray_crosses(self->from, self->sides->all.at[side].a, self->sides->all.at[side].b))
        self->inside = !self->inside;
    return true;
}

bool hl_sides_hold(const hl_sides *sides, hl_point p)
{
    ray self = {sides, p, false};
    if (hl_box_holds(sides->box, p))
        search(sides, (hl_box){p.x, p.y, sides->box.xmax, p.y}, count_crossing, &self);
    return self.inside;
}

typedef struct {
    const hl_sides *sides;
    hl_point a, b;
    hl_approach nearest;
} approach_search;

static void consider(approach_search *self, size_t side, hl_point on_side, hl_point on_segment)
{
    double distance2 = hl_distance2(on_side, on_segment);
    if (distance2 < self->nearest.distance * self->nearest.distance)
        self->nearest = (hl_approach){sqrt(distance2), side, on_side, on_segment, false};
}

static hl_point nearest_on(hl_point a, hl_point b, hl_point p)
{
    return hl_between(a, b, hl_foot(p, a, b));
}

static bool approach_side(void *context, size_t side)
{
    approach_search *self = context;
    hl_point a = self->sides->all.at[side].a, b = self->sides->all.at[side].b;
    consider(self, side, nearest_on(a, b, self->a), self->a);
    if (hl_same(self->a, self->b))
        return true;
    if (hl_segment_contact(a, b, self->a, self->b) == HL_CROSSING) {
        hl_point at = hl_crossing_point(a, b, self->a, self->b);
        self->nearest = (hl_approach){0, side, at, at, true};
        return false;
    }
    consider(self, side, nearest_on(a, b, self->b), self->b);
    consider(self, side, a, nearest_on(self->a, self->b, a));
    consider(self, side, b, nearest_on(self->a, self->b, b));
    return true;
}

hl_approach hl_sides_approach(const hl_sides *sides, hl_point a, hl_point b, double limit)
{
    approach_search self = {sides, a, b, {.distance = limit}};
    search(sides, hl_box_grown(hl_box_between(a, b), limit), approach_side, &self);
    return self.nearest;
}

typedef struct {
    const hl_sides *sides;
    size_t own, before, after;
    double least_gap;
} contact_search;

static bool is_apart(void *context, size_t side)
{
    const contact_search *self = context;
    if (side <= self->own || side == self->before || side == self->after)
        return true;
    hl_side_ends own = self->sides->all.at[self->own];
    approach_search pair = {self->sides, own.a, own.b, {.distance = self->least_gap}};
    approach_side(&pair, side);
    return pair.nearest.distance >= self->least_gap;
}

/* A hole is within the shell alone if the ground beside its first side is inside the polygon. */
static bool is_in_place(hl_path ring, bool is_shell, const hl_sides *sides)
{
    hl_point inward = hl_left_of(hl_sub(ring.points[1], ring.points[0]));
    return (hl_signed_area(ring) > 0) == is_shell &&
           hl_sides_hold(sides, hl_along(hl_between(ring.points[0], ring.points[1], 0.5), inward, 1e-6));
}

bool hl_is_sound_polygon(const hl_paths *polygon, const hl_sides *sides, double least_gap)
{
    for (size_t number = 0, first = 0; number < polygon->ends.count; number++) {
        hl_path ring = hl_paths_at(polygon, number);
        if (ring.count < 4 || !is_in_place(ring, number == 0, sides))
            return false;
        size_t count = ring.count - 1;
        for (size_t i = 0; i < count; i++) {
            contact_search self = {sides, first + i, first + (i + count - 1) % count, first + (i + 1) % count,
                                   least_gap};
            if (!search(sides, hl_box_grown(hl_box_between(ring.points[i], ring.points[i + 1]), least_gap),
                        is_apart, &self))
                return false;
        }
        first += count;
    }
    return true;
}

/* The distance to one side is convex along a segment, so a segment is near a side if both its ends are. Any
 * other is halved, until that or the distances of its ends alone decide. */
static bool segment_stays_near(const hl_sides *sides, hl_point a, hl_point b, double within, int halvings)
{
    hl_approach from = hl_sides_approach(sides, a, a, within), to = hl_sides_approach(sides, b, b, within);
    if (from.distance >= within || to.distance >= within)
        return false;
    hl_side_ends side = sides->all.at[from.side];
    if (hl_segment_distance2(b, side.a, side.b) < within * within ||
        from.distance + to.distance + hl_distance(a, b) < 2 * within)
        return true;
    hl_point middle = hl_between(a, b, 0.5);
    return halvings > 0 && segment_stays_near(sides, a, middle, within, halvings - 1) &&
           segment_stays_near(sides, middle, b, within, halvings - 1);
}

bool hl_stays_near(hl_path line, const hl_sides *sides, double within)
{
    const int most_halvings = 20;
    for (size_t i = 1; i < line.count; i++)
        if (!segment_stays_near(sides, line.points[i - 1], line.points[i], within, most_halvings))
            return false;
    return true;
}
