/* The surface of one polynomial. A quadratic is one element; a higher degree is a grid of cells that is fine
 * enough for the tolerance. */
#include "base/option_table.h"
#include "contour/surface/grid/cell.h"
#include "contour/surface/surface.h"
#include "contour/surface/trend/polynomial.h"

enum { MOST_CELLS = 1 << 20, BLOCK = 16, RANGE_STEPS = 64 };

typedef struct {
    hl_surface surface;
    hl_polynomial f;
    hl_box box;
    hl_grid grid;
    size_t cells; /* along each side; a power of two */
    double error; /* of the cells' heights */
    hl_subdivision subdivision;
} trend_surface;

static hl_point in_box(hl_box box, double across, double up)
{
    return (hl_point){across < 1 ? box.xmin + across * (box.xmax - box.xmin) : box.xmax,
                      up < 1 ? box.ymin + up * (box.ymax - box.ymin) : box.ymax};
}

static bool trace_quadratic(const hl_surface *surface, int buffer, size_t part, hl_tracer *tracer)
{
    (void)buffer, (void)part;
    /* The inner nodes are at no round fraction, so that a conic seldom ties with them. */
    static const double u = 0.4142135623730951, v = 0.5772156649015329;
    const hl_point places[9] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {u, 0}, {1, v}, {u, 1}, {0, v}, {u, v}};
    const trend_surface *own = (const trend_surface *)surface;
    hl_element element = {0};
    for (int i = 0; i < 9; i++) {
        element.nodes[i] = in_box(own->box, places[i].x, places[i].y);
        element.heights[i] = hl_polynomial_at(&own->f, element.nodes[i]);
    }
    for (int i = 0; i < own->subdivision.edge_count; i++) {
        const uint8_t *ends = own->subdivision.ends[i];
        hl_point d = hl_sub(element.nodes[ends[1]], element.nodes[ends[0]]);
        double bend =
            own->f.terms[2][0] * d.x * d.x + own->f.terms[1][1] * d.x * d.y + own->f.terms[0][2] * d.y * d.y;
        element.controls[i] = (element.heights[ends[0]] + element.heights[ends[1]] - bend) / 2;
    }
    return hl_trace_element(tracer, &own->subdivision, &element);
}

/* The most that the terms from one degree up can add to the height, or with `order` 1 to the slope, within
 * `radius` of the centre. */
static double most_from(const hl_polynomial *f, int least_degree, int order, double radius)
{
    double sum = 0;
    for (int degree = f->degree; degree >= order; degree--) {
        sum *= radius;
        for (int j = 0; j <= degree && degree >= least_degree; j++)
            sum += (order ? degree : 1) * fabs(f->terms[degree - j][j]);
    }
    return sum;
}

static bool reaches_a_level(const hl_levels *levels, double height, double reach)
{
    return hl_rank(levels, height - reach) != hl_rank(levels, height + reach);
}

static bool trace_cell(const trend_surface *own, hl_tracer *tracer, size_t column, size_t row)
{
    hl_cell cell = {(ptrdiff_t)column, (ptrdiff_t)row,
                    .open = {row == 0, column + 1 == own->cells, row + 1 == own->cells, column == 0}};
    for (int q = 0; q < 4; q++) {
        hl_polynomial local =
            hl_polynomial_about(&own->f, hl_grid_point(&own->grid, (double)(column + hl_corner_column(q)),
                                                       (double)(row + hl_corner_row(q))));
        cell.z[q] = local.terms[0][0];
        cell.along[q] = local.terms[1][0] * own->grid.transform[1];
        cell.down[q] = local.terms[0][1] * own->grid.transform[5];
    }
    return hl_trace_cell(tracer, &own->subdivision, &own->grid, &cell);
}

/* Quarters a square of cells, and passes over the squares that no level can meet. */
static bool trace_square(const trend_surface *own, hl_tracer *tracer, size_t column, size_t row, size_t side)
{
    const hl_contouring *settings = tracer->arcs.settings;
    double half = (double)side / 2, radius = half * hypot(own->grid.transform[1], own->grid.transform[5]);
    hl_polynomial local =
        hl_polynomial_about(&own->f, hl_grid_point(&own->grid, (double)column + half, (double)row + half));
    bool on_rim = !column || !row || column + side == own->cells || row + side == own->cells;
    if (!(on_rim && hl_wants_bands(settings)) &&
        !reaches_a_level(&settings->levels, local.terms[0][0], most_from(&local, 1, 0, radius) + own->error))
        return true;
    if (side == 1)
        return trace_cell(own, tracer, column, row);
    side /= 2;
    for (size_t i = 0; i < 4; i++)
        if (!trace_square(own, tracer, column + i % 2 * side, row + i / 2 * side, side))
            return false;
    return true;
}

static bool trace_cells(const hl_surface *surface, int buffer, size_t part, hl_tracer *tracer)
{
    (void)buffer;
    const trend_surface *own = (const trend_surface *)surface;
    size_t side = own->cells / BLOCK;
    return trace_square(own, tracer, part % BLOCK * side, part / BLOCK * side, side);
}

/* Whether heights that are wrong by `error` move each line in a square by less than `within`. Uphill from any
 * point the height gains at least the slope times the distance, and beside a summit or saddle the gentler
 * curvature stands in for the slope. */
