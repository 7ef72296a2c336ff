#include "geometry/index/hilbert.h"

typedef struct {
    uint64_t key;
    uint32_t number;
} keyed;

static uint64_t key_on_grid(uint32_t x, uint32_t y)
{
    uint64_t key = 0;
    for (int bit = 30; bit >= 0; bit--) {
        uint32_t right = x >> bit & 1, up = y >> bit & 1;
        key = key << 2 | ((3 * right) ^ up);
        /* The lower quadrants hold the curve mirrored in one diagonal or the other. */
        uint32_t flip = 0U - (right & ~up & 1), swap = (x ^ y) & (up - 1);
        x ^= flip ^ swap;
        y ^= flip ^ swap;
    }
    return key;
}

uint64_t hl_hilbert_key(hl_box box, hl_point point)
{
    double half_side = fmax(fmax(box.xmax / 2 - box.xmin / 2, box.ymax / 2 - box.ymin / 2), 1e-300);
    double x = (point.x / 2 - box.xmin / 2) / half_side, y = (point.y / 2 - box.ymin / 2) / half_side;
    return isnan(x) ? UINT64_MAX : key_on_grid((uint32_t)(x * INT32_MAX), (uint32_t)(y * INT32_MAX));
}

static int by_key(const void *first, const void *second)
{
    const keyed *a = first, *b = second;
    return a->key != b->key ? HL_ORDER(a->key, b->key) : HL_ORDER(a->number, b->number);
}

bool hl_hilbert_order(const hl_point *points, size_t count, uint32_t *order)
{
    keyed *keys = HL_NEW(keyed, count);
    if (!keys)
        return false;
    hl_box box = HL_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        if (!isnan(points[i].x))
            box = hl_box_with(box, points[i]);
    for (size_t i = 0; i < count; i++)
        keys[i] = (keyed){hl_hilbert_key(box, points[i]), (uint32_t)i};
    hl_sort(keys, count, sizeof *keys, by_key);
    for (size_t i = 0; i < count; i++)
        order[i] = keys[i].number;
    free(keys);
    return true;
}
