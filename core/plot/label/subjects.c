/* What is to be labelled, and in which order. */
#include "base/text.h"
#include "geometry/plane/thin.h"
#include "plot/draw/mask.h"
#include "plot/label/placer.h"
#include "plot/strokes/walker.h"

/* In millimetres: pieces of one name whose ends are this near are one line. */
#define JOINING_DISTANCE 0.3

/* A line, before it is joined to others. It runs from the earlier of its ends. */
typedef struct {
    const hl_sheet_feature *feature;
    const char *text;
    hl_path line;
    bool reversed;
} piece;

typedef HL_ARRAY(piece) pieces;

static bool has_label(const hl_plot *plot, const hl_sheet_feature *feature)
{
    const char *text = hl_plot_text(plot, feature->label);
    return feature->label_pen && text[strspn(text, " \t\r\n")];
}

/* A name can be taken for that of a neighbour which has none. */
static bool is_among_names(const hl_plot *plot, const hl_sheet_feature *feature)
{
    return plot->layers.at[feature->layer].has_labels &&
           (feature->pen || feature->hatch_pen || feature->label_pen);
}

/* Layers with a rank come first. The rest go in their order, those of numbers after those of names, since a
 * number can stand almost anywhere. */
static size_t turn_of(const hl_plot *plot, const hl_sheet_feature *feature)
{
    int rank = hl_style_of(plot, feature)->label_rank;
    if (rank)
        return (size_t)rank;
    size_t unranked = (size_t)INT32_MAX + feature->layer;
    return plot->layers.at[feature->layer].has_words ? unranked : unranked + plot->layers.count;
}

static hl_subject subject_for(const hl_placer *placer, const hl_sheet_feature *feature, hl_subject_kind kind)
{
    return (hl_subject){feature,
                        hl_plot_text(placer->plot, feature->label),
                        kind,
                        .name = placer->names.count,
                        .turn = turn_of(placer->plot, feature),
                        .priority = feature->priority,
                        .number = NAN};
}

static bool add_name(hl_placer *placer, hl_subject subject)
{
    return HL_PUSH(placer->subjects, subject) && HL_PUSH(placer->names, HL_NAME_WAITING);
}

static int by_place(hl_point a, hl_point b)
{
    return hl_before(b, a) - hl_before(a, b);
}

static hl_status list_areas(hl_placer *placer, hl_error *error)
{
    const hl_area *areas = placer->areas.areas.at;
    for (size_t first = 0, end = 0; first < placer->areas.areas.count; first = end) {
        hl_subject subject = subject_for(placer, areas[first].feature, HL_NAMES_AREA);
        double largest = -1, total = 0;
        for (; end < placer->areas.areas.count && areas[end].feature == subject.feature; end++) {
            hl_area_view view;
            if (!has_label(placer->plot, subject.feature))
                continue;
            HL_TRY(hl_view_area(placer, &areas[end],
                                hl_label_direction(hl_style_of(placer->plot, subject.feature)), &view,
                                error));
            total += view.size;
            if (view.size > largest && hl_box_holds(placer->area, view.inner) &&
                (view.size > 0 || hl_box_diagonal(areas[end].box) < JOINING_DISTANCE)) {
                largest = view.size;
                subject.item = end;
                subject.at = view.inner;
            }
        }
        /* The length round a square of its area compares with a line's. */
        subject.size = 4 * sqrt(total);
        HL_TRY(hl_team_status(
            &placer->plot->team,
            hl_team_goes_on(&placer->plot->team) && (largest < 0 || add_name(placer, subject)), error));
    }
    return HL_OK;
}

static bool list_paths(hl_placer *placer, const hl_sheet_feature *feature, pieces *lines)
{
    const hl_plot *plot = placer->plot;
    hl_subject subject = subject_for(placer, feature, HL_NAMES_POINT);
    bool ok = true;
    for (size_t i = feature->first_path; ok && i < feature->end_path; i++) {
        hl_path path = hl_paths_at(&plot->paths, i);
        hl_path_role role = plot->roles.at[i];
        subject.at = path.points[0];
        subject.name = placer->names.count;
        if (role.kind == HL_POINT && hl_box_holds(plot->clip, subject.at) &&
            !hl_is_masked(plot, feature, subject.at))
            ok = add_name(placer, subject);
        else if (role.kind == HL_LINE && role.use == HL_WHOLE && path.count > 1)
            ok = HL_PUSH(*lines, (piece){feature, subject.text, path,
                                         hl_before(path.points[path.count - 1], subject.at)});
    }
    return ok;
}

static hl_point point_of(const piece *line, size_t index)
{
    return line->line.points[line->reversed ? line->line.count - 1 - index : index];
}

