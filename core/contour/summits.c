/* The rings round high ground are taken from the highest level down. One with no higher ring inside it is
 * searched for its highest sample, and any other takes the highest of those that the rings inside it have. */
#include "contour/summits.h"

#include "base/error.h"
#include "contour/surface/grid/raster.h"
#include "geometry/index/box_tree.h"
#include "geometry/plane/predicates.h"

typedef struct {
    const hl_terrain *terrain;
    hl_summits *summits;
    HL_ARRAY(const hl_strand *) rings;
    hl_indices tops;     /* for each ring that has been taken: its summit, or HL_NONE */
    hl_box_tree starts;  /* of the rings */
    hl_box_tree samples; /* of a mesh */
    /* The ring in hand. */
    const hl_strand *ring;
    hl_grid_block block;
    hl_summit best;
    uint32_t top;
} summit_search;

static bool ring_holds(const hl_strand *ring, hl_point p)
{
    const hl_point *points = hl_strand_points(ring);
    bool inside = false;
    for (size_t i = 1; i < ring->count; i++)
        if (hl_ray_crosses(p, points[i - 1], points[i]))
            inside = !inside;
    return inside;
}

static bool try_inner_ring(void *context, size_t item)
{
    summit_search *search = context;
    uint32_t top = search->tops.at[item];
    if (top == HL_NONE || search->rings.at[item]->level <= search->ring->level)
        return true;
    const hl_summit *summit = &search->summits->at[top];
    if (summit->height > search->best.height && ring_holds(search->ring, summit->at)) {
        search->best = *summit;
        search->top = top;
    }
    return true;
}

static void try_sample(summit_search *search, hl_point at, double height)
{
    if (height > search->best.height && height >= search->terrain->levels[search->ring->level] &&
        ring_holds(search->ring, at))
        search->best = (hl_summit){at, height};
}

/* A Steiner point's height was never measured. */
static bool try_mesh_point(void *context, size_t point)
{
    summit_search *search = context;
    const hl_mesh *mesh = search->terrain->mesh;
    if (!hl_is_steiner(mesh, (uint32_t)point))
        try_sample(search, mesh->points.at[point], mesh->z.at[point]);
    return true;
}

static void try_row(void *context, const double *heights, size_t count, size_t row)
{
    summit_search *search = context;
    for (size_t i = 0; i < count; i++)
        try_sample(
            search,
            hl_grid_point(search->terrain->grid, (double)search->block.column + (double)i, (double)row),
            heights[i]);
}

static hl_status take_ring(summit_search *search, size_t number, hl_error *error)
{
    const hl_terrain *terrain = search->terrain;
    search->ring = search->rings.at[number];
    search->best.height = -INFINITY;
    search->top = HL_NONE;
    hl_box box = hl_box_around(hl_strand_points(search->ring), search->ring->count);
    hl_box_tree_search(&search->starts, box, 0, try_inner_ring, search);
    if (search->top == HL_NONE && terrain->mesh) {
        hl_box_tree_search(&search->samples, box, 0, try_mesh_point, search);
    } else if (search->top == HL_NONE) {
        search->block = hl_grid_block_inside(
            terrain->grid, hl_grid_block_over(terrain->grid, hl_grid_cells(terrain->grid, box)));
        HL_TRY(hl_scan_grid(terrain->grid, search->block, try_row, search, &(hl_work){0}, error));
    }
    if (search->top == HL_NONE && search->best.height > -INFINITY) {
        search->top = (uint32_t)search->summits->count;
        HL_TRY(hl_allocated(HL_PUSH(*search->summits, search->best), error));
    }
    if (search->top != HL_NONE)
        search->summits->at[search->top].rings++;
    search->tops.at[number] = search->top;
    return hl_team_status(terrain->team, hl_team_goes_on(terrain->team), error);
}

static bool index_points(hl_box_tree *tree, const hl_points *points)
{
    hl_box *boxes = HL_NEW(hl_box, points->count);
    for (size_t i = 0; boxes && i < points->count; i++)
        boxes[i] = hl_box_between(points->at[i], points->at[i]);
    bool ok = boxes && hl_box_tree_build(tree, boxes, points->count);
    free(boxes);
    return ok;
}

/* With high ground on its right, a line goes clockwise round a hill. */
static bool list_rings(summit_search *search)
{
    hl_points starts = {0};
    bool ok = true;
    HL_EACH (const hl_strand, line, *search->terrain->lines) {
        const hl_point *points = hl_strand_points(line);
        if (ok && hl_is_closed(points, line->count) && hl_ring_area2(points, line->count) < 0)
            ok = HL_PUSH(search->rings, line) && HL_PUSH(search->tops, HL_NONE) && HL_PUSH(starts, points[0]);
    }
    ok = ok && index_points(&search->starts, &starts);
    free(starts.at);
    return ok;
}

static int by_height(const void *first, const void *second)
{
    return HL_ORDER(((const hl_summit *)second)->height, ((const hl_summit *)first)->height);
}

static void keep_prominent(hl_summits *summits)
{
    size_t kept = 0;
    HL_EACH (const hl_summit, summit, *summits)
        if (summit->rings >= 2)
            summits->at[kept++] = *summit;
    if (kept)
        summits->count = kept;
    HL_SORT(*summits, by_height);
}

hl_status hl_find_summits(const hl_terrain *terrain, hl_summits *summits, hl_error *error)
{
    summit_search search = {terrain, summits};
    bool ok =
        list_rings(&search) && (!terrain->mesh || index_points(&search.samples, &terrain->mesh->points));
    hl_status status = hl_allocated(ok, error);
    for (size_t i = search.rings.count; status == HL_OK && i-- > 0;)
        status = take_ring(&search, i, error);
    keep_prominent(summits);
    free(search.rings.at);
    free(search.tops.at);
    hl_box_tree_free(&search.starts);
    hl_box_tree_free(&search.samples);
    return status;
}
