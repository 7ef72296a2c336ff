#include "generalize/bends.h"

#include "generalize/stations.h"
#include "geometry/plane/predicates.h"
#include "topology/held.h"

/* The way round a bend, in widths, is more than a half circle's. So a right angle is no bend. */
#define LEAST_DETOUR (HL_PI / 2)

typedef struct {
    hl_survey *survey;
    const hl_gauge *widths;
    uint32_t *counts;       /* for each arc */
    struct cutter *cutters; /* one for each thread */
} job;

typedef struct cutter {
    job *all;
    uint32_t number;
    const hl_arc *arc;
    hl_stations stations;
    hl_indices candidates;
    hl_points loop;
    const hl_station *from, *to; /* the jump that is being tried */
    const hl_point *heart;       /* the middle of a disc inside a ring, which no jump may cut off; or NULL */
} cutter;

static size_t segment_of(const cutter *self, double place)
{
    return (size_t)place % (self->arc->count - 1);
}

/* Whether a segment of the arc is one of those from a jump's start to its end. */
static bool is_in_bend(const cutter *self, size_t segment)
{
    size_t segments = self->arc->count - 1;
    return (segment + segments - segment_of(self, self->from->place)) % segments <=
           (size_t)self->to->place - (size_t)self->from->place;
}

static bool misses_chord(const cutter *self, uint32_t arc, hl_run run)
{
    for (size_t i = run.first; i < run.end; i++) {
        bool at_end = arc == self->number &&
                      (i == segment_of(self, self->from->place) || i == segment_of(self, self->to->place));
        if (!at_end && hl_segment_contact(self->from->at, self->to->at, hl_run_point(&run, i),
                                          hl_run_point(&run, i + 1)) != HL_APART)
            return false;
    }
    return true;
}

static bool leaf_misses_chord(void *context, size_t leaf)
{
    const cutter *self = context;
    const hl_index *index = &self->all->survey->index;
    return misses_chord(self, index->leaves.at[leaf].arc, hl_leaf_source(index, leaf));
}

static bool run_misses_chord(void *context, size_t run)
{
    const cutter *self = context;
    const hl_station *first = &self->stations.list.at[run * HL_STATIONS_IN_RUN];
    const hl_station *last = HL_MIN(first + HL_STATIONS_IN_RUN, &HL_LAST(self->stations.list));
    for (size_t i = (size_t)first->place; i <= (size_t)last->place; i++)
        if (!misses_chord(
                self, self->number,
                hl_source_run(self->arc, segment_of(self, (double)i), segment_of(self, (double)i) + 1)))
            return false;
    return true;
}

/* Whatever is in the loop either crosses into it or has a node there. */
static bool leaf_stays_out(void *context, size_t leaf)
{
    const cutter *self = context;
    const hl_index *index = &self->all->survey->index;
    const hl_leaf *own = &index->leaves.at[leaf];
    hl_run run = hl_leaf_source(index, leaf),
           loop = {self->loop.at, sizeof(hl_point), self->loop.count - 1, 0, self->loop.count - 1};
    bool turned = own->arc == self->number && self->stations.wraps;
    if (!turned &&
        ((run.first == 0 && hl_ring_holds(self->loop.at, self->loop.count, hl_run_point(&run, 0))) ||
         (hl_leaf_ends_arc(index, leaf) &&
          hl_ring_holds(self->loop.at, self->loop.count, hl_run_point(&run, run.end)))))
        return false;
    for (size_t i = run.first; i < run.end; i++) {
        bool mine = own->arc == self->number && is_in_bend(self, i);
        if (mine ? self->all->survey->contacts.pinned[self->arc->first_segment + i]
                 : (own->crossed || own->crowded) &&
                       hl_find_crossing((hl_run){run.points, run.stride, run.last_point, i, i + 1}, loop,
                                        NULL))
            return false;
    }
    return true;
}

static bool lay_loop(cutter *self)
{
    self->loop.count = 0;
    bool ok = HL_PUSH(self->loop, self->from->at);
    for (size_t i = (size_t)self->from->place + 1; ok && (double)i < self->to->place; i++)
        ok = HL_PUSH(self->loop, self->arc->points[segment_of(self, (double)i)]);
    return ok && HL_PUSH(self->loop, self->to->at);
}

