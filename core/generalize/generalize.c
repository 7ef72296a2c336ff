#include "hyperline/generalize.h"

#include "base/options.h"
#include "base/text.h"
#include "generalize/fewest.h"
#include "generalize/prune.h"

const hl_option_table *hl_generalize_option_table(void)
{
#define OPTION(...) HL_OPTION(hl_generalize_options, __VA_ARGS__)
    static const hl_option rows[] = {
        HL_ACCURACY_OPTIONS(
            hl_generalize_options,
            "How far the result may lie from the source, such as 500m. This or SCALE is needed."),
        OPTION(keep_vertices, "KEEP_VERTICES", HL_AS_FLAG, "NO",
               "Use only the source's own vertices, which takes more of them."),
        OPTION(min_size, "MIN_SIZE", HL_AS_VISIBLE_SIZE, NULL,
               "Drop lines, polygons and holes whose extent has a shorter diagonal: 500m on the ground, or "
               "0.5mm on paper with SCALE."),
        OPTION(z_tolerance, "Z_TOLERANCE", HL_AS_SIGNED, NULL,
               "Also keep the vertices that Z needs to stay this close."),
        OPTION(m_tolerance, "M_TOLERANCE", HL_AS_NUMBER, NULL, "The same for M, in its own units.", .low = 0,
               .high = 1e100),
        HL_TOPOLOGY_OPTION(hl_generalize_options),
        HL_THREADS_OPTION(hl_generalize_options),
    };
    static const hl_option_table table = {rows, HL_COUNT(rows), sizeof(hl_generalize_options)};
    return &table;
}

static hl_status reduce(const hl_shapes *shapes, const hl_generalize_options *options, hl_shapes **result,
                        hl_error *error)
{
    hl_reducer reducer = {.operation = {.keeps_vertices = options->keep_vertices,
                                        .z_tolerance = NAN,
                                        .m_tolerance = options->m_tolerance}};
    hl_operation *operation = &reducer.operation;
    hl_fewest_init(&reducer);
    HL_TRY(hl_gauge_accuracy(&options->accuracy, &options->ground, &operation->gauge, error));
    if (options->z_tolerance.unit != HL_UNSET)
        HL_TRY(hl_gauge_height(options->z_tolerance, &options->ground, &operation->z_tolerance, error));
    return hl_engine_apply(shapes, operation, options->topology, &options->work, result, error);
}

hl_status hl_generalize(const hl_shapes *shapes, const hl_generalize_options *options, hl_shapes **result,
                        hl_error *error)
{
    hl_generalize_options own;
    hl_gauge least;
    *result = NULL;
    HL_TRY(hl_options_adopt(hl_generalize_option_table(), options, &own, error));
    if (hl_accuracy_length(&own.accuracy).unit == HL_UNSET)
        return hl_fail(error, HL_INVALID,
                       "generalizing needs TOLERANCE or SCALE, such as TOLERANCE=500m or SCALE=5000000");
    HL_TRY(hl_gauge_length(own.min_size, &own.ground, own.accuracy.scale, "MIN_SIZE", &least, error));
    if (least.size == 0)
        return reduce(shapes, &own, result, error);
    hl_shapes pruned = {0};
    size_t dropped = 0;
    hl_status status = hl_prune(shapes, &least, &pruned, &dropped) ? reduce(&pruned, &own, result, error)
                                                                   : hl_no_memory(error);
    hl_shapes_release(&pruned);
    if (status == HL_OK && own.dropped)
        *own.dropped += dropped;
    else if (status == HL_OK && dropped)
        hl_note(&own.work, "dropped %zu part%s smaller than MIN_SIZE", dropped, hl_plural(dropped));
    return status;
}
