/* Lines from the descriptions that a surveyor gives to points. */
#ifndef HYPERLINE_FIELD_CODES_H
#define HYPERLINE_FIELD_CODES_H

#include "shapes.h"

/* Joins the points that share a code, in their order, and adds each line to `lines` with its heights.
 *
 * `descriptions` has a text for each point. A code is any word of it that matches one of the `patterns`, such
 * as "TB?/FL", in which a star is any run of characters and ? is any one. Letter case is ignored. Marks
 * follow a code, or else start the description: B, BEG, BEGIN, ST, START or +7 begins a new line; E, END or
 * -7 ends it; and C, CLO, CLS or CLOSE closes it. A point whose height is NaN is passed over, but its marks
 * count.
 *
 * It is an error if no line results. `work` is for notes, and may be NULL. */
HL_API hl_status hl_join_coded_points(hl_path points, const char *const *descriptions, const char *patterns,
                                      const hl_work *work, hl_shapes *lines, hl_error *error);

#endif
