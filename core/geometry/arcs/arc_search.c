/* Takes one piece after another. Of a few that could come next, it takes the one after which a further piece
 * would reach farthest. The longest piece is no good: it ends at the edge of the tolerance, heading out. */
#include "geometry/arcs/arc_search.h"

/* The most by which two pieces kink where the line itself does not. On the sample contours, straight strokes
 * at the same tolerance turn by more than this at most of their vertices, and twice as much saves only 7% of
 * the pieces but slows a machine. */
#define SLIGHT_KINK (8 * HL_RADIANS)
/* The lengths that are tried, as shares of the longest. On those contours, twice as many save 1% of the
 * pieces. */
static const double shares_of_reach[] = {0.97, 0.89, 0.81, 0.73, 0.65, 0.57};
/* It keeps the time linear. A longer stretch that one piece could cover gets several. */
enum { MOST_VERTICES_IN_PIECE = 4096 };
/* A piece is drawn straight if it would be flatter than this many tolerances, and its ends turn by less than
 * this. */
#define FLATTEST 0.25
#define LEAST_TURN (1 * HL_RADIANS)
/* A range of bulges is found from samples, so a bulge keeps this share of it away from its ends. */
#define RANGE_MARGIN 0.05

/* A piece, and where it leaves the search. */
typedef struct {
    size_t vertex; /* that its end is near */
    hl_point at;
    double bulge;
    double heading; /* at its end */
    double opening; /* the heading at the start of the stretch's first piece */
    size_t reach; /* the vertex to which one more piece could come; past the last if that could be the end */
} step;

typedef struct {
    const hl_fit_line *line;
    hl_circle_choice *circles;
    size_t last;
    hl_fit_joint start, end;
    bool is_ring;
    double kink; /* that is allowed for now */
    step taken;  /* the last so far */
    step best;   /* to follow it; its reach is 0 while there is none */
} searching;

static double within_half_turn(double angle)
{
    return angle - 2 * HL_PI * rint(angle / (2 * HL_PI));
}

static hl_range kinks_for(const searching *job, double turn)
{
    return (hl_range){HL_MIN(-job->kink, turn), HL_MAX(job->kink, turn)};
}

/* Those with which the next piece may start; NaN if any will do. */
static hl_range headings_after(const searching *job, const step *from)
{
    hl_range kinks =
        kinks_for(job, from->vertex ? job->line->vertices.at[from->vertex].turn : job->start.turn);
    return (hl_range){from->heading + kinks.low, from->heading + kinks.high};
}

/* Cuts a wide choice of headings down to those within 30 degrees of the way to a vertex a little ahead. */
static hl_range headings_ahead(const searching *job, const step *from, size_t limit, hl_range allowed)
{
    const hl_fit_vertex *vertices = job->line->vertices.at;
    size_t ahead = from->vertex + 1;
    while (ahead < limit && hl_distance(from->at, vertices[ahead].at) < 3 * vertices[ahead].tolerance)
        ahead++;
    double heading = hl_heading_of(hl_sub(vertices[ahead].at, from->at));
    if (!isnan(allowed.low)) {
        double middle = (allowed.low + allowed.high) / 2;
        heading = middle + within_half_turn(heading - middle);
        heading = HL_CLAMP(heading, allowed.low + HL_PI / 6, allowed.high - HL_PI / 6);
    }
    return (hl_range){heading - HL_PI / 6, heading + HL_PI / 6};
}

static size_t reach_from(const searching *job, const step *from, hl_circle_choice *circles)
{
    size_t limit = HL_MIN(job->last, from->vertex + MOST_VERTICES_IN_PIECE);
    hl_range headings = headings_after(job, from);
    if (!(headings.high - headings.low <= HL_PI / 3))
        headings = headings_ahead(job, from, limit, headings);
    return hl_circle_reach(job->line, (hl_circle_start){from->vertex, from->at, headings}, limit, circles);
}

static step step_along(const step *from, size_t vertex, hl_circular_arc piece)
{
    double opening = from->vertex ? from->opening : hl_heading_at_start(piece);
    return (step){vertex, piece.to, piece.bulge, hl_heading_at_end(piece), opening};
}

static bool is_flat(const searching *job, size_t vertex, hl_circular_arc piece)
{
    return hl_sagitta_of(piece) < FLATTEST * job->line->vertices.at[vertex].tolerance;
}

/* fmax and fmin pass over a NaN. */
static void narrow_to(hl_range *range, double low, double high)
{
    range->low = fmax(range->low, low);
    range->high = fmin(range->high, high);
}

/* Looks for a piece to the last vertex. If its chord has the heading c and its half sweep is h, it starts at
 * c - h and ends at c + h. */
