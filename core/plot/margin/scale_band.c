/* The scale bar and the north arrow. */
#include "base/text.h"
#include "plot/globe/globe.h"
#include "plot/map/round.h"
#include "plot/margin/drafting.h"

/* The band holds the bar, with a line of figures above it and the scale below. */
#define BAR_ROOM 11.0
#define BAR_HEIGHT 1.2
/* The arrow and its letter stay within half of this from their centre, whichever way they point. */
#define ARROW_ROOM 14.0
/* For the unit after the bar's last figure. */
#define UNIT_ROOM 12.0
/* In metres. */
#define FOOT 0.3048

double hl_scale_band_height(const hl_drafting *draft)
{
    const hl_plot_options *options = &draft->plot->options;
    return draft->zoom * (options->north_arrow ? ARROW_ROOM : options->scale_bar ? BAR_ROOM : 0);
}

static void scale_text(double scale, char *text, size_t size)
{
    char digits[64];
    hl_format(digits, sizeof digits, "%.12g", scale < 1 ? 1 / scale : scale);
    size_t whole = strspn(digits, "0123456789"),
           used = hl_format(text, size, scale < 1 ? "Scale " : "Scale 1:");
    for (size_t i = 0; digits[i]; i++)
        used += hl_format(text + used, size - used, "%s%c", i && i < whole && (whole - i) % 3 == 0 ? "," : "",
                          digits[i]);
    hl_format(text + used, size - used, scale < 1 ? ":1" : "");
}

typedef struct {
    const char *name;
    double metres;
} bar_unit;

static bool counts_in_feet(const hl_plot *plot)
{
    if (plot->options.scale_bar_unit != HL_BAR_AS_MAP)
        return plot->options.scale_bar_unit == HL_BAR_FEET;
    /* The feet of the world's surveys all agree to a thousandth. */
    double feet = hl_ground_metres(&plot->ground) / FOOT;
    return fabs(feet - 1) < 1e-3 || fabs(feet - 3) < 1e-3 || fabs(12 * feet - 1) < 1e-3;
}

/* The unit for steps of at least this many metres. */
static bar_unit unit_for(const hl_plot *plot, double least)
{
    if (!counts_in_feet(plot)) {
        double step = hl_round_step(least);
        if (step >= 1000)
            return (bar_unit){" km", 1000};
        return step >= 0.1 ? (bar_unit){" m", 1} : (bar_unit){" mm", 0.001};
    }
    /* Topographic maps count in feet up to steps of 2,000, and then in half miles. */
    if (least > 2000 * FOOT)
        return (bar_unit){" mi", 5280 * FOOT};
    return least > FOOT / 2 ? (bar_unit){" ft", FOOT} : (bar_unit){" in", FOOT / 12};
}

/* Returns where its right end is. */
static double draw_scale_bar(hl_drafting *draft, double band)
{
    const hl_plot *plot = draft->plot;
    hl_box area = draft->area;
    double zoom = draft->zoom, metres_per_mm = plot->report.scale / 1000, room = (area.xmax - area.xmin) / 2;
    double least = fmin(10 * zoom, room / 6) * metres_per_mm;
    bar_unit unit = unit_for(plot, least);
    double step = hl_round_step(least / unit.metres), width = step * unit.metres / metres_per_mm,
           height = zoom * HL_FIGURES;
    int steps = (int)HL_CLAMP(fmin(room, 90 * zoom) / width, 1, 5);
    double left = hl_draft_middle(draft, steps * width) - steps * width / 2, top = band - 2.6 * height;
    double bottom = top - zoom * BAR_HEIGHT;
    char text[100], last[100];
    hl_draft_box(draft, (hl_box){left, bottom, left + steps * width, top});
    for (int i = 0; i <= steps; i++) {
        double x = left + i * width, middle = (top + bottom) / 2;
        if (i && i < steps)
            hl_draft_line(draft, (const hl_point[]){{x, bottom}, {x, top}}, 2);
        if (i < steps && i % 2 == 0)
            hl_draft_line(draft, (const hl_point[]){{x, middle}, {x + width, middle}}, 2);
        hl_format(text, sizeof text, "%.12g", i * step);
        hl_format(last, sizeof last, "%s%s", text, i < steps ? "" : unit.name);
        x += (hl_text_size(&draft->font, last, height).x - hl_text_size(&draft->font, text, height).x) / 2;
        hl_draft_text(draft, last, height, (hl_point){x, top + height}, false);
    }
    scale_text(plot->report.scale, text, sizeof text);
    /* A plan in feet is known by its feet to the inch. */
    double feet = plot->report.scale / 12;
    if (counts_in_feet(plot) && feet == floor(feet) && feet <= 2000)
        hl_format(text + strlen(text), sizeof text - strlen(text), " (1 in = %g ft)", feet);
    hl_draft_text(draft, text, height, (hl_point){left + steps * width / 2, bottom - 1.35 * height}, false);
    return left + steps * width;
}

/* Zero where there is none. */
static hl_point north_on_paper(const hl_plot *plot)
{
    if (!plot->globe) {
        hl_note(&plot->options.work,
                "the map has no known projection, so NORTH_ARROW points along its y axis");
        return (hl_point){0, 1};
    }
    hl_point north = hl_north_at(plot->globe, hl_on_map(plot, hl_box_centre(plot->frame)));
    if (!(hl_norm(north) > 0))
        hl_note(&plot->options.work,
                "the map's centre is at a pole or off the world, so NORTH_ARROW is left out");
    return north;
}

static void draw_north_arrow(hl_drafting *draft, hl_point centre)
{
    /* A dart with a line down its middle, pointing along x, and where its letter is. */
    static const hl_point dart[] = {{2.5, 0}, {-5.5, 1.8}, {-3.8, 0}, {-5.5, -1.8}, {2.5, 0}, {-3.8, 0}},
                          letter = {4.7, 0};
    hl_point north = hl_times(north_on_paper(draft->plot), draft->zoom), points[HL_COUNT(dart)];
    if (!(hl_norm(north) > 0))
        return;
    for (size_t i = 0; i < HL_COUNT(dart); i++)
        points[i] = hl_add(centre, hl_rotate(dart[i], north));
    hl_draft_line(draft, points, HL_COUNT(points));
    hl_draft_text(draft, "N", 1.2 * draft->zoom * HL_FIGURES, hl_add(centre, hl_rotate(letter, north)),
                  false);
}

void hl_draft_scale_band(hl_drafting *draft, double top)
{
    const hl_plot *plot = draft->plot;
    double half = draft->zoom * ARROW_ROOM / 2, x = plot->frame.xmax - half;
    if (plot->options.scale_bar)
        x = fmax(x, draw_scale_bar(draft, top) + draft->zoom * UNIT_ROOM + half);
    if (plot->options.north_arrow)
        draw_north_arrow(draft, (hl_point){fmin(x, draft->area.xmax - half), top - half});
}
