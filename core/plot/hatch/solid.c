/* Fills polygons with ink. Each is ruled on its own, along its longest side, so that a building takes a few
 * long strokes. They stop half a pen short of the border, so the ink has the polygon's own size. Positions
 * are on the ruling's axes. */
#include "plot/draw/mask.h"
#include "plot/hatch/cuts.h"

/* A stretch of a ruled line, inside the polygon. */
typedef struct {
    double left, right, y;
    uint32_t above; /* the chord that its stroke goes on to, or HL_NONE */
    bool has_below;
} chord;

typedef struct {
    hl_plot *plot;
    double top; /* the lines that are wanted lie between the ruling's offset and this */
    hl_cuts cuts;
    HL_ARRAY(chord) chords;
    hl_points stroke;
} filling;

static hl_point longest_side(hl_path ring)
{
    hl_point longest = {0, 0};
    for (size_t i = 1; i < ring.count; i++) {
        hl_point side = hl_sub(ring.points[i], ring.points[i - 1]);
        if (hl_dot(side, side) > hl_dot(longest, longest))
            longest = side;
    }
    return hl_norm(longest) > 0 ? hl_unit_vector(longest) : (hl_point){1, 0};
}

/* Sets lines that are evenly spaced from `inset` above the ring's lowest point to as far below its highest,
 * or one along its middle. */
static hl_ruling ruling_for(filling *job, hl_path ring, double inset, double widest)
{
    hl_ruling ruling = {longest_side(ring), widest, job->plot->clip};
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < ring.count; i++) {
        low = fmin(low, hl_cross(ruling.along, ring.points[i]));
        high = fmax(high, hl_cross(ruling.along, ring.points[i]));
    }
    double span = high - low - 2 * inset, first = (low + high) / 2;
    if (span > widest / 4) {
        ruling.spacing = span / ceil(span / widest);
        first = low + inset;
    } else {
        ruling.spacing = high - low + widest;
    }
    ruling.offset = first - ruling.spacing / 2;
    job->top = fmax(first, high - inset) + ruling.spacing / 2;
    return ruling;
}

/* A chord that is shorter than the pen is a dot. */
static bool find_chords(filling *job, hl_ruling ruling, double pen_width)
{
    job->chords.count = 0;
    for (size_t i = 0; i + 1 < job->cuts.count; i += 2) {
        hl_point from = job->cuts.at[i].at, to = job->cuts.at[i + 1].at;
        if (from.y < ruling.offset || from.y > job->top || !hl_clip_chord(ruling, &from, &to))
            continue;
        double inset = fmin(pen_width, to.x - from.x) / 2;
        if (!HL_PUSH(job->chords,
                     (chord){from.x + inset, fmax(to.x - inset, from.x + inset), from.y, HL_NONE}))
            return false;
    }
    return true;
}

/* Each chord takes the first free one on the next line that it overlaps. They are in order up and along. */
static void link_chords(filling *job, double spacing)
{
    chord *chords = job->chords.at;
    for (size_t lower = 0, upper = 0; lower < job->chords.count; lower++) {
        double y = chords[lower].y;
        while (upper < job->chords.count &&
               (chords[upper].y < y + spacing / 2 ||
                (chords[upper].y < y + 1.5 * spacing && chords[upper].right < chords[lower].left)))
            upper++;
        if (upper < job->chords.count && chords[upper].y < y + 1.5 * spacing &&
            chords[upper].left <= chords[lower].right) {
            chords[lower].above = (uint32_t)upper;
            chords[upper++].has_below = true;
        }
    }
}

static bool add_point(filling *job, double x, double y)
{
    return HL_PUSH(job->stroke, (hl_point){x, y});
}

