#include "smooth/passes.h"

#include "smooth/relax/relax.h"
#include "smooth/through.h"

typedef struct {
    const hl_smoothing *curve; /* the settings of one of the layers */
    const hl_gauge *tolerance; /* of that layer or of another */
} manner;

typedef HL_ARRAY(manner) manners;

/* A gauge of size 0 stands for no limit. */
static double limit_of(const hl_gauge *gauge)
{
    return gauge->size > 0 ? gauge->size : INFINITY;
}

static bool is_stricter(const hl_smoothing *a, const hl_smoothing *b)
{
    if (a->deviation.size != b->deviation.size)
        return limit_of(&a->deviation) < limit_of(&b->deviation);
    if (a->tolerance.size != b->tolerance.size)
        return limit_of(&a->tolerance) < limit_of(&b->tolerance);
    return a < b;
}

static manner manner_of_arc(const hl_survey *survey, const hl_smoothing *layers, size_t arc)
{
    const hl_graph *graph = &survey->graph;
    manner found = {layers, &layers->tolerance};
    bool first = true;
    HL_EACH_USE (use, graph, arc) {
        const hl_smoothing *own = &layers[hl_layer_index(survey->rules, hl_use_shape(graph, use))];
        if (first || is_stricter(own, found.curve))
            found.curve = own;
        if (first || limit_of(&own->tolerance) < limit_of(found.tolerance))
            found.tolerance = &own->tolerance;
        first = false;
    }
    return found;
}

static bool fair_alike(const hl_smoothing *a, const hl_smoothing *b)
{
    return a->fair.size == b->fair.size && a->options.fair_move == b->options.fair_move &&
           a->options.fair_passes == b->options.fair_passes &&
           a->options.fair_fraction == b->options.fair_fraction &&
           a->options.fair_stop == b->options.fair_stop;
}

/* The engine gives each arc its own bound: MAX_DEVIATION, or else the tolerance. So one pass can draw arcs
 * that differ only in that. */
static bool is_same_manner(manner first, manner second)
{
    const hl_smoothing *a = first.curve, *b = second.curve;
    if ((a->deviation.size > 0) != (b->deviation.size > 0) ||
        (first.tolerance->size > 0) != (second.tolerance->size > 0))
        return false;
    if (a->deviation.size > 0 && first.tolerance->size != second.tolerance->size)
        return false;
    return a->options.method == b->options.method && a->options.mode == b->options.mode &&
           a->options.divisions == b->options.divisions && a->corner_cosine == b->corner_cosine &&
           hl_same(a->start, b->start) && hl_same(a->end, b->end) && fair_alike(a, b);
}

static bool list_manners(const hl_survey *survey, const hl_smoothing *layers, manners *used)
{
    if (survey->rules->layers.count == 1)
        return HL_PUSH(*used, (manner){layers, &layers->tolerance});
    for (size_t arc = 0; arc < survey->graph.arcs.count; arc++) {
        manner own = manner_of_arc(survey, layers, arc);
        size_t known = 0;
        while (known < used->count && !is_same_manner(used->at[known], own))
            known++;
        if (known == used->count && !HL_PUSH(*used, own))
            return false;
    }
    return true;
}

/* Marks the arcs of one manner, and returns the widest of their bounds. */
static double choose_arcs(const hl_survey *survey, const hl_smoothing *layers, manner how, bool *chosen)
{
    double widest = 0, room = 0;
    for (size_t arc = 0; arc < survey->graph.arcs.count; arc++) {
        chosen[arc] = is_same_manner(manner_of_arc(survey, layers, arc), how);
        if (chosen[arc])
            widest = fmax(widest, hl_arc_tolerance(survey, arc, &room));
    }
    return widest;
}

static hl_status draw_pass(hl_survey *survey, manner how, double widest, const hl_own_moves *own,
                           hl_error *error)
{
    hl_smoothing smoothing = *how.curve;
    smoothing.tolerance = *how.tolerance;
    if (smoothing.tolerance.size > 0)
        smoothing.options.divisions = 0;
    /* An arc's steps are finer by its share of the map's widest bound, which may be that of another pass. */
    if (widest > 0)
        smoothing.tolerance.size *= survey->rules->gauge.size / widest;
    if (smoothing.options.method != HL_RELAX)
        return hl_smooth_through(&smoothing, own, survey, error);
    hl_relaxing relaxing = {.ground = &smoothing.options.ground,
                            .fineness = smoothing.tolerance.size / survey->rules->gauge.size,
                            .corner_cosine = smoothing.corner_cosine};
    return hl_relax(&relaxing, survey, error);
}

hl_status hl_smooth_layers(hl_survey *survey, const hl_smoothing *layers, const hl_own_moves *own,
                           hl_error *error)
{
    manners used = {0};
    bool *chosen = HL_NEW(bool, survey->graph.arcs.count);
    hl_status status = hl_allocated(chosen && list_manners(survey, layers, &used), error);
    for (size_t i = 0; status == HL_OK && i < used.count; i++) {
        double widest = 0;
        status = hl_team_status(survey->team, hl_survey_accept(survey), error);
        if (status == HL_OK && used.count > 1) {
            widest = choose_arcs(survey, layers, used.at[i], chosen);
            survey->pass.arcs = chosen;
            hl_team_stage(survey->team, 1 / (double)(used.count - i));
        }
        if (status == HL_OK)
            status = draw_pass(survey, used.at[i], widest, own, error);
    }
    survey->pass.arcs = NULL;
    free(chosen);
    free(used.at);
    return status;
}
