/* Packing linework by the hyperbola method, in memory. hpk.h does the same for files. */
#ifndef HYPERLINE_PACK_H
#define HYPERLINE_PACK_H

#include "options.h"
#include "shapes.h"
#include "topology.h"

/* The curves that stand for a line. */
typedef enum {
    HL_PACK_FAMILY, /* each is chosen from a family of hyperbolas */
    HL_PACK_CLASSIC /* the one hyperbola of the published method, which takes more bytes */
} hl_pack_method;

/* How hard to search. The tolerance holds at every effort. */
typedef enum {
    HL_EFFORT_FAST,    /* a few percent more bytes */
    HL_EFFORT_DEFAULT, /* the usual balance */
    HL_EFFORT_BEST     /* some percent fewer bytes, in several times the time */
} hl_effort;

/* The order in which a layer of an .hpk file keeps its features. */
typedef enum {
    HL_ORDER_SOURCE, /* that in which they are added */
    HL_ORDER_HILBERT /* along a Hilbert curve, so that nearby features share a block */
} hl_feature_order;

/* The HPK driver's options for a layer. */
typedef struct {
    size_t size;           /* set by hl_pack_defaults */
    hl_work work;          /* threads, notes and progress */
    hl_ground ground;      /* what the coordinates mean */
    hl_accuracy accuracy;  /* with none: 1 cm, or 1e-7 units on unknown ground */
    hl_length z_tolerance; /* for Z; 0 keeps it exactly, and unset is the tolerance */
    hl_pack_method method; /* the curves that stand for a line */
    hl_effort effort;      /* how hard to search */
    bool topology;         /* false packs each line alone, and ignores `rules` */
    double m_tolerance;    /* for M, in its own units; 0 keeps it exactly */
    hl_topology rules;     /* which topology is kept */
    /* These three are only for a layer of a file: its order, and names for its id column and first geometry
     * field. */
    hl_feature_order order;
    const char *fid, *geometry_name;
} hl_pack_options;

/* The table that hl_options_set needs for an hl_pack_options. */
HL_API const hl_option_table *hl_pack_option_table(void);

/* Options with nothing given. */
static inline hl_pack_options hl_pack_defaults(void)
{
    hl_pack_options options;
    hl_options_init(hl_pack_option_table(), &options, sizeof options);
    return options;
}

/* Packs `line` so that the decoded line stays within the tolerance of it, both ways, and appends the result
 * to `packed`. The caller frees `packed` with hl_bytes_free. `options` may be NULL. */
HL_API hl_status hl_pack_line(hl_path line, const hl_pack_options *options, hl_bytes *packed,
                              hl_error *error);

/* The same for any shapes, whose ids are not kept. */
HL_API hl_status hl_pack(const hl_shapes *shapes, const hl_pack_options *options, hl_bytes *packed,
                         hl_error *error);

/* Decodes what either function packed into a new list, numbered from 0, which the caller frees with
 * hl_shapes_free. A packed line is part 0 of shape 0. Any bytes are safe to pass. */
HL_API hl_status hl_unpack(const void *packed, size_t size, hl_shapes **shapes, hl_error *error);

/* The same two, with a number of the caller's own, such as the form that a binding gives the shapes back in.
 * The others write a tag of 0. */
HL_API hl_status hl_pack_tagged(const hl_shapes *shapes, unsigned tag, const hl_pack_options *options,
                                hl_bytes *packed, hl_error *error);
HL_API hl_status hl_unpack_tagged(const void *packed, size_t size, hl_shapes **shapes, unsigned *tag,
                                  hl_error *error);

#endif
