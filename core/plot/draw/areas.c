#include "plot/draw/areas.h"

#include "geometry/plane/predicates.h"
#include "geometry/plane/thin.h"

/* With no more points than this, trying every side is as quick as an index. */
enum { FEW_POINTS = 48 };

static bool add_area(hl_areas *areas, const hl_plot *plot, const hl_sheet_feature *feature, size_t shell)
{
    size_t end = hl_polygon_end(plot, feature, shell), first = hl_paths_start(&plot->paths, shell);
    hl_area area = {feature, areas->rings.ends.count, areas->rings.ends.count + end - shell,
                    hl_box_around(plot->paths.points.at + first, hl_paths_start(&plot->paths, end) - first)};
    if (!hl_boxes_meet(area.box, plot->clip))
        return true;
    hl_points *points = &areas->rings.points;
    for (size_t path = shell; path < end; path++) {
        hl_path ring = hl_paths_at(&plot->paths, path);
        size_t start = points->count;
        if (!HL_APPEND(*points, ring.points, ring.count))
            return false;
        points->count = start + hl_thin_line(points->at + start, ring.count, plot->tolerance / 2, true);
        if (!hl_paths_end(&areas->rings))
            return false;
    }
    if (!HL_PUSH(areas->areas, area))
        return false;
    if (points->count - hl_paths_start(&areas->rings, area.first_ring) <= FEW_POINTS)
        return true;
    hl_segment_index *sides = HL_LAST(areas->areas).sides = HL_NEW(hl_segment_index, 1);
    return sides && hl_index_segments(sides, &areas->rings, area.first_ring, area.end_ring);
}

bool hl_index_areas(hl_areas *areas, const hl_plot *plot,
                    bool (*wanted)(const hl_plot *, const hl_sheet_feature *))
{
    HL_EACH (const hl_sheet_feature, feature, plot->features)
        for (size_t path = feature->first_path; path < feature->end_path && wanted(plot, feature); path++)
            if (plot->roles.at[path].kind == HL_SHELL && !add_area(areas, plot, feature, path))
                return false;
    hl_box *boxes = HL_NEW(hl_box, areas->areas.count);
    for (size_t i = 0; boxes && i < areas->areas.count; i++)
        boxes[i] = areas->areas.at[i].box;
    bool ok = boxes && hl_box_tree_build(&areas->tree, boxes, areas->areas.count);
    free(boxes);
    return ok;
}

void hl_areas_free(hl_areas *areas)
{
    HL_EACH (hl_area, area, areas->areas) {
        if (area->sides)
            hl_segment_index_free(area->sides);
        free(area->sides);
    }
    HL_RELEASE(areas->areas);
    hl_box_tree_free(&areas->tree);
    hl_paths_free(&areas->rings);
}

typedef struct {
    const hl_point *points;
    const size_t *starts;
    hl_side_visit visit;
    void *context;
} side_search;

static bool visit_indexed(void *context, size_t item)
{
    const side_search *search = context;
    return search->visit(search->context, search->points + search->starts[item]);
}

bool hl_search_sides(const hl_areas *areas, const hl_area *area, hl_box box, hl_side_visit visit,
                     void *context)
{
    const hl_paths *rings = &areas->rings;
    const hl_point *p = rings->points.at;
    if (area->sides)
        return hl_box_tree_search(&area->sides->tree, box, 0, visit_indexed,
                                  &(side_search){p, area->sides->starts.at, visit, context});
    for (size_t ring = area->first_ring; ring < area->end_ring; ring++)
        for (size_t i = hl_paths_start(rings, ring); i + 1 < rings->ends.at[ring]; i++)
            if (hl_boxes_meet(hl_box_between(p[i], p[i + 1]), box) && !visit(context, p + i))
                return false;
    return true;
}

typedef struct {
    hl_point from;
    double depth;
    bool inside;
} ray_cast;

/* False for a side that is too near. */
static bool cross_side(void *context, const hl_point *ends)
{
    ray_cast *ray = context;
    ray->inside ^= hl_ray_crosses(ray->from, ends[0], ends[1]);
    return hl_segment_distance2(ray->from, ends[0], ends[1]) >= ray->depth * ray->depth;
}

bool hl_area_holds(const hl_areas *areas, const hl_area *area, hl_point p, double depth)
{
    ray_cast ray = {p, depth};
    return hl_box_holds(area->box, p) &&
           hl_search_sides(areas, area, hl_box_grown((hl_box){p.x, p.y, area->box.xmax, p.y}, depth),
                           cross_side, &ray) &&
           ray.inside;
}
