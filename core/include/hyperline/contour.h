/* Contour lines and bands of one surface through a grid, through points, or from an equation. */
#ifndef HYPERLINE_CONTOUR_H
#define HYPERLINE_CONTOUR_H

#include "options.h"
#include "shapes.h"
#include "units.h"

/* What a job gives. */
typedef enum {
    HL_CONTOUR_LINES,    /* a line at each level */
    HL_CONTOUR_BANDS,    /* the polygons between the levels */
    HL_CONTOUR_TRIANGLES /* the mesh between scattered points, with the height of each corner */
} hl_contour_output;

/* The kind of surface. The value of a least-squares trend is its degree. */
typedef enum {
    HL_FIT_LOCAL,     /* smooth, and through every height */
    HL_FIT_PLANE,     /* one plane */
    HL_FIT_QUADRATIC, /* one polynomial of degree 2 */
    HL_FIT_CUBIC,     /* of degree 3 */
    HL_FIT_QUARTIC,   /* of degree 4 */
    HL_FIT_LINEAR     /* straight from each height to the next: flat triangles between points */
} hl_fit;

/* The side on which a surface may err. */
typedef enum {
    HL_SAFE_NONE, /* either */
    HL_SAFE_HIGH, /* it is never below a sample, and has no hollow deeper than the samples round it */
    HL_SAFE_LOW   /* the reverse, as for depths that are positive downwards */
} hl_safe_side;

/* Where a grid's surface ends. */
typedef enum {
    HL_EDGE_CENTRES, /* at the centres of the outer cells, and of those beside holes */
    HL_EDGE_EXTEND   /* at those cells' far edges */
} hl_grid_edge;

/* Whether scattered heights are the vertices of digitized contours. */
typedef enum {
    HL_DIGITIZED_AUTO, /* lines are, and so are points that plainly look it, which a note then says */
    HL_DIGITIZED_YES,  /* each point is joined to its neighbours of about the same height */
    HL_DIGITIZED_NO    /* they are ordinary heights, so level ground between them stays level */
} hl_digitized;

/* The CONTOUR driver's options. NaN is a number that is not given. */
typedef struct {
    size_t size;                /* set by hl_contour_defaults */
    hl_work work;               /* threads, notes and progress */
    hl_ground ground;           /* what the coordinates mean */
    hl_accuracy accuracy;       /* from the output to the true curve */
    double interval, base;      /* levels in even steps, and the level that they count from */
    const char *levels;         /* more levels, as text such as "100/250"; or else the next two */
    const double *level_values; /* the same as numbers, in any order */
    size_t level_count;         /* how many of those there are */
    int index_every;            /* one level in this many is an index line; 0 for none */
    hl_contour_output output;   /* lines, bands or triangles */
    bool with_z;                /* give each path heights: a line's level, or a band's elev_min */
    hl_box window;              /* clip the results to this */
    hl_length max_edge;         /* leave out each triangle with a longer side */
    double smoothing;           /* of noisy points: 1 moves each height to a fit of its neighbours */
    hl_fit fit;                 /* the kind of surface */
    const char *quadratic;      /* for hl_contour_equation, as text */
    hl_box cells;               /* give the segments that start in these columns (x) and rows (y) of a grid */
    double exponent;            /* more levels, at the powers of this from 1 up */
    double z_tolerance;         /* the surface may pass this far from each sample, to be smoother */
    hl_safe_side safe_side;     /* the side on which the surface may err */
    hl_grid_edge edge;          /* where a grid's surface ends */
    bool outer_bands;           /* give the bands below the lowest level and above the highest */
    /* Lines with Z, such as digitized contours, for hl_contour_points. Their vertices are samples, and their
     * segments are sides of the mesh. May be NULL, as may the next two; all are borrowed only while a job is
     * being started. */
    const hl_shapes *lines;
    /* The same, but the surface is straight along them and may crease there. One with no Z is draped. */
    const hl_shapes *breaklines;
    const hl_shapes *boundary; /* polygons that the results are clipped to; or else lines that close */
    hl_digitized digitized;    /* whether the points are the vertices of contours */
    /* Writes what a note should call one of the points of hl_contour_points, such as "row 7". May be NULL. */
    void (*name_point)(void *context, size_t index, char *name, size_t size);
    void *name_context; /* passed to `name_point` */
} hl_contour_options;

