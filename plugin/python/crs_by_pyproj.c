/* The wheel's library carries no PROJ. It passes each question of crs.h to hyperline/_pyproj.py. */
#include "geometry/ground/crs.h"

typedef struct {
    hl_status (*ground)(const char *crs, hl_ground *ground, hl_error *error);
    hl_status (*describe_projected)(const char *crs, hl_projected_crs *projected, hl_error *error);
    hl_status (*operation_new)(const char *from, const char *to, hl_crs_operation **operation,
                               hl_error *error);
    void (*operation_apply)(hl_crs_operation *operation, hl_point *points, size_t count);
    void (*operation_free)(hl_crs_operation *operation);
} crs_answers;

/* Set once, as the package is imported. */
static crs_answers answers;

HL_API void hl_wheel_answer_crs_with(const crs_answers *given);

void hl_wheel_answer_crs_with(const crs_answers *given)
{
    answers = *given;
}

hl_status hl_ground_from_crs(const char *crs, hl_ground *ground, hl_error *error)
{
    *ground = (hl_ground){0};
    return crs && *crs ? answers.ground(crs, ground, error) : HL_OK;
}

hl_status hl_crs_describe_projected(const char *crs, hl_projected_crs *projected, hl_error *error)
{
    *projected = (hl_projected_crs){0};
    return answers.describe_projected(crs, projected, error);
}

hl_status hl_crs_operation_new(const char *from, const char *to, hl_crs_operation **operation,
                               hl_error *error)
{
    *operation = NULL;
    return answers.operation_new(from, to, operation, error);
}

void hl_crs_operation_apply(hl_crs_operation *operation, hl_point *points, size_t count)
{
    answers.operation_apply(operation, points, count);
}

void hl_crs_operation_free(hl_crs_operation *operation)
{
    if (operation)
        answers.operation_free(operation);
}
