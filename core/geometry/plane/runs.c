#include "geometry/plane/runs.h"

static hl_box segment_box(const hl_run *run, size_t segment)
{
    return hl_box_between(hl_run_point(run, segment), hl_run_point(run, segment + 1));
}

hl_box hl_run_box(const hl_run *run)
{
    hl_box box = HL_EMPTY_BOX;
    for (size_t i = run->first; i <= run->end && run->first < run->end; i++)
        box = hl_box_with(box, hl_run_point(run, i));
    return box;
}

/* Drops the segments at either end that miss the window. False if none is left. */
static bool trim(hl_run *run, hl_box window)
{
    while (run->first < run->end && !hl_boxes_meet(segment_box(run, run->first), window))
        run->first++;
    while (run->first + 1 < run->end && !hl_boxes_meet(segment_box(run, run->end - 1), window))
        run->end--;
    return run->first < run->end;
}

/* So few pairs are compared sooner than their runs are trimmed. */
static bool are_few(const hl_run *a, const hl_run *b)
{
    return (a->end - a->first) * (b->end - b->first) <= 6;
}

static bool are_gentle_neighbours(const hl_run *a, const hl_run *b, size_t i, size_t k)
{
    if (a->points != b->points || (i + 1 != k && k + 1 != i))
        return false;
    hl_point joint = hl_run_point(a, HL_MAX(i, k));
    return hl_dot(hl_sub(joint, hl_run_point(a, HL_MIN(i, k))),
                  hl_sub(hl_run_point(a, HL_MAX(i, k) + 1), joint)) > 0;
}

static bool visit_all(const hl_run *a, const hl_run *b, bool same, hl_pair_visit visit, void *context)
{
    for (size_t i = a->first; i < a->end; i++) {
        hl_box box = segment_box(a, i);
        for (size_t k = same ? i + 1 : b->first; k < b->end; k++)
            if (hl_boxes_meet(box, segment_box(b, k)) && !are_gentle_neighbours(a, b, i, k) &&
                !visit(context, i, k))
                return false;
    }
    return true;
}

static hl_run split_off_end(hl_run *run)
{
    hl_run end = *run;
    end.first = run->end = (run->first + run->end) / 2;
    return end;
}

bool hl_run_pairs(hl_run a, hl_run b, hl_box window, hl_pair_visit visit, void *context)
{
    if (are_few(&a, &b))
        return visit_all(&a, &b, false, visit, context);
    if (!trim(&a, window) || !trim(&b, hl_box_overlap(window, hl_run_box(&a))))
        return true;
    size_t a_size = a.end - a.first, b_size = b.end - b.first;
    if (a_size * b_size <= 32)
        return visit_all(&a, &b, false, visit, context);
    window = hl_box_overlap(window, hl_run_box(&b));
    hl_run rest = split_off_end(a_size > b_size ? &a : &b);
    return hl_run_pairs(a, b, window, visit, context) &&
           hl_run_pairs(a_size > b_size ? rest : a, a_size > b_size ? b : rest, window, visit, context);
}

bool hl_run_near_pairs(hl_run a, hl_run b, hl_point margin, hl_pair_visit visit, void *context)
{
    hl_box window =
        hl_box_overlap(hl_box_widened(hl_run_box(&a), margin), hl_box_widened(hl_run_box(&b), margin));
    return hl_run_near_pairs_in(a, b, window, margin, visit, context);
}

bool hl_run_near_pairs_in(hl_run a, hl_run b, hl_box window, hl_point margin, hl_pair_visit visit,
                          void *context)
{
    if (!are_few(&a, &b) && (!trim(&a, window) || !trim(&b, window)))
        return true;
    for (size_t i = a.first; i < a.end; i++) {
        hl_box box = hl_box_widened(segment_box(&a, i), margin);
        for (size_t k = b.first; k < b.end; k++)
            if (hl_boxes_meet(box, segment_box(&b, k)) && !visit(context, i, k))
                return false;
    }
    return true;
}

/* A run that always advances along its chord, by more than rounding could fake, cannot meet itself. */
static bool advances(const hl_run *run)
{
    hl_point chord = hl_sub(hl_run_point(run, run->end), hl_run_point(run, run->first));
    for (size_t i = run->first; i < run->end; i++) {
        hl_point step = hl_sub(hl_run_point(run, i + 1), hl_run_point(run, i));
        if (!(hl_dot(step, chord) > 1e-9 * (fabs(step.x * chord.x) + fabs(step.y * chord.y))))
            return false;
    }
    return true;
}

bool hl_run_self_pairs(hl_run run, hl_pair_visit visit, void *context)
{
    if (run.end < run.first + 2 || advances(&run))
        return true;
    if (run.end - run.first <= 8)
        return visit_all(&run, &run, true, visit, context);
    hl_run rest = split_off_end(&run);
    return hl_run_self_pairs(run, visit, context) && hl_run_self_pairs(rest, visit, context) &&
           hl_run_pairs(run, rest, hl_run_box(&rest), visit, context);
}
