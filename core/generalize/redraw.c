/* There is one pass over the graph for each manner of drawing, in which the other arcs are held. A border
 * that two layers share is drawn in the plainer of their manners. */
#include "generalize/redraw.h"

#include "base/error.h"
#include "generalize/circular_arcs.h"
#include "generalize/fewest.h"
#include "smooth/relax/relax.h"
#include "smooth/through.h"

/* With KEEP_AREA, the most that a ring's area changes by. Most need no added vertex to be exact, and holding
 * all to less would add one to nearly every straight border. */
#define AREA_SHARE 0.001
/* The steps of a curve lie within this share of the tolerance from it, which is far below what paper shows.
 */
#define CURVE_FINENESS 0.125

/* From the plainest on. Circular arcs have to be drawn last. */
typedef enum {
    SOURCE_VERTICES,
    FEWEST_VERTICES,
    RELAXED_CURVE,
    CURVE_THROUGH_VERTICES,
    CIRCULAR_ARCS
} manner_kind;

typedef struct {
    manner_kind kind;
    hl_smooth_method method; /* these two are 0 where there is no curve */
    double corner_angle;
} manner;

static manner manner_of(const hl_generalize_options *options)
{
    if (options->arcs)
        return (manner){CIRCULAR_ARCS};
    if (!options->smooth)
        return (manner){options->keep_vertices ? SOURCE_VERTICES : FEWEST_VERTICES};
    hl_smooth_method method = (hl_smooth_method)(options->smooth - 1);
    return (manner){method == HL_RELAX ? RELAXED_CURVE : CURVE_THROUGH_VERTICES, method,
                    options->corner_angle};
}

static int by_plainness(const void *first, const void *second)
{
    const manner *a = first, *b = second;
    if (a->kind != b->kind)
        return HL_ORDER(a->kind, b->kind);
    if (a->corner_angle != b->corner_angle)
        return HL_ORDER(a->corner_angle, b->corner_angle);
    return HL_ORDER(a->method, b->method);
}

static manner manner_of_arc(const hl_survey *survey, const hl_generalizing *layers, size_t arc)
{
    manner plainest = {CIRCULAR_ARCS};
    HL_EACH_USE (use, &survey->graph, arc) {
        manner own =
            manner_of(&layers[hl_layer_index(survey->rules, hl_use_shape(&survey->graph, use))].options);
        if (by_plainness(&own, &plainest) < 0)
            plainest = own;
    }
    return plainest;
}

typedef HL_ARRAY(manner) manners;

/* Lists the manners that some arc is drawn in, the plainest first. */
static bool list_manners(const hl_survey *survey, const hl_generalizing *layers, manners *used)
{
    /* In one layer, the first arc speaks for all. */
    size_t count =
        survey->rules->layers.count > 1 ? survey->graph.arcs.count : HL_MIN(survey->graph.arcs.count, 1);
    for (size_t arc = 0; arc < count; arc++) {
        manner own = manner_of_arc(survey, layers, arc);
        size_t known = 0;
        while (known < used->count && by_plainness(&used->at[known], &own) != 0)
            known++;
        if (known == used->count && !HL_PUSH(*used, own))
            return false;
    }
    HL_SORT(*used, by_plainness);
    return true;
}

/* The vertices stay on the source, so that the curve bulges back towards what the chords cut off. Each of the
 * two drawings gets half of the tolerance. */
static hl_status thin_and_smooth(hl_survey *survey, manner how, hl_error *error)
{
    hl_smooth_options options = hl_smooth_defaults();
    options.ground = *hl_ground_of(survey->rules);
    options.method = how.method;
    options.corner_angle = how.corner_angle;
    hl_smoothing smoothing;
    HL_TRY(hl_smoothing_init(&smoothing, &options, error));
    survey->pass.halves = true;
    HL_TRY(hl_draw_fewest(survey, true, 0, error));
    HL_TRY(hl_team_status(survey->team, hl_survey_accept(survey), error));
    smoothing.deviation = smoothing.tolerance = hl_pass_gauge(survey);
    smoothing.tolerance.size *= CURVE_FINENESS;
    survey->pass.quiet = true;
    return hl_smooth_through(&smoothing, &(hl_own_moves){0}, survey, error);
}

static hl_status draw_pass(hl_survey *survey, manner how, const bool *built, double area_share,
                           hl_error *error)
{
    if (how.kind == CIRCULAR_ARCS)
        return hl_draw_circular_arcs(survey, error);
    if (how.kind == CURVE_THROUGH_VERTICES)
        return thin_and_smooth(survey, how, error);
    if (how.kind != RELAXED_CURVE)
        return hl_draw_fewest(survey, how.kind == SOURCE_VERTICES, area_share, error);
    hl_relaxing relaxing = {hl_ground_of(survey->rules), CURVE_FINENESS,
                            cos(how.corner_angle * HL_RADIANS) - 1e-12, area_share, built};
    return hl_relax(&relaxing, survey, error);
}

hl_status hl_redraw_layers(hl_survey *survey, const hl_generalizing *layers, const bool *built,
                           hl_error *error)
{
    manners used = {0};
    bool *chosen = HL_NEW(bool, survey->graph.arcs.count);
    hl_status status = hl_allocated(chosen && list_manners(survey, layers, &used), error);
    for (size_t i = 0; status == HL_OK && i < used.count; i++) {
        status = hl_team_status(survey->team, hl_survey_accept(survey), error);
        for (size_t arc = 0; used.count > 1 && arc < survey->graph.arcs.count; arc++) {
            manner own = manner_of_arc(survey, layers, arc);
            chosen[arc] = by_plainness(&own, &used.at[i]) == 0;
        }
        survey->pass = (hl_pass){used.count > 1 ? chosen : NULL};
        hl_team_stage(survey->team, 1 / (double)(used.count - i));
        if (status == HL_OK)
            status = draw_pass(survey, used.at[i], built, AREA_SHARE / (double)used.count, error);
    }
    survey->pass = (hl_pass){0};
    free(chosen);
    free(used.at);
    return status;
}
