#include "topology/rules.h"

#include "geometry/chords/chords.h"
#include <inttypes.h>

#include "base/error.h"
#include "topology/cells/seam.h"

/* SNAP=AUTO reaches this share of a tolerance: enough for borders that were rounded or reprojected apart, and
 * too little to see. No weld may take more than the second share, so that half is left to draw with. */
#define AUTO_SNAP_SHARE 0.02
#define MOST_SNAP_SHARE 0.5

/* The margin for a grid is this many cells, which lets a few lines that share a cell spread out. It takes no
 * more than this share of a tolerance, which still reaches the nearest grid point if a cell is the tolerance.
 */
#define MARGIN_CELLS 2
#define MOST_MARGIN_SHARE 0.75

static bool is_same_ground(const hl_ground *a, const hl_ground *b)
{
    return a->kind == b->kind && a->unit == b->unit && a->semi_major == b->semi_major &&
           a->flattening == b->flattening;
}

static bool joins_shapes(const hl_layer_terms *terms)
{
    return terms->topology && terms->given.scope != HL_SCOPE_SELF;
}

static hl_status check_layer(const hl_layer_terms *own, const hl_layer_terms *first, hl_error *error)
{
    if ((unsigned)own->given.scope > HL_SCOPE_SELF)
        return hl_fail(error, HL_INVALID, "TOPOLOGY is not valid: give one of YES/MAP/SELF/NO");
    if (own->topology != first->topology || joins_shapes(own) != joins_shapes(first))
        return hl_fail(error, HL_INVALID, "its TOPOLOGY differs from the first layer's, but a map has one");
    if (!is_same_ground(&own->ground, &first->ground))
        return hl_fail(error, HL_INVALID, "its CRS differs from the first layer's, but a map has one");
    return HL_OK;
}

static hl_status widen_gauge(hl_rules *rules, const hl_gauge *gauge, hl_error *error)
{
    if (gauge->size > 0 && rules->gauge.size > 0 && gauge->spherical != rules->gauge.spherical)
        return hl_fail(error, HL_INVALID, "tolerances in degrees and in metres cannot be mixed in one map");
    if (gauge->size > rules->gauge.size)
        rules->gauge = *gauge;
    return HL_OK;
}

static hl_status find_tolerance(const hl_map *map, const hl_layer_terms *terms, size_t shape,
                                hl_gauge *tolerance, hl_error *error)
{
    hl_length own = shape < map->tolerances.count ? map->tolerances.at[shape] : (hl_length){0};
    *tolerance = terms->tolerance;
    if (own.unit == HL_UNSET && tolerance->size == 0)
        return hl_fail(error, HL_INVALID, "it has no tolerance of its own: give TOLERANCE for such features");
    if (own.unit == HL_UNSET)
        return HL_OK;
    if (!(own.value >= 0))
        return hl_fail(error, HL_INVALID, "its tolerance is negative");
    return hl_gauge_length(own, &terms->ground, 0, "its tolerance", tolerance, error);
}

/* Sets the tolerance of each shape of a layer, and finds the widest. */
static hl_status set_tolerances(hl_rules *rules, size_t layer, const hl_layer_terms *terms, double *widest,
                                hl_error *error)
{
    const hl_map *map = rules->map;
    *widest = terms->tolerance.size;
    if (!rules->tolerances && *widest > 0)
        return HL_OK;
    for (size_t shape = map->layers.at[layer].first_shape; shape < hl_map_layer_end(map, layer); shape++) {
        hl_gauge own;
        hl_status status = find_tolerance(map, terms, shape, &own, error);
        if (status == HL_OK)
            status = widen_gauge(rules, &own, error);
        if (status != HL_OK) {
            hl_error_place(error, "feature %" PRId64, map->shapes->shapes.at[shape].id);
            return status;
        }
        if (rules->tolerances)
            rules->tolerances[shape] = own.size;
        *widest = fmax(*widest, own.size);
    }
    return HL_OK;
}

