/* A state is a vertex that the decoder can reach, with the cost of getting there. States wait in order of
 * their progress along the source. The hindmost is extended, through the wedge of directions that the points
 * ahead of it allow, and a state is dropped once enough others are both further on and cheaper. */
#include "pack/family.h"

#include "pack/lattice.h"

typedef struct {
    int rivals;   /* a state is dropped when this many beat it */
    int rungs;    /* how many of the longest sound rungs to try */
    int members;  /* how many members to try on each side of the source */
    float credit; /* bits for each tolerance of lead, in comparing two states */
} effort_plan;

/* A smaller credit keeps more states alive. On contours and rivers, half the default's saves 2% of the bytes,
 * and twice it costs 2%. The three constants below matter less: halving any changes the size by under 0.3%.
 */
static const effort_plan plans[] = {
    [HL_EFFORT_FAST] = {1, 1, 1, 1.5F},
    [HL_EFFORT_DEFAULT] = {1, 2, 1, 0.6F},
    [HL_EFFORT_BEST] = {3, 4, 1, 0.1F},
};

/* A bound on the work for each state; past it, the hindmost is dropped. */
enum { MOST_WAITING = 48 };
/* In place of a rung: the state starts an arc, or was reached by a corner. */
enum { NO_RUNG = HL_RUNGS, AFTER_CORNER };
/* In tolerances. A lead counts only so far: between sparse vertices, a long way costs no more than a short
 * one. */
enum { MOST_LEAD = 16 };
/* In tolerances. On a step this long a corner may cost less than a family step, and so is tried as well. */
enum { LONG_STEP = 12 };

typedef struct {
    hl_vertex vertex;
    hl_footing footing;
    float cost;
    uint32_t parent;
    uint8_t rung;
    bool left; /* the side of its turn */
} state;

typedef struct {
    double progress;
    float cost;
    int beaten;
    uint32_t state;
} waiting;

/* Where the source passes the circle of one rung. */
typedef struct {
    hl_wedge wedge;
    size_t segment;
    unsigned rung, level;
} crossing;

typedef struct {
    const hl_operation *operation;
    const hl_tube *tube;
    const hl_stretch *stretch;
    effort_plan plan;
    hl_bytes *states;
    waiting queue[MOST_WAITING]; /* the hindmost last */
    int queued;
    float best_cost; /* of a path to the end */
    uint32_t best;
    /* The state that is being extended. */
    state from;
    uint32_t from_number;
    hl_point origin;
} searcher;

static state *state_at(const searcher *search, size_t number)
{
    return (state *)search->states->data + number;
}

/* Within 0.09 of log2, from the bits of the float. */
static float rough_log2(float value)
{
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (float)bits * 0x1p-23F - 127;
}

/* The costs are in bits, and follow what the coder learns on natural linework. They only rank steps against
 * each other, so a poor figure costs bytes and never accuracy. A rung is cheapest near a usual one that rises
 * with the last. */
static float rung_cost(unsigned previous, unsigned rung)
{
    float usual = previous >= HL_RUNGS ? 3 : 0.5F + 0.25F * (float)previous;
    float off = (float)rung - usual;
    return 3.4F + (off < 0 ? -0.15F * off : 0.5F * off);
}

/* Small turns are the common ones, and a line turns the other way a little more often than the same way
 * again. */
static float member_cost(const state *from, unsigned rung, int32_t member)
{
    if (from->rung == NO_RUNG)
        return 1 + rough_log2((float)hl_member_count(rung));
    float size = (float)(member < 0 ? -1 - member : member), spread = 2.3F + 0.3F * (float)rung;
    float ratio = size / spread;
    return rough_log2(spread) + 1.15F * rough_log2(1 + ratio * ratio) +
           ((member >= 0) == from->left ? 0.15F : -0.15F);
}

static float level_cost(const hl_vertex *from, const hl_vertex *to)
{
    return from->level == to->level ? 0 : 6;
}

