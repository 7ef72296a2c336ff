/* The plan of one step of a job in cells: all that its tasks know, besides the files of earlier steps. */
#ifndef HL_TOPOLOGY_CELLS_PLAN_H
#define HL_TOPOLOGY_CELLS_PLAN_H

#include "topology/cells/layout.h"
#include "topology/cells/stock.h"

/* The four from HL_SAMPLE on make a pass. */
typedef enum {
    HL_TAKE,      /* each batch is read */
    HL_WHOLE_MAP, /* one task applies a rule that needs a whole layer */
    HL_SAMPLE,    /* each batch says where its load lies, so that the cells can be laid out */
    HL_DEAL,      /* each batch gives its shapes to the cells */
    HL_DRAW,      /* each cell's job runs */
    HL_GATHER,    /* each batch puts its shapes together from the cells' results */
    HL_END
} hl_step_kind;

/* A run of one layer's shapes. */
typedef struct {
    uint64_t first, count; /* the numbers of its shapes in the whole map */
    uint64_t vertices;     /* once a round has had it */
    uint64_t omitted;      /* those that have no part left */
    uint32_t layer;
    unsigned kinds; /* a bit for each hl_part_kind that its source has */
    hl_layer_counts counts;
    hl_file_name file;
    /* The passes after a round's first touch few shapes, and write only those, to the same spool of this
     * file. Its step is 0 if there is none. */
    hl_file_name changes;
    uint32_t spool;
} hl_batch;

/* What is known of the source without looking at its shapes again. */
typedef struct {
    hl_box extent;
    double widest[HL_PAPER_METRES + 1]; /* of the shapes' own tolerances, by their hl_unit */
    double length, segments;            /* of all lines and rings */
    bool has_arcs;                      /* circular ones */
} hl_source_facts;

/* It is rounded up to a power of two, since the last digits of a sum depend on the batches. */
static inline double hl_mean_segment(const hl_source_facts *source)
{
    int exponent = 0;
    frexp(source->length / fmax(source->segments, 1), &exponent);
    return ldexp(1, exponent);
}

/* It holds no pointer. */
typedef struct {
    uint32_t step;
    hl_step_kind kind;
    hl_source_facts source;
    hl_box ground; /* the source's extent, and all that curves may bulge over */
    hl_round round;
    size_t passes_of_round; /* that have ended */
    size_t batch_count;
    hl_cell_counts counts;
    double longest_span;              /* see hl_mark_long_ends */
    double done, share, end_of_round; /* shares of the job's time, as in hl_cell_step */
    double spent;                     /* as in hl_cell */
    size_t invalid;                   /* shapes, as far as the cells can tell */
} hl_plan_state;

/* The numbers of two shapes that are to become one. */
typedef struct {
    uint64_t shapes[2];
} hl_shape_link;

typedef struct {
    uint64_t number;
    uint32_t group; /* the place of the one that stands for all that are linked with it */
    uint32_t cell;
} hl_linked_shape;

/* Starts as all zeros. */
typedef struct {
    hl_plan_state state;
    HL_ARRAY(hl_batch) batches;
    hl_omissions tallies; /* it lists no shape */
    hl_backlog backlog;
    hl_cell_layout layout;
    HL_ARRAY(hl_shape_link) links;    /* those that no round has joined yet */
    HL_ARRAY(hl_linked_shape) linked; /* in a round that joins, by their numbers */
} hl_plan;

/* These are false when out of memory, or if the store has failed. */
bool hl_plan_save(const hl_plan *plan, hl_store *store);
bool hl_plan_load(hl_plan *plan, hl_store *store, uint32_t step);
void hl_plan_free(hl_plan *plan);

/* The first step of the present pass. */
static inline uint32_t hl_sampling_step(const hl_plan_state *state)
{
    return state->step - (uint32_t)(state->kind - HL_SAMPLE);
}

size_t hl_plan_task_count(const hl_plan *plan);

#endif
