#include "topology/graph/contacts.h"

#include "geometry/plane/predicates.h"

/* An arc is tangled once it crosses itself this often, and more often than it has segments. */
enum { TANGLE = 1000 };

/* The near pairs of one leaf. Two borders that are sampled alike have about fifty, and a user who gives SNAP
 * may have one that is sampled far more finely than that. */
enum { MOST_NEAR = 512, MOST_NEAR_ASKED = 16384 };

/* What has pinned a segment. */
enum { BY_OTHER_ARC = 1, BY_OWN_ARC = 2 };

typedef struct {
    hl_edit edit;
    bool own; /* the arc meets itself */
} insertion;

/* What one thread has found. */
typedef struct {
    HL_ARRAY(insertion) insertions;
    hl_near_pairs near_pairs;
    bool is_unclean; /* a pin, a crossing or a gap */
    hl_worker_gap gap;
} findings;

typedef struct {
    hl_index *index;
    bool may_insert;
    const hl_gauge *weld;
    size_t most_near;            /* for one leaf */
    atomic_uint *self_crossings; /* for each arc */
    atomic_bool *crossed;        /* for each leaf */
    atomic_uchar *pins;          /* for each segment */
    findings *found;             /* for each worker */
} contact_search;

typedef struct {
    const contact_search *all;
    findings *found;
    size_t leaves[2];
    uint32_t arcs[2];
    hl_run runs[2];
    hl_point margin;
    size_t near_left; /* how many more near pairs this leaf may record; 0 if it looks for none */
    bool in_crowd;
} comparison;

hl_point hl_gauge_margin(const hl_gauge *gauge, hl_box box)
{
    const double least_weight = 0.01; /* within half a degree of a pole, a weld reaches less far in x */
    double farthest = fmax(fabs(box.ymin), fabs(box.ymax));
    return (hl_point){gauge->size / fmax(hl_gauge_weight(gauge, farthest, farthest), least_weight),
                      gauge->size};
}

static bool is_tangled(const contact_search *all, size_t arc)
{
    return atomic_load_explicit(&all->self_crossings[arc], memory_order_relaxed) >
           TANGLE + all->index->graph->arcs.at[arc].count;
}

static atomic_uchar *pin_of(const comparison *pair, int side, size_t segment)
{
    return &pair->all->pins[pair->all->index->graph->arcs.at[pair->arcs[side]].first_segment + segment];
}

/* Whether one of the four ends of two segments is within the margin of the other segment. */
static bool end_is_near(const comparison *pair, const hl_point ends[4], int end)
{
    hl_point start = ends[end < 2 ? 2 : 0], finish = ends[end < 2 ? 3 : 1];
    if (!hl_box_holds(hl_box_widened(hl_box_between(start, finish), pair->margin), ends[end]))
        return false;
    hl_point p = hl_sub(ends[end], start), along = hl_sub(finish, start);
    return hl_segment_distance2((hl_point){p.x / pair->margin.x, p.y / pair->margin.y}, (hl_point){0, 0},
                                (hl_point){along.x / pair->margin.x, along.y / pair->margin.y}) <= 1;
}

/* `on_other` has a bit for each end that is known to lie on the other segment. */
static bool has_gap(const comparison *pair, const hl_point ends[4], unsigned on_other)
{
    for (int i = 0; i < 4; i++)
        if (!(on_other >> i & 1) && end_is_near(pair, ends, i))
            return true;
    return false;
}

/* A bit for each of the four ends that is also an end of the other segment. */
static unsigned shared_ends(const hl_point ends[4])
{
    unsigned shared = 0;
    for (int i = 0; i < 2; i++)
        for (int k = 2; k < 4; k++)
            shared |= hl_same(ends[i], ends[k]) ? 1U << i | 1U << k : 0;
    return shared;
}

static bool record_near(const comparison *pair, size_t first, size_t second, bool is_joint)
{
    hl_near_pair found = {{pair->arcs[0], pair->arcs[1]}, {(uint32_t)first, (uint32_t)second}, is_joint};
    if (found.arcs[1] < found.arcs[0]) {
        HL_SWAP(uint32_t, found.arcs[0], found.arcs[1]);
        HL_SWAP(uint32_t, found.segments[0], found.segments[1]);
    }
    return HL_PUSH(pair->found->near_pairs, found);
}

