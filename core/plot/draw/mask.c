#include "plot/draw/mask.h"

#include "geometry/plane/clip.h"

/* In millimetres: more than rounding, and less than any device's unit. */
#define SLIVER 1e-3

static bool is_mask(const hl_plot *plot, const hl_sheet_feature *feature)
{
    return hl_style_of(plot, feature)->mask;
}

hl_status hl_find_masks(hl_plot *plot, hl_error *error)
{
    bool any = false;
    HL_EACH (const hl_pen_style, style, plot->styles)
        any |= style->given.mask;
    if (!any)
        return HL_OK;
    plot->masks = HL_NEW(hl_areas, 1);
    return hl_allocated(plot->masks && hl_index_areas(plot->masks, plot, is_mask), error);
}

typedef struct {
    const hl_plot *plot;
    const hl_sheet_feature *feature;
    hl_point a, b;
    hl_spans *spans;
    bool failed; /* out of memory */
} masking;

/* A line and a border that are the same at the source are each thinned by up to half of the tolerance. */
static bool hides(const hl_plot *plot, const hl_area *mask, hl_point p)
{
    return hl_area_holds(plot->masks, mask, p, plot->tolerance / 2 + SLIVER);
}

static bool leaves_bare(void *context, size_t item)
{
    const masking *job = context;
    const hl_area *mask = &job->plot->masks->areas.at[item];
    return !hl_lies_over(mask->feature, job->feature) || !hides(job->plot, mask, job->a);
}

bool hl_is_masked(const hl_plot *plot, const hl_sheet_feature *feature, hl_point p)
{
    return plot->masks && !hl_box_tree_search(&plot->masks->tree, hl_box_between(p, p), 0, leaves_bare,
                                              &(masking){plot, feature, p});
}

static bool add_crossing(void *context, const hl_point *ends)
{
    const masking *job = context;
    double at = hl_crossing_share(job->a, job->b, ends);
    return isnan(at) || HL_PUSH(*job->spans, (hl_point){at, at});
}

/* The border may come close to a stretch without crossing it, so one that seems to run along it is tried
 * again. */
static bool hides_stretch(const masking *job, const hl_area *mask, double from, double to)
{
    hl_point a = hl_between(job->a, job->b, from), b = hl_between(job->a, job->b, to),
             middle = hl_between(a, b, 0.5);
    return hl_area_holds(job->plot->masks, mask, middle, 0) &&
           (hides(job->plot, mask, middle) || hides(job->plot, mask, hl_between(a, b, 0.25)) ||
            hides(job->plot, mask, hl_between(a, b, 0.75)));
}

/* A mask's border cuts the segment into stretches, each of which is hidden or not as a whole. False once all
 * of the segment is hidden, and when out of memory. */
static bool add_hidden(void *context, size_t item)
{
    masking *job = context;
    const hl_area *mask = &job->plot->masks->areas.at[item];
    hl_spans *spans = job->spans;
    hl_point a = job->a, b = job->b;
    size_t first = spans->count, kept = first;
    if (!hl_lies_over(mask->feature, job->feature) ||
        !hl_clip_segment(hl_box_grown(mask->box, SLIVER), &a, &b))
        return true;
    job->failed = !hl_search_sides(job->plot->masks, mask, hl_box_between(a, b), add_crossing, job) ||
                  !HL_PUSH(*spans, (hl_point){1, 1});
    if (job->failed)
        return false;
    hl_sort_spans(&(hl_spans){spans->at + first, spans->count - first});
    double from = 0;
    for (size_t i = first; i < spans->count; i++) {
        double to = spans->at[i].x;
        if (to > from && hides_stretch(job, mask, from, to))
            spans->at[kept++] = (hl_point){from, to};
        from = to;
    }
    spans->count = kept;
    return kept == first || !hl_same(spans->at[first], (hl_point){0, 1});
}

bool hl_masked_spans(const hl_plot *plot, const hl_sheet_feature *feature, hl_point a, hl_point b,
                     hl_spans *spans)
{
    masking job = {plot, feature, a, b, spans};
    spans->count = 0;
    if (plot->masks)
        hl_box_tree_search(&plot->masks->tree, hl_box_between(a, b), 0, add_hidden, &job);
    hl_sort_spans(spans);
    size_t kept = 0;
    HL_EACH (const hl_point, span, *spans) {
        if (kept && span->x <= spans->at[kept - 1].y)
            spans->at[kept - 1].y = fmax(spans->at[kept - 1].y, span->y);
        else
            spans->at[kept++] = *span;
    }
    spans->count = kept;
    return !job.failed;
}

static bool find_spans(void *context, const hl_point *points, size_t first, hl_spans *spans)
{
    const masking *job = context;
    return hl_masked_spans(job->plot, job->feature, points[first], points[first + 1], spans);
}

bool hl_add_visible(const hl_plot *plot, const hl_sheet_feature *feature, const hl_point *points,
                    size_t count, hl_paths *strokes)
{
    if (!plot->masks)
        return hl_add_clipped(strokes, plot->clip, points, count);
    hl_paths pieces = {0};
    bool ok = hl_add_clipped(&pieces, plot->clip, points, count) &&
              hl_erase_spans(&pieces, plot->tolerance + SLIVER, find_spans, &(masking){plot, feature}) &&
              hl_add_strokes(strokes, &pieces);
    hl_paths_free(&pieces);
    return ok;
}
