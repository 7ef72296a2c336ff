#include "select/select.h"

#include "base/error.h"
#include "select/network/stages.h"
#include "select/small/small_parts.h"
#include "select/spacing.h"

hl_status hl_select(hl_survey *survey, const hl_selection *layers, hl_error *error)
{
    HL_TRY(hl_thin_to_spacing(survey, layers, error));
    HL_TRY(hl_team_status(survey->team, hl_join_lines(survey, layers), error));
    return hl_team_status(survey->team, hl_leave_out_small_parts(survey, layers), error);
}
