/* An arc can be moved onto its chord without passing over anything, if no vertex lies between the two and no
 * line crosses the arc twice. Then every point keeps its side, and every crossing stays. Each round splits
 * each chord that fails this once, and the new vertices may call for another round. */
#include "geometry/chords/chording.h"

/* A split takes three quarters off a sagitta, so about twenty reach the margin of rounding. Rounds beyond
 * those are for a split that passes outwards through many arcs of one centre, an arc in each round. */
enum { MOST_ROUNDS = 200 };

/* As a share of the chords' tolerance, how near an arc a vertex can be and yet be welded to it by SNAP=AUTO,
 * with half as much again to spare. */
#define WELD_REACH 0.125
/* As a share of that reach, how much farther from such a vertex the chord may be than the arc. */
#define WELD_SLACK 0.125

typedef struct {
    bool fresh;  /* the chord was made in the last round */
    bool wanted; /* it has to be split, at these: */
    double t;
    hl_point at;
} split;

typedef struct {
    hl_chording *chording;
    HL_ARRAY(split) splits; /* for each chord */
    /* What the chords are being compared with: a straight segment, or another chord. */
    hl_bulge other;
    uint32_t other_piece;
    bool other_is_fresh, met;
} splitter;

/* 0 where the chord is so near its arc that it cannot hinder a weld. */
static double weld_reach(const hl_chord *chord)
{
    double reach = WELD_REACH * chord->tolerance;
    return fabs(hl_bulge_sagitta(chord->bulge)) > WELD_SLACK * reach ? reach : 0;
}

/* Of the places that ask for a split, the one nearest the middle leaves the least between chord and arc. */
static void propose(splitter *self, size_t number, double t, hl_point at)
{
    hl_bulge arc = self->chording->chords.at[number].bulge;
    split *best = &self->splits.at[number];
    if (fmin(hl_distance(at, arc.from), hl_distance(at, arc.to)) <= 4 * hl_on_arc_margin(arc))
        return;
    double off_centre = fabs(t - 0.5), best_off_centre = fabs(best->t - 0.5);
    if (!best->wanted || off_centre < best_off_centre ||
        (off_centre == best_off_centre && hl_before(at, best->at)))
        *best = (split){best->fresh, true, t, at};
}

/* A split abreast of the vertex also gives arcs of one centre parallel chords, however near they are. */
static void avoid_vertex(splitter *self, size_t number, hl_point vertex)
{
    const hl_chord *chord = &self->chording->chords.at[number];
    if (hl_same(vertex, chord->bulge.from) || hl_same(vertex, chord->bulge.to))
        return;
    hl_bulge_place place = hl_bulge_locate(chord->bulge, vertex);
    if (!(place.t > 0 && place.t < 1))
        return;
    double margin = hl_on_arc_margin(chord->bulge), reach = weld_reach(chord),
           distance = fabs(place.from_arc);
    bool between = place.from_arc < 0 && place.from_chord >= -margin;
    bool hinders_weld = distance < reach && fabs(place.from_chord) > distance + WELD_SLACK * reach;
    double snap = self->chording->rules.snap;
    bool invites_weld = distance > snap && fabs(place.from_chord) < snap;
    if (distance <= margin)
        propose(self, number, place.t, vertex);
    else if (between || hinders_weld || invites_weld)
        propose(self, number, place.t, hl_bulge_point(chord->bulge, place.t));
}

static void keep_contact(splitter *self, size_t number)
{
    const hl_chord *chord = &self->chording->chords.at[number];
    hl_bulge arc = chord->bulge, other = self->other;
    double t = hl_bulge_parallel_to(arc, other), margin = hl_on_arc_margin(arc);
    if (!(t > 0 && t < 1))
        return;
    hl_point at = hl_bulge_point(arc, t);
    hl_bulge_place place = hl_bulge_locate(other, at);
    if (!(place.t > 0 && place.t < 1))
        return;
    double start = hl_bulge_locate(other, arc.from).from_arc, end = hl_bulge_locate(other, arc.to).from_arc;
    if (fmin(fabs(start), fabs(end)) <= margin)
        return;
    if (fabs(place.from_arc) > margin) {
        bool crosses_twice = (place.from_arc > 0) != (start > 0) && (place.from_arc > 0) != (end > 0);
        if (crosses_twice)
            propose(self, number, t, at);
    } else if (other.half_turn == 0) {
        propose(self, number, t, hl_between(other.from, other.to, place.t));
    } else if (chord->piece < self->other_piece) {
        /* They touch. The other one finds this vertex on it in the next round, and so has the very same. */
        propose(self, number, t, at);
    }
}

