#include "plot/globe/transform.h"

/* Thirty halvings find a break to a billionth of its segment. */
enum { DEEPEST = 30 };
/* Far from its centre a projection can give noise, in which every half looks like a jump. */
enum { MOST_HALVINGS = 4096 };

/* In degrees from its meridian. Towards 90, the series of a transverse Mercator fold back over the map. */
#define WIDEST_TRANSVERSE 60.0

static hl_point within_domain(const hl_transform *transform, hl_point p)
{
    if (!transform->transverse || transform->turn == 0)
        return p;
    hl_point degrees = hl_times(p, 360 / transform->turn);
    double east = degrees.x - transform->meridian;
    return fabs(east) < WIDEST_TRANSVERSE || fabs(sin(east * HL_RADIANS) * cos(degrees.y * HL_RADIANS)) <
                                                 sin(WIDEST_TRANSVERSE * HL_RADIANS)
               ? p
               : (hl_point){NAN, NAN};
}

static hl_point within_reach(const hl_transform *transform, hl_point p)
{
    return hl_box_holds(transform->reach, p) ? p : (hl_point){NAN, NAN};
}

hl_point hl_transform_point(const hl_transform *transform, hl_point p)
{
    p = hl_project_point(&transform->steps[0], within_domain(transform, p));
    return within_reach(transform, hl_project_point(&transform->steps[1], p));
}

void hl_transform_points(const hl_transform *transform, hl_point *points, size_t count)
{
    for (size_t i = 0; transform->transverse && i < count; i++)
        points[i] = within_domain(transform, points[i]);
    hl_project(&transform->steps[0], points, count);
    hl_project(&transform->steps[1], points, count);
    for (size_t i = 0; i < count; i++)
        points[i] = within_reach(transform, points[i]);
}

typedef struct {
    const hl_transform *transform;
    hl_points *line;
    int halvings;
} follower;

typedef struct {
    hl_point source, image;
} sample;

static bool follow_between(follower *job, sample from, sample to, int depth)
{
    if (hl_is_short_step(job->transform, from.image, to.image))
        return HL_PUSH(*job->line, to.image);
    if (isnan(from.image.x) && isnan(to.image.x))
        return true;
    if (depth == DEEPEST || ++job->halvings > MOST_HALVINGS)
        return HL_PUSH(*job->line, (hl_point){NAN, NAN}) && HL_PUSH(*job->line, to.image);
    sample middle = {hl_times(hl_add(from.source, to.source), 0.5)};
    middle.image = hl_transform_point(job->transform, middle.source);
    return follow_between(job, from, middle, depth + 1) && follow_between(job, middle, to, depth + 1);
}

bool hl_follow(const hl_transform *transform, const hl_point source[2], const hl_point image[2],
               hl_points *line)
{
    sample from = {source[0], image[0]}, to = {source[1], image[1]};
    /* A step over the antimeridian goes the short way. */
    if (transform->turn > 0)
        to.source.x -= transform->turn * rint((to.source.x - from.source.x) / transform->turn);
    return follow_between(&(follower){transform, line}, from, to, 0);
}

bool hl_next_piece(const hl_points *line, size_t *first, size_t *end)
{
    for (*first = *end; *first < line->count && isnan(line->at[*first].x);)
        ++*first;
    for (*end = *first; *end < line->count && !isnan(line->at[*end].x);)
        ++*end;
    return *first < *end;
}

void hl_transform_free(hl_transform *transform)
{
    hl_projection_free(&transform->steps[0]);
    hl_projection_free(&transform->steps[1]);
}
