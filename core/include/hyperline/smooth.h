/* Smooth curves through the vertices of lines and rings, with fairing and offsets. */
#ifndef HYPERLINE_SMOOTH_H
#define HYPERLINE_SMOOTH_H

#include "cells.h"
#include "map.h"
#include "options.h"
#include "shapes.h"
#include "topology.h"

/* How the curve is chosen. */
typedef enum {
    HL_AKIMA,      /* Akima's rule of 1969 for curves in the plane: straight runs stay straight */
    HL_AKIMA_1970, /* his rule of 1970, as in SciPy */
    HL_MAKIMA,     /* the modified 1970 rule, which never overshoots a flat stretch */
    HL_SPLINE,     /* Fowler and Wilson's spline, whose curvature is continuous */
    HL_FRENCH,     /* each direction halves the angle between two chords */
    HL_RELAX       /* the smoothest curve within `max_deviation`; it need not pass through the vertices */
} hl_smooth_method;

/* What the vertices are samples of. */
typedef enum {
    HL_PARAMETRIC, /* a curve in the plane */
    HL_Y_OF_X,     /* a function of x */
    HL_X_OF_Y      /* a function of y */
} hl_smooth_mode;

/* The way in which fairing may move a vertex. */
typedef enum {
    HL_FAIR_NORMAL, /* square to the line */
    HL_FAIR_X,      /* along x */
    HL_FAIR_Y,      /* along y */
    HL_FAIR_RADIAL, /* towards the origin or away from it */
    HL_FAIR_NONE    /* not at all */
} hl_fair_move;

/* The SMOOTH driver's options. Angles are in degrees, and a direction runs anticlockwise from +x. NaN is a
 * number that is not given. */
typedef struct {
    size_t size;             /* set by hl_smooth_defaults */
    hl_work work;            /* threads, notes and progress */
    hl_ground ground;        /* what the coordinates mean */
    hl_accuracy accuracy;    /* from the output to the true curve */
    hl_smooth_method method; /* how the curve is chosen */
    hl_smooth_mode mode;     /* a curve, or a function */
    int divisions;           /* cut each interval into this many steps; or 0 */
    bool topology;           /* false smooths each line alone, and ignores `rules` */
    hl_length max_deviation; /* from the output to the source, both ways */
    /* A sharper turn stays a corner; and the directions at the ends of each open line. */
    double corner_angle, start_direction, end_direction;
    hl_length fair;         /* remove jitter first, moving no vertex farther than this */
    hl_fair_move fair_move; /* the way in which a vertex moves */
    int fair_passes;        /* the most passes */
    /* The share of the way that a pass moves a vertex; and the change of energy below which passes stop. */
    double fair_fraction, fair_stop;
    /* The offset is the sum of these three. The last two are in the layer's units, or in metres on lon/lat.
     */
    hl_length offset;
    bool offset_by_m;
    const double *offsets; /* one for each shape, or NULL */
    /* If not NULL, the number of parts with no offset path is added to it, and not given as a note. */
    size_t *vanished;
    hl_topology rules; /* which topology is kept */
    /* An hl_fair_move for each vertex of the list, in place of `fair_move`; or NULL. */
    const uint8_t *fair_moves;
    /* If set, every x and y of the result is a multiple of this, within both `max_deviation` and the
     * tolerance. It is in degrees on lon/lat, and cannot go with an offset. */
    hl_length precision;
} hl_smooth_options;

/* The table that hl_options_set needs for an hl_smooth_options. */
HL_API const hl_option_table *hl_smooth_option_table(void);

/* Options with nothing given. */
static inline hl_smooth_options hl_smooth_defaults(void)
{
    hl_smooth_options options;
    hl_options_init(hl_smooth_option_table(), &options, sizeof options);
    return options;
}

/* Sets `fair_moves`, for callers that cannot see the header. */
HL_API void hl_smooth_set_moves(hl_smooth_options *options, const uint8_t *fair_moves);

/* Gives one shape for each of `shapes`, in a new list that the caller frees with hl_shapes_free. With an
 * offset, each line or polygon becomes a line, or several where its path is cut. `options` may be NULL. */
HL_API hl_status hl_smooth(const hl_shapes *shapes, const hl_smooth_options *options, hl_shapes **result,
                           hl_error *error);

/* The same for one line, which is a ring if its ends are equal. The result is shape 0. */
HL_API hl_status hl_smooth_line(hl_path line, const hl_smooth_options *options, hl_shapes **result,
                                hl_error *error);

/* Smooths a map whose layers have options of hl_smooth_option_table, which may differ in all but `topology`
 * and `ground`. A layer's `offsets` and `fair_moves` count from its own first shape and vertex. A border that
 * layers share gets the curve of the one with the least `max_deviation`, or else the finest tolerance, or
 * else the first; and steps as fine as any of them asks. `work` may be NULL. The caller frees the result with
 * hl_map_result_free. */
HL_API hl_status hl_smooth_map(const hl_map *map, const hl_work *work, hl_map_result **result,
                               hl_error *error);

/* hl_smooth_map as a job for hl_cells_new. It refuses the options' `offsets` and `fair_moves`, for which the
 * map has its own functions. */
HL_API const hl_cell_job *hl_smooth_in_cells(void);

/* About how many bytes the curve through a map's last shape adds to what hl_map_job_memory counts. */
HL_API double hl_smooth_added_memory(const hl_map *map);

/* The curve at one given vertex, and the span that starts there. Lengths are in metres on lon/lat. */
typedef struct {
    hl_point at;               /* after fairing */
    double direction;          /* in degrees, anticlockwise from +x */
    double curvature;          /* positive to the left, as is the turn */
    double chord, turn, moved; /* to the next vertex; in degrees, between the chords; by fairing */
    double energy;             /* the integral of the squared curvature along the span */
} hl_knot;

/* Fills one knot for each of the line's vertices; `knot_size` is sizeof(hl_knot). */
HL_API hl_status hl_smooth_knots(hl_path line, const hl_smooth_options *options, hl_knot *knots,
                                 size_t knot_size, hl_error *error);

/* The first vertex at which a line stops being a function in this mode, or 0 if there is none. */
HL_API size_t hl_smooth_turns_back(hl_path line, hl_smooth_mode mode);

#endif
