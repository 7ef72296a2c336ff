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
static double nest_lattices(hl_hpk_layer *const *layers, size_t count)
{
    double finest = INFINITY, widest = 0;
    for (size_t i = 0; i < count; i++) {
        finest = fmin(finest, layers[i]->geometries.at->codec.gauge.size);
        widest = fmax(widest, layers[i]->geometries.at->codec.gauge.size);
    }
    double common = finest;
    while (common < widest)
        common *= 2;
    for (size_t i = 0; i < count; i++) {
        hl_gauge *own = &layers[i]->geometries.at->codec.gauge;
        if (!layers[i]->blocks.count)
            own->size = ldexp(finest, ilogb(own->size / finest));
    }
    return common;
}

/* Shapes that were packed before stay as they are. */
static hl_status add_to_map(hl_map *map, const hl_hpk_layer *layer, const hl_shapes *shapes, hl_error *error)
{
    const hl_codec *codec = &layer->geometries.at->codec;
    const hl_length nothing = {0, codec->gauge.quarter_turn > 0 ? HL_DEGREES : HL_LAYER_UNITS};
    bool packed = codec->verbatim || hl_share_on_lattice(&codec->gauge, shapes, 0) > HL_MOSTLY_ON_LATTICE;
    HL_TRY(hl_map_add_layer(map, hl_layer_name(layer), NULL, NULL, error));
    for (size_t i = 0; i < shapes->shapes.count; i++) {
        HL_TRY(hl_allocated(hl_copy_shape(hl_map_shapes(map), shapes, i), error));
        if (packed)
            HL_TRY(hl_map_set_tolerance(map, hl_shapes_count(hl_map_shapes(map)) - 1, nothing, error));
    }
    return HL_OK;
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
    hl_map *map = hl_map_new();
    hl_layer_terms *terms = HL_NEW(hl_layer_terms, count);
    hl_rules rules = {0};
    hl_shapes *moved = NULL;
    hl_status status = hl_allocated(map && terms, error);
    for (size_t i = 0; status == HL_OK && i < count; i++) {
        terms[i] = hl_codec_terms(&layers[i]->geometries.at->codec);
        status = add_to_map(map, layers[i], rows[i].rows.geometries.at, error);
    }
    if (status == HL_OK)
        status = hl_rules_init(&rules, map, terms, error);
    if (status == HL_OK) {
        rules.gauge.size = nest_lattices(layers, count);
        status =
            hl_codec_move(&layers[0]->geometries.at->codec, &rules, &layers[0]->file->work, &moved, error);
    }
    if (status == HL_OK)
        status = share_out(layers, rows, count, moved, error);
    hl_shapes_free(moved);
    hl_rules_free(&rules);
    hl_map_free(map);
    free(terms);
    return status;
}
