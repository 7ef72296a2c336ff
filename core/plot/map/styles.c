/* Reads the styles of a plot. */
#include "base/option_table.h"
#include "base/text.h"
#include "plot/plot_state.h"

static bool parse_dashes(const char *text, hl_dashes *dashes)
{
    double total = 0;
    for (size_t length = 0; *text; text += length + (text[length] == '/')) {
        char word[64];
        hl_length dash;
        length = strcspn(text, "/");
        bool on_map = length && text[length - 1] == 'g';
        hl_format(word, sizeof word, "%.*s", (int)HL_MIN(length - on_map, sizeof word), text);
        if (dashes->count == HL_MOST_DASHES || !hl_parse_length(word, &dash) || dash.value < 0 ||
            dash.unit == HL_DEGREES)
            return false;
        total += dash.value;
        dashes->lengths[dashes->count++] = dash.value * (on_map ? -1 : dash.unit == HL_METRES ? 1000 : 1);
    }
    return total > 0 && total < 1e100;
}

static hl_status find_dashes(hl_plot *plot, const char *text, uint32_t *number, hl_error *error)
{
    hl_dashes dashes = {0};
    bool dashed = false;
    if (text && !hl_scan_number(text, &(double){0}) && hl_parse_flag(text, &dashed))
        text = dashed ? "3/1.5" : NULL;
    if (text && !parse_dashes(text, &dashes))
        return hl_fail(error, HL_INVALID,
                       "DASH=%.200s is not valid: give up to %d lengths in millimetres, such as 3/1", text,
                       HL_MOST_DASHES);
    for (*number = 0; *number < plot->dashes.count; ++*number) {
        const hl_dashes *known = &plot->dashes.at[*number];
        size_t same = 0;
        while (same < dashes.count && known->lengths[same] == dashes.lengths[same])
            same++;
        if (known->count == same && dashes.count == same)
            return HL_OK;
    }
    return hl_allocated(HL_PUSH(plot->dashes, dashes), error);
}

/* Gives a colour's pen to a pen that is still 0. */
static hl_status match_color(hl_plot *plot, const char *key, const char *text, int *pen, hl_error *error)
{
    uint32_t color = 0;
    const char *end = text ? hl_scan_color(text, &color) : "";
    if (!end || *end)
        return hl_fail(error, HL_INVALID, "%s=%.200s is not valid: give #RRGGBB", key, text);
    if (text && !*pen) {
        int nearest = hl_nearest_pen(&plot->device, color);
        *pen = nearest ? nearest : HL_WHITE;
        plot->matched_colors = true;
    }
    return HL_OK;
}

/* In metres. Even a poster's roads are narrower, and it bounds the passes of a pen. */
#define WIDEST_LINE 0.02

static hl_status read_widths(const char *text, hl_pen_style *style, hl_error *error)
{
    style->width_count = text ? hl_parse_paper_lengths(text, style->widths, HL_MOST_WIDTHS) : 0;
    bool valid = !text || style->width_count > 0;
    for (size_t i = 0; i < style->width_count; i++)
        valid = valid && style->widths[i] >= 0 && style->widths[i] <= WIDEST_LINE;
    if (!valid)
        return hl_fail(error, HL_INVALID,
                       "WIDTH=%.200s is not valid: give a width of up to %gmm, or up to %d of them by rank, "
                       "such as 0.9/0.6/0.3",
                       text, 1000 * WIDEST_LINE, HL_MOST_WIDTHS);
    return HL_OK;
}

hl_status hl_plot_add_style(hl_plot *plot, const hl_plot_style *given, size_t *number, hl_error *error)
{
    hl_pen_style style = {0};
    hl_plot_style *own = &style.given;
    HL_TRY(hl_options_adopt(hl_plot_style_table(), given, own, error));
    int highest = HL_MAX(own->pen, HL_MAX(own->hatch_pen, own->label_pen));
    if (highest > plot->device.pens)
        return hl_fail(error, HL_INVALID, "there is no pen %d: the device has %d, unless PENS says otherwise",
                       highest, plot->device.pens);
    HL_TRY(match_color(plot, "COLOR", own->color, &own->pen, error));
    HL_TRY(match_color(plot, "HATCH_COLOR", own->hatch_color, &own->hatch_pen, error));
    HL_TRY(match_color(plot, "LABEL_COLOR", own->label_color, &own->label_pen, error));
    HL_TRY(find_dashes(plot, own->dash, &style.dashes, error));
    HL_TRY(read_widths(own->width, &style, error));
    if (own->label_decimals > floor(own->label_decimals))
        return hl_fail(error, HL_INVALID, "LABEL_DECIMALS=%g is not valid: give a whole number",
                       own->label_decimals);
    style.legend = hl_keep_text(plot, own->legend_text);
    style.ranks = hl_keep_text(plot, own->ranks);
    own->width = own->ranks = NULL;
    own->color = own->hatch_color = own->label_color = own->dash = own->legend_text = NULL;
    *number = plot->styles.count;
    return hl_allocated(!plot->text.failed && HL_PUSH(plot->styles, style), error);
}
