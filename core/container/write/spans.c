#include "container/write/spans.h"

#include "container/write/jobs.h"
#include "pack/lending.h"

/* About the most that a block takes while it is encoded, in bytes. */
enum { MEMORY_OF_A_BLOCK = 8 << 20 };

typedef struct {
    hl_row_reader rows;
    hl_row_reader *moved; /* for each geometry field */
} block_reader;

typedef struct {
    const hl_spooled_layer *source;
    hl_team *team;
    size_t fields;              /* of geometry */
    block_reader ahead, behind; /* for the survey of a span, and for its encoding */
    hl_lender **lenders;        /* for each field, or NULL if it shares no arcs */
} span_writer;

static bool begin_reading(const span_writer *self, block_reader *reader)
{
    reader->moved = HL_NEW(hl_row_reader, self->fields);
    for (size_t g = 0; reader->moved && g < self->fields; g++)
        reader->moved[g].spool = &self->source->moved[g];
    return reader->moved != NULL;
}

static void end_reading(const span_writer *self, block_reader *reader)
{
    hl_row_reader_free(&reader->rows);
    for (size_t g = 0; reader->moved && g < self->fields; g++)
        hl_row_reader_free(&reader->moved[g]);
    free(reader->moved);
}

static hl_status read_moved(hl_row_reader *reader, size_t count, hl_shapes *moved, hl_error *error)
{
    hl_rows rows = {0};
    hl_status status = hl_read_rows(reader, count, &rows, error);
    if (status == HL_OK)
        HL_SWAP(hl_shapes, *moved, rows.geometries.at[0]);
    hl_rows_free(&rows);
    return status;
}

/* Fills a block that is all zeros. The caller frees it, whatever the result. */
static hl_status read_block(const span_writer *self, block_reader *reader, hl_packable_rows *block,
                            hl_error *error)
{
    const hl_spooled_layer *source = self->source;
    size_t first = reader->rows.done;
    double done = (double)(self->ahead.rows.done + self->behind.rows.done) / 2;
    HL_TRY(hl_team_status(self->team, hl_team_reach(self->team, done / (double)source->rows->count), error));
    HL_TRY(hl_read_block_of_rows(&reader->rows, &block->rows, error));
    for (size_t i = 0; source->first_id != HL_HPK_NO_ID && i < block->rows.ids.count; i++)
        block->rows.ids.at[i] = source->first_id + (int64_t)(first + i);
    block->geometries = HL_NEW(hl_packable, self->fields);
    HL_TRY(hl_allocated(block->geometries != NULL, error));
    for (size_t g = 0; g < self->fields; g++)
        if (source->moved[g].count)
            HL_TRY(read_moved(&reader->moved[g], block->rows.ids.count, &block->geometries[g].moved, error));
    return HL_OK;
}

static hl_shapes *shapes_to_store(const span_writer *self, hl_packable_rows *block, size_t field)
{
    return self->source->moved[field].count ? &block->geometries[field].moved
                                            : &block->rows.geometries.at[field];
}

static hl_status survey_block(span_writer *self, hl_error *error)
{
    hl_packable_rows block = {0};
    hl_status status = read_block(self, &self->ahead, &block, error);
    for (size_t g = 0; status == HL_OK && g < self->fields; g++)
        if (self->lenders[g])
            status =
                hl_allocated(hl_lender_survey(self->lenders[g], shapes_to_store(self, &block, g)), error);
    hl_packable_rows_free(&block);
    return status;
}

/* A third is left for the blocks that are on their way, and for what the allocator keeps of the cells. */
static bool span_has_room(const span_writer *self)
{
    size_t memory = 0;
    for (size_t g = 0; g < self->fields; g++)
        if (self->lenders[g])
            memory += hl_lender_memory(self->lenders[g]);
    return memory < self->source->layer->file->max_memory / 3 * 2;
}

static hl_status survey_span(span_writer *self, hl_error *error)
{
    for (size_t g = 0; g < self->fields; g++) {
        if (!hl_shares_arcs(&self->source->layer->geometries.at[g].codec))
            continue;
        hl_lender_free(self->lenders[g]);
        self->lenders[g] = hl_lender_new();
        HL_TRY(hl_allocated(self->lenders[g] != NULL, error));
    }
    do
        HL_TRY(survey_block(self, error));
    while (hl_has_more_rows(&self->ahead.rows) && span_has_room(self));
    for (size_t g = 0; g < self->fields; g++)
        HL_TRY(hl_allocated(!self->lenders[g] || hl_lender_end_survey(self->lenders[g]), error));
    return HL_OK;
}

/* The block's job gives the arcs their traces, and draws the fields that share none. */
static hl_status encode_block(span_writer *self, hl_error *error)
{
    hl_hpk_layer *layer = self->source->layer;
    hl_packable_rows block = {0};
    hl_drain_jobs(layer->file, layer->file->max_memory / MEMORY_OF_A_BLOCK);
    hl_status status = read_block(self, &self->behind, &block, error);
    for (size_t g = 0; status == HL_OK && g < self->fields; g++) {
        if (!self->lenders[g])
            continue;
        block.geometries[g].source = &block.rows.geometries.at[g];
        status = hl_allocated(hl_lender_cut(self->lenders[g], &layer->geometries.at[g].codec,
                                            shapes_to_store(self, &block, g), &block.geometries[g]),
                              error);
    }
    if (status == HL_OK)
        hl_start_own_job(layer, &block);
    hl_packable_rows_free(&block);
    return status == HL_OK ? hl_write_failure(layer->file, error) : status;
}

static hl_status write_span(span_writer *self, hl_error *error)
{
    hl_hpk_layer *layer = self->source->layer;
    size_t first_block = layer->blocks.count;
    HL_TRY(survey_span(self, error));
    while (self->behind.rows.done < self->ahead.rows.done)
        HL_TRY(encode_block(self, error));
    hl_drain_jobs(layer->file, 0);
    HL_TRY(hl_write_failure(layer->file, error));
    for (size_t g = 0; g < self->fields; g++)
        for (size_t b = first_block; self->lenders[g] && b < layer->blocks.count; b++)
            layer->blocks.at[b].geometries.at[g].shared_for = hl_lent_for(self->lenders[g], b - first_block);
    return HL_OK;
}

hl_status hl_write_spans(const hl_spooled_layer *source, hl_team *team, hl_error *error)
{
    span_writer self = {
        source, team, source->rows->fields.geometries.count, {{source->rows}}, {{source->rows}}};
    self.lenders = HL_NEW(hl_lender *, self.fields);
    hl_status status = hl_allocated(
        self.lenders && begin_reading(&self, &self.ahead) && begin_reading(&self, &self.behind), error);
    while (status == HL_OK && hl_has_more_rows(&self.behind.rows))
        status = write_span(&self, error);
    end_reading(&self, &self.ahead);
    end_reading(&self, &self.behind);
    for (size_t g = 0; self.lenders && g < self.fields; g++)
        hl_lender_free(self.lenders[g]);
    free(self.lenders);
    return status;
}
