/* The legend: a sample and a name for each layer, or for each of its pen values, in rows below the map. */
#include "base/text.h"
#include "plot/draw/dash.h"
#include "plot/draw/markers.h"
#include "plot/draw/wide.h"
#include "plot/margin/drafting.h"
#include "plot/strokes/strokes.h"

/* More than the pens of any machine, and about what an A4 sheet can spare. */
enum { MOST_ENTRIES = 100, LONGEST_NAME = 200 };
/* A sample holds a few dashes or hatch lines, and a name is much nearer to its own than to the next. */
#define SAMPLE_WIDTH 10.0
#define SAMPLE_HEIGHT 3.6
#define ROW_HEIGHT 5.5
#define NAME_GAP 2.0
#define COLUMN_GAP 8.0

static bool draws_path(const hl_plot *plot, const hl_sheet_feature *feature, size_t path)
{
    const hl_plot_style *style = hl_style_of(plot, feature);
    hl_part_kind kind = plot->roles.at[path].kind;
    return kind == HL_POINT ? feature->pen && style->marker
                            : (feature->pen && style->outline) || (kind != HL_LINE && feature->hatch_pen);
}

static bool shows(const hl_plot *plot, const hl_sheet_feature *feature)
{
    for (size_t path = feature->first_path; path < feature->end_path; path++) {
        hl_path line = hl_paths_at(&plot->paths, path);
        if (draws_path(plot, feature, path) &&
            hl_boxes_meet(hl_box_around(line.points, line.count), plot->extent))
            return true;
    }
    return false;
}

static int by_layer_and_category(const void *first, const void *second)
{
    const hl_sheet_feature *a = ((const hl_legend_entry *)first)->feature,
                           *b = ((const hl_legend_entry *)second)->feature;
    if (a->layer != b->layer)
        return HL_ORDER(a->layer, b->layer);
    return a->category != b->category ? HL_ORDER(a->category, b->category) : HL_ORDER(a, b);
}

/* The part of a list that is joined by '/', from 1, and its length. NULL where the list is shorter. */
static const char *part_of(const char *list, uint32_t number, size_t *length)
{
    for (; list && number > 1; number--)
        list = strchr(list, '/') ? strchr(list, '/') + 1 : NULL;
    *length = list ? strcspn(list, "/") : 0;
    return *length ? list : NULL;
}

/* A value alone may not tell which of several layers it is from. */
static void name_entry(hl_plot *plot, hl_legend_entry *entry)
{
    const hl_sheet_feature *feature = entry->feature;
    const char *layer = plot->layers.at[feature->layer].name,
               *given = hl_plot_text(plot, plot->styles.at[feature->style].legend),
               *value = hl_plot_text(plot, feature->legend ? feature->legend : feature->pen_value);
    char name[LONGEST_NAME];
    size_t length = 0;
    const char *part = part_of(given, feature->category, &length);
    if (!feature->category)
        hl_format(name, sizeof name, "%s", *given ? given : layer);
    else if (part)
        hl_format(name, sizeof name, "%.*s", (int)HL_MIN(length, sizeof name), part);
    else if (plot->layers.count > 1 || !feature->pen_value)
        hl_format(name, sizeof name, "%s: %s", layer, value);
    else
        hl_format(name, sizeof name, "%s", value);
    for (char *end = name; (end = strpbrk(end, "\r\n"));)
        *end = ' ';
    entry->text = plot->text.size;
    hl_put(&plot->text, name, strlen(name) + 1);
}

hl_status hl_list_legend(hl_plot *plot, hl_error *error)
{
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        if (plot->options.legend && shows(plot, feature))
            HL_TRY(hl_allocated(HL_PUSH(plot->legend, (hl_legend_entry){feature}), error));
    HL_SORT(plot->legend, by_layer_and_category);
    size_t kept = 0;
    HL_EACH (const hl_legend_entry, entry, plot->legend) {
        const hl_sheet_feature *last = kept ? plot->legend.at[kept - 1].feature : NULL;
        if (!last || last->layer != entry->feature->layer || last->category != entry->feature->category)
            plot->legend.at[kept++] = *entry;
    }
    if (kept > MOST_ENTRIES)
        return hl_fail(error, HL_LIMIT,
                       "the LEGEND has %zu entries, and the limit is %d: give a PEN_FIELD with fewer values",
                       kept, MOST_ENTRIES);
    plot->legend.count = kept;
    HL_EACH (hl_legend_entry, entry, plot->legend)
        name_entry(plot, entry);
    return hl_allocated(!plot->text.failed, error);
}

typedef struct {
    size_t columns, rows;
    double height;       /* of the names */
    double column_width; /* with the gap that follows */
} legend_table;

/* A name that is too long for the area makes them all smaller. */
static legend_table lay_out_table(hl_drafting *draft)
{
    const hl_plot *plot = draft->plot;
    double longest = 0, width = draft->area.xmax - draft->area.xmin,
           beside = draft->zoom * (SAMPLE_WIDTH + NAME_GAP);
    HL_EACH (const hl_legend_entry, entry, plot->legend)
        longest = fmax(longest, hl_text_size(&draft->font, hl_plot_text(plot, entry->text), 1).x);
    legend_table table = {.height = fmin(draft->zoom * HL_FIGURES, fmax(width - beside, 1) / longest)};
    table.column_width = beside + longest * table.height + draft->zoom * COLUMN_GAP;
    size_t fitting = (size_t)fmax((width + draft->zoom * COLUMN_GAP) / table.column_width, 1);
    table.rows = (plot->legend.count + fitting - 1) / fitting;
    table.columns = table.rows ? (plot->legend.count + table.rows - 1) / table.rows : 0;
    return table;
}

