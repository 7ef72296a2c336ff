#include "plot/strokes/buckets.h"

/* Along each side, which holds the grid to 16 MB on any sheet. */
enum { MOST_BUCKETS = 2048 };

hl_buckets hl_buckets_over(hl_box area, double side)
{
    hl_point size = {area.xmax - area.xmin, area.ymax - area.ymin};
    side = fmax(side, fmax(size.x, size.y) / MOST_BUCKETS);
    return (hl_buckets){hl_box_corner(area, 0), side, 1 + (size_t)fmax(size.x / side, 0),
                        1 + (size_t)fmax(size.y / side, 0)};
}

typedef struct {
    size_t left, bottom, right, top;
} bucket_range;

static size_t bucket_at(double offset, double side, size_t count)
{
    double bucket = offset / side;
    return (size_t)HL_CLAMP(bucket, 0, (double)(count - 1));
}

static bucket_range range_of(const hl_buckets *buckets, hl_box box)
{
    return (bucket_range){bucket_at(box.xmin - buckets->corner.x, buckets->side, buckets->columns),
                          bucket_at(box.ymin - buckets->corner.y, buckets->side, buckets->rows),
                          bucket_at(box.xmax - buckets->corner.x, buckets->side, buckets->columns),
                          bucket_at(box.ymax - buckets->corner.y, buckets->side, buckets->rows)};
}

bool hl_buckets_add(hl_buckets *buckets, hl_box box, size_t item)
{
    if (!buckets->heads && !(buckets->heads = HL_NEW(uint32_t, buckets->columns * buckets->rows)))
        return false;
    bucket_range range = range_of(buckets, box);
    for (size_t row = range.bottom; row <= range.top; row++)
        for (size_t column = range.left; column <= range.right; column++) {
            uint32_t *head = &buckets->heads[row * buckets->columns + column];
            if (buckets->links.count == UINT32_MAX ||
                !HL_PUSH(buckets->links, (hl_bucket_link){(uint32_t)item, *head}))
                return false;
            *head = (uint32_t)buckets->links.count;
        }
    return true;
}

bool hl_buckets_search(const hl_buckets *buckets, hl_box box, bool (*visit)(void *context, size_t item),
                       void *context)
{
    bucket_range range = range_of(buckets, box);
    for (size_t row = range.bottom; buckets->heads && row <= range.top; row++)
        for (size_t column = range.left; column <= range.right; column++)
            for (uint32_t link = buckets->heads[row * buckets->columns + column]; link;
                 link = buckets->links.at[link - 1].next)
                if (!visit(context, buckets->links.at[link - 1].item))
                    return false;
    return true;
}

void hl_buckets_free(hl_buckets *buckets)
{
    free(buckets->heads);
    buckets->heads = NULL;
    HL_RELEASE(buckets->links);
}
