/* A job's options, checked and turned into the coordinates' units. */
#ifndef HL_CONTOUR_CONTOUR_SETTINGS_H
#define HL_CONTOUR_CONTOUR_SETTINGS_H

#include "contour/trace/levels.h"
#include "geometry/ground/gauge.h"

#define HL_MAX_HEIGHT 1e100
#define HL_NODATA_ADVICE ", or give NODATA if one of those values stands for missing data"

typedef enum { HL_FROM_GRID, HL_FROM_POINTS, HL_FROM_EQUATION } hl_height_source;

typedef struct {
    hl_contour_options options;
    hl_levels levels;
    hl_contour_report report;
    hl_gauge max_edge;
    /* What is left of the tolerance for chords. */
    double tolerance;
    /* The least distance that is kept between vertices and the corners and edges of patches: some hundreds of
     * times the rounding of a coordinate. It parts the lines that a tie would make touch. */
    double clearance;
    /* The same where the ground is level at the tie. A line that is a clearance below the level would be
     * about this far off, and a ridge at the level is this wide. */
    double tie_width;
    double aspect; /* the true length of a unit of x, in units of y, by which clearances are measured; at most
                      1 */
    hl_box region; /* no result is wanted outside it */
    hl_box clip;   /* results are cut to this, unless it is NaN: the window, or the sides of a global grid */
    bool mirrored; /* the elements' corners run clockwise */
} hl_contouring;

/* The caller frees `levels` either way. */
hl_status hl_contouring_init(hl_contouring *settings, const hl_contour_options *options, hl_error *error);

/* Chooses the tolerance, which is `usual` if none was given, for a surface over `extent` with elements of
 * about `element` across. */
hl_status hl_choose_tolerance(hl_contouring *settings, hl_box extent, double element, double usual,
                              hl_error *error);
/* Chooses the levels for this range of heights. */
hl_status hl_choose_levels(hl_contouring *settings, double lowest, double highest, const char *advice,
                           hl_error *error);
/* Refuses the options that only scattered points have. `source` is what the job has in their place. */
hl_status hl_refuse_point_options(const hl_contouring *settings, const char *source, hl_error *error);
hl_status hl_refuse_window(const hl_contouring *settings, hl_box extent, hl_error *error);

static inline bool hl_has_window(const hl_contouring *settings)
{
    return !isnan(settings->options.window.xmin);
}

static inline bool hl_is_clipped(const hl_contouring *settings)
{
    return !isnan(settings->clip.xmin);
}

static inline bool hl_has_cells(const hl_contouring *settings)
{
    return !isnan(settings->options.cells.xmin);
}

static inline bool hl_is_trend(const hl_contour_options *options)
{
    return options->fit != HL_FIT_LOCAL && options->fit != HL_FIT_LINEAR;
}

/* Whether the levels were given, so that they do not depend on the range of heights. */
static inline bool hl_has_levels(const hl_contouring *settings)
{
    return settings->levels.listed || !isnan(settings->options.interval) ||
           !isnan(settings->options.exponent);
}

/* The heights that the surface may take at a sample. */
static inline void hl_allowed_heights(const hl_contour_options *options, double z, double unlimited,
                                      double allowed[2])
{
    double reach = options->z_tolerance > 0 ? options->z_tolerance : unlimited;
    allowed[0] = options->safe_side == HL_SAFE_HIGH ? z : z - reach;
    allowed[1] = options->safe_side == HL_SAFE_LOW ? z : z + reach;
}

static inline bool hl_wants_bands(const hl_contouring *settings)
{
    return settings->options.output == HL_CONTOUR_BANDS;
}

#endif
