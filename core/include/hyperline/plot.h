/* A true-to-scale sheet for a pen plotter, and reading one back from HP-GL.
 *
 * Make a plot, add its layers, styles and features, and write it once. Lengths on paper are in metres, and
 * NaN is a number that is not given. */
#ifndef HYPERLINE_PLOT_H
#define HYPERLINE_PLOT_H

#include "options.h"
#include "shapes.h"
#include "units.h"

/* The language of the output. All of them hold the same strokes. */
typedef enum {
    HL_PLOT_HPGL,  /* HP-GL */
    HL_PLOT_GCODE, /* G-code, in the dialect of the device */
    HL_PLOT_SVG,   /* SVG, with a layer for each pen */
    HL_PLOT_STEPS  /* steps in eight directions, for an incremental plotter */
} hl_plot_format;

/* A machine: its unit, its pens, where the paper lies on it, its speeds and its dialect. */
typedef enum {
    HL_GENERIC, /* a unit of 0.025 mm and 8 pens, with its zero at the sheet's lower left */
    HL_HP7475A, /* Hewlett-Packard's 7475A */
    HL_HP7550A, /* Hewlett-Packard's 7550A */
    HL_DXY,     /* Roland's DXY series */
    HL_GRBL,    /* G-code for GRBL */
    HL_MARLIN,  /* G-code for Marlin */
    HL_LINUXCNC /* G-code for LinuxCNC */
} hl_device_profile;

/* Which way the sheet lies. */
typedef enum {
    HL_AS_PAPER_LIES, /* landscape, or a size's width and height as they are written */
    HL_LANDSCAPE,     /* wider than tall */
    HL_PORTRAIT,      /* taller than wide */
    HL_BEST_FIT       /* whichever gives the larger map */
} hl_orientation;

/* How G-code raises the pen. */
typedef enum {
    HL_LIFT_Z,    /* by a move of the Z axis */
    HL_LIFT_SERVO /* by a servo, followed by a dwell */
} hl_pen_lift;

/* What goes into one file. */
typedef enum {
    HL_SPLIT_NONE, /* a sheet with all of its pens */
    HL_SPLIT_PENS  /* one pen of a sheet */
} hl_plot_split;

/* What the scale bar counts in. */
typedef enum {
    HL_BAR_AS_MAP, /* feet if the map's coordinates are in feet, inches or yards, and else metres */
    HL_BAR_METRES, /* millimetres, metres or kilometres */
    HL_BAR_FEET    /* inches, feet or miles */
} hl_bar_unit;

/* The sheet and the machine. A text may be NULL. */
typedef struct {
    size_t size;                /* set by hl_plot_defaults */
    hl_work work;               /* threads, notes and progress */
    hl_accuracy accuracy;       /* how far a stroke may lie from its line; its scale is the map's */
    hl_plot_format format;      /* the language of the output */
    const char *paper;          /* a name such as "A3", a size such as "24x18in", or "AUTO" */
    hl_orientation orientation; /* which way the sheet lies */
    double margin;              /* the blank border */
    hl_box extent;              /* what to show, in the first layer's coordinates; NaN for everything */
    const char *crs;            /* the projection to draw in */
    /* Whether to draw a frame and a scale bar, to make a graph instead of a map, to merge and reorder the
     * strokes, and to add a layer of the pen-up moves to SVG. */
    bool frame, scale_bar, axes, optimize, show_travel;
    /* "YES", "NO" or the grid's spacing; the sheet's title; and the names of a graph's axes. */
    const char *grid, *title, *x_title, *y_title;
    int frame_pen;            /* the pen for everything that is not a feature */
    hl_device_profile device; /* the machine */
    double unit;              /* its smallest move, in place of the profile's */
    hl_box limits;            /* the pen's reach, in device units, or in millimetres for G-code */
    const char *origin;       /* its zero: "LOWER_LEFT", "CENTER", or "x/y" in millimetres */
    int pens;                 /* how many it has; 0 for the profile's */
    const char *pen_colors;   /* such as "#000000/#a0522d" */
    double pen_width;         /* smaller lines are left out, and lines within half of it are drawn once */
    double feed, travel_feed, plunge_feed; /* drawing, travelling and lowering, in millimetres a minute */
    hl_pen_lift pen_lift;                  /* how G-code raises the pen */
    /* Z in millimetres and the servo's value, with the pen up and down, and the seconds that a servo takes.
     */
    double z_up, z_down, servo_up, servo_down, dwell;
    /* G-code of the caller's own, in which \n starts a line and {pen} is the pen's number. */
    const char *header, *footer, *pen_up, *pen_down, *pen_change;
    double acceleration;   /* for the estimate of time, in millimetres a second squared */
    const char *graticule; /* "YES", "NO" or the spacing of meridians and parallels, in degrees */
    const char *credit;    /* small text at the foot of the sheet */
    bool legend;           /* explain each layer, and each of its pen values, below the map */
    bool north_arrow;      /* point to true north at the map's centre */
    bool tiles;            /* spread a map that does not fit at its scale over several sheets */
    hl_plot_split split;   /* what goes into one file */
    const char
        *pen_widths; /* one for each pen in place of `pen_width`, such as "0.2/0.5"; the last repeats */
    hl_bar_unit scale_bar_unit; /* what the scale bar counts in */
    bool arcs;                  /* draw with circular arcs where they save moves; not for steps */
    bool keep_coordinates;      /* the data's zero is the device's, and the scale is 1 unless one is given */
    const char *data_unit;      /* of the coordinates where no layer has a CRS, such as "mm" or "ft" */
} hl_plot_options;