double hl_legend_height(hl_drafting *draft)
{
    size_t rows = lay_out_table(draft).rows;
    return rows ? draft->zoom * (ROW_HEIGHT * (double)rows + NAME_GAP) : 0;
}

static bool hatch_sample(const hl_plot_style *style, hl_box box, hl_paths *ink)
{
    double reach = hl_box_diagonal(box) / 2, spacing = 1000 * style->hatch_spacing;
    bool ok = true;
    for (int set = 0; set < hl_hatch_sets(style); set++) {
        double angle = (style->hatch_angle + 90 * set) * HL_RADIANS;
        hl_point along = {cos(angle), sin(angle)};
        for (int lines = (int)(reach / spacing), i = -lines; ok && i <= lines; i++) {
            hl_point middle = hl_along(hl_box_centre(box), hl_left_of(along), i * spacing);
            ok = hl_add_clipped(
                ink, box, (const hl_point[]){hl_along(middle, along, -reach), hl_along(middle, along, reach)},
                2);
        }
    }
    return ok;
}

/* A marker that is larger than its row is shown smaller. */
static bool marker_sample(const hl_drafting *draft, hl_plot_style style, hl_box box, hl_paths *ink)
{
    style.marker_size *= fmin(draft->zoom * SAMPLE_HEIGHT / 2 / hl_marker_reach(&style), 1);
    return hl_add_marker(&style, hl_box_centre(box), ink);
}

/* A solid is shown as a small block, like the buildings that it is for. */
static bool solid_sample(const hl_plot *plot, int pen, hl_box box, hl_paths *ink)
{
    hl_point centre = hl_box_centre(box);
    double height = (box.ymax - box.ymin) / 2;
    const hl_point ends[2] = {{centre.x - height, centre.y}, {centre.x + height, centre.y}};
    return hl_add_wide(plot, pen, fmax(height, hl_pen_width(plot, pen)), (hl_path){ends, 2}, box, ink);
}

static hl_status draw_sample(const hl_drafting *draft, const hl_sheet_feature *feature, hl_box box,
                             hl_paths *pens, hl_error *error)
{
    const hl_plot *plot = draft->plot;
    const hl_plot_style *style = hl_style_of(plot, feature);
    size_t path = feature->first_path;
    while (!draws_path(plot, feature, path))
        path++;
    hl_part_kind kind = plot->roles.at[path].kind;
    if (kind == HL_POINT)
        return hl_allocated(marker_sample(draft, *style, box, &pens[feature->pen - 1]), error);
    if (kind != HL_LINE && feature->hatch_pen && style->hatch == HL_HATCH_SOLID)
        return hl_allocated(solid_sample(plot, feature->hatch_pen, box, &pens[feature->hatch_pen - 1]),
                            error);
    if (kind != HL_LINE && feature->hatch_pen)
        HL_TRY(hl_allocated(hatch_sample(style, box, &pens[feature->hatch_pen - 1]), error));
    if (!feature->pen || !style->outline)
        return HL_OK;
    hl_point points[5];
    size_t count = kind == HL_LINE ? 2 : 5;
    for (int i = 0; i < 5; i++)
        points[i] = (hl_point){hl_box_corner(box, i % 4).x,
                               (kind == HL_LINE ? hl_box_centre(box) : hl_box_corner(box, i % 4)).y};
    const hl_paths outline = {{points, count}, {&count, 1}};
    return hl_add_with_look(plot, &outline, hl_look_of(plot, feature), draft->area, &pens[feature->pen - 1],
                            error);
}

hl_status hl_draft_legend(hl_drafting *draft, double top, hl_paths *pens, hl_error *error)
{
    const hl_plot *plot = draft->plot;
    legend_table table = lay_out_table(draft);
    double zoom = draft->zoom, width = (double)table.columns * table.column_width - zoom * COLUMN_GAP;
    for (size_t i = 0; i < plot->legend.count; i++) {
        size_t column = i / table.rows, row = i % table.rows;
        double x = hl_draft_middle(draft, width) - width / 2 + (double)column * table.column_width,
               y = top - zoom * (NAME_GAP + ((double)row + 0.5) * ROW_HEIGHT);
        hl_box box = {x, y - zoom * SAMPLE_HEIGHT / 2, x + zoom * SAMPLE_WIDTH, y + zoom * SAMPLE_HEIGHT / 2};
        const char *name = hl_plot_text(plot, plot->legend.at[i].text);
        if (box.xmin < draft->area.xmin - 1e-6)
            return hl_fail(error, HL_INVALID, "the sheet is too narrow for a LEGEND: use larger PAPER");
        HL_TRY(draw_sample(draft, plot->legend.at[i].feature, box, pens, error));
        hl_draft_text(
            draft, name, table.height,
            (hl_point){box.xmax + zoom * NAME_GAP + hl_text_size(&draft->font, name, table.height).x / 2, y},
            false);
    }
    return HL_OK;
}
