/* Welds borders that miss each other by a hair, so that the later stages see them as shared.
 *
 * Near vertices of different features become one, at the coordinates of one of them. A vertex near another
 * feature's segment is put into that segment. Nothing moves farther than the rules' reach. The weld is a
 * revision like any other: where the check objects, those vertices stay as they were. */
#ifndef HL_TOPOLOGY_WELD_WELD_H
#define HL_TOPOLOGY_WELD_WELD_H

#include "topology/survey.h"

/* In reaches of the weld: a gap that is a slip whatever its shape. */
#define HL_WELD_HAIR 0.005

/* Welds the near pairs that the survey has listed, and subtracts what that moves each shape by from its
 * tolerance. False when out of memory or cancelled. */
bool hl_weld(hl_survey *survey);

#endif
