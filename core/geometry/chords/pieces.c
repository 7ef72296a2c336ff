#include "geometry/chords/chording.h"

typedef struct {
    uint32_t arc;
    double t;
    hl_point at;
} cut;

typedef struct {
    hl_chording *chording;
    hl_box_tree tree;
    hl_indices arcs; /* of each item of the tree */
    HL_ARRAY(cut) cuts;
    hl_doubles roundings; /* of each arc */
    /* The vertex that is being looked for, and the arc that ends there or HL_NONE. */
    hl_point vertex;
    uint32_t arc;
} cutter;

/* The share of a chord's tolerance that rounding may take. That is a fiftieth of the job's, which is as far
 * as straight borders are welded by default. */
#define ROUNDING_SHARE 0.08

/* So many chords lose under 0.04% of the area between an arc and its one chord, up to a half circle. */
#define CHORDS_FOR_AREA 64

static bool has_decimals(double value, double power_of_ten)
{
    double scaled = value * power_of_ten;
    return fabs(scaled - round(scaled)) <= 1e-15 * fabs(scaled);
}

/* How far from an arc its circle's other points may seem to be, if all were rounded as its ends are. Each is
 * up to 0.7 of the last decimal off, and the circle through three of them about twice that. Cadastres have
 * three decimals, and a coordinate with fewer is taken to be exact. */
static double rounding_of(const hl_chording *chording, size_t number)
{
    hl_bulge arc = hl_source_bulge(chording->source, number);
    double tolerance = chording->source->arcs.at[number].tolerance;
    double most = tolerance > 0 ? ROUNDING_SHARE * tolerance : INFINITY;
    double power = 1e3;
    for (int decimals = 3; chording->rules.allows_rounding && decimals <= 12; decimals++) {
        if (has_decimals(arc.from.x, power) && has_decimals(arc.from.y, power) &&
            has_decimals(arc.to.x, power) && has_decimals(arc.to.y, power))
            return fmin(3 / power, most);
        power *= 10;
    }
    return 0;
}

/* How far apart two arcs may be and yet be of one circle. Two of one shape are never joined, however near. */
static double allowed_gap(const cutter *self, uint32_t a, uint32_t b)
{
    if (self->chording->owners.at[a] == self->chording->owners.at[b])
        return 0;
    return fmin(self->roundings.at[a], self->roundings.at[b]);
}

static bool lies_along(hl_bulge arc, hl_point point, double gap)
{
    hl_bulge_place place = hl_bulge_locate(arc, point);
    return place.t >= 0 && place.t <= 1 && fabs(place.from_arc) <= gap;
}

/* Whether `other`, which starts beside `arc`, stays within `gap` of it until one of them ends. */
static bool runs_along(hl_bulge arc, hl_bulge other, double gap)
{
    double end = 1;
    const hl_point ends[] = {arc.from, arc.to};
    for (size_t i = 0; i < 2; i++)
        if (lies_along(other, ends[i], gap))
            end = fmin(end, hl_bulge_locate(other, ends[i]).t);
    return lies_along(arc, hl_bulge_point(other, end / 3), gap) &&
           lies_along(arc, hl_bulge_point(other, 0.9 * end), gap);
}

/* A long arc has a box that is mostly empty, so the items are the chords that it was read with. */
static bool index_arcs(cutter *self)
{
    const hl_shapes *source = self->chording->source;
    HL_ARRAY(hl_box) boxes = {0};
    bool ok = true;
    for (uint32_t number = 0; ok && number < source->arcs.count; number++) {
        const hl_source_arc *arc = &source->arcs.at[number];
        ok = HL_PUSH(self->roundings, rounding_of(self->chording, number));
        for (uint32_t i = arc->first; ok && i < arc->last; i++) {
            hl_bulge chord = {source->points.at[i], source->points.at[i + 1],
                              arc->half_turn / (arc->last - arc->first)};
            double margin =
                fabs(hl_bulge_sagitta(chord)) + hl_on_arc_margin(chord) + self->roundings.at[number];
            ok = HL_PUSH(boxes, hl_box_grown(hl_box_between(chord.from, chord.to), margin)) &&
                 HL_PUSH(self->arcs, number);
        }
    }
    ok = ok && hl_box_tree_build(&self->tree, boxes.at, boxes.count);
    free(boxes.at);
    return ok;
}

