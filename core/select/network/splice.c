#include "select/network/splice.h"

static bool is_same_value(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool add_vertex(hl_splice *splice, hl_path path, size_t i)
{
    bool repeats = splice->points.count && hl_same(HL_LAST(splice->points), path.points[i]) &&
                   (!path.z || is_same_value(HL_LAST(splice->z), path.z[i])) &&
                   (!path.m || is_same_value(HL_LAST(splice->m), path.m[i]));
    return repeats ||
           (HL_PUSH(splice->points, path.points[i]) && (!path.z || HL_PUSH(splice->z, path.z[i])) &&
            (!path.m || HL_PUSH(splice->m, path.m[i])));
}

bool hl_splice_append(hl_splice *splice, hl_path path, size_t from, size_t to)
{
    for (size_t i = from; i != to; i = from < to ? i + 1 : i - 1)
        if (!add_vertex(splice, path, i))
            return false;
    return add_vertex(splice, path, to);
}

hl_path hl_splice_end(hl_splice *splice)
{
    hl_path path = {splice->points.at, splice->points.count, splice->z.count ? splice->z.at : NULL,
                    splice->m.count ? splice->m.at : NULL};
    splice->points.count = splice->z.count = splice->m.count = 0;
    return path;
}

void hl_splice_free(hl_splice *splice)
{
    free(splice->points.at);
    free(splice->z.at);
    free(splice->m.at);
}
