/* Jobs on a map that is too large for memory.
 *
 * The shapes wait in a temporary file. The plane is cut into cells, and each is an ordinary job on a map in
 * which whatever is near the cell's sides is held. Later passes, with other cells, do what was held.
 *
 * Fill a map as usual, and call hl_cells_take whenever it has grown large, and at the end. Then run the job,
 * such as hl_generalize_cells, and read its result with hl_cells_next. */
#ifndef HYPERLINE_CELLS_H
#define HYPERLINE_CELLS_H

#include "map.h"

/* A temporary file of the caller's. Each function moves all `size` bytes, or returns false. Writing may leave
 * gaps, and nothing is read that has not been written. */
typedef struct {
    void *context; /* passed to both functions */
    /* Stores bytes at an offset. */
    bool (*write)(void *context, uint64_t offset, const void *data, size_t size);
    /* Fetches them again. */
    bool (*read)(void *context, uint64_t offset, void *data, size_t size);
} hl_temporary_file;

/* The shapes of a map, in a temporary file. After any call on it fails, it can only be freed. */
typedef struct hl_cells hl_cells;

/* About how many bytes a job on this map takes in memory. It is quick enough to ask after every shape. */
HL_API size_t hl_map_job_memory(const hl_map *map);

/* A cell's job is to take about `memory` bytes. The result depends on that number. Returns NULL when out of
 * memory. */
HL_API hl_cells *hl_cells_new(hl_temporary_file file, size_t memory);
HL_API void hl_cells_free(hl_cells *cells);

/* Moves the shapes of `map` to the file, with their own tolerances. The map keeps its layers, and takes more
 * shapes and layers as before, numbering the shapes from 0 again. Shapes with circular arcs are refused. */
HL_API hl_status hl_cells_take(hl_cells *cells, hl_map *map, hl_error *error);

/* How a job was divided. */
typedef struct {
    size_t cells;     /* in all passes */
    size_t passes;    /* over the map */
    size_t oversized; /* the cells that could not be made as small as was asked */
} hl_cell_counts;

/* The counts of the job that has run. */
HL_API hl_cell_counts hl_cells_counts(const hl_cells *cells);

/* Gives the next shapes of a layer's result, in their order: a few megabytes of them at most, or one large
 * shape, and none at the end. hl_map_result_omission does not say which shape took another in. The caller
 * frees the result with hl_map_result_free. */
HL_API hl_status hl_cells_next(hl_cells *cells, size_t layer, hl_map_result **result, hl_error *error);

/* Goes back to the first shape of a layer's result. */
HL_API void hl_cells_rewind(hl_cells *cells, size_t layer);

#endif
