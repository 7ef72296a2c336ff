#include "topology/cells/joining.h"

#include "base/sets.h"
#include "base/text.h"

static int by_number(const void *first, const void *second)
{
    const hl_linked_shape *a = first, *b = second;
    return HL_ORDER(a->number, b->number);
}

hl_linked_shape *hl_find_linked_shape(const hl_plan *plan, uint64_t number)
{
    hl_linked_shape wanted = {number};
    if (!plan->linked.count)
        return NULL;
    return bsearch(&wanted, plan->linked.at, plan->linked.count, sizeof wanted, by_number);
}

static bool list_linked_shapes(hl_plan *plan)
{
    size_t distinct = 0;
    plan->linked.count = 0;
    HL_EACH (const hl_shape_link, link, plan->links)
        if (!HL_PUSH(plan->linked, (hl_linked_shape){link->shapes[0]}) ||
            !HL_PUSH(plan->linked, (hl_linked_shape){link->shapes[1]}))
            return false;
    HL_SORT(plan->linked, by_number);
    HL_EACH (const hl_linked_shape, one, plan->linked)
        if (!distinct || one->number != plan->linked.at[distinct - 1].number)
            plan->linked.at[distinct++] = *one;
    plan->linked.count = distinct;
    return true;
}

static size_t place_of(const hl_plan *plan, uint64_t number)
{
    return (size_t)(hl_find_linked_shape(plan, number) - plan->linked.at);
}

bool hl_group_links(hl_plan *plan)
{
    uint32_t *groups = list_linked_shapes(plan) ? hl_sets_new(plan->linked.count) : NULL;
    if (!groups)
        return false;
    HL_EACH (const hl_shape_link, link, plan->links)
        hl_sets_join(groups, place_of(plan, link->shapes[0]), place_of(plan, link->shapes[1]));
    for (size_t i = 0; i < plan->linked.count; i++)
        plan->linked.at[i].group = hl_set_of(groups, i);
    HL_RELEASE(plan->links);
    free(groups);
    return true;
}

typedef struct {
    size_t group, load;
} weighed_shape;

static hl_status weigh_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    hl_cell_task *task = context;
    const hl_linked_shape *linked = hl_find_linked_shape(task->plan, label.number);
    if (!linked)
        return HL_OK;
    weighed_shape weighed = {linked->group, hl_map_job_memory(&(hl_map){.shapes = &shape->shapes})};
    return hl_cells_status(task->cells, hl_spool_put(&task->file, 0, &weighed, sizeof weighed), error);
}

hl_status hl_weigh_linked_shapes(hl_cell_task *task, hl_error *error)
{
    return hl_visit_batch(task, task->number, weigh_shape, task, error);
}

static bool add_loads(hl_cells *cells, uint32_t batch, double *loads)
{
    hl_spool_reader reader;
    bool ok = hl_spool_open(&reader, &cells->store, (hl_file_name){cells->plan.state.step, batch}, 0);
    while (ok && hl_spool_has_more(&reader)) {
        weighed_shape weighed = {0};
        ok = hl_spool_get(&reader, &weighed, sizeof weighed);
        if (ok)
            loads[weighed.group] += (double)weighed.load;
    }
    hl_spool_close(&reader);
    return ok;
}

/* Each cell takes the next groups until it is full. */
static bool fill_cells(hl_cells *cells, const double *loads)
{
    hl_plan *plan = &cells->plan;
    hl_box plane = hl_plane_around(plan->state.source.extent, &plan->state.round.reach);
    double room = 0;
    for (size_t i = 0; i < plan->linked.count; i++) {
        if (plan->linked.at[i].group != i)
            continue;
        if (!plan->layout.cells.count || loads[i] > room) {
            if (!HL_PUSH(plan->layout.cells, plane))
                return false;
            room = hl_cell_memory(cells);
        }
        if (loads[i] > 2 * hl_cell_memory(cells))
            plan->state.counts.oversized++;
        room -= loads[i];
        plan->linked.at[i].cell = (uint32_t)plan->layout.cells.count - 1;
    }
    HL_EACH (hl_linked_shape, one, plan->linked)
        one->cell = plan->linked.at[one->group].cell;
    plan->state.counts.cells += plan->layout.cells.count;
    return true;
}

bool hl_plan_joining(hl_cells *cells)
{
    double *loads = HL_NEW(double, cells->plan.linked.count);
    bool ok = loads != NULL;
    for (uint32_t batch = 0; ok && batch < cells->plan.batches.count; batch++)
        ok = add_loads(cells, batch, loads);
    ok = ok && fill_cells(cells, loads);
    free(loads);
    return ok;
}

static hl_status deal_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    hl_cell_task *task = context;
    const hl_linked_shape *linked = hl_find_linked_shape(task->plan, label.number);
    char group[16];
    if (!linked || !shape->shapes.parts.count)
        return HL_OK;
    hl_format(group, sizeof group, "%u", (unsigned)linked->group);
    label.class_value = group;
    label.is_whole = true;
    HL_EACH (hl_part, part, shape->shapes.parts)
        part->tag = hl_member_tag(0, HL_UNCLIPPED);
    return hl_cells_status(task->cells, hl_write_shape(&task->file, linked->cell, label, shape, 0), error);
}

hl_status hl_deal_linked_shapes(hl_cell_task *task, hl_error *error)
{
    return hl_visit_batch(task, task->number, deal_shape, task, error);
}
