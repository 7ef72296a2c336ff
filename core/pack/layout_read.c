#include "pack/layout.h"

typedef struct {
    hl_layout *layout;
    hl_cursor *streams;
    uint64_t next_arc, last_arc;
    double quanta[2], constants[2];
    uint64_t rounded[2];
    hl_error *error;
} layout_reader;

static hl_status damaged(hl_error *error)
{
    return hl_fail(error, HL_CORRUPT, "its geometries do not decode");
}

static hl_status get_values(layout_reader *reader, int which, hl_values *values)
{
    hl_cursor *in = &reader->streams[HL_VALUES];
    hl_doubles *store = &reader->layout->values;
    uint64_t head = hl_get_varint(in), count = head / 4;
    unsigned mode = head % 4;
    if (in->failed || count > in->left || (count == 0) != (mode < HL_ROUNDED))
        return damaged(reader->error);
    *values = (hl_values){store->count, count};
    HL_TRY(hl_allocated(HL_RESERVE(*store, store->count + count + 1), reader->error));
    if (mode == HL_NEW_CONSTANT)
        reader->constants[which] = hl_get_double(in);
    if (!count)
        store->at[store->count++] = reader->constants[which];
    for (size_t i = 0; i < count; i++) {
        if (mode == HL_ROUNDED) {
            reader->rounded[which] += (uint64_t)hl_unzigzag(hl_get_varint(in));
            store->at[store->count++] = (double)(int64_t)reader->rounded[which] * reader->quanta[which];
        } else {
            store->at[store->count++] = hl_get_double(in);
        }
    }
    return HL_OK;
}

static hl_status get_part(layout_reader *reader, hl_part like)
{
    hl_layout *layout = reader->layout;
    hl_cursor *references = &reader->streams[HL_REFERENCES];
    uint64_t count = hl_get_varint(&reader->streams[HL_STRUCTURE]);
    if (count > references->left)
        return damaged(reader->error);
    for (size_t i = 0; i < count; i++) {
        uint64_t code = hl_get_varint(references), use;
        if (code == 0) {
            use = 2 * reader->next_arc++;
        } else {
            reader->last_arc += (uint64_t)hl_unzigzag((code - 1) / 2);
            if (reader->last_arc >= reader->next_arc)
                return damaged(reader->error);
            use = 2 * reader->last_arc + (code - 1) % 2;
        }
        HL_TRY(hl_allocated(HL_PUSH(layout->uses, use), reader->error));
    }
    hl_laid_part part = {.uses_end = layout->uses.count};
    for (int which = 0; count && which < 2; which++)
        if (like.dimensions >> which & 1)
            HL_TRY(get_values(reader, which, &part.values[which]));
    return hl_allocated(HL_PUSH(layout->parts, part) && hl_begin_part(&layout->outline, like), reader->error);
}

static uint8_t kind_of_part(unsigned type, size_t index)
{
    if (type == HL_WKB_POINT)
        return HL_POINT;
    if (type == HL_WKB_LINE)
        return HL_LINE;
    return index == 0 ? HL_SHELL : HL_HOLE;
}

static hl_status get_form(layout_reader *reader, unsigned outer, int depth)
{
    hl_cursor *in = &reader->streams[HL_STRUCTURE];
    unsigned head = (unsigned)hl_get_fixed(in, 1), type = head % 32, dimensions = head / 32;
    if (head == 0 && depth == 0 && !in->failed)
        return HL_OK;
    size_t count = type > HL_WKB_LINE ? hl_get_count(in) : 1;
    bool known = (type >= HL_WKB_POINT && type <= HL_WKB_COLLECTION) ||
                 (type >= HL_WKB_SURFACE && type <= HL_WKB_TRIANGLE);
    if (in->failed || !known || dimensions > 3 || depth > HL_MAX_NESTING || !hl_may_hold(outer, type))
        return damaged(reader->error);
    HL_TRY(hl_allocated(hl_add_form(&reader->layout->outline, type, dimensions, count), reader->error));
    for (size_t i = 0; i < count; i++) {
        if (hl_is_collection(type))
            HL_TRY(get_form(reader, type, depth + 1));
        else
            HL_TRY(get_part(reader,
                            (hl_part){.kind = kind_of_part(type, i), .dimensions = (uint8_t)dimensions}));
    }
    return HL_OK;
}

