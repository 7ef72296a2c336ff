/* Places for a name round a point, or round a polygon or a line that cannot hold it. */
#include "plot/label/placer.h"

enum { DIRECTIONS = 24 };
/* In heights of a capital: the distance to other labels, the shortest leader and the steps by which it grows,
 * and how far one goes into a polygon. */
#define LABEL_GAP 0.35
#define SHORTEST_LEADER 0.9
#define LEADER_STEP 0.7
#define LEADER_DEPTH 0.5
/* A polygon can be told from afar, and a point or a line only from near by. */
enum { STEPS_FROM_AREA = 12, STEPS_FROM_POINT = 4 };
/* In heights: a name with no leader stands at most this far from its polygon, and others at least this far.
 */
#define ADJACENT 0.5
#define UNMISTAKABLE 0.6
/* For leaving a polygon, for a leader, for each height of its length, and for standing in another polygon. */
#define OUTSIDE_COST 1.4
#define LEADER_COST 1.0
#define LENGTH_COST 0.25
#define NEIGHBOUR_COST 2.5
/* In heights: a name in another polygon has at most this leader, and this room on all sides, so that it is
 * not taken for that polygon's own. */
#define LONGEST_IN_NEIGHBOUR 4.0
#define ROOM_IN_NEIGHBOUR 1.2
/* For the direction opposite to the best. That is the upper right, or the side that the style's anchor gives.
 */
#define DIRECTION_COST 0.25
/* In millimetres: it parts places that would otherwise touch. */
#define NUDGE 0.01

/* From the anchor to the centre of the text, in halves of its size. An offset alone implies the first. */
static hl_point side_of_anchor(const hl_plot_style *style)
{
    int anchor = HL_MAX(style->label_anchor, 1) - 1, row = anchor / 3;
    return (hl_point){1 - anchor % 3, 1 - row % 3};
}

hl_label_offer hl_at_anchor(const hl_placer *placer)
{
    /* In heights: how far the tails of letters hang below the baseline. */
    const double descent = 1.0 / 3;
    const hl_plot_style *style = placer->style;
    const hl_text_form *form = placer->forms;
    hl_point side = side_of_anchor(style), offset = {side.x * form->size.x / 2, side.y * form->size.y / 2};
    if (style->label_anchor > 9)
        offset.y += descent * form->lettering.height;
    hl_label_offer offer = {form, .along = hl_label_direction(style)};
    offer.centre = hl_add(hl_along(placer->subject->at, (hl_point){style->label_dx, style->label_dy}, 1000),
                          hl_rotate(hl_add(offset, form->middle), offer.along));
    return offer;
}

void hl_offer_anchored(hl_placer *placer)
{
    const hl_plot_style *style = placer->style;
    bool fixed = hl_is_fixed(placer->plot, placer->subject);
    if (!fixed && !style->label_anchor && style->label_dx == 0 && style->label_dy == 0)
        return;
    hl_label_offer offer = hl_at_anchor(placer);
    /* The style's author chose the place, so lines do not count, and only the letters themselves need room.
     */
    hl_place letters = hl_place_of(placer, &offer);
    letters.half = hl_times(offer.form->size, 0.5);
    hl_box box = hl_box_grown(hl_place_box(&letters), -NUDGE);
    if (fixed ||
        (hl_box_holds(placer->area, hl_box_corner(box, 0)) &&
         hl_box_holds(placer->area, hl_box_corner(box, 2)) && hl_place_is_free(&placer->places, &letters, 0)))
        placer->best = offer;
}

/* A way out from the subject's point. */
typedef struct {
    hl_point way;  /* a unit vector on the paper */
    hl_point side; /* from where it meets a label to that label's centre, in halves of the label's size */
    double exit;   /* how far the subject reaches along it */
    double cost;
} spoke;

typedef struct {
    hl_point from, to;
    double share;
} exit_search;

static bool shorten_exit(void *context, const hl_point *ends)
{
    exit_search *search = context;
    search->share = fmin(search->share, hl_crossing_share(search->from, search->to, ends));
    return true;
}

static double exit_from_area(const hl_placer *placer, hl_point way)
{
    const hl_area *area = &placer->areas.areas.at[placer->subject->item];
    double longest = hl_box_diagonal(hl_box_overlap(area->box, placer->area));
    exit_search search = {placer->subject->at, hl_along(placer->subject->at, way, longest), NAN};
    hl_search_sides(&placer->areas, area, hl_box_between(search.from, search.to), shorten_exit, &search);
    return isnan(search.share) ? 0 : search.share * longest;
}

