/* How shapes are put together from arcs: their types, the arcs of each part, and their Z and M. */
#ifndef HL_PACK_LAYOUT_H
#define HL_PACK_LAYOUT_H

#include "pack/arc_stream.h"
#include "pack/codec.h"

/* Unlike data is kept apart, so that each stream compresses well. */
enum { HL_STRUCTURE, HL_REFERENCES, HL_VALUES, HL_STREAMS };

/* How the Z or M of one part is stored. */
enum { HL_SAME_CONSTANT, HL_NEW_CONSTANT, HL_ROUNDED, HL_UNROUNDED };

typedef struct {
    uint64_t arcs, arc_vertices; /* those that are stored here */
    uint64_t vertices_in, vertices_out, numbers;
    hl_box box; /* of the result */
} hl_pack_tally;

typedef struct {
    hl_bytes arcs, streams[HL_STREAMS];
    hl_pack_tally tally;
    HL_ARRAY(hl_box) boxes; /* of each shape, as it will decode */
} hl_encoded;

/* The number of arcs that the routes before `route` have made. */
size_t hl_arcs_before(const hl_graph *graph, size_t route);

/* Encodes shapes `first` to `end` - 1 with the arcs that they are the first to use. False when out of memory;
 * the caller frees `encoded` either way. */
bool hl_encode_shapes(const hl_codec *codec, const hl_packable *drawn, size_t first, size_t end,
                      hl_encoded *encoded);
void hl_encoded_free(hl_encoded *encoded);

/* Z or M: `count` values from `first` on, or with a count of 0, the one value at `first` throughout. */
typedef struct {
    size_t first, count;
} hl_values;

typedef struct {
    size_t uses_end;
    hl_values values[2];
} hl_laid_part;

typedef struct {
    hl_shapes outline; /* shapes and forms, and parts with no vertices */
    HL_ARRAY(hl_laid_part) parts;
    HL_ARRAY(uint64_t) uses; /* an arc's number times two, plus one if it is reversed */
    hl_doubles values;
} hl_layout;

/* The shapes bring `arc_count` arcs, numbered from `first_arc`. The caller frees `layout` either way. */
hl_status hl_layout_read(hl_layout *layout, hl_cursor streams[HL_STREAMS], const hl_codec *codec,
                         size_t shape_count, uint64_t first_arc, uint64_t arc_count, hl_error *error);
void hl_layout_free(hl_layout *layout);

/* Finds an arc by its number. The path need only last until the next call. */
typedef hl_status (*hl_arc_finder)(void *context, uint64_t arc, hl_path *path, hl_error *error);
hl_path hl_arcs_path(const hl_arcs *arcs, size_t index);

/* Adds one shape to `result`. */
hl_status hl_layout_assemble(const hl_layout *layout, size_t shape, int64_t id, hl_arc_finder find,
                             void *context, hl_shapes *result, hl_error *error);

#endif