static bool can_finish(const searching *job, const step *from, hl_circular_arc *piece)
{
    const hl_circular_arc straight = {from->at, job->line->vertices.at[job->last].knot};
    hl_range bulges = hl_bulges_for(job->line, from->vertex, job->last, straight.from, straight.to);
    if (!(bulges.low <= bulges.high))
        return false;
    double chord = hl_heading_of(hl_sub(straight.to, straight.from)),
           margin = RANGE_MARGIN * (bulges.high - bulges.low);
    hl_range halves = {2 * atan(bulges.low + margin), 2 * atan(bulges.high - margin)};
    double wanted = (halves.low + halves.high) / 2;
    hl_range headings = headings_after(job, from), kinks = kinks_for(job, job->end.turn);
    double at_start = within_half_turn(chord - from->heading) + from->heading;
    double at_end = within_half_turn((job->is_ring ? from->opening : job->end.heading) - chord);
    narrow_to(&halves, at_start - headings.high, at_start - headings.low);
    narrow_to(&halves, at_end - kinks.high, at_end - kinks.low);
    if (!(halves.low <= halves.high))
        return false;
    *piece =
        (hl_circular_arc){straight.from, straight.to, tan(HL_CLAMP(wanted, halves.low, halves.high) / 2)};
    bool arc_fits = hl_piece_fits(job->line, from->vertex, job->last, *piece);
    bool may_be_straight =
        halves.low <= 0 && halves.high >= 0 && (!arc_fits || is_flat(job, job->last, *piece));
    if (may_be_straight && hl_piece_fits(job->line, from->vertex, job->last, straight)) {
        *piece = straight;
        return true;
    }
    return arc_fits;
}

/* Tries the piece of a circle that ends beside a vertex. Of two that are as good the shorter wins, since it
 * leaves the next more choice. */
static void try_piece(searching *job, size_t vertex, hl_circle circle)
{
    const step *from = &job->taken;
    hl_point end =
        hl_as_written(job->line, hl_onto_circle(from->at, circle, job->line->vertices.at[vertex].at));
    hl_point chord = hl_in_frame(hl_sub(end, from->at), circle.tangent);
    if (!(chord.x > 0))
        return;
    hl_circular_arc piece = {from->at, end, chord.y / (hl_norm(chord) + chord.x)}, straight = {from->at, end},
                    last;
    if (is_flat(job, vertex, piece) && 2 * fabs(piece.bulge) < LEAST_TURN &&
        hl_piece_fits(job->line, from->vertex, vertex, straight))
        piece = straight;
    step next = step_along(from, vertex, piece);
    next.reach = reach_from(job, &next, NULL);
    if (next.reach == job->last && can_finish(job, &next, &last))
        next.reach++;
    bool is_better =
        next.reach > job->best.reach || (next.reach == job->best.reach && vertex < job->best.vertex);
    if (is_better && next.reach > vertex && hl_piece_fits(job->line, from->vertex, vertex, piece))
        job->best = next;
}

static void try_length(searching *job, size_t segments)
{
    try_piece(job, job->taken.vertex + segments, job->circles[segments - 1].left);
    try_piece(job, job->taken.vertex + segments, job->circles[segments - 1].right);
}

static void try_pieces(searching *job)
{
    size_t first = job->taken.vertex, reach = reach_from(job, &job->taken, job->circles), tried = 0;
    for (size_t i = 0; i < HL_COUNT(shares_of_reach); i++) {
        size_t segments = (size_t)rint(shares_of_reach[i] * (double)(reach - first));
        segments = HL_MIN(segments, job->last - 1 - first);
        if (segments > 0 && segments != tried)
            try_length(job, segments);
        tried = segments;
    }
    /* The medium may refuse all long arcs, as it does those of a very large radius. */
    for (tried /= 2; tried > 0 && !job->best.reach; tried /= 2)
        try_length(job, tried);
}

/* Where nothing can follow, a larger kink is allowed. The last resort is straight to the next vertex, which
 * keeps the tolerance because both of its ends are near those of the line's own segment. */
static step next_step(searching *job)
{
    const step *from = &job->taken;
    hl_circular_arc piece;
    job->best = (step){0};
    for (int doublings = 0; ldexp(SLIGHT_KINK, doublings) < 2 * HL_PI; doublings++) {
        job->kink = ldexp(SLIGHT_KINK, doublings);
        if (from->reach >= job->last && can_finish(job, from, &piece))
            return step_along(from, job->last, piece);
        try_pieces(job);
        if (job->best.reach)
            return job->best;
    }
    piece = (hl_circular_arc){from->at, job->line->vertices.at[from->vertex + 1].knot};
    step next = step_along(from, from->vertex + 1, piece);
    next.reach = job->last;
    return next;
}

bool hl_search_arcs(hl_piece_search *search, hl_fit_joint start, hl_fit_joint end, bool is_ring,
                    hl_piece_ends *ends)
{
    const hl_fit_line *line = &search->stretch;
    size_t last = line->vertices.count - 1;
    if (!HL_RESERVE(search->circles, HL_MIN(last, (size_t)MOST_VERTICES_IN_PIECE)))
        return false;
    searching job = {line, search->circles.at, last, start, end, is_ring};
    job.taken = (step){0, line->vertices.at[0].knot, 0, start.heading, NAN, last};
    while (job.taken.vertex < last) {
        job.taken = next_step(&job);
        if (!HL_PUSH(*ends, (hl_piece_end){line->vertices.at[job.taken.vertex].place, job.taken.at,
                                           job.taken.bulge}))
            return false;
    }
    return true;
}
