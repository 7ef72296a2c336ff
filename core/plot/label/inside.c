/* Places for a name inside its polygon. */
#include "plot/label/placer.h"

/* A polygon is cut by this many chords, and a label is tried at this many steps along each. */
enum { CHORDS = 24, CHORD_STEPS = 8 };
/* In millimetres: a polygon that is thinner than this is taken for a point. */
#define THINNEST 1e-4
/* A part of a feature may carry its name if it has this share of the largest part's area. */
#define LARGE_PART 0.3
/* For a place as far from the centroid as the polygon is wide, and for one in a smaller polygon that
 * overlaps. */
#define OFF_CENTRE_COST 1.0
#define OVERLAP_COST 1.0
/* For each of these distances, in heights of a capital, within which the border comes. */
static const double tight_fits[] = {0.25, 0.75, 2};
#define TIGHT_COST 0.12
/* A turned name is a little worse than a smaller one, and better than one outside. The second is added as it
 * comes to stand on end. It is tried at every step of this many degrees. */
#define TURN_COST 1.1
#define ON_END_COST 0.2
enum { TURN_STEP = 10 };

static hl_ruling ruling_for(const hl_placer *placer, const hl_area *area, hl_point along)
{
    hl_box box = hl_box_overlap(area->box, placer->area);
    double across = fabs(along.y) * (box.xmax - box.xmin) + fabs(along.x) * (box.ymax - box.ymin);
    return (hl_ruling){along, across / CHORDS, placer->area};
}

/* The ends of the chord that starts at a cut, on the ruling's axes. False if it is off the sheet. */
static bool chord_at(const hl_placer *placer, hl_ruling ruling, size_t cut, hl_point ends[2])
{
    ends[0] = placer->cuts.at[cut].at;
    ends[1] = placer->cuts.at[cut + 1].at;
    return hl_clip_chord(ruling, &ends[0], &ends[1]) && ends[0].x < ends[1].x;
}

hl_status hl_view_area(hl_placer *placer, const hl_area *area, hl_point along, hl_area_view *view,
                       hl_error *error)
{
    hl_ruling ruling = ruling_for(placer, area, along);
    hl_point ends[2], moment = {0, 0}, centre = hl_box_centre(area->box);
    double total = 0, weight = 0, least = INFINITY;
    *view = (hl_area_view){0, centre, centre};
    placer->cuts.count = 0;
    if (ruling.spacing * CHORDS > THINNEST)
        HL_TRY(hl_cut_polygon(&placer->areas.rings, area->first_ring, area->end_ring, ruling, &placer->cuts,
                              error));
    for (size_t cut = 0; cut + 1 < placer->cuts.count; cut += 2)
        if (chord_at(placer, ruling, cut, ends)) {
            double width = ends[1].x - ends[0].x;
            total += width;
            weight += width * width;
            moment = hl_along(moment, hl_between(ends[0], ends[1], 0.5), width * width);
        }
    if (weight == 0)
        return HL_OK;
    view->size = total * ruling.spacing;
    view->centroid = hl_rotate(hl_times(moment, 1 / weight), ruling.along);
    /* The inner point is the middle of a chord that is both wide and near the centroid. */
    for (size_t cut = 0; cut + 1 < placer->cuts.count; cut += 2) {
        if (!chord_at(placer, ruling, cut, ends))
            continue;
        hl_point middle = hl_rotate(hl_between(ends[0], ends[1], 0.5), ruling.along);
        double score = hl_distance(middle, view->centroid) - (ends[1].x - ends[0].x) / 4;
        if (score < least) {
            least = score;
            view->inner = middle;
        }
    }
    return HL_OK;
}

typedef struct {
    const hl_placer *placer;
    const hl_place *place;
    bool own, others;
} border_search;

static bool side_misses(void *context, const hl_point *ends)
{
    hl_point span = hl_span_inside(context, ends[0], ends[1]);
    return !(span.x < span.y);
}

