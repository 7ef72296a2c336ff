/* A surface is traced in parts, several at a time. Each kind embeds this struct as its first member. */
#ifndef HL_CONTOUR_SURFACE_SURFACE_H
#define HL_CONTOUR_SURFACE_SURFACE_H

#include "contour/mesh/samples.h"
#include "contour/trace/element.h"

typedef struct hl_surface hl_surface;

struct hl_surface {
    size_t part_count;
    /* Fetches what a run of parts needs into buffer 0 or 1, on the caller's thread. May be NULL. */
    hl_status (*load)(hl_surface *surface, int buffer, size_t first, size_t count, hl_team *team,
                      hl_error *error);
    /* False when out of memory or cancelled. */
    bool (*trace)(const hl_surface *surface, int buffer, size_t part, hl_tracer *tracer);
    void (*free)(hl_surface *surface);
};

/* Each of these chooses the tolerance and the levels. The caller frees any surface, even after a failure. */
hl_status hl_grid_surface(const hl_grid *grid, hl_contouring *settings, hl_surface **surface,
                          hl_error *error);
hl_status hl_scattered_surface(hl_samples *samples, hl_contouring *settings, hl_surface **surface,
                               hl_error *error);
/* The triangles of a surface that hl_scattered_surface made. */
const hl_mesh *hl_surface_mesh(const hl_surface *surface);
/* From a grid or else from points. */
hl_status hl_trend_surface(const hl_grid *grid, hl_path points, hl_contouring *settings, hl_surface **surface,
                           hl_error *error);
hl_status hl_equation_surface(const double *coefficients, hl_contouring *settings, hl_surface **surface,
                              hl_error *error);

#endif
