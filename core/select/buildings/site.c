#include "select/buildings/site.h"

#include "geometry/plane/predicates.h"
#include "select/buildings/shaping.h"

/* The white that is left between two buildings, and between a building and the edge of a line. */
#define BUILDING_GAP 0.12
#define BARRIER_GAP 0.05

/* Each move goes this much farther than it must, so that moves among several obstacles come to an end. */
#define OVERSHOOT 0.004

void hl_site_free(hl_site_plan *site)
{
    free(site->obstacles.at);
    free(site->neighbours.at);
    free(site->passing.at);
    free(site->setbacks.at);
    free(site->corners.at);
    hl_sides_free(&site->sides);
}

hl_box hl_box_on_map(const hl_site_plan *site, hl_box box)
{
    return hl_box_between(hl_from_local(&site->frame, hl_box_corner(box, 0)),
                          hl_from_local(&site->frame, hl_box_corner(box, 2)));
}

static int by_number(const void *first, const void *second)
{
    return HL_ORDER(*(const uint32_t *)first, *(const uint32_t *)second);
}

static bool note_if_passing(void *context, size_t item)
{
    const double deeper_than_rounding = 1e-6;
    hl_site_plan *site = context;
    const hl_barrier *barrier = &site->town->barriers.at[item];
    if (barrier->half_width > 0 || barrier->arc == HL_NONE)
        return true;
    hl_point a = hl_to_local(&site->frame, barrier->a), b = hl_to_local(&site->frame, barrier->b);
    hl_point inset = hl_times(hl_unit_vector(hl_sub(b, a)), deeper_than_rounding);
    hl_approach near_to = hl_sides_approach(&site->sides, hl_add(a, inset), hl_sub(b, inset), 1e-9);
    hl_side_ends side = site->sides.all.at[near_to.side];
    bool crosses =
        near_to.crosses && fmin(hl_segment_distance2(side.a, a, b), hl_segment_distance2(side.b, a, b)) >
                               deeper_than_rounding * deeper_than_rounding;
    bool is_inside = near_to.distance >= 1e-9 && hl_sides_hold(&site->sides, hl_between(a, b, 0.5));
    return !(crosses || is_inside) || HL_PUSH(site->passing, barrier->arc);
}

bool hl_begin_site(hl_site_plan *site, const hl_local_frame *frame, const hl_paths *footprints)
{
    site->frame = *frame;
    site->passing.count = 0;
    if (!hl_sides_set(&site->sides, footprints) ||
        !hl_box_tree_search(&site->town->barrier_tree, hl_box_on_map(site, site->sides.box), 0,
                            note_if_passing, site))
        return false;
    HL_SORT(site->passing, by_number);
    return true;
}

static bool is_passing(const hl_site_plan *site, const hl_barrier *barrier)
{
    const hl_indices *passing = &site->passing;
    return passing->count &&
           bsearch(&barrier->arc, passing->at, passing->count, sizeof barrier->arc, by_number);
}

typedef struct {
    const hl_site_plan *site;
    hl_point from, to;
} site_crossing;

static bool lets_cross(void *context, size_t item)
{
    const site_crossing *self = context;
    const hl_barrier *barrier = &self->site->town->barriers.at[item];
    return is_passing(self->site, barrier) ||
           hl_segment_contact(self->from, self->to, barrier->a, barrier->b) == HL_APART;
}

bool hl_is_barred_on_site(const hl_site_plan *site, hl_point from, hl_point to)
{
    return !hl_box_tree_search(&site->town->barrier_tree, hl_box_between(from, to), 0, lets_cross,
                               &(site_crossing){site, from, to});
}

typedef struct {
    hl_site_plan *site;
    hl_box box;
} gathering;

static bool add_obstacle(const gathering *self, hl_point a, hl_point b, const hl_barrier *barrier)
{
    hl_obstacle own = {hl_to_local(&self->site->frame, a), hl_to_local(&self->site->frame, b),
                       barrier ? barrier->half_width + BARRIER_GAP : BUILDING_GAP, barrier};
    return !hl_boxes_meet(self->box, hl_box_grown(hl_box_between(own.a, own.b), own.clearance)) ||
           HL_PUSH(self->site->obstacles, own);
}

