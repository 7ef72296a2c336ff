#include "contour/surface/grid/slopes.h"

#include "base/system/bits.h"
#include "base/system/compiler.h"

HL_ALWAYS_INLINE double least(double a, double b)
{
    return a < b ? a : b;
}

HL_ALWAYS_INLINE double most(double a, double b)
{
    return a > b ? a : b;
}

/* The one nearer to zero, or zero if their signs differ. */
HL_ALWAYS_INLINE double gentler(double a, double b)
{
    return most(least(a, b), least(most(a, b), 0));
}

/* The slope at a sample, from the steps before and after it and the bends of the three parabolas through it.
 * It is their fourth-order mean, held to what the smoother parabola on each side allows (Huynh's bound). That
 * keeps a quadratic exactly, and keeps flat ground flat up to a cliff. */
HL_ALWAYS_INLINE double slope_from(double before, double after, double bend_before, double bend,
                                   double bend_after)
{
    double mean = (before + after) / 2 + (bend_before - bend_after) * (1.0 / 12);
    double step = 2 * gentler(before, after), curve = 1.5 * gentler(before + gentler(bend_before, bend) / 2,
                                                                    after - gentler(bend, bend_after) / 2);
    /* In this order a NaN passes through. */
    return most(least(least(step, curve), 0), least(most(most(step, curve), 0), mean));
}

HL_ALWAYS_INLINE double inner_slope(const double *z, ptrdiff_t step)
{
    double before = z[0] - z[-step], after = z[step] - z[0];
    return slope_from(before, after, before - (z[-step] - z[-2 * step]), after - before,
                      (z[2 * step] - z[step]) - after);
}

/* Beside a hole or the edge, a missing bend is the gentler of the nearest two. */
static double outer_slope(const double *z, ptrdiff_t step)
{
    int first = 0, last = 0;
    while (first > -HL_STENCIL && !isnan(z[(first - 1) * step]))
        first--;
    while (last < HL_STENCIL && !isnan(z[(last + 1) * step]))
        last++;
    if (last - first < 2)
        return z[last * step] - z[first * step];
    double bends[3];
    for (int i = -1; i <= 1; i++) {
        int at = HL_CLAMP(i, first + 1, last - 1),
            inner = HL_CLAMP(2 * at - HL_CLAMP(i, at - 1, at + 1), first + 1, last - 1);
        bends[i + 1] =
            gentler((z[(at + 1) * step] - z[at * step]) - (z[at * step] - z[(at - 1) * step]),
                    (z[(inner + 1) * step] - z[inner * step]) - (z[inner * step] - z[(inner - 1) * step]));
    }
    double before = first ? z[0] - z[-step] : z[step] - z[0] - bends[1],
           after = last ? z[step] - z[0] : before + bends[1];
    return slope_from(before, after, bends[0], bends[1], bends[2]);
}

HL_ALWAYS_INLINE void inner_slopes(const double *restrict z, double *restrict along, double *restrict down,
                                   double *restrict low, double *restrict high, size_t count,
                                   ptrdiff_t stride)
{
    for (size_t i = 0; i < count; i++) {
        along[i] = inner_slope(z + i, 1);
        down[i] = inner_slope(z + i, stride);
        double reach = (fabs(along[i]) + fabs(down[i])) / 4;
        low[i] = z[i] - reach;
        high[i] = z[i] + reach;
    }
}

HL_ALWAYS_INLINE void fill_row(const hl_sample_row *row, size_t count, ptrdiff_t stride)
{
    inner_slopes(row->z, row->along, row->down, row->low, row->high, count, stride);
    for (size_t i = 0; i < count; i++) {
        if (!isnan(row->low[i]) || isnan(row->z[i]))
            continue;
        row->along[i] = outer_slope(row->z + i, 1);
        row->down[i] = outer_slope(row->z + i, stride);
        double reach = (fabs(row->along[i]) + fabs(row->down[i])) / 4;
        row->low[i] = row->z[i] - reach;
        row->high[i] = row->z[i] + reach;
    }
}