/* The keys, defaults and help of hl_plot_options. */
HL_API const hl_option_table *hl_plot_option_table(void);

/* HP-GL on A4, at the largest round scale that fits. */
static inline hl_plot_options hl_plot_defaults(void)
{
    hl_plot_options options;
    hl_options_init(hl_plot_option_table(), &options, sizeof options);
    return options;
}

/* Sets `format` from a file's extension, or else from the device. With `is_given` the user has chosen the
 * format, and it is only checked. An extension that belongs to another format is refused. */
HL_API hl_status hl_plot_choose_format(const char *path, bool is_given, hl_plot_options *options,
                                       hl_error *error);

/* The symbol for a point. */
typedef enum {
    HL_NO_MARKER, /* nothing */
    HL_CIRCLE,    /* a circle */
    HL_SQUARE,    /* a square */
    HL_TRIANGLE,  /* a triangle that points up */
    HL_DIAMOND,   /* a square on its corner */
    HL_PLUS,      /* an upright cross */
    HL_CROSS,     /* a diagonal cross */
    HL_DOT        /* a touch of the pen */
} hl_marker;

/* The filling of a polygon. */
typedef enum {
    HL_NO_HATCH,    /* nothing */
    HL_HATCH_LINES, /* parallel lines */
    HL_HATCH_CROSS, /* two sets of them, at right angles */
    HL_HATCH_SOLID  /* lines so close that their ink covers it */
} hl_hatch;

/* Where a label goes. */
typedef enum {
    HL_LABEL_AUTO,   /* on a line, a number goes in a gap and words go beside it */
    HL_LABEL_IN_GAP, /* in a gap in its line */
    HL_LABEL_BESIDE, /* beside its line */
    HL_LABEL_FIXED,  /* at its point's anchor, whatever else is there */
    HL_LABEL_CLEAR   /* in a gap in its line, which may break the `minor` lines beside it too */
} hl_label_place;

/* How features are drawn. Angles are in degrees, anticlockwise. A colour is "#RRGGBB" or NULL: it takes the
 * nearest pen, and white draws nothing. */
typedef struct {
    size_t size;                       /* set by hl_plot_style_defaults */
    int pen;                           /* 0 takes the colour's pen, or else the layer's */
    const char *color;                 /* of lines, borders and markers */
    const char *dash;                  /* dashes and gaps in millimetres, such as "3/1"; NULL is solid */
    bool outline;                      /* draw lines and the borders of polygons */
    hl_marker marker;                  /* the symbol for points */
    double marker_size;                /* its width */
    hl_hatch hatch;                    /* the filling of polygons */
    double hatch_angle, hatch_spacing; /* the direction of its lines, and the distance between them */
    int hatch_pen, label_pen;          /* 0 takes their colour's pen, or else the feature's */
    hl_label_place label_place;        /* where labels go */
    /* The height of capitals, the distance between repeats on a line, and the angle for other features. */
    double label_size, label_spacing, label_angle;
    const char *hatch_color, *label_color; /* in place of the feature's colour */
    /* The part of a label that is at its point, as in OGR's styles: left, centre and right are 1 to 3 on the
     * baseline, 4 to 6 halfway up, 7 to 9 at the top and 10 to 12 at the bottom. 0 leaves the choice open. */
    int label_anchor;
    double label_dx, label_dy; /* from a point to its label's anchor */
    double label_stretch;      /* the width of the letters, over the font's own */
    double label_min_size;     /* to which a label may shrink where it finds no room */
    const char *legend_text;   /* the layer's name in the legend, or one for each pen value, joined by '/' */
    bool mask;                 /* polygons hide earlier layers, and earlier features of their own */
    bool hatch_join;           /* join hatch lines along the border, into zigzags */
    bool depression_ticks;     /* tick the inner side of features that are a `depression` */
    /* Of lines and borders, in millimetres; or one for each rank, such as "0.9/0.6/0.3". NULL is the pen's.
     */
    const char *width;
    const char *ranks;     /* values of `rank_value` from the most important, such as "main/side" */
    double label_decimals; /* to which a label that is a number is rounded */
    int label_rank; /* features of rank 1 are labelled first; 0 comes after all, in the order of the layers */
    bool label_uphill; /* the top of a number on a line is towards the higher numbers */
} hl_plot_style;