static bool add_barrier(void *context, size_t item)
{
    const gathering *self = context;
    const hl_barrier *barrier = &self->site->town->barriers.at[item];
    return is_passing(self->site, barrier) || add_obstacle(self, barrier->a, barrier->b, barrier);
}

static bool add_neighbour(void *context, size_t footprint)
{
    const gathering *self = context;
    const hl_town *town = self->site->town;
    for (uint32_t number = town->footprints.at[footprint].first_building; number != HL_NONE;
         number = town->buildings.at[number].next) {
        const hl_building *building = &town->buildings.at[number];
        for (size_t k = building->first_ring; k < building->end_ring; k++) {
            hl_path ring = hl_paths_at(&town->results, k);
            for (size_t i = 1; i < ring.count; i++)
                if (!add_obstacle(self, ring.points[i - 1], ring.points[i], NULL))
                    return false;
        }
        if (!HL_PUSH(self->site->neighbours, number))
            return false;
    }
    return true;
}

bool hl_find_obstacles(hl_site_plan *site, const hl_paths *shape, double margin)
{
    const hl_town *town = site->town;
    gathering self = {site, hl_box_grown(hl_box_around(shape->points.at, shape->points.count), margin)};
    hl_box for_barriers = hl_box_on_map(site, hl_box_grown(self.box, town->widest_half + BARRIER_GAP));
    hl_box for_buildings = hl_box_on_map(site, hl_box_grown(self.box, BUILDING_GAP));
    site->obstacles.count = site->neighbours.count = 0;
    if (!shape->points.count)
        return true;
    return hl_box_tree_search(&town->barrier_tree, for_barriers, 0, add_barrier, &self) &&
           hl_box_tree_search(&town->footprint_tree, for_buildings, 0, add_neighbour, &self);
}

void hl_ignore_widths(hl_site_plan *site)
{
    HL_EACH (hl_obstacle, obstacle, site->obstacles)
        if (obstacle->barrier)
            obstacle->clearance = BARRIER_GAP;
}

static double room_at(const hl_obstacle *obstacle, hl_point p)
{
    return sqrt(hl_segment_distance2(p, obstacle->a, obstacle->b)) - obstacle->clearance;
}

const hl_obstacle *hl_nearest_barrier(const hl_site_plan *site, hl_point p, double reach)
{
    const hl_obstacle *nearest = NULL;
    HL_EACH (const hl_obstacle, obstacle, site->obstacles)
        if (obstacle->barrier && room_at(obstacle, p) < reach) {
            reach = room_at(obstacle, p);
            nearest = obstacle;
        }
    return nearest;
}

/* How near an obstacle comes to the site's sides once they are shifted. It is 0 for one inside them. */
static hl_approach approach_of(const hl_site_plan *site, const hl_obstacle *obstacle, hl_point shift)
{
    hl_point a = hl_sub(obstacle->a, shift), b = hl_sub(obstacle->b, shift);
    hl_approach found = hl_sides_approach(&site->sides, a, b, obstacle->clearance);
    if (hl_sides_hold(&site->sides, a))
        found.distance = 0;
    return found;
}

static bool is_in_neighbour(const hl_site_plan *site, hl_point p)
{
    const hl_town *town = site->town;
    hl_point on_map = hl_from_local(&site->frame, p);
    HL_EACH (const uint32_t, number, site->neighbours) {
        bool inside = false;
        for (size_t k = town->buildings.at[*number].first_ring; k < town->buildings.at[*number].end_ring;
             k++) {
            hl_path ring = hl_paths_at(&town->results, k);
            inside ^= hl_ring_holds(ring.points, ring.count, on_map);
        }
        if (inside)
            return true;
    }
    return false;
}

/* A shape that is clear of all obstacles can still have jumped a road, or be in the middle of a neighbour. */
static bool is_on_own_ground(const hl_site_plan *site, const hl_paths *shape, hl_point anchor, hl_point shift)
{
    hl_point inside = hl_add(hl_sides_hold(&site->sides, anchor) ? anchor : hl_inner_point(shape), shift);
    HL_EACH (const hl_obstacle, obstacle, site->obstacles)
        if (obstacle->barrier && hl_segment_contact(anchor, inside, obstacle->a, obstacle->b) != HL_APART)
            return false;
    return !is_in_neighbour(site, inside);
}

