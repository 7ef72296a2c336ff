/* The options that the user gave: what they imply, and a note for each that has no effect. An options struct
 * cannot tell these from its defaults. */
#include "base/text.h"
#include "plot/plot_state.h"

hl_status hl_plot_mark_given(hl_plot *plot, const char *layer, const char *key, hl_error *error)
{
    hl_given_option given = {hl_copy_text(key, strlen(key)), NULL};
    if (layer)
        given.layer = hl_copy_text(layer, strlen(layer));
    if (given.key && (given.layer || !layer) && HL_PUSH(plot->given, given))
        return HL_OK;
    free(given.key);
    free(given.layer);
    return hl_no_memory(error);
}

/* `layer` is NULL for an option of the sheet. */
static bool reaches(const hl_given_option *given, const char *layer)
{
    return !given->layer || (layer && hl_same_name(given->layer, layer));
}

bool hl_is_given(const hl_plot *plot, const char *layer, const char *key)
{
    HL_EACH (const hl_given_option, given, plot->given)
        if (hl_same_name(given->key, key) && reaches(given, layer))
            return true;
    return false;
}

/* `keys` are parted by spaces. */
static bool is_among(const char *key, const char *keys)
{
    while (*keys) {
        size_t length = strcspn(keys, " ");
        if (hl_is_name(key, keys, length))
            return true;
        keys += length + strspn(keys + length, " ");
    }
    return false;
}

typedef struct {
    const char *keys;
    bool applies;
    const char *reason;
} rule;

static const char *first_reason(const rule *rules, size_t count, const char *key)
{
    for (size_t i = 0; i < count; i++)
        if (rules[i].applies && is_among(key, rules[i].keys))
            return rules[i].reason;
    return NULL;
}

/* Why an option of the sheet has no effect, or NULL if it has one. */
static const char *why_idle_on_sheet(const hl_plot *plot, const char *key)
{
    const hl_plot_options *options = &plot->options;
    bool gcode = options->format == HL_PLOT_GCODE, svg = options->format == HL_PLOT_SVG;
    bool servo = options->pen_lift == HL_LIFT_SERVO;
    bool furnished = options->frame || options->axes || plot->grid_step != 0 || options->title ||
                     options->credit || options->scale_bar || options->legend || options->north_arrow ||
                     options->tiles;
    const rule rules[] = {
        {"TRAVEL_FEED PEN_LIFT Z_UP Z_DOWN PLUNGE_FEED SERVO_DOWN SERVO_UP DWELL GCODE_HEADER GCODE_FOOTER "
         "GCODE_PEN_UP GCODE_PEN_DOWN GCODE_PEN_CHANGE",
         !gcode, "it is written only to G-code, such as a .gcode file"},
        {"FEED", !gcode && options->format != HL_PLOT_HPGL, "it is written only to G-code and HP-GL"},
        {"ARCS", options->arcs && options->format == HL_PLOT_STEPS, "an incremental plotter has no arcs"},
        {"SHOW_TRAVEL", !svg && options->show_travel, "only SVG can show the travel"},
        {"PEN_COLORS", !svg && !plot->matched_colors,
         "only SVG has colours, and no layer or style names one"},
        {"PEN_LIFT DWELL PLUNGE_FEED", options->pen_up && options->pen_down,
         "GCODE_PEN_UP and GCODE_PEN_DOWN move the pen"},
        {"Z_UP SERVO_UP", options->pen_up != NULL, "GCODE_PEN_UP raises the pen"},
        {"Z_DOWN SERVO_DOWN", options->pen_down != NULL, "GCODE_PEN_DOWN lowers the pen"},
        {"PLUNGE_FEED", options->pen_down && options->device != HL_MARLIN, "GCODE_PEN_DOWN lowers the pen"},
        {"Z_UP Z_DOWN PLUNGE_FEED", servo, "a servo moves the pen; give PEN_LIFT=Z to use the Z axis"},
        {"SERVO_DOWN SERVO_UP DWELL", !servo, "the Z axis moves the pen; give PEN_LIFT=SERVO to use a servo"},
        {"PAPER_TOLERANCE", options->accuracy.tolerance.unit != HL_UNSET, "TOLERANCE takes its place"},
        {"GRID", plot->grid_yields, "GRATICULE takes its place"},
        {"ORIENTATION", options->axes && options->orientation == HL_BEST_FIT,
         "a graph fills the sheet either way; give LANDSCAPE or PORTRAIT"},
        {"SCALE_BAR_UNIT", !options->scale_bar, "there is no scale bar; give SCALE_BAR=YES"},
        {"FRAME_PEN", !furnished, "there is no FRAME, GRID, TITLE or the like for it to draw"},
    };
    return first_reason(rules, HL_COUNT(rules), key);
}

