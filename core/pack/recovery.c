#include "pack/recovery.h"

#include "pack/lattice.h"

/* About how many more bits than a family step a corner and a fine move take, and what a change of lattice
 * adds. A bit more or less for any of the three changes the size of shores and coverages by under 0.3%. A
 * level finer takes one more for each coordinate. */
enum { CORNER_BITS = 4, FINE_BITS = 9, CHANGE_BITS = 6, BITS_PER_LEVEL = 2 };
/* A corner is on the lattice of this many levels up. */
enum { COARSE_LEVELS = 2 };

static bool is_multiple(double value, double cell)
{
    return (double)hl_nearest(value / cell) * cell == value;
}

static bool is_on(const hl_gauge *gauge, hl_point point, unsigned level, unsigned zone)
{
    hl_point cell = hl_lattice(gauge->size, level, zone);
    return hl_is_resolvable(gauge, point, level) && is_multiple(point.y, cell.y) &&
           is_multiple(point.x, cell.x);
}

/* A vertex is within the tolerance of the source, whose zone may be the next. */
static unsigned widest_zone(const hl_gauge *gauge, hl_point point)
{
    uint8_t own = 0;
    if (!gauge->spherical)
        return 0;
    hl_assign_zones(gauge, &point, 1, &own);
    return HL_MIN(own + 1U, HL_MAX_ZONE);
}

hl_vertex hl_locate_on_lattice(const hl_gauge *gauge, hl_point point, unsigned deepest)
{
    unsigned widest = widest_zone(gauge, point);
    for (unsigned level = 0; level <= deepest; level++) {
        if (!is_multiple(point.y, hl_lattice(gauge->size, level, 0).y))
            continue;
        for (unsigned zone = widest + 1; zone-- > 0;)
            if (is_on(gauge, point, level, zone))
                return (hl_vertex){.at = point, .level = (uint8_t)level, .zone = (uint8_t)zone};
    }
    return (hl_vertex){.at = point, .level = HL_EXACT};
}

/* The code of a family step that leads to a vertex of an arc on this lattice, or 0. */
static int32_t family_code(const hl_arc *arc, size_t index, hl_point cell)
{
    hl_lattice_point from = hl_to_cells(arc->points[index - 1], cell),
                     to = hl_to_cells(arc->points[index], cell);
    hl_point step = {(double)(to.x - from.x), (double)(to.y - from.y)};
    double length = 16 * hl_norm(step);
    /* Rounding to the lattice changes a step by less than a cell, and the heading's by a little more. */
    double slack = 16 + length / 4096;
    unsigned rung = 0;
    while (rung < HL_RUNGS && hl_ladder[rung] < length - slack)
        rung++;
    if (rung == HL_RUNGS || hl_ladder[rung] > length + slack)
        return 0;
    hl_lattice_point heading = hl_heading(hl_to_cells(arc->points[hl_previous(index - 1)], cell), from);
    int32_t boundary = hl_member_beside(step, heading, rung), count = hl_member_count(rung);
    for (int32_t member = HL_MAX(boundary - 2, -count); member < HL_MIN(boundary + 2, count); member++) {
        hl_lattice_point reached = hl_family_step(from, heading, rung, member);
        if (reached.x == to.x && reached.y == to.y)
            return hl_family_code(rung, member);
    }
    return 0;
}

/* One lattice that the pen may have at a vertex, with the cheapest way there. */
typedef struct {
    hl_vertex *vertex;
    uint32_t parent;
    int32_t bits, code;
    uint8_t level, zone;
    bool is_exact; /* the vertex is on no lattice, and leaves the pen's as it was */
} choice;

typedef struct {
    const hl_codec *codec;
    const hl_arc *arc;
    size_t index; /* of the present vertex */
    /* The first is settled. Those of the last vertex run from `last` up to `next`, and then come those of the
     * present one. */
    HL_ARRAY(choice) choices;
    uint32_t last, next, cheapest;
} search;

/* Adds a choice for the present vertex, unless it has this lattice already or is not on it. */
static bool offer(search *self, unsigned level, unsigned zone, uint32_t parent, int32_t bits)
{
    const hl_gauge *gauge = &self->codec->gauge;
    hl_vertex *vertex = &self->arc->trace.at[self->index];
    for (size_t i = self->next; i < self->choices.count; i++)
        if (self->choices.at[i].level == level && self->choices.at[i].zone == zone)
            return true;
    if (!is_on(gauge, vertex->at, level, zone))
        return true;
    hl_point cell = hl_lattice(gauge->size, level, zone);
    int32_t code = 0;
    if (self->index > 0 && self->codec->method == HL_PACK_FAMILY)
        code = family_code(self->arc, self->index, cell);
    bits += BITS_PER_LEVEL * (int32_t)level;
    if (!code)
        bits += hl_is_coarse(hl_to_cells(vertex->at, cell)) ? CORNER_BITS : FINE_BITS;
    return HL_PUSH(self->choices, (choice){vertex, parent, bits, code, (uint8_t)level, (uint8_t)zone});
}

