/* A merge sort. As many rows as fit in memory are sorted into a run, and the runs are then merged. */
#include "container/write/row_sort.h"

#include "base/heap.h"
#include "geometry/index/hilbert.h"

typedef struct {
    uint64_t key;
    size_t start, size; /* of the record, among those in memory */
} keyed_record;

typedef struct {
    size_t memory;
    hl_team *team;
    hl_row_store *store; /* for the runs */
    hl_box centres;
    hl_bytes records;
    HL_ARRAY(keyed_record) keys;
    HL_ARRAY(hl_row_spool) runs;
} sorter;

static hl_status read_record(const sorter *self, hl_row_reader *reader, hl_cursor *record, hl_error *error)
{
    HL_TRY(hl_team_status(self->team, hl_team_goes_on(self->team), error));
    return hl_read_record(reader, record, error);
}

static hl_status box_centres(sorter *self, hl_row_reader *reader, hl_error *error)
{
    while (hl_has_more_rows(reader)) {
        hl_cursor record;
        HL_TRY(read_record(self, reader, &record, error));
        hl_point centre = hl_record_centre(record);
        if (!isnan(centre.x))
            self->centres = hl_box_with(self->centres, centre);
    }
    return HL_OK;
}

static uint64_t key_of(const sorter *self, hl_cursor record)
{
    return hl_hilbert_key(self->centres, hl_record_centre(record));
}

static int by_key(const void *first, const void *second)
{
    const keyed_record *a = first, *b = second;
    return a->key != b->key ? HL_ORDER(a->key, b->key) : HL_ORDER(a->start, b->start);
}

/* Half of the memory is left for the arrays to grow into, and for sorting the keys. */
static hl_status add_run(sorter *self, hl_row_reader *reader, hl_error *error)
{
    self->records.size = self->keys.count = 0;
    do {
        hl_cursor record;
        HL_TRY(read_record(self, reader, &record, error));
        keyed_record keyed = {key_of(self, record), self->records.size, record.left};
        hl_put(&self->records, record.at, record.left);
        HL_TRY(hl_allocated(!self->records.failed && HL_PUSH(self->keys, keyed), error));
    } while (hl_has_more_rows(reader) &&
             self->records.size + self->keys.count * sizeof(keyed_record) < self->memory / 2);
    HL_SORT(self->keys, by_key);
    HL_TRY(hl_allocated(HL_PUSH(self->runs, (hl_row_spool){self->store}), error));
    HL_EACH (const keyed_record, keyed, self->keys)
        HL_TRY(hl_spool_record(&HL_LAST(self->runs),
                               hl_cursor_over(self->records.data + keyed->start, keyed->size), error));
    return hl_row_spool_flush(&HL_LAST(self->runs), error);
}

/* The first record of a run that is not yet merged. */
typedef struct {
    hl_row_reader reader;
    hl_cursor record;
    uint64_t key;
} run_head;

static bool comes_first(const void *context, uint32_t a, uint32_t b)
{
    const run_head *heads = context;
    return heads[a].key != heads[b].key ? heads[a].key < heads[b].key : a < b;
}

static hl_status advance(const sorter *self, run_head *heads, uint32_t run, hl_heap *heap, hl_error *error)
{
    run_head *head = &heads[run];
    if (!hl_has_more_rows(&head->reader))
        return HL_OK;
    HL_TRY(read_record(self, &head->reader, &head->record, error));
    head->key = key_of(self, head->record);
    return hl_allocated(hl_heap_push(heap, run), error);
}

/* Empties `count` runs into `merged`. */
static hl_status merge(const sorter *self, hl_row_spool *runs, size_t count, hl_row_spool *merged,
                       hl_error *error)
{
    run_head *heads = HL_NEW(run_head, count);
    HL_TRY(hl_allocated(heads != NULL, error));
    hl_heap heap = {comes_first, heads};
    hl_status status = HL_OK;
    for (uint32_t run = 0; status == HL_OK && run < count; run++) {
        heads[run].reader.spool = &runs[run];
        status = advance(self, heads, run, &heap, error);
    }
    while (status == HL_OK && heap.items.count) {
        uint32_t run = hl_heap_pop(&heap);
        status = hl_spool_record(merged, heads[run].record, error);
        if (status == HL_OK)
            status = advance(self, heads, run, &heap, error);
    }
    for (size_t run = 0; run < count; run++) {
        hl_row_reader_free(&heads[run].reader);
        hl_row_spool_free(&runs[run]);
    }
    free(heap.items.at);
    free(heads);
    return status == HL_OK ? hl_row_spool_flush(merged, error) : status;
}

/* Each run that is being merged has a page in memory. */
static hl_status merge_runs(sorter *self, hl_error *error)
{
    size_t most = HL_MAX(self->memory / (2 * (size_t)HL_ROW_PAGE_BYTES), 8);
    while (self->runs.count > 1) {
        size_t made = 0;
        for (size_t first = 0; first < self->runs.count; first += most) {
            hl_row_spool merged = {self->store};
            hl_status status =
                merge(self, self->runs.at + first, HL_MIN(most, self->runs.count - first), &merged, error);
            if (status != HL_OK) {
                hl_row_spool_free(&merged);
                return status;
            }
            self->runs.at[made++] = merged;
        }
        self->runs.count = made;
    }
    return HL_OK;
}

hl_status hl_sort_spool_by_place(const hl_row_spool *spool, size_t memory, hl_team *team,
                                 hl_row_spool *sorted, hl_error *error)
{
    sorter self = {memory, team, sorted->store, HL_EMPTY_BOX};
    hl_row_reader first_reading = {spool}, reader = {spool};
    hl_status status = box_centres(&self, &first_reading, error);
    hl_row_reader_free(&first_reading);
    while (status == HL_OK && hl_has_more_rows(&reader))
        status = add_run(&self, &reader, error);
    hl_row_reader_free(&reader);
    hl_bytes_free(&self.records);
    free(self.keys.at);
    if (status == HL_OK)
        status = merge_runs(&self, error);
    if (status == HL_OK && self.runs.count)
        HL_SWAP(hl_row_spool, *sorted, self.runs.at[0]);
    HL_EACH (hl_row_spool, run, self.runs)
        hl_row_spool_free(run);
    free(self.runs.at);
    HL_TRY(status);
    return hl_allocated(hl_rows_copy(&sorted->fields, &spool->fields, NULL, 0), error);
}
