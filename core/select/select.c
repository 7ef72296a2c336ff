#include "select/select.h"

#include "select/small/small_parts.h"

hl_status hl_select(hl_survey *survey, const hl_selection *layers, hl_error *error)
{
    return hl_team_status(survey->team, hl_leave_out_small_parts(survey, layers), error);
}
