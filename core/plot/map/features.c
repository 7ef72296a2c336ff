/* Gathers the features of a plot. */
#include <inttypes.h>

#include "base/text.h"
#include "geometry/shapes/shape_list.h"
#include "plot/plot_state.h"

/* A segment is straight in its layer's coordinates, so it needs more vertices to bend with a projection. */
static double longest_segment(const hl_plot *plot, const hl_plot_layer *layer)
{
    if (layer->ground.kind == HL_GROUND_LONLAT)
        return 0.25 / layer->ground.unit;
    return layer->ground.kind == HL_GROUND_UNKNOWN || (layer == plot->layers.at && !plot->options.crs)
               ? INFINITY
               : 1e4 / layer->ground.unit;
}

/* A segment that spans more degrees than this may be a step over the antimeridian. */
#define WIDEST_SPAN 300.0

/* Whether a ring steps over the antimeridian and back, and is more than a band around the world. */
static bool straddles(const hl_plot_layer *layer, hl_path path)
{
    int eastward = 0, westward = 0;
    bool leaves = false;
    for (size_t i = 1; layer->ground.kind == HL_GROUND_LONLAT && i < path.count; i++) {
        hl_point p = hl_times(path.points[i], layer->ground.unit);
        double degrees = p.x - path.points[i - 1].x * layer->ground.unit;
        if (degrees < -WIDEST_SPAN && fabs(p.y) < 89)
            eastward++;
        if (degrees > WIDEST_SPAN && fabs(p.y) < 89)
            westward++;
        leaves = leaves || remainder(path.points[i].x - path.points[0].x, 360 / layer->ground.unit) != 0;
    }
    return leaves && eastward > 0 && eastward == westward;
}

/* Whether the segment that ends at a vertex steps over the antimeridian. One of a full turn is a parallel
 * only if it stands alone, or between meridians. */
static bool jumps(const hl_plot_layer *layer, hl_path path, size_t end, bool straddling)
{
    const hl_point *p = path.points + end;
    double degrees = fabs(p[0].x - p[-1].x) * layer->ground.unit;
    if (layer->ground.kind != HL_GROUND_LONLAT || degrees <= WIDEST_SPAN)
        return false;
    return straddling || degrees < 360 || (end > 1 && p[-2].x != p[-1].x) ||
           (end + 1 < path.count && p[1].x != p[0].x);
}

/* Enough for a segment right round the world, at a quarter of a degree each. */
enum { MOST_STEPS = 1500 };

/* A segment gets the same vertices in either direction, so shared borders stay shared. */
static bool add_path(hl_plot *plot, const hl_plot_layer *layer, hl_path path, hl_part_kind kind)
{
    double longest = longest_segment(plot, layer);
    bool straddling = straddles(layer, path);
    hl_points *points = &plot->paths.points;
    for (size_t i = 0; i < path.count; i++) {
        hl_point a = path.points[i ? i - 1 : 0], b = path.points[i];
        double size = HL_MAX(fabs(b.x - a.x), fabs(b.y - a.y));
        int steps = 1;
        if (size > longest && !jumps(layer, path, i, straddling))
            steps = (int)fmin(ceil(size / longest), MOST_STEPS);
        for (int k = 1; k < steps; k++)
            if (!HL_PUSH(*points, hl_before(a, b) ? hl_between(a, b, (double)k / steps)
                                                  : hl_between(b, a, (double)(steps - k) / steps)))
                return false;
        if (!HL_PUSH(*points, b))
            return false;
    }
    return HL_PUSH(plot->roles, (hl_path_role){(uint8_t)kind, HL_WHOLE}) && hl_paths_end(&plot->paths);
}

hl_status hl_add_paths(hl_plot *plot, const hl_plot_layer *layer, const hl_shapes *shapes, hl_error *error)
{
    if (plot->paths.points.count + shapes->points.count > HL_MOST_PLOT_VERTICES)
        return hl_fail(error, HL_LIMIT, "a plot holds up to %zu vertices: generalize the data first",
                       HL_MOST_PLOT_VERTICES);
    for (size_t part = 0; part < shapes->parts.count; part++)
        if (shapes->parts.at[part].count &&
            !add_path(plot, layer, hl_part_path(shapes, part), shapes->parts.at[part].kind))
            return hl_no_memory(error);
    return HL_OK;
}

