#include "hyperline/sources.h"

#include "base/error.h"
#include "geometry/shapes/shape_list.h"

static const char *fault_of(const hl_grouping *grouping, size_t row)
{
    const hl_path *rows = &grouping->rows;
    if (!isfinite(rows->points[row].x) || !isfinite(rows->points[row].y))
        return "a coordinate is not finite";
    if (rows->z && !isfinite(rows->z[row]))
        return "it has no height";
    return grouping->needs_m && rows->m && !isfinite(rows->m[row]) ? "it has no offset" : NULL;
}

/* A counting sort, which keeps the rows of a group in their order. `ends` gets where each group ends. */
static void sort_rows(const hl_grouping *grouping, size_t *ends, size_t *order)
{
    for (size_t row = 0; row < grouping->rows.count; row++)
        ends[grouping->groups[row]]++;
    for (size_t group = 0, start = 0; group < grouping->group_count; group++) {
        size_t count = ends[group];
        if (count == 1)
            start++; /* room for its one row to come twice */
        ends[group] = start;
        start += count;
    }
    for (size_t row = 0; row < grouping->rows.count; row++)
        order[ends[grouping->groups[row]]++] = row;
}

static hl_status add_line(const hl_grouping *grouping, size_t *order, size_t count, hl_shapes *lines,
                          size_t *fault, hl_error *error)
{
    const hl_path *rows = &grouping->rows;
    unsigned dimensions = (rows->z ? HL_HAS_Z : 0) | (rows->m ? HL_HAS_M : 0);
    bool ok = hl_begin_shape(lines, (int64_t)lines->shapes.count + 1) &&
              hl_add_form(lines, HL_WKB_LINE, dimensions, 1) &&
              hl_begin_part(lines, (hl_part){.kind = HL_LINE, .dimensions = (uint8_t)dimensions});
    for (size_t i = 0; ok && i < count; i++) {
        if (order[i] == SIZE_MAX)
            order[i] = order[i + 1];
        size_t row = order[i];
        *fault = row;
        if (fault_of(grouping, row))
            return hl_fail(error, HL_INVALID, "%s", fault_of(grouping, row));
        ok = hl_add_vertex(lines, rows->points[row], rows->z ? rows->z[row] : 0, rows->m ? rows->m[row] : 0);
    }
    HL_TRY(hl_allocated(ok, error));
    size_t vertex = hl_smooth_turns_back(hl_part_path(lines, lines->parts.count - 1), grouping->mode);
    *fault = order[vertex];
    if (vertex)
        return hl_fail(error, HL_INVALID,
                       "%s stops or turns back, so the curve is not a function of it: sort the rows, give "
                       "GROUP_BY, or use MODE=PARAMETRIC",
                       grouping->mode == HL_Y_OF_X ? "x" : "y");
    return HL_OK;
}

hl_status hl_join_groups(const hl_grouping *grouping, hl_shapes **lines, size_t *order, hl_error *error)
{
    hl_shapes *made = hl_shapes_new();
    size_t *ends = HL_NEW(size_t, grouping->group_count), fault = 0;
    hl_status status = hl_allocated(made && ends, error);
    for (size_t i = 0; i < 2 * grouping->rows.count; i++)
        order[i] = SIZE_MAX; /* which stays before the row of a group of one */
    if (status == HL_OK)
        sort_rows(grouping, ends, order);
    for (size_t group = 0, start = 0; status == HL_OK && group < grouping->group_count; start = ends[group++])
        status = add_line(grouping, order + start, ends[group] - start, made, &fault, error);
    if (status == HL_INVALID)
        order[0] = fault;
    free(ends);
    return hl_shapes_deliver(made, status, lines);
}
