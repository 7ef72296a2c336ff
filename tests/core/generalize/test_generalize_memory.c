#include "hyperline/generalize.h"
#include "memory_support.h"

static int way;

static hl_status generalize(const hl_shapes *shapes)
{
    hl_generalize_options options = hl_generalize_defaults();
    options.work.threads = 1;
    options.accuracy.tolerance = way == 4 ? (hl_length){0} : UNITS(1);
    options.vertices.value = way == 4 ? 50 : 0;
    options.min_size = UNITS(0.5);
    options.min_width = UNITS(way == 1);
    options.precision = way == 5 ? UNITS(0.25) : (hl_length){0};
    options.keep_area = way == 0;
    options.smooth = way == 1 ? hl_then_smooth(HL_RELAX) : way == 2 ? hl_then_smooth(HL_AKIMA) : 0;
    options.rules.scope = way == 3 ? HL_SCOPE_SELF : HL_SCOPE_LAYER;
    hl_shapes *result = NULL;
    HL_TRY(hl_generalize(shapes, &options, &result, NULL));
    hl_shapes_free(result);
    return HL_OK;
}

TEST(generalizing)
{
    for (way = 0; way < 6; way++)
        fail_each_allocation(generalize);
}

static hl_theme theme;

/* At this scale a unit is half a millimetre. */
static hl_status draw_buildings(const hl_shapes *shapes)
{
    hl_generalize_options options = hl_generalize_defaults();
    options.work.threads = 1;
    options.ground = (hl_ground){HL_GROUND_PLANE, 25};
    options.accuracy.scale = 50000;
    options.symbol_width = 0.0004;
    options.square = 1;
    options.theme = theme;
    hl_shapes *result = NULL;
    HL_TRY(hl_generalize(shapes, &options, &result, NULL));
    hl_shapes_free(result);
    return HL_OK;
}

TEST(drawing_buildings)
{
    theme = HL_THEME_NONE;
    fail_each_allocation(draw_buildings);
    theme = HL_THEME_BUILDINGS;
    fail_each_allocation(draw_buildings);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(generalizing), cmocka_unit_test(drawing_buildings)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
