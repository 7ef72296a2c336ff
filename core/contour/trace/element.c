#include "contour/trace/element.h"

#include "geometry/plane/thin.h"

typedef struct {
    hl_tracer *tracer;
    const hl_subdivision *subdivision;
    const hl_element *element;
    hl_edge_crossings edges[HL_MOST_EDGES];
    double steepest; /* NaN until it is needed */
} visit;

static void find_ranks(hl_conic_arcs *arcs, const hl_subdivision *subdivision, const hl_element *element)
{
    double low = element->heights[0], high = low;
    for (int i = 1; i < subdivision->node_count; i++) {
        low = HL_MIN(low, element->heights[i]);
        high = HL_MAX(high, element->heights[i]);
    }
    for (int i = 0; i < subdivision->edge_count; i++) {
        low = HL_MIN(low, element->controls[i]);
        high = HL_MAX(high, element->controls[i]);
    }
    hl_set_ranks(arcs, low, high);
}

static hl_quadratic_patch patch_of(const visit *v, int index)
{
    hl_quadratic_patch patch;
    for (int i = 0; i < 3; i++) {
        int node = v->subdivision->patch_nodes[index][i], edge = v->subdivision->patch_edges[index][i];
        patch.corners[i] = v->element->nodes[node];
        patch.heights[i] = v->element->heights[node];
        patch.controls[i] = v->element->controls[edge];
        patch.sides[i] = &v->edges[edge];
        patch.backwards[i] = v->subdivision->ends[edge][0] != node;
    }
    return patch;
}

static bool trace_patches(visit *v)
{
    const hl_element *element = v->element;
    hl_conic_arcs *arcs = &v->tracer->arcs;
    const hl_levels *levels = &arcs->settings->levels;
    uint32_t ranks[HL_MOST_NODES], live = 0;
    for (int i = 0; i < v->subdivision->node_count; i++)
        ranks[i] = hl_rank_within(levels, element->heights[i], arcs->least, arcs->most);
    for (int i = 0; i < v->subdivision->edge_count; i++) {
        int a = v->subdivision->ends[i][0], b = v->subdivision->ends[i][1];
        v->edges[i] = (hl_edge_crossings){.ranks = {ranks[a], ranks[a], ranks[b]}};
        if (ranks[a] == ranks[b] &&
            ranks[a] == hl_rank_within(levels, element->controls[i], arcs->least, arcs->most))
            continue;
        live |= 1U << i;
        v->edges[i].sharp = element->sharp_corners >> a & 1;
        v->edges[i].from_sample = a < v->subdivision->corners;
        const double z[3] = {element->heights[a], element->controls[i], element->heights[b]};
        if (!hl_cross_edge(arcs, (uint32_t)i, element->nodes[a], element->nodes[b], z, &v->edges[i]))
            return false;
    }
    for (int i = 0; i < v->subdivision->patch_count; i++) {
        const uint8_t *sides = v->subdivision->patch_edges[i];
        if (!((live >> sides[0] | live >> sides[1] | live >> sides[2]) & 1))
            continue;
        hl_quadratic_patch patch = patch_of(v, i);
        if (!hl_trace_patch(arcs, &patch))
            return false;
    }
    return true;
}

static double steepest_slope(visit *v)
{
    if (!isnan(v->steepest))
        return v->steepest;
    for (int i = 0; i < v->subdivision->patch_count; i++) {
        hl_quadratic_patch patch = patch_of(v, i);
        v->steepest = fmax(v->steepest, hl_patch_slope(&patch));
    }
    return v->steepest;
}

/* The patches give a vertex at every seam, and most are not needed. Shortcuts are safe on a piece that is the
 * only one of its level, never turns back, and stays clear of the heights of other levels. */
static void thin_piece(visit *v, uint32_t level, double error, bool on_one_side)
{
    const hl_conic_arcs *arcs = &v->tracer->arcs;
    hl_points *piece = &v->tracer->piece;
    hl_point chord = hl_sub(HL_LAST(*piece), piece->at[0]);
    double slack = -4 * arcs->settings->clearance * (fabs(chord.x) + fabs(chord.y)),
           within = arcs->settings->tolerance - error;
    for (size_t i = 1; i < piece->count; i++)
        if (hl_dot(hl_sub(piece->at[i], piece->at[i - 1]), chord) < slack)
            return;
    if (arcs->most - arcs->least > 1) {
        within =
            fmin(within, HL_GAP_SHARE * hl_level_gap(&arcs->settings->levels, level) / steepest_slope(v));
    }
    piece->count = hl_thin_line(piece->at, piece->count, within, on_one_side);
}

static bool is_outer(const visit *v, const hl_crossing *crossing)
{
    return crossing->edge < 2 * (uint32_t)v->subdivision->corners;
}

static uint64_t key_of(const visit *v, const hl_crossing *crossing)
{
    if (!is_outer(v, crossing))
        return HL_LOOSE_END;
    return hl_crossing_key(v->element->names[crossing->edge],
                           (uint64_t)(crossing - v->tracer->arcs.crossings.at) -
                               v->edges[crossing->edge].first);
}

