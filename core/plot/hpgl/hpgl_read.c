/* Plays HP-GL's commands. */
#include "base/option_table.h"
#include "base/text.h"
#include "plot/device/device.h"
#include "plot/hpgl/hpgl_plotter.h"

/* EP and FP draw a whole polygon again for three bytes, so the limit also follows the file's size. The finest
 * circles take about 90 vertices a byte. */
#define MOST_VERTICES ((size_t)200000000)
enum { FREE_VERTICES = 1000000, VERTICES_PER_BYTE = 200 };

hl_status hl_hpgl_spend(hl_hpgl_plotter *state, size_t vertices, hl_error *error)
{
    state->vertices += vertices;
    if (state->vertices > state->most_vertices)
        return hl_fail(error, HL_LIMIT,
                       "the drawing has more than %zu vertices, which is the limit for a file of its size",
                       state->most_vertices);
    return hl_team_status(&state->team, hl_team_goes_on(&state->team), error);
}

static hl_status add_line(hl_hpgl_plotter *state, const hl_point *points, size_t count, hl_error *error)
{
    hl_shapes *lines = state->drawing->shapes;
    HL_TRY(hl_hpgl_spend(state, count, error));
    size_t first = lines->points.count;
    HL_TRY(hl_shapes_add_line(lines, state->pen, (hl_path){points, count}, error));
    for (size_t i = first; i < lines->points.count; i++)
        lines->points.at[i] = hl_times(lines->points.at[i], state->unit);
    return HL_OK;
}

/* A pen that is lowered and raised leaves a dot. */
static hl_status end_stroke(hl_hpgl_plotter *state, hl_error *error)
{
    HL_TRY(hl_allocated(state->stroke.count != 1 || HL_PUSH(state->stroke, state->at), error));
    size_t count = state->stroke.count;
    state->stroke.count = 0;
    if (count && state->buffering)
        return hl_allocated(hl_paths_add(&state->edges, state->stroke.at, count), error);
    return count ? add_line(state, state->stroke.at, count, error) : HL_OK;
}

static hl_status move_to(hl_hpgl_plotter *state, hl_point to, hl_error *error)
{
    if (!(fabs(to.x) + fabs(to.y) < 1e12))
        return hl_refuse_command(&state->scanner, "moves the pen off any paper", error);
    if (state->stroke.count > HL_MAX_SHAPE_VERTICES)
        return hl_fail(error, HL_LIMIT, "a stroke has more than %zu vertices", HL_MAX_SHAPE_VERTICES);
    HL_TRY(hl_allocated(!state->down || ((state->stroke.count || HL_PUSH(state->stroke, state->at)) &&
                                         HL_PUSH(state->stroke, to)),
                        error));
    HL_TRY(hl_allocated(!state->buffering || hl_hpgl_extend_ring(state, to), error));
    state->at = state->line_start = to;
    return HL_OK;
}

static hl_status set_pen_down(hl_hpgl_plotter *state, bool down, hl_error *error)
{
    state->down = down;
    return down ? hl_allocated(state->stroke.count || HL_PUSH(state->stroke, state->at), error)
                : end_stroke(state, error);
}

static hl_point scaled(const hl_hpgl_plotter *state, hl_point vector)
{
    return (hl_point){vector.x * state->gain.x, vector.y * state->gain.y};
}

static hl_point place_of(const hl_hpgl_plotter *state, const double *pair, bool relative)
{
    return hl_add(scaled(state, (hl_point){pair[0], pair[1]}), relative ? state->at : state->shift);
}

static hl_status refuse_count(const hl_hpgl_plotter *state, hl_error *error)
{
    return hl_refuse_command(&state->scanner, "has the wrong count of numbers", error);
}

static hl_status move_through(hl_hpgl_plotter *state, hl_error *error)
{
    const hl_doubles *numbers = &state->scanner.numbers;
    if (numbers->count % 2)
        return hl_refuse_command(&state->scanner, "has an x with no y", error);
    for (size_t i = 0; i < numbers->count; i += 2)
        HL_TRY(move_to(state, place_of(state, numbers->at + i, state->relative), error));
    return HL_OK;
}

