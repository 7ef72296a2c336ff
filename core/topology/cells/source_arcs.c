/* Each group has two spools: for its stretches in the order of the map, and for what becomes of them. */
#include "topology/cells/source_arcs.h"

#include "base/error.h"
#include "topology/cells/arc_groups.h"
#include "topology/cells/batches.h"

typedef struct {
    hl_cell_task *task;
    hl_chord_rules rules;
    hl_arc_groups groups;
    uint64_t shape;           /* the number of the one in hand */
    hl_spool_reader *results; /* for each group */
    hl_stock made;
} chooser;

void hl_allow_for_snap(hl_chord_rules *rules, hl_length snap, const hl_ground *ground)
{
    hl_gauge gauge = {0};
    if (hl_gauge_length(snap, ground, 0, "SNAP", &gauge, NULL) == HL_OK)
        rules->snap = fmax(rules->snap, gauge.size);
    rules->allows_rounding |= snap.unit == HL_UNSET || gauge.size > 0;
}

/* An arc, a straight segment or a lone vertex of a part. */
typedef struct {
    hl_path path;
    uint32_t first; /* among the shape's vertices */
    const hl_source_arc *arc;
} stretch;

/* The one that starts at a vertex of a part. `arc` is the first of the shape's arcs that has not been passed.
 */
static stretch stretch_at(const hl_shapes *shapes, size_t part, size_t vertex, size_t *arc)
{
    hl_path whole = hl_part_path(shapes, part);
    stretch found = {{whole.points + vertex, HL_MIN(whole.count, 2), whole.z ? whole.z + vertex : NULL,
                      whole.m ? whole.m + vertex : NULL},
                     shapes->parts.at[part].first + (uint32_t)vertex};
    if (*arc < shapes->arcs.count && shapes->arcs.at[*arc].first == found.first) {
        found.arc = &shapes->arcs.at[(*arc)++];
        found.path.count = found.arc->last - found.first + 1;
    }
    return found;
}

static uint32_t group_of(const chooser *self, const stretch *one)
{
    return hl_arc_group_of(&self->groups, hl_box_around(one->path.points, HL_MIN(one->path.count, 2)));
}

/* Calls `visit` for each stretch of a part. */
typedef bool (*stretch_visit)(chooser *self, const hl_stock *shape, size_t part, const stretch *one);

static bool visit_stretches(chooser *self, const hl_stock *shape, size_t part, size_t *arc,
                            stretch_visit visit)
{
    size_t count = shape->shapes.parts.at[part].count;
    for (size_t vertex = 0; vertex + 1 < count || (count == 1 && vertex == 0);) {
        stretch one = stretch_at(&shape->shapes, part, vertex, arc);
        if (!visit(self, shape, part, &one))
            return false;
        vertex += HL_MAX(one.path.count - 1, 1);
    }
    return true;
}

static size_t spool_of(const chooser *self, size_t group, bool is_result)
{
    return hl_first_spare_spool(self->task) + 2 * group + (is_result ? 1 : 0);
}

/* In a spool, each vertex follows it with its Z and M. */
typedef struct {
    uint64_t shape;
    hl_part part;
    hl_source_arc arc; /* all zeros for a straight segment */
} stored_stretch;

static bool put_vertices(hl_spool_file *file, size_t spool, hl_path path)
{
    bool ok = hl_spool_put(file, spool, &path.count, sizeof path.count);
    for (size_t i = 0; ok && i < path.count; i++) {
        double values[] = {path.points[i].x, path.points[i].y, path.z ? path.z[i] : 0,
                           path.m ? path.m[i] : 0};
        ok = hl_spool_put(file, spool, values, sizeof values);
    }
    return ok;
}

/* Adds them to the last part, but for the first `skipped`. */
static bool get_vertices(hl_spool_reader *reader, size_t skipped, hl_shapes *shapes)
{
    size_t count = 0;
    bool ok = hl_spool_get(reader, &count, sizeof count);
    for (size_t i = 0; ok && i < count; i++) {
        double values[4] = {0};
        ok = hl_spool_get(reader, values, sizeof values) &&
             (i < skipped || hl_add_vertex(shapes, (hl_point){values[0], values[1]}, values[2], values[3]));
    }
    return ok;
}

static bool deal_stretch(chooser *self, const hl_stock *shape, size_t part, const stretch *one)
{
    uint32_t group = group_of(self, one);
    if (group == HL_NONE)
        return true;
    stored_stretch stored = {self->shape, shape->shapes.parts.at[part]};
    if (one->arc)
        stored.arc = *one->arc;
    size_t spool = spool_of(self, group, false);
    return hl_spool_put(&self->task->file, spool, &stored, sizeof stored) &&
           put_vertices(&self->task->file, spool, one->path);
}

static hl_status deal_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    chooser *self = context;
    bool ok = true;
    self->shape = label.number;
    for (size_t part = 0, arc = 0; ok && part < shape->shapes.parts.count; part++)
        ok = visit_stretches(self, shape, part, &arc, deal_stretch);
    return hl_cells_status(self->task->cells, ok, error);
}

