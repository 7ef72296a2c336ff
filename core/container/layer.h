/* An open .hpk file and its layers, as the files of this folder share them.
 *
 * Those depend on each other one way. directory.c and read/ stand on this file and chunk.c; write/ stands on
 * those; and the public functions in schema.c, features.c, report.c, file.c and local_file.c stand on all of
 * them. */
#ifndef HL_CONTAINER_LAYER_H
#define HL_CONTAINER_LAYER_H

#include "base/threads.h"
#include "container/clusters.h"
#include "container/ids.h"
#include "container/write/row_spool.h"
#include "pack/layout.h"

enum { HL_MAX_LAYERS = 65535, HL_MAX_FIELDS = 65535, HL_MAX_GEOMETRIES = 255 };

/* A checksummed run of the file's bytes. */
typedef struct {
    uint64_t offset, size;
    uint32_t crc;
    bool written; /* it is in the sink, not the source */
} hl_chunk;

typedef struct hl_decoded hl_decoded;

/* One geometry field of one block. Its arcs are a chunk of their own, since later blocks may use them. */
typedef struct {
    hl_chunk arcs;
    hl_pack_tally tally;
    hl_clusters clusters;
    uint64_t shared_for; /* how many blocks later the last one to use its arcs comes */
    uint64_t first_arc;
    hl_decoded *decoded;
} hl_block_geometry;

typedef struct {
    uint64_t first, count; /* features */
    int64_t least_id, greatest_id;
    bool consecutive; /* its ids count up from the least, and are not stored */
    size_t field_count;
    hl_chunk rows;
    HL_ARRAY(hl_block_geometry) geometries;
} hl_block;

typedef struct {
    hl_hpk_column_type type;
    hl_bytes properties;
    bool unwanted;
} hl_field;

/* What is known of where a geometry field's new features come from. */
typedef struct {
    hl_hpk_packing declared; /* its bound is unset if there is none */
    HL_ARRAY(hl_hpk_packing) candidates;
    hl_length own;     /* the tolerance that packing adds */
    bool defaulted;    /* no tolerance was given */
    bool knows_ground; /* the codec has it */
} hl_provenance;

typedef struct {
    hl_codec codec;
    hl_bytes properties;
    hl_provenance provenance;
    bool unwanted;
} hl_geometry_field;

/* The part of a layer in which one geometry field meets a box, or all of it. */
typedef struct {
    bool limited;
    size_t geometry;
    hl_box box;
} hl_window;

/* The block that is being read, and the feature last read from it. */
typedef struct {
    bool loaded, has_feature;
    size_t block, row;
    hl_bytes chunk;
    hl_rows rows;
    hl_cursor geometry_sections; /* the rest of the chunk */
    bool laid_out;               /* whether those are decoded, into `layouts` */
    HL_ARRAY(hl_layout) layouts;
    hl_window scan;          /* what the caller is stepping through */
    bool entering;           /* whether that scan has only just reached this block */
    HL_ARRAY(size_t) cached; /* blocks with decoded arcs */
    HL_ARRAY(hl_hpk_value) values;
    hl_shapes shape;
    hl_bytes wkb;
    hl_hpk_feature feature;
} hl_reading;

typedef struct {
    size_t blocks, rows;
    /* The rows from before the savepoint, once those waiting have gone into blocks. */
    hl_row_spool kept_spooled;
    hl_rows kept;
    bool has_kept;
    hl_ids_mark ids;
    int64_t next_id;
    uint64_t count;
} hl_savepoint;

struct hl_hpk_layer {
    hl_hpk *file;
    hl_bytes properties;
    hl_pack_options options;   /* for the geometry fields that are added; only the order is stored */
    char *first_geometry_name; /* GEOMETRY_NAME, or NULL */
    HL_ARRAY(hl_field) fields;
    HL_ARRAY(hl_geometry_field) geometries;
    HL_ARRAY(hl_block) blocks;
    uint64_t count;

    hl_row_spool spooled; /* rows that wait, and come before those in memory */
    hl_rows waiting;
    size_t packing;    /* blocks that are being packed in the background */
    size_t old_blocks; /* those that the source file had */
    hl_ids ids;        /* of the features added since */
    hl_ids old_ids;    /* read only if needed */
    int64_t next_id, old_next_id;
    bool ids_given, told_of_curves;
    hl_savepoint savepoint;
    hl_reading reading;
};

typedef struct hl_block_job hl_block_job;

/* Some options have an effect only on some layers. These are sets of such options, as write/unused.c numbers
 * them. */
typedef struct {
    unsigned given, used;
} hl_option_use;

struct hl_hpk {
    hl_hpk_storage source, sink;
    uint64_t written;
    hl_work work;
    hl_bytes properties;
    HL_ARRAY(hl_hpk_layer *) layers;
    HL_ARRAY(hl_block_job *) jobs; /* the oldest first */
    bool in_transaction, finished, told_of_default;
    hl_option_use option_use;
    size_t max_memory;           /* SIZE_MAX if there are no temporary files */
    size_t waiting_memory;       /* to pack the rows that have come since the last were spooled */
    hl_row_store store;          /* of the layers' spools */
    struct hl_local_file *local; /* where it was opened by a path */
    hl_error failure;            /* the first failure to write, which nothing can undo */
};

/* Adds an empty layer to the end of a file. NULL when out of memory. */
hl_hpk_layer *hl_new_layer(hl_hpk *file);
const char *hl_layer_name(const hl_hpk_layer *layer);
/* Work whose notes name the layer. */
hl_work hl_layer_work(hl_hpk_layer *layer);

/* Adds a block to the end of a layer, which owns it from then on, even on failure. */
bool hl_layer_add_block(hl_hpk_layer *layer, hl_block block);
void hl_block_free(hl_block *block);
/* The last of `count` blocks that starts at or before a feature. */
size_t hl_block_at(const hl_block *blocks, size_t count, uint64_t position);

#endif
