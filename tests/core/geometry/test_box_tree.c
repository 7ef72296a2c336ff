#include "geometry/index/box_tree.h"
#include "support.h"

enum { COUNT = 30000, SIDE = 100 };

/* On a coarse lattice, so that many have equal centres and many only touch. */
static hl_box random_box(uint64_t *seed)
{
    double x = floor(SIDE * random_unit(seed)), y = floor(SIDE * random_unit(seed));
    return (hl_box){x, y, x + floor(3 * random_unit(seed)), y + floor(3 * random_unit(seed))};
}

static hl_box *random_boxes(uint64_t *seed)
{
    hl_box *boxes = HL_NEW(hl_box, COUNT);
    for (size_t i = 0; i < COUNT; i++)
        boxes[i] = i % 10 == 0 ? HL_EMPTY_BOX : random_box(seed);
    return boxes;
}

static bool count_visit(void *visits, size_t item)
{
    ((uint8_t *)visits)[item]++;
    return true;
}

TEST(a_search_visits_just_the_boxes_that_meet_its_own)
{
    uint64_t seed = 1;
    hl_box *boxes = random_boxes(&seed);
    hl_box_tree tree;
    assert_true(hl_box_tree_build(&tree, boxes, COUNT));
    for (size_t search = 0; search < 50; search++) {
        hl_box window = random_box(&seed);
        size_t grown = 1 + search * 7, first_slot = search % 2 ? (size_t)(COUNT * random_unit(&seed)) : 0;
        hl_box_tree_grow(&tree, grown, window);
        boxes[grown] = hl_box_join(boxes[grown], window);
        uint8_t visits[COUNT] = {0};
        assert_true(hl_box_tree_search(&tree, window, first_slot, count_visit, visits));
        for (size_t i = 0; i < COUNT; i++)
            assert_int_equal(visits[i], hl_boxes_meet(boxes[i], window) && tree.slots[i] >= first_slot);
    }
    hl_box_tree_free(&tree);
    free(boxes);
}

TEST(threads_build_the_same_tree)
{
    uint64_t seed = 2;
    hl_box *boxes = random_boxes(&seed);
    hl_box_tree one, other;
    assert_true(hl_box_tree_build(&one, boxes, COUNT));
    assert_true(hl_box_tree_build_on(3, &other, boxes, COUNT));
    assert_memory_equal(one.items, other.items, COUNT * sizeof *one.items);
    hl_box_tree_free(&one);
    hl_box_tree_free(&other);
    free(boxes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_search_visits_just_the_boxes_that_meet_its_own),
        cmocka_unit_test(threads_build_the_same_tree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
