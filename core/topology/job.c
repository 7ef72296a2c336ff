#include "topology/job.h"

#include "base/error.h"
#include "topology/bundles.h"
#include "topology/cells/bundled.h"
#include "topology/grid/rounding.h"
#include "topology/weld/weld.h"

/* With this many lines that each cross too many others to follow, a job takes seconds more than it could. */
enum { MANY_OVERCROSSED = 2000 };

static bool remark_on_source(hl_survey *survey)
{
    for (size_t shape = 0; shape < survey->graph.source->shapes.count; shape++)
        if (survey->invalid[shape] &&
            !HL_PUSH(survey->remarks.invalid, (uint32_t)hl_shape_in_map(survey->rules, shape)))
            return false;
    /* This cannot wait for the end of the job. */
    if (survey->index.overcrossed >= MANY_OVERCROSSED)
        hl_note(survey->team->work,
                "thousands of lines each cross a great many others, so keeping their topology is "
                "slow; TOPOLOGY=SELF or TOPOLOGY=NO treats each alone");
    return true;
}

static hl_status survey_and_run(const hl_map_job *job, const hl_shapes *source, hl_survey *survey,
                                hl_error *error)
{
    *survey = (hl_survey){job->rules, job->team, job->quiet || job->rules->scope == HL_SCOPE_SELF};
    HL_TRY(hl_team_status(job->team, hl_survey_source(survey, source), error));
    if (job->rules->topology && !survey->quiet)
        HL_TRY(hl_allocated(remark_on_source(survey), error));
    hl_cell *cell = job->rules->map->cell;
    HL_TRY(hl_team_status(job->team, cell ? hl_cell_weld(cell, survey) : hl_weld(survey), error));
    if (cell && cell->round->only_rounds)
        return hl_round_to_grid(survey, error);
    return job->stages(job->context, survey, error);
}

hl_status hl_run_on_survey(const hl_map_job *job, const hl_shapes *source, hl_survey *survey, hl_error *error)
{
    HL_TRY(survey_and_run(job, source, survey, error));
    hl_report_remarks(&survey->remarks, job->rules, job->team->work);
    return HL_OK;
}

/* Adds one shape to `result` for each of `source`. */
static hl_status run_together(const hl_map_job *job, const hl_shapes *source, hl_map_result *result,
                              hl_remarks *remarks, hl_error *error)
{
    hl_survey survey;
    hl_status status = survey_and_run(job, source, &survey, error);
    /* The result needs about as much memory as these give back. */
    hl_index_free(&survey.index);
    hl_contacts_free(&survey.contacts);
    if (status == HL_OK)
        status = hl_allocated(
            hl_omissions_append(&result->omissions, &survey.omissions, job->rules->shapes_in_map) &&
                hl_remarks_add(remarks, &survey.remarks) && hl_graph_assemble(&survey.graph, &result->shapes),
            error);
    hl_survey_free(&survey);
    return status;
}

/* What has become of one bundle. */
typedef struct {
    hl_map_result made;
    hl_remarks remarks;
    hl_cell cell; /* its copy, if the map is one */
    hl_error error;
    size_t gathered; /* how many of its shapes have gone to the result */
} outcome;

typedef struct {
    const hl_map_job *job;
    const hl_bundles *bundles;
    outcome *outcomes;
} bundle_run;

/* Runs the job on one thread, on a copy of some of the map's shapes. */
static hl_status run_some(const hl_map_job *whole, const uint32_t *shapes, size_t count, hl_shapes *copy,
                          outcome *own)
{
    hl_shapes_truncate(copy, 0);
    for (size_t i = 0; i < count; i++)
        HL_TRY(hl_allocated(hl_copy_shape(copy, whole->rules->map->shapes, shapes[i]), &own->error));
    hl_team team;
    hl_team_init_share(&team, whole->team);
    hl_rules rules = *whole->rules;
    hl_map map = *rules.map;
    rules.shapes_in_map = shapes;
    if (map.cell) {
        HL_TRY(hl_allocated(hl_cell_copy_for(map.cell, copy, shapes, &own->cell), &own->error));
        map.cell = &own->cell;
        rules.map = &map;
    }
    hl_map_job job = {&rules, &team, whole->quiet, whole->stages, whole->context};
    return run_together(&job, copy, &own->made, &own->remarks, &own->error);
}