/* Follows arcs out of the element, or round a ring, and uses them up. */
static bool follow(visit *v, hl_crossing *start)
{
    hl_tracer *tracer = v->tracer;
    hl_points *piece = &tracer->piece;
    hl_crossing *at = start;
    double error = 0;
    bool guards = false;
    piece->count = 0;
    for (;;) {
        if (!HL_PUSH(*piece, at->at))
            return false;
        guards |= at->guards;
        if (at->next == HL_NONE)
            break;
        if (!HL_APPEND(*piece, tracer->arcs.bends.at + at->first_bend, at->bends))
            return false;
        error = HL_MAX(error, at->error);
        hl_crossing *next = &tracer->arcs.crossings.at[at->next];
        at->next = HL_NONE;
        at = next;
    }
    if (at != start && tracer->passes.at[start->level - tracer->arcs.least] == 1)
        thin_piece(v, start->level, error, start->edge / 2 == at->edge / 2);
    return hl_stitch(&tracer->lines, &(hl_strand){.room = piece->at,
                                                  .count = piece->count,
                                                  .ends = {key_of(v, start), key_of(v, at)},
                                                  .level = start->level,
                                                  .guards = guards});
}

static bool link_arcs(visit *v)
{
    hl_conic_arcs *arcs = &v->tracer->arcs;
    hl_indices *passes = &v->tracer->passes;
    if (!HL_RESIZE(*passes, arcs->most - arcs->least))
        return false;
    memset(passes->at, 0, passes->count * sizeof *passes->at);
    /* The outer crossings come first. Inner ones that no piece from outside goes through are on rings. */
    size_t passed = 0;
    for (const hl_crossing *at = arcs->crossings.at, *end = at + arcs->crossings.count;
         at < end && is_outer(v, at); at++) {
        if (at->next == HL_NONE)
            continue;
        passes->at[at->level - arcs->least]++;
        passed++;
        for (uint32_t next = at->next; next != HL_NONE; next = arcs->crossings.at[next].next)
            passed++;
    }
    if (passed < arcs->crossings.count)
        memset(passes->at, 0, passes->count * sizeof *passes->at);
    HL_EACH (hl_crossing, crossing, arcs->crossings)
        if (crossing->next != HL_NONE && !follow(v, crossing))
            return false;
    return true;
}

/* Adds those halves of a side that have no element beyond them. */
static bool add_rim(const visit *v, int side)
{
    hl_tracer *tracer = v->tracer;
    const hl_element *element = v->element;
    const hl_edge_crossings *out = &v->edges[2 * side], *back = out + 1;
    bool first = element->names[2 * side] == HL_LOOSE_END,
         second = element->names[2 * side + 1] == HL_LOOSE_END;
    int corners = v->subdivision->corners;
    uint32_t count = out->count + back->count;
    hl_rim rim = {.from = element->nodes[first ? side : corners + side], .rank = out->ranks[first ? 0 : 2]};
    for (uint32_t i = first ? 0 : out->count; i < (second ? count : out->count); i++) {
        const hl_crossing *crossing =
            &tracer->arcs.crossings.at[i < out->count ? out->first + i : back->first + count - 1 - i];
        rim.to = crossing->at;
        if (!HL_PUSH(tracer->rims, rim))
            return false;
        bool rising = crossing->level == rim.rank;
        rim = (hl_rim){.from = rim.to, .rank = rising ? crossing->level + 1 : crossing->level};
    }
    rim.to = element->nodes[second ? (side + 1) % corners : corners + side];
    return !(first || second) || HL_PUSH(tracer->rims, rim);
}

bool hl_trace_element(hl_tracer *tracer, const hl_subdivision *subdivision, const hl_element *element)
{
    hl_conic_arcs *arcs = &tracer->arcs;
    bool bands = hl_wants_bands(arcs->settings);
    find_ranks(arcs, subdivision, element);
    if (arcs->least == arcs->most && !bands)
        return true;
    if (tracer->on_caller ? !hl_team_goes_on(tracer->team) : atomic_load(&tracer->team->cancelled))
        return false;
    visit v;
    v.tracer = tracer;
    v.subdivision = subdivision;
    v.element = element;
    v.steepest = NAN;
    arcs->crossings.count = arcs->bends.count = 0;
    if (!trace_patches(&v) || (arcs->crossings.count && !link_arcs(&v)))
        return false;
    for (int side = 0; bands && side < subdivision->corners; side++)
        if (!add_rim(&v, side))
            return false;
    return true;
}

void hl_tracer_free(hl_tracer *tracer)
{
    hl_stitcher_free(&tracer->lines);
    hl_conic_arcs_free(&tracer->arcs);
    HL_RELEASE(tracer->rims);
    HL_RELEASE(tracer->piece);
    HL_RELEASE(tracer->passes);
    HL_RELEASE(tracer->scratch);
}
