/* Labels the sheet. Subjects of one priority go in two rounds, the largest first in each: those that have a
 * good place of their own take it, and the others then look for room round about. */
#include "base/text.h"
#include "plot/label/placer.h"

/* A place that costs less than this has no fault that a reader notices. */
#define FAULTLESS 1.0
/* Once this many searches have failed in a square of this many millimetres, no more are made there. That
 * bounds the time on a crowded sheet. */
enum { MOST_FAILURES = 20 };
#define CROWD_SIDE 8.0

static bool count_failure(void *count, size_t item)
{
    (void)item;
    return ++*(int *)count < MOST_FAILURES;
}

/* A name that is merely near a line could be any line's, so it always has a leader. */
static hl_status search(hl_placer *placer, bool widely, hl_error *error)
{
    hl_subject_kind kind = placer->subject->kind;
    hl_box spot = hl_box_between(placer->subject->at, placer->subject->at);
    if (kind == HL_NAMES_AREA)
        HL_TRY(hl_offer_inside(placer, widely ? INFINITY : FAULTLESS, error));
    if (kind == HL_NAMES_AREA && widely)
        HL_TRY(hl_offer_turned(placer, error));
    if (kind == HL_NAMES_POINT || (kind == HL_NAMES_AREA && widely))
        hl_offer_adjacent(placer);
    if (widely)
        hl_offer_leaders(placer);
    return hl_allocated(!placer->offered || placer->best.cost < INFINITY ||
                            hl_buckets_add(&placer->failures, spot, 0),
                        error);
}

static hl_status label_subject(hl_placer *placer, hl_subject *subject, bool again, hl_error *error)
{
    hl_team *team = &placer->plot->team;
    bool along = subject->kind == HL_NAMES_LINE && !again;
    if (!along && !hl_is_fixed(placer->plot, subject) &&
        !hl_buckets_search(&placer->failures, hl_box_between(subject->at, subject->at), count_failure,
                           &(int){0}))
        return HL_OK;
    hl_take_subject(placer, subject);
    if (along)
        return hl_team_status(team, hl_label_along(placer), error);
    if (subject->kind == HL_NAMES_POINT)
        hl_offer_anchored(placer);
    if (placer->best.cost == INFINITY)
        HL_TRY(search(placer, again, error));
    bool waits = subject->kind == HL_NAMES_POINT && !again && placer->best.cost >= FAULTLESS;
    return hl_team_status(team, hl_team_goes_on(team) && (waits || hl_take_best(placer)), error);
}

static hl_status label_turn(hl_placer *placer, hl_subject *first, const hl_subject *end, hl_error *error)
{
    for (hl_subject *subject = first; subject < end; subject++)
        HL_TRY(label_subject(placer, subject, false, error));
    for (hl_subject *subject = first; subject < end; subject++)
        if (!hl_is_named(placer, subject) && !subject->in_gap && !subject->feature->minor)
            HL_TRY(label_subject(placer, subject, true, error));
    return HL_OK;
}

/* Each name counts once, however many lines have it, and each numbered line on its own. This spoils the
 * placer's record of names. */
static void count_labels(hl_placer *placer)
{
    hl_plot_report *report = &placer->plot->report;
    const char *first = NULL;
    size_t missing = 0; /* texts that are nowhere on the sheet */
    HL_EACH (const hl_subject, subject, placer->subjects) {
        hl_name_state *state = &placer->names.at[subject->name];
        if (subject->in_gap) {
            report->number_labels += subject->labels;
            if (subject->labels)
                report->numbered++;
            else
                report->unnumbered++;
        } else {
            report->name_labels += subject->labels;
            if (*state == HL_NAME_DRAWN)
                report->named++;
            else if (*state == HL_NAME_WAITING)
                report->unnamed++;
        }
        /* A minor line is not expected to find room. */
        if (*state == HL_NAME_WAITING && !subject->feature->minor && !missing++)
            first = subject->text;
        *state = HL_NAME_COUNTED;
    }
    if (missing)
        hl_note(
            &placer->plot->options.work,
            "no room for %zu label%s, starting with \"%.60s\": give a smaller LABEL_SIZE, or larger PAPER",
            missing, hl_plural(missing), first);
}

