#include "topology/omissions.h"

#include "base/error.h"

hl_tally *hl_tally_of(hl_omissions *omissions, size_t layer)
{
    while (omissions->layers.count <= layer)
        if (!HL_PUSH(omissions->layers, (hl_tally){.spared = 0}))
            return NULL;
    return &omissions->layers.at[layer];
}

bool hl_omissions_append(hl_omissions *omissions, const hl_omissions *added, const uint32_t *numbers)
{
    HL_EACH (const hl_omission, one, added->shapes) {
        hl_omission moved = *one;
        if (numbers)
            moved.shape = numbers[one->shape];
        if (numbers && one->taken_by != HL_NONE)
            moved.taken_by = numbers[one->taken_by];
        if (!HL_PUSH(omissions->shapes, moved))
            return false;
    }
    for (size_t layer = 0; layer < added->layers.count; layer++) {
        const hl_tally *from = &added->layers.at[layer];
        hl_tally *to = hl_tally_of(omissions, layer);
        if (!to)
            return false;
        for (int cause = 0; cause < HL_CAUSE_COUNT; cause++) {
            to->dropped[cause] += from->dropped[cause];
            to->merged[cause] += from->merged[cause];
        }
        to->spared += from->spared;
        to->bends += from->bends;
        to->vanished += from->vanished;
    }
    return true;
}

void hl_omissions_free(hl_omissions *omissions)
{
    HL_RELEASE(omissions->shapes);
    HL_RELEASE(omissions->layers);
}

static int by_shape(const void *first, const void *second)
{
    const hl_omission *a = first, *b = second;
    return HL_ORDER(a->shape, b->shape);
}

static const hl_omission *find_omission(const hl_map_result *result, size_t shape)
{
    hl_omission wanted = {(uint32_t)shape};
    if (!result->omissions.shapes.count)
        return NULL;
    return bsearch(&wanted, result->omissions.shapes.at, result->omissions.shapes.count, sizeof wanted,
                   by_shape);
}

/* What takes a shape in still has parts at that time, so no chain of takers comes back on itself. */
void hl_map_result_finish(hl_map_result *result)
{
    HL_SORT(result->omissions.shapes, by_shape);
    HL_EACH (hl_omission, one, result->omissions.shapes)
        for (const hl_omission *taker; (taker = find_omission(result, one->taken_by)) != NULL;)
            one->taken_by = taker->taken_by;
}

void hl_map_result_free(hl_map_result *result)
{
    if (!result)
        return;
    hl_shapes_release(&result->shapes);
    hl_omissions_free(&result->omissions);
    free(result->taker_ids.at);
    free(result);
}

const hl_shapes *hl_map_result_shapes(const hl_map_result *result)
{
    return &result->shapes;
}

const char *hl_map_result_omission(const hl_map_result *result, size_t shape, size_t *taken_by)
{
    static const char *const keys[HL_CAUSE_COUNT] = {[HL_REPLACED] = "THEME",
                                                     [HL_BY_MIN_SIZE] = "MIN_SIZE",
                                                     [HL_BY_CLASS_FIELD] = "CLASS_FIELD",
                                                     [HL_BY_MIN_AREA] = "MIN_AREA",
                                                     [HL_BY_MIN_GAP] = "MIN_GAP",
                                                     [HL_BY_MIN_WIDTH] = "MIN_WIDTH",
                                                     [HL_BY_MIN_SPACING] = "MIN_SPACING",
                                                     [HL_BY_THEME] = "THEME"};
    const hl_omission *found = find_omission(result, shape);
    if (taken_by)
        *taken_by = found && found->taken_by != HL_NONE ? found->taken_by : SIZE_MAX;
    return found ? keys[found->cause] : NULL;
}

bool hl_map_result_taker_id(const hl_map_result *result, size_t shape, int64_t *id)
{
    const hl_omission *found = find_omission(result, shape);
    if (found && result->taker_ids.count) {
        uint64_t stored = result->taker_ids.at[found - result->omissions.shapes.at];
        *id = (int64_t)stored;
        return stored != UINT64_MAX;
    }
    if (!found || found->taken_by == HL_NONE)
        return false;
    *id = hl_shapes_id(&result->shapes, found->taken_by);
    return true;
}

hl_status hl_map_result_to_list(hl_map_result *result, hl_status status, hl_shapes **shapes, hl_error *error)
{
    *shapes = status == HL_OK ? hl_shapes_new() : NULL;
    if (*shapes)
        HL_SWAP(hl_shapes, **shapes, result->shapes);
    hl_map_result_free(result);
    return status == HL_OK ? hl_allocated(*shapes != NULL, error) : status;
}
