#include "geometry/index/box_tree.h"

#include "base/random.h"

enum { FANOUT = 4, FANOUT_BITS = 2 };

static double key_of(const hl_site *site, bool by_y)
{
    return by_y ? site->at.y : site->at.x;
}

/* Quickselect. The pivots are pseudo-random, so that no natural order makes it quadratic. */
static void select_rank(hl_site *sites, size_t count, ptrdiff_t rank, bool by_y)
{
    uint64_t state = count;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        double pivot =
            key_of(&sites[low + (ptrdiff_t)(hl_random(&state) * (uint64_t)(high - low + 1) >> 32)], by_y);
        ptrdiff_t i = low, k = high;
        while (i <= k) {
            while (key_of(&sites[i], by_y) < pivot)
                i++;
            while (key_of(&sites[k], by_y) > pivot)
                k--;
            if (i <= k) {
                HL_SWAP(hl_site, sites[i], sites[k]);
                i++;
                k--;
            }
        }
        low = k < rank ? i : low;
        high = rank < i ? k : high;
    }
}

void hl_partition_sites(hl_site *sites, size_t count, size_t smallest)
{
    if (count <= smallest)
        return;
    hl_box box = HL_EMPTY_BOX;
    for (size_t i = 0; i < count; i += 1 + count / 64)
        box = hl_box_with(box, sites[i].at);
    size_t half = hl_first_half(count);
    select_rank(sites, count, (ptrdiff_t)half, box.ymax - box.ymin > box.xmax - box.xmin);
    hl_partition_sites(sites, half, smallest);
    hl_partition_sites(sites + half, count - half, smallest);
}

bool hl_box_tree_build(hl_box_tree *tree, const hl_box *boxes, size_t count)
{
    *tree = (hl_box_tree){.items = HL_NEW(uint32_t, count), .slots = HL_NEW(uint32_t, count)};
    /* Each level is padded to whole groups, and the top one is a single group. */
    for (size_t size = count; size > 1 || tree->height == 0; tree->height++) {
        size = HL_MAX((size + FANOUT - 1) / FANOUT, 1);
        tree->starts[tree->height + 1] = tree->starts[tree->height] + size * FANOUT;
    }
    hl_site *sites = HL_NEW(hl_site, count);
    tree->boxes = HL_NEW(hl_box, tree->starts[tree->height]);
    bool ok = sites && tree->boxes && tree->items && tree->slots;
    if (ok) {
        for (size_t i = 0; i < count; i++)
            sites[i] = (hl_site){hl_box_centre(boxes[i]), (uint32_t)i};
        hl_partition_sites(sites, count, FANOUT);
        hl_box_tree_empty(tree);
        for (size_t slot = 0; slot < count; slot++) {
            tree->items[slot] = sites[slot].item;
            tree->slots[sites[slot].item] = (uint32_t)slot;
            hl_box_tree_grow(tree, sites[slot].item, boxes[sites[slot].item]);
        }
    }
    free(sites);
    return ok;
}

void hl_box_tree_free(hl_box_tree *tree)
{
    free(tree->boxes);
    free(tree->items);
    free(tree->slots);
    *tree = (hl_box_tree){0};
}

void hl_box_tree_empty(hl_box_tree *tree)
{
    for (size_t i = 0; i < tree->starts[tree->height]; i++)
        tree->boxes[i] = HL_EMPTY_BOX;
}

void hl_box_tree_grow(hl_box_tree *tree, size_t item, hl_box box)
{
    for (size_t level = 0, slot = tree->slots[item]; level < (size_t)tree->height; level++, slot /= FANOUT) {
        hl_box *node = &tree->boxes[tree->starts[level] + slot];
        if (node->xmin <= box.xmin && node->ymin <= box.ymin && node->xmax >= box.xmax &&
            node->ymax >= box.ymax)
            return;
        *node = hl_box_join(*node, box);
    }
}

bool hl_box_tree_search(const hl_box_tree *tree, hl_box box, size_t first_slot,
                        bool (*visit)(void *context, size_t item), void *context)
{
    struct {
        uint32_t level, group;
    } stack[FANOUT * HL_COUNT(tree->starts)];
    stack[0].level = (uint32_t)tree->height - 1;
    stack[0].group = 0;
    for (size_t depth = 1; depth-- > 0;) {
        uint32_t level = stack[depth].level, first = stack[depth].group * FANOUT;
        const hl_box *boxes = tree->boxes + tree->starts[level];
        for (uint32_t i = first; i < first + FANOUT; i++) {
            bool wanted = hl_boxes_meet(boxes[i], box) & (i >= first_slot >> (FANOUT_BITS * level));
            if (level > 0) {
                stack[depth].level = level - 1;
                stack[depth].group = i;
                depth += wanted;
            } else if (wanted && !visit(context, tree->items[i])) {
                return false;
            }
        }
    }
    return true;
}
