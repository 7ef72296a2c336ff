/* Newton's method on the directions, so that the curvature is continuous at every knot.
 *
 * With A and B the tangents of the angles from a chord of length L to the curve at its ends, the curvature is
 * -(4A + 2B) / (L (1 + A^2)^1.5) at its start, and (2A + 4B) / (L (1 + B^2)^1.5) at its end. */
#include "smooth/curve/tangents.h"

/* A step turns a tangent by at most MOST_TURN radians, so five cross the 75 degrees that it may lean; near
 * the answer each doubles the digits. Between two passes of fairing the knots have hardly moved, and a few
 * suffice. */
#define MOST_TURN 0.3
enum { MOST_ITERATIONS = 24, WARM_ITERATIONS = 4 };
/* The seam's weight dies away along a ring. Below this it is dropped, since subnormal numbers are slow. */
#define NEGLIGIBLE 1e-200

/* One equation: below, middle and above weigh the turns of the knot before, of this one and of the next. */
typedef struct {
    double below, middle, above, right;
    double seam; /* in a ring, the weight of the last knot's turn */
    hl_point along;
    double length; /* of the chord that starts here */
} row;

/* The chords on the two sides of a knot. An open end has its one chord on both. */
static size_t chord_before(const hl_piece *piece, size_t knot)
{
    if (knot > 0)
        return knot - 1;
    return piece->closed ? piece->count - 1 : 0;
}

static size_t chord_after(const hl_piece *piece, size_t knot)
{
    if (knot < piece->count)
        return knot;
    return piece->closed ? 0 : piece->count - 1;
}

static double lean(hl_point along, hl_point tangent)
{
    double cosine = hl_dot(along, tangent);
    return hl_cross(along, tangent) / HL_MAX(cosine, HL_SPLINE_LEAN_COSINE);
}

/* Brings a tangent within the greatest angle of a chord. */
static hl_point restrain(hl_point tangent, hl_point along)
{
    if (hl_dot(along, tangent) >= HL_SPLINE_LEAN_COSINE)
        return tangent;
    double sine = sqrt(1 - HL_SPLINE_LEAN_COSINE * HL_SPLINE_LEAN_COSINE);
    return hl_rotate(along, (hl_point){HL_SPLINE_LEAN_COSINE, copysign(sine, hl_cross(along, tangent))});
}

/* Adds the curvature at one end of a span to that knot's equation; `own` is the lean there. */
static void add_end(row *equation, double own, double other, double length, double *neighbour)
{
    double secant2 = 1 + own * own, weight = 1 / (length * secant2 * sqrt(secant2)),
           bend = 4 * own + 2 * other;
    equation->right -= weight * bend;
    /* Past its greatest curvature the true slope changes sign, and would lead away from the answer. */
    equation->middle += weight * HL_MAX(4 * secant2 - 3 * own * bend, 2.2 * secant2);
    *neighbour = weight * 2 * (1 + other * other);
}

static void hold(row *equation)
{
    equation->below = equation->above = equation->right = 0;
    equation->middle = 1;
}

static bool is_held_back(double own, double right)
{
    return own * right > 0 && 1 + own * own > 0.9999 / (HL_SPLINE_LEAN_COSINE * HL_SPLINE_LEAN_COSINE);
}

static void set_equations(const hl_piece *piece, const hl_point *tangents, row *rows)
{
    size_t count = piece->count;
    for (size_t i = 0; i <= count; i++)
        rows[i].below = rows[i].middle = rows[i].above = rows[i].right = rows[i].seam = 0;
    for (size_t i = 0; i < count; i++) {
        row *first = &rows[i], *last = &rows[piece->closed && i + 1 == count ? 0 : i + 1];
        double a = lean(first->along, tangents[i]), b = lean(first->along, tangents[i + 1]);
        /* A free end has A = -B. */
        if (i == 0 && !piece->closed)
            *first = (row){0, 1 + a * a, 1 + b * b, -(a + b), 0, first->along, first->length};
        else
            add_end(first, a, b, first->length, &first->above);
        if (i + 1 == count && !piece->closed)
            *last = (row){1 + a * a, 1 + b * b, 0, -(a + b)};
        else
            add_end(last, b, a, first->length, &last->below);
    }
    for (size_t i = piece->closed ? 0 : 1; i < count; i++)
        if (is_held_back(lean(rows[i].along, tangents[i]), rows[i].right) ||
            is_held_back(lean(rows[i ? i - 1 : count - 1].along, tangents[i]), rows[i].right))
            hold(&rows[i]);
    if (hl_is_given(piece->start))
        hold(&rows[0]);
    if (hl_is_given(piece->end))
        hold(&rows[count]);
}

