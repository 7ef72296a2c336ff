#include "container/chunk.h"

#include <inttypes.h>

hl_status hl_read_chunk(const hl_hpk *file, hl_chunk chunk, hl_bytes *bytes, hl_error *error)
{
    const hl_hpk_storage *storage = chunk.written ? &file->sink : &file->source;
    if (!storage->read)
        return hl_fail(error, HL_INVALID, "what is being written to this file cannot be read back");
    bytes->size = 0;
    if (!hl_put_space(bytes, chunk.size))
        return hl_no_memory(error);
    if (!storage->read(storage->context, chunk.offset, bytes->data, chunk.size, error))
        return HL_IO;
    if (!hl_checksum_holds(hl_crc32(0, bytes->data, bytes->size), chunk.crc))
        return hl_fail(error, HL_CORRUPT, "the checksum of bytes %" PRIu64 " to %" PRIu64 " is wrong",
                       chunk.offset, chunk.offset + chunk.size);
    return HL_OK;
}

hl_status hl_write_chunk(hl_hpk *file, const hl_bytes *bytes, hl_chunk *chunk, hl_error *error)
{
    if (bytes->failed)
        return hl_no_memory(error);
    if (bytes->size && !file->sink.append(file->sink.context, bytes->data, bytes->size, error))
        return HL_IO;
    *chunk = (hl_chunk){file->written, bytes->size, hl_crc32(0, bytes->data, bytes->size), true};
    file->written += bytes->size;
    return HL_OK;
}

hl_status hl_check_writable(const hl_hpk *file, hl_error *error)
{
    if (!file->sink.append)
        return hl_fail(error, HL_INVALID, "the file is open read-only");
    if (file->finished)
        return hl_fail(error, HL_INVALID, "the file is already finished: open it again to add to it");
    return HL_OK;
}
