/* How wide each feature's lines are. A list of widths goes by rank: the most important value that a layer has
 * takes the first, and all that are past its end take the last. */
#include "base/ranks.h"
#include "plot/plot_state.h"

typedef struct {
    hl_sheet_feature *feature;
    double importance;
    const char *value;
} ranked_feature;

static int by_layer_and_importance(const void *first, const void *second)
{
    const ranked_feature *a = first, *b = second;
    if (a->feature->layer != b->feature->layer)
        return HL_ORDER(a->feature->layer, b->feature->layer);
    return a->importance != b->importance ? HL_ORDER(b->importance, a->importance)
                                          : strcmp(a->value, b->value);
}

/* With no value, an index contour comes before the others. */
static double importance_of(const hl_plot *plot, const hl_sheet_feature *feature, bool has_values)
{
    size_t ranks = plot->styles.at[feature->style].ranks;
    if (!has_values)
        return feature->minor ? 0 : 1;
    return hl_importance_of(hl_plot_text(plot, feature->rank_value),
                            ranks ? hl_plot_text(plot, ranks) : NULL);
}

/* Each width has an entry in the legend, unless the layer's pens have. `value` names it, or is 0 for a width
 * that several ranks share. */
static void name_in_legend(hl_plot *plot, hl_sheet_feature *feature, size_t width, size_t value)
{
    if (!plot->options.legend || feature->pen_value)
        return;
    feature->category = (uint32_t)width + 1;
    if (!plot->layers.at[feature->layer].has_rank_values)
        feature->legend = hl_keep_text(plot, feature->minor ? "intermediate" : "index");
    else if (!value)
        feature->legend = hl_keep_text(plot, "other");
    else
        feature->legend = value;
}

/* Returns whether the layer has several ranks. */
static bool assign_layer(hl_plot *plot, const ranked_feature *features, size_t count)
{
    const hl_plot_layer *layer = &plot->layers.at[features->feature->layer];
    size_t ranks = 1, rank = 0;
    const hl_sheet_feature *first_of_rank = features->feature;
    for (size_t i = 1; i < count; i++)
        if (features[i].importance != features[i - 1].importance)
            ranks++;
    for (size_t i = 0; i < count; i++) {
        hl_sheet_feature *feature = features[i].feature;
        const hl_pen_style *style = &plot->styles.at[feature->style];
        size_t last = style->width_count - 1;
        if (i && features[i].importance != features[i - 1].importance) {
            rank++;
            first_of_rank = feature;
        }
        bool unranked = layer->has_rank_values ? isinf(features[i].importance) : feature->minor || ranks == 1;
        size_t width = unranked ? last : HL_MIN(rank, last);
        if (1000 * style->widths[width] > hl_pen_width(plot, feature->pen) + HL_LAST_DIGIT)
            feature->width = (float)(1000 * style->widths[width]);
        bool shared = width == last && (unranked || ranks > last + 1);
        if (last > 0 && ranks > 1)
            name_in_legend(plot, feature, width, shared ? 0 : first_of_rank->rank_value);
    }
    return ranks > 1;
}

hl_status hl_assign_widths(hl_plot *plot, hl_error *error)
{
    HL_ARRAY(ranked_feature) ranked = {0};
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        if (feature->rank_value)
            plot->layers.at[feature->layer].has_rank_values = true;
    HL_EACH (hl_sheet_feature, feature, plot->features) {
        if (!feature->pen || !plot->styles.at[feature->style].width_count)
            continue;
        double importance = importance_of(plot, feature, plot->layers.at[feature->layer].has_rank_values);
        if (!HL_PUSH(ranked,
                     (ranked_feature){feature, importance, hl_plot_text(plot, feature->rank_value)})) {
            free(ranked.at);
            return hl_no_memory(error);
        }
    }
    HL_SORT(ranked, by_layer_and_importance);
    bool has_list = false, uses_list = false;
    for (size_t first = 0, end = 1; end <= ranked.count; end++)
        if (end == ranked.count || ranked.at[end].feature->layer != ranked.at[first].feature->layer) {
            bool is_list = plot->styles.at[ranked.at[first].feature->style].width_count > 1;
            has_list = has_list || is_list;
            if (assign_layer(plot, ranked.at + first, end - first) && is_list)
                uses_list = true;
            first = end;
        }
    if (has_list && !uses_list)
        hl_note(&plot->options.work, "all features have one rank, so only one WIDTH of the list is used: "
                                     "give a RANK_FIELD of numbers, or the order of its values as RANKS");
    free(ranked.at);
    return hl_allocated(!plot->text.failed, error);
}