/* SC maps a range onto P1 and P2: freely (type 0), evenly (1), or by factors from P1 (2). */
static hl_status update_scaling(hl_hpgl_plotter *state, hl_error *error)
{
    const double *s = state->scaling.at;
    size_t count = state->scaling.count;
    state->gain = (hl_point){1, 1};
    state->shift = (hl_point){0, 0};
    if (count == 0)
        return HL_OK;
    if (count < 4)
        return refuse_count(state, error);
    hl_point span = hl_sub(state->p2, state->p1), range = {s[1] - s[0], s[3] - s[2]}, spare = {0, 0};
    state->gain =
        count > 4 && s[4] == 2 ? (hl_point){s[1], s[3]} : (hl_point){span.x / range.x, span.y / range.y};
    if (!isfinite(state->gain.x * state->gain.y) || state->gain.x * state->gain.y == 0)
        return hl_refuse_command(&state->scanner, "gives a scale of no width or no height", error);
    if (count > 4 && s[4] == 1) {
        double gain = fmin(fabs(state->gain.x), fabs(state->gain.y));
        state->gain = (hl_point){copysign(gain, state->gain.x), copysign(gain, state->gain.y)};
        spare = hl_sub(span, scaled(state, range));
        spare =
            (hl_point){spare.x * (count > 6 ? s[5] / 100 : 0.5), spare.y * (count > 6 ? s[6] / 100 : 0.5)};
    }
    state->shift = hl_sub(hl_add(state->p1, spare), scaled(state, (hl_point){s[0], s[2]}));
    return HL_OK;
}

static hl_status set_corners(hl_hpgl_plotter *state, const double *n, size_t count, hl_error *error)
{
    if (count != 0 && count != 2 && count != 4)
        return refuse_count(state, error);
    hl_point p1 = count ? (hl_point){n[0], n[1]} : (hl_point){0, 0};
    state->p2 = count == 4 ? (hl_point){n[2], n[3]}
                : count    ? hl_add(state->p2, hl_sub(p1, state->p1))
                           : (hl_point){297 / state->unit, 210 / state->unit};
    state->p1 = p1;
    state->has_corners = count > 0;
    return update_scaling(state, error);
}

/* Arcs are round in the user's units. */
static hl_status sweep_about(hl_hpgl_plotter *state, hl_point centre, double degrees, double chord_degrees,
                             hl_error *error)
{
    hl_point start = state->at,
             radius = {(start.x - centre.x) / state->gain.x, (start.y - centre.y) / state->gain.y};
    degrees = HL_CLAMP(degrees, -360, 360);
    for (int chords = (int)ceil(fabs(degrees) / HL_CLAMP(fabs(chord_degrees), 0.5, 180) - 1e-9), i = 1;
         i <= chords; i++) {
        double angle = degrees * i / chords * HL_RADIANS;
        hl_point p = hl_add(centre, scaled(state, hl_rotate(radius, (hl_point){cos(angle), sin(angle)})));
        HL_TRY(move_to(state, i == chords && fabs(degrees) == 360 ? start : p, error));
    }
    return HL_OK;
}

static hl_status arc_through(hl_hpgl_plotter *state, hl_point middle, hl_point end, double chord_degrees,
                             hl_error *error)
{
    hl_point a = hl_sub(middle, state->at), b = hl_sub(end, state->at);
    a = (hl_point){a.x / state->gain.x, a.y / state->gain.y};
    b = (hl_point){b.x / state->gain.x, b.y / state->gain.y};
    double turn = hl_cross(a, b);
    if (hl_same(end, state->at))
        return sweep_about(state, hl_between(end, middle, 0.5), 360, chord_degrees, error);
    if (fabs(turn) <= 1e-9 * hl_dot(b, b))
        return move_to(state, end, error);
    hl_point centre =
        hl_times(hl_left_of(hl_sub(hl_times(a, hl_dot(b, b)), hl_times(b, hl_dot(a, a)))), 1 / (2 * turn));
    hl_point last = hl_in_frame(hl_sub(b, centre), hl_times(centre, -1));
    double degrees = atan2(last.y, last.x) / HL_RADIANS;
    if (!isfinite(degrees))
        return hl_refuse_command(&state->scanner, "moves the pen off any paper", error);
    return sweep_about(state, hl_add(state->at, scaled(state, centre)),
                       degrees * turn > 0 ? degrees : degrees + copysign(360, turn), chord_degrees, error);
}

/* Draws a circle (I), a wedge (W), or an absolute (A) or relative (R) rectangle, and leaves the pen as it
 * was. */