/* Its kind, which is cheaper after another corner, and then two coordinates. */
static float corner_cost(const searcher *search, const hl_vertex *to, hl_point at)
{
    double cells = hl_distance(search->origin, at) /
                   (HL_COARSE * HL_CELL * hl_level_scale(HL_MIN(to->level, HL_FINEST)));
    return (search->from.rung == AFTER_CORNER ? 7.0F : 11.0F) + 2 * rough_log2((float)cells + 1) +
           level_cost(&search->from.vertex, to);
}

static bool beats(const searcher *search, double progress, float cost, double other_progress,
                  float other_cost)
{
    float lead = (float)(progress - other_progress);
    /* This is the innermost test, and & spares it a branch that cannot be predicted. */
    return (lead >= 0) & (cost <= other_cost + search->plan.credit * HL_MIN(lead, MOST_LEAD));
}

/* How many waiting states beat one with this progress and cost. */
static int count_rivals(const searcher *search, double progress, float cost)
{
    int rivals = cost >= search->best_cost ? search->plan.rivals : 0;
    for (int i = 0; i < search->queued; i++)
        rivals += beats(search, search->queue[i].progress, search->queue[i].cost, progress, cost);
    return rivals;
}

static bool add_state(searcher *search, const state *added, double progress, int rivals)
{
    waiting entry = {progress, added->cost, rivals, (uint32_t)(search->states->size / sizeof(state))};
    state *stored = (state *)hl_put_space(search->states, sizeof(state));
    if (!stored)
        return false;
    *stored = *added;
    int kept = 0;
    for (int i = 0; i < search->queued; i++) {
        waiting other = search->queue[i];
        other.beaten += beats(search, progress, entry.cost, other.progress, other.cost);
        search->queue[kept] = other;
        if (other.beaten < search->plan.rivals)
            kept++;
    }
    int at = HL_MIN(kept, MOST_WAITING - 1);
    search->queued = at + 1;
    for (; at > 0 && search->queue[at - 1].progress < progress; at--)
        search->queue[at] = search->queue[at - 1];
    search->queue[at] = entry;
    return true;
}

/* Offers a step to a vertex that has its footing. A step that is not worth having passes for sound untested.
 */
static bool offer(searcher *search, state *to, hl_point at)
{
    const hl_tube *tube = search->tube;
    size_t end = to->footing.segment + 1;
    for (size_t i = end;
         i + 1 < tube->count && hl_distance2(at, hl_tube_point(tube, i)) <= tube->radius[i] * tube->radius[i];
         i++) {
        hl_footing further;
        if (hl_tube_land(tube, at, i, &further) && further.share < 1)
            to->footing = further;
    }
    double progress = hl_tube_progress(tube, to->footing);
    /* Each step must pass a source vertex, so that a line never gains any. */
    if (to->footing.segment == search->from.footing.segment || to->footing.share == 1)
        return false;
    int rivals = count_rivals(search, progress, to->cost);
    if (rivals >= search->plan.rivals)
        return true;
    return tube->covers(tube, search->origin, at, search->from.footing.segment + 1, end) &&
           add_state(search, to, progress, rivals);
}

static double rung_radius(unsigned rung, unsigned level)
{
    return hl_ladder[rung] * (HL_CELL / 16) * hl_level_scale(level);
}

/* The direction in which the source passes a rung's circle, kept inside the wedge. */
static hl_point aim(const searcher *search, const crossing *cross)
{
    hl_point a = hl_sub(hl_tube_point(search->tube, cross->segment), search->origin);
    hl_point ab =
        hl_sub(hl_tube_point(search->tube, cross->segment + 1), hl_tube_point(search->tube, cross->segment));
    double radius = rung_radius(cross->rung, cross->level), along = hl_dot(a, ab), length2 = hl_dot(ab, ab);
    double root = along * along + length2 * (radius * radius - hl_dot(a, a));
    double t = root > 0 ? (sqrt(root) - along) / length2 : 0;
    hl_point direction = hl_along(a, ab, HL_CLAMP(t, 0, 1));
    if (hl_cross(cross->wedge.right, direction) < 0)
        return cross->wedge.right;
    if (hl_cross(direction, cross->wedge.left) < 0)
        return cross->wedge.left;
    return direction;
}