static bool is_cut_by_vertex(const cutter *self, uint32_t number)
{
    const hl_chording *chording = self->chording;
    hl_bulge arc = hl_source_bulge(chording->source, number);
    double margin = hl_on_arc_margin(arc);
    if (hl_distance(self->vertex, arc.from) <= margin || hl_distance(self->vertex, arc.to) <= margin)
        return false;
    if (lies_along(arc, self->vertex, margin))
        return true;
    double gap = self->arc == HL_NONE ? 0 : allowed_gap(self, number, self->arc);
    if (gap == 0 || !lies_along(arc, self->vertex, gap))
        return false;
    hl_bulge other = hl_source_bulge(chording->source, self->arc);
    return runs_along(arc, hl_same(other.from, self->vertex) ? other : hl_bulge_reversed(other), gap);
}

static bool cut_if_on_arc(void *context, size_t item)
{
    cutter *self = context;
    uint32_t number = self->arcs.at[item];
    if (!is_cut_by_vertex(self, number))
        return true;
    double t = hl_bulge_locate(hl_source_bulge(self->chording->source, number), self->vertex).t;
    return HL_PUSH(self->cuts, (cut){number, t, self->vertex});
}

static bool cut_at_vertex(cutter *self, uint32_t vertex)
{
    self->vertex = self->chording->source->points.at[vertex];
    return hl_box_tree_search(&self->tree, hl_box_between(self->vertex, self->vertex), 0, cut_if_on_arc,
                              self);
}

static bool find_cuts(cutter *self)
{
    const hl_chording *chording = self->chording;
    self->arc = HL_NONE;
    HL_EACH (const hl_straight, straight, chording->straights)
        if (!cut_at_vertex(self, straight->from) || !cut_at_vertex(self, straight->to))
            return false;
    for (self->arc = 0; self->arc < chording->source->arcs.count; self->arc++) {
        const hl_source_arc *arc = &chording->source->arcs.at[self->arc];
        if (!cut_at_vertex(self, arc->first) || !cut_at_vertex(self, arc->last))
            return false;
    }
    return true;
}

static int compare_points(hl_point a, hl_point b)
{
    return a.x != b.x ? HL_ORDER(a.x, b.x) : HL_ORDER(a.y, b.y);
}

static int compare_cuts(const void *first, const void *second)
{
    const cut *a = first, *b = second;
    if (a->arc != b->arc)
        return HL_ORDER(a->arc, b->arc);
    return a->t != b->t ? HL_ORDER(a->t, b->t) : compare_points(a->at, b->at);
}

static bool add_piece(hl_chording *chording, cut start, cut end)
{
    double half_turn = chording->source->arcs.at[start.arc].half_turn * (end.t - start.t);
    hl_arc_piece piece = {.bulge = {start.at, end.at, half_turn},
                          .start = start.t,
                          .end = end.t,
                          .arc = start.arc,
                          .backwards = hl_before(end.at, start.at)};
    if (piece.backwards)
        piece.bulge = hl_bulge_reversed(piece.bulge);
    return HL_PUSH(chording->pieces, piece);
}

