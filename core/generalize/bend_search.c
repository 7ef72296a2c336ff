/* All lengths here are in widths. */
#include "generalize/bend_search.h"

#include "geometry/plane/predicates.h"

/* The way round a bend is longer than this. A half circle's is 1.57, and a corner counts as a bend where it
 * is sharper than 70 degrees. */
#define LEAST_DETOUR 1.75
/* A chord ends on a vertex or at least this far from one, and is this much shorter than the width. */
#define CLEARANCE 0.01
/* Along a segment, chords are tried for this far after another edge comes within reach. Farther on they would
 * fail for the same reason, so a long segment costs no more than a short one. */
#define TRIED_LENGTH 1.5

/* A point of the coarse line. */
typedef struct {
    size_t edge;
    double share;
} position;

/* The search for a chord that starts on one edge, in that edge's frame. */
typedef struct {
    hl_bend_search *search;
    const hl_point *kept; /* the centre of a disc that no chord may cut off, or NULL */
    hl_edge_frame frame;
    hl_point course;
    position from, to;
    size_t candidates; /* how many of the nearby edges, from the first, a chord may end on */
    size_t obstacle;   /* the nearby edge that was last in a chord's way, and is likely to be again */
} attempt;

static hl_coarse_vertex vertex_at(const hl_coarse_line *line, position at)
{
    const hl_coarse_vertex *a = &line->vertices.at[at.edge], *b = a + 1;
    if (at.share == 1)
        return *b;
    return (hl_coarse_vertex){hl_between(a->at, b->at, at.share), a->place + at.share * (b->place - a->place),
                              a->length + at.share * (b->length - a->length),
                              a->area + at.share * (b->area - a->area)};
}

static bool may_end_on(const attempt *self, const hl_edge *edge)
{
    const hl_coarse_vertex *vertices = self->search->line.vertices.at;
    if (edge->number <= self->from.edge ||
        vertices[edge->number + 1].length - vertices[self->from.edge].length <= LEAST_DETOUR)
        return false;
    hl_point course = hl_sub(edge->end, edge->start);
    if (edge->number == self->from.edge + 1)
        return hl_dot(self->course, course) < 0;
    /* Edges that run side by side in one direction, as the turns of a spiral do, are not the sides of a bend.
     */
    double side = hl_cross(self->course, edge->start);
    return side * hl_cross(self->course, edge->end) <= 0 || side * hl_cross(course, edge->start) <= 0 ||
           side * hl_cross(course, hl_sub(edge->start, self->course)) <= 0;
}

static bool gather_edge(void *context, const hl_edge *edge)
{
    attempt *self = context;
    double start = hl_cross(self->course, edge->start), end = hl_cross(self->course, edge->end);
    if (start * end > 0 && HL_MIN(start * start, end * end) > hl_dot(self->course, self->course))
        return true;
    if (!HL_PUSH(self->search->nearby, *edge))
        return false;
    if (may_end_on(self, edge)) {
        HL_SWAP(hl_edge, self->search->nearby.at[self->candidates], HL_LAST(self->search->nearby));
        self->candidates++;
    }
    return true;
}

static bool gather_nearby(attempt *self)
{
    const hl_coarse_line *line = &self->search->line;
    self->frame = hl_frame_of_edge(line, self->from.edge);
    self->course = hl_to_edge_frame(&self->frame, line->vertices.at[self->from.edge + 1].at);
    self->search->nearby.count = self->candidates = self->obstacle = 0;
    hl_box box = hl_box_grown(hl_box_between((hl_point){0, 0}, self->course), 1);
    return hl_visit_edges(line, &self->frame, box, gather_edge, self);
}

static bool is_on_edge(position at, size_t edge)
{
    return edge == at.edge || (at.share == 0 && edge + 1 == at.edge) ||
           (at.share == 1 && edge == at.edge + 1);
}

static bool obstructs(const attempt *self, const hl_edge *edge, hl_point start, hl_point end)
{
    return hl_boxes_meet(hl_box_between(start, end), hl_box_between(edge->start, edge->end)) &&
           !is_on_edge(self->from, edge->number) && !is_on_edge(self->to, edge->number) &&
           hl_segment_contact(start, end, edge->start, edge->end) != HL_APART;
}

/* Whether the chord and the line between its ends make one simple loop. */
static bool closes_loop(attempt *self, hl_point start, hl_point end)
{
    const hl_edge *nearby = self->search->nearby.at;
    if (obstructs(self, &nearby[self->obstacle], start, end))
        return false;
    for (size_t i = 0; i < self->search->nearby.count; i++)
        if (obstructs(self, &nearby[i], start, end)) {
            self->obstacle = i;
            return false;
        }
    return true;
}

