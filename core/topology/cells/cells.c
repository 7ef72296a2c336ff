/* Makes a job in cells, and hands its result out. */
#include "topology/cells/cells.h"

#include "topology/cells/drawn_arcs.h"

size_t hl_map_job_memory(const hl_map *map)
{
    return map->shapes->points.count * HL_BYTES_PER_VERTEX + map->shapes->parts.count * HL_BYTES_PER_PART;
}

hl_cells *hl_cells_new(const hl_cell_job *job, hl_map *map, hl_temporary_files files, size_t memory)
{
    hl_cells *cells = HL_NEW(hl_cells, 1);
    if (cells)
        *cells = (hl_cells){job, map, {files}, memory};
    return cells;
}

void hl_cells_free(hl_cells *cells)
{
    if (!cells)
        return;
    HL_EACH (hl_batch_reader, reader, cells->results)
        hl_close_batch(reader);
    free(cells->results.at);
    hl_spool_file_free(&cells->taking.file);
    hl_plan_free(&cells->plan);
    free(cells);
}

hl_status hl_cells_status(const hl_cells *cells, bool ok, hl_error *error)
{
    if (cells->store.failed)
        return hl_fail(error, HL_IO, "a temporary file could not be written or read");
    return hl_allocated(ok, error);
}

hl_cell_counts hl_cells_counts(const hl_cells *cells)
{
    return cells->plan.state.counts;
}

void hl_cells_rewind(hl_cells *cells, size_t batch)
{
    if (batch < cells->results.count)
        hl_close_batch(&cells->results.at[batch]);
}

static bool open_result(hl_cells *cells, size_t batch)
{
    while (cells->results.count <= batch)
        if (!HL_PUSH(cells->results, (hl_batch_reader){.number = 0}))
            return false;
    hl_batch_reader *reader = &cells->results.at[batch];
    return reader->shapes.spool.store || hl_open_batch(reader, &cells->store, &cells->plan.batches.at[batch]);
}

static bool add_omission(hl_map_result *result, uint32_t shape, const hl_label *label, bool has_ids)
{
    return HL_PUSH(result->omissions.shapes,
                   (hl_omission){shape, HL_NONE, (hl_cause)(label->omission - 1)}) &&
           (!has_ids || HL_PUSH(result->taker_ids, label->taken_by));
}

static bool read_some(hl_batch_reader *reader, bool has_ids, hl_stock *stock, hl_map_result *result)
{
    enum { MOST_SHAPES = 1024, MOST_VERTICES = 32768 };
    while (hl_batch_has_more(reader) && stock->shapes.shapes.count < MOST_SHAPES &&
           stock->shapes.points.count < MOST_VERTICES) {
        uint32_t shape = (uint32_t)stock->shapes.shapes.count;
        hl_label label = {0};
        if (!hl_read_from_batch(reader, &label, stock) ||
            (label.omission && !add_omission(result, shape, &label, has_ids)))
            return false;
    }
    return true;
}

hl_status hl_cells_next(hl_cells *cells, size_t batch, hl_map_result **result, hl_error *error)
{
    *result = NULL;
    if (cells->plan.state.kind != HL_END)
        return hl_fail(error, HL_INVALID, "the cells have no result yet: run their job first");
    if (batch >= cells->plan.batches.count)
        return hl_fail(error, HL_INVALID, "the cells have no batch %zu", batch);
    hl_map_result *made = HL_NEW(hl_map_result, 1);
    HL_TRY(hl_allocated(made != NULL, error));
    hl_stock stock = {0};
    bool ok = open_result(cells, batch) &&
              read_some(&cells->results.at[batch], cells->job->lists_omissions, &stock, made) &&
              hl_restore_drawn_arcs(&stock);
    made->shapes = stock.shapes;
    HL_EACH (hl_part, part, made->shapes.parts)
        part->curved = false;
    free(stock.marks.at);
    if (ok)
        *result = made;
    else
        hl_map_result_free(made);
    return hl_cells_status(cells, ok, error);
}
