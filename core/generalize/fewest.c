/* A breadth-first search. A vertex may stand on a source vertex or at the edge of the tube on either side of
 * it, which makes three lanes. Each round finds what one more step can reach, and keeps the foremost few in
 * each lane. */
#include "generalize/fewest.h"

#include "base/error.h"
#include "generalize/wedges.h"
#include "topology/area.h"

/* The beam is how many spots a round keeps, in all its lanes together. */
enum { LANES = 3, BEAM = HL_MOST_WEDGES };
/* On the source, to its left and to its right, as shares of the way to the tube's edge. */
static const double LANE_OFFSETS[LANES] = {0, 1, -1};

typedef struct {
    hl_reducer reducer; /* first, so that the engine's pointer is also one to this */
    bool keeps_vertices;
    hl_wedge_functions functions;
} fewest;

/* The lanes across the tube at one of its elements. */
typedef struct {
    hl_point sideways;       /* to the tube's edge */
    uint32_t parents[LANES]; /* the spot from which each lane is first reached, plus one */
} cross_section;

typedef struct {
    size_t element;
    int lane;
} spot;

typedef struct {
    const hl_operation *operation;
    const hl_tube *tube;
    const hl_stretch *stretch;
    cross_section *sections;
    int lanes;
    size_t floor;   /* the foremost element of the last round */
    size_t ceiling; /* and of this one */
    hl_wedge_functions functions;
    spot front[BEAM]; /* the spots that the last round kept */
    hl_wedges wedges; /* one for each of them */
} searcher;

static uint32_t number_of(spot at)
{
    return (uint32_t)(at.element * LANES + (size_t)at.lane);
}

static spot parent_of(const searcher *search, spot at)
{
    uint32_t number = search->sections[at.element].parents[at.lane] - 1;
    return (spot){number / LANES, (int)(number % LANES)};
}

static hl_point inner_position(const searcher *search, spot at)
{
    return hl_along(hl_tube_point(search->tube, at.element), search->sections[at.element].sideways,
                    LANE_OFFSETS[at.lane]);
}

static inline hl_point position(const searcher *search, spot at)
{
    const hl_tube *tube = search->tube;
    if (at.element == 0 || at.element + 1 == tube->count)
        return hl_to_tube(tube, at.element ? search->stretch->to.at : search->stretch->from.at);
    return inner_position(search, at);
}

/* Sideways is square to the line's course over about one tolerance, which jitter does not disturb. */
static void lay_sections(const searcher *search)
{
    const hl_tube *tube = search->tube;
    memset(search->sections, 0, tube->count * sizeof *search->sections);
    for (size_t i = 1, back = 0, ahead = 2; search->lanes > 1 && i + 1 < tube->count; i++) {
        while (back + 1 < i && tube->along[i] - tube->along[back + 1] > tube->radius[i])
            back++;
        while (ahead <= i ||
               (ahead + 1 < tube->count && tube->along[ahead] - tube->along[i] < tube->radius[i]))
            ahead++;
        hl_point at = hl_tube_point(tube, i);
        hl_point in = hl_sub(at, hl_tube_point(tube, back)), out = hl_sub(hl_tube_point(tube, ahead), at);
        hl_point course = hl_add(hl_times(in, hl_norm(out)), hl_times(out, hl_norm(in)));
        double length = hl_norm(course);
        hl_point sideways = hl_times(hl_left_of(course), length > 0 ? 0.999 * tube->radius[i] / length : 0);
        const hl_gauge *gauge = &search->operation->gauge;
        if (gauge->quarter_turn == 0 || (hl_inside_world(gauge, hl_from_tube(tube, hl_add(at, sideways))) &&
                                         hl_inside_world(gauge, hl_from_tube(tube, hl_sub(at, sideways)))))
            search->sections[i].sideways = sideways;
    }
}

static bool is_sound(const searcher *search, spot from, spot to)
{
    return search->tube->covers(search->tube, position(search, from), position(search, to), from.element + 1,
                                to.element);
}

/* Gives a spot the first of these spots of the front as its parent. A step that ends short of what its wedge
 * has seen is often unsound, so a short one is tested at once. */
static void propose(searcher *search, unsigned reaching, spot to, hl_point at)
{
    enum { SHORT_STEP = 64 };
    for (; reaching; reaching &= reaching - 1) {
        size_t i = (size_t)hl_lowest_bit(reaching);
        spot from = search->front[i];
        hl_point tip = hl_wedge_tip(&search->wedges, i);
        double farthest = search->wedges.farthest[i];
        if (hl_distance2(at, tip) >= farthest * farthest || to.element - from.element >= SHORT_STEP ||
            search->tube->covers(search->tube, tip, at, from.element + 1, to.element)) {
            search->sections[to.element].parents[to.lane] = number_of(from) + 1;
            search->ceiling = to.element;
            return;
        }
    }
}

static bool finish(const searcher *search)
{
    spot end = {search->tube->count - 1, 0};
    for (unsigned open = search->wedges.open; open; open &= open - 1) {
        spot from = search->front[hl_lowest_bit(open)];
        if (is_sound(search, from, end)) {
            search->sections[end.element].parents[0] = number_of(from) + 1;
            return true;
        }
    }
    return false;
}

