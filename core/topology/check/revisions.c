/* The check of a revision: which changes of a relation between two shapes break a guarantee. */
#include "topology/check/check.h"
#include "topology/check/relations.h"

typedef struct {
    bool has_lines, has_faces; /* before the revision */
    bool stays, loses, gains;  /* it has parts afterwards; some are removed; some are added */
} shape_facts;

typedef struct {
    const hl_survey *before;
    const hl_revision *revision;
    shape_facts *shapes;
    bool *concerned, *changed;
    uint32_t *successors;
    hl_relations was, is;
    hl_pair_map covering_layers; /* see layer_key */
    hl_breaches self_crossings;
    hl_breaches *breaches;
} comparison;

static bool may(const comparison *self, unsigned liberty)
{
    return (self->revision->liberties & liberty) != 0;
}

static bool is_points(const comparison *self, uint32_t shape)
{
    return !self->shapes[shape].has_lines && !self->shapes[shape].has_faces;
}

static bool joins_its_class(const hl_removal *removal)
{
    return removal->removed && removal->taken_by != HL_NONE &&
           (removal->cause == HL_BY_CLASS_FIELD || removal->cause == HL_BY_MIN_GAP);
}

static void learn_facts(comparison *self, const hl_graph *after)
{
    const hl_graph *graph = &self->before->graph;
    for (uint32_t shape = 0; shape < graph->source->shapes.count; shape++)
        self->successors[shape] = shape;
    for (size_t i = 0; i < graph->routes.count; i++) {
        const hl_route *route = &graph->routes.at[i];
        const hl_removal *removal = &self->revision->removals[i];
        shape_facts *facts = &self->shapes[route->shape];
        facts->has_lines |= route->kind == HL_LINE;
        facts->has_faces |= hl_route_is_ring(route);
        facts->loses |= removal->removed;
        uint32_t successor = joins_its_class(removal) ? removal->taken_by : route->shape;
        bool is_first = i == 0 || route[-1].shape != route->shape;
        if (route->kind != HL_HOLE)
            self->successors[route->shape] =
                is_first || self->successors[route->shape] == successor ? successor : route->shape;
    }
    HL_EACH (const hl_addition, addition, self->revision->additions)
        self->shapes[addition->route.shape].gains = true;
    HL_EACH (const hl_route, route, after->routes)
        self->shapes[route->shape].stays = true;
}

/* Where shapes may part, taking lines or points away cannot break anything. */
static void choose_shapes(comparison *self)
{
    size_t count = self->before->graph.source->shapes.count;
    for (size_t shape = 0; shape < count; shape++) {
        const shape_facts *facts = &self->shapes[shape];
        bool matters = facts->gains || (facts->loses && (facts->has_faces || !may(self, HL_MAY_PART)));
        self->changed[shape] = matters && facts->stays;
        if (matters || self->successors[shape] != shape)
            self->concerned[shape] = self->concerned[self->successors[shape]] = true;
    }
}

static bool add_breach(const comparison *self, uint32_t a, uint32_t b, hl_point where)
{
    return HL_PUSH(*self->breaches, (hl_breach){{a, b}, where});
}

static bool is_point_and_face(const comparison *self, uint32_t a, uint32_t b)
{
    return (is_points(self, a) && self->shapes[b].has_faces) ||
           (is_points(self, b) && self->shapes[a].has_faces);
}

static bool is_sound(const comparison *self, uint32_t a, uint32_t b)
{
    return !self->before->invalid[a] && !self->before->invalid[b];
}

static bool may_gain(const comparison *self, uint32_t a, uint32_t b, unsigned gained)
{
    const hl_rules *rules = self->before->rules;
    const hl_pair_map *pairs = self->revision->may_touch;
    bool faces = self->shapes[a].has_faces || self->shapes[b].has_faces;
    bool takes_ground = may(self, HL_MAY_TAKE_GROUND) && faces && !is_point_and_face(self, a, b);
    if (may(self, HL_MAY_LEAVE_POINTS) && is_point_and_face(self, a, b))
        return true;
    if ((gained & HL_OVERLAP) && is_sound(self, a, b)) {
        bool rivals = self->shapes[a].has_faces && self->shapes[b].has_faces &&
                      hl_layer_of(rules, a) == hl_layer_of(rules, b);
        return takes_ground && !rivals;
    }
    if ((gained & HL_MEET) || ((gained & HL_CROSS) && !faces))
        return takes_ground || (pairs && hl_pair_find(pairs, a, b)) ||
               (may(self, HL_MAY_TOUCH) && !(gained & HL_CROSS));
    return true;
}

static bool is_uncovered(const comparison *self, uint32_t shape, uint32_t by, unsigned before, unsigned now)
{
    return hl_is_covered(before, shape, by) && !hl_is_covered(now, shape, by) && is_sound(self, shape, by) &&
           !may(self, HL_MAY_UNCOVER) && !is_points(self, shape);
}

/* Judges each place as it is found, so that the stage learns of all of them in one try. */
static bool judge_encounter(void *context, hl_encounter found)
{
    comparison *self = context;
    if (found.low == found.high)
        return !self->changed[found.low] ||
               HL_PUSH(self->self_crossings, (hl_breach){{found.low, found.low}, found.where});
    if (self->revision->linked && hl_pair_find(self->revision->linked, found.low, found.high))
        return true;
    unsigned before = hl_pair_flags(&self->was.pairs, found.low, found.high), gained = found.flags & ~before;
    bool uncovered =
        !may(self, HL_MAY_PART) && (is_uncovered(self, found.low, found.high, before, found.flags) ||
                                    is_uncovered(self, found.high, found.low, before, found.flags));
    if (!gained || (!uncovered && may_gain(self, found.low, found.high, gained)))
        return true;
    return add_breach(self, found.low, found.high, found.where);
}

