/* A circular arc goes into its trace as a few equal chords, so that the engine checks and mends it as it does
 * any steps. The check also keeps clear the slivers between those chords and the arc. On lon/lat an arc is
 * round in degrees, and its tolerance is that of a degree of latitude. */
#include "generalize/circular_arcs.h"

#include "geometry/arcs/arc_fit.h"
#include "geometry/shapes/circular.h"
#include "topology/cells/drawn_arcs.h"
#include "topology/reduce.h"

/* In tolerances: how far a chord is from its arc. Finer chords take longer to check, and coarser ones make
 * lines keep farther apart. The sample contours take the same number of pieces from an eighth down. */
#define CHORD_ERROR (1.0 / 8)
/* The slivers are told apart by their corners, which holds while a chord turns by no more than this. */
#define WIDEST_CHORD (HL_PI / 8)
/* A flatter arc's centre is so far off that a reader's rounding could move the arc. */
#define LEAST_BULGE 1e-4

typedef struct {
    hl_reducer reducer; /* first, so that the engine's pointer is also one to this */
    hl_unsettled_ground unsettled;
} arc_drawer;

/* The stretch in hand. */
typedef struct {
    const arc_drawer *drawer;
    const hl_guide *guide;
    const hl_stretch *stretch;
    size_t offset; /* the guide's segment in which it starts */
    hl_points points;
    hl_doubles tolerances;
    hl_box limits; /* that nothing may leave */
} fitting;

static hl_point keep_in_limits(const void *context, hl_point p)
{
    hl_box limits = ((const fitting *)context)->limits;
    return (hl_point){HL_CLAMP(p.x, limits.xmin, limits.xmax), HL_CLAMP(p.y, limits.ymin, limits.ymax)};
}

static double arc_error(const void *context, hl_circular_arc arc)
{
    const fitting *job = context;
    hl_box limits = job->limits;
    if (fabs(arc.bulge) < LEAST_BULGE || hl_is_unsettled(&job->drawer->unsettled, arc))
        return INFINITY;
    if (isinf(limits.xmin))
        return 0;
    hl_box box = hl_box_of_arc(arc);
    return hl_box_holds(limits, hl_box_corner(box, 0)) && hl_box_holds(limits, hl_box_corner(box, 2))
               ? 0
               : INFINITY;
}

static bool lay_out(fitting *job)
{
    const hl_guide *guide = job->guide;
    const hl_stretch *stretch = job->stretch;
    job->offset = (size_t)stretch->from.place;
    size_t count = (size_t)ceil(stretch->to.place) - job->offset + 1;
    if (!HL_APPEND(job->points, guide->points + job->offset, count) || !HL_RESIZE(job->tolerances, count - 1))
        return false;
    job->points.at[0] = hl_point_at(guide->points, stretch->from.place);
    HL_LAST(job->points) = hl_point_at(guide->points, stretch->to.place);
    for (size_t i = 0; i + 1 < count; i++)
        job->tolerances.at[i] =
            guide->gauge->size * hl_guide_reach(guide, hl_segment_level(guide, job->offset + i));
    double quarter = guide->gauge->quarter_turn, meridian = guide->gauge->meridian;
    job->limits = (hl_box){-INFINITY, -INFINITY, INFINITY, INFINITY};
    if (quarter > 0)
        job->limits = hl_box_join((hl_box){meridian - 2 * quarter, -quarter, meridian + 2 * quarter, quarter},
                                  hl_box_around(job->points.at, count));
    return true;
}

/* From a place among the stretch's points, whose first and last segments may be parts of the guide's. */
static double place_on_guide(const fitting *job, double place)
{
    size_t segment = HL_MIN((size_t)place, job->points.count - 2);
    double vertex = (double)(job->offset + segment), share = place - (double)segment;
    double low = fmax(vertex, job->stretch->from.place), high = fmin(vertex + 1, job->stretch->to.place);
    return share == 1 ? high : fmin(low + share * (high - low), high);
}