/* Proposes the steps that the wedges allow. Returns true if one reaches the end. */
static bool look_ahead(searcher *search, size_t hindmost)
{
    const hl_tube *tube = search->tube;
    /* Looking much further than the last proposal could take quadratic time. */
    for (size_t i = hindmost + 1, last = search->floor + 1;
         search->wedges.open && i < last + 4 * (last - hindmost) + 64; i++) {
        if (i + 1 == tube->count)
            return finish(search);
        for (int lane = 0; lane < search->lanes && i > search->floor; lane++) {
            hl_point at = inner_position(search, (spot){i, lane});
            unsigned reaching = search->functions.reaching(&search->wedges, at, tube->radius[i]);
            if (reaching)
                last = i;
            propose(search, reaching, (spot){i, lane}, at);
        }
        search->functions.narrow(&search->wedges, tube, i);
    }
    return false;
}

/* Picks the next round's spots, spread out behind the foremost, and forgets the other proposals. */
static size_t choose(searcher *search, spot leader)
{
    spot *front = search->front;
    const hl_tube *tube = search->tube;
    size_t count = 0;
    double spacing = (tube->along[search->ceiling] - tube->along[search->floor]) * search->lanes / (3 * BEAM);
    for (int lane = 0; lane < search->lanes; lane++) {
        double limit = INFINITY;
        for (size_t i = search->ceiling, wanted = BEAM / search->lanes, next = i, skip = 1; i > search->floor;
             i--) {
            uint32_t *parent = &search->sections[i].parents[lane];
            spot at = {i, lane};
            if (*parent && wanted && i <= next && tube->along[i] <= limit) {
                if (is_sound(search, parent_of(search, at), at)) {
                    front[count++] = at;
                    limit = tube->along[i] - spacing;
                    wanted--;
                    continue;
                }
                next = i - HL_MIN(skip, i);
                skip *= 2;
            }
            *parent = 0;
        }
    }
    /* A step to the very next element is always sound. */
    if (!count) {
        front[count++] = (spot){leader.element + 1, 0};
        search->sections[leader.element + 1].parents[0] = number_of(leader) + 1;
    }
    return count;
}

/* Where it costs no vertex, a vertex goes to the source's most prominent point, which keeps corners true. */
static spot most_prominent(const searcher *search, spot before, spot at, spot after)
{
    hl_point a = position(search, before), b = position(search, after);
    spot best = at;
    double farthest = -1;
    for (size_t i = before.element + 1; i < after.element; i++) {
        double distance = hl_segment_distance2(hl_tube_point(search->tube, i), a, b);
        if (distance > farthest) {
            farthest = distance;
            best = (spot){i, 0};
        }
    }
    return is_sound(search, before, best) && is_sound(search, best, after) ? best : at;
}

static bool write_path(const searcher *search, hl_trace *trace)
{
    const hl_tube *tube = search->tube;
    size_t first = trace->count;
    spot after = {tube->count - 1, 0};
    bool ok = HL_PUSH(*trace, search->stretch->to);
    for (spot at = parent_of(search, after), before; ok && at.element > 0; at = before) {
        before = parent_of(search, at);
        if (is_sound(search, before, after))
            continue;
        after = most_prominent(search, before, at, after);
        hl_vertex vertex = hl_place_element(search->operation, tube, after.element);
        if (after.lane)
            vertex.at = hl_from_tube(tube, position(search, after));
        ok = HL_PUSH(*trace, vertex);
    }
    for (size_t last = trace->count - 1; ok && first < last; first++, last--)
        HL_SWAP(hl_vertex, trace->at[first], trace->at[last]);
    return ok;
}

static bool find_steps(const hl_reducer *self, const hl_stretch *stretch, hl_scratch *scratch,
                       hl_trace *trace)
{
    const fewest *own = (const fewest *)self;
    const hl_tube *tube = &scratch->tube;
    if (tube->covers(tube, hl_to_tube(tube, stretch->from.at), hl_to_tube(tube, stretch->to.at), 1,
                     tube->count - 1))
        return HL_PUSH(*trace, stretch->to);
    scratch->bytes.size = 0;
    searcher search = {&self->operation,
                       tube,
                       stretch,
                       (cross_section *)hl_put_space(&scratch->bytes, tube->count * sizeof(cross_section)),
                       own->keeps_vertices ? 1 : LANES,
                       .functions = own->functions};
    if (!search.sections)
        return false;
    lay_sections(&search);
    for (size_t count = 1, round = 1;; round++) {
        if (round % 64 == 0 && !hl_team_goes_on(tube->guide->team))
            return false;
        spot leader = search.front[0];
        size_t hindmost = leader.element;
        hl_clear_wedges(&search.wedges);
        for (const spot *at = search.front; at < search.front + count; at++) {
            hl_open_wedge(&search.wedges, at->element, position(&search, *at));
            hindmost = HL_MIN(hindmost, at->element);
            if (at->element > leader.element)
                leader = *at;
        }
        search.floor = search.ceiling = leader.element;
        if (look_ahead(&search, hindmost))
            return write_path(&search, trace);
        count = choose(&search, leader);
    }
}

hl_status hl_draw_fewest(hl_survey *survey, bool keeps_vertices, double area_share, hl_error *error)
{
    bool slides = false;
    HL_EACH (const hl_layer_rules, layer, survey->rules->layers)
        slides |= layer->terms.keeps_area && !keeps_vertices;
    double *slacks = slides ? hl_area_slacks(survey, area_share, NAN) : NULL;
    HL_TRY(hl_allocated(slacks || !slides, error));
    fewest self = {{{.reduces = true,
                     .z_tolerance = NAN,
                     .m_tolerance = NAN,
                     .area_share = area_share,
                     .place_vertex = hl_keep_vertex,
                     .draw = hl_reduce},
                    find_steps,
                    slacks},
                   keeps_vertices,
                   hl_fastest_wedge_functions()};
    hl_status status = hl_engine_draw(survey, &self.reducer.operation, error);
    free(slacks);
    return status;
}
