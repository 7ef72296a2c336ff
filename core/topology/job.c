#include "topology/job.h"

#include <inttypes.h>

#include "base/text.h"
#include "topology/cells/seam.h"
#include "topology/grid/rounding.h"
#include "topology/weld/weld.h"

/* With this many lines that each cross too many others to follow, a job takes seconds more than it could. */
enum { MANY_OVERCROSSED = 2000 };

static void report_invalid(const hl_survey *survey, size_t layer)
{
    const hl_map *map = survey->rules->map;
    size_t count = 0, first = 0;
    for (size_t i = map->layers.at[layer].first_shape; i < hl_map_layer_end(map, layer); i++)
        if (survey->invalid[i] && count++ == 0)
            first = i;
    const char *name = map->layers.count > 1 ? map->layers.at[layer].name : NULL;
    if (count)
        hl_note(survey->team->work, "%zu invalid feature%s in %s%s (the first is feature %" PRId64 "), %s",
                count, hl_plural(count), name ? "layer " : "the source", name ? name : "",
                map->shapes->shapes.at[first].id,
                survey->rules->layers.at[layer].terms.mends_polygons
                    ? "whose broken rings are mended, or left out if they enclose nothing"
                    : "carried through without repair");
}

static void report_source(const hl_survey *survey)
{
    for (size_t layer = 0; layer < survey->rules->layers.count; layer++)
        report_invalid(survey, layer);
    if (survey->index.overcrossed >= MANY_OVERCROSSED)
        hl_note(survey->team->work,
                "thousands of lines each cross a great many others, so keeping their topology is "
                "slow; TOPOLOGY=SELF or TOPOLOGY=NO treats each alone");
}

hl_status hl_run_on_survey(const hl_map_job *job, const hl_shapes *source, hl_survey *survey, hl_error *error)
{
    *survey = (hl_survey){job->rules, job->team, job->quiet || job->rules->scope == HL_SCOPE_SELF};
    HL_TRY(hl_team_status(job->team, hl_survey_source(survey, source), error));
    if (job->rules->topology && !survey->quiet)
        report_source(survey);
    hl_cell *cell = job->rules->map->cell;
    HL_TRY(hl_team_status(job->team, cell ? hl_cell_weld(cell, survey) : hl_weld(survey), error));
    if (cell && cell->only_rounds)
        return hl_round_to_grid(survey, error);
    return job->stages(job->context, survey, error);
}

/* Adds one shape to `result` for each of `source`. */
static hl_status run_together(const hl_map_job *job, const hl_shapes *source, hl_map_result *result,
                              hl_error *error)
{
    hl_survey survey;
    hl_status status = hl_run_on_survey(job, source, &survey, error);
    /* The result needs about as much memory as these give back. */
    hl_index_free(&survey.index);
    hl_contacts_free(&survey.contacts);
    if (status == HL_OK)
        status = hl_allocated(
            hl_omissions_append(&result->omissions, &survey.omissions, job->rules->first_shape) &&
                hl_graph_assemble(&survey.graph, &result->shapes),
            error);
    hl_survey_free(&survey);
    return status;
}

/* Shapes that are taken alone go to the threads in batches of this many, each with a result of its own. */
enum { BATCH_OF_SHAPES = 32 };

typedef struct {
    hl_map_result made;
    hl_error error;
} batch;

typedef struct {
    const hl_map_job *job;
    batch *batches;
} batches;

static bool run_batch(void *context, size_t number, int worker)
{
    (void)worker;
    const batches *all = context;
    const hl_shapes *source = all->job->rules->map->shapes;
    batch *own = &all->batches[number];
    hl_shapes one = {0};
    hl_team team;
    hl_team_init_share(&team, all->job->team);
    hl_rules rules = *all->job->rules;
    hl_map_job job = {&rules, &team, true, all->job->stages, all->job->context};
    size_t end = HL_MIN((number + 1) * BATCH_OF_SHAPES, source->shapes.count);
    for (size_t shape = number * BATCH_OF_SHAPES; shape < end && own->error.status == HL_OK; shape++) {
        rules.first_shape = shape;
        hl_shapes_truncate(&one, 0);
        own->error.status = hl_copy_shape(&one, source, shape)
                                ? run_together(&job, &one, &own->made, &own->error)
                                : hl_no_memory(&own->error);
    }
    hl_shapes_release(&one);
    return own->error.status == HL_OK;
}

static hl_status gather_batch(const batch *own, hl_map_result *result, hl_error *error)
{
    if (own->error.status != HL_OK)
        return hl_fail(error, own->error.status, "%s", own->error.message);
    bool ok = hl_omissions_append(&result->omissions, &own->made.omissions, 0);
    for (size_t i = 0; ok && i < own->made.shapes.shapes.count; i++)
        ok = hl_copy_shape(&result->shapes, &own->made.shapes, i);
    return hl_allocated(ok, error);
}

static hl_status run_separately(const hl_map_job *job, hl_map_result *result, hl_error *error)
{
    size_t count = (job->rules->map->shapes->shapes.count + BATCH_OF_SHAPES - 1) / BATCH_OF_SHAPES;
    batches all = {job, HL_NEW(batch, count)};
    HL_TRY(hl_allocated(all.batches != NULL, error));
    hl_team_parallel(job->team, count, 1, run_batch, &all);
    hl_status status = hl_team_status(job->team, true, error);
    for (batch *own = all.batches; own < all.batches + count; own++) {
        if (status == HL_OK)
            status = gather_batch(own, result, error);
        hl_shapes_release(&own->made.shapes);
        hl_omissions_free(&own->made.omissions);
    }
    free(all.batches);
    return status;
}

hl_status hl_run_map(const hl_map_job *job, hl_map_result **result, hl_error *error)
{
    hl_map_result *made = HL_NEW(hl_map_result, 1);
    *result = NULL;
    HL_TRY(hl_allocated(made != NULL, error));
    hl_status status = job->rules->scope == HL_SCOPE_SELF
                           ? run_separately(job, made, error)
                           : run_together(job, job->rules->map->shapes, made, error);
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
