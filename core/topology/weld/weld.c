#include "topology/weld/undo.h"
#include "topology/weld/welder.h"

/* Undoing one part of a weld can make the next part fail. On real coverages that dies out in two or three
 * tries. After a few more, the shapes in a breach are not welded at all, and in the end nothing is. */
enum { GENTLE_TRIES = 8, MOST_TRIES = 24 };

static bool spend(hl_survey *survey, const hl_welder *welder, const hl_edits *edits)
{
    const hl_graph *graph = welder->graph;
    HL_EACH (const hl_edit, edit, *edits) {
        hl_arc_item item = {edit->arc, edit->index};
        double moved = hl_weighted_distance(edit->at, hl_item_point(graph, item, 0),
                                            hl_item_point(graph, item, edit->replaces ? 0 : 1),
                                            hl_weld_arc_at(welder, edit->arc)->weight);
        HL_EACH_USE (use, graph, edit->arc)
            if (!hl_survey_spend(survey, hl_use_shape(graph, use), moved))
                return false;
    }
    return true;
}

/* Sets `passed`, and keeps the weld if so. If not, it takes some of the edits away. */
static bool try_weld(hl_survey *survey, const hl_welder *welder, hl_edits *edits, bool gently, bool *passed)
{
    hl_revision revision;
    hl_trial trial = {0};
    bool ok = hl_revision_init(&revision, &survey->graph);
    revision.is_weld = true;
    revision.may_touch = &welder->snapped_shapes;
    ok = ok && hl_propose_edits(&revision, edits) && hl_try_revision(survey, &revision, &trial);
    *passed = !trial.breaches.count;
    if (ok && *passed)
        ok = spend(survey, welder, edits) && hl_keep_trial(survey, &revision, &trial);
    else if (ok)
        ok = hl_undo_breaches(&survey->graph, &trial, gently, edits);
    hl_trial_free(&trial);
    hl_revision_free(&revision);
    return ok;
}

static bool weld_until_sound(hl_survey *survey, hl_welder *welder)
{
    hl_edits edits = {0};
    welder->numbers = HL_NEW(uint32_t, survey->graph.nodes.count + survey->graph.segment_count);
    bool ok = welder->numbers && hl_form_clusters(welder) && hl_list_edits(welder, &edits), passed = false;
    for (int tries = 0; ok && edits.count && !passed && tries < MOST_TRIES; tries++)
        ok = try_weld(survey, welder, &edits, tries < GENTLE_TRIES, &passed);
    free(edits.at);
    return ok;
}

bool hl_weld(hl_survey *survey)
{
    if (!survey->contacts.near_pairs.count)
        return true;
    hl_welder welder = {survey, &survey->graph, survey->rules,
                        .arcs = HL_NEW(hl_weld_arc, survey->graph.arcs.count)};
    bool ok = welder.arcs && hl_choose_snaps(&welder, &survey->contacts.near_pairs);
    HL_RELEASE(survey->contacts.near_pairs);
    ok = ok && (!welder.snaps.count || weld_until_sound(survey, &welder));
    hl_pair_map_free(&welder.shapes);
    hl_pair_map_free(&welder.snapped_shapes);
    free(welder.boxes);
    free(welder.arcs);
    free(welder.snaps.at);
    free(welder.vertices.at);
    free(welder.numbers);
    free(welder.owners.at);
    free(welder.insertions.at);
    return ok;
}
