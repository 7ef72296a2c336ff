#include "container/write/jobs.h"

#include "container/chunk.h"
#include "container/section.h"
#include "pack/recovery.h"

struct hl_block_job {
    hl_task task;
    hl_hpk_layer *layer;
    hl_packable_rows own;          /* when streaming, the job draws its rows itself */
    const hl_packable_rows *drawn; /* `own`, or those of the whole layer */
    size_t first;
    hl_block block;
    hl_bytes rows;
    HL_ARRAY(hl_bytes) arcs;
    hl_error error;
};

bool hl_take_waiting(hl_hpk_layer *layer, hl_packable_rows *drawn)
{
    HL_SWAP(hl_rows, drawn->rows, layer->waiting);
    drawn->geometries = HL_NEW(hl_packable, drawn->rows.geometries.count);
    return drawn->geometries != NULL;
}

hl_status hl_draw_rows(const hl_hpk_layer *layer, hl_packable_rows *drawn, const hl_work *work,
                       hl_error *error)
{
    for (size_t g = 0; g < drawn->rows.geometries.count; g++) {
        const hl_codec *codec = &layer->geometries.at[g].codec;
        hl_packable *field = &drawn->geometries[g];
        if (!field->source)
            HL_TRY(hl_codec_draw(codec, &drawn->rows.geometries.at[g], work, field, error));
        else if (!hl_graph_is_drawn(&field->graph))
            HL_TRY(hl_allocated(hl_recover_traces(codec, field), error));
    }
    return HL_OK;
}

void hl_packable_rows_free(hl_packable_rows *drawn)
{
    for (size_t g = 0; drawn->geometries && g < drawn->rows.geometries.count; g++)
        hl_packable_free(&drawn->geometries[g]);
    free(drawn->geometries);
    hl_rows_free(&drawn->rows);
}

static void encode_ids(hl_block *block, const int64_t *ids, hl_bytes *out)
{
    block->least_id = block->greatest_id = ids[0];
    block->consecutive = true;
    for (size_t i = 0; i < block->count; i++) {
        block->least_id = HL_MIN(block->least_id, ids[i]);
        block->greatest_id = HL_MAX(block->greatest_id, ids[i]);
        if (i > 0 && ids[i] != ids[i - 1] + 1)
            block->consecutive = false;
    }
    if (block->consecutive)
        return;
    uint64_t previous = 0;
    for (size_t i = 0; i < block->count; i++) {
        hl_put_varint(out, hl_zigzag((int64_t)((uint64_t)ids[i] - previous)));
        previous = (uint64_t)ids[i];
    }
}

static bool encode_block(hl_block_job *job, ZSTD_CCtx *zstd)
{
    /* zstd's own default, its highest ordinary level, and one between them. */
    static const int levels[] = {[HL_EFFORT_FAST] = 3, [HL_EFFORT_DEFAULT] = 9, [HL_EFFORT_BEST] = 19};
    const hl_rows *rows = &job->drawn->rows;
    const hl_geometry_field *fields = job->layer->geometries.at;
    int level = levels[rows->geometries.count ? fields->codec.effort : HL_EFFORT_DEFAULT];
    size_t end = job->first + job->block.count;
    hl_bytes content = {0};
    encode_ids(&job->block, rows->ids.at + job->first, &content);
    hl_put_section(&job->rows, &content, zstd, level);
    job->block.field_count = rows->columns.count;
    HL_EACH (const hl_column, column, rows->columns) {
        content.size = 0;
        hl_column_encode(column, job->first, end, &content);
        hl_put_section(&job->rows, &content, zstd, level);
    }
    hl_bytes_free(&content);
    bool ok = true;
    for (size_t g = 0; ok && g < rows->geometries.count; g++) {
        hl_encoded encoded;
        ok = hl_encode_shapes(&fields[g].codec, &job->drawn->geometries[g], job->first, end, &encoded) &&
             HL_PUSH(job->block.geometries, (hl_block_geometry){.tally = encoded.tally}) &&
             HL_PUSH(job->arcs, encoded.arcs);
        if (ok) {
            encoded.arcs = (hl_bytes){0};
            HL_LAST(job->block.geometries).clusters =
                hl_find_clusters(encoded.boxes.at, encoded.boxes.count, encoded.tally.box);
        }
        for (int i = 0; ok && i < HL_STREAMS; i++)
            hl_put_section(&job->rows, &encoded.streams[i], zstd, level);
        hl_encoded_free(&encoded);
    }
    return ok;
}

