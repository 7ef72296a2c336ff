/* The check of a drawing. */
#include "topology/check/check.h"
#include "topology/check/conflicts.h"
#include "topology/check/sides.h"
#include "topology/check/witnesses.h"

bool hl_check_drawing(hl_survey *survey, const hl_drawing *drawing, hl_rings *rings, hl_faults *faulty)
{
    if (!hl_rings_check(rings, drawing, faulty) || !hl_check_lock_boxes(drawing, faulty))
        return false;
    if (!survey->rules->topology)
        return true;
    return hl_find_conflicts(&survey->index, drawing, faulty) &&
           hl_check_witnesses(&survey->index, drawing, faulty) && hl_check_nodes(drawing, faulty);
}
