/* The inside of hl_plot, and the steps that draw it, in their order. */
#ifndef HL_PLOT_PLOT_STATE_H
#define HL_PLOT_PLOT_STATE_H

#include "base/threads.h"
#include "geometry/ground/gauge.h"
#include "plot/device/page.h"

enum { HL_MOST_DASHES = 16, HL_MOST_WIDTHS = 16, HL_MOST_GRID_LINES = 2000 };
/* Every file is open until the last is whole, and a process may usually hold 1,024. */
enum { HL_MOST_FILES = 500 };
#define HL_MOST_PLOT_VERTICES ((size_t)1000000000)
/* Hatching and dashes can ask for any number of strokes. */
#define HL_MOST_STROKES ((size_t)10000000)

/* In a style, the pen for white. */
enum { HL_WHITE = -1 };

/* Lengths of ink and of gaps in turn. A negative one is in the map's units. */
typedef struct {
    size_t count;
    double lengths[HL_MOST_DASHES];
} hl_dashes;

typedef struct {
    hl_plot_style given;  /* without its texts, and with the pens of its colours */
    uint32_t dashes;      /* 0 is a solid line */
    size_t legend, ranks; /* places in the plot's text; 0 for none */
    size_t width_count;
    double widths[HL_MOST_WIDTHS]; /* in metres */
} hl_pen_style;

typedef struct {
    char *name, *crs;
    hl_ground ground;
    bool on_paper; /* its CRS is HL_PAPER_CRS */
    bool has_labels, has_rank_values;
    bool has_words;                       /* some label is not a number */
    bool has_index_lines;                 /* some labelled feature is not minor */
    double chorded_radius, chorded_error; /* the largest among its features */
    uint64_t pens;                        /* a bit for each that draws its lines, from pen 1 */
} hl_plot_layer;

typedef struct {
    uint32_t layer, style;
    size_t first_path, end_path;
    size_t pen_value, rank_value, label, legend; /* places in the plot's text; 0 for none */
    double priority;
    uint32_t category; /* its entry among its layer's in the legend, from 1; 0 for the layer's own */
    float width;       /* of its lines, in millimetres; 0 for the pen's own */
    uint8_t pen, hatch_pen, label_pen; /* 0 draws nothing */
    bool minor, depression;
} hl_sheet_feature;

/* A ring with sides that are no true border is kept for its area only, and the rest of it as lines. */
typedef enum { HL_WHOLE, HL_AREA_ONLY, HL_BORDER_ONLY } hl_path_use;

typedef struct {
    uint8_t kind; /* hl_part_kind. A shell and the holes after it are one area, by the even-odd rule. */
    uint8_t use;  /* hl_path_use */
} hl_path_role;

/* A line of the grid or the graticule. */
typedef struct {
    double value;
    int axis; /* 0 where x is constant, and -1 for the edge of the world */
} hl_grid_line;

typedef struct {
    int pen;
    uint32_t dashes;
    double width; /* 0 for the pen's own */
    bool minor;
} hl_line_look;

/* Lines that look alike, before they are dashed and widened. */
typedef struct {
    hl_line_look look;
    hl_paths lines;
} hl_line_batch;

typedef struct {
    const hl_sheet_feature *feature; /* whose look it shows */
    size_t text;                     /* a place in the plot's text */
} hl_legend_entry;

typedef struct {
    char *key;
    char *layer; /* NULL for the sheet, or for every layer */
} hl_given_option;

typedef struct {
    size_t feature;
    int64_t id;
    size_t start, size; /* of its WKB */
} hl_curved_feature;

typedef struct hl_globe hl_globe;
typedef struct hl_areas hl_areas;

struct hl_plot {
    hl_plot_options options;
    hl_device device;
    hl_team team;
    double grid_step;    /* 0 for no grid, and NaN for one that suits the map */
    hl_unit grid_unit;   /* of that step */
    bool grid_yields;    /* a grid was asked for, but so was a graticule */
    bool matched_colors; /* a style has taken its pen by a colour */
    HL_ARRAY(hl_given_option) given;
    HL_ARRAY(hl_plot_layer) layers;
    HL_ARRAY(hl_pen_style) styles;
    HL_ARRAY(hl_dashes) dashes;
    HL_ARRAY(hl_sheet_feature) features;
    hl_paths paths; /* in their layers' coordinates, then the map's, then the paper's */
    HL_ARRAY(hl_path_role) roles;
    hl_bytes text;
    HL_ARRAY(hl_curved_feature) curves;
    hl_bytes curve_bytes;
    double given_unit, declared_unit; /* of data with no CRS, in metres; 0 for none */
    bool written;

