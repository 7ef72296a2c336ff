/* A priority queue of numbers. */
#ifndef HL_BASE_HEAP_H
#define HL_BASE_HEAP_H

#include "base/array.h"

/* An item's key must not change while it is in the heap. The caller frees `items`. */
typedef struct {
    bool (*comes_first)(const void *context, uint32_t a, uint32_t b);
    const void *context;
    hl_indices items;
} hl_heap;

/* False when out of memory. */
static inline bool hl_heap_push(hl_heap *heap, uint32_t item)
{
    if (!HL_PUSH(heap->items, item))
        return false;
    uint32_t *items = heap->items.at;
    for (size_t i = heap->items.count - 1; i > 0; i = (i - 1) / 2) {
        if (!heap->comes_first(heap->context, items[i], items[(i - 1) / 2]))
            break;
        HL_SWAP(uint32_t, items[i], items[(i - 1) / 2]);
    }
    return true;
}

/* Takes the first item out of a heap that is not empty. */
static inline uint32_t hl_heap_pop(hl_heap *heap)
{
    uint32_t *items = heap->items.at, first = items[0];
    size_t count = --heap->items.count;
    items[0] = items[count];
    for (size_t i = 0, child = 1; child < count; i = child, child = 2 * i + 1) {
        if (child + 1 < count && heap->comes_first(heap->context, items[child + 1], items[child]))
            child++;
        if (!heap->comes_first(heap->context, items[child], items[i]))
            break;
        HL_SWAP(uint32_t, items[i], items[child]);
    }
    return first;
}

#endif
