#include "topology/cells/splice.h"

#include <inttypes.h>

#include "topology/cells/relink.h"
#include "topology/cells/retrace.h"

/* A part of a cell's result that the cell encloses. */
typedef struct {
    uint32_t member, part;
    bool is_loose_hole; /* its shell crosses a side */
    uint32_t place;     /* the part of the source that such a hole is, or HL_NONE */
} inner_part;

typedef struct {
    const hl_stock *shape, *pieces;
    const hl_members *members;
    const hl_cell_layout *layout;
    const hl_backlog *backlog;
    hl_visits offered, wanted;
    HL_ARRAY(inner_part) inner;
    hl_stock made; /* the new parts, each tagged with the old one whose place it takes */
    bool may_reshape, is_unmatched;
    bool is_curved; /* it has a part that is, or has taken one in */
    bool has_touch; /* in some cell, rings that cross its sides share a vertex */
} splicer;

static int by_member(const void *first, const void *second)
{
    const inner_part *a = first, *b = second;
    if (a->member != b->member)
        return HL_ORDER(a->member, b->member);
    if (a->is_loose_hole != b->is_loose_hole)
        return HL_ORDER(b->is_loose_hole, a->is_loose_hole);
    return HL_ORDER(a->place, b->place);
}

static size_t period_of(const hl_part *part)
{
    return hl_is_ring(part) ? part->count - 1 : part->count;
}

/* Looks at the offered visits from this one on. */
static bool look_for_touch(splicer *self, size_t first)
{
    const hl_shapes *pieces = &self->pieces->shapes;
    hl_point_map seen = {0};
    size_t count = 0;
    bool ok = true;
    for (size_t i = first; i < self->offered.count; i++) {
        const hl_visit *visit = &self->offered.at[i];
        const hl_point *points = hl_part_path(pieces, visit->part).points;
        size_t period = period_of(&pieces->parts.at[visit->part]);
        for (size_t k = 0; ok && k < visit->count; k++)
            ok = hl_point_map_add(&seen, points[(visit->first + k) % period]) != HL_NONE;
        count += visit->count;
    }
    self->has_touch = seen.points.count < count;
    hl_point_map_free(&seen);
    return ok;
}

static bool index_piece(splicer *self, size_t piece, const hl_box *box)
{
    const hl_shapes *pieces = &self->pieces->shapes;
    size_t first_visit = self->offered.count, end = hl_shape_start(pieces, piece + 1).first_part;
    bool shell_is_inside = false;
    for (uint32_t i = pieces->shapes.at[piece].first_part; i < end; i++) {
        const hl_part *part = &pieces->parts.at[i];
        hl_path path = hl_part_path(pieces, i);
        uint32_t tagged = hl_tagged_member(part->tag);
        uint32_t member = self->members->at[HL_LOWER_BOUND(*self->members, end, tagged + 1)].first;
        self->is_curved |= part->curved && self->may_reshape;
        if (hl_tagged_arrival(part->tag) == HL_INDIVISIBLE)
            continue;
        bool inside = hl_cell_encloses_box(*box, hl_box_around(path.points, path.count));
        if (part->kind != HL_HOLE)
            shell_is_inside = inside;
        uint32_t place = !shell_is_inside && tagged != member ? tagged : HL_NONE;
        if (inside ? !HL_PUSH(self->inner, (inner_part){member, i, !shell_is_inside, place})
                   : !hl_list_visits(path, hl_is_ring(part), (hl_visit){member, .part = i}, hl_find_in_box,
                                     box, &self->offered))
            return false;
    }
    return !self->may_reshape || self->has_touch || look_for_touch(self, first_visit);
}

static bool index_pieces(splicer *self, const hl_box *boxes)
{
    for (size_t piece = 0; piece < self->pieces->shapes.shapes.count; piece++)
        if (!index_piece(self, piece, &boxes[piece]))
            return false;
    HL_SORT(self->offered, hl_compare_visits);
    HL_SORT(self->inner, by_member);
    return true;
}

static const hl_visit *take_match(splicer *self, const hl_visit *wanted)
{
    size_t low = 0, high = self->offered.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (hl_compare_visits(&self->offered.at[middle], wanted) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < self->offered.count && hl_compare_visits(&self->offered.at[low], wanted) == 0; low++)
        if (!self->offered.at[low].taken) {
            self->offered.at[low].taken = true;
            return &self->offered.at[low];
        }
    self->is_unmatched = true;
    return NULL;
}

