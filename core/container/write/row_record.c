#include "container/write/row_record.h"

typedef struct {
    hl_point centre;
    int64_t id;
    uint32_t columns, geometries;
} row_heading;

static void get_items(hl_cursor *in, void *items, size_t size)
{
    hl_cursor bytes = hl_get(in, size);
    if (bytes.left)
        memcpy(items, bytes.at, bytes.left);
}

static void put_value(hl_bytes *out, const hl_column *column, size_t row)
{
    hl_hpk_value value = hl_column_get(column, row);
    hl_put_byte(out, value.state);
    if (value.state != HL_HPK_SET)
        return;
    if (column->type == HL_HPK_STRINGS)
        hl_put_sized(out, value.data, value.size);
    else
        hl_put(out, &column->words.at[row], sizeof(uint64_t));
}

static bool get_value(hl_cursor *in, hl_column *column, size_t row)
{
    hl_hpk_value value = {(hl_hpk_state)hl_get_fixed(in, 1)};
    if (value.state == HL_HPK_SET && column->type == HL_HPK_STRINGS) {
        hl_cursor text = hl_get_sized(in);
        value.data = text.at;
        value.size = text.left;
    } else if (value.state == HL_HPK_SET) {
        get_items(in, &value.integer, sizeof value.integer);
        value.real = hl_bits_double((uint64_t)value.integer);
    }
    return hl_column_put(column, row, &value);
}

static void put_part(hl_bytes *out, const hl_shapes *shapes, size_t part)
{
    hl_path path = hl_part_path(shapes, part);
    hl_put(out, &shapes->parts.at[part], sizeof(hl_part));
    hl_put(out, path.points, path.count * sizeof *path.points);
    if (path.z)
        hl_put(out, path.z, path.count * sizeof *path.z);
    if (path.m)
        hl_put(out, path.m, path.count * sizeof *path.m);
}

static bool get_part(hl_cursor *in, hl_shapes *shapes)
{
    size_t first = shapes->points.count;
    hl_part part = {0};
    get_items(in, &part, sizeof part);
    if (!hl_begin_part(shapes, part) || !hl_extend_part(shapes, part.count))
        return false;
    if (!part.count)
        return true;
    get_items(in, shapes->points.at + first, part.count * sizeof(hl_point));
    if (part.dimensions & HL_HAS_Z)
        get_items(in, shapes->z.at + first, part.count * sizeof(double));
    if (part.dimensions & HL_HAS_M)
        get_items(in, shapes->m.at + first, part.count * sizeof(double));
    return true;
}

/* The ends of a circular arc count from the shape's first vertex. */
static void put_shape(hl_bytes *out, const hl_shapes *shapes, size_t shape)
{
    hl_shape start = hl_shape_start(shapes, shape), end = hl_shape_start(shapes, shape + 1);
    size_t first_arc = HL_LOWER_BOUND(shapes->arcs, first, start.first_vertex),
           end_arc = HL_LOWER_BOUND(shapes->arcs, first, end.first_vertex);
    hl_put_varint(out, end.first_form - start.first_form);
    for (size_t form = start.first_form; form < end.first_form; form++)
        hl_put(out, &shapes->forms.at[form], sizeof(hl_form));
    hl_put_varint(out, end.first_part - start.first_part);
    for (size_t part = start.first_part; part < end.first_part; part++)
        put_part(out, shapes, part);
    hl_put_varint(out, end_arc - first_arc);
    for (size_t i = first_arc; i < end_arc; i++) {
        hl_source_arc arc = shapes->arcs.at[i];
        arc.first -= start.first_vertex;
        arc.last -= start.first_vertex;
        hl_put(out, &arc, sizeof arc);
    }
}

static bool get_shape(hl_cursor *in, hl_shapes *shapes)
{
    uint32_t first_vertex = (uint32_t)shapes->points.count;
    bool ok = true;
    for (size_t left = hl_get_count(in); ok && left > 0; left--) {
        hl_form form = {0};
        get_items(in, &form, sizeof form);
        ok = HL_PUSH(shapes->forms, form);
    }
    for (size_t left = hl_get_count(in); ok && left > 0; left--)
        ok = get_part(in, shapes);
    for (size_t left = hl_get_count(in); ok && left > 0; left--) {
        hl_source_arc arc = {0};
        get_items(in, &arc, sizeof arc);
        arc.first += first_vertex;
        arc.last += first_vertex;
        ok = HL_PUSH(shapes->arcs, arc);
    }
    return ok;
}

void hl_put_row_record(hl_bytes *record, const hl_rows *rows, size_t row)
{
    row_heading heading = {
        {NAN, NAN}, rows->ids.at[row], (uint32_t)rows->columns.count, (uint32_t)rows->geometries.count};
    if (rows->geometries.count)
        heading.centre = hl_box_centre(hl_shape_box(rows->geometries.at, row));
    hl_put(record, &heading, sizeof heading);
    HL_EACH (const hl_column, column, rows->columns)
        put_value(record, column, row);
    HL_EACH (const hl_shapes, shapes, rows->geometries)
        put_shape(record, shapes, row);
}

static row_heading get_heading(hl_cursor *record)
{
    row_heading heading = {0};
    get_items(record, &heading, sizeof heading);
    return heading;
}

bool hl_get_row_record(hl_cursor record, hl_rows *rows)
{
    row_heading heading = get_heading(&record);
    bool ok = true;
    for (size_t c = 0; ok && c < heading.columns; c++)
        ok = get_value(&record, &rows->columns.at[c], rows->ids.count);
    for (size_t g = 0; ok && g < rows->geometries.count; g++) {
        ok = hl_begin_shape(&rows->geometries.at[g], heading.id);
        if (ok && g < heading.geometries)
            ok = get_shape(&record, &rows->geometries.at[g]);
    }
    return ok && HL_PUSH(rows->ids, heading.id);
}

hl_point hl_record_centre(hl_cursor record)
{
    return get_heading(&record).centre;
}
