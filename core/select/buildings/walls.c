#include "select/buildings/walls.h"

#include "geometry/plane/thin.h"

/* Unit vectors whose cross or dot product is below this are parallel or square but for rounding. */
#define ROUNDING 1e-9
/* 4πA/P² is 0.79 for a square, 0.91 for a hexagon and 1 for a circle. */
#define ROUND_SHAPE 0.9
#define SINE_OF_30_DEGREES 0.5

/* A direction is averaged at four times its angle, where its four quarter turns are the same vector. */
static hl_point fourfold(hl_point unit)
{
    hl_point twofold = hl_rotate(unit, unit);
    return hl_rotate(twofold, twofold);
}

static hl_point from_fourfold(hl_point sum)
{
    double angle = atan2(sum.y, sum.x) / 4;
    return (hl_point){cos(angle), sin(angle)};
}

/* The fourfold direction that most of the length of some steps has. Each round listens less to the steps that
 * disagree with the last, so an oblique wall does not turn the rest. `agreement` is the length of the plain
 * mean: 1 if all are square, and 0 for a circle. */
static hl_point commonest_direction(const hl_points *steps, double *agreement)
{
    hl_point mean = {0, 0};
    for (int round = 0; round < 4; round++) {
        hl_point sum = {0, 0};
        double total = 0;
        HL_EACH (const hl_point, step, *steps) {
            hl_point own = fourfold(hl_unit_vector(*step));
            double length = hl_norm(*step), likeness = (1 + hl_dot(own, mean)) / 2;
            for (int i = 0; i < round + 1; i++)
                likeness *= likeness;
            sum = hl_along(sum, own, length * likeness);
            total += length * likeness;
        }
        if (round == 0)
            *agreement = total > 0 ? hl_norm(sum) / total : 0;
        mean = hl_unit_vector(sum);
    }
    return mean;
}

static bool list_steps(const hl_paths *rings, double noise, hl_points *steps)
{
    steps->count = 0;
    for (size_t number = 0; number < rings->ends.count; number++) {
        hl_path ring = hl_paths_at(rings, number);
        size_t first = steps->count;
        if (!HL_APPEND(*steps, ring.points, ring.count))
            return false;
        if (noise > 0)
            steps->count = first + hl_thin_line(steps->at + first, ring.count, noise, true);
        for (size_t i = first; i + 1 < steps->count; i++)
            steps->at[i] = hl_sub(steps->at[i + 1], steps->at[i]);
        steps->count--;
    }
    return true;
}

/* Surveyed sides give the direction exactly. Traced ones wander, and those from a raster are all square to
 * its cells, so there the thinned line knows better. */
bool hl_building_direction(const hl_paths *rings, double noise, hl_points *scratch, hl_point *direction)
{
    const double convincing = 0.8, many_sides = 20, same_fourfold = 0.85; /* the last is 8 degrees */
    double agreement = 0, thinned_agreement = 0;
    if (!list_steps(rings, 0, scratch))
        return false;
    hl_point mean = commonest_direction(scratch, &agreement);
    if (agreement < convincing || (double)scratch->count > many_sides * (double)rings->ends.count) {
        if (!list_steps(rings, noise, scratch))
            return false;
        hl_point thinned = commonest_direction(scratch, &thinned_agreement);
        bool is_raster = thinned_agreement > convincing && hl_dot(mean, thinned) < same_fourfold;
        if (agreement < convincing || is_raster)
            mean = thinned;
    }
    *direction = from_fourfold(mean);
    return true;
}

hl_point hl_nearest_axis(hl_point direction, hl_point along)
{
    hl_point axis = direction;
    if (fabs(hl_cross(direction, along)) > fabs(hl_dot(direction, along)))
        axis = hl_left_of(direction);
    return hl_dot(axis, along) < 0 ? hl_times(axis, -1) : axis;
}

static hl_point onto(const hl_wall *wall, hl_point p)
{
    return hl_along(wall->through, wall->along, hl_dot(hl_sub(p, wall->through), wall->along));
}

bool hl_are_parallel(const hl_wall *a, const hl_wall *b)
{
    return fabs(hl_cross(a->along, b->along)) < ROUNDING;
}

hl_point hl_wall_corner(const hl_wall *a, const hl_wall *b, hl_point guess, double reach)
{
    if (!hl_are_parallel(a, b)) {
        double distance = hl_cross(hl_sub(b->through, a->through), b->along) / hl_cross(a->along, b->along);
        hl_point corner = hl_along(a->through, a->along, distance);
        if (fabs(hl_dot(a->along, b->along)) < ROUNDING || hl_distance(corner, guess) <= reach)
            return corner;
    }
    if (a->is_square != b->is_square)
        return onto(a->is_square ? a : b, guess);
    return hl_between(onto(a, guess), onto(b, guess), 0.5);
}

