#include "contour/surface/grid/range.h"

#include "contour/surface/odd_heights.h"

/* Steps of 1 show in lines that are this close, if one pair of neighbours in this many are level. */
enum { FINE_INTERVAL = 5, LEVEL_PAIRS = 100 };

typedef struct {
    hl_height_ranges ranges;
    bool fractions;
    size_t pairs, level_pairs; /* counted only while all are whole */
} summary;

static void summarize(void *context, const double *heights, size_t count, size_t row)
{
    (void)row;
    summary *all = context;
    hl_widen_height_ranges(&all->ranges, heights, count);
    for (size_t i = 1; i < count && !all->fractions; i++) {
        all->fractions = fabs(hl_whole(heights[i]) - heights[i]) > 0;
        all->pairs += !isnan(heights[i]);
        all->level_pairs += heights[i] == heights[i - 1];
    }
}

static void suggest_z_tolerance(const summary *all, const hl_contouring *settings)
{
    const hl_levels *levels = &settings->levels;
    bool fine = false;
    for (uint32_t i = hl_rank(levels, all->ranges.plain[0]); i + 1 < hl_rank(levels, all->ranges.plain[1]);
         i++)
        fine |= levels->values.at[i + 1] - levels->values.at[i] <= FINE_INTERVAL;
    if (fine && !all->fractions && all->level_pairs * LEVEL_PAIRS > all->pairs &&
        isnan(settings->options.z_tolerance))
        hl_note(&settings->options.work,
                "the heights are whole numbers, so lines this close follow their steps: "
                "Z_TOLERANCE=0.5 smooths those out, and Z_TOLERANCE=0 keeps them");
}

hl_status hl_choose_grid_levels(const hl_grid *grid, hl_grid_block block, hl_contouring *settings,
                                hl_error *error)
{
    summary all = {HL_NO_HEIGHTS};
    const double *range = all.ranges.all;
    HL_TRY(hl_scan_grid(grid, block, summarize, &all, &settings->options.work, error));
    if (range[0] <= range[1]) {
        HL_TRY(hl_choose_levels(settings, range[0], range[1], HL_NODATA_ADVICE, error));
        hl_note_undeclared_nodata(&settings->options.work, &all.ranges);
        suggest_z_tolerance(&all, settings);
        return HL_OK;
    }
    bool part = hl_has_window(settings) || hl_has_cells(settings) || settings->options.boundary;
    hl_note(&settings->options.work, "every cell%s is nodata, so there is nothing to contour",
            part ? " in this part of the raster" : "");
    HL_TRY(hl_choose_levels(settings, 0, 0, "", error));
    settings->report.lowest = settings->report.highest = NAN;
    return HL_OK;
}
