/* Cuts a line at the vertices that stay. True circles and single segments are pieces as they are, and the
 * other stretches are searched. */
#include "geometry/arcs/arc_search.h"

/* In tolerances: a vertex that is this near to the segment between its neighbours is in a straight run. */
#define IN_LINE 1e-4
/* The search sees only vertices, and ends its pieces only beside them. So a segment is divided until an arc
 * would pass within this many tolerances of the middle of each part, or into the most parts. */
#define FINE_SAGITTA (1.0 / 16)
enum { MOST_PARTS = 4 };

typedef struct {
    const hl_fit_source *source;
    bool backwards; /* the line is the source's reverse */
    hl_fit_line line;
    hl_piece_search search;
    hl_piece_ends *ends;
} fitting;

static bool add_end(fitting *job, size_t vertex, double bulge)
{
    const hl_fit_vertex *end = &job->line.vertices.at[vertex];
    return HL_PUSH(*job->ends, (hl_piece_end){end->place, end->knot, bulge});
}

static hl_circular_arc piece_number(const hl_piece_ends *ends, size_t number)
{
    return (hl_circular_arc){ends->at[number].at, ends->at[number + 1].at, ends->at[number + 1].bulge};
}

static bool ends_stretch(const hl_fit_line *line, size_t vertex)
{
    const hl_fit_vertex *own = &line->vertices.at[vertex];
    return vertex + 1 == line->vertices.count || own->is_corner || own->stays || own->circle_end;
}

static bool is_ring(const hl_fit_line *line)
{
    return hl_same(line->vertices.at[0].knot, HL_LAST(line->vertices).knot);
}

static double turn_at_closure(const hl_fit_line *line)
{
    const hl_fit_vertex *vertices = line->vertices.at;
    return hl_turn_between(vertices[line->vertices.count - 2].at, vertices[0].at, vertices[1].at);
}

/* For the line's start or its end; NULL if it has none. */
static const hl_fit_anchor *anchor_of(const fitting *job, bool is_end)
{
    return job->source->anchors ? &job->source->anchors[is_end != job->backwards ? 1 : 0] : NULL;
}

/* An earlier result is met smoothly, unless the line has a corner there. */
static hl_fit_joint joint_at_anchor(const fitting *job, bool is_end)
{
    const hl_fit_anchor *anchor = anchor_of(job, is_end);
    const hl_fit_vertex *ends = is_end ? &HL_LAST(job->line.vertices) - 1 : job->line.vertices.at;
    if (!anchor)
        return (hl_fit_joint){NAN, 0};
    hl_point way = is_end ? hl_sub(anchor->beyond, anchor->at) : hl_sub(anchor->at, anchor->beyond);
    bool leads_on =
        hl_dot(hl_unit_vector(way), hl_unit_vector(hl_sub(ends[1].at, ends[0].at))) > cos(HL_PI / 6);
    return (hl_fit_joint){leads_on ? hl_heading_of(way) : NAN, 0};
}

/* A ring starts as if after its last segment, so that its last piece can meet its first. */
static hl_fit_joint joint_before(const fitting *job, size_t vertex)
{
    const hl_fit_line *line = &job->line;
    const hl_fit_vertex *vertices = line->vertices.at;
    if (vertex == 0 && is_ring(line))
        return (hl_fit_joint){hl_heading_of(hl_sub(vertices[0].at, vertices[line->vertices.count - 2].at)),
                              turn_at_closure(line)};
    if (vertex == 0)
        return joint_at_anchor(job, false);
    if (vertices[vertex].is_corner)
        return (hl_fit_joint){NAN, 0};
    return (hl_fit_joint){hl_heading_at_end(piece_number(job->ends, job->ends->count - 2)),
                          vertices[vertex].turn};
}

/* The piece that follows is known if it is a true circle, a straight run or the first of a ring. */
static hl_fit_joint joint_after(const fitting *job, size_t vertex)
{
    const hl_fit_line *line = &job->line;
    const hl_fit_vertex *own = &line->vertices.at[vertex];
    if (vertex + 1 == line->vertices.count) {
        if (!is_ring(line))
            return joint_at_anchor(job, true);
        bool has_first = job->ends->count > 1;
        return (hl_fit_joint){has_first ? hl_heading_at_start(piece_number(job->ends, 0)) : NAN,
                              turn_at_closure(line)};
    }
    if (own->is_corner)
        return (hl_fit_joint){NAN, 0};
    hl_circular_arc next = {own->at, line->vertices.at[own->circle_end ? own->circle_end : vertex + 1].at,
                            own->circle_bulge};
    return (hl_fit_joint){hl_heading_at_start(next), own->turn};
}

/* The place of a point between two vertices, which may stand for many of the source's in a straight run. */
static double place_between(const fitting *job, const hl_fit_vertex *from, const hl_fit_vertex *to,
                            hl_point p)
{
    const hl_point *points = job->source->points;
    size_t first = (size_t)fmin(from->place, to->place), last = (size_t)fmax(from->place, to->place);
    hl_point way = hl_sub(points[last], points[first]);
    while (first + 1 < last && hl_dot(hl_sub(points[first + 1], p), way) < 0)
        first++;
    return (double)first + hl_foot(p, points[first], points[first + 1]);
}

