/* Redrawing linework for a smaller scale, with the fewest vertices that a tolerance allows. */
#ifndef HYPERLINE_GENERALIZE_H
#define HYPERLINE_GENERALIZE_H

#include "cells.h"
#include "map.h"
#include "smooth.h"

/* The value of hl_generalize_options.smooth that asks for no smoothing even with `legible`. */
enum {
    HL_NEVER_SMOOTH = -1 /* the lines stay straight between their vertices */
};

/* What a layer shows. A theme is `legible`, with defaults for the rules that choose features. */
typedef enum {
    HL_THEME_NONE,     /* no such defaults */
    HL_THEME_COVER,    /* land cover, soils or geology */
    HL_THEME_ROADS,    /* streets, railways or paths */
    HL_THEME_RIVERS,   /* streams and canals */
    HL_THEME_PLACES,   /* towns, summits or other points */
    HL_THEME_BUILDINGS /* footprints */
} hl_theme;

/* A number of vertices. */
typedef struct {
    double value;    /* 0 for no budget */
    bool is_percent; /* of the source's vertices, and not a count */
} hl_budget;

/* What a job did besides moving lines. The job adds to the counts, so one report can serve several jobs. */
typedef struct {
    size_t size;          /* the caller sets this to sizeof(hl_generalize_report) */
    size_t dropped;       /* parts that `min_size` left out */
    size_t merged;        /* small polygons that went to a neighbour */
    size_t spared;        /* small parts that stayed, because the map needs them */
    size_t bends;         /* those that `min_width` took out */
    hl_length tolerance;  /* the one that was used, which with a budget is the one that was found */
    size_t omitted;       /* shapes that have no part left */
    size_t thinned;       /* lines and points that `min_spacing` left out */
    size_t joined;        /* parts that became one with others of their class */
    size_t bridged;       /* polygons that `min_gap` joined to another */
    size_t small_patches; /* polygons that went for `min_area` */
    size_t thin_patches;  /* those of land cover that were narrower than `min_width` all over */
    size_t crowded_out;   /* buildings that there was no room for */
} hl_generalize_report;

/* Enough for any text that hl_generalize_report_text writes. */
enum {
    HL_REPORT_TEXT_SIZE = 1024 /* in bytes */
};

/* Writes a report's counts as a sentence for the user, which is empty if they are all 0. */
HL_API void hl_generalize_report_text(const hl_generalize_report *report, char *text, size_t size);

/* The options of hl_generalize. Start from hl_generalize_defaults(). */
typedef struct {
    size_t size;      /* of this struct, which the defaults set */
    hl_work work;     /* threads, notes and progress */
    hl_ground ground; /* what the coordinates mean; lengths with units need it */
    hl_accuracy
        accuracy;       /* needs a tolerance or a scale, unless there is a budget or each shape has its own */
    bool topology;      /* keep it, as `rules` says; if not, each part is redrawn alone */
    bool keep_vertices; /* use only the source's own vertices */
    /* Lines, polygons and holes whose extent has a shorter diagonal are left out. A link in a network stays,
     * and a member of a coverage goes to a neighbour. */
    hl_length min_size;
    hl_length z_tolerance; /* also keep the vertices that Z needs; if unset, Z only follows along */
    double m_tolerance;    /* the same for M; NaN for none */
    int smooth;            /* from hl_then_smooth(); 0 for none, unless `legible` is set */
    double corner_angle;   /* in smoothing, a turn of more degrees than this stays sharp */
    size_t *dropped;   /* if not NULL, the number of dropped parts is added to it, and not given as a note */
    hl_topology rules; /* the scope, the weld, the lock, and each shape's layer and own tolerance */
    /* Inlets, spits and hairpins narrower than this are taken out. The result is then within the tolerance
     * plus half of this of the source, and the source within the tolerance of it, except in those bends. */
    hl_length min_width;
    bool legible;       /* default `min_size`, `min_width` and `smooth` to what looks good at the scale */
    bool keep_area;     /* every polygon keeps its area */
    bool keep_features; /* `min_size` leaves the largest part of each shape */
    hl_budget vertices; /* find the tolerance that leaves this many vertices, or up to 5% fewer */
    hl_generalize_report *report; /* if not NULL, it is filled, and the counts are not given as notes */
    hl_theme theme;               /* what the layer shows */
    /* The names of the fields with each feature's class and rank, or NULL. The library reads no field, and
     * only asks whether they are set. The values come by hl_map_set_class and hl_map_set_rank. */
    const char *class_field, *rank_field;
    hl_length min_spacing; /* lines and points are thinned to about this far apart */
    const char *ranks;     /* the values of the rank field from the most important, as "a/b/c"; or NULL */
    hl_length min_area;    /* the side of a square with the least area that a polygon may have */
    hl_length min_gap;     /* polygons of one class that are closer than this merge */
    /* If set, every x and y of the result is a multiple of this. It can be at most the tolerance, and is in
     * degrees on lon/lat. All the layers of a map need the same. */
    hl_length precision;
    int square;                /* 1 for right angles and straight walls, -1 for none, 0 as `theme` has it */
    double symbol_width;       /* how wide the lines will be drawn, in metres on paper; NaN for no width */
    const char *symbol_widths; /* in its place, a width for each rank, as "0.8mm/0.5mm/0.3mm"; or NULL */
    bool arcs;                 /* draw with circular arcs, which hl_shapes_curved_wkb gives */
} hl_generalize_options;

/* The value of hl_generalize_options.smooth for a method. */
static inline int hl_then_smooth(hl_smooth_method method)
{
    return 1 + (int)method;
}

/* The keys of hl_generalize_options, which are the GENERALIZE driver's. */
HL_API const hl_option_table *hl_generalize_option_table(void);

/* The options with their defaults. */
static inline hl_generalize_options hl_generalize_defaults(void)
{
    hl_generalize_options options;
    hl_options_init(hl_generalize_option_table(), &options, sizeof options);
    return options;
}

/* Gives one shape for each of `shapes`, in a new list that the caller frees with hl_shapes_free. A shape of
 * which `min_size` leaves nothing becomes a null geometry. */
HL_API hl_status hl_generalize(const hl_shapes *shapes, const hl_generalize_options *options,
                               hl_shapes **result, hl_error *error);

/* The same for a map whose layers each have an hl_generalize_options. Only `topology` and `vertices` must be
 * the same for all. Each layer's counts go to its own `report`. `work` may be NULL. The caller frees the
 * result with hl_map_result_free. */
HL_API hl_status hl_generalize_map(const hl_map *map, const hl_work *work, hl_map_result **result,
                                   hl_error *error);

/* The option for which a map has to be generalized all at once, such as "VERTICES"; or NULL if it can be done
 * in cells. */
HL_API const char *hl_generalize_needs_whole_map(const hl_map *map);

/* hl_generalize_map as a job for hl_cells_new. */
HL_API const hl_cell_job *hl_generalize_in_cells(void);

/* The same job, with the other shapes as its result: one that stays is a null geometry, and one that was left
 * out is as it was in the source. hl_map_result_taker_id works on this result. */
HL_API const hl_cell_job *hl_generalize_omissions_in_cells(void);

#endif
