#include "generalize/wedges.h"
#include "support.h"

enum { COUNT = 200 };

/* Returns how many times a wedge reached a point. */
static size_t compare_from(const hl_tube *tube, size_t first, size_t wedge_count, uint64_t *seed)
{
    const hl_wedge_functions plain = hl_plain_wedge_functions(), fastest = hl_fastest_wedge_functions();
    hl_wedges one = {0};
    for (size_t i = 0; i < wedge_count; i++)
        hl_open_wedge(&one, first + i / 3,
                      hl_add(hl_tube_point(tube, first + i / 3), (hl_point){0, i % 3 * 0.4}));
    hl_wedges other = one;
    size_t reached = 0;
    for (size_t element = first + 1; element < tube->count && one.open; element++) {
        hl_point point =
            hl_add(hl_tube_point(tube, element), (hl_point){random_unit(seed), random_unit(seed)});
        unsigned reaching = plain.reaching(&one, point, tube->radius[element]);
        assert_int_equal(reaching, fastest.reaching(&other, point, tube->radius[element]));
        reached += (size_t)hl_bit_count(reaching);
        plain.narrow(&one, tube, element);
        fastest.narrow(&other, tube, element);
        assert_int_equal(one.open, other.open);
    }
    return reached;
}

TEST(vector_wedges_agree_with_plain_ones)
{
    size_t reached = 0;
    for (uint64_t line = 0, seed = 1; line < 40; line++) {
        uint8_t levels[COUNT];
        for (size_t i = 0; i < COUNT; i++)
            levels[i] = random_unit(&seed) < 0.1 ? 2 : 0;
        hl_point *points = random_line(line, COUNT, line % 2 ? 0.3 : 2);
        hl_guide guide = {
            .gauge = &(hl_gauge){1}, .points = points, .count = COUNT, .levels = levels, .share = 1};
        hl_tube tube = {0};
        assert_true(hl_tube_lay(&tube, &guide, 0, COUNT - 1));
        for (size_t first = 0; first + HL_MOST_WEDGES < COUNT; first++)
            reached += compare_from(&tube, first, 1 + first % HL_MOST_WEDGES, &seed);
        free(tube.memory.at);
        free(points);
    }
    assert_at_most(10000, reached);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(vector_wedges_agree_with_plain_ones)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
