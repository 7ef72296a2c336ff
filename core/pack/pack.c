/* Packed shapes as one self-contained string of bytes. */
#include "pack/layout.h"
#include "pack/packed_bytes.h"

enum { MARK = 'H', VERSION = 1 };

const hl_option_table *hl_pack_option_table(void)
{
    static const hl_option rows[] = {HL_PACK_OPTIONS};
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_pack_options)};
    return &table;
}

static bool put_packed(const hl_codec *codec, unsigned tag, size_t shape_count, const hl_encoded *encoded,
                       hl_bytes *packed)
{
    size_t start = packed->size;
    packed->failed = false;
    hl_put(packed, (uint8_t[]){MARK, VERSION}, 2);
    hl_put_varint(packed, tag);
    hl_codec_write(codec, packed);
    hl_put_varint(packed, shape_count);
    hl_put_varint(packed, encoded->tally.arcs);
    hl_put_varint(packed, encoded->tally.arc_vertices);
    hl_put_sized(packed, encoded->arcs.data, encoded->arcs.size);
    for (int i = 0; i < HL_STREAMS; i++)
        hl_put_sized(packed, encoded->streams[i].data, encoded->streams[i].size);
    if (!packed->failed)
        hl_put_fixed(packed, hl_crc32(0, packed->data + start, packed->size - start), 4);
    if (packed->failed)
        packed->size = start;
    return !packed->failed;
}

hl_status hl_pack_tagged(const hl_shapes *shapes, unsigned tag, const hl_pack_options *options,
                         hl_bytes *packed, hl_error *error)
{
    hl_pack_options adopted;
    hl_codec codec;
    HL_TRY(hl_options_adopt(hl_pack_option_table(), options, &adopted, error));
    HL_TRY(hl_codec_init(&codec, &adopted, &adopted.ground, error));
    hl_packable drawn = {0};
    hl_encoded encoded = {0};
    size_t count = hl_shapes_count(shapes);
    hl_status status = hl_codec_draw(&codec, shapes, &adopted.work, &drawn, error);
    if (status == HL_OK)
        status = hl_allocated(hl_encode_shapes(&codec, &drawn, 0, count, &encoded) &&
                                  put_packed(&codec, tag, count, &encoded, packed),
                              error);
    hl_encoded_free(&encoded);
    hl_packable_free(&drawn);
    return status;
}

hl_status hl_pack(const hl_shapes *shapes, const hl_pack_options *options, hl_bytes *packed, hl_error *error)
{
    return hl_pack_tagged(shapes, 0, options, packed, error);
}

hl_status hl_pack_line(hl_path line, const hl_pack_options *options, hl_bytes *packed, hl_error *error)
{
    hl_shapes shapes = {0};
    hl_status status = hl_shapes_add_line(&shapes, 0, line, error);
    if (status == HL_OK)
        status = hl_pack(&shapes, options, packed, error);
    hl_shapes_release(&shapes);
    return status;
}

static hl_status find_arc(void *context, uint64_t arc, hl_path *path, hl_error *error)
{
    (void)error;
    *path = hl_arcs_path(context, arc);
    return HL_OK;
}

static hl_status unpack_body(hl_cursor in, hl_shapes *shapes, hl_error *error)
{
    hl_codec codec = hl_codec_read(&in);
    uint64_t shape_count = hl_get_varint(&in), arc_count = hl_get_varint(&in),
             vertex_count = hl_get_varint(&in);
    hl_cursor moves = hl_get_sized(&in), streams[HL_STREAMS];
    for (int i = 0; i < HL_STREAMS; i++)
        streams[i] = hl_get_sized(&in);
    if (in.failed || in.left || vertex_count > UINT32_MAX)
        return hl_fail(error, HL_CORRUPT, "its header does not decode");
    hl_arcs arcs = {0};
    hl_layout layout;
    hl_status status = hl_layout_read(&layout, streams, &codec, shape_count, 0, arc_count, error);
    if (status == HL_OK)
        status = hl_arcs_decode(moves, codec.gauge.size, codec.method, arc_count, vertex_count, &arcs, error);
    for (size_t i = 0; status == HL_OK && i < shape_count; i++)
        status = hl_layout_assemble(&layout, i, (int64_t)i, find_arc, &arcs, shapes, error);
    hl_layout_free(&layout);
    hl_arcs_free(&arcs);
    return status;
}

bool hl_starts_like_packed_bytes(const void *start, size_t size)
{
    hl_cursor in = hl_cursor_over(start, size);
    uint64_t mark = hl_get_fixed(&in, 1), version = hl_get_fixed(&in, 1);
    if (mark != MARK || version != VERSION)
        return false;
    hl_get_varint(&in); /* the tag */
    hl_codec_read(&in);
    return !in.failed;
}

hl_status hl_unpack_tagged(const void *packed, size_t size, hl_shapes **shapes, unsigned *tag,
                           hl_error *error)
{
    *shapes = NULL;
    hl_cursor in = hl_cursor_over(packed, size);
    if (size > 4 && memcmp((const char *)packed + 1, "HPK", 3) == 0)
        return hl_fail(error, HL_CORRUPT,
                       "these are the bytes of an .hpk file, which is read by GDAL, hyperline.read_file() or "
                       "hl_hpk_open");
    if (size < 6 || hl_get_fixed(&in, 1) != MARK)
        return hl_fail(error, HL_CORRUPT, "these bytes are not what hyperline.pack() or hl_pack gives");
    unsigned version = (unsigned)hl_get_fixed(&in, 1);
    if (version > VERSION)
        return hl_fail(error, HL_UNSUPPORTED,
                       "the packed data is in format version %u, and this release reads up to version %d: "
                       "upgrade Hyperline",
                       version, VERSION);
    hl_cursor body = hl_get(&in, size - 6);
    if (!hl_checksum_holds(hl_crc32(0, packed, size - 4), hl_get_fixed(&in, 4)))
        return hl_fail(error, HL_CORRUPT, "the packed data is cut short or altered: its checksum is wrong");
    *tag = (unsigned)hl_get_varint(&body);
    hl_shapes *made = hl_shapes_new();
    hl_status status = made ? unpack_body(body, made, error) : hl_no_memory(error);
    if (status == HL_CORRUPT)
        hl_error_place(error, "the packed data is damaged");
    return hl_shapes_deliver(made, status, shapes);
}

hl_status hl_unpack(const void *packed, size_t size, hl_shapes **shapes, hl_error *error)
{
    return hl_unpack_tagged(packed, size, shapes, &(unsigned){0}, error);
}
