#include "container/ids.h"

#include "base/sort.h"

static hl_point halves(int64_t id)
{
    return (hl_point){(double)((uint64_t)id >> 32), (double)(uint32_t)id};
}

bool hl_ids_has(const hl_ids *ids, int64_t id)
{
    size_t run = HL_LOWER_BOUND(ids->runs, last, id);
    return (run < ids->runs.count && ids->runs.at[run].first <= id) ||
           hl_point_map_find(&ids->others, halves(id)) != HL_NONE;
}

bool hl_ids_add(hl_ids *ids, int64_t id)
{
    if (ids->runs.count && id <= HL_LAST(ids->runs).last)
        return hl_point_map_add(&ids->others, halves(id)) != HL_NONE;
    if (!ids->runs.count || id - 1 != HL_LAST(ids->runs).last)
        return HL_PUSH(ids->runs, (hl_id_run){id, id});
    HL_LAST(ids->runs).last = id;
    return true;
}

hl_ids_mark hl_ids_now(const hl_ids *ids)
{
    return (hl_ids_mark){ids->runs.count, ids->others.points.count,
                         ids->runs.count ? HL_LAST(ids->runs).last : 0};
}

bool hl_ids_rewind(hl_ids *ids, hl_ids_mark mark)
{
    ids->runs.count = mark.runs;
    if (mark.runs)
        HL_LAST(ids->runs).last = mark.last;
    if (mark.others == ids->others.points.count)
        return true;
    hl_point_map kept = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < mark.others; i++)
        ok = hl_point_map_add(&kept, ids->others.points.at[i]) != HL_NONE;
    hl_point_map_free(&ids->others);
    ids->others = kept;
    return ok;
}

void hl_ids_free(hl_ids *ids)
{
    free(ids->runs.at);
    hl_point_map_free(&ids->others);
}