static hl_status set_snap(hl_layer_rules *layer, double widest, hl_error *error)
{
    const hl_layer_terms *terms = &layer->terms;
    hl_gauge snap;
    HL_TRY(hl_gauge_length(terms->given.snap, &terms->ground, 0, "SNAP", &snap, error));
    if (!joins_shapes(terms) && (snap.size > 0 || terms->given.lock.outline))
        return hl_fail(error, HL_INVALID, "%s is about neighbours, so it needs TOPOLOGY=YES or MAP",
                       snap.size > 0 ? "SNAP" : "LOCK=OUTLINE");
    if (widest > 0 && snap.size > MOST_SNAP_SHARE * widest)
        return hl_fail(error, HL_INVALID,
                       "SNAP can be at most half of the tolerance, because the distance that it moves a "
                       "border is subtracted from the tolerance");
    layer->snaps_all = terms->given.snap.unit != HL_UNSET;
    if (joins_shapes(terms))
        layer->snap = layer->snaps_all ? snap.size : AUTO_SNAP_SHARE * widest;
    return HL_OK;
}

static hl_status add_layer(hl_rules *rules, const hl_layer_terms *terms, size_t index, hl_error *error)
{
    hl_layer_rules layer = {terms[index]};
    double widest = 0;
    HL_TRY(check_layer(&terms[index], &terms[0], error));
    HL_TRY(widen_gauge(rules, &layer.terms.tolerance, error));
    HL_TRY(set_tolerances(rules, index, &layer.terms, &widest, error));
    HL_TRY(set_snap(&layer, widest, error));
    rules->snap = fmax(rules->snap, layer.snap);
    rules->snaps_all |= layer.snaps_all;
    rules->has_lock_box |= !isnan(layer.terms.given.lock.box.xmin);
    size_t end = rules->layer_of ? hl_map_layer_end(rules->map, index) : 0;
    for (size_t shape = rules->map->layers.at[index].first_shape; shape < end; shape++)
        rules->layer_of[shape] = (uint32_t)index;
    return hl_allocated(HL_PUSH(rules->layers, layer), error);
}

static hl_status find_cell(const hl_layer_terms *terms, double *cell, hl_error *error)
{
    hl_gauge gauge;
    if (terms->ground.kind == HL_GROUND_LONLAT && terms->precision.unit == HL_METRES)
        return hl_fail(
            error, HL_INVALID,
            "PRECISION is a step of the coordinates, so on lon/lat it is in degrees, such as 0.0001deg");
    HL_TRY(hl_gauge_length(terms->precision, &terms->ground, 0, "PRECISION", &gauge, error));
    *cell = gauge.size;
    return HL_OK;
}

double hl_less_grid_margin(double tolerance, double cell)
{
    return tolerance - fmin(MARGIN_CELLS * cell, MOST_MARGIN_SHARE * tolerance);
}

double hl_grid_margin(const hl_rules *rules, size_t shape)
{
    double left = hl_tolerance_of(rules, shape);
    return fmin(MARGIN_CELLS * rules->grid.cell, left * MOST_MARGIN_SHARE / (1 - MOST_MARGIN_SHARE));
}

static hl_status check_grid(const hl_rules *rules, size_t layer, hl_error *error)
{
    const hl_shapes *shapes = rules->map->shapes;
    double cell = 0;
    HL_TRY(find_cell(&rules->layers.at[layer].terms, &cell, error));
    if (hl_grid_of(cell).cell != rules->grid.cell)
        return hl_fail(error, HL_INVALID,
                       "its PRECISION differs from the first layer's, but a map has one grid");
    size_t end = cell > 0 ? hl_map_layer_end(rules->map, layer) : 0;
    for (size_t shape = rules->map->layers.at[layer].first_shape; shape < end; shape++)
        if (cell > HL_SAME_LENGTH * hl_tolerance_of(rules, shape))
            return hl_fail(
                error, HL_INVALID,
                "PRECISION is too coarse for the tolerance of feature %" PRId64 ": rounding comes out "
                "of the tolerance, so it can be at most %.3g%s there, and a tenth of that is better",
                shapes->shapes.at[shape].id, hl_tolerance_of(rules, shape),
                rules->gauge.quarter_turn > 0 ? "deg" : "");
    return HL_OK;
}

