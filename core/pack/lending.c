#include "pack/lending.h"

#include "pack/layout.h"
#include "pack/verbatim.h"

/* In bytes: a point of the survey, in a hash table that is just growing; and a junction between blocks, with
 * the two or so arcs that are kept for it. */
enum { BYTES_PER_POINT = 32, BYTES_PER_JUNCTION = 100 };

/* What the visits to a point have in common. It is all that the survey keeps of the point, as the item of a
 * hash table, so each member has only a few bits of a number. Where those agree by chance, an arc is cut
 * needlessly or stored twice, which takes bytes and does no harm. */
typedef struct {
    uint32_t check;      /* more bits of the point's hash than the table has */
    uint32_t neighbours; /* a hash of the two; DIFFERENT at the end of a part too */
    uint32_t block;
} visits;

enum { CHECKS = 128, NEIGHBOURS = 8192, BLOCKS = 2048, DIFFERENT = 0 };

static uint32_t item_of(visits seen)
{
    return (seen.check * NEIGHBOURS + seen.neighbours) * BLOCKS + seen.block;
}

static visits visits_of(uint32_t item)
{
    return (visits){item / BLOCKS / NEIGHBOURS, item / BLOCKS % NEIGHBOURS, item % BLOCKS};
}

typedef struct {
    size_t first_vertex;
    uint64_t number;
    uint32_t count, block;
} kept_arc;

struct hl_lender {
    hl_hash_table visits;
    uint32_t surveyed; /* blocks */

    hl_point_map junctions; /* those that several blocks have */
    uint32_t *marked_for;   /* for each of them: how many blocks there were when it was last marked */
    HL_ARRAY(kept_arc) arcs;
    hl_points vertices;
    hl_hash_table arcs_by_ends;
    hl_indices last_borrowers; /* for each block that is cut */
    uint64_t next_number;
};

hl_lender *hl_lender_new(void)
{
    return HL_NEW(hl_lender, 1);
}

void hl_lender_free(hl_lender *lender)
{
    if (!lender)
        return;
    hl_hash_free(&lender->visits);
    hl_point_map_free(&lender->junctions);
    free(lender->marked_for);
    free(lender->arcs.at);
    free(lender->vertices.at);
    hl_hash_free(&lender->arcs_by_ends);
    free(lender->last_borrowers.at);
    free(lender);
}

static bool visit(hl_lender *lender, hl_point point, visits now)
{
    uint64_t hash = hl_point_hash(point);
    hl_probe probe = hl_hash_probe(hash);
    now.check = (uint32_t)(hash >> 32) % CHECKS;
    for (uint32_t item; (item = hl_hash_next(&lender->visits, &probe)) != HL_NONE;) {
        visits seen = visits_of(item);
        if (seen.check != now.check)
            continue;
        if (seen.neighbours != now.neighbours)
            seen.neighbours = DIFFERENT;
        if (seen.block != now.block)
            seen.block = DIFFERENT;
        hl_hash_replace(&lender->visits, &probe, item_of(seen));
        bool joins_blocks = seen.neighbours == DIFFERENT && seen.block == DIFFERENT;
        return !joins_blocks || hl_point_map_add(&lender->junctions, point) != HL_NONE;
    }
    return hl_hash_add(&lender->visits, hash, item_of(now));
}

/* It is the same whichever comes first. */
static uint32_t hash_of_pair(hl_point a, hl_point b)
{
    return (uint32_t)(hl_point_hash(a) + hl_point_hash(b));
}

bool hl_lender_survey(hl_lender *lender, const hl_shapes *block)
{
    for (size_t part = 0; part < block->parts.count; part++) {
        hl_path path = hl_part_path(block, part);
        for (size_t i = 0; i < path.count; i++) {
            visits now = {.neighbours = DIFFERENT, .block = 1 + lender->surveyed % (BLOCKS - 1)};
            if (i > 0 && i + 1 < path.count)
                now.neighbours = 1 + hash_of_pair(path.points[i - 1], path.points[i + 1]) % (NEIGHBOURS - 1);
            if (!visit(lender, path.points[i], now))
                return false;
        }
    }
    lender->surveyed++;
    return true;
}

size_t hl_lender_memory(const hl_lender *lender)
{
    return lender->visits.count * BYTES_PER_POINT + lender->junctions.points.count * BYTES_PER_JUNCTION;
}

