/* One shape says little: an islet can have a right angle by chance, and a lone cell is a square. So each is
 * judged together with its layer. */
#include "generalize/built.h"

#include "hyperline/generalize.h"
#include "topology/cells/seam.h"

/* The cosine of 10 degrees, the least turn that makes a corner, and the sine of the 5 by which a right angle
 * may be off. */
#define CORNER_COSINE 0.985
#define SQUARE_SINE 0.087
/* Two sides are alike if they differ by this share, which allows for rounded coordinates. */
#define ALIKE 0.02

/* With this share of its corners square, a layer is one of built things, and any shape in it with
 * walls is taken for one. Buildings and parcels have from 0.47 up, US counties 0.27 and coasts 0.03. In
 * another layer, a shape needs the second share. */
#define SQUARE_LAYER 0.35
#define SQUARE_SHAPE 0.75
/* With this share of its sides in stairs, a layer comes from a raster. Land cover has from 0.05 up, and
 * buildings and parcels 0.004. So does a shape with the second share, if they are more than a few. */
#define STAIRS_IN_LAYER 0.025
#define STAIRS_IN_SHAPE 0.2
enum { FEW_STAIRS = 4 };
/* In tolerances. Walls that are shorter than this on average are too small to see, and only make a line
 * rough. */
#define LEAST_MEAN_WALL 0.75

typedef struct {
    double corners, square_corners, stairs;
    double length; /* in units of y */
} census;

static bool is_corner(hl_point in, hl_point out)
{
    return hl_dot(in, out) < CORNER_COSINE * hl_norm(in) * hl_norm(out);
}

/* Lists the sides of a path from corner to corner, as vectors with true angles. */
static bool list_sides(hl_path path, const hl_ground *ground, hl_points *sides)
{
    double aspect = path.count ? hl_ground_aspect(ground, path.points[0].y) : 1;
    hl_point first = {0, 0}, last = {0, 0};
    sides->count = 0;
    for (size_t i = 1; i < path.count; i++) {
        hl_point step = hl_sub(path.points[i], path.points[i - 1]);
        if (step.x == 0 && step.y == 0)
            continue;
        step.x *= aspect;
        if (!sides->count)
            first = step;
        if (sides->count && !is_corner(last, step))
            HL_LAST(*sides) = hl_add(HL_LAST(*sides), step);
        else if (!HL_PUSH(*sides, step))
            return false;
        last = step;
    }
    if (sides->count > 1 && hl_is_closed(path.points, path.count) && !is_corner(last, first)) {
        sides->at[0] = hl_add(sides->at[0], HL_LAST(*sides));
        sides->count--;
    }
    return true;
}

/* Five sides that turn left and right by turns, of which the second and the fourth are alike. */
static bool is_stair(const hl_points *sides, size_t first)
{
    hl_point side[5];
    for (size_t i = 0; i < HL_COUNT(side); i++)
        side[i] = sides->at[(first + i) % sides->count];
    for (size_t i = 2; i < HL_COUNT(side); i++)
        if (hl_cross(side[i - 2], side[i - 1]) * hl_cross(side[i - 1], side[i]) >= 0)
            return false;
    return hl_distance(side[1], side[3]) < ALIKE * hl_norm(side[1]);
}

static void count_sides(const hl_points *sides, bool closed, census *counts)
{
    for (size_t i = 0; i < sides->count; i++) {
        hl_point in = sides->at[i], out = sides->at[(i + 1) % sides->count];
        counts->length += hl_norm(in);
        if (!closed && i + 1 == sides->count)
            break;
        counts->corners++;
        if (fabs(hl_dot(in, out)) < SQUARE_SINE * hl_norm(in) * hl_norm(out))
            counts->square_corners++;
        if ((closed || i + 5 <= sides->count) && is_stair(sides, i))
            counts->stairs++;
    }
}

static bool count_shape(const hl_shapes *shapes, size_t shape, const hl_ground *ground, hl_points *sides,
                        census *counts)
{
    for (size_t part = 0; part < hl_shapes_part_count(shapes, shape); part++) {
        hl_path path = hl_shapes_part(shapes, shape, part, NULL);
        if (!list_sides(path, ground, sides))
            return false;
        count_sides(sides, hl_is_closed(path.points, path.count), counts);
    }
    return true;
}

static bool is_built(const census *shape, const census *layer, double tolerance)
{
    if (shape->length < LEAST_MEAN_WALL * tolerance * shape->corners)
        return false;
    if (shape->stairs > FEW_STAIRS && shape->stairs >= STAIRS_IN_SHAPE * shape->corners)
        return false;
    return layer->square_corners > SQUARE_LAYER * layer->corners ||
           (shape->square_corners > 1 && shape->square_corners >= SQUARE_SHAPE * shape->corners);
}

enum { CORNERS, SQUARE_CORNERS, STAIRS };

static bool count_layer(const hl_map *map, size_t layer, const hl_ground *ground, hl_layer_counts *counts)
{
    hl_points sides = {0};
    census all = {0};
    bool ok = true;
    for (size_t shape = map->layers.at[layer].first_shape; ok && shape < hl_map_layer_end(map, layer);
         shape++)
        ok = count_shape(map->shapes, shape, ground, &sides, &all);
    counts->of[CORNERS] += (uint64_t)all.corners;
    counts->of[SQUARE_CORNERS] += (uint64_t)all.square_corners;
    counts->of[STAIRS] += (uint64_t)all.stairs;
    free(sides.at);
    return ok;
}

bool hl_count_corners(const hl_map *map, size_t layer, hl_layer_counts *counts)
{
    const hl_generalize_options *options = map->layers.at[layer].options;
    return map->layers.at[layer].table != hl_generalize_option_table() || !options->legible ||
           count_layer(map, layer, &options->ground, counts);
}

bool hl_find_built(const hl_rules *rules, size_t layer, bool *built)
{
    size_t first = rules->map->layers.at[layer].first_shape, end = hl_map_layer_end(rules->map, layer);
    const hl_ground *ground = &rules->layers.at[layer].terms.ground;
    const hl_cell *cell = rules->map->cell;
    hl_layer_counts counts = cell ? cell->counts[layer] : (hl_layer_counts){{0}};
    bool ok = cell || count_layer(rules->map, layer, ground, &counts);
    census all = {(double)counts.of[CORNERS], (double)counts.of[SQUARE_CORNERS], (double)counts.of[STAIRS]};
    hl_points sides = {0};
    bool is_raster = all.stairs > FEW_STAIRS && all.stairs >= STAIRS_IN_LAYER * all.corners;
    for (size_t shape = first; ok && !is_raster && shape < end; shape++) {
        census own = {0};
        ok = count_shape(rules->map->shapes, shape, ground, &sides, &own);
        built[shape] = is_built(&own, &all, hl_tolerance_of(rules, shape));
    }
    free(sides.at);
    return ok;
}
