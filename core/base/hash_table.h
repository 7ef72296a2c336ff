/* The one hash table: from a hash to the numbers of the items that have it. The items and their keys stay
 * with the caller, who tells apart the few that share a hash:
 *
 *     hl_probe probe = hl_hash_probe(hash);
 *     for (uint32_t item; (item = hl_hash_next(&table, &probe)) != HL_NONE;)
 *         if (has_key(item))
 *             return item;
 */
#ifndef HL_BASE_HASH_TABLE_H
#define HL_BASE_HASH_TABLE_H

#include "base/array.h"

typedef struct {
    uint32_t hash;
    uint32_t item; /* its number plus one, so that zero is an empty slot */
} hl_hash_slot;

/* Starts as all zeros. Collisions take the next free slot, and at least a quarter of the slots stay free. */
typedef struct {
    hl_hash_slot *slots;
    size_t mask, count;
} hl_hash_table;

/* A search in progress. Adding to the table or removing from it ends every search. */
typedef struct {
    uint32_t hash;
    size_t next; /* the slot to look at, before masking */
} hl_probe;

/* Spreads a number's bits, for keys that are small or regular. */
static inline uint64_t hl_hash_number(uint64_t key)
{
    const uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
    return key * golden_ratio >> 32;
}

static inline hl_probe hl_hash_probe(uint64_t hash)
{
    return (hl_probe){(uint32_t)hash, (uint32_t)hash};
}

/* The next item with the probe's hash, or HL_NONE. */
static inline uint32_t hl_hash_next(const hl_hash_table *table, hl_probe *probe)
{
    while (table->slots) {
        hl_hash_slot slot = table->slots[probe->next++ & table->mask];
        if (!slot.item)
            break;
        if (slot.hash == probe->hash)
            return slot.item - 1;
    }
    return HL_NONE;
}

/* These two are false when out of memory. `hl_hash_add` does not look for an equal item. */
bool hl_hash_reserve(hl_hash_table *table, size_t count);
bool hl_hash_add(hl_hash_table *table, uint64_t hash, uint32_t item);
/* Puts another item in the place of the one that hl_hash_next last gave for this probe. */
static inline void hl_hash_replace(hl_hash_table *table, const hl_probe *probe, uint32_t item)
{
    table->slots[(probe->next - 1) & table->mask].item = item + 1;
}

/* Removes the item that hl_hash_next last gave for this probe. */
void hl_hash_remove(hl_hash_table *table, const hl_probe *probe);
void hl_hash_free(hl_hash_table *table);

#endif
