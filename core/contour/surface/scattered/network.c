/* Nielson's minimum norm network. A cubic along each side joins the heights and gradients at its ends, and
 * the gradients are those that bend the cubics least. Sides reach across the gaps between survey tracks,
 * where a point's nearest neighbours do not. The weights were chosen by the errors at withheld points in
 * bench/surveys.py. */
#include "contour/surface/scattered/gradients.h"

/* Each round at least halves what is left to settle. */
enum { ROUNDS = 5, GRAIN = 2048 };
/* Steiner points settle more slowly, even when each move goes this many times as far as it need. */
enum { STEINER_ROUNDS = 12 };
#define OVERRELAXATION 1.4
/* A side counts as at least this share of the mean length of those round its point. Otherwise two close
 * points with different heights would throw the surface far off. */
#define SHORTEST 0.35
/* The slope along a line or a breakline is known, so it counts as this many sides. */
enum { LINE_WEIGHT = 16 };
/* A Steiner point gives way to the gradients beside it, so the side to one counts as this many. Otherwise the
 * noise along a wandering track would tilt the surface across it. */
enum { STEINER_WEIGHT = 8 };
/* Twisting a side costs this share of bending it. A point whose sides all run along a track then takes the
 * slope across from its neighbours, and not from its noise. */
#define TWIST 0.03
/* A Steiner point in a bay counts only where nothing else does. */
#define BAY_WEIGHT 1e-4

typedef struct {
    hl_mesh *mesh;
    const hl_contouring *settings;
    float *weights;         /* one for each neighbour */
    const hl_point *before; /* NULL in the first round, which fits a plane */
    hl_point *after;
    hl_indices unsettled; /* the Steiner points and their neighbours */
} network;

static double importance_of(const hl_mesh *mesh, uint32_t point, uint32_t link)
{
    uint32_t other = mesh->neighbours[link];
    if (mesh->neighbour_roles[link] >= HL_ON_LINE)
        return LINE_WEIGHT;
    if (mesh->roles.at[other] == HL_IN_BAY && mesh->roles.at[point] != HL_IN_BAY)
        return BAY_WEIGHT;
    return hl_is_steiner(mesh, other) && !hl_is_steiner(mesh, point) ? STEINER_WEIGHT : 1;
}

static bool weigh_sides(void *context, size_t point, int worker)
{
    (void)worker;
    const network *net = context;
    const hl_mesh *mesh = net->mesh;
    uint32_t first = mesh->starts[point], end = mesh->starts[point + 1];
    double mean = 0;
    for (uint32_t i = first; i < end; i++)
        mean += hl_norm(hl_mesh_vector(mesh, (uint32_t)point, mesh->neighbours[i])) / (end - first);
    for (uint32_t i = first; i < end; i++) {
        hl_point e = hl_times(hl_mesh_vector(mesh, (uint32_t)point, mesh->neighbours[i]), 1 / mean);
        double length2 = hl_dot(e, e) + SHORTEST * SHORTEST;
        net->weights[i] = (float)(importance_of(mesh, (uint32_t)point, i) / (length2 * sqrt(length2)));
    }
    return true;
}

static bool relax_gradient(void *context, size_t point, int worker)
{
    (void)worker;
    const network *net = context;
    const hl_mesh *mesh = net->mesh;
    double xx = 0, xy = 0, yy = 0;
    hl_point sum = {0, 0}, around = {0, 0};
    for (uint32_t i = mesh->starts[point]; i < mesh->starts[point + 1]; i++) {
        uint32_t other = mesh->neighbours[i];
        hl_point e = hl_mesh_vector(mesh, (uint32_t)point, other), weighted = hl_times(e, net->weights[i]);
        double step = mesh->z.at[other] - mesh->z.at[point];
        /* This change along the side would leave its cubic with no curvature at this end. */
        if (net->before && mesh->neighbour_roles[i] != HL_ON_BREAKLINE)
            step += (step - hl_dot(net->before[other], e)) / 2;
        if (net->before)
            around = hl_along(around, net->before[other], hl_dot(weighted, e));
        sum = hl_along(sum, weighted, step);
        xx += weighted.x * e.x;
        xy += weighted.x * e.y;
        yy += weighted.y * e.y;
    }
    double twist = net->before ? TWIST * (xx + yy) : 0;
    sum = hl_along(sum, around, TWIST);
    xx += twist;
    yy += twist;
    /* In the first round, the tip of a sliver knows only the slope along it. */
    double determinant = xx * yy - xy * xy, trace = xx + yy;
    hl_point gradient =
        determinant > 1e-12 * trace * trace
            ? hl_times((hl_point){yy * sum.x - xy * sum.y, xx * sum.y - xy * sum.x}, 1 / determinant)
            : hl_times(sum, trace > 0 ? 1 / trace : 0);
    net->after[point] = hl_limit_gradient(mesh, net->settings, (uint32_t)point, gradient);
    return true;
}

