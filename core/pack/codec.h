/* The settings under which geometry is packed, and the search that they select. */
#ifndef HL_PACK_CODEC_H
#define HL_PACK_CODEC_H

#include "base/option_table.h"
#include "hyperline/pack.h"
#include "topology/graph/graph.h"

#define HL_PACK_OPTIONS                                                                                      \
    HL_ACCURACY_OPTIONS(hl_pack_options, "How far the packed lines may lie from the source, such as 10m. "   \
                                         "The default is 1cm, or 1e-7 units with no CRS."),                  \
        HL_OPTION(hl_pack_options, z_tolerance, "Z_TOLERANCE", HL_AS_SIGNED, NULL,                           \
                  "How far Z may change; 0 keeps it exactly. The default is the tolerance."),                \
        HL_OPTION(hl_pack_options, m_tolerance, "M_TOLERANCE", HL_AS_NUMBER, "0.001",                        \
                  "How far M may change, in its own units; 0 keeps it exactly.", .low = 0, .high = 1e100),   \
        HL_OPTION(hl_pack_options, method, "METHOD", HL_AS_CHOICE, "FAMILY",                                 \
                  "A family of hyperbolas, or the single published one.", .choices = "FAMILY/CLASSIC"),      \
        HL_OPTION(hl_pack_options, effort, "EFFORT", HL_AS_CHOICE, "DEFAULT",                                \
                  "How hard to search for a smaller result.", .choices = "FAST/DEFAULT/BEST"),               \
        HL_TOPOLOGY_OPTIONS(hl_pack_options), HL_THREADS_OPTION(hl_pack_options)

typedef struct {
    hl_pack_method method;
    hl_effort effort;
    bool topology;
    hl_length stated; /* the tolerance as the user gave it */
    hl_gauge gauge;
    double z_tolerance, m_tolerance;
    bool verbatim; /* move no vertex; this is not stored */
    /* The arcs do not depend on these, so they are not stored with the rest. */
    hl_topology rules;
    hl_ground ground;
} hl_codec;

/* Whether topology is kept between shapes, which then share their arcs. */
static inline bool hl_shares_arcs(const hl_codec *codec)
{
    return codec->topology && codec->rules.scope != HL_SCOPE_SELF;
}

/* Applies the default tolerance where the options give none. */
hl_status hl_codec_init(hl_codec *codec, const hl_pack_options *options, const hl_ground *ground,
                        hl_error *error);

void hl_codec_write(const hl_codec *codec, hl_bytes *out);
/* Fails the cursor on a value out of range. */
hl_codec hl_codec_read(hl_cursor *in);

/* What a codec asks of the topology engine, for one layer. */
hl_layer_terms hl_codec_terms(const hl_codec *codec);

/* The power of two to which Z or M values are rounded; 0 if they are kept exactly. */
double hl_quantum(double tolerance);

/* Where an arc of a graph is stored, when the graph has only some of a list's shapes. */
typedef struct {
    uint64_t number;
    bool is_borrowed; /* earlier shapes have stored it */
    bool is_reversed; /* and in the other direction */
} hl_stored_arc;

/* Shapes that are ready to encode. Starts as all zeros, and must stay where it is. */
typedef struct {
    const hl_shapes *source;
    hl_graph graph;        /* with traces that the codec can write */
    hl_shapes moved;       /* the graph's own source, where the shapes were drawn by way of a list */
    hl_stored_arc *stored; /* for each arc; NULL if they are stored as the graph has them */
    uint64_t first_number; /* with `stored`: that of the first arc which is not borrowed */
} hl_packable;

/* Draws shapes, which `drawn` borrows. The caller frees it, whatever the result. */
hl_status hl_codec_draw(const hl_codec *codec, const hl_shapes *shapes, const hl_work *work,
                        hl_packable *drawn, hl_error *error);
void hl_packable_free(hl_packable *drawn);

/* The same in two steps, for shapes that go into several streams. The first gives the shapes of
 * the rules' map, with their vertices on the lattices of the rules' gauge. The second takes `drawn->moved`,
 * filled with some of those. */
hl_status hl_codec_move(const hl_codec *codec, const hl_rules *rules, const hl_work *work,
                        hl_map_result **moved, hl_error *error);
hl_status hl_codec_take_moved(const hl_codec *codec, const hl_shapes *source, hl_packable *drawn,
                              hl_error *error);

#endif
