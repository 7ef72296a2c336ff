#include "topology/cells/batch_reader.h"

bool hl_sparse_peek(hl_sparse_reader *sparse)
{
    if (sparse->has_next)
        return true;
    sparse->has_next = true;
    if (hl_spool_has_more(&sparse->reader.spool))
        return hl_read_label(&sparse->reader, &sparse->next);
    sparse->next.number = HL_NO_SHAPE;
    hl_shape_reader_close(&sparse->reader);
    return true;
}

bool hl_sparse_read(hl_sparse_reader *sparse, hl_stock *stock)
{
    sparse->has_next = false;
    return hl_read_shape(&sparse->reader, stock);
}

bool hl_open_changes(hl_sparse_reader *changes, hl_store *store, const hl_batch *batch)
{
    *changes = (hl_sparse_reader){.has_next = false};
    return batch->changes.step == 0 ||
           hl_spool_open(&changes->reader.spool, store, batch->changes, batch->spool);
}

bool hl_open_batch(hl_batch_reader *reader, hl_store *store, const hl_batch *batch)
{
    *reader = (hl_batch_reader){.number = batch->first, .end = batch->first + batch->count};
    return hl_spool_open(&reader->shapes.spool, store, batch->file, batch->spool) &&
           hl_open_changes(&reader->changes, store, batch);
}

bool hl_read_from_batch(hl_batch_reader *reader, hl_label *label, hl_stock *stock)
{
    if (!hl_sparse_peek(&reader->changes) || !hl_read_label(&reader->shapes, label))
        return false;
    label->number = reader->number++;
    if (reader->changes.next.number != label->number)
        return hl_read_shape(&reader->shapes, stock);
    *label = reader->changes.next;
    hl_stock_clear(&reader->replaced);
    return hl_read_shape(&reader->shapes, &reader->replaced) && hl_sparse_read(&reader->changes, stock);
}

void hl_close_batch(hl_batch_reader *reader)
{
    hl_shape_reader_close(&reader->shapes);
    hl_shape_reader_close(&reader->changes.reader);
    hl_stock_free(&reader->replaced);
    *reader = (hl_batch_reader){.number = 0};
}
