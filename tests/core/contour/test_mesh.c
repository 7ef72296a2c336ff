/* Constrained Delaunay triangulations of awkward patterns of points. */
#include "contour/mesh/samples.h"
#include "support.h"

enum { COUNT = 9000 };
typedef enum { SCATTER, GRID, SURVEY_LINES, SLANTED_LINES, ELLIPSE, CLUSTERS, PATTERNS } pattern;

static hl_point point_of(pattern kind, int i, uint64_t *seed)
{
    hl_point any = {random_unit(seed), random_unit(seed)};
    div_t in_grid = div(i, 97), in_lines = div(i, 3);
    switch (kind) {
    case SCATTER:
        return hl_times(any, 1000);
    case GRID:
        return (hl_point){in_grid.rem, in_grid.quot};
    case SURVEY_LINES:
        return (hl_point){in_lines.quot, 200.0 * in_lines.rem};
    case SLANTED_LINES:
        return hl_rotate((hl_point){in_lines.quot, 200.0 * in_lines.rem}, (hl_point){0.6, 0.8});
    case ELLIPSE:
        return (hl_point){500 * cos(2 * HL_PI * i / COUNT), 300 * sin(2 * HL_PI * i / COUNT)};
    default:
        return hl_along((hl_point){900.0 * (i % 5), 700.0 * (i % 3)}, any, pow(10, -(i % 4)));
    }
}

static double angle_opposite(const hl_mesh *mesh, uint32_t side)
{
    const uint32_t *corners = mesh->corners.at, next = hl_next_side(side);
    hl_point a = hl_mesh_vector(mesh, corners[hl_next_side(next)], corners[side]),
             b = hl_mesh_vector(mesh, corners[hl_next_side(next)], corners[next]);
    return atan2(fabs(hl_cross(a, b)), hl_dot(a, b));
}

static void check_mesh(const hl_mesh *mesh)
{
    const hl_point *points = mesh->points.at;
    size_t outline = 0;
    for (uint32_t side = 0; side < mesh->corners.count; side++) {
        const uint32_t *corners = mesh->corners.at, next = hl_next_side(side);
        hl_point a = points[corners[side]], b = points[corners[next]];
        assert_int_equal(hl_side(a, b, points[corners[hl_next_side(next)]]), 1);
        if (mesh->twins.at[side] != HL_NONE) {
            uint32_t twin = mesh->twins.at[side];
            assert_int_equal(mesh->side_roles.at[side], mesh->side_roles.at[twin]);
            if (mesh->side_roles.at[side] == HL_ON_NOTHING)
                assert_at_most(angle_opposite(mesh, side) + angle_opposite(mesh, twin), HL_PI + 1e-9);
            continue;
        }
        uint32_t onward = next;
        while (mesh->twins.at[onward] != HL_NONE)
            onward = hl_next_side(mesh->twins.at[onward]);
        assert_true(hl_side(a, b, points[corners[hl_next_side(onward)]]) >= 0);
        outline++;
    }
    /* By Euler's formula, this is one piece that has every point. */
    assert_int_equal(mesh->corners.count / 3, 2 * mesh->points.count - 2 - outline);
}

/* The caller frees the editor and its mesh. */
static void triangulate(hl_mesh_editor *editor, hl_samples *samples, pattern kind, int count)
{
    uint64_t seed = kind + 1;
    size_t merged = 0;
    *editor->mesh = (hl_mesh){.aspect = kind == CLUSTERS ? 0.4 : 1, .apart = 1e-5};
    for (int i = 0; i < count; i++)
        assert_true(hl_add_sample(samples, hl_add(point_of(kind, i, &seed), (hl_point){2.5e6, 1.3e6}), 0,
                                  HL_ON_NOTHING));
    assert_true(hl_gather_samples(samples, editor->team, editor->mesh, &merged));
    assert_true(hl_triangulate(editor));
}

static double length_of_breaklines(const hl_mesh *mesh)
{
    double sum = 0;
    for (uint32_t side = 0; side < mesh->corners.count; side++)
        if (mesh->side_roles.at[side] == HL_ON_BREAKLINE && side < mesh->twins.at[side])
            sum += hl_norm(hl_mesh_vector(mesh, mesh->corners.at[side], hl_side_end(mesh, side)));
    return sum;
}

/* Edges fan out from one point, so none crosses another. */
static void check_pattern(pattern kind, int count, uint32_t edge_count)
{
    const hl_work work = {0};
    hl_team team;
    hl_team_init(&team, &work);
    hl_mesh mesh;
    hl_mesh_editor editor = {&mesh, &team};
    hl_samples samples = {0};
    triangulate(&editor, &samples, kind, count);
    double longest = 0, sum = 0;
    uint32_t last = (uint32_t)mesh.points.count - 1;
    for (uint32_t i = 0; i < edge_count; i++) {
        hl_mesh_edge edge = {last / 3, last - 37 * i};
        double length = hl_norm(hl_mesh_vector(&mesh, edge.from, edge.to));
        longest = fmax(longest, length);
        sum += length;
        assert_true(HL_PUSH(samples.breaks, edge));
    }
    assert_true(hl_follow_edges(&editor, &samples.breaks, HL_ON_BREAKLINE));
    check_mesh(&mesh);
    /* Only where points lie in rows can edges overlap. */
    if (kind == GRID || kind == SURVEY_LINES || kind == SLANTED_LINES)
        assert_at_most(longest * (1 - 1e-9), length_of_breaklines(&mesh));
    else
        assert_near(length_of_breaklines(&mesh), sum, 1e-6);
    hl_samples_free(&samples);
    hl_mesh_editor_free(&editor);
    hl_mesh_free(&mesh);
}

TEST(delaunay_triangles_fill_the_hull_of_every_point)
{
    for (pattern kind = 0; kind < PATTERNS; kind++)
        check_pattern(kind, COUNT, 0);
}

TEST(breaklines_become_sides_and_the_rest_stays_delaunay)
{
    for (pattern kind = 0; kind < PATTERNS; kind++)
        check_pattern(kind, 2000, 25);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(delaunay_triangles_fill_the_hull_of_every_point),
                                       cmocka_unit_test(breaklines_become_sides_and_the_rest_stays_delaunay)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
