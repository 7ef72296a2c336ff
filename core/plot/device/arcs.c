#include "plot/device/arcs.h"

#include "geometry/arcs/arc_fit.h"
#include "plot/strokes/strokes.h"

/* In millimetres. Controllers work in single precision, which holds a longer radius to less than the last
 * digit that is written. */
#define LONGEST_RADIUS 8000.0
/* In millimetres: the rounding of a centre or a radius to four decimals, which can count twice. */
#define GCODE_ERROR 0.00015
/* In millimetres: more than arithmetic moves a point, and far less than any machine does. */
#define HAIR 1e-9
/* In plotter units: the largest coordinate that the older plotters read. */
#define LARGEST_HPGL_NUMBER 32767.0
/* In degrees: the finest chords that plotters draw, and the coarsest that still look round. */
#define FINEST_CHORD 0.5
#define COARSEST_CHORD 30.0

double hl_hpgl_chord_angle(double radius)
{
    double degrees = 4 * asin(sqrt(fmin(HL_HPGL_CHORD_ERROR / (2 * radius), 1))) / HL_RADIANS;
    return HL_CLAMP(floor(10 * degrees) / 10, FINEST_CHORD, COARSEST_CHORD);
}

/* G-code and SVG have no unit of their own, unless they are given one. */
static hl_point round_end(const void *context, hl_point p)
{
    const hl_page *page = context;
    if (page->options->format == HL_PLOT_HPGL || !isnan(page->options->unit))
        return hl_on_lattice(page->device, p);
    hl_point steps = hl_times(hl_sub(p, page->device->origin), 1 / HL_LAST_DIGIT);
    return hl_along(page->device->origin, (hl_point){rint(steps.x), rint(steps.y)}, HL_LAST_DIGIT);
}

/* HP-GL turns the pen about a centre in whole units. Moving the centre moves a point of the arc by as much,
 * times the chord of the angle that has been turned. */
static double hpgl_error(const hl_device *device, hl_circular_arc arc)
{
    hl_point centre = hl_centre_of(arc), written = hl_on_device(device, centre);
    double radius = hl_radius_of(arc), chord_angle = hl_hpgl_chord_angle(radius / device->unit) * HL_RADIANS;
    if (fmax(fabs(written.x), fabs(written.y)) > LARGEST_HPGL_NUMBER * device->unit)
        return INFINITY;
    double chord = fabs(arc.bulge) < 1 ? hl_distance(arc.from, arc.to) / radius : 2;
    return chord * (hl_distance(centre, hl_on_lattice(device, centre))) + HL_HPGL_DRIFT * device->unit +
           radius * (1 - cos(chord_angle / 2));
}

/* Where the pen may go on an arc that is drawn with an error. G-code and SVG give its ends exactly, so it
 * needs no room on a side where it passes neither, as at the fillet of a part that lies against the machine's
 * zero. */
static hl_box box_as_drawn(const hl_page *page, hl_circular_arc arc, double error)
{
    hl_box own = hl_box_of_arc(arc), grown = hl_box_grown(own, error);
    if (page->options->format == HL_PLOT_HPGL)
        return grown;
    hl_box ends = hl_box_between(arc.from, arc.to);
    return (hl_box){.xmin = own.xmin < ends.xmin - HAIR ? grown.xmin : ends.xmin,
                    .ymin = own.ymin < ends.ymin - HAIR ? grown.ymin : ends.ymin,
                    .xmax = own.xmax > ends.xmax + HAIR ? grown.xmax : ends.xmax,
                    .ymax = own.ymax > ends.ymax + HAIR ? grown.ymax : ends.ymax};
}

static double arc_error(const void *context, hl_circular_arc arc)
{
    const hl_page *page = context;
    if (hl_radius_of(arc) > LONGEST_RADIUS || hl_sagitta_of(arc) < 2 * HL_LAST_DIGIT)
        return INFINITY;
    double error = page->options->format == HL_PLOT_HPGL ? hpgl_error(page->device, arc) : GCODE_ERROR;
    hl_box box = box_as_drawn(page, arc, error), reach = page->device->reach;
    bool in_reach = hl_box_holds(reach, hl_box_corner(box, 0)) && hl_box_holds(reach, hl_box_corner(box, 2));
    return in_reach ? error : INFINITY;
}

double hl_usual_arc_error(const hl_plot_options *options, const hl_device *device)
{
    /* The centre's rounding moves most arcs by under half a unit. */
    if (options->format == HL_PLOT_HPGL)
        return (HL_HPGL_DRIFT + HL_HPGL_CHORD_ERROR + 0.5) * device->unit;
    return GCODE_ERROR + (isnan(options->unit) ? HL_LAST_DIGIT : device->lattice) / 4;
}

/* A stroke that is one point after rounding stays, as a dot. */
static bool add_fitted(const hl_piece_ends *ends, hl_paths *strokes, hl_doubles *bulges)
{
    for (size_t i = 0; i < ends->count; i++) {
        const hl_piece_end *end = &ends->at[i];
        bool makes_dot = i + 1 == ends->count && hl_paths_open(strokes).count == 1;
        if (i > 0 && hl_same(end->at, HL_LAST(strokes->points)) && !makes_dot)
            continue;
        if (!HL_PUSH(strokes->points, end->at) || !HL_PUSH(*bulges, end->bulge))
            return false;
    }
    return hl_paths_end(strokes);
}

bool hl_fit_strokes(const hl_page *page, double tolerance, hl_paths *strokes, hl_doubles *bulges,
                    hl_team *team)
{
    const hl_fit_medium medium = {page, round_end, arc_error,
                                  hl_usual_arc_error(page->options, page->device)};
    hl_piece_ends ends = {0};
    hl_paths made = {0};
    bool ok = true;
    bulges->count = 0;
    for (size_t i = 0; ok && i < strokes->ends.count; i++) {
        hl_path stroke = hl_paths_at(strokes, i);
        ok = hl_team_goes_on(team) &&
             hl_fit_arcs((hl_fit_source){stroke.points, stroke.count, tolerance, NULL, &medium}, &ends) &&
             add_fitted(&ends, &made, bulges);
    }
    free(ends.at);
    return hl_replace_strokes(strokes, &made, ok);
}