/* A number for the layer of a shape that is no shape's number, so that a pair map can hold the two. */
static uint32_t layer_key(const comparison *self, uint32_t shape)
{
    return ~hl_layer_of(self->before->rules, shape);
}

static bool find_covering_layers(comparison *self)
{
    HL_EACH (const hl_pair_entry, pair, self->is.pairs.entries) {
        if (hl_is_covered(pair->flags, pair->low, pair->high) &&
            !hl_pair_mark(&self->covering_layers, pair->low, layer_key(self, pair->high), 1))
            return false;
        if (hl_is_covered(pair->flags, pair->high, pair->low) &&
            !hl_pair_mark(&self->covering_layers, pair->high, layer_key(self, pair->low), 1))
            return false;
    }
    return true;
}

/* Where polygons are merged, what lay in one may come to lie in another of its layer, but not in the sea, and
 * not in two. A polygon that grows is bound by this only if it shared a border, as a county does its state's.
 */
static bool loses_cover(const comparison *self, uint32_t shape, uint32_t by, unsigned before, unsigned now)
{
    const shape_facts *facts = &self->shapes[shape];
    if (!is_uncovered(self, shape, by, before, now))
        return false;
    if (!may(self, HL_MAY_PART))
        return true;
    if (!facts->stays || !self->shapes[by].has_faces || (facts->gains && !(before & HL_SHARE_BORDER)))
        return false;
    return !hl_pair_find(&self->covering_layers, shape, layer_key(self, by));
}

static bool loses_contact(const comparison *self, uint32_t a, uint32_t b)
{
    if (!is_point_and_face(self, a, b))
        return !may(self, HL_MAY_PART);
    return !may(self, HL_MAY_LEAVE_POINTS) && self->shapes[is_points(self, a) ? a : b].stays;
}

static bool judge_losses(const comparison *self)
{
    for (size_t i = 0; i < self->was.pairs.entries.count; i++) {
        const hl_pair_entry *pair = &self->was.pairs.entries.at[i];
        unsigned now = hl_pair_flags(&self->is.pairs, pair->low, pair->high);
        bool lost = (!now && loses_contact(self, pair->low, pair->high)) ||
                    loses_cover(self, pair->low, pair->high, pair->flags, now) ||
                    loses_cover(self, pair->high, pair->low, pair->flags, now);
        if (lost && !add_breach(self, pair->low, pair->high, self->was.meetings.at[i].where))
            return false;
    }
    return true;
}

/* GEOS names at most one place for a shape. Those where it crosses itself tell the stage more. */
static bool judge_shapes(comparison *self, const hl_survey *after)
{
    hl_breaches flawed = {0};
    bool *is_flawed = HL_NEW(bool, after->graph.source->shapes.count);
    bool ok = is_flawed && hl_check_validity(self->before, after, self->changed, &flawed);
    for (size_t i = 0; ok && i < flawed.count; i++)
        is_flawed[flawed.at[i].shapes[0]] = true;
    HL_EACH (const hl_breach, crossing, self->self_crossings)
        ok = ok && (!is_flawed[crossing->shapes[0]] || HL_PUSH(*self->breaches, *crossing));
    for (size_t i = 0; ok && i < self->self_crossings.count; i++)
        is_flawed[self->self_crossings.at[i].shapes[0]] = false;
    HL_EACH (const hl_breach, flaw, flawed)
        ok = ok && (!is_flawed[flaw->shapes[0]] || HL_PUSH(*self->breaches, *flaw));
    free(is_flawed);
    free(flawed.at);
    return ok;
}

bool hl_check_revision(const hl_survey *before, const hl_revision *revision, const hl_survey *after,
                       hl_breaches *breaches)
{
    size_t count = before->graph.source->shapes.count;
    comparison self = {.before = before,
                       .revision = revision,
                       .shapes = HL_NEW(shape_facts, count),
                       .concerned = HL_NEW(bool, count),
                       .changed = HL_NEW(bool, count),
                       .successors = HL_NEW(uint32_t, count),
                       .breaches = breaches};
    bool ok = self.shapes && self.concerned && self.changed && self.successors;
    if (ok) {
        learn_facts(&self, &after->graph);
        choose_shapes(&self);
    }
    self.was = (hl_relations){self.concerned, self.successors};
    self.is = (hl_relations){self.concerned, NULL, judge_encounter, &self};
    ok = ok && hl_find_relations(before, &self.was) && hl_find_relations(after, &self.is) &&
         find_covering_layers(&self) && judge_losses(&self) && judge_shapes(&self, after) &&
         (may(&self, HL_MAY_MOVE_HELD) || hl_check_held(before, revision, after, breaches)) &&
         (!before->rules->map->cell || hl_check_cell_sides(before, revision, after, breaches));
    hl_relations_free(&self.was);
    hl_relations_free(&self.is);
    hl_pair_map_free(&self.covering_layers);
    free(self.self_crossings.at);
    free(self.shapes);
    free(self.concerned);
    free(self.changed);
    free(self.successors);
    return ok;
}