static bool make_pieces(cutter *self)
{
    HL_SORT(self->cuts, compare_cuts);
    size_t next = 0;
    for (uint32_t number = 0; number < self->chording->source->arcs.count; number++) {
        hl_bulge arc = hl_source_bulge(self->chording->source, number);
        cut last = {number, 0, arc.from};
        for (; next < self->cuts.count && self->cuts.at[next].arc == number; next++) {
            if (hl_distance(self->cuts.at[next].at, last.at) <= hl_on_arc_margin(arc))
                continue;
            if (!add_piece(self->chording, last, self->cuts.at[next]))
                return false;
            last = self->cuts.at[next];
        }
        if (!add_piece(self->chording, last, (cut){number, 1, arc.to}))
            return false;
    }
    return true;
}

static int compare_ends(const hl_arc_piece *a, const hl_arc_piece *b)
{
    int order = compare_points(a->bulge.from, b->bulge.from);
    return order ? order : compare_points(a->bulge.to, b->bulge.to);
}

static int compare_pieces(const void *first, const void *second, void *context)
{
    const hl_arc_piece *pieces = context;
    const hl_arc_piece *a = pieces + *(const uint32_t *)first, *b = pieces + *(const uint32_t *)second;
    int order = compare_ends(a, b);
    return order ? order : HL_ORDER(a->bulge.half_turn, b->bulge.half_turn);
}

static bool are_twins(const cutter *self, const hl_arc_piece *a, const hl_arc_piece *b)
{
    double gap = fmax(2 * hl_on_arc_margin(a->bulge), allowed_gap(self, a->arc, b->arc));
    return compare_ends(a, b) == 0 && fabs(hl_bulge_sagitta(a->bulge) - hl_bulge_sagitta(b->bulge)) <= gap;
}

static bool add_chords(hl_chording *chording, uint32_t piece, double count, double tolerance)
{
    hl_bulge arc = chording->pieces.at[piece].bulge;
    hl_point from = arc.from;
    for (size_t i = 1; i <= (size_t)count; i++) {
        double start = (double)(i - 1) / count, end = (double)i / count;
        hl_point to = end == 1 ? arc.to : hl_bulge_point(arc, end);
        if (!HL_PUSH(chording->chords,
                     (hl_chord){{from, to, arc.half_turn / count}, start, end, tolerance, piece}))
            return false;
        from = to;
    }
    return true;
}

static double fewest_chords(const hl_chording *chording, hl_bulge arc)
{
    if (!chording->rules.keeps_area)
        return 1;
    return fmax(CHORDS_FOR_AREA, hl_bulge_chords(arc, 0));
}

/* Equal pieces get the chords that the finest of their tolerances needs. */
static bool share_chords(const cutter *self)
{
    hl_chording *chording = self->chording;
    hl_arc_piece *pieces = chording->pieces.at;
    size_t count = chording->pieces.count;
    uint32_t *order = HL_NEW(uint32_t, count);
    if (!order)
        return false;
    for (uint32_t i = 0; i < count; i++)
        order[i] = i;
    hl_sort_with(order, count, sizeof *order, compare_pieces, pieces);
    bool ok = true;
    for (size_t first = 0, i = 0; ok && first < count; first = i) {
        const hl_arc_piece *twin = &pieces[order[first]];
        double chords = fewest_chords(chording, twin->bulge), finest = INFINITY;
        for (; i < count && (i == first || are_twins(self, twin, &pieces[order[i]])); i++) {
            double tolerance = chording->source->arcs.at[pieces[order[i]].arc].tolerance;
            chords = fmax(chords, hl_bulge_chords(twin->bulge, (1 - 2 * ROUNDING_SHARE) * tolerance));
            finest = fmin(finest, tolerance);
            pieces[order[i]].twin = order[first];
        }
        ok = add_chords(chording, order[first], chords, finest);
    }
    free(order);
    return ok;
}

bool hl_cut_into_pieces(hl_chording *chording)
{
    cutter self = {.chording = chording};
    bool ok = index_arcs(&self) && find_cuts(&self) && make_pieces(&self) && share_chords(&self);
    hl_box_tree_free(&self.tree);
    free(self.arcs.at);
    free(self.cuts.at);
    free(self.roundings.at);
    return ok;
}
