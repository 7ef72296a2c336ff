/* Two ends can be linked when their cuts follow each other round a ring. The link follows the border, where
 * it is lost in the outline, and takes a short cut only on the inner side. An end is its line's number times
 * two, plus one for the right. */
#include "plot/hatch/zigzag.h"

#include "base/sets.h"
#include "plot/draw/mask.h"

/* A link that is longer than this many spacings, and than this many millimetres, or that has more sides than
 * this, takes the machine longer than a lift of the pen. */
#define LONGEST_LINK 8.0
enum { MOST_SIDES = 8 };

typedef struct {
    hl_plot *plot;
    const hl_hatching *hatching;
    hl_paths *strokes;
    uint32_t *end_at;   /* for each cut's number: the end that is there and still free, or HL_NONE */
    uint32_t *previous; /* for each cut's number: that of the one before it */
    uint32_t *zigzags;  /* the sets of lines that are joined */
    hl_points border, link;
    hl_spans spans;
    double inward; /* 1 if the polygon is on the left of that border, and else -1 */
} linking;

static const hl_cut *cut_of(const linking *job, uint32_t end)
{
    return &job->hatching->cuts.at[job->hatching->lines.at[end / 2].cuts[end % 2]];
}

/* Sets the border from one cut to the next, or none if it strays too far. */
static bool find_border(linking *job, const hl_cut *from, const hl_cut *to, double longest)
{
    const hl_paths *paths = &job->plot->paths;
    hl_point along = job->hatching->ruling.along, start = hl_rotate(from->at, along);
    job->border.count = 0;
    bool ok = HL_PUSH(job->border, start),
         goes_round = from->vertex == to->vertex && to->number < from->number;
    for (size_t i = from->vertex; ok && (i != to->vertex || goes_round); goes_round = false) {
        if (hl_distance(start, paths->points.at[i]) > longest) {
            job->border.count = 0;
            return true;
        }
        ok = HL_PUSH(job->border, paths->points.at[i]);
        i = i + 1 < paths->ends.at[from->ring] ? i + 1 : hl_paths_start(paths, from->ring);
    }
    return ok && HL_PUSH(job->border, hl_rotate(to->at, along));
}

/* Douglas and Peucker's rule, with a different limit on each side. Within a pen's width, the link's ink still
 * touches the outline's. It stops once the link has too many sides. */
static bool straighten(linking *job, size_t first, size_t last, int depth)
{
    const hl_point *p = job->border.at;
    double outside = job->plot->tolerance / 4,
           inside = fmax(hl_pen_width(job->plot, job->hatching->lines.at->features[0]->hatch_pen), outside),
           worst = 0;
    size_t split = first;
    for (size_t i = first + 1; i < last; i++) {
        bool juts_in = job->inward * hl_cross(hl_sub(p[last], p[first]), hl_sub(p[i], p[first])) > 0;
        double excess = sqrt(hl_segment_distance2(p[i], p[first], p[last])) - (juts_in ? outside : inside);
        if (excess > worst) {
            worst = excess;
            split = i;
        }
    }
    if (split == first || depth > MOST_SIDES || job->link.count > MOST_SIDES)
        return HL_PUSH(job->link, p[last]);
    return straighten(job, first, split, depth + 1) && straighten(job, split, last, depth + 1);
}

/* `to` is at the cut that follows that of `from`. */
static bool try_link(linking *job, uint32_t from, uint32_t to)
{
    if (from == HL_NONE || to == HL_NONE ||
        hl_set_of(job->zigzags, from / 2) == hl_set_of(job->zigzags, to / 2))
        return true;
    double longest = LONGEST_LINK * fmax(job->hatching->ruling.spacing, 1);
    if (!find_border(job, cut_of(job, from), cut_of(job, to), longest))
        return false;
    if (!job->border.count)
        return true;
    /* The polygon is to the right of a line's left end. */
    job->inward = cut_of(job, from)->rising == from % 2 ? 1 : -1;
    job->link.count = 0;
    if (!HL_PUSH(job->link, job->border.at[0]) || !straighten(job, 0, job->border.count - 1, 0))
        return false;
    bool good = job->link.count <= MOST_SIDES + 1 && hl_line_length(job->link.at, job->link.count) <= longest;
    for (size_t i = 1; good && i < job->link.count; i++) {
        if (!hl_masked_spans(job->plot, job->hatching->lines.at[from / 2].features[from % 2],
                             job->link.at[i - 1], job->link.at[i], &job->spans))
            return false;
        good = !job->spans.count && hl_box_holds(job->plot->clip, job->link.at[i]);
    }
    if (!good)
        return true;
    hl_sets_join(job->zigzags, from / 2, to / 2);
    job->end_at[cut_of(job, from)->number] = job->end_at[cut_of(job, to)->number] = HL_NONE;
    return hl_paths_add(job->strokes, job->link.at, job->link.count);
}

/* Makes at most one link from a line. With `upwards`, it is to a higher one. */
static bool link_line(linking *job, uint32_t line, bool upwards)
{
    size_t links = job->strokes->ends.count;
    for (uint32_t end = 2 * line; end < 2 * line + 2; end++) {
        if (job->hatching->lines.at[line].cuts[end % 2] == HL_NONE)
            continue;
        const hl_cut *cut = cut_of(job, end);
        for (int ahead = 0; ahead < 2 && job->strokes->ends.count == links; ahead++) {
            uint32_t other = job->end_at[ahead ? cut->next : job->previous[cut->number]];
            if (job->end_at[cut->number] == HL_NONE || other == HL_NONE ||
                (upwards && cut_of(job, other)->at.y <= cut->at.y))
                continue;
            if (!try_link(job, ahead ? end : other, ahead ? other : end))
                return false;
        }
    }
    return true;
}

bool hl_add_links(hl_plot *plot, const hl_hatching *hatching, hl_paths *strokes)
{
    size_t cuts = hatching->cuts.count, lines = hatching->lines.count;
    linking job = {
        plot, hatching, strokes, HL_NEW(uint32_t, cuts), HL_NEW(uint32_t, cuts), hl_sets_new(lines)};
    bool ok = job.end_at && job.previous && job.zigzags;
    for (size_t i = 0; ok && i < cuts; i++) {
        job.end_at[i] = HL_NONE;
        job.previous[hatching->cuts.at[i].next] = hatching->cuts.at[i].number;
    }
    for (uint32_t end = 0; ok && end < 2 * lines; end++)
        if (hatching->lines.at[end / 2].cuts[end % 2] != HL_NONE)
            job.end_at[cut_of(&job, end)->number] = end;
    /* The first pass climbs from side to side. The second joins what that leaves, such as the two arms of a
     * U. */
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t line = 0; ok && line < lines; line++)
            ok = hl_team_goes_on(&plot->team) && link_line(&job, line, pass == 0);
    free(job.end_at);
    free(job.previous);
    free(job.zigzags);
    free(job.border.at);
    free(job.link.at);
    free(job.spans.at);
    return ok;
}
