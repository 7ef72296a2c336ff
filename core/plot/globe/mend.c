/* Mends what a projection does to a feature. Lines stop at the horizon and at cuts, and rings close along the
 * edge of the world. Lon/lat polygons are often slit along the antimeridian, up to a pole; where the map is
 * not cut there, the slit is not drawn. */
#include "plot/globe/globe.h"
#include "plot/strokes/strokes.h"

/* In turns: how near the antimeridian or a pole a vertex has to be. It allows for rounded coordinates. */
#define ON_SEAM 1e-5

typedef struct {
    hl_plot *plot;
    const hl_transform *transform;
    const hl_sheet_feature *feature;
    const hl_point *source;    /* the feature's points as they were */
    size_t shell, polygon_end; /* the polygon in hand */
    hl_doubles lows, highs;    /* the latitudes of the sides that are on the antimeridian, each sorted */
    hl_points line;            /* the polygon's rings, with breaks */
    HL_ARRAY(bool) hidden;     /* for each point of that: the side that ends there is not drawn */
    HL_ARRAY(hl_loose_end) ends;
    HL_ARRAY(hl_closure) closures;
    HL_ARRAY(size_t) tips; /* each end's place in the line */
    hl_points ring;        /* the one that is being closed */
    HL_ARRAY(bool) ring_hidden;
    hl_paths made, borders;
    HL_ARRAY(hl_path_role) roles;
} mending;

static hl_path source_of(const mending *job, size_t path)
{
    const hl_paths *paths = &job->plot->paths;
    return (hl_path){job->source +
                         (hl_paths_start(paths, path) - hl_paths_start(paths, job->feature->first_path)),
                     hl_paths_at(paths, path).count};
}

static bool is_ring(const mending *job, size_t path)
{
    return job->plot->roles.at[path].kind >= HL_SHELL;
}

static bool is_on_antimeridian(double turn, const hl_point *side)
{
    return turn > 0 && fabs(fabs(side[0].x) / turn - 0.5) < ON_SEAM &&
           fabs(fabs(side[1].x) / turn - 0.5) < ON_SEAM;
}

static int by_number(const void *a, const void *b)
{
    return HL_ORDER(*(const double *)a, *(const double *)b);
}

static bool find_slits(mending *job)
{
    for (size_t path = job->feature->first_path; path < job->feature->end_path; path++) {
        hl_path ring = source_of(job, path);
        for (const hl_point *p = ring.points; is_ring(job, path) && p + 1 < ring.points + ring.count; p++)
            if (is_on_antimeridian(job->transform->turn, p) && p[0].y != p[1].y &&
                !(HL_PUSH(job->lows, fmin(p[0].y, p[1].y)) && HL_PUSH(job->highs, fmax(p[0].y, p[1].y))))
                return false;
    }
    HL_SORT(job->lows, by_number);
    HL_SORT(job->highs, by_number);
    return true;
}

