/* TOPOLOGY=MAP. The layers are drawn together, and each then stores its own shapes as they came out. A shared
 * border is stored once in each layer, so the file is like any other. */
#ifndef HL_CONTAINER_WRITE_MAP_H
#define HL_CONTAINER_WRITE_MAP_H

#include "container/write/jobs.h"

/* Whether a layer's waiting rows are packed together with those of other layers. */
bool hl_is_in_map(const hl_hpk_layer *layer);
/* Fails if a new geometry field cannot be part of one map with those that are there. */
hl_status hl_check_map_member(const hl_hpk_layer *layer, const hl_codec *codec, hl_error *error);

/* Moves one geometry field of some layers onto their lattices, as one map. */
typedef struct {
    hl_map *map; /* the caller begins each layer, and then calls hl_lattice_mover_add */
    const hl_codec *codec;
    hl_layer_terms *terms; /* for each layer */
    bool *is_packed;       /* for each layer: its shapes were packed before, and stay as they are */
    double lattice;        /* the tolerance whose levels are the lattices of all the layers */
} hl_lattice_mover;

/* Fits the layers' lattices to each other. For each layer there are its rows, or a sample of their vertices.
 * The caller frees the mover, whatever the result. */
hl_status hl_lattice_mover_init(hl_lattice_mover *mover, hl_hpk_layer *const *layers,
                                const hl_packable_rows *rows, size_t count, size_t field, hl_error *error);
void hl_lattice_mover_free(hl_lattice_mover *mover);
hl_status hl_lattice_mover_add(hl_lattice_mover *mover, const hl_shapes *shapes, hl_error *error);
/* `map` is the mover's, or one cell of it. */
hl_status hl_lattice_mover_run(const hl_lattice_mover *mover, const hl_map *map, const hl_work *work,
                               hl_map_result **moved, hl_error *error);

/* Draws the first geometry field of these rows, of which there are some for each layer. */
hl_status hl_draw_map(hl_hpk_layer *const *layers, hl_packable_rows *rows, size_t count, hl_error *error);

#endif