/* Each stretch is a part, and those of one shape stay together. */
static bool load_group(hl_spool_reader *reader, hl_shapes *list)
{
    while (hl_spool_has_more(reader)) {
        stored_stretch stored = {0};
        uint32_t first = (uint32_t)list->points.count;
        if (!hl_spool_get(reader, &stored, sizeof stored))
            return false;
        bool is_same_shape = list->shapes.count && HL_LAST(list->shapes).id == (int64_t)stored.shape;
        if ((!is_same_shape && !hl_begin_shape(list, (int64_t)stored.shape)) ||
            !hl_begin_part(list, stored.part) || !get_vertices(reader, 0, list))
            return false;
        hl_source_arc arc = {first, (uint32_t)list->points.count - 1, stored.arc.half_turn,
                             stored.arc.tolerance};
        if (stored.arc.last && !HL_PUSH(list->arcs, arc))
            return false;
    }
    return true;
}

static bool choose_in_group(chooser *self, size_t group)
{
    hl_spool_file *file = &self->task->file;
    size_t given = spool_of(self, group, false), result = spool_of(self, group, true);
    if (!hl_spool_end(file, given))
        return false;
    hl_spool_reader reader = hl_spool_open_own(file, given);
    hl_shapes list = {0}, room = {0};
    const hl_shapes *chosen = &list;
    bool ok = load_group(&reader, &list) && hl_choose_chords(&chosen, self->rules, &room);
    for (size_t part = 0; ok && part < chosen->parts.count; part++)
        ok = put_vertices(file, result, hl_part_path(chosen, part));
    hl_spool_close(&reader);
    hl_shapes_release(&list);
    hl_shapes_release(&room);
    if (!ok || !hl_spool_end(file, result))
        return false;
    self->results[group] = hl_spool_open_own(file, result);
    return true;
}

/* New vertices take the marks of the stretch's last. */
static bool put_back(chooser *self, const hl_stock *shape, size_t part, const stretch *one)
{
    hl_stock *made = &self->made;
    uint32_t group = group_of(self, one), first = shape->shapes.parts.at[part].first;
    bool ok = one->first > first || hl_stock_copy_vertex(made, shape, part, 0);
    size_t last = one->first + one->path.count - 1, before = made->shapes.points.count;
    if (group != HL_NONE)
        ok = ok && get_vertices(&self->results[group], 1, &made->shapes);
    while (ok && made->marks.count < made->shapes.points.count)
        ok = HL_PUSH(made->marks, shape->marks.at[last]);
    bool lacks_end = made->shapes.points.count == before && one->path.count > 1;
    return ok && (!lacks_end || hl_stock_copy_vertex(made, shape, part, last - first));
}

/* A clipped polygon has one flag for all its rings, so they all count as curved if one is. */
static hl_status rewrite_shape(void *context, hl_label *label, hl_stock **shape, hl_error *error)
{
    (void)label;
    chooser *self = context;
    const hl_shapes *shapes = &(*shape)->shapes;
    bool is_curved = hl_shapes_was_curved(shapes, 0);
    hl_stock_clear(&self->made);
    bool ok = hl_begin_like(&self->made.shapes, shapes, 0);
    for (size_t part = 0, arc = 0; ok && part < shapes->parts.count; part++) {
        hl_part like = shapes->parts.at[part];
        like.curved |= is_curved && hl_is_ring(&like);
        ok = hl_begin_part(&self->made.shapes, like) && visit_stretches(self, *shape, part, &arc, put_back);
    }
    *shape = &self->made;
    return hl_cells_status(self->task->cells, ok, error);
}

static hl_status choose(chooser *self, hl_error *error)
{
    hl_cell_task *task = self->task;
    HL_TRY(hl_group_arcs(task, self->rules.snap, &self->groups, error));
    if (self->groups.most_memory > 2 * (double)task->cells->memory)
        hl_note(task->team->work,
                "its circular arcs take about %.0f MB, which is more than MAX_MEMORY, because those that are "
                "near each other get their chords together",
                ceil(self->groups.most_memory / (1 << 20)));
    self->results = HL_NEW(hl_spool_reader, self->groups.count);
    if (!self->results)
        return hl_no_memory(error);
    HL_TRY(hl_visit_map(task, deal_shape, self, error));
    for (size_t group = 0; group < self->groups.count; group++) {
        HL_TRY(hl_cells_status(task->cells, choose_in_group(self, group), error));
        bool goes_on = hl_task_reach(task, (double)group / (double)self->groups.count);
        HL_TRY(hl_team_status(task->team, goes_on, error));
    }
    return hl_rewrite_map(task, rewrite_shape, self, NULL, error);
}

hl_status hl_choose_chords_of_map(hl_cell_task *task, hl_chord_rules rules, hl_error *error)
{
    chooser self = {task, rules};
    hl_status status = choose(&self, error);
    for (size_t group = 0; self.results && group < self.groups.count; group++)
        hl_spool_close(&self.results[group]);
    free(self.results);
    hl_arc_groups_free(&self.groups);
    hl_stock_free(&self.made);
    return status;
}
