#include "topology/revise.h"

#include "base/error.h"
#include "topology/trial.h"

/* Real maps pass within three tries. After a few more, all the parts of the shapes in a breach are refused
 * at once, and a stage that still cannot satisfy the check changes nothing. */
enum { GENTLE_TRIES = 8, MOST_TRIES = 24 };

/* A removed route, under the shape that loses it or the one that gains it. */
typedef struct {
    uint32_t shape, route;
    hl_box box;
} suspect;

typedef struct {
    const hl_revision *revision;
    HL_ARRAY(suspect) suspects; /* in the order of their shapes */
    uint8_t *refusals;
} inquiry;

static int by_shape(const void *first, const void *second)
{
    const suspect *a = first, *b = second;
    return HL_ORDER(a->shape, b->shape);
}

static bool list_suspects(inquiry *self)
{
    const hl_graph *graph = self->revision->graph;
    for (uint32_t i = 0; i < graph->routes.count; i++) {
        const hl_removal *removal = &self->revision->removals[i];
        const hl_route *route = &graph->routes.at[i];
        if (!removal->removed)
            continue;
        hl_box box = hl_box_around(route->path.points, route->path.count);
        if (!HL_PUSH(self->suspects, (suspect){route->shape, i, box}) ||
            (removal->taken_by != HL_NONE && !HL_PUSH(self->suspects, (suspect){removal->taken_by, i, box})))
            return false;
    }
    HL_SORT(self->suspects, by_shape);
    return true;
}

static size_t first_suspect(const inquiry *self, uint32_t shape)
{
    return HL_LOWER_BOUND(self->suspects, shape, shape);
}

/* 0 for a point that is NaN, so that a breach with no place is at all of them. */
static double distance_to_box(hl_point p, hl_box box)
{
    return hl_norm((hl_point){fmax(fmax(box.xmin - p.x, p.x - box.xmax), 0),
                              fmax(fmax(box.ymin - p.y, p.y - box.ymax), 0)});
}

static hl_refusal refusal_for(const inquiry *self, const suspect *one)
{
    return self->revision->removals[one->route].cause == HL_REPLACED ? HL_MUST_NOT_MOVE : HL_MUST_STAY;
}

/* The distance from a breach to the nearest suspect that would get this refusal, or infinity. */
static double nearest_suspect(const inquiry *self, const hl_breach *breach, hl_refusal refusal)
{
    double least = INFINITY;
    for (int side = 0; side < 2; side++)
        for (size_t i = first_suspect(self, breach->shapes[side]);
             i < self->suspects.count && self->suspects.at[i].shape == breach->shapes[side]; i++)
            if (refusal_for(self, &self->suspects.at[i]) == refusal)
                least = fmin(least, distance_to_box(breach->where, self->suspects.at[i].box));
    return least;
}

/* A large polygon that takes small ones in is replaced only because they go, so those are refused first. */
static void refuse_near(const inquiry *self, const hl_breach *breach, bool gently)
{
    hl_refusal refusal = HL_MUST_STAY;
    double reach = nearest_suspect(self, breach, refusal);
    if (isinf(reach)) {
        refusal = HL_MUST_NOT_MOVE;
        reach = nearest_suspect(self, breach, refusal);
    }
    for (int side = 0; side < 2; side++)
        for (size_t i = first_suspect(self, breach->shapes[side]);
             i < self->suspects.count && self->suspects.at[i].shape == breach->shapes[side]; i++) {
            const suspect *one = &self->suspects.at[i];
            if (refusal_for(self, one) == refusal &&
                (!gently || distance_to_box(breach->where, one->box) <= reach))
                self->refusals[one->route] = (uint8_t)HL_MAX(self->refusals[one->route], refusal);
        }
}

static bool refuse_breaches(inquiry *self, const hl_breaches *breaches, bool gently)
{
    bool ok = list_suspects(self);
    for (size_t i = 0; ok && i < breaches->count; i++)
        refuse_near(self, &breaches->at[i], gently);
    HL_RELEASE(self->suspects);
    return ok;
}

bool hl_revise(hl_survey *survey, hl_proposer propose, void *context)
{
    uint8_t *refusals = HL_NEW(uint8_t, survey->graph.routes.count);
    bool ok = refusals != NULL, passed = false;
    for (int tries = 0; ok && !passed && tries < MOST_TRIES; tries++) {
        hl_revision revision;
        hl_trial trial = {0};
        ok = hl_revision_init(&revision, &survey->graph) && propose(context, survey, refusals, &revision);
        if (ok && revision.removed_count)
            ok = hl_try_revision(survey, &revision, &trial);
        passed = !trial.breaches.count;
        if (ok && !passed)
            ok = refuse_breaches(&(inquiry){&revision, .refusals = refusals}, &trial.breaches,
                                 tries < GENTLE_TRIES);
        else if (ok && revision.removed_count)
            ok = hl_keep_trial(survey, &revision, &trial);
        hl_trial_free(&trial);
        hl_revision_free(&revision);
    }
    if (ok && !passed && !survey->quiet)
        survey->remarks.rule_was_refused = true;
    free(refusals);
    return ok;
}
