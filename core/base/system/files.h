/* Local files, by their paths in UTF-8. posix_files.c and windows_files.c each supply this and output.h, but
 * for the part that is the same in both, which is in files.c. */
#ifndef HL_BASE_SYSTEM_FILES_H
#define HL_BASE_SYSTEM_FILES_H

#include "hyperline/output.h"

/* A file that is open for reading. All zeros is none. */
typedef struct {
    bool open;
    intptr_t handle;
    uint64_t size;
} hl_input;

hl_status hl_input_open(const char *path, hl_input *input, hl_error *error);
hl_status hl_input_read(const hl_input *input, uint64_t offset, void *data, size_t size, hl_error *error);
void hl_input_close(hl_input *input);

/* The two steps of hl_output_new. The first gives NULL when out of memory. The second makes the file that is
 * written aside, and leaves the output fit to be freed if it fails. */
hl_output *hl_output_allocate(void);
hl_status hl_output_open(hl_output *output, const char *path, hl_error *error);

/* The absolute path of the file that an output is to replace. */
const char *hl_output_path(const hl_output *output);

/* A temporary file has a short name, so that it fits beside the longest that a folder allows. The numbers are
 * the process's id and the first that is free, up to a count that no process has open in one folder. */
#define HL_TEMPORARY_NAME ".hyperline-%u-%u.tmp"
enum { HL_MOST_TEMPORARY_FILES = 10000 };

#endif
