#include "container/write/row_spool.h"

static hl_status store_failed(hl_error *error)
{
    return hl_fail(error, HL_IO, "a temporary file could not be written or read");
}

void hl_row_store_discard(hl_row_store *store)
{
    if (store->size)
        store->files.discard(store->files.context, store->name.step);
    store->size = 0;
}

hl_status hl_row_spool_flush(hl_row_spool *spool, hl_error *error)
{
    hl_row_store *store = spool->store;
    hl_row_page page = {store->size, spool->tail.size, spool->tail_rows};
    if (!page.rows)
        return HL_OK;
    HL_TRY(hl_allocated(!spool->tail.failed && HL_PUSH(spool->pages, page), error));
    store->size += page.size; /* even a write that fails leaves a file to discard */
    if (!store->files.write(store->files.context, store->name, page.offset, spool->tail.data, page.size))
        return store_failed(error);
    spool->count += page.rows;
    spool->tail_rows = 0;
    hl_bytes_free(&spool->tail);
    return HL_OK;
}

/* A record follows its size, which is filled in once it is known. Returns where the record starts. */
static size_t begin_record(hl_row_spool *spool)
{
    hl_put_space(&spool->tail, sizeof(size_t));
    return spool->tail.size;
}

static hl_status end_record(hl_row_spool *spool, size_t start, hl_error *error)
{
    size_t size = spool->tail.size - start;
    HL_TRY(hl_allocated(!spool->tail.failed, error));
    memcpy(spool->tail.data + start - sizeof size, &size, sizeof size);
    spool->tail_rows++;
    return spool->tail.size < HL_ROW_PAGE_BYTES ? HL_OK : hl_row_spool_flush(spool, error);
}

hl_status hl_spool_record(hl_row_spool *spool, hl_cursor record, hl_error *error)
{
    size_t start = begin_record(spool);
    hl_put(&spool->tail, record.at, record.left);
    return end_record(spool, start, error);
}

hl_status hl_spool_rows(hl_row_spool *spool, const hl_rows *rows, hl_error *error)
{
    hl_rows_free(&spool->fields);
    HL_TRY(hl_allocated(hl_rows_copy(&spool->fields, rows, NULL, 0), error));
    for (size_t row = 0; row < rows->ids.count; row++) {
        size_t start = begin_record(spool);
        hl_put_row_record(&spool->tail, rows, row);
        HL_TRY(end_record(spool, start, error));
    }
    return hl_row_spool_flush(spool, error);
}

void hl_row_spool_truncate(hl_row_spool *spool, size_t count)
{
    while (spool->count > count) {
        size_t dropped = HL_MIN(spool->count - count, HL_LAST(spool->pages).rows);
        spool->count -= dropped;
        HL_LAST(spool->pages).rows -= dropped;
        if (!HL_LAST(spool->pages).rows)
            spool->pages.count--;
    }
}

void hl_row_spool_free(hl_row_spool *spool)
{
    hl_rows_free(&spool->fields);
    free(spool->pages.at);
    hl_bytes_free(&spool->tail);
    *spool = (hl_row_spool){spool->store};
}

static hl_status load_next_page(hl_row_reader *reader, hl_error *error)
{
    const hl_row_store *store = reader->spool->store;
    hl_row_page page = reader->spool->pages.at[reader->next_page++];
    hl_bytes_free(&reader->page); /* so that one large row does not leave it large */
    uint8_t *data = hl_put_space(&reader->page, page.size);
    HL_TRY(hl_allocated(data != NULL, error));
    if (!store->files.read(store->files.context, store->name, page.offset, data, page.size))
        return store_failed(error);
    reader->rest = hl_cursor_over(data, page.size);
    reader->left_in_page = page.rows;
    return HL_OK;
}

hl_status hl_read_record(hl_row_reader *reader, hl_cursor *record, hl_error *error)
{
    if (!reader->left_in_page)
        HL_TRY(load_next_page(reader, error));
    size_t size = 0;
    memcpy(&size, hl_get(&reader->rest, sizeof size).at, sizeof size);
    *record = hl_get(&reader->rest, size);
    reader->left_in_page--;
    reader->done++;
    return HL_OK;
}

static hl_status add_next_row(hl_row_reader *reader, hl_rows *rows, hl_error *error)
{
    hl_cursor record;
    HL_TRY(hl_read_record(reader, &record, error));
    HL_TRY(hl_allocated(hl_get_row_record(record, rows), error));
    if (!reader->left_in_page)
        hl_bytes_free(&reader->page);
    return HL_OK;
}

hl_status hl_read_rows(hl_row_reader *reader, size_t count, hl_rows *rows, hl_error *error)
{
    hl_rows_free(rows);
    HL_TRY(hl_allocated(hl_rows_copy(rows, &reader->spool->fields, NULL, 0), error));
    while (rows->ids.count < count)
        HL_TRY(add_next_row(reader, rows, error));
    return HL_OK;
}

hl_status hl_read_block_of_rows(hl_row_reader *reader, hl_rows *rows, hl_error *error)
{
    HL_TRY(hl_read_rows(reader, 1, rows, error));
    while (hl_has_more_rows(reader) && !hl_rows_fill_block(rows, 0, rows->ids.count))
        HL_TRY(add_next_row(reader, rows, error));
    return HL_OK;
}

void hl_row_reader_free(hl_row_reader *reader)
{
    hl_bytes_free(&reader->page);
}

hl_status hl_visit_rows(const hl_row_spool *spool, hl_rows_visit visit, void *context, hl_error *error)
{
    hl_row_reader reader = {spool};
    hl_rows rows = {0};
    hl_status status = HL_OK;
    while (status == HL_OK && hl_has_more_rows(&reader)) {
        status = hl_read_block_of_rows(&reader, &rows, error);
        if (status == HL_OK)
            status = visit(context, &rows, error);
    }
    hl_rows_free(&rows);
    hl_row_reader_free(&reader);
    return status;
}
