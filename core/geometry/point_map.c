#include "geometry/point_map.h"

static uint32_t *slot_for(const hl_point_map *map, hl_point point)
{
    size_t at = hl_point_hash(point) & map->mask;
    while (map->slots[at] && !hl_same(map->points.at[map->slots[at] - 1], point))
        at = (at + 1) & map->mask;
    return &map->slots[at];
}

uint32_t hl_point_map_find(const hl_point_map *map, hl_point point)
{
    return map->slots ? *slot_for(map, point) - 1 : HL_NONE;
}

static bool double_slots(hl_point_map *map)
{
    size_t count = map->slots ? 2 * (map->mask + 1) : 16;
    uint32_t *slots = HL_NEW(uint32_t, count);
    if (!slots)
        return false;
    free(map->slots);
    map->slots = slots;
    map->mask = count - 1;
    for (size_t i = 0; i < map->points.count; i++)
        *slot_for(map, map->points.at[i]) = (uint32_t)i + 1;
    return true;
}

uint32_t hl_point_map_add(hl_point_map *map, hl_point point)
{
    if (2 * map->points.count >= map->mask && !double_slots(map))
        return HL_NONE;
    uint32_t *slot = slot_for(map, point);
    if (!*slot && HL_PUSH(map->points, point))
        *slot = (uint32_t)map->points.count;
    return *slot - 1;
}

void hl_point_map_free(hl_point_map *map)
{
    free(map->points.at);
    free(map->slots);
    *map = (hl_point_map){0};
}