static bool crosses(const hl_placer *placer, const hl_area *area, hl_place place)
{
    return !hl_search_sides(&placer->areas, area, hl_place_box(&place), side_misses, &place);
}

static bool area_misses(void *context, size_t item)
{
    const border_search *search = context;
    const hl_area *area = &search->placer->areas.areas.at[item];
    const hl_sheet_feature *feature = search->placer->subject->feature;
    bool wanted =
        area->feature == feature ? search->own : search->others && area->feature->layer == feature->layer;
    return !wanted || !crosses(search->placer, area, *search->place);
}

bool hl_meets_border(const hl_placer *placer, const hl_place *place, bool own, bool others)
{
    return !hl_box_tree_search(&placer->areas.tree, hl_place_box(place), 0, area_misses,
                               &(border_search){placer, place, own, others});
}

static bool is_neighbour(const hl_placer *placer, const hl_area *area)
{
    const hl_sheet_feature *feature = placer->subject->feature;
    return area->feature != feature && area->feature->layer == feature->layer;
}

static bool misses_point(void *context, size_t item)
{
    const border_search *search = context;
    const hl_placer *placer = search->placer;
    const hl_area *area = &placer->areas.areas.at[item];
    const hl_subject *subject = placer->subject;
    return !is_neighbour(placer, area) || !hl_area_holds(&placer->areas, area, search->place->centre, 0) ||
           (search->own && hl_area_holds(&placer->areas, area, subject->at, 0) &&
            hl_box_diagonal(area->box) >= hl_box_diagonal(placer->areas.areas.at[subject->item].box));
}

static bool is_in_another(const hl_placer *placer, hl_point p, bool but_surroundings)
{
    return !hl_box_tree_search(&placer->areas.tree, hl_box_between(p, p), 0, misses_point,
                               &(border_search){placer, &(hl_place){p}, but_surroundings});
}

bool hl_is_in_neighbour(const hl_placer *placer, hl_point p)
{
    return is_in_another(placer, p, false);
}

typedef struct {
    const hl_placer *placer;
    const hl_label_offer *offer;
    const hl_sheet_feature *host; /* the neighbour in which the name stands, if it does */
} leader_search;

static bool find_host(void *context, size_t item)
{
    leader_search *search = context;
    const hl_placer *placer = search->placer;
    const hl_area *area = &placer->areas.areas.at[item];
    if (is_neighbour(placer, area) && hl_area_holds(&placer->areas, area, search->offer->centre, 0))
        search->host = area->feature;
    return !search->host;
}

static bool side_is_uncrossed(void *context, const hl_point *ends)
{
    const hl_point *leader = context;
    return isnan(hl_crossing_share(leader[0], leader[1], ends));
}

static bool area_is_uncrossed(void *context, size_t item)
{
    const leader_search *search = context;
    const hl_placer *placer = search->placer;
    const hl_area *area = &placer->areas.areas.at[item];
    hl_point leader[2] = {search->offer->leader[0], search->offer->leader[1]};
    return !is_neighbour(placer, area) || area->feature == search->host ||
           hl_search_sides(&placer->areas, area, hl_box_between(leader[0], leader[1]), side_is_uncrossed,
                           leader);
}

bool hl_passes_neighbour(const hl_placer *placer, const hl_label_offer *offer)
{
    leader_search search = {placer, offer};
    hl_box_tree_search(&placer->areas.tree, hl_box_between(offer->centre, offer->centre), 0, find_host,
                       &search);
    return !hl_box_tree_search(&placer->areas.tree, hl_box_between(offer->leader[0], offer->leader[1]), 0,
                               area_is_uncrossed, &search);
}