    /* The map. */
    hl_ground ground;
    hl_globe *globe; /* NULL where the map has no place on one */
    hl_box extent;
    bool from_lonlat; /* its projection was chosen for lon/lat layers */
    bool graticule;   /* the grid is of longitudes and latitudes */
    HL_ARRAY(hl_legend_entry) legend;

    /* The sheet, or all of the tiles side by side. */
    hl_box area;          /* for the map and its furniture */
    hl_box window;        /* the part of a tile's sheet that shows its share of the area */
    hl_point gain, shift; /* from the map to the paper */
    hl_box frame, clip;
    double tolerance;
    hl_paths grid;
    HL_ARRAY(hl_grid_line) grid_lines;
    hl_areas *masks;               /* NULL for none */
    HL_ARRAY(hl_line_batch) lines; /* which labels keep off */
    hl_paths fills[HL_MOST_PENS];  /* hatching, ticks and the grid, which labels clear */
    hl_paths ink[HL_MOST_PENS];    /* finished strokes */
    bool has_passes[HL_MOST_PENS]; /* some of that lies side by side, to make a wide line or a solid */
    hl_plot_report report;
};

static inline const hl_plot_style *hl_style_of(const hl_plot *plot, const hl_sheet_feature *feature)
{
    return &plot->styles.at[feature->style].given;
}

static inline const char *hl_plot_text(const hl_plot *plot, size_t place)
{
    return (const char *)plot->text.data + place;
}

/* Gives the place of a copy in the plot's text, or 0 for NULL or "". A failure is left in that text. */
size_t hl_keep_text(hl_plot *plot, const char *text);

/* In millimetres. Pen 0, which draws nothing, is measured as the first. */
static inline double hl_pen_width(const hl_plot *plot, int pen)
{
    return plot->device.widths[pen ? pen - 1 : 0];
}

/* How far apart a pen's passes may be where their ink is to be one. They overlap by a quarter, which covers
 * the rounding of both to a plotter's unit with the usual pen. A pen of no width gets the finest
 * HATCH_SPACING. */
static inline double hl_pass_spacing(const hl_plot *plot, int pen)
{
    return fmax(0.75 * hl_pen_width(plot, pen), 0.05);
}

/* Lines of one pen that are nearer than this are drawn once. Even for a pen of no width, that holds for those
 * which only thinning and the device's unit have parted. */
static inline double hl_twin_distance(const hl_plot *plot, int pen)
{
    return fmax(hl_pen_width(plot, pen) / 2, fmax(fmin(plot->tolerance / 4, plot->device.lattice), 1e-6));
}

static inline bool hl_draws_arcs(const hl_plot *plot)
{
    return plot->options.arcs && plot->options.format != HL_PLOT_STEPS;
}

/* The share of the tolerance that goes to a step whose error is only to be negligible. */
#define HL_FINE_SHARE (1.0 / 32)

/* How far lines are thinned. Half of the tolerance keeps curves looking round, and leaves the rest for the
 * lattice and for joins. Arcs are fitted at the very end, and take nearly all of it then. */
static inline double hl_thinning_distance(const hl_plot *plot)
{
    return plot->tolerance * (hl_draws_arcs(plot) ? HL_FINE_SHARE : 0.5);
}

/* Ends that are this near are moved together. */
static inline double hl_joining_distance(const hl_plot *plot)
{
    double unit = plot->device.lattice;
    return hl_draws_arcs(plot) ? HL_CLAMP(HL_FINE_SHARE * hl_thinning_distance(plot), 1e-6, unit) : unit;
}

static inline hl_line_look hl_look_of(const hl_plot *plot, const hl_sheet_feature *feature)
{
    return (hl_line_look){feature->pen, plot->styles.at[feature->style].dashes, feature->width,
                          feature->minor};
}

/* Of its ink. */
static inline double hl_line_width(const hl_plot *plot, hl_line_look look)
{
    return fmax(look.width, hl_pen_width(plot, look.pen));
}

/* How many sets of spaced lines fill a polygon. */
static inline int hl_hatch_sets(const hl_plot_style *style)
{
    if (style->hatch == HL_HATCH_CROSS)
        return 2;
    return style->hatch == HL_HATCH_LINES ? 1 : 0;
}

static inline hl_point hl_on_paper(const hl_plot *plot, hl_point p)
{
    return (hl_point){p.x * plot->gain.x + plot->shift.x, p.y * plot->gain.y + plot->shift.y};
}

static inline hl_point hl_on_map(const hl_plot *plot, hl_point p)
{
    return (hl_point){(p.x - plot->shift.x) / plot->gain.x, (p.y - plot->shift.y) / plot->gain.y};
}

