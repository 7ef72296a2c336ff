/* The engine behind packing, generalizing and smoothing.
 *
 * It hands each arc once to an operation, looks for conflicts among the results, and has the operation redraw
 * only the offending stretches at a finer level. Levels only rise, and the last is the source itself, so
 * repair ends. */
#ifndef HL_TOPOLOGY_ENGINE_H
#define HL_TOPOLOGY_ENGINE_H

#include "geometry/ground/tube.h"
#include "topology/survey.h"

/* A piece of a guide to draw between two vertices that stay where they are. */
typedef struct {
    hl_vertex from, to;
    hl_point before; /* the vertex that precedes `from`, or `from` itself */
    hl_point after;  /* the one that follows `to`, or `to` itself */
    double area;     /* where areas are kept: what it should have beside it, to make up for the rest */
} hl_stretch;

/* Memory that one thread reuses from stretch to stretch. */
typedef struct {
    hl_tube tube;
    hl_bytes bytes;
    hl_trace trace, pending;
    HL_ARRAY(hl_profile) profiles;
    hl_worker_gap gap;
} hl_scratch;

typedef struct hl_operation hl_operation;

/* The functions run on several threads at once, and return false when out of memory or cancelled. */
struct hl_operation {
    hl_gauge gauge;     /* the tolerance at level 0, which the engine sets from its rules */
    bool reduces;       /* a trace strays as far as its level allows, rather than by a shape's own bulge */
    double chord_error; /* where its steps are the chords of circular arcs: the most, in tolerances; else 0 */
    double z_tolerance, m_tolerance; /* for every layer; NaN to leave that to each layer's rules */
    /* A valid ring whose layer keeps areas is tightened until its area is within this share; 0 for no limit.
     */
    double area_share;
    /* Called once the graph is cut, before any drawing. May be NULL. */
    hl_status (*prepare)(hl_operation *self, const hl_survey *survey, hl_error *error);
    /* Where a source vertex goes when it has to be a vertex of the result. The caller sets the place. */
    hl_vertex (*place_vertex)(const hl_operation *self, const hl_guide *guide, size_t vertex, unsigned level,
                              unsigned zone);
    /* Appends the vertices after `from`, up to and including `to`. */
    bool (*draw)(const hl_operation *self, const hl_guide *guide, const hl_stretch *stretch,
                 hl_scratch *scratch, hl_trace *trace);
};

/* Gives each arc of a survey's graph its trace. Before another stage can follow, hl_survey_accept has to make
 * those the graph's own lines. */
hl_status hl_engine_draw(hl_survey *survey, hl_operation *operation, hl_error *error);

#endif
