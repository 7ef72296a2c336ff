/* The .hpk file: layers of features with attributes and packed geometry, as the HPK driver reads and writes
 * them.
 *
 * A file is never changed in place. Writing makes a copy with the changes, which takes the old file's place
 * once it is whole. One thread at a time may use a file and its layers. The number of a layer, a field or a
 * geometry field counts from 0, and must be less than their count. docs/format.md specifies the bytes. */
#ifndef HYPERLINE_HPK_H
#define HYPERLINE_HPK_H

#include "cells.h"
#include "pack.h"

/* An open file; and one of its layers, which lives until it is deleted or the file is freed. */
typedef struct hl_hpk hl_hpk;
typedef struct hl_hpk_layer hl_hpk_layer;

/* Whether a file that starts with these bytes is an .hpk. It takes eight to tell. */
HL_API bool hl_hpk_recognizes(const void *start, size_t size);

/* What a path is opened for. */
typedef enum {
    HL_HPK_READ,   /* reading only */
    HL_HPK_CREATE, /* an empty file, which replaces any that has the name */
    HL_HPK_UPDATE  /* adding to a file that is there */
} hl_hpk_access;

/* Opens a local file by its path in UTF-8. `work` may be NULL; the file keeps a copy, and calls its functions
 * until it is freed. Any bytes are safe to open. */
HL_API hl_status hl_hpk_open_path(const char *path, hl_hpk_access access, const hl_work *work, hl_hpk **file,
                                  hl_error *error);

/* Packs what is left, and puts the file at the path that it was opened with. Fails, and leaves the old
 * contents, if any write has failed or if another program has written the file since. Afterwards the file can
 * only be freed. */
HL_API hl_status hl_hpk_save(hl_hpk *file, hl_error *error);

/* Discards what has not been saved. `file` may be NULL. */
HL_API void hl_hpk_free(hl_hpk *file);

/* Descriptions, which the file stores and does not interpret. They are properties: keys and values in turn,
 * each ended by a zero byte. docs/format.md lists the keys. Each pointer is valid until a layer or a field is
 * added. */
HL_API hl_bytes *hl_hpk_properties(hl_hpk *file);
HL_API hl_bytes *hl_hpk_layer_properties(hl_hpk_layer *layer);
HL_API hl_bytes *hl_hpk_field_properties(hl_hpk_layer *layer, size_t field);
HL_API hl_bytes *hl_hpk_geometry_properties(hl_hpk_layer *layer, size_t geometry);

/* Appends a property. Running out of memory sets `failed`, and the file then cannot be finished. */
HL_API void hl_property_add(hl_bytes *properties, const char *key, const char *value);

/* The last value of a key, or NULL. */
HL_API const char *hl_property(const hl_bytes *properties, const char *key);

/* Gives the next property, and steps `offset`, which starts at 0, over it. False past the last. */
HL_API bool hl_property_next(const hl_bytes *properties, size_t *offset, const char **key,
                             const char **value);

/* The layers, in the order in which they were added. */
HL_API size_t hl_hpk_layer_count(const hl_hpk *file);
HL_API hl_hpk_layer *hl_hpk_layer_at(const hl_hpk *file, size_t index);

/* The table of a layer's options, for an hl_pack_options: those of packing, and ORDER, FID and GEOMETRY_NAME.
 */
HL_API const hl_option_table *hl_hpk_layer_option_table(void);

/* Adds a layer with no fields and no geometry. No two may have the same name, in any letter case. `options`
 * may be NULL. Layers that have HL_SCOPE_MAP are packed together, as one map. */
HL_API hl_status hl_hpk_add_layer(hl_hpk *file, const char *name, const hl_pack_options *options,
                                  hl_hpk_layer **layer, hl_error *error);

/* Removes a layer with its features. Later layers move down by one. */
HL_API void hl_hpk_delete_layer(hl_hpk *file, size_t index);

/* Which member of an hl_hpk_value a field uses. */
typedef enum {
    HL_HPK_INTEGERS, /* `integer`: the types Integer and Integer64 */
    HL_HPK_REALS,    /* `real`: the type Real */
    HL_HPK_STRINGS   /* `data` and `size`: all other types, in the bytes that docs/format.md gives */
} hl_hpk_column_type;

