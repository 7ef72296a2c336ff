#include "generalize/settings.h"

#include "base/error.h"
#include "base/option_table.h"
#include "select/buildings/options.h"
#include "select/ranks.h"
#include "smooth/smooth_settings.h"

const hl_option_table *hl_generalize_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_generalize_options, __VA_ARGS__)
    static const hl_option rows[] = {
        HL_ACCURACY_OPTIONS(
            hl_generalize_options,
            "How far the result may lie from the source, such as 500m. This, SCALE or VERTICES is needed."),
        OPTION(legible, "LEGIBLE", HL_AS_FLAG, "NO",
               "With SCALE, the one switch for a good map: MIN_SIZE=0.5mm, MIN_WIDTH=0.2mm and SMOOTH=RELAX, "
               "unless they are given."),
        OPTION(
            theme, "THEME", HL_AS_CHOICE, "NONE",
            "What the layer shows. With SCALE, it is LEGIBLE=YES and the defaults that suit such features.",
            .choices = "NONE/COVER/ROADS/RIVERS/PLACES/BUILDINGS"),
        OPTION(class_field, "CLASS_FIELD", HL_AS_TEXT, NULL,
               "Features with one value in this field are one thing: polygons that touch dissolve, and lines "
               "that meet end to end join."),
        OPTION(rank_field, "RANK_FIELD", HL_AS_TEXT, NULL,
               "The field that says what stays first: the larger number, or the earlier value in RANKS."),
        OPTION(
            min_size, "MIN_SIZE", HL_AS_VISIBLE_SIZE, NULL,
            "Leave out lines, polygons and holes whose extent has a shorter diagonal: 500m on the ground, or "
            "0.5mm on paper with SCALE. A link in a network stays, and a member of a coverage goes to a "
            "neighbour."),
        OPTION(min_area, "MIN_AREA", HL_AS_AREA, NULL,
               "The least area of a polygon: 25ha, 0.5km2 or 500m2 on the ground, or 1mm2 on paper. A "
               "smaller one goes to a neighbour, or is left out if it has none."),
        OPTION(min_gap, "MIN_GAP", HL_AS_VISIBLE_SIZE, NULL,
               "Merge polygons of one class that have less empty ground than this between them, on the "
               "ground or on paper."),
        OPTION(min_width, "MIN_WIDTH", HL_AS_VISIBLE_SIZE, NULL,
               "Take out inlets, spits and hairpins that are narrower than this, on the ground or on paper."),
        OPTION(min_spacing, "MIN_SPACING", HL_AS_VISIBLE_SIZE, NULL,
               "Thin lines and points to about this far apart, on the ground or on paper. Lines that stay "
               "are still connected."),
        OPTION(ranks, "RANKS", HL_AS_TEXT, NULL,
               "The values of RANK_FIELD from the most important, such as main/side/path. Other values and "
               "nulls come last."),
        OPTION(square, "SQUARE", HL_AS_SWITCH, NULL,
               "Give polygons right angles and straight walls, within the tolerance, and no smoothing. "
               "THEME=BUILDINGS turns it on."),
        OPTION(
            symbol_width, "SYMBOL_WIDTH", HL_AS_PAPER, NULL,
            "How wide the layer's lines will be drawn, such as 0.4mm. The map's THEME=BUILDINGS stands clear "
            "of that. A list such as 0.8/0.5/0.3 begins with the first rank that the layer has, and its last "
            "width is for all the rest.",
            .low = 0, .high = HL_WIDEST_SYMBOL,
            .list_offset = offsetof(hl_generalize_options, symbol_widths)),
        OPTION(smooth, "SMOOTH", HL_AS_SMOOTHING, NULL,
               "End with a curve, inside the same tolerance. RELAX is the smoothest. The others pass through "
               "the vertices of a result at half the tolerance.",
               .choices = "NONE/" HL_SMOOTH_METHODS),
        OPTION(corner_angle, "CORNER_ANGLE", HL_AS_NUMBER, "80",
               "With SMOOTH, keep a vertex sharp where the line turns by more degrees than this.", .low = 0,
               .high = 180),
        OPTION(arcs, "ARCS", HL_AS_FLAG, "NO",
               "Draw with circular arcs, as CompoundCurves and CurvePolygons. They take the place of "
               "LEGIBLE's smoothing."),
        OPTION(keep_area, "KEEP_AREA", HL_AS_FLAG, "NO",
               "Keep the area of every polygon, which takes a few more vertices."),
        OPTION(keep_features, "KEEP_FEATURES", HL_AS_FLAG, "NO",
               "With MIN_SIZE, keep the largest part of every feature."),
        OPTION(keep_vertices, "KEEP_VERTICES", HL_AS_FLAG, "NO",
               "Use only the source's own vertices, which takes more of them."),
        OPTION(vertices, "VERTICES", HL_AS_BUDGET, NULL,
               "In place of a tolerance, find the one that leaves this many vertices: 20000, or 10% of the "
               "source's."),
        OPTION(precision, "PRECISION", HL_AS_LENGTH, NULL,
               "Make every x and y a multiple of this, such as 1cm or 0.0001deg, inside the tolerance. Later "
               "rounding to it then changes nothing."),
        OPTION(z_tolerance, "Z_TOLERANCE", HL_AS_SIGNED, NULL,
               "Also keep the vertices that Z needs to stay this close."),
        OPTION(m_tolerance, "M_TOLERANCE", HL_AS_NUMBER, NULL,
               "Also keep the vertices that M needs to stay this close, in its own units.", .low = 0,
               .high = 1e100),
        HL_TOPOLOGY_OPTIONS(hl_generalize_options),
        HL_THREADS_OPTION(hl_generalize_options),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_generalize_options)};
    return &table;
}

