/* Meridians and parallels over the frame, and the edge of the world. */
#include "geometry/plane/thin.h"
#include "plot/globe/globe.h"
#include "plot/map/round.h"

/* The frame is tried at this many steps each way, and a line is drawn through this many. */
enum { FRAME_STEPS = 16, LINE_STEPS = 360 };
/* About this many lines cross the frame, and they are never more degrees apart than the second. */
#define USUAL_LINES 7
#define WIDEST_STEP 30.0

typedef struct {
    hl_box degrees;
    bool whole; /* the frame reaches off the world, so any line may show */
    bool polar;
} view;

static view view_of(const hl_plot *plot)
{
    const hl_globe *globe = plot->globe;
    hl_box shown = hl_box_between(hl_on_map(plot, hl_box_corner(plot->frame, 0)),
                                  hl_on_map(plot, hl_box_corner(plot->frame, 2)));
    double middle = hl_degrees_at(globe, hl_box_centre(shown)).x;
    middle = isnan(middle) ? globe->facts.centre.x : middle;
    view seen = {HL_EMPTY_BOX};
    for (int row = 0; row <= FRAME_STEPS; row++)
        for (int column = 0; column <= FRAME_STEPS; column++) {
            hl_point p =
                hl_degrees_at(globe, (hl_point){shown.xmin + (shown.xmax - shown.xmin) * column / FRAME_STEPS,
                                                shown.ymin + (shown.ymax - shown.ymin) * row / FRAME_STEPS});
            seen.whole |= isnan(p.x) != 0;
            if (!isnan(p.x))
                seen.degrees =
                    hl_box_with(seen.degrees, (hl_point){middle + remainder(p.x - middle, 360), p.y});
        }
    if (seen.degrees.xmin > seen.degrees.xmax)
        seen.degrees = (hl_box){-180, -90, 180, 90};
    for (int pole = -90; pole <= 90; pole += 180)
        if (hl_box_holds(shown, hl_transform_point(&globe->forward, (hl_point){middle, pole}))) {
            seen.degrees = hl_box_join(seen.degrees, (hl_box){middle - 180, pole, middle + 180, pole});
            seen.polar = true;
        }
    return seen;
}

/* Meridians close in towards the poles, so there they take a longer step than the parallels. */
static hl_point steps_for(const hl_plot *plot, view seen)
{
    if (plot->grid_step > 0)
        return (hl_point){plot->grid_step, plot->grid_step};
    hl_box box = seen.degrees;
    double squeeze = fmax(cos(hl_box_centre(box).y * HL_RADIANS), 0.02), tall = box.ymax - box.ymin;
    double size = fmax(seen.polar ? 2 * tall : fmax((box.xmax - box.xmin) * squeeze, tall), 1e-6);
    double across = seen.polar ? 360 : squeeze > 0.5 ? size : size / squeeze;
    return (hl_point){fmin(hl_round_angle(across / USUAL_LINES), WIDEST_STEP),
                      fmin(hl_round_angle(size / USUAL_LINES), WIDEST_STEP)};
}

/* Takes a line on the map, with breaks, and spoils it. */
static bool add_grid_pieces(hl_plot *plot, hl_grid_line line, hl_points *points)
{
    HL_EACH (hl_point, p, *points)
        *p = hl_on_paper(plot, *p);
    for (size_t first = 0, end = 0; hl_next_piece(points, &first, &end);) {
        hl_point *piece = points->at + first;
        if (!HL_PUSH(plot->grid_lines, line) ||
            !hl_paths_add(&plot->grid, piece, hl_thin_line(piece, end - first, plot->tolerance / 4, false)))
            return false;
    }
    points->count = 0;
    return true;
}

static bool add_grid_line(hl_plot *plot, hl_grid_line line, hl_box box, hl_points *points)
{
    const hl_transform *forward = &plot->globe->forward;
    hl_point from = {line.axis ? box.xmin : line.value, line.axis ? line.value : box.ymin},
             to = {line.axis ? box.xmax : line.value, line.axis ? line.value : box.ymax};
    hl_point source[2] = {from}, image[2] = {hl_transform_point(forward, from)};
    bool ok = HL_PUSH(*points, image[0]);
    for (int i = 1; ok && i <= LINE_STEPS; i++) {
        source[1] = hl_between(from, to, (double)i / LINE_STEPS);
        image[1] = hl_transform_point(forward, source[1]);
        ok = hl_follow(forward, source, image, points);
        source[0] = source[1];
        image[0] = image[1];
    }
    return ok && add_grid_pieces(plot, line, points);
}

hl_status hl_make_graticule(hl_plot *plot, hl_error *error)
{
    const hl_globe *globe = plot->globe;
    view seen = view_of(plot);
    hl_point steps = steps_for(plot, seen);
    hl_box box =
        hl_box_widened(seen.degrees, (hl_point){(seen.degrees.xmax - seen.degrees.xmin) / FRAME_STEPS,
                                                (seen.degrees.ymax - seen.degrees.ymin) / FRAME_STEPS});
    hl_box world = {globe->facts.centre.x - 180, -90, globe->facts.centre.x + 180, 90};
    /* A close view at the edge of the world needs only the lines near by. */
    seen.whole &= 360 / steps.x + 180 / steps.y < HL_MOST_GRID_LINES;
    bool all_round = seen.whole || box.xmax - box.xmin >= 360;
    box = seen.whole ? world
                     : (hl_box){all_round ? world.xmin : box.xmin, fmax(box.ymin, -90),
                                all_round ? world.xmax : box.xmax, fmin(box.ymax, 90)};
    if ((box.xmax - box.xmin) / steps.x + (box.ymax - box.ymin) / steps.y > HL_MOST_GRID_LINES)
        return hl_fail(error, HL_LIMIT,
                       "a line every %g degrees gives more than %d lines: give the grid a wider spacing",
                       steps.y, HL_MOST_GRID_LINES);
    hl_points points = {0};
    bool ok = true;
    for (int axis = 0; axis < 2; axis++) {
        double step = axis ? steps.y : steps.x, first = ceil((axis ? box.ymin : box.xmin) / step);
        for (int i = 0; ok && (first + i) * step <= (axis ? box.ymax : box.xmax); i++) {
            hl_grid_line line = {(first + i) * step, axis};
            ok = (axis && fabs(line.value) == 90) ||
                 (hl_team_goes_on(&plot->team) && add_grid_line(plot, line, box, &points));
        }
    }
    if (ok && seen.whole && globe->rim.count)
        ok = HL_APPEND(points, globe->rim.at, globe->rim.count) && HL_PUSH(points, globe->rim.at[0]) &&
             add_grid_pieces(plot, (hl_grid_line){0, -1}, &points);
    free(points.at);
    return hl_team_status(&plot->team, ok, error);
}
