/* The order in which patches look for a neighbour to merge with: the smallest first, whatever the order of
 * the features.
 *
 * In a map, the layers with the fewest faces go first, and a later layer would rather not dissolve a border
 * that an earlier one has kept. So counties merge as their states did. */
#ifndef HL_SELECT_PATCH_QUEUE_H
#define HL_SELECT_PATCH_QUEUE_H

#include "base/heap.h"
#include "select/patches.h"

/* A patch as it was when it began to wait. */
typedef struct {
    uint32_t patch, last_face;
    double area;
    hl_box box;
} hl_waiting_patch;

/* It must stay where it is. */
typedef struct {
    const hl_patches *patches;
    uint32_t *turns; /* for each face, its layer's place in the order of the layers */
    HL_ARRAY(hl_waiting_patch) waiting;
    hl_heap heap; /* of places in `waiting` */
} hl_patch_queue;

/* Functions that return bool are false when out of memory. The caller frees the queue, whatever the result.
 */
bool hl_patch_queue_init(hl_patch_queue *queue, const hl_patches *patches);
void hl_patch_queue_free(hl_patch_queue *queue);

/* A patch that grows or merges while it waits loses its place. */
bool hl_enqueue_patch(hl_patch_queue *queue, uint32_t patch);
/* HL_NONE once the queue is empty. */
uint32_t hl_next_patch(hl_patch_queue *queue);

/* Lists a patch's neighbours. What an earlier layer has kept as a border is barred. */
bool hl_find_neighbours_in_turn(const hl_patch_queue *queue, uint32_t patch, hl_borders *borders);

#endif
