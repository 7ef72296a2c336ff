#include "plot/hatch.h"

#include "plot/strokes.h"

size_t hl_polygon_end(const hl_plot *plot, const hl_drawn *feature, size_t shell)
{
    size_t end = shell + 1;
    while (end < hl_paths_end_of(plot, feature) && plot->kinds.at[end] == HL_HOLE)
        end++;
    return end;
}

static int by_line_and_place(const void *first, const void *second)
{
    const hl_point *a = first, *b = second;
    return a->y != b->y ? HL_ORDER(a->y, b->y) : HL_ORDER(a->x, b->x);
}

static hl_status refuse_count(hl_error *error)
{
    return hl_fail(error, HL_LIMIT, "the hatching has more than %zu strokes: raise HATCH_SPACING",
                   HL_MOST_STROKES);
}

/* Each vertex is above a line or not, once and for all, so a line through a vertex still crosses a ring an
 * even number of times. */
hl_status hl_cut_polygon(const hl_plot *plot, size_t first, size_t end, hl_point along, double spacing,
                         hl_points *cuts, hl_error *error)
{
    hl_box reach = HL_EMPTY_BOX;
    for (int i = 0; i < 4; i++)
        reach = hl_box_with(reach, hl_in_frame(hl_box_corner(plot->clip, i), along));
    cuts->count = 0;
    for (size_t ring = first; ring < end; ring++) {
        hl_path path = hl_paths_at(&plot->paths, ring);
        hl_point a = hl_in_frame(path.points[path.count - 1], along), b;
        for (size_t i = 0; i < path.count; i++, a = b) {
            b = hl_in_frame(path.points[i], along);
            if (isnan(a.x + b.x)) {
                cuts->count = 0;
                return HL_OK;
            }
            int64_t line = (int64_t)ceil(HL_MAX(HL_MIN(a.y, b.y), reach.ymin) / spacing - 0.5),
                    last = (int64_t)ceil(HL_MIN(HL_MAX(a.y, b.y), reach.ymax) / spacing - 0.5);
            for (; line < last; line++) {
                double y = ((double)line + 0.5) * spacing, share = (y - a.y) / (b.y - a.y);
                HL_TRY(hl_allocated(HL_PUSH(*cuts, (hl_point){a.x + HL_CLAMP(share, 0, 1) * (b.x - a.x), y}),
                                    error));
            }
            if (cuts->count > 2 * HL_MOST_STROKES)
                return refuse_count(error);
        }
    }
    HL_SORT(*cuts, by_line_and_place);
    return HL_OK;
}

static hl_status hatch_polygon(hl_plot *plot, const hl_drawn *feature, size_t shell, hl_points *cuts,
                               hl_error *error)
{
    const hl_plot_style *style = hl_style_of(plot, feature);
    hl_paths *ink = hl_ink_of(plot, feature, style->hatch_pen);
    hl_point along = {cos(style->hatch_angle * HL_RADIANS), sin(style->hatch_angle * HL_RADIANS)};
    for (int set = 0; set < (int)style->hatch; set++, along = hl_left_of(along)) {
        HL_TRY(hl_cut_polygon(plot, shell, hl_polygon_end(plot, feature, shell), along,
                              1000 * style->hatch_spacing, cuts, error));
        for (size_t i = 0; i + 1 < cuts->count; i += 2) {
            const hl_point ends[2] = {hl_rotate(cuts->at[i], along), hl_rotate(cuts->at[i + 1], along)};
            if (cuts->at[i + 1].x - cuts->at[i].x > 1000 * plot->options.pen_width)
                HL_TRY(hl_allocated(hl_add_clipped(ink, plot->clip, ends, 2), error));
        }
    }
    return ink->ends.count > HL_MOST_STROKES ? refuse_count(error) : HL_OK;
}

hl_status hl_draw_hatching(hl_plot *plot, hl_error *error)
{
    hl_points cuts = {0};
    hl_status status = HL_OK;
    HL_EACH (const hl_drawn, feature, plot->features)
        for (size_t path = feature->first_path; status == HL_OK && path < hl_paths_end_of(plot, feature);
             path++)
            if (plot->kinds.at[path] == HL_SHELL && hl_style_of(plot, feature)->hatch != HL_NO_HATCH)
                status = hatch_polygon(plot, feature, path, &cuts, error);
    free(cuts.at);
    return status;
}
