/* The rules by which one layer's features are chosen, in the units of its coordinates. */
#ifndef HL_SELECT_SELECTION_H
#define HL_SELECT_SELECTION_H

#include "hyperline/generalize.h"
#include "topology/survey.h"

/* A gauge has a size of 0 where its option is not given. */
typedef struct {
    hl_theme theme;
    bool has_classes, has_ranks; /* CLASS_FIELD and RANK_FIELD are given */
    hl_gauge min_size;           /* the shortest diagonal of a part's extent */
    bool keeps_features;         /* the largest part of each shape stays */
    hl_gauge min_spacing;
    const char *rank_list;  /* RANKS, or NULL */
    bool closes_gaps;       /* the ends of lines that miss by under the tolerance are joined */
    bool dissolves_classes; /* polygons of one class that touch become one */
    hl_gauge min_area;      /* the side of a square of that area */
    hl_gauge min_gap;
    hl_gauge least_patch_width; /* a patch that is narrower all over is merged */
    double building_gap;        /* in place of `min_gap` with THEME=BUILDINGS, in millimetres on paper */
    bool squares;
    double scale;             /* the denominator, or 0 */
    double symbol_widths[16]; /* in metres on paper, from the first rank on */
    size_t symbol_width_count;
} hl_selection;

static inline bool hl_is_network_theme(hl_theme theme)
{
    return theme == HL_THEME_ROADS || theme == HL_THEME_RIVERS;
}

static inline bool hl_thins_lines(const hl_selection *selection)
{
    return selection->min_spacing.size > 0 && selection->theme != HL_THEME_PLACES;
}

static inline bool hl_thins_points(const hl_selection *selection)
{
    return selection->min_spacing.size > 0 && !hl_is_network_theme(selection->theme);
}

/* Whether any rule but MIN_SIZE chooses among the features. */
static inline bool hl_chooses_features(const hl_selection *selection)
{
    return selection->theme != HL_THEME_NONE || selection->has_classes || selection->min_area.size > 0 ||
           selection->min_gap.size > 0 || selection->min_spacing.size > 0;
}

static inline bool hl_leaves_things_out(const hl_selection *selection)
{
    return selection->min_size.size > 0 || hl_chooses_features(selection);
}

static inline const hl_selection *hl_selection_for(const hl_survey *survey, const hl_selection *layers,
                                                   size_t shape)
{
    return &layers[hl_layer_index(survey->rules, shape)];
}

#endif