/* Where the polygon whose shell is this path ends. */
static inline size_t hl_polygon_end(const hl_plot *plot, const hl_sheet_feature *feature, size_t shell)
{
    size_t end = shell + 1;
    while (end < feature->end_path && plot->roles.at[end].kind == HL_HOLE)
        end++;
    return end;
}

static inline bool hl_has_labels(const hl_plot *plot)
{
    HL_EACH (const hl_plot_layer, layer, plot->layers)
        if (layer->has_labels)
            return true;
    return false;
}

/* Whether every layer is a drawing that is already on paper. */
static inline bool hl_is_replot(const hl_plot *plot)
{
    HL_EACH (const hl_plot_layer, layer, plot->layers)
        if (!layer->on_paper)
            return false;
    return plot->layers.count > 0;
}

/* Whether the data is a drawing, which keeps its place and its smallest marks. */
static inline bool hl_is_drawing(const hl_plot *plot)
{
    return plot->options.keep_coordinates || hl_is_replot(plot);
}

/* 0 where the map is to be fitted to the sheet. */
static inline double hl_given_scale(const hl_plot *plot)
{
    if (plot->options.accuracy.scale > 0)
        return plot->options.accuracy.scale;
    return hl_is_drawing(plot) ? 1 : 0;
}

/* In metres, for a map with no CRS. */
static inline double hl_data_unit(const hl_plot *plot)
{
    if (plot->given_unit > 0)
        return plot->given_unit;
    if (plot->declared_unit > 0)
        return plot->declared_unit;
    return plot->options.keep_coordinates ? 0.001 : 1;
}

/* Appends the parts of some shapes to the plot's paths. */
hl_status hl_add_paths(hl_plot *plot, const hl_plot_layer *layer, const hl_shapes *shapes, hl_error *error);

hl_status hl_assign_pens(hl_plot *plot, hl_error *error);
hl_status hl_assign_widths(hl_plot *plot, hl_error *error);
/* Whether the user gave an option for the layer of this name, or with NULL for the sheet. */
bool hl_is_given(const hl_plot *plot, const char *layer, const char *key);
/* Follows what the given options imply, and notes those that have no effect. */
hl_status hl_review_options(hl_plot *plot, hl_error *error);
hl_status hl_refine_curves(hl_plot *plot, hl_error *error);
/* Brings the layers into one plane, and finds the extent. */
hl_status hl_project_layers(hl_plot *plot, hl_error *error);
/* Widens the extent of a drawing that is already on paper, to hold its text. */
hl_status hl_reach_fixed_labels(hl_plot *plot, hl_error *error);
hl_status hl_list_legend(hl_plot *plot, hl_error *error);
/* Settles the scale, the tiles and the frame, and moves the paths onto the paper. */
hl_status hl_lay_out_sheet(hl_plot *plot, hl_error *error);
hl_status hl_check_chorded_arcs(hl_plot *plot, hl_error *error);
hl_status hl_find_masks(hl_plot *plot, hl_error *error);
hl_status hl_draw_outlines(hl_plot *plot, hl_error *error);
hl_status hl_draw_solids(hl_plot *plot, hl_error *error);
hl_status hl_draw_hatching(hl_plot *plot, hl_error *error);
hl_status hl_draw_depressions(hl_plot *plot, hl_error *error);
hl_status hl_draw_grid(hl_plot *plot, hl_error *error);
/* Clears the fills from under each label, and a number's gap from its line. */
hl_status hl_draw_labels(hl_plot *plot, hl_error *error);
/* Dashes and widens the lines, and adds them and the fills to the ink. */
hl_status hl_ink_lines(hl_plot *plot, hl_error *error);
hl_status hl_draw_markers(hl_plot *plot, hl_error *error);
hl_status hl_draw_furniture(hl_plot *plot, hl_error *error);
/* Cuts the ink into sheets, orders the strokes of each, and writes its files. */
hl_status hl_deliver_files(hl_plot *plot, hl_plot_sink sink, void *context, hl_error *error);

/* Fills the grid with meridians and parallels. */
hl_status hl_make_graticule(hl_plot *plot, hl_error *error);
/* The room that the furniture takes on each side of the frame within an area, as the four members. */
hl_box hl_furniture_room(const hl_plot *plot, hl_box area);
/* What a tile's registration marks and caption need round its window, in millimetres. */
#define HL_TILE_BORDER 4.0
/* Adds them to a tile's ink. False when out of memory. */
bool hl_mark_tile(const hl_plot *plot, size_t row, size_t column, hl_paths *ink);

#endif
