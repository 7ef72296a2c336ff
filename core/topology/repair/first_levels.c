#include "topology/repair/first_levels.h"

#include "base/invariant.h"
#include "geometry/plane/predicates.h"
#include "topology/held.h"

/* The coarsest level whose tolerance is within an arc's own. */
static unsigned base_level(const hl_drawing *drawing, double tolerance)
{
    unsigned level = 0;
    while (drawing->operation->reduces && level <= HL_DEEPEST_REDUCTION &&
           drawing->operation->gauge.size * hl_level_scale(level) > tolerance * HL_SAME_LENGTH)
        level++;
    return level > HL_DEEPEST_REDUCTION ? HL_EXACT : level;
}

static unsigned asked_level(const hl_drawing *drawing, size_t arc, double *room)
{
    double tolerance = hl_arc_tolerance(drawing->survey, arc, room);
    return hl_arc_is_held(drawing->survey, arc) ? HL_EXACT : base_level(drawing, tolerance);
}

static void start_arc(hl_drawing *drawing, size_t number)
{
    const hl_survey *survey = drawing->survey;
    const hl_arc *arc = &drawing->graph->arcs.at[number];
    double room = 0;
    unsigned level = asked_level(drawing, number, &room);
    /* Where earlier stages have left less than half of the tolerance, a finer level holds what is left. */
    if (level != HL_EXACT && drawing->operation->reduces &&
        room < 0.4995 * drawing->operation->gauge.size * hl_level_scale(level))
        level = base_level(drawing, room);
    drawing->shares[number] =
        level == HL_EXACT ? 1 : room / (drawing->operation->gauge.size * hl_level_scale(level));
    HL_INVARIANT(!drawing->operation->reduces ||
                 (drawing->shares[number] > 0.499 && drawing->shares[number] < 2));
    /* The chords of circular arcs have used up HL_ARC_SHARE of the tolerance, so they start at half of it. */
    bool curved = false;
    HL_EACH_USE (use, drawing->graph, number)
        curved |= hl_use_route(drawing->graph, use)->curved;
    if (curved && drawing->operation->reduces && level != HL_EXACT)
        level++;
    if (level)
        hl_raise(drawing, number, (hl_span){0, hl_arc_segments(arc)}, level);
    for (size_t i = 0; survey->contacts.pinned && i < hl_arc_segments(arc); i++)
        if (survey->contacts.pinned[arc->first_segment + i])
            hl_raise(drawing, number, (hl_span){i, i + 1}, HL_EXACT);
}

/* Where many lines pass within the tolerance, repair would climb down to their spacing level by level, and
 * test a great many pairs at each. So a cut is made across each arc every few tolerances, and the lines that
 * it crosses are counted. The arc starts at the level that leaves about this many within its tolerance. */
enum { LINES_WITHIN_REACH = 1, CROWDED_CUT = 32, TOLERANCES_BETWEEN_CUTS = 8 };
/* Most cuts meet fewer leaves than this, which could hardly cross them so often. Their segments go uncounted.
 */
enum { FEWEST_CROWDED_LEAVES = 5 };

typedef struct {
    const hl_index *index;
    uint32_t arc;
    hl_point ends[2];
    size_t crossed;
} cut;

static bool count_leaf(void *count, size_t leaf)
{
    (void)leaf;
    return ++*(size_t *)count < FEWEST_CROWDED_LEAVES;
}

static bool count_crossed(void *context, size_t leaf)
{
    cut *across = context;
    if (hl_are_entwined(across->index, across->arc, across->index->leaves.at[leaf].arc))
        return true;
    hl_run run = hl_leaf_source(across->index, leaf);
    hl_point along = hl_sub(across->ends[1], across->ends[0]);
    for (size_t i = run.first; i < run.end; i++) {
        hl_point a = hl_run_point(&run, i), b = hl_run_point(&run, i + 1);
        bool a_is_left = hl_cross(along, hl_sub(a, across->ends[0])) > 0,
             b_is_left = hl_cross(along, hl_sub(b, across->ends[0])) > 0;
        if (a_is_left != b_is_left && hl_side(a, b, across->ends[0]) != hl_side(a, b, across->ends[1]))
            across->crossed++;
    }
    return true;
}

