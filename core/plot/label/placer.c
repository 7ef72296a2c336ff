#include "plot/label/placer.h"

#include "plot/draw/markers.h"
#include "plot/draw/mask.h"

/* In heights of a capital: the least distance from the letters to a line, the further distance to which
 * hatching is cleared, and the further room at each end, which parts a name from the next and a number from
 * its line. */
#define CLEARANCE 0.12
#define HALO 0.15
#define END_ROOM 0.15
/* By default a label may shrink to this share of its size, while its capitals are this many pen widths tall.
 */
#define SMALLER 0.75
#define LEGIBLE 5.0
/* Two lines are hardly a fault, and a smaller size is one. */
#define WRAP_COST 0.3
#define SHRINK_COST 1.2
/* The ink under a label is measured in lengths of the label. That of another pen than the label's or its
 * subject's counts for less, since its colour sets it apart. Any of it has a cost, each length adds to that,
 * and past the most the text cannot be read.
 */
#define OTHER_PEN_SHARE 0.15
#define TOUCH_COST 1.0
#define INK_COST 4.0
#define MOST_INK 0.5
/* What a minor line that a number breaks counts for. */
#define BROKEN_SHARE 0.05
/* For each line that a leader crosses, and how many of its own pen's it may. */
#define CROSSING_COST 0.35
#define MOST_CROSSINGS 4.0
/* In millimetres: lines that it crosses within this, as on a rugged coast, read as one. */
#define ONE_CROSSING 1.5

static bool take_markers(hl_placer *placer)
{
    const hl_plot *plot = placer->plot;
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        const hl_plot_style *style = hl_style_of(plot, feature);
        for (size_t path = feature->first_path; feature->pen && style->marker && path < feature->end_path;
             path++) {
            hl_point at = hl_paths_at(&plot->paths, path).points[0];
            if (plot->roles.at[path].kind == HL_POINT && hl_box_holds(plot->clip, at) &&
                !hl_is_masked(plot, feature, at) &&
                !hl_take_marker(&placer->places, at,
                                hl_marker_reach(style) + hl_pen_width(plot, feature->pen) / 2))
                return false;
        }
    }
    return true;
}

bool hl_survey_sheet(hl_placer *placer)
{
    HL_EACH (const hl_line_batch, batch, placer->plot->lines) {
        if (!hl_add_strokes(&placer->ink, &batch->lines))
            return false;
        placer->widest = fmax(placer->widest, hl_line_width(placer->plot, batch->look));
        while (placer->batches.count < placer->ink.points.count)
            if (!HL_PUSH(placer->batches, (uint32_t)(batch - placer->plot->lines.at)))
                return false;
    }
    return hl_index_segments(&placer->index, &placer->ink, 0, placer->ink.ends.count) && take_markers(placer);
}

static double width_of_letters(const hl_placer *placer)
{
    return hl_pen_width(placer->plot, placer->subject->feature->label_pen);
}

static void add_form(hl_placer *placer, const char *text, double height, double cost)
{
    int anchor = placer->subject->kind == HL_NAMES_POINT ? placer->style->label_anchor : 0;
    hl_lettering lettering = {text, height, placer->style->label_stretch, anchor ? (anchor - 1) % 3 - 1 : 0};
    hl_box ink = hl_text_bounds(&placer->font, lettering);
    hl_point size = hl_text_size(&placer->font, text, height);
    double clear = fmax(CLEARANCE * height, width_of_letters(placer));
    hl_text_form form = {lettering,
                         {size.x * lettering.stretch, size.y},
                         hl_box_centre(ink),
                         {clear + END_ROOM * height, clear},
                         .cost = cost};
    form.half = hl_add(hl_sub(hl_box_corner(ink, 2), form.middle), form.clearance);
    placer->forms[placer->form_count++] = form;
}

/* Breaks the text at the space that is nearest to its middle. False if there is none to break at. */
static bool wrap_text(hl_placer *placer)
{
    const char *text = placer->subject->text;
    size_t length = strlen(text), best = 0;
    if (length >= sizeof placer->wrapped || strpbrk(text, "\r\n") || placer->subject->in_gap)
        return false;
    for (size_t i = 1; i + 1 < length; i++)
        if (text[i] == ' ' && HL_MAX(i, length - 1 - i) < HL_MAX(best, length - 1 - best))
            best = i;
    memcpy(placer->wrapped, text, length + 1);
    placer->wrapped[best] = '\n';
    return best > 0;
}

