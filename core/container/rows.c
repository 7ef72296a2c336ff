#include "container/rows.h"

#include "geometry/index/hilbert.h"

/* Smaller blocks make a window faster to read; larger ones give the coder longer to learn. */
enum { BLOCK_ROWS = 4096, BLOCK_VERTICES = 49152, BLOCK_BYTES = 2 << 20 };

static size_t text_end(const hl_column *column, size_t rows)
{
    rows = HL_MIN(rows, column->states.size);
    return column->type == HL_HPK_STRINGS && rows ? column->words.at[rows - 1] : 0;
}

static bool put_row(hl_column *column, hl_hpk_state state, uint64_t word)
{
    if (!HL_RESERVE(column->words, column->words.count + 1))
        return false;
    hl_put_byte(&column->states, state);
    return !column->states.failed && HL_PUSH(column->words, word);
}

bool hl_column_put(hl_column *column, size_t row, const hl_hpk_value *value)
{
    while (column->states.size < row)
        if (!put_row(column, HL_HPK_UNSET, column->text.size))
            return false;
    if (column->type != HL_HPK_STRINGS)
        return put_row(column, value->state,
                       column->type == HL_HPK_REALS ? hl_double_bits(value->real) : (uint64_t)value->integer);
    if (value->state == HL_HPK_SET)
        hl_put(&column->text, value->data, value->size);
    return !column->text.failed && put_row(column, value->state, column->text.size);
}

hl_hpk_value hl_column_get(const hl_column *column, size_t row)
{
    if (row >= column->states.size)
        return (hl_hpk_value){.state = HL_HPK_UNSET};
    size_t start = text_end(column, row), size = text_end(column, row + 1) - start;
    return (hl_hpk_value){(hl_hpk_state)column->states.data[row], (int64_t)column->words.at[row],
                          hl_bits_double(column->words.at[row]),
                          size ? column->text.data + start : (const uint8_t *)"", size};
}

void hl_column_encode(const hl_column *column, size_t first, size_t end, hl_bytes *out)
{
    for (size_t row = first; row < end; row++)
        hl_put_byte(out, hl_column_get(column, row).state);
    uint64_t previous = 0;
    for (size_t row = first; row < end; row++) {
        hl_hpk_value value = hl_column_get(column, row);
        if (value.state != HL_HPK_SET)
            continue;
        if (column->type == HL_HPK_REALS)
            hl_put_fixed(out, column->words.at[row], 8);
        else if (column->type == HL_HPK_STRINGS)
            hl_put_sized(out, value.data, value.size);
        else
            hl_put_varint(out, hl_zigzag((int64_t)((uint64_t)value.integer - previous)));
        previous = (uint64_t)value.integer;
    }
}

hl_status hl_column_decode(hl_column *column, hl_cursor in, size_t count, hl_error *error)
{
    hl_cursor states = hl_get(&in, count);
    hl_put(&column->states, states.at, states.left);
    HL_TRY(hl_allocated(!column->states.failed && HL_RESIZE(column->words, states.left), error));
    uint64_t word = 0;
    for (size_t row = 0; row < states.left && !in.failed; row++) {
        in.failed |= states.at[row] > HL_HPK_SET;
        if (states.at[row] == HL_HPK_SET && column->type == HL_HPK_REALS) {
            word = hl_get_fixed(&in, sizeof word);
        } else if (states.at[row] == HL_HPK_SET && column->type == HL_HPK_STRINGS) {
            hl_cursor text = hl_get_sized(&in);
            hl_put(&column->text, text.at, text.left);
            word = column->text.size;
        } else if (states.at[row] == HL_HPK_SET) {
            word += (uint64_t)hl_unzigzag(hl_get_varint(&in));
        }
        column->words.at[row] = word;
    }
    HL_TRY(hl_allocated(!column->text.failed, error));
    return in.failed || in.left ? hl_fail(error, HL_CORRUPT, "its attributes do not decode") : HL_OK;
}

bool hl_rows_copy(hl_rows *copy, const hl_rows *rows, const uint32_t *order, size_t count)
{
    *copy = (hl_rows){0};
    bool ok = true;
    HL_EACH (const hl_column, column, rows->columns)
        ok = ok && HL_PUSH(copy->columns, (hl_column){.type = column->type});
    for (size_t g = 0; ok && g < rows->geometries.count; g++)
        ok = HL_PUSH(copy->geometries, (hl_shapes){0});
    for (size_t i = 0; ok && i < count; i++) {
        size_t row = order ? order[i] : i;
        ok = HL_PUSH(copy->ids, rows->ids.at[row]);
        for (size_t c = 0; ok && c < rows->columns.count; c++) {
            hl_hpk_value value = hl_column_get(&rows->columns.at[c], row);
            ok = hl_column_put(&copy->columns.at[c], i, &value);
        }
        for (size_t g = 0; ok && g < rows->geometries.count; g++)
            ok = hl_copy_shape(&copy->geometries.at[g], &rows->geometries.at[g], row);
    }
    if (!ok)
        hl_rows_free(copy);
    return ok;
}

void hl_rows_truncate(hl_rows *rows, size_t count)
{
    rows->ids.count = HL_MIN(rows->ids.count, count);
    HL_EACH (hl_column, column, rows->columns) {
        column->text.size = text_end(column, count);
        column->states.size = column->words.count = HL_MIN(column->words.count, count);
        column->text.failed = column->states.failed = false;
    }
    HL_EACH (hl_shapes, shapes, rows->geometries)
        hl_shapes_truncate(shapes, count);
}

void hl_rows_free(hl_rows *rows)
{
    HL_EACH (hl_column, column, rows->columns) {
        free(column->states.data);
        free(column->words.at);
        free(column->text.data);
    }
    HL_EACH (hl_shapes, shapes, rows->geometries)
        hl_shapes_release(shapes);
    HL_RELEASE(rows->ids);
    HL_RELEASE(rows->columns);
    HL_RELEASE(rows->geometries);
}

bool hl_rows_fill_block(const hl_rows *rows, size_t first, size_t end)
{
    size_t vertices = 0, bytes = 0;
    HL_EACH (const hl_shapes, shapes, rows->geometries)
        vertices += hl_shape_start(shapes, end).first_vertex - hl_shape_start(shapes, first).first_vertex;
    HL_EACH (const hl_column, column, rows->columns)
        bytes += text_end(column, end) - text_end(column, first) + 4 * (end - first);
    return end - first >= BLOCK_ROWS || vertices >= BLOCK_VERTICES || bytes >= BLOCK_BYTES;
}

size_t hl_rows_in_block(const hl_rows *rows, size_t first)
{
    size_t end = first + 1;
    while (end < rows->ids.count && !hl_rows_fill_block(rows, first, end))
        end++;
    return end - first;
}

bool hl_rows_sort_by_place(hl_rows *rows)
{
    size_t count = rows->ids.count;
    if (!rows->geometries.count)
        return true;
    hl_point *centres = HL_NEW(hl_point, count);
    uint32_t *order = HL_NEW(uint32_t, count);
    for (size_t i = 0; centres && i < count; i++)
        centres[i] = hl_box_centre(hl_shape_box(rows->geometries.at, i));
    hl_rows sorted;
    bool ok = centres && order && hl_hilbert_order(centres, count, order) &&
              hl_rows_copy(&sorted, rows, order, count);
    if (ok) {
        hl_rows_free(rows);
        *rows = sorted;
    }
    free(centres);
    free(order);
    return ok;
}
