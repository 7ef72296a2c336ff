/* A small value for each unordered pair of numbers that has been given one. */
#ifndef HL_BASE_PAIR_MAP_H
#define HL_BASE_PAIR_MAP_H

#include "base/hash_table.h"

typedef struct {
    uint32_t low, high, flags;
} hl_pair_entry;

/* Starts as all zeros. */
typedef struct {
    HL_ARRAY(hl_pair_entry) entries;
    hl_hash_table numbers;
} hl_pair_map;

static inline uint64_t hl_pair_hash(uint32_t a, uint32_t b)
{
    return hl_hash_number((uint64_t)HL_MIN(a, b) * 0x9E3779B1U + HL_MAX(a, b));
}

static inline hl_pair_entry *hl_pair_find(const hl_pair_map *map, uint32_t a, uint32_t b)
{
    if (!map->entries.at)
        return NULL;
    hl_probe probe = hl_hash_probe(hl_pair_hash(a, b));
    for (uint32_t item; (item = hl_hash_next(&map->numbers, &probe)) != HL_NONE;)
        if (map->entries.at[item].low == HL_MIN(a, b) && map->entries.at[item].high == HL_MAX(a, b))
            return &map->entries.at[item];
    return NULL;
}

/* 0 for a pair that has none. */
static inline unsigned hl_pair_flags(const hl_pair_map *map, uint32_t a, uint32_t b)
{
    const hl_pair_entry *entry = hl_pair_find(map, a, b);
    return entry ? entry->flags : 0;
}

/* Adds to a pair's flags. False when out of memory. */
static inline bool hl_pair_mark(hl_pair_map *map, uint32_t a, uint32_t b, unsigned flags)
{
    hl_pair_entry *entry = hl_pair_find(map, a, b);
    if (entry)
        entry->flags |= flags;
    return entry || (HL_PUSH(map->entries, (hl_pair_entry){HL_MIN(a, b), HL_MAX(a, b), flags}) &&
                     hl_hash_add(&map->numbers, hl_pair_hash(a, b), (uint32_t)map->entries.count - 1));
}

static inline void hl_pair_map_free(hl_pair_map *map)
{
    HL_RELEASE(map->entries);
    hl_hash_free(&map->numbers);
}

#endif
