/* Each round bends the surface less, as a thin plate would settle, and then holds it to the tolerance. Rounds
 * with a wide stride take out wide steps. They count only where the surface then needs no holding, since
 * elsewhere they would flatten true relief. */
#include "contour/surface/grid/steps.h"

/* A round reaches twice its stride, and a wide one 3.5 times: 76 in all, beyond HL_WATER_REACH. */
static const size_t strides[] = {1, 2, 4, 8, 4, 2, 1, 1};
enum { WIDEST = 8, ROWS_AT_ONCE = 32 };
/* A wide round counts in full while the mean holding nearby is below this share of the tolerance, and not at
 * all from twice that. */
#define LITTLE_HOLDING 0.004

typedef struct {
    size_t columns, rows, stride;
    const double *samples;
    const uint8_t *water;
    double allowed[2], tolerance; /* about a sample */
    double *z, *settled;
    float *holding, *spread;
    const double *holes; /* a row of them */
    const float *zeros;
    double *lines;       /* for each thread, a row between holes */
    float *spread_lines; /* and one between zeros */
} smoothing;

/* A second difference that a hole or the edge leaves unknown is no bend, so that the plate's edge is free. */
static inline double bend(double a, double b, double c)
{
    double value = (a - b) + (c - b);
    return value == value ? value : 0;
}

/* Settles the middle one of five rows, or of one row shifted five ways. */
HL_VECTORIZED static void settle(const double *const from[5], double *restrict to, size_t count)
{
    const double *a = from[0], *b = from[1], *c = from[2], *d = from[3], *e = from[4];
    for (size_t i = 0; i < count; i++)
        to[i] = c[i] - (bend(a[i], b[i], c[i]) - 2 * bend(b[i], c[i], d[i]) + bend(c[i], d[i], e[i])) / 16;
}

static inline double held(double z, double sample, const double allowed[2], uint8_t water)
{
    z = HL_CLAMP(z, sample + allowed[0], sample + allowed[1]);
    return water ? sample : z;
}

HL_VECTORIZED static void measure_holding(const smoothing *job, size_t first)
{
    const double *settled = job->settled + first, *samples = job->samples + first, unit = 1 / job->tolerance;
    const double allowed[2] = {job->allowed[0], job->allowed[1]};
    float *restrict holding = job->holding + first;
    for (size_t i = 0, count = job->columns; i < count; i++) {
        double share = fabs(settled[i] - held(settled[i], samples[i], allowed, 0)) * unit;
        holding[i] = (float)(share > 0 ? HL_MIN(share, 1e6) : 0);
    }
}

static bool settle_row(void *context, size_t row, int worker)
{
    const smoothing *job = context;
    double *line = job->lines + (size_t)worker * (job->columns + 4 * WIDEST) + 2 * WIDEST;
    const double *down[5], *along[5];
    for (size_t i = 0; i < 5; i++) {
        size_t other = row + i * job->stride - 2 * job->stride;
        down[i] = other < job->rows ? job->z + other * job->columns : job->holes;
        along[i] = line - 2 * job->stride + i * job->stride;
    }
    settle(down, line, job->columns);
    settle(along, job->settled + row * job->columns, job->columns);
    if (job->stride > 1)
        measure_holding(job, row * job->columns);
    return true;
}

HL_VECTORIZED static void blur(const float *a, const float *b, const float *c, float *restrict to,
                               size_t count)
{
    for (size_t i = 0; i < count; i++)
        to[i] = (a[i] + 2 * b[i] + c[i]) / 4;
}

/* Blurs a row 1-2-1 each way, with nothing beyond the block. */
static void spread_row(const smoothing *job, const float *from, size_t row, size_t stride, float *line,
                       float *to)
{
    const float *middle = from + row * job->columns;
    blur(row >= stride ? middle - stride * job->columns : job->zeros, middle,
         row + stride < job->rows ? middle + stride * job->columns : job->zeros, line, job->columns);
    blur(line - stride, line, line + stride, to, job->columns);
}

static float *spread_line(const smoothing *job, int worker)
{
    return job->spread_lines + (size_t)worker * (job->columns + 4 * WIDEST) + 2 * WIDEST;
}

static bool spread_holding(void *context, size_t row, int worker)
{
    const smoothing *job = context;
    spread_row(job, job->holding, row, job->stride, spread_line(job, worker),
               job->spread + row * job->columns);
    return true;
}

HL_VECTORIZED static void move_row(const smoothing *job, size_t first, const float *holding)
{
    const double *settled = job->settled + first, *samples = job->samples + first;
    const double allowed[2] = {job->allowed[0], job->allowed[1]};
    const uint8_t *water = job->water + first;
    double *restrict z = job->z + first;
    for (size_t i = 0, count = job->columns; i < count; i++) {
        double share = 2 - holding[i] * (1 / LITTLE_HOLDING),
               target = held(settled[i], samples[i], allowed, water[i]);
        z[i] = share >= 1 ? target : z[i] + HL_MAX(share, 0) * (target - z[i]);
    }
}

static bool hold_row(void *context, size_t row, int worker)
{
    const smoothing *job = context;
    float *holding = job->holding + row * job->columns;
    if (job->stride > 1)
        spread_row(job, job->spread, row, job->stride / 2, spread_line(job, worker), holding);
    move_row(job, row * job->columns, job->stride > 1 ? holding : job->zeros);
    return true;
}

static bool run_rounds(smoothing *job, hl_team *team)
{
    for (size_t i = 0; i < HL_COUNT(strides); i++) {
        job->stride = strides[i];
        if (!hl_team_parallel(team, job->rows, ROWS_AT_ONCE, settle_row, job) ||
            (job->stride > 1 && !hl_team_parallel(team, job->rows, ROWS_AT_ONCE, spread_holding, job)) ||
            !hl_team_parallel(team, job->rows, ROWS_AT_ONCE, hold_row, job))
            return false;
    }
    return true;
}

bool hl_smooth_steps(double *heights, size_t columns, size_t rows, const hl_contour_options *options,
                     hl_team *team)
{
    size_t count = columns * rows, padding = (size_t)team->threads * (columns + 4 * WIDEST);
    double *doubles = HL_NEW(double, 2 * count + columns + padding);
    float *floats = HL_NEW(float, 2 * count + columns + padding);
    uint8_t *water = HL_NEW(uint8_t, count);
    bool ok = doubles && floats && water &&
              hl_find_water(heights, columns, rows, 2.001 * options->z_tolerance, water);
    if (ok) {
        smoothing job = {columns,
                         rows,
                         .samples = memcpy(doubles, heights, count * sizeof *heights),
                         .water = water,
                         .tolerance = options->z_tolerance,
                         .z = heights,
                         .settled = doubles + count,
                         .holding = floats,
                         .spread = floats + count,
                         .holes = doubles + 2 * count,
                         .zeros = floats + 2 * count,
                         .lines = doubles + 2 * count + columns,
                         .spread_lines = floats + 2 * count + columns};
        hl_allowed_heights(options, 0, 0, job.allowed);
        for (size_t i = 0; i < columns + padding; i++)
            doubles[2 * count + i] = NAN;
        ok = run_rounds(&job, team);
    }
    free(doubles);
    free(floats);
    free(water);
    return ok;
}
