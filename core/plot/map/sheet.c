/* Where the map goes on the sheet, and at what scale. */
#include "plot/map/round.h"
#include "plot/plot_state.h"

/* In millimetres, from the data to the frame. A name beside a point takes its length, and one over a line or
 * a polygon its height. */
#define ROOM_ROUND_LINES 3.0
#define ROOM_FOR_LABELS 4.5
#define ROOM_ROUND_POINTS 15.0
/* The corner of a square marker is this share of its width from its point. */
#define MARKER_SHARE 0.7

/* For data of no size, which fits at any. */
#define SCALE_OF_A_POINT 10000

static hl_point size_of(hl_box box)
{
    return (hl_point){box.xmax - box.xmin, box.ymax - box.ymin};
}

static hl_box room_in(const hl_plot *plot, hl_box area)
{
    hl_box taken = hl_furniture_room(plot, area);
    return (hl_box){area.xmin + taken.xmin, area.ymin + taken.ymin, area.xmax - taken.xmax,
                    area.ymax - taken.ymax};
}

/* What the largest marker needs beyond its point. */
static double marker_room(const hl_plot *plot)
{
    double room = 0;
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        for (size_t i = feature->first_path; i < feature->end_path; i++)
            if (plot->roles.at[i].kind == HL_POINT)
                room = fmax(room, MARKER_SHARE * 1000 * hl_style_of(plot, feature)->marker_size);
    return isnan(plot->options.extent.xmin) ? room : 0;
}

/* The denominator at which the extent just fits. */
static double fitting_scale(const hl_plot *plot, hl_box room, double border)
{
    hl_point data = size_of(plot->extent), paper = size_of(room);
    border = fmin(border, fmin(paper.x, paper.y) / 4);
    if (paper.x <= 0 || paper.y <= 0)
        return INFINITY;
    return 1000 * hl_ground_metres(&plot->ground) *
           fmax(data.x / (paper.x - 2 * border), data.y / (paper.y - 2 * border));
}

static void choose_orientation(hl_plot *plot, double border)
{
    hl_device upright;
    if (plot->options.orientation == HL_BEST_FIT && !plot->options.axes &&
        hl_device_init(&upright, &plot->options, HL_PORTRAIT, NULL) == HL_OK &&
        fitting_scale(plot, room_in(plot, upright.area), border) <
            fitting_scale(plot, room_in(plot, plot->device.area), border))
        plot->device = upright;
}

static void round_range(double *low, double *high)
{
    double spread = 0; /* which gives a single value a range */
    if (*high - *low <= 1e-9 * fabs(*high))
        spread = *high != 0 ? fabs(*high) / 10 : 1;
    double step = hl_round_step((*high - *low + 2 * spread) / 10);
    *low = floor((*low - spread) / step + 1e-9) * step;
    *high = ceil((*high + spread) / step - 1e-9) * step;
}

static void fit_graph(hl_plot *plot, hl_box room)
{
    hl_box *extent = &plot->extent;
    if (isnan(plot->options.extent.xmin)) {
        round_range(&extent->xmin, &extent->xmax);
        round_range(&extent->ymin, &extent->ymax);
    }
    plot->gain = (hl_point){size_of(room).x / size_of(*extent).x, size_of(room).y / size_of(*extent).y};
}

static double breathing_room(const hl_plot *plot, double border)
{
    if (plot->options.axes || !isnan(plot->options.extent.xmin))
        return 0;
    return border > 0 ? border + ROOM_ROUND_POINTS : hl_has_labels(plot) ? ROOM_FOR_LABELS : ROOM_ROUND_LINES;
}

/* Makes the area that of enough tiles, side by side. What the furniture takes depends on the area, so the
 * count is raised until it is enough. */