hl_status hl_layout_read(hl_layout *layout, hl_cursor streams[HL_STREAMS], const hl_codec *codec,
                         size_t shape_count, uint64_t first_arc, uint64_t arc_count, hl_error *error)
{
    *layout = (hl_layout){0};
    layout_reader reader = {.layout = layout,
                            .streams = streams,
                            .next_arc = first_arc,
                            .last_arc = first_arc,
                            .quanta = {hl_quantum(codec->z_tolerance), hl_quantum(codec->m_tolerance)},
                            .error = error};
    for (size_t i = 0; i < shape_count; i++) {
        HL_TRY(hl_allocated(hl_begin_shape(&layout->outline, 0), error));
        HL_TRY(get_form(&reader, HL_WKB_COLLECTION, 0));
    }
    for (int i = 0; i < HL_STREAMS; i++)
        if (streams[i].failed || streams[i].left)
            return damaged(error);
    return reader.next_arc - first_arc == arc_count ? HL_OK : damaged(error);
}

void hl_layout_free(hl_layout *layout)
{
    hl_shapes_release(&layout->outline);
    HL_RELEASE(layout->parts);
    HL_RELEASE(layout->uses);
    HL_RELEASE(layout->values);
}

hl_path hl_arcs_path(const hl_arcs *arcs, size_t index)
{
    size_t first = index ? arcs->ends.at[index - 1] : 0;
    return (hl_path){.points = arcs->points.at + first, .count = arcs->ends.at[index] - first};
}

static hl_status assemble_part(const hl_layout *layout, size_t number, hl_arc_finder find, void *context,
                               hl_shapes *result, hl_error *error)
{
    const hl_laid_part *laid = &layout->parts.at[number];
    HL_TRY(hl_allocated(hl_begin_part(result, layout->outline.parts.at[number]), error));
    const hl_part *part = &HL_LAST(result->parts);
    for (size_t u = number ? laid[-1].uses_end : 0; u < laid->uses_end; u++) {
        hl_path arc = {0};
        HL_TRY(find(context, layout->uses.at[u] / 2, &arc, error));
        size_t skip = part->count > 0 ? 1 : 0; /* the vertex that it shares with the arc before */
        size_t out = result->points.count;
        if (out - HL_LAST(result->shapes).first_vertex + arc.count - skip > HL_MAX_SHAPE_VERTICES)
            return damaged(error);
        HL_TRY(hl_allocated(hl_extend_part(result, arc.count - skip), error));
        for (size_t i = skip; i < arc.count; i++)
            result->points.at[out++] = arc.points[layout->uses.at[u] % 2 ? arc.count - 1 - i : i];
    }
    if (part->kind == HL_POINT && part->count > 1)
        return damaged(error);
    for (int which = 0; part->count && which < 2; which++) {
        hl_values values = laid->values[which];
        if (values.count && values.count != part->count)
            return damaged(error);
        if (!(part->dimensions >> which & 1))
            continue;
        double *out = which ? result->m.at : result->z.at;
        for (size_t i = 0; i < part->count; i++)
            out[part->first + i] = layout->values.at[values.first + (values.count ? i : 0)];
    }
    return HL_OK;
}

hl_status hl_layout_assemble(const hl_layout *layout, size_t shape, int64_t id, hl_arc_finder find,
                             void *context, hl_shapes *result, hl_error *error)
{
    HL_TRY(hl_allocated(hl_begin_like(result, &layout->outline, shape), error));
    HL_LAST(result->shapes).id = id;
    size_t end = hl_shape_start(&layout->outline, shape + 1).first_part;
    for (size_t part = layout->outline.shapes.at[shape].first_part; part < end; part++)
        HL_TRY(assemble_part(layout, part, find, context, result, error));
    return HL_OK;
}
