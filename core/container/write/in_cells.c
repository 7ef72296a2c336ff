#include "container/write/in_cells.h"

#include "container/write/cell_job.h"
#include "container/write/repacking.h"
#include "container/write/row_sort.h"
#include "container/write/spans.h"
#include "container/write/waiting.h"
#include "pack/verbatim.h"

/* About the share of the time that the cells take. */
#define SHARE_OF_CELLS 0.8

/* A sample has up to this many vertices, and at least a third as many. */
enum { MOST_SAMPLED = 1536 };

typedef struct {
    hl_hpk_layer *const *layers;
    size_t count;
    hl_work work;
    hl_team team;
    hl_row_store store; /* for the rows in another order, and for what the cells make */
    /* For each layer. The geometry fields of a sample have only points. */
    hl_packable_rows *samples;
    hl_spooled_layer *sources;
    size_t memory; /* that packing in memory would take */
} packing;

/* Every so many vertices of a geometry field. */
typedef struct {
    size_t stride, seen;
} sampling;

typedef struct {
    packing *all;
    hl_rows *sample;
    sampling *fields;
} layer_survey;

/* The stride is odd, so that it does not keep to one corner of every triangle. */
static bool add_to_sample(hl_points *sample, sampling *self, const hl_points *points)
{
    for (size_t i = 0; i < points->count; i++) {
        if (self->seen++ % self->stride == 0 && !HL_PUSH(*sample, points->at[i]))
            return false;
        if (sample->count < MOST_SAMPLED)
            continue;
        sample->count /= 3;
        self->stride *= 3;
        for (size_t kept = 0; kept < sample->count; kept++)
            sample->at[kept] = sample->at[3 * kept];
    }
    return true;
}

static hl_status survey_rows(void *context, const hl_rows *rows, hl_error *error)
{
    layer_survey *self = context;
    bool ok = hl_team_goes_on(&self->all->team);
    self->all->memory += hl_memory_to_pack(rows);
    for (size_t g = 0; ok && g < rows->geometries.count; g++)
        ok = add_to_sample(&self->sample->geometries.at[g].points, &self->fields[g],
                           &rows->geometries.at[g].points);
    return hl_team_status(&self->all->team, ok, error);
}

static hl_status survey_layer(packing *self, size_t layer, hl_error *error)
{
    const hl_row_spool *spool = &self->layers[layer]->spooled;
    size_t fields = spool->fields.geometries.count;
    layer_survey survey = {self, &self->samples[layer].rows, HL_NEW(sampling, fields)};
    hl_status status =
        hl_allocated(survey.fields && hl_rows_copy(survey.sample, &spool->fields, NULL, 0), error);
    for (size_t g = 0; status == HL_OK && g < fields; g++)
        survey.fields[g].stride = 1;
    if (status == HL_OK)
        status = hl_visit_rows(spool, survey_rows, &survey, error);
    free(survey.fields);
    return status;
}

static hl_status first_id_of(const hl_row_spool *spool, int64_t *id, hl_error *error)
{
    hl_row_reader reader = {spool};
    hl_rows first = {0};
    hl_status status = hl_read_rows(&reader, 1, &first, error);
    if (status == HL_OK)
        *id = first.ids.at[0];
    hl_rows_free(&first);
    hl_row_reader_free(&reader);
    return status;
}

static hl_status put_in_order(packing *self, hl_hpk_layer *layer, hl_spooled_layer *source, hl_error *error)
{
    size_t fields = layer->spooled.fields.geometries.count;
    *source = (hl_spooled_layer){
        layer, &layer->spooled, {&self->store}, HL_NEW(hl_row_spool, fields), HL_HPK_NO_ID};
    HL_TRY(hl_allocated(source->moved != NULL, error));
    for (size_t g = 0; g < fields; g++)
        source->moved[g].store = &self->store;
    if (layer->options.order != HL_ORDER_HILBERT)
        return HL_OK;
    source->rows = &source->sorted;
    if (!layer->ids_given)
        HL_TRY(first_id_of(&layer->spooled, &source->first_id, error));
    return hl_sort_spool_by_place(&layer->spooled, layer->file->max_memory, &self->team, &source->sorted,
                                  error);
}