typedef struct {
    hl_walls *walls;
    const hl_wall_style *style;
    bool is_ring, is_widened;
    size_t standing; /* how many walls are left */
} fitting;

/* Thinning keeps the first vertex, so a ring is turned to start at one that is sure to be a corner. */
static bool turn_ring(hl_points *turned, hl_path *ring)
{
    hl_point centre = hl_box_centre(hl_box_around(ring->points, ring->count));
    size_t first = 0;
    for (size_t i = 1; i + 1 < ring->count; i++)
        if (hl_distance2(ring->points[i], centre) > hl_distance2(ring->points[first], centre))
            first = i;
    turned->count = 0;
    if (!HL_APPEND(*turned, ring->points + first, ring->count - 1 - first) ||
        !HL_APPEND(*turned, ring->points, first + 1))
        return false;
    ring->points = turned->at;
    return true;
}

static hl_wall wall_along(const hl_point *points, size_t count)
{
    hl_point chord = hl_sub(points[count - 1], points[0]), along = hl_unit_vector(chord);
    double length = hl_norm(chord), bulge = length > 0 ? -hl_ring_area2(points, count) / (2 * length) : 0;
    return (hl_wall){.start = points[0],
                     .through = hl_along(hl_along(points[0], chord, 0.5), hl_left_of(along), bulge),
                     .along = along,
                     .weight = length};
}

static bool cut_into_walls(hl_walls *walls, hl_path line, double noise)
{
    hl_points *kept = &walls->thinned;
    kept->count = walls->all.count = 0;
    walls->end = line.points[line.count - 1];
    if (!HL_APPEND(*kept, line.points, line.count))
        return false;
    bool is_closed = hl_is_closed(line.points, line.count);
    kept->count = hl_thin_line(kept->at, kept->count, noise, is_closed);
    for (size_t corner = 1, first = 0, last = 1; corner < kept->count; corner++, first = last++) {
        while (last + 1 < line.count && !hl_same(line.points[last], kept->at[corner]))
            last++;
        if (!HL_PUSH(walls->all, wall_along(line.points + first, last - first + 1)))
            return false;
    }
    return true;
}

static bool is_round(const hl_points *ring)
{
    double perimeter = hl_line_length(ring->at, ring->count);
    return 2 * HL_PI * fabs(hl_ring_area2(ring->at, ring->count)) > ROUND_SHAPE * perimeter * perimeter;
}

static hl_point chord_of(const hl_walls *walls, size_t number)
{
    hl_point end = number + 1 < walls->all.count ? walls->all.at[number + 1].start : walls->end;
    return hl_sub(end, walls->all.at[number].start);
}

/* A wall is a chord of a curve if the line turns gently, and the same way, at both its ends. One that is far
 * longer than its neighbours is a wall between blunt corners. */
static bool is_in_curve(const fitting *self, size_t number)
{
    const double gentle = 0.75; /* the cosine of 41 degrees */
    const double far_longer = 2.5;
    size_t count = self->walls->all.count;
    if (!self->is_ring && (number == 0 || number + 1 == count))
        return false;
    hl_point before = chord_of(self->walls, (number + count - 1) % count),
             own = chord_of(self->walls, number);
    hl_point after = chord_of(self->walls, (number + 1) % count);
    return hl_norm(own) < far_longer * fmax(hl_norm(before), hl_norm(after)) &&
           hl_dot(before, own) > gentle * hl_norm(before) * hl_norm(own) &&
           hl_dot(own, after) > gentle * hl_norm(own) * hl_norm(after) &&
           hl_cross(before, own) * hl_cross(own, after) > 0;
}

static void square_to(const fitting *self, hl_point direction)
{
    HL_EACH (hl_wall, wall, self->walls->all) {
        hl_point axis = hl_nearest_axis(direction, wall->along);
        double turn = fabs(hl_cross(axis, wall->along));
        double sway = turn * wall->weight / 2;
        /* The direction of a short piece of a wandering line means less. */
        double most_turn = self->style->most_turn;
        if (sway <= self->style->noise)
            most_turn = fmin(2 * most_turn, SINE_OF_30_DEGREES);
        if (!wall->is_square && turn < most_turn && sway <= self->style->most_sway &&
            !is_in_curve(self, (size_t)(wall - self->walls->all.at))) {
            wall->along = axis;
            wall->is_square = true;
        }
    }
}

/* The walls that are left may be those of an oblique wing, which is square in itself. */
static bool square_wing(const fitting *self)
{
    hl_points *steps = &self->walls->thinned;
    steps->count = 0;
    HL_EACH (const hl_wall, wall, self->walls->all)
        if (!wall->is_square && wall->weight >= self->style->shortest &&
            !HL_PUSH(*steps, hl_times(wall->along, wall->weight)))
            return false;
    double agreement = 0;
    if (steps->count > 1)
        square_to(self, from_fourfold(commonest_direction(steps, &agreement)));
    return true;
}