static hl_status spread_over_tiles(hl_plot *plot, double border, hl_error *error)
{
    hl_box window =
        hl_box_grown(plot->area, -plot->device.lattice * ceil(HL_TILE_BORDER / plot->device.lattice));
    hl_point tile = size_of(window), count = {1, 1};
    hl_point needed = hl_along((hl_point){2 * border, 2 * border}, size_of(plot->extent), plot->gain.x);
    if (tile.x < HL_TILE_BORDER || tile.y < HL_TILE_BORDER)
        return hl_fail(error, HL_INVALID,
                       "the margins and the marks of TILES leave no room: use larger PAPER");
    for (hl_point lack = {1, 1}; lack.x > 0 || lack.y > 0;) {
        if (!(count.x * count.y <= HL_MOST_FILES))
            return hl_fail(error, HL_LIMIT,
                           "TILES needs %.0f by %.0f sheets at 1:%.10g, and the limit is %d: give larger "
                           "PAPER, an EXTENT, or a larger number as SCALE",
                           count.x, count.y, plot->report.scale, HL_MOST_FILES);
        plot->area = (hl_box){0, 0, count.x * tile.x, count.y * tile.y};
        lack = hl_sub(needed, size_of(room_in(plot, plot->area)));
        count = hl_add(count, (hl_point){fmax(ceil(lack.x / tile.x), 0), fmax(ceil(lack.y / tile.y), 0)});
    }
    plot->window = window;
    plot->report.columns = (size_t)count.x;
    plot->report.rows = (size_t)count.y;
    return HL_OK;
}

static hl_status fit_map(hl_plot *plot, hl_box room, double border, hl_error *error)
{
    const hl_accuracy *accuracy = &plot->options.accuracy;
    double fitting = fitting_scale(plot, room, border), *scale = &plot->report.scale;
    *scale = hl_given_scale(plot);
    if (*scale == 0)
        *scale = fitting > 1e-30 ? hl_round_scale(fitting) : SCALE_OF_A_POINT;
    plot->gain.x = plot->gain.y = 1000 * hl_ground_metres(&plot->ground) / *scale;
    bool fits = fitting_scale(plot, room, 0) <= *scale * (1 + 1e-9);
    if (plot->options.tiles && hl_given_scale(plot) == 0)
        hl_note(&plot->options.work,
                "with no SCALE the map is made to fit one sheet, so TILES has no effect");
    if (!fits && plot->options.tiles)
        HL_TRY(spread_over_tiles(plot, border, error));
    else if (!fits && !plot->options.keep_coordinates)
        hl_note(&plot->options.work,
                "the map does not fit at 1:%.10g, so it is clipped at the frame; SCALE=%.10g would fit, or "
                "give TILES=YES",
                *scale, hl_round_scale(fitting));
    if (accuracy->tolerance.unit == HL_UNSET)
        return HL_OK;
    if (accuracy->tolerance.unit == HL_DEGREES ||
        (accuracy->tolerance.unit == HL_LAYER_UNITS && plot->from_lonlat))
        return hl_fail(error, HL_INVALID,
                       "TOLERANCE is measured on the projected map: give a length such as %gm",
                       accuracy->tolerance.value);
    plot->tolerance =
        accuracy->tolerance.value * (accuracy->tolerance.unit == HL_METRES ? 1000 / *scale : plot->gain.x);
    return HL_OK;
}

static bool has_bounds(const hl_plot *plot)
{
    return plot->options.frame || plot->options.axes || plot->grid_step != 0 ||
           !isnan(plot->options.extent.xmin);
}

/* Whether a drawing is only being copied at its own size, so that it needs no margin. */
static bool is_copy(const hl_plot *plot)
{
    hl_box taken = hl_furniture_room(plot, plot->device.area);
    double scale = hl_given_scale(plot);
    return (plot->options.keep_coordinates || (hl_is_replot(plot) && scale == 1)) && !has_bounds(plot) &&
           !plot->options.tiles && taken.xmin + taken.ymin + taken.xmax + taken.ymax == 0;
}