/* One geometry field of a run of the layers, which are moved together. */
typedef struct {
    size_t first_layer, layers, field;
} field_group;

typedef HL_ARRAY(field_group) field_groups;

static bool list_groups(const packing *self, field_groups *groups)
{
    bool is_map = self->count > 1;
    if (is_map && !HL_PUSH(*groups, (field_group){0, self->count, 0}))
        return false;
    for (size_t i = 0; i < self->count; i++) {
        const hl_rows *sample = &self->samples[i].rows;
        for (size_t g = is_map ? 1 : 0; g < sample->geometries.count; g++) {
            const hl_codec *codec = &self->layers[i]->geometries.at[g].codec;
            if (hl_shares_arcs(codec) && !hl_is_packed(codec, &sample->geometries.at[g]) &&
                !HL_PUSH(*groups, (field_group){i, 1, g}))
                return false;
        }
    }
    return true;
}

static hl_status move_group(packing *self, field_group group, hl_error *error)
{
    hl_lattice_mover mover;
    hl_status status =
        hl_lattice_mover_init(&mover, self->layers + group.first_layer, self->samples + group.first_layer,
                              group.layers, group.field, error);
    if (status == HL_OK)
        status = hl_move_in_cells(&mover, self->sources + group.first_layer, group.layers, group.field,
                                  &self->team, error);
    hl_lattice_mover_free(&mover);
    return status;
}

static hl_status move_shapes(packing *self, hl_error *error)
{
    field_groups groups = {0};
    hl_status status = hl_allocated(list_groups(self, &groups), error);
    for (size_t i = 0; status == HL_OK && i < groups.count; i++) {
        hl_team_stage(&self->team, SHARE_OF_CELLS / (double)(groups.count - i));
        status = move_group(self, groups.at[i], error);
    }
    free(groups.at);
    return status;
}

static hl_status pack(packing *self, bool *is_packed, hl_error *error)
{
    for (size_t i = 0; i < self->count; i++)
        HL_TRY(survey_layer(self, i, error));
    *is_packed = self->memory > self->layers[0]->file->max_memory;
    if (!*is_packed)
        return HL_OK;
    for (size_t i = 0; i < self->count; i++) {
        hl_account_for_sources(self->layers[i], &self->samples[i].rows);
        HL_TRY(put_in_order(self, self->layers[i], &self->sources[i], error));
    }
    HL_TRY(move_shapes(self, error));
    for (size_t i = 0; i < self->count; i++) {
        hl_team_stage(&self->team, 1 / (double)(self->count - i));
        HL_TRY(hl_write_spans(&self->sources[i], &self->team, error));
    }
    return hl_progress(&self->work, 1, error);
}

hl_status hl_pack_if_too_large(hl_hpk_layer *const *layers, size_t count, bool *is_packed, hl_error *error)
{
    const hl_hpk *file = layers[0]->file;
    packing self = {layers,
                    count,
                    count > 1 ? file->work : hl_layer_work(layers[0]),
                    .store = {file->store.files, {HL_PACKED_ROWS_STEP}},
                    .samples = HL_NEW(hl_packable_rows, count),
                    .sources = HL_NEW(hl_spooled_layer, count)};
    hl_team_init(&self.team, &self.work);
    hl_status status = self.samples && self.sources ? pack(&self, is_packed, error) : hl_no_memory(error);
    for (size_t i = 0; self.samples && self.sources && i < count; i++) {
        for (size_t g = 0; self.sources[i].moved && g < self.samples[i].rows.geometries.count; g++)
            hl_row_spool_free(&self.sources[i].moved[g]);
        free(self.sources[i].moved);
        hl_row_spool_free(&self.sources[i].sorted);
        hl_packable_rows_free(&self.samples[i]);
    }
    free(self.samples);
    free(self.sources);
    hl_row_store_discard(&self.store);
    return status;
}
