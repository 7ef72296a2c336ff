#include "geometry/chords/chords.h"

#include "geometry/chords/chording.h"

static bool list_part(hl_chording *chording, const hl_part *part, uint32_t shape)
{
    const hl_shapes *source = chording->source;
    if (part->count == 1)
        return HL_PUSH(chording->straights, (hl_straight){part->first, part->first});
    for (uint32_t i = part->first; i + 1 < part->first + part->count;) {
        size_t arc = chording->owners.count;
        if (arc < source->arcs.count && source->arcs.at[arc].first == i) {
            if (!HL_PUSH(chording->owners, shape))
                return false;
            i = source->arcs.at[arc].last;
        } else {
            if (!HL_PUSH(chording->straights, (hl_straight){i, i + 1}))
                return false;
            i++;
        }
    }
    return true;
}

static bool list_straights_and_arcs(hl_chording *chording)
{
    const hl_shapes *source = chording->source;
    for (uint32_t shape = 0; shape < source->shapes.count; shape++) {
        size_t end = hl_shape_start(source, shape + 1).first_part;
        for (size_t part = source->shapes.at[shape].first_part; part < end; part++)
            if (!list_part(chording, &source->parts.at[part], shape))
                return false;
    }
    return true;
}

/* A vertex that goes into a segment or an arc of the source, at a share of the way along it. */
typedef struct {
    uint32_t after; /* the source's vertex at which that starts */
    uint32_t until; /* and ends */
    double t;
    hl_point at;
} insertion;

typedef struct {
    hl_chording *chording;
    HL_ARRAY(insertion) insertions;
    const hl_straight *straight; /* the one that is being looked at */
} assembler;

/* Where an arc touches a straight segment, both need the vertex, or rounding would part them or cross them.
 */
static bool insert_if_touching(void *context, size_t number)
{
    assembler *self = context;
    const hl_chording *chording = self->chording;
    const hl_chord *chord = &chording->chords.at[number];
    const hl_straight *straight = self->straight;
    hl_point from = chording->source->points.at[straight->from],
             to = chording->source->points.at[straight->to];
    hl_point at = chord->bulge.from;
    if (chord->start == 0 || hl_same(from, to) || hl_same(at, from) || hl_same(at, to))
        return true;
    hl_bulge_place place = hl_bulge_locate((hl_bulge){from, to, 0}, at);
    bool touches = place.t > 0 && place.t < 1 && fabs(place.from_chord) <= hl_on_arc_margin(chord->bulge);
    return !touches || HL_PUSH(self->insertions, (insertion){straight->from, straight->to, place.t, at});
}

static bool insert_touches(assembler *self)
{
    const hl_point *points = self->chording->source->points.at;
    HL_EACH (const hl_straight, straight, self->chording->straights) {
        self->straight = straight;
        if (!hl_box_tree_search(&self->chording->tree,
                                hl_box_between(points[straight->from], points[straight->to]), 0,
                                insert_if_touching, self))
            return false;
    }
    return true;
}

static int compare_chords(const void *first, const void *second)
{
    const hl_chord *a = first, *b = second;
    return a->piece != b->piece ? HL_ORDER(a->piece, b->piece) : HL_ORDER(a->start, b->start);
}

static bool insert_chords(assembler *self)
{
    hl_chording *chording = self->chording;
    HL_SORT(chording->chords, compare_chords);
    for (uint32_t i = 0; i < chording->chords.count; i++) {
        hl_arc_piece *owner = &chording->pieces.at[chording->chords.at[i].piece];
        if (owner->chord_count++ == 0)
            owner->first_chord = i;
    }
    HL_EACH (const hl_arc_piece, piece, chording->pieces) {
        const hl_arc_piece *twin = &chording->pieces.at[piece->twin];
        const hl_source_arc *arc = &chording->source->arcs.at[piece->arc];
        for (size_t i = 0; i < twin->chord_count; i++) {
            const hl_chord *chord =
                &chording->chords.at[twin->first_chord + (piece->backwards ? twin->chord_count - 1 - i : i)];
            double share = piece->backwards ? 1 - chord->end : chord->start;
            insertion vertex = {arc->first, arc->last, piece->start + share * (piece->end - piece->start),
                                piece->backwards ? chord->bulge.to : chord->bulge.from};
            if (!HL_PUSH(self->insertions, vertex))
                return false;
        }
    }
    return true;
}

