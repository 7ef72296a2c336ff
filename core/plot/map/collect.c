/* Gathers a plot's layers, styles and features. */
#include <inttypes.h>

#include "base/option_table.h"
#include "base/text.h"
#include "geometry/shapes/shape_list.h"
#include "plot/draw/areas.h"
#include "plot/globe/globe.h"

/* Reads YES as NaN, NO as 0, and else a spacing. */
static hl_status read_spacing(const char *key, const char *text, hl_length *spacing, hl_error *error)
{
    bool wanted = false;
    if (!text || (hl_parse_flag(text, &wanted) && !hl_same_name(text, "1")))
        *spacing = (hl_length){wanted ? NAN : 0, HL_LAYER_UNITS};
    else if (!hl_parse_length(text, spacing) || !(spacing->value > 0 && isfinite(spacing->value)))
        return hl_fail(error, HL_INVALID, "%s=%.200s is not valid: give YES, NO, or a spacing above zero",
                       key, text);
    return HL_OK;
}

static hl_status read_grid(hl_plot *plot, hl_error *error)
{
    hl_length grid, graticule;
    HL_TRY(read_spacing("GRID", plot->options.grid, &grid, error));
    HL_TRY(read_spacing("GRATICULE", plot->options.graticule, &graticule, error));
    if (graticule.unit == HL_METRES)
        return hl_fail(error, HL_INVALID, "GRATICULE is in degrees: give a spacing in metres as GRID");
    if (graticule.value != 0 && grid.value > 0)
        return hl_fail(error, HL_INVALID, "a map has a GRID or a GRATICULE: give a spacing for only one");
    plot->grid_yields = graticule.value != 0 && grid.value != 0;
    plot->grid_step = graticule.value != 0 ? graticule.value : grid.value;
    plot->grid_unit = graticule.value != 0 ? HL_DEGREES : grid.unit;
    return HL_OK;
}

/* The first option that only a map can have, or NULL. */
static const char *option_for_maps(const hl_plot *plot)
{
    const hl_plot_options *options = &plot->options;
    const struct {
        bool given;
        const char *name;
    } rows[] = {{options->accuracy.scale > 0, "SCALE"},
                {options->scale_bar, "SCALE_BAR"},
                {options->crs != NULL, "CRS"},
                {options->accuracy.tolerance.unit != HL_UNSET, "TOLERANCE"},
                {options->north_arrow, "NORTH_ARROW"},
                {options->tiles, "TILES"},
                {plot->grid_unit == HL_DEGREES, "a GRID or GRATICULE in degrees"},
                {plot->grid_unit == HL_METRES, "a unit on GRID"}};
    for (size_t i = 0; i < HL_COUNT(rows); i++)
        if (rows[i].given)
            return rows[i].name;
    return NULL;
}

static hl_status check_options(hl_plot *plot, hl_error *error)
{
    const hl_plot_options *options = &plot->options;
    HL_TRY(read_grid(plot, error));
    if (options->axes && option_for_maps(plot))
        return hl_fail(error, HL_INVALID,
                       "AXES makes a graph, with x and y scaled separately, so it cannot go with %s: leave "
                       "one of them out",
                       option_for_maps(plot));
    if (!options->axes && (options->x_title || options->y_title))
        return hl_fail(error, HL_INVALID, "%s names an axis of a graph, so it needs AXES=YES",
                       options->x_title ? "X_TITLE" : "Y_TITLE");
    if (options->z_up == options->z_down)
        return hl_fail(error, HL_INVALID,
                       "Z is %g with the pen both up and down, so it would never lift: give Z_UP and Z_DOWN "
                       "different values",
                       options->z_up);
    HL_TRY(hl_ground_from_crs(options->crs, &plot->ground, error));
    if (plot->ground.kind == HL_GROUND_LONLAT)
        return hl_fail(error, HL_INVALID,
                       "CRS is lon/lat, which has no one scale: give a projection, or leave it out");
    return hl_device_init(&plot->device, options, options->orientation, error);
}

hl_status hl_plot_new(const hl_plot_options *options, hl_plot **result, hl_error *error)
{
    hl_plot *plot = HL_NEW(hl_plot, 1);
    hl_status status =
        plot ? hl_options_adopt(hl_plot_option_table(), options, &plot->options, error) : hl_no_memory(error);
    if (status == HL_OK)
        status = check_options(plot, error);
    if (status == HL_OK) {
        hl_put_byte(&plot->text, 0);
        status = hl_allocated(!plot->text.failed && HL_PUSH(plot->dashes, (hl_dashes){0}), error);
    }
    if (status != HL_OK)
        hl_plot_free(plot);
    *result = status == HL_OK ? plot : NULL;
    return status;
}