static bool passes_clear_of(const attempt *self, hl_point centre, double radius, hl_point start, hl_point end)
{
    return hl_segment_distance2(hl_to_edge_frame(&self->frame, centre), start, end) >= radius * radius;
}

/* A disc that touches the inside of the loop, and that the chord does not cut, is in the loop. */
static bool loop_holds_disc(const attempt *self, hl_line_side inside, hl_point start, hl_point end)
{
    hl_disc disc = {self->from.edge};
    while (hl_find_disc(&self->search->discs, inside, disc.edge + 1, self->to.edge, &disc))
        if (passes_clear_of(self, disc.centre, HL_DISC_RADIUS, start, end))
            return true;
    return false;
}

/* Rounding a place moves its point, by a large part of the width if that is tiny beside the segment. */
static bool is_within_width(const attempt *self, double from, double to)
{
    hl_point start = hl_to_edge_frame(&self->frame, hl_coarse_source_point(&self->search->line, from));
    hl_point end = hl_to_edge_frame(&self->frame, hl_coarse_source_point(&self->search->line, to));
    return !hl_same(start, end) && hl_distance2(start, end) <= 1;
}

/* Whether a direction is passed on the way anticlockwise from one to another. */
static bool is_between(hl_point first, hl_point direction, hl_point last)
{
    bool past_first = hl_cross(first, direction) > 0, before_last = hl_cross(direction, last) > 0;
    return hl_cross(first, last) >= 0 ? past_first && before_last : past_first || before_last;
}

static hl_point course_of(const hl_coarse_line *line, size_t edge)
{
    return hl_sub(line->vertices.at[edge + 1].at, line->vertices.at[edge].at);
}

/* Whether the line comes from inside the loop or goes on into it, as a spiral does. */
static bool runs_into_loop(const attempt *self, hl_line_side inside, hl_point chord)
{
    const hl_coarse_line *line = &self->search->line;
    size_t first = self->from.edge, last = self->to.edge;
    size_t before = self->from.share == 0 && first > 0 ? first - 1 : first;
    size_t after = self->to.share == 1 && last + 1 < hl_edge_count(line) ? last + 1 : last;
    hl_point back = hl_times(course_of(line, before), -1);
    if (inside == HL_LEFT_SIDE)
        return is_between(course_of(line, first), back, chord) ||
               is_between(chord, hl_times(course_of(line, after), -1), course_of(line, last));
    return is_between(chord, back, course_of(line, first)) ||
           is_between(course_of(line, last), hl_times(course_of(line, after), -1), chord);
}

static bool closes_bend(attempt *self, hl_point start)
{
    const hl_coarse_line *line = &self->search->line;
    hl_coarse_vertex from = vertex_at(line, self->from), to = vertex_at(line, self->to);
    hl_point end = hl_to_edge_frame(&self->frame, to.at), origin = line->vertices.at[0].at;
    if (to.length - from.length <= LEAST_DETOUR)
        return false;
    double area = to.area - from.area + hl_cross(hl_sub(to.at, origin), hl_sub(from.at, origin));
    hl_line_side inside = area > 0 ? HL_LEFT_SIDE : HL_RIGHT_SIDE;
    if (runs_into_loop(self, inside, hl_sub(to.at, from.at)))
        return false;
    return (!self->kept || passes_clear_of(self, *self->kept, HL_DISC_OFFSET, start, end)) &&
           closes_loop(self, start, end) && !loop_holds_disc(self, inside, start, end) &&
           is_within_width(self, from.place, to.place);
}

/* Tries the points of an edge that are within reach, from the farthest along it. Leaves `to` at the one
 * found. */
static bool find_end_on(attempt *self, const hl_edge *edge, hl_point start)
{
    self->to = (position){edge->number, 1};
    bool reaches_end = hl_distance2(start, edge->end) <= 1;
    if (reaches_end && closes_bend(self, start))
        return true;
    if (!hl_edge_is_segment(&self->search->line, edge->number))
        return false;
    hl_shares reach = hl_shares_near_point(edge->start, edge->end, start, 1 - CLEARANCE);
    if (reach.low >= 1 || reach.high <= 0)
        return false;
    double length = hl_distance(edge->start, edge->end), step = HL_COARSE_STEP / length;
    double least = fmax(reach.low, CLEARANCE / length);
    self->to.share = reaches_end ? 1 - step : fmin(reach.high, 1 - CLEARANCE / length);
    for (; self->to.share >= least; self->to.share -= step)
        if (closes_bend(self, start))
            return true;
    return false;
}

