#include "select/layers/excerpt.h"

/* The rest is for the draft, and for the second graph of the check. */
#define SHARE_OF_MEMORY 0.5

double hl_excerpt_load(const hl_draft *draft)
{
    return SHARE_OF_MEMORY * (double)draft->task->cells->memory;
}

static bool add_layers(hl_excerpt *excerpt, size_t count)
{
    hl_map *map = &excerpt->map;
    map->shapes = &map->own;
    while (map->layers.count < count)
        if (hl_map_add_layer(map, excerpt->draft->rules->map->layers.at[map->layers.count].name, NULL, NULL,
                             NULL) != HL_OK)
            return false;
    return true;
}

bool hl_excerpt_add(hl_excerpt *excerpt, const hl_label *label, const hl_shapes *shape, bool may_change)
{
    hl_label own = {.tolerance = label->tolerance, .spent = label->spent, .class_value = label->class_value};
    return add_layers(excerpt, label->layer + 1) && hl_copy_shape(&excerpt->map.own, shape, 0) &&
           hl_apply_label(&excerpt->map, excerpt->numbers.count, &own, NULL) == HL_OK &&
           HL_PUSH(excerpt->numbers, may_change ? (uint32_t)label->number : HL_NONE);
}

static bool recall_spending(const hl_excerpt *excerpt, hl_survey *survey)
{
    for (size_t shape = 0; shape < survey->graph.source->shapes.count; shape++) {
        double share = hl_map_spent(&excerpt->map, shape);
        if (share > 0 && !hl_survey_spend(survey, shape, share * hl_tolerance_of(survey->rules, shape)))
            return false;
    }
    return true;
}

static void record_spending(const hl_excerpt *excerpt, const hl_survey *survey)
{
    for (size_t shape = 0; survey->spent && shape < excerpt->numbers.count; shape++)
        if (excerpt->numbers.at[shape] != HL_NONE && survey->spent[shape] > 0) {
            double share = survey->spent[shape] / hl_tolerance_of(survey->rules, shape);
            excerpt->draft->fates[excerpt->numbers.at[shape]].spent =
                (uint16_t)ceil(HL_CLAMP(share, 0, 1) * UINT16_MAX);
        }
}

static bool has_changed(const hl_shapes *before, const hl_shapes *after, size_t shape)
{
    size_t was = before->shapes.at[shape].first_vertex, is = after->shapes.at[shape].first_vertex;
    size_t count = hl_shape_start(before, shape + 1).first_vertex - was;
    if (hl_shape_start(after, shape + 1).first_vertex - is != count)
        return true;
    for (size_t i = 0; i < count; i++)
        if (!hl_same(before->points.at[was + i], after->points.at[is + i]))
            return true;
    return false;
}

static bool record_changes(const hl_excerpt *excerpt, const hl_survey *survey)
{
    hl_draft *draft = excerpt->draft;
    const uint32_t *numbers = excerpt->numbers.at;
    hl_shapes made = {0};
    record_spending(excerpt, survey);
    HL_EACH (const hl_omission, one, survey->omissions.shapes)
        hl_draft_omit(draft, numbers[one->shape], one->cause,
                      one->taken_by == HL_NONE ? HL_NONE : numbers[one->taken_by]);
    bool ok = hl_graph_assemble(&survey->graph, &made);
    for (size_t shape = 0; ok && shape < excerpt->numbers.count; shape++)
        if (numbers[shape] != HL_NONE && !draft->fates[numbers[shape]].omission &&
            has_changed(&excerpt->map.own, &made, shape))
            ok = hl_draft_replace(draft, numbers[shape], &made, shape);
    hl_shapes_release(&made);
    return ok && hl_omissions_append(&draft->tallies, &(hl_omissions){.layers = survey->omissions.layers}, 0);
}

static hl_status make_rules(hl_excerpt *excerpt, hl_rules *rules, hl_error *error)
{
    const hl_draft *draft = excerpt->draft;
    size_t count = draft->rules->layers.count;
    hl_layer_terms *terms = HL_NEW(hl_layer_terms, count);
    hl_status status = hl_allocated(terms && add_layers(excerpt, count), error);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        terms[i] = draft->terms[i];
        /* A weld needs all that is near a line, so it is left to the cells. */
        terms[i].given.snap = (hl_length){0, HL_LAYER_UNITS};
    }
    if (status == HL_OK)
        status = hl_rules_init(rules, &excerpt->map, terms, error);
    rules->gauge.meridian = draft->rules->gauge.meridian;
    free(terms);
    return status;
}

hl_status hl_excerpt_revise(hl_excerpt *excerpt, hl_excerpt_stage stage, const void *context, hl_error *error)
{
    hl_rules rules = {0};
    hl_team team;
    hl_team_init_share(&team, excerpt->draft->task->team);
    hl_survey survey = {&rules, &team, true};
    hl_status status = make_rules(excerpt, &rules, error);
    if (status == HL_OK)
        status = hl_team_status(&team,
                                hl_survey_source(&survey, &excerpt->map.own) &&
                                    recall_spending(excerpt, &survey) && stage(&survey, context) &&
                                    record_changes(excerpt, &survey),
                                error);
    hl_survey_free(&survey);
    hl_rules_free(&rules);
    return status;
}

void hl_excerpt_free(hl_excerpt *excerpt)
{
    hl_map_release(&excerpt->map);
    HL_RELEASE(excerpt->numbers);
}
