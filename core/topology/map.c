#include "topology/map.h"

#include "base/option_table.h"
#include "base/text.h"

hl_map *hl_map_new(void)
{
    hl_map *map = HL_NEW(hl_map, 1);
    if (map)
        map->shapes = &map->own;
    return map;
}

void hl_map_drop_shapes(hl_map *map)
{
    HL_EACH (hl_map_layer, layer, map->layers)
        layer->first_shape = 0;
    for (size_t i = 0; i < map->texts.count; i++)
        free(map->texts.at[i]);
    hl_shapes_release(&map->own);
    hl_hash_free(&map->text_numbers);
    HL_RELEASE(map->tolerances);
    HL_RELEASE(map->offsets);
    HL_RELEASE(map->spent);
    HL_RELEASE(map->fair_moves);
    HL_RELEASE(map->classes);
    HL_RELEASE(map->ranks);
    HL_RELEASE(map->texts);
}

void hl_map_release(hl_map *map)
{
    hl_map_drop_shapes(map);
    HL_EACH (hl_map_layer, layer, map->layers) {
        free(layer->name);
        free(layer->options);
    }
    free(map->layers.at);
    *map = (hl_map){0};
}

void hl_map_free(hl_map *map)
{
    if (map)
        hl_map_release(map);
    free(map);
}

static hl_status fill_layer(hl_map_layer *layer, const char *name, const void *options, hl_error *error)
{
    if (name) {
        layer->name = hl_copy_text(name, strlen(name));
        HL_TRY(hl_allocated(layer->name != NULL, error));
    }
    if (!layer->table)
        return HL_OK;
    layer->options = malloc(hl_options_size(layer->table));
    HL_TRY(hl_allocated(layer->options != NULL, error));
    return hl_options_adopt(layer->table, options, layer->options, error);
}

hl_status hl_map_add_layer(hl_map *map, const char *name, const hl_option_table *table, const void *options,
                           hl_error *error)
{
    hl_map_layer layer = {.table = table, .first_shape = map->layers.count ? map->shapes->shapes.count : 0};
    hl_status status = fill_layer(&layer, name, options, error);
    if (status == HL_OK && HL_PUSH(map->layers, layer))
        return HL_OK;
    free(layer.name);
    free(layer.options);
    return status == HL_OK ? hl_no_memory(error) : status;
}

hl_shapes *hl_map_shapes(hl_map *map)
{
    return &map->own;
}

static hl_status expect_shape(const hl_map *map, size_t shape, hl_error *error)
{
    if (shape >= map->shapes->shapes.count)
        return hl_fail(error, HL_INVALID, "the map has no shape %zu: add a shape before its values", shape);
    return HL_OK;
}

hl_status hl_map_set_tolerance(hl_map *map, size_t shape, hl_length tolerance, hl_error *error)
{
    HL_TRY(expect_shape(map, shape, error));
    while (map->tolerances.count <= shape)
        HL_TRY(hl_allocated(HL_PUSH(map->tolerances, (hl_length){0}), error));
    map->tolerances.at[shape] = tolerance;
    return HL_OK;
}

hl_status hl_map_set_offset(hl_map *map, size_t shape, double offset, hl_error *error)
{
    HL_TRY(expect_shape(map, shape, error));
    if (!map->layers.count)
        return hl_fail(error, HL_INVALID, "the map has no layer: call hl_map_add_layer first");
    while (map->offsets.count <= shape)
        HL_TRY(hl_allocated(HL_PUSH(map->offsets, 0), error));
    map->offsets.at[shape] = offset;
    hl_map_layer *layer = &HL_LAST(map->layers);
    while (layer->first_shape > shape)
        layer--;
    layer->has_offsets = true;
    return HL_OK;
}

bool hl_map_set_spent(hl_map *map, size_t shape, double share)
{
    while (map->spent.count <= shape)
        if (!HL_PUSH(map->spent, 0))
            return false;
    map->spent.at[shape] = share;
    return true;
}

hl_status hl_map_set_fair_moves(hl_map *map, size_t shape, const uint8_t *moves, hl_error *error)
{
    HL_TRY(expect_shape(map, shape, error));
    size_t first = hl_shape_start(map->shapes, shape).first_vertex,
           end = hl_shape_start(map->shapes, shape + 1).first_vertex;
    while (map->fair_moves.count < end)
        HL_TRY(hl_allocated(HL_PUSH(map->fair_moves, HL_NO_OWN_MOVE), error));
    for (size_t i = first; i < end; i++)
        map->fair_moves.at[i] = moves[i - first];
    return HL_OK;
}

/* The place of a text in the map's list, a new one if need be; HL_NONE when out of memory. */
static uint32_t number_of(hl_map *map, const char *text)
{
    hl_probe probe = hl_hash_probe(hl_text_hash(text));
    for (uint32_t known; (known = hl_hash_next(&map->text_numbers, &probe)) != HL_NONE;)
        if (strcmp(map->texts.at[known], text) == 0)
            return known;
    uint32_t number = (uint32_t)map->texts.count;
    char *copy = hl_copy_text(text, strlen(text));
    if (!copy || !HL_PUSH(map->texts, copy)) {
        free(copy);
        return HL_NONE;
    }
    return hl_hash_add(&map->text_numbers, hl_text_hash(text), number) ? number : HL_NONE;
}

static hl_status set_value(hl_map *map, hl_indices *values, size_t shape, const char *text, hl_error *error)
{
    HL_TRY(expect_shape(map, shape, error));
    while (values->count <= shape)
        HL_TRY(hl_allocated(HL_PUSH(*values, HL_NONE), error));
    values->at[shape] = text ? number_of(map, text) : HL_NONE;
    return hl_allocated(!text || values->at[shape] != HL_NONE, error);
}

hl_status hl_map_set_class(hl_map *map, size_t shape, const char *value, hl_error *error)
{
    return set_value(map, &map->classes, shape, value, error);
}

hl_status hl_map_set_rank(hl_map *map, size_t shape, const char *value, hl_error *error)
{
    return set_value(map, &map->ranks, shape, value, error);
}

hl_status hl_map_of_list(hl_map *map, const hl_shapes *shapes, const hl_topology *given,
                         const hl_option_table *table, const void *options, hl_error *error)
{
    *map = (hl_map){.shapes = shapes, .layer_numbers = given->layers};
    if (given->tolerances)
        HL_TRY(hl_allocated(HL_APPEND(map->tolerances, given->tolerances, shapes->shapes.count), error));
    return hl_map_add_layer(map, NULL, table, options, error);
}

hl_status hl_map_expect(const hl_map *map, const hl_option_table *table, hl_error *error)
{
    if (!map->layers.count)
        return hl_fail(error, HL_INVALID, "the map has no layer: call hl_map_add_layer first");
    for (size_t i = 0; i < map->layers.count; i++)
        if (map->layers.at[i].table != table)
            return hl_fail(error, HL_INVALID, "the options of layer %zu are for another kind of job", i + 1);
    return HL_OK;
}

hl_status hl_map_blame_layer(const hl_map *map, size_t layer, hl_status status, hl_error *error)
{
    if (status == HL_OK || map->layers.count < 2)
        return status;
    if (map->layers.at[layer].name)
        hl_error_place(error, "layer %s", map->layers.at[layer].name);
    else
        hl_error_place(error, "layer %zu", layer + 1);
    return status;
}
