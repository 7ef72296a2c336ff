#include "base/bytes.h"

#include <zlib.h>

#include "base/array.h"
#include "base/text.h"

void hl_bytes_free(hl_bytes *bytes)
{
    free(bytes->data);
    *bytes = (hl_bytes){0};
}

uint8_t *hl_put_space(hl_bytes *bytes, size_t size)
{
    bool fits = bytes->data && size <= bytes->capacity - bytes->size;
    if (!fits && (size > SIZE_MAX / 2 || !hl_grow(&bytes->data, &bytes->capacity, bytes->size + size, 1))) {
        bytes->failed = true;
        return NULL;
    }
    bytes->size += size;
    return bytes->data + bytes->size - size;
}

void hl_put(hl_bytes *bytes, const void *data, size_t size)
{
    uint8_t *space = size ? hl_put_space(bytes, size) : NULL;
    if (space)
        memcpy(space, data, size);
}

void hl_put_fixed(hl_bytes *bytes, uint64_t value, int width)
{
    uint8_t *space = hl_put_space(bytes, (size_t)width);
    for (int i = 0; space && i < width; i++)
        space[i] = (uint8_t)(value >> 8 * i);
}

void hl_put_double(hl_bytes *bytes, double value)
{
    hl_put_fixed(bytes, hl_double_bits(value), 8);
}

void hl_put_varint(hl_bytes *bytes, uint64_t value)
{
    for (; value > 127; value >>= 7)
        hl_put_byte(bytes, (unsigned)(value & 127) | 128);
    hl_put_byte(bytes, (unsigned)value);
}

void hl_put_sized(hl_bytes *bytes, const void *data, size_t size)
{
    hl_put_varint(bytes, size);
    hl_put(bytes, data, size);
}

void hl_put_text(hl_bytes *bytes, const char *format, ...)
{
    for (size_t room = 128;;) {
        char *space = (char *)hl_put_space(bytes, room);
        if (!space)
            return;
        va_list arguments;
        va_start(arguments, format);
        size_t length = hl_vformat(space, room, format, arguments);
        va_end(arguments);
        bytes->size -= room;
        if (length < room) {
            bytes->size += length;
            return;
        }
        room = length + 1;
    }
}

hl_cursor hl_get(hl_cursor *cursor, uint64_t size)
{
    if (cursor->failed || size > cursor->left) {
        *cursor = (hl_cursor){.failed = true};
        return *cursor;
    }
    hl_cursor part = hl_cursor_over(cursor->at, size);
    if (size) {
        cursor->at += size;
        cursor->left -= size;
    }
    return part;
}

uint64_t hl_get_fixed(hl_cursor *cursor, int width)
{
    hl_cursor part = hl_get(cursor, (uint64_t)width);
    uint64_t value = 0;
    for (size_t i = 0; i < part.left; i++)
        value |= (uint64_t)part.at[i] << 8 * i;
    return value;
}

double hl_get_double(hl_cursor *cursor)
{
    return hl_bits_double(hl_get_fixed(cursor, 8));
}

uint64_t hl_get_varint(hl_cursor *cursor)
{
    uint64_t value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
        uint64_t byte = hl_get_fixed(cursor, 1);
        value |= (byte & 127) << shift;
        if (byte < 128)
            return value;
    }
    cursor->failed = true;
    return 0;
}

hl_cursor hl_get_sized(hl_cursor *cursor)
{
    return hl_get(cursor, hl_get_varint(cursor));
}

size_t hl_get_count(hl_cursor *cursor)
{
    uint64_t count = hl_get_varint(cursor);
    cursor->failed |= count > cursor->left;
    return cursor->failed ? 0 : count;
}

uint32_t hl_crc32(uint32_t crc, const void *data, size_t size)
{
    return size ? (uint32_t)crc32_z(crc, data, size) : crc;
}

uint32_t hl_get_utf8(hl_cursor *cursor)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    uint32_t code = (uint32_t)hl_get_fixed(cursor, 1);
    if (code < 0x80)
        return code;
    int more = code >= 0xF0 ? 3 : code >= 0xE0 ? 2 : 1;
    bool sound = code >= 0xC0 && code < 0xF8;
    code &= 0x3FU >> more;
    for (int i = 0; i < more; i++) {
        uint32_t byte = (uint32_t)hl_get_fixed(cursor, 1);
        sound &= byte >> 6 == 2;
        code = code << 6 | (byte & 0x3F);
    }
    return sound && code >= smallest[more] && code <= 0x10FFFF && code >> 11 != 0x1B ? code : UINT32_MAX;
}

void hl_put_utf8(hl_bytes *text, uint32_t code)
{
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    hl_put_byte(text, more ? (0xFF80U >> more & 0xFF) | code >> 6 * more : code);
    while (more--)
        hl_put_byte(text, 0x80 | (code >> 6 * more & 0x3F));
}