/* Solves a tridiagonal system for `right` and for `seam`, in place. */
static void eliminate(row *rows, size_t count)
{
    for (size_t i = 1; i < count; i++) {
        double factor = rows[i].below / rows[i - 1].middle;
        rows[i].middle -= factor * rows[i - 1].above;
        rows[i].right -= factor * rows[i - 1].right;
        if (fabs(rows[i - 1].seam) > NEGLIGIBLE)
            rows[i].seam -= factor * rows[i - 1].seam;
    }
    for (size_t i = count; i-- > 0;) {
        const row *next = i + 1 < count ? &rows[i + 1] : &(row){0};
        rows[i].right = (rows[i].right - rows[i].above * next->right) / rows[i].middle;
        if (fabs(next->seam) > NEGLIGIBLE)
            rows[i].seam -= rows[i].above * next->seam;
        rows[i].seam /= rows[i].middle;
    }
}

/* In a ring, the other turns are first found in terms of the last one. */
static void solve_ring(row *rows, size_t count)
{
    row *last = &rows[count - 1];
    rows[0].seam = rows[0].below;
    last[-1].seam += last[-1].above;
    eliminate(rows, count - 1);
    last->right = (last->right - last->below * last[-1].right - last->above * rows[0].right) /
                  (last->middle - last->below * last[-1].seam - last->above * rows[0].seam);
    for (row *other = rows; other < last; other++)
        other->right -= other->seam * last->right;
    rows[count].right = rows[0].right;
}

/* Turns each tangent by its row's answer, and returns the largest change. */
static double turn_tangents(const hl_piece *piece, const row *rows, hl_point *tangents)
{
    double largest = 0;
    for (size_t i = 0, count = piece->count; i <= count; i++) {
        if ((i == 0 && hl_is_given(piece->start)) || (i == count && hl_is_given(piece->end)))
            continue;
        double turn = isnan(rows[i].right) ? 0 : HL_CLAMP(rows[i].right, -MOST_TURN, MOST_TURN);
        hl_point turned = hl_unit_vector(hl_along(tangents[i], hl_left_of(tangents[i]), turn));
        turned = restrain(turned, rows[chord_before(piece, i)].along);
        turned = restrain(turned, rows[chord_after(piece, i)].along);
        largest = fmax(largest, fabs(hl_cross(turned, tangents[i])));
        tangents[i] = turned;
    }
    return largest;
}

bool hl_spline_tangents(const hl_piece *piece, bool warm, hl_point *tangents, hl_bytes *scratch)
{
    size_t count = piece->count;
    if (count == 1) {
        hl_local_tangents(HL_FRENCH, false, piece, tangents);
        return true;
    }
    scratch->size = 0;
    row *rows = (row *)hl_put_space(scratch, (count + 1) * sizeof *rows);
    if (!rows)
        return false;
    for (size_t i = 0; i <= count; i++) {
        hl_point chord = piece->chords[chord_after(piece, i)];
        rows[i] = (row){.along = hl_unit_vector(chord), .length = hl_norm(chord)};
    }
    /* The tangent of the circle through three points. */
    for (size_t i = 0; i <= count && !warm; i++) {
        const row *before = &rows[chord_before(piece, i)];
        tangents[i] =
            hl_unit_vector(hl_along(hl_times(before->along, rows[i].length), rows[i].along, before->length));
    }
    hl_use_given_ends(piece, tangents);
    turn_tangents(piece, rows, tangents);
    for (int i = 0; i < (warm ? WARM_ITERATIONS : MOST_ITERATIONS); i++) {
        set_equations(piece, tangents, rows);
        if (piece->closed)
            solve_ring(rows, count);
        else
            eliminate(rows, count + 1);
        if (turn_tangents(piece, rows, tangents) < 1e-8)
            break;
    }
    return true;
}
