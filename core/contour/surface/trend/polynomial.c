#include "contour/surface/trend/polynomial.h"

#include "contour/contour_settings.h"
#include "contour/surface/grid/raster.h"
#include "contour/surface/least_squares.h"

double hl_polynomial_at(const hl_polynomial *f, hl_point p)
{
    double sum = 0;
    p = hl_sub(p, f->centre);
    for (int i = f->degree; i >= 0; i--) {
        double inner = 0;
        for (int j = f->degree - i; j >= 0; j--)
            inner = inner * p.y + f->terms[i][j];
        sum = sum * p.x + inner;
    }
    return sum;
}

hl_polynomial hl_polynomial_about(const hl_polynomial *f, hl_point centre)
{
    hl_polynomial moved = *f;
    hl_point by = hl_sub(centre, f->centre);
    moved.centre = centre;
    for (int axis = 0; axis < 2; axis++)
        for (int j = 0; j < f->degree; j++)
            for (int pass = 0; pass < f->degree - j; pass++)
                for (int i = f->degree - j - 1; i >= pass; i--) {
                    if (axis)
                        moved.terms[j][i] += by.y * moved.terms[j][i + 1];
                    else
                        moved.terms[i][j] += by.x * moved.terms[i + 1][j];
                }
    return moved;
}

size_t hl_polynomial_list(const hl_polynomial *f, double *coefficients)
{
    size_t count = 0;
    for (int degree = f->degree; degree >= 0; degree--)
        for (int j = 0; j <= degree; j++)
            coefficients[count++] = f->terms[degree - j][j];
    return count;
}

hl_polynomial hl_quadratic(const double coefficients[6])
{
    const double *c = coefficients;
    return (hl_polynomial){.degree = 2, .terms = {{c[5], c[4], c[2]}, {c[3], c[1]}, {c[0]}}};
}

typedef struct fitting fitting;

struct fitting {
    const hl_grid *grid;
    hl_path points;
    void (*visit)(fitting *fit, hl_point p, double z);
    const hl_work *work;
    hl_polynomial *f;
    hl_box extent;
    hl_point scale;
    double count, lowest, highest, squares;
    /* Sums of x^i y^j, and of that times the residual, with x and y scaled to run from -1 to 1. */
    double moments[2 * HL_MAX_DEGREE + 1][2 * HL_MAX_DEGREE + 1], sums[HL_MAX_DEGREE + 1][HL_MAX_DEGREE + 1];
};

static void visit_row(void *context, const double *heights, size_t count, size_t row)
{
    fitting *fit = context;
    for (size_t i = 0; i < count; i++)
        if (!isnan(heights[i]))
            fit->visit(fit, hl_grid_point(fit->grid, (double)i, (double)row), heights[i]);
}

static hl_status each_sample(fitting *fit, void (*visit)(fitting *, hl_point, double), hl_error *error)
{
    fit->visit = visit;
    if (fit->grid)
        return hl_scan_grid(fit->grid, hl_whole_grid(fit->grid), visit_row, fit, fit->work, error);
    for (size_t i = 0; i < fit->points.count; i++)
        visit(fit, fit->points.points[i], fit->points.z[i]);
    return HL_OK;
}

static void measure(fitting *fit, hl_point p, double z)
{
    fit->extent = hl_box_with(fit->extent, p);
    fit->lowest = HL_MIN(fit->lowest, z);
    fit->highest = HL_MAX(fit->highest, z);
    fit->count++;
}

static void add_moments(fitting *fit, hl_point p, double z)
{
    int degree = fit->f->degree;
    double x = (p.x - fit->f->centre.x) * fit->scale.x, y = (p.y - fit->f->centre.y) * fit->scale.y;
    double powers[2 * HL_MAX_DEGREE + 1] = {1}, power = 1;
    z -= fit->lowest;
    for (int j = 1; j <= 2 * degree; j++)
        powers[j] = powers[j - 1] * y;
    for (int i = 0; i <= 2 * degree; i++, power *= x) {
        for (int j = 0; i + j <= 2 * degree; j++)
            fit->moments[i][j] += power * powers[j];
        for (int j = 0; i + j <= degree; j++)
            fit->sums[i][j] += power * z * powers[j];
    }
}

static void add_residual(fitting *fit, hl_point p, double z)
{
    double residual = z - hl_polynomial_at(fit->f, p);
    fit->squares += residual * residual;
}

static bool solve(const fitting *fit)
{
    int of_x[HL_MOST_TERMS], of_y[HL_MOST_TERMS];
    double solution[HL_MOST_TERMS];
    hl_normal_equations equations = {0};
    for (int degree = 0; degree <= fit->f->degree; degree++)
        for (int j = 0; j <= degree; j++) {
            int own = equations.count++;
            of_x[own] = degree - j;
            of_y[own] = j;
            equations.sums[own] = fit->sums[degree - j][j];
            for (int k = 0; k <= own; k++)
                equations.products[own][k] = fit->moments[of_x[own] + of_x[k]][j + of_y[k]];
        }
    if (hl_equations_solve(&equations, equations.count, 1e-12, solution))
        return false;
    for (int i = 0; i < equations.count; i++)
        fit->f->terms[of_x[i]][of_y[i]] =
            solution[i] * pow(fit->scale.x, of_x[i]) * pow(fit->scale.y, of_y[i]);
    fit->f->terms[0][0] += fit->lowest;
    return true;
}

hl_status hl_fit_polynomial(const hl_grid *grid, hl_path points, hl_polynomial *f, hl_box *extent,
                            double *residual, const hl_work *work, hl_error *error)
{
    fitting fit = {.grid = grid,
                   .points = points,
                   .work = work,
                   .f = f,
                   .extent = HL_EMPTY_BOX,
                   .lowest = INFINITY,
                   .highest = -INFINITY};
    HL_TRY(each_sample(&fit, measure, error));
    int needed = (f->degree + 1) * (f->degree + 2) / 2;
    if (fit.count < needed)
        return hl_fail(error, HL_INVALID, "this FIT needs at least %d heights, and there are %.0f", needed,
                       fit.count);
    if (fmax(-fit.lowest, fit.highest) > 1e30)
        return hl_fail(error, HL_LIMIT,
                       "the heights run from %.9g to %.9g, and the limit for a trend is 1e30: scale them%s",
                       fit.lowest, fit.highest, HL_NODATA_ADVICE);
    *extent = fit.extent;
    f->centre = hl_box_centre(*extent);
    fit.scale = (hl_point){2 / (extent->xmax - extent->xmin), 2 / (extent->ymax - extent->ymin)};
    HL_TRY(each_sample(&fit, add_moments, error));
    if (!solve(&fit))
        return hl_fail(error, HL_INVALID,
                       "the points lie in one line%s, so they do not fix this FIT: add points off it, or "
                       "lower the degree",
                       f->degree > 1 ? ", or on one curve of its degree" : "");
    HL_TRY(each_sample(&fit, add_residual, error));
    *residual = sqrt(fit.squares / fit.count);
    return HL_OK;
}
