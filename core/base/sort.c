/* A merge sort. */
#include "base/sort.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Most sorts are of a few dozen items, and need no more room than this on the stack. */
enum { STACK_BYTES = 8192 };

typedef struct {
    size_t size;
    bool has_context; /* which of the two functions compares */
    int (*compare)(const void *first, const void *second);
    int (*compare_with)(const void *first, const void *second, void *context);
    void *context;
    char *spare; /* room for `spare_count` items */
    size_t spare_count;
} sorting;

static bool in_order(const sorting *job, const char *first, const char *second)
{
    return (job->has_context ? job->compare_with(first, second, job->context)
                             : job->compare(first, second)) <= 0;
}

/* Word by word, which for small items is quicker than a call of memcpy. */
static void copy_item(char *to, const char *from, size_t size)
{
    size_t done = 0;
    for (; done + sizeof(uint64_t) <= size; done += sizeof(uint64_t))
        memcpy(to + done, from + done, sizeof(uint64_t));
    for (; done < size; done++)
        to[done] = from[done];
}

static void merge_through_spare(const sorting *job, char *to, size_t left_count, size_t right_count)
{
    size_t size = job->size;
    const char *left = memcpy(job->spare, to, left_count * size), *left_end = left + left_count * size;
    const char *right = to + left_count * size, *right_end = right + right_count * size;
    for (; left < left_end && right < right_end; to += size) {
        if (in_order(job, left, right)) {
            copy_item(to, left, size);
            left += size;
        } else {
            copy_item(to, right, size);
            right += size;
        }
    }
    memcpy(to, left, (size_t)(left_end - left));
}

static void reverse_bytes(char *first, char *end)
{
    for (; first + 1 < end; first++, end--) {
        char swapped = *first;
        *first = end[-1];
        end[-1] = swapped;
    }
}

/* How many of some sorted items belong before `pivot`, which was ahead of them all. */
static size_t count_before(const sorting *job, const char *items, size_t count, const char *pivot)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (in_order(job, pivot, items + middle * job->size))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Merges two sorted runs that lie side by side. If the left one does not fit into the spare room, its middle
 * item is rotated into place, which leaves a smaller merge on each side of it. */
static void merge(const sorting *job, char *items, size_t left_count, size_t right_count)
{
    size_t size = job->size;
    char *right = items + left_count * size;
    if (!left_count || !right_count || in_order(job, right - size, right))
        return;
    if (left_count <= job->spare_count) {
        merge_through_spare(job, items, left_count, right_count);
        return;
    }
    size_t half = left_count / 2;
    char *pivot = items + half * size;
    size_t passing = count_before(job, right, right_count, pivot);
    reverse_bytes(pivot, right);
    reverse_bytes(right, right + passing * size);
    reverse_bytes(pivot, right + passing * size);
    merge(job, items, half, passing);
    merge(job, pivot + (passing + 1) * size, left_count - half - 1, right_count - passing);
}

static void sort_run(const sorting *job, char *items, size_t count)
{
    size_t half = count / 2;
    if (half > 1)
        sort_run(job, items, half);
    if (count - half > 1)
        sort_run(job, items + half * job->size, count - half);
    merge(job, items, half, count - half);
}

static void sort_all(sorting job, void *items, size_t count)
{
    if (count < 2)
        return;
    uint64_t on_stack[STACK_BYTES / sizeof(uint64_t)];
    size_t wanted = count / 2 * job.size;
    char *on_heap = wanted > sizeof on_stack ? malloc(wanted) : NULL;
    job.spare = on_heap ? on_heap : (char *)on_stack;
    job.spare_count = (on_heap ? wanted : sizeof on_stack) / job.size;
    sort_run(&job, items, count);
    free(on_heap);
}

void hl_sort(void *items, size_t count, size_t size, int (*compare)(const void *first, const void *second))
{
    sort_all((sorting){.size = size, .compare = compare}, items, count);
}

void hl_sort_with(void *items, size_t count, size_t size,
                  int (*compare)(const void *first, const void *second, void *context), void *context)
{
    sort_all((sorting){.size = size, .has_context = true, .compare_with = compare, .context = context}, items,
             count);
}
