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

/* Four digits are as fine as the count can tell, and can be typed back. */
static double rounded(double tolerance)
{
    char text[32];
    hl_format(text, sizeof text, "%.3e", tolerance);
    hl_parse_number(text, &tolerance);
    return tolerance;
}

static double next_tolerance(const hl_budget_search *self)
{
    double stride = pow(AIM * self->budget / self->last.count, 1 / self->slope);
    double next = self->last.tolerance * HL_CLAMP(stride, 1 / LONGEST_STRIDE, LONGEST_STRIDE);
    if (self->over.tolerance > 0 && self->under.tolerance > 0 &&
        !(next > self->over.tolerance && next < self->under.tolerance))
        next = sqrt(self->over.tolerance * self->under.tolerance);
    return rounded(HL_CLAMP(next, self->least, self->most));
}

bool hl_record_try(hl_budget_search *search, size_t count)
{
    hl_budget_try before = search->last, now = {search->next, fmax((double)count, 1)};
    bool fits = now.count <= search->budget, is_best = fits && now.count >= search->best.count;
    if (search->tries++)
        search->slope = fmin(log(now.count / before.count) / log(now.tolerance / before.tolerance), -0.01);
    search->last = now;
    if (fits)
        search->under = now;
    else
        search->over = now;
    if (is_best)
        search->best = now;
    search->next = next_tolerance(search);
    bool has_levelled_off = search->best.tolerance == 0 && search->tries > 1 &&
                            now.tolerance > 4 * before.tolerance && now.count > LEVELLED_OFF * before.count;
    if ((fits && now.count >= LEAST_SHARE * search->budget) || has_levelled_off ||
        search->tries == MOST_TRIES || search->next == search->over.tolerance ||
        search->next == search->under.tolerance)
        search->next = 0;
    return is_best;
}

hl_status hl_check_search(const hl_budget_search *search, hl_error *error)
{
    if (search->best.tolerance > 0)
        return HL_OK;
    return hl_fail(
        error, HL_INVALID,
        "no tolerance leaves as few as %.0f vertices: the parts and their topology need at least %.0f. "
        "Give more VERTICES, or a MIN_SIZE",
        floor(search->budget), search->last.count);
}

/* The caller frees `*best`, whatever the result. Only the first try gives notes. */
static hl_status run_search(const hl_generalization *job, hl_budget_search *search, hl_map_result **best,
                            hl_error *error)
{
    hl_team *team = job->team;
    while (search->next > 0) {
        hl_map_result *made = NULL;
        team->ceiling = 1 - 0.6 * (1 - team->done); /* nobody knows how many tries there will be */
        hl_status status =
            hl_generalize_at(job, (hl_length){search->next, search->unit}, search->tries > 0, &made, error);
        team->ceiling = 1;
        HL_TRY(status);
        if (hl_record_try(search, made->shapes.points.count))
            HL_SWAP(hl_map_result *, *best, made);
        hl_map_result_free(made);
    }
    return HL_OK;
}

/* The sample is every so many of the shapes, so it takes many of them, and ones that need no others. */
size_t hl_sample_stride(const hl_generalization *job, const hl_source_counts *counts)
{
    const hl_map *map = job->map;
    size_t stride = counts->vertices / SAMPLED_VERTICES;
    if (stride < 4 || counts->shapes < 50 * stride || map->layers.count > 1 || map->layer_numbers ||
        map->texts.count || job->layers->options.class_field || job->layers->options.rank_field)
        return 0;
    return stride;
}

hl_status hl_guess_from_sample(const hl_generalization *job, const hl_shapes *sample, size_t stride,
                               hl_budget_search *search, hl_error *error)
{
    hl_map map = {sample, .layers = job->map->layers};
    hl_team team;
    hl_team_init_share(&team, job->team);
    hl_budget_search own = *search;
    hl_map_result *best = NULL;
    own.budget /= (double)stride;
    hl_status status = run_search(&(hl_generalization){&map, job->layers, &team}, &own, &best, error);
    if (best) {
        search->next = own.best.tolerance;
        search->slope = own.slope;
    }
    hl_map_result_free(best);
    return status;
}

