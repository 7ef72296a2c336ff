/* SVG at true size, with one Inkscape layer for each pen.
 *
 * A layer's name starts with its pen's number. AxiDraw selects layers by a leading number, and does not plot
 * one whose name starts with a percent sign ("AxiDraw Layer Control", in Evil Mad Scientist's wiki). vpype
 * numbers a layer by the first digits in its name (read_multilayer_svg, in its io.py). */
#include "plot/device/page.h"

/* Past any pen's number, so that vpype keeps the travel apart. */
enum { TRAVEL_LAYER = 100 };
/* In millimetres: a thinner line does not show on a screen. */
#define THINNEST_LINE 0.05

static void put_line(const hl_page *page, const hl_point *points, size_t count, hl_bytes *output)
{
    hl_put_text(output, "<polyline points=\"");
    for (size_t i = 0; i < count; i++)
        hl_put_text(output, "%s%.3f,%.3f", i ? " " : "", points[i].x, page->device->sheet.y - points[i].y);
    hl_put_text(output, "\"/>\n");
}

static bool has_arcs(const hl_page *page, int pen, size_t stroke)
{
    for (size_t i = 1; page->bulges && i < hl_paths_at(&page->ink[pen - 1], stroke).count; i++)
        if (hl_move_of(page, pen, stroke, i).bulge != 0)
            return true;
    return false;
}

static hl_point as_written(const hl_page *page, hl_point p)
{
    return (hl_point){rint(1000 * p.x) / 1000, rint(1000 * (page->device->sheet.y - p.y)) / 1000};
}

/* SVG finds an arc's centre from its radius, which near a half circle takes many digits. */
static void put_path(const hl_page *page, int pen, size_t stroke, hl_bytes *output)
{
    hl_path path = hl_paths_at(&page->ink[pen - 1], stroke);
    hl_point at = as_written(page, path.points[0]);
    hl_put_text(output, "<path d=\"M%.3f,%.3f", at.x, at.y);
    for (size_t i = 1; i < path.count; i++) {
        hl_circular_arc move = {at, as_written(page, path.points[i]), hl_move_of(page, pen, stroke, i).bulge};
        at = move.to;
        if (move.bulge == 0) {
            hl_put_text(output, " L%.3f,%.3f", at.x, at.y);
            continue;
        }
        int decimals = fabs(hl_sweep_of(move)) < 120 * HL_RADIANS ? 4 : 10;
        double radius = hl_radius_of(move);
        hl_put_text(output, " A%.*f,%.*f 0 %d %d %.3f,%.3f", decimals, radius, decimals, radius,
                    fabs(move.bulge) > 1, move.bulge < 0, at.x, at.y);
    }
    hl_put_text(output, "\"/>\n");
}

/* Markup becomes a reference. What XML forbids becomes an underscore, as does AxiDraw's escape, the plus. */
static void put_name(const char *name, hl_bytes *output)
{
    for (hl_cursor text = hl_cursor_over(name, strlen(name)); text.left;) {
        hl_cursor rest = text;
        uint32_t code = hl_get_utf8(&rest);
        hl_get(&text, code == HL_NONE ? 1 : text.left - rest.left);
        if (code == HL_NONE || code < ' ' || code == '+' || code == 0xFFFE || code == 0xFFFF)
            hl_put_byte(output, '_');
        else if (code > '~' || strchr("<>&\"", (int)code))
            hl_put_text(output, "&#%u;", code);
        else
            hl_put_byte(output, code);
    }
}

static void put_travel(const hl_page *page, hl_bytes *output)
{
    hl_point last = {NAN, NAN};
    hl_put_text(output,
                "<g id=\"travel\" inkscape:groupmode=\"layer\" inkscape:label=\"%%%d pen-up travel\" "
                "fill=\"none\" stroke=\"#ff60c0\" stroke-width=\"0.1\">\n",
                TRAVEL_LAYER);
    for (const hl_paths *ink = page->ink + page->first_pen - 1; ink < page->ink + page->last_pen; ink++)
        for (size_t i = 0; i < ink->ends.count; i++) {
            hl_path stroke = hl_paths_at(ink, i);
            if (!isnan(last.x))
                put_line(page, (const hl_point[]){last, stroke.points[0]}, 2, output);
            last = stroke.points[stroke.count - 1];
        }
    hl_put_text(output, "</g>\n");
}

void hl_write_svg(const hl_page *page, hl_bytes *output)
{
    hl_point sheet = page->device->sheet;
    hl_put_text(
        output,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
        "xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" width=\"%.8gmm\" height=\"%.8gmm\" "
        "viewBox=\"0 0 %.8g %.8g\">\n",
        sheet.x, sheet.y, sheet.x, sheet.y);
    for (int pen = page->first_pen; pen <= page->last_pen; pen++) {
        const hl_paths *ink = &page->ink[pen - 1];
        if (!ink->ends.count)
            continue;
        hl_put_text(output, "<g id=\"pen%d\" inkscape:groupmode=\"layer\" inkscape:label=\"%d ", pen, pen);
        put_name(page->names[pen - 1] ? page->names[pen - 1] : "sheet", output);
        hl_put_text(output,
                    "\" fill=\"none\" stroke=\"#%06x\" stroke-width=\"%.3f\" stroke-linecap=\"round\" "
                    "stroke-linejoin=\"round\">\n",
                    page->device->colors[pen - 1], fmax(page->device->widths[pen - 1], THINNEST_LINE));
        for (size_t i = 0; i < ink->ends.count; i++)
            if (has_arcs(page, pen, i))
                put_path(page, pen, i, output);
            else
                put_line(page, hl_paths_at(ink, i).points, hl_paths_at(ink, i).count, output);
        hl_put_text(output, "</g>\n");
    }
    if (page->options->show_travel)
        put_travel(page, output);
    hl_put_text(output, "</svg>\n");
}
