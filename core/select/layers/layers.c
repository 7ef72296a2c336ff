#include "select/layers/layers.h"

#include <inttypes.h>

#include "base/text.h"
#include "select/layers/layer.h"

typedef struct {
    const hl_layer_settings *settings;
    hl_rules rules;
    hl_draft draft;
    hl_whole_layer *layers;
    char rank[16]; /* of the shape that is being rewritten */
} chooser;

static hl_status make_rules(chooser *self, const hl_cell_task *task, hl_error *error)
{
    const hl_map *map = task->cells->map;
    hl_layer_terms *terms = HL_NEW(hl_layer_terms, map->layers.count);
    HL_TRY(hl_allocated(terms != NULL, error));
    for (size_t i = 0; i < map->layers.count; i++) {
        terms[i] = self->settings->terms[i];
        terms[i].tolerance = self->settings->widest[i];
    }
    hl_status status = hl_rules_init(&self->rules, map, terms, error);
    if (self->rules.gauge.quarter_turn > 0)
        self->rules.gauge.meridian = hl_meridian_for(&self->rules.gauge, task->plan->state.source.extent);
    free(terms);
    return status;
}

static bool uses_ranks(const hl_selection *selection)
{
    return selection->has_ranks && (hl_is_spaced(selection) || selection->symbol_width_count > 1);
}

static bool count_shape(void *context, const hl_label *label, const hl_shapes *shape)
{
    hl_whole_layer *layer = context;
    layer->parts += shape->parts.count;
    layer->vertices += shape->points.count;
    return !uses_ranks(layer->selection) ||
           hl_ranking_add(&layer->ranking, label->rank_value, shape->shapes.at->id);
}

static hl_status read_layer(hl_whole_layer *layer, hl_error *error)
{
    bool is_spaced = hl_is_spaced(layer->selection);
    HL_TRY(hl_draft_visit_layer(layer->draft, layer->number, count_shape, layer, error));
    hl_status status =
        is_spaced ? hl_check_spaced_contents(layer->contents, layer->selection->theme, error) : HL_OK;
    if (status == HL_OK)
        status = hl_ranking_finish(&layer->ranking, is_spaced ? layer->draft->task->team->work : NULL, error);
    return hl_map_blame_layer(layer->draft->rules->map, layer->number, status, error);
}

/* Without a theme, this still makes the junctions of the ends that touch. */
static hl_status close_gaps(hl_whole_layer *layer, hl_error *error)
{
    bool is_asked = layer->selection->closes_gaps || hl_thins_lines(layer->selection);
    return is_asked && (layer->contents & HL_HAS_LINES) ? hl_close_gaps_in_layer(layer, error) : HL_OK;
}

static hl_status thin(hl_whole_layer *layer, hl_error *error)
{
    if ((layer->contents & HL_HAS_LINES) && hl_thins_lines(layer->selection))
        HL_TRY(hl_thin_lines_in_layer(layer, error));
    if ((layer->contents & HL_HAS_POINTS) && hl_thins_points(layer->selection))
        HL_TRY(hl_thin_places_in_layer(layer, error));
    return HL_OK;
}

static hl_status join(hl_whole_layer *layer, hl_error *error)
{
    bool is_asked = (layer->contents & HL_HAS_LINES) && layer->selection->has_classes;
    return is_asked ? hl_join_lines_in_layer(layer, error) : HL_OK;
}

/* Less than this is lost beside the memory of GDAL itself. */
#define LEAST_BYTES_TO_NOTE 5e7

static void note_memory(const hl_whole_layer *layer)
{
    const hl_cell_task *task = layer->draft->task;
    const char *name =
        task->cells->map->layers.count > 1 ? task->cells->map->layers.at[layer->number].name : NULL;
    if (layer->most_held > fmax((double)task->cells->memory, LEAST_BYTES_TO_NOTE))
        hl_note(task->team->work,
                "thinning or joining %s%s took about %.0f MB, which is more than MAX_MEMORY, because that "
                "needs the whole layer",
                name ? "layer " : "the features", name ? name : "", layer->most_held / (1 << 20));
}

static hl_status rewrite_shape(void *context, hl_label *label, hl_stock **shape, hl_error *error)
{
    chooser *self = context;
    hl_whole_layer *layer = &self->layers[label->layer];
    bool has_widths = layer->selection->symbol_width_count > 1;
    uint32_t rank = has_widths ? hl_rank_in(&layer->ranking, label->rank_value) : HL_NONE;
    label->rank_value = rank == HL_NONE ? NULL : self->rank;
    if (rank != HL_NONE)
        hl_format(self->rank, sizeof self->rank, "%" PRIu32, rank);
    HL_TRY(hl_allocated(hl_draft_apply(&self->draft, label, *shape), error));
    /* The cells charge every shape with the widest weld of the map, so only what is beyond that is its own.
     */
    label->spent = fmax(label->spent - self->draft.task->plan->state.spent, 0);
    label->welded = 0;
    return HL_OK;
}

static hl_status choose(chooser *self, hl_cell_task *task, hl_error *error)
{
    static hl_status (*const rules[])(hl_whole_layer *, hl_error *) = {read_layer, close_gaps, thin, join};
    size_t count = task->cells->map->layers.count;
    size_t steps = HL_COUNT(rules) + 1; /* the last is the rewriting */
    HL_TRY(make_rules(self, task, error));
    HL_TRY(hl_draft_begin(&self->draft, error));
    for (size_t i = 0; i < count; i++) {
        const hl_selection *selection = &self->settings->selections[i];
        self->layers[i] = (hl_whole_layer){&self->draft,
                                           i,
                                           selection,
                                           &self->rules.layers.at[i],
                                           {selection->rank_list},
                                           self->settings->contents[i]};
    }
    for (size_t rule = 0; rule < HL_COUNT(rules); rule++) {
        for (size_t i = 0; i < count; i++)
            if (hl_needs_whole_layer(self->layers[i].selection, self->layers[i].contents))
                HL_TRY(rules[rule](&self->layers[i], error));
        double done = (double)(rule + 1) / (double)steps;
        HL_TRY(hl_team_status(task->team, hl_task_reach(task, done), error));
    }
    for (size_t i = 0; i < count; i++)
        note_memory(&self->layers[i]);
    return hl_rewrite_map(task, rewrite_shape, self, &self->draft.tallies, error);
}

hl_status hl_choose_in_layers(hl_cell_task *task, const hl_layer_settings *settings, hl_error *error)
{
    size_t count = task->cells->map->layers.count;
    chooser self = {settings, .layers = HL_NEW(hl_whole_layer, count)};
    self.draft = (hl_draft){task, settings->selections, settings->terms, &self.rules};
    hl_status status = self.layers ? choose(&self, task, error) : hl_no_memory(error);
    for (size_t i = 0; self.layers && i < count; i++)
        hl_ranking_free(&self.layers[i].ranking);
    free(self.layers);
    hl_draft_free(&self.draft);
    hl_rules_free(&self.rules);
    return status;
}
