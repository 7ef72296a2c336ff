/* The encodings that tables are saved in. */
#include "table/table_text.h"

typedef struct {
    int width; /* of a code unit */
    bool big_endian;
    size_t mark_size;
} encoding;

static encoding encoding_of(const uint8_t *data, size_t size)
{
    static const struct {
        const char *mark;
        encoding meaning;
    } marks[] = {{"\xFF\xFE\0\0", {4, false, 4}},
                 {"\0\0\xFE\xFF", {4, true, 4}},
                 {"\xEF\xBB\xBF", {1, false, 3}},
                 {"\xFF\xFE", {2, false, 2}},
                 {"\xFE\xFF", {2, true, 2}}};
    for (size_t i = 0; i < HL_COUNT(marks); i++)
        if (size >= marks[i].meaning.mark_size && !memcmp(data, marks[i].mark, marks[i].meaning.mark_size))
            return marks[i].meaning;
    /* With no mark, digits and delimiters give UTF-16 away: every other byte is zero. */
    size_t zeros[2] = {0, 0}, sampled = HL_MIN(size, 4096);
    for (size_t i = 0; i < sampled; i++)
        if (data[i] == 0)
            zeros[i % 2]++;
    bool wide = 4 * HL_MAX(zeros[0], zeros[1]) > sampled && 8 * HL_MIN(zeros[0], zeros[1]) < sampled;
    return (encoding){wide ? 2 : 1, zeros[0] > zeros[1], 0};
}

/* Each of these gives HL_NONE for what is not a character. */
static uint32_t next_unit(hl_cursor *cursor, encoding how)
{
    uint32_t unit = (uint32_t)hl_get_fixed(cursor, how.width);
    return how.big_endian ? hl_swap_bytes32(unit) >> (32 - 8 * how.width) : unit;
}

static uint32_t next_wide(hl_cursor *cursor, encoding how)
{
    uint32_t code = next_unit(cursor, how);
    if (how.width == 2 && code >> 10 == 0x36) {
        uint32_t low = next_unit(cursor, how);
        code = low >> 10 == 0x37 ? 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF)) : HL_NONE;
    }
    return cursor->failed || code > 0x10FFFF || code >> 11 == 0x1B ? HL_NONE : code;
}

static uint32_t next_windows_1252(hl_cursor *cursor)
{
    static const uint16_t from_0x80[] = {0x20AC, 0x81,   0x201A, 0x192,  0x201E, 0x2026, 0x2020, 0x2021,
                                         0x2C6,  0x2030, 0x160,  0x2039, 0x152,  0x8D,   0x17D,  0x8F,
                                         0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
                                         0x2DC,  0x2122, 0x161,  0x203A, 0x153,  0x9D,   0x17E,  0x178};
    uint32_t code = (uint32_t)hl_get_fixed(cursor, 1);
    return code >= 0x80 && code < 0xA0 ? from_0x80[code - 0x80] : code;
}

static bool is_utf8(hl_cursor cursor)
{
    while (cursor.left) {
        if (*cursor.at < 0x80) {
            cursor.at++;
            cursor.left--;
        } else if (hl_get_utf8(&cursor) == HL_NONE) {
            return false;
        }
    }
    return true;
}

hl_status hl_decode_table(const uint8_t *data, size_t size, const hl_work *work, hl_bytes *text,
                          hl_error *error)
{
    encoding how = encoding_of(data, size);
    hl_cursor cursor = hl_cursor_over(data, size);
    hl_get(&cursor, how.mark_size);
    bool legacy = how.width == 1 && !is_utf8(cursor);
    uint32_t previous = 0;
    for (size_t line = 1; cursor.left && !text->failed;) {
        uint32_t code = how.width > 1 ? next_wide(&cursor, how)
                        : legacy      ? next_windows_1252(&cursor)
                                      : hl_get_utf8(&cursor);
        if (code == 0 || code == HL_NONE)
            return hl_fail(error, HL_INVALID, "line %zu holds bytes that are not text: save the table as CSV",
                           line);
        bool ends_line = code == '\r' || (code == '\n' && previous != '\r');
        bool dos_end = code == 0x1A && !cursor.left;
        if (ends_line || (code != '\n' && code != 0xFEFF && !dos_end))
            hl_put_utf8(text, ends_line ? '\n' : code);
        if (ends_line)
            line++;
        previous = code;
    }
    hl_put_byte(text, 0);
    if (legacy)
        hl_note(work, "the table is not UTF-8, so it is read as Windows-1252");
    return hl_allocated(!text->failed, error);
}