/* A cubic bends least when its rise is the mean of what the gradients at its ends give. */
static void relax_heights(const network *net)
{
    hl_mesh *mesh = net->mesh;
    HL_EACH (const hl_steiner_point, steiner, mesh->steiner_points) {
        double sum = 0, weight = 0, *z = &mesh->z.at[steiner->point];
        for (uint32_t i = mesh->starts[steiner->point]; i < mesh->starts[steiner->point + 1]; i++) {
            uint32_t other = mesh->neighbours[i];
            hl_point both = hl_add(net->after[steiner->point], net->after[other]);
            sum += net->weights[i] *
                   (mesh->z.at[other] - hl_dot(both, hl_mesh_vector(mesh, steiner->point, other)) / 2);
            weight += net->weights[i];
        }
        if (weight > 0)
            *z = HL_CLAMP(*z + OVERRELAXATION * (sum / weight - *z), steiner->low, steiner->high);
    }
}

static bool relax_unsettled(void *context, size_t item, int worker)
{
    return relax_gradient(context, ((network *)context)->unsettled.at[item], worker);
}

static bool list_unsettled(network *net)
{
    const hl_mesh *mesh = net->mesh;
    bool *listed = HL_NEW(bool, mesh->points.count), ok = listed != NULL;
    for (size_t i = 0; ok && i < mesh->steiner_points.count; i++) {
        uint32_t point = mesh->steiner_points.at[i].point;
        listed[point] = true;
        for (uint32_t k = mesh->starts[point]; k < mesh->starts[point + 1]; k++)
            listed[mesh->neighbours[k]] = true;
    }
    for (uint32_t point = 0; ok && point < mesh->points.count; point++)
        ok = !listed[point] || HL_PUSH(net->unsettled, point);
    free(listed);
    return ok;
}

static bool relax_steiner_points(network *net, hl_team *team, hl_point *latest, hl_point *spare)
{
    bool ok = list_unsettled(net);
    net->before = latest;
    net->after = memcpy(spare, latest, net->mesh->points.count * sizeof *spare);
    for (int round = 0; ok && round < STEINER_ROUNDS; round++) {
        relax_heights(net);
        ok = hl_team_parallel(team, net->unsettled.count, GRAIN, relax_unsettled, net);
        HL_EACH (const uint32_t, point, net->unsettled)
            latest[*point] = spare[*point];
    }
    return ok;
}

bool hl_relax_network(hl_mesh *mesh, const hl_contouring *settings, hl_team *team, hl_point *gradients)
{
    size_t count = mesh->points.count;
    hl_point *spare = HL_NEW(hl_point, count);
    network net = {mesh, settings, HL_NEW(float, mesh->starts[count])};
    bool ok = spare && net.weights && hl_team_parallel(team, count, GRAIN, weigh_sides, &net);
    for (int left = ROUNDS; ok && left-- > 0; net.before = net.after) {
        net.after = left % 2 ? spare : gradients;
        ok = hl_team_parallel(team, count, GRAIN, relax_gradient, &net);
    }
    ok = ok && (!mesh->steiner_points.count || relax_steiner_points(&net, team, gradients, spare));
    free(spare);
    free(net.weights);
    free(net.unsettled.at);
    return ok;
}