/* Parallel neighbours have no corner, so a step goes between them. It is taken out again if it is short. */
static bool insert_steps(const fitting *self)
{
    hl_walls *walls = self->walls;
    size_t count = walls->all.count, total = 0;
    if (!HL_RESIZE(walls->all, 2 * count))
        return false;
    hl_wall *given = memmove(walls->all.at + count, walls->all.at, count * sizeof *given);
    hl_wall first = given[0];
    for (size_t i = 0; i < count; i++) {
        hl_wall own = given[i], next = i + 1 < count ? given[i + 1] : first;
        walls->all.at[total++] = own;
        if ((i + 1 == count && !self->is_ring) || !hl_are_parallel(&own, &next))
            continue;
        bool goes_left = hl_cross(own.along, hl_sub(next.through, own.through)) > 0;
        hl_point across = hl_times(hl_left_of(own.along), goes_left ? 1 : -1);
        walls->all.at[total++] = (hl_wall){next.start, next.start, across, .is_square = true};
    }
    walls->all.count = total;
    return true;
}

static void link_walls(fitting *self)
{
    hl_wall *all = self->walls->all.at;
    uint32_t count = (uint32_t)self->walls->all.count;
    for (uint32_t i = 0; i < count; i++) {
        all[i].before = i - 1;
        all[i].after = i + 1;
    }
    all[0].before = self->is_ring ? count - 1 : HL_NONE;
    all[count - 1].after = self->is_ring ? 0 : HL_NONE;
    self->standing = count;
}

static void find_start(const fitting *self, uint32_t number)
{
    hl_wall *all = self->walls->all.at;
    if (number != HL_NONE && all[number].before != HL_NONE)
        all[number].start =
            hl_wall_corner(&all[all[number].before], &all[number], all[number].start, self->style->shortest);
}

static void find_ends(const fitting *self, uint32_t number)
{
    find_start(self, number);
    find_start(self, self->walls->all.at[number].after);
}

static bool is_standing(const hl_wall *wall)
{
    return wall->weight >= 0;
}

static void unlink_wall(fitting *self, hl_wall *wall)
{
    hl_wall *all = self->walls->all.at;
    all[wall->before].after = wall->after;
    if (wall->after != HL_NONE)
        all[wall->after].before = wall->before;
    wall->weight = -1;
    self->standing--;
}

static void level_step(fitting *self, hl_wall *step)
{
    hl_wall *before = &self->walls->all.at[step->before], *after = &self->walls->all.at[step->after];
    double weight = before->weight + after->weight;
    before->through = hl_between(before->through, after->through, weight > 0 ? after->weight / weight : 0.5);
    before->weight = weight;
    unlink_wall(self, step);
    unlink_wall(self, after);
    find_ends(self, step->before);
}

/* How much longer a tip becomes for each unit that it is cut back along `outward`. */
static double taper_of(const hl_wall *before, const hl_wall *tip, const hl_wall *after, hl_point outward)
{
    const double least_steepness = 0.2;
    double rise = hl_dot(before->along, outward), fall = -hl_dot(after->along, outward);
    if (rise < least_steepness || fall < least_steepness)
        return 0;
    return hl_dot(before->along, tip->along) / rise + hl_dot(after->along, tip->along) / fall;
}

/* `tip` is the end of a wing or of a slot. One that tapers is cut back, and any other is made wider. */
static void widen(fitting *self, hl_wall *tip, double length)
{
    const double least_taper = 0.3;
    hl_wall *before = &self->walls->all.at[tip->before], *after = &self->walls->all.at[tip->after];
    double lack = 1.01 * self->style->shortest - length;
    hl_point outward = hl_times(hl_left_of(tip->along), hl_cross(tip->along, before->along) > 0 ? 1 : -1);
    double taper = taper_of(before, tip, after, outward);
    if (taper > least_taper) {
        tip->through = hl_along(tip->through, outward, -lack / taper);
        tip->start = hl_wall_corner(before, tip, tip->start, INFINITY);
        after->start = hl_wall_corner(tip, after, after->start, INFINITY);
        return;
    }
    hl_point half = hl_times(tip->along, lack / 2);
    before->through = hl_sub(before->through, half);
    after->through = hl_add(after->through, half);
    find_ends(self, tip->before);
    find_ends(self, tip->after);
    self->is_widened = true;
}

/* What would be lost with a wall. That is its length, but for a slant between two square walls it is only the
 * step between them, or twice the depth of the corner that it cuts off. */
