/* A stage cannot break a guarantee, whatever it proposes. */
#include "support.h"
#include "topology/job.h"
#include "topology/revise.h"

typedef struct {
    const char *map;      /* shapes, of which the stage replaces the first */
    const char *proposed; /* its new shape, or NULL to leave it out */
    unsigned liberties;
    bool passes;
} proposal;

static bool propose(void *context, const hl_survey *survey, const uint8_t *refusals, hl_revision *revision)
{
    const proposal *own = context;
    if (refusals[0] != HL_NOT_REFUSED)
        return true;
    revision->liberties = own->liberties;
    for (size_t i = 0; i < hl_first_route(&survey->graph, 1); i++)
        hl_remove_route(revision, i, own->proposed ? HL_REPLACED : HL_BY_MIN_SIZE, HL_NONE);
    hl_shapes *added = own->proposed ? shapes_from_wkt(own->proposed) : hl_shapes_new();
    for (size_t i = 0; i < added->parts.count; i++)
        assert_true(hl_add_route(revision, 0, added->parts.at[i].kind, hl_part_path(added, i)));
    hl_shapes_free(added);
    return true;
}

static hl_status revise(const void *context, hl_survey *survey, hl_error *error)
{
    return hl_team_status(survey->team, hl_revise(survey, propose, (void *)context), error);
}

static bool is_applied(const proposal *own, hl_lock lock)
{
    hl_shapes *shapes = shapes_from_wkt(own->map);
    hl_layer_terms terms = {true, {.snap = UNITS(0), .lock = lock}, .tolerance.size = 1};
    hl_work work = {1};
    hl_team team;
    hl_map map;
    hl_rules rules;
    hl_map_result *result = NULL;
    hl_team_init(&team, &work);
    assert_ok(hl_map_of_list, &map, shapes, &terms.given, NULL, NULL);
    assert_ok(hl_rules_init, &rules, &map, &terms);
    assert_ok(hl_run_map, &(hl_map_job){&rules, &team, true, revise, own}, &result);
    GEOSGeometry *before = geos_of(shapes, 0);
    GEOSGeometry *after = hl_map_result_omission(result, 0, NULL) ? NULL : geos_of(&result->shapes, 0);
    bool applied = !after || !GEOSEquals(before, after);
    GEOSGeom_destroy(before);
    if (after)
        GEOSGeom_destroy(after);
    hl_map_result_free(result);
    hl_rules_free(&rules);
    hl_map_release(&map);
    hl_shapes_free(shapes);
    return applied;
}

#define SQUARE "POLYGON((0 0,10 0,10 10,0 10,0 0))"
#define WIDER "POLYGON((0 0,20 0,20 10,0 10,0 0))"
#define NARROWER "POLYGON((0 0,4 0,4 10,0 10,0 0))"

enum {
    EVERY_LIBERTY = HL_MAY_TOUCH | HL_MAY_PART | HL_MAY_TAKE_GROUND | HL_MAY_UNCOVER | HL_MAY_LEAVE_POINTS
};

static const hl_lock no_lock = {false, {NAN, NAN, NAN, NAN}};

TEST(a_relation_changes_only_by_a_liberty)
{
    const proposal proposals[] = {
        {SQUARE ";POINT(30 5)", WIDER, 0, true},
        {SQUARE, "POLYGON((0 0,10 10,10 0,0 10,0 0))", EVERY_LIBERTY, false},
        {"LINESTRING(0 0,9 0)", "LINESTRING(0 0,9 0,5 5,5 -5)", EVERY_LIBERTY, false},
        {SQUARE ";POLYGON((15 0,30 0,30 5,15 0))", WIDER, EVERY_LIBERTY, false},
        {SQUARE ";POLYGON((15 4,16 4,16 5,15 4))", WIDER, EVERY_LIBERTY, false},
        {SQUARE ";POLYGON((10 0,20 0,20 10,10 10,10 0))", WIDER, EVERY_LIBERTY, false},
        {SQUARE ";POLYGON((20 0,30 0,30 5,20 0))", WIDER, 0, false},
        {SQUARE ";POLYGON((20 0,30 0,30 5,20 0))", WIDER, HL_MAY_TOUCH, true},
        {SQUARE ";LINESTRING(15 -5,15 15)", WIDER, HL_MAY_TOUCH, false},
        {SQUARE ";LINESTRING(15 -5,15 15)", WIDER, HL_MAY_TAKE_GROUND, true},
        {SQUARE ";LINESTRING(7 -5,7 15)", NARROWER, 0, false},
        {SQUARE ";LINESTRING(7 -5,7 15)", NARROWER, HL_MAY_PART, true},
        {SQUARE ";LINESTRING(2 5,8 5)", NARROWER, HL_MAY_PART, false},
        {SQUARE ";LINESTRING(2 5,8 5)", NARROWER, HL_MAY_UNCOVER, true},
        {SQUARE ";POINT(15 5)", WIDER, HL_MAY_TAKE_GROUND, false},
        {SQUARE ";POINT(5 5)", NULL, HL_MAY_PART, false},
        {SQUARE ";POINT(5 5)", NULL, HL_MAY_PART | HL_MAY_LEAVE_POINTS, true},
    };
    for (size_t i = 0; i < HL_COUNT(proposals); i++)
        if (is_applied(&proposals[i], no_lock) != proposals[i].passes)
            fail_msg("proposal %zu was %s", i + 1, proposals[i].passes ? "refused" : "applied");
}

TEST(no_liberty_opens_a_lock)
{
    const proposal dropped = {SQUARE, NULL, EVERY_LIBERTY}, widened = {SQUARE, WIDER, EVERY_LIBERTY};
    assert_true(is_applied(&dropped, no_lock));
    assert_false(is_applied(&dropped, (hl_lock){true, no_lock.box}));
    assert_false(is_applied(&dropped, (hl_lock){false, {10, 10, 50, 50}}));
    assert_true(is_applied(&widened, (hl_lock){false, {-5, -5, 25, 25}}));
    assert_false(is_applied(&widened, (hl_lock){false, {-5, -5, 15, 25}}));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_relation_changes_only_by_a_liberty),
                                       cmocka_unit_test(no_liberty_opens_a_lock)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
