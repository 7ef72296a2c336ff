#include "base/array.h"

bool hl_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed > SIZE_MAX / 2 / item_size)
        return false;
    size_t wanted = HL_MAX(needed, *capacity + *capacity / 2 + 4);
    void *block = NULL;
    memcpy(&block, items, sizeof block);
    block = realloc(block, wanted * item_size);
    if (!block)
        return false;
    memcpy(items, &block, sizeof block);
    *capacity = wanted;
    return true;
}