/* Finds the farthest end for a chord from `from`. */
static bool find_end(attempt *self)
{
    hl_point start = hl_times(self->course, self->from.share);
    position best = self->from;
    for (size_t i = 0; i < self->candidates; i++) {
        const hl_edge *edge = &self->search->nearby.at[i];
        if (edge->number > best.edge && find_end_on(self, edge, start))
            best = self->to;
    }
    self->to = best;
    return best.edge > self->from.edge;
}

/* The next share of the edge from which a chord is worth trying, or infinity. */
static double next_start(const attempt *self)
{
    double length = hl_norm(self->course), least = self->from.share + HL_COARSE_STEP / length,
           next = INFINITY;
    double most = 1 - HL_COARSE_STEP / 2 / length;
    if (least > most || !hl_edge_is_segment(&self->search->line, self->from.edge))
        return INFINITY;
    for (size_t i = 0; i < self->candidates && next > least; i++) {
        hl_shares reach = hl_shares_near_edge((hl_point){0, 0}, self->course, &self->search->nearby.at[i],
                                              1 - 2 * CLEARANCE);
        if (least <= fmin(reach.high, fmax(reach.low, 0) + TRIED_LENGTH / length))
            next = fmin(next, fmax(reach.low, least));
    }
    return next <= most ? next : INFINITY;
}

/* Finds the first chord that starts on the edge, at `from` or after it. */
static bool find_chord(attempt *self)
{
    for (; self->candidates && self->from.share < 1; self->from.share = next_start(self))
        if (find_end(self))
            return true;
    return false;
}

static bool search_line(hl_bend_search *search, const hl_point *kept, hl_bends *bends)
{
    const hl_coarse_line *line = &search->line;
    attempt self = {search, kept};
    for (size_t tried = 1; self.from.edge + 1 < hl_edge_count(line); tried++) {
        if (self.from.edge % HL_EDGES_IN_RUN == 0 &&
            hl_run_heads_one_way(line, self.from.edge / HL_EDGES_IN_RUN)) {
            self.from = (position){self.from.edge + HL_EDGES_IN_RUN, 0};
            continue;
        }
        if (!gather_nearby(&self) || (tried % 256 == 0 && !hl_team_goes_on(search->team)))
            return false;
        if (!find_chord(&self)) {
            self.from = (position){self.from.edge + 1, 0};
            continue;
        }
        if (!HL_PUSH(*bends, (hl_bend){vertex_at(line, self.from).place, vertex_at(line, self.to).place}))
            return false;
        self.from = self.to.share < 1 ? self.to : (position){self.to.edge + 1, 0};
    }
    return true;
}

/* A width that doubles cannot resolve makes no bends, and steps of it would never get anywhere. */
static bool is_resolvable(hl_path line, hl_bend stretch, const hl_gauge *width)
{
    for (size_t i = (size_t)stretch.from; (double)i < stretch.to + 1; i++)
        if (!hl_is_resolvable(width, line.points[i], 0))
            return false;
    return true;
}

static bool lay(hl_bend_search *search, hl_path line, hl_bend stretch, hl_gauge width)
{
    return hl_coarse_line_lay(&search->line, line, stretch.from, stretch.to, width) &&
           hl_discs_begin(&search->discs, &search->line);
}

bool hl_find_bends(hl_bend_search *search, hl_path line, hl_bend stretch, hl_gauge width, hl_bends *bends)
{
    if (stretch.to <= floor(stretch.from) + 1 || !is_resolvable(line, stretch, &width))
        return true;
    return lay(search, line, stretch, width) && search_line(search, NULL, bends);
}

bool hl_find_ring_bends(hl_bend_search *search, hl_path ring, bool starts_anywhere, hl_gauge width,
                        hl_bends *bends)
{
    hl_bend whole = {0, (double)ring.count - 1};
    hl_disc widest;
    if (!is_resolvable(ring, whole, &width))
        return true;
    if (!lay(search, ring, whole, width))
        return false;
    if (!hl_find_inner_disc(&search->discs, &widest))
        return true;
    if (starts_anywhere) {
        double start = vertex_at(&search->line, (position){widest.edge, widest.share}).place;
        if (!lay(search, ring, (hl_bend){start, start + whole.to}, width))
            return false;
    }
    return search_line(search, &widest.centre, bends);
}

void hl_bend_search_free(hl_bend_search *search)
{
    hl_coarse_line_free(&search->line);
    hl_discs_free(&search->discs);
    free(search->nearby.at);
}
