/* Brings a plot's layers into one plane. */
#include "base/text.h"
#include "plot/globe/globe.h"

/* An extent's side is projected at this many points. */
enum { LINE_STEPS = 128 };
/* Points are projected about this many at a time, since mending needs a copy of them as they were. */
enum { BATCH_POINTS = 1 << 18 };
/* Data that spans this share of the world's width and height is shown with all of its graticule. */
#define MOST_OF_THE_WORLD 0.75

typedef struct {
    hl_plot *plot;
    const char *crs; /* NULL where no layer has one */
    const char *via; /* the lon/lat that a chosen projection is of, to which the other layers go first */
    char chosen[200];
    bool world;
    hl_box degrees;
    bool has_rim; /* it has been looked for */
    size_t lost;  /* vertices that have no place on the map */
} mapping;

static hl_point *points_of(const hl_plot *plot, const hl_sheet_feature *feature, size_t *count)
{
    size_t start = hl_paths_start(&plot->paths, feature->first_path);
    *count = hl_paths_start(&plot->paths, feature->end_path) - start;
    return *count ? plot->paths.points.at + start : NULL;
}

static hl_box degrees_shown(const hl_plot *plot)
{
    hl_lonlat_range range = {{HL_EMPTY_BOX, HL_EMPTY_BOX}};
    hl_box extent = plot->options.extent;
    double unit = plot->layers.at->ground.unit;
    if (!isnan(extent.xmin) && plot->layers.at->ground.kind == HL_GROUND_LONLAT)
        return (hl_box){extent.xmin * unit, fmax(extent.ymin * unit, -90), extent.xmax * unit,
                        fmin(extent.ymax * unit, 90)};
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        const hl_ground *ground = &plot->layers.at[feature->layer].ground;
        size_t count = 0;
        const hl_point *points = points_of(plot, feature, &count);
        for (size_t i = 0; i < count && ground->kind == HL_GROUND_LONLAT; i++)
            hl_lonlat_add(&range, hl_times(points[i], ground->unit));
    }
    return range.boxes[0].xmin <= range.boxes[0].xmax ? hl_lonlat_box(&range) : (hl_box){0};
}

static void choose_crs(mapping *map)
{
    hl_plot *plot = map->plot;
    const hl_plot_layer *projected = NULL, *lonlat = NULL;
    HL_EACH (const hl_plot_layer, layer, plot->layers) {
        if (!projected && layer->ground.kind == HL_GROUND_PLANE)
            projected = layer;
        if (!lonlat && layer->ground.kind == HL_GROUND_LONLAT)
            lonlat = layer;
    }
    if (plot->options.crs) {
        map->crs = plot->options.crs;
    } else if (projected) {
        map->crs = projected->crs;
        plot->ground = projected->ground;
    } else if (lonlat) {
        map->degrees = degrees_shown(plot);
        map->world = hl_choose_projection(map->degrees, &lonlat->ground, map->chosen, sizeof map->chosen);
        map->crs = map->chosen;
        map->via = lonlat->crs;
        plot->ground = (hl_ground){HL_GROUND_PLANE, 1};
    } else if (!plot->options.axes) {
        plot->ground = (hl_ground){HL_GROUND_PLANE, hl_data_unit(plot)};
    }
    plot->from_lonlat = map->via != NULL;
}

/* Millions of vertices are far closer than a projection bends. A square of a radians is bent by about a * a /
 * 8 of the earth's radius, and this keeps that below a hundredth of the tolerance on paper. */
static double cell_for(const mapping *map, const hl_plot_layer *layer)
{
    const hl_plot *plot = map->plot;
    const hl_accuracy *accuracy = &plot->options.accuracy;
    double radius = layer->ground.semi_major, radians = (map->degrees.ymax - map->degrees.ymin) * HL_RADIANS;
    double scale = accuracy->scale > 0
                       ? accuracy->scale
                       : 1000 * radius * radians / fmax(plot->device.sheet.x, plot->device.sheet.y);
    double metres = accuracy->paper_tolerance * scale / 100;
    if (plot->paths.points.count < 2000000 || accuracy->tolerance.unit != HL_UNSET ||
        !(radius > 0 && metres > 10))
        return 0;
    return exp2(floor(log2(fmin(sqrt(8 * metres / radius) / HL_RADIANS, 0.25) / layer->ground.unit)));
}

/* The two steps from a layer to the map. A layer with no CRS is taken to share the others'. The caller frees
 * the transform either way. */