/* What a layer holds, and what is drawn of it. */
typedef struct {
    bool points, polygons, depressions;
    bool outlines, wide_outlines, markers, sized_markers;
    bool fills, hatching; /* any, and spaced lines */
    bool number_labels, rank_values, listed_widths;
    bool point_labels, line_labels, area_labels;
    bool with_pen_values, without_pen_values;
} layer_contents;

static void add_contents(const hl_plot *plot, const hl_sheet_feature *feature, layer_contents *has)
{
    const hl_plot_style *style = hl_style_of(plot, feature);
    bool labelled = feature->label != 0;
    has->rank_values |= feature->rank_value != 0;
    has->listed_widths |= plot->styles.at[feature->style].width_count > 1;
    has->wide_outlines |= feature->width > 0;
    has->number_labels =
        has->number_labels || hl_parse_number(hl_plot_text(plot, feature->label), &(double){0});
    has->depressions |= feature->depression;
    has->with_pen_values |= feature->pen_value != 0;
    has->without_pen_values |= feature->pen_value == 0;
    for (size_t path = feature->first_path; path < feature->end_path; path++) {
        hl_part_kind kind = plot->roles.at[path].kind;
        if (kind == HL_POINT) {
            has->points = true;
            has->markers |= style->marker != HL_NO_MARKER;
            has->sized_markers |= style->marker != HL_NO_MARKER && style->marker != HL_DOT;
            has->point_labels |= labelled;
        } else if (kind == HL_LINE) {
            has->outlines |= style->outline;
            has->line_labels |= labelled;
        } else {
            has->polygons = true;
            has->outlines |= style->outline;
            has->fills |= style->hatch != HL_NO_HATCH;
            has->hatching |= hl_hatch_sets(style) > 0;
            has->area_labels |= labelled;
        }
    }
}