static void run_job(void *argument)
{
    hl_block_job *job = argument;
    if (job->drawn == &job->own &&
        hl_draw_rows(job->layer, &job->own, &(hl_work){.threads = 1}, &job->error) != HL_OK)
        return;
    ZSTD_CCtx *zstd = ZSTD_createCCtx();
    hl_allocated(encode_block(job, zstd), &job->error);
    ZSTD_freeCCtx(zstd);
}

static hl_status write_block(hl_hpk *file, hl_block_job *job, hl_error *error)
{
    if (job->error.status != HL_OK) {
        *error = job->error;
        return error->status;
    }
    HL_TRY(hl_write_chunk(file, &job->rows, &job->block.rows, error));
    for (size_t g = 0; g < job->arcs.count; g++)
        HL_TRY(hl_write_chunk(file, &job->arcs.at[g], &job->block.geometries.at[g].arcs, error));
    hl_block block = job->block;
    job->block = (hl_block){0};
    return hl_allocated(hl_layer_add_block(job->layer, block), error);
}

void hl_drain_jobs(hl_hpk *file, size_t left)
{
    size_t drained = file->jobs.count > left ? file->jobs.count - left : 0;
    for (size_t i = 0; i < drained; i++) {
        hl_block_job *job = file->jobs.at[i];
        hl_task_wait(&job->task);
        if (file->failure.status == HL_OK)
            file->failure.status = write_block(file, job, &file->failure);
        job->layer->packing--;
        HL_EACH (hl_bytes, arcs, job->arcs)
            hl_bytes_free(arcs);
        free(job->arcs.at);
        hl_bytes_free(&job->rows);
        hl_block_free(&job->block);
        hl_packable_rows_free(&job->own);
        free(job);
    }
    file->jobs.count -= drained;
    for (size_t i = 0; i < file->jobs.count; i++)
        file->jobs.at[i] = file->jobs.at[i + drained];
}

/* NULL on failure. */
static hl_block_job *new_job(hl_hpk_layer *layer)
{
    hl_hpk *file = layer->file;
    hl_drain_jobs(file, (size_t)hl_thread_count(file->work.threads));
    if (file->failure.status != HL_OK)
        return NULL;
    hl_block_job *job = HL_NEW(hl_block_job, 1);
    if (!job || !HL_PUSH(file->jobs, job)) {
        free(job);
        hl_no_memory(&file->failure);
        return NULL;
    }
    job->layer = layer;
    layer->packing++;
    return job;
}

static void start(hl_block_job *job, const hl_packable_rows *drawn, size_t first, size_t count)
{
    job->drawn = drawn;
    job->first = first;
    job->block.count = count;
    hl_task_start(&job->task, hl_thread_count(job->layer->file->work.threads) > 1, run_job, job);
}

void hl_start_job(hl_hpk_layer *layer, const hl_packable_rows *drawn, size_t first, size_t count)
{
    hl_block_job *job = new_job(layer);
    if (job)
        start(job, drawn, first, count);
}

void hl_start_own_job(hl_hpk_layer *layer, hl_packable_rows *rows)
{
    hl_block_job *job = new_job(layer);
    if (!job)
        return;
    HL_SWAP(hl_packable_rows, job->own, *rows);
    start(job, &job->own, 0, job->own.rows.ids.count);
}

hl_status hl_write_failure(const hl_hpk *file, hl_error *error)
{
    if (error && file->failure.status != HL_OK)
        *error = file->failure;
    return file->failure.status;
}