/* A reader takes a smaller number for a lesser contour or summit, so those keep their size. */
static double least_height(const hl_placer *placer)
{
    const hl_plot_style *style = placer->style;
    if (!isnan(style->label_min_size))
        return 1000 * style->label_min_size;
    const hl_sheet_feature *feature = placer->subject->feature;
    bool is_spot_height =
        placer->subject->kind == HL_NAMES_POINT && !placer->plot->layers.at[feature->layer].has_words;
    if (!isnan(placer->subject->number) || is_spot_height)
        return 1000 * style->label_size;
    return fmax(SMALLER * 1000 * style->label_size, LEGIBLE * width_of_letters(placer));
}

void hl_take_subject(hl_placer *placer, hl_subject *subject)
{
    const hl_plot_style *style = placer->style = hl_style_of(placer->plot, subject->feature);
    placer->subject = subject;
    double height = 1000 * style->label_size, least = least_height(placer);
    placer->form_count = 0;
    placer->offered = false;
    placer->best.cost = INFINITY;
    bool wraps = wrap_text(placer);
    add_form(placer, subject->text, height, 0);
    if (wraps)
        add_form(placer, placer->wrapped, height, WRAP_COST);
    if (least >= height)
        return;
    add_form(placer, subject->text, least, SHRINK_COST);
    if (wraps)
        add_form(placer, placer->wrapped, least, SHRINK_COST + WRAP_COST);
}

hl_place hl_place_of(const hl_placer *placer, const hl_label_offer *offer)
{
    bool fixed = hl_is_fixed(placer->plot, placer->subject);
    return (hl_place){offer->centre,
                      offer->along,
                      offer->form->half,
                      placer->subject->text,
                      fixed ? 0 : HALO * offer->form->lettering.height,
                      offer->own.count ? placer->subject->feature->pen : 0,
                      offer->own.count && placer->style->label_place == HL_LABEL_CLEAR &&
                          !placer->subject->feature->minor};
}

/* It stops short of its ends, which touch the label and the subject. */
static hl_place place_of_leader(const hl_placer *placer, const hl_point ends[2])
{
    double half_width = width_of_letters(placer) / 2;
    return (hl_place){hl_between(ends[0], ends[1], 0.5),
                      hl_unit_vector(hl_sub(ends[1], ends[0])),
                      {fmax(hl_distance(ends[0], ends[1]) / 2 - 2 * half_width, 0), half_width}};
}

typedef struct {
    const hl_placer *placer;
    const hl_label_offer *offer;
    hl_place place;
    double amount;
    uint64_t
        crossed[2]; /* a bit for each stretch of a leader that another pen crosses, and that its own does */
} ink_search;

static hl_line_look look_at(const hl_placer *placer, size_t point)
{
    return placer->plot->lines.at[placer->batches.at[point]].look;
}

static double weight_of(const hl_placer *placer, size_t point)
{
    const hl_sheet_feature *feature = placer->subject->feature;
    int pen = look_at(placer, point).pen;
    return pen == feature->label_pen || pen == feature->pen ? 1 : OTHER_PEN_SHARE;
}

/* The ink has been thinned, and may be that of a twin. */
static bool is_on_own_line(const ink_search *search, hl_point p)
{
    const hl_plot *plot = search->placer->plot;
    hl_path own = search->offer->own;
    double within = plot->tolerance + plot->device.lattice;
    for (size_t i = 1; i < own.count; i++)
        if (hl_segment_distance2(p, own.points[i - 1], own.points[i]) <= within * within)
            return true;
    return false;
}

/* A label in a gap erases what is under it, so that has to be its own line, or a minor one that it may break.
 */
static bool add_ink(void *context, size_t item)
{
    ink_search *search = context;
    const hl_placer *placer = search->placer;
    size_t first = placer->index.starts.at[item];
    const hl_point *p = placer->ink.points.at + first;
    hl_line_look look = look_at(placer, first);
    hl_place place = search->place;
    place.half =
        hl_along(place.half, (hl_point){1, 1}, hl_extra_room(placer, hl_line_width(placer->plot, look)));
    hl_point span = hl_span_inside(&place, p[0], p[1]);
    if (!(span.x < span.y))
        return true;
    if (place.breaks_minor && look.minor) {
        search->amount += BROKEN_SHARE * (span.y - span.x) * hl_distance(p[0], p[1]) / (2 * place.half.x);
        return true;
    }
    if (search->offer->own.count)
        return look.pen == search->place.gap_pen && is_on_own_line(search, hl_between(p[0], p[1], span.x)) &&
               is_on_own_line(search, hl_between(p[0], p[1], span.y));
    search->amount +=
        weight_of(placer, first) * (span.y - span.x) * hl_distance(p[0], p[1]) / (2 * search->place.half.x);
    return search->amount <= MOST_INK;
}