/* The first place from `from` on, up to `to`, at which the source draws level with a point of an arc. */
static double place_beside(const fitting *job, double from, double to, hl_point at, hl_point heading)
{
    for (size_t segment = (size_t)from; (double)segment < to; segment++) {
        double before = hl_dot(hl_sub(job->points.at[segment], at), heading);
        double after = hl_dot(hl_sub(job->points.at[segment + 1], at), heading);
        if (after >= 0) {
            double place = (double)segment + (before < 0 ? before / (before - after) : 0);
            return HL_CLAMP(place, from, to);
        }
    }
    return to;
}

/* Adds the vertices inside the arc that ends at `end`. There is an even number of chords, so one is its
 * middle. */
static bool add_chords(const fitting *job, const hl_piece_end *end, hl_trace *trace)
{
    hl_circular_arc arc = {end[-1].at, end->at, end->bulge};
    double place = end[-1].place, tolerance = INFINITY, sweep = hl_sweep_of(arc);
    for (size_t i = (size_t)place; (double)i < end->place; i++)
        tolerance = fmin(tolerance, job->tolerances.at[i]);
    double fewest =
        fmax(hl_arc_chords(hl_radius_of(arc), sweep, CHORD_ERROR * tolerance), fabs(sweep) / WIDEST_CHORD);
    size_t chords = 2 * (size_t)ceil(fewest / 2);
    for (size_t i = 1; i < chords; i++) {
        double share = (double)i / (double)chords, turned = (share - 0.5) * sweep;
        hl_vertex vertex = {hl_point_on_arc(arc, share), .bound = true,
                            .role = 2 * i == chords ? HL_ARC_MIDDLE : HL_ON_ARC};
        hl_point heading = hl_rotate(hl_sub(arc.to, arc.from), (hl_point){cos(turned), sin(turned)});
        place = place_beside(job, place, end->place, vertex.at, heading);
        vertex.place = place_on_guide(job, place);
        if (!HL_PUSH(*trace, vertex))
            return false;
    }
    return true;
}

static bool find_pieces(const hl_reducer *self, const hl_stretch *stretch, hl_scratch *scratch,
                        hl_trace *trace)
{
    fitting job = {(const arc_drawer *)self, scratch->tube.guide, stretch};
    const hl_fit_medium medium = {&job, keep_in_limits, arc_error, 0};
    const hl_fit_anchor anchors[] = {{stretch->from.at, stretch->before}, {stretch->to.at, stretch->after}};
    hl_piece_ends ends = {0};
    bool ok =
        hl_team_goes_on(job.guide->team) && lay_out(&job) &&
        hl_fit_arcs((hl_fit_source){job.points.at, job.points.count, 0, job.tolerances.at, &medium, anchors},
                    &ends);
    for (size_t i = 1; ok && i < ends.count; i++) {
        const hl_piece_end *end = &ends.at[i];
        hl_vertex vertex =
            i + 1 < ends.count ? (hl_vertex){end->at, place_on_guide(&job, end->place)} : stretch->to;
        ok = (end->bulge == 0 || add_chords(&job, end, trace)) && HL_PUSH(*trace, vertex);
    }
    free(ends.at);
    free(job.points.at);
    free(job.tolerances.at);
    return ok;
}

hl_status hl_draw_circular_arcs(hl_survey *survey, hl_error *error)
{
    arc_drawer self = {{{.reduces = true,
                         .chord_error = CHORD_ERROR,
                         .z_tolerance = NAN,
                         .m_tolerance = NAN,
                         .place_vertex = hl_keep_vertex,
                         .draw = hl_reduce},
                        find_pieces}};
    hl_status status = hl_allocated(hl_find_unsettled_ground(survey, &self.unsettled), error);
    if (status == HL_OK)
        status = hl_engine_draw(survey, &self.reducer.operation, error);
    hl_box_tree_free(&self.unsettled.tree);
    return status;
}
