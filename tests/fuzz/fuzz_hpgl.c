/* Reads any bytes as HP-GL. */
#include <math.h>

#include "fuzz.h"
#include "hyperline/plot.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    hl_error error = {0};
    hl_shapes *lines = NULL;
    hl_hpgl_identify(data, size);
    if (!succeeded(hl_hpgl_read(data, size, NULL, &lines, &error), &error))
        return 0;
    for (size_t i = 0; i < hl_shapes_count(lines); i++) {
        hl_path line = hl_shapes_part(lines, i, 0, NULL);
        expect(line.count >= 2 && isfinite(line.points[0].x) && hl_shapes_id(lines, i) >= 0);
    }
    hl_shapes_free(lines);
    return 0;
}
