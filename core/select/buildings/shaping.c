#include "select/buildings/shaping.h"

#include "select/buildings/town.h"

/* A little more than the least, so that rounding leaves no building below it. */
#define LEAST_SIDE (1.002 * HL_LEAST_BUILDING)
#define LEAST_AREA HL_LEAST_BUILDING_AREA

/* An outline that is no longer than the first, or no wider than the second, has no room for a wing. */
#define PLAIN_LENGTH 0.6
#define PLAIN_WIDTH 0.42

/* Well below the shortest wall, so that a step is seen as a step and not as a slope. */
#define NOISE 0.05

/* Walls that come nearer to each other than this look as if they touched. */
#define NARROWEST_NECK 0.03

void hl_shaper_free(hl_shaper *shaper)
{
    hl_walls_free(&shaper->walls);
    hl_sides_free(&shaper->sides);
    HL_RELEASE(shaper->steps);
}

bool hl_fit_rectangle(hl_shaper *shaper, const hl_paths *outline, hl_rectangle *rectangle)
{
    hl_point direction;
    if (!hl_building_direction(outline, NOISE, &shaper->steps, &direction))
        return false;
    hl_box box = HL_EMPTY_BOX;
    HL_EACH (const hl_point, point, outline->points)
        box = hl_box_with(box, hl_in_frame(*point, direction));
    hl_point extent = {box.xmax - box.xmin, box.ymax - box.ymin};
    double filled = fmin(hl_outline_area(outline) / (extent.x * extent.y), 1);
    hl_point size = hl_times(extent, sqrt(fmax(filled, 0)));
    *rectangle = (hl_rectangle){.centre = hl_outline_centroid(outline),
                                .direction = direction,
                                .size = {fmax(size.x, LEAST_SIDE), fmax(size.y, LEAST_SIDE)},
                                .is_enough = fmax(extent.x, extent.y) <= PLAIN_LENGTH ||
                                             fmin(extent.x, extent.y) <= PLAIN_WIDTH};
    return true;
}

hl_rectangle hl_smallest_building(hl_point centre, hl_point direction)
{
    return (hl_rectangle){centre, direction, {LEAST_SIDE, LEAST_SIDE}, true};
}

bool hl_draw_rectangle(const hl_rectangle *rectangle, hl_paths *shape)
{
    hl_box box = hl_box_widened((hl_box){0, 0, 0, 0}, hl_times(rectangle->size, 0.5));
    hl_paths_clear(shape);
    for (int i = 0; i <= 4; i++)
        if (!HL_PUSH(shape->points,
                     hl_add(rectangle->centre, hl_rotate(hl_box_corner(box, i % 4), rectangle->direction))))
            return false;
    return hl_paths_end(shape);
}

bool hl_is_legible(const hl_paths *polygon, const hl_sides *sides)
{
    double least = sides->all.count <= 4 ? HL_LEAST_BUILDING : HL_LEAST_WALL;
    HL_EACH (const hl_side_ends, side, sides->all)
        if (!(hl_distance(side->a, side->b) >= least))
            return false;
    return hl_outline_area(polygon) >= LEAST_AREA && hl_is_sound_polygon(polygon, sides, NARROWEST_NECK);
}

static bool has_short_wall(hl_path ring)
{
    for (size_t i = 1; i < ring.count; i++)
        if (!(hl_distance(ring.points[i - 1], ring.points[i]) >= HL_LEAST_WALL))
            return true;
    return false;
}

/* A yard that comes out too narrow is filled. */
static bool fit_rings(hl_shaper *shaper, const hl_paths *polygon, hl_point direction,
                      const hl_wall_style *style, double least_yard, hl_paths *shape)
{
    hl_paths_clear(shape);
    for (size_t number = 0; polygon->points.at && number < polygon->ends.count; number++) {
        hl_path ring = hl_paths_at(polygon, number);
        if (number > 0 && -hl_signed_area(ring) < least_yard)
            continue;
        if (!hl_fit_walls(&shaper->walls, ring, true, direction, style) ||
            !hl_add_walls(&shaper->walls, shape))
            return false;
        if (number > 0 && has_short_wall(hl_paths_at(shape, shape->ends.count - 1))) {
            shape->ends.count--;
            shape->points.count = HL_LAST(shape->ends);
        }
    }
    return hl_sides_set(&shaper->sides, shape);
}

/* Walls can cross where a building is narrow, and other lengths give other walls. */
static const struct {
    double shortest, most_turn, least_yard;
} attempts[] = {{0.2, 0.45, LEAST_AREA}, {0.17, 0.2, LEAST_AREA}, {0.26, 0.45, LEAST_AREA},
                {0.18, 0, LEAST_AREA},   {0.2, 0.45, INFINITY},   {0.35, 0.2, INFINITY}};

bool hl_shape_polygon(hl_shaper *shaper, const hl_paths *polygon, hl_shape_kind kind, hl_paths *shape)
{
    /* A rectangle would misrepresent more area than this. */
    const double largest_rectangle = 4, most_sway = 0.12;
    hl_rectangle rectangle;
    if (!hl_fit_rectangle(shaper, polygon, &rectangle))
        return false;
    for (size_t i = 0; !rectangle.is_enough && i < HL_COUNT(attempts); i++) {
        hl_wall_style style = {NOISE, attempts[i].shortest,
                               kind == HL_SQUARE_BUILDING ? attempts[i].most_turn : 0, most_sway, true};
        double least_yard = attempts[i].least_yard;
        if (kind == HL_BUILT_UP_AREA) { /* its edge is no wall, and would look ragged in as much detail */
            style.shortest *= 1.5;
            least_yard *= 4;
        }
        if (!fit_rings(shaper, polygon, rectangle.direction, &style, least_yard, shape))
            return false;
        if (hl_is_legible(shape, &shaper->sides))
            return true;
        if (shaper->sides.all.count <= 4 && hl_outline_area(polygon) <= largest_rectangle)
            break;
    }
    if (rectangle.is_enough || hl_outline_area(polygon) <= largest_rectangle)
        return hl_draw_rectangle(&rectangle, shape);
    hl_paths_clear(shape);
    return true;
}
