/* Fills polygons with parallel lines. Those of one pen, direction and spacing are ruled together, so that a
 * line runs on from a polygon into its neighbour. */
#include "plot/draw/mask.h"
#include "plot/hatch/zigzag.h"

/* One set of lines for one feature. */
typedef struct {
    const hl_sheet_feature *feature;
    double angle, spacing;
} hatch_order;

typedef struct {
    hl_plot *plot;
    hl_hatching hatching;
    hl_spans spans;
    hl_paths strokes;
    size_t counts[HL_MOST_PENS]; /* of lines so far */
} hatcher;

static int by_look(const hatch_order *a, const hatch_order *b)
{
    if (a->feature->hatch_pen != b->feature->hatch_pen)
        return HL_ORDER(a->feature->hatch_pen, b->feature->hatch_pen);
    return a->angle != b->angle ? HL_ORDER(a->angle, b->angle) : HL_ORDER(a->spacing, b->spacing);
}

static int by_look_and_feature(const void *first, const void *second)
{
    const hatch_order *a = first, *b = second;
    return by_look(a, b) ? by_look(a, b) : HL_ORDER(a->feature, b->feature);
}

/* Adds what shows of the line from one cut to the next. Links would fill the gaps of a dashed outline. */
static bool add_chord(hatcher *job, const hl_sheet_feature *feature, uint32_t first)
{
    const hl_plot *plot = job->plot;
    hl_hatching *hatching = &job->hatching;
    const hl_cut *cuts = hatching->cuts.at + first;
    const hl_pen_style *style = &plot->styles.at[feature->style];
    bool joins =
        plot->options.optimize && style->given.hatch_join && !(style->dashes && style->given.outline);
    hl_point a = cuts[0].at, b = cuts[1].at, along = hatching->ruling.along;
    if (!hl_clip_chord(hatching->ruling, &a, &b))
        return true;
    if (!hl_masked_spans(plot, feature, hl_rotate(a, along), hl_rotate(b, along), &job->spans))
        return false;
    for (size_t i = 0; i <= job->spans.count; i++) {
        hl_hatch_line line = {{i ? hl_between(a, b, job->spans.at[i - 1].y) : a,
                               i < job->spans.count ? hl_between(a, b, job->spans.at[i].x) : b},
                              .features = {feature, feature}};
        for (uint32_t side = 0; side < 2; side++)
            line.cuts[side] = joins && hl_same(line.ends[side], cuts[side].at) ? first + side : HL_NONE;
        if (line.ends[0].x < line.ends[1].x && !HL_PUSH(hatching->lines, line))
            return false;
    }
    return true;
}

static hl_status rule_feature(hatcher *job, const hl_sheet_feature *feature, hl_error *error)
{
    hl_plot *plot = job->plot;
    hl_cuts *cuts = &job->hatching.cuts;
    for (size_t path = feature->first_path; path < feature->end_path; path++) {
        size_t first = cuts->count;
        if (plot->roles.at[path].kind == HL_SHELL)
            HL_TRY(hl_cut_polygon(&plot->paths, path, hl_polygon_end(plot, feature, path),
                                  job->hatching.ruling, cuts, error));
        for (size_t i = first; i + 1 < cuts->count; i += 2)
            HL_TRY(hl_team_status(
                &plot->team, hl_team_goes_on(&plot->team) && add_chord(job, feature, (uint32_t)i), error));
    }
    return HL_OK;
}

static int by_line_and_start(const void *first, const void *second)
{
    const hl_hatch_line *a = first, *b = second;
    if (hl_same(a->ends[0], b->ends[0]))
        return HL_ORDER(a->cuts[0], b->cuts[0]);
    return a->ends->y != b->ends->y ? HL_ORDER(a->ends->y, b->ends->y) : HL_ORDER(a->ends->x, b->ends->x);
}

/* Makes one of the lines that meet or overlap, and only then leaves out those that are shorter than the pen,
 * with the half of its width that an outline covers at each end.
 */
static void merge_lines(const hl_plot *plot, hl_hatching *hatching)
{
    HL_SORT(hatching->lines, by_line_and_start);
    size_t kept = 0;
    for (size_t first = 0, end = 0; first < hatching->lines.count; first = end) {
        hl_hatch_line line = hatching->lines.at[first];
        for (end = first + 1; end < hatching->lines.count; end++) {
            const hl_hatch_line *next = &hatching->lines.at[end];
            if (next->ends->y != line.ends->y || next->ends->x > line.ends[1].x + plot->device.lattice)
                break;
            if (next->ends[1].x > line.ends[1].x)
                line = (hl_hatch_line){{line.ends[0], next->ends[1]},
                                       {line.cuts[0], next->cuts[1]},
                                       {line.features[0], next->features[1]}};
        }
        bool outlined = line.features[0]->pen && hl_style_of(plot, line.features[0])->outline;
        if (line.ends[1].x - line.ends[0].x >
            (outlined ? 2 : 1) * hl_pen_width(plot, line.features[0]->hatch_pen))
            hatching->lines.at[kept++] = line;
    }
    hatching->lines.count = kept;
}

static hl_status hatch_alike(hatcher *job, const hatch_order *orders, size_t count, hl_error *error)
{
    hl_plot *plot = job->plot;
    hl_hatching *hatching = &job->hatching;
    hl_point along = {cos(orders->angle * HL_RADIANS), sin(orders->angle * HL_RADIANS)};
    int pen = orders->feature->hatch_pen;
    hatching->ruling = (hl_ruling){along, orders->spacing, plot->clip};
    hatching->cuts.count = hatching->lines.count = 0;
    for (size_t i = 0; i < count; i++)
        HL_TRY(rule_feature(job, orders[i].feature, error));
    merge_lines(plot, hatching);
    if ((job->counts[pen - 1] += hatching->lines.count) > HL_MOST_STROKES)
        return hl_refuse_hatching(error);
    hl_paths_clear(&job->strokes);
    bool ok = true;
    HL_EACH (const hl_hatch_line, line, hatching->lines)
        ok = ok &&
             hl_paths_add(
                 &job->strokes,
                 (const hl_point[]){hl_rotate(line->ends[0], along), hl_rotate(line->ends[1], along)}, 2);
    if (plot->options.optimize)
        ok = ok && hl_add_links(plot, hatching, &job->strokes) && hl_chain_strokes(&job->strokes);
    return hl_team_status(&plot->team, ok && hl_add_strokes(&plot->fills[pen - 1], &job->strokes), error);
}

hl_status hl_draw_hatching(hl_plot *plot, hl_error *error)
{
    HL_ARRAY(hatch_order) orders = {0};
    bool ok = true;
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        const hl_plot_style *style = hl_style_of(plot, feature);
        for (int set = 0; feature->hatch_pen && set < hl_hatch_sets(style); set++)
            ok = ok && HL_PUSH(orders, (hatch_order){feature, style->hatch_angle + 90 * set,
                                                     1000 * style->hatch_spacing});
    }
    HL_SORT(orders, by_look_and_feature);
    hatcher job = {plot};
    hl_status status = hl_allocated(ok, error);
    for (size_t first = 0, end = 1; status == HL_OK && end <= orders.count; end++)
        if (end == orders.count || by_look(&orders.at[first], &orders.at[end])) {
            status = hatch_alike(&job, orders.at + first, end - first, error);
            first = end;
        }
    free(orders.at);
    free(job.hatching.cuts.at);
    free(job.hatching.lines.at);
    free(job.spans.at);
    hl_paths_free(&job.strokes);
    return status;
}