static bool clear_under_labels(const hl_placer *placer)
{
    hl_plot *plot = placer->plot;
    bool ok = true;
    for (int pen = 0; pen < HL_MOST_PENS; pen++)
        ok = ok && hl_clear_halos(&placer->places, &plot->fills[pen]);
    HL_EACH (hl_line_batch, batch, plot->lines)
        ok = ok && hl_clear_gaps(&placer->places, batch->look.pen, batch->look.minor, &batch->lines);
    return ok;
}

static hl_status place_labels(hl_placer *placer, hl_error *error)
{
    HL_TRY(hl_list_subjects(placer, error));
    HL_TRY(hl_allocated(hl_survey_sheet(placer), error));
    hl_subject *subjects = placer->subjects.at;
    for (size_t first = 0, end = 1; end <= placer->subjects.count; end++)
        if (end == placer->subjects.count || !hl_share_a_turn(&subjects[first], &subjects[end])) {
            HL_TRY(label_turn(placer, subjects + first, subjects + end, error));
            first = end;
        }
    count_labels(placer);
    hl_report_missing_glyphs(&placer->font, &placer->plot->options.work);
    return hl_allocated(clear_under_labels(placer), error);
}

/* With no frame, labels may leave the map, but not on a side that has a title or a legend. */
static hl_box room_for_labels(const hl_plot *plot)
{
    hl_box area = plot->clip, taken = hl_furniture_room(plot, plot->area);
    area.ymin = taken.ymin > 0 ? fmax(area.ymin, plot->frame.ymin) : area.ymin;
    area.ymax = taken.ymax > 0 ? fmin(area.ymax, plot->frame.ymax) : area.ymax;
    return area;
}

hl_status hl_reach_fixed_labels(hl_plot *plot, hl_error *error)
{
    double scale = plot->options.accuracy.scale > 0 ? plot->options.accuracy.scale : 1;
    hl_placer placer = {plot};
    if (!hl_is_replot(plot) || !isnan(plot->options.extent.xmin))
        return HL_OK;
    hl_font_init(&placer.font);
    HL_EACH (const hl_sheet_feature, feature, plot->features) {
        if (!feature->label_pen || hl_style_of(plot, feature)->label_place != HL_LABEL_FIXED ||
            feature->first_path == feature->end_path || plot->roles.at[feature->first_path].kind != HL_POINT)
            continue;
        hl_subject subject = {feature, hl_plot_text(plot, feature->label), HL_NAMES_POINT};
        hl_take_subject(&placer, &subject);
        hl_label_offer offer = hl_at_anchor(&placer);
        hl_place place = hl_place_of(&placer, &offer);
        place.half = hl_sub(place.half, offer.form->clearance);
        hl_point at = hl_paths_at(&plot->paths, feature->first_path).points[0];
        for (int corner = 0; corner < 4; corner += 2)
            plot->extent =
                hl_box_with(plot->extent, hl_along(at, hl_box_corner(hl_place_box(&place), corner), scale));
        HL_TRY(hl_team_status(&plot->team, hl_team_goes_on(&plot->team), error));
    }
    return HL_OK;
}

hl_status hl_draw_labels(hl_plot *plot, hl_error *error)
{
    if (!hl_has_labels(plot))
        return HL_OK;
    hl_placer placer = {plot, .area = room_for_labels(plot), .places = hl_places_over(plot->clip),
                        .failures = hl_buckets_over(plot->clip, CROWD_SIDE)};
    hl_font_init(&placer.font);
    hl_status status = place_labels(&placer, error);
    void *arrays[] = {placer.subjects.at, placer.names.at,  placer.batches.at,
                      placer.cuts.at,     placer.points.at, placer.segments.at};
    for (size_t i = 0; i < HL_COUNT(arrays); i++)
        free(arrays[i]);
    hl_places_free(&placer.places);
    hl_areas_free(&placer.areas);
    hl_paths_free(&placer.lines);
    hl_paths_free(&placer.ink);
    hl_segment_index_free(&placer.index);
    hl_buckets_free(&placer.failures);
    return status;
}