static bool is_legible(const hl_generalize_options *options)
{
    return options->legible || options->theme != HL_THEME_NONE;
}

static const char *legible_key(const hl_generalize_options *options)
{
    return options->theme != HL_THEME_NONE ? "THEME" : "LEGIBLE";
}

/* On paper, a shape under half a millimetre is a blot, and two lines of 0.1 mm run together within 0.2 mm. */
static hl_status fill_legible(hl_generalize_options *options, hl_error *error)
{
    if (options->accuracy.scale == 0)
        return hl_fail(error, HL_INVALID,
                       "%s is about the map on paper, so it needs SCALE, such as SCALE=5000000",
                       legible_key(options));
    if (options->min_size.unit == HL_UNSET)
        options->min_size = (hl_length){0.0005, HL_PAPER_METRES};
    if (options->min_width.unit == HL_UNSET)
        options->min_width = (hl_length){0.0002, HL_PAPER_METRES};
    if (!options->smooth && !options->arcs)
        options->smooth = hl_then_smooth(HL_RELAX);
    return HL_OK;
}

hl_status hl_refuse_with_arcs(const char *key, hl_error *error)
{
    return hl_fail(error, HL_INVALID,
                   "%s works on straight segments, so it cannot go with ARCS: leave one of them out, or draw "
                   "the arcs in a second GENERALIZE",
                   key);
}

/* The first option that needs straight segments, or NULL. */
static const char *clash_with_arcs(const hl_generalize_options *given)
{
    const struct {
        bool is_given;
        const char *key;
    } rows[] = {{given->smooth > 0, "SMOOTH"},
                {given->keep_vertices, "KEEP_VERTICES"},
                {given->keep_area, "KEEP_AREA"},
                {given->square > 0, "SQUARE"},
                {given->vertices.value > 0, "VERTICES"},
                {given->z_tolerance.unit != HL_UNSET, "Z_TOLERANCE"},
                {!isnan(given->m_tolerance), "M_TOLERANCE"}};
    for (size_t i = 0; i < HL_COUNT(rows); i++)
        if (rows[i].is_given)
            return rows[i].key;
    return NULL;
}