static void offer_within(hl_placer *placer, hl_label_offer offer, const hl_area *area,
                         const hl_area_view *view)
{
    offer.cost += OFF_CENTRE_COST * hl_distance(offer.centre, view->centroid) / sqrt(view->size);
    hl_place place = hl_place_of(placer, &offer);
    if (offer.cost + offer.form->cost >= placer->best.cost || crosses(placer, area, place))
        return;
    for (size_t i = 0; i < HL_COUNT(tight_fits); i++) {
        place.half =
            hl_along(offer.form->half, (hl_point){1, 1}, tight_fits[i] * offer.form->lettering.height);
        if (crosses(placer, area, place))
            offer.cost += TIGHT_COST;
    }
    hl_label_offer before = placer->best;
    if (hl_weigh_offer(placer, offer) && is_in_another(placer, offer.centre, true))
        hl_surcharge_best(placer, before, OVERLAP_COST);
}

static void offer_on_chords(hl_placer *placer, const hl_area *area, const hl_area_view *view,
                            hl_label_offer offer)
{
    hl_ruling ruling = ruling_for(placer, area, offer.along);
    double half = offer.form->half.x;
    hl_point ends[2];
    if (4 * half * offer.form->half.y > view->size)
        return;
    offer.centre = view->centroid;
    if (hl_area_holds(&placer->areas, area, offer.centre, 0))
        offer_within(placer, offer, area, view);
    for (size_t cut = 0; cut + 1 < placer->cuts.count; cut += 2) {
        double slack = chord_at(placer, ruling, cut, ends) ? ends[1].x - ends[0].x - 2 * half : 0;
        for (int step = 1; slack > 0 && step < CHORD_STEPS; step++) {
            offer.centre =
                hl_rotate((hl_point){ends[0].x + half + slack * step / CHORD_STEPS, ends[0].y}, ruling.along);
            offer_within(placer, offer, area, view);
        }
    }
}

static hl_status offer_at_angle(hl_placer *placer, hl_point along, double cost, double dearest_form,
                                hl_error *error)
{
    const hl_subject *subject = placer->subject;
    const hl_area *first = placer->areas.areas.at, *end = first + placer->areas.areas.count,
                  *area = first + subject->item;
    hl_area_view largest, view;
    HL_TRY(hl_view_area(placer, area, along, &largest, error));
    while (area > first && area[-1].feature == subject->feature)
        area--;
    for (; largest.size > 0 && area < end && area->feature == subject->feature; area++) {
        if ((area->box.xmax - area->box.xmin) * (area->box.ymax - area->box.ymin) < LARGE_PART * largest.size)
            continue;
        HL_TRY(hl_view_area(placer, area, along, &view, error));
        for (int i = 0; view.size >= LARGE_PART * largest.size && i < placer->form_count; i++)
            if (placer->forms[i].cost <= dearest_form)
                offer_on_chords(placer, area, &view,
                                (hl_label_offer){&placer->forms[i], .along = along,
                                                 .cost = cost + 1 - view.size / largest.size});
    }
    return HL_OK;
}

hl_status hl_offer_inside(hl_placer *placer, double dearest_form, hl_error *error)
{
    return offer_at_angle(placer, hl_label_direction(placer->style), 0, dearest_form, error);
}

hl_status hl_offer_turned(hl_placer *placer, hl_error *error)
{
    const hl_plot *plot = placer->plot;
    const hl_subject *subject = placer->subject;
    const hl_text_form *smallest = &placer->forms[placer->form_count - 1];
    if (placer->style->label_angle != 0 ||
        hl_is_given(plot, plot->layers.at[subject->feature->layer].name, "LABEL_ANGLE") ||
        hl_box_diagonal(placer->areas.areas.at[subject->item].box) < 2 * smallest->half.x)
        return HL_OK;
    for (int degrees = TURN_STEP - 90; degrees <= 90; degrees += TURN_STEP) {
        hl_point along = {cos(degrees * HL_RADIANS), sin(degrees * HL_RADIANS)};
        double cost = TURN_COST + ON_END_COST * fabs(along.y);
        if (degrees != 0 && cost < placer->best.cost)
            HL_TRY(offer_at_angle(placer, along, cost, INFINITY, error));
    }
    return HL_OK;
}
