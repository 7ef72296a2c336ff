#include "support.h"
#include "topology/cells/members.h"

static double area_of_pieces(const hl_stock *shape, hl_box cell)
{
    const hl_backlog everywhere = {.is_everywhere = true};
    hl_clipping clipping = {.backlog = &everywhere};
    hl_members members = {0};
    hl_stock pieces = {0};
    assert_true(hl_list_members(shape, &everywhere, &members) &&
                hl_box_stretches(shape, &clipping.stretches) && hl_begin_shape(&pieces.shapes, 0) &&
                hl_add_pieces(shape, members.at, &clipping, cell, &pieces));
    double area = 0;
    for (size_t i = 0; i < pieces.shapes.parts.count; i++) {
        hl_path ring = hl_part_path(&pieces.shapes, i);
        area += fabs(hl_ring_area2(ring.points, ring.count)) / 2;
    }
    free(members.at);
    free(clipping.stretches.boxes.at);
    free(clipping.stretches.firsts.at);
    hl_stock_free(&pieces);
    return area;
}

/* The diagonal side of the triangle runs through the first corner of the cell, but for rounding. */
static void a_side_may_run_through_the_corner_of_a_cell(void **state)
{
    (void)state;
    const hl_point origin = {500000, 4980000}, ring[] = {{-50, -50}, {15, -50}, {15, 15}, {-50, -50}};
    hl_stock shape = {0};
    assert_true(hl_begin_shape(&shape.shapes, 0) && hl_add_form(&shape.shapes, HL_WKB_POLYGON, 0, 1) &&
                hl_begin_part(&shape.shapes, (hl_part){.kind = HL_SHELL}));
    for (size_t i = 0; i < HL_COUNT(ring); i++)
        assert_true(hl_add_vertex(&shape.shapes, hl_add(origin, ring[i]), 0, 0) && HL_PUSH(shape.marks, 0));
    uint64_t seed = 1;
    for (int i = 0; i < 1000; i++) {
        double shift = random_unit(&seed);
        hl_point corner = {origin.x + shift, origin.y + shift};
        double area = area_of_pieces(&shape, (hl_box){corner.x, corner.y, corner.x + 30, corner.y + 30});
        assert_true(fabs(area - (15 - shift) * (15 - shift) / 2) < 1e-3);
    }
    hl_stock_free(&shape);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_side_may_run_through_the_corner_of_a_cell)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
