#include "pack/codec.h"

#include "pack/classic.h"
#include "pack/family.h"
#include "pack/verbatim.h"
#include "topology/job.h"

/* It must stay where it is, since the rules point at the map. */
typedef struct {
    hl_map map;
    hl_rules rules;
} list_rules;

/* The lattice is the codec's, so a shape's own tolerance can only be finer. */
static hl_status rules_for(const hl_codec *codec, const hl_shapes *shapes, list_rules *own, hl_error *error)
{
    hl_layer_terms terms = hl_codec_terms(codec);
    own->rules = (hl_rules){0};
    HL_TRY(hl_map_of_list(&own->map, shapes, &codec->rules, NULL, NULL, error));
    HL_TRY(hl_rules_init(&own->rules, &own->map, &terms, error));
    if (own->rules.gauge.size > codec->gauge.size * HL_SAME_LENGTH)
        return hl_fail(error, HL_INVALID,
                       "a shape's own tolerance is wider than TOLERANCE, which packing does not allow: give "
                       "TOLERANCE as the widest");
    own->rules.gauge.size = codec->gauge.size;
    return HL_OK;
}

static void free_rules(list_rules *own)
{
    hl_rules_free(&own->rules);
    hl_map_release(&own->map);
}

hl_status hl_codec_init(hl_codec *codec, const hl_pack_options *options, const hl_ground *ground,
                        hl_error *error)
{
    hl_accuracy accuracy = options->accuracy;
    if (hl_accuracy_length(&accuracy).unit == HL_UNSET)
        accuracy.tolerance = ground->kind == HL_GROUND_UNKNOWN ? (hl_length){1e-7, HL_LAYER_UNITS}
                                                               : (hl_length){0.01, HL_METRES};
    *codec = (hl_codec){.method = options->method,
                        .effort = options->effort,
                        .topology = options->topology,
                        .stated = hl_accuracy_length(&accuracy),
                        .m_tolerance = options->m_tolerance,
                        .rules = options->rules,
                        .ground = *ground};
    HL_TRY(hl_gauge_accuracy(&accuracy, ground, &codec->gauge, error));
    list_rules own;
    hl_status status = rules_for(codec, &(hl_shapes){0}, &own, error);
    free_rules(&own);
    HL_TRY(status);
    return hl_gauge_height(options->z_tolerance.unit == HL_UNSET ? codec->stated : options->z_tolerance,
                           ground, &codec->z_tolerance, error);
}

void hl_codec_write(const hl_codec *codec, hl_bytes *out)
{
    const uint8_t settings[] = {(uint8_t)codec->method, (uint8_t)codec->effort, hl_shares_arcs(codec),
                                (uint8_t)codec->stated.unit, codec->gauge.spherical};
    const double sizes[] = {codec->gauge.size, codec->z_tolerance, codec->m_tolerance, codec->stated.value,
                            codec->gauge.quarter_turn};
    hl_put(out, settings, sizeof settings);
    /* With its bytes reversed, a round number is a short varint. */
    for (size_t i = 0; i < HL_COUNT(sizes); i++)
        hl_put_varint(out, hl_swap_bytes64(hl_double_bits(sizes[i])));
}

hl_codec hl_codec_read(hl_cursor *in)
{
    const unsigned most[] = {HL_PACK_CLASSIC, HL_EFFORT_BEST, 1, HL_PAPER_METRES, 1};
    unsigned settings[5];
    double sizes[5];
    for (int i = 0; i < 5; i++) {
        settings[i] = (unsigned)hl_get_fixed(in, 1);
        in->failed |= settings[i] > most[i];
    }
    for (int i = 0; i < 5; i++) {
        sizes[i] = hl_bits_double(hl_swap_bytes64(hl_get_varint(in)));
        in->failed |= !(sizes[i] >= 0 && isfinite(sizes[i]));
    }
    in->failed |= sizes[0] < 1e-100 || sizes[0] > 1e100;
    return (hl_codec){(hl_pack_method)settings[0],
                      (hl_effort)settings[1],
                      settings[2] != 0,
                      {sizes[3], (hl_unit)settings[3]},
                      {sizes[0], sizes[4], settings[4] != 0},
                      sizes[1],
                      sizes[2],
                      .rules.lock.box = {NAN, NAN, NAN, NAN}};
}

