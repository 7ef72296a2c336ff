#include "topology/cells/listing.h"

#include "topology/cells/batches.h"

typedef struct {
    uint64_t number;
    uint64_t heir; /* its own number if it stays, else that of its taker, or HL_NO_SHAPE */
    int64_t id;
} taker;

typedef struct {
    hl_cell_task *task;
    uint8_t *takes; /* a bit for each shape */
    HL_ARRAY(taker) takers;
    uint32_t next_batch;
    hl_shape_reader reader; /* of the source */
    hl_stock source;
} lister;

static hl_status mark_taker(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    (void)shape;
    (void)error;
    const lister *self = context;
    if (label.omission && label.taken_by != HL_NO_SHAPE)
        self->takes[label.taken_by / 8] |= (uint8_t)(1U << label.taken_by % 8);
    return HL_OK;
}

static hl_status note_taker(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    lister *self = context;
    if (!(self->takes[label.number / 8] & 1U << label.number % 8))
        return HL_OK;
    taker one = {label.number, label.omission ? label.taken_by : label.number, shape->shapes.shapes.at->id};
    return hl_allocated(HL_PUSH(self->takers, one), error);
}

static int by_number(const void *first, const void *second)
{
    const taker *a = first, *b = second;
    return HL_ORDER(a->number, b->number);
}

static taker *find_taker(const lister *self, uint64_t number)
{
    taker wanted = {number};
    if (!self->takers.count)
        return NULL;
    return bsearch(&wanted, self->takers.at, self->takers.count, sizeof wanted, by_number);
}

/* What takes a shape in still has parts at that time, so no chain of takers comes back on itself. */
static uint64_t id_of_heir(const lister *self, uint64_t taken_by)
{
    taker *first = find_taker(self, taken_by), *last = first;
    while (last && last->heir != last->number)
        last = find_taker(self, last->heir);
    if (first)
        first->heir = last ? last->number : HL_NO_SHAPE;
    return last ? (uint64_t)last->id : HL_NO_SHAPE;
}

static bool read_source(lister *self)
{
    hl_label label = {0};
    bool ok = true;
    while (ok && !hl_spool_has_more(&self->reader.spool)) {
        hl_shape_reader_close(&self->reader);
        ok = hl_spool_open(&self->reader.spool, &self->task->cells->store,
                           (hl_file_name){0, self->next_batch++}, HL_FIRST_SHAPES);
    }
    hl_stock_clear(&self->source);
    return ok && hl_read_label(&self->reader, &label) && hl_read_shape(&self->reader, &self->source);
}

static hl_status list_shape(void *context, hl_label *label, hl_stock **shape, hl_error *error)
{
    lister *self = context;
    HL_TRY(hl_cells_status(self->task->cells, read_source(self), error));
    *shape = &self->source;
    if (label->omission) {
        label->taken_by = id_of_heir(self, label->taken_by);
        return HL_OK;
    }
    int64_t id = self->source.shapes.shapes.at->id;
    hl_stock_clear(&self->source);
    return hl_allocated(hl_begin_shape(&self->source.shapes, id), error);
}

hl_status hl_list_omissions(hl_cell_task *task, hl_error *error)
{
    const hl_batch *last = &HL_LAST(task->plan->batches);
    lister self = {task, HL_NEW(uint8_t, (size_t)((last->first + last->count) / 8 + 1))};
    hl_status status = hl_allocated(self.takes != NULL, error);
    if (status == HL_OK)
        status = hl_visit_map(task, mark_taker, &self, error);
    if (status == HL_OK)
        status = hl_visit_map(task, note_taker, &self, error);
    if (status == HL_OK)
        status = hl_rewrite_map(task, list_shape, &self, NULL, error);
    free(self.takes);
    free(self.takers.at);
    hl_shape_reader_close(&self.reader);
    hl_stock_free(&self.source);
    return status;
}
