/* The last steps for a whole line. */
#ifndef HL_CONTOUR_ASSEMBLE_TIDY_H
#define HL_CONTOUR_ASSEMBLE_TIDY_H

#include "contour/contour_settings.h"
#include "contour/trace/stitch.h"

/* Puts high ground on the right, makes one vertex of each cluster that a tie has left, and starts a ring at
 * its least vertex. Leaves no points in a ring that is a speck. */
void hl_tidy_line(hl_strand *line, const hl_contouring *settings);

/* Whether a line is no more than a point that ties with its level. */
bool hl_is_speck(const hl_strand *line, const hl_contouring *settings);

#endif