void hl_plot_free(hl_plot *plot)
{
    if (!plot)
        return;
    HL_EACH (hl_plot_layer, layer, plot->layers) {
        free(layer->name);
        free(layer->crs);
    }
    HL_EACH (hl_given_option, given, plot->given) {
        free(given->key);
        free(given->layer);
    }
    for (int pen = 0; pen < HL_MOST_PENS; pen++) {
        hl_paths_free(&plot->fills[pen]);
        hl_paths_free(&plot->ink[pen]);
    }
    HL_EACH (hl_line_batch, batch, plot->lines)
        hl_paths_free(&batch->lines);
    if (plot->masks)
        hl_areas_free(plot->masks);
    hl_globe_free(plot->globe);
    hl_paths_free(&plot->paths);
    hl_paths_free(&plot->grid);
    hl_bytes_free(&plot->text);
    free(plot->given.at);
    free(plot->layers.at);
    free(plot->styles.at);
    free(plot->dashes.at);
    free(plot->features.at);
    free(plot->roles.at);
    free(plot->legend.at);
    free(plot->lines.at);
    free(plot->masks);
    free(plot->grid_lines.at);
    free(plot);
}

hl_status hl_plot_add_layer(hl_plot *plot, const char *name, const char *crs, size_t *number, hl_error *error)
{
    hl_plot_layer layer = {0};
    HL_TRY(hl_ground_from_crs(plot->options.axes ? NULL : crs, &layer.ground, error));
    HL_TRY(hl_allocated(HL_RESERVE(plot->layers, plot->layers.count + 1), error));
    crs = layer.ground.kind == HL_GROUND_UNKNOWN ? "" : crs;
    layer.on_paper =
        layer.ground.unit == 0.001 && (strstr(crs, "LOCAL_CS[\"Paper\"") || strstr(crs, "ENGCRS[\"Paper\""));
    layer.name = hl_copy_text(name, strlen(name));
    layer.crs = layer.name ? hl_copy_text(crs, strlen(crs)) : NULL;
    if (!layer.crs) {
        free(layer.name);
        return hl_no_memory(error);
    }
    *number = plot->layers.count++;
    plot->layers.at[*number] = layer;
    return HL_OK;
}

bool hl_plot_layer_is_on_paper(const hl_plot *plot, size_t layer)
{
    return layer < plot->layers.count && plot->layers.at[layer].on_paper;
}

static bool parse_dashes(const char *text, hl_dashes *dashes)
{
    double total = 0;
    for (size_t length = 0; *text; text += length + (text[length] == '/')) {
        char word[64];
        hl_length dash;
        length = strcspn(text, "/");
        bool on_map = length && text[length - 1] == 'g';
        hl_format(word, sizeof word, "%.*s", (int)HL_MIN(length - on_map, sizeof word), text);
        if (dashes->count == HL_MOST_DASHES || !hl_parse_length(word, &dash) || dash.value < 0 ||
            dash.unit == HL_DEGREES)
            return false;
        total += dash.value;
        dashes->lengths[dashes->count++] = dash.value * (on_map ? -1 : dash.unit == HL_METRES ? 1000 : 1);
    }
    return total > 0 && total < 1e100;
}

static hl_status find_dashes(hl_plot *plot, const char *text, uint32_t *number, hl_error *error)
{
    hl_dashes dashes = {0};
    bool dashed = false;
    if (text && !hl_scan_number(text, &(double){0}) && hl_parse_flag(text, &dashed))
        text = dashed ? "3/1.5" : NULL;
    if (text && !parse_dashes(text, &dashes))
        return hl_fail(error, HL_INVALID,
                       "DASH=%.200s is not valid: give up to %d lengths in millimetres, such as 3/1", text,
                       HL_MOST_DASHES);
    for (*number = 0; *number < plot->dashes.count; ++*number) {
        const hl_dashes *known = &plot->dashes.at[*number];
        size_t same = 0;
        while (same < dashes.count && known->lengths[same] == dashes.lengths[same])
            same++;
        if (known->count == same && dashes.count == same)
            return HL_OK;
    }
    return hl_allocated(HL_PUSH(plot->dashes, dashes), error);
}

