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
    hl_point a, b;   /* a segment, or a point in `a` */
    double depth;    /* what is this near to a mask's border is taken to be on it */
    hl_spans *spans; /* at first the places at which the segment is cut, each as a span of no length */
    bool met_border; /* that of the mask in hand comes near */
    bool failed;     /* out of memory */
} masking;

/* A line and a border that are the same at the source are each thinned by up to half of the tolerance. */
static double border_depth(const hl_plot *plot)
{
    return plot->tolerance + SLIVER;
}

static bool leaves_bare(void *context, size_t item)
{
    const masking *job = context;
    const hl_area *mask = &job->plot->masks->areas.at[item];
    return !hl_lies_over(mask->feature, job->feature) ||
           !hl_area_holds(job->plot->masks, mask, job->a, job->depth);
}

static bool is_covered(const hl_plot *plot, const hl_sheet_feature *feature, hl_point p, double depth)
{
    return !hl_box_tree_search(&plot->masks->tree, hl_box_between(p, p), 0, leaves_bare,
                               &(masking){plot, feature, p, p, depth});
}

bool hl_is_masked(const hl_plot *plot, const hl_sheet_feature *feature, hl_point p)
{
    return plot->masks && is_covered(plot, feature, p, plot->tolerance / 2 + SLIVER);
}

/* The segment is cut where a side crosses it, and where one that runs along it may begin or end. */
static bool cut_at_side(void *context, const hl_point *ends)
{
    masking *job = context;
    double at = hl_crossing_share(job->a, job->b, ends);
    job->met_border = true;
    if (!isnan(at) && !HL_PUSH(*job->spans, (hl_point){at, at}))
        return false;
    if (hl_segment_distance2(ends[0], job->a, job->b) > job->depth * job->depth)
        return true;
    at = hl_foot(ends[0], job->a, job->b);
    return HL_PUSH(*job->spans, (hl_point){at, at});
}

/* False for a mask that hides all of the segment, and when out of memory. */
static bool cut_at_mask(void *context, size_t item)
{
    masking *job = context;
    const hl_areas *masks = job->plot->masks;
    const hl_area *mask = &masks->areas.at[item];
    hl_point a = job->a, b = job->b;
    if (!hl_lies_over(mask->feature, job->feature) ||
        !hl_clip_segment(hl_box_grown(mask->box, job->depth), &a, &b))
        return true;
    job->met_border = false;
    job->failed =
        !hl_search_sides(masks, mask, hl_box_grown(hl_box_between(a, b), job->depth), cut_at_side, job);
    return !job->failed && (job->met_border || !hl_area_holds(masks, mask, job->a, 0));
}

/* A stretch is hidden if masks cover the ground on both of its sides. So it shows along a mask's outer
 * border, and not under the border between two masks. */
static bool is_hidden(const masking *job, double from, double to)
{
    hl_point middle = hl_between(job->a, job->b, (from + to) / 2);
    hl_point across = hl_left_of(hl_unit_vector(hl_sub(job->b, job->a)));
    return is_covered(job->plot, job->feature, hl_along(middle, across, job->depth), 0) &&
           is_covered(job->plot, job->feature, hl_along(middle, across, -job->depth), 0);
}

bool hl_masked_spans(const hl_plot *plot, const hl_sheet_feature *feature, hl_point a, hl_point b,
                     hl_spans *spans)
{
    masking job = {plot, feature, a, b, border_depth(plot), spans};
    spans->count = 0;
    if (!plot->masks)
        return true;
    if (!hl_box_tree_search(&plot->masks->tree, hl_box_grown(hl_box_between(a, b), job.depth), 0, cut_at_mask,
                            &job)) {
        spans->count = 0;
        return !job.failed && HL_PUSH(*spans, (hl_point){0, 1});
    }
    if (!HL_PUSH(*spans, (hl_point){1, 1}))
        return false;
    hl_sort_spans(spans);
    size_t kept = 0;
    double from = 0;
    for (size_t i = 0; i < spans->count; i++) {
        double to = spans->at[i].x;
        if (to > from && is_hidden(&job, from, to)) {
            if (kept && spans->at[kept - 1].y == from)
                spans->at[kept - 1].y = to;
            else
                spans->at[kept++] = (hl_point){from, to};
        }
        from = to;
    }
    spans->count = kept;
    return true;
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
