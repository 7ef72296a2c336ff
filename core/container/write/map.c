#include "container/write/map.h"

#include "pack/verbatim.h"

bool hl_is_in_map(const hl_hpk_layer *layer)
{
    return layer->geometries.count && layer->geometries.at->codec.topology &&
           layer->geometries.at->codec.rules.scope == HL_SCOPE_MAP;
}

static hl_status check_pair(const hl_codec *own, const hl_hpk_layer *layer, hl_error *error)
{
    const hl_codec *other = &layer->geometries.at->codec;
    if (other->gauge.spherical != own->gauge.spherical)
        return hl_fail(error, HL_INVALID,
                       "it cannot be one map with layer %s, since one tolerance is in degrees and one in "
                       "metres: give both in the same unit",
                       hl_layer_name(layer));
    if (!layer->old_blocks && (other->method != own->method || other->effort != own->effort))
        return hl_fail(error, HL_INVALID,
                       "it is packed as one map with layer %s, so give both the same METHOD and EFFORT",
                       hl_layer_name(layer));
    return HL_OK;
}

hl_status hl_check_map_member(const hl_hpk_layer *layer, const hl_codec *codec, hl_error *error)
{
    if (layer->geometries.count || codec->rules.scope != HL_SCOPE_MAP)
        return HL_OK;
    for (size_t i = 0; i < layer->file->layers.count; i++)
        if (hl_is_in_map(layer->file->layers.at[i]))
            HL_TRY(check_pair(codec, layer->file->layers.at[i], error));
    return HL_OK;
}

/* A border that two layers share has to lie on the lattices of both. So each new layer's is the finest one's
 * times a power of two. Returns the tolerance whose levels they all are. */
static double nest_lattices(hl_hpk_layer *const *layers, size_t count, size_t field)
{
    double finest = INFINITY, widest = 0;
    for (size_t i = 0; i < count; i++) {
        finest = fmin(finest, layers[i]->geometries.at[field].codec.gauge.size);
        widest = fmax(widest, layers[i]->geometries.at[field].codec.gauge.size);
    }
    double common = finest;
    while (common < widest)
        common *= 2;
    for (size_t i = 0; i < count; i++) {
        hl_gauge *own = &layers[i]->geometries.at[field].codec.gauge;
        if (!layers[i]->blocks.count)
            own->size = ldexp(finest, ilogb(own->size / finest));
    }
    return common;
}

hl_status hl_lattice_mover_init(hl_lattice_mover *mover, hl_hpk_layer *const *layers,
                                const hl_packable_rows *rows, size_t count, size_t field, hl_error *error)
{
    *mover = (hl_lattice_mover){hl_map_new(), &layers[0]->geometries.at[field].codec,
                                HL_NEW(hl_layer_terms, count), HL_NEW(bool, count)};
    HL_TRY(hl_allocated(mover->map && mover->terms && mover->is_packed, error));
    for (size_t i = 0; i < count; i++) {
        const hl_codec *codec = &layers[i]->geometries.at[field].codec;
        mover->terms[i] = hl_codec_terms(codec);
        mover->is_packed[i] = hl_is_packed(codec, &rows[i].rows.geometries.at[field]);
    }
    mover->lattice = nest_lattices(layers, count, field);
    return HL_OK;
}

void hl_lattice_mover_free(hl_lattice_mover *mover)
{
    hl_map_free(mover->map);
    free(mover->terms);
    free(mover->is_packed);
}

hl_status hl_lattice_mover_add(hl_lattice_mover *mover, const hl_shapes *shapes, hl_error *error)
{
    hl_map *map = mover->map;
    const hl_length nothing = {0, mover->codec->gauge.quarter_turn > 0 ? HL_DEGREES : HL_LAYER_UNITS};
    for (size_t i = 0; i < shapes->shapes.count; i++) {
        HL_TRY(hl_allocated(hl_copy_shape(hl_map_shapes(map), shapes, i), error));
        if (mover->is_packed[map->layers.count - 1])
            HL_TRY(hl_map_set_tolerance(map, hl_shapes_count(hl_map_shapes(map)) - 1, nothing, error));
    }
    return HL_OK;
}

hl_status hl_lattice_mover_run(const hl_lattice_mover *mover, const hl_map *map, const hl_work *work,
                               hl_map_result **moved, hl_error *error)
{
    hl_rules rules;
    hl_status status = hl_rules_init(&rules, map, mover->terms, error);
    rules.gauge.size = mover->lattice;
    if (status == HL_OK)
        status = hl_codec_move(mover->codec, &rules, work, moved, error);
    hl_rules_free(&rules);
    return status;
}

static hl_status share_out(hl_hpk_layer *const *layers, hl_packable_rows *rows, size_t count,
                           const hl_shapes *moved, hl_error *error)
{
    for (size_t i = 0, next = 0; i < count; i++) {
        const hl_codec *codec = &layers[i]->geometries.at->codec;
        const hl_shapes *source = rows[i].rows.geometries.at;
        for (size_t k = 0; k < source->shapes.count; k++)
            HL_TRY(hl_allocated(hl_copy_shape(&rows[i].geometries->moved, moved, next++), error));
        HL_TRY(hl_codec_take_moved(codec, source, rows[i].geometries, error));
    }
    return HL_OK;
}

hl_status hl_draw_map(hl_hpk_layer *const *layers, hl_packable_rows *rows, size_t count, hl_error *error)
{
    hl_lattice_mover mover;
    hl_map_result *moved = NULL;
    hl_status status = hl_lattice_mover_init(&mover, layers, rows, count, 0, error);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        status = hl_map_add_layer(mover.map, hl_layer_name(layers[i]), NULL, NULL, error);
        if (status == HL_OK)
            status = hl_lattice_mover_add(&mover, rows[i].rows.geometries.at, error);
    }
    if (status == HL_OK)
        status = hl_lattice_mover_run(&mover, mover.map, &layers[0]->file->work, &moved, error);
    if (status == HL_OK)
        status = share_out(layers, rows, count, hl_map_result_shapes(moved), error);
    hl_map_result_free(moved);
    hl_lattice_mover_free(&mover);
    return status;
}
