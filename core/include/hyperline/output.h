/* A local file that appears whole or not at all.
 *
 * It is written aside, and takes its name in one step once it is complete. So readers always see a whole
 * file, and a job that fails or is killed leaves the old contents and nothing else. Paths are in UTF-8 on
 * every system. */
#ifndef HYPERLINE_OUTPUT_H
#define HYPERLINE_OUTPUT_H

#include "base.h"

/* A file that is being written. One thread at a time may use it. */
typedef struct hl_output hl_output;

/* Whether the path is that of a plain file, or of none. A pipe, a device or a folder cannot be replaced. */
HL_API bool hl_output_can_replace(const char *path);

/* Starts an empty file that is to replace `path`, or the file that a symbolic link there leads to. */
HL_API hl_status hl_output_new(const char *path, hl_output **output, hl_error *error);

/* Discards what has not been published, and gives up the lock. `output` may be NULL. */
HL_API void hl_output_free(hl_output *output);

/* Adds bytes at the end; and reads back some of those. */
HL_API hl_status hl_output_append(hl_output *output, const void *data, size_t size, hl_error *error);
HL_API hl_status hl_output_read(hl_output *output, uint64_t offset, void *data, size_t size, hl_error *error);

/* Waits until no other hl_output, of any process, is replacing a file in the same folder, and keeps them all
 * waiting until this one is freed. The caller can then check that the old file is still the one that it
 * started from. */
HL_API hl_status hl_output_lock(hl_output *output, hl_error *error);

/* Takes the lock if need be, and puts the file in place with the owner, mode and access list of the one that
 * it replaces. A note says if the owner could not be kept; `work` may be NULL. On Windows this fails while
 * any program has the old file open. Afterwards the output can only be freed. */
HL_API hl_status hl_output_publish(hl_output *output, const hl_work *work, hl_error *error);

#endif