static bool add_match(splicer *self, const hl_visit *wanted)
{
    const hl_visit *match = take_match(self, wanted);
    if (!match)
        return false;
    size_t period = period_of(&self->pieces->shapes.parts.at[match->part]);
    for (size_t i = 0; i < match->count; i++) {
        size_t step = match->reversed == wanted->reversed ? i : match->count - 1 - i;
        if (!hl_stock_copy_vertex(&self->made, self->pieces, match->part, (match->first + step) % period))
            return false;
    }
    return true;
}

static bool add_spliced(splicer *self, uint32_t member, uint32_t number)
{
    hl_part part = self->shape->shapes.parts.at[number];
    part.tag = member;
    self->wanted.count = 0;
    bool ok = hl_list_visits(hl_part_path(&self->shape->shapes, number), hl_is_ring(&part),
                             (hl_visit){member}, hl_find_in_layout, self->layout, &self->wanted) &&
              hl_begin_part(&self->made.shapes, part);
    size_t period = period_of(&part),
           start = hl_is_ring(&part) && self->wanted.count ? self->wanted.at->first : 0;
    for (size_t step = 0, next = 0; ok && step < period;) {
        size_t vertex = (start + step) % period;
        if (next < self->wanted.count && self->wanted.at[next].first == vertex) {
            ok = add_match(self, &self->wanted.at[next]);
            step += self->wanted.at[next++].count;
        } else {
            ok = hl_stock_copy_vertex(&self->made, self->shape, number, vertex);
            step++;
        }
    }
    if (!ok || !hl_is_ring(&part))
        return ok;
    return hl_stock_copy_vertex(&self->made, &self->made, self->made.shapes.parts.count - 1, 0);
}

static bool add_copy(splicer *self, const hl_stock *source, size_t part, uint32_t member)
{
    if (!hl_stock_copy_part(&self->made, source, part))
        return false;
    HL_LAST(self->made.shapes.parts).tag = member;
    return true;
}

static bool is_in_one_cell(const splicer *self, hl_box box)
{
    const hl_box *cell = hl_find_in_layout(self->layout, hl_box_corner(box, 0));
    return cell && hl_cell_encloses_box(*cell, box);
}

static bool is_replaced(const splicer *self, const hl_member *member)
{
    return member->is_needed && is_in_one_cell(self, member->box);
}

static bool stays(const splicer *self, const hl_member *member)
{
    return !member->is_needed || (!member->is_divisible && !is_replaced(self, member));
}

/* What becomes of a part of a member that crosses a side. */
typedef enum { CROSSES, COMES_FROM_ITS_CELL, STAYS } part_fate;

static part_fate fate_of(const splicer *self, size_t part)
{
    hl_path path = hl_part_path(&self->shape->shapes, part);
    if (!is_in_one_cell(self, hl_box_around(path.points, path.count)))
        return CROSSES;
    return hl_hole_is_needed(self->backlog, path) ? COMES_FROM_ITS_CELL : STAYS;
}

/* Adds the inner parts from `next` on that are a member's, up to a place in the source. */
static bool add_inner_parts(splicer *self, const hl_member *member, uint32_t last_place, size_t *next)
{
    for (; *next < self->inner.count; ++*next) {
        const inner_part *inner = &self->inner.at[*next];
        if (inner->member != member->first || inner->place > last_place)
            break;
        if (!stays(self, member) && !add_copy(self, self->pieces, inner->part, member->first))
            return false;
    }
    return true;
}

static bool add_members(splicer *self)
{
    size_t next = 0;
    HL_EACH (const hl_member, member, *self->members) {
        bool is_kept = stays(self, member);
        size_t end = is_replaced(self, member) ? member->first : member->end;
        for (uint32_t part = member->first; part < end; part++) {
            part_fate fate = is_kept ? STAYS : fate_of(self, part);
            if (fate == STAYS && !add_copy(self, self->shape, part, member->first))
                return false;
            if (fate == CROSSES && !add_spliced(self, member->first, part))
                return false;
            if (!add_inner_parts(self, member, part, &next))
                return false;
        }
        if (!add_inner_parts(self, member, HL_NONE, &next))
            return false;
    }
    return true;
}

/* Lists the visits of a member's rings. One that no cell has seen goes straight to `rings`. */
static bool list_wanted(splicer *self, const hl_member *member, hl_stock *rings)
{
    for (uint32_t part = member->first; part < member->end; part++) {
        size_t known = self->wanted.count;
        part_fate fate = fate_of(self, part);
        if (fate == CROSSES &&
            !hl_list_visits(hl_part_path(&self->shape->shapes, part), true, (hl_visit){.part = part},
                            hl_find_in_layout, self->layout, &self->wanted))
            return false;
        if (fate != COMES_FROM_ITS_CELL && self->wanted.count == known &&
            !hl_stock_copy_part(rings, self->shape, part))
            return false;
    }
    return true;
}