/* The move that takes a shape off an obstacle which it overlaps, straight away from its centre. */
static hl_point way_off(const hl_obstacle *obstacle, const hl_paths *shape, hl_point centre, hl_point shift)
{
    hl_point a = hl_sub(obstacle->a, shift), b = hl_sub(obstacle->b, shift);
    hl_point foot = hl_between(a, b, hl_foot(centre, a, b)), away = hl_unit_vector(hl_sub(centre, foot));
    double depth = 0;
    HL_EACH (const hl_point, point, shape->points)
        depth = fmax(depth, hl_dot(hl_sub(foot, *point), away));
    return hl_times(away, depth + obstacle->clearance + OVERSHOOT);
}

/* Finds the obstacle in the way that is nearest to the centre, and the move that clears it. */
static const hl_obstacle *next_push(const hl_site_plan *site, const hl_paths *shape, hl_point centre,
                                    hl_point shift, hl_point *push)
{
    const hl_obstacle *worst = NULL;
    hl_approach nearest = {0};
    double least_room = INFINITY;
    HL_EACH (const hl_obstacle, obstacle, site->obstacles) {
        double room = room_at(obstacle, hl_add(centre, shift));
        if (room >= least_room)
            continue;
        hl_approach found = approach_of(site, obstacle, shift);
        if (found.distance < obstacle->clearance) {
            worst = obstacle;
            nearest = found;
            least_room = room;
        }
    }
    if (worst && nearest.distance > 0)
        *push = hl_times(hl_unit_vector(hl_sub(nearest.on_side, nearest.on_segment)),
                         worst->clearance - nearest.distance + OVERSHOOT);
    else if (worst)
        *push = way_off(worst, shape, centre, shift);
    return worst;
}

bool hl_shift_to_fit(hl_site_plan *site, hl_paths *shape, hl_point anchor, hl_leeway leeway, bool *fits)
{
    const int most_pushes = 12;
    hl_point centre = hl_outline_centroid(shape), shift = {0, 0}, for_neighbours = {0, 0}, push = {0, 0};
    *fits = false;
    if (!hl_sides_set(&site->sides, shape))
        return false;
    for (int pushes = 0;; pushes++) {
        const hl_obstacle *obstacle = next_push(site, shape, centre, shift, &push);
        if (!obstacle)
            break;
        shift = hl_add(shift, push);
        if (!obstacle->barrier)
            for_neighbours = hl_add(for_neighbours, push);
        if (pushes == most_pushes || hl_norm(shift) > leeway.in_all ||
            hl_norm(for_neighbours) > leeway.for_neighbours)
            return true;
    }
    *fits = is_on_own_ground(site, shape, anchor, shift);
    for (size_t i = 0; *fits && i < shape->points.count; i++)
        shape->points.at[i] = hl_add(shape->points.at[i], shift);
    return true;
}

static hl_point inward_of(const hl_site_plan *site, size_t side)
{
    return hl_left_of(hl_unit_vector(hl_sub(site->sides.all.at[side].b, site->sides.all.at[side].a)));
}

/* The side before or after one, in its ring. A ring has one point more than it has sides. */
static size_t side_beside(const hl_paths *shape, size_t side, bool after)
{
    size_t first = 0, ring = 0;
    for (; side >= shape->ends.at[ring] - ring - 1; ring++)
        first = shape->ends.at[ring] - ring - 1;
    size_t count = shape->ends.at[ring] - ring - 1 - first;
    return first + (side - first + (after ? 1 : count - 1)) % count;
}

/* At a corner, the wall that faces the obstacle more squarely gives way. */
static void ask_for_setback(hl_site_plan *site, const hl_paths *shape, const hl_approach *found,
                            double clearance)
{
    const double least_facing = 0.5;
    hl_point away = hl_unit_vector(hl_sub(found->on_side, found->on_segment));
    hl_side_ends ends = site->sides.all.at[found->side];
    size_t side = found->side;
    bool at_end = hl_distance2(found->on_side, ends.b) < hl_distance2(found->on_side, ends.a);
    size_t other = side_beside(shape, side, at_end);
    if (hl_dot(inward_of(site, other), away) > hl_dot(inward_of(site, side), away))
        side = other;
    double facing = fmax(hl_dot(inward_of(site, side), away), least_facing);
    site->setbacks.at[side] =
        fmax(site->setbacks.at[side], (clearance - found->distance) / facing + OVERSHOOT);
}