/* This looks at the options as they were given, so that a message names none that the user did not type. */
static hl_status check_clashes(const hl_generalize_options *given, bool own_tolerances, hl_error *error)
{
    bool budget = given->vertices.value > 0;
    if (!budget && !own_tolerances && !is_legible(given) &&
        hl_accuracy_length(&given->accuracy).unit == HL_UNSET)
        return hl_fail(error, HL_INVALID,
                       "generalizing needs TOLERANCE or SCALE, such as TOLERANCE=500m or SCALE=5000000");
    if (budget && (given->accuracy.tolerance.unit != HL_UNSET || own_tolerances))
        return hl_fail(error, HL_INVALID, "VERTICES finds the tolerance, so none can be given with it");
    if (given->keep_area && given->smooth > 0 && given->smooth != hl_then_smooth(HL_RELAX))
        return hl_fail(error, HL_INVALID,
                       "a curve through the vertices changes the area: with KEEP_AREA, use SMOOTH=RELAX");
    if (given->arcs && clash_with_arcs(given))
        return hl_refuse_with_arcs(clash_with_arcs(given), error);
    if (!given->keep_vertices)
        return HL_OK;
    const char *adder = NULL;
    if (given->smooth > 0)
        adder = "SMOOTH";
    else if (given->min_width.value > 0)
        adder = "MIN_WIDTH";
    else if (given->keep_area)
        adder = "KEEP_AREA";
    else if (is_legible(given) && (!given->smooth || given->min_width.unit == HL_UNSET))
        adder = legible_key(given);
    if (adder)
        return hl_fail(error, HL_INVALID,
                       "%s adds vertices, so it cannot go with KEEP_VERTICES: leave one of them out", adder);
    return HL_OK;
}

/* A millimetre leaves white between lines of any usual width, and five leave room for a symbol and a name. */
static hl_status read_spacing(const hl_generalize_options *own, hl_selection *selection, hl_error *error)
{
    hl_length spacing = own->min_spacing;
    bool is_network = hl_is_network_theme(own->theme);
    if (spacing.unit == HL_UNSET && (is_network || own->theme == HL_THEME_PLACES))
        spacing = (hl_length){is_network ? 0.001 : 0.005, HL_PAPER_METRES};
    if ((spacing.value > 0 || is_network) && (!own->topology || own->rules.scope == HL_SCOPE_SELF))
        return hl_fail(error, HL_INVALID, "%s is about neighbours, so it needs TOPOLOGY=YES or MAP",
                       own->min_spacing.value > 0 ? "MIN_SPACING" : "this THEME");
    if (own->ranks && !own->rank_field)
        return hl_fail(error, HL_INVALID, "RANKS orders the values of a field, so it needs RANK_FIELD");
    HL_TRY(hl_check_rank_list(own->ranks, error));
    selection->rank_list = own->ranks;
    selection->closes_gaps = is_network && (own->rules.snap.unit == HL_UNSET || own->rules.snap.value > 0);
    return hl_gauge_length(spacing, &own->ground, own->accuracy.scale, "MIN_SPACING", &selection->min_spacing,
                           error);
}

/* A square millimetre is the least patch whose colour can be told on paper. Without classes, nothing says
 * which polygons belong together, so no gap is closed unless that is asked for. */