/* Sets the grid, and takes the margin for it out of every tolerance. */
static hl_status set_grid(hl_rules *rules, hl_error *error)
{
    const hl_shapes *shapes = rules->map->shapes;
    double cell = 0;
    HL_TRY(find_cell(&rules->layers.at->terms, &cell, error));
    rules->grid = hl_grid_of(cell);
    for (size_t i = 0; i < rules->layers.count; i++)
        HL_TRY(hl_map_blame_layer(rules->map, i, check_grid(rules, i, error), error));
    if (cell == 0)
        return HL_OK;
    HL_EACH (const hl_point, point, shapes->points)
        if (!hl_grid_resolves(&rules->grid, *point))
            return hl_fail(error, HL_LIMIT, "PRECISION is too fine for coordinates as large as %g %g",
                           point->x, point->y);
    rules->gauge.size = hl_less_grid_margin(rules->gauge.size, cell);
    HL_EACH (hl_layer_rules, layer, rules->layers)
        layer->terms.tolerance.size = hl_less_grid_margin(layer->terms.tolerance.size, cell);
    for (size_t shape = 0; rules->tolerances && shape < shapes->shapes.count; shape++)
        rules->tolerances[shape] = hl_less_grid_margin(rules->tolerances[shape], cell);
    return HL_OK;
}

hl_status hl_rules_init(hl_rules *rules, const hl_map *map, const hl_layer_terms *terms, hl_error *error)
{
    const hl_shapes *shapes = map->shapes;
    *rules = (hl_rules){.map = map,
                        .topology = terms->topology,
                        .scope = terms->topology ? terms->given.scope : HL_SCOPE_LAYER,
                        .gauge = terms->tolerance};
    if (map->layers.count > 1 && !(rules->layer_of = HL_NEW(uint32_t, shapes->shapes.count)))
        return hl_no_memory(error);
    if (map->tolerances.count && !(rules->tolerances = HL_NEW(double, shapes->shapes.count)))
        return hl_no_memory(error);
    for (size_t i = 0; i < map->layers.count; i++)
        HL_TRY(hl_map_blame_layer(map, i, add_layer(rules, terms, i, error), error));
    if (rules->gauge.quarter_turn > 0)
        rules->gauge.meridian = hl_meridian_for(
            &rules->gauge,
            map->cell ? map->cell->extent : hl_box_around(shapes->points.at, shapes->points.count));
    /* With every shape held as it is, the engine still needs a size to measure by. */
    if (rules->gauge.size == 0)
        rules->gauge.size = 1;
    return set_grid(rules, error);
}

void hl_rules_free(hl_rules *rules)
{
    free(rules->layers.at);
    free(rules->layer_of);
    free(rules->tolerances);
    *rules = (hl_rules){0};
}

bool hl_chords_by_rules(const hl_rules *rules, const hl_shapes **shapes, hl_shapes *room)
{
    hl_chord_rules chords = {.allows_rounding = rules->snap > 0, .snap = rules->snaps_all ? rules->snap : 0};
    HL_EACH (const hl_layer_rules, layer, rules->layers)
        chords.keeps_area |= layer->terms.keeps_area;
    if (!rules->topology && !chords.keeps_area)
        return true;
    return hl_choose_chords(shapes, chords, room);
}

double hl_weld_reach(const hl_rules *rules, size_t shape)
{
    const hl_layer_rules *layer = hl_rules_for(rules, shape);
    double share = layer->snaps_all ? MOST_SNAP_SHARE : AUTO_SNAP_SHARE;
    if (rules->map->cell)
        share = HL_CLAMP(MOST_SNAP_SHARE - rules->map->cell->spent -
                             hl_map_spent(rules->map, hl_shape_in_map(rules, shape)),
                         0, share);
    return fmin(layer->snap, share * hl_tolerance_of(rules, shape));
}
