/* Fits a quadratic around each scattered point, by weighted least squares over its neighbours in the mesh. */
#include "contour/surface/least_squares.h"
#include "contour/surface/scattered/gradients.h"

enum { GRADIENT_NEIGHBOURS = 12, SMOOTHING_NEIGHBOURS = 24 };

/* A fit is trusted less as its residual nears this share of a plane's. */
#define DOUBT 0.4
/* And as the square of its difference from the network's gradient nears this many times its own variance. */
enum { SIGNIFICANT = 4 };

typedef struct {
    hl_indices points; /* the centre, then ring after ring around it */
    uint32_t *seen;    /* for each point, the last search that met it */
    uint32_t search;
} neighbourhood;

typedef struct {
    const hl_mesh *mesh;
    const hl_contouring *settings;
    neighbourhood scratch[HL_MAX_THREADS];
    double smoothing, *heights;
    hl_point *gradients;
} fitting;

static bool gather(const hl_mesh *mesh, neighbourhood *nearby, uint32_t centre, size_t wanted)
{
    if ((!nearby->seen && !(nearby->seen = HL_NEW(uint32_t, mesh->points.count))) ||
        !HL_RESERVE(nearby->points, 4 * wanted + 2))
        return false;
    hl_indices *points = &nearby->points;
    nearby->seen[centre] = ++nearby->search;
    points->at[0] = centre;
    points->count = 1;
    for (size_t at = 0, ring_end = 1; at < points->count && (at < ring_end || points->count <= wanted);
         at++) {
        if (at == ring_end)
            ring_end = points->count;
        uint32_t first = mesh->starts[points->at[at]], count = mesh->starts[points->at[at] + 1] - first;
        for (uint32_t i = 0; i < count && points->count < 4 * wanted; i += 1 + count / (uint32_t)wanted)
            if (nearby->seen[mesh->neighbours[first + i]] != nearby->search &&
                mesh->roles.at[mesh->neighbours[first + i]] != HL_IN_BAY) {
                nearby->seen[mesh->neighbours[first + i]] = nearby->search;
                points->at[points->count++] = mesh->neighbours[first + i];
            }
    }
    return true;
}

/* The terms are 1, x, y, xx, xy and yy, in units of the neighbours' usual distance. */
typedef struct {
    double unit;
    double plane[6], quadratic[6];
    bool determined;
    double variance; /* of the quadratic's gradient, for residuals of 1 */
} local_fit;

/* Returns the neighbour's weight, which starts to fall at the square root of `core` units. */
static double terms_of(const hl_mesh *mesh, const hl_indices *points, size_t i, double unit, double core,
                       double terms[6])
{
    hl_point d = hl_times(hl_mesh_vector(mesh, points->at[0], points->at[i]), 1 / unit);
    memcpy(terms, (const double[6]){1, d.x, d.y, d.x * d.x, d.x * d.y, d.y * d.y}, 6 * sizeof *terms);
    double distance2 = hl_dot(d, d) + core;
    return 1 / (distance2 * distance2);
}

/* With `through` 1 the fit passes through the centre's own height, and has no constant term. */
static local_fit fit_around(const hl_mesh *mesh, const hl_indices *points, int through)
{
    local_fit fit = {0};
    double roots = 0, terms[6];
    for (size_t i = 1; i < points->count; i++)
        roots += sqrt(hl_norm(hl_mesh_vector(mesh, points->at[0], points->at[i])));
    roots /= (double)points->count - 1;
    fit.unit = roots * roots;
    hl_normal_equations equations;
    hl_equations_init(&equations, 6 - through);
    for (size_t i = (size_t)through; i < points->count; i++) {
        double weight = terms_of(mesh, points, i, fit.unit, through ? 0.1 : 3, terms);
        hl_equations_add(&equations, terms + through, mesh->z.at[points->at[i]] - mesh->z.at[points->at[0]],
                         weight);
    }
    hl_equations_solve(&equations, 3 - through, 1e-12, fit.plane + through);
    fit.determined = !hl_equations_solve(&equations, 6 - through, 1e-7, fit.quadratic + through);
    for (int axis = 0; through && fit.determined && axis < 2; axis++) {
        double column[5];
        for (int k = 0; k < 5; k++)
            equations.sums[k] = k == axis;
        hl_equations_solve(&equations, 5, 1e-7, column);
        fit.variance += column[axis];
    }
    return fit;
}

/* Sums of weighted squares over the neighbours. */
typedef struct {
    double relief, plane, quadratic;
} residuals;