static bool compare_segments(void *context, size_t first, size_t second)
{
    comparison *pair = context;
    const contact_search *all = pair->all;
    const hl_arc_traits *traits = all->index->arcs;
    const size_t segments[] = {first, second};
    const hl_point ends[] = {hl_run_point(&pair->runs[0], first), hl_run_point(&pair->runs[0], first + 1),
                             hl_run_point(&pair->runs[1], second), hl_run_point(&pair->runs[1], second + 1)};
    bool pinned = false, own = pair->arcs[0] == pair->arcs[1];
    unsigned shared = shared_ends(ends), inserted = 0;
    for (int i = 0; i < 4; i++) {
        int side = i < 2 ? 1 : 0; /* that of the other segment */
        hl_point p = ends[i], a = ends[2 * side], b = ends[2 * side + 1];
        if (shared >> i & 1 || !hl_grazes(p, a, b))
            continue;
        if (!all->may_insert || pair->in_crowd || traits[pair->arcs[side]].keeps_vertices ||
            hl_segment_contact(a, b, p, p) == HL_APART) {
            pinned = true;
            continue;
        }
        inserted |= 1U << i;
        if (!HL_PUSH(pair->found->insertions,
                     (insertion){{pair->arcs[side], (uint32_t)segments[side], p}, own}))
            return false;
    }
    bool cross =
        !shared && !inserted && hl_segment_contact(ends[0], ends[1], ends[2], ends[3]) == HL_CROSSING;
    pinned |= cross && traits[pair->arcs[0]].solid && traits[pair->arcs[1]].solid;
    for (int side = 0; side < 2; side++) {
        if (cross)
            atomic_store_explicit(&all->crossed[pair->leaves[side]], true, memory_order_relaxed);
        if (pinned)
            atomic_fetch_or_explicit(pin_of(pair, side, segments[side]), own ? BY_OWN_ARC : BY_OTHER_ARC,
                                     memory_order_relaxed);
    }
    if (cross && own)
        atomic_fetch_add_explicit(&all->self_crossings[pair->arcs[0]], 1, memory_order_relaxed);
    if (pinned || cross)
        pair->found->is_unclean = true;
    if (own || pair->in_crowd || !pair->near_left)
        return true;
    bool is_dirty = cross || has_gap(pair, ends, shared | inserted);
    if (is_dirty)
        pair->found->is_unclean = true;
    else if (!shared && !inserted)
        return true;
    if (!record_near(pair, first, second, !is_dirty && !inserted))
        return false;
    pair->near_left--;
    return pair->near_left > 0;
}

static bool is_all_pinned(const comparison *pair, int side)
{
    for (size_t i = pair->runs[side].first; i < pair->runs[side].end; i++)
        if (!(atomic_load_explicit(pin_of(pair, side, i), memory_order_relaxed) & BY_OTHER_ARC))
            return false;
    return true;
}

static bool compare_leaves(void *context, size_t other)
{
    comparison *pair = context;
    const hl_index *index = pair->all->index;
    pair->leaves[1] = other;
    pair->arcs[1] = index->leaves.at[other].arc;
    bool own = pair->arcs[0] == pair->arcs[1];
    if (own ? is_tangled(pair->all, pair->arcs[0]) : hl_are_entwined(index, pair->arcs[0], pair->arcs[1]))
        return true;
    pair->runs[1] = hl_leaf_source(index, other);
    pair->in_crowd = !own && index->leaves.at[pair->leaves[0]].crowded && index->leaves.at[other].crowded;
    /* In a crowd only pins are found, so whichever thread comes first, skipping these loses none. */
    if (pair->in_crowd && is_all_pinned(pair, 0) && is_all_pinned(pair, 1))
        return true;
    if (own || pair->in_crowd || !pair->near_left)
        return hl_leaf_pairs(index, pair->leaves, hl_leaf_source, compare_segments, pair);
    hl_box window =
        hl_box_overlap(hl_box_widened(hl_box_tree_box(&index->tree, pair->leaves[0]), pair->margin),
                       hl_box_widened(hl_box_tree_box(&index->tree, other), pair->margin));
    return hl_run_near_pairs_in(pair->runs[0], pair->runs[1], window, pair->margin, compare_segments, pair);
}

