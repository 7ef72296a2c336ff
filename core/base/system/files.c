#include "base/system/files.h"

#include "base/error.h"

hl_status hl_output_new(const char *path, hl_output **output, hl_error *error)
{
    *output = hl_output_allocate();
    if (!*output)
        return hl_no_memory(error);
    hl_status status = hl_output_open(*output, path, error);
    if (status != HL_OK) {
        hl_output_free(*output);
        *output = NULL;
    }
    return status;
}