static bool is_clear_of_chord(const cutter *self, hl_point centre)
{
    return hl_stations_distance(&self->stations, centre, self->from->at, self->to->at) >=
           HL_DISC_RADIUS * self->stations.width->size;
}

/* A disc that touches the inside of the loop, and that the chord does not cut, is in the loop. */
static bool holds_disc(const cutter *self)
{
    const hl_station *from = self->from, *to = self->to, *list = self->stations.list.at;
    hl_point origin = list->at;
    int side = to->area - from->area + hl_cross(hl_sub(to->at, origin), hl_sub(from->at, origin)) < 0;
    for (const hl_station *one = list + from->next_disc[side]; one < to; one = list + one->next_disc[side])
        if (is_clear_of_chord(self, one->discs[side]))
            return true;
    return false;
}

/* Sets whether the jump is to be made. False when out of memory. */
static bool judge_jump(cutter *self, bool *sound)
{
    const hl_survey *survey = self->all->survey;
    hl_box chord = hl_box_between(self->from->at, self->to->at);
    *sound = !holds_disc(self) && (!self->heart || is_clear_of_chord(self, *self->heart)) &&
             (survey->rules->topology
                  ? hl_box_tree_search(&survey->index.tree, chord, 0, leaf_misses_chord, self)
                  : hl_box_tree_search(&self->stations.tree, hl_stations_around(&self->stations, chord, 1), 0,
                                       run_misses_chord, self));
    if (!*sound)
        return true;
    if (!lay_loop(self))
        return false;
    *sound = !(self->heart && hl_ring_holds(self->loop.at, self->loop.count, *self->heart)) &&
             (!survey->rules->topology ||
              hl_box_tree_search(&survey->index.tree, hl_box_around(self->loop.at, self->loop.count), 0,
                                 leaf_stays_out, self));
    return true;
}

static bool gather_candidates(void *context, size_t run)
{
    cutter *self = context;
    const hl_stations *stations = &self->stations;
    size_t first =
        (size_t)(self->from - stations->list.at) + (size_t)(LEAST_DETOUR * HL_STATIONS_IN_WIDTH) + 1;
    for (size_t i = HL_MAX(run * HL_STATIONS_IN_RUN, first);
         i < HL_MIN((run + 1) * HL_STATIONS_IN_RUN, stations->list.count); i++) {
        const hl_station *to = &stations->list.at[i];
        if (hl_stations_distance(stations, self->from->at, to->at, to->at) <= self->stations.width->size &&
            !HL_PUSH(self->candidates, (uint32_t)i))
            return false;
    }
    return true;
}

static int descending(const void *first, const void *second)
{
    return HL_ORDER(*(const uint32_t *)second, *(const uint32_t *)first);
}

/* Sets `to` to the end of the jump from `from`, or to NULL. */
static bool find_jump(cutter *self)
{
    self->candidates.count = 0;
    hl_box around = hl_stations_around(&self->stations, hl_box_between(self->from->at, self->from->at), 1);
    if (!hl_box_tree_search(&self->stations.tree, around, 0, gather_candidates, self))
        return false;
    HL_SORT(self->candidates, descending);
    HL_EACH (const uint32_t, candidate, self->candidates) {
        bool sound = false;
        self->to = &self->stations.list.at[*candidate];
        if (!judge_jump(self, &sound))
            return false;
        if (sound)
            return true;
    }
    self->to = NULL;
    return true;
}

/* Appends the source from just after one place up to another, and the point there. */
static bool copy_until(const cutter *self, double from, double to, hl_trace *trace)
{
    double segments = self->arc->count - 1;
    for (size_t i = (size_t)from + 1;; i++) {
        double place = fmin((double)i, to), wrapped = place > segments ? place - segments : place;
        if (!HL_PUSH(*trace, (hl_vertex){.at = hl_point_at(self->arc->points, wrapped), .place = wrapped}))
            return false;
        if (place == to)
            return true;
    }
}

static bool cut_along(cutter *self, hl_trace *trace)
{
    const hl_stations *stations = &self->stations;
    double start = stations->wraps ? stations->list.at->place : 0, copied = start;
    size_t count = 0;
    bool ok = copy_until(self, start, start, trace);
    for (self->from = stations->list.at + stations->wraps; ok && self->from < &HL_LAST(stations->list);
         self->from++) {
        ok = find_jump(self) &&
             ((self->from - stations->list.at) % 64 || hl_team_goes_on(self->all->survey->team));
        if (!ok || !self->to)
            continue;
        ok = copy_until(self, copied, self->from->place, trace) &&
             copy_until(self, self->to->place, self->to->place, trace);
        copied = self->to->place;
        self->from = self->to;
        count++;
    }
    self->all->counts[self->number] = (uint32_t)count;
    ok = ok && copy_until(self, copied, start + (self->arc->count - 1), trace);
    if (ok)
        HL_LAST(*trace).at = stations->wraps ? trace->at->at : HL_LAST(*trace).at;
    trace->count *= count > 0;
    return ok;
}

