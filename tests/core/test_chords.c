/* The chords of circular arcs have the topology of the arcs, which is worked out here from centres and radii.
 */
#include "geometry/chords/chords.h"
#include "support.h"

enum { CIRCLES = 12, DOTS = 40 };

typedef struct {
    hl_point centre;
    double radius;
} circle;

static hl_point point_on(circle ring, double angle)
{
    return hl_along(ring.centre, (hl_point){cos(angle), sin(angle)}, ring.radius);
}

/* A point if there is one vertex, and else a circular string. */
static void add_geometry(hl_shapes *shapes, const hl_point *points, uint32_t count, double tolerance)
{
    hl_bytes wkb = {0};
    hl_put_fixed(&wkb, 1, 1);
    hl_put_fixed(&wkb, count == 1 ? 1 : 8, 4);
    if (count > 1)
        hl_put_fixed(&wkb, count, 4);
    hl_put(&wkb, points, count * sizeof *points);
    assert_ok(hl_shapes_add_wkb, shapes, 0, wkb.data, wkb.size, tolerance);
    hl_bytes_free(&wkb);
}

static void add_circle(hl_shapes *shapes, circle ring, uint64_t *seed, double tolerance)
{
    double start = 7 * random_unit(seed), way = random_unit(seed) < 0.5 ? -1 : 1;
    hl_point points[5];
    for (size_t i = 0; i < 4; i++)
        points[i] = point_on(ring, start + way * ((double)i + 0.7 * random_unit(seed)) * HL_PI / 2);
    points[4] = points[0];
    add_geometry(shapes, points, 5, tolerance);
}

/* Most are the one before again, or nearly touch it from inside or outside. */
static circle next_circle(circle last, uint64_t *seed)
{
    double kind = random_unit(seed), angle = 7 * random_unit(seed), radius = 5 + 40 * random_unit(seed);
    double hair = pow(10, -5 * random_unit(seed));
    if (random_unit(seed) < 0.5)
        hair = -hair;
    if (kind < 0.15)
        return last;
    if (kind < 0.4)
        return (circle){last.centre, last.radius + hair};
    double apart = kind < 0.7 ? last.radius + radius : last.radius - radius;
    return (circle){point_on((circle){last.centre, apart + hair}, angle), radius};
}

static bool surrounds(hl_path ring, hl_point point)
{
    bool inside = false;
    for (size_t i = 1; i < ring.count; i++) {
        hl_point a = ring.points[i - 1], b = ring.points[i];
        if ((a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x))
            inside = !inside;
    }
    return inside;
}

static void check_pair(const hl_shapes *shapes, const circle *circles, size_t i, size_t j)
{
    double apart = hl_distance(circles[i].centre, circles[j].centre);
    GEOSGeometry *a = geos_of(shapes, i), *b = geos_of(shapes, j);
    if (apart == 0 && circles[i].radius == circles[j].radius)
        assert_int_equal(GEOSEquals(a, b), 1);
    else
        assert_int_equal(GEOSIntersects(a, b), apart < circles[i].radius + circles[j].radius &&
                                                   apart > fabs(circles[i].radius - circles[j].radius));
    GEOSGeom_destroy(a);
    GEOSGeom_destroy(b);
}

static void check_random_circles(uint64_t seed)
{
    const double tolerance = 0.5;
    hl_shapes source = {0}, room = {0};
    circle circles[CIRCLES] = {{{seed % 2 ? 5e5 : 0, 0}, 30}};
    for (size_t i = 0; i < CIRCLES; i++) {
        circles[i] = i ? next_circle(circles[i - 1], &seed) : circles[0];
        add_circle(&source, circles[i], &seed, tolerance);
    }
    for (size_t i = 0; i < DOTS; i++) {
        circle beside = circles[i % CIRCLES];
        beside.radius += (random_unit(&seed) - 0.7) * tolerance;
        hl_point dot = point_on(beside, 7 * random_unit(&seed));
        add_geometry(&source, &dot, 1, 0);
    }
    const hl_shapes *shapes = &source;
    assert_true(hl_choose_chords(&shapes, (hl_chord_rules){0}, &room));
    for (size_t i = 0; i < CIRCLES; i++) {
        hl_path ring = hl_shapes_part(shapes, i, 0, NULL);
        for (size_t k = 1; k < ring.count; k++) {
            hl_point middle = hl_between(ring.points[k - 1], ring.points[k], 0.5);
            assert_near(hl_distance(ring.points[k], circles[i].centre), circles[i].radius, 1e-5);
            assert_near(hl_distance(middle, circles[i].centre), circles[i].radius, tolerance);
        }
        for (size_t j = 0; j < i; j++)
            check_pair(shapes, circles, i, j);
        for (size_t j = CIRCLES; j < CIRCLES + DOTS; j++) {
            hl_point dot = hl_shapes_part(shapes, j, 0, NULL).points[0];
            assert_int_equal(surrounds(ring, dot), hl_distance(dot, circles[i].centre) < circles[i].radius);
        }
    }
    assert_at_most((double)shapes->points.count, 15.0 * (double)source.points.count);
    hl_shapes_release(&source);
    hl_shapes_release(&room);
}

TEST(chords_meet_and_surround_what_their_circles_do)
{
    for (uint64_t seed = 1; seed <= 200; seed++)
        check_random_circles(seed);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(chords_meet_and_surround_what_their_circles_do)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
