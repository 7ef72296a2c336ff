/* A scarp is a short side that is far steeper than the ground round it: a kerb, a wall, or the step between
 * two tracks that disagree. A smooth surface would carry that slope on across the long sides at its ends, and
 * raise a mound on one side and a pit on the other. So the gradients at its ends are held as beside a
 * breakline, and so are the Steiner points near it.
 *
 * The constants were chosen by the errors at withheld points in bench/surveys.py. Lower ones take steep
 * hillsides and the noise along a track for scarps, and higher ones miss kerbs. */
#include "contour/mesh/edit.h"
#include "contour/numbers.h"

/* A scarp is this many times as steep as the sides round its end are together. */
#define STEEPER_THAN_NEIGHBOURS 3
/* And this many times as steep as most of the sides that slope, which is this share of them. */
#define STEEPER_THAN_MOST 4
#define MOST 0.8
/* The noise along a track is steep too. So a scarp must also be steeper than noise gets, or rise further than
 * most sides do, or be shorter than the other sides at its end, which a side along a track is not. */
#define STEEPER_THAN_NOISE 10
#define HIGHER_THAN_MOST 2.5
#define SHORTER_THAN_NEIGHBOURS 1.5
enum { TRIED_SIDES = 4096 };

typedef struct {
    double rise, run;
} climb;

static climb climb_of(const hl_mesh *mesh, uint32_t side)
{
    return (climb){fabs(hl_side_rise(mesh, side)),
                   hl_norm(hl_mesh_vector(mesh, mesh->corners.at[side], hl_side_end(mesh, side)))};
}

/* What the sides at one point have between them. */
typedef struct {
    climb total, steepest;
    double shortest, second_shortest;
} star;

static void add_side(star *sides, climb own)
{
    sides->total.rise += own.rise;
    sides->total.run += own.run;
    if (own.rise * sides->steepest.run > sides->steepest.rise * own.run)
        sides->steepest = own;
    sides->second_shortest = HL_MIN(sides->second_shortest, HL_MAX(sides->shortest, own.run));
    sides->shortest = HL_MIN(sides->shortest, own.run);
}

static star star_of(const hl_mesh_editor *editor, uint32_t point)
{
    const hl_mesh *mesh = editor->mesh;
    star sides = {.steepest.run = 1, .shortest = INFINITY, .second_shortest = INFINITY};
    for (uint32_t first = hl_first_leaving(editor, point), side = first; side != HL_NONE;
         side = hl_next_leaving(mesh, side, first)) {
        add_side(&sides, climb_of(mesh, side));
        if (mesh->twins.at[hl_previous_side(side)] == HL_NONE)
            add_side(&sides, climb_of(mesh, hl_previous_side(side)));
    }
    return sides;
}

/* What the sides of a whole mesh are like, leaving out the level ones. */
typedef struct {
    double mean_slope, high_slope, high_rise; /* most sides are below the high ones */
} relief;

static relief relief_of(const hl_mesh *mesh)
{
    double slopes[TRIED_SIDES], rises[TRIED_SIDES];
    size_t count = 0;
    climb total = {0};
    for (size_t side = 0; side < mesh->corners.count; side += 1 + mesh->corners.count / TRIED_SIDES) {
        climb own = climb_of(mesh, (uint32_t)side);
        if (own.rise == 0)
            continue;
        total.rise += own.rise;
        total.run += own.run;
        slopes[count] = own.rise / own.run;
        rises[count++] = own.rise;
    }
    return (relief){count ? total.rise / total.run : 0, hl_quantile(slopes, count, MOST),
                    hl_quantile(rises, count, MOST)};
}

static bool has_scarp(star sides, relief whole)
{
    double slope = sides.steepest.rise / sides.steepest.run;
    if (slope <= STEEPER_THAN_MOST * whole.high_slope ||
        slope <= STEEPER_THAN_NEIGHBOURS * sides.total.rise / sides.total.run)
        return false;
    return slope > STEEPER_THAN_NOISE * whole.high_slope ||
           sides.steepest.rise > HIGHER_THAN_MOST * whole.high_rise ||
           SHORTER_THAN_NEIGHBOURS * sides.steepest.run < sides.second_shortest;
}

bool hl_find_scarps(hl_mesh_editor *editor)
{
    hl_mesh *mesh = editor->mesh;
    relief whole = relief_of(mesh);
    editor->usual_slope = whole.mean_slope;
    if (!HL_RESIZE(mesh->on_scarp, mesh->points.count))
        return false;
    for (uint32_t point = 0; point < mesh->points.count; point++)
        mesh->on_scarp.at[point] =
            mesh->roles.at[point] != HL_ON_BREAKLINE && has_scarp(star_of(editor, point), whole);
    return true;
}
