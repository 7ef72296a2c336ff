/* The smallest face goes first, to the neighbour with which it shares the longest border. It prefers one that
 * was small too, so that a wood of many stands becomes a wood before the lake beside it can take any. A patch
 * that is no longer small stays, so nothing cascades. */
#include "select/patch_queue.h"
#include "select/small/verdicts.h"

typedef struct {
    hl_size_judge *judge;
    hl_patch_queue queue;
    hl_borders borders;
} merger;

/* A lower number is preferred. */
static int preference(const merger *self, const hl_border *border)
{
    enum { SMALL_ONE, ONCE_SMALL, LARGE_ONE, ACROSS_ANOTHER_BORDER };
    if (border->barred > 0)
        return ACROSS_ANOTHER_BORDER;
    switch (self->judge->verdicts[border->patch]) {
    case HL_SMALL:
        return SMALL_ONE;
    case HL_LARGE:
        return LARGE_ONE;
    default:
        return ONCE_SMALL;
    }
}

static bool is_better(const merger *self, const hl_border *a, const hl_border *b)
{
    if (preference(self, a) != preference(self, b))
        return preference(self, a) < preference(self, b);
    if (a->length != b->length)
        return a->length > b->length;
    return hl_compare_places(&self->judge->patches, a->patch, b->patch) < 0;
}

/* The larger face leads, unless the neighbour's has to stay. */
static bool merge(merger *self, uint32_t patch, uint32_t neighbour)
{
    hl_size_judge *judge = self->judge;
    hl_verdict verdict = judge->verdicts[neighbour];
    if ((verdict == HL_SMALL || verdict == HL_GATHERED) &&
        hl_is_larger_face(&judge->patches, patch, neighbour))
        HL_SWAP(uint32_t, patch, neighbour);
    hl_join_patches(&judge->patches, patch, neighbour);
    judge->verdicts[patch] = HL_MERGED;
    judge->verdicts[neighbour] = (uint8_t)verdict;
    if (verdict != HL_SMALL)
        return true;
    if (hl_is_small_box(judge, neighbour, judge->patches.at[neighbour].box))
        return hl_enqueue_patch(&self->queue, neighbour);
    judge->verdicts[neighbour] = HL_GATHERED;
    return true;
}

static bool merge_with_best(merger *self, uint32_t patch)
{
    if (!hl_find_neighbours_in_turn(&self->queue, patch, &self->borders))
        return false;
    const hl_border *best = NULL;
    HL_EACH (const hl_border, border, self->borders)
        if (self->judge->refusals[border->patch] != HL_MUST_NOT_MOVE &&
            (!best || is_better(self, border, best)))
            best = border;
    return !best || merge(self, patch, best->patch);
}

bool hl_merge_small_faces(hl_size_judge *judge)
{
    merger self = {judge};
    bool ok = hl_patch_queue_init(&self.queue, &judge->patches);
    for (uint32_t i = 0; ok && i < judge->graph->routes.count; i++)
        if (hl_kind_of(judge, i) == HL_SHELL && judge->verdicts[i] == HL_SMALL)
            ok = hl_enqueue_patch(&self.queue, i);
    for (uint32_t patch; ok && (patch = hl_next_patch(&self.queue)) != HL_NONE;)
        ok = merge_with_best(&self, patch) && hl_team_goes_on(judge->survey->team);
    if (ok)
        hl_join_within_shapes(&judge->patches);
    hl_patch_queue_free(&self.queue);
    free(self.borders.at);
    return ok;
}
