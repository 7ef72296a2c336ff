/* The options of the GENERALIZE and SMOOTH drivers that name layers and fields, or choose what comes out.
 * They are for a program that reads the features and writes the results; no job takes them. */
#ifndef HYPERLINE_SOURCES_H
#define HYPERLINE_SOURCES_H

#include "smooth.h"

/* Which layers make one map. */
typedef struct {
    size_t size;        /* set by hl_options_init */
    const char *layers; /* their names, joined by '/'; or NULL */
} hl_map_layers_options;

/* The table that hl_options_set needs for an hl_map_layers_options. */
HL_API const hl_option_table *hl_map_layers_table(void);

/* What GENERALIZE gives. */
typedef enum {
    HL_OUTPUT_FEATURES, /* the result */
    HL_OUTPUT_OMITTED   /* the features that the result leaves out */
} hl_generalize_output;

/* GENERALIZE's. */
typedef struct {
    size_t size;                 /* set by hl_options_init */
    const char *tolerance_field; /* the field with each feature's own tolerance; or NULL */
    hl_generalize_output output; /* what comes out */
    int band;                    /* of a raster of classes, from 1; or 0 */
    const char *max_memory;      /* such as "2GB", or NULL for half of the usable memory */
} hl_generalize_source_options;

/* The table that hl_options_set needs for an hl_generalize_source_options. */
HL_API const hl_option_table *hl_generalize_source_option_table(void);

/* What SMOOTH gives. */
typedef enum {
    HL_OUTPUT_CURVES, /* the smoothed features */
    HL_OUTPUT_KNOTS   /* a point for each source vertex */
} hl_smooth_output;

/* What becomes of layers of points, and of tables. */
typedef enum {
    HL_POINTS_AUTO, /* they are joined, unless they stand beside lines or polygons */
    HL_POINTS_JOIN, /* they are joined into curves */
    HL_POINTS_KEEP  /* they stay points */
} hl_points_use;

/* SMOOTH's. Each text names a field, and is NULL where it is not given. */
typedef struct {
    size_t size;                 /* set by hl_options_init */
    hl_smooth_output output;     /* what comes out */
    hl_points_use points;        /* what becomes of points */
    const char *group_by;        /* the points with one value make one curve */
    const char *offset_field;    /* it is added to the offset */
    const char *fair_move_field; /* each row's FAIR_MOVE */
    const char *max_memory;      /* such as "2GB", or NULL for half of the usable memory */
} hl_smooth_source_options;

/* The table that hl_options_set needs for an hl_smooth_source_options. */
HL_API const hl_option_table *hl_smooth_source_option_table(void);

/* Points that are to be joined, in their order, into one line for each group. */
typedef struct {
    hl_path rows;           /* a point for each row */
    const uint32_t *groups; /* for each row: its group's number, which is below `group_count` */
    size_t group_count;     /* how many groups there are */
    hl_smooth_mode mode;    /* in which each line has to be a function */
    bool needs_m;           /* M is an offset, and so may not be NaN */
} hl_grouping;

/* Gives a new list with a line for each group, numbered from 1. A group of one point has it twice, since many
 * formats refuse a line of one. `order` gets the row of each vertex of the list, and needs room for two for
 * each row. On HL_INVALID, `order[0]` is the row at fault. */
HL_API hl_status hl_join_groups(const hl_grouping *grouping, hl_shapes **lines, size_t *order,
                                hl_error *error);

#endif
