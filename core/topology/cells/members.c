#include "topology/cells/members.h"

#include "geometry/plane/clip.h"
#include "geometry/plane/predicates.h"
#include "topology/cells/retrace.h"

enum { STRETCH = 128 }; /* segments */

/* Whether a ring is the same from whichever vertex it starts. */
static bool is_cyclic(hl_path path)
{
    return path.count >= 4 && hl_is_closed(path.points, path.count) &&
           (!path.z || path.z[0] == path.z[path.count - 1]) &&
           (!path.m || hl_double_bits(path.m[0]) == hl_double_bits(path.m[path.count - 1]));
}

bool hl_list_members(const hl_stock *shape, const hl_backlog *backlog, hl_members *members)
{
    const hl_shapes *shapes = &shape->shapes;
    members->count = 0;
    for (uint32_t i = 0; i < shapes->parts.count; i++) {
        const hl_part *part = &shapes->parts.at[i];
        hl_path path = hl_part_path(shapes, i);
        hl_box box = hl_box_around(path.points, path.count);
        if ((part->kind != HL_HOLE || !members->count) &&
            !HL_PUSH(*members, (hl_member){i, i, 0, box, .is_divisible = true}))
            return false;
        hl_member *member = &HL_LAST(*members);
        hl_box joined = hl_box_join(member->box, box);
        if (part->rigid || (hl_is_ring(part) && !is_cyclic(path)) ||
            hl_compare_boxes(joined, member->box) != 0)
            member->is_divisible = false;
        member->box = joined;
        member->vertices += path.count;
        member->end++;
    }
    HL_EACH (hl_member, member, *members)
        member->is_needed = member->vertices && hl_backlog_meets(backlog, member->box);
    return true;
}

uint32_t hl_largest_member(const hl_stock *shape, const hl_members *members)
{
    uint32_t largest = 0;
    double most = -1;
    for (size_t i = 0; members->count > 1 && i < members->count; i++) {
        uint32_t first = members->at[i].first;
        hl_path path = hl_part_path(&shape->shapes, first);
        double size = hl_is_ring(&shape->shapes.parts.at[first])
                          ? sqrt(fabs(hl_ring_area2(path.points, path.count)))
                          : hl_line_length(path.points, path.count);
        if (path.count && size > most) {
            most = size;
            largest = first;
        }
    }
    return largest;
}

bool hl_box_stretches(const hl_stock *shape, hl_stretch_boxes *stretches)
{
    stretches->boxes.count = stretches->firsts.count = 0;
    for (size_t part = 0; part < shape->shapes.parts.count; part++) {
        hl_path path = hl_part_path(&shape->shapes, part);
        if (!HL_PUSH(stretches->firsts, (uint32_t)stretches->boxes.count))
            return false;
        for (size_t i = 0; i + 1 < path.count; i += STRETCH)
            if (!HL_PUSH(stretches->boxes,
                         hl_box_around(path.points + i, HL_MIN(STRETCH + 1, path.count - i))))
                return false;
    }
    return true;
}

/* Consecutive segments of a part that meet the cell, of which only the outer ends are not inside it. On a
 * ring they may run on past the end. */
typedef struct {
    uint32_t part, first, segments;
    hl_point cuts[2];   /* where it enters and leaves */
    uint32_t linked[2]; /* for each end, the place in `ends` of the one that the cell's side leads to */
    bool is_traced;
} chain;

typedef struct {
    double place; /* anticlockwise round the cell from its lower left corner, one unit to a side */
    uint32_t chain, side;
} chain_end;

typedef struct {
    const hl_stock *shape;
    const hl_member *member;
    const hl_clipping *clipping;
    hl_box cell;
    hl_stock *result;
    HL_ARRAY(chain) chains;
    HL_ARRAY(chain_end) ends;
    hl_indices holes;      /* the rings that the cell encloses */
    bool has_first_corner; /* the polygon has the lower left corner of the cell */
    hl_stock rings;        /* of the clipped polygon */
} clipper;