/* A ring needs four vertices, as does a closed line that is to stay simple. */
void hl_count_source(const hl_generalization *job, const hl_shapes *shapes, hl_source_counts *counts)
{
    counts->extent = hl_box_join(counts->extent, hl_box_around(shapes->points.at, shapes->points.count));
    counts->shapes += shapes->shapes.count;
    counts->vertices += shapes->points.count;
    for (size_t i = 0; i < shapes->parts.count; i++) {
        hl_path path = hl_part_path(shapes, i);
        bool round = hl_is_ring(&shapes->parts.at[i]) ||
                     (job->layers->options.topology && hl_is_closed(path.points, path.count) &&
                      hl_ring_area2(path.points, path.count) != 0);
        counts->fewest += (double)HL_MIN(path.count, round ? 4 : 2);
        counts->length += hl_line_length(path.points, path.count);
        if (shapes->parts.at[i].kind == HL_POINT)
            counts->points += path.count;
    }
}

/* Where parts may be left out, there is no telling. */
static double fewest_possible(const hl_generalization *job, const hl_source_counts *counts)
{
    for (size_t layer = 0; layer < job->map->layers.count; layer++)
        if (hl_leaves_things_out(&job->layers[layer].selection))
            return 0;
    return counts->fewest;
}

/* Points pass through, so a percentage is of the other vertices. */
static double budget_for(hl_budget given, const hl_source_counts *counts)
{
    double points = (double)counts->points, others = (double)counts->vertices - points;
    if (others == 0)
        return fmax(points, 1);
    return fmax(given.is_percent ? points + given.value * others / 100 : given.value, 1);
}

hl_budget_search hl_begin_search(const hl_generalization *job, const hl_source_counts *counts)
{
    const hl_ground *ground = &job->layers->options.ground;
    double extent = counts->vertices ? hl_ground_metres(ground) * hl_box_diagonal(counts->extent) : 0;
    double snap = 0, cell = hl_length_metres(job->layers->options.precision, ground);
    extent = extent > 0 ? fmin(extent, 1e90) : 1;
    for (size_t layer = 0; layer < job->map->layers.count; layer++)
        snap = fmax(snap, hl_length_metres(job->layers[layer].options.rules.snap, ground));
    double least = fmax(1e-9 * extent, fmax(2.01 * snap, HL_AMPLE_CELLS * cell));
    hl_budget_search search = {.unit = ground->kind == HL_GROUND_UNKNOWN ? HL_LAYER_UNITS : HL_METRES,
                               .least = least,
                               .most = fmax(extent, least),
                               .budget = budget_for(job->layers->options.vertices, counts),
                               .slope = USUAL_SLOPE,
                               .last.count = fewest_possible(job, counts),
                               .has_lines = counts->points < counts->vertices};
    /* A step of natural linework is about ten times as long as its tolerance. */
    double guess = counts->length * hl_ground_metres(ground) / search.budget / 10;
    if (search.last.count <= search.budget)
        search.next = rounded(HL_CLAMP(guess, search.least, search.most));
    return search;
}

static hl_status sample_map(const hl_generalization *job, size_t stride, hl_budget_search *search,
                            hl_error *error)
{
    hl_shapes sample = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < job->map->shapes->shapes.count; i += stride)
        ok = hl_copy_shape(&sample, job->map->shapes, i);
    hl_status status = ok ? hl_guess_from_sample(job, &sample, stride, search, error) : hl_no_memory(error);
    hl_shapes_release(&sample);
    return status;
}

hl_status hl_generalize_to_budget(const hl_generalization *job, hl_length *found, hl_map_result **result,
                                  hl_error *error)
{
    hl_source_counts counts = {HL_EMPTY_BOX};
    hl_count_source(job, job->map->shapes, &counts);
    hl_budget_search search = hl_begin_search(job, &counts);
    size_t stride = hl_sample_stride(job, &counts);
    if (search.next > 0 && stride)
        HL_TRY(sample_map(job, stride, &search, error));
    hl_map_result *best = NULL;
    hl_status status = run_search(job, &search, &best, error);
    if (status == HL_OK)
        status = hl_check_search(&search, error);
    if (status != HL_OK) {
        hl_map_result_free(best);
        return status;
    }
    if (search.has_lines)
        *found = (hl_length){search.best.tolerance, search.unit};
    *result = best;
    return HL_OK;
}
