#include "container/write/row_record.h"

#include "geometry/shapes/shape_record.h"

typedef struct {
    hl_point centre;
    int64_t id;
    uint32_t columns, geometries;
} row_heading;

static bool put_bytes(void *record, const void *data, size_t size)
{
    hl_put(record, data, size);
    return true;
}

static bool get_bytes(void *record, void *data, size_t size)
{
    hl_cursor bytes = hl_get(record, size);
    if (bytes.left)
        memcpy(data, bytes.at, bytes.left);
    return bytes.left == size;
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
        get_bytes(in, &value.integer, sizeof value.integer);
        value.real = hl_bits_double((uint64_t)value.integer);
    }
    return hl_column_put(column, row, &value);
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
        hl_put_shape_record(put_bytes, record, shapes, row);
}

static row_heading get_heading(hl_cursor *record)
{
    row_heading heading = {0};
    get_bytes(record, &heading, sizeof heading);
    return heading;
}

bool hl_get_row_record(hl_cursor record, hl_rows *rows)
{
    row_heading heading = get_heading(&record);
    bool ok = true;
    for (size_t c = 0; ok && c < heading.columns; c++)
        ok = get_value(&record, &rows->columns.at[c], rows->ids.count);
    for (size_t g = 0; ok && g < rows->geometries.count; g++) {
        hl_shapes *shapes = &rows->geometries.at[g];
        ok = g < heading.geometries ? hl_get_shape_record(get_bytes, &record, shapes)
                                    : hl_begin_shape(shapes, heading.id);
    }
    return ok && HL_PUSH(rows->ids, heading.id);
}

hl_point hl_record_centre(hl_cursor record)
{
    return get_heading(&record).centre;
}
