/* Chooses which vertices snap to which segments. With SNAP=AUTO a gap has to look like one border drawn
 * twice: the shapes meet, and their arcs run alongside from a place where they do, or for a long way, or a
 * hair apart. Welding the two sides of a narrow strait would make a lake of the bay behind it. */
#include "base/sets.h"
#include "geometry/plane/predicates.h"
#include "topology/cells/seam.h"
#include "topology/held.h"
#include "topology/weld/weld.h"
#include "topology/weld/welder.h"

/* In reaches of the weld: the length of a seam from a contact, and of one with no contact. The last is twice
 * the tolerance. */
#define SHORT_SEAM 2
#define LONG_SEAM 100

static double find_reach(const hl_welder *welder, uint32_t arc)
{
    double reach = welder->survey->index.arcs[arc].rigid ? 0 : INFINITY;
    size_t count = 0;
    if (hl_cell_freezes(welder->rules->map->cell, &welder->graph->arcs.at[arc]))
        return 0;
    HL_EACH_USE (use, welder->graph, arc) {
        if (++count > HL_MOST_WELDED_SHAPES)
            return 0;
        reach = fmin(reach, hl_weld_reach(welder->rules, hl_use_shape(welder->graph, use)));
    }
    return reach;
}

const hl_weld_arc *hl_weld_arc_at(const hl_welder *welder, uint32_t number)
{
    hl_weld_arc *known = &welder->arcs[number];
    const hl_arc *arc = &welder->graph->arcs.at[number];
    if (known->weight > 0)
        return known;
    hl_box box = hl_box_around(arc->points, welder->rules->gauge.spherical ? arc->count : 1);
    *known = (hl_weld_arc){find_reach(welder, number),
                           hl_gauge_weight(&welder->rules->gauge, box.ymin, box.ymax), HL_NONE};
    HL_EACH_USE (use, welder->graph, number)
        if (known->reach > 0 && hl_use_is_locked_outline(welder->survey, use))
            known->outline = hl_layer_of(welder->rules, hl_use_shape(welder->graph, use));
    return known;
}

static hl_owner owner_of(const hl_graph *graph, const hl_use *use)
{
    return (hl_owner){hl_use_shape(graph, use), HL_NONE, (hl_part_kind)hl_use_route(graph, use)->kind};
}

static bool snaps_all_of_shape(const hl_welder *welder, uint32_t shape)
{
    return hl_rules_for(welder->rules, shape)->snaps_all;
}

/* Two lines that only touch would come to overlap, and a town would come to lie on a border. */
bool hl_may_weld_owners(const hl_welder *welder, hl_owner a, hl_owner b)
{
    if (a.shape == b.shape)
        return false;
    if (snaps_all_of_shape(welder, a.shape) && snaps_all_of_shape(welder, b.shape))
        return true;
    unsigned needed = a.kind == HL_LINE && b.kind == HL_LINE ? HL_SHAPES_CROSS : HL_SHAPES_MEET;
    return a.kind != HL_POINT && b.kind != HL_POINT &&
           (hl_pair_flags(&welder->shapes, a.shape, b.shape) & needed);
}

static bool may_weld_arcs(const hl_welder *welder, uint32_t a, uint32_t b)
{
    const hl_graph *graph = welder->graph;
    if (hl_weld_arc_at(welder, a)->reach == 0 || hl_weld_arc_at(welder, b)->reach == 0)
        return false;
    HL_EACH_USE (one, graph, a)
        HL_EACH_USE (other, graph, b)
            if (!hl_may_weld_owners(welder, owner_of(graph, one), owner_of(graph, other)))
                return false;
    return true;
}

static bool snaps_all_of_arc(const hl_welder *welder, uint32_t arc)
{
    HL_EACH_USE (use, welder->graph, arc)
        if (!snaps_all_of_shape(welder, hl_use_shape(welder->graph, use)))
            return false;
    return true;
}

static hl_arc_item segment_of(const hl_near_pair *pair, int side)
{
    return (hl_arc_item){pair->arcs[side], pair->segments[side]};
}