static unsigned level_for_spacing(const hl_drawing *drawing, size_t number, size_t segment)
{
    const hl_index *index = &drawing->survey->index;
    const hl_point *points = drawing->graph->arcs.at[number].points + segment;
    hl_point middle = hl_between(points[0], points[1], 0.5);
    hl_point reach =
        hl_times(hl_left_of(hl_unit_vector(hl_sub(points[1], points[0]))), drawing->operation->gauge.size);
    cut across = {index, (uint32_t)number, {hl_sub(middle, reach), hl_add(middle, reach)}};
    hl_box box = hl_box_between(across.ends[0], across.ends[1]);
    size_t leaves = 0;
    if (hl_box_tree_search(&index->tree, box, 0, count_leaf, &leaves))
        return 0;
    hl_box_tree_search(&index->tree, box, 0, count_crossed, &across);
    unsigned level = 0;
    while (across.crossed >= CROWDED_CUT && across.crossed >> level > LINES_WITHIN_REACH)
        level++;
    return level;
}

static void make_room(hl_drawing *drawing, size_t number)
{
    const hl_arc *arc = &drawing->graph->arcs.at[number];
    const uint8_t *levels = drawing->levels + arc->first_segment;
    double length = 0, stride = TOLERANCES_BETWEEN_CUTS * drawing->operation->gauge.size;
    for (size_t first = 0, end = 1; end < arc->count && !drawing->survey->index.arcs[number].tangled; end++) {
        length += hl_distance(arc->points[end - 1], arc->points[end]);
        if (length < stride && (end + 1 < arc->count || length < stride / TOLERANCES_BETWEEN_CUTS))
            continue;
        size_t middle = (first + end) / 2;
        unsigned level =
            (levels[middle] & HL_LEVEL_BITS) == HL_EXACT ? 0 : level_for_spacing(drawing, number, middle);
        if (level)
            hl_raise(drawing, number, (hl_span){first, end}, level);
        first = end;
        length = 0;
    }
}

/* Every arc is listed already, so raising one touches nothing that another thread does. */
static bool set_levels_of_arc(void *context, size_t number, int worker)
{
    (void)worker;
    hl_drawing *drawing = context;
    start_arc(drawing, number);
    if (drawing->survey->rules->topology && drawing->operation->reduces)
        make_room(drawing, number);
    return true;
}

bool hl_set_first_levels(hl_drawing *drawing)
{
    return hl_team_parallel(drawing->survey->team, drawing->graph->arcs.count, 64, set_levels_of_arc,
                            drawing);
}

/* Two copies of one line cross again and again, and each place where they do has to stay. */
static size_t count_braided(const hl_drawing *drawing)
{
    const hl_index *index = &drawing->survey->index;
    size_t count = 0;
    double room = 0;
    for (size_t leaf = 0; leaf < index->leaves.count; leaf++) {
        if (!index->leaves.at[leaf].crossed)
            continue;
        uint32_t number = index->leaves.at[leaf].arc;
        const hl_arc *arc = &drawing->graph->arcs.at[number];
        unsigned asked = asked_level(drawing, number, &room);
        hl_run run = hl_leaf_steps(index, leaf);
        for (size_t i = run.first; i < run.end; i++)
            if (drawing->levels[arc->first_segment + hl_step_span(arc, i).first] > asked)
                count++;
    }
    return count;
}

static void count_held_in_arc(const hl_drawing *drawing, size_t number, hl_remarks *remarks)
{
    /* A step this many levels down keeps all that can be seen of its source, at the same cost. */
    const unsigned held_levels = 8;
    const hl_arc *arc = &drawing->graph->arcs.at[number];
    const uint8_t *levels = drawing->levels + arc->first_segment;
    unsigned finest = 0;
    for (size_t i = 0; i < hl_arc_segments(arc); i++)
        finest = HL_MAX(finest, levels[i]);
    if (finest < held_levels || hl_is_dot(arc))
        return;
    double room = 0;
    unsigned asked = asked_level(drawing, number, &room);
    for (size_t i = 0; asked != HL_EXACT && i < hl_step_count(&arc->trace); i++) {
        size_t segment = hl_step_span(arc, i).first;
        if (drawing->survey->contacts.pinned[arc->first_segment + segment])
            remarks->pinned++;
        else if (levels[segment] >= asked + held_levels && arc->nodes[0] != arc->nodes[1])
            remarks->squeezed++;
    }
}

void hl_count_held(const hl_drawing *drawing, hl_remarks *remarks)
{
    /* Each pass has steps for all the arcs, and asks for some of them. */
    remarks->steps = 0;
    for (size_t number = 0; number < drawing->graph->arcs.count; number++) {
        remarks->steps += hl_step_count(&drawing->graph->arcs.at[number].trace);
        count_held_in_arc(drawing, number, remarks);
    }
    if (drawing->operation->reduces)
        remarks->braided += count_braided(drawing);
}
