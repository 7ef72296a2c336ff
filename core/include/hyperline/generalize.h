/* Redrawing linework with the fewest vertices that a tolerance allows. */
#ifndef HYPERLINE_GENERALIZE_H
#define HYPERLINE_GENERALIZE_H

#include "smooth.h"

typedef struct {
    size_t size;
    hl_work work;
    hl_ground ground;
    hl_accuracy accuracy; /* needs a tolerance or a scale */
    bool topology, keep_vertices;
    hl_length min_size;
    hl_length z_tolerance; /* where these two are not given, Z and M only follow along */
    double m_tolerance;
    int smooth; /* 0 for none, or 1 plus an hl_smooth_method */
    double corner_angle;
    size_t *dropped; /* if not NULL, the number of dropped parts is added to it, and not given as a note */
} hl_generalize_options;

HL_API const hl_option_table *hl_generalize_option_table(void);

static inline hl_generalize_options hl_generalize_defaults(void)
{
    hl_generalize_options options;
    hl_options_init(hl_generalize_option_table(), &options, sizeof options);
    return options;
}

/* Gives one shape for each of `shapes`, in a new list that the caller frees with hl_shapes_free. A shape of
 * which `min_size` leaves nothing becomes a null geometry. */
HL_API hl_status hl_generalize(const hl_shapes *shapes, const hl_generalize_options *options,
                               hl_shapes **result, hl_error *error);

#endif