static int compare_insertions(const void *first, const void *second)
{
    const insertion *a = first, *b = second;
    return a->after != b->after ? HL_ORDER(a->after, b->after) : HL_ORDER(a->t, b->t);
}

static double value_at(const double *values, size_t first, const insertion *place)
{
    if (!values)
        return 0;
    double start = values[place->after - first];
    return place->t == 0 ? start : start + place->t * (values[place->until - first] - start);
}

static bool add_vertex(hl_shapes *result, hl_path path, size_t first, const insertion *place)
{
    return hl_add_vertex(result, place->at, value_at(path.z, first, place), value_at(path.m, first, place));
}

/* `next` is the first insertion that has not been passed. Each arc has one at its own start, so that its old
 * chords are left out even where it needs no vertex. */
static bool add_part(const assembler *self, size_t number, size_t *next, hl_shapes *result)
{
    const hl_shapes *source = self->chording->source;
    const hl_part *part = &source->parts.at[number];
    hl_path path = hl_part_path(source, number);
    bool ok = hl_begin_part(result, *part);
    for (uint32_t i = part->first, until = 0; ok && i < part->first + part->count; i = until) {
        until = i + 1;
        ok = add_vertex(result, path, part->first, &(insertion){i, i, 0, source->points.at[i]});
        for (; ok && *next < self->insertions.count && self->insertions.at[*next].after == i; ++*next) {
            const insertion *vertex = &self->insertions.at[*next];
            until = vertex->until;
            if (!part->rigid && !hl_same(vertex->at, HL_LAST(result->points)))
                ok = add_vertex(result, path, part->first, vertex);
        }
    }
    return ok;
}

static bool assemble(assembler *self, hl_shapes *result)
{
    const hl_shapes *source = self->chording->source;
    bool ok = insert_touches(self) && insert_chords(self);
    HL_SORT(self->insertions, compare_insertions);
    for (size_t shape = 0, next = 0; ok && shape < source->shapes.count; shape++) {
        ok = hl_begin_like(result, source, shape);
        size_t end = hl_shape_start(source, shape + 1).first_part;
        for (size_t part = source->shapes.at[shape].first_part; ok && part < end; part++)
            ok = add_part(self, part, &next, result);
    }
    return ok;
}

bool hl_choose_chords(const hl_shapes **shapes, hl_chord_rules rules, hl_shapes *room)
{
    if (!(*shapes)->arcs.count)
        return true;
    hl_chording chording = {.source = *shapes, .rules = rules};
    assembler self = {.chording = &chording};
    bool ok = list_straights_and_arcs(&chording) && hl_cut_into_pieces(&chording) &&
              hl_split_chords(&chording) && assemble(&self, room);
    free(self.insertions.at);
    free(chording.owners.at);
    free(chording.straights.at);
    free(chording.pieces.at);
    free(chording.chords.at);
    hl_box_tree_free(&chording.tree);
    *shapes = room;
    return ok;
}

hl_status hl_shapes_linearize(const hl_shapes *shapes, hl_shapes **result, hl_error *error)
{
    hl_shapes *made = hl_shapes_new();
    bool ok = made && hl_choose_chords(&shapes, (hl_chord_rules){.allows_rounding = true}, made);
    for (size_t shape = 0; ok && shapes != made && shape < shapes->shapes.count; shape++)
        ok = hl_copy_shape(made, shapes, shape);
    return hl_shapes_deliver(made, hl_allocated(ok, error), result);
}