/* The keys, defaults and help of hl_plot_style. */
HL_API const hl_option_table *hl_plot_style_table(void);

/* Solid outlines and small circles, in the layer's pen. */
static inline hl_plot_style hl_plot_style_defaults(void)
{
    hl_plot_style style;
    hl_options_init(hl_plot_style_table(), &style, sizeof style);
    return style;
}

/* Which of a layer's attributes shape its drawing. They are for the caller, which reads the layer and fills
 * each hl_plot_feature. A name may be NULL. */
typedef struct {
    size_t size;                /* set by hl_options_init */
    const char *pen_field;      /* gives `pen_value` */
    const char *label_field;    /* gives `label` */
    const char *priority_field; /* gives `priority` */
    bool styles;                /* follow the features' own style strings */
    const char *rank_field;     /* gives `rank_value` */
} hl_plot_fields;

/* The keys, defaults and help of hl_plot_fields. */
HL_API const hl_option_table *hl_plot_field_table(void);

/* What goes with a feature's geometry. Start from all zeros and its size. */
typedef struct {
    size_t size;         /* sizeof(hl_plot_feature) */
    size_t layer, style; /* numbers from hl_plot_add_layer and hl_plot_add_style */
    /* A pen's number. If any in its layer is not one, each different value there gets a pen. May be NULL. */
    const char *pen_value;
    const char *label;  /* UTF-8, or NULL */
    bool minor;         /* it is a contour between the index contours, or the like */
    double priority;    /* higher ones are labelled first, and among equals the larger */
    const char *legend; /* what its pen value means, for the legend; NULL shows the value */
    bool depression;    /* its closed lines run round a hollow */
    /* Chooses among a style's widths: a number, one of its `ranks` or OpenStreetMap's `highway`. May be NULL.
     */
    const char *rank_value;
    /* For arcs that its reader has made into chords, so that a note can say if those are too coarse: the
     * largest radius, and the farthest that a chord is from its arc. */
    double chorded_radius, chorded_error;
} hl_plot_feature;

/* A sheet that is being gathered. */
typedef struct hl_plot hl_plot;

/* The caller frees the plot with hl_plot_free. It keeps pointing at what `options`, which may be NULL, points
 * at. */
HL_API hl_status hl_plot_new(const hl_plot_options *options, hl_plot **plot, hl_error *error);
/* Frees a plot and its report. `plot` may be NULL. */
HL_API void hl_plot_free(hl_plot *plot);

/* The CRS of a drawing in millimetres, such as one read from HP-GL. Unless a scale is given, a plot of such
 * layers keeps their size, and their place on the sheet where they fit. */
#define HL_PAPER_CRS "LOCAL_CS[\"Paper\",UNIT[\"millimetre\",0.001]]"

/* Adds a layer over the earlier ones, and gives its number. `crs` is anything that PROJ reads, with x as the
 * easting or the longitude, or NULL. */
HL_API hl_status hl_plot_add_layer(hl_plot *plot, const char *name, const char *crs, size_t *layer,
                                   hl_error *error);
/* Whether a layer's CRS is HL_PAPER_CRS, in any spelling. */
HL_API bool hl_plot_layer_is_on_paper(const hl_plot *plot, size_t layer);
/* Gives the unit that the data's file declares, in metres. It counts where there is no CRS and no
 * `data_unit`. */
HL_API void hl_plot_declare_unit(hl_plot *plot, double metres);
/* Copies a style, or the defaults for NULL, and gives its number. */
HL_API hl_status hl_plot_add_style(hl_plot *plot, const hl_plot_style *style, size_t *number,
                                   hl_error *error);

/* Says that the user gave an option, of any of the three tables above. `layer` is the name of the one layer
 * that it is for, or NULL. When the plot is written, a note names each that has no effect, and SERVO_DOWN or
 * SERVO_UP implies PEN_LIFT=SERVO. */
HL_API hl_status hl_plot_mark_given(hl_plot *plot, const char *layer, const char *key, hl_error *error);

/* Copies every shape of a list, as one feature. A failure adds nothing. */
HL_API hl_status hl_plot_add(hl_plot *plot, const hl_shapes *shapes, const hl_plot_feature *feature,
                             hl_error *error);
/* The same for one geometry, as hl_shapes_add_wkb takes it. The tolerance then holds against its true curves.
 */
