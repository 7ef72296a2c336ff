/* Each stroke is followed in short steps. A stretch of it that is covered, by being near earlier ink, is left
 * out from where it first runs alongside that ink to where it last does, so that a line which joins another
 * still meets it. Distances here are along the stroke in hand. */
#include "plot/strokes/twins.h"

#include "plot/strokes/strokes.h"
#include "plot/strokes/walker.h"

/* In millimetres. A shorter overlap is not worth a lift of the pen, and is often only a crossing. */
#define SHORTEST_OVERLAP 1.0
#define SMALLEST_BUCKET 1.0
/* The cosine of 45 degrees: lines at a wider angle cross, and do not run alongside. */
#define ALONGSIDE 0.707
/* In multiples of `within`: how much of its own wake a stroke ignores, unless it has turned back on it. */
#define WAKE 4.0
/* In millimetres: less than this is rounding. */
#define ROUNDING 1e-6

typedef struct {
    double from, to;
} interval;

typedef struct {
    interval covered, alongside;
} cover;

#define NO_INTERVAL ((interval){INFINITY, -INFINITY})

typedef struct {
    hl_inking *inking;
    hl_paths made;
    /* The stroke in hand. */
    hl_walker inker, cutter;
    double length, inked, kept_from;
    cover run; /* the covered stretch that is being followed */
    /* The step in hand. */
    hl_inked step;
    double step_from;
    HL_ARRAY(cover) covers;
} twinning;

hl_inking hl_inking_over(hl_box area, double within)
{
    return (hl_inking){within, hl_buckets_over(area, fmax(SMALLEST_BUCKET, 2 * within))};
}

static interval joined(interval a, interval b)
{
    return (interval){HL_MIN(a.from, b.from), HL_MAX(a.to, b.to)};
}

/* The part of `within` at which start + rate * t is from low to high. */
static interval where_between(interval range, double start, double rate, double low, double high)
{
    if (fabs(rate) < 1e-12)
        return start >= low && start <= high ? range : NO_INTERVAL;
    double a = (low - start) / rate, b = (high - start) / rate;
    interval found = {HL_MAX(range.from, HL_MIN(a, b)), HL_MIN(range.to, HL_MAX(a, b))};
    return found.from <= found.to ? found : NO_INTERVAL;
}

/* The part of the step that is within `within` of a point. */
static interval where_near(const hl_inked *step, hl_point p, double within)
{
    p = hl_in_frame(hl_sub(p, step->start), step->way);
    if (fabs(p.y) > within)
        return NO_INTERVAL;
    double half = sqrt(within * within - p.y * p.y);
    return where_between((interval){0, step->length}, 0, 1, p.x - half, p.x + half);
}

static interval moved_by(interval a, double distance)
{
    return (interval){a.from + distance, a.to + distance};
}

static bool add_cover(void *context, size_t item)
{
    twinning *job = context;
    const hl_inked *step = &job->step, *other = &job->inking->pieces.at[item];
    double within = job->inking->within, passed = job->inking->passed;
    hl_point start = hl_in_frame(hl_sub(step->start, other->start), other->way),
             way = hl_in_frame(step->way, other->way);
    double end = start.y + way.y * step->length;
    if (HL_MIN(start.y, end) > within || HL_MAX(start.y, end) < -within ||
        (other->reached > passed + ROUNDING && passed + job->step_from - other->reached < WAKE * within &&
         way.x > -ALONGSIDE))
        return true;
    interval beside = where_between((interval){0, step->length}, start.x, way.x, 0, other->length);
    beside = beside.from <= beside.to ? where_between(beside, start.y, way.y, -within, within) : beside;
    interval covered =
        joined(beside, joined(where_near(step, other->start, within),
                              where_near(step, hl_along(other->start, other->way, other->length), within)));
    return covered.from > covered.to ||
           HL_PUSH(job->covers,
                   (cover){moved_by(covered, job->step_from),
                           fabs(way.x) > ALONGSIDE ? moved_by(beside, job->step_from) : NO_INTERVAL});
}

static hl_box box_of(const hl_inked *piece)
{
    return hl_box_between(piece->start, hl_along(piece->start, piece->way, piece->length));
}