static void plain_slopes(const hl_sample_row *row, size_t count, ptrdiff_t stride)
{
    fill_row(row, count, stride);
}

static size_t plain_cull(const hl_sample_row rows[2], size_t first, size_t end, double floor, double ceiling)
{
    size_t i = first;
    while (i <= end && rows[0].low[i] > floor && rows[1].low[i] > floor && rows[0].high[i] < ceiling &&
           rows[1].high[i] < ceiling)
        i++;
    return i > first ? i - 1 : first;
}

hl_grid_loops hl_plain_grid_loops(void)
{
    return (hl_grid_loops){plain_slopes, plain_cull};
}

#ifdef HL_AVX2
#include <immintrin.h>

HL_AVX2 static void vector_slopes(const hl_sample_row *row, size_t count, ptrdiff_t stride)
{
    fill_row(row, count, stride);
}

HL_AVX2 static size_t vector_cull(const hl_sample_row rows[2], size_t first, size_t end, double floor,
                                  double ceiling)
{
    size_t i = first;
    for (; i + 3 <= end; i += 4) {
        int inside = 15;
        for (int row = 0; row < 2; row++)
            inside &= _mm256_movemask_pd(_mm256_and_pd(
                _mm256_cmp_pd(_mm256_loadu_pd(rows[row].low + i), _mm256_set1_pd(floor), _CMP_GT_OQ),
                _mm256_cmp_pd(_mm256_loadu_pd(rows[row].high + i), _mm256_set1_pd(ceiling), _CMP_LT_OQ)));
        if (inside != 15) {
            i += (size_t)hl_lowest_bit(~(unsigned)inside);
            return i > first ? i - 1 : first;
        }
    }
    return plain_cull(rows, i > first ? i - 1 : first, end, floor, ceiling);
}
#endif

hl_grid_loops hl_fastest_grid_loops(void)
{
#ifdef HL_AVX2
    if (hl_has_avx2())
        return (hl_grid_loops){vector_slopes, vector_cull};
#endif
    return hl_plain_grid_loops();
}

/* A little less, so that no rounding passes it. */
static void hold_within(double room, double *along, double *down)
{
    double share = (1 - 1e-9) * room / ((fabs(*along) + fabs(*down)) / 4);
    if (share < 1) {
        *along *= share;
        *down *= share;
    }
}

static bool is_parabola(const double *z, ptrdiff_t step)
{
    double bend = z[-step] - 2 * z[0] + z[step], noise = 1e-9 * fabs(bend);
    return !(fabs(z[-2 * step] - 2 * z[-step] + z[0] - bend) > noise) &&
           !(fabs(z[0] - 2 * z[step] + z[2 * step] - bend) > noise);
}

void hl_calm_slopes(const double *z, ptrdiff_t stride, double height, double *along, double *down)
{
    if (is_parabola(z, 1) && is_parabola(z, stride))
        return;
    if ((z[0] - z[-1]) * (z[1] - z[0]) <= 0)
        *along = 0;
    if ((z[0] - z[-stride]) * (z[stride] - z[0]) <= 0)
        *down = 0;
    /* At the rim, a slope may well run on past the last sample. */
    bool rim = isnan(z[-1] + z[1] + z[-stride] + z[stride]);
    if (!rim && !isnan(hl_passed_height(z, stride, *along, *down)))
        hold_within(fabs(height - z[0]), along, down);
}

void hl_range_around(const double *z, ptrdiff_t stride, double *low, double *high)
{
    *low = *high = z[0];
    for (ptrdiff_t i = 0; i < 9; i++) {
        *low = fmin(*low, z[(i / 3 - 1) * stride + i % 3 - 1]);
        *high = fmax(*high, z[(i / 3 - 1) * stride + i % 3 - 1]);
    }
}

void hl_hold_slopes(const double *z, ptrdiff_t stride, bool above, double *along, double *down)
{
    double low, high;
    hl_range_around(z, stride, &low, &high);
    hold_within(above ? z[0] - low : high - z[0], along, down);
}