static hl_contact contact_of(const hl_graph *graph, const hl_near_pair *pair)
{
    hl_arc_item a = segment_of(pair, 0), b = segment_of(pair, 1);
    return hl_segment_contact(hl_item_point(graph, a, 0), hl_item_point(graph, a, 1),
                              hl_item_point(graph, b, 0), hl_item_point(graph, b, 1));
}

static bool mark_shapes(const hl_welder *welder, hl_pair_map *marks, uint32_t a, uint32_t b, unsigned flags)
{
    const hl_graph *graph = welder->graph;
    if (hl_weld_arc_at(welder, a)->reach == 0 || hl_weld_arc_at(welder, b)->reach == 0)
        return true;
    HL_EACH_USE (one, graph, a)
        HL_EACH_USE (other, graph, b)
            if (hl_use_shape(graph, one) != hl_use_shape(graph, other) &&
                !hl_pair_mark(marks, hl_use_shape(graph, one), hl_use_shape(graph, other), flags))
                return false;
    return true;
}

static bool find_meetings(hl_welder *welder, const hl_near_pairs *near_pairs)
{
    HL_EACH (const hl_near_pair, pair, *near_pairs) {
        hl_contact contact = pair->is_joint ? HL_TOUCHING : contact_of(welder->graph, pair);
        if (contact != HL_APART &&
            !mark_shapes(welder, &welder->shapes, pair->arcs[0], pair->arcs[1],
                         HL_SHAPES_MEET | (contact == HL_CROSSING ? HL_SHAPES_CROSS : 0)))
            return false;
    }
    return true;
}

static bool find_boxes(hl_welder *welder)
{
    const hl_shapes *source = welder->graph->source;
    if (welder->boxes)
        return true;
    welder->boxes = HL_NEW(hl_box, source->shapes.count);
    for (size_t shape = 0; welder->boxes && shape < source->shapes.count; shape++)
        welder->boxes[shape] = hl_shape_box(source, shape);
    return welder->boxes != NULL;
}

static bool lies_in(const hl_welder *welder, hl_arc_item segment, const hl_use *ring)
{
    uint32_t shape = hl_use_shape(welder->graph, ring);
    return hl_use_is_ring(welder->graph, ring) &&
           hl_index_shape_holds(&welder->survey->index, shape, welder->boxes[shape].xmax,
                                hl_item_point(welder->graph, segment, 0));
}

/* Shapes also meet when one lies inside the other. */
static bool find_nesting(hl_welder *welder, const hl_near_pair *pair)
{
    const hl_graph *graph = welder->graph;
    HL_EACH_USE (one, graph, pair->arcs[0])
        HL_EACH_USE (other, graph, pair->arcs[1]) {
            uint32_t a = hl_use_shape(graph, one), b = hl_use_shape(graph, other);
            if (a == b || hl_pair_flags(&welder->shapes, a, b))
                continue;
            bool nested =
                lies_in(welder, segment_of(pair, 1), one) || lies_in(welder, segment_of(pair, 0), other);
            if (!hl_pair_mark(&welder->shapes, a, b, HL_NESTING_TESTED | (nested ? HL_SHAPES_MEET : 0)))
                return false;
        }
    return true;
}

static int by_arcs_and_segments(const void *first, const void *second)
{
    const hl_near_pair *a = first, *b = second;
    if (a->arcs[0] != b->arcs[0])
        return HL_ORDER(a->arcs[0], b->arcs[0]);
    if (a->arcs[1] != b->arcs[1])
        return HL_ORDER(a->arcs[1], b->arcs[1]);
    if (a->segments[0] != b->segments[0])
        return HL_ORDER(a->segments[0], b->segments[0]);
    return HL_ORDER(a->segments[1], b->segments[1]);
}

/* A stretch along which two arcs stay within reach of each other. */
typedef struct {
    hl_box box;
    double widest;
    bool touches, crosses;
} seam;

/* The near pairs of two arcs. */
typedef struct {
    hl_welder *welder;
    const hl_near_pair *pairs;
    size_t count;
    double reach, weight;
    bool snaps_all;
} group;