static bool add_segment(clipper *self, uint32_t part, const hl_point *points, uint32_t i)
{
    hl_point a = points[i], b = points[i + 1];
    if (!hl_clip_segment(self->cell, &a, &b))
        return true;
    bool goes_on = i > 0 && self->chains.count > 0 && hl_cell_encloses(self->cell, points[i]);
    if (!goes_on)
        return HL_PUSH(self->chains, (chain){part, i, 1, {a, b}});
    HL_LAST(self->chains).segments++;
    HL_LAST(self->chains).cuts[1] = b;
    return true;
}

static bool find_chains(clipper *self, uint32_t part)
{
    hl_path path = hl_part_path(&self->shape->shapes, part);
    const hl_stretch_boxes *stretches = &self->clipping->stretches;
    const hl_box *box = stretches->boxes.at + stretches->firsts.at[part];
    for (uint32_t first = 0; first + 1 < path.count; first += STRETCH, box++) {
        if (!hl_boxes_meet(*box, self->cell))
            continue;
        for (uint32_t i = first; i < first + STRETCH && i + 1 < path.count; i++)
            if (!add_segment(self, part, path.points, i))
                return false;
    }
    return true;
}

static bool find_ring_chains(clipper *self, uint32_t part)
{
    size_t first = self->chains.count;
    if (!find_chains(self, part))
        return false;
    if (!hl_cell_encloses(self->cell, hl_part_path(&self->shape->shapes, part).points[0]))
        return true;
    if (self->chains.count == first + 1) {
        self->chains.count--;
        return !hl_hole_is_needed(self->clipping->backlog, hl_part_path(&self->shape->shapes, part)) ||
               HL_PUSH(self->holes, part);
    }
    chain *head = &self->chains.at[first], tail = self->chains.at[--self->chains.count];
    *head = (chain){part, tail.first, tail.segments + head->segments, {tail.cuts[0], head->cuts[1]}};
    return true;
}

static hl_part part_like(const clipper *self, size_t part, hl_arrival arrival)
{
    hl_part like = self->shape->shapes.parts.at[part];
    like.tag = hl_member_tag(self->member->first, arrival);
    return like;
}

static bool add_lines(clipper *self)
{
    if (!find_chains(self, self->member->first))
        return false;
    hl_part like = part_like(self, self->member->first, HL_UNCLIPPED);
    HL_EACH (const chain, one, self->chains) {
        bool ok = hl_add_form(&self->result->shapes, HL_WKB_LINE, like.dimensions, 1) &&
                  hl_begin_part(&self->result->shapes, like);
        for (size_t i = 0; ok && i <= one->segments; i++)
            ok = hl_stock_copy_vertex(self->result, self->shape, one->part, one->first + i);
        if (!ok)
            return false;
    }
    return true;
}

static double place_on_sides(hl_box box, hl_point p)
{
    double across = (p.x - box.xmin) / (box.xmax - box.xmin), up = (p.y - box.ymin) / (box.ymax - box.ymin);
    if (p.y <= box.ymin)
        return across;
    if (p.x >= box.xmax)
        return 1 + up;
    return p.y >= box.ymax ? 3 - across : 4 - up;
}

static int by_place(const void *first, const void *second)
{
    const chain_end *a = first, *b = second;
    return HL_ORDER(a->place, b->place);
}

static bool member_holds(const clipper *self, hl_point point)
{
    const hl_stretch_boxes *stretches = &self->clipping->stretches;
    bool is_inside = false;
    for (uint32_t part = self->member->first; part < self->member->end; part++) {
        hl_path path = hl_part_path(&self->shape->shapes, part);
        const hl_box *box = stretches->boxes.at + stretches->firsts.at[part];
        for (size_t first = 0; first + 1 < path.count; first += STRETCH, box++) {
            if (box->ymin > point.y || box->ymax < point.y)
                continue;
            for (size_t i = first; i < first + STRETCH && i + 1 < path.count; i++)
                is_inside ^= hl_ray_crosses(point, path.points[i], path.points[i + 1]);
        }
    }
    return is_inside;
}

