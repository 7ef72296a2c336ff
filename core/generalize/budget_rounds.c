#include "generalize/budget_rounds.h"

#include "generalize/budget.h"
#include "topology/cells/batches.h"

typedef struct {
    hl_budget_search search;
    double tolerance; /* of the present try; 0 without a budget */
} budget_memo;

static budget_memo memo_of(const hl_cells *cells)
{
    budget_memo memo;
    HL_READ_MEMO(cells->plan.state.round, memo);
    return memo;
}

typedef struct {
    hl_generalization job;
    hl_source_counts counts;
    size_t stride;
    hl_shapes sample;
} inspection;

static hl_status count_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    inspection *self = context;
    if (label.tolerance.unit != HL_UNSET)
        return hl_fail(error, HL_INVALID, "VERTICES finds the tolerance, so none can be given with it");
    hl_count_source(&self->job, &shape->shapes, &self->counts);
    return HL_OK;
}

static hl_status sample_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    inspection *self = context;
    return hl_allocated(label.number % self->stride || hl_copy_shape(&self->sample, &shape->shapes, 0),
                        error);
}

static hl_status begin_search(inspection *self, const hl_cell_task *task, hl_budget_search *search,
                              hl_error *error)
{
    HL_TRY(hl_visit_map(task, count_shape, self, error));
    *search = hl_begin_search(&self->job, &self->counts);
    if (search->next == 0)
        return hl_check_search(search, error);
    self->stride = hl_sample_stride(&self->job, &self->counts);
    if (!self->stride)
        return HL_OK;
    HL_TRY(hl_visit_map(task, sample_shape, self, error));
    return hl_guess_from_sample(&self->job, &self->sample, self->stride, search, error);
}

hl_status hl_begin_budget(const hl_cell_task *task, hl_round *first, hl_error *error)
{
    const hl_map *map = task->cells->map;
    HL_TRY(hl_map_expect(map, hl_generalize_option_table(), error));
    bool has_budget = false;
    HL_EACH (const hl_map_layer, layer, map->layers)
        has_budget |= ((const hl_generalize_options *)layer->options)->vertices.value > 0;
    if (!has_budget)
        return HL_OK;
    hl_generalizing *layers = HL_NEW(hl_generalizing, map->layers.count);
    inspection self = {{map, layers, task->team}, {HL_EMPTY_BOX}};
    budget_memo memo = {0};
    hl_status status = layers ? hl_read_layer_settings(map, layers, error) : hl_no_memory(error);
    if (status == HL_OK)
        status = begin_search(&self, task, &memo.search, error);
    memo.tolerance = memo.search.next;
    HL_WRITE_MEMO(*first, memo);
    first->keeps_source = true;
    hl_shapes_release(&self.sample);
    free(layers);
    return status;
}

void hl_set_tolerance_of_try(const hl_cells *cells, hl_map *map)
{
    budget_memo memo = memo_of(cells);
    if (memo.tolerance == 0)
        return;
    HL_EACH (hl_map_layer, layer, map->layers) {
        hl_generalize_options *options = layer->options;
        options->vertices = (hl_budget){0};
        options->accuracy.tolerance = (hl_length){memo.tolerance, memo.search.unit};
    }
}

/* Only the last try's result is there, so a better one before it is run again. */
hl_status hl_end_try(const hl_cells *cells, hl_round *next, hl_error *error)
{
    budget_memo memo = memo_of(cells);
    next->keeps_source = false;
    if (memo.search.next == 0)
        return HL_OK;
    size_t count = 0;
    HL_EACH (const hl_batch, batch, cells->plan.batches)
        count += (size_t)batch->vertices;
    bool is_best = hl_record_try(&memo.search, count);
    if (memo.search.next == 0)
        HL_TRY(hl_check_search(&memo.search, error));
    memo.tolerance = memo.search.next > 0 ? memo.search.next : memo.search.best.tolerance;
    if (memo.search.next > 0 || !is_best)
        *next = (hl_round){.starts_anew = true, .keeps_source = true};
    HL_WRITE_MEMO(*next, memo);
    return HL_OK;
}

hl_length hl_found_tolerance(const hl_cells *cells)
{
    budget_memo memo = memo_of(cells);
    return memo.search.has_lines ? (hl_length){memo.tolerance, memo.search.unit} : (hl_length){0};
}
