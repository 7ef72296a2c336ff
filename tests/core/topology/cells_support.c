#include "cells_support.h"

#include "container/write/waiting.h"

/* Each file has this much room in the one real file. */
enum { ROOM = 1 << 22 };

static struct test_file *find(test_files *files, hl_file_name name)
{
    for (struct test_file *file = files->list; file < files->list + files->count; file++)
        if (file->name.step == name.step && file->name.task == name.task)
            return file;
    assert_true(files->count < MOST_TEST_FILES);
    files->list[files->count] = (struct test_file){name};
    return &files->list[files->count++];
}

static bool seek(test_files *files, const struct test_file *file, uint64_t offset)
{
    assert_false(file->is_discarded);
    assert_int_equal(fseek(files->bytes, (long)((uint64_t)(file - files->list) * ROOM + offset), SEEK_SET),
                     0);
    return files->calls_left-- != 0;
}

static bool write_file(void *context, hl_file_name name, uint64_t offset, const void *data, size_t size)
{
    test_files *files = context;
    struct test_file *file = find(files, name);
    assert_true(offset + size <= ROOM);
    file->size = HL_MAX(file->size, offset + size);
    return seek(files, file, offset) && fwrite(data, 1, size, files->bytes) == size;
}

static bool read_file(void *context, hl_file_name name, uint64_t offset, void *data, size_t size)
{
    test_files *files = context;
    const struct test_file *file = find(files, name);
    assert_true(offset + size <= file->size);
    bool has_rows = name.step == HL_WAITING_ROWS_STEP || name.step == HL_PACKED_ROWS_STEP;
    assert_true(file->is_complete || has_rows || file == &files->list[files->count - 1]);
    return seek(files, file, offset) && fread(data, 1, size, files->bytes) == size;
}

static bool complete_file(void *context, hl_file_name name)
{
    test_files *files = context;
    find(files, name)->is_complete = true;
    return files->calls_left-- != 0;
}

static void discard_step(void *context, uint32_t step)
{
    test_files *files = context;
    for (size_t i = 0; i < files->count; i++)
        if (files->list[i].name.step == step)
            files->list[i].is_discarded = true;
}

hl_temporary_files open_test_files(test_files *files)
{
    files->bytes = tmpfile();
    files->count = 0;
    files->calls_left = -1;
    assert_non_null(files->bytes);
    return (hl_temporary_files){files, write_file, read_file, complete_file, discard_step};
}

void close_test_files(test_files *files)
{
    assert_int_equal(fclose(files->bytes), 0);
}
