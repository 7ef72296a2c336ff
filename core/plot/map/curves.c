/* True curves. How fine their chords must be depends on the scale, which depends on all of the data. So a
 * curved feature first gets coarse chords, and its WKB is kept until the plot is written. */
#include "geometry/shapes/shape_list.h"
#include "plot/plot_state.h"

/* The longest degree on the earth. */
#define METRES_IN_DEGREE 111700.0

hl_status hl_plot_add_wkb(hl_plot *plot, int64_t id, const void *wkb, size_t size,
                          const hl_plot_feature *feature, hl_error *error)
{
    hl_shapes shapes = {0};
    hl_status status = hl_shapes_add_wkb(&shapes, id, wkb, size, 0, error);
    if (status == HL_OK)
        status = hl_plot_add(plot, &shapes, feature, error);
    if (status == HL_OK && hl_shapes_was_curved(&shapes, 0)) {
        hl_curved_feature curved = {plot->features.count - 1, id, plot->curve_bytes.size, size};
        hl_put(&plot->curve_bytes, wkb, size);
        status = hl_allocated(!plot->curve_bytes.failed && HL_PUSH(plot->curves, curved), error);
        if (status != HL_OK)
            hl_plot_truncate(plot, curved.feature);
    }
    hl_shapes_release(&shapes);
    return status;
}

static double metres_in_unit(const hl_plot *plot, const hl_plot_layer *layer)
{
    if (layer->ground.kind == HL_GROUND_LONLAT)
        return METRES_IN_DEGREE * layer->ground.unit;
    if (layer->ground.kind == HL_GROUND_PLANE)
        return layer->ground.unit;
    /* It is in the map's CRS if there is one. A metre is then as long as any usual unit. */
    HL_EACH (const hl_plot_layer, other, plot->layers)
        if (other->ground.kind != HL_GROUND_UNKNOWN)
            return 1;
    return plot->options.crs ? 1 : hl_data_unit(plot);
}

/* About the metres that the sheet's longer side has to hold, to show a box of a layer's coordinates. */
static double metres_across(const hl_plot *plot, const hl_plot_layer *layer, hl_box box)
{
    double width = box.xmax - box.xmin, height = box.ymax - box.ymin;
    if (layer->ground.kind == HL_GROUND_LONLAT) {
        /* What crosses the antimeridian may be far narrower than its box. */
        double latitude = fmax(-box.ymin, box.ymax) * layer->ground.unit;
        width = width * layer->ground.unit > 180 ? 0 : width * cos(latitude * HL_RADIANS);
    }
    return metres_in_unit(plot, layer) * (plot->options.axes ? fmin(width, height) : fmax(width, height));
}

/* The scale's denominator, or a bound below it. */
static double least_scale(const hl_plot *plot)
{
    if (hl_given_scale(plot) > 0)
        return hl_given_scale(plot);
    double metres = 0;
    if (!isnan(plot->options.extent.xmin))
        metres = metres_across(plot, plot->layers.at, plot->options.extent);
    for (size_t layer = 0; isnan(plot->options.extent.xmin) && layer < plot->layers.count; layer++) {
        hl_box box = HL_EMPTY_BOX;
        HL_EACH (const hl_sheet_feature, feature, plot->features)
            for (size_t i = feature->first_path; feature->layer == layer && i < feature->end_path; i++)
                box = hl_box_join(box, hl_box_around(hl_paths_at(&plot->paths, i).points,
                                                     hl_paths_at(&plot->paths, i).count));
        if (box.xmin <= box.xmax)
            metres = fmax(metres, metres_across(plot, &plot->layers.at[layer], box));
    }
    return 1000 * metres / fmax(plot->device.sheet.x, plot->device.sheet.y);
}

/* In metres on the ground. No chord need be truer than the output's last digit. */
static double ground_tolerance(const hl_plot *plot)
{
    const hl_accuracy *accuracy = &plot->options.accuracy;
    double scale = least_scale(plot), metres = accuracy->paper_tolerance * scale;
    if (accuracy->tolerance.unit == HL_METRES)
        metres = accuracy->tolerance.value;
    else if (accuracy->tolerance.unit == HL_LAYER_UNITS)
        metres = accuracy->tolerance.value * metres_in_unit(plot, plot->layers.at);
    return fmax(HL_FINE_SHARE * metres, HL_LAST_DIGIT / 1000 * scale);
}

static hl_status add_curved_paths(hl_plot *plot, const hl_curved_feature *curved, double metres,
                                  hl_error *error)
{
    const hl_plot_layer *layer = &plot->layers.at[plot->features.at[curved->feature].layer];
    hl_shapes shapes = {0};
    hl_status status = hl_shapes_add_wkb(&shapes, curved->id, plot->curve_bytes.data + curved->start,
                                         curved->size, metres / metres_in_unit(plot, layer), error);
    if (status == HL_OK)
        status = hl_add_paths(plot, layer, &shapes, error);
    hl_shapes_release(&shapes);
    return status;
}

/* The list of paths is made again, since a feature's have to follow those of the one before it. */
hl_status hl_refine_curves(hl_plot *plot, hl_error *error)
{
    if (!plot->curves.count)
        return HL_OK;
    double metres = ground_tolerance(plot);
    hl_paths coarse = plot->paths;
    hl_path_role *roles = plot->roles.at;
    memset(&plot->paths, 0, sizeof plot->paths);
    memset(&plot->roles, 0, sizeof plot->roles);
    hl_status status = HL_OK;
    for (size_t number = 0, next = 0; status == HL_OK && number < plot->features.count; number++) {
        hl_sheet_feature *feature = &plot->features.at[number];
        size_t first = plot->paths.ends.count;
        bool ok = hl_team_goes_on(&plot->team);
        if (ok && next < plot->curves.count && plot->curves.at[next].feature == number) {
            status = add_curved_paths(plot, &plot->curves.at[next++], metres, error);
        } else {
            for (size_t i = feature->first_path; ok && i < feature->end_path; i++)
                ok =
                    HL_PUSH(plot->roles, roles[i]) &&
                    hl_paths_add(&plot->paths, hl_paths_at(&coarse, i).points, hl_paths_at(&coarse, i).count);
            status = hl_team_status(&plot->team, ok, error);
        }
        feature->first_path = first;
        feature->end_path = plot->paths.ends.count;
    }
    hl_paths_free(&coarse);
    free(roles);
    return status;
}

/* Thinning and rounding leave about a quarter of the tolerance. Fitted arcs mostly find the circle again. */
hl_status hl_check_chorded_arcs(hl_plot *plot, hl_error *error)
{
    double spare = fmax(plot->tolerance / 4, HL_LAST_DIGIT);
    HL_EACH (const hl_plot_layer, layer, plot->layers) {
        double gain = plot->gain.x * metres_in_unit(plot, layer) / hl_ground_metres(&plot->ground);
        if (layer->chorded_error * gain <= spare)
            continue;
        double degrees = 2 * acos(1 - spare / (layer->chorded_radius * gain)) / HL_RADIANS;
        hl_note(
            &plot->options.work,
            "layer %s: its arcs came as chords, which are up to %.2g mm from them on paper; for a DXF, give "
            "ogr2ogr --config OGR_ARC_STEPSIZE %g",
            layer->name, layer->chorded_error * gain, exp2(floor(log2(degrees))));
    }
    (void)error;
    return HL_OK;
}