static bool search_slot(void *context, size_t slot, int worker)
{
    const contact_search *all = context;
    const hl_index *index = all->index;
    hl_prefetch_leaves(index, slot);
    size_t leaf = index->tree.items[slot];
    hl_box box = index->tree.boxes[slot];
    comparison pair = {all,
                       &all->found[worker],
                       {leaf},
                       {index->leaves.at[leaf].arc},
                       {hl_leaf_source(index, leaf)},
                       hl_gauge_margin(all->weld, box),
                       all->weld->size > 0 ? all->most_near : 0};
    size_t listed = pair.found->near_pairs.count;
    if (hl_box_tree_search(&index->tree, hl_box_widened(box, pair.margin), slot, compare_leaves, &pair))
        return true;
    if (pair.near_left || all->weld->size == 0)
        return false;
    /* The weld would reach over a great deal of detail here, so there is none. */
    pair.found->near_pairs.count = listed;
    pair.found->is_unclean = true;
    return hl_box_tree_search(&index->tree, box, slot, compare_leaves, &pair);
}

/* How much is found of a tangled arc with itself depends on the threads, so none of that is kept. */
static bool gather(const contact_search *all, int threads, hl_contacts *contacts)
{
    hl_index *index = all->index;
    for (size_t leaf = 0; leaf < index->leaves.count; leaf++) {
        hl_leaf *own = &index->leaves.at[leaf];
        bool tangled = index->arcs[own->arc].tangled = is_tangled(all, own->arc);
        own->crossed = all->crossed[leaf] || tangled;
        hl_run run = hl_leaf_source(index, leaf);
        for (size_t i = run.first, base = index->graph->arcs.at[own->arc].first_segment; i < run.end; i++)
            contacts->pinned[base + i] = atomic_load_explicit(&all->pins[base + i], memory_order_relaxed) &
                                         (tangled ? BY_OTHER_ARC : BY_OTHER_ARC | BY_OWN_ARC);
    }
    bool ok = true;
    contacts->is_clean = index->leaf_size == HL_LEAF_SIZE; /* a crowd is not searched in full */
    for (const findings *found = all->found; found < all->found + threads; found++) {
        contacts->is_clean &= !found->is_unclean;
        HL_EACH (const insertion, one, found->insertions)
            ok = ok && ((one->own && index->arcs[one->edit.arc].tangled) ||
                        HL_PUSH(contacts->insertions, one->edit));
        ok = ok && HL_APPEND(contacts->near_pairs, found->near_pairs.at, found->near_pairs.count);
    }
    return ok;
}

bool hl_find_contacts(hl_index *index, bool may_insert, const hl_gauge *weld, bool snaps_all, hl_team *team,
                      hl_contacts *contacts)
{
    const hl_graph *graph = index->graph;
    contact_search all = {index,
                          may_insert,
                          weld,
                          snaps_all ? MOST_NEAR_ASKED : MOST_NEAR,
                          HL_NEW(atomic_uint, graph->arcs.count),
                          HL_NEW(atomic_bool, index->leaves.count),
                          HL_NEW(atomic_uchar, graph->segment_count),
                          HL_NEW(findings, (size_t)team->threads)};
    *contacts = (hl_contacts){HL_NEW(bool, graph->segment_count)};
    bool ok = all.self_crossings && all.crossed && all.pins && all.found && contacts->pinned &&
              hl_team_parallel(team, index->leaves.count, 256, search_slot, &all) &&
              gather(&all, team->threads, contacts);
    for (int worker = 0; all.found && worker < team->threads; worker++) {
        free(all.found[worker].insertions.at);
        free(all.found[worker].near_pairs.at);
    }
    free(all.found);
    free(all.pins);
    free(all.crossed);
    free(all.self_crossings);
    return ok;
}

bool hl_no_contacts(const hl_graph *graph, hl_contacts *contacts)
{
    *contacts = (hl_contacts){.pinned = HL_NEW(bool, graph->segment_count), .is_clean = true};
    return contacts->pinned != NULL;
}

void hl_contacts_free(hl_contacts *contacts)
{
    free(contacts->pinned);
    free(contacts->insertions.at);
    free(contacts->near_pairs.at);
    *contacts = (hl_contacts){0};
}
