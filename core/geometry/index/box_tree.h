/* A spatial index of a fixed set of boxes, each of which may grow. */
#ifndef HL_GEOMETRY_INDEX_BOX_TREE_H
#define HL_GEOMETRY_INDEX_BOX_TREE_H

#include "geometry/plane/plane.h"

typedef struct {
    hl_box *boxes;   /* level by level, the items first */
    uint32_t *items; /* the item in each slot; nearby items have nearby slots */
    uint32_t *slots; /* the slot of each item */
    size_t starts[18];
    int height;
} hl_box_tree;

/* False when out of memory. The caller frees the tree either way. */
bool hl_box_tree_build(hl_box_tree *tree, const hl_box *boxes, size_t count);
/* The same tree, on several threads. */
bool hl_box_tree_build_on(int threads, hl_box_tree *tree, const hl_box *boxes, size_t count);
void hl_box_tree_free(hl_box_tree *tree);

static inline hl_box hl_box_tree_box(const hl_box_tree *tree, size_t item)
{
    return tree->boxes[tree->slots[item]];
}

/* Empties every box, so that a search finds only the items that have grown since. */
void hl_box_tree_empty(hl_box_tree *tree);
void hl_box_tree_grow(hl_box_tree *tree, size_t item, hl_box box);

/* The two steps of hl_box_tree_grow. Several threads may take the first at once, for different items. */
static inline void hl_box_tree_grow_item(hl_box_tree *tree, size_t item, hl_box box)
{
    tree->boxes[tree->slots[item]] = hl_box_join(hl_box_tree_box(tree, item), box);
}

void hl_box_tree_pass_up(hl_box_tree *tree, size_t item);

/* Visits each item, from `first_slot` on, whose box meets `box`. Stops, and returns false, once a visit does.
 */
bool hl_box_tree_search(const hl_box_tree *tree, hl_box box, size_t first_slot,
                        bool (*visit)(void *context, size_t item), void *context);

/* Whether any item's box meets `box`. */
bool hl_box_tree_meets(const hl_box_tree *tree, hl_box box);

/* Arranges points so that each half, and each half of a half, is on one side of a line. The first half of
 * `count` is hl_first_half(count). */
typedef struct {
    hl_point at;
    uint32_t item;
} hl_site;

void hl_partition_sites(hl_site *sites, size_t count, size_t smallest);

static inline size_t hl_first_half(size_t count)
{
    return (size_t)1 << (hl_bit_length(count - 1) - 1);
}

#endif