/* The table that hl_options_set needs for an hl_contour_options. */
HL_API const hl_option_table *hl_contour_option_table(void);

/* Options with nothing given. */
static inline hl_contour_options hl_contour_defaults(void)
{
    hl_contour_options options;
    hl_options_init(hl_contour_option_table(), &options, sizeof options);
    return options;
}

/* Sets the members of these names, for callers that cannot see the header. A NULL leaves one as it is. */
HL_API void hl_contour_set_shapes(hl_contour_options *options, const hl_shapes *lines,
                                  const hl_shapes *breaklines, const hl_shapes *boundary);

/* Heights at the centres of a raster's cells. One that is not finite is a hole. On lon/lat, a grid that goes
 * all the way round has one surface across its seam, and its results are cut there. */
typedef struct {
    size_t size;          /* sizeof(hl_grid) */
    size_t columns, rows; /* at least 2 of each */
    /* As in GDAL: x = [0] + [1] * column + [2] * row and y = [3] + [4] * column + [5] * row, where the first
     * cell's centre is at column 0.5 and row 0.5. */
    double transform[6];
    const double *heights; /* row by row; or NULL, to have them read in strips */
    /* Fills a block whose rows are `stride` values apart. It runs on the caller's thread. On failure it
     * writes a message to `error` and returns false. */
    bool (*read)(void *context, size_t column, size_t row, size_t columns, size_t rows, double *heights,
                 size_t stride, hl_error *error);
    void *context; /* passed to `read` */
} hl_grid;

/* A job whose results are worked out as they are asked for. */
typedef struct hl_contours hl_contours;

/* Starts a job on a grid, which the caller frees with hl_contours_free. `options` may be NULL. The grid's
 * heights and any context are borrowed until then. */
HL_API hl_status hl_contour_grid(const hl_grid *grid, const hl_contour_options *options, hl_contours **job,
                                 hl_error *error);
/* Starts a job on scattered heights, which are `points.z`. With `options->lines` there need be no points. */
HL_API hl_status hl_contour_points(hl_path points, const hl_contour_options *options, hl_contours **job,
                                   hl_error *error);
/* Starts a job on z = [0] x^2 + [1] xy + [2] y^2 + [3] x + [4] y + [5], inside `options->window`. With NULL
 * for the coefficients, they come from `options->quadratic`. */
HL_API hl_status hl_contour_equation(const double *coefficients, const hl_contour_options *options,
                                     hl_contours **job, hl_error *error);
/* Ends a job, finished or not. It may be NULL. */
HL_API void hl_contours_free(hl_contours *job);

/* A line with high ground on its right, one polygon of a band, or a triangle. */
typedef struct {
    double elev_min, elev_max; /* both are a line's level */
    bool is_index;             /* the level is one in `index_every` */
    const hl_path *paths;      /* the line; or the shell, anticlockwise, and then the holes */
    size_t path_count;         /* 1, and one more for each hole */
    bool is_depression;        /* it is a closed line with low ground inside */
} hl_contour;

/* Gives the next result, which is valid until the next call, or NULL at the end. After a failure the job can
 * only be rewound or freed. */
HL_API hl_status hl_contours_next(hl_contours *job, const hl_contour **contour, hl_error *error);
/* Goes back to before the first result. */
HL_API void hl_contours_rewind(hl_contours *job);

/* Gives the spot heights as points with Z, from the highest down, in a new list that the caller frees with
 * hl_shapes_free. Each is the highest sample inside two closed lines, or inside one where no hill has two.
 * The job is rewound. */
HL_API hl_status hl_contours_summits(hl_contours *job, hl_shapes **summits, hl_error *error);

/* What a job has settled on. */
typedef struct {
    double lowest, highest;   /* of the heights that it reads; NaN if there are none */
    double interval;          /* NaN if the levels have no even steps */
    double tolerance;         /* in the coordinates' units */
    double residual;          /* of a trend: the root mean square; else NaN */
    size_t coefficient_count; /* of a trend; else 0 */
    /* From the highest degree down, x before y. The centred ones are for x - centre.x and y - centre.y, and
     * lose no digits far from the origin. */
    double coefficients[15], centred[15];
    hl_point centre; /* of a trend's data */
    hl_box extent;   /* what the source covers, within any window and boundary */
} hl_contour_report;

/* A job's report, which is valid while the job lives. */
HL_API const hl_contour_report *hl_contours_report(const hl_contours *job);

#endif