/* A ring may run through the corner itself, so this asks in the middle of the widest gap between two ends. */
static bool find_if_has_first_corner(const clipper *self)
{
    size_t count = self->ends.count, widest = 0;
    double most = -1, place = 0;
    for (size_t i = 0; i < count; i++) {
        double from = self->ends.at[i].place,
               to = i + 1 < count ? self->ends.at[i + 1].place : self->ends.at->place + 4;
        if (to - from > most) {
            most = to - from;
            widest = i;
            place = (from + to) / 2;
        }
    }
    int side = (int)place;
    hl_point point = hl_between(hl_box_corner(self->cell, side % 4),
                                hl_box_corner(self->cell, (side + 1) % 4), place - side);
    return member_holds(self, point) == (count == 0 || widest % 2 == 1);
}

/* Along the sides, the polygon begins at one end of a chain and stops at the next. */
static bool link_chains(clipper *self)
{
    for (uint32_t i = 0; i < self->chains.count; i++)
        for (uint32_t side = 0; side < 2; side++)
            if (!HL_PUSH(self->ends,
                         (chain_end){place_on_sides(self->cell, self->chains.at[i].cuts[side]), i, side}))
                return false;
    HL_SORT(self->ends, by_place);
    self->has_first_corner = find_if_has_first_corner(self);
    for (size_t i = self->has_first_corner ? 1 : 0; i < self->ends.count; i += 2) {
        size_t next = (i + 1) % self->ends.count;
        self->chains.at[self->ends.at[i].chain].linked[self->ends.at[i].side] = (uint32_t)next;
        self->chains.at[self->ends.at[next].chain].linked[self->ends.at[next].side] = (uint32_t)i;
    }
    return true;
}

static bool add_point_on_side(hl_stock *stock, hl_point point)
{
    return hl_add_vertex(&stock->shapes, point, 0, 0) && HL_PUSH(stock->marks, 0);
}

/* Adds the corners on the way to an end from the one that it is linked with. */
static bool add_corners(clipper *self, size_t to)
{
    const chain_end *end = &self->ends.at[to];
    size_t from = self->chains.at[end->chain].linked[end->side];
    bool anticlockwise = (from % 2 == 1) == self->has_first_corner;
    size_t low = anticlockwise ? from : to, high = anticlockwise ? to : from;
    int first = (int)self->ends.at[low].place + 1,
        last = (int)self->ends.at[high].place + (high < low ? 4 : 0);
    for (int i = 0; i <= last - first; i++)
        if (!add_point_on_side(&self->rings,
                               hl_box_corner(self->cell, (anticlockwise ? first + i : last - i) % 4)))
            return false;
    return true;
}

static bool add_chain(clipper *self, const chain *one, uint32_t from_side)
{
    size_t period = self->shape->shapes.parts.at[one->part].count - 1;
    bool ok = add_point_on_side(&self->rings, one->cuts[from_side]);
    for (size_t i = 1; ok && i < one->segments; i++) {
        ok = hl_stock_copy_vertex(&self->rings, self->shape, one->part,
                                  (one->first + (from_side ? one->segments - i : i)) % period);
        if (ok && self->clipping->marks_holes && one->part != self->member->first)
            HL_LAST(self->rings.marks) |= HL_MARK_CUT_HOLE;
    }
    return ok && add_point_on_side(&self->rings, one->cuts[!from_side]);
}

static bool trace_shell(clipper *self, chain *start)
{
    if (!hl_begin_part(&self->rings.shapes, part_like(self, self->member->first, HL_CLIPPED)))
        return false;
    uint32_t side = 0;
    for (chain *one = start; !one->is_traced;) {
        uint32_t next = one->linked[!side];
        one->is_traced = true;
        if (!add_chain(self, one, side) || !add_corners(self, next))
            return false;
        one = &self->chains.at[self->ends.at[next].chain];
        side = self->ends.at[next].side;
    }
    return add_point_on_side(&self->rings, start->cuts[0]);
}

static bool add_whole_cell(clipper *self)
{
    bool ok = hl_begin_part(&self->rings.shapes, part_like(self, self->member->first, HL_CLIPPED));
    for (int corner = 0; ok && corner <= 4; corner++)
        ok = add_point_on_side(&self->rings, hl_box_corner(self->cell, corner % 4));
    return ok;
}

