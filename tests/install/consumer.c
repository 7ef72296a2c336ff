/* Packs and unpacks a line through the public API alone. */
#include <hyperline/pack.h>

int main(void)
{
    const hl_point points[] = {{0, 0}, {50, 0.1}, {100, 0}, {100, 80}};
    hl_pack_options options = hl_pack_defaults();
    options.accuracy.tolerance = (hl_length){1, HL_LAYER_UNITS};
    hl_bytes packed = {0};
    hl_shapes *lines = NULL;
    bool ok = hl_pack_line((hl_path){points, 4}, &options, &packed, NULL) == HL_OK &&
              hl_unpack(packed.data, packed.size, &lines, NULL) == HL_OK &&
              hl_shapes_vertex_count(lines) == 3;
    hl_shapes_free(lines);
    hl_bytes_free(&packed);
    return !ok;
}