static hl_status open_transform(const mapping *map, const hl_plot_layer *layer, size_t count,
                                hl_transform *transform, hl_error *error)
{
    const hl_globe *globe = map->plot->globe;
    int threads = (int)HL_MIN((size_t)map->plot->team.threads, 1 + count / 100000);
    const char *next = map->via ? map->via : map->crs;
    hl_status status = HL_OK;
    if (next && *layer->crs && strcmp(layer->crs, next) != 0)
        status = hl_projection_init(&transform->steps[0], layer->crs, next, threads, error);
    if (status == HL_OK && map->via)
        status = hl_projection_init(&transform->steps[1], map->via, map->crs, threads, error);
    if (status != HL_OK)
        hl_error_place(error, "layer %s", layer->name);
    bool bounded = globe && hl_moves_points(transform);
    transform->steps[1].cell = map->via ? cell_for(map, layer) : 0;
    transform->reach = bounded ? globe->forward.reach : (hl_box){-INFINITY, -INFINITY, INFINITY, INFINITY};
    transform->longest = bounded ? globe->forward.longest : INFINITY;
    transform->transverse = bounded && globe->forward.transverse;
    transform->meridian = bounded ? globe->forward.meridian : 0;
    transform->turn = layer->ground.kind == HL_GROUND_LONLAT ? 360 / layer->ground.unit : 0;
    return status;
}

static bool need_rim(mapping *map)
{
    bool known = map->has_rim || !map->plot->globe;
    map->has_rim = true;
    return known || hl_find_rim(map->plot->globe);
}

/* Projects features that follow each other. */
static bool project_batch(mapping *map, const hl_transform *transform, hl_sheet_feature *first,
                          const hl_sheet_feature *end, hl_points *source)
{
    hl_plot *plot = map->plot;
    size_t start = hl_paths_start(&plot->paths, first->first_path),
           count = hl_paths_start(&plot->paths, end[-1].end_path) - start;
    source->count = 0;
    if (!count)
        return true;
    hl_point *points = plot->paths.points.at + start;
    if (!hl_team_goes_on(&plot->team) || !HL_APPEND(*source, points, count))
        return false;
    hl_transform_points(transform, points, count);
    for (size_t i = 0; i < count; i++)
        if (isnan(points[i].x))
            map->lost++;
    for (hl_sheet_feature *feature = first; feature < end; feature++)
        if (!hl_team_goes_on(&plot->team) ||
            !hl_mend_feature(plot, transform, feature,
                             source->at + (hl_paths_start(&plot->paths, feature->first_path) - start)))
            return false;
    return true;
}

static hl_status project_layer(mapping *map, size_t number, hl_error *error)
{
    hl_plot *plot = map->plot;
    hl_sheet_feature *features = plot->features.at;
    hl_transform transform = {0};
    hl_points source = {0};
    hl_status status =
        open_transform(map, &plot->layers.at[number], plot->paths.points.count, &transform, error);
    bool moves = status == HL_OK && hl_moves_points(&transform), ok = !moves || need_rim(map);
    for (size_t first = 0, end = 1; ok && moves && end <= plot->features.count; end++) {
        if (features[first].layer == number && end < plot->features.count && features[end].layer == number &&
            hl_paths_start(&plot->paths, features[end].first_path) <
                hl_paths_start(&plot->paths, features[first].first_path) + BATCH_POINTS)
            continue;
        ok = features[first].layer != number ||
             project_batch(map, &transform, features + first, features + end, &source);
        first = end;
    }
    hl_transform_free(&transform);
    free(source.at);
    return status == HL_OK ? hl_team_status(&plot->team, ok, error) : status;
}

static hl_status project_extent(const mapping *map, hl_box *box, hl_error *error)
{
    const hl_plot *plot = map->plot;
    hl_box extent = plot->options.extent;
    hl_transform transform = {.reach = {-INFINITY, -INFINITY, INFINITY, INFINITY}};
    hl_status status =
        plot->layers.count ? open_transform(map, plot->layers.at, 0, &transform, error) : HL_OK;
    *box = HL_EMPTY_BOX;
    /* Its inside counts too, since its sides may be past the horizon. */
    for (int row = 0; status == HL_OK && row <= LINE_STEPS; row++)
        for (int column = 0; column <= LINE_STEPS; column++) {
            hl_point share = {(double)column / LINE_STEPS, (double)row / LINE_STEPS};
            hl_point p = hl_transform_point(&transform,
                                            (hl_point){extent.xmin * (1 - share.x) + extent.xmax * share.x,
                                                       extent.ymin * (1 - share.y) + extent.ymax * share.y});
            if (!isnan(p.x))
                *box = hl_box_with(*box, p);
        }
    if (!hl_moves_points(&transform))
        *box = extent;
    hl_transform_free(&transform);
    return status;
}

static void take_in_world(hl_plot *plot)
{
    hl_box data = plot->extent, world = hl_box_around(plot->globe->rim.at, plot->globe->rim.count);
    if (plot->globe->rim.count && data.xmax - data.xmin > MOST_OF_THE_WORLD * (world.xmax - world.xmin) &&
        data.ymax - data.ymin > MOST_OF_THE_WORLD * (world.ymax - world.ymin))
        plot->extent = hl_box_join(data, world);
}

