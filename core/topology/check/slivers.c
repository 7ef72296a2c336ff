#include "topology/check/slivers.h"

#include "geometry/arcs/circular_arc.h"

/* In heights of the two slivers together: how far a vertex has to be from a chord. An arc leaves its end
 * along a line that rises to four times its height, so chords that share an end need that much. Both are a
 * little more, for rounding. */
#define CLEARANCE 1.05
#define CLEARANCE_AT_SHARED_END 4.5

double hl_sliver_reach(const hl_drawing *drawing)
{
    /* An arc's share can double the tolerance. Chords that share an end meet anyway. */
    return 2 * CLEARANCE * drawing->operation->chord_error * drawing->operation->gauge.size;
}

/* An arc's chords are equal, so each sweeps the angle by which they turn. */
static hl_circular_arc arc_over(const hl_trace *trace, size_t step)
{
    const hl_vertex *from = &trace->at[step], *to = hl_step_end(trace, step);
    const hl_vertex *inner = from->role != HL_OFF_ARC ? from : to;
    hl_circular_arc arc = {from->at, to->at, 0};
    if (inner->role != HL_OFF_ARC) {
        hl_point turn = hl_in_frame(hl_sub(inner[1].at, inner->at), hl_sub(inner->at, inner[-1].at));
        arc.bulge = tan(hl_heading_of(turn) / 4);
    }
    return arc;
}

static bool is_beside(hl_point vertex, hl_circular_arc chord, double within)
{
    double foot = hl_foot(vertex, chord.from, chord.to);
    return foot > 0 && foot < 1 && !hl_same(vertex, chord.to) &&
           hl_distance2(vertex, hl_between(chord.from, chord.to, foot)) < within * within;
}

/* An end of one that is too near to the other, or NULL. */
static const hl_point *end_too_near(const hl_circular_arc *one, const hl_circular_arc *other, double within)
{
    if (is_beside(one->from, *other, within))
        return &one->from;
    return is_beside(one->to, *other, within) ? &one->to : NULL;
}

typedef struct {
    const hl_drawing *drawing;
    uint32_t arcs[2];
    hl_faults *faulty;
} comparison;

/* The chords of one line mostly lead on from each other, so that neither has an end beside the other. */
static bool leads_on(const hl_trace *trace, size_t first, size_t second)
{
    const hl_vertex *joint = &trace->at[HL_MAX(first, second)];
    return HL_MAX(first, second) - HL_MIN(first, second) == 1 &&
           hl_dot(hl_sub(joint->at, joint[-1].at), hl_sub(joint[1].at, joint->at)) > 0;
}

static bool compare_chords(const comparison *pair, size_t first, size_t second)
{
    const hl_arc *arcs = pair->drawing->graph->arcs.at;
    if (pair->arcs[0] == pair->arcs[1] &&
        (first == second || leads_on(&arcs[pair->arcs[0]].trace, first, second)))
        return true;
    hl_circular_arc a = arc_over(&arcs[pair->arcs[0]].trace, first),
                    b = arc_over(&arcs[pair->arcs[1]].trace, second);
    bool share_end =
        hl_same(a.from, b.from) || hl_same(a.from, b.to) || hl_same(a.to, b.from) || hl_same(a.to, b.to);
    double within = (share_end ? CLEARANCE_AT_SHARED_END : CLEARANCE) * (hl_sagitta_of(a) + hl_sagitta_of(b));
    const hl_point *where = end_too_near(&a, &b, within);
    if (!where)
        where = end_too_near(&b, &a, within);
    if (!where)
        return true;
    /* The higher sliver is the one to shrink. */
    hl_step blamed = hl_sagitta_of(a) >= hl_sagitta_of(b) ? (hl_step){pair->arcs[0], (uint32_t)first}
                                                          : (hl_step){pair->arcs[1], (uint32_t)second};
    return hl_add_fault(pair->drawing, blamed, where, pair->faulty);
}

static hl_box box_of_step(const hl_run *steps, size_t step)
{
    return hl_box_between(hl_run_point(steps, step), hl_run_point(steps, step + 1));
}

bool hl_check_slivers(const hl_index *index, const hl_drawing *drawing, const size_t leaves[2],
                      hl_faults *faulty)
{
    const comparison pair = {
        drawing, {index->leaves.at[leaves[0]].arc, index->leaves.at[leaves[1]].arc}, faulty};
    hl_run own = hl_leaf_steps(index, leaves[0]), others = hl_leaf_steps(index, leaves[1]);
    hl_box other_leaf = hl_box_tree_box(&index->tree, leaves[1]);
    double reach = hl_sliver_reach(drawing);
    for (size_t i = own.first; i < own.end; i++) {
        hl_box box = hl_box_grown(box_of_step(&own, i), 2 * reach);
        if (!hl_boxes_meet(box, other_leaf))
            continue;
        for (size_t k = leaves[0] == leaves[1] ? i + 1 : others.first; k < others.end; k++)
            if (hl_boxes_meet(box, box_of_step(&others, k)) && !compare_chords(&pair, i, k))
                return false;
    }
    return true;
}

bool hl_check_slivers_in_box(const hl_drawing *drawing, uint32_t arc, const hl_box *box, hl_faults *faulty)
{
    const hl_trace *trace = &drawing->graph->arcs.at[arc].trace;
    for (uint32_t step = 0; step + 1 < trace->count; step++) {
        hl_circular_arc over = arc_over(trace, step);
        if (over.bulge == 0 || !hl_box_holds(*box, over.from) || !hl_box_holds(*box, over.to))
            continue;
        hl_box reached = hl_box_of_arc(over);
        bool inside =
            hl_box_holds(*box, hl_box_corner(reached, 0)) && hl_box_holds(*box, hl_box_corner(reached, 2));
        if (!inside && !hl_add_fault(drawing, (hl_step){arc, step}, &over.from, faulty))
            return false;
    }
    return true;
}