static void find_spokes(const hl_placer *placer, spoke spokes[DIRECTIONS])
{
    const hl_subject *subject = placer->subject;
    hl_point along = hl_label_direction(placer->style), best = hl_unit_vector(side_of_anchor(placer->style));
    double reach = subject->kind == HL_NAMES_POINT ? hl_reach_of_markers(&placer->places, subject->at) : 0;
    for (int i = 0; i < DIRECTIONS; i++) {
        hl_point own = {cos(2 * HL_PI * i / DIRECTIONS), sin(2 * HL_PI * i / DIRECTIONS)},
                 way = hl_rotate(own, along);
        double exit = subject->kind == HL_NAMES_AREA ? exit_from_area(placer, way)
                                                     : reach / fmax(fabs(way.x), fabs(way.y));
        spokes[i] =
            (spoke){way, hl_times(own, 1 / fmax(fabs(own.x), fabs(own.y))), exit + NUDGE,
                    subject->kind == HL_NAMES_POINT ? DIRECTION_COST * (1 - hl_dot(own, best)) / 2
                                                    : OUTSIDE_COST + DIRECTION_COST * fabs(own.x * own.y)};
    }
}

static hl_label_offer offer_on(const hl_placer *placer, const spoke *out, const hl_text_form *form,
                               double distance)
{
    hl_point along = hl_label_direction(placer->style),
             touch = hl_along(placer->subject->at, out->way, out->exit + distance);
    hl_point offset = {out->side.x * form->half.x, out->side.y * form->half.y};
    return (hl_label_offer){form, hl_add(touch, hl_rotate(offset, along)), along, out->cost,
                            LABEL_GAP * form->lettering.height};
}

/* Whether a name could be taken for that of another polygon. */
static bool is_ambiguous(const hl_placer *placer, const hl_label_offer *offer)
{
    hl_place place = hl_place_of(placer, offer);
    if (hl_meets_border(placer, &place, true, false))
        return true;
    place.half = hl_along(place.half, (hl_point){1, 1}, UNMISTAKABLE * offer->form->lettering.height);
    return hl_meets_border(placer, &place, false, true) || hl_is_in_neighbour(placer, offer->centre);
}

void hl_offer_adjacent(hl_placer *placer)
{
    spoke spokes[DIRECTIONS];
    bool area = placer->subject->kind == HL_NAMES_AREA;
    /* A name touches its point's marker, and stands one or two steps off its polygon. */
    int nearest = area ? 1 : 0, farthest = area ? 2 : 0;
    find_spokes(placer, spokes);
    for (const hl_text_form *form = placer->forms; form < placer->forms + placer->form_count; form++)
        for (const spoke *out = spokes; out < spokes + DIRECTIONS; out++)
            for (int step = nearest; step <= farthest; step++) {
                hl_label_offer offer =
                    offer_on(placer, out, form, step * ADJACENT / 2 * form->lettering.height);
                if (offer.cost + form->cost < placer->best.cost && !(area && is_ambiguous(placer, &offer)))
                    hl_weigh_offer(placer, offer);
            }
}

static void offer_leader(hl_placer *placer, const spoke *out, const hl_text_form *form, int step)
{
    const hl_subject *subject = placer->subject;
    double height = 1000 * placer->style->label_size,
           length = (SHORTEST_LEADER + step * LEADER_STEP) * height;
    double depth = subject->kind == HL_NAMES_AREA ? fmin(LEADER_DEPTH * height, out->exit) : 0;
    hl_label_offer offer = offer_on(placer, out, form, length), before = placer->best;
    offer.cost += LEADER_COST + LENGTH_COST * length / height;
    offer.has_leader = true;
    offer.leader[0] = hl_along(subject->at, out->way, out->exit + length);
    offer.leader[1] = hl_along(subject->at, out->way, out->exit - depth);
    if (hl_weigh_offer(placer, offer) && subject->kind == HL_NAMES_AREA &&
        hl_is_in_neighbour(placer, offer.centre)) {
        hl_place place = hl_place_of(placer, &offer);
        bool plain = length <= LONGEST_IN_NEIGHBOUR * height &&
                     hl_place_is_free(&placer->places, &place, ROOM_IN_NEIGHBOUR * height);
        hl_surcharge_best(placer, before, plain ? NEIGHBOUR_COST : INFINITY);
    }
}

void hl_offer_leaders(hl_placer *placer)
{
    spoke spokes[DIRECTIONS];
    int steps = placer->subject->kind == HL_NAMES_AREA ? STEPS_FROM_AREA : STEPS_FROM_POINT;
    if (placer->best.cost <= LEADER_COST)
        return;
    find_spokes(placer, spokes);
    for (int step = 0; step < steps; step++)
        for (const hl_text_form *form = placer->forms; form < placer->forms + placer->form_count; form++)
            for (const spoke *out = spokes; out < spokes + DIRECTIONS; out++)
                offer_leader(placer, out, form, step);
}