static int by_name(const piece *a, const piece *b)
{
    const hl_sheet_feature *first = a->feature, *second = b->feature;
    if (first->layer != second->layer)
        return HL_ORDER(first->layer, second->layer);
    return first->minor != second->minor ? HL_ORDER(first->minor, second->minor) : strcmp(a->text, b->text);
}

/* Within a name the highest priority comes first, and gives the label its style. */
static int by_name_and_place(const void *first, const void *second)
{
    const piece *a = first, *b = second;
    int order = by_name(a, b);
    order = order ? order : HL_ORDER(b->feature->priority, a->feature->priority);
    for (size_t i = 0; !order && i < HL_MIN(a->line.count, b->line.count); i++)
        order = by_place(point_of(a, i), point_of(b, i));
    return order ? order : HL_ORDER(a->line.count, b->line.count);
}

static bool add_piece(hl_placer *placer, const piece *line, hl_paths *joined)
{
    const hl_plot *plot = placer->plot;
    hl_points *points = &placer->points;
    points->count = 0;
    if (!HL_APPEND(*points, line->line.points, line->line.count))
        return false;
    if (line->reversed)
        hl_reverse(points->at, points->count);
    return hl_add_visible(plot, line->feature, points->at,
                          hl_thin_line(points->at, points->count, plot->tolerance / 2, false), joined);
}

static bool list_joined(hl_placer *placer, const piece *lines, size_t count)
{
    hl_subject subject = subject_for(placer, lines->feature, HL_NAMES_LINE);
    hl_label_place place = hl_style_of(placer->plot, subject.feature)->label_place;
    if (!hl_parse_number(subject.text, &subject.number))
        subject.number = NAN;
    subject.in_gap =
        place == HL_LABEL_AUTO ? !isnan(subject.number) : place == HL_LABEL_IN_GAP || place == HL_LABEL_CLEAR;
    hl_paths joined = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = hl_team_goes_on(&placer->plot->team) && add_piece(placer, &lines[i], &joined);
    /* A gap has to lie on the very line that is drawn. */
    ok = ok && hl_join_strokes(&joined, subject.in_gap ? placer->plot->device.lattice : JOINING_DISTANCE);
    for (size_t i = 0; ok && i < joined.ends.count; i++) {
        hl_path line = hl_paths_at(&joined, i);
        subject.item = placer->lines.ends.count;
        subject.size = hl_line_length(line.points, line.count);
        subject.at = hl_walk_to(&(hl_walker){line}, subject.size / 2);
        ok = hl_paths_add(&placer->lines, line.points, line.count) && HL_PUSH(placer->subjects, subject);
    }
    ok = ok && (!joined.ends.count || HL_PUSH(placer->names, HL_NAME_WAITING));
    hl_paths_free(&joined);
    return ok;
}

static bool list_points_and_lines(hl_placer *placer)
{
    pieces lines = {0};
    bool ok = true;
    HL_EACH (const hl_sheet_feature, feature, placer->plot->features)
        ok = ok && (!has_label(placer->plot, feature) || list_paths(placer, feature, &lines));
    HL_SORT(lines, by_name_and_place);
    for (size_t first = 0, end = 1; ok && end <= lines.count; end++)
        if (end == lines.count || by_name(&lines.at[first], &lines.at[end])) {
            ok = list_joined(placer, lines.at + first, end - first);
            first = end;
        }
    free(lines.at);
    return ok;
}

bool hl_share_a_turn(const hl_subject *a, const hl_subject *b)
{
    return a->turn == b->turn && a->priority == b->priority && a->feature->minor == b->feature->minor;
}

static int by_precedence(const void *first, const void *second)
{
    const hl_subject *a = first, *b = second;
    if (a->turn != b->turn)
        return HL_ORDER(a->turn, b->turn);
    if (!hl_share_a_turn(a, b))
        return a->priority != b->priority ? HL_ORDER(b->priority, a->priority)
                                          : HL_ORDER(a->feature->minor, b->feature->minor);
    if (a->size != b->size)
        return HL_ORDER(b->size, a->size);
    int order = by_place(b->at, a->at);
    return order ? order : strcmp(a->text, b->text);
}

hl_status hl_list_subjects(hl_placer *placer, hl_error *error)
{
    HL_TRY(hl_allocated(hl_index_areas(&placer->areas, placer->plot, is_among_names), error));
    HL_TRY(list_areas(placer, error));
    HL_TRY(hl_team_status(&placer->plot->team, list_points_and_lines(placer) && hl_find_high_sides(placer),
                          error));
    size_t kept = 0;
    HL_EACH (const hl_subject, subject, placer->subjects)
        if (hl_is_wanted(placer->plot, subject))
            placer->subjects.at[kept++] = *subject;
    placer->subjects.count = kept;
    HL_SORT(placer->subjects, by_precedence);
    return HL_OK;
}