static hl_status draw_figure(hl_hpgl_plotter *state, char kind, const double *n, size_t count,
                             hl_error *error)
{
    hl_point home = state->at;
    bool was_down = state->down;
    if (count < (kind == 'I' ? 1U : kind == 'W' ? 3U : 2U))
        return refuse_count(state, error);
    state->stroke.count = state->stroke.count == 1 ? 0 : state->stroke.count;
    HL_TRY(set_pen_down(state, false, error));
    HL_TRY(hl_allocated(hl_hpgl_close_ring(state), error));
    state->down = kind != 'I';
    if (kind == 'I' || kind == 'W') {
        double angle = kind == 'W' ? n[1] * HL_RADIANS : 0;
        size_t chord_at = kind == 'W' ? 3 : 1;
        HL_TRY(move_to(state, hl_add(home, scaled(state, (hl_point){n[0] * cos(angle), n[0] * sin(angle)})),
                       error));
        state->down = true;
        HL_TRY(sweep_about(state, home, kind == 'W' ? n[2] : 360, count > chord_at ? n[chord_at] : 5, error));
    } else {
        hl_point opposite = place_of(state, n, kind == 'R');
        for (int i = 1; i < 4; i++)
            HL_TRY(
                move_to(state, (hl_point){i < 3 ? opposite.x : home.x, i > 1 ? opposite.y : home.y}, error));
    }
    if (kind != 'I')
        HL_TRY(move_to(state, home, error));
    HL_TRY(end_stroke(state, error));
    state->at = state->line_start = home;
    state->down = was_down;
    return hl_allocated(hl_hpgl_close_ring(state), error);
}

/* A PE's numbers are in base 64 or 32, from the lowest digit, with the sign as the lowest bit. */
static bool decode(hl_cursor *text, unsigned base, double *number)
{
    double value = 0, weight = 1;
    while (text->left && weight < 0x1p40) {
        unsigned code = (unsigned)hl_get_fixed(text, 1) & (base == 32 ? 127 : 255),
                 last = base == 32 ? 95 : 191;
        if (code < 63 || code >= last + base || (code < last && code >= 63 + base))
            continue;
        value += weight * (code - (code >= last ? last : 63));
        weight *= base;
        if (code >= last) {
            *number = fmod(value, 2) != 0 ? (1 - value) / 2 : value / 2;
            return true;
        }
    }
    return false;
}

static hl_status select_pen(hl_hpgl_plotter *state, double pen, hl_error *error)
{
    state->stroke.count = state->stroke.count == 1 ? 0 : state->stroke.count;
    HL_TRY(end_stroke(state, error));
    state->pen = (int)HL_CLAMP(pen, 0, 1e9);
    return HL_OK;
}

static hl_status play_encoded(hl_hpgl_plotter *state, hl_error *error)
{
    hl_cursor text = state->scanner.body;
    unsigned base = 64;
    bool up = false, absolute = false;
    double fraction = 0, n[2] = {0, 0};
    while (text.left) {
        int flag = (*text.at & 127) < 63 || *text.at == 127 ? (int)hl_get_fixed(&text, 1) & 127 : -1;
        for (int i = 0; i < (flag < 0 ? 2 : flag == ':' || flag == '>'); i++)
            if (!decode(&text, base, &n[i]))
                return hl_refuse_command(&state->scanner, "is cut short", error);
        base = flag == '7' ? 32 : base;
        fraction = flag == '>' ? HL_CLAMP(n[0], -26, 26) : fraction;
        if (flag == ':')
            HL_TRY(select_pen(state, n[0], error));
        if (flag < 0) {
            HL_TRY(set_pen_down(state, !up, error));
            HL_TRY(move_to(
                state,
                place_of(state, (const double[]){n[0] / exp2(fraction), n[1] / exp2(fraction)}, !absolute),
                error));
        }
        up = flag >= 0 && (up || flag == '<');
        absolute = flag >= 0 && (absolute || flag == '=');
    }
    return HL_OK;
}

/* PM0 starts a polygon, PM1 closes one of its rings, and PM2 the last. It is drawn only by EP and FP. */
static hl_status polygon_mode(hl_hpgl_plotter *state, double mode, hl_error *error)
{
    if (state->buffering && state->down && state->stroke.count > 2 &&
        !hl_same(state->stroke.at[0], state->at))
        HL_TRY(move_to(state, state->stroke.at[0], error));
    HL_TRY(select_pen(state, state->pen, error));
    HL_TRY(hl_allocated(hl_hpgl_close_ring(state), error));
    if (mode == 0) {
        hl_paths_clear(&state->edges);
        hl_paths_clear(&state->rings);
    }
    state->buffering = mode < 2;
    return HL_OK;
}

