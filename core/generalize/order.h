/* Choosing what to show means many choices between equals, and each changes those after it. So that no order
 * of the features decides them, the job runs on a copy of the map whose shapes are in the order of their
 * coordinates. */
#ifndef HL_GENERALIZE_ORDER_H
#define HL_GENERALIZE_ORDER_H

#include "topology/omissions.h"

/* Starts as all zeros, and must stay where it is. */
typedef struct {
    hl_map map;
    uint32_t *origins; /* for each shape, its number in the caller's map */
    uint32_t *layer_numbers;
} hl_sorted_map;

/* The caller frees `sorted`, whatever the result. */
hl_status hl_sort_map(const hl_map *map, hl_sorted_map *sorted, hl_error *error);
/* Puts what a job made of the sorted map into the caller's order. False when out of memory. */
bool hl_restore_order(const hl_sorted_map *sorted, hl_map_result *result);
void hl_sorted_map_free(hl_sorted_map *sorted);

#endif