/* The decoder's view of the state, on one level's lattice. */
typedef struct {
    unsigned level;
    hl_point cell;
    hl_lattice_point at, heading;
} lattice_view;

static lattice_view view_from(const searcher *search, unsigned level)
{
    const state *from = &search->from;
    hl_point before =
        search->from_number ? state_at(search, from->parent)->vertex.at : search->stretch->before;
    lattice_view view = {
        level, hl_lattice(search->operation->gauge.size, level, search->tube->zone), {0, 0}, {0, 0}};
    view.at = hl_to_cells(from->vertex.at, view.cell);
    view.heading = hl_heading(hl_to_cells(before, view.cell), view.at);
    return view;
}

static bool try_rung(searcher *search, const crossing *cross, const lattice_view *view)
{
    const hl_tube *tube = search->tube;
    const state *from = &search->from;
    int32_t middle = hl_member_beside(aim(search, cross), view->heading, cross->rung);
    int32_t count = hl_member_count(cross->rung);
    state to = {.vertex = {.level = (uint8_t)view->level, .zone = (uint8_t)tube->zone},
                .parent = search->from_number,
                .rung = (uint8_t)cross->rung};
    float cost = from->cost + rung_cost(from->rung, cross->rung) + level_cost(&from->vertex, &to.vertex);
    bool found = false;
    for (int32_t member = HL_MAX(middle - search->plan.members, -count);
         member < HL_MIN(middle + search->plan.members, count); member++) {
        to.vertex.at =
            hl_from_cells(hl_family_step(view->at, view->heading, cross->rung, member), view->cell);
        hl_point at = hl_to_tube(tube, to.vertex.at);
        if (!hl_wedge_holds(&cross->wedge, hl_sub(at, search->origin)) ||
            !hl_inside_world(&search->operation->gauge, to.vertex.at))
            continue;
        if (!hl_tube_land(tube, at, cross->segment, &to.footing)) {
            size_t beside = to.footing.share < 0.5 ? cross->segment - 1 : cross->segment + 1;
            if (beside + 1 <= from->footing.segment || beside + 1 >= tube->count ||
                !hl_tube_land(tube, at, beside, &to.footing))
                continue;
        }
        to.vertex.code = hl_family_code(cross->rung, member);
        to.left = member >= 0;
        to.cost = cost + member_cost(from, cross->rung, member);
        if (offer(search, &to, at))
            found = true;
    }
    return found;
}

/* Offers a corner at the farthest element that holds. The next element always does, so the search cannot
 * stall. */
static void try_corner(searcher *search, size_t element)
{
    const hl_tube *tube = search->tube;
    size_t first = search->from.footing.segment + 1;
    for (size_t back = 1;; back *= 2) {
        state to = {.vertex = hl_place_element(search->operation, tube, element),
                    .footing = {element, 0},
                    .parent = search->from_number,
                    .rung = AFTER_CORNER};
        hl_point at = hl_to_tube(tube, to.vertex.at);
        to.cost = search->from.cost + corner_cost(search, &to.vertex, at);
        if (offer(search, &to, at) || element == first)
            return;
        element -= HL_MIN(back, element - first);
    }
}

static void try_end(searcher *search)
{
    const hl_tube *tube = search->tube;
    const hl_vertex *to = &search->stretch->to;
    hl_point at = hl_to_tube(tube, to->at);
    bool closes =
        to->place + 1 == (double)tube->guide->count && hl_is_closed(tube->guide->points, tube->guide->count);
    float cost = search->from.cost + (closes ? 0 : corner_cost(search, to, at) - 3);
    if (cost < search->best_cost &&
        tube->covers(tube, search->origin, at, search->from.footing.segment + 1, tube->count - 1)) {
        search->best_cost = cost;
        search->best = search->from_number;
    }
}

