#include "container/section.h"

#include <zstd_errors.h>

/* The most that zstd can expand: a block of 128 KiB from four bytes. */
enum { GREATEST_RATIO = 32768 };

void hl_put_section(hl_bytes *out, const hl_bytes *content, ZSTD_CCtx *zstd, int level)
{
    hl_bytes squeezed = {0};
    size_t room = ZSTD_compressBound(content->size), size = content->size;
    if (zstd && hl_put_space(&squeezed, room))
        size = ZSTD_compressCCtx(zstd, squeezed.data, room, content->data, content->size, level);
    out->failed |= content->failed || !squeezed.data || ZSTD_isError(size);
    hl_put_varint(out, content->size);
    if (size < content->size)
        hl_put_sized(out, squeezed.data, size);
    else
        hl_put_sized(out, content->data, content->size);
    hl_bytes_free(&squeezed);
}

hl_status hl_get_section(hl_cursor *in, hl_bytes *buffer, hl_cursor *content, hl_error *error)
{
    uint64_t size = hl_get_varint(in);
    hl_cursor stored = hl_get_sized(in);
    *content = stored;
    if (!in->failed && stored.left == size)
        return HL_OK;
    if (!in->failed && size / GREATEST_RATIO <= stored.left &&
        ZSTD_getFrameContentSize(stored.at, stored.left) == size) {
        buffer->size = 0;
        if (!hl_put_space(buffer, size))
            return hl_no_memory(error);
        *content = hl_cursor_over(buffer->data, size);
        size_t result = ZSTD_decompress(buffer->data, size, stored.at, stored.left);
        if (result == size || ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation)
            return hl_allocated(result == size, error);
    }
    return hl_fail(error, HL_CORRUPT, "a compressed section does not decode");
}
