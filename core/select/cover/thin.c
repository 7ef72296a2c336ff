#include "select/cover/cover.h"
#include "select/patch_outlines.h"

/* A patch is thin if it holds no disc this many times MIN_WIDTH across. The margin is for programs that draw
 * a disc with few sides. */
#define THIN_MARGIN 1.03

/* Tries a disc beside some of the sides, which is far quicker than a buffer. */
static bool find_disc(const hl_paths *outline, double radius, bool *is_found)
{
    enum { MOST_TRIES = 24 };
    hl_sides sides = {0};
    bool ok = hl_sides_set(&sides, outline);
    for (size_t i = 0; ok && !*is_found && i < sides.all.count; i += sides.all.count / MOST_TRIES + 1) {
        hl_side_ends side = sides.all.at[i];
        hl_point inward = hl_left_of(hl_unit_vector(hl_sub(side.b, side.a)));
        hl_point centre = hl_along(hl_between(side.a, side.b, 0.5), inward, 2 * radius);
        *is_found = hl_sides_approach(&sides, centre, centre, 1.1 * radius).distance > radius &&
                    hl_sides_hold(&sides, centre);
    }
    hl_sides_free(&sides);
    return ok;
}

/* A polygon with no hole holds a disc whose radius is its area divided by its perimeter, so few need a
 * buffer. */
bool hl_find_if_thin(const hl_patches *patches, uint32_t face, double width, hl_overlay *overlay,
                     bool *is_thin)
{
    const hl_survey *survey = patches->survey;
    const hl_graph *graph = &survey->graph;
    double radius = THIN_MARGIN * width / 2, perimeter = 0;
    size_t holes = hl_face_end(graph, face) - face - 1;
    if (radius == 0 || survey->invalid[graph->routes.at[face].shape])
        return true;
    HL_EACH_USE_OF_FACE (use, graph, face)
        perimeter += hl_arc_length(survey, use->arc);
    if (patches->at[face].own_area >= radius * perimeter + (double)holes * HL_PI * radius * radius)
        return true;
    hl_local_frame frame = hl_frame_of_patch(patches, face);
    hl_paths outline = {0};
    bool has_disc = false;
    bool ok = hl_add_face_outline(graph, face, &frame, &outline) && find_disc(&outline, radius, &has_disc) &&
              (has_disc || hl_shrink_by_disc(overlay, &outline, radius));
    *is_thin = !outline.ends.count;
    hl_paths_free(&outline);
    return ok;
}