/* These two are in millimetres from the device's zero. */
static hl_box extent_from_zero(const hl_plot *plot)
{
    double gain = 1000 * hl_ground_metres(&plot->ground) / hl_given_scale(plot);
    return hl_box_between(hl_times(hl_box_corner(plot->extent, 0), gain),
                          hl_times(hl_box_corner(plot->extent, 2), gain));
}

static hl_box room_for_drawing(const hl_plot *plot, const hl_device *device)
{
    hl_box room = is_copy(plot) ? device->reach : room_in(plot, device->area);
    return (hl_box){room.xmin - device->origin.x, room.ymin - device->origin.y, room.xmax - device->origin.x,
                    room.ymax - device->origin.y};
}

/* Whether there is room for all of a drawing at the drawing's own coordinates. */
static bool holds_in_place(const hl_plot *plot, const hl_device *device)
{
    hl_box room = hl_box_grown(room_for_drawing(plot, device), 1e-6), drawn = extent_from_zero(plot);
    return !device->turned && hl_box_holds(room, hl_box_corner(drawn, 0)) &&
           hl_box_holds(room, hl_box_corner(drawn, 2));
}

/* A part is often drawn round its zero, or from it. Unless the user or the machine says where that is on the
 * sheet, it goes to the middle if the drawing would otherwise be off the sheet or in what goes round the map.
 */
static hl_status make_room_below_zero(hl_plot *plot, hl_error *error)
{
    hl_plot_options *options = &plot->options;
    hl_box drawn = extent_from_zero(plot), room = hl_box_grown(room_for_drawing(plot, &plot->device), 1e-6);
    if (options->origin || plot->device.seated || !isnan(options->limits.xmin) ||
        (drawn.xmin >= room.xmin && drawn.ymin >= room.ymin))
        return HL_OK;
    options->origin = "CENTER";
    return hl_device_init(&plot->device, options, options->orientation, error);
}

/* The smallest sheet on which a copy keeps its place, or else the smallest that holds the drawing. */
static void choose_paper(hl_plot *plot)
{
    static const char *const papers[] = {"A4", "A3", "A2", "A1", "A0"};
    hl_plot_options options = plot->options;
    bool copy = is_copy(plot),
         may_turn = options.orientation == HL_AS_PAPER_LIES || options.orientation == HL_BEST_FIT;
    double scale = hl_given_scale(plot);
    for (int in_place = copy || options.keep_coordinates ? 1 : 0; in_place >= 0; in_place--)
        for (size_t i = 0; i < 2 * HL_COUNT(papers); i++) {
            hl_device device;
            options.paper = papers[i / 2];
            if (hl_device_init(&device, &options, i % 2 && may_turn ? HL_PORTRAIT : options.orientation,
                               NULL) == HL_OK &&
                (in_place
                     ? holds_in_place(plot, &device)
                     : fitting_scale(plot, copy ? device.reach : room_in(plot, device.area), 0) <= scale)) {
                plot->device = device;
                return;
            }
        }
}

/* A plotter's own limits are off centre, so the map goes as near the middle of the sheet as they let it. */
static hl_point middle_of_map(const hl_plot *plot, hl_box room, double border)
{
    hl_point middle = hl_box_centre(room);
    if (!plot->device.seated || !isnan(plot->window.xmin))
        return middle;
    hl_point wish = hl_sub(hl_times(plot->device.sheet, 0.5), hl_box_centre(plot->area)),
             size = size_of(plot->extent);
    hl_point slack = {fmax((size_of(room).x - size.x * plot->gain.x) / 2 - border, 0),
                      fmax((size_of(room).y - size.y * plot->gain.y) / 2 - border, 0)};
    return hl_add(middle,
                  (hl_point){HL_CLAMP(wish.x, -slack.x, slack.x), HL_CLAMP(wish.y, -slack.y, slack.y)});
}