static bool offer_to_stay(search *self, uint32_t parent)
{
    choice last = self->choices.at[parent];
    return offer(self, last.level, last.zone, parent, last.bits);
}

/* Each finer level has cells half as wide, and so may have a zone that is twice as wide. */
static bool offer_changes(search *self, int32_t bits)
{
    enum { ZONES_TO_DOUBLE = 16 };
    const hl_gauge *gauge = &self->codec->gauge;
    hl_point point = self->arc->points[self->index];
    hl_vertex coarsest = hl_locate_on_lattice(gauge, point, HL_FINEST);
    unsigned zone = coarsest.zone, widest = widest_zone(gauge, point);
    for (unsigned finer = 0; coarsest.level != HL_EXACT && finer <= COARSE_LEVELS; finer++) {
        if (!offer(self, coarsest.level + finer, zone, self->cheapest, bits))
            return false;
        if (zone + ZONES_TO_DOUBLE <= widest)
            zone += ZONES_TO_DOUBLE;
    }
    return true;
}

/* A family step that goes on from the cheapest choice is taken at once. Most vertices have one. */
static bool add_choices(search *self)
{
    choice cheapest = self->choices.at[self->cheapest];
    int32_t after_change = cheapest.bits + CHANGE_BITS;
    if (!offer_to_stay(self, self->cheapest))
        return false;
    if (self->choices.count > self->next && HL_LAST(self->choices).code)
        return true;
    for (uint32_t i = self->last; i < self->next; i++)
        if (i != self->cheapest && self->choices.at[i].bits < after_change && !offer_to_stay(self, i))
            return false;
    if (!offer_changes(self, after_change))
        return false;
    choice exact = {&self->arc->trace.at[self->index],
                    self->cheapest,
                    cheapest.bits,
                    0,
                    cheapest.level,
                    cheapest.zone,
                    .is_exact = true};
    return self->choices.count > self->next || HL_PUSH(self->choices, exact);
}

static void advance(search *self)
{
    self->last = self->cheapest = self->next;
    self->next = (uint32_t)self->choices.count;
    for (uint32_t i = self->last + 1; i < self->next; i++)
        if (self->choices.at[i].bits < self->choices.at[self->cheapest].bits)
            self->cheapest = i;
}

/* Gives the vertices so far the lattices of the cheapest way. */
static void settle(search *self)
{
    for (uint32_t i = self->cheapest; i > 0; i = self->choices.at[i].parent) {
        const choice *own = &self->choices.at[i];
        own->vertex->code = own->code;
        own->vertex->level = own->is_exact ? HL_EXACT : own->level;
        own->vertex->zone = own->zone;
    }
    self->choices.at[0] = self->choices.at[self->cheapest];
    self->choices.at[0].bits = 0;
    self->choices.count = self->next = 1;
    self->last = self->cheapest = 0;
}

/* The last vertex of a closed arc takes no move. */
static bool follow_arc(search *self, const hl_arc *arc)
{
    enum { MOST_CHOICES = 4096 };
    size_t moves = arc->count > 1 && hl_is_closed(arc->points, arc->count) ? arc->count - 1 : arc->count;
    self->arc = arc;
    for (self->index = 0; self->index < moves; self->index++) {
        if (!add_choices(self))
            return false;
        advance(self);
        if (self->choices.count > MOST_CHOICES)
            settle(self);
    }
    return true;
}

/* A borrowed arc is not encoded, so it needs only its vertices. */
bool hl_recover_traces(const hl_codec *codec, hl_packable *drawn)
{
    search self = {codec, .next = 1};
    bool ok = HL_PUSH(self.choices, (choice){0});
    for (size_t number = 0; ok && number < drawn->graph.arcs.count; number++) {
        hl_arc *arc = &drawn->graph.arcs.at[number];
        ok = HL_RESIZE(arc->trace, arc->count);
        for (size_t i = 0; ok && i < arc->count; i++)
            arc->trace.at[i] = (hl_vertex){arc->points[i], (double)i, .level = HL_EXACT};
        if (ok && !(drawn->stored && drawn->stored[number].is_borrowed))
            ok = follow_arc(&self, arc);
    }
    if (ok)
        settle(&self);
    free(self.choices.at);
    return ok;
}