/* RA, RR and WG fill their figure by way of the polygon buffer. */
static hl_status fill_figure(hl_hpgl_plotter *state, const double *n, size_t count, hl_error *error)
{
    const char *name = state->scanner.name;
    HL_TRY(polygon_mode(state, 0, error));
    HL_TRY(draw_figure(state, name[name[0] != 'W'], n, count, error));
    state->buffering = false;
    return hl_hpgl_fill(state, error);
}

static hl_status reset(hl_hpgl_plotter *state, bool all, hl_error *error)
{
    state->relative = false;
    state->scaling.count = 0;
    for (const char *name = "SRDILO"; *name; name += 2)
        hl_hpgl_set_lettering(state, name, NULL, 0);
    hl_hpgl_set_fill(state, "FT", NULL, 0);
    hl_hpgl_set_fill(state, "PT", NULL, 0);
    if (!all)
        return update_scaling(state, error);
    HL_TRY(set_pen_down(state, false, error));
    state->buffering = false;
    state->at = state->line_start = (hl_point){0, 0};
    return set_corners(state, NULL, 0, error);
}

static hl_status skip(hl_hpgl_plotter *state, const double *n, size_t count, hl_error *error)
{
    const char *name = state->scanner.name;
    bool resets = strstr("LT SM IW IR RO", name) && (count == 0 || (name[0] == 'R' && n[0] == 0));
    state->skipped[name[0] - 'A'][name[1] - 'A'] |=
        !resets && !hl_hpgl_is_harmless(name) && !(strcmp(name, "PG") == 0 && state->scanner.text.left < 64);
    /* What follows a curve starts from its end. */
    for (size_t i = 4; name[0] == 'B' && (name[1] == 'Z' || name[1] == 'R') && i + 1 < count; i += 6) {
        HL_TRY(select_pen(state, state->pen, error));
        state->at = place_of(state, n + i, name[1] == 'R');
    }
    return HL_OK;
}

static hl_status play_fill_or_label(hl_hpgl_plotter *state, const double *n, size_t count, hl_error *error)
{
    const char *name = state->scanner.name;
    if (state->lines_only || state->buffering)
        return skip(state, n, count, error);
    HL_TRY(select_pen(state, state->pen, error));
    if (name[0] == 'L')
        return hl_hpgl_letter(state, error);
    return name[0] == 'F' ? hl_hpgl_fill(state, error) : fill_figure(state, n, count, error);
}

static hl_status play_command(hl_hpgl_plotter *state, hl_error *error)
{
    const char *name = state->scanner.name;
    const double *n = state->scanner.numbers.at;
    size_t count = state->scanner.numbers.count;
    switch (HL_MNEMONIC(name[0], name[1])) {
    case HL_MNEMONIC('P', 'U'):
    case HL_MNEMONIC('P', 'D'):
        HL_TRY(set_pen_down(state, name[1] == 'D', error));
        return move_through(state, error);
    case HL_MNEMONIC('P', 'A'):
    case HL_MNEMONIC('P', 'R'):
        state->relative = name[1] == 'R';
        return move_through(state, error);
    case HL_MNEMONIC('P', 'E'):
        return play_encoded(state, error);
    case HL_MNEMONIC('S', 'P'):
        return select_pen(state, count ? n[0] : 0, error);
    case HL_MNEMONIC('A', 'A'):
    case HL_MNEMONIC('A', 'R'):
        return count < 3 ? refuse_count(state, error)
                         : sweep_about(state, place_of(state, n, name[1] == 'R'), n[2], count > 3 ? n[3] : 5,
                                       error);
    case HL_MNEMONIC('A', 'T'):
    case HL_MNEMONIC('R', 'T'):
        return count < 4 ? refuse_count(state, error)
                         : arc_through(state, place_of(state, n, name[0] == 'R'),
                                       place_of(state, n + 2, name[0] == 'R'), count > 4 ? n[4] : 5, error);
    case HL_MNEMONIC('C', 'I'):
    case HL_MNEMONIC('E', 'A'):
    case HL_MNEMONIC('E', 'R'):
    case HL_MNEMONIC('E', 'W'):
        return draw_figure(state, name[1], n, count, error);
    case HL_MNEMONIC('F', 'P'):
    case HL_MNEMONIC('R', 'A'):
    case HL_MNEMONIC('R', 'R'):
    case HL_MNEMONIC('W', 'G'):
    case HL_MNEMONIC('L', 'B'):
        return play_fill_or_label(state, n, count, error);
    case HL_MNEMONIC('F', 'T'):
    case HL_MNEMONIC('P', 'T'):
        hl_hpgl_set_fill(state, name, n, count);
        return HL_OK;
    case HL_MNEMONIC('C', 'P'):
        HL_TRY(select_pen(state, state->pen, error));
        /* fall through */
    case HL_MNEMONIC('S', 'I'):
    case HL_MNEMONIC('S', 'R'):
    case HL_MNEMONIC('D', 'I'):
    case HL_MNEMONIC('D', 'R'):
    case HL_MNEMONIC('L', 'O'):
        hl_hpgl_set_lettering(state, name, n, count);
        return HL_OK;
    case HL_MNEMONIC('P', 'M'):
        return polygon_mode(state, count ? n[0] : 0, error);
    case HL_MNEMONIC('E', 'P'):
        for (size_t i = 0; i < state->edges.ends.count; i++)
            HL_TRY(add_line(state, hl_paths_at(&state->edges, i).points, hl_paths_at(&state->edges, i).count,
                            error));
        return HL_OK;
    case HL_MNEMONIC('I', 'P'):
        return set_corners(state, n, count, error);
    case HL_MNEMONIC('S', 'C'):
        state->scaling.count = 0;
        HL_TRY(hl_allocated(HL_APPEND(state->scaling, n, count), error));
        if (count && !state->has_corners && !(count > 4 && n[4] == 2))
            hl_note(state->team.work, "the file sets a scale (SC) but no corners for it (IP), so its range "
                                      "is taken to fill an A4 sheet");
        state->has_corners |= count > 0;
        return update_scaling(state, error);
    case HL_MNEMONIC('I', 'N'):
    case HL_MNEMONIC('D', 'F'):
        return reset(state, name[0] == 'I', error);
    default:
        return skip(state, n, count, error);
    }
}

