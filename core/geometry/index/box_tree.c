#include "geometry/index/box_tree.h"

#include "base/random.h"
#include "base/threads.h"

#ifdef HL_SSE2
#include <emmintrin.h>
#endif

enum { FANOUT = 4, FANOUT_BITS = 2 };

static double key_of(const hl_site *site, bool by_y)
{
    return by_y ? site->at.y : site->at.x;
}

/* Moves the sites whose key is below a limit to the front, and counts them. Every site is swapped, since no
 * processor could predict which have to be. */
static size_t move_to_front(hl_site *sites, size_t count, bool by_y, double limit)
{
    size_t moved = 0;
    for (size_t i = 0; i < count; i++) {
        bool below = key_of(&sites[i], by_y) < limit;
        HL_SWAP(hl_site, sites[i], sites[moved]);
        moved += below;
    }
    return moved;
}

/* The middle one of three keys. They are pseudo-random, so that no natural order makes selecting quadratic.
 */
static double choose_pivot(const hl_site *sites, size_t count, bool by_y, uint64_t *state)
{
    double keys[3];
    for (int i = 0; i < 3; i++)
        keys[i] = key_of(&sites[hl_random(state) * (uint64_t)count >> 32], by_y);
    return HL_CLAMP(keys[0], HL_MIN(keys[1], keys[2]), HL_MAX(keys[1], keys[2]));
}

/* Quickselect: no site before `rank` has a greater key than any from there on. */
static void select_rank(hl_site *sites, size_t count, size_t rank, bool by_y)
{
    uint64_t state = count;
    while (rank > 0 && rank < count) {
        double pivot = choose_pivot(sites, count, by_y, &state);
        size_t settled = move_to_front(sites, count, by_y, pivot);
        if (settled > rank) {
            count = settled;
            continue;
        }
        /* The pivot is the least key, so those that equal it come next. */
        if (settled == 0)
            settled = move_to_front(sites, count, by_y, nextafter(pivot, INFINITY));
        if (settled == 0 || settled > rank)
            return;
        sites += settled;
        count -= settled;
        rank -= settled;
    }
}

typedef struct {
    hl_site *sites;
    size_t count, smallest;
    int threads;
} partitioning;

static void partition(void *argument)
{
    enum { WORTH_A_THREAD = 8192 }; /* sites, which take about a millisecond */
    const partitioning *all = argument;
    if (all->count < 2 || all->count <= all->smallest)
        return;
    hl_box box = HL_EMPTY_BOX;
    for (size_t i = 0; i < all->count; i += 1 + all->count / 64)
        box = hl_box_with(box, all->sites[i].at);
    size_t half = hl_first_half(all->count);
    select_rank(all->sites, all->count, half, box.ymax - box.ymin > box.xmax - box.xmin);
    partitioning first = {all->sites, half, all->smallest, all->threads};
    partitioning second = {all->sites + half, all->count - half, all->smallest, all->threads};
    /* Where the second half is much the smaller, it is the first that the threads divide. */
    bool in_parallel = all->threads > 1 && second.count >= HL_MAX(WORTH_A_THREAD, half / 3);
    if (!in_parallel) {
        partition(&first);
        partition(&second);
        return;
    }
    second.threads = all->threads / 2;
    first.threads -= second.threads;
    hl_task task;
    hl_task_start(&task, true, partition, &second);
    partition(&first);
    hl_task_wait(&task);
}

void hl_partition_sites(hl_site *sites, size_t count, size_t smallest)
{
    partition(&(partitioning){sites, count, smallest, 1});
}

static void join_groups(const hl_box_tree *tree)
{
    for (int level = 1; level < tree->height; level++) {
        hl_box *parent = tree->boxes + tree->starts[level];
        for (size_t first = tree->starts[level - 1]; first < tree->starts[level]; first += FANOUT, parent++)
            for (size_t i = first; i < first + FANOUT; i++)
                *parent = hl_box_join(*parent, tree->boxes[i]);
    }
}

bool hl_box_tree_build(hl_box_tree *tree, const hl_box *boxes, size_t count)
{
    return hl_box_tree_build_on(1, tree, boxes, count);
}