/* Records the stroke as ink up to a distance, in pieces no longer than a bucket. */
static bool ink_up_to(twinning *job, double to)
{
    hl_inking *inking = job->inking;
    while (job->inked < to - ROUNDING) {
        hl_walk_to(&job->inker, job->inked + ROUNDING);
        const hl_point *p = job->inker.line.points + job->inker.segment;
        hl_point way = hl_unit_vector(hl_sub(p[1], p[0]));
        double end =
            fmin(fmin(to, job->inked + inking->buckets.side), job->inker.passed + hl_distance(p[0], p[1]));
        end = fmax(end, job->inked + ROUNDING);
        hl_inked piece = {hl_along(p[0], way, job->inked - job->inker.passed), way, end - job->inked,
                          inking->passed + end};
        if (!HL_PUSH(inking->pieces, piece) ||
            !hl_buckets_add(&inking->buckets, box_of(&piece), inking->pieces.count - 1))
            return false;
        job->inked = end;
    }
    return true;
}

/* What is left between two overlaps, or past one, goes too if it is shorter than `within`. */
static bool keep_up_to(twinning *job, double to)
{
    bool whole = job->kept_from == 0 && to >= job->length;
    if (whole)
        return ink_up_to(job, to) &&
               hl_paths_add(&job->made, job->cutter.line.points, job->cutter.line.count);
    return to - job->kept_from < job->inking->within ||
           (ink_up_to(job, to) &&
            hl_add_stretch(&job->cutter, job->kept_from, to < job->length ? to : INFINITY, &job->made));
}

static bool end_run(twinning *job)
{
    interval covered = job->run.covered, gap = job->run.alongside;
    job->run = (cover){NO_INTERVAL, NO_INTERVAL};
    if (covered.from < ROUNDING && covered.to > job->length - ROUNDING)
        gap = (interval){0, job->length};
    else if (!(gap.to - gap.from >= fmax(SHORTEST_OVERLAP, WAKE * job->inking->within)))
        return true;
    if (!keep_up_to(job, gap.from))
        return false;
    job->kept_from = job->inked = gap.to;
    return true;
}

static int by_start(const void *a, const void *b)
{
    return HL_ORDER(((const cover *)a)->covered.from, ((const cover *)b)->covered.from);
}

static bool take_step(twinning *job)
{
    job->covers.count = 0;
    if (!hl_buckets_search(&job->inking->buckets, hl_box_grown(box_of(&job->step), job->inking->within),
                           add_cover, job))
        return false;
    HL_SORT(job->covers, by_start);
    HL_EACH (const cover, next, job->covers) {
        if (next->covered.from > job->run.covered.to + ROUNDING && !end_run(job))
            return false;
        job->run =
            (cover){joined(job->run.covered, next->covered), joined(job->run.alongside, next->alongside)};
    }
    double end = job->step_from + job->step.length;
    return (job->run.covered.to > end - ROUNDING || end_run(job)) &&
           ink_up_to(job, fmin(end, job->run.covered.from));
}

static bool take_stroke(twinning *job, hl_path stroke, double length)
{
    job->inker = job->cutter = (hl_walker){stroke};
    job->length = length;
    job->inked = job->kept_from = 0;
    job->run = (cover){NO_INTERVAL, NO_INTERVAL};
    bool ok = true;
    double passed = 0;
    for (const hl_point *p = stroke.points; ok && p + 1 < stroke.points + stroke.count; p++) {
        double size = hl_distance(p[0], p[1]);
        for (int steps = (int)ceil(size / job->inking->buckets.side), i = 0; ok && i < steps; i++) {
            job->step = (hl_inked){hl_between(p[0], p[1], (double)i / steps),
                                   hl_unit_vector(hl_sub(p[1], p[0])), size / steps};
            job->step_from = passed + size * i / steps;
            ok = take_step(job);
        }
        passed += size;
    }
    ok = ok && end_run(job) && keep_up_to(job, length);
    job->inking->passed += length;
    return ok;
}

/* Each of these has a stroke's length as x, and its number as y. */
static int by_length(const void *first, const void *second)
{
    const hl_point *a = first, *b = second;
    return a->x != b->x ? HL_ORDER(b->x, a->x) : HL_ORDER(a->y, b->y);
}

bool hl_remove_twins(hl_inking *inking, hl_paths *strokes, hl_team *team)
{
    twinning job = {inking};
    hl_points order = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < strokes->ends.count; i++) {
        hl_path stroke = hl_paths_at(strokes, i);
        ok = HL_PUSH(order, (hl_point){hl_line_length(stroke.points, stroke.count), (double)i});
    }
    HL_SORT(order, by_length);
    HL_EACH (const hl_point, next, order)
        ok = ok && hl_team_goes_on(team) && take_stroke(&job, hl_paths_at(strokes, (size_t)next->y), next->x);
    free(order.at);
    free(job.covers.at);
    return hl_replace_strokes(strokes, &job.made, ok);
}

void hl_inking_free(hl_inking *inking)
{
    hl_buckets_free(&inking->buckets);
    HL_RELEASE(inking->pieces);
}
