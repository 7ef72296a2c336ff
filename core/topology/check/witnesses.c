#include "topology/check/witnesses.h"

/* The first step that reaches past a place. */
static size_t step_past(const hl_arc *arc, double place)
{
    size_t low = 0, high = hl_step_count(&arc->trace) - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (arc->trace.at[middle + 1].place > place)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* The steps that stand for a source segment and the one on either side of it. */
static hl_run steps_around(const hl_arc *arc, size_t segment)
{
    size_t first = step_past(arc, (double)segment - 1);
    return hl_step_run(arc, hl_previous(first), step_past(arc, (double)segment + 2) + 2);
}

bool hl_cross_near(const hl_graph *graph, const uint32_t arcs[2], const uint32_t segments[2])
{
    return hl_find_crossing(steps_around(&graph->arcs.at[arcs[0]], segments[0]),
                            steps_around(&graph->arcs.at[arcs[1]], segments[1]), NULL);
}

bool hl_blame_lost_crossing(const hl_drawing *drawing, const uint32_t arcs[2], const uint32_t segments[2],
                            hl_faults *faulty)
{
    size_t first = faulty->count;
    const hl_arc *all = drawing->graph->arcs.at;
    const hl_point *p = all[arcs[0]].points + segments[0], *q = all[arcs[1]].points + segments[1];
    hl_point where = hl_crossing_point(p[0], p[1], q[0], q[1]);
    for (int side = 0; side < 2; side++) {
        const hl_arc *arc = &all[arcs[side]];
        for (size_t i = step_past(arc, segments[side]);
             i < hl_step_count(&arc->trace) && arc->trace.at[i].place < segments[side] + 1; i++)
            if (!hl_add_fault(drawing, (hl_step){arcs[side], (uint32_t)i}, &where, faulty))
                return false;
    }
    hl_blame(drawing, faulty, first);
    return true;
}

static bool find_new_witness(const hl_graph *graph, hl_witness *witness)
{
    const hl_arc *a = &graph->arcs.at[witness->arcs[0]], *b = &graph->arcs.at[witness->arcs[1]];
    uint32_t steps[2];
    if (!hl_find_crossing(hl_step_run(a, 0, SIZE_MAX), hl_step_run(b, 0, SIZE_MAX), steps))
        return false;
    witness->latest[0] = (uint32_t)hl_step_span(a, steps[0]).first;
    witness->latest[1] = (uint32_t)hl_step_span(b, steps[1]).first;
    return true;
}

bool hl_check_witnesses(hl_index *index, const hl_drawing *drawing, hl_faults *faulty)
{
    HL_EACH (hl_witness, witness, index->witnesses) {
        bool redrawn = drawing->arc_listed[witness->arcs[0]] || drawing->arc_listed[witness->arcs[1]];
        if (!redrawn || hl_cross_near(drawing->graph, witness->arcs, witness->latest) ||
            find_new_witness(drawing->graph, witness))
            continue;
        if (!hl_blame_lost_crossing(drawing, witness->arcs, witness->segments, faulty))
            return false;
    }
    return hl_team_goes_on(drawing->survey->team);
}