/* A layer's attribute fields and geometry fields. */
HL_API size_t hl_hpk_field_count(const hl_hpk_layer *layer);
HL_API size_t hl_hpk_geometry_count(const hl_hpk_layer *layer);
HL_API hl_hpk_column_type hl_hpk_field_column(const hl_hpk_layer *layer, size_t field);

/* Adds a field whose `type` is one of OGR's names: Integer, Integer64, Real, String, Binary, Date, Time,
 * DateTime, IntegerList, Integer64List, RealList or StringList. Features that are already there have it
 * unset. */
HL_API hl_status hl_hpk_add_field(hl_hpk_layer *layer, const char *name, const char *type, hl_error *error);

/* Adds a geometry field, which is null in the features that are already there. GEOMETRY_NAME, if given, names
 * the first. `wkb_type` is the ISO code of its geometries, or 0 for any. `crs` is WKT 2, or NULL for none. A
 * NULL `ground` is that of the CRS, with x as the easting or the longitude. */
HL_API hl_status hl_hpk_add_geometry(hl_hpk_layer *layer, const char *name, unsigned wkb_type,
                                     const char *crs, const hl_ground *ground, hl_error *error);

/* Whether a field has a value. */
typedef enum {
    HL_HPK_UNSET, /* none was given */
    HL_HPK_NULL,  /* it was set to null */
    HL_HPK_SET    /* it has one */
} hl_hpk_state;

/* One field of one feature. A geometry uses only `data` and `size`, for its WKB, and a size of 0 is a null
 * geometry. */
typedef struct {
    hl_hpk_state state; /* the other members count only with HL_HPK_SET */
    int64_t integer;    /* in a column of integers */
    double real;        /* in a column of reals */
    const void *data;   /* in a column of strings; no zero byte ends it */
    size_t size;        /* of `data`, in bytes */
} hl_hpk_value;

/* The id of a feature that is to get the next free one. */
#define HL_HPK_NO_ID (-1)

/* A feature, whose values are borrowed. */
typedef struct {
    int64_t id;                              /* unique in its layer */
    const hl_hpk_value *fields, *geometries; /* one for each field, and one for each geometry field */
} hl_hpk_feature;

/* Copies a feature to the end of a layer, and sets its id. One that is refused leaves the layer as it was. */
HL_API hl_status hl_hpk_add_feature(hl_hpk_layer *layer, hl_hpk_feature *feature, hl_error *error);

/* Has features wait in temporary files, and be packed in cells, where packing them would take more than about
 * `memory` bytes. Without this call they all wait in memory. A note says when cells were used, since the
 * result then depends on `memory`. A later call may change that number, but must give the same files. They
 * must last until the file is freed. Two of them are read while they still grow, and are never complete. */
HL_API void hl_hpk_limit_memory(hl_hpk *file, size_t memory, hl_temporary_files files);

/* A rollback takes back the features that were added since the savepoint, but no layer or field. It also
 * releases the savepoint, of which there is one at a time. */
HL_API void hl_hpk_savepoint(hl_hpk *file);
HL_API void hl_hpk_release_savepoint(hl_hpk *file);
HL_API hl_status hl_hpk_rollback(hl_hpk *file, hl_error *error);

/* The number of features, and the extent of one geometry field, which is false if it has no coordinates.
 * Neither decodes anything. */
HL_API uint64_t hl_hpk_feature_count(const hl_hpk_layer *layer);
HL_API bool hl_hpk_extent(hl_hpk_layer *layer, size_t geometry, hl_box *extent);

/* Appends the packing report of the first geometry field to `properties`: TOLERANCE, BITS_PER_VERTEX and the
 * rest. */
HL_API void hl_hpk_report(hl_hpk_layer *layer, hl_bytes *properties);

/* Reading may leave a field unset, or a geometry null, if it is not wanted. At first all are. */
HL_API void hl_hpk_want_field(hl_hpk_layer *layer, size_t field, bool wanted);
HL_API void hl_hpk_want_geometry(hl_hpk_layer *layer, size_t geometry, bool wanted);

