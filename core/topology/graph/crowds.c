#include "topology/graph/crowds.h"

/* A leaf of a map has about six neighbours, and one of a steep slope's contours about twenty. */
enum { CROWD = 48 };
/* So few pairs cost nothing, however they lie. */
enum { FEW_LEAVES = 512 };
enum { SAMPLED_LEAVES = 1024 };
/* This keeps memory in step with the source. An arc's further crossings are checked as any others are. */
enum { WITNESSES_PER_SEGMENT = 8 };

typedef struct {
    const hl_index *index;
    double least_size;
    size_t count, most;
} census;

static bool count_neighbour(void *context, size_t leaf)
{
    census *around = context;
    hl_box box = hl_box_tree_box(&around->index->tree, leaf);
    if (box.xmax - box.xmin + box.ymax - box.ymin >= around->least_size)
        around->count++;
    return around->count < around->most;
}

/* Small neighbours do not count, so that a long straight border through a town is no crowd. */
static size_t count_neighbours(const hl_index *index, size_t slot, size_t most)
{
    hl_box box = index->tree.boxes[slot];
    census around = {index, (box.xmax - box.xmin + box.ymax - box.ymin) / 4, 0, most};
    hl_box_tree_search(&index->tree, box, 0, count_neighbour, &around);
    return around.count;
}

static bool has_crowds(const hl_index *index)
{
    size_t stride = index->leaves.count / SAMPLED_LEAVES + 1, sampled = 0, neighbours = 0;
    if (index->leaves.count < FEW_LEAVES)
        return false;
    for (size_t slot = 0; slot < index->leaves.count; slot += stride, sampled++)
        neighbours += count_neighbours(index, slot, (size_t)CROWD * SAMPLED_LEAVES);
    return neighbours > CROWD * sampled;
}

static bool mark_slot(void *context, size_t slot, int worker)
{
    (void)worker;
    hl_index *index = context;
    index->leaves.at[index->tree.items[slot]].crowded = count_neighbours(index, slot, CROWD) == CROWD;
    return true;
}

/* One thread's search for the witnesses of one arc at a time. */
typedef struct {
    const hl_index *index;
    size_t leaf;
    uint32_t *partner_of; /* for each arc: the last arc that it was found to cross, plus one */
    HL_ARRAY(hl_witness) found;
    size_t most;     /* the count at which the present arc has had its share */
    size_t unserved; /* arcs that had more to find */
} searcher;

static bool look_for_crossing(void *context, size_t other)
{
    searcher *search = context;
    const hl_index *index = search->index;
    hl_witness witness = {{index->leaves.at[search->leaf].arc, index->leaves.at[other].arc}};
    if (witness.arcs[1] <= witness.arcs[0] || search->partner_of[witness.arcs[1]] == witness.arcs[0] + 1 ||
        index->arcs[witness.arcs[1]].solid ||
        !hl_find_crossing(hl_leaf_source(index, search->leaf), hl_leaf_source(index, other),
                          witness.segments))
        return true;
    search->partner_of[witness.arcs[1]] = witness.arcs[0] + 1;
    memcpy(witness.latest, witness.segments, sizeof witness.latest);
    return HL_PUSH(search->found, witness) && search->found.count < search->most;
}

static bool search_arc(void *context, size_t arc, int worker)
{
    searcher *search = (searcher *)context + worker;
    const hl_index *index = search->index;
    if (index->arcs[arc].solid)
        return true;
    search->most = search->found.count + WITNESSES_PER_SEGMENT * hl_arc_segments(&index->graph->arcs.at[arc]);
    for (search->leaf = index->arcs[arc].first_leaf;; search->leaf++) {
        if (index->leaves.at[search->leaf].crowded &&
            !hl_box_tree_search(&index->tree, hl_box_tree_box(&index->tree, search->leaf), 0,
                                look_for_crossing, search)) {
            search->unserved++;
            return search->found.count == search->most;
        }
        if (hl_leaf_ends_arc(index, search->leaf))
            return true;
    }
}

static bool find_witnesses(hl_index *index, hl_team *team)
{
    searcher *searchers = HL_NEW(searcher, (size_t)team->threads);
    bool ok = searchers != NULL;
    for (int i = 0; ok && i < team->threads; i++) {
        searchers[i] = (searcher){index, 0, HL_NEW(uint32_t, index->graph->arcs.count)};
        ok = searchers[i].partner_of != NULL;
    }
    ok = ok && hl_team_parallel(team, index->graph->arcs.count, 4, search_arc, searchers);
    for (int i = 0; searchers && i < team->threads; i++) {
        HL_EACH (const hl_witness, witness, searchers[i].found)
            ok = ok && HL_PUSH(index->witnesses, *witness) &&
                 hl_pair_mark(&index->entwined, witness->arcs[0], witness->arcs[1], 1);
        index->overcrossed += searchers[i].unserved;
        free(searchers[i].partner_of);
        free(searchers[i].found.at);
    }
    free(searchers);
    return ok;
}

bool hl_index_with_crowds(hl_index *index, const hl_graph *graph, const bool *invalid, hl_team *team)
{
    if (!hl_index_build(index, graph, invalid, HL_LEAF_SIZE))
        return false;
    if (!has_crowds(index))
        return true;
    hl_index_free(index);
    return hl_index_build(index, graph, invalid, HL_CROWDED_LEAF_SIZE) &&
           hl_team_parallel(team, index->leaves.count, 256, mark_slot, index) && find_witnesses(index, team);
}