double hl_quantum(double tolerance)
{
    int exponent = 0;
    frexp(tolerance, &exponent);
    return tolerance > 1e-300 ? ldexp(0.25, exponent) : 0;
}

/* What is left of a tolerance for Z or M, for the search to use. */
static double before_rounding(double tolerance)
{
    return HL_REACH * tolerance - hl_quantum(tolerance) / 2;
}

hl_layer_terms hl_codec_terms(const hl_codec *codec)
{
    return (hl_layer_terms){.topology = codec->topology,
                            .given = codec->rules,
                            .ground = codec->ground,
                            .tolerance = codec->gauge,
                            .follows_z = true,
                            .follows_m = true,
                            .z_tolerance = before_rounding(codec->z_tolerance),
                            .m_tolerance = before_rounding(codec->m_tolerance)};
}

static hl_operation *operation_for(const hl_codec *codec, hl_family *family)
{
    *family = (hl_family){
        .reducer.operation = {.reduces = true, .draw = hl_reduce, .z_tolerance = NAN, .m_tolerance = NAN}};
    if (codec->method == HL_PACK_CLASSIC)
        hl_classic_init(&family->reducer);
    else
        hl_family_init(family, codec->effort);
    return &family->reducer.operation;
}

static hl_status draw_on_lattice(const void *codec, hl_survey *survey, hl_error *error)
{
    hl_family family;
    return hl_engine_draw(survey, operation_for(codec, &family), error);
}

hl_status hl_codec_move(const hl_codec *codec, const hl_rules *rules, const hl_work *work,
                        hl_map_result **moved, hl_error *error)
{
    hl_team team;
    hl_team_init(&team, work);
    return hl_run_map(&(hl_map_job){rules, &team, false, draw_on_lattice, codec}, moved, error);
}

hl_status hl_codec_take_moved(const hl_codec *codec, const hl_shapes *source, hl_packable *drawn,
                              hl_error *error)
{
    drawn->source = source;
    return hl_allocated(hl_draw_verbatim(codec, &drawn->moved, drawn), error);
}

static hl_status draw_directly(const hl_codec *codec, const hl_work *work, hl_packable *drawn,
                               hl_error *error)
{
    hl_team team;
    list_rules own;
    hl_survey survey = {0};
    hl_team_init(&team, work);
    const hl_shapes *source = drawn->source;
    hl_status status = rules_for(codec, source, &own, error);
    /* The graph outlives the survey, and so must the chords that it is built on. */
    if (status == HL_OK)
        status = hl_allocated(hl_chords_by_rules(&own.rules, &source, &drawn->moved), error);
    if (status == HL_OK)
        status = hl_run_on_survey(&(hl_map_job){&own.rules, &team, false, draw_on_lattice, codec}, source,
                                  &survey, error);
    HL_SWAP(hl_graph, drawn->graph, survey.graph);
    drawn->graph.cutting = (hl_cutting){.shared = codec->topology};
    hl_survey_free(&survey);
    free_rules(&own);
    return status == HL_OK ? hl_progress(work, 1, error) : status;
}

hl_status hl_codec_draw(const hl_codec *codec, const hl_shapes *shapes, const hl_work *work,
                        hl_packable *drawn, hl_error *error)
{
    drawn->source = shapes;
    if (hl_is_packed(codec, shapes))
        return hl_allocated(hl_draw_verbatim(codec, shapes, drawn), error);
    if (hl_shares_arcs(codec) || !codec->topology)
        return draw_directly(codec, work, drawn, error);
    hl_map_result *moved = NULL;
    list_rules own;
    hl_status status = rules_for(codec, shapes, &own, error);
    if (status == HL_OK)
        status = hl_codec_move(codec, &own.rules, work, &moved, error);
    free_rules(&own);
    HL_TRY(status);
    HL_SWAP(hl_shapes, drawn->moved, moved->shapes);
    hl_map_result_free(moved);
    return hl_codec_take_moved(codec, shapes, drawn, error);
}

void hl_packable_free(hl_packable *drawn)
{
    hl_graph_free(&drawn->graph);
    hl_shapes_release(&drawn->moved);
    free(drawn->stored);
}
