/* The ticks on the downhill side of a contour that runs round a hollow. */
#include "plot/draw/mask.h"
#include "plot/strokes/walker.h"

/* In millimetres, chosen by eye: a usual pen makes them read as ticks, and not as a thicker line. */
#define TICK_LENGTH 0.8
#define TICK_SPACING 2.0
/* A small ring still gets this many, so that they read as ticks. */
enum { FEWEST_TICKS = 4 };
/* Ticks from opposite sides must not meet, so each takes at most this share of the room across. */
#define SHARE_OF_WIDTH (1.0 / 3)

typedef struct {
    hl_segment_index index;
    const hl_point *points;
    hl_point from, to;
    double room; /* the share of the way from one to the other at which the ring is met again */
} ticking;

static bool limit_room(void *context, size_t side)
{
    ticking *job = context;
    double share = hl_crossing_share(job->from, job->to, job->points + job->index.starts.at[side]);
    if (share > 1e-6)
        job->room = fmin(job->room, share);
    return true;
}

static bool tick_ring(hl_plot *plot, const hl_sheet_feature *feature, hl_path ring, double length)
{
    size_t end = ring.count, ticks = HL_MAX((size_t)(length / TICK_SPACING), FEWEST_TICKS);
    const hl_paths borrowed = {{(hl_point *)ring.points, ring.count}, {&end, 1}};
    double inward = hl_ring_area2(ring.points, ring.count) > 0 ? 1 : -1, step = length / (double)ticks;
    ticking job = {.points = ring.points};
    hl_walker walk = {ring};
    bool ok = hl_index_segments(&job.index, &borrowed, 0, 1);
    for (size_t i = 0; ok && i < ticks; i++) {
        /* A chord gives the direction, since one side of a fine line may point anywhere. */
        hl_point before = hl_walk_to(&walk, ((double)i + 0.35) * step);
        job.from = hl_walk_to(&walk, ((double)i + 0.5) * step);
        hl_point way =
            hl_left_of(hl_unit_vector(hl_sub(hl_walk_to(&walk, ((double)i + 0.65) * step), before)));
        job.to = hl_along(job.from, way, inward * TICK_LENGTH / SHARE_OF_WIDTH);
        job.room = 1;
        if (!hl_boxes_meet(hl_box_between(job.from, job.to), plot->clip))
            continue;
        hl_box_tree_search(&job.index.tree, hl_box_between(job.from, job.to), 0, limit_room, &job);
        const hl_point tick[2] = {job.from, hl_between(job.from, job.to, job.room * SHARE_OF_WIDTH)};
        ok = hl_team_goes_on(&plot->team) &&
             (hl_distance(tick[0], tick[1]) < hl_pen_width(plot, feature->pen) / 2 ||
              hl_add_visible(plot, feature, tick, 2, &plot->fills[feature->pen - 1]));
    }
    hl_segment_index_free(&job.index);
    return ok;
}

hl_status hl_draw_depressions(hl_plot *plot, hl_error *error)
{
    double total = 0;
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        const hl_plot_style *style = hl_style_of(plot, feature);
        if (!feature->depression || !feature->pen || !style->depression_ticks || !style->outline)
            continue;
        for (size_t path = feature->first_path; path < feature->end_path; path++) {
            hl_path ring = hl_paths_at(&plot->paths, path);
            hl_box box = hl_box_around(ring.points, ring.count);
            if (plot->roles.at[path].kind == HL_HOLE || !hl_is_closed(ring.points, ring.count) ||
                !hl_boxes_meet(box, plot->clip) || hl_box_diagonal(box) <= hl_pen_width(plot, feature->pen))
                continue;
            double length = hl_line_length(ring.points, ring.count);
            if ((total += length) > TICK_SPACING * (double)HL_MOST_STROKES)
                return hl_fail(error, HL_LIMIT,
                               "the depressions have more than %zu ticks: give DEPRESSION_TICKS=NO",
                               HL_MOST_STROKES);
            HL_TRY(hl_team_status(&plot->team, tick_ring(plot, feature, ring, length), error));
        }
    }
    return HL_OK;
}
