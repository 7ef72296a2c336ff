/* Rows that wait in a temporary file, one record for each. */
#ifndef HL_CONTAINER_WRITE_ROW_SPOOL_H
#define HL_CONTAINER_WRITE_ROW_SPOOL_H

#include "container/write/row_record.h"
#include "hyperline/cells.h"

/* A temporary file that several spools share. It grows at its end. */
typedef struct {
    hl_temporary_files files;
    hl_file_name name;
    uint64_t size;
} hl_row_store;

/* Leaves the store empty. None of its spools may be read afterwards. */
void hl_row_store_discard(hl_row_store *store);

/* A page holds whole records, and ends with the first one that takes it past this size. */
enum { HL_ROW_PAGE_BYTES = 32768 };

typedef struct {
    uint64_t offset;
    size_t size, rows;
} hl_row_page;

/* Starts as all zeros after the first member. */
typedef struct {
    hl_row_store *store;
    hl_rows fields; /* no rows, but every field that any of them has */
    size_t count;
    HL_ARRAY(hl_row_page) pages;
    hl_bytes tail; /* the page that is being filled */
    size_t tail_rows;
} hl_row_spool;

/* `rows` must have at least the fields of those that came before. */
hl_status hl_spool_rows(hl_row_spool *spool, const hl_rows *rows, hl_error *error);
/* Adds a record of another spool. hl_row_spool_flush has to come between this and reading. */
hl_status hl_spool_record(hl_row_spool *spool, hl_cursor record, hl_error *error);
hl_status hl_row_spool_flush(hl_row_spool *spool, hl_error *error);

/* Keeps the first `count` rows, or all if there are fewer. */
void hl_row_spool_truncate(hl_row_spool *spool, size_t count);
/* Leaves the spool empty. */
void hl_row_spool_free(hl_row_spool *spool);

/* Starts as all zeros after the first member. */
typedef struct {
    const hl_row_spool *spool;
    size_t done, next_page, left_in_page;
    hl_bytes page;
    hl_cursor rest;
} hl_row_reader;

static inline bool hl_has_more_rows(const hl_row_reader *reader)
{
    return reader->done < reader->spool->count;
}

/* The record is valid until the next is read. */
hl_status hl_read_record(hl_row_reader *reader, hl_cursor *record, hl_error *error);

/* These two replace `rows`: with the next `count`, or with as many as make one block. */
hl_status hl_read_rows(hl_row_reader *reader, size_t count, hl_rows *rows, hl_error *error);
hl_status hl_read_block_of_rows(hl_row_reader *reader, hl_rows *rows, hl_error *error);
void hl_row_reader_free(hl_row_reader *reader);

/* Calls `visit` with each block of a spool's rows in turn. */
typedef hl_status (*hl_rows_visit)(void *context, const hl_rows *rows, hl_error *error);
hl_status hl_visit_rows(const hl_row_spool *spool, hl_rows_visit visit, void *context, hl_error *error);

#endif