/* One end of one of a pair's segments, against the other segment. */
static hl_snap snap_of(const group *arcs, const hl_near_pair *pair, int side, unsigned end)
{
    const hl_graph *graph = arcs->welder->graph;
    hl_snap snap = {hl_segment_end(graph, segment_of(pair, side), end), segment_of(pair, 1 - side), true};
    snap.distance =
        hl_weighted_distance(hl_item_point(graph, snap.vertex, 0), hl_item_point(graph, snap.target, 0),
                             hl_item_point(graph, snap.target, 1), arcs->weight);
    return snap;
}

static void join_seams(const group *arcs, uint32_t *sets)
{
    for (size_t i = 0; i < arcs->count; i++)
        for (int side = 0; side < 2; side++) {
            hl_near_pair onward = arcs->pairs[i];
            onward.segments[side]++;
            const hl_near_pair *next =
                bsearch(&onward, arcs->pairs, arcs->count, sizeof onward, by_arcs_and_segments);
            if (next && snap_of(arcs, &arcs->pairs[i], side, 1).distance <= arcs->reach)
                hl_sets_join(sets, i, (size_t)(next - arcs->pairs));
        }
}

static void measure_seam(const group *arcs, const hl_near_pair *pair, seam *own)
{
    const hl_graph *graph = arcs->welder->graph;
    hl_contact contact = contact_of(graph, pair);
    own->touches |= contact != HL_APART;
    own->crosses |= contact == HL_CROSSING;
    for (int i = 0; i < 4; i++) {
        hl_snap snap = snap_of(arcs, pair, i / 2, i % 2);
        hl_point at = hl_item_point(graph, snap.vertex, 0);
        if (snap.distance <= arcs->reach) {
            own->box = hl_box_with(own->box, (hl_point){at.x * arcs->weight, at.y});
            own->widest = fmax(own->widest, snap.distance);
        }
    }
}

static bool is_one_border(const group *arcs, const seam *own)
{
    const hl_arc_traits *traits = arcs->welder->survey->index.arcs;
    bool overlap = own->crosses && traits[arcs->pairs->arcs[0]].solid && traits[arcs->pairs->arcs[1]].solid;
    return arcs->snaps_all || overlap || own->widest <= HL_WELD_HAIR * arcs->reach ||
           hl_box_diagonal(own->box) > (own->touches ? SHORT_SEAM : LONG_SEAM) * arcs->reach;
}

/* Adds the snaps of each end of the pair's segments to the other segment, and to that segment's ends. */
static bool add_snaps(const group *arcs, const hl_near_pair *pair)
{
    hl_welder *welder = arcs->welder;
    for (int i = 0; i < 4; i++) {
        hl_snap onto_segment = snap_of(arcs, pair, i / 2, i % 2);
        if (onto_segment.distance > arcs->reach)
            continue;
        if (onto_segment.distance > HL_WELD_HAIR * arcs->reach && hl_snap_has_rival(welder, &onto_segment))
            continue;
        hl_point at = hl_item_point(welder->graph, onto_segment.vertex, 0);
        bool shared = false;
        for (unsigned end = 0; end < 2; end++) {
            hl_arc_item vertex = hl_segment_end(welder->graph, onto_segment.target, end);
            hl_point other = hl_item_point(welder->graph, vertex, 0);
            hl_snap onto_end = {onto_segment.vertex, vertex, false,
                                hl_weighted_distance(at, other, other, arcs->weight)};
            shared |= hl_same(at, other);
            if (i < 2 && !hl_same(at, other) && onto_end.distance <= arcs->reach &&
                !HL_PUSH(welder->snaps, onto_end))
                return false;
        }
        double share = hl_foot(at, hl_item_point(welder->graph, onto_segment.target, 0),
                               hl_item_point(welder->graph, onto_segment.target, 1));
        if (!shared && share > 0 && share < 1 && !HL_PUSH(welder->snaps, onto_segment))
            return false;
    }
    return true;
}

static int compare_items(hl_arc_item a, hl_arc_item b)
{
    return a.arc != b.arc ? HL_ORDER(a.arc, b.arc) : HL_ORDER(a.index, b.index);
}