static bool add_crossing(void *context, size_t item)
{
    ink_search *search = context;
    const hl_placer *placer = search->placer;
    size_t first = placer->index.starts.at[item];
    const hl_point *leader = search->offer->leader;
    double share = hl_crossing_share(leader[0], leader[1], placer->ink.points.at + first),
           weight = weight_of(placer, first);
    if (isnan(share))
        return true;
    /* A line's leader crosses no other line of its layer. It ends on its own. */
    const hl_subject *subject = placer->subject;
    if (subject->kind == HL_NAMES_LINE &&
        placer->plot->layers.at[subject->feature->layer].pens >> (look_at(placer, first).pen - 1) & 1 &&
        (1 - share) * hl_distance(leader[0], leader[1]) > placer->plot->tolerance + width_of_letters(placer))
        return false;
    uint64_t *crossed = &search->crossed[weight == 1],
             stretch = (uint64_t)1 << (int)fmin(share * hl_distance(leader[0], leader[1]) / ONE_CROSSING, 63);
    if (!(*crossed & stretch))
        search->amount += weight;
    *crossed |= stretch;
    return search->amount <= MOST_CROSSINGS;
}

/* These two are infinite where it is not allowed. A polygon's name never lies across a border of its layer.
 */
static double cost_of_ink(const hl_placer *placer, const hl_label_offer *offer, hl_place place)
{
    ink_search search = {placer, offer, place};
    if (!hl_box_tree_search(&placer->index.tree,
                            hl_box_grown(hl_place_box(&place), hl_extra_room(placer, placer->widest)), 0,
                            add_ink, &search))
        return INFINITY;
    if (search.amount == 0)
        return 0;
    bool barred = placer->subject->kind == HL_NAMES_AREA && hl_meets_border(placer, &place, true, true);
    return barred ? INFINITY : TOUCH_COST + INK_COST * search.amount;
}

static double cost_of_leader(const hl_placer *placer, const hl_label_offer *offer)
{
    ink_search search = {placer, offer, place_of_leader(placer, offer->leader)};
    if (placer->subject->kind == HL_NAMES_AREA && hl_passes_neighbour(placer, offer))
        return INFINITY;
    return hl_place_is_free(&placer->places, &search.place, 0) &&
                   hl_box_tree_search(&placer->index.tree, hl_box_between(offer->leader[0], offer->leader[1]),
                                      0, add_crossing, &search)
               ? CROSSING_COST * search.amount
               : INFINITY;
}

bool hl_weigh_offer(hl_placer *placer, hl_label_offer offer)
{
    placer->offered = true;
    offer.cost += offer.form->cost;
    if (offer.cost >= placer->best.cost)
        return false;
    hl_place place = hl_place_of(placer, &offer);
    hl_box box = hl_place_box(&place);
    if (!hl_box_holds(placer->area, hl_box_corner(box, 0)) ||
        !hl_box_holds(placer->area, hl_box_corner(box, 2)) ||
        !hl_place_is_free(&placer->places, &place, offer.gap))
        return false;
    offer.cost += cost_of_ink(placer, &offer, place);
    if (offer.has_leader && offer.cost < placer->best.cost)
        offer.cost += cost_of_leader(placer, &offer);
    if (offer.cost >= placer->best.cost ||
        hl_is_masked(placer->plot, placer->subject->feature, offer.centre) ||
        (offer.repeat > 0 && hl_place_repeats(&placer->places, &place, offer.repeat)))
        return false;
    placer->best = offer;
    return true;
}

/* An island that is smaller than the pen has been left out, so its name would stand by nothing. */
static bool dot_speck(hl_placer *placer)
{
    const hl_subject *subject = placer->subject;
    int pen = subject->feature->pen;
    return subject->kind != HL_NAMES_AREA || !pen || !placer->style->outline ||
           hl_box_diagonal(placer->areas.areas.at[subject->item].box) >= hl_pen_width(placer->plot, pen) ||
           hl_paths_add(&placer->plot->ink[pen - 1], (const hl_point[]){subject->at, subject->at}, 2);
}

bool hl_take_best(hl_placer *placer)
{
    hl_label_offer best = placer->best;
    if (best.cost == INFINITY)
        return true;
    hl_paths *ink = &placer->plot->ink[placer->subject->feature->label_pen - 1];
    placer->best.cost = INFINITY;
    placer->names.at[placer->subject->name] = HL_NAME_DRAWN;
    placer->subject->labels++;
    if (best.has_leader && !(hl_take_place(&placer->places, place_of_leader(placer, best.leader)) &&
                             hl_add_clipped(ink, placer->plot->clip, best.leader, 2)))
        return false;
    return dot_speck(placer) && hl_take_place(&placer->places, hl_place_of(placer, &best)) &&
           hl_add_text(&placer->font, best.form->lettering,
                       hl_sub(best.centre, hl_rotate(best.form->middle, best.along)), best.along,
                       placer->plot->clip, ink);
}
