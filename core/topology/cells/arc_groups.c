#include "topology/cells/arc_groups.h"

#include "base/sets.h"
#include "geometry/chords/chording.h"
#include "topology/cells/batches.h"

/* Most arcs then have one box, and a large circle still has none over its middle. */
enum { CHORDS_IN_BOX = 8 };
/* Choosing chords takes about 160 bytes for each chord or segment of contours that are drawn with arcs. */
enum { BYTES_PER_SEGMENT = 200 };

typedef struct {
    double snap;
    HL_ARRAY(hl_box) boxes;
    hl_arc_groups *made;
    uint32_t *sets, *segments; /* for each box: its parent, and how many segments have met it first */
    uint32_t first_met;        /* by the segment in hand */
} grouper;

/* New chords may be fewer than the old, and lie as far inside the arc as their tolerance allows. */
static hl_box ground_of_chords(const hl_point *points, const hl_source_arc *arc, uint32_t first, double snap)
{
    hl_bulge chord = {points[first], points[first + 1], arc->half_turn / (arc->last - arc->first)};
    double margin = 4 * fabs(hl_bulge_sagitta(chord)) + hl_on_arc_margin(chord) + 2 * arc->tolerance + snap;
    return hl_box_grown(hl_box_around(points + first, HL_MIN(CHORDS_IN_BOX, arc->last - first) + 1), margin);
}

static hl_status box_arcs(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    (void)label;
    grouper *self = context;
    bool ok = true;
    HL_EACH (const hl_source_arc, arc, shape->shapes.arcs)
        for (uint32_t i = arc->first; ok && i < arc->last; i += CHORDS_IN_BOX)
            ok = HL_PUSH(self->boxes, ground_of_chords(shape->shapes.points.at, arc, i, self->snap));
    return hl_allocated(ok, error);
}

static bool join_box(void *context, size_t box)
{
    grouper *self = context;
    if (self->first_met == HL_NONE) {
        self->first_met = (uint32_t)box;
        self->segments[box]++;
    }
    hl_sets_join(self->sets, box, self->first_met);
    return true;
}

static hl_status join_by_segments(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    (void)label, (void)error;
    grouper *self = context;
    HL_EACH (const hl_part, part, shape->shapes.parts)
        for (size_t i = 0; i + 1 < part->count || (i == 0 && part->count == 1); i++) {
            hl_box segment = hl_box_around(shape->shapes.points.at + part->first + i, HL_MIN(part->count, 2));
            self->first_met = HL_NONE;
            hl_box_tree_search(&self->made->tree, segment, 0, join_box, self);
        }
    return HL_OK;
}

static void fill_groups(grouper *self, size_t box_count, double memory)
{
    hl_arc_groups *made = self->made;
    for (size_t box = 0; box < box_count; box++)
        if (hl_set_of(self->sets, box) != box)
            self->segments[hl_set_of(self->sets, box)] += self->segments[box];
    double filled = INFINITY;
    for (size_t box = 0; box < box_count; box++) {
        if (self->sets[box] != box)
            continue;
        double own = (double)self->segments[box] * BYTES_PER_SEGMENT;
        if (filled + own > memory) {
            made->count++;
            filled = 0;
        }
        filled += own;
        made->most_memory = fmax(made->most_memory, filled);
        made->groups[box] = (uint32_t)made->count - 1;
    }
    for (size_t box = 0; box < box_count; box++)
        made->groups[box] = made->groups[hl_set_of(self->sets, box)];
}

static hl_status find_groups(grouper *self, const hl_cell_task *task, hl_error *error)
{
    HL_TRY(hl_visit_map(task, box_arcs, self, error));
    size_t count = self->boxes.count;
    HL_TRY(hl_allocated(hl_box_tree_build(&self->made->tree, self->boxes.at, count), error));
    HL_RELEASE(self->boxes);
    self->sets = hl_sets_new(count);
    self->segments = HL_NEW(uint32_t, count);
    self->made->groups = HL_NEW(uint32_t, count);
    if (!self->sets || !self->segments || !self->made->groups)
        return hl_no_memory(error);
    HL_TRY(hl_visit_map(task, join_by_segments, self, error));
    fill_groups(self, count, (double)task->cells->memory / 2);
    return HL_OK;
}

hl_status hl_group_arcs(const hl_cell_task *task, double snap, hl_arc_groups *groups, hl_error *error)
{
    grouper self = {snap, .made = groups};
    hl_status status = find_groups(&self, task, error);
    free(self.boxes.at);
    free(self.sets);
    free(self.segments);
    return status;
}

void hl_arc_groups_free(hl_arc_groups *groups)
{
    hl_box_tree_free(&groups->tree);
    free(groups->groups);
}

static bool take_first(void *first, size_t box)
{
    *(size_t *)first = box;
    return false;
}

uint32_t hl_arc_group_of(const hl_arc_groups *groups, hl_box segment)
{
    size_t box = 0;
    return hl_box_tree_search(&groups->tree, segment, 0, take_first, &box) ? HL_NONE : groups->groups[box];
}
