#include "topology/trial.h"

static int by_place(const void *first, const void *second)
{
    const hl_addition *a = first, *b = second;
    return HL_ORDER(a->in_place_of, b->in_place_of);
}

/* A part that takes in one which came from circular arcs has that one's chords too. */
static bool *find_curved_takers(const hl_revision *revision)
{
    const hl_graph *graph = revision->graph;
    bool *curved = HL_NEW(bool, graph->source->shapes.count);
    for (size_t i = 0; curved && i < graph->routes.count; i++) {
        const hl_removal *removal = &revision->removals[i];
        if (removal->removed && graph->routes.at[i].curved)
            curved[removal->taken_by == HL_NONE ? graph->routes.at[i].shape : removal->taken_by] = true;
    }
    return curved;
}

/* The routes that stay borrow their vertices from the present graph. */
static bool list_routes(hl_revision *revision, hl_trial *trial)
{
    const hl_graph *graph = revision->graph;
    hl_graph *after = &trial->after.graph;
    size_t total = graph->routes.count - revision->removed_count + revision->additions.count, added = 0;
    bool *curved = find_curved_takers(revision);
    bool ok = curved && HL_RESERVE(after->routes, total) && HL_RESERVE(trial->kept_from, total);
    HL_SORT(revision->additions, by_place);
    for (uint32_t i = 0; ok && i < graph->routes.count; i++) {
        hl_route route = graph->routes.at[i];
        route.copy = NULL;
        if (!revision->removals[i].removed)
            ok = HL_PUSH(after->routes, route) && HL_PUSH(trial->kept_from, i);
        for (; ok && added < revision->additions.count && revision->additions.at[added].in_place_of == i;
             added++) {
            route = revision->additions.at[added].route;
            route.curved = curved[route.shape];
            revision->additions.at[added].route.copy = NULL;
            ok = HL_PUSH(after->routes, route) && HL_PUSH(trial->kept_from, HL_NONE);
        }
    }
    free(curved);
    return ok;
}

bool hl_try_revision(const hl_survey *survey, hl_revision *revision, hl_trial *trial)
{
    *trial = (hl_trial){.after = {.rules = survey->rules,
                                  .team = survey->team,
                                  .graph = {survey->graph.source, survey->graph.cutting},
                                  .invalid = survey->invalid}};
    if (!list_routes(revision, trial) || !hl_graph_cut(&trial->after.graph))
        return false;
    return !survey->rules->topology || (hl_survey_contacts(&trial->after, 0) &&
                                        hl_check_revision(survey, revision, &trial->after, &trial->breaches));
}

/* A border that passes to another shape has still moved as far as it had. A shape with a finer tolerance
 * loses only the same share of it, which keeps the border within the tolerance that it came with. */
static void pass_on_spending(hl_survey *survey, uint32_t shape, uint32_t taken_by)
{
    if (!survey->spent || taken_by == HL_NONE)
        return;
    double own = hl_tolerance_of(survey->rules, shape), takers = hl_tolerance_of(survey->rules, taken_by);
    double inherited = takers < own ? survey->spent[shape] * takers / own : survey->spent[shape];
    survey->spent[taken_by] = fmax(survey->spent[taken_by], inherited);
}

static bool count_removal(hl_survey *survey, const hl_revision *revision, size_t number)
{
    const hl_route *route = &survey->graph.routes.at[number];
    const hl_removal *removal = &revision->removals[number];
    bool goes_with_shell = route->kind == HL_HOLE && revision->removals[route->face].cause != HL_REPLACED;
    if (!removal->removed || removal->cause == HL_REPLACED || goes_with_shell)
        return true;
    hl_tally *tally = hl_tally_of(&survey->omissions, hl_layer_index(survey->rules, route->shape));
    if (!tally)
        return false;
    if (removal->taken_by == HL_NONE)
        tally->dropped[removal->cause]++;
    else
        tally->merged[removal->cause]++;
    pass_on_spending(survey, route->shape, removal->taken_by);
    return true;
}

/* A shape that has nothing left is said to have gone the way of its widest part. */
static bool record_omission(hl_survey *survey, const hl_revision *revision, size_t first, size_t end)
{
    const hl_graph *graph = &survey->graph;
    size_t widest = first;
    double most = -1;
    for (size_t i = first; i < end && end - first > 1; i++) {
        hl_path path = graph->routes.at[i].path;
        double size = path.count ? hl_box_diagonal(hl_box_around(path.points, path.count)) : 0;
        if (size > most) {
            most = size;
            widest = i;
        }
    }
    const hl_removal *removal = &revision->removals[widest];
    return HL_PUSH(survey->omissions.shapes,
                   (hl_omission){graph->routes.at[first].shape, removal->taken_by, (hl_cause)removal->cause});
}

static bool account_for(hl_survey *survey, const hl_revision *revision, const hl_graph *after)
{
    const hl_graph *graph = &survey->graph;
    for (size_t first = 0, end = 0, next = 0; first < graph->routes.count; first = end) {
        uint32_t shape = graph->routes.at[first].shape;
        for (; end < graph->routes.count && graph->routes.at[end].shape == shape; end++)
            if (!count_removal(survey, revision, end))
                return false;
        while (next < after->routes.count && after->routes.at[next].shape < shape)
            next++;
        bool stays = next < after->routes.count && after->routes.at[next].shape == shape;
        if (!stays && !record_omission(survey, revision, first, end))
            return false;
    }
    return true;
}

bool hl_keep_trial(hl_survey *survey, const hl_revision *revision, hl_trial *trial)
{
    hl_survey *after = &trial->after;
    if (!account_for(survey, revision, &after->graph))
        return false;
    for (size_t i = 0; i < after->graph.routes.count; i++) {
        hl_route *route = &after->graph.routes.at[i];
        if (trial->kept_from.at[i] != HL_NONE && !route->copy)
            HL_SWAP(void *, route->copy, survey->graph.routes.at[trial->kept_from.at[i]].copy);
    }
    HL_SWAP(hl_graph, survey->graph, after->graph);
    HL_SWAP(hl_index, survey->index, after->index);
    HL_SWAP(hl_contacts, survey->contacts, after->contacts);
    survey->index.graph = &survey->graph;
    return true;
}

void hl_trial_free(hl_trial *trial)
{
    trial->after.invalid = NULL;
    hl_survey_free(&trial->after);
    free(trial->kept_from.at);
    free(trial->breaches.at);
    *trial = (hl_trial){0};
}
