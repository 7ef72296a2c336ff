#include "container/directory.h"

#include "base/text.h"
#include "container/chunk.h"
#include "container/section.h"
#include "container/stored_rules.h"
#include "pack/packed_bytes.h"

#define MAGIC "\x89HPK\r\n\x1a\n"
#define TRAILER_MARK "KPH\x89"
enum { MAGIC_SIZE = 8, HEADER_SIZE = MAGIC_SIZE + 2, VERSION = 1, MOST_BLOCK_ROWS = 65536 };
/* The directory is small and every reader fetches it, so it gets a slower level than a block does by default.
 */
enum { DIRECTORY_ZSTD_LEVEL = 12 };

bool hl_hpk_recognizes(const void *start, size_t size)
{
    return size >= MAGIC_SIZE && memcmp(start, MAGIC, MAGIC_SIZE) == 0;
}

hl_status hl_write_header(hl_hpk *file, hl_error *error)
{
    hl_bytes header = {0};
    hl_chunk chunk;
    hl_put(&header, MAGIC, MAGIC_SIZE);
    hl_put_fixed(&header, VERSION, 2);
    hl_status status = hl_write_chunk(file, &header, &chunk, error);
    hl_bytes_free(&header);
    return status;
}

static void put_properties(hl_bytes *out, const hl_bytes *properties)
{
    out->failed |= properties->failed;
    hl_put_sized(out, properties->data, properties->size);
}

static void put_chunk(hl_bytes *out, hl_chunk chunk)
{
    hl_put_varint(out, chunk.offset);
    hl_put_varint(out, chunk.size);
    hl_put_fixed(out, chunk.crc, 4);
}

static void put_block(hl_bytes *out, const hl_block *block)
{
    hl_put_varint(out, block->count);
    hl_put_varint(out, hl_zigzag(block->least_id));
    hl_put_varint(out, hl_zigzag(block->greatest_id));
    hl_put_byte(out, block->consecutive);
    hl_put_varint(out, block->field_count);
    put_chunk(out, block->rows);
    hl_put_varint(out, block->geometries.count);
    HL_EACH (const hl_block_geometry, geometry, block->geometries) {
        const hl_pack_tally *tally = &geometry->tally;
        const uint64_t counts[] = {tally->arcs,        tally->arc_vertices, geometry->shared_for,
                                   tally->vertices_in, tally->vertices_out, tally->numbers};
        const double box[] = {tally->box.xmin, tally->box.ymin, tally->box.xmax, tally->box.ymax};
        put_chunk(out, geometry->arcs);
        for (size_t i = 0; i < HL_COUNT(counts); i++)
            hl_put_varint(out, counts[i]);
        for (size_t i = 0; i < HL_COUNT(box); i++)
            hl_put_double(out, box[i]);
    }
}

/* A geometry field's properties, with the clusters as they now are. One block has no need of them. */
static void put_geometry_properties(hl_bytes *out, const hl_hpk_layer *layer, size_t field)
{
    const hl_bytes *held = &layer->geometries.at[field].properties;
    hl_bytes properties = {.failed = held->failed}, text = {0};
    const char *key = NULL, *value = NULL;
    for (size_t offset = 0; hl_property_next(held, &offset, &key, &value);)
        if (strcmp(key, HL_CLUSTERS_KEY) != 0)
            hl_property_add(&properties, key, value);
    HL_EACH (const hl_block, block, layer->blocks)
        hl_put_clusters(&text, field < block->geometries.count ? &block->geometries.at[field].clusters
                                                               : &(hl_clusters){.count = 0});
    bool useful = layer->blocks.count > 1 && text.size > layer->blocks.count;
    hl_put_byte(&text, 0);
    properties.failed |= text.failed;
    if (useful && !text.failed)
        hl_property_add(&properties, HL_CLUSTERS_KEY, (const char *)text.data);
    put_properties(out, &properties);
    hl_bytes_free(&properties);
    hl_bytes_free(&text);
}

static void put_layer(hl_bytes *out, const hl_hpk_layer *layer)
{
    put_properties(out, &layer->properties);
    hl_put_byte(out, layer->options.order);
    hl_put_varint(out, layer->fields.count);
    HL_EACH (const hl_field, field, layer->fields) {
        hl_put_byte(out, field->type);
        put_properties(out, &field->properties);
    }
    hl_put_varint(out, layer->geometries.count);
    for (size_t g = 0; g < layer->geometries.count; g++) {
        hl_codec_write(&layer->geometries.at[g].codec, out);
        put_geometry_properties(out, layer, g);
    }
    hl_put_varint(out, layer->blocks.count);
    HL_EACH (const hl_block, block, layer->blocks)
        put_block(out, block);
}

