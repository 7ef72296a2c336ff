/* Makes a plot and its layers. */
#include "base/option_table.h"
#include "base/text.h"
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
                {options->keep_coordinates, "KEEP_COORDINATES"},
                {options->data_unit != NULL, "DATA_UNIT"},
                {plot->grid_unit == HL_DEGREES, "a GRID or GRATICULE in degrees"},
                {plot->grid_unit == HL_METRES, "a unit on GRID"}};
    for (size_t i = 0; i < HL_COUNT(rows); i++)
        if (rows[i].given)
            return rows[i].name;
    return NULL;
}

/* A unit alone, or a length such as 0.1mm. */
static hl_status read_data_unit(hl_plot *plot, hl_error *error)
{
    const char *text = plot->options.data_unit;
    char one[32];
    hl_length unit = {0};
    if (!text)
        return HL_OK;
    hl_format(one, sizeof one, "1%.20s", text);
    if (!(hl_parse_length(text, &unit) || hl_parse_length(one, &unit)) || unit.unit != HL_METRES ||
        !(unit.value > 0 && isfinite(unit.value)))
        return hl_fail(error, HL_INVALID,
                       "DATA_UNIT=%.200s is not valid: give um, mm, cm, m, km, in, ft, usft, yd or mi", text);
    plot->given_unit = unit.value;
    return HL_OK;
}

static hl_status check_options(hl_plot *plot, hl_error *error)
{
    const hl_plot_options *options = &plot->options;
    HL_TRY(read_grid(plot, error));
    HL_TRY(read_data_unit(plot, error));
    if (options->keep_coordinates && options->tiles)
        return hl_fail(error, HL_INVALID,
                       "each of the TILES has its own zero, so they cannot go with KEEP_COORDINATES: leave "
                       "one of them out");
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
    hl_bytes_free(&plot->curve_bytes);
    free(plot->curves.at);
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

void hl_plot_declare_unit(hl_plot *plot, double metres)
{
    plot->declared_unit = isfinite(metres) ? metres : 0;
}

size_t hl_keep_text(hl_plot *plot, const char *text)
{
    size_t at = plot->text.size;
    if (!text || !*text)
        return 0;
    hl_put(&plot->text, text, strlen(text) + 1);
    return at;
}
