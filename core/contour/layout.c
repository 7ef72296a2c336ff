/* How elements are cut into patches. */
#include "contour/element.h"

static void add_edge(hl_layout *layout, int from, int to)
{
    layout->ends[layout->edge_count][0] = (uint8_t)from;
    layout->ends[layout->edge_count++][1] = (uint8_t)to;
}

static void add_patch(hl_layout *layout, int a, int b, int c)
{
    const int nodes[4] = {a, b, c, a};
    for (int side = 0; side < 3; side++) {
        int edge = 0;
        while (layout->ends[edge][0] != HL_MIN(nodes[side], nodes[side + 1]) ||
               layout->ends[edge][1] != HL_MAX(nodes[side], nodes[side + 1]))
            edge++;
        layout->patch_nodes[layout->patch_count][side] = (uint8_t)nodes[side];
        layout->patch_edges[layout->patch_count][side] = (uint8_t)edge;
    }
    layout->patch_count++;
}

static hl_layout outline(int corners, int node_count)
{
    hl_layout layout = {.corners = corners, .node_count = node_count};
    for (int i = 0; i < corners; i++) {
        add_edge(&layout, i, corners + i);
        add_edge(&layout, (i + 1) % corners, corners + i);
    }
    return layout;
}

hl_layout hl_fan_layout(int corners)
{
    int centre = 2 * corners;
    hl_layout layout = outline(corners, centre + 1);
    for (int i = 0; i < centre; i++)
        add_edge(&layout, i, centre);
    for (int i = 0; i < corners; i++) {
        add_patch(&layout, i, corners + i, centre);
        add_patch(&layout, corners + i, (i + 1) % corners, centre);
    }
    return layout;
}

hl_layout hl_quartered_layout(void)
{
    hl_layout layout = outline(4, 13);
    for (int i = 0; i < 4; i++)
        add_edge(&layout, 4 + i, 8);
    for (int q = 0; q < 4; q++) {
        const int around[5] = {q, 4 + q, 8, 4 + (q + 3) % 4, q};
        for (int i = 0; i < 4; i++)
            add_edge(&layout, around[i], 9 + q);
        for (int i = 0; i < 4; i++)
            add_patch(&layout, around[i], around[i + 1], 9 + q);
    }
    return layout;
}
