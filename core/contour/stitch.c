#include "contour/stitch.h"

void hl_strands_clear(hl_strands *strands)
{
    HL_EACH (hl_strand, strand, *strands)
        free(strand->room);
    strands->count = 0;
}

static size_t home_of(const hl_stitcher *stitcher, uint64_t key)
{
    return (key * 0x9E3779B97F4A7C15U >> 32) & stitcher->mask;
}

static hl_open_end *slot_of(const hl_stitcher *stitcher, uint64_t key)
{
    size_t at = home_of(stitcher, key);
    while (stitcher->slots[at].key && stitcher->slots[at].key != key)
        at = (at + 1) & stitcher->mask;
    return &stitcher->slots[at];
}

static void put_end(hl_stitcher *stitcher, uint64_t key, uint32_t strand)
{
    if (key == HL_LOOSE_END)
        return;
    hl_open_end *slot = slot_of(stitcher, key);
    stitcher->end_count += !slot->key;
    *slot = (hl_open_end){key, strand};
}

/* Removes a key, and returns its strand or HL_NONE. */
static uint32_t take_end(hl_stitcher *stitcher, uint64_t key)
{
    hl_open_end *slots = stitcher->slots;
    size_t hole = (size_t)(slot_of(stitcher, key) - slots), mask = stitcher->mask;
    if (!slots[hole].key)
        return HL_NONE;
    uint32_t strand = slots[hole].strand;
    for (size_t at = (hole + 1) & mask; slots[at].key; at = (at + 1) & mask)
        if (((at - home_of(stitcher, slots[at].key)) & mask) >= ((at - hole) & mask)) {
            slots[hole] = slots[at];
            hole = at;
        }
    slots[hole].key = 0;
    stitcher->end_count--;
    return strand;
}

static bool make_room_for_ends(hl_stitcher *stitcher)
{
    if (4 * (stitcher->end_count + 2) <= stitcher->mask)
        return true;
    size_t size = stitcher->slots ? stitcher->mask + 1 : 0, grown = HL_MAX(2 * size, 64);
    hl_open_end *old = stitcher->slots, *slots = HL_NEW(hl_open_end, grown);
    if (!slots)
        return false;
    stitcher->slots = slots;
    stitcher->mask = grown - 1;
    for (size_t i = 0; i < size; i++)
        if (old[i].key)
            *slot_of(stitcher, old[i].key) = old[i];
    free(old);
    return true;
}

/* Adds points at the start (`end` 0) or at the finish. */
static bool extend(hl_strand *strand, int end, const hl_point *points, size_t count)
{
    size_t spare[2] = {strand->first, strand->capacity - strand->first - strand->count};
    if (spare[end] < count) {
        spare[end] = count + strand->count / 2 + 8;
        size_t capacity = spare[0] + strand->count + spare[1];
        hl_point *room = realloc(strand->room, capacity * sizeof *room);
        if (!room)
            return false;
        memmove(room + spare[0], room + strand->first, strand->count * sizeof *room);
        strand->room = room;
        strand->first = spare[0];
        strand->capacity = capacity;
    }
    strand->first -= end ? 0 : count;
    memcpy(hl_strand_points(strand) + (end ? strand->count : 0), points, count * sizeof *points);
    strand->count += count;
    return true;
}

static uint32_t new_strand(hl_stitcher *stitcher)
{
    if (stitcher->unused.count)
        return stitcher->unused.at[--stitcher->unused.count];
    bool ok =
        HL_RESERVE(stitcher->unused, stitcher->open.count + 1) && HL_PUSH(stitcher->open, (hl_strand){0});
    return ok ? (uint32_t)stitcher->open.count - 1 : HL_NONE;
}

static void retire(hl_stitcher *stitcher, uint32_t strand)
{
    stitcher->open.at[strand] = (hl_strand){0};
    stitcher->unused.at[stitcher->unused.count++] = strand;
}

/* Copies the shorter of two strands, which share a point, onto the longer. Returns that one, or HL_NONE. */
static uint32_t merge(hl_stitcher *stitcher, uint32_t before, uint32_t after)
{
    int end = stitcher->open.at[before].count >= stitcher->open.at[after].count;
    hl_strand *kept = &stitcher->open.at[end ? before : after],
              *lost = &stitcher->open.at[end ? after : before];
    if (!extend(kept, end, hl_strand_points(lost) + end, lost->count - 1))
        return HL_NONE;
    kept->ends[end] = lost->ends[end];
    put_end(stitcher, kept->ends[end], end ? before : after);
    free(lost->room);
    retire(stitcher, end ? after : before);
    return end ? before : after;
}

bool hl_stitch(hl_stitcher *stitcher, const hl_point *points, size_t count, uint32_t level, uint64_t start,
               uint64_t finish)
{
    if (!make_room_for_ends(stitcher))
        return false;
    uint32_t before = take_end(stitcher, start), after = take_end(stitcher, finish);
    int end = before != HL_NONE;
    bool fresh = !end && after == HL_NONE;
    uint32_t own = fresh ? new_strand(stitcher) : end ? before : after;
    if (own == HL_NONE || !extend(&stitcher->open.at[own], end, points + end, count - !fresh))
        return false;
    hl_strand *strand = &stitcher->open.at[own];
    strand->level = level;
    for (int i = 0; i < 2; i++)
        if (fresh || i == end) {
            strand->ends[i] = i ? finish : start;
            if (start != finish && (!end || after == HL_NONE))
                put_end(stitcher, strand->ends[i], own);
        }
    if (end && after != HL_NONE && after != before && (own = merge(stitcher, before, after)) == HL_NONE)
        return false;
    strand = &stitcher->open.at[own];
    if (strand->ends[0] != strand->ends[1])
        return true;
    if (!HL_PUSH(stitcher->done, *strand))
        return false;
    retire(stitcher, own);
    return true;
}

bool hl_stitch_part(hl_stitcher *whole, hl_stitcher *part)
{
    if (!HL_APPEND(whole->done, part->done.at, part->done.count))
        return false;
    part->done.count = 0;
    HL_EACH (const hl_strand, strand, part->open)
        if (strand->room && !hl_stitch(whole, hl_strand_points(strand), strand->count, strand->level,
                                       strand->ends[0], strand->ends[1]))
            return false;
    hl_stitcher_free(part);
    return true;
}

void hl_stitcher_free(hl_stitcher *stitcher)
{
    hl_strands_clear(&stitcher->open);
    hl_strands_clear(&stitcher->done);
    free(stitcher->open.at);
    free(stitcher->done.at);
    free(stitcher->unused.at);
    free(stitcher->slots);
    *stitcher = (hl_stitcher){0};
}
