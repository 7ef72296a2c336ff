/* The arcs that leave a node cut its surroundings into sectors. Going round them anticlockwise, a face begins
 * at an arc that has it on the left, and ends at one that has it on the right. */
#include "geometry/plane/predicates.h"
#include "topology/check/relations.h"

/* A set of the shapes at one node, with a bit for each. Where more meet than it has bits, as routes do at a
 * hub, their relations are not followed; no weld moves such a node. */
typedef uint64_t shape_set;
enum { MOST_SHAPES = 64 };

typedef struct {
    hl_point centre, toward;
    shape_set lines, left, right; /* the shapes with a line along it, and with a face on each side */
} spoke;

typedef struct {
    uint32_t shape, starts; /* the number of its parts that start at the node */
    shape_set overlaps, outside_of, shares_border;
} visitor;

typedef struct {
    const hl_graph *graph;
    hl_relations *relations;
    HL_ARRAY(spoke) spokes;
    visitor visitors[MOST_SHAPES];
    size_t count;
} junction;

static shape_set only(size_t place)
{
    return (shape_set)1 << place;
}

/* The place of a shape among the visitors, a new one if need be; MOST_SHAPES if there is no room. */
static size_t place_of(junction *self, uint32_t shape)
{
    size_t place = 0;
    while (place < self->count && self->visitors[place].shape != shape)
        place++;
    if (place == self->count && place < MOST_SHAPES)
        self->visitors[self->count++] = (visitor){shape};
    return place;
}

/* Sets `count` to 0 if there are too many shapes. False when out of memory. */
static bool gather(junction *self, size_t node)
{
    const hl_graph *graph = self->graph;
    self->count = self->spokes.count = 0;
    HL_EACH_END (end, graph, node) {
        spoke own = {hl_end_point(graph, end, 0)};
        bool arrives = hl_end_side(end) == 1;
        HL_EACH_USE (use, graph, hl_end_arc(end)) {
            size_t place = place_of(self, hl_counts_as(self->relations, hl_use_shape(graph, use)));
            if (place == MOST_SHAPES) {
                self->count = 0;
                return true;
            }
            if (use->offset == 0 && use->reversed == arrives)
                self->visitors[place].starts++;
            if (!hl_use_is_ring(graph, use))
                own.lines |= only(place);
            else if (hl_face_is_left(graph, use) != arrives)
                own.left |= only(place);
            else
                own.right |= only(place);
        }
        if (hl_is_dot(&graph->arcs.at[hl_end_arc(end)]))
            continue;
        own.toward = hl_end_point(graph, end, 1);
        if (!HL_PUSH(self->spokes, own))
            return false;
    }
    return true;
}

static int by_direction(const void *first, const void *second)
{
    const spoke *a = first, *b = second;
    return hl_compare_directions(a->centre, a->toward, b->toward);
}

static shape_set faces_after(const spoke *own, shape_set before)
{
    return (before & ~own->right) | own->left;
}

/* Arcs that may gain no vertex can leave a node along one line. No sector lies between them, and their order
 * would be chance, so they count as one. */
static void join_coincident_spokes(junction *self)
{
    size_t kept = 0;
    HL_EACH (const spoke, own, self->spokes) {
        if (kept == 0 || by_direction(&self->spokes.at[kept - 1], own) != 0) {
            self->spokes.at[kept++] = *own;
            continue;
        }
        spoke *joined = &self->spokes.at[kept - 1];
        joined->lines |= own->lines;
        joined->left |= own->left;
        joined->right |= own->right;
    }
    self->spokes.count = kept;
}

static void go_round(junction *self)
{
    HL_SORT(self->spokes, by_direction);
    join_coincident_spokes(self);
    shape_set faces = 0;
    HL_EACH (const spoke, own, self->spokes)
        faces = faces_after(own, faces);
    HL_EACH (const spoke, own, self->spokes) {
        shape_set before = faces, borders = own->left | own->right;
        faces = faces_after(own, faces);
        for (size_t i = 0; i < self->count; i++) {
            visitor *one = &self->visitors[i];
            if (faces & only(i)) {
                one->overlaps |= faces;
                one->outside_of |= ~faces;
            }
            if (own->lines & only(i)) {
                one->overlaps |= before & faces;
                one->outside_of |= ~(before | faces | own->lines);
            }
            if (borders & only(i))
                one->shares_border |= borders;
        }
    }
}

static bool note_pair(const junction *self, size_t i, size_t k, hl_point where)
{
    const visitor *a = &self->visitors[i], *b = &self->visitors[k];
    unsigned flags = 0;
    if ((a->overlaps & only(k)) || (b->overlaps & only(i)))
        flags |= HL_OVERLAP;
    if (a->shares_border & only(k))
        flags |= HL_SHARE_BORDER;
    if (a->outside_of & only(k))
        flags |= hl_outside_flag(a->shape, b->shape);
    if (b->outside_of & only(i))
        flags |= hl_outside_flag(b->shape, a->shape);
    if (!hl_note_encounter(self->relations, a->shape, b->shape, flags, where))
        return false;
    if (a->starts)
        hl_note_within(self->relations, a->shape, b->shape, a->starts);
    if (b->starts)
        hl_note_within(self->relations, b->shape, a->shape, b->starts);
    return true;
}

static bool relate_at(junction *self, size_t node)
{
    const bool *concerned = self->relations->concerned;
    if (!gather(self, node))
        return false;
    if (self->count < 2)
        return true;
    go_round(self);
    hl_point where = hl_end_point(self->graph, self->graph->nodes.at[node].first_end, 0);
    for (size_t i = 0; i < self->count; i++)
        for (size_t k = 0; k < i; k++)
            if ((concerned[self->visitors[i].shape] || concerned[self->visitors[k].shape]) &&
                !note_pair(self, i, k, where))
                return false;
    return true;
}

bool hl_relate_at_nodes(const hl_survey *survey, hl_relations *relations)
{
    const hl_graph *graph = &survey->graph;
    junction self = {graph, relations};
    bool *wanted = HL_NEW(bool, graph->nodes.count), ok = wanted != NULL;
    HL_EACH (const hl_use, use, graph->uses)
        for (int side = 0; ok && side < 2; side++)
            wanted[graph->arcs.at[use->arc].nodes[side]] |= relations->concerned[hl_use_shape(graph, use)];
    for (size_t node = 0; ok && node < graph->nodes.count; node++)
        ok = !wanted[node] || (relate_at(&self, node) && hl_team_goes_on(survey->team));
    free(wanted);
    free(self.spokes.at);
    return ok;
}
