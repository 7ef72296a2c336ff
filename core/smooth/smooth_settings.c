#include "smooth/smooth_settings.h"

#include "base/option_table.h"

const hl_option_table *hl_smooth_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_smooth_options, __VA_ARGS__)
    static const hl_option rows[] = {
        OPTION(method, "METHOD", HL_AS_CHOICE, "AKIMA",
               "How the direction at each vertex is chosen. RELAX passes through none: it is the smoothest "
               "curve within MAX_DEVIATION.",
               .choices = HL_SMOOTH_METHODS),
        OPTION(mode, "MODE", HL_AS_CHOICE, "PARAMETRIC", "A curve in the plane, or the graph of a function.",
               .choices = "PARAMETRIC/Y_OF_X/X_OF_Y"),
        HL_ACCURACY_OPTIONS(hl_smooth_options,
                            "How far the output may lie from the true curve. With neither this, SCALE nor "
                            "DIVISIONS, a step is a tenth of the radius of curvature."),
        OPTION(divisions, "DIVISIONS", HL_AS_INTEGER, NULL, "Cut each interval into this many steps.",
               .low = 1, .high = 1e6),
        OPTION(max_deviation, "MAX_DEVIATION", HL_AS_LENGTH, NULL,
               "How far the result may lie from the source, both ways, fairing included."),
        OPTION(corner_angle, "CORNER_ANGLE", HL_AS_NUMBER, NULL,
               "Keep a vertex sharp where the line turns by more degrees than this. The default is 80, or "
               "180, which keeps none, for functions and for curves through points.",
               .low = 0, .high = 180),
        OPTION(start_direction, "START_DIRECTION", HL_AS_NUMBER, NULL,
               "The direction at the start of each open line, in degrees anticlockwise from +x.", .low = -360,
               .high = 360),
        OPTION(end_direction, "END_DIRECTION", HL_AS_NUMBER, NULL,
               "The direction at the end of each open line, in degrees anticlockwise from +x.", .low = -360,
               .high = 360),
        OPTION(fair, "FAIR", HL_AS_LENGTH, NULL, "Remove jitter first, moving no vertex farther than this."),
        OPTION(fair_move, "FAIR_MOVE", HL_AS_CHOICE, "NORMAL",
               "Move square to the line, along an axis, along the radius from the origin, or not at all.",
               .choices = HL_FAIR_MOVES),
        OPTION(fair_fraction, "FAIR_FRACTION", HL_AS_NUMBER, "0.5",
               "The share of the way to its neighbours' curve that a vertex moves in one pass.", .low = 0,
               .high = 1),
        OPTION(fair_passes, "FAIR_PASSES", HL_AS_INTEGER, "100", "The most passes.", .low = 1, .high = 10000),
        OPTION(fair_stop, "FAIR_STOP", HL_AS_NUMBER, "0.001",
               "Stop once a pass changes the strain energy by less than this fraction; 0 runs every pass.",
               .low = 0, .high = 1),
        OPTION(offset, "OFFSET", HL_AS_SIGNED, NULL,
               "Give the path at this distance to the left of the curve; negative is to the right."),
        OPTION(offset_by_m, "OFFSET_BY_M", HL_AS_FLAG, "NO", "Add each vertex's M value to the offset."),
        HL_OPTION(hl_smooth_options, precision, "PRECISION", HL_AS_LENGTH, NULL,
                  "Make every x and y a multiple of this, such as 1cm or 0.0001deg, inside TOLERANCE and "
                  "MAX_DEVIATION."),
        HL_TOPOLOGY_OPTIONS(hl_smooth_options),
        HL_THREADS_OPTION(hl_smooth_options),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_smooth_options)};
    return &table;
}

void hl_smooth_set_moves(hl_smooth_options *options, const uint8_t *fair_moves)
{
    if (options->size >= offsetof(hl_smooth_options, fair_moves) + sizeof fair_moves)
        options->fair_moves = fair_moves;
}

static hl_point direction_of(double degrees)
{
    return isnan(degrees) ? (hl_point){0, 0}
                          : (hl_point){cos(degrees * HL_RADIANS), sin(degrees * HL_RADIANS)};
}