static residuals residuals_of(const hl_mesh *mesh, const hl_indices *points, const local_fit *fit)
{
    residuals sums = {0};
    double terms[6];
    for (size_t i = 1; i < points->count; i++) {
        double weight = terms_of(mesh, points, i, fit->unit, 0.1, terms);
        double flat = mesh->z.at[points->at[i]] - mesh->z.at[points->at[0]], curved = flat;
        sums.relief += weight * flat * flat;
        for (int k = 1; k < 6; k++) {
            flat -= fit->plane[k] * terms[k];
            curved -= fit->quadratic[k] * terms[k];
        }
        sums.plane += weight * flat * flat;
        sums.quadratic += weight * curved * curved;
    }
    return sums;
}

static bool refine_gradient(void *context, size_t point, int worker)
{
    fitting *job = context;
    const hl_mesh *mesh = job->mesh;
    neighbourhood *nearby = &job->scratch[worker];
    local_fit fit = {0};
    for (size_t wanted = GRADIENT_NEIGHBOURS; !fit.determined && wanted <= 3 * GRADIENT_NEIGHBOURS;
         wanted *= 3) {
        if (!gather(mesh, nearby, (uint32_t)point, wanted))
            return false;
        /* Any six heights lie on a quadratic, which says nothing unless they are all that there is. */
        if (nearby->points.count <= 6 && mesh->points.count != 6)
            return true;
        fit = fit_around(mesh, &nearby->points, 1);
    }
    if (!fit.determined)
        return true;
    residuals sums = residuals_of(mesh, &nearby->points, &fit);
    hl_point *own = &job->gradients[point],
             fitted = {fit.quadratic[1] / fit.unit, fit.quadratic[2] / fit.unit};
    bool exact = sums.quadratic <= 1e-16 * sums.relief;
    if (exact) {
        /* Any three level rows lie on a quadratic, so only one through all the heights may overshoot freely.
         */
        bool unbounded = mesh->on_quadratic && job->settings->options.safe_side == HL_SAFE_NONE;
        *own = unbounded ? fitted : hl_limit_gradient(mesh, job->settings, (uint32_t)point, fitted);
    } else if (mesh->roles.at[point] != HL_ON_BREAKLINE) {
        double noise =
            fit.variance * sums.quadratic / (double)(nearby->points.count - 6) / (fit.unit * fit.unit);
        double trust = 1 - fmax(sums.quadratic / (DOUBT * DOUBT * sums.plane),
                                SIGNIFICANT * noise / hl_distance2(*own, fitted));
        if (trust > 0)
            *own = hl_limit_gradient(mesh, job->settings, (uint32_t)point, hl_between(*own, fitted, trust));
    }
    return true;
}

static bool smooth_height(void *context, size_t point, int worker)
{
    fitting *job = context;
    neighbourhood *nearby = &job->scratch[worker];
    if (!gather(job->mesh, nearby, (uint32_t)point,
                (size_t)(SMOOTHING_NEIGHBOURS * sqrt(fmax(job->smoothing, 1)))))
        return false;
    job->heights[point] = job->mesh->z.at[point];
    if (nearby->points.count > 1 && job->mesh->roles.at[point] != HL_ON_BREAKLINE)
        job->heights[point] +=
            fmin(job->smoothing, 1) * fit_around(job->mesh, &nearby->points, 0).quadratic[0];
    return true;
}

static bool for_each_point(fitting *job, hl_team *team, hl_job fit)
{
    bool ok = hl_team_parallel(team, job->mesh->points.count, 1024, fit, job);
    for (int i = 0; i < team->threads; i++) {
        free(job->scratch[i].points.at);
        free(job->scratch[i].seen);
    }
    return ok;
}

bool hl_smooth_heights(hl_mesh *mesh, const hl_contour_options *options, hl_team *team)
{
    if (!(options->smoothing > 0 || options->z_tolerance > 0))
        return true;
    fitting job = {.mesh = mesh,
                   .smoothing = options->smoothing > 0 ? options->smoothing : 1,
                   .heights = HL_NEW(double, mesh->z.count)};
    bool ok = job.heights && for_each_point(&job, team, smooth_height);
    for (size_t i = 0; ok && i < mesh->z.count; i++) {
        double allowed[2];
        hl_allowed_heights(options, mesh->z.at[i], INFINITY, allowed);
        mesh->z.at[i] = HL_CLAMP(job.heights[i], allowed[0], allowed[1]);
    }
    free(job.heights);
    return ok;
}

bool hl_refine_gradients(const hl_mesh *mesh, const hl_contouring *settings, hl_team *team,
                         hl_point *gradients)
{
    return for_each_point(&(fitting){mesh, settings, .gradients = gradients}, team, refine_gradient);
}
