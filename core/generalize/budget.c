/* The count falls about as a power of the tolerance, so the search is by secants between logarithms. A sample
 * of a large source gives the first guess. */
#include "generalize/budget.h"

#include "base/error.h"
#include "base/text.h"
#include "geometry/shapes/shape_list.h"

/* The search ends between this share of the budget and all of it, and aims between the two. */
#define LEAST_SHARE 0.95
#define AIM 0.978
/* The fewest chords of a smooth curve go as the inverse square root of the tolerance. */
#define USUAL_SLOPE (-0.5)
/* The most that one try changes the tolerance by. */
#define LONGEST_STRIDE 16.0
/* A count that is still this share of what it was at a quarter of the tolerance has reached its floor. */
#define LEVELLED_OFF 0.97
enum { MOST_TRIES = 30, SAMPLED_VERTICES = 60000 };

typedef struct {
    double tolerance; /* 0 before there is such a try */
    double count;
} attempt;

typedef struct {
    hl_generalization job;
    hl_unit unit;
    double least, most; /* the range of tolerances */
    double budget, slope;
    attempt over, under, last; /* the nearest tries on each side of the budget, and the latest */
    hl_map_result *best;
    double best_tolerance;
} search;

/* Four digits are as fine as the count can tell, and can be typed back. */
static double rounded(double tolerance)
{
    char text[32];
    hl_format(text, sizeof text, "%.3e", tolerance);
    hl_parse_number(text, &tolerance);
    return tolerance;
}

static hl_status try_tolerance(search *self, double tolerance, hl_error *error)
{
    hl_map_result *made = NULL;
    hl_team *team = self->job.team;
    team->ceiling = 1 - 0.6 * (1 - team->done); /* nobody knows how many tries there will be */
    hl_status status = hl_generalize_at(&self->job, (hl_length){tolerance, self->unit},
                                        self->last.tolerance > 0, &made, error);
    team->ceiling = 1;
    HL_TRY(status);
    attempt now = {tolerance, fmax((double)made->shapes.points.count, 1)};
    if (self->last.tolerance > 0)
        self->slope =
            fmin(log(now.count / self->last.count) / log(now.tolerance / self->last.tolerance), -0.01);
    self->last = now;
    if (now.count > self->budget)
        self->over = now;
    else
        self->under = now;
    if (now.count <= self->budget && (!self->best || now.count >= (double)self->best->shapes.points.count)) {
        HL_SWAP(hl_map_result *, self->best, made);
        self->best_tolerance = tolerance;
    }
    hl_map_result_free(made);
    return HL_OK;
}

static double next_tolerance(const search *self)
{
    double stride = pow(AIM * self->budget / self->last.count, 1 / self->slope);
    double next = self->last.tolerance * HL_CLAMP(stride, 1 / LONGEST_STRIDE, LONGEST_STRIDE);
    if (self->over.tolerance > 0 && self->under.tolerance > 0 &&
        !(next > self->over.tolerance && next < self->under.tolerance))
        next = sqrt(self->over.tolerance * self->under.tolerance);
    return rounded(HL_CLAMP(next, self->least, self->most));
}

static hl_status run_search(search *self, double tolerance, hl_error *error)
{
    for (int tries = 0;
         tries < MOST_TRIES && tolerance != self->over.tolerance && tolerance != self->under.tolerance;
         tries++) {
        attempt before = self->last;
        HL_TRY(try_tolerance(self, tolerance, error));
        if (self->last.count <= self->budget && self->last.count >= LEAST_SHARE * self->budget)
            break;
        if (!self->best && self->last.tolerance > 4 * before.tolerance &&
            self->last.count > LEVELLED_OFF * before.count && tries > 0)
            break;
        tolerance = next_tolerance(self);
    }
    return HL_OK;
}

/* The sample is every so many of the shapes, so it takes many of them, and ones that need no others. */
static hl_status guess_from_sample(search *whole, double *tolerance, hl_error *error)
{
    const hl_map *map = whole->job.map;
    size_t stride = map->shapes->points.count / SAMPLED_VERTICES;
    if (stride < 4 || map->shapes->shapes.count < 50 * stride || map->layers.count > 1 ||
        map->layer_numbers || map->texts.count)
        return HL_OK;
    hl_map sample = {.layers = map->layers};
    sample.shapes = &sample.own;
    bool ok = true;
    for (size_t i = 0; ok && i < map->shapes->shapes.count; i += stride)
        ok = hl_copy_shape(&sample.own, map->shapes, i);
    hl_team team;
    hl_team_init_share(&team, whole->job.team);
    search part = *whole;
    part.job.map = &sample;
    part.job.team = &team;
    part.budget /= (double)stride;
    hl_status status = ok ? run_search(&part, *tolerance, error) : hl_no_memory(error);
    if (status == HL_OK && part.best) {
        *tolerance = part.best_tolerance;
        whole->slope = part.slope;
    }
    hl_map_result_free(part.best);
    hl_shapes_release(&sample.own);
    return status;
}