/* The first option that needs a curve through the vertices, or NULL. */
static const char *option_for_vertices(const hl_smoothing *smoothing)
{
    const hl_smooth_options *own = &smoothing->options;
    if (own->divisions)
        return "DIVISIONS";
    if (smoothing->fair.size > 0)
        return "FAIR";
    if (own->mode != HL_PARAMETRIC)
        return "MODE";
    if (!isnan(own->start_direction))
        return "START_DIRECTION";
    return isnan(own->end_direction) ? NULL : "END_DIRECTION";
}

static hl_status check_relaxing(const hl_smoothing *smoothing, hl_error *error)
{
    const hl_smooth_options *own = &smoothing->options;
    if (own->method != HL_RELAX)
        return HL_OK;
    if (smoothing->deviation.size == 0)
        return hl_fail(error, HL_INVALID,
                       "METHOD=RELAX needs MAX_DEVIATION, such as the size of a raster's cell");
    const char *clash = option_for_vertices(smoothing);
    if (clash)
        return hl_fail(error, HL_INVALID,
                       "METHOD=RELAX does not pass through the vertices, so it cannot go with %s: leave that "
                       "out, or give another METHOD",
                       clash);
    return HL_OK;
}

hl_status hl_smoothing_init(hl_smoothing *smoothing, const hl_smooth_options *options, hl_error *error)
{
    hl_smooth_options *own = &smoothing->options;
    smoothing->team = NULL;
    HL_TRY(hl_options_adopt(hl_smooth_option_table(), options, own, error));
    HL_TRY(hl_gauge_accuracy(&own->accuracy, &own->ground, &smoothing->tolerance, error));
    HL_TRY(hl_gauge_length(own->max_deviation, &own->ground, own->accuracy.scale, "MAX_DEVIATION",
                           &smoothing->deviation, error));
    HL_TRY(hl_gauge_length(own->fair, &own->ground, own->accuracy.scale, "FAIR", &smoothing->fair, error));
    HL_TRY(
        hl_gauge_length(own->offset, &own->ground, own->accuracy.scale, "OFFSET", &smoothing->offset, error));
    if (own->divisions && smoothing->tolerance.size > 0)
        return hl_fail(error, HL_INVALID,
                       "DIVISIONS and %s both set the length of the steps: give only one of them",
                       own->accuracy.tolerance.unit != HL_UNSET ? "TOLERANCE" : "SCALE");
    HL_TRY(check_relaxing(smoothing, error));
    double angle = own->corner_angle;
    if (isnan(angle))
        angle = own->mode == HL_PARAMETRIC ? HL_CORNER_ANGLE : 180;
    /* A turn of exactly the angle is no corner, however it rounds. */
    smoothing->corner_cosine = cos(angle * HL_RADIANS) - 1e-12;
    smoothing->start = direction_of(own->start_direction);
    smoothing->end = direction_of(own->end_direction);
    smoothing->offsets = smoothing->offset.size != 0 || own->offset_by_m || own->offsets;
    const hl_point given[] = {smoothing->start, smoothing->end};
    for (int i = 0; i < 2 && own->mode != HL_PARAMETRIC; i++)
        if (hl_dot(given[i], given[i]) > 0 && fabs(own->mode == HL_Y_OF_X ? given[i].x : given[i].y) < 1e-9)
            return hl_fail(error, HL_INVALID,
                           "%s_DIRECTION gives the function an infinite slope: use MODE=PARAMETRIC",
                           i ? "END" : "START");
    return HL_OK;
}

size_t hl_smooth_turns_back(hl_path line, hl_smooth_mode mode)
{
    int way = 0;
    for (size_t i = 1; i < line.count && mode != HL_PARAMETRIC; i++) {
        hl_point a = line.points[i - 1], b = line.points[i];
        int step = mode == HL_Y_OF_X ? HL_ORDER(b.x, a.x) : HL_ORDER(b.y, a.y);
        if (!hl_same(a, b) && (step == 0 || step == -way))
            return i;
        if (step)
            way = step;
    }
    return 0;
}

hl_status hl_check_function(const hl_smoothing *smoothing, hl_path line, hl_error *error)
{
    size_t vertex = hl_smooth_turns_back(line, smoothing->options.mode);
    if (vertex)
        return hl_fail(
            error, HL_INVALID,
            "%s stops or turns back at vertex %zu, so the line is not a function of it: use MODE=PARAMETRIC",
            smoothing->options.mode == HL_Y_OF_X ? "x" : "y", vertex + 1);
    return HL_OK;
}
