/* Contour lines and bands of one smooth surface through a grid, through points, or from an equation. */
#ifndef HYPERLINE_CONTOUR_H
#define HYPERLINE_CONTOUR_H

#include "options.h"
#include "units.h"

typedef enum { HL_CONTOUR_LINES, HL_CONTOUR_BANDS } hl_contour_output;
/* A trend's value is its degree. */
typedef enum { HL_FIT_LOCAL, HL_FIT_PLANE, HL_FIT_QUADRATIC, HL_FIT_CUBIC, HL_FIT_QUARTIC } hl_fit;

/* NaN is a number that is not given. */
typedef struct {
    size_t size;
    hl_work work;
    hl_ground ground;
    hl_accuracy accuracy; /* from the output to the true curve */
    double interval, base;
    const char *levels; /* as text; or else the next two */
    const double *level_values;
    size_t level_count;
    int index_every;
    hl_contour_output output;
    bool with_z;
    hl_box window;
    hl_length max_edge;
    double smoothing;
    hl_fit fit;
    const char *quadratic; /* for hl_contour_equation, as text */
    hl_box cells;          /* of a grid: columns as x, and rows as y */
} hl_contour_options;

HL_API const hl_option_table *hl_contour_option_table(void);

static inline hl_contour_options hl_contour_defaults(void)
{
    hl_contour_options options;
    hl_options_init(hl_contour_option_table(), &options, sizeof options);
    return options;
}

/* Heights at the centres of a raster's cells. One that is not finite is a hole. */
typedef struct {
    size_t size; /* sizeof(hl_grid) */
    size_t columns, rows;
    /* As in GDAL: x = [0] + [1] * column + [2] * row and y = [3] + [4] * column + [5] * row, where the first
     * cell's centre is at column 0.5 and row 0.5. */
    double transform[6];
    const double *heights; /* row by row; or NULL, to have them read in strips */
    /* Fills a block whose rows are `stride` values apart. It runs on the caller's thread. On failure it
     * writes a message to `error` and returns false. */
    bool (*read)(void *context, size_t column, size_t row, size_t columns, size_t rows, double *heights,
                 size_t stride, hl_error *error);
    void *context;
} hl_grid;

/* A job whose results are worked out as they are asked for. */
typedef struct hl_contours hl_contours;

/* Each of these starts a job, which the caller frees with hl_contours_free. `options` may be NULL. A grid's
 * heights and any context are borrowed until then. */
HL_API hl_status hl_contour_grid(const hl_grid *grid, const hl_contour_options *options, hl_contours **job,
                                 hl_error *error);
/* The heights are `points.z`. */
HL_API hl_status hl_contour_points(hl_path points, const hl_contour_options *options, hl_contours **job,
                                   hl_error *error);
/* z = [0] x^2 + [1] xy + [2] y^2 + [3] x + [4] y + [5], inside `options->window`. With NULL for the
 * coefficients, they come from `options->quadratic`. */
HL_API hl_status hl_contour_equation(const double *coefficients, const hl_contour_options *options,
                                     hl_contours **job, hl_error *error);
HL_API void hl_contours_free(hl_contours *job);

/* A line with high ground on its right, or one polygon of a band. */
typedef struct {
    double elev_min, elev_max; /* both are a line's level */
    bool is_index;
    const hl_path *paths; /* the line; or the shell, anticlockwise, and then the holes */
    size_t path_count;
} hl_contour;

/* Gives the next result, which is valid until the next call, or NULL at the end. After a failure the job can
 * only be rewound or freed. */
HL_API hl_status hl_contours_next(hl_contours *job, const hl_contour **contour, hl_error *error);
HL_API void hl_contours_rewind(hl_contours *job);

/* What a job has settled on. */
typedef struct {
    double lowest, highest; /* of the heights that it reads; NaN if there are none */
    double interval;        /* NaN with a list of levels */
    double tolerance;       /* in the coordinates' units */
    /* For a trend: the root mean square residual, and the coefficients from the highest degree down, x before
     * y. The centred ones are for x - centre.x and y - centre.y, and lose no digits far from the origin. */
    double residual;
    size_t coefficient_count;
    double coefficients[15], centred[15];
    hl_point centre;
} hl_contour_report;

/* Valid while the job lives. */
HL_API const hl_contour_report *hl_contours_report(const hl_contours *job);

#endif