/* Reads the feature at `*position`, which starts at 0, and steps past it. With a `box`, it passes over the
 * features whose field number `geometry` the index shows to be outside; some that it gives may be outside
 * too. `*feature` is NULL past the last, and is valid until the next call on the layer. Its geometries are
 * null until hl_hpk_read_geometries. Reading first packs any features that have been added. */
HL_API hl_status hl_hpk_next(hl_hpk_layer *layer, uint64_t *position, size_t geometry, const hl_box *box,
                             const hl_hpk_feature **feature, hl_error *error);

/* The same for the feature that has an id, or NULL if none has. */
HL_API hl_status hl_hpk_find(hl_hpk_layer *layer, int64_t id, const hl_hpk_feature **feature,
                             hl_error *error);

/* Fills in, as ISO WKB, the geometries of the feature that one of those two has just given. */
HL_API hl_status hl_hpk_read_geometries(hl_hpk_layer *layer, hl_error *error);

/* How some geometry was packed. A layer that is made from it needs this to state a tolerance that is true of
 * the first source. */
typedef struct {
    hl_length bound;                 /* how far it may be from the first source */
    double z_bound, m_bound;         /* the same for Z and M */
    double lattice;                  /* its last packing's tolerance, in units of y; 0 if that is not known */
    bool spherical;                  /* whether that was a ground length on lon/lat */
    double z_tolerance, m_tolerance; /* of its last packing */
} hl_hpk_packing;

/* How a geometry field was packed. */
HL_API void hl_hpk_get_packing(const hl_hpk_layer *layer, size_t geometry, hl_hpk_packing *packing);

/* Reads the bounds from a packing report. False if these properties are not one. */
HL_API bool hl_hpk_packing_from_report(const hl_bytes *report, hl_hpk_packing *packing);

/* Says how a geometry field's new features were packed before. `declared` is known to be their source, and
 * may be NULL. Each of the `candidates` counts only if the vertices turn out to lie on its lattice. The layer
 * then adds their bound to its own, or stores the vertices as they are if it has the same tolerance or none.
 */
HL_API hl_status hl_hpk_set_source_packing(hl_hpk_layer *layer, size_t geometry, const hl_ground *ground,
                                           const hl_hpk_packing *declared, const hl_hpk_packing *candidates,
                                           size_t count, hl_error *error);

/* Somewhere other than a local file to keep the bytes. Each function moves them all, or fills in `error` and
 * returns false. They run on the caller's thread. */
typedef struct {
    void *context; /* passed to both functions */
    /* A sink needs this only if its features are read while it is being written. */
    bool (*read)(void *context, uint64_t offset, void *data, size_t size, hl_error *error);
    /* A source does not need this. */
    bool (*append)(void *context, const void *data, size_t size, hl_error *error);
} hl_hpk_storage;

/* Opens the `size` bytes of a source, or an empty file if `source` is NULL. */
HL_API hl_status hl_hpk_open(const hl_hpk_storage *source, uint64_t size, const hl_work *work, hl_hpk **file,
                             hl_error *error);

/* Starts the changed copy of such a file in an empty sink. This must come before any change. */
HL_API hl_status hl_hpk_begin_writing(hl_hpk *file, const hl_hpk_storage *sink, hl_error *error);

/* Completes the copy, which the caller then puts in the source's place. Fails if any write before it has
 * failed. */
HL_API hl_status hl_hpk_finish(hl_hpk *file, hl_error *error);

/* The same, for a file that goes on being written and has no savepoint. Features that wait for the rest of
 * their layer are packed into this copy, and still wait. Once the copy is in place, hl_hpk_resume takes it as
 * the source, and writing can begin again. */
HL_API hl_status hl_hpk_checkpoint(hl_hpk *file, hl_error *error);
HL_API hl_status hl_hpk_resume(hl_hpk *file, const hl_hpk_storage *source, hl_error *error);

/* Two .hpk files that differ at all differ in this many bytes at their ends, which hold a checksum of all the
 * rest. */
#define HL_HPK_TRAILER_SIZE 16

#endif
