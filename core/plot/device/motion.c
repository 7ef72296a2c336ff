/* How long a machine takes. This follows plan_buffer_line in GRBL's planner.c: each axis has the same limit
 * of acceleration, a corner is taken at the speed of a circle that would miss it by the junction deviation,
 * and the machine must always be able to stop within the moves that it holds. */
#include "base/text.h"
#include "geometry/shapes/circular.h"
#include "plot/device/arcs.h"

/* GRBL's planner.h has room for 16 moves, of which one is kept free. */
enum { MOVES_HELD = 15 };
/* Seconds for the solenoid of an HP-GL or incremental plotter to move the pen and settle. */
#define SOLENOID_TIME 0.075
/* Directions whose cosine is beyond this are straight on, or straight back. */
#define IN_LINE 0.999999

typedef struct {
    double x, y, z;
} vector;

typedef struct {
    double length, acceleration;
    double cruise2, entry2; /* the squares of its greatest speed, and of the greatest at its start */
} move;

typedef struct {
    const hl_plot_options *options;
    hl_speeds speeds;
    vector at, heading;
    move moves[MOVES_HELD];
    int count;
    double speed2; /* at the start of the first move */
    double seconds;
} planner;

static double length_of(vector v)
{
    return sqrt(v.x * v.x + v.y * v.y + v.z * v.z);
}

/* What a limit for each axis allows along a direction. */
static double limit_along(double limit, vector v)
{
    return limit * length_of(v) / fmax(fabs(v.x), fmax(fabs(v.y), fabs(v.z)));
}

static void run_first_move(planner *plan)
{
    const move *first = plan->moves;
    double exit2 = 0, entry2 = plan->speed2, gain2 = 2 * first->acceleration * first->length;
    for (const move *later = first + plan->count - 1; later > first; later--)
        exit2 = HL_MIN(later->entry2, exit2 + 2 * later->acceleration * later->length);
    exit2 = fmin(exit2, entry2 + gain2);
    double peak2 = fmin(first->cruise2, (entry2 + exit2 + gain2) / 2), peak = sqrt(peak2);
    double cruising = first->length - (2 * peak2 - entry2 - exit2) / (2 * first->acceleration);
    plan->seconds += (2 * peak - sqrt(entry2) - sqrt(exit2)) / first->acceleration + cruising / peak;
    plan->speed2 = exit2;
    memmove(plan->moves, first + 1, (size_t)--plan->count * sizeof *first);
}

static void stop_for(planner *plan, double seconds)
{
    while (plan->count)
        run_first_move(plan);
    plan->seconds += seconds;
}

static double corner_speed2(const planner *plan, vector to)
{
    vector from = plan->heading, change = {to.x - from.x, to.y - from.y, to.z - from.z};
    double straightness = from.x * to.x + from.y * to.y + from.z * to.z;
    if (fabs(straightness) > IN_LINE)
        return straightness > 0 ? INFINITY : 0;
    double sine = sqrt((1 + straightness) / 2); /* of half the angle inside the corner */
    return limit_along(plan->speeds.acceleration, change) * plan->speeds.junction_deviation * sine /
           (1 - sine);
}

/* A speed of NaN is a rapid move. */
static void move_to(planner *plan, vector to, double speed)
{
    vector step = {to.x - plan->at.x, to.y - plan->at.y, to.z - plan->at.z};
    double length = length_of(step);
    if (length == 0)
        return;
    if (plan->count == MOVES_HELD)
        run_first_move(plan);
    vector heading = {step.x / length, step.y / length, step.z / length};
    speed = isnan(speed) ? limit_along(plan->speeds.rapid, heading) : speed;
    move next = {length, limit_along(plan->speeds.acceleration, heading), speed * speed};
    if (plan->count)
        next.entry2 =
            fmin(corner_speed2(plan, heading), fmin(next.cruise2, plan->moves[plan->count - 1].cruise2));
    plan->moves[plan->count++] = next;
    plan->at = to;
    plan->heading = heading;
}

/* The seconds of the G4s in a user's lines. Marlin's P is in milliseconds. */
static double dwell_in(const char *lines, hl_device_profile device)
{
    double seconds = 0, value = 0;
    for (char *word = strpbrk(lines, "Gg"); word; word = strpbrk(word, "Gg")) {
        if (strtol(word + 1, &word, 10) != 4)
            continue;
        word += strspn(word, " ");
        if (*word && strchr("PpSs", *word) && hl_scan_number(word + 1, &value) && value > 0)
            seconds += device == HL_MARLIN && strchr("Pp", *word) ? value / 1000 : value;
    }
    return seconds;
}

/* A user's lines that move Z are taken to move it as the options say. */
static void move_pen(planner *plan, bool down)
{
    const hl_plot_options *options = plan->options;
    const char *lines = down ? options->pen_down : options->pen_up;
    bool slow = down || options->device == HL_MARLIN;
    if (options->format == HL_PLOT_HPGL || options->format == HL_PLOT_STEPS ||
        (options->format == HL_PLOT_SVG && hl_profile_of(options->device)->seats->sheet.x > 0))
        stop_for(plan, SOLENOID_TIME);
    else if (lines && !strpbrk(lines, "Zz"))
        stop_for(plan, dwell_in(lines, options->device));
    else if (options->pen_lift == HL_LIFT_SERVO)
        stop_for(plan, options->dwell);
    else
        move_to(plan, (vector){plan->at.x, plan->at.y, down ? options->z_down : options->z_up},
                slow ? options->plunge_feed / 60 : NAN);
}

static void move_over_paper(planner *plan, hl_point to, double speed)
{
    move_to(plan, (vector){to.x, to.y, plan->at.z}, speed);
}

/* The machine follows an arc by chords, and plans those as it does any other moves. */
static void draw_move(planner *plan, hl_circular_arc arc, double chord_error)
{
    int chords = arc.bulge == 0 ? 1 : (int)hl_arc_chords(hl_radius_of(arc), hl_sweep_of(arc), chord_error);
    for (int i = 1; i < chords; i++)
        move_over_paper(plan, hl_point_on_arc(arc, (double)i / chords), plan->speeds.drawing);
    move_over_paper(plan, arc.to, plan->speeds.drawing);
}

double hl_time_page(const hl_page *page)
{
    const hl_plot_options *options = page->options;
    hl_point home = page->device->origin;
    planner plan = {options, hl_speeds_of(options), {home.x, home.y, options->z_up}};
    double travel = options->travel_feed / 60;
    double chord_error =
        options->format == HL_PLOT_HPGL ? HL_HPGL_CHORD_ERROR * page->device->unit : HL_MACHINE_CHORD_ERROR;
    for (int pen = page->first_pen; pen <= page->last_pen; pen++) {
        const hl_paths *ink = &page->ink[pen - 1];
        for (size_t i = 0; i < ink->ends.count; i++) {
            hl_path stroke = hl_paths_at(ink, i);
            move_over_paper(&plan, stroke.points[0], travel);
            move_pen(&plan, true);
            for (size_t k = 1; k < stroke.count; k++)
                draw_move(&plan, hl_move_of(page, pen, i, k), chord_error);
            move_pen(&plan, false);
        }
        stop_for(&plan, 0);
    }
    move_over_paper(&plan, home, travel);
    stop_for(&plan, 0);
    return plan.seconds;
}
