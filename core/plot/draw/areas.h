/* An index of some of a plot's polygons on the paper, with no more detail than it shows. */
#ifndef HL_PLOT_DRAW_AREAS_H
#define HL_PLOT_DRAW_AREAS_H

#include "plot/plot_state.h"
#include "plot/strokes/strokes.h"

typedef struct {
    const hl_sheet_feature *feature;
    size_t first_ring, end_ring;
    hl_box box;
    hl_segment_index *sides; /* NULL where they are few */
} hl_area;

/* Starts as all zeros. A feature's areas follow each other. */
struct hl_areas {
    HL_ARRAY(hl_area) areas;
    hl_box_tree tree;
    hl_paths rings;
};

/* Takes the polygons that meet the clip, of the features that are wanted. False when out of memory. */
bool hl_index_areas(hl_areas *areas, const hl_plot *plot,
                    bool (*wanted)(const hl_plot *, const hl_sheet_feature *));
void hl_areas_free(hl_areas *areas);

/* Visits the two ends of each of an area's sides that may meet a box. Stops, and returns false, once a visit
 * does. */
typedef bool (*hl_side_visit)(void *context, const hl_point *ends);
bool hl_search_sides(const hl_areas *areas, const hl_area *area, hl_box box, hl_side_visit visit,
                     void *context);

/* Whether a point is inside an area, and farther than `depth` from its border. */
bool hl_area_holds(const hl_areas *areas, const hl_area *area, hl_point p, double depth);

#endif
