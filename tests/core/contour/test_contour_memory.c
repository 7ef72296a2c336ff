#include "contour/contour_support.h"
#include "hyperline/contour_labels.h"
#include "hyperline/field_codes.h"
#include "memory_support.h"

static hl_status drain(hl_status status, hl_contours *job)
{
    const hl_contour *found = NULL;
    while (status == HL_OK && (status = hl_contours_next(job, &found, NULL)) == HL_OK && found)
        continue;
    hl_contours_free(job);
    return status;
}

static hl_status contour(const hl_shapes *shapes)
{
    double z[36];
    for (int i = 0; i < 36; i++)
        z[i] = i == 7 ? NAN : i * i % 5;
    hl_grid grid = grid_of(z, 6, 6);
    for (int kind = 0; kind < 6; kind++) {
        hl_contour_options options =
            OPTIONS("NUM_THREADS=1", "INTERVAL=2", "3D=YES", kind % 2 ? "OUTPUT=BANDS" : "OUTPUT=LINES",
                    "WINDOW=0.5/0.5/9/9");
        options.smoothing = kind == 3;
        options.fit = kind == 4 ? HL_FIT_PLANE : HL_FIT_LOCAL;
        options.window.xmin = kind == 5 ? NAN : options.window.xmin;
        hl_contours *job = NULL;
        hl_status status =
            kind / 2 == 1 ? hl_contour_points((hl_path){shapes->points.at, 22, z + 8}, &options, &job, NULL)
                          : hl_contour_grid(&grid, &options, &job, NULL);
        HL_TRY(drain(status, job));
    }
    return HL_OK;
}

static hl_shapes *lines, *breaklines, *boundary;

static hl_status survey(const hl_shapes *shapes)
{
    (void)shapes;
    static const hl_point points[] = {{0, 0}, {9, 0}, {9, 9}, {0, 9}, {9, 8.5}, {9, 8}, {9, 8}};
    static const double z[] = {0, 1, 2, 3, 2, 2, 1, 1, 1};
    hl_grid grid = grid_of(z, 3, 3);
    for (int kind = 0; kind < 4; kind++) {
        hl_contour_options options = OPTIONS("NUM_THREADS=1", "INTERVAL=2", "Z_TOLERANCE=0.5");
        options.output = (hl_contour_output)(kind % 3);
        options.boundary = boundary;
        options.edge = kind == 3 ? HL_EDGE_EXTEND : HL_EDGE_CENTRES;
        options.lines = kind == 3 ? NULL : lines;
        options.breaklines = kind == 3 ? NULL : breaklines;
        hl_contours *job = NULL;
        hl_status status =
            kind == 3 ? hl_contour_grid(&grid, &options, &job, NULL)
                      : hl_contour_points((hl_path){points, HL_COUNT(points), z}, &options, &job, NULL);
        HL_TRY(drain(status, job));
    }
    return HL_OK;
}

TEST(surveying)
{
    lines = shapes_from_wkt("LINESTRING Z(1 6 5,3 6 5,3 8 5,1 8 5,1 6 5)");
    breaklines = shapes_from_wkt("LINESTRING Z(1 1 1,8 4 1);LINESTRING Z(2 4 2,7 1 2);LINESTRING(-1 5,8 7)");
    boundary = shapes_from_wkt("POLYGON((0.5 0.5,8 1,7 8,1 7,0.5 0.5),(4 4,5 4,5 5,4 4))");
    fail_each_allocation(survey);
    hl_shapes_free(boundary);
    boundary = shapes_from_wkt("LINESTRING(0.5 0.5,8 1,7 8);LINESTRING(7 8,1 7,0.5 0.5)");
    fail_each_allocation(survey);
    hl_shapes_free(lines);
    hl_shapes_free(breaklines);
    hl_shapes_free(boundary);
}

static hl_status join_and_label(const hl_shapes *shapes)
{
    (void)shapes;
    static const hl_point points[] = {{0, 0}, {90, 0}, {90, 90}};
    static const double z[] = {1, 2, 3};
    static const char *const descriptions[] = {"TB B", "TB", "TB C"};
    hl_shapes *joined = hl_shapes_new();
    hl_contour_labels *labels = NULL;
    const hl_contour_label *places = NULL;
    size_t count = 0;
    hl_status status =
        joined ? hl_join_coded_points((hl_path){points, 3, z}, descriptions, "T*", NULL, joined, NULL)
               : HL_NO_MEMORY;
    if (status == HL_OK)
        status = hl_contour_labels_new(1, &labels, NULL);
    if (status == HL_OK)
        status =
            hl_contour_labels_place(labels, hl_shapes_part(joined, 0, 0, NULL), 3, &places, &count, NULL);
    assert_true(status != HL_OK || count == 6);
    hl_contour_labels_free(labels);
    hl_shapes_free(joined);
    return status;
}

TEST(joining_and_labelling)
{
    fail_each_allocation(join_and_label);
}

TEST(contouring)
{
    fail_each_allocation(contour);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(contouring), cmocka_unit_test(surveying),
                                       cmocka_unit_test(joining_and_labelling)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