static bool run_bundle(void *context, size_t number, int worker)
{
    const bundle_run *all = context;
    const hl_bundles *bundles = all->bundles;
    outcome *own = &all->outcomes[number];
    hl_shapes copy = {0};
    size_t first = bundles->starts[number], end = bundles->starts[number + 1];
    size_t at_once = all->job->rules->scope == HL_SCOPE_SELF ? 1 : end - first;
    for (; first < end && own->error.status == HL_OK; first += at_once)
        own->error.status = run_some(all->job, bundles->shapes + first, at_once, &copy, own);
    hl_shapes_release(&copy);
    /* Worker 0 is the caller's thread. */
    if (worker == 0)
        hl_team_advance(all->job->team, 0.99 * (double)number / (double)bundles->count);
    return own->error.status == HL_OK;
}

static hl_status gather(const bundle_run *all, hl_map_result *result, hl_remarks *remarks, hl_error *error)
{
    hl_cell *cell = all->job->rules->map->cell;
    for (const outcome *own = all->outcomes; own < all->outcomes + all->bundles->count; own++) {
        if (own->error.status != HL_OK)
            return hl_fail(error, own->error.status, "%s", own->error.message);
        HL_TRY(hl_allocated(hl_omissions_append(&result->omissions, &own->made.omissions, NULL) &&
                                hl_remarks_add(remarks, &own->remarks) &&
                                (!cell || hl_cell_take_back(cell, &own->cell)),
                            error));
    }
    for (size_t shape = 0; shape < all->job->rules->map->shapes->shapes.count; shape++) {
        outcome *own = &all->outcomes[all->bundles->bundle_of[shape]];
        HL_TRY(hl_allocated(hl_copy_shape(&result->shapes, &own->made.shapes, own->gathered++), error));
        if (own->gathered == own->made.shapes.shapes.count)
            hl_shapes_release(&own->made.shapes);
    }
    return HL_OK;
}

static hl_status run_bundles(const hl_map_job *job, const hl_bundles *bundles, hl_map_result *result,
                             hl_remarks *remarks, hl_error *error)
{
    bundle_run all = {job, bundles, HL_NEW(outcome, bundles->count)};
    HL_TRY(hl_allocated(all.outcomes != NULL, error));
    hl_team_stage(job->team, 1);
    hl_team_parallel(job->team, bundles->count, 1, run_bundle, &all);
    hl_status status = hl_team_status(job->team, true, error);
    if (status == HL_OK)
        status = gather(&all, result, remarks, error);
    for (outcome *own = all.outcomes; own < all.outcomes + bundles->count; own++) {
        hl_shapes_release(&own->made.shapes);
        hl_omissions_free(&own->made.omissions);
        hl_remarks_free(&own->remarks);
        hl_cell_free_copy(&own->cell);
    }
    free(all.outcomes);
    return status;
}

static hl_status run_whole_or_in_bundles(const hl_map_job *job, hl_map_result *result, hl_error *error)
{
    const hl_rules *rules = job->rules;
    hl_bundles bundles = {0};
    hl_remarks remarks = {0};
    bool ok = true;
    if (rules->scope == HL_SCOPE_SELF)
        ok = hl_bundle_in_order(rules->map->shapes, &bundles);
    else if (job->is_local && (!rules->map->cell || hl_cell_allows_bundles(rules->map->cell)))
        ok = hl_bundle_neighbours(rules, job->team, &bundles);
    hl_status status = hl_team_status(job->team, ok, error);
    if (status == HL_OK)
        status = bundles.count > 0 ? run_bundles(job, &bundles, result, &remarks, error)
                                   : run_together(job, rules->map->shapes, result, &remarks, error);
    if (status == HL_OK)
        hl_report_remarks(&remarks, rules, job->team->work);
    hl_remarks_free(&remarks);
    hl_bundles_free(&bundles);
    return status;
}

hl_status hl_run_map(const hl_map_job *job, hl_map_result **result, hl_error *error)
{
    hl_map_result *made = HL_NEW(hl_map_result, 1);
    *result = NULL;
    HL_TRY(hl_allocated(made != NULL, error));
    hl_status status = run_whole_or_in_bundles(job, made, error);
    if (status == HL_OK)
        status = hl_team_status(job->team, hl_team_reach(job->team, 1), error);
    if (status != HL_OK) {
        hl_map_result_free(made);
        return status;
    }
    /* Later passes over the cells still need to know. */
    HL_EACH (hl_part, part, made->shapes.parts)
        part->curved = part->curved && job->rules->map->cell;
    hl_map_result_finish(made);
    *result = made;
    return HL_OK;
}
