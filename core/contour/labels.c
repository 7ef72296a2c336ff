/* Cuts a line into equal stretches, and labels each at its straightest free place. */
#include "hyperline/contour_labels.h"

#include "base/error.h"
#include "geometry/index/point_map.h"

/* These are in heights of the text. Labels of 2.5 mm come 125 mm apart, as on a site plan, and the digits of
 * CAD's usual fonts are a little narrower than this. */
#define SPACING 50
#define CHARACTER_WIDTH 0.9
/* A line needs this many widths of its label, so that the label does not hide a small ring. */
#define LEAST_LENGTH 3
/* The line under a label is at most this much longer than the label's chord: an arc of about 50 degrees. */
#define MOST_DETOUR 0.03
/* The ends of a stretch count as this much of a detour, which keeps labels spaced on a straight line. */
#define OFF_CENTRE 0.004
enum { TRIED_PLACES = 41 };

struct hl_contour_labels {
    double height;
    hl_point_map taken;   /* the squares, one height wide, that labels cover */
    hl_doubles distances; /* along the line to each of its vertices */
    HL_ARRAY(hl_contour_label) places;
};

hl_status hl_contour_labels_new(double height, hl_contour_labels **labels, hl_error *error)
{
    *labels = NULL;
    if (!(height > 0 && isfinite(height)))
        return hl_fail(error, HL_INVALID, "the height of labels is %g, and must be above zero", height);
    *labels = HL_NEW(hl_contour_labels, 1);
    HL_TRY(hl_allocated(*labels, error));
    (*labels)->height = height;
    return HL_OK;
}

void hl_contour_labels_free(hl_contour_labels *labels)
{
    if (!labels)
        return;
    hl_point_map_free(&labels->taken);
    free(labels->distances.at);
    free(labels->places.at);
    free(labels);
}

static hl_point point_along(const hl_contour_labels *labels, hl_path line, double distance)
{
    const double *distances = labels->distances.at;
    size_t low = 0, high = line.count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        if (distances[middle] <= distance)
            low = middle;
        else
            high = middle;
    }
    double length = distances[high] - distances[low];
    return hl_between(line.points[low], line.points[high],
                      length > 0 ? (distance - distances[low]) / length : 0);
}

/* A label's baseline. */
typedef struct {
    hl_point middle, way; /* `way` is a unit vector that points to the right */
    size_t characters;
} baseline;

/* The square that holds the centre of a character. */
static hl_point square_of(const hl_contour_labels *labels, baseline base, size_t character)
{
    double along = ((double)character + 0.5 - (double)base.characters / 2) * CHARACTER_WIDTH;
    hl_point centre =
        hl_add(hl_times(base.middle, 1 / labels->height), hl_rotate((hl_point){along, 0.5}, base.way));
    return (hl_point){floor(centre.x), floor(centre.y)};
}

static bool is_free(const hl_contour_labels *labels, baseline base)
{
    for (size_t i = 0; i < base.characters; i++) {
        hl_point square = square_of(labels, base, i);
        for (int row = -2; row <= 2; row++)
            for (int column = -2; column <= 2; column++)
                if (hl_point_map_find(&labels->taken, hl_add(square, (hl_point){column, row})) != HL_NONE)
                    return false;
    }
    return true;
}

static bool take(hl_contour_labels *labels, baseline base)
{
    for (size_t i = 0; i < base.characters; i++)
        if (hl_point_map_add(&labels->taken, square_of(labels, base, i)) == HL_NONE)
            return false;
    return HL_PUSH(labels->places,
                   (hl_contour_label){base.middle, atan2(base.way.y, base.way.x) * 180 / HL_PI});
}

/* For the stretch between two distances along the line. False when out of memory. */
static bool label_stretch(hl_contour_labels *labels, hl_path line, size_t characters, double from, double to)
{
    double width = (double)characters * CHARACTER_WIDTH * labels->height, least_cost = INFINITY;
    baseline best = {0};
    for (int i = 0; i < TRIED_PLACES; i++) {
        double share = (double)i / (TRIED_PLACES - 1), start = from + share * (to - from - width);
        hl_point chord = hl_sub(point_along(labels, line, start + width), point_along(labels, line, start));
        double detour = width / hl_norm(chord) - 1, cost = detour + OFF_CENTRE * pow(2 * share - 1, 2);
        if (!(detour <= MOST_DETOUR && cost < least_cost))
            continue;
        baseline own = {point_along(labels, line, start + width / 2),
                        hl_unit_vector(chord.x < 0 ? hl_times(chord, -1) : chord), characters};
        if (is_free(labels, own)) {
            best = own;
            least_cost = cost;
        }
    }
    return isinf(least_cost) || take(labels, best);
}

hl_status hl_contour_labels_place(hl_contour_labels *labels, hl_path line, size_t characters,
                                  const hl_contour_label **places, size_t *count, hl_error *error)
{
    /* So that a scale that is far too large costs no more than the line does. */
    enum { MOST_FOR_A_VERTEX = 8 };
    labels->places.count = labels->distances.count = *count = 0;
    *places = NULL;
    double length = 0;
    for (size_t i = 0; i < line.count; i++) {
        if (i > 0)
            length += hl_distance(line.points[i - 1], line.points[i]);
        HL_TRY(hl_allocated(HL_PUSH(labels->distances, length), error));
    }
    double shortest = LEAST_LENGTH * (double)characters * CHARACTER_WIDTH * labels->height;
    if (characters == 0 || !(length >= shortest))
        return HL_OK;
    double stretches = HL_CLAMP(round(length / fmax(SPACING * labels->height, 2 * shortest)), 1,
                                MOST_FOR_A_VERTEX * (double)line.count);
    for (size_t i = 0; i < (size_t)stretches; i++)
        HL_TRY(hl_allocated(label_stretch(labels, line, characters, length * (double)i / stretches,
                                          length * (double)(i + 1) / stretches),
                            error));
    *places = labels->places.at;
    *count = labels->places.count;
    return HL_OK;
}