static bool compare(void *context, size_t number)
{
    splitter *self = context;
    uint32_t piece = self->chording->chords.at[number].piece;
    if (piece == self->other_piece)
        return true;
    self->met = true;
    if (!self->other_is_fresh && !self->splits.at[number].fresh)
        return true;
    avoid_vertex(self, number, self->other.from);
    if (!hl_same(self->other.from, self->other.to)) {
        avoid_vertex(self, number, self->other.to);
        keep_contact(self, number);
    }
    return true;
}

static bool index_chords(hl_chording *chording)
{
    hl_box *boxes = HL_NEW(hl_box, chording->chords.count);
    for (size_t i = 0; boxes && i < chording->chords.count; i++) {
        const hl_chord *chord = &chording->chords.at[i];
        double margin = fabs(hl_bulge_sagitta(chord->bulge)) + hl_on_arc_margin(chord->bulge);
        double reach = fmax(weld_reach(chord), chording->rules.snap);
        boxes[i] = hl_box_grown(hl_box_between(chord->bulge.from, chord->bulge.to), margin + reach);
    }
    hl_box_tree_free(&chording->tree);
    chording->tree = (hl_box_tree){0};
    bool ok = boxes && hl_box_tree_build(&chording->tree, boxes, chording->chords.count);
    free(boxes);
    return ok;
}

/* A segment that is near no chord is near none of their halves either. */
static void compare_with_straights(splitter *self)
{
    hl_chording *chording = self->chording;
    const hl_point *points = chording->source->points.at;
    size_t kept = 0;
    self->other_piece = HL_NONE;
    self->other_is_fresh = false;
    HL_EACH (const hl_straight, straight, chording->straights) {
        self->other = (hl_bulge){points[straight->from], points[straight->to], 0};
        self->met = false;
        hl_box_tree_search(&chording->tree, hl_box_between(self->other.from, self->other.to), 0, compare,
                           self);
        if (self->met)
            chording->straights.at[kept++] = *straight;
    }
    chording->straights.count = kept;
}

static void compare_with_chords(splitter *self)
{
    hl_chording *chording = self->chording;
    for (size_t i = 0; i < chording->chords.count; i++) {
        self->other = chording->chords.at[i].bulge;
        self->other_piece = chording->chords.at[i].piece;
        self->other_is_fresh = self->splits.at[i].fresh;
        hl_box_tree_search(&chording->tree, hl_box_tree_box(&chording->tree, i), 0, compare, self);
    }
}

static bool make_splits(splitter *self)
{
    hl_chording *chording = self->chording;
    for (size_t i = 0, count = chording->chords.count; i < count; i++) {
        split made = self->splits.at[i];
        self->splits.at[i] = (split){.fresh = made.wanted};
        if (!made.wanted)
            continue;
        hl_chord *first = &chording->chords.at[i], second = *first;
        first->bulge.to = second.bulge.from = made.at;
        first->bulge.half_turn *= made.t;
        second.bulge.half_turn *= 1 - made.t;
        first->end = second.start = first->start + made.t * (first->end - first->start);
        if (!HL_PUSH(chording->chords, second) || !HL_PUSH(self->splits, (split){.fresh = true}))
            return false;
    }
    return true;
}

bool hl_split_chords(hl_chording *chording)
{
    splitter self = {.chording = chording};
    bool ok = HL_RESIZE(self.splits, chording->chords.count) && index_chords(chording);
    for (size_t i = 0; ok && i < self.splits.count; i++)
        self.splits.at[i] = (split){.fresh = true};
    for (int round = 0; ok && round < MOST_ROUNDS; round++) {
        size_t before = chording->chords.count;
        compare_with_straights(&self);
        compare_with_chords(&self);
        ok = make_splits(&self);
        if (chording->chords.count == before)
            break;
        ok = ok && index_chords(chording);
    }
    free(self.splits.at);
    return ok;
}