/* Vertices merge before any goes into a segment, and the nearest first. */
static int by_priority(const void *first, const void *second)
{
    const hl_snap *a = first, *b = second;
    if (a->inserts != b->inserts)
        return HL_ORDER(a->inserts, b->inserts);
    if (a->distance != b->distance)
        return HL_ORDER(a->distance, b->distance);
    int order = compare_items(a->vertex, b->vertex);
    return order ? order : compare_items(a->target, b->target);
}

/* Keeps one of each snap from `first` on, in the order of their priority. */
static void sort_snaps(hl_welder *welder, size_t first)
{
    hl_snap *snaps = welder->snaps.at;
    size_t distinct = first;
    if (first == welder->snaps.count)
        return;
    hl_sort(snaps + first, welder->snaps.count - first, sizeof *snaps, by_priority);
    for (size_t i = first; i < welder->snaps.count; i++)
        if (distinct == first || by_priority(&snaps[distinct - 1], &snaps[i]) != 0)
            snaps[distinct++] = snaps[i];
    welder->snaps.count = distinct;
}

static bool choose_in_group(const group *arcs)
{
    hl_welder *welder = arcs->welder;
    size_t first_snap = welder->snaps.count;
    uint32_t *sets = hl_sets_new(arcs->count);
    seam *seams = HL_NEW(seam, arcs->count);
    bool ok = sets && seams;
    for (size_t i = 0; ok && i < arcs->count; i++)
        seams[i].box = HL_EMPTY_BOX;
    if (ok)
        join_seams(arcs, sets);
    for (size_t i = 0; ok && i < arcs->count; i++)
        measure_seam(arcs, &arcs->pairs[i], &seams[hl_set_of(sets, i)]);
    for (size_t i = 0, tested = 0; ok && i < arcs->count; i++) {
        const hl_near_pair *pair = &arcs->pairs[i];
        if (!is_one_border(arcs, &seams[hl_set_of(sets, i)]))
            continue;
        if (!tested++) {
            if (arcs->snaps_all)
                ok = mark_shapes(welder, &welder->snapped_shapes, pair->arcs[0], pair->arcs[1], 1);
            else
                ok = find_boxes(welder) && find_nesting(welder, pair);
            if (!may_weld_arcs(welder, pair->arcs[0], pair->arcs[1]))
                break;
        }
        ok = ok && add_snaps(arcs, pair);
    }
    sort_snaps(welder, first_snap);
    free(sets);
    free(seams);
    return ok;
}

/* Moves the pairs at which there may be something to snap to the front, and counts them. A SNAP that the user
 * gave also lets the shapes at a joint touch elsewhere. */
static size_t bring_gaps_forward(const hl_welder *welder, const hl_near_pairs *near_pairs)
{
    size_t count = 0;
    HL_EACH (hl_near_pair, pair, *near_pairs)
        if (!pair->is_joint || welder->rules->snaps_all) {
            HL_SWAP(hl_near_pair, *pair, near_pairs->at[count]);
            count++;
        }
    return count;
}

bool hl_choose_snaps(hl_welder *welder, hl_near_pairs *near_pairs)
{
    size_t gaps = bring_gaps_forward(welder, near_pairs);
    bool ok = !gaps || find_meetings(welder, near_pairs);
    near_pairs->count = gaps;
    HL_SORT(*near_pairs, by_arcs_and_segments);
    for (size_t first = 0, end = 0; ok && first < near_pairs->count; first = end) {
        uint32_t a = near_pairs->at[first].arcs[0], b = near_pairs->at[first].arcs[1];
        while (end < near_pairs->count && near_pairs->at[end].arcs[0] == a &&
               near_pairs->at[end].arcs[1] == b)
            end++;
        double reach = fmin(hl_weld_arc_at(welder, a)->reach, hl_weld_arc_at(welder, b)->reach);
        if (reach == 0 || hl_arcs_share_a_shape(welder->graph, a, b))
            continue;
        group arcs = {welder,
                      near_pairs->at + first,
                      end - first,
                      reach,
                      fmax(hl_weld_arc_at(welder, a)->weight, hl_weld_arc_at(welder, b)->weight),
                      snaps_all_of_arc(welder, a) && snaps_all_of_arc(welder, b)};
        ok = choose_in_group(&arcs) && hl_team_goes_on(welder->survey->team);
    }
    sort_snaps(welder, 0);
    return ok;
}
