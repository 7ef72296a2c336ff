#include "contour/contour_settings.h"

#include "base/option_table.h"

hl_status hl_contouring_init(hl_contouring *settings, const hl_contour_options *options, hl_error *error)
{
    hl_contour_options *own = &settings->options;
    hl_gauge tolerance;
    HL_TRY(hl_options_adopt(hl_contour_option_table(), options, own, error));
    HL_TRY(hl_gauge_accuracy(&own->accuracy, &own->ground, &tolerance, error));
    HL_TRY(hl_gauge_length(own->max_edge, &own->ground, own->accuracy.scale, "MAX_EDGE", &settings->max_edge,
                           error));
    if (hl_has_cells(settings) && (hl_has_window(settings) || hl_wants_bands(settings) || hl_is_trend(own)))
        return hl_fail(error, HL_INVALID,
                       "CELLS gives pieces of a raster's own lines, so it cannot go with %s",
                       hl_has_window(settings) ? "WINDOW: give one of the two"
                       : hl_is_trend(own)      ? "this FIT: use WINDOW"
                                               : "OUTPUT=BANDS: use WINDOW");
    if (hl_is_trend(own) && (own->safe_side != HL_SAFE_NONE || own->z_tolerance > 0))
        return hl_fail(
            error, HL_INVALID,
            "%s is for a surface that follows the heights, not for a trend: leave out either it or FIT",
            own->z_tolerance > 0 ? "Z_TOLERANCE" : "SAFE_SIDE");
    /* On lon/lat a degree of x counts in full, which is safe at every latitude. */
    settings->report = (hl_contour_report){.tolerance = tolerance.size, .residual = NAN};
    settings->aspect = 1;
    return hl_levels_list(&settings->levels, own, error);
}

hl_status hl_choose_tolerance(hl_contouring *settings, hl_box extent, double element, double usual,
                              hl_error *error)
{
    double reach = fmax(fmax(-extent.xmin, extent.xmax), fmax(-extent.ymin, extent.ymax));
    if (!(reach <= 1e50 && element >= 1e-50 && element >= 0x1p-33 * reach))
        return hl_fail(
            error, HL_LIMIT,
            "the heights are about %g apart at coordinates up to %g, and the limits are 1e-50, 1e50, and a "
            "spacing of 1e-10 of the coordinates: move the origin nearer to them, or change the unit",
            element, reach);
    settings->clearance = fmax(0x1p-43 * reach, 0x1p-36 * element);
    double least = 64 * settings->clearance, *tolerance = &settings->report.tolerance;
    if (*tolerance == 0)
        *tolerance = fmax(usual, least);
    if (*tolerance < least)
        return hl_fail(
            error, HL_LIMIT,
            "the tolerance is lost in the rounding of these coordinates: give at least %.2g of their units",
            1.1 * least);
    settings->tie_width = fmin(sqrt(settings->clearance * element), *tolerance / 64);
    settings->tolerance = *tolerance - 8 * settings->tie_width;
    return HL_OK;
}

hl_status hl_choose_levels(hl_contouring *settings, double lowest, double highest, const char *advice,
                           hl_error *error)
{
    const hl_contour_options *options = &settings->options;
    hl_contour_report *report = &settings->report;
    if (!(lowest >= -HL_MAX_HEIGHT && highest <= HL_MAX_HEIGHT))
        return hl_fail(error, HL_LIMIT,
                       "the heights run from %.9g to %.9g, and the limit is 1e100: scale them%s", lowest,
                       highest, advice);
    report->lowest = lowest;
    report->highest = highest;
    report->interval = NAN;
    if (!hl_has_levels(settings) || !isnan(options->interval))
        report->interval = isnan(options->interval) ? hl_round_interval(lowest, highest) : options->interval;
    return hl_levels_complete(&settings->levels, options, report, advice, error);
}

hl_status hl_refuse_point_options(const hl_contouring *settings, const char *source, hl_error *error)
{
    const hl_contour_options *options = &settings->options;
    const char *option = settings->max_edge.size > 0               ? "MAX_EDGE"
                         : options->smoothing > 0                  ? "SMOOTHING"
                         : options->breaklines                     ? "BREAKLINES"
                         : options->output == HL_CONTOUR_TRIANGLES ? "OUTPUT=TRIANGLES"
                                                                   : NULL;
    if (!option)
        return HL_OK;
    return hl_fail(error, HL_INVALID,
                   "%s is for a surface through scattered points, not for %s: leave it out", option, source);
}

hl_status hl_refuse_window(const hl_contouring *settings, hl_box extent, hl_error *error)
{
    if (!hl_has_window(settings) || hl_boxes_meet(settings->options.window, extent))
        return HL_OK;
    return hl_fail(error, HL_INVALID,
                   "WINDOW is outside the source, which covers %.12g/%.12g/%.12g/%.12g: give "
                   "xmin/ymin/xmax/ymax in those coordinates",
                   extent.xmin, extent.ymin, extent.xmax, extent.ymax);
}
