#include "plot/label/places.h"

#include "geometry/plane/clip.h"

/* In millimetres: about a label's height. */
#define BUCKET_SIDE 4.0
/* Markers can be far closer together. */
#define MARK_BUCKET_SIDE 1.0
/* A marker that reaches less than this beyond another takes no room of its own, which bounds a bucket's list.
 */
#define SAME_MARKER 0.15
/* What is left of a segment beside a label goes too, if it is shorter than this. */
#define SHORTEST_STUB 0.02

typedef struct {
    const hl_places *places;
    const hl_place *place;
    double distance;
} place_search;

hl_places hl_places_over(hl_box area)
{
    return (hl_places){.labels = hl_buckets_over(area, BUCKET_SIDE),
                       .marks = hl_buckets_over(area, MARK_BUCKET_SIDE)};
}

void hl_places_free(hl_places *places)
{
    HL_RELEASE(places->places);
    hl_buckets_free(&places->labels);
    hl_buckets_free(&places->marks);
}

hl_box hl_place_box(const hl_place *place)
{
    hl_point along = {fabs(place->along.x), fabs(place->along.y)};
    hl_point half = {hl_dot(place->half, along), place->half.x * along.y + place->half.y * along.x};
    return hl_box_between(hl_sub(place->centre, half), hl_add(place->centre, half));
}

hl_point hl_span_inside(const hl_place *place, hl_point a, hl_point b)
{
    a = hl_in_frame(hl_sub(a, place->centre), place->along);
    b = hl_in_frame(hl_sub(b, place->centre), place->along);
    hl_point from = a, to = b;
    if (!hl_clip_segment(hl_box_between(hl_times(place->half, -1), place->half), &from, &to))
        return (hl_point){0, 0};
    return (hl_point){hl_foot(from, a, b), hl_same(to, b) ? 1 : hl_foot(to, a, b)};
}

static hl_place with_halo(hl_place place)
{
    place.half = hl_add(place.half, (hl_point){place.halo, place.halo});
    return place;
}

bool hl_take_place(hl_places *places, hl_place place)
{
    hl_place whole = with_halo(place);
    return HL_PUSH(places->places, place) && hl_buckets_add(place.text ? &places->labels : &places->marks,
                                                            hl_place_box(&whole), places->places.count - 1);
}

static double axis_distance(hl_point a, hl_point b)
{
    return HL_MAX(fabs(a.x - b.x), fabs(a.y - b.y));
}

static bool reaches_past(void *context, size_t item)
{
    const place_search *search = context;
    const hl_place *other = &search->places->places.at[item];
    return axis_distance(other->centre, search->place->centre) + search->place->half.x >
           other->half.y + SAME_MARKER;
}

bool hl_take_marker(hl_places *places, hl_point at, double reach)
{
    hl_place marker = {at, {1, 0}, {reach, reach}};
    return !hl_buckets_search(&places->marks, hl_box_between(at, at), reaches_past,
                              &(place_search){places, &marker}) ||
           hl_take_place(places, marker);
}

static bool widen_reach(void *context, size_t item)
{
    place_search *search = context;
    const hl_place *other = &search->places->places.at[item];
    double offset = axis_distance(other->centre, search->place->centre);
    if (offset <= other->half.y + SAME_MARKER)
        search->distance = fmax(search->distance, offset + other->half.y);
    return true;
}

double hl_reach_of_markers(const hl_places *places, hl_point at)
{
    place_search search = {places, &(hl_place){at}};
    hl_buckets_search(&places->marks, hl_box_between(at, at), widen_reach, &search);
    return search.distance;
}

/* Whether one of a's own axes has this much room between the two. */
static bool is_parted(const hl_place *a, const hl_place *b, double gap)
{
    hl_place seen = {hl_in_frame(hl_sub(b->centre, a->centre), a->along), hl_in_frame(b->along, a->along),
                     b->half};
    return !hl_boxes_meet(hl_box_grown(hl_place_box(&seen), gap),
                          hl_box_between(hl_times(a->half, -1), a->half));
}

static bool leaves_room(void *context, size_t item)
{
    const place_search *search = context;
    const hl_place *other = &search->places->places.at[item];
    return is_parted(search->place, other, search->distance) ||
           is_parted(other, search->place, search->distance);
}

bool hl_place_is_free(const hl_places *places, const hl_place *place, double gap)
{
    hl_box box = hl_place_box(place);
    return hl_buckets_search(&places->labels, hl_box_grown(box, HL_SQRT2 * gap), leaves_room,
                             &(place_search){places, place, gap}) &&
           hl_buckets_search(&places->marks, box, leaves_room, &(place_search){places, place});
}

static bool differs(void *context, size_t item)
{
    const place_search *search = context;
    const hl_place *other = &search->places->places.at[item];
    return hl_distance(other->centre, search->place->centre) >= search->distance ||
           strcmp(other->text, search->place->text) != 0;
}

bool hl_place_repeats(const hl_places *places, const hl_place *place, double within)
{
    return !hl_buckets_search(&places->labels,
                              hl_box_grown(hl_box_between(place->centre, place->centre), within), differs,
                              &(place_search){places, place, within});
}

typedef struct {
    const hl_places *places;
    int pen; /* of the lines, or 0 for fills */
    bool minor;
    const hl_point *segment;
    hl_spans *spans;
} clearing;

static bool add_span(void *context, size_t item)
{
    const clearing *job = context;
    hl_place place = job->places->places.at[item];
    bool has_gap = place.gap_pen == job->pen || (place.breaks_minor && job->minor);
    if (job->pen ? !has_gap : place.halo == 0)
        return true;
    if (!job->pen)
        place = with_halo(place);
    hl_point span = hl_span_inside(&place, job->segment[0], job->segment[1]);
    return !(span.x < span.y) || HL_PUSH(*job->spans, span);
}

static bool find_spans(void *context, const hl_point *points, size_t first, hl_spans *spans)
{
    clearing *job = context;
    job->segment = points + first;
    job->spans = spans;
    return hl_buckets_search(&job->places->labels, hl_box_between(points[first], points[first + 1]), add_span,
                             job);
}

bool hl_clear_halos(const hl_places *places, hl_paths *fills)
{
    return hl_clear_gaps(places, 0, false, fills);
}

bool hl_clear_gaps(const hl_places *places, int pen, bool minor, hl_paths *lines)
{
    return !lines->ends.count ||
           hl_erase_spans(lines, SHORTEST_STUB, find_spans, &(clearing){places, pen, minor});
}