/* Why an option has no effect on one layer, or NULL if it has one. */
static const char *why_idle_on_layer(const hl_plot *plot, const char *layer, layer_contents has,
                                     const char *key)
{
    bool labels = has.point_labels || has.line_labels || has.area_labels;
    const rule rules[] = {
        {"HATCH MASK HATCH_ANGLE HATCH_SPACING HATCH_PEN HATCH_COLOR HATCH_JOIN", !has.polygons,
         "there are no polygons"},
        {"HATCH_ANGLE HATCH_SPACING HATCH_PEN HATCH_COLOR HATCH_JOIN", !has.fills,
         "nothing is hatched; give HATCH=YES"},
        {"HATCH_ANGLE HATCH_SPACING HATCH_JOIN", !has.hatching, "HATCH=SOLID sets its own lines"},
        {"HATCH_JOIN", !plot->options.optimize, "OPTIMIZE=NO joins nothing"},
        {"MARKER MARKER_SIZE", !has.points, "there are no points"},
        {"MARKER_SIZE", !has.sized_markers, "no point has a MARKER with a size"},
        {"DASH WIDTH", !has.outlines, "no lines or borders are drawn"},
        {"WIDTH", !has.wide_outlines, "no line can be narrower than its pen, whose width PEN_WIDTH gives"},
        {"RANK_FIELD RANKS", !has.listed_widths,
         "ranks choose among a list of widths, such as WIDTH=0.9/0.6/0.3"},
        {"RANKS", !has.rank_values, "there is no RANK_FIELD with values"},
        {"DEPRESSION_TICKS", !has.depressions,
         "no feature has a field `depression` of 1, as CONTOUR's DEPRESSIONS=YES gives"},
        {"LABEL_FIELD PEN_FIELD", is_among(key, "PEN_FIELD") ? !has.with_pen_values : !labels,
         "no feature has a value in that field"},
        {"LABEL_PRIORITY_FIELD LABEL_SIZE LABEL_MIN_SIZE LABEL_PLACE LABEL_SPACING LABEL_ANGLE LABEL_ANCHOR "
         "LABEL_DX LABEL_DY LABEL_STRETCH LABEL_PEN LABEL_COLOR LABEL_RANK LABEL_UPHILL LABEL_DECIMALS",
         !labels, "there are no labels; give LABEL_FIELD"},
        {"LABEL_UPHILL LABEL_DECIMALS", !has.number_labels, "no label is a number"},
        {"LABEL_SPACING LABEL_UPHILL", !has.line_labels, "no line has a label"},
        {"LABEL_ANCHOR LABEL_DX LABEL_DY", !has.point_labels, "no point has a label"},
        {"LABEL_PLACE", !has.point_labels && !has.line_labels, "no point or line has a label"},
        {"LABEL_ANGLE", !has.point_labels && !has.area_labels, "a label on a line follows that line"},
        {"LEGEND_TEXT", !plot->options.legend, "the sheet has no legend; give it LEGEND=YES"},
        {"PEN COLOR", has.with_pen_values && !has.without_pen_values,
         "PEN_FIELD gives every feature its pen"},
        {"COLOR", hl_is_given(plot, layer, "PEN"), "PEN takes its place"},
        {"HATCH_COLOR", hl_is_given(plot, layer, "HATCH_PEN"), "HATCH_PEN takes its place"},
        {"LABEL_COLOR", hl_is_given(plot, layer, "LABEL_PEN"), "LABEL_PEN takes its place"},
    };
    return first_reason(rules, HL_COUNT(rules), key);
}

/* An option that reaches several layers needs an effect on only one. The reason is that of the layer in which
 * it comes nearest to having one, which is any with polygons before one without. */
static const char *why_idle_on_layers(const hl_plot *plot, const layer_contents *contents,
                                      const hl_given_option *given)
{
    const char *reason = NULL;
    for (size_t i = 0; i < plot->layers.count; i++) {
        const char *name = plot->layers.at[i].name;
        if (!reaches(given, name))
            continue;
        const char *own = why_idle_on_layer(plot, name, contents[i], given->key);
        if (!own)
            return NULL;
        if (!reason || contents[i].polygons)
            reason = own;
    }
    return reason;
}

static bool is_repeated(const hl_plot *plot, const hl_given_option *given)
{
    for (const hl_given_option *earlier = plot->given.at; earlier < given; earlier++)
        if (hl_same_name(earlier->key, given->key) && reaches(earlier, given->layer))
            return true;
    return false;
}

hl_status hl_review_options(hl_plot *plot, hl_error *error)
{
    if ((hl_is_given(plot, NULL, "SERVO_DOWN") || hl_is_given(plot, NULL, "SERVO_UP")) &&
        !hl_is_given(plot, NULL, "PEN_LIFT"))
        plot->options.pen_lift = HL_LIFT_SERVO;
    layer_contents *contents = HL_NEW(layer_contents, plot->layers.count);
    if (!contents)
        return hl_no_memory(error);
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        add_contents(plot, feature, &contents[feature->layer]);
    HL_EACH (const hl_given_option, given, plot->given) {
        const char *reason = why_idle_on_sheet(plot, given->key);
        if (!reason && plot->features.count)
            reason = why_idle_on_layers(plot, contents, given);
        if (reason && !is_repeated(plot, given))
            hl_note(&plot->options.work, "%s has no effect on %s%s: %s", given->key,
                    given->layer ? "layer " : "the plot", given->layer ? given->layer : "", reason);
    }
    free(contents);
    return HL_OK;
}
