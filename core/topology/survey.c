#include "topology/survey.h"

#include "geometry/shapes/validity.h"
#include "topology/cells/seam.h"
#include "topology/graph/crowds.h"

static bool index_anew(hl_survey *survey)
{
    hl_index_free(&survey->index);
    hl_contacts_free(&survey->contacts);
    return hl_index_with_crowds(&survey->index, &survey->graph, survey->invalid, survey->team);
}

static bool find_contacts(hl_survey *survey, bool may_insert, double weld_reach)
{
    hl_gauge weld = survey->rules->gauge;
    weld.size = weld_reach;
    return index_anew(survey) && hl_find_contacts(&survey->index, may_insert, &weld, survey->rules->snaps_all,
                                                  survey->team, &survey->contacts);
}

bool hl_survey_contacts(hl_survey *survey, double weld_reach)
{
    if (!find_contacts(survey, true, weld_reach))
        return false;
    const hl_edits *touches = &survey->contacts.insertions;
    if (!touches->count)
        return true;
    if (!hl_cell_foresee_touches(survey->rules->map->cell, survey))
        return false;
    /* The new vertices move no line, so a map that had no other contact has none now, as is usual for
     * polygonized cells. The seams of a cell need the joints too. */
    bool is_settled = survey->contacts.is_clean && !survey->rules->map->cell;
    HL_RELEASE(survey->contacts.near_pairs);
    hl_index_free(&survey->index);
    if (!hl_graph_edit(&survey->graph, touches->at, touches->count))
        return false;
    return is_settled ? index_anew(survey) && hl_no_contacts(&survey->graph, &survey->contacts)
                      : find_contacts(survey, false, weld_reach);
}

bool hl_survey_source(hl_survey *survey, const hl_shapes *source)
{
    const hl_rules *rules = survey->rules;
    hl_cutting cutting = {.shared = rules->topology, .rules = rules, .team = survey->team};
    if (!hl_chords_by_rules(rules, &source, &survey->chorded))
        return false;
    if (!hl_graph_build(&survey->graph, source, cutting) || !hl_team_reach(survey->team, 0.1))
        return false;
    if (!rules->topology)
        return true;
    survey->invalid = HL_NEW(bool, source->shapes.count);
    return survey->invalid && hl_find_invalid(source, survey->team, survey->invalid) &&
           hl_survey_contacts(survey, rules->snap);
}

bool hl_survey_accept(hl_survey *survey)
{
    if (!hl_graph_is_drawn(&survey->graph))
        return true;
    hl_index_free(&survey->index);
    return hl_graph_adopt_traces(&survey->graph) &&
           (!survey->rules->topology || find_contacts(survey, false, 0));
}

void hl_survey_free(hl_survey *survey)
{
    free(survey->invalid);
    free(survey->spent);
    hl_omissions_free(&survey->omissions);
    hl_remarks_free(&survey->remarks);
    hl_contacts_free(&survey->contacts);
    hl_index_free(&survey->index);
    hl_graph_free(&survey->graph);
    hl_shapes_release(&survey->chorded);
}

bool hl_survey_spend(hl_survey *survey, size_t shape, double distance)
{
    if (!survey->spent)
        survey->spent = HL_NEW(double, survey->graph.source->shapes.count);
    if (survey->spent)
        survey->spent[shape] = fmax(survey->spent[shape], distance);
    return survey->spent != NULL;
}

static double share_of_pass(const hl_survey *survey)
{
    return survey->pass.halves ? 0.5 : 1;
}

hl_gauge hl_pass_gauge(const hl_survey *survey)
{
    hl_gauge gauge = survey->rules->gauge;
    gauge.size *= share_of_pass(survey);
    return gauge;
}

double hl_arc_tolerance(const hl_survey *survey, size_t arc, double *room)
{
    double tolerance = INFINITY, left = INFINITY;
    HL_EACH_USE (use, &survey->graph, arc) {
        uint32_t shape = hl_use_shape(&survey->graph, use);
        double own = hl_tolerance_of(survey->rules, shape);
        tolerance = fmin(tolerance, own);
        left = fmin(left, survey->spent ? own - survey->spent[shape] : own);
    }
    *room = share_of_pass(survey) * left;
    return share_of_pass(survey) * tolerance;
}