/* Whether a closed arc may start anywhere: nothing else is at its node, and Z and M do not jump there. */
static bool may_turn(const hl_survey *survey, size_t number)
{
    const hl_graph *graph = &survey->graph;
    const hl_arc *arc = &graph->arcs.at[number];
    HL_EACH_END (end, graph, arc->nodes[0])
        if (hl_end_arc(end) != number)
            return false;
    HL_EACH_USE (use, graph, number) {
        hl_path path = graph->routes.at[use->route].path;
        if (path.count != arc->count || (path.z && path.z[0] != path.z[path.count - 1]) ||
            (path.m && path.m[0] != path.m[path.count - 1]))
            return false;
    }
    return !hl_node_is_held(survey, arc->nodes[0]) &&
           !hl_on_world_edge(&survey->rules->gauge, arc->points[0]);
}

static bool cut_arc(void *context, size_t number, int worker)
{
    job *all = context;
    const hl_graph *graph = &all->survey->graph;
    hl_arc *arc = &graph->arcs.at[number];
    cutter *self = &all->cutters[worker];
    self->all = all;
    self->number = (uint32_t)number;
    self->arc = arc;
    bool closed = arc->nodes[0] == arc->nodes[1];
    const hl_gauge *width = NULL;
    HL_EACH_USE (use, graph, number) {
        const hl_gauge *own = &all->widths[hl_layer_index(all->survey->rules, hl_use_shape(graph, use))];
        if (!width || own->size < width->size)
            width = own;
    }
    if (arc->count > 2 && width && width->size > 0 && !hl_arc_is_held(all->survey, number)) {
        if (!hl_lay_stations(&self->stations, arc->points, arc->count, width,
                             closed && may_turn(all->survey, number)))
            return false;
        /* A ring that is narrow all over is a feature, and not a bend in one. */
        self->heart = closed && self->stations.has_heart ? &self->stations.heart : NULL;
        if (self->stations.list.count && (!closed || self->heart) && !cut_along(self, &arc->trace))
            return false;
    }
    for (size_t i = 0, count = arc->trace.count ? 0 : arc->count; i < count; i++)
        if (!HL_PUSH(arc->trace, (hl_vertex){.at = arc->points[i], .place = (double)i}))
            return false;
    return true;
}

/* A bend of a shared border counts once in each layer that has it. */
static bool count_bends(hl_survey *survey, const uint32_t *counts)
{
    const hl_graph *graph = &survey->graph;
    for (size_t arc = 0; arc < graph->arcs.count; arc++) {
        uint32_t counted = HL_NONE;
        HL_EACH_USE (use, graph, arc) {
            uint32_t layer = hl_layer_index(survey->rules, hl_use_shape(graph, use));
            hl_tally *tally = hl_tally_of(&survey->omissions, layer);
            if (!tally)
                return false;
            if (layer != counted)
                tally->bends += counts[arc];
            counted = layer;
        }
    }
    return true;
}

bool hl_cut_bends(hl_survey *survey, const hl_gauge *widths)
{
    bool asked = false;
    for (size_t i = 0; i < survey->rules->layers.count; i++)
        asked |= widths[i].size > 0;
    if (!asked)
        return true;
    hl_team *team = survey->team;
    job all = {survey, widths, HL_NEW(uint32_t, survey->graph.arcs.count),
               HL_NEW(cutter, (size_t)team->threads)};
    bool ok = all.counts && all.cutters && hl_team_parallel(team, survey->graph.arcs.count, 4, cut_arc, &all);
    for (int i = 0; all.cutters && i < team->threads; i++) {
        hl_stations_free(&all.cutters[i].stations);
        free(all.cutters[i].candidates.at);
        free(all.cutters[i].loop.at);
    }
    free(all.cutters);
    ok = ok && count_bends(survey, all.counts);
    free(all.counts);
    return ok;
}
