#include "contour/trace/stitch.h"

/* The ends of a strand. */
enum { START, FINISH };

void hl_strands_clear(hl_strands *strands)
{
    HL_EACH (hl_strand, strand, *strands)
        free(strand->room);
    strands->count = 0;
}

/* Removes a key, and returns its strand or HL_NONE. */
static uint32_t take_end(hl_stitcher *stitcher, uint64_t key)
{
    hl_probe probe = hl_hash_probe(hl_hash_number(key));
    for (uint32_t end; (end = hl_hash_next(&stitcher->ends, &probe)) != HL_NONE;)
        if (stitcher->open.at[end / 2].ends[end % 2] == key) {
            hl_hash_remove(&stitcher->ends, &probe);
            return end / 2;
        }
    return HL_NONE;
}

/* Lists an end of a strand under its key. False when out of memory. */
static bool put_end(hl_stitcher *stitcher, uint32_t strand, int end)
{
    uint64_t key = stitcher->open.at[strand].ends[end];
    return key == HL_LOOSE_END || hl_hash_add(&stitcher->ends, hl_hash_number(key), 2 * strand + end);
}

/* Adds points at one end. */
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
    if (end == START)
        strand->first -= count;
    memcpy(hl_strand_points(strand) + (end == START ? 0 : strand->count), points, count * sizeof *points);
    strand->count += count;
    return true;
}

/* Adds a piece that shares a point with this end of the strand. */
static bool lengthen(hl_strand *strand, int end, const hl_strand *piece)
{
    const hl_point *points = hl_strand_points(piece);
    strand->ends[end] = piece->ends[end];
    strand->guards |= piece->guards;
    return extend(strand, end, end == FINISH ? points + 1 : points, piece->count - 1);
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
    int end = stitcher->open.at[before].count >= stitcher->open.at[after].count ? FINISH : START;
    uint32_t longer = end == FINISH ? before : after, shorter = end == FINISH ? after : before;
    hl_strand *kept = &stitcher->open.at[longer], *lost = &stitcher->open.at[shorter];
    if (!lengthen(kept, end, lost))
        return HL_NONE;
    take_end(stitcher, lost->ends[end]);
    if (!put_end(stitcher, longer, end))
        return HL_NONE;
    free(lost->room);
    retire(stitcher, shorter);
    return longer;
}

/* For a piece that meets no strand. Returns the new one, or HL_NONE. */
static uint32_t start_strand(hl_stitcher *stitcher, const hl_strand *piece)
{
    uint32_t own = new_strand(stitcher);
    if (own == HL_NONE)
        return HL_NONE;
    hl_strand *strand = &stitcher->open.at[own];
    *strand = (hl_strand){
        .ends = {piece->ends[START], piece->ends[FINISH]}, .level = piece->level, .guards = piece->guards};
    if (!extend(strand, START, hl_strand_points(piece), piece->count))
        return HL_NONE;
    if (piece->ends[START] == piece->ends[FINISH])
        return own;
    return put_end(stitcher, own, START) && put_end(stitcher, own, FINISH) ? own : HL_NONE;
}

/* Joins a piece to the strands that it meets. Returns the strand that it is then in, or HL_NONE. */
static uint32_t join_piece(hl_stitcher *stitcher, const hl_strand *piece)
{
    uint32_t before = take_end(stitcher, piece->ends[START]), after = take_end(stitcher, piece->ends[FINISH]);
    if (before == HL_NONE && after == HL_NONE)
        return start_strand(stitcher, piece);
    if (before == HL_NONE)
        return lengthen(&stitcher->open.at[after], START, piece) && put_end(stitcher, after, START) ? after
                                                                                                    : HL_NONE;
    if (!lengthen(&stitcher->open.at[before], FINISH, piece))
        return HL_NONE;
    if (after == HL_NONE)
        return put_end(stitcher, before, FINISH) ? before : HL_NONE;
    return after == before ? before : merge(stitcher, before, after);
}

bool hl_stitch(hl_stitcher *stitcher, const hl_strand *piece)
{
    uint32_t own = join_piece(stitcher, piece);
    if (own == HL_NONE)
        return false;
    const hl_strand *strand = &stitcher->open.at[own];
    if (strand->ends[START] != strand->ends[FINISH])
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
        if (strand->room && !hl_stitch(whole, strand))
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
    hl_hash_free(&stitcher->ends);
    *stitcher = (hl_stitcher){0};
}