static hl_status play(hl_hpgl_plotter *state, hl_error *error)
{
    char list[400];
    size_t used = 0;
    HL_TRY(reset(state, true, error));
    HL_TRY(hl_next_command(&state->scanner, error));

    while (*state->scanner.name) {
        HL_TRY(play_command(state, error));
        HL_TRY(hl_next_command(&state->scanner, error));
    }
    HL_TRY(hl_report_strays(&state->scanner, state->team.work, error));
    for (int i = 0; i < 26 * 26 && used + 5 < sizeof list; i++)
        if (state->skipped[i / 26][i % 26])
            used += hl_format(list + used, sizeof list - used, "%s%c%c", used ? ", " : "", 'A' + i / 26,
                              'A' + i % 26);
    if (used)
        hl_note(state->team.work,
                "the drawing may differ from a plotter's, because these commands are skipped: %s", list);
    return end_stroke(state, error);
}

static hl_status read_drawing(hl_cursor text, const hl_hpgl_options *options, bool lines_only,
                              hl_hpgl_drawing **result, hl_error *error)
{
    hl_hpgl_options own;
    *result = NULL;
    HL_TRY(hl_options_adopt(hl_hpgl_option_table(), options, &own, error));
    hl_hpgl_plotter state = {{text, text.at},
                             .unit = hl_device_unit(own.device, own.unit),
                             .drawing = HL_NEW(hl_hpgl_drawing, 1),
                             .lines_only = lines_only,
                             .most_vertices =
                                 HL_MIN(MOST_VERTICES, FREE_VERTICES + VERTICES_PER_BYTE * text.left),
                             .pen = 1};
    hl_team_init(&state.team, &own.work);
    if (state.drawing)
        state.drawing->shapes = hl_shapes_new();
    hl_status status = state.drawing && state.drawing->shapes ? play(&state, error) : hl_no_memory(error);
    free(state.scanner.numbers.at);
    free(state.stroke.at);
    free(state.scaling.at);
    hl_paths_free(&state.edges);
    hl_paths_free(&state.rings);
    if (status == HL_OK)
        *result = state.drawing;
    else
        hl_hpgl_free(state.drawing);
    return status;
}

hl_status hl_hpgl_open(const void *text, size_t size, const hl_hpgl_options *options,
                       hl_hpgl_drawing **drawing, hl_error *error)
{
    return read_drawing(hl_cursor_over(text, size), options, false, drawing, error);
}

hl_status hl_hpgl_read(const void *text, size_t size, const hl_hpgl_options *options, hl_shapes **lines,
                       hl_error *error)
{
    hl_hpgl_drawing *drawing = NULL;
    *lines = NULL;
    HL_TRY(read_drawing(hl_cursor_over(text, size), options, true, &drawing, error));
    HL_SWAP(hl_shapes *, *lines, drawing->shapes);
    hl_hpgl_free(drawing);
    return HL_OK;
}
