#include "topology/cells/relink.h"

#include "topology/cells/retrace.h"

/* The vertices of a ring from one gate to the next. Between two visits there may be none. */
typedef struct {
    uint32_t part, first, count;
    uint32_t links[2]; /* for each of its ends, the end of the run on the other side of the gate */
    bool is_traced;
} run;

/* An end is twice the number of its run, plus one if it is the last. */
typedef struct {
    hl_gate gate;
    uint32_t end;
} run_end;

typedef struct {
    const hl_stock *stock;
    HL_ARRAY(run) runs;
    HL_ARRAY(run_end) ends;
} side_of_gates;

static size_t period_of(const hl_stock *stock, size_t ring)
{
    return stock->shapes.parts.at[ring].count - 1;
}

static bool add_run(side_of_gates *self, run added, hl_gate first, hl_gate last)
{
    uint32_t end = 2 * (uint32_t)self->runs.count;
    return HL_PUSH(self->runs, added) && HL_PUSH(self->ends, (run_end){first, end}) &&
           HL_PUSH(self->ends, (run_end){last, end + 1});
}

static bool list_runs_between(side_of_gates *self, const hl_visits *visits)
{
    for (size_t i = 0, first = 0; i < visits->count; i++) {
        const hl_visit *from = &visits->at[i];
        if (from->part != visits->at[first].part)
            first = i;
        const hl_visit *to =
            i + 1 < visits->count && from[1].part == from->part ? from + 1 : visits->at + first;
        size_t period = period_of(self->stock, from->part), start = (from->first + from->count) % period;
        run between = {from->part, (uint32_t)start, (uint32_t)((to->first + period - start) % period)};
        if (!add_run(self, between, hl_gate_of(from, true), hl_gate_of(to, false)))
            return false;
    }
    return true;
}

static int by_gate(const void *first, const void *second)
{
    const run_end *a = first, *b = second;
    return hl_compare_gates(a->gate, b->gate);
}

/* False if the two sides do not have the same gates. */
static bool link_runs(side_of_gates *outside, side_of_gates *inside)
{
    if (outside->ends.count != inside->ends.count)
        return false;
    HL_SORT(outside->ends, by_gate);
    HL_SORT(inside->ends, by_gate);
    for (size_t i = 0; i < outside->ends.count; i++) {
        const run_end *a = &outside->ends.at[i], *b = &inside->ends.at[i];
        if (by_gate(a, b) != 0)
            return false;
        outside->runs.at[a->end / 2].links[a->end % 2] = b->end;
        inside->runs.at[b->end / 2].links[b->end % 2] = a->end;
    }
    return true;
}

/* Adds the vertices of a run from one of its ends, and moves `end` on through the gate at the other. */
static bool follow_run(side_of_gates *self, uint32_t *end, hl_stock *rings)
{
    run *one = &self->runs.at[*end / 2];
    bool is_reversed = *end % 2 == 1;
    size_t period = period_of(self->stock, one->part);
    one->is_traced = true;
    *end = one->links[!is_reversed];
    for (size_t i = 0; i < one->count; i++)
        if (!hl_stock_copy_vertex(rings, self->stock, one->part,
                                  (one->first + (is_reversed ? one->count - 1 - i : i)) % period))
            return false;
    return true;
}

static bool trace_ring(side_of_gates *outside, side_of_gates *inside, uint32_t first, bool ground_on_left,
                       hl_stock *rings)
{
    size_t number = rings->shapes.parts.count;
    bool ok = hl_begin_part(&rings->shapes, outside->stock->shapes.parts.at[outside->runs.at[first].part]);
    for (uint32_t end = 2 * first; ok && !outside->runs.at[end / 2].is_traced;)
        ok = follow_run(outside, &end, rings) && follow_run(inside, &end, rings);
    if (!ok || !hl_stock_copy_vertex(rings, rings, number, 0))
        return false;
    hl_path path = hl_part_path(&rings->shapes, number);
    bool is_shell = (hl_ring_area2(path.points, path.count) > 0) == ground_on_left;
    rings->shapes.parts.at[number].kind = is_shell ? HL_SHELL : HL_HOLE;
    return true;
}

bool hl_relink_rings(const hl_stock *shape, const hl_visits *wanted, const hl_stock *pieces,
                     const hl_visits *offered, hl_stock *rings, bool *is_unmatched)
{
    side_of_gates outside = {shape}, inside = {pieces};
    bool ok = list_runs_between(&outside, wanted), ground_on_left = false;
    HL_EACH (const hl_visit, visit, *offered)
        ok = ok && add_run(&inside, (run){visit->part, visit->first, visit->count}, hl_gate_of(visit, false),
                           hl_gate_of(visit, true));
    *is_unmatched = ok && !link_runs(&outside, &inside);
    for (uint32_t i = 0; ok && !*is_unmatched && inside.runs.at && i < outside.runs.count; i++) {
        const run *one = &outside.runs.at[i];
        if (i == 0 || one->part != one[-1].part)
            ground_on_left = hl_has_ground_on_left(&shape->shapes, one->part);
        if (!one->is_traced)
            ok = trace_ring(&outside, &inside, i, ground_on_left, rings);
    }
    free(outside.runs.at);
    free(outside.ends.at);
    free(inside.runs.at);
    free(inside.ends.at);
    return ok;
}