static hl_status read_cover(const hl_generalize_options *own, hl_selection *selection, hl_error *error)
{
    bool is_cover = own->theme == HL_THEME_COVER;
    hl_length area = own->min_area, gap = own->min_gap, width = is_cover ? own->min_width : (hl_length){0};
    if (is_cover && area.unit == HL_UNSET)
        area = (hl_length){0.001, HL_PAPER_METRES};
    if (is_cover && gap.unit == HL_UNSET && own->class_field)
        gap = (hl_length){0.0002, HL_PAPER_METRES};
    const char *key = is_cover ? "THEME=COVER" : "MIN_AREA";
    if (!is_cover && own->class_field)
        key = "CLASS_FIELD";
    else if (own->min_gap.value > 0)
        key = "MIN_GAP";
    if ((is_cover || own->class_field || gap.value > 0 || area.value > 0) &&
        (!own->topology || own->rules.scope == HL_SCOPE_SELF))
        return hl_fail(error, HL_INVALID, "%s is about neighbours, so it needs TOPOLOGY=YES or MAP", key);
    if (area.unit == HL_LAYER_UNITS && area.value > 0 && own->ground.kind == HL_GROUND_LONLAT)
        return hl_fail(error, HL_INVALID, "MIN_AREA needs a unit on lon/lat, such as m2, ha or km2");
    if (area.unit == HL_PAPER_METRES && area.value > 0 && own->accuracy.scale == 0)
        return hl_fail(error, HL_INVALID, "MIN_AREA in mm2 is an area on paper, so it needs SCALE");
    if (area.unit != HL_LAYER_UNITS && area.value > 0 && own->ground.kind == HL_GROUND_UNKNOWN && !is_cover)
        return hl_fail(error, HL_INVALID,
                       "MIN_AREA has a unit, but the layer has no CRS to give its own: assign one, or give a "
                       "bare number in the layer's units");
    selection->dissolves_classes = own->class_field && own->theme != HL_THEME_BUILDINGS;
    HL_TRY(hl_gauge_length(area, &own->ground, own->accuracy.scale, "MIN_AREA", &selection->min_area, error));
    HL_TRY(hl_gauge_length(gap, &own->ground, own->accuracy.scale, "MIN_GAP", &selection->min_gap, error));
    return hl_gauge_length(width, &own->ground, own->accuracy.scale, "MIN_WIDTH",
                           &selection->least_patch_width, error);
}

static hl_status read_selection(const hl_generalize_options *own, hl_selection *selection, hl_error *error)
{
    HL_TRY(read_cover(own, selection, error));
    selection->theme = own->theme;
    selection->has_classes = own->class_field != NULL;
    selection->has_ranks = own->rank_field != NULL;
    selection->keeps_features = own->keep_features;
    HL_TRY(read_spacing(own, selection, error));
    HL_TRY(hl_read_building_options(own, selection, error));
    if (own->rank_field && selection->min_spacing.size == 0 && !selection->symbol_width_count)
        return hl_fail(error, HL_INVALID,
                       "RANK_FIELD has no effect here: it is for MIN_SPACING, for THEME=ROADS, RIVERS or "
                       "PLACES, and for SYMBOL_WIDTH");
    return hl_gauge_length(own->min_size, &own->ground, own->accuracy.scale, "MIN_SIZE", &selection->min_size,
                           error);
}

hl_status hl_generalizing_init(hl_generalizing *settings, const hl_generalize_options *options,
                               bool own_tolerances, hl_error *error)
{
    *settings = (hl_generalizing){.options = *options, .z_tolerance = NAN};
    hl_generalize_options *own = &settings->options;
    HL_TRY(hl_fill_building_options(own, error));
    HL_TRY(check_clashes(options, own_tolerances, error));
    if (is_legible(own))
        HL_TRY(fill_legible(own, error));
    own->smooth = HL_MAX(own->smooth, 0);
    /* A weld gives a line another's vertices. */
    if (own->keep_vertices && own->rules.snap.unit == HL_UNSET)
        own->rules.snap = (hl_length){0, HL_LAYER_UNITS};
    HL_TRY(read_selection(own, &settings->selection, error));
    HL_TRY(hl_gauge_length(own->min_width, &own->ground, own->accuracy.scale, "MIN_WIDTH",
                           &settings->min_width, error));
    if (own->z_tolerance.unit != HL_UNSET)
        HL_TRY(hl_gauge_height(own->z_tolerance, &own->ground, &settings->z_tolerance, error));
    return HL_OK;
}
