#include "select/patch_queue.h"

typedef struct {
    uint32_t layer, faces, face;
} layered_face;

static int by_count_and_layer(const void *first, const void *second)
{
    const layered_face *a = first, *b = second;
    return a->faces != b->faces ? HL_ORDER(a->faces, b->faces) : HL_ORDER(a->layer, b->layer);
}

static bool order_layers(const hl_patch_queue *self)
{
    const hl_graph *graph = &self->patches->survey->graph;
    HL_ARRAY(layered_face) all = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < graph->routes.count; i++)
        if (graph->routes.at[i].kind == HL_SHELL)
            ok = HL_PUSH(
                all,
                (layered_face){hl_layer_of(self->patches->survey->rules, graph->routes.at[i].shape), 0, i});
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
    const hl_patch_queue *self = context;
    const hl_waiting_patch *a = &self->waiting.at[first], *b = &self->waiting.at[second];
    if (self->turns[a->patch] != self->turns[b->patch])
        return self->turns[a->patch] < self->turns[b->patch];
    if (a->area != b->area)
        return a->area < b->area;
    int order = hl_compare_boxes(a->box, b->box);
    return order ? order < 0 : first < second;
}

bool hl_patch_queue_init(hl_patch_queue *queue, const hl_patches *patches)
{
    *queue = (hl_patch_queue){patches, HL_NEW(uint32_t, patches->survey->graph.routes.count),
                              .heap = {comes_first, queue}};
    return queue->turns && order_layers(queue);
}

void hl_patch_queue_free(hl_patch_queue *queue)
{
    free(queue->turns);
    free(queue->waiting.at);
    free(queue->heap.items.at);
    *queue = (hl_patch_queue){0};
}

bool hl_enqueue_patch(hl_patch_queue *queue, uint32_t patch)
{
    const hl_patch *own = &queue->patches->at[patch];
    return HL_PUSH(queue->waiting, (hl_waiting_patch){patch, own->last, own->area, own->box}) &&
           hl_heap_push(&queue->heap, (uint32_t)queue->waiting.count - 1);
}

uint32_t hl_next_patch(hl_patch_queue *queue)
{
    while (queue->heap.items.count) {
        const hl_waiting_patch *next = &queue->waiting.at[hl_heap_pop(&queue->heap)];
        if (hl_patch_of(queue->patches, next->patch) == next->patch &&
            queue->patches->at[next->patch].last == next->last_face)
            return next->patch;
    }
    return HL_NONE;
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
    const hl_patch_queue *self = context;
    const hl_graph *graph = &self->patches->survey->graph;
    HL_EACH_USE (other, graph, own->arc)
        if (hl_use_is_ring(graph, other) &&
            self->turns[hl_use_route(graph, other)->face] < self->turns[hl_use_route(graph, own)->face] &&
            !is_dissolved(self->patches, other))
            return true;
    return false;
}

bool hl_find_neighbours_in_turn(const hl_patch_queue *queue, uint32_t patch, hl_borders *borders)
{
    return hl_find_neighbours(queue->patches, patch, is_border_of_earlier_layer, queue, borders);
}