static bool is_fine_enough(const trend_surface *own, const hl_levels *levels, hl_box square, double within)
{
    double radius = hypot(square.xmax - square.xmin, square.ymax - square.ymin) / 2;
    hl_point centre = hl_box_centre(square);
    hl_polynomial f = hl_polynomial_about(&own->f, centre);
    double slope = hypot(f.terms[1][0], f.terms[0][1]) - most_from(&f, 2, 1, radius + within);
    if (slope * within >= own->error ||
        !reaches_a_level(levels, f.terms[0][0], most_from(&f, 1, 0, radius) + own->error))
        return true;
    if (radius < within) {
        double xx = f.terms[2][0], yy = f.terms[0][2];
        return fabs(fabs(xx + yy) - hypot(xx - yy, f.terms[1][1])) / 2 * within * within >= own->error;
    }
    for (int i = 0; i < 4; i++) {
        if (!is_fine_enough(own, levels, hl_box_between(centre, hl_box_corner(square, i)), within))
            return false;
    }
    return true;
}

/* The cells reproduce the terms up to degree 2 about their centres, and the rest no worse than twice over. */
static hl_status choose_cell_size(trend_surface *own, hl_contouring *settings, hl_error *error)
{
    double within = settings->tolerance /= 2;
    hl_point size = {own->box.xmax - own->box.xmin, own->box.ymax - own->box.ymin};
    for (own->cells = BLOCK; own->cells <= MOST_CELLS; own->cells *= 2) {
        hl_point step = hl_times(size, 1 / (double)own->cells);
        own->error = 0;
        for (int i = 0; i < 4; i++) {
            hl_polynomial corner = hl_polynomial_about(&own->f, hl_box_corner(own->box, i));
            own->error = fmax(own->error, 2 * most_from(&corner, 3, 0, fmax(step.x, step.y) / 2) +
                                              0x1p-48 * fabs(corner.terms[0][0]));
        }
        own->grid = (hl_grid){
            .columns = own->cells + 1,
            .rows = own->cells + 1,
            .transform = {own->box.xmin - step.x / 2, step.x, 0, own->box.ymin - step.y / 2, 0, step.y}};
        if (hl_norm(step) <= within || is_fine_enough(own, &settings->levels, own->box, within))
            return HL_OK;
    }
    return hl_fail(error, HL_LIMIT,
                   "this trend needs more than %d patches across for so fine a tolerance: raise TOLERANCE",
                   MOST_CELLS);
}

static hl_status choose_levels(const trend_surface *own, hl_contouring *settings, hl_error *error)
{
    double lowest = INFINITY, highest = -INFINITY;
    for (int row = 0; row <= RANGE_STEPS; row++)
        for (int column = 0; column <= RANGE_STEPS; column++) {
            double z = hl_polynomial_at(
                &own->f, in_box(own->box, (double)column / RANGE_STEPS, (double)row / RANGE_STEPS));
            lowest = fmin(lowest, z);
            highest = isnan(z) ? INFINITY : fmax(highest, z);
        }
    return hl_choose_levels(settings, lowest, highest, "", error);
}

static void free_surface(hl_surface *surface)
{
    free(surface);
}

static hl_status surface_of(const hl_polynomial *f, hl_box box, hl_contouring *settings, hl_surface **surface,
                            hl_error *error)
{
    bool exact = f->degree <= 2;
    double width = box.xmax - box.xmin, height = box.ymax - box.ymin;
    HL_TRY(hl_choose_tolerance(settings, box, fmin(width, height),
                               hypot(width, height) * (exact ? 1e-5 : 1e-4), error));
    trend_surface *own = HL_NEW(trend_surface, 1);
    HL_TRY(hl_allocated(own, error));
    *own = (trend_surface){
        .surface = {exact ? 1 : BLOCK * BLOCK, NULL, exact ? trace_quadratic : trace_cells, free_surface},
        .f = *f,
        .box = box,
        .subdivision = exact ? hl_fan_subdivision(4) : hl_quartered_subdivision()};
    *surface = &own->surface;
    HL_TRY(choose_levels(own, settings, error));
    return exact ? HL_OK : choose_cell_size(own, settings, error);
}

hl_status hl_trend_surface(const hl_grid *grid, hl_path points, hl_contouring *settings, hl_surface **surface,
                           hl_error *error)
{
    hl_contour_report *report = &settings->report;
    hl_polynomial f = {.degree = (int)settings->options.fit};
    hl_box box;
    HL_TRY(hl_refuse_point_options(settings, "a trend", error));
    HL_TRY(hl_fit_polynomial(grid, points, &f, &box, &report->residual, &settings->options.work, error));
    hl_polynomial plain = hl_polynomial_about(&f, (hl_point){0, 0});
    report->centre = f.centre;
    report->coefficient_count = hl_polynomial_list(&f, report->centred);
    hl_polynomial_list(&plain, report->coefficients);
    if (hl_has_window(settings))
        box = hl_box_join(box, settings->options.window);
    return surface_of(&f, box, settings, surface, error);
}

hl_status hl_equation_surface(const double *coefficients, hl_contouring *settings, hl_surface **surface,
                              hl_error *error)
{
    const char *text = settings->options.quadratic;
    double parsed[6];
    if (!coefficients && (!text || hl_parse_list(text, parsed, 6) != 6))
        return hl_fail(error, HL_INVALID,
                       "QUADRATIC=%.200s is not valid: give six numbers a/b/c/d/e/f, for a*x*x + b*x*y + "
                       "c*y*y + d*x + e*y + f",
                       text ? text : "");
    if (!hl_has_window(settings))
        return hl_fail(error, HL_INVALID,
                       "an equation has no bounds, so it needs WINDOW=xmin/ymin/xmax/ymax");
    if (settings->options.fit != HL_FIT_LOCAL)
        return hl_fail(error, HL_INVALID, "FIT is for heights from a source, not for an equation");
    HL_TRY(hl_refuse_point_options(settings, "an equation", error));
    hl_polynomial f = hl_quadratic(coefficients ? coefficients : parsed);
    return surface_of(&f, settings->options.window, settings, surface, error);
}
