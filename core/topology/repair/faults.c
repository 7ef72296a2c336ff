#include "topology/repair/faults.h"

#include "base/invariant.h"

/* Tightening as little as possible gives the smallest result. Once a dispute has lasted, tightening more ends
 * it sooner: first both of its sides, and then the whole of each step. */
enum { PATIENT_ROUNDS = 8, LOCAL_ROUNDS = 24 };
/* The source is tightened for this many tolerances around a conflict, which is as far as a step can bend for
 * it, and for a share of the step that grows with each round. */
enum { FOCUS_TOLERANCES = 3, ROUNDS_TO_WHOLE_STEP = 64 };
/* Every so many levels down, a repair goes one level further at a time. */
enum { LEVELS_PER_STRIDE = 4 };

/* The coarsest level in a span. */
static unsigned level_of(const hl_drawing *drawing, hl_fault fault)
{
    const uint8_t *levels = drawing->levels + drawing->graph->arcs.at[fault.step.arc].first_segment;
    unsigned level = HL_EXACT;
    for (size_t i = fault.span.first; i < fault.span.end; i++)
        level = HL_MIN(level, levels[i] & (unsigned)HL_LEVEL_BITS);
    return level;
}

static hl_span span_near(const hl_drawing *drawing, hl_fault whole, hl_point focus)
{
    const hl_point *points = drawing->graph->arcs.at[whole.step.arc].points;
    size_t nearest = whole.span.first;
    double least = INFINITY;
    for (size_t i = whole.span.first; i < whole.span.end; i++) {
        double distance = hl_segment_distance2(focus, points[i], points[i + 1]);
        if (distance < least) {
            nearest = i;
            least = distance;
        }
    }
    hl_fault focused = {whole.step, {nearest, nearest + 1}};
    double reach =
        FOCUS_TOLERANCES * drawing->operation->gauge.size * hl_level_scale(level_of(drawing, focused));
    reach = fmax(reach, hl_distance(points[whole.span.first], points[whole.span.end]) * drawing->round /
                            ROUNDS_TO_WHOLE_STEP);
    while (focused.span.first > whole.span.first && hl_distance(points[focused.span.first], focus) < reach)
        focused.span.first--;
    while (focused.span.end < whole.span.end && hl_distance(points[focused.span.end], focus) < reach)
        focused.span.end++;
    return focused.span;
}

bool hl_add_fault(const hl_drawing *drawing, hl_step step, const hl_point *focus, hl_faults *faults)
{
    hl_fault fault = {step, hl_step_span(&drawing->graph->arcs.at[step.arc], step.index)};
    if (focus && fault.span.end - fault.span.first > 1 && drawing->round < LOCAL_ROUNDS)
        fault.span = span_near(drawing, fault, *focus);
    return HL_PUSH(*faults, fault);
}

/* How far the step lies from this part of its source, in units of y. */
static double deviation_of(const hl_drawing *drawing, hl_fault fault)
{
    const hl_arc *arc = &drawing->graph->arcs.at[fault.step.arc];
    double weight =
        drawing->zones ? 1 / hl_zone_stretch(drawing->zones[arc->first_segment + fault.span.first]) : 1;
    const hl_vertex *from = &arc->trace.at[fault.step.index],
                    *to = hl_step_end(&arc->trace, fault.step.index);
    hl_point a = {from->at.x * weight, from->at.y}, b = {to->at.x * weight, to->at.y};
    double worst = 0;
    for (size_t i = fault.span.first; i <= fault.span.end; i++) {
        double place = HL_CLAMP((double)i, from->place, to->place);
        hl_point p = hl_point_at(arc->points, place);
        p.x *= weight;
        worst =
            fmax(worst, hl_segment_distance2(p, place == to->place ? b : a, place == from->place ? a : b));
    }
    return sqrt(worst);
}

void hl_blame(const hl_drawing *drawing, hl_faults *faults, size_t first)
{
    size_t kept = first;
    /* Of two steps only the worse is blamed; of more, or later, all that stray half as far; and at last all.
     */
    double worst = 0, share = 0.5;
    if (drawing->round >= LOCAL_ROUNDS)
        share = 0;
    else if (drawing->round < PATIENT_ROUNDS && faults->count - first == 2)
        share = 1;
    for (size_t i = first; i < faults->count; i++)
        if (level_of(drawing, faults->at[i]) != HL_EXACT) {
            worst = fmax(worst, deviation_of(drawing, faults->at[i]));
            faults->at[kept++] = faults->at[i];
        }
    size_t end = kept;
    kept = first;
    for (size_t i = first; i < end; i++)
        if (!(deviation_of(drawing, faults->at[i]) < share * worst))
            faults->at[kept++] = faults->at[i];
    faults->count = kept;
}

/* One level at a time at first, and then in strides, since a conflict that lasts is likely to be a very near
 * miss. */
static unsigned next_level(const hl_drawing *drawing, hl_fault fault)
{
    unsigned level = level_of(drawing, fault);
    level += 1 + level / LEVELS_PER_STRIDE;
    if (drawing->operation->reduces) {
        /* A level that still allows the present deviation could draw the same step again. */
        double deviation = deviation_of(drawing, fault);
        for (unsigned most = level + LEVELS_PER_STRIDE;
             level < most && drawing->operation->gauge.size * hl_level_scale(level) > deviation;)
            level++;
    }
    return level > (drawing->operation->reduces ? HL_DEEPEST_REDUCTION : HL_DEEPEST_FLATTENING) ? HL_EXACT
                                                                                                : level;
}

bool hl_tighten(hl_drawing *drawing, const hl_faults *faults)
{
    /* All new levels are worked out before any is set, so the order of the faults does not matter. */
    uint8_t *levels = HL_NEW(uint8_t, faults->count);
    if (!levels)
        return false;
    for (size_t i = 0; i < faults->count; i++)
        levels[i] =
            level_of(drawing, faults->at[i]) == HL_EXACT ? 0 : (uint8_t)next_level(drawing, faults->at[i]);
    for (size_t i = 0; i < faults->count; i++) /* a repair that raised nothing would never end */
        HL_INVARIANT(!levels[i] || levels[i] > level_of(drawing, faults->at[i]));
    for (size_t i = 0; i < faults->count; i++)
        if (levels[i])
            hl_raise(drawing, faults->at[i].step.arc, faults->at[i].span, levels[i]);
    free(levels);
    return true;
}

typedef struct {
    hl_fault_finder find;
    const void *context;
    hl_faults *found; /* for each worker */
} fault_search;

static bool search_item(void *context, size_t item, int worker)
{
    const fault_search *search = context;
    return search->find(search->context, item, &search->found[worker]);
}

bool hl_find_faults(const hl_drawing *drawing, size_t count, hl_fault_finder find, const void *context,
                    hl_faults *faults)
{
    fault_search search = {find, context, HL_NEW(hl_faults, (size_t)drawing->threads)};
    if (!search.found)
        return false;
    bool ok = hl_team_parallel(drawing->survey->team, count, 128, search_item, &search);
    for (hl_faults *found = search.found; found < search.found + drawing->threads; found++) {
        ok = ok && HL_APPEND(*faults, found->at, found->count);
        free(found->at);
    }
    free(search.found);
    return ok;
}
