/* Reads any bytes as an .hpk file, and as packed shapes. */
#include "base/bytes.h"
#include "fuzz.h"
#include "hyperline/hpk.h"

static bool read_bytes(void *context, uint64_t offset, void *data, size_t size, hl_error *error)
{
    (void)error;
    const hl_cursor *file = context;
    expect(offset <= file->left && size <= file->left - offset);
    if (size)
        memcpy(data, file->at + offset, size);
    return true;
}

static void read_layer(hl_hpk_layer *layer)
{
    hl_error error = {0};
    hl_bytes report = {0};
    hl_box extent;
    hl_hpk_report(layer, &report);
    hl_bytes_free(&report);
    const hl_box *window =
        hl_hpk_extent(layer, 0, &extent) && hl_hpk_feature_count(layer) % 2 ? &extent : NULL;
    const hl_hpk_feature *feature = NULL;
    uint64_t position = 0;
    while (position < 2000 && succeeded(hl_hpk_next(layer, &position, 0, window, &feature, &error), &error) &&
           feature && succeeded(hl_hpk_read_geometries(layer, &error), &error))
        for (size_t i = 0; i < hl_hpk_field_count(layer); i++)
            hl_crc32(0, feature->fields[i].data, feature->fields[i].size);
    if (succeeded(hl_hpk_find(layer, 3, &feature, &error), &error) && feature)
        succeeded(hl_hpk_read_geometries(layer, &error), &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hl_error error = {0};
    hl_shapes *shapes = NULL;
    succeeded(hl_unpack(data, size, &shapes, &error), &error);
    hl_shapes_free(shapes);

    hl_cursor bytes = hl_cursor_over(data, size);
    hl_hpk *file = NULL;
    if (succeeded(hl_hpk_open(&(hl_hpk_storage){&bytes, read_bytes, NULL}, size, &(hl_work){.threads = 1},
                              &file, &error),
                  &error))
        for (size_t i = 0; i < hl_hpk_layer_count(file); i++)
            read_layer(hl_hpk_layer_at(file, i));
    hl_hpk_free(file);
    return 0;
}
