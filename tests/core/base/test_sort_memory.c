/* Sorting, with memory to spare and with none. */
#include "support.h"

static bool memory_is_full;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);

void *__wrap_malloc(size_t size)
{
    return memory_is_full ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return __real_realloc(block, size);
}

/* Its size is no multiple of a word. */
typedef struct {
    uint32_t key, place, check;
} item;

static int by_key(const void *first, const void *second)
{
    return HL_ORDER(((const item *)first)->key, ((const item *)second)->key);
}

TEST(equal_items_keep_their_order)
{
    const uint32_t counts[] = {0, 1, 2, 3, 100, 20001}, key_counts[] = {1, 7, 100000};
    uint64_t seed = 1;
    for (size_t run = 0; run < 2 * HL_COUNT(counts) * HL_COUNT(key_counts); run++) {
        uint32_t count = counts[run / 2 % HL_COUNT(counts)], keys = key_counts[run / 2 / HL_COUNT(counts)];
        item *items = HL_NEW(item, count);
        for (uint32_t i = 0; i < count; i++) {
            uint32_t key = (uint32_t)(keys * random_unit(&seed));
            items[i] = (item){key, i, key ^ i};
        }
        memory_is_full = run % 2;
        hl_sort(items, count, sizeof *items, by_key);
        memory_is_full = false;
        for (uint32_t i = 1; i < count; i++) {
            const item *before = &items[i - 1], *own = &items[i];
            assert_true(before->key < own->key || (before->key == own->key && before->place < own->place));
            assert_int_equal(own->check, own->key ^ own->place);
        }
        free(items);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(equal_items_keep_their_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
