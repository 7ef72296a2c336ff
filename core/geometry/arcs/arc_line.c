/* Positions are taken in the frame of a piece's chord, which runs from (-c, 0) to (c, 0). For an arc of half
 * sweep h, and so of curvature k = sin h / c, a point that is d outside its circle has
 *
 *     (x^2 + y^2 - c^2) sin h / 2c - y cos h  =  d + k d^2 / 2.
 *
 * That needs no centre, so it holds as well for an arc that is nearly straight. */
#include "geometry/arcs/arc_line.h"

typedef struct {
    hl_point middle, along;
    double half; /* c */
} chord_frame;

static chord_frame frame_of(hl_circular_arc piece)
{
    return (chord_frame){hl_between(piece.from, piece.to, 0.5), hl_unit_vector(hl_sub(piece.to, piece.from)),
                         hl_distance(piece.from, piece.to) / 2};
}

static hl_point in_frame(const chord_frame *frame, hl_point p)
{
    return hl_in_frame(hl_sub(p, frame->middle), frame->along);
}

/* With d = +-t, the formula is r sin(h - h0) = +-t, where r and h0 are the length and the angle of `through`.
 */
static void narrow(hl_range *bulges, double half, hl_point p, double tolerance)
{
    double squared = tolerance * tolerance;
    hl_point through = {(half * half + squared - hl_dot(p, p)) / (2 * half), -p.y};
    double length2 = hl_dot(through, through);
    if (length2 <= squared)
        return;
    double side = sqrt(length2 - squared);
    hl_point least = hl_rotate(through, (hl_point){side, -tolerance}),
             most = hl_rotate(through, (hl_point){side, tolerance});
    double low = least.y / (length2 + least.x), high = most.y / (length2 + most.x);
    /* One of the two may have gone round past a full circle. */
    if (low <= high || through.y > 0)
        bulges->low = HL_MAX(low, bulges->low);
    if (low <= high || through.y <= 0)
        bulges->high = HL_MIN(high, bulges->high);
}

hl_range hl_bulges_for(const hl_fit_line *line, size_t first, size_t last, hl_point from, hl_point to)
{
    const hl_fit_vertex *vertices = line->vertices.at;
    hl_circular_arc straight = {from, to, 0};
    chord_frame frame = frame_of(straight);
    if (frame.half == 0)
        return hl_piece_fits(line, first, last, straight) ? (hl_range){0, 0} : (hl_range){1, -1};
    hl_range bulges = {-HL_MOST_BULGE, HL_MOST_BULGE};
    hl_point before = in_frame(&frame, vertices[first].at);
    for (size_t i = first + 1; i <= last && bulges.low <= bulges.high; i++) {
        hl_point p = in_frame(&frame, vertices[i].at);
        narrow(&bulges, frame.half, hl_between(before, p, 0.5), vertices[i].tolerance);
        if (i < last)
            narrow(&bulges, frame.half, p, HL_MIN(vertices[i].tolerance, vertices[i + 1].tolerance));
        before = p;
    }
    return bulges;
}

/* An arc in its chord's frame, mirrored if need be so that it bulges downwards. */
typedef struct {
    double half, sine, cosine, curvature;
} framed_arc;

/* The left side of the formula. */
static double excess_at(const framed_arc *arc, hl_point p)
{
    return (hl_dot(p, p) - arc->half * arc->half) * arc->curvature / 2 - p.y * arc->cosine;
}

/* Whether a point lies between the radii through the arc's ends, or else close to the nearer end. */
static bool is_alongside(const framed_arc *arc, hl_point p, double tolerance)
{
    hl_point from_end = {fabs(p.x) - arc->half, p.y};
    return hl_dot(from_end, (hl_point){arc->cosine, arc->sine}) <= 0 ||
           hl_dot(from_end, from_end) <= tolerance * tolerance;
}

/* Whether a segment goes from one end's side to the other's by the part of the circle that the arc leaves
 * out. */
static bool goes_round_the_back(const framed_arc *arc, hl_point a, hl_point b)
{
    if ((a.x < 0) == (b.x < 0))
        return false;
    double y = a.y + (b.y - a.y) * a.x / (a.x - b.x);
    return y * arc->curvature > arc->cosine;
}

static bool segment_fits(const framed_arc *arc, hl_point a, hl_point b, double tolerance)
{
    double bias = arc->curvature * tolerance * tolerance / 2;
    double at_a = excess_at(arc, a), at_b = excess_at(arc, b), least = HL_MIN(at_a, at_b);
    /* Along the segment the excess is a parabola, whose lowest point may be between the ends. */
    double bend = hl_distance2(a, b) * arc->curvature / 2, slope = at_b - at_a - bend;
    if (slope < 0 && -slope < 2 * bend)
        least = at_a - slope * slope / (4 * bend);
    return tolerance > 0 && arc->curvature * tolerance < 1 && least >= bias - tolerance &&
           HL_MAX(at_a, at_b) <= bias + tolerance && is_alongside(arc, a, tolerance) &&
           is_alongside(arc, b, tolerance) && !goes_round_the_back(arc, a, b);
}

static bool straight_fits(const hl_fit_vertex *vertices, size_t first, size_t last, hl_circular_arc piece)
{
    for (size_t i = first + 1; i <= last; i++) {
        double within2 = vertices[i].tolerance * vertices[i].tolerance;
        if (within2 == 0 || hl_segment_distance2(vertices[i - 1].at, piece.from, piece.to) > within2 ||
            hl_segment_distance2(vertices[i].at, piece.from, piece.to) > within2)
            return false;
    }
    return true;
}

/* By the tolerance on both of its sides, since the next piece has the same end. */
static bool is_near_vertex(const hl_fit_line *line, size_t number, hl_point p)
{
    const hl_fit_vertex *vertex = &line->vertices.at[number];
    double tolerance = vertex[number + 1 < line->vertices.count ? 1 : 0].tolerance;
    if (number > 0)
        tolerance = HL_MIN(tolerance, vertex->tolerance);
    return hl_distance2(vertex->at, p) <= tolerance * tolerance;
}

/* Only the line's distance from the piece is tested. The line runs from one end of the piece to the other
 * within that distance, so it also passes every point of the piece. */
bool hl_piece_fits(const hl_fit_line *line, size_t first, size_t last, hl_circular_arc piece)
{
    const hl_fit_vertex *vertices = line->vertices.at;
    double bulge = piece.bulge;
    if (!is_near_vertex(line, first, piece.from) || !is_near_vertex(line, last, piece.to))
        return false;
    if (bulge == 0)
        return straight_fits(vertices, first, last, piece);
    chord_frame frame = frame_of(piece);
    if (frame.half == 0 || !(fabs(bulge) <= HL_MOST_BULGE))
        return false;
    double error = line->medium ? line->medium->arc_error(line->medium->context, piece) : 0;
    double sine = 2 * fabs(bulge) / (1 + bulge * bulge), mirror = bulge > 0 ? 1 : -1;
    framed_arc arc = {frame.half, sine, (1 - bulge * bulge) / (1 + bulge * bulge), sine / frame.half};
    hl_point before = in_frame(&frame, vertices[first].at);
    before.y *= mirror;
    for (size_t i = first + 1; i <= last; i++) {
        hl_point p = in_frame(&frame, vertices[i].at);
        p.y *= mirror;
        if (!segment_fits(&arc, before, p, vertices[i].tolerance - error))
            return false;
        before = p;
    }
    return true;
}
