#include "generalize/order.h"

#include "base/error.h"

static const char *text_of(const hl_map *map, const hl_indices *values, size_t shape)
{
    uint32_t number = hl_map_value(values, shape);
    return number == HL_NONE ? NULL : map->texts.at[number];
}

static int compare_values(const hl_map *map, const hl_indices *values, size_t a, size_t b)
{
    const char *first = text_of(map, values, a), *second = text_of(map, values, b);
    return first && second ? strcmp(first, second) : HL_ORDER(first != NULL, second != NULL);
}

static int by_coordinates(const void *first, const void *second, void *context)
{
    const hl_map *map = context;
    const hl_shapes *shapes = map->shapes;
    size_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
    size_t i = shapes->shapes.at[a].first_vertex, a_end = hl_shape_start(shapes, a + 1).first_vertex;
    size_t k = shapes->shapes.at[b].first_vertex, b_end = hl_shape_start(shapes, b + 1).first_vertex;
    for (; i < a_end && k < b_end; i++, k++)
        if (!hl_same(shapes->points.at[i], shapes->points.at[k]))
            return hl_before(shapes->points.at[i], shapes->points.at[k]) ? -1 : 1;
    if (i < a_end || k < b_end)
        return i < a_end ? 1 : -1;
    int order = compare_values(map, &map->classes, a, b);
    return order ? order : compare_values(map, &map->ranks, a, b);
}

static hl_status copy_shape(const hl_map *map, size_t shape, hl_sorted_map *sorted, hl_error *error)
{
    hl_map *copy = &sorted->map;
    size_t number = copy->own.shapes.count;
    HL_TRY(hl_allocated(hl_copy_shape(&copy->own, map->shapes, shape), error));
    if (sorted->layer_numbers)
        sorted->layer_numbers[number] = map->layer_numbers[shape];
    if (shape < map->tolerances.count)
        HL_TRY(hl_map_set_tolerance(copy, number, map->tolerances.at[shape], error));
    if (shape < map->spent.count)
        HL_TRY(hl_allocated(hl_map_set_spent(copy, number, map->spent.at[shape]), error));
    if (shape < map->classes.count)
        HL_TRY(hl_map_set_class(copy, number, text_of(map, &map->classes, shape), error));
    if (shape < map->ranks.count)
        HL_TRY(hl_map_set_rank(copy, number, text_of(map, &map->ranks, shape), error));
    return HL_OK;
}

hl_status hl_sort_map(const hl_map *map, hl_sorted_map *sorted, hl_error *error)
{
    size_t count = map->shapes->shapes.count;
    sorted->origins = HL_NEW(uint32_t, count);
    sorted->layer_numbers = map->layer_numbers ? HL_NEW(uint32_t, count) : NULL;
    sorted->map =
        (hl_map){.shapes = &sorted->map.own, .layer_numbers = sorted->layer_numbers, .cell = map->cell};
    HL_TRY(hl_allocated(sorted->origins && (sorted->layer_numbers || !map->layer_numbers), error));
    for (uint32_t shape = 0; shape < count; shape++)
        sorted->origins[shape] = shape;
    for (size_t i = 0; i < map->layers.count; i++) {
        const hl_map_layer *layer = &map->layers.at[i];
        size_t end = hl_map_layer_end(map, i);
        hl_sort_with(sorted->origins + layer->first_shape, end - layer->first_shape, sizeof *sorted->origins,
                     by_coordinates, (void *)map);
        HL_TRY(hl_map_add_layer(&sorted->map, layer->name, layer->table, layer->options, error));
        for (size_t shape = layer->first_shape; shape < end; shape++)
            HL_TRY(copy_shape(map, sorted->origins[shape], sorted, error));
    }
    return HL_OK;
}

bool hl_restore_order(const hl_sorted_map *sorted, hl_map_result *result)
{
    size_t count = result->shapes.shapes.count;
    uint32_t *places = HL_NEW(uint32_t, count);
    hl_shapes restored = {0};
    bool ok = places != NULL;
    for (uint32_t i = 0; ok && i < count; i++)
        places[sorted->origins[i]] = i;
    for (size_t shape = 0; ok && shape < count; shape++)
        ok = hl_copy_shape(&restored, &result->shapes, places[shape]);
    HL_SWAP(hl_shapes, result->shapes, restored);
    HL_EACH (hl_omission, omission, result->omissions.shapes) {
        omission->shape = sorted->origins[omission->shape];
        if (omission->taken_by != HL_NONE)
            omission->taken_by = sorted->origins[omission->taken_by];
    }
    hl_map_result_finish(result);
    hl_shapes_release(&restored);
    free(places);
    return ok;
}

void hl_sorted_map_free(hl_sorted_map *sorted)
{
    hl_map_release(&sorted->map);
    free(sorted->origins);
    free(sorted->layer_numbers);
}
