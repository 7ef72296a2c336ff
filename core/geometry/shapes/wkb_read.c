/* Well-known binary into hl_shapes. Curve types become their straight-edged counterparts. */
#include "geometry/shapes/circular.h"

enum { CIRCULAR_STRING = 8, COMPOUND_CURVE, CURVE_POLYGON, MULTICURVE, MULTISURFACE };

typedef struct {
    hl_cursor in;
    hl_shapes *shapes;
    double arc_tolerance;
    hl_error *error;
} wkb_reader;

typedef struct {
    unsigned type;
    uint8_t dimensions;
    bool swapped; /* not in this machine's byte order */
} wkb_header;

static hl_status malformed(const wkb_reader *reader, const char *what)
{
    return hl_fail(reader->error, HL_INVALID, "malformed geometry: %s",
                   reader->in.failed ? "it is cut short" : what);
}

static uint32_t read_word(wkb_reader *reader, bool swapped)
{
    hl_cursor bytes = hl_get(&reader->in, 4);
    uint32_t word = 0;
    if (bytes.left)
        memcpy(&word, bytes.at, 4);
    return swapped ? hl_swap_bytes32(word) : word;
}

static hl_status read_header(wkb_reader *reader, wkb_header *header)
{
    uint64_t order = hl_get_fixed(&reader->in, 1);
    header->swapped = (order == 1) != (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    uint32_t word = read_word(reader, header->swapped), iso = word & 0x1FFFFFFF;
    header->type = iso % 1000;
    header->dimensions =
        (uint8_t)((iso / 1000 & 3) | (word >> 31 ? HL_HAS_Z : 0) | (word >> 30 & 1 ? HL_HAS_M : 0));
    if (word >> 29 & 1) /* an SRID */
        hl_get(&reader->in, 4);
    bool known = (header->type >= HL_WKB_POINT && header->type <= MULTISURFACE) ||
                 (header->type >= HL_WKB_SURFACE && header->type <= HL_WKB_TRIANGLE);
    return order <= 1 && iso < 4000 && known && !reader->in.failed ? HL_OK
                                                                   : malformed(reader, "an unknown type");
}

static size_t vertex_size(const wkb_header *header)
{
    return 8 * (size_t)(2 + hl_bit_count(header->dimensions));
}

static hl_xyzm vertex_at(const wkb_header *header, const uint8_t *data, size_t index)
{
    uint64_t words[4] = {0};
    memcpy(words, data + index * vertex_size(header), vertex_size(header));
    double values[4];
    for (int i = 0; i < 4; i++)
        values[i] = hl_bits_double(header->swapped ? hl_swap_bytes64(words[i]) : words[i]);
    bool has_z = header->dimensions & HL_HAS_Z;
    return (hl_xyzm){{values[0], values[1]}, has_z ? values[2] : 0, values[has_z ? 3 : 2]};
}

static hl_status add_vertex(const wkb_reader *reader, hl_xyzm vertex)
{
    return hl_allocated(hl_add_vertex(reader->shapes, vertex.at, vertex.z, vertex.m), reader->error);
}

/* Adds a counted run of vertices to the last part. The pieces of a compound curve share their ends. */
static hl_status read_run(wkb_reader *reader, const wkb_header *header)
{
    hl_shapes *shapes = reader->shapes;
    size_t count = read_word(reader, header->swapped);
    hl_cursor data = hl_get(&reader->in, count * vertex_size(header));
    bool circular = header->type == CIRCULAR_STRING;
    if (data.failed || (circular && count && count % 2 == 0))
        return malformed(reader, "a circular string needs an odd number of points");
    if (!count)
        return HL_OK;
    hl_part *part = &HL_LAST(shapes->parts);
    if (!circular && !header->swapped && !header->dimensions && !part->dimensions && !part->count) {
        HL_TRY(hl_allocated(hl_extend_part(shapes, count), reader->error));
        memcpy(shapes->points.at + part->first, data.at, data.left);
        return HL_OK;
    }
    hl_xyzm first = vertex_at(header, data.at, 0);
    if (!part->count || !hl_same(first.at, HL_LAST(shapes->points)))
        HL_TRY(add_vertex(reader, first));
    part->curved |= circular;
    for (size_t i = 1; i < count && !circular; i++)
        HL_TRY(add_vertex(reader, vertex_at(header, data.at, i)));
    for (size_t i = 2; i < count && circular; i += 2) {
        hl_xyzm through[] = {vertex_at(header, data.at, i - 2), vertex_at(header, data.at, i - 1),
                             vertex_at(header, data.at, i)};
        HL_TRY(hl_add_circular_arc(shapes, through, reader->arc_tolerance, reader->error));
    }
    return HL_OK;
}

static hl_status read_curve(wkb_reader *reader, const wkb_header *header)
{
    bool compound = header->type == COMPOUND_CURVE;
    for (uint32_t left = compound ? read_word(reader, header->swapped) : 1; left > 0; left--) {
        wkb_header piece = *header;
        if (compound)
            HL_TRY(read_header(reader, &piece));
        if (piece.type != HL_WKB_LINE && piece.type != CIRCULAR_STRING)
            return malformed(reader, "a curve holds something other than lines and arcs");
        HL_TRY(read_run(reader, &piece));
    }
    return HL_OK;
}

static hl_status begin_part(const wkb_reader *reader, const wkb_header *header, hl_part_kind kind, bool rigid)
{
    hl_part like = {.kind = (uint8_t)kind, .dimensions = header->dimensions, .rigid = rigid};
    return hl_allocated(hl_begin_part(reader->shapes, like), reader->error);
}

static hl_status read_point(wkb_reader *reader, const wkb_header *header)
{
    hl_cursor data = hl_get(&reader->in, vertex_size(header));
    if (data.failed)
        return malformed(reader, "");
    HL_TRY(begin_part(reader, header, HL_POINT, false));
    hl_xyzm vertex = vertex_at(header, data.at, 0);
    bool empty = isnan(vertex.at.x) && isnan(vertex.at.y);
    return empty ? HL_OK : add_vertex(reader, vertex);
}

static hl_status read_rings(wkb_reader *reader, const wkb_header *header, size_t count, bool rigid)
{
    for (size_t i = 0; i < count; i++) {
        wkb_header ring = {HL_WKB_LINE, header->dimensions, header->swapped};
        if (header->type == CURVE_POLYGON)
            HL_TRY(read_header(reader, &ring));
        HL_TRY(begin_part(reader, header, i ? HL_HOLE : HL_SHELL, rigid));
        HL_TRY(read_curve(reader, &ring));
    }
    return HL_OK;
}

static unsigned straightened(unsigned type)
{
    static const uint8_t types[] = {HL_WKB_LINE, HL_WKB_LINE, HL_WKB_POLYGON, HL_WKB_MULTILINE,
                                    HL_WKB_MULTIPOLYGON};
    return type >= CIRCULAR_STRING && type <= MULTISURFACE ? types[type - CIRCULAR_STRING] : type;
}

static hl_status read_geometry(wkb_reader *reader, unsigned outer, int depth)
{
    if (depth > HL_MAX_NESTING)
        return hl_fail(reader->error, HL_LIMIT, "collections are nested more than %d deep", HL_MAX_NESTING);
    wkb_header header;
    HL_TRY(read_header(reader, &header));
    unsigned type = straightened(header.type);
    size_t count = type <= HL_WKB_LINE ? 1 : read_word(reader, header.swapped);
    if (!hl_may_hold(outer, type) || reader->in.failed || count > reader->in.left)
        return malformed(reader, "a collection's members do not match its type or count");
    HL_TRY(hl_allocated(hl_add_form(reader->shapes, type, header.dimensions, count), reader->error));
    if (type == HL_WKB_POINT)
        return read_point(reader, &header);
    if (type == HL_WKB_LINE) {
        HL_TRY(begin_part(reader, &header, HL_LINE, false));
        return read_curve(reader, &header);
    }
    if (hl_has_rings(type))
        return read_rings(reader, &header, count, type == HL_WKB_TRIANGLE || outer == HL_WKB_SURFACE);
    for (size_t i = 0; i < count; i++)
        HL_TRY(read_geometry(reader, type, depth + 1));
    return HL_OK;
}

hl_status hl_shapes_add_wkb(hl_shapes *shapes, int64_t id, const void *wkb, size_t size, double arc_tolerance,
                            hl_error *error)
{
    wkb_reader reader = {hl_cursor_over(wkb, size), shapes, arc_tolerance, error};
    if (!hl_begin_shape(shapes, id))
        return hl_no_memory(error);
    return hl_end_shape(shapes, size ? read_geometry(&reader, HL_WKB_COLLECTION, 0) : HL_OK, error);
}