static hl_status check_degrees(const hl_plot_layer *layer, const hl_shapes *shapes, hl_error *error)
{
    for (size_t shape = 0; layer->ground.kind == HL_GROUND_LONLAT && shape < shapes->shapes.count; shape++) {
        hl_box box = hl_shape_box(shapes, shape);
        double x = fmax(-box.xmin, box.xmax) * layer->ground.unit,
               y = fmax(-box.ymin, box.ymax) * layer->ground.unit;
        if (x > 540 || y > 90.001)
            return hl_fail(
                error, HL_INVALID,
                "feature %" PRId64
                " is not a longitude and a latitude, as its layer's CRS says: assign the true CRS, or none",
                hl_shapes_id(shapes, shape));
    }
    return HL_OK;
}

static size_t keep_label(hl_plot *plot, const char *label, double decimals)
{
    char rounded[400]; /* for the largest double */
    double number = 0;
    if (!label || isnan(decimals) || !hl_parse_number(label, &number))
        return hl_keep_text(plot, label);
    hl_format(rounded, sizeof rounded, "%.*f", (int)decimals, number);
    bool is_minus_zero = *rounded == '-' && !strpbrk(rounded, "123456789");
    return hl_keep_text(plot, is_minus_zero ? rounded + 1 : rounded);
}

hl_status hl_plot_add(hl_plot *plot, const hl_shapes *shapes, const hl_plot_feature *feature, hl_error *error)
{
    if (plot->written || feature->size <= offsetof(hl_plot_feature, minor) ||
        feature->layer >= plot->layers.count || feature->style >= plot->styles.count)
        return hl_fail(error, HL_INVALID,
                       "a feature needs its size, a layer and a style of a plot that is not yet written");
    hl_plot_layer *layer = &plot->layers.at[feature->layer];
    HL_TRY(check_degrees(layer, shapes, error));
    hl_sheet_feature drawn = {(uint32_t)feature->layer, (uint32_t)feature->style, plot->paths.ends.count,
                              .minor = feature->minor};
    drawn.pen_value = hl_keep_text(plot, feature->pen_value);
    drawn.label = keep_label(plot, feature->label, hl_style_of(plot, &drawn)->label_decimals);
    /* A program that was built before these members has a shorter struct. */
    if (feature->size > offsetof(hl_plot_feature, depression)) {
        drawn.priority = isnan(feature->priority) ? -INFINITY : feature->priority;
        drawn.legend = plot->options.legend ? hl_keep_text(plot, feature->legend) : 0;
        drawn.depression = feature->depression;
    }
    if (feature->size > offsetof(hl_plot_feature, chorded_error)) {
        drawn.rank_value = hl_keep_text(plot, feature->rank_value);
        layer->chorded_radius = fmax(layer->chorded_radius, feature->chorded_radius);
        layer->chorded_error = fmax(layer->chorded_error, feature->chorded_error);
    }
    HL_TRY(hl_allocated(!plot->text.failed && HL_PUSH(plot->features, drawn), error));
    hl_status status = hl_add_paths(plot, layer, shapes, error);
    if (status != HL_OK) {
        hl_plot_truncate(plot, plot->features.count - 1);
        return status;
    }
    HL_LAST(plot->features).end_path = plot->paths.ends.count;
    return HL_OK;
}

size_t hl_plot_count(const hl_plot *plot)
{
    return plot->features.count;
}

void hl_plot_truncate(hl_plot *plot, size_t count)
{
    if (count >= plot->features.count || plot->written)
        return;
    plot->roles.count = plot->paths.ends.count = plot->features.at[count].first_path;
    plot->paths.points.count = hl_paths_start(&plot->paths, plot->paths.ends.count);
    plot->features.count = count;
    while (plot->curves.count && HL_LAST(plot->curves).feature >= count)
        plot->curve_bytes.size = plot->curves.at[--plot->curves.count].start;
}
