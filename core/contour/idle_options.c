#include "contour/idle_options.h"

static void note_if(bool given, const hl_contour_options *options, const char *key, const char *reason)
{
    if (given)
        hl_note(&options->work, "%s has no effect %s", key, reason);
}

static void check_levels(const hl_contouring *settings, const hl_contour_options *usual)
{
    const hl_contour_options *options = &settings->options;
    bool has_interval = !isnan(options->interval), has_base = options->base != usual->base;
    bool has_index = options->index_every != usual->index_every;
    if (options->output == HL_CONTOUR_TRIANGLES) {
        const char *reason = "with OUTPUT=TRIANGLES, which has no levels";
        note_if(has_interval, options, "INTERVAL", reason);
        note_if(has_base, options, "BASE", reason);
        note_if(settings->levels.listed, options, "LEVELS", reason);
        note_if(!isnan(options->exponent), options, "EXPONENT", reason);
        note_if(has_index, options, "INDEX_EVERY", reason);
        note_if(!options->outer_bands, options, "OUTER_BANDS", reason);
        return;
    }
    bool has_steps = has_interval || !hl_has_levels(settings);
    note_if(has_base && !has_steps, options, "BASE", "without INTERVAL, whose steps count from it");
    if (hl_wants_bands(settings)) {
        note_if(has_index, options, "INDEX_EVERY", "with OUTPUT=BANDS, since it marks lines");
        note_if(!options->outer_bands && has_steps, options, "OUTER_BANDS",
                "where the levels go on in even steps: give LEVELS alone");
    } else {
        note_if(!options->outer_bands, options, "OUTER_BANDS", "without OUTPUT=BANDS");
    }
}

static void check_accuracy(const hl_contour_options *options, const hl_contour_options *usual)
{
    const hl_accuracy *accuracy = &options->accuracy;
    bool has_tolerance = accuracy->tolerance.unit != HL_UNSET;
    bool has_paper = accuracy->paper_tolerance != usual->accuracy.paper_tolerance;
    bool has_spare_scale = accuracy->scale > 0 && accuracy->tolerance.unit != HL_PAPER_METRES &&
                           options->max_edge.unit != HL_PAPER_METRES;
    if (options->output == HL_CONTOUR_TRIANGLES) {
        const char *reason = "with OUTPUT=TRIANGLES, whose sides are exact";
        note_if(has_tolerance, options, "TOLERANCE", reason);
        note_if(has_spare_scale, options, "SCALE", reason);
        note_if(has_paper, options, "PAPER_TOLERANCE", reason);
    } else if (has_tolerance) {
        const char *reason = "on the tolerance, since TOLERANCE is given";
        note_if(has_spare_scale, options, "SCALE", reason);
        note_if(has_paper, options, "PAPER_TOLERANCE", reason);
    } else {
        note_if(has_paper && accuracy->scale == 0, options, "PAPER_TOLERANCE", "without SCALE");
    }
}

void hl_note_idle_options(const hl_contouring *settings, hl_height_source source)
{
    const hl_contour_options *options = &settings->options, usual = hl_contour_defaults();
    check_levels(settings, &usual);
    check_accuracy(options, &usual);
    if (source != HL_FROM_POINTS || hl_is_trend(options))
        note_if(options->digitized != usual.digitized, options, "DIGITIZED",
                "on a raster, a trend or an equation");
    if (hl_is_trend(options))
        note_if(options->edge != usual.edge, options, "EDGE", "on a trend: WINDOW says where that ends");
    if (source == HL_FROM_EQUATION) {
        const char *reason = "on an equation, which has no measured heights";
        note_if(options->z_tolerance > 0, options, "Z_TOLERANCE", reason);
        note_if(options->safe_side != usual.safe_side, options, "SAFE_SIDE", reason);
    }
}