/* Copies a stretch for the search, with more vertices on its coarse segments. */
static bool copy_stretch(fitting *job, size_t first, size_t last)
{
    const hl_fit_vertex *vertices = job->line.vertices.at;
    hl_fit_line *stretch = &job->search.stretch;
    stretch->vertices.count = 0;
    if (!HL_PUSH(stretch->vertices, vertices[first]))
        return false;
    for (size_t i = first + 1; i <= last; i++) {
        const hl_fit_vertex *from = &vertices[i - 1], *to = &vertices[i];
        double sagitta = hl_distance(from->at, to->at) * (fabs(from->turn) + fabs(to->turn)) / 16;
        int parts = (int)fmin(ceil(sqrt(sagitta / (FINE_SAGITTA * to->tolerance))), MOST_PARTS);
        for (int part = 1; part < parts; part++) {
            hl_point p = hl_between(from->at, to->at, (double)part / parts);
            hl_fit_vertex between = {p, hl_as_written(stretch, p), to->tolerance,
                                     place_between(job, from, to, p)};
            if (!HL_PUSH(stretch->vertices, between))
                return false;
        }
        if (!HL_PUSH(stretch->vertices, *to))
            return false;
    }
    return true;
}

static bool fit_stretch(fitting *job, size_t first, size_t last)
{
    if (last == first + 1)
        return add_end(job, last, 0);
    bool whole_ring = first == 0 && last + 1 == job->line.vertices.count && is_ring(&job->line);
    return copy_stretch(job, first, last) && hl_search_arcs(&job->search, joint_before(job, first),
                                                            joint_after(job, last), whole_ring, job->ends);
}

static bool fit_line(fitting *job)
{
    const hl_fit_vertex *vertices = job->line.vertices.at;
    bool ok = add_end(job, 0, 0);
    for (size_t first = 0, last = 0; ok && first + 1 < job->line.vertices.count; first = last) {
        last = vertices[first].circle_end;
        if (last) {
            ok = add_end(job, last, vertices[first].circle_bulge);
            continue;
        }
        last = first + 1;
        while (!ends_stretch(&job->line, last))
            last++;
        ok = fit_stretch(job, first, last);
    }
    return ok;
}

static double tolerance_of(const hl_fit_source *source, size_t segment)
{
    return source->tolerances ? source->tolerances[segment] : source->tolerance;
}

/* Of a line and its reverse, the one that is fitted is the one whose vertices come first in order. */
static bool is_backwards(const hl_fit_source *source)
{
    for (size_t i = 0, k = source->count - 1; i < k; i++, k--)
        if (!hl_same(source->points[i], source->points[k]))
            return hl_before(source->points[k], source->points[i]);
    return false;
}

/* Leaves out repeated vertices, and those in straight runs. What that may move comes off the tolerance. */
static bool take_vertices(hl_fit_line *line, const hl_fit_source *source, bool backwards)
{
    if (!HL_RESERVE(line->vertices, source->count) || !line->vertices.at)
        return false;
    hl_fit_vertex *vertices = line->vertices.at;
    size_t count = 0;
    double strayed = 0; /* a bound on how far the last segment is from the vertices that it passes over */
    for (size_t i = 0; i < source->count; i++) {
        size_t number = backwards ? source->count - 1 - i : i;
        hl_fit_vertex next = {source->points[number], hl_as_written(line, source->points[number]), 0,
                              (double)number};
        if (i > 0)
            next.tolerance = (1 - IN_LINE) * tolerance_of(source, backwards ? number : number - 1);
        double tolerance = count > 1 ? fmin(next.tolerance, vertices[count - 1].tolerance) : 0;
        if (tolerance > 0)
            strayed += sqrt(hl_segment_distance2(vertices[count - 1].at, vertices[count - 2].at, next.at));
        if (tolerance > 0 && strayed <= IN_LINE * tolerance) {
            next.tolerance = tolerance;
            vertices[count - 1] = next;
        } else {
            vertices[count++] = next;
            strayed = 0;
        }
    }
    line->vertices.count = count;
    return true;
}

/* Each bulge moves to the other end of its piece. */
static void turn_round(hl_piece_ends *ends)
{
    for (size_t i = 0; i < ends->count / 2; i++)
        HL_SWAP(hl_piece_end, ends->at[i], ends->at[ends->count - 1 - i]);
    for (size_t i = ends->count - 1; i > 0; i--)
        ends->at[i].bulge = 0 - ends->at[i - 1].bulge;
    ends->at[0].bulge = 0;
}

bool hl_fit_arcs(hl_fit_source source, hl_piece_ends *ends)
{
    fitting job = {&source, is_backwards(&source), .line.medium = source.medium,
                   .search.stretch.medium = source.medium, .ends = ends};
    bool ok = take_vertices(&job.line, &source, job.backwards);
    if (ok && source.anchors) {
        job.line.vertices.at[0].knot = anchor_of(&job, false)->at;
        HL_LAST(job.line.vertices).knot = anchor_of(&job, true)->at;
    }
    ends->count = 0;
    if (ok) {
        hl_find_features(&job.line);
        ok = fit_line(&job);
    }
    if (ok && job.backwards)
        turn_round(ends);
    free(job.line.vertices.at);
    free(job.search.stretch.vertices.at);

    free(job.search.circles.at);
    return ok;
}
