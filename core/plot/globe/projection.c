#include "plot/globe/projection.h"

#include "base/text.h"

enum { BATCH = 16384 };

hl_status hl_projection_init(hl_projection *projection, const char *from, const char *to, int threads,
                             hl_error *error)
{
    for (int i = 0; i < threads; i++) {
        HL_TRY(hl_crs_operation_new(from, to, &projection->operations[i], error));
        if (!projection->operations[i])
            break;
        projection->threads++;
    }
    return HL_OK;
}

typedef struct {
    const hl_projection *projection;
    hl_point *points;
    size_t count;
} batches;

static void project_exactly(hl_crs_operation *operation, hl_point *points, size_t count)
{
    hl_crs_operation_apply(operation, points, count);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(points[i].x + points[i].y))
            points[i] = (hl_point){NAN, NAN};
}

/* A square that is torn by the edge of the map, or bent by a pole, is projected point by point. */
static void project_by_cells(hl_crs_operation *operation, double cell, hl_point *points, size_t count)
{
    hl_box square = HL_EMPTY_BOX;
    hl_point c[4] = {0};
    bool even = false;
    for (hl_point *p = points; p < points + count; p++) {
        if (isnan(p->x))
            continue;
        if (!(p->x >= square.xmin && p->x < square.xmax && p->y >= square.ymin && p->y < square.ymax)) {
            hl_point low = {floor(p->x / cell) * cell, floor(p->y / cell) * cell};
            square = (hl_box){low.x, low.y, low.x + cell, low.y + cell};
            for (int i = 0; i < 4; i++)
                c[i] = hl_box_corner(square, i);
            project_exactly(operation, c, 4);
            double rise = hl_distance(c[0], c[3]);
            even = hl_distance(c[0], c[1]) < 100 * rise &&
                   hl_distance(hl_add(c[0], c[2]), hl_add(c[1], c[3])) < 0.1 * rise;
        }
        double u = (p->x - square.xmin) / cell, v = (p->y - square.ymin) / cell;
        if (even)
            *p = hl_between(hl_between(c[0], c[1], u), hl_between(c[3], c[2], u), v);
        else
            project_exactly(operation, p, 1);
    }
}

static bool project_batch(void *context, size_t item, int worker)
{
    const batches *job = context;
    hl_point *points = job->points + item * BATCH;
    size_t count = HL_MIN(job->count - item * BATCH, BATCH);
    if (job->projection->cell > 0)
        project_by_cells(job->projection->operations[worker], job->projection->cell, points, count);
    else
        project_exactly(job->projection->operations[worker], points, count);
    return true;
}

void hl_project(const hl_projection *projection, hl_point *points, size_t count)
{
    if (projection->threads)
        hl_parallel(projection->threads, (count + BATCH - 1) / BATCH, 1, project_batch,
                    &(batches){projection, points, count});
}

hl_point hl_project_point(const hl_projection *projection, hl_point p)
{
    if (projection->threads && !isnan(p.x))
        project_exactly(projection->operations[0], &p, 1);
    return p;
}

/* The number after a key in a PROJ string. */
static double parameter_of(const char *definition, const char *key, double absent)
{
    const char *found = strstr(definition, key);
    double value = 0;
    return found && hl_scan_number(found + strlen(key), &value) ? value : absent;
}

hl_status hl_describe_projection(const char *crs, double unit, hl_projection_facts *facts, hl_error *error)
{
    *facts = (hl_projection_facts){0};
    hl_projected_crs projected;
    HL_TRY(hl_crs_describe_projected(crs, &projected, error));
    if (projected.semi_major == 0)
        return HL_OK;
    const char *text = projected.definition;
    facts->radius = projected.semi_major / unit;
    facts->centre = (hl_point){parameter_of(text, "+lon_0=", 0), parameter_of(text, "+lat_0=", 0)};
    facts->transverse = strstr(text, "tmerc ") || strstr(text, "+proj=utm ");
    if (strstr(text, "+proj=utm "))
        facts->centre.x = 6 * parameter_of(text, "+zone=", 0) - 183;
    facts->origin = (hl_point){parameter_of(text, "+x_0=", 0) / unit, parameter_of(text, "+y_0=", 0) / unit};
    return HL_OK;
}

void hl_projection_free(hl_projection *projection)
{
    for (int i = 0; i < projection->threads; i++)
        hl_crs_operation_free(projection->operations[i]);
}

void hl_lonlat_add(hl_lonlat_range *range, hl_point degrees)
{
    range->boxes[0] = hl_box_with(range->boxes[0], degrees);
    range->boxes[1] =
        hl_box_with(range->boxes[1], (hl_point){degrees.x + (degrees.x < 0 ? 360 : 0), degrees.y});
}

hl_box hl_lonlat_box(const hl_lonlat_range *range)
{
    double plain = range->boxes[0].xmax - range->boxes[0].xmin,
           moved = range->boxes[1].xmax - range->boxes[1].xmin;
    return range->boxes[moved < 200 && moved < plain - 1e-6];
}

bool hl_choose_projection(hl_box degrees, const hl_ground *ground, char *crs, size_t size)
{
    hl_point centre = hl_box_centre(degrees);
    double across = degrees.xmax - degrees.xmin, tall = degrees.ymax - degrees.ymin;
    bool polar = across > 200 && (degrees.ymin > 20 || degrees.ymax < -20),
         world = !polar && (across > 200 || tall > 150);
    if (polar || (world && degrees.xmin >= -180 && degrees.xmax <= 180.001))
        centre = (hl_point){0, copysign(90, centre.y)};
    hl_format(crs, size, "+proj=%s +lon_0=%.9f +lat_0=%.9f +a=%.17g +f=%.17g +units=m",
              world         ? "eqearth"
              : across < 12 ? "tmerc"
                            : "laea",
              remainder(centre.x, 360), world ? 0 : centre.y, ground->semi_major, ground->flattening);
    return world;
}