/* Adds all the polygons that cross a side, in the place of the first member that does. */
static bool add_relinked(splicer *self, const hl_member *first)
{
    hl_stock rings = {0};
    size_t known = self->made.shapes.parts.count;
    bool ok = true;
    self->wanted.count = 0;
    HL_EACH (const hl_member, member, *self->members)
        if (!stays(self, member) && !is_replaced(self, member))
            ok = ok && list_wanted(self, member, &rings);
    HL_EACH (const inner_part, inner, self->inner)
        if (inner->is_loose_hole)
            ok = ok && hl_stock_copy_part(&rings, self->pieces, inner->part);
    ok = ok &&
         hl_relink_rings(self->shape, &self->wanted, self->pieces, &self->offered, &rings,
                         &self->is_unmatched) &&
         hl_retrace_rings(&rings, hl_has_ground_on_left(&self->shape->shapes, first->first), &self->made);
    for (size_t i = known; i < self->made.shapes.parts.count; i++)
        self->made.shapes.parts.at[i].tag = first->first;
    hl_stock_free(&rings);
    return ok;
}

/* Takes the place of add_members where the rings no longer run as they did. */
static bool add_reshaped_members(splicer *self)
{
    bool ok = true, has_relinked = false;
    size_t next = 0;
    hl_stock_clear(&self->made);
    HL_EACH (const hl_member, member, *self->members) {
        bool is_kept = stays(self, member);
        for (uint32_t part = member->first; ok && is_kept && part < member->end; part++)
            ok = add_copy(self, self->shape, part, member->first);
        if (ok && !is_kept && !is_replaced(self, member) && !has_relinked) {
            ok = add_relinked(self, member);
            has_relinked = true;
        }
        for (; next < self->inner.count && self->inner.at[next].member == member->first; next++)
            if (ok && !is_kept && !self->inner.at[next].is_loose_hole)
                ok = add_copy(self, self->pieces, self->inner.at[next].part, member->first);
    }
    return ok;
}

static bool add_parts(splicer *self)
{
    if (self->has_touch)
        return add_reshaped_members(self);
    if (add_members(self))
        return true;
    return self->is_unmatched && self->may_reshape && add_reshaped_members(self);
}

/* A graph with no arcs and no vertices is enough to give the new parts the old shape's types. They then move
 * to the result, which saves a copy of a shape that may be very large. */
static bool assemble(splicer *self, hl_stock *result)
{
    hl_shapes *made = &self->made.shapes, typed = {0};
    hl_graph graph = {&self->shape->shapes};
    bool ok = true;
    for (uint32_t i = 0, face = HL_NONE; ok && i < made->parts.count; i++) {
        hl_part *part = &made->parts.at[i];
        part->curved |= self->is_curved;
        if (part->kind != HL_HOLE)
            face = part->kind == HL_SHELL ? i : HL_NONE;
        ok = HL_PUSH(graph.routes, (hl_route){.origin = part->tag,
                                              .face = face,
                                              .kind = part->kind,
                                              .dimensions = part->dimensions});
    }
    made->forms.count = 0;
    ok = ok && hl_graph_assemble(&graph, &typed) && HL_APPEND(made->shapes, typed.shapes.at, 1) &&
         HL_APPEND(made->forms, typed.forms.at, typed.forms.count);
    HL_SWAP(hl_stock, *result, self->made);
    hl_shapes_release(&typed);
    hl_graph_free(&graph);
    return ok;
}

hl_status hl_splice(const hl_stock *shape, const hl_members *members, const hl_stock *pieces,
                    const hl_box *boxes, const hl_plan *plan, hl_stock *result, hl_error *error)
{
    splicer self = {shape, pieces, members, &plan->layout, &plan->backlog};
    self.may_reshape = plan->state.round.reshapes && hl_may_reshape(&shape->shapes, 0);
    bool ok = index_pieces(&self, boxes) && add_parts(&self) && assemble(&self, result);
    free(self.offered.at);
    free(self.wanted.at);
    free(self.inner.at);
    hl_stock_free(&self.made);
    if (self.is_unmatched)
        return hl_fail(error, HL_LIMIT,
                       "feature %" PRId64
                       " could not be put together from its cells: give another MAX_MEMORY",
                       shape->shapes.shapes.at->id);
    return hl_allocated(ok, error);
}