/* A ring needs four vertices, as does a closed line that is to stay simple. Where parts may be left out,
 * there is no telling. */
static double fewest_possible(const hl_generalization *job)
{
    const hl_shapes *shapes = job->map->shapes;
    double count = 0;
    for (size_t layer = 0; layer < job->map->layers.count; layer++)
        if (hl_leaves_things_out(&job->layers[layer].selection))
            return count;
    for (size_t i = 0; i < shapes->parts.count; i++) {
        hl_path path = hl_part_path(shapes, i);
        bool round = hl_is_ring(&shapes->parts.at[i]) ||
                     (job->layers->options.topology && hl_is_closed(path.points, path.count) &&
                      hl_ring_area2(path.points, path.count) != 0);
        count += (double)HL_MIN(path.count, round ? 4 : 2);
    }
    return count;
}

static double count_points(const hl_shapes *shapes)
{
    double count = 0;
    HL_EACH (const hl_part, part, shapes->parts)
        if (part->kind == HL_POINT)
            count += part->count;
    return count;
}

/* Points pass through, so a percentage is of the other vertices. */
static double budget_for(hl_budget given, const hl_shapes *shapes)
{
    double points = count_points(shapes), others = (double)shapes->points.count - points;
    if (others == 0)
        return fmax(points, 1);
    return fmax(given.is_percent ? points + given.value * others / 100 : given.value, 1);
}

static search begin_search(const hl_generalization *job)
{
    const hl_shapes *shapes = job->map->shapes;
    const hl_ground *ground = &job->layers->options.ground;
    double extent = 0, snap = 0;
    if (shapes->points.count)
        extent = hl_ground_metres(ground) *
                 hl_box_diagonal(hl_box_around(shapes->points.at, shapes->points.count));
    extent = extent > 0 ? fmin(extent, 1e90) : 1;
    for (size_t layer = 0; layer < job->map->layers.count; layer++)
        snap = fmax(snap, hl_length_metres(job->layers[layer].options.rules.snap, ground));
    double cell = hl_length_metres(job->layers->options.precision, ground);
    double least = fmax(1e-9 * extent, fmax(2.01 * snap, HL_AMPLE_CELLS * cell));
    return (search){.job = *job,
                    .unit = ground->kind == HL_GROUND_UNKNOWN ? HL_LAYER_UNITS : HL_METRES,
                    .least = least,
                    .most = fmax(extent, least),
                    .budget = budget_for(job->layers->options.vertices, shapes),
                    .slope = USUAL_SLOPE,
                    .last.count = fewest_possible(job)};
}

/* A step of natural linework is about ten times as long as its tolerance. */
static double first_guess(const search *self)
{
    const hl_shapes *shapes = self->job.map->shapes;
    double length = 0;
    HL_EACH (const hl_part, part, shapes->parts)
        length += hl_line_length(shapes->points.at + part->first, part->count);
    length *= hl_ground_metres(&self->job.layers->options.ground);
    return rounded(HL_CLAMP(length / self->budget / 10, self->least, self->most));
}

hl_status hl_generalize_to_budget(const hl_generalization *job, hl_length *found, hl_map_result **result,
                                  hl_error *error)
{
    search self = begin_search(job);
    double tolerance = first_guess(&self);
    hl_status status = HL_OK;
    if (self.last.count <= self.budget) {
        status = guess_from_sample(&self, &tolerance, error);
        if (status == HL_OK)
            status = run_search(&self, tolerance, error);
    }
    if (status == HL_OK && !self.best)
        status = hl_fail(
            error, HL_INVALID,
            "no tolerance leaves as few as %.0f vertices: the parts and their topology need at least %.0f. "
            "Give more VERTICES, or a MIN_SIZE",
            floor(self.budget), self.last.count);
    if (status != HL_OK) {
        hl_map_result_free(self.best);
        return status;
    }
    if (count_points(job->map->shapes) < (double)job->map->shapes->points.count)
        *found = (hl_length){self.best_tolerance, self.unit};
    *result = self.best;
    return HL_OK;
}
