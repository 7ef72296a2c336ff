#include "smooth/relax/spring.h"

/* Adds the square of one difference to the system for p - s. `factors[k]` is the entry k places left of the
 * diagonal, and `at` the right-hand side. */
static void add_difference(hl_spring *springs, const double *coefficients, int count, double stiffness)
{
    hl_point difference = {0, 0};
    for (int i = 1; i < count; i++)
        difference = hl_along(difference, hl_sub(springs[i].sample, springs[0].sample), coefficients[i]);
    for (int i = 0; i < count; i++) {
        springs[i].at = hl_along(springs[i].at, difference, -stiffness * coefficients[i]);
        for (int k = 0; k <= i; k++)
            springs[i].factors[i - k] += stiffness * coefficients[i] * coefficients[k];
    }
}

static void set_up(hl_spring *springs, size_t count, bool loose_start, bool loose_end)
{
    const double third[] = {-1, 3, -3, 1}, second[] = {1, -2, 1};
    const double square = HL_WIRE_SAMPLES * HL_WIRE_SAMPLES, stiffness = square * square * square;
    for (size_t i = 0; i < count; i++)
        springs[i] = (hl_spring){springs[i].sample, {0, 0}, springs[i].weight, {springs[i].weight}};
    for (size_t i = 0; i + 3 < count; i++)
        add_difference(springs + i, third, 4, stiffness);
    if (count > 2 && loose_start)
        add_difference(springs, second, 3, stiffness);
    if (count > 2 && loose_end)
        add_difference(springs + count - 3, second, 3, stiffness);
}

void hl_solve_wire(hl_spring *springs, size_t count, bool loose_start, bool loose_end)
{
    set_up(springs, count, loose_start, loose_end);
    /* L D L', with the forward substitution as it goes. factors[0] becomes 1 / D. */
    for (size_t i = 0; i < count; i++) {
        hl_spring *row = &springs[i];
        int width = (int)HL_MIN(i, 3);
        double scaled[4] = {0}; /* the row of L times D */
        for (int k = width; k > 0; k--) {
            scaled[k] = row->factors[k];
            for (int j = k + 1; j <= width; j++)
                scaled[k] -= scaled[j] * row[-k].factors[j - k];
            row->factors[k] = scaled[k] * row[-k].factors[0];
            row->factors[0] -= scaled[k] * row->factors[k];
            row->at = hl_along(row->at, row[-k].at, -row->factors[k]);
        }
        row->factors[0] = 1 / row->factors[0];
    }
    for (size_t i = count; i-- > 0;) {
        springs[i].at = hl_times(springs[i].at, springs[i].factors[0]);
        for (size_t k = 1; k <= 3 && i + k < count; k++)
            springs[i].at = hl_along(springs[i].at, springs[i + k].at, -springs[i + k].factors[k]);
    }
    for (size_t i = 0; i < count; i++)
        springs[i].at = hl_add(springs[i].at, springs[i].sample);
}
