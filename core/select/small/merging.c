/* The smallest face goes first, to the neighbour with which it shares the longest border. It prefers one that
 * was small too, so that a wood of many stands becomes a wood before the lake beside it can take any. A patch
 * that is no longer small stays, so nothing cascades.
 *
 * In a map, the layers with the fewest faces go first, and a later layer does not dissolve a border that an
 * earlier one has kept, if it has any other choice. So counties merge as their states did. */
#include "base/heap.h"
#include "select/small/verdicts.h"

/* A small patch as it was when it began to wait for its turn. One that has grown since waits again. */
typedef struct {
    uint32_t patch, last_face;
    double area;
    hl_box box;
} candidate;

typedef struct {
    hl_size_judge *judge;
    uint32_t *turns; /* for each face, its layer's place in the order of the layers */
    HL_ARRAY(candidate) waiting;
    hl_heap heap; /* of places in `waiting` */
    hl_borders borders;
} merger;

typedef struct {
    uint32_t layer, faces, face;
} layered_face;

static int by_count_and_layer(const void *first, const void *second)
{
    const layered_face *a = first, *b = second;
    return a->faces != b->faces ? HL_ORDER(a->faces, b->faces) : HL_ORDER(a->layer, b->layer);
}

static bool order_layers(const merger *self)
{
    const hl_graph *graph = self->judge->graph;
    HL_ARRAY(layered_face) all = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < graph->routes.count; i++)
        if (graph->routes.at[i].kind == HL_SHELL)
            ok = HL_PUSH(all, (layered_face){
                                  hl_layer_of(self->judge->survey->rules, graph->routes.at[i].shape), 0, i});
    HL_SORT(all, by_count_and_layer);
    for (size_t first = 0, end = 0; first < all.count; first = end) {
        while (end < all.count && all.at[end].layer == all.at[first].layer)
            end++;
        for (size_t i = first; i < end; i++)
            all.at[i].faces = (uint32_t)(end - first);
    }
    HL_SORT(all, by_count_and_layer);
    for (uint32_t i = 0, turn = 0; i < all.count; i++) {
        if (i && all.at[i].layer != all.at[i - 1].layer)
            turn++;
        self->turns[all.at[i].face] = turn;
    }
    free(all.at);
    return ok;
}

static bool comes_first(const void *context, uint32_t first, uint32_t second)
{
    const merger *self = context;
    const candidate *a = &self->waiting.at[first], *b = &self->waiting.at[second];
    if (self->turns[a->patch] != self->turns[b->patch])
        return self->turns[a->patch] < self->turns[b->patch];
    if (a->area != b->area)
        return a->area < b->area;
    int order = hl_compare_boxes(a->box, b->box);
    return order ? order < 0 : first < second;
}

static bool enqueue(merger *self, uint32_t patch)
{
    const hl_patch *own = &self->judge->patches.at[patch];
    return HL_PUSH(self->waiting, (candidate){patch, own->last, own->area, own->box}) &&
           hl_heap_push(&self->heap, (uint32_t)self->waiting.count - 1);
}

static bool is_dissolved(const hl_patches *patches, const hl_use *own)
{
    const hl_graph *graph = &patches->survey->graph;
    HL_EACH_USE (other, graph, own->arc)
        if (hl_use_is_ring(graph, other) && hl_face_is_left(graph, other) != hl_face_is_left(graph, own) &&
            hl_patch_of_use(patches, other) == hl_patch_of_use(patches, own))
            return true;
    return false;
}

static bool is_border_of_earlier_layer(const void *context, const hl_use *own)
{
    const merger *self = context;
    const hl_graph *graph = self->judge->graph;
    HL_EACH_USE (other, graph, own->arc)
        if (hl_use_is_ring(graph, other) &&
            self->turns[hl_use_route(graph, other)->face] < self->turns[hl_use_route(graph, own)->face] &&
            !is_dissolved(&self->judge->patches, other))
            return true;
    return false;
}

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
        return enqueue(self, neighbour);
    judge->verdicts[neighbour] = HL_GATHERED;
    return true;
}

static bool merge_with_best(merger *self, uint32_t patch)
{
    if (!hl_find_neighbours(&self->judge->patches, patch, is_border_of_earlier_layer, self, &self->borders))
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
    merger self = {judge, HL_NEW(uint32_t, judge->graph->routes.count)};
    self.heap = (hl_heap){comes_first, &self};
    bool ok = self.turns && order_layers(&self);
    for (uint32_t i = 0; ok && i < judge->graph->routes.count; i++)
        if (hl_kind_of(judge, i) == HL_SHELL && judge->verdicts[i] == HL_SMALL)
            ok = enqueue(&self, i);
    while (ok && self.heap.items.count) {
        candidate entry = self.waiting.at[hl_heap_pop(&self.heap)];
        bool is_current = judge->verdicts[entry.patch] == HL_SMALL &&
                          judge->patches.at[entry.patch].last == entry.last_face;
        ok = (!is_current || merge_with_best(&self, entry.patch)) && hl_team_goes_on(judge->survey->team);
    }
    if (ok)
        hl_join_within_shapes(&judge->patches);
    free(self.turns);
    free(self.waiting.at);
    free(self.heap.items.at);
    free(self.borders.at);
    return ok;
}