static hl_status refuse_place(const hl_plot *plot, hl_error *error)
{
    if (plot->device.turned)
        return hl_fail(error, HL_INVALID,
                       "this DEVICE turns an upright sheet, so it cannot keep the coordinates: give "
                       "ORIENTATION=LANDSCAPE");
    hl_box drawn = extent_from_zero(plot), room = room_for_drawing(plot, &plot->device);
    return hl_fail(error, HL_INVALID,
                   "at its own coordinates the drawing runs from %.6g/%.6g to %.6g/%.6g mm, and there is "
                   "room from %.6g/%.6g to %.6g/%.6g: give larger PAPER, an ORIGIN, or the right DATA_UNIT",
                   drawn.xmin, drawn.ymin, drawn.xmax, drawn.ymax, room.xmin, room.ymin, room.xmax,
                   room.ymax);
}

static hl_status move_onto_paper(hl_plot *plot, double border, hl_error *error)
{
    hl_box room = room_in(plot, plot->area);
    hl_point centre = hl_box_centre(plot->extent);
    double breath = breathing_room(plot, border);
    bool in_place = (is_copy(plot) || plot->options.keep_coordinates) && holds_in_place(plot, &plot->device);
    if (plot->options.keep_coordinates && !in_place)
        return refuse_place(plot, error);
    plot->shift = in_place ? plot->device.origin
                           : hl_sub(middle_of_map(plot, room, has_bounds(plot) ? breath : border),
                                    (hl_point){centre.x * plot->gain.x, centre.y * plot->gain.y});
    if (!(plot->gain.x > 0 && plot->gain.y > 0 && fmax(fabs(plot->shift.x), fabs(plot->shift.y)) < 1e13))
        return hl_fail(error, HL_LIMIT,
                       "at this scale the rounding of the coordinates would show on paper: give a larger "
                       "number as SCALE");
    hl_box shown = hl_box_between(hl_on_paper(plot, hl_box_corner(plot->extent, 0)),
                                  hl_on_paper(plot, hl_box_corner(plot->extent, 2)));
    plot->frame = hl_box_overlap(room, hl_box_grown(shown, breath));
    /* The slack keeps a line that lies along the frame. */
    plot->clip = hl_box_grown(has_bounds(plot) ? plot->frame : room, 1e-7);
    HL_EACH (hl_point, p, plot->paths.points) {
        *p = hl_on_paper(plot, *p);
        if (fabs(p->x) > 1e13 || fabs(p->y) > 1e13)
            return hl_fail(error, HL_LIMIT,
                           "a vertex is more than ten million kilometres off the sheet at this scale: look "
                           "for a stray coordinate, or give a larger number as SCALE");
    }
    return HL_OK;
}

hl_status hl_lay_out_sheet(hl_plot *plot, hl_error *error)
{
    const hl_plot_options *options = &plot->options;
    double border = marker_room(plot);
    if (plot->extent.xmin > plot->extent.xmax) {
        hl_note(&options->work, "the source has no geometry, so the map is blank");
        plot->extent = (hl_box){0};
    }
    if (options->keep_coordinates)
        HL_TRY(make_room_below_zero(plot, error));
    else
        choose_orientation(plot, border);
    if (hl_is_drawing(plot) && hl_paper_is_open(options) && !options->tiles)
        choose_paper(plot);
    plot->area = is_copy(plot) ? plot->device.reach : plot->device.area;
    plot->window.xmin = NAN;
    plot->report.columns = plot->report.rows = 1;
    hl_box room = room_in(plot, plot->area);
    if (size_of(room).x < 1 || size_of(room).y < 1)
        return hl_fail(error, HL_INVALID,
                       "the margins and what goes round the map leave no room for it: use larger PAPER");
    plot->tolerance = 1000 * options->accuracy.paper_tolerance;
    if (options->axes)
        fit_graph(plot, room);
    else
        HL_TRY(fit_map(plot, room, border, error));
    return move_onto_paper(plot, border, error);
}