bool hl_box_tree_build_on(int threads, hl_box_tree *tree, const hl_box *boxes, size_t count)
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
        for (size_t i = 0; i < count; i++) {
            bool is_empty = boxes[i].xmin > boxes[i].xmax;
            sites[i] = (hl_site){is_empty ? (hl_point){0, 0} : hl_box_centre(boxes[i]), (uint32_t)i};
        }
        partition(&(partitioning){sites, count, FANOUT, threads});
        hl_box_tree_empty(tree);
        for (size_t slot = 0; slot < count; slot++) {
            tree->items[slot] = sites[slot].item;
            tree->slots[sites[slot].item] = (uint32_t)slot;
            tree->boxes[slot] = boxes[sites[slot].item];
        }
        join_groups(tree);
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
    hl_box_tree_grow_item(tree, item, box);
    hl_box_tree_pass_up(tree, item);
}

void hl_box_tree_pass_up(hl_box_tree *tree, size_t item)
{
    hl_box box = hl_box_tree_box(tree, item);
    size_t slot = tree->slots[item] / FANOUT;
    for (int level = 1; level < tree->height; level++, slot /= FANOUT) {
        hl_box *node = &tree->boxes[tree->starts[level] + slot];
        if (hl_box_covers(*node, box))
            return;
        *node = hl_box_join(*node, box);
    }
}

/* A bit for each box of a group that meets `box`. */
#ifdef HL_SSE2
static inline unsigned meeting_boxes(const hl_box *group, hl_box box)
{
    __m128d low = _mm_set_pd(box.ymin, box.xmin), high = _mm_set_pd(box.ymax, box.xmax);
    __m128d axes[FANOUT]; /* whether the two meet in x, and in y */
    for (int i = 0; i < FANOUT; i++)
        axes[i] = _mm_and_pd(_mm_cmple_pd(_mm_loadu_pd(&group[i].xmin), high),
                             _mm_cmple_pd(low, _mm_loadu_pd(&group[i].xmax)));
    __m128d first = _mm_and_pd(_mm_unpacklo_pd(axes[0], axes[1]), _mm_unpackhi_pd(axes[0], axes[1]));
    __m128d second = _mm_and_pd(_mm_unpacklo_pd(axes[2], axes[3]), _mm_unpackhi_pd(axes[2], axes[3]));
    return (unsigned)(_mm_movemask_pd(first) | _mm_movemask_pd(second) << 2);
}
#else
static inline unsigned meeting_boxes(const hl_box *group, hl_box box)
{
    unsigned bits = 0;
    for (int i = 0; i < FANOUT; i++)
        bits |= (unsigned)hl_boxes_meet(group[i], box) << i;
    return bits;
}
#endif

bool hl_box_tree_search(const hl_box_tree *tree, hl_box box, size_t first_slot,
                        bool (*visit)(void *context, size_t item), void *context)
{
    struct {
        uint32_t level, first;
    } stack[FANOUT * HL_COUNT(tree->starts)];
    stack[0].level = (uint32_t)tree->height - 1;
    stack[0].first = 0;
    for (size_t depth = 1; depth-- > 0;) {
        uint32_t level = stack[depth].level, first = stack[depth].first;
        unsigned bits = meeting_boxes(tree->boxes + tree->starts[level] + first, box);
        size_t least = first_slot >> (FANOUT_BITS * level);
        if (least > first)
            bits &= ~0U << (least - first);
        for (; bits; bits &= bits - 1) {
            uint32_t node = first + (uint32_t)hl_lowest_bit(bits);
            if (level > 0) {
                stack[depth].level = level - 1;
                stack[depth++].first = node * FANOUT;
            } else if (!visit(context, tree->items[node])) {
                return false;
            }
        }
    }
    return true;
}

static bool stop_at_first(void *context, size_t item)
{
    (void)context;
    (void)item;
    return false;
}

bool hl_box_tree_meets(const hl_box_tree *tree, hl_box box)
{
    return !hl_box_tree_search(tree, box, 0, stop_at_first, NULL);
}