hl_status hl_write_directory(hl_hpk *file, hl_error *error)
{
    hl_bytes directory = {0}, out = {0};
    put_properties(&directory, &file->properties);
    hl_put_varint(&directory, file->layers.count);
    for (size_t i = 0; i < file->layers.count; i++)
        put_layer(&directory, file->layers.at[i]);
    ZSTD_CCtx *zstd = ZSTD_createCCtx();
    hl_put_section(&out, &directory, zstd, DIRECTORY_ZSTD_LEVEL);
    ZSTD_freeCCtx(zstd);
    hl_put_fixed(&out, file->written, 8);
    hl_put_fixed(&out, hl_crc32(0, out.data, out.size), 4);
    hl_put(&out, TRAILER_MARK, 4);
    hl_chunk chunk;
    hl_status status = hl_write_chunk(file, &out, &chunk, error);
    hl_bytes_free(&directory);
    hl_bytes_free(&out);
    return status;
}

/* The readers below return false when out of memory, and fail the cursor on anything out of range. */
typedef struct {
    hl_cursor in;
    uint64_t data_end; /* where the directory starts */
} directory_reader;

static uint64_t get_bounded(hl_cursor *in, uint64_t most)
{
    uint64_t value = hl_get_varint(in);
    in->failed |= value > most;
    return in->failed ? 0 : value;
}

static bool get_properties(hl_cursor *in, hl_bytes *properties)
{
    hl_cursor text = hl_get_sized(in);
    hl_put(properties, text.at, text.left);
    return !properties->failed;
}

static hl_chunk get_chunk(directory_reader *reader)
{
    hl_chunk chunk = {.offset = get_bounded(&reader->in, reader->data_end)};
    chunk.size = get_bounded(&reader->in, reader->data_end - chunk.offset);
    chunk.crc = (uint32_t)hl_get_fixed(&reader->in, 4);
    return chunk;
}

static bool get_block(directory_reader *reader, hl_hpk_layer *layer)
{
    hl_cursor *in = &reader->in;
    hl_block block = {.count = get_bounded(in, MOST_BLOCK_ROWS)};
    block.least_id = hl_unzigzag(hl_get_varint(in));
    block.greatest_id = hl_unzigzag(hl_get_varint(in));
    block.consecutive = get_bounded(in, 1);
    block.field_count = get_bounded(in, layer->fields.count);
    block.rows = get_chunk(reader);
    size_t geometries = get_bounded(in, layer->geometries.count);
    in->failed |=
        !block.count || block.least_id > block.greatest_id || block.greatest_id == INT64_MAX ||
        (block.consecutive && (uint64_t)block.greatest_id - (uint64_t)block.least_id != block.count - 1) ||
        (layer->blocks.count && geometries < HL_LAST(layer->blocks).geometries.count);
    if (!HL_RESIZE(block.geometries, geometries))
        return false;
    HL_EACH (hl_block_geometry, geometry, block.geometries) {
        *geometry = (hl_block_geometry){.arcs = get_chunk(reader)};
        hl_pack_tally *tally = &geometry->tally;
        uint64_t *counts[] = {&tally->arcs,        &tally->arc_vertices, &geometry->shared_for,
                              &tally->vertices_in, &tally->vertices_out, &tally->numbers};
        double *box[] = {&tally->box.xmin, &tally->box.ymin, &tally->box.xmax, &tally->box.ymax};
        for (size_t i = 0; i < HL_COUNT(counts); i++)
            *counts[i] = get_bounded(in, UINT32_MAX);
        for (size_t i = 0; i < HL_COUNT(box); i++)
            *box[i] = hl_get_double(in);
    }
    layer->count += block.count;
    if (!in->failed)
        layer->next_id = layer->old_next_id = HL_MAX(layer->next_id, block.greatest_id + 1);
    layer->old_blocks++;
    return hl_layer_add_block(layer, block);
}

/* A writer that does not know this property keeps it, and may have added blocks that it does not reach. */
static void get_clusters(hl_cursor *in, hl_hpk_layer *layer, size_t field)
{
    const char *value = hl_property(&layer->geometries.at[field].properties, HL_CLUSTERS_KEY);
    hl_cursor text = hl_cursor_over(value, value ? strlen(value) : 0);
    for (size_t b = 0; b < layer->blocks.count && text.left && !text.failed; b++) {
        hl_clusters clusters = hl_get_clusters(&text);
        if (field < layer->blocks.at[b].geometries.count)
            layer->blocks.at[b].geometries.at[field].clusters = clusters;
    }
    in->failed |= text.failed || text.left;
}

