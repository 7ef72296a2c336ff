/* Which pen draws each feature. */
#include "base/text.h"
#include "plot/plot_state.h"

typedef struct {
    hl_sheet_feature *feature;
    const char *text;
    double number; /* NaN for other text */
} pen_value;

static int by_value(const pen_value *a, const pen_value *b)
{
    if (isnan(a->number) != isnan(b->number))
        return isnan(a->number) ? 1 : -1;
    return isnan(a->number) ? strcmp(a->text, b->text) : HL_ORDER(a->number, b->number);
}

static int by_layer_and_value(const void *first, const void *second)
{
    const pen_value *a = first, *b = second;
    return a->feature->layer != b->feature->layer ? HL_ORDER(a->feature->layer, b->feature->layer)
                                                  : by_value(a, b);
}

/* The values of one layer, in order. */
static void assign_values(const hl_plot *plot, const pen_value *values, size_t count)
{
    /* A drawing keeps its pens, unless the machine is known to have fewer. Its pen 0 is none. */
    bool drawing = plot->layers.at[values->feature->layer].on_paper,
         any_pen = drawing && !plot->options.pens && !plot->device.seated;
    size_t pens = any_pen ? HL_MOST_PENS : (size_t)plot->device.pens, rank = 0;
    double lowest = drawing ? 0 : 1;
    bool numbers = true, whole = true;
    for (size_t i = 0; i < count; i++) {
        whole &= values[i].number >= lowest && values[i].number == floor(values[i].number);
        numbers &= whole && values[i].number <= (double)pens;
    }
    for (size_t i = 0; i < count; i++) {
        if (i && by_value(&values[i - 1], &values[i]))
            rank++;
        values[i].feature->category = (uint32_t)rank + 1;
        values[i].feature->pen = (uint8_t)(numbers ? (size_t)values[i].number : rank % pens + 1);
    }
    if (!numbers && (whole || rank >= pens))
        hl_note(&plot->options.work,
                "layer %s: the values of PEN_FIELD run from %.40s to %.40s, and the pens from 1 to %zu, so "
                "the values take the pens in turn; PENS says how many there are",
                plot->layers.at[values->feature->layer].name, values->text, values[count - 1].text, pens);
}

/* A style's own pen, or else the one that it inherits. */
static uint8_t pen_or(int own, int inherited)
{
    return (uint8_t)(own == HL_WHITE ? 0 : own ? own : inherited);
}

static void describe_layer(hl_plot *plot, const hl_sheet_feature *feature)
{
    hl_plot_layer *layer = &plot->layers.at[feature->layer];
    if (feature->pen)
        layer->pens |= (uint64_t)1 << (feature->pen - 1);
    if (!feature->label_pen)
        return;
    layer->has_labels = true;
    if (!feature->minor)
        layer->has_index_lines = true;
    if (!layer->has_words && !hl_parse_number(hl_plot_text(plot, feature->label), &(double){0}))
        layer->has_words = true;
}

static void assign_other_pens(hl_plot *plot)
{
    size_t blank = 0;
    HL_EACH (hl_sheet_feature, feature, plot->features) {
        const hl_plot_style *style = hl_style_of(plot, feature);
        feature->hatch_pen = style->hatch ? pen_or(style->hatch_pen, feature->pen) : 0;
        feature->label_pen = feature->label ? pen_or(style->label_pen, feature->pen) : 0;
        describe_layer(plot, feature);
        if (!feature->pen && !feature->hatch_pen && !feature->label_pen && !style->mask)
            blank++;
    }
    if (blank)
        hl_note(
            &plot->options.work,
            "%zu feature%s white, and white is not drawn: give the layer a PEN, or PEN_COLORS a white pen",
            blank, blank == 1 ? " is" : "s are");
}

hl_status hl_assign_pens(hl_plot *plot, hl_error *error)
{
    HL_ARRAY(pen_value) values = {0};
    HL_EACH (hl_sheet_feature, feature, plot->features) {
        feature->pen = pen_or(hl_style_of(plot, feature)->pen, (int)feature->layer % plot->device.pens + 1);
        pen_value value = {feature, hl_plot_text(plot, feature->pen_value)};
        if (!feature->pen_value)
            continue;
        if (!hl_parse_number(value.text, &value.number))
            value.number = NAN;
        if (!HL_PUSH(values, value)) {
            free(values.at);
            return hl_no_memory(error);
        }
    }
    HL_SORT(values, by_layer_and_value);
    for (size_t first = 0, end = 1; end <= values.count; end++)
        if (end == values.count || values.at[end].feature->layer != values.at[first].feature->layer) {
            assign_values(plot, values.at + first, end - first);
            first = end;
        }
    free(values.at);
    assign_other_pens(plot);
    return HL_OK;
}
