/* Temporary files for jobs in cells, which fail the test if the library breaks its word about them. */
#ifndef TESTS_CELLS_SUPPORT_H
#define TESTS_CELLS_SUPPORT_H

#include <stdio.h>

#include "hyperline/cells.h"
#include "support.h"

enum { MOST_TEST_FILES = 4096 };

typedef struct {
    FILE *bytes;
    struct test_file {
        hl_file_name name;
        uint64_t size;
        bool is_complete, is_discarded;
    } list[MOST_TEST_FILES];
    size_t count;
    long calls_left; /* before one fails; negative for never */
} test_files;

/* Opens them. This allocates nothing that fail_each_allocation can see. */
hl_temporary_files open_test_files(test_files *files);
void close_test_files(test_files *files);

#endif
