#include "select/buildings/options.h"

#include "base/error.h"
#include "base/option_table.h"
#include "select/ranks.h"

static hl_status check_building_clashes(const hl_generalize_options *given, hl_error *error)
{
    bool is_themed = given->theme == HL_THEME_BUILDINGS;
    const char *rule = is_themed ? "THEME=BUILDINGS" : "SQUARE", *rival = NULL;
    if (given->smooth > 0)
        return hl_fail(error, HL_INVALID, "SMOOTH would round the corners of %s: give this layer SMOOTH=NONE",
                       rule);
    if (is_themed && (!given->topology || given->rules.scope == HL_SCOPE_SELF))
        return hl_fail(error, HL_INVALID, "%s is about neighbours, so it needs TOPOLOGY=YES or MAP", rule);
    if (given->keep_vertices)
        rival = "KEEP_VERTICES";
    else if (given->z_tolerance.unit != HL_UNSET)
        rival = "Z_TOLERANCE";
    else if (!isnan(given->m_tolerance))
        rival = "M_TOLERANCE";
    else if (is_themed && given->keep_area)
        rival = "KEEP_AREA";
    else if (is_themed && given->keep_features)
        rival = "KEEP_FEATURES";
    if (rival)
        return hl_fail(error, HL_INVALID,
                       "%s draws buildings anew, so it cannot go with %s: leave one of them out", rule,
                       rival);
    return HL_OK;
}

hl_status hl_fill_building_options(hl_generalize_options *options, hl_error *error)
{
    const hl_length none = {0, HL_LAYER_UNITS};
    bool is_themed = options->theme == HL_THEME_BUILDINGS;
    if (!is_themed && options->square <= 0)
        return HL_OK;
    HL_TRY(check_building_clashes(options, error));
    options->smooth = HL_NEVER_SMOOTH;
    if (!options->square)
        options->square = 1;
    if (options->min_width.unit == HL_UNSET)
        options->min_width = none;
    if (is_themed && options->min_size.unit == HL_UNSET)
        options->min_size = none;
    if (is_themed && options->min_gap.unit == HL_UNSET) /* a narrower gap fills with ink */
        options->min_gap = (hl_length){0.0001, HL_PAPER_METRES};
    if (!is_themed || options->ground.kind != HL_GROUND_UNKNOWN)
        return HL_OK;
    return hl_fail(
        error, HL_INVALID,
        "THEME=BUILDINGS works in sizes on paper, but the layer has no CRS to give its unit: assign one");
}

hl_status hl_read_building_options(const hl_generalize_options *options, hl_selection *selection,
                                   hl_error *error)
{
    const char *list = options->symbol_widths;
    selection->squares = options->square > 0;
    selection->scale = options->accuracy.scale;
    if (options->theme == HL_THEME_BUILDINGS) {
        selection->building_gap =
            selection->min_gap.size * hl_ground_metres(&options->ground) * 1000 / selection->scale;
        selection->min_gap.size = 0;
    }
    selection->symbol_widths[0] = options->symbol_width;
    selection->symbol_width_count = isnan(options->symbol_width) ? 0 : 1;
    if (!list)
        return HL_OK;
    size_t count = hl_parse_paper_lengths(list, selection->symbol_widths, HL_COUNT(selection->symbol_widths));
    bool is_sound = count > 0;
    for (size_t i = 0; i < count; i++)
        is_sound &= selection->symbol_widths[i] >= 0 && selection->symbol_widths[i] <= HL_WIDEST_SYMBOL;
    if (!is_sound)
        return hl_fail(
            error, HL_INVALID,
            "SYMBOL_WIDTH=%.80s is not valid: give up to %zu widths on paper, each from 0 to %gmm, "
            "such as 0.8mm/0.5mm/0.3mm",
            list, HL_COUNT(selection->symbol_widths), HL_WIDEST_SYMBOL * 1000);
    if (count > 1 && !options->rank_field)
        return hl_fail(error, HL_INVALID,
                       "a list for SYMBOL_WIDTH has a width for each rank, so it needs RANK_FIELD");
    selection->symbol_width_count = count;
    return HL_OK;
}

hl_status hl_find_symbol_widths(const hl_map *map, const hl_selection *layers, double *widths,
                                hl_error *error)
{
    uint32_t *ranks = HL_NEW(uint32_t, map->shapes->shapes.count);
    hl_status status = hl_allocated(ranks != NULL, error);
    for (size_t layer = 0; ranks && status == HL_OK && layer < map->layers.count; layer++) {
        const hl_selection *own = &layers[layer];
        size_t count = own->symbol_width_count;
        if (count > 1)
            status = hl_rank_layer(map, layer, own->rank_list, NULL, ranks, NULL, error);
        for (size_t shape = map->layers.at[layer].first_shape; shape < hl_map_layer_end(map, layer); shape++)
            widths[shape] = count ? 1000 * own->symbol_widths[HL_MIN(ranks[shape], count - 1)] : 0;
    }
    free(ranks);
    return status;
}
