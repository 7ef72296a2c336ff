/* What a map asks of the engine, checked and turned into the units of its coordinates. The rules do not
 * change during a job. What does change is in the survey. */
#ifndef HL_TOPOLOGY_RULES_H
#define HL_TOPOLOGY_RULES_H

#include "geometry/ground/gauge.h"
#include "topology/grid/grid.h"
#include "topology/lock_box.h"
#include "topology/map.h"

/* What a job's options say about one layer. */
typedef struct {
    bool topology; /* if not, only rings are kept from collapsing */
    hl_topology given;
    hl_ground ground;
    hl_gauge tolerance;  /* of size 0 if every shape has its own */
    bool keeps_vertices; /* a line may gain no vertex, not even where another touches it */
    bool keeps_area;
    bool mends_polygons;       /* a stage draws the invalid ones anew */
    bool follows_z, follows_m; /* these values stay within the two tolerances below */
    double z_tolerance, m_tolerance;
    hl_length precision; /* or HL_UNSET */
} hl_layer_terms;

typedef struct {
    hl_layer_terms terms;
    double snap;    /* how far a weld may reach */
    bool snaps_all; /* features that are apart may be welded too */
} hl_layer_rules;

typedef struct {
    const hl_map *map;
    const uint32_t
        *shapes_in_map; /* the map's number for each shape, where a job takes some at a time; or NULL */
    bool topology;
    hl_scope scope;
    hl_gauge gauge; /* at least the widest tolerance */
    double snap;    /* the farthest that any weld may reach */
    bool snaps_all; /* some layer does */
    bool has_lock_box;
    hl_precision_grid grid;          /* each tolerance here is what is left beside the margin for it */
    HL_ARRAY(hl_layer_rules) layers; /* one for each of the map's */
    uint32_t *layer_of;              /* for each shape of the map; NULL if it has one layer */
    double *tolerances;              /* for each shape of the map; NULL if none has its own */
} hl_rules;

/* `terms` has an entry for each layer. The rules borrow the map. The caller frees them, whatever the result.
 */
hl_status hl_rules_init(hl_rules *rules, const hl_map *map, const hl_layer_terms *terms, hl_error *error);
void hl_rules_free(hl_rules *rules);

static inline size_t hl_shape_in_map(const hl_rules *rules, size_t shape)
{
    return rules->shapes_in_map ? rules->shapes_in_map[shape] : shape;
}

/* The place of a shape's options among the map's layers, and among any array that follows them. */
static inline uint32_t hl_layer_index(const hl_rules *rules, size_t shape)
{
    return rules->layer_of ? rules->layer_of[hl_shape_in_map(rules, shape)] : 0;
}

static inline const hl_layer_rules *hl_rules_for(const hl_rules *rules, size_t shape)
{
    return &rules->layers.at[hl_layer_index(rules, shape)];
}

/* A number that is the same for two shapes if they are in one layer. A list that stands for a map has more
 * layers than sets of options, so this is no index. */
static inline uint32_t hl_layer_of(const hl_rules *rules, size_t shape)
{
    const uint32_t *numbers = rules->map->layer_numbers;
    return numbers ? numbers[hl_shape_in_map(rules, shape)] : hl_layer_index(rules, shape);
}

static inline const hl_ground *hl_ground_of(const hl_rules *rules)
{
    return &rules->layers.at->terms.ground;
}

static inline double hl_tolerance_of(const hl_rules *rules, size_t shape)
{
    if (rules->tolerances)
        return rules->tolerances[hl_shape_in_map(rules, shape)];
    return hl_rules_for(rules, shape)->terms.tolerance.size;
}

/* A shape's class and rank are places in the map's texts, or HL_NONE for a null. */
static inline uint32_t hl_class_of(const hl_rules *rules, size_t shape)
{
    return hl_map_value(&rules->map->classes, hl_shape_in_map(rules, shape));
}

/* The box that LOCK gives a shape, or NULL. */
static inline const hl_box *hl_lock_box_of(const hl_rules *rules, size_t shape)
{
    if (!rules->has_lock_box)
        return NULL;
    const hl_box *box = &hl_rules_for(rules, shape)->terms.given.lock.box;
    return isnan(box->xmin) ? NULL : box;
}

/* Gives circular arcs chords that keep their topology and area, if the rules keep either. */
bool hl_chords_by_rules(const hl_rules *rules, const hl_shapes **shapes, hl_shapes *room);

/* How far a weld may move a shape. */
double hl_weld_reach(const hl_rules *rules, size_t shape);

/* What is left of a tolerance beside the margin for a grid with cells of this size. */
double hl_less_grid_margin(double tolerance, double cell);
/* How far a shape may move to get onto the grid. */
double hl_grid_margin(const hl_rules *rules, size_t shape);

#endif