static void extend(searcher *search)
{
    const hl_tube *tube = search->tube;
    enum { KEPT = 32 }; /* the latest crossings, in a ring */
    crossing crossings[KEPT];
    hl_wedge wedge = {0};
    size_t count = 0, segment = search->from.footing.segment, reached = segment + 1;
    unsigned level = HL_EXACT, rung = 0;
    for (;; segment++) {
        if (level != hl_tube_level(tube, segment)) {
            level = hl_tube_level(tube, segment);
            for (rung = 0; rung < HL_RUNGS && rung_radius(rung, level) < wedge.farthest;)
                rung++;
        }
        hl_point offset = hl_sub(hl_tube_point(tube, segment + 1), search->origin);
        double distance = hl_norm(offset), radius = tube->radius[segment + 1];
        for (; rung < HL_RUNGS && rung_radius(rung, level) <= distance; rung++)
            crossings[count++ % KEPT] = (crossing){wedge, segment, rung, level};
        if (segment + 2 == tube->count) {
            try_end(search);
            break;
        }
        hl_wedge before = wedge;
        if (!hl_wedge_add(&wedge, offset, distance, radius)) {
            wedge = before;
            break;
        }
        if (distance >= wedge.farthest)
            reached = segment + 1;
    }
    /* A step may also overshoot the farthest point, where the source turns back. */
    if (rung < HL_RUNGS && rung_radius(rung, level) <= wedge.farthest + hl_level_scale(level))
        crossings[count++ % KEPT] = (crossing){wedge, reached - 1, rung, level};
    lattice_view view = {.level = HL_EXACT};
    int sound = 0;
    for (size_t i = count; i-- > 0 && count - i <= KEPT && sound < search->plan.rungs;) {
        const crossing *cross = &crossings[i % KEPT];
        if (view.level != cross->level)
            view = view_from(search, cross->level);
        if (try_rung(search, cross, &view))
            sound++;
    }
    if (reached + 1 < tube->count && (!sound || wedge.farthest > LONG_STEP * hl_level_scale(level)))
        try_corner(search, reached);
}

static bool find_steps(const hl_reducer *self, const hl_stretch *stretch, hl_scratch *scratch,
                       hl_trace *trace)
{
    searcher search;
    search.operation = &self->operation;
    search.tube = &scratch->tube;
    search.stretch = stretch;
    search.plan = plans[((const hl_family *)self)->effort];
    search.states = &scratch->bytes;
    search.states->size = 0;
    search.queued = 0;
    search.best_cost = INFINITY;
    search.best = 0;
    state start = {.vertex = stretch->from,
                   .rung = hl_same(stretch->before, stretch->from.at) ? NO_RUNG : AFTER_CORNER};
    add_state(&search, &start, 0, 0);
    for (size_t extended = 1; search.queued && !search.states->failed; extended++) {
        if (extended % 256 == 0 && !hl_team_goes_on(search.tube->guide->team))
            return false;
        search.from_number = search.queue[--search.queued].state;
        search.from = *state_at(&search, search.from_number);
        search.origin = hl_to_tube(search.tube, search.from.vertex.at);
        if (search.from.cost < search.best_cost)
            extend(&search);
    }
    /* try_corner is meant to rule this out, but the tolerance must not rest on that. */
    for (size_t i = 1; search.best_cost == INFINITY && i + 1 < search.tube->count; i++)
        if (!HL_PUSH(*trace, hl_place_element(search.operation, search.tube, i)))
            return false;
    size_t count = 1;
    for (uint32_t at = search.best; at; at = state_at(&search, at)->parent)
        count++;
    size_t out = trace->count + count;
    if (search.states->failed || !HL_RESIZE(*trace, out))
        return false;
    trace->at[--out] = stretch->to;
    for (uint32_t at = search.best; at; at = state_at(&search, at)->parent) {
        trace->at[--out] = state_at(&search, at)->vertex;
        trace->at[out].place = hl_tube_place(search.tube, state_at(&search, at)->footing);
    }
    return true;
}

static hl_vertex snap_vertex(const hl_operation *self, const hl_guide *guide, size_t vertex, unsigned level,
                             unsigned zone)
{
    (void)self;
    return hl_snap_vertex(guide, vertex, level, zone);
}

void hl_family_init(hl_family *family, hl_effort effort)
{
    family->reducer.operation.place_vertex = snap_vertex;
    family->reducer.search = find_steps;
    family->effort = effort;
}