static uint32_t tag_of(const clipper *self, size_t part, hl_arrival arrival)
{
    hl_path path = hl_part_path(&self->shape->shapes, part);
    bool has_own_number = self->clipping->numbers_holes && part > self->member->first &&
                          hl_cell_encloses_box(self->cell, hl_box_around(path.points, path.count));
    return hl_member_tag(has_own_number ? part : self->member->first, arrival);
}

static bool add_polygons(clipper *self)
{
    HL_EACH (const uint32_t, hole, self->holes) {
        if (!hl_stock_copy_part(&self->rings, self->shape, *hole))
            return false;
        HL_LAST(self->rings.shapes.parts).tag = tag_of(self, *hole, HL_CLIPPED);
    }
    if (!self->clipping->reshapes)
        return hl_nest_holes(&self->rings, self->result);
    return hl_retrace_rings(&self->rings, self->clipping->is_anticlockwise, self->result);
}

/* The method is Weiler and Atherton's, by the even-odd rule. */
static bool add_clipped(clipper *self)
{
    bool ok = true;
    for (uint32_t part = self->member->first; ok && part < self->member->end; part++)
        ok = find_ring_chains(self, part);
    ok = ok && link_chains(self);
    HL_EACH (chain, one, self->chains)
        ok = ok && (one->is_traced || trace_shell(self, one));
    if (ok && !self->chains.count && (self->has_first_corner || self->holes.count))
        ok = add_whole_cell(self);
    return ok && add_polygons(self);
}

static bool is_idle_hole(const clipper *self, size_t part)
{
    hl_path path = hl_part_path(&self->shape->shapes, part);
    return part > self->member->first && self->member->is_divisible &&
           !hl_cell_encloses_box(self->cell, self->member->box) &&
           hl_cell_encloses_box(self->cell, hl_box_around(path.points, path.count)) &&
           !hl_hole_is_needed(self->clipping->backlog, path);
}

static bool add_whole(const clipper *self, hl_arrival arrival)
{
    static const uint8_t types[] = {[HL_POINT] = HL_WKB_POINT,
                                    [HL_LINE] = HL_WKB_LINE,
                                    [HL_SHELL] = HL_WKB_POLYGON,
                                    [HL_HOLE] = HL_WKB_POLYGON};
    const hl_member *member = self->member;
    const hl_part *first = &self->shape->shapes.parts.at[member->first];
    if (!hl_add_form(&self->result->shapes, types[first->kind], first->dimensions, 0))
        return false;
    for (size_t part = member->first; part < member->end; part++) {
        if (is_idle_hole(self, part))
            continue;
        if (!hl_stock_copy_part(self->result, self->shape, part))
            return false;
        HL_LAST(self->result->shapes.forms).count++;
        HL_LAST(self->result->shapes.parts).tag = tag_of(self, part, arrival);
    }
    return true;
}

/* Clipping would leave about as many vertices of the simplest polygons. */
static bool goes_whole(const hl_member *member, const hl_clipping *clipping)
{
    enum { FEW_VERTICES = 16 };
    return member->vertices <= clipping->most_whole &&
           (member->vertices <= FEW_VERTICES || hl_box_longer_side(member->box) <= clipping->widest_whole);
}

bool hl_add_pieces(const hl_stock *shape, const hl_member *member, const hl_clipping *clipping, hl_box cell,
                   hl_stock *result)
{
    clipper self = {shape, member, clipping, cell, result};
    bool is_line = shape->shapes.parts.at[member->first].kind == HL_LINE && member->vertices > 1;
    if (hl_cell_encloses_box(cell, member->box))
        return add_whole(&self, HL_UNCLIPPED);
    if (!member->is_divisible || (!is_line && goes_whole(member, clipping)))
        return add_whole(&self, member->is_divisible ? HL_UNCLIPPED : HL_INDIVISIBLE);
    bool ok = is_line ? add_lines(&self) : add_clipped(&self);
    free(self.chains.at);
    free(self.ends.at);
    free(self.holes.at);
    hl_stock_free(&self.rings);
    return ok;
}
