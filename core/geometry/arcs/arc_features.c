/* What a line's own shape settles before any fitting: its corners, and its true circles and straight runs. */
#include "geometry/arcs/arc_line.h"

/* A corner turns by more than the 30 degrees of a circle's coarsest usual chords. */
#define CORNER_TURN (35 * HL_RADIANS)
/* Its legs are looked at for this many tolerances, since what is shorter is noise. A leg that is straight has
 * a chord of at least this share of its length, which a staircase, with 0.71, has not. */
#define LEG_LENGTH 2.0
#define LEG_STRAIGHTNESS 0.95
/* So that the time is linear however dense the line is. */
enum { MOST_LEG_VERTICES = 32 };

/* Three points are always on a circle, and four by any symmetry, so it takes this many segments to show one.
 */
enum { FEWEST_SEGMENTS = 4, FEWEST_ROUNDED_SEGMENTS = 8 };
/* In tolerances: how far vertices are from their circle if they were computed from it, and if they were then
 * rounded, as to a cadastre's millimetres. */
#define EXACT 1e-4
#define ROUNDED (1.0 / 64)
/* In tolerances: an arc that is flatter than this is as well drawn straight. */
#define FLATTEST (1.0 / 16)

/* In tolerances: a segment of this length is a straight run, unless it is one chord of a curve. That is twice
 * the longest piece that contours usually take. Neighbouring chords differ in length by less than the second.
 */
#define STRAIGHT_RUN 100.0
#define UNEVEN_CHORDS 8.0

/* The end of the leg that leaves a vertex. False if that is too short, or not straight. */
static bool find_leg(const hl_fit_line *line, size_t corner, bool forwards, double wanted, hl_point *end)
{
    const hl_fit_vertex *vertices = line->vertices.at;
    size_t room = forwards ? line->vertices.count - 1 - corner : corner;
    double length = 0;
    *end = vertices[corner].at;
    for (size_t steps = 1; length < wanted && steps <= HL_MIN(room, (size_t)MOST_LEG_VERTICES); steps++) {
        hl_point next = vertices[forwards ? corner + steps : corner - steps].at;
        length += hl_distance(*end, next);
        *end = next;
    }
    return (length >= wanted || room > MOST_LEG_VERTICES) &&
           hl_distance(*end, vertices[corner].at) >= LEG_STRAIGHTNESS * length;
}

static void find_corners(hl_fit_line *line)
{
    hl_fit_vertex *vertices = line->vertices.at;
    for (size_t i = 1; i + 1 < line->vertices.count; i++) {
        double leg = LEG_LENGTH * fmin(vertices[i].tolerance, vertices[i + 1].tolerance);
        hl_point before, after;
        vertices[i].is_corner =
            leg == 0 || (fabs(vertices[i].turn) > CORNER_TURN && find_leg(line, i, false, leg, &before) &&
                         find_leg(line, i, true, leg, &after) &&
                         fabs(hl_turn_between(before, vertices[i].at, after)) > CORNER_TURN);
    }
}

/* The bulge of the arc from a through b to c. The angle at b is half of its sweep. */
static double bulge_through(hl_point a, hl_point b, hl_point c)
{
    hl_point turn = hl_in_frame(hl_sub(c, b), hl_sub(b, a));
    return turn.y / (hl_norm(turn) + turn.x);
}

/* Whether the vertices from `first` to `last` are within a share of their tolerance of an arc's whole circle.
 */
static bool lie_on(const hl_fit_line *line, size_t first, size_t last, hl_circular_arc arc, double share)
{
    hl_point middle = hl_between(arc.from, arc.to, 0.5), along = hl_unit_vector(hl_sub(arc.to, arc.from));
    double half = hl_distance(arc.from, arc.to) / 2, square = arc.bulge * arc.bulge;
    double sine = 2 * arc.bulge / (1 + square), cosine = (1 - square) / (1 + square);
    for (size_t i = first; i <= last; i++) {
        hl_point p = hl_in_frame(hl_sub(line->vertices.at[i].at, middle), along);
        double distance = (hl_dot(p, p) - half * half) * sine / (2 * half) - p.y * cosine;
        if (!(fabs(distance) <= share * line->vertices.at[HL_MAX(i, first + 1)].tolerance))
            return false;
    }
    return true;
}

/* Through three vertices of a stretch. Its last may be its first again, so that is not one of them. */
static hl_circular_arc circle_of(const hl_fit_line *line, size_t first, size_t last)
{
    const hl_fit_vertex *vertices = line->vertices.at;
    size_t third = (last - first) / 3;
    hl_point a = vertices[first].at, b = vertices[first + third].at, c = vertices[last - third].at;
    return (hl_circular_arc){a, c, bulge_through(a, b, c)};
}

static bool is_exact_circle(const hl_fit_line *line, size_t first, size_t last)
{
    return lie_on(line, first, last, circle_of(line, first, last), EXACT);
}

static bool is_rounded_circle(const hl_fit_line *line, size_t first, size_t last)
{
    return lie_on(line, first, last, circle_of(line, first, last), ROUNDED);
}