static hl_status find_extent(const mapping *map, hl_error *error)
{
    hl_plot *plot = map->plot;
    hl_box data = HL_EMPTY_BOX;
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        size_t count = 0;
        const hl_point *points = points_of(plot, feature, &count);
        data = hl_box_join(data, hl_box_around(points, count));
    }
    plot->extent = data;
    /* With an extent, what is lost is far outside it. */
    if (map->lost && isnan(plot->options.extent.xmin))
        hl_note(
            &plot->options.work,
            "left out %zu of the vertices, which the map's projection cannot show: choose another with CRS",
            map->lost);
    if (isnan(plot->options.extent.xmin)) {
        if (plot->graticule && plot->grid_step != 0)
            take_in_world(plot);
        return HL_OK;
    }
    HL_TRY(project_extent(map, &plot->extent, error));
    if (!(plot->extent.xmin < plot->extent.xmax))
        return hl_fail(
            error, HL_INVALID,
            "EXTENT has no place in the map's projection: give it in the first layer's coordinates");
    if (data.xmin <= data.xmax && !hl_boxes_meet(data, plot->extent))
        return hl_fail(error, HL_INVALID,
                       "EXTENT holds none of the data: give it in the first layer's coordinates");
    return HL_OK;
}

/* Web Mercator's metres, for one, are far from the ground's. */
static void check_true_scale(const hl_plot *plot)
{
    hl_point centre = hl_box_centre(plot->extent), from = hl_degrees_at(plot->globe, centre),
             step = hl_sub(
                 hl_degrees_at(plot->globe, (hl_point){centre.x + 100 / plot->ground.unit, centre.y}), from);
    double metres = plot->globe->facts.radius * plot->ground.unit * HL_RADIANS *
                    hypot(remainder(step.x, 360) * cos(from.y * HL_RADIANS), step.y);
    if (fabs(metres - 100) > 12)
        hl_note(&plot->options.work,
                "100 m in this projection is about %.0f m on the ground, so the scale bar is not true: "
                "choose another with CRS",
                metres);
}

/* Opening it takes PROJ a moment, which a plot of layers that are all in the map's CRS can do without. */
static hl_status open_globe(mapping *map, hl_error *error)
{
    hl_plot *plot = map->plot;
    const hl_plot_options *options = &plot->options;
    bool in_degrees = plot->grid_unit == HL_DEGREES,
         needed = in_degrees || options->scale_bar || options->north_arrow;
    HL_EACH (const hl_plot_layer, layer, plot->layers)
        needed |= map->crs && *layer->crs && strcmp(layer->crs, map->crs) != 0;
    if (map->crs && needed)
        HL_TRY(hl_globe_open(map->crs, plot->ground.unit, !isnan(options->extent.xmin), &plot->globe, error));
    if (in_degrees && !plot->globe)
        return hl_fail(error, HL_INVALID,
                       "a graticule needs a map in a known projection: assign the layers a CRS");
    plot->graticule = in_degrees || (plot->globe && plot->from_lonlat && plot->grid_unit != HL_METRES);
    return hl_allocated(!plot->graticule || need_rim(map), error);
}

static void note_missing_crs(const mapping *map, const char *layer)
{
    const hl_plot *plot = map->plot;
    const hl_work *work = &plot->options.work;
    if (map->crs)
        hl_note(work,
                "layer %s has no CRS, so it is taken to be in the map's: assign its own if that is wrong",
                layer);
    else if (plot->given_unit > 0)
        return;
    else if (plot->declared_unit > 0)
        hl_note(work,
                "layer %s is drawn in units of %.6g mm, as its file says: give DATA_UNIT if that is wrong",
                layer, 1000 * plot->declared_unit);
    else if (!plot->options.keep_coordinates)
        hl_note(work, "layer %s has no CRS, so it is taken to be in metres: give DATA_UNIT if that is wrong",
                layer);
}

hl_status hl_project_layers(hl_plot *plot, hl_error *error)
{
    const hl_plot_options *options = &plot->options;
    mapping map = {plot};
    choose_crs(&map);
    HL_TRY(open_globe(&map, error));
    if (options->data_unit && map.crs)
        hl_note(&options->work, "DATA_UNIT has no effect on the plot: the map's CRS gives the unit");
    for (size_t i = 0; i < plot->layers.count; i++) {
        if (!*plot->layers.at[i].crs && !options->axes)
            note_missing_crs(&map, plot->layers.at[i].name);
        HL_TRY(project_layer(&map, i, error));
    }
    HL_TRY(find_extent(&map, error));
    if (options->scale_bar && map.world)
        hl_note(&options->work, "no one scale holds across a map of the world, so distances cannot be "
                                "measured with its scale bar");
    else if (options->scale_bar && plot->globe && !map.via && plot->paths.points.count)
        check_true_scale(plot);
    return HL_OK;
}
