#include "geometry/plane/predicates.h"

/* Adds a number to a sum that is held, without rounding, as terms that do not overlap, the smallest first. */
static void accumulate(double *terms, int *count, double value)
{
    for (int i = 0; i < *count; i++) {
        double sum = value + terms[i], part = sum - value;
        terms[i] = (value - (sum - part)) + (terms[i] - part);
        value = sum;
    }
    terms[(*count)++] = value;
}

int hl_side_exactly(hl_point a, hl_point b, hl_point p)
{
    if (((b.x == a.x || p.y == a.y) && (b.y == a.y || p.x == a.x)) || hl_same(p, b))
        return 0;
    /* Scaling each axis by a power of two keeps the sign, and keeps the products in range. */
    int x_exponent = 0, y_exponent = 0, count = 0;
    frexp(fmax(fabs(a.x), fmax(fabs(b.x), fabs(p.x))), &x_exponent);
    frexp(fmax(fabs(a.y), fmax(fabs(b.y), fabs(p.y))), &y_exponent);
    const double xs[] = {a.x, b.x, p.x}, ys[] = {a.y, b.y, p.y};
    double terms[12];
    for (int i = 0; i < 3; i++)
        for (int k = 1; k < 3; k++) {
            double x = ldexp(k == 1 ? xs[i] : -xs[i], 400 - x_exponent);
            double y = ldexp(ys[(i + k) % 3], 400 - y_exponent);
            accumulate(terms, &count, hl_product_error(x, y));
            accumulate(terms, &count, x * y);
        }
    while (count > 1 && terms[count - 1] == 0)
        count--;
    return HL_ORDER(terms[count - 1], 0);
}

hl_contact hl_segment_contact(hl_point a, hl_point b, hl_point c, hl_point d)
{
    if (!hl_boxes_meet(hl_box_between(a, b), hl_box_between(c, d)))
        return HL_APART;
    int first = hl_side(a, b, c) * hl_side(a, b, d);
    int second = first > 0 ? 1 : hl_side(c, d, a) * hl_side(c, d, b);
    return second > 0 ? HL_APART : first < 0 && second < 0 ? HL_CROSSING : HL_TOUCHING;
}

static bool points_down(hl_point from, hl_point to)
{
    return to.y < from.y || (to.y == from.y && to.x < from.x);
}

int hl_compare_directions(hl_point from, hl_point a, hl_point b)
{
    int halves = points_down(from, a) - points_down(from, b);
    return halves ? halves : hl_side(from, b, a);
}
