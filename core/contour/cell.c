#include "contour/cell.h"

static double mean(double a, double b)
{
    return (a + b) / 2;
}

/* Each corner's tangent plane gives the controls of its two edges and a height at the middle of its quarter.
 * Smoothness makes every other control and height a mean of those. */
static void fill_heights(hl_element *element, const hl_cell *cell)
{
    double *z = element->heights, *c = element->controls, inward[4];
    for (int q = 0; q < 4; q++) {
        double along = (q == 0 || q == 3 ? 0.25 : -0.25) * cell->along[q], down = (q < 2 ? 0.25 : -0.25) * cell->down[q];
        z[q] = cell->z[q];
        c[2 * q] = z[q] + (q & 1 ? down : along);
        c[(2 * q + 7) & 7] = z[q] + (q & 1 ? along : down);
        inward[q] = z[q] + (along + down);
    }
    for (int side = 0; side < 4; side++) {
        z[4 + side] = mean(c[2 * side], c[2 * side + 1]);
        c[8 + side] = mean(inward[side], inward[(side + 1) & 3]);
    }
    z[8] = mean(c[8], c[10]);
    for (int q = 0; q < 4; q++) {
        const double around[5] = {c[(2 * q + 7) & 7], c[2 * q], c[8 + q], c[8 + ((q + 3) & 3)], c[(2 * q + 7) & 7]};
        for (int i = 0; i < 4; i++)
            c[12 + 4 * q + i] = mean(around[i], around[i + 1]);
        z[9 + q] = mean(c[12 + 4 * q], c[14 + 4 * q]);
    }
}

bool hl_trace_cell(hl_tracer *tracer, const hl_layout *layout, const hl_grid *grid, const hl_cell *cell)
{
    static const hl_point places[HL_MOST_NODES] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0.5, 0}, {1, 0.5}, {0.5, 1}, {0, 0.5},
        {0.5, 0.5}, {0.25, 0.25}, {0.75, 0.25}, {0.75, 0.75}, {0.25, 0.75}};
    hl_element element;
    for (int i = 0; i < HL_MOST_NODES; i++)
        element.nodes[i] = hl_grid_point(grid, (double)cell->column + places[i].x, (double)cell->row + places[i].y);
    fill_heights(&element, cell);
    /* An outer edge is named by the sample that it leaves, and by the way that it goes. */
    const uint64_t first = cell->row * grid->columns + cell->column,
                   samples[4] = {first, first + 1, first + grid->columns + 1, first + grid->columns};
    for (int side = 0; side < 4; side++) {
        bool open = cell->open[side];
        element.names[2 * side] = open ? HL_LOOSE_END : 1 + 4 * samples[side] + (uint64_t)side;
        element.names[2 * side + 1] = open ? HL_LOOSE_END : 1 + 4 * samples[(side + 1) & 3] + (uint64_t)((side + 2) & 3);
    }
    return hl_trace_element(tracer, layout, &element);
}
