/* The inside of hl_shapes: flat arrays of vertices, parts and type trees. */
#ifndef HL_GEOMETRY_SHAPES_SHAPE_LIST_H
#define HL_GEOMETRY_SHAPES_SHAPE_LIST_H

#include "geometry/plane/plane.h"
#include "hyperline/shapes.h"

enum { HL_MAX_NESTING = 32 };
#define HL_MAX_SHAPE_VERTICES ((size_t)60000000)
#define HL_MAX_LIST_VERTICES ((size_t)2000000000)

/* WKB's type numbers, for the types with straight edges. */
typedef enum {
    HL_WKB_POINT = 1,
    HL_WKB_LINE,
    HL_WKB_POLYGON,
    HL_WKB_MULTIPOINT,
    HL_WKB_MULTILINE,
    HL_WKB_MULTIPOLYGON,
    HL_WKB_COLLECTION,
    HL_WKB_SURFACE = 15,
    HL_WKB_TIN,
    HL_WKB_TRIANGLE
} hl_wkb_type;

enum { HL_HAS_Z = 1, HL_HAS_M = 2 };

/* One node of a shape's type tree, which is stored in preorder. A point or line owns one part, a polygon
 * `count` parts, and a collection the next `count` trees. */
typedef struct {
    uint32_t count;
    uint8_t type, dimensions;
} hl_form;

static inline bool hl_is_collection(unsigned type)
{
    return type >= HL_WKB_MULTIPOINT && type != HL_WKB_TRIANGLE;
}

static inline bool hl_has_rings(unsigned type)
{
    return type == HL_WKB_POLYGON || type == HL_WKB_TRIANGLE;
}

/* Whether a collection of type `outer` may hold a member of type `inner`. */
bool hl_may_hold(unsigned outer, unsigned inner);

typedef struct {
    uint32_t first, count; /* vertices */
    uint8_t kind;          /* hl_part_kind */
    uint8_t dimensions;
    bool rigid;     /* a facet of a TIN or polyhedral surface: it keeps its vertices, and gains none */
    bool curved;    /* made from circular arcs, which have used up some of the tolerance */
    bool has_roles; /* some of its vertices have a role */
    uint32_t tag;   /* for a job's caller: a part of the result has that of the part that it comes from */
} hl_part;

/* A circular arc that a job has drawn is held as an even number of equal chords. Its ends are ordinary
 * vertices. */
typedef enum { HL_OFF_ARC, HL_ON_ARC, HL_ARC_MIDDLE } hl_vertex_role;

/* A shape runs from these places up to those of the next. A null geometry has no forms. */
typedef struct {
    int64_t id;
    uint32_t first_form, first_part, first_vertex;
} hl_shape;

/* A circular arc of the source, for which the vertices between its ends stand. */
typedef struct {
    uint32_t first, last; /* its ends, among the list's vertices */
    double half_turn;     /* in radians, positive anticlockwise */
    double tolerance;     /* of its chords */
} hl_source_arc;

struct hl_shapes {
    HL_ARRAY(hl_shape) shapes;
    HL_ARRAY(hl_form) forms;
    HL_ARRAY(hl_part) parts;
    hl_points points;
    hl_doubles z, m;              /* each reaches at least to the end of the last part that has it */
    HL_ARRAY(hl_source_arc) arcs; /* in the order of their vertices */
    HL_ARRAY(uint8_t) roles;      /* hl_vertex_role, up to the end of the last part that `has_roles` */
};

/* Where shape `index` starts; for the count of shapes, where the last one ends. */
hl_shape hl_shape_start(const hl_shapes *shapes, size_t index);
hl_path hl_part_path(const hl_shapes *shapes, size_t part);
hl_box hl_shape_box(const hl_shapes *shapes, size_t shape);

static inline hl_vertex_role hl_role_of(const hl_shapes *shapes, size_t part, size_t vertex)
{
    const hl_part *own = &shapes->parts.at[part];
    return own->has_roles ? (hl_vertex_role)shapes->roles.at[own->first + vertex] : HL_OFF_ARC;
}

static inline bool hl_is_ring(const hl_part *part)
{
    return part->kind >= HL_SHELL;
}

/* Building: begin a shape, then add its forms, and its parts with their vertices. False when out of memory.
 */
bool hl_begin_shape(hl_shapes *shapes, int64_t id);
bool hl_add_form(hl_shapes *shapes, unsigned type, unsigned dimensions, size_t count);
/* Takes the kind and flags of `like`. */
bool hl_begin_part(hl_shapes *shapes, hl_part like);
/* Lengthens the last part by `count` vertices for the caller to fill. */
bool hl_extend_part(hl_shapes *shapes, size_t count);
bool hl_add_vertex(hl_shapes *shapes, hl_point point, double z, double m);
bool hl_add_part(hl_shapes *shapes, hl_part like, hl_path path);
/* For a vertex of the last part, by its place in the list of points. */
bool hl_set_role(hl_shapes *shapes, size_t point, hl_vertex_role role);
/* Begins a shape with the id and forms of one in another list. */
bool hl_begin_like(hl_shapes *shapes, const hl_shapes *source, size_t shape);
bool hl_copy_shape(hl_shapes *shapes, const hl_shapes *source, size_t shape);

/* Ends the building of the last shape: checks its coordinates, and removes it if `status` or they are bad. */
hl_status hl_end_shape(hl_shapes *shapes, hl_status status, hl_error *error);

/* Keeps the first `count` shapes. */
void hl_shapes_truncate(hl_shapes *shapes, size_t count);
/* Frees the contents, leaving an empty list. */
void hl_shapes_release(hl_shapes *shapes);

/* For a call that returns a new list: hands `made` over if `status` is good, and frees it if not. */
hl_status hl_shapes_deliver(hl_shapes *made, hl_status status, hl_shapes **result);

#endif
