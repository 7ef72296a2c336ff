/* A true-to-scale sheet for a pen plotter, and reading one back from HP-GL. */
#ifndef HYPERLINE_PLOT_H
#define HYPERLINE_PLOT_H

#include "options.h"
#include "shapes.h"
#include "units.h"

typedef enum { HL_PLOT_HPGL, HL_PLOT_GCODE, HL_PLOT_SVG, HL_PLOT_STEPS } hl_plot_format;
typedef enum { HL_GENERIC, HL_HP7475A, HL_HP7550A, HL_DXY } hl_device_profile;
typedef enum { HL_AS_PAPER_LIES, HL_LANDSCAPE, HL_PORTRAIT, HL_BEST_FIT } hl_orientation;
typedef enum { HL_LIFT_Z, HL_LIFT_SERVO } hl_pen_lift;

/* Lengths on paper are in metres. NaN is a number that is not given. */
typedef struct {
    size_t size;
    hl_work work;
    hl_accuracy accuracy; /* its scale is the map's */
    hl_plot_format format;
    const char *paper;
    hl_orientation orientation;
    double margin;
    hl_box extent;
    const char *crs;
    bool frame, scale_bar, axes, optimize, show_travel;
    const char *grid, *title, *x_title, *y_title;
    int frame_pen;
    hl_device_profile device;
    double unit;
    hl_box limits;
    const char *origin;
    int pens;
    const char *pen_colors;
    double pen_width;
    double feed, travel_feed, plunge_feed; /* millimetres a minute */
    hl_pen_lift pen_lift;
    double z_up, z_down, servo_up, servo_down, dwell;
    const char *header, *footer, *pen_up, *pen_down, *pen_change;
} hl_plot_options;

HL_API const hl_option_table *hl_plot_option_table(void);

static inline hl_plot_options hl_plot_defaults(void)
{
    hl_plot_options options;
    hl_options_init(hl_plot_option_table(), &options, sizeof options);
    return options;
}

typedef enum {
    HL_NO_MARKER,
    HL_CIRCLE,
    HL_SQUARE,
    HL_TRIANGLE,
    HL_DIAMOND,
    HL_PLUS,
    HL_CROSS,
    HL_DOT
} hl_marker;
typedef enum { HL_NO_HATCH, HL_HATCH_LINES, HL_HATCH_CROSS } hl_hatch;
typedef enum { HL_LABEL_AUTO, HL_LABEL_IN_GAP, HL_LABEL_BESIDE } hl_label_place;

/* How features are drawn. Angles are in degrees, anticlockwise. */
typedef struct {
    size_t size;
    int pen;           /* 0 takes the colour's pen, or else the layer's */
    const char *color; /* #RRGGBB, or NULL */
    const char *dash;
    bool outline;
    hl_marker marker;
    double marker_size;
    hl_hatch hatch;
    double hatch_angle, hatch_spacing;
    int hatch_pen, label_pen; /* 0 is the feature's pen */
    hl_label_place label_place;
    double label_size, label_spacing, label_angle;
} hl_plot_style;

HL_API const hl_option_table *hl_plot_style_table(void);

static inline hl_plot_style hl_plot_style_defaults(void)
{
    hl_plot_style style;
    hl_options_init(hl_plot_style_table(), &style, sizeof style);
    return style;
}

typedef struct {
    size_t size; /* sizeof(hl_plot_feature) */
    size_t layer, style;
    /* A pen's number. If any in its layer is not one, each different value there gets a pen. May be NULL. */
    const char *pen_value;
    const char *label; /* UTF-8, or NULL */
    bool minor;        /* it is labelled only where there is room to spare */
} hl_plot_feature;

typedef struct hl_plot hl_plot;

/* The caller frees the plot with hl_plot_free. It keeps pointing at what `options`, which may be NULL, points
 * at. */
HL_API hl_status hl_plot_new(const hl_plot_options *options, hl_plot **plot, hl_error *error);
HL_API void hl_plot_free(hl_plot *plot);

/* These two give the number of what they add. `crs` is anything that PROJ reads, with x as the easting or the
 * longitude, or NULL. `style` may be NULL. */
HL_API hl_status hl_plot_add_layer(hl_plot *plot, const char *name, const char *crs, size_t *layer,
                                   hl_error *error);
HL_API hl_status hl_plot_add_style(hl_plot *plot, const hl_plot_style *style, size_t *number,
                                   hl_error *error);

/* Copies every shape of a list, as one feature. A failure adds nothing. */
HL_API hl_status hl_plot_add(hl_plot *plot, const hl_shapes *shapes, const hl_plot_feature *feature,
                             hl_error *error);
HL_API size_t hl_plot_count(const hl_plot *plot);
/* Keeps the first `count` features. */
HL_API void hl_plot_truncate(hl_plot *plot, size_t count);

typedef struct {
    double scale;            /* the denominator; 0 with `axes` */
    double pen_down, pen_up; /* metres */
    double seconds;          /* an estimate */
    size_t strokes, pens;
    size_t dropped;       /* lines that are smaller than the pen */
    double width, height; /* of the sheet, in metres */
} hl_plot_report;

/* Draws the sheet and appends it to `output`. It can be called once. `report` may be NULL; otherwise it gets
 * a pointer that is valid while the plot lives. */
HL_API hl_status hl_plot_write(hl_plot *plot, hl_bytes *output, const hl_plot_report **report,
                               hl_error *error);

typedef struct {
    size_t size;
    hl_work work;
    hl_device_profile device;
    double unit;
} hl_hpgl_options;

HL_API const hl_option_table *hl_hpgl_option_table(void);

static inline hl_hpgl_options hl_hpgl_defaults(void)
{
    hl_hpgl_options options;
    hl_options_init(hl_hpgl_option_table(), &options, sizeof options);
    return options;
}

/* Reads HP-GL into a new list of lines in millimetres, whose ids are their pens. The caller frees it with
 * hl_shapes_free. A note names the drawing commands that are skipped. Any bytes are safe to pass. */
HL_API hl_status hl_hpgl_read(const void *text, size_t size, const hl_hpgl_options *options,
                              hl_shapes **lines, hl_error *error);
/* Whether the first bytes of a file look like HP-GL. */
HL_API bool hl_hpgl_identify(const void *text, size_t size);

#endif