/* Where two chords end far apart, the pen steps across where they overlap, and so stays inside. */
static bool follow_chords(filling *job, const chord *line, double spacing)
{
    job->stroke.count = 0;
    for (bool rightwards = true;; rightwards = !rightwards) {
        double end = rightwards ? line->right : line->left;
        if (!add_point(job, rightwards ? line->left : line->right, line->y) || !add_point(job, end, line->y))
            return false;
        if (line->above == HL_NONE)
            return true;
        const chord *next = &job->chords.at[line->above];
        double start = rightwards ? next->right : next->left;
        double across = rightwards ? fmin(start, end) : fmax(start, end);
        if (fabs(start - end) > spacing && !add_point(job, across, across == end ? next->y : line->y))
            return false;
        line = next;
    }
}

static hl_status fill_polygon(filling *job, const hl_sheet_feature *feature, size_t shell, hl_paths *ink,
                              hl_error *error)
{
    hl_plot *plot = job->plot;
    hl_path ring = hl_paths_at(&plot->paths, shell);
    hl_box box = hl_box_around(ring.points, ring.count);
    double pen_width = hl_pen_width(plot, feature->hatch_pen),
           spacing = hl_pass_spacing(plot, feature->hatch_pen);
    if (!hl_boxes_meet(box, plot->clip))
        return HL_OK;
    /* An outline in the same pen is the first pass. */
    const hl_pen_style *style = &plot->styles.at[feature->style];
    bool outlined = style->given.outline && !style->dashes && feature->pen == feature->hatch_pen;
    hl_ruling ruling = ruling_for(job, ring, outlined ? spacing : pen_width / 2, spacing);
    job->cuts.count = 0;
    HL_TRY(
        hl_cut_polygon(&plot->paths, shell, hl_polygon_end(plot, feature, shell), ruling, &job->cuts, error));
    HL_TRY(hl_allocated(find_chords(job, ruling, pen_width), error));
    link_chords(job, ruling.spacing);
    bool ok = hl_team_goes_on(&plot->team);
    HL_EACH (const chord, line, job->chords) {
        if (!ok || line->has_below)
            continue;
        ok = follow_chords(job, line, ruling.spacing);
        HL_EACH (hl_point, p, job->stroke)
            *p = hl_rotate(*p, ruling.along);
        ok = ok && hl_add_visible(plot, feature, job->stroke.at, job->stroke.count, ink);
    }
    if (ink->points.count > 2 * HL_MOST_STROKES)
        return hl_fail(error, HL_LIMIT,
                       "HATCH=SOLID takes more than %zu strokes: give HATCH=YES, or a wider pen",
                       HL_MOST_STROKES);
    return hl_team_status(&plot->team, ok, error);
}

/* The fills go among the lines, so that labels keep off them and do not erase them. */
static hl_status fill_with_pen(filling *job, int pen, hl_error *error)
{
    hl_plot *plot = job->plot;
    hl_line_batch *batch = NULL;
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        if (feature->hatch_pen != pen || hl_style_of(plot, feature)->hatch != HL_HATCH_SOLID)
            continue;
        if (!batch) {
            HL_TRY(hl_allocated(HL_PUSH(plot->lines, (hl_line_batch){{pen}}), error));
            batch = &HL_LAST(plot->lines);
            plot->has_passes[pen - 1] = true;
        }
        for (size_t path = feature->first_path; path < feature->end_path; path++)
            if (plot->roles.at[path].kind == HL_SHELL)
                HL_TRY(fill_polygon(job, feature, path, &batch->lines, error));
    }
    return HL_OK;
}

hl_status hl_draw_solids(hl_plot *plot, hl_error *error)
{
    bool used[HL_MOST_PENS + 1] = {0};
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        if (hl_style_of(plot, feature)->hatch == HL_HATCH_SOLID)
            used[feature->hatch_pen] = true;
    filling job = {plot};
    hl_status status = HL_OK;
    for (int pen = 1; status == HL_OK && pen <= HL_MOST_PENS; pen++)
        if (used[pen])
            status = fill_with_pen(&job, pen, error);
    free(job.cuts.at);
    free(job.chords.at);
    free(job.stroke.at);
    return status;
}