size_t hl_keep_text(hl_plot *plot, const char *text)
{
    size_t at = plot->text.size;
    if (!text || !*text)
        return 0;
    hl_put(&plot->text, text, strlen(text) + 1);
    return at;
}

/* Gives a colour's pen to a pen that is still 0. */
static hl_status match_color(hl_plot *plot, const char *key, const char *text, int *pen, hl_error *error)
{
    uint32_t color = 0;
    const char *end = text ? hl_scan_color(text, &color) : "";
    if (!end || *end)
        return hl_fail(error, HL_INVALID, "%s=%.200s is not valid: give #RRGGBB", key, text);
    if (text && !*pen) {
        int nearest = hl_nearest_pen(&plot->device, color);
        *pen = nearest ? nearest : HL_WHITE;
        plot->matched_colors = true;
    }
    return HL_OK;
}

/* In metres. Even a poster's roads are narrower, and it bounds the passes of a pen. */
#define WIDEST_LINE 0.02

static hl_status read_widths(const char *text, hl_pen_style *style, hl_error *error)
{
    style->width_count = text ? hl_parse_paper_lengths(text, style->widths, HL_MOST_WIDTHS) : 0;
    bool valid = !text || style->width_count > 0;
    for (size_t i = 0; i < style->width_count; i++)
        valid = valid && style->widths[i] >= 0 && style->widths[i] <= WIDEST_LINE;
    if (!valid)
        return hl_fail(error, HL_INVALID,
                       "WIDTH=%.200s is not valid: give a width of up to %gmm, or up to %d of them by rank, "
                       "such as 0.9/0.6/0.3",
                       text, 1000 * WIDEST_LINE, HL_MOST_WIDTHS);
    return HL_OK;
}

hl_status hl_plot_add_style(hl_plot *plot, const hl_plot_style *given, size_t *number, hl_error *error)
{
    hl_pen_style style = {0};
    hl_plot_style *own = &style.given;
    HL_TRY(hl_options_adopt(hl_plot_style_table(), given, own, error));
    int highest = HL_MAX(own->pen, HL_MAX(own->hatch_pen, own->label_pen));
    if (highest > plot->device.pens)
        return hl_fail(error, HL_INVALID, "there is no pen %d: the device has %d, unless PENS says otherwise",
                       highest, plot->device.pens);
    HL_TRY(match_color(plot, "COLOR", own->color, &own->pen, error));
    HL_TRY(match_color(plot, "HATCH_COLOR", own->hatch_color, &own->hatch_pen, error));
    HL_TRY(match_color(plot, "LABEL_COLOR", own->label_color, &own->label_pen, error));
    HL_TRY(find_dashes(plot, own->dash, &style.dashes, error));
    HL_TRY(read_widths(own->width, &style, error));
    if (own->label_decimals > floor(own->label_decimals))
        return hl_fail(error, HL_INVALID, "LABEL_DECIMALS=%g is not valid: give a whole number",
                       own->label_decimals);
    style.legend = hl_keep_text(plot, own->legend_text);
    style.ranks = hl_keep_text(plot, own->ranks);
    own->width = own->ranks = NULL;
    own->color = own->hatch_color = own->label_color = own->dash = own->legend_text = NULL;
    *number = plot->styles.count;
    return hl_allocated(!plot->text.failed && HL_PUSH(plot->styles, style), error);
}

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
    if (plot->paths.points.count + shapes->points.count > HL_MOST_PLOT_VERTICES)
        return hl_fail(error, HL_LIMIT, "a plot holds up to %zu vertices: generalize the data first",
                       HL_MOST_PLOT_VERTICES);
    const hl_plot_layer *layer = &plot->layers.at[feature->layer];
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
    if (feature->size > offsetof(hl_plot_feature, rank_value))
        drawn.rank_value = hl_keep_text(plot, feature->rank_value);
    HL_TRY(hl_allocated(!plot->text.failed && HL_PUSH(plot->features, drawn), error));
    for (size_t part = 0; part < shapes->parts.count; part++)
        if (shapes->parts.at[part].count &&
            !add_path(plot, layer, hl_part_path(shapes, part), shapes->parts.at[part].kind)) {
            hl_plot_truncate(plot, plot->features.count - 1);
            return hl_no_memory(error);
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
}
