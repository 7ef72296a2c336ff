/* Tells lakes and seas from the treads of a slope that has been rounded. Both are level, but a tread is near
 * a step down to more level ground, and water is not. */
#include "contour/surface/grid/steps.h"

/* In samples. Water is level for OPEN_WATER each way, or for one where it has a steep bank; it runs on for
 * INLET into bays; and a tread is within TREAD of its step. */
enum { OPEN_WATER = 4, INLET = 12, TREAD = 22 };
_Static_assert(2 + TREAD + INLET <= HL_WATER_REACH, "the flags must not reach past the margin");

/* The flags of a sample. The first four say which neighbours have its height. */
enum { AS_LEFT = 1, AS_RIGHT = 2, AS_ABOVE = 4, AS_BELOW = 8, AS_ALL = 15 };
enum { NEAR_STEP = 1, NEAR_SHORE = 2, NEAR_BANK = 4, WATER = 8 };

/* The flags have a row of zeros before and after them. */
typedef struct {
    size_t columns, count;
    uint8_t *same, *flags, *spare;
} flag_grid;

/* Passes some flags on to the neighbours of equal height, a number of times. */
static void spread(flag_grid *grid, uint8_t which, int times)
{
    ptrdiff_t columns = (ptrdiff_t)grid->columns, count = (ptrdiff_t)grid->count;
    for (int time = 0; time < times; time++) {
        const uint8_t *same = grid->same, *from = grid->flags;
        uint8_t *restrict to = grid->spare;
        for (ptrdiff_t i = 0; i < count; i++) {
            uint8_t left = from[i - 1], right = from[i + 1], above = from[i - columns],
                    below = from[i + columns];
            uint8_t beside = (uint8_t)((same[i] & AS_LEFT ? left : 0) | (same[i] & AS_RIGHT ? right : 0) |
                                       (same[i] & AS_ABOVE ? above : 0) | (same[i] & AS_BELOW ? below : 0));
            to[i] = from[i] | (beside & which);
        }
        HL_SWAP(uint8_t *, grid->flags, grid->spare);
    }
}

/* Compares each sample from `first` to `end` with the one `by` further on. A hole differs from nothing. */
static void compare(flag_grid *grid, const double *z, size_t first, size_t end, size_t by, double step)
{
    uint8_t onward = by == 1 ? AS_RIGHT : AS_BELOW, back = by == 1 ? AS_LEFT : AS_ABOVE;
    uint8_t *restrict same = grid->same, *restrict flags = grid->flags;
    for (size_t i = first; i < end; i++) {
        double rise = z[i + by] - z[i];
        uint8_t edge = (uint8_t)((fabs(rise) > 0) * NEAR_SHORE | (fabs(rise) > step) * NEAR_BANK);
        same[i] |= rise == 0 ? onward : 0;
        same[i + by] |= rise == 0 ? back : 0;
        flags[i] |= edge;
        flags[i + by] |= edge;
    }
}

static void find_steps(flag_grid *grid, const double *z, size_t first, size_t end, size_t by, double step)
{
    for (size_t i = first; i < end; i++) {
        if (!(grid->flags[i] & grid->flags[i + by] & NEAR_SHORE))
            continue;
        double rise = z[i + by] - z[i];
        size_t high = rise > 0 ? i + by : i, low = rise > 0 ? i : i + by;
        if (rise != 0 && fabs(rise) <= step && grid->same[low])
            grid->flags[high] |= NEAR_STEP;
    }
}

static void for_each_pair(flag_grid *grid, const double *z, double step,
                          void (*visit)(flag_grid *, const double *, size_t, size_t, size_t, double))
{
    for (size_t first = 0; first < grid->count; first += grid->columns)
        visit(grid, z, first, first + grid->columns - 1, 1, step);
    visit(grid, z, 0, grid->count - grid->columns, grid->columns, step);
}

bool hl_find_water(const double *heights, size_t columns, size_t rows, double step, uint8_t *water)
{
    size_t count = columns * rows;
    uint8_t *room = HL_NEW(uint8_t, 3 * (count + columns));
    if (!room)
        return false;
    flag_grid grid = {columns, count, room, room + count + columns, room + 2 * (count + columns)};
    for_each_pair(&grid, heights, step, compare);
    for_each_pair(&grid, heights, step, find_steps);
    spread(&grid, NEAR_STEP | NEAR_SHORE | NEAR_BANK, OPEN_WATER - 1);
    spread(&grid, NEAR_STEP, TREAD - (OPEN_WATER - 1));
    for (size_t i = 0; i < count; i++) {
        uint8_t flags = grid.flags[i];
        bool open = !(flags & NEAR_SHORE) || (flags & NEAR_BANK && grid.same[i] == AS_ALL);
        grid.flags[i] |= open && !(flags & NEAR_STEP) ? WATER : 0;
    }
    spread(&grid, WATER, INLET);
    for (size_t i = 0; i < count; i++)
        water[i] = (grid.flags[i] & WATER) != 0;
    free(room);
    return true;
}
