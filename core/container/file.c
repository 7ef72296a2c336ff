/* The public functions that open, finish and free a file. */
#include "container/chunk.h"
#include "container/directory.h"
#include "container/local_file.h"
#include "container/write/jobs.h"
#include "container/write/packer.h"
#include "container/write/unused.h"

hl_status hl_hpk_open(const hl_hpk_storage *source, uint64_t size, const hl_work *work, hl_hpk **file,
                      hl_error *error)
{
    *file = HL_NEW(hl_hpk, 1);
    if (!*file)
        return hl_no_memory(error);
    if (work)
        (*file)->work = *work;
    (*file)->max_memory = SIZE_MAX;
    if (!source)
        return HL_OK;
    (*file)->source = *source;
    hl_status status = hl_read_directory(*file, size, error);
    if (status != HL_OK) {
        hl_hpk_free(*file);
        *file = NULL;
    }
    return status;
}

hl_status hl_hpk_open_path(const char *path, hl_hpk_access access, const hl_work *work, hl_hpk **file,
                           hl_error *error)
{
    hl_local_file *local = NULL;
    *file = NULL;
    hl_status status = hl_local_file_open(path, access, &local, error);
    hl_hpk_storage source = hl_local_source(local), sink = hl_local_sink(local);
    if (status == HL_OK)
        status =
            hl_hpk_open(access == HL_HPK_CREATE ? NULL : &source, hl_local_size(local), work, file, error);
    if (status == HL_OK && access != HL_HPK_READ)
        status = hl_hpk_begin_writing(*file, &sink, error);
    if (status == HL_OK) {
        (*file)->local = local;
        return HL_OK;
    }
    hl_hpk_free(*file);
    hl_local_file_free(local);
    *file = NULL;
    hl_error_place(error, "%s", path);
    return status;
}

void hl_hpk_free(hl_hpk *file)
{
    if (!file)
        return;
    file->failure.status = HL_CANCELLED; /* so that nothing more is written */
    while (file->layers.count)
        hl_hpk_delete_layer(file, file->layers.count - 1);
    hl_row_store_discard(&file->store);
    hl_local_file_free(file->local);
    free(file->layers.at);
    free(file->jobs.at);
    hl_bytes_free(&file->properties);
    free(file);
}

hl_status hl_hpk_begin_writing(hl_hpk *file, const hl_hpk_storage *sink, hl_error *error)
{
    if (file->written)
        return hl_fail(error, HL_INVALID, "writing has already begun");
    file->sink = *sink;
    file->finished = false;
    file->failure.status = hl_write_header(file, &file->failure);
    return hl_write_failure(file, error);
}

/* Copies a chunk from the source to the sink. */
static hl_status carry_over(hl_hpk *file, hl_chunk *chunk, hl_bytes *buffer, hl_error *error)
{
    HL_TRY(hl_read_chunk(file, *chunk, buffer, error));
    return hl_write_chunk(file, buffer, chunk, error);
}

static hl_status finish_layer(hl_hpk_layer *layer, hl_bytes *buffer, hl_error *error)
{
    HL_TRY(hl_layer_flush(layer, error));
    for (size_t b = 0; b < layer->old_blocks; b++) {
        HL_TRY(carry_over(layer->file, &layer->blocks.at[b].rows, buffer, error));
        HL_EACH (hl_block_geometry, geometry, layer->blocks.at[b].geometries)
            HL_TRY(carry_over(layer->file, &geometry->arcs, buffer, error));
    }
    return HL_OK;
}

hl_status hl_hpk_finish(hl_hpk *file, hl_error *error)
{
    HL_TRY(hl_check_writable(file, error));
    HL_TRY(hl_write_failure(file, error));
    file->finished = true;
    hl_bytes buffer = {0};
    hl_status status = HL_OK;
    for (size_t i = 0; status == HL_OK && i < file->layers.count; i++) {
        status = finish_layer(file->layers.at[i], &buffer, error);
        if (status != HL_OK)
            hl_error_place(error, "layer %s", hl_layer_name(file->layers.at[i]));
    }
    hl_bytes_free(&buffer);
    HL_TRY(status);
    hl_note_unused_options(file);
    return hl_write_directory(file, error);
}

hl_status hl_hpk_save(hl_hpk *file, hl_error *error)
{
    if (!file->local)
        return hl_fail(error, HL_INVALID,
                       "the file was not opened by a path, so it is completed with hl_hpk_finish");
    HL_TRY(hl_hpk_finish(file, error));
    return hl_local_file_publish(file->local, &file->work, error);
}

hl_status hl_hpk_checkpoint(hl_hpk *file, hl_error *error)
{
    hl_hpk_savepoint(file);
    return hl_hpk_finish(file, error);
}

hl_status hl_hpk_resume(hl_hpk *file, const hl_hpk_storage *source, hl_error *error)
{
    HL_TRY(hl_hpk_rollback(file, error));
    file->source = *source;
    file->written = 0;
    for (size_t i = 0; i < file->layers.count; i++) {
        hl_hpk_layer *layer = file->layers.at[i];
        layer->old_blocks = layer->blocks.count;
        HL_EACH (hl_block, block, layer->blocks) {
            block->rows.written = false;
            HL_EACH (hl_block_geometry, geometry, block->geometries)
                geometry->arcs.written = false;
        }
    }
    return HL_OK;
}
