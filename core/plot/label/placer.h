/* Choosing a place for one label after another. Each kind of subject offers places at a cost, the placer adds
 * the cost of the ink that is there, and the cheapest is taken. A cost of 1 is a fault that a reader notices.
 * The other costs and the distances in this folder are set against that by eye, and are not measured optima.
 */
#ifndef HL_PLOT_LABEL_PLACER_H
#define HL_PLOT_LABEL_PLACER_H

#include "plot/draw/areas.h"
#include "plot/font/font.h"
#include "plot/hatch/cuts.h"
#include "plot/label/places.h"

typedef enum { HL_NAMES_AREA, HL_NAMES_LINE, HL_NAMES_POINT } hl_subject_kind;

typedef enum { HL_HIGH_SIDE_UNKNOWN, HL_HIGH_ON_LEFT, HL_HIGH_ON_RIGHT } hl_high_side;

/* Something to be labelled. */
typedef struct {
    const hl_sheet_feature *feature;
    const char *text;
    hl_subject_kind kind;
    size_t item; /* its largest area, or its line */
    size_t name; /* the lines that share a text share this number, and are counted as one */
    hl_point at; /* a point of it, near its middle */
    double size; /* a length on paper, for the order */
    size_t turn; /* that of its layer, which comes before its priority */
    double priority;
    double number; /* that a line's text is, or NaN */
    hl_high_side high_side;
    bool in_gap;   /* its label stands in a gap in its line */
    size_t labels; /* how many it has been given */
} hl_subject;

typedef enum { HL_NAME_WAITING, HL_NAME_DRAWN, HL_NAME_COUNTED } hl_name_state;

static inline bool hl_is_fixed(const hl_plot *plot, const hl_subject *subject)
{
    return subject->kind == HL_NAMES_POINT &&
           hl_style_of(plot, subject->feature)->label_place == HL_LABEL_FIXED;
}

/* Contours are numbered on their index lines, if they have any. */
static inline bool hl_is_wanted(const hl_plot *plot, const hl_subject *subject)
{
    return !subject->feature->minor || isnan(subject->number) ||
           !plot->layers.at[subject->feature->layer].has_index_lines;
}

/* One way to set a subject's text. */
typedef struct {
    hl_lettering lettering;
    hl_point size;      /* as hl_text_size gives it */
    hl_point middle;    /* of its ink, from the centre of that size */
    hl_point clearance; /* from its ink to any line */
    hl_point half;      /* of its ink and that */
    double cost;
} hl_text_form;

/* A text on one line and on two, each at full size and smaller. */
enum { HL_MOST_FORMS = 4, HL_LONGEST_WRAPPED = 200 };

typedef struct {
    const hl_text_form *form;
    hl_point centre, along;
    double cost;
    double gap, repeat; /* to keep from other labels, and from the same text */
    hl_path own;        /* the stretch of line that it stands in, if it does */
    bool has_leader;
    hl_point leader[2];
} hl_label_offer;

typedef struct {
    hl_plot *plot;
    hl_font font;
    hl_box area; /* that labels stay in */
    hl_places places;
    hl_areas areas; /* the polygons of the layers that have labels */
    hl_paths lines; /* the lines that have labels, joined by name */
    HL_ARRAY(hl_subject) subjects;
    HL_ARRAY(hl_name_state) names;
    hl_paths ink;       /* the outlines of every pen */
    hl_indices batches; /* for each point of that: the plot's lines that it is from */
    double widest;      /* of those lines */
    hl_segment_index index;
    hl_buckets failures; /* where every offer for a subject has been refused */
    hl_cuts cuts;
    hl_points points;
    hl_indices segments;
    /* The subject in hand. */
    hl_subject *subject;
    const hl_plot_style *style;
    hl_text_form forms[HL_MOST_FORMS];
    int form_count;
    char wrapped[HL_LONGEST_WRAPPED];
    hl_label_offer best; /* its cost is infinite while there is none */
    bool offered;        /* any has been weighed */
} hl_placer;

static inline bool hl_is_named(const hl_placer *placer, const hl_subject *subject)
{
    return placer->names.at[subject->name] == HL_NAME_DRAWN;
}

/* Lists the subjects in the order in which they are labelled, which the order of the features does not
 * affect. */
hl_status hl_list_subjects(hl_placer *placer, hl_error *error);
/* Sets it for the numbers that are to read uphill. False when out of memory or cancelled. */
bool hl_find_high_sides(hl_placer *placer);
/* Whether two subjects are equal in all that comes before their size. */
bool hl_share_a_turn(const hl_subject *a, const hl_subject *b);

/* Indexes the outlines, and gives the markers their room. False when out of memory. */
bool hl_survey_sheet(hl_placer *placer);
/* Takes a subject in hand, and finds the forms of its text. The first is the text as it is given. */
void hl_take_subject(hl_placer *placer, hl_subject *subject);
hl_place hl_place_of(const hl_placer *placer, const hl_label_offer *offer);
/* Keeps an offer if it is allowed, and the best so far. Returns whether it is kept. */
bool hl_weigh_offer(hl_placer *placer, hl_label_offer offer);

/* How much farther than from a usual line a label keeps from the middle of one of this width. */
static inline double hl_extra_room(const hl_placer *placer, double width)
{
    return fmax(width - hl_pen_width(placer->plot, placer->subject->feature->label_pen), 0) / 2;
}

/* Adds the cost of a test that is too slow for every offer. `before` was the best until then, and may be
 * again. */
static inline void hl_surcharge_best(hl_placer *placer, hl_label_offer before, double cost)
{
    placer->best.cost += cost;
    if (placer->best.cost >= before.cost)
        placer->best = before;
}

/* Draws the best offer, if there is one. False when out of memory. */
bool hl_take_best(hl_placer *placer);

static inline hl_point hl_label_direction(const hl_plot_style *style)
{
    return (hl_point){cos(style->label_angle * HL_RADIANS), sin(style->label_angle * HL_RADIANS)};
}

/* The part of an area that is on the sheet. */
typedef struct {
    double size;
    hl_point centroid, inner; /* the first favours its wide parts, and the second is inside it */
} hl_area_view;

/* Also leaves chords along a direction in the placer's cuts. */
hl_status hl_view_area(hl_placer *placer, const hl_area *area, hl_point along, hl_area_view *view,
                       hl_error *error);
/* Whether a border of the subject's own feature, or of another in its layer, comes into a place. */
bool hl_meets_border(const hl_placer *placer, const hl_place *place, bool own, bool others);
/* Whether a point is in a polygon of the subject's layer, other than its own and those that surround that. */
bool hl_is_in_neighbour(const hl_placer *placer, hl_point p);

/* Whether a leader passes through a polygon of the subject's layer, other than the one in which its name
 * stands. */
bool hl_passes_neighbour(const hl_placer *placer, const hl_label_offer *offer);

/* The first form of the text in hand, at its style's anchor and offset. */
hl_label_offer hl_at_anchor(const hl_placer *placer);

/* These make offers for the subject in hand: inside its polygons, up to a form's cost, */
hl_status hl_offer_inside(hl_placer *placer, double dearest_form, hl_error *error);
/* inside them at other angles, */
hl_status hl_offer_turned(hl_placer *placer, hl_error *error);
/* at its style's anchor, */
void hl_offer_anchored(hl_placer *placer);
/* and next to it, or at the end of a leader. */
void hl_offer_adjacent(hl_placer *placer);
void hl_offer_leaders(hl_placer *placer);
/* Labels a line at intervals. False when out of memory or cancelled. */
bool hl_label_along(hl_placer *placer);

#endif