static bool get_layer(directory_reader *reader, hl_hpk_layer *layer)
{
    hl_cursor *in = &reader->in;
    bool ok = layer && get_properties(in, &layer->properties);
    if (ok)
        layer->options.order = (hl_feature_order)get_bounded(in, HL_ORDER_HILBERT);
    for (size_t left = get_bounded(in, HL_MAX_FIELDS); ok && left > 0 && !in->failed; left--)
        ok =
            HL_PUSH(layer->fields, (hl_field){.type = (hl_hpk_column_type)get_bounded(in, HL_HPK_STRINGS)}) &&
            get_properties(in, &HL_LAST(layer->fields).properties);
    for (size_t left = get_bounded(in, HL_MAX_GEOMETRIES); ok && left > 0 && !in->failed; left--)
        ok = HL_PUSH(layer->geometries, (hl_geometry_field){.codec = hl_codec_read(in)}) &&
             get_properties(in, &HL_LAST(layer->geometries).properties);
    for (size_t g = 0; ok && g < layer->geometries.count; g++)
        hl_restore_rules(&layer->geometries.at[g]);
    for (size_t left = hl_get_count(in); ok && left > 0 && !in->failed; left--)
        ok = get_block(reader, layer);
    for (size_t g = 0; ok && g < layer->geometries.count; g++)
        get_clusters(in, layer, g);
    return ok;
}

static hl_status parse_directory(hl_hpk *file, hl_cursor section, uint64_t offset, hl_error *error)
{
    hl_bytes buffer = {0};
    directory_reader reader = {.data_end = offset};
    hl_status status = hl_get_section(&section, &buffer, &reader.in, error);
    bool ok = status == HL_OK && get_properties(&reader.in, &file->properties);
    for (size_t left = ok ? get_bounded(&reader.in, HL_MAX_LAYERS) : 0; ok && left > 0 && !reader.in.failed;
         left--)
        ok = get_layer(&reader, hl_new_layer(file));
    hl_bytes_free(&buffer);
    HL_TRY(status);
    HL_TRY(hl_allocated(ok, error));
    if (reader.in.failed || reader.in.left || section.left)
        return hl_fail(error, HL_CORRUPT, "the file is damaged: its directory does not decode");
    return HL_OK;
}

static hl_status read_header(const hl_hpk_storage *source, uint64_t size, hl_error *error)
{
    uint8_t start[HL_PACKED_START_SIZE] = {0};
    size_t known = (size_t)HL_MIN(size, sizeof start);
    if (!size)
        return hl_fail(error, HL_CORRUPT, "the file is empty");
    if (!source->read(source->context, 0, start, known, error))
        return HL_IO;
    if (hl_starts_like_packed_bytes(start, known))
        return hl_fail(
            error, HL_CORRUPT,
            "these are the bytes that hyperline.pack() and hl_pack give, and not an .hpk file: read them "
            "with hyperline.unpack() or hl_unpack");
    if (memcmp(start, MAGIC, HL_MIN(known, MAGIC_SIZE)) != 0)
        return hl_fail(error, HL_CORRUPT, "this is not an HPK file, or its header is damaged");
    if (size < HEADER_SIZE + HL_HPK_TRAILER_SIZE)
        return hl_fail(error, HL_CORRUPT, "the file is cut short: it has only %zu byte%s", (size_t)size,
                       hl_plural((size_t)size));
    unsigned version = start[MAGIC_SIZE] + 256U * start[MAGIC_SIZE + 1];
    if (version == 0)
        return hl_fail(error, HL_CORRUPT, "the file's header is damaged: it gives the format's version as 0");
    if (version > VERSION)
        return hl_fail(error, HL_UNSUPPORTED,
                       "the file is in HPK format version %u, and this release reads up to "
                       "version %d: upgrade Hyperline",
                       version, VERSION);
    return HL_OK;
}

hl_status hl_read_directory(hl_hpk *file, uint64_t size, hl_error *error)
{
    const hl_hpk_storage *source = &file->source;
    uint8_t trailer[HL_HPK_TRAILER_SIZE] = {0};
    HL_TRY(read_header(source, size, error));
    if (!source->read(source->context, size - sizeof trailer, trailer, sizeof trailer, error))
        return HL_IO;
    hl_cursor in = hl_cursor_over(trailer, sizeof trailer);
    hl_chunk chunk = {.offset = hl_get_fixed(&in, 8)};
    chunk.crc = (uint32_t)hl_get_fixed(&in, 4);
    if (memcmp(in.at, TRAILER_MARK, 4) != 0 || chunk.offset > size - sizeof trailer)
        return hl_fail(error, HL_CORRUPT,
                       "the file is cut short or damaged, since it does not end as an .hpk file does: copy "
                       "or write it again");
    chunk.size = size - 8 - chunk.offset;
    hl_bytes bytes = {0};
    hl_status status = hl_read_chunk(file, chunk, &bytes, error);
    if (status == HL_CORRUPT)
        hl_error_place(error, "the file's directory is damaged");
    if (status == HL_OK)
        status = parse_directory(file, hl_cursor_over(bytes.data, bytes.size - 8), chunk.offset, error);
    hl_bytes_free(&bytes);
    return status;
}