bool hl_lender_end_survey(hl_lender *lender)
{
    hl_hash_free(&lender->visits);
    lender->marked_for = HL_NEW(uint32_t, lender->junctions.points.count);
    return lender->marked_for != NULL;
}

/* Adds a shape with a point at each of the junctions in a block, so that its graph is cut there. */
static bool mark_junctions(hl_lender *lender, hl_shapes *block)
{
    size_t vertices = block->points.count;
    uint32_t blocks = (uint32_t)lender->last_borrowers.count;
    if (!hl_begin_shape(block, 0))
        return false;
    for (size_t i = 0; i < vertices; i++) {
        hl_point point = block->points.at[i];
        uint32_t junction = hl_point_map_find(&lender->junctions, point);
        if (junction == HL_NONE || lender->marked_for[junction] == blocks)
            continue;
        lender->marked_for[junction] = blocks;
        if (!hl_add_part(block, (hl_part){.kind = HL_POINT}, (hl_path){&point, 1}))
            return false;
    }
    return true;
}

static uint64_t hash_of_ends(const hl_arc *arc)
{
    size_t last = arc->count - 1, inward = HL_MIN(last, 1);
    return (uint64_t)hash_of_pair(arc->points[0], arc->points[last]) * 31 +
           hash_of_pair(arc->points[inward], arc->points[last - inward]);
}

static bool is_same_line(const hl_lender *lender, const kept_arc *kept, const hl_arc *arc, bool reversed)
{
    const hl_point *points = lender->vertices.at + kept->first_vertex;
    if (kept->count != arc->count)
        return false;
    for (size_t i = 0; i < arc->count; i++)
        if (!hl_same(arc->points[i], points[reversed ? arc->count - 1 - i : i]))
            return false;
    return true;
}

/* False if no earlier block has the arc. */
static bool borrow(hl_lender *lender, const hl_arc *arc, uint32_t block, hl_stored_arc *stored)
{
    hl_probe probe = hl_hash_probe(hash_of_ends(arc));
    for (uint32_t found; (found = hl_hash_next(&lender->arcs_by_ends, &probe)) != HL_NONE;) {
        const kept_arc *kept = &lender->arcs.at[found];
        bool reversed = !is_same_line(lender, kept, arc, false);
        if (reversed && !is_same_line(lender, kept, arc, true))
            continue;
        *stored = (hl_stored_arc){kept->number, .is_borrowed = true, .is_reversed = reversed};
        lender->last_borrowers.at[kept->block] = block;
        return true;
    }
    return false;
}

static bool keep(hl_lender *lender, const hl_arc *arc, uint32_t block, uint64_t number)
{
    return hl_hash_add(&lender->arcs_by_ends, hash_of_ends(arc), (uint32_t)lender->arcs.count) &&
           HL_PUSH(lender->arcs, (kept_arc){lender->vertices.count, number, arc->count, block}) &&
           HL_APPEND(lender->vertices, arc->points, arc->count);
}

static bool number_arc(hl_lender *lender, const hl_arc *arc, uint32_t block, hl_stored_arc *stored)
{
    bool may_be_shared = hl_point_map_find(&lender->junctions, arc->points[0]) != HL_NONE &&
                         hl_point_map_find(&lender->junctions, arc->points[arc->count - 1]) != HL_NONE;
    if (may_be_shared && borrow(lender, arc, block, stored))
        return true;
    *stored = (hl_stored_arc){lender->next_number++};
    return !may_be_shared || keep(lender, arc, block, stored->number);
}

bool hl_lender_cut(hl_lender *lender, const hl_codec *codec, hl_shapes *block, hl_packable *drawn)
{
    const hl_graph *graph = &drawn->graph;
    size_t parts = block->parts.count;
    uint32_t number = (uint32_t)lender->last_borrowers.count;
    if (!HL_PUSH(lender->last_borrowers, number) || !mark_junctions(lender, block) ||
        !hl_cut_verbatim(codec, block, &drawn->graph))
        return false;
    drawn->first_number = lender->next_number;
    drawn->stored = HL_NEW(hl_stored_arc, graph->arcs.count);
    bool ok = drawn->stored != NULL;
    for (size_t arc = 0, end = hl_arcs_before(graph, parts); ok && arc < end; arc++)
        ok = number_arc(lender, &graph->arcs.at[arc], number, &drawn->stored[arc]);
    return ok;
}

size_t hl_lent_for(const hl_lender *lender, size_t block)
{
    return lender->last_borrowers.at[block] - block;
}
