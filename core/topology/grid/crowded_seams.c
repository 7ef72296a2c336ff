#include "topology/grid/crowded_seams.h"

#include "topology/cells/seam.h"

/* In cells of the grid: a vertex and a segment that are this far apart stay apart at their nearest points. */
#define CROWDING 1.5
/* A crowd is followed this many vertices deep, since one may fill the map, as contours do on a cliff. */
enum { MOST_SWEEPS = 6 };

static bool waits(const hl_cell *cell, hl_point point)
{
    return hl_cell_fixes(cell, point) && !hl_cell_has_drawn(cell, point);
}

static bool crowds(const hl_linework *linework, hl_point vertex, const hl_grid_piece *piece)
{
    double least = CROWDING * linework->survey->rules->grid.cell;
    return !hl_same(vertex, piece->ends[0]) && !hl_same(vertex, piece->ends[1]) &&
           hl_segment_distance2(vertex, piece->ends[0], piece->ends[1]) < least * least;
}

/* Lists the free vertices that have to wait with a piece, if an end of it does. */
static bool list_crowd(const hl_linework *linework, const hl_grid_piece *own, hl_indices *nearby,
                       hl_points *crowd)
{
    const hl_rules *rules = linework->survey->rules;
    const hl_cell *cell = rules->map->cell;
    const bool waiting[] = {waits(cell, own->ends[0]), waits(cell, own->ends[1])};
    if (!waiting[0] && !waiting[1])
        return true;
    hl_box box = hl_box_grown(hl_box_between(own->ends[0], own->ends[1]), CROWDING * rules->grid.cell);
    if (!hl_find_pieces(linework, box, own->arc, nearby))
        return false;
    HL_EACH (const uint32_t, number, *nearby) {
        const hl_grid_piece *other = &linework->pieces.at[*number];
        bool is_crowded = (waiting[0] && crowds(linework, own->ends[0], other)) ||
                          (waiting[1] && crowds(linework, own->ends[1], other));
        for (int end = 0; end < 2; end++)
            if ((is_crowded || crowds(linework, other->ends[end], own)) &&
                !hl_cell_fixes(cell, other->ends[end]) && !HL_PUSH(*crowd, other->ends[end]))
                return false;
    }
    return true;
}

bool hl_defer_crowded(const hl_linework *linework)
{
    hl_cell *cell = linework->survey->rules->map->cell;
    hl_indices nearby = {0};
    hl_points crowd = {0};
    bool ok = true;
    for (int sweep = 0; ok && cell && sweep < MOST_SWEEPS && (sweep == 0 || crowd.count); sweep++) {
        crowd.count = 0;
        HL_EACH (const hl_grid_piece, piece, linework->pieces)
            ok = ok && list_crowd(linework, piece, &nearby, &crowd);
        ok = ok && hl_cell_defer_vertices(cell, (hl_path){crowd.at, crowd.count});
    }
    free(nearby.at);
    free(crowd.at);
    return ok;
}