/* How a corner moves when the walls beside it move inward, and keep their directions if they can. */
static hl_point corner_move(const hl_site_plan *site, size_t before, size_t after)
{
    const double least_turn = 0.4;
    hl_point p = inward_of(site, before), q = inward_of(site, after);
    double s = site->setbacks.at[before], t = site->setbacks.at[after], turn = hl_cross(p, q);
    if (fabs(turn) < least_turn)
        return s > t ? hl_times(p, s) : hl_times(q, t);
    return (hl_point){(s * q.y - t * p.y) / turn, (t * p.x - s * q.x) / turn};
}

static void move_walls(const hl_site_plan *site, hl_paths *shape)
{
    for (size_t ring = 0; ring < shape->ends.count; ring++) {
        size_t start = hl_paths_start(shape, ring), count = shape->ends.at[ring] - start - 1;
        size_t first = start - ring;
        hl_point *points = shape->points.at + start;
        for (size_t i = 0; i < count; i++)
            points[i] = hl_add(points[i], corner_move(site, first + (i + count - 1) % count, first + i));
        points[count] = points[0];
    }
}

typedef enum { ALL_CLEAR, WALLS_TO_MOVE, CUT_THROUGH } setback_need;

static setback_need find_setbacks(hl_site_plan *site, const hl_paths *shape)
{
    setback_need need = ALL_CLEAR;
    memset(site->setbacks.at, 0, site->setbacks.count * sizeof *site->setbacks.at);
    HL_EACH (const hl_obstacle, obstacle, site->obstacles) {
        hl_approach found = approach_of(site, obstacle, (hl_point){0, 0});
        if (found.distance == 0)
            return CUT_THROUGH;
        if (found.distance < obstacle->clearance) {
            ask_for_setback(site, shape, &found, obstacle->clearance);
            need = WALLS_TO_MOVE;
        }
    }
    return need;
}

bool hl_set_back_to_fit(hl_site_plan *site, hl_paths *shape, hl_point anchor, double least_share, bool *fits)
{
    const int most_rounds = 8;
    double area = hl_outline_area(shape);
    setback_need need = WALLS_TO_MOVE;
    site->corners.count = 0;
    if (!HL_APPEND(site->corners, shape->points.at, shape->points.count))
        return false;
    for (int round = 0; need == WALLS_TO_MOVE && round < most_rounds; round++) {
        if (!hl_sides_set(&site->sides, shape) || !HL_RESIZE(site->setbacks, site->sides.all.count))
            return false;
        need = find_setbacks(site, shape);
        if (need == WALLS_TO_MOVE)
            move_walls(site, shape);
    }
    *fits = need == ALL_CLEAR && hl_outline_area(shape) >= least_share * area &&
            hl_is_legible(shape, &site->sides) && is_on_own_ground(site, shape, anchor, (hl_point){0, 0});
    for (size_t i = 0; !*fits && i < shape->points.count; i++)
        shape->points.at[i] = site->corners.at[i];
    return true;
}

/* Square ends give a building that is cut at a junction a corner, where round ones would give it a curve. */
static bool add_cutter(const hl_obstacle *obstacle, hl_paths *cutters)
{
    hl_point along = hl_same(obstacle->a, obstacle->b) ? (hl_point){1, 0} : hl_sub(obstacle->b, obstacle->a);
    along = hl_times(hl_unit_vector(along), obstacle->clearance + OVERSHOOT);
    hl_point left = hl_left_of(along), from = hl_sub(obstacle->a, along), to = hl_add(obstacle->b, along);
    hl_point corners[] = {hl_sub(from, left), hl_sub(to, left), hl_add(to, left), hl_add(from, left),
                          hl_sub(from, left)};
    return hl_paths_add(cutters, corners, HL_COUNT(corners));
}

bool hl_list_cutters(hl_site_plan *site, const hl_paths *outline, double reach, hl_paths *cutters)
{
    hl_paths_clear(cutters);
    if (!hl_sides_set(&site->sides, outline))
        return false;
    HL_EACH (const hl_obstacle, obstacle, site->obstacles) {
        hl_obstacle widened = *obstacle;
        if (obstacle->barrier)
            widened.clearance += reach;
        if (approach_of(site, &widened, (hl_point){0, 0}).distance < widened.clearance &&
            !add_cutter(obstacle, cutters))
            return false;
    }
    return true;
}
