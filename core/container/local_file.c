#include "container/local_file.h"

#include "base/array.h"
#include "base/system/files.h"
#include "base/text.h"

/* What tells one .hpk file from another. */
typedef struct {
    bool exists;
    uint8_t trailer[HL_HPK_TRAILER_SIZE];
} file_version;

struct hl_local_file {
    hl_input source;
    hl_output *sink;
    file_version version; /* of the file that had the path when it was opened */
};

static file_version version_of(const hl_input *input)
{
    file_version version = {.exists = input->open};
    size_t size = (size_t)HL_MIN(input->size, sizeof version.trailer);
    hl_input_read(input, input->size - size, version.trailer, size, NULL);
    return version;
}

static file_version version_at(const char *path)
{
    hl_input input;
    hl_input_open(path, &input, NULL);
    file_version version = version_of(&input);
    hl_input_close(&input);
    return version;
}

hl_status hl_local_file_open(const char *path, hl_hpk_access access, hl_local_file **local, hl_error *error)
{
    hl_local_file *own = *local = HL_NEW(hl_local_file, 1);
    if (!own)
        return hl_no_memory(error);
    if (access == HL_HPK_CREATE) {
        own->version = version_at(path);
    } else {
        HL_TRY(hl_input_open(path, &own->source, error));
        own->version = version_of(&own->source);
    }
    return access == HL_HPK_READ ? HL_OK : hl_output_new(path, &own->sink, error);
}

void hl_local_file_free(hl_local_file *local)
{
    if (!local)
        return;
    hl_input_close(&local->source);
    hl_output_free(local->sink);
    free(local);
}

static bool is_open(const hl_local_file *local, hl_error *error)
{
    if (local->source.open || local->sink)
        return true;
    hl_set_error(error, HL_IO, "the file has been saved: open it again to read it");
    return false;
}

static bool read_source(void *context, uint64_t offset, void *data, size_t size, hl_error *error)
{
    const hl_local_file *local = context;
    return is_open(local, error) && hl_input_read(&local->source, offset, data, size, error) == HL_OK;
}

static bool read_sink(void *context, uint64_t offset, void *data, size_t size, hl_error *error)
{
    const hl_local_file *local = context;
    return is_open(local, error) && hl_output_read(local->sink, offset, data, size, error) == HL_OK;
}

static bool append_to_sink(void *context, const void *data, size_t size, hl_error *error)
{
    const hl_local_file *local = context;
    return is_open(local, error) && hl_output_append(local->sink, data, size, error) == HL_OK;
}

hl_hpk_storage hl_local_source(hl_local_file *local)
{
    return (hl_hpk_storage){local, read_source, NULL};
}

hl_hpk_storage hl_local_sink(hl_local_file *local)
{
    return (hl_hpk_storage){local, read_sink, append_to_sink};
}

uint64_t hl_local_size(const hl_local_file *local)
{
    return local->source.size;
}

static hl_status replace_if_unchanged(hl_local_file *local, const hl_work *work, hl_error *error)
{
    HL_TRY(hl_output_lock(local->sink, error));
    file_version now = version_at(hl_output_path(local->sink));
    if (now.exists &&
        (!local->version.exists || memcmp(now.trailer, local->version.trailer, sizeof now.trailer) != 0))
        return hl_fail(error, HL_IO,
                       "another program has written the file since it was opened here, so this change is not "
                       "saved: run it again");
    return hl_output_publish(local->sink, work, error);
}

hl_status hl_local_file_publish(hl_local_file *local, const hl_work *work, hl_error *error)
{
    hl_input_close(&local->source); /* Windows replaces no file that is open */
    hl_status status = replace_if_unchanged(local, work, error);
    hl_output_free(local->sink);
    local->sink = NULL;
    return status;
}
