#include "container/write/map.h"

#include "pack/verbatim.h"

bool hl_is_in_map(const hl_hpk_layer *layer)
{
    return layer->geometries.count && layer->geometries.at->codec.topology &&
           layer->geometries.at->codec.rules.scope == HL_SCOPE_MAP;
}

hl_status hl_check_map_member(const hl_hpk_layer *layer, const hl_codec *codec, hl_error *error)
{
    for (size_t i = 0;
         !layer->geometries.count && codec->rules.scope == HL_SCOPE_MAP && i < layer->file->layers.count;
         i++) {
        const hl_hpk_layer *other = layer->file->layers.at[i];
        if (hl_is_in_map(other) && other->geometries.at->codec.gauge.spherical != codec->gauge.spherical)
            return hl_fail(error, HL_INVALID,
                           "it cannot be one map with layer %s, since one tolerance is in degrees and one in "
                           "metres: give both in the same unit",
                           hl_layer_name(other));
    }
    return HL_OK;
}

/* A border that two layers share has to lie on the lattices of both. So each new layer's is the finest one's
 * times a power of two. Returns the gauge whose levels they all are. */
static hl_gauge nest_lattices(hl_hpk_layer *const *layers, size_t count)
{
    hl_gauge common = layers[0]->geometries.at->codec.gauge;
    double widest = 0;
    for (size_t i = 0; i < count; i++) {
        common.size = fmin(common.size, layers[i]->geometries.at->codec.gauge.size);
        widest = fmax(widest, layers[i]->geometries.at->codec.gauge.size);
    }
    double finest = common.size;
    while (common.size < widest)
        common.size *= 2;
    for (size_t i = 0; i < count; i++) {
        hl_gauge *own = &layers[i]->geometries.at->codec.gauge;
        if (!layers[i]->blocks.count)
            own->size = ldexp(finest, ilogb(own->size / finest));
    }
    return common;
}

typedef struct {
    hl_shapes shapes;
    hl_indices layers;
    HL_ARRAY(hl_length) tolerances;
} gathering;

/* The tolerance of a codec's lattice. */
static hl_length lattice_length(const hl_codec *codec)
{
    const hl_gauge *gauge = &codec->gauge;
    if (gauge->spherical)
        return (hl_length){gauge->size * hl_ground_metres(&codec->ground), HL_METRES};
    return gauge->quarter_turn > 0 ? (hl_length){gauge->size * codec->ground.unit, HL_DEGREES}
                                   : (hl_length){gauge->size, HL_LAYER_UNITS};
}

static bool gather(gathering *all, const hl_hpk_layer *layer, const hl_shapes *shapes, uint32_t number)
{
    const hl_codec *codec = &layer->geometries.at->codec;
    hl_length tolerance = lattice_length(codec);
    bool packed = codec->verbatim || hl_share_on_lattice(&codec->gauge, shapes, 0) > HL_MOSTLY_ON_LATTICE;
    tolerance.value *= !packed;
    for (size_t i = 0; i < shapes->shapes.count; i++)
        if (!hl_copy_shape(&all->shapes, shapes, i) || !HL_PUSH(all->layers, number) ||
            !HL_PUSH(all->tolerances, tolerance))
            return false;
    return true;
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
    gathering all = {0};
    hl_codec codec = layers[0]->geometries.at->codec;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        ok = gather(&all, layers[i], rows[i].rows.geometries.at, (uint32_t)i);
        codec.z_tolerance = fmin(codec.z_tolerance, layers[i]->geometries.at->codec.z_tolerance);
        codec.m_tolerance = fmin(codec.m_tolerance, layers[i]->geometries.at->codec.m_tolerance);
    }
    codec.gauge = nest_lattices(layers, count);
    codec.rules.layers = all.layers.at;
    codec.rules.tolerances = all.tolerances.at;
    hl_shapes *moved = NULL;
    hl_status status =
        ok ? hl_codec_move(&codec, &all.shapes, &layers[0]->file->work, &moved, error) : hl_no_memory(error);
    if (status == HL_OK)
        status = share_out(layers, rows, count, moved, error);
    hl_shapes_free(moved);
    hl_shapes_release(&all.shapes);
    free(all.layers.at);
    free(all.tolerances.at);
    return status;
}