static double size_of(const hl_wall *before, const hl_wall *wall, const hl_wall *after, double length)
{
    if (hl_are_parallel(before, after) && hl_dot(before->along, after->along) > 0)
        return fabs(hl_cross(before->along, hl_sub(after->through, before->through)));
    if (wall->is_square || fabs(hl_dot(before->along, after->along)) >= ROUNDING)
        return length;
    hl_point corner = hl_wall_corner(before, after, wall->start, INFINITY);
    return fmin(length, 2 * fabs(hl_cross(wall->along, hl_sub(corner, wall->through))));
}

/* Takes a wall out if it is smaller than `least`, or makes it longer. True if that changed anything. */
static bool mend_wall(fitting *self, hl_wall *wall, double least)
{
    if (!is_standing(wall) || wall->before == HL_NONE || wall->after == HL_NONE)
        return false;
    hl_wall *before = &self->walls->all.at[wall->before], *after = &self->walls->all.at[wall->after];
    size_t spare = self->is_ring ? self->standing - HL_MIN(self->standing, 4) : self->standing;
    double length = hl_dot(hl_sub(after->start, wall->start), wall->along);
    bool is_parallel = hl_are_parallel(before, after), goes_on = hl_dot(before->along, after->along) > 0;
    if (size_of(before, wall, after, length) >= least)
        return false;
    /* Without this wall, its neighbours would meet in a spike of under 70 degrees. */
    bool is_tip = hl_dot(before->along, after->along) < -0.35 && length > -least;
    if (is_parallel && goes_on && spare >= 2) {
        level_step(self, wall);
    } else if (is_tip && self->style->widens) {
        if (least < self->style->shortest)
            return false;
        widen(self, wall, length);
    } else if (!is_parallel && spare >= 1) {
        after->start = hl_between(wall->start, after->start, 0.5);
        unlink_wall(self, wall);
        find_start(self, wall->after);
    } else {
        return false;
    }
    return true;
}

/* The shortest go first, in sweeps that double the length. Widening can undo itself, so the sweeps are few.
 */
static void mend_short_walls(fitting *self)
{
    const int most_sweeps = 12;
    double least = self->style->shortest / 8;
    for (int sweep = 0; sweep < most_sweeps; sweep++) {
        bool changed = false;
        HL_EACH (hl_wall, wall, self->walls->all)
            changed |= mend_wall(self, wall, least);
        if (!changed && least == self->style->shortest)
            break;
        least = fmin(2 * least, self->style->shortest);
    }
    size_t count = 0;
    HL_EACH (const hl_wall, wall, self->walls->all)
        if (is_standing(wall))
            self->walls->all.at[count++] = *wall;
    self->walls->all.count = count;
    link_walls(self);
}

/* Moves all the walls out or in alike. Each round leaves about the square of the last one's error. */
static void restore_area(const fitting *self, double area2)
{
    hl_walls *walls = self->walls;
    for (int round = 0; round < 3; round++) {
        double present2 = 0, perimeter = 0;
        HL_EACH (const hl_wall, wall, walls->all) {
            hl_point end = walls->all.at[wall->after].start;
            present2 += hl_cross(hl_sub(wall->start, walls->end), hl_sub(end, walls->end));
            perimeter += hl_distance(wall->start, end);
        }
        if (!(perimeter > 0))
            return;
        HL_EACH (hl_wall, wall, walls->all)
            wall->through =
                hl_along(wall->through, hl_left_of(wall->along), (present2 - area2) / (2 * perimeter));
        for (uint32_t i = 0; i < walls->all.count; i++)
            find_start(self, i);
    }
}

bool hl_fit_walls(hl_walls *walls, hl_path line, bool is_ring, hl_point direction, const hl_wall_style *style)
{
    fitting self = {walls, style, is_ring};
    if ((is_ring && !turn_ring(&walls->turned, &line)) || !cut_into_walls(walls, line, style->noise))
        return false;
    if (!is_ring || !is_round(&walls->thinned)) {
        square_to(&self, direction);
        if (!square_wing(&self))
            return false;
    }
    if (!insert_steps(&self))
        return false;
    link_walls(&self);
    for (uint32_t i = 0; i < walls->all.count; i++)
        find_start(&self, i);
    mend_short_walls(&self);
    if (is_ring && !self.is_widened)
        restore_area(&self, hl_ring_area2(line.points, line.count));
    if (is_ring)
        walls->end = walls->all.at[0].start;
    return true;
}

void hl_walls_free(hl_walls *walls)
{
    HL_RELEASE(walls->all);
    HL_RELEASE(walls->turned);
    HL_RELEASE(walls->thinned);
}

bool hl_add_walls(const hl_walls *walls, hl_paths *paths)
{
    HL_EACH (const hl_wall, wall, walls->all)
        if (!HL_PUSH(paths->points, wall->start))
            return false;
    return HL_PUSH(paths->points, walls->end) && hl_paths_end(paths);
}