typedef bool (*stretch_test)(const hl_fit_line *line, size_t first, size_t last);

/* The last vertex, from `good` up to `limit`, for which a test of the stretch from `first` holds. The stretch
 * is doubled and then halved. */
static size_t farthest_vertex(const hl_fit_line *line, size_t first, size_t good, size_t limit,
                              stretch_test holds)
{
    size_t bad = limit + 1;
    while (good + 1 < bad) {
        size_t tried = bad > limit ? HL_MIN(good + (good - first), limit) : good + (bad - good) / 2;
        if (holds(line, first, tried))
            good = tried;
        else
            bad = tried;
    }
    return good;
}

/* Any smooth line is nearly a circle for a short way, but then an arc fits it for much longer. */
static bool stands_out(const hl_fit_line *line, size_t first, size_t last, size_t limit)
{
    if (last - first < FEWEST_ROUNDED_SEGMENTS)
        return false;
    size_t beyond = HL_MIN(last + (last - first) / 8, limit);
    hl_range bulges =
        hl_bulges_for(line, first, beyond, line->vertices.at[first].at, line->vertices.at[beyond].at);
    return last == limit || bulges.low > bulges.high;
}

/* Marks a circle as one piece, or else as two halves if it turns too far for one. */
static bool mark_pieces(hl_fit_line *line, size_t first, size_t last, int halvings)
{
    hl_fit_vertex *vertices = line->vertices.at;
    size_t middle = first + (last - first) / 2;
    if (middle == first)
        return false;
    hl_circular_arc piece = {vertices[first].knot, vertices[last].knot};
    piece.bulge = bulge_through(vertices[first].at, vertices[middle].at, vertices[last].at);
    if (!(fabs(piece.bulge) <= HL_MOST_BULGE) || hl_same(piece.from, piece.to)) {
        if (halvings == 0)
            return false;
        mark_pieces(line, first, middle, halvings - 1);
        mark_pieces(line, middle, last, halvings - 1);
        return true;
    }
    if (hl_sagitta_of(piece) < FLATTEST * vertices[last].tolerance ||
        !hl_piece_fits(line, first, last, piece))
        return false;
    vertices[first].circle_end = last;
    vertices[first].circle_bulge = piece.bulge;
    return true;
}

/* A line that is cut, as into dashes, ends on a chord and so just off its circle. Such an end joins the
 * circle, and is not left as a piece of its own. */
static void mark_circle(hl_fit_line *line, size_t first, size_t last, size_t start, size_t end)
{
    hl_circular_arc circle = circle_of(line, first, last);
    size_t wider_first = first, wider_last = last;
    if (first == start + 1 && lie_on(line, start, first, circle, 0.25))
        wider_first = start;
    if (last + 1 == end && lie_on(line, last, end, circle, 0.25))
        wider_last = end;
    if (!mark_pieces(line, wider_first, wider_last, 2))
        mark_pieces(line, first, last, 2);
}

/* From one corner to the next. */
static void find_circles_between(hl_fit_line *line, size_t start, size_t end)
{
    for (size_t first = start; first + FEWEST_SEGMENTS <= end;) {
        size_t last = first + FEWEST_SEGMENTS;
        if (!is_rounded_circle(line, first, last)) {
            first++;
            continue;
        }
        bool exact = is_exact_circle(line, first, last);
        last = farthest_vertex(line, first, last, end, exact ? is_exact_circle : is_rounded_circle);
        if (exact || stands_out(line, first, last, end))
            mark_circle(line, first, last, start, end);
        first = last;
    }
}

static void find_circles(hl_fit_line *line)
{
    for (size_t start = 0, end = 1; end < line->vertices.count; end++)
        if (end + 1 == line->vertices.count || line->vertices.at[end].is_corner) {
            find_circles_between(line, start, end);
            start = end;
        }
}

static void find_straight_runs(hl_fit_line *line)
{
    hl_fit_vertex *vertices = line->vertices.at;
    for (size_t i = 1; i + 1 < line->vertices.count; i++) {
        double before = hl_distance(vertices[i - 1].at, vertices[i].at),
               after = hl_distance(vertices[i].at, vertices[i + 1].at);
        double longer = fmax(before, after),
               tolerance = fmin(vertices[i].tolerance, vertices[i + 1].tolerance);
        /* An arc that spread the turn over the longer segment would be this far from it. */
        double sagitta = longer * fabs(vertices[i].turn) / 8;
        vertices[i].stays = longer >= STRAIGHT_RUN * tolerance &&
                            (sagitta > tolerance || longer > UNEVEN_CHORDS * fmin(before, after));
    }
}

void hl_find_features(hl_fit_line *line)
{
    hl_fit_vertex *vertices = line->vertices.at;
    for (size_t i = 1; i + 1 < line->vertices.count; i++)
        vertices[i].turn = hl_turn_between(vertices[i - 1].at, vertices[i].at, vertices[i + 1].at);
    find_corners(line);
    find_circles(line);
    find_straight_runs(line);
}
