/* One layer's generalizing options, checked and turned into the layer's units. */
#ifndef HL_GENERALIZE_SETTINGS_H
#define HL_GENERALIZE_SETTINGS_H

#include "hyperline/generalize.h"
#include "select/selection.h"

typedef struct {
    hl_generalize_options options; /* with the defaults of LEGIBLE filled in, and `smooth` 0 for none */
    hl_selection selection;
    hl_gauge min_width; /* of size 0 where there is none */
    double z_tolerance; /* NaN for none */
} hl_generalizing;

/* `options` is a checked struct of this release. With `own_tolerances`, shapes may bring their own. */
hl_status hl_generalizing_init(hl_generalizing *settings, const hl_generalize_options *options,
                               bool own_tolerances, hl_error *error);

hl_status hl_refuse_with_arcs(const char *key, hl_error *error);

#endif
