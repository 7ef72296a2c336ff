#include "topology/cells/plan.h"

static hl_file_name plan_file(uint32_t step)
{
    return (hl_file_name){step, UINT32_MAX};
}

bool hl_plan_save(const hl_plan *plan, hl_store *store)
{
    hl_spool_file file = {store, plan_file(plan->state.step)};
    bool ok = hl_spool_put(&file, 0, &plan->state, sizeof plan->state) &&
              HL_SPOOL_PUT_ARRAY(&file, 0, plan->batches) &&
              HL_SPOOL_PUT_ARRAY(&file, 0, plan->tallies.layers) &&
              HL_SPOOL_PUT_ARRAY(&file, 0, plan->links) && HL_SPOOL_PUT_ARRAY(&file, 0, plan->linked) &&
              hl_spool_put(&file, 0, &plan->backlog.is_everywhere, sizeof(bool)) &&
              HL_SPOOL_PUT_ARRAY(&file, 0, plan->backlog.boxes) &&
              HL_SPOOL_PUT_ARRAY(&file, 0, plan->layout.regions) &&
              HL_SPOOL_PUT_ARRAY(&file, 0, plan->layout.cells) && hl_spool_file_complete(&file);
    hl_spool_file_free(&file);
    return ok;
}

bool hl_plan_load(hl_plan *plan, hl_store *store, uint32_t step)
{
    hl_spool_reader reader;
    hl_plan_free(plan);
    bool ok = hl_spool_open(&reader, store, plan_file(step), 0) &&
              hl_spool_get(&reader, &plan->state, sizeof plan->state) &&
              HL_SPOOL_GET_ARRAY(&reader, plan->batches) &&
              HL_SPOOL_GET_ARRAY(&reader, plan->tallies.layers) && HL_SPOOL_GET_ARRAY(&reader, plan->links) &&
              HL_SPOOL_GET_ARRAY(&reader, plan->linked) &&
              hl_spool_get(&reader, &plan->backlog.is_everywhere, sizeof(bool)) &&
              HL_SPOOL_GET_ARRAY(&reader, plan->backlog.boxes) &&
              HL_SPOOL_GET_ARRAY(&reader, plan->layout.regions) &&
              HL_SPOOL_GET_ARRAY(&reader, plan->layout.cells) && hl_backlog_index(&plan->backlog);
    hl_spool_close(&reader);
    return ok;
}

void hl_plan_free(hl_plan *plan)
{
    free(plan->batches.at);
    free(plan->links.at);
    free(plan->linked.at);
    hl_omissions_free(&plan->tallies);
    hl_backlog_free(&plan->backlog);
    hl_cell_layout_free(&plan->layout);
    *plan = (hl_plan){0};
}

size_t hl_plan_task_count(const hl_plan *plan)
{
    switch (plan->state.kind) {
    case HL_TAKE:
    case HL_END:
        return 0;
    case HL_WHOLE_MAP:
        return 1;
    case HL_DRAW:
        return plan->layout.cells.count;
    default:
        return plan->batches.count;
    }
}