HL_API hl_status hl_plot_add_wkb(hl_plot *plot, int64_t id, const void *wkb, size_t size,
                                 const hl_plot_feature *feature, hl_error *error);
/* How many features have been added. */
HL_API size_t hl_plot_count(const hl_plot *plot);
/* Keeps the first `count` features. */
HL_API void hl_plot_truncate(hl_plot *plot, size_t count);

/* What was drawn, over all of a plot's files. */
typedef struct {
    double scale;                /* the denominator; 0 with `axes` */
    double pen_down, pen_up;     /* the lengths of the strokes and of the travel between them, in metres */
    double seconds;              /* the machine's time, without changes of pen */
    size_t strokes, pens;        /* how many are used */
    size_t dropped;              /* lines that are smaller than the pen */
    double width, height;        /* of a sheet, in metres */
    size_t named, unnamed;       /* names that were drawn, and those that found no room */
    size_t columns, rows;        /* of sheets; 1 and 1 without tiles */
    size_t numbered, unnumbered; /* lines that got a number in a gap, and those that were to and did not */
    size_t name_labels, number_labels; /* how many of each are drawn, since a line's may repeat */
} hl_plot_report;

/* Appends a report as one line of text, with no newline or NUL at its end. */
HL_API hl_status hl_plot_summary(const hl_plot_report *report, hl_bytes *text, hl_error *error);

/* Draws the sheet and appends it to `output`. It can be called once, and not with `tiles` or `split`.
 * `report` may be NULL; otherwise it gets a pointer that is valid while the plot lives. */
HL_API hl_status hl_plot_write(hl_plot *plot, hl_bytes *output, const hl_plot_report **report,
                               hl_error *error);

/* One file of a plot. It is lent for the length of a call. */
typedef struct {
    size_t size;         /* sizeof(hl_plot_file) in the library's release */
    const char *suffix;  /* to add to the name, such as "-r1c2-pen3"; empty for a whole plot */
    size_t row, column;  /* its sheet, from 1 at the top left */
    int pen;             /* its pen, or 0 for all */
    const uint8_t *data; /* its bytes */
    size_t length;       /* how many there are */
} hl_plot_file;

/* Takes a finished file. Returning false stops the plot, with HL_IO. */
typedef bool (*hl_plot_sink)(void *context, const hl_plot_file *file);

/* As hl_plot_write, for a plot of any number of files, which go to `sink` in turn. */
HL_API hl_status hl_plot_write_files(hl_plot *plot, hl_plot_sink sink, void *context,
                                     const hl_plot_report **report, hl_error *error);

/* How HP-GL is read. */
typedef struct {
    size_t size;              /* set by hl_hpgl_defaults */
    hl_work work;             /* notes name the commands and words that are passed over */
    hl_device_profile device; /* the plotter that the file is for, which gives its unit */
    double unit;              /* in place of the device's */
} hl_hpgl_options;

/* The keys, defaults and help of hl_hpgl_options. */
HL_API const hl_option_table *hl_hpgl_option_table(void);

/* A unit of 0.025 mm. */
static inline hl_hpgl_options hl_hpgl_defaults(void)
{
    hl_hpgl_options options;
    hl_options_init(hl_hpgl_option_table(), &options, sizeof options);
    return options;
}

/* What an HP-GL file draws: lines, fills as polygons, and labels as points. */
typedef struct hl_hpgl_drawing hl_hpgl_drawing;

/* Reads HP-GL. The caller frees the drawing with hl_hpgl_free. Any bytes are safe to pass. */
HL_API hl_status hl_hpgl_open(const void *text, size_t size, const hl_hpgl_options *options,
                              hl_hpgl_drawing **drawing, hl_error *error);
/* Frees a drawing and all that it has lent. `drawing` may be NULL. */
HL_API void hl_hpgl_free(hl_hpgl_drawing *drawing);
/* The shapes in the order of the file, in millimetres. Their ids are their pens. */
HL_API const hl_shapes *hl_hpgl_shapes(const hl_hpgl_drawing *drawing);
/* The UTF-8 text of a shape that is a label, or else NULL. */
HL_API const char *hl_hpgl_label(const hl_hpgl_drawing *drawing, size_t shape);
/* The style that plots a fill or a label as the file has it; NULL for a line. */
HL_API const hl_plot_style *hl_hpgl_style(const hl_hpgl_drawing *drawing, size_t shape);

/* Reads only the lines, into a new list that the caller frees with hl_shapes_free. A note names the fills and
 * labels that are skipped. */
HL_API hl_status hl_hpgl_read(const void *text, size_t size, const hl_hpgl_options *options,
                              hl_shapes **lines, hl_error *error);
/* Whether the first bytes of a file look like HP-GL. */
HL_API bool hl_hpgl_identify(const void *text, size_t size);

#endif
