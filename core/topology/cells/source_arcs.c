#include "topology/cells/source_arcs.h"

#include "geometry/chords/chording.h"
#include "topology/cells/batches.h"

typedef struct {
    hl_chord_rules rules;
    HL_ARRAY(hl_box) boxes; /* of the ground that each chord of the source has a say on */
    hl_box_tree tree;
    /* A part for each arc, and for each segment or point on that ground, in the order of the map. Those of
     * one shape stay together. */
    hl_shapes extract;
    const hl_shapes *chosen; /* the same with their new chords */
    size_t next;             /* the first of those parts that has not been put back */
    hl_stock made;
} chooser;

void hl_allow_for_snap(hl_chord_rules *rules, hl_length snap, const hl_ground *ground)
{
    hl_gauge gauge = {0};
    if (hl_gauge_length(snap, ground, 0, "SNAP", &gauge, NULL) == HL_OK)
        rules->snap = fmax(rules->snap, gauge.size);
    rules->allows_rounding |= snap.unit == HL_UNSET || gauge.size > 0;
}

/* New chords may be fewer than the old, and lie as far inside the arc as their tolerance allows. */
static hl_status box_arcs(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    (void)label;
    chooser *self = context;
    const hl_point *points = shape->shapes.points.at;
    HL_EACH (const hl_source_arc, arc, shape->shapes.arcs)
        for (uint32_t i = arc->first; i < arc->last; i++) {
            hl_bulge chord = {points[i], points[i + 1], arc->half_turn / (arc->last - arc->first)};
            double margin = 4 * fabs(hl_bulge_sagitta(chord)) + hl_on_arc_margin(chord) + 2 * arc->tolerance +
                            self->rules.snap;
            HL_TRY(hl_allocated(
                HL_PUSH(self->boxes, hl_box_grown(hl_box_between(chord.from, chord.to), margin)), error));
        }
    return HL_OK;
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

static bool stop_at_first(void *context, size_t item)
{
    (void)context, (void)item;
    return false;
}

static bool takes_part(const chooser *self, const stretch *one)
{
    return one->arc || !hl_box_tree_search(&self->tree, hl_box_around(one->path.points, one->path.count), 0,
                                           stop_at_first, NULL);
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

static bool extract_stretch(chooser *self, const hl_stock *shape, size_t part, const stretch *one)
{
    if (!takes_part(self, one))
        return true;
    uint32_t first = (uint32_t)self->extract.points.count;
    return hl_add_part(&self->extract, shape->shapes.parts.at[part], one->path) &&
           (!one->arc ||
            HL_PUSH(self->extract.arcs, (hl_source_arc){first, first + (uint32_t)one->path.count - 1,
                                                        one->arc->half_turn, one->arc->tolerance}));
}

static hl_status extract_shape(void *context, hl_label label, hl_stock *shape, hl_error *error)
{
    (void)label;
    chooser *self = context;
    hl_shapes *extract = &self->extract;
    bool is_open = extract->shapes.count && HL_LAST(extract->shapes).first_part == extract->parts.count;
    bool ok = is_open || hl_begin_shape(extract, 0);
    for (size_t part = 0, arc = 0; ok && part < shape->shapes.parts.count; part++)
        ok = visit_stretches(self, shape, part, &arc, extract_stretch);
    if (extract->points.count > HL_MAX_LIST_VERTICES)
        return hl_fail(error, HL_LIMIT, "the source has too many circular arcs: linearize it first");
    return hl_allocated(ok, error);
}

static bool put_back(chooser *self, const hl_stock *shape, size_t part, const stretch *one)
{
    hl_path path = takes_part(self, one) ? hl_part_path(self->chosen, self->next++) : one->path;
    bool is_first = one->first == shape->shapes.parts.at[part].first;
    /* A segment of no length comes back as one point. */
    for (size_t i = is_first ? 0 : 1; i < HL_MAX(path.count, HL_MIN(one->path.count, 2)); i++) {
        size_t vertex = HL_MIN(i, path.count - 1);
        if (!hl_add_vertex(&self->made.shapes, path.points[vertex], path.z ? path.z[vertex] : 0,
                           path.m ? path.m[vertex] : 0) ||
            !HL_PUSH(self->made.marks, shape->marks.at[one->first + (i ? one->path.count - 1 : 0)]))
            return false;
    }
    return true;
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
    return hl_allocated(ok, error);
}

static hl_status choose(chooser *self, hl_cell_task *task, hl_shapes *room, hl_error *error)
{
    HL_TRY(hl_visit_map(task, box_arcs, self, error));
    HL_TRY(hl_allocated(hl_box_tree_build(&self->tree, self->boxes.at, self->boxes.count), error));
    HL_RELEASE(self->boxes);
    HL_TRY(hl_visit_map(task, extract_shape, self, error));
    self->chosen = &self->extract;
    HL_TRY(hl_allocated(hl_choose_chords(&self->chosen, self->rules, room), error));
    return hl_rewrite_map(task, rewrite_shape, self, NULL, error);
}

hl_status hl_choose_chords_of_map(hl_cell_task *task, hl_chord_rules rules, hl_error *error)
{
    chooser self = {rules};
    hl_shapes room = {0};
    hl_status status = choose(&self, task, &room, error);
    free(self.boxes.at);
    hl_box_tree_free(&self.tree);
    hl_shapes_release(&self.extract);
    hl_shapes_release(&room);
    hl_stock_free(&self.made);
    return status;
}
