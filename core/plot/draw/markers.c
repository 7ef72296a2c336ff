#include "plot/draw/markers.h"

#include "base/hash_table.h"
#include "geometry/shapes/circular.h"
#include "plot/draw/mask.h"

enum { MOST_SIDES = 256 };

static const struct {
    int corners;
    double first_angle;
    double radius, reach; /* to a corner and along an axis, in halves of the marker's size */
} shapes[] = {
    [HL_CIRCLE] = {0, 0, 1, 1},  [HL_SQUARE] = {4, 45, HL_SQRT2, 1}, [HL_TRIANGLE] = {3, 90, 1.1547, 1.1547},
    [HL_DIAMOND] = {4, 0, 1, 1}, [HL_PLUS] = {4, 0, 1, 1},           [HL_CROSS] = {4, 45, HL_SQRT2, 1},
    [HL_DOT] = {1, 0, 0, 0}};

double hl_marker_reach(const hl_plot_style *style)
{
    return 500 * style->marker_size * shapes[style->marker].reach;
}

bool hl_add_marker(const hl_plot_style *style, hl_point at, hl_paths *strokes)
{
    if (style->marker == HL_NO_MARKER)
        return true;
    double radius = 500 * style->marker_size * shapes[style->marker].radius;
    int corners = style->marker == HL_CIRCLE
                      ? (int)HL_CLAMP(hl_arc_chords(radius, 2 * HL_PI, 0.02), 8, MOST_SIDES)
                      : shapes[style->marker].corners;
    hl_point points[MOST_SIDES + 1];
    for (int i = 0; i <= corners; i++) {
        double angle =
            shapes[style->marker].first_angle * HL_RADIANS + 2 * HL_PI * (i < corners ? i : 0) / corners;
        points[i] = hl_along(at, (hl_point){cos(angle), sin(angle)}, radius);
    }
    if (style->marker != HL_PLUS && style->marker != HL_CROSS)
        return hl_paths_add(strokes, points, (size_t)corners + 1);
    HL_SWAP(hl_point, points[1], points[2]);
    return hl_paths_add(strokes, points, 2) && hl_paths_add(strokes, points + 2, 2);
}

typedef struct {
    hl_point square; /* of the side within which lines are drawn once */
    const hl_sheet_feature *feature;
} marked_spot;

typedef struct {
    hl_plot *plot;
    HL_ARRAY(marked_spot) spots;
    hl_hash_table table;
    hl_paths marker;
} marking;

static bool is_marked(const marking *job, marked_spot wanted)
{
    const hl_plot_style *style = hl_style_of(job->plot, wanted.feature);
    hl_probe probe = hl_hash_probe(hl_point_hash(wanted.square));
    for (uint32_t item; job->spots.at && (item = hl_hash_next(&job->table, &probe)) != HL_NONE;) {
        const marked_spot *known = &job->spots.at[item];
        const hl_plot_style *other = hl_style_of(job->plot, known->feature);
        if (hl_same(known->square, wanted.square) && known->feature->pen == wanted.feature->pen &&
            other->marker == style->marker && other->marker_size == style->marker_size)
            return true;
    }
    return false;
}

/* The same marker is drawn only once on a spot. */
static bool draw_marker(marking *job, const hl_sheet_feature *feature, hl_point at)
{
    hl_plot *plot = job->plot;
    double side = hl_twin_distance(plot, feature->pen) / HL_SQRT2;
    marked_spot next = {{rint(at.x / side), rint(at.y / side)}, feature};
    if (plot->options.optimize && !hl_is_masked(plot, feature, at)) {
        if (is_marked(job, next))
            return true;
        if (!HL_PUSH(job->spots, next) ||
            !hl_hash_add(&job->table, hl_point_hash(next.square), (uint32_t)job->spots.count - 1))
            return false;
    }
    hl_paths_clear(&job->marker);
    bool ok = hl_add_marker(hl_style_of(plot, feature), at, &job->marker);
    for (size_t i = 0; ok && i < job->marker.ends.count; i++)
        ok = hl_add_visible(plot, feature, hl_paths_at(&job->marker, i).points,
                            hl_paths_at(&job->marker, i).count, &plot->ink[feature->pen - 1]);
    return ok;
}

hl_status hl_draw_markers(hl_plot *plot, hl_error *error)
{
    marking job = {plot};
    bool ok = true;
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        for (size_t path = feature->first_path; ok && feature->pen && path < feature->end_path; path++)
            ok = plot->roles.at[path].kind != HL_POINT ||
                 (hl_team_goes_on(&plot->team) &&
                  draw_marker(&job, feature, hl_paths_at(&plot->paths, path).points[0]));
    free(job.spots.at);
    hl_hash_free(&job.table);
    hl_paths_free(&job.marker);
    return hl_team_status(&plot->team, ok, error);
}
