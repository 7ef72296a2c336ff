/* Places for a label along a line: in a gap in it, or beside it. */
#include "plot/label/placer.h"
#include "plot/strokes/walker.h"

/* In heights of a capital. The line is sampled at the first, and may stray from a label by the others. */
#define SAMPLE_STEP 0.5
#define MOST_BEND_IN_GAP 0.7
#define MOST_BEND_BESIDE 2.0
/* A stretch whose chord is under this share of its length winds too much to carry a label. */
#define LEAST_CHORD_IN_GAP 0.85
#define LEAST_CHORD_BESIDE 0.6
/* In heights: the distance to other labels from a name, from a number, and from one on a minor line. */
#define NAME_GAP 0.3
#define NUMBER_GAP 2.0
#define MINOR_GAP 6.0
/* The same text stays this share of LABEL_SPACING away, whichever line it is on. */
#define REPEAT_SHARE 0.4
/* For each height of bend, for a label that stands on end, and for one under its line. */
#define BEND_COST 2.0
#define STEEP_COST 0.4
#define BELOW_COST 0.3
/* For a number that reads uphill and is upside down, so that it goes to a slope where it is not. */
#define UPSIDE_DOWN_COST 1.5
/* In heights: it keeps the line out of a label beside it, where the samples cut a corner. */
#define STAND_OFF 0.15

/* Fills the placer's points at even steps along a line, and its segments with the one that each is on. */
static bool resample(hl_placer *placer, hl_path line, double length, double step)
{
    hl_walker walk = {line};
    size_t count = 1 + (size_t)(length / step);
    if (!HL_RESIZE(placer->points, count) || !HL_RESIZE(placer->segments, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        placer->points.at[i] = hl_walk_to(&walk, fmod(length, step) / 2 + (double)i * step);
        placer->segments.at[i] = (uint32_t)walk.segment;
    }
    return true;
}

static size_t steps_for(const hl_text_form *form, double step)
{
    return (size_t)ceil(2 * form->half.x / step);
}

/* Whether a label is to be read against the direction of its line. */
static bool reads_backwards(const hl_subject *subject, hl_point along)
{
    if (subject->high_side != HL_HIGH_SIDE_UNKNOWN)
        return subject->high_side == HL_HIGH_ON_RIGHT;
    return along.x < 0 || (along.x == 0 && along.y < 0);
}

/* Sets a label along the samples from `first` to `last`. */
static void offer_run(hl_placer *placer, hl_label_offer offer, size_t first, size_t last)
{
    const hl_subject *subject = placer->subject;
    const hl_point *p = placer->points.at;
    hl_point chord = hl_sub(p[last], p[first]), along = hl_unit_vector(chord);
    offer.along = reads_backwards(subject, along) ? hl_times(along, -1) : along;
    double low = 0, high = 0, height = offer.form->lettering.height;
    for (size_t i = first + 1; i < last; i++) {
        double offset = hl_cross(offer.along, hl_sub(p[i], p[first]));
        low = HL_MIN(low, offset);
        high = HL_MAX(high, offset);
    }
    if (high - low > height * (subject->in_gap ? MOST_BEND_IN_GAP : MOST_BEND_BESIDE) ||
        hl_norm(chord) < 2 * offer.form->half.x * (subject->in_gap ? LEAST_CHORD_IN_GAP : LEAST_CHORD_BESIDE))
        return;
    hl_point middle = hl_between(p[first], p[last], 0.5), up = hl_left_of(offer.along);
    offer.cost += BEND_COST * (high - low) / height + STEEP_COST * fabs(along.y);
    if (offer.along.x < 0)
        offer.cost += UPSIDE_DOWN_COST * -offer.along.x;
    if (subject->in_gap) {
        /* A gap has spare samples at each end, and on a bend its box reaches them. */
        uint32_t from = placer->segments.at[first - 1], to = placer->segments.at[last + 1];
        offer.own = (hl_path){hl_paths_at(&placer->lines, subject->item).points + from, to + 2 - from};
        offer.centre = hl_along(middle, up, (low + high) / 2);
        hl_weigh_offer(placer, offer);
        return;
    }
    double stand_off =
        offer.form->half.y + STAND_OFF * height +
        hl_extra_room(placer, hl_line_width(placer->plot, hl_look_of(placer->plot, subject->feature)));
    offer.centre = hl_along(middle, up, high + stand_off);
    hl_weigh_offer(placer, offer);
    offer.centre = hl_along(middle, up, low - stand_off);
    offer.cost += BELOW_COST;
    hl_weigh_offer(placer, offer);
}

/* Offers the places whose middles are at the samples from `first` to `end` - 1. */
static void offer_stretch(hl_placer *placer, const hl_text_form *form, double step, size_t first, size_t end)
{
    const hl_subject *subject = placer->subject;
    /* A gap needs some of its line on both sides. */
    size_t steps = steps_for(form, step), spare = subject->in_gap ? 1 + steps / 2 : 0;
    hl_label_offer offer = {form, .repeat = REPEAT_SHARE * 1000 * placer->style->label_spacing};
    offer.gap = form->lettering.height * (subject->feature->minor ? MINOR_GAP
                                          : subject->in_gap       ? NUMBER_GAP
                                                                  : NAME_GAP);
    for (size_t i = HL_MAX(first, steps / 2 + spare);
         i < end && i - steps / 2 + steps + spare < placer->points.count; i++) {
        offer.cost = fabs(((double)(i - first) + 0.5) / (double)(end - first) - 0.5);
        offer_run(placer, offer, i - steps / 2, i - steps / 2 + steps);
    }
}

bool hl_label_along(hl_placer *placer)
{
    const hl_subject *subject = placer->subject;
    double step = SAMPLE_STEP * placer->forms->lettering.height;
    if (!resample(placer, hl_paths_at(&placer->lines, subject->item), subject->size, step))
        return false;
    size_t count = placer->points.count,
           labels = 1 + (size_t)(fmax(subject->size - 4 * placer->forms->half.x, 0) /
                                 (1000 * placer->style->label_spacing));
    for (size_t label = 0; label < labels; label++) {
        /* It stays on one line, and only a label that the sheet would otherwise lack is made smaller. */
        for (const hl_text_form *form = placer->forms; form < placer->forms + placer->form_count; form++)
            if (form == placer->forms || (form->lettering.text == subject->text && !subject->feature->minor &&
                                          (subject->in_gap || !hl_is_named(placer, subject))))
                offer_stretch(placer, form, step, count * label / labels, count * (label + 1) / labels);
        if (!hl_team_goes_on(&placer->plot->team) || !hl_take_best(placer))
            return false;
    }
    return true;
}