static size_t count_up_to(const hl_doubles *sorted, double value)
{
    size_t low = 0;
    for (size_t high = sorted->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (sorted->at[middle] <= value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* A side of a slit has another beside it, and the map has no cut between them. Its end at a pole goes too. */
static bool is_in_slit(const mending *job, const hl_point *side)
{
    double turn = job->transform->turn, y = (side[0].y + side[1].y) / 2, x = turn * (0.5 - ON_SEAM);
    if (job->lows.count < 2)
        return false;
    if (fmin(fabs(side[0].y), fabs(side[1].y)) > turn * (0.25 - ON_SEAM))
        return hl_is_short_step(job->transform, hl_transform_point(job->transform, (hl_point){0, y}),
                                hl_transform_point(job->transform, (hl_point){x, y}));
    return is_on_antimeridian(turn, side) && count_up_to(&job->lows, y) > count_up_to(&job->highs, y) + 1 &&
           hl_is_short_step(job->transform, hl_transform_point(job->transform, (hl_point){x, y}),
                            hl_transform_point(job->transform, (hl_point){-x, y}));
}

/* Counts the sides between the point and the north pole. A ring that goes round the globe holds the nearer
 * pole. A polygon that is not in lon/lat is taken to be small. */
static bool holds_degrees(void *context, hl_point degrees)
{
    const mending *job = context;
    double turn = job->transform->turn;
    hl_point p = hl_times(degrees, turn / 360);
    bool inside = false;
    for (size_t path = job->shell; turn > 0 && path < job->polygon_end; path++) {
        hl_path ring = source_of(job, path);
        double winding = 0, moment = 0;
        for (const hl_point *a = ring.points; a + 1 < ring.points + ring.count; a++) {
            double from = remainder(a[0].x - p.x, turn), to = remainder(a[1].x - p.x, turn),
                   step = remainder(a[1].x - a[0].x, turn);
            winding += step;
            moment += step * a->y;
            if ((from > 0) != (to > 0) && fabs(to - from) < turn / 2)
                inside ^= a[0].y + (a[1].y - a[0].y) * from / (from - to) > p.y;
        }
        inside ^= fabs(winding) > turn / 2 && moment / winding > 0;
    }
    return inside;
}

/* Appends a path to the line, after a break. */
static bool follow_path(mending *job, size_t path)
{
    hl_path source = source_of(job, path), image = hl_paths_at(&job->plot->paths, path);
    bool ok = HL_PUSH(job->line, (hl_point){NAN, NAN}) && HL_PUSH(job->line, image.points[0]);
    for (size_t i = 0; ok && i < source.count; i++) {
        ok = !i || hl_follow(job->transform, source.points + i - 1, image.points + i - 1, &job->line);
        bool hidden = i && is_ring(job, path) && is_in_slit(job, source.points + i - 1);
        while (ok && job->hidden.count < job->line.count)
            ok = HL_PUSH(job->hidden, hidden);
    }
    return ok;
}

static bool add_made(mending *job, const hl_point *points, size_t count, hl_part_kind kind, hl_path_use use)
{
    return hl_paths_add(&job->made, points, count) &&
           HL_PUSH(job->roles, (hl_path_role){(uint8_t)kind, (uint8_t)use});
}

static bool mend_line(mending *job, size_t path)
{
    job->line.count = job->hidden.count = 0;
    bool ok = follow_path(job, path);
    for (size_t first = 0, end = 0; ok && hl_next_piece(&job->line, &first, &end);)
        ok = add_made(job, job->line.at + first, end - first, job->plot->roles.at[path].kind, HL_WHOLE);
    return ok;
}

/* Adds a ring's pieces. Its own first and last points are joined to each other, and other ends are loose. */
static bool add_pieces(mending *job, size_t path)
{
    size_t end = job->line.count;
    uint32_t start = (uint32_t)job->tips.count;
    bool ok = follow_path(job, path);
    for (size_t first = 0; ok && hl_next_piece(&job->line, &first, &end);)
        ok = HL_PUSH(job->tips, first) && HL_PUSH(job->tips, end - 1);
    if (!ok || !HL_RESIZE(job->closures, job->tips.count))
        return false;
    uint32_t stop = (uint32_t)job->tips.count;
    if (start < stop && !isnan(hl_paths_at(&job->plot->paths, path).points->x)) {
        job->closures.at[start] = (hl_closure){--stop, NAN, NAN};
        job->closures.at[stop] = (hl_closure){start++, NAN, NAN};
    }
    for (uint32_t tip = start; ok && tip < stop; tip++)
        ok = HL_PUSH(job->ends, (hl_loose_end){job->line.at[job->tips.at[tip]], tip});
    return ok;
}

static bool extend_ring(mending *job, hl_point p, bool hidden)
{
    return (job->ring.count && hl_same(p, HL_LAST(job->ring))) ||
           (HL_PUSH(job->ring, p) && HL_PUSH(job->ring_hidden, hidden));
}

static bool follow_rim(mending *job, double from, double to)
{
    const hl_points *rim = &job->plot->globe->rim;
    bool ok = true;
    for (size_t first = (size_t)fmin(from, to) + 1, last = (size_t)fmax(from, to), i = first; ok && i <= last;
         i++)
        ok = extend_ring(job, rim->at[(from < to ? i : first + last - i) % rim->count], false);
    return ok;
}

static bool finish_ring(mending *job, hl_part_kind kind)
{
    size_t count = job->ring.count;
    bool whole = !memchr(job->ring_hidden.at, true, count),
         ok = add_made(job, job->ring.at, count, kind, whole ? HL_WHOLE : HL_AREA_ONLY);
    for (size_t first = 0, end = 1; ok && !whole && end <= count; end++)
        if (end == count || job->ring_hidden.at[end]) {
            ok = end - first < 2 || hl_paths_add(&job->borders, job->ring.at + first, end - first);
            first = end;
        }
    job->ring.count = job->ring_hidden.count = 0;
    return ok;
}

/* Goes from piece to piece until it is back. Each piece's ends are then given no partner. */
static bool close_ring(mending *job, uint32_t end)
{
    bool ok = true;
    while (ok && job->closures.at[end ^ 1].partner != HL_NONE) {
        size_t from = job->tips.at[end], to = job->tips.at[end ^ 1];
        ok = extend_ring(job, job->line.at[from], false);
        for (size_t i = from; ok && i != to; i = from < to ? i + 1 : i - 1)
            ok = extend_ring(job, job->line.at[from < to ? i + 1 : i - 1],
                             job->hidden.at[from < to ? i + 1 : i]);
        hl_closure closure = job->closures.at[end ^ 1];
        job->closures.at[end].partner = job->closures.at[end ^ 1].partner = HL_NONE;
        ok = ok && (isnan(closure.from) || follow_rim(job, closure.from, closure.to)) &&
             extend_ring(job, job->line.at[job->tips.at[closure.partner]], isnan(closure.from));
        end = closure.partner;
    }
    return ok;
}

/* A polygon that holds the whole horizon has that for a ring, though it never meets it. */
static bool holds_horizon(mending *job)
{
    const hl_globe *globe = job->plot->globe;
    return globe && globe->has_horizon && holds_degrees(job, globe->rim_degrees.at[1]);
}

static bool mend_polygon(mending *job)
{
    size_t first_made = job->made.ends.count;
    bool ok = true;
    job->line.count = job->hidden.count = job->tips.count = job->ends.count = 0;
    for (size_t path = job->shell; ok && path < job->polygon_end; path++)
        ok = add_pieces(job, path);
    if (ok && job->ends.count)
        ok = hl_pair_loose_ends(job->plot->globe, job->ends.at, job->ends.count, holds_degrees, job,
                                job->closures.at);
    else if (ok && holds_horizon(job))
        ok = follow_rim(job, 0, (double)job->plot->globe->rim.count + 1) && finish_ring(job, HL_SHELL);
    for (uint32_t end = 0; ok && end < job->tips.count; end += 2)
        if (job->closures.at[end].partner != HL_NONE)
            ok = close_ring(job, end) &&
                 finish_ring(job, job->made.ends.count > first_made ? HL_HOLE : HL_SHELL);
    return ok;
}

static void take_polygon(mending *job, size_t shell)
{
    job->shell = shell;
    job->polygon_end = hl_polygon_end(job->plot, job->feature, shell);
}

static bool is_sound(mending *job)
{
    for (size_t path = job->feature->first_path; path < job->feature->end_path; path++) {
        hl_path image = hl_paths_at(&job->plot->paths, path), source = source_of(job, path);
        for (size_t i = 0; i < image.count; i++)
            if (!hl_is_short_step(job->transform, image.points[i - (i > 0)], image.points[i]) ||
                (i && is_ring(job, path) && is_in_slit(job, source.points + i - 1)))
                return false;
        if (job->plot->roles.at[path].kind != HL_SHELL)
            continue;
        take_polygon(job, path);
        if (holds_horizon(job))
            return false;
    }
    return true;
}

/* The new paths go to the end of the plot's. The old ones stay where they are, unused. */
static bool replace_paths(mending *job, hl_sheet_feature *feature)
{
    hl_plot *plot = job->plot;
    bool ok = true;
    for (size_t path = feature->first_path; ok && path < feature->end_path; path++) {
        take_polygon(job, path);
        if (plot->roles.at[path].kind != HL_HOLE)
            ok = is_ring(job, path) ? mend_polygon(job) : mend_line(job, path);
    }
    for (size_t i = 0; ok && i < job->borders.ends.count; i++)
        ok = add_made(job, hl_paths_at(&job->borders, i).points, hl_paths_at(&job->borders, i).count, HL_LINE,
                      HL_BORDER_ONLY);
    feature->first_path = plot->paths.ends.count;
    ok = ok && hl_add_strokes(&plot->paths, &job->made) &&
         HL_APPEND(plot->roles, job->roles.at, job->roles.count);
    feature->end_path = plot->paths.ends.count;
    return ok;
}

bool hl_mend_feature(hl_plot *plot, const hl_transform *transform, hl_sheet_feature *feature,
                     const hl_point *source)
{
    mending job = {plot, transform, feature, source};
    bool ok = find_slits(&job) && (is_sound(&job) || replace_paths(&job, feature));
    void *arrays[] = {job.lows.at,     job.highs.at, job.line.at, job.hidden.at,      job.ends.at,
                      job.closures.at, job.tips.at,  job.ring.at, job.ring_hidden.at, job.roles.at};
    for (size_t i = 0; i < HL_COUNT(arrays); i++)
        free(arrays[i]);
    hl_paths_free(&job.made);
    hl_paths_free(&job.borders);
    return ok;
}
