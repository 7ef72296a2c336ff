/* The library's elementary functions against the system's in long double, whose names no macro replaces. */
#include <float.h>

#include "base/text.h"
#include "support.h"

/* In units of the last place, at the top of their range. */
static void assert_close(const char *name, double x, double own, long double exact, double units)
{
    if (!(own == (double)exact || (isnan(own) && isnan((double)exact)) ||
          fabsl(own - exact) <= units * DBL_EPSILON * fabsl(exact)))
        fail_msg("%s(%.17g) is %.17g and not %.17g", name, x, own, (double)exact);
}

#define CHECK(name, x, units) assert_close(#name, x, name(x), name##l(x), units)

static void check_all(double x, double y)
{
    /* Beside their zeros and their ends, Windows' own functions have too few digits to judge by. */
    if (fabs(x) < 1e3 && fabsl(sinl(2.0L * x)) > 1e-2 * fabs(x)) {
        CHECK(sin, x, 1);
        CHECK(cos, x, 1);
        CHECK(tan, x, 2);
    }
    if (!(fabs(x) > 0.99 && fabs(x) < 1)) {
        CHECK(asin, x, 2);
        CHECK(acos, x, 2);
    }
    CHECK(atan, x, 2);
    CHECK(log, x, 1);
    CHECK(log2, x, 2);
    CHECK(log10, x, 2);
    CHECK(cbrt, x, 1);
    CHECK(tanh, x, 3);
    CHECK(atanh, x, 2);
    if (!(fabs(x) > 700 && fabs(x) < 1100)) {
        CHECK(exp, x, 1);
        CHECK(exp2, x, 1);
        CHECK(sinh, x, 3);
    }
    assert_close("atan2", x, atan2(y, x), atan2l(y, x), 2);
    assert_close("hypot", x, hypot(x, y), hypotl(x, y), 1.5);
}

TEST(they_agree_with_the_systems)
{
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        double size = ldexp(1, (int)(24 * random_unit(&seed)) - 14);
        double x = size * (2 * random_unit(&seed) - 1), y = 8 * random_unit(&seed) - 4;
        check_all(x, y);
        assert_close("pow", x, pow(fabs(x), y), powl(fabs(x), y), 2 + 2 * fabs(y * log(fabs(x))));
        assert_close("pow", x, pow(x, round(9 * y)), powl(x, round(9 * y)), 1);
    }
    const double odd[] = {0.0, -0.0, 1, -1, 0.5, 1e-300, -1e300, 1e300, INFINITY, -INFINITY, NAN};
    for (size_t i = 0; i < HL_COUNT(odd); i++)
        for (size_t k = 0; k < HL_COUNT(odd); k++)
            check_all(odd[i], odd[k]);
}

TEST(round_arguments_give_round_results)
{
    assert_true(sin(0) == 0 && cos(0) == 1 && sin(HL_PI / 2) == 1 && cos(HL_PI) == -1);
    assert_true(sin(HL_PI) == 1.2246467991473532e-16 && cos(HL_PI / 2) == 6.123233995736766e-17);
    assert_true(atan2(1, 1) == HL_PI / 4 && atan2(1, 0) == HL_PI / 2 && atan2(-0.0, -1) == -HL_PI);
    assert_true(hypot(3, 4) == 5 && cbrt(27) == 3 && exp(0) == 1 && isnan(sin(INFINITY)));
    for (int n = -100; n <= 100; n++) {
        char typed[16];
        double power = 0;
        hl_format(typed, sizeof typed, "1e%d", n);
        hl_scan_number(typed, &power);
        assert_true(pow(10, n) == power && log10(power) == n);
        assert_true(exp2(n) == ldexp(1, n) && log2(ldexp(1, n)) == n);
    }
}

TEST(the_error_of_a_product_is_exact)
{
    /* (2^52 + a)(2^52 + b) = 2^104 + 2^52 (a + b) + ab, of which a double keeps all but ab. */
    uint64_t seed = 1;
    for (int i = 0; i < 1000; i++) {
        double a = floor(0x1p25 * random_unit(&seed)), b = floor(0x1p25 * random_unit(&seed));
        assert_true(hl_product_error(0x1p52 + a, 0x1p52 + b) == a * b);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(they_agree_with_the_systems),
        cmocka_unit_test(round_arguments_give_round_results),
        cmocka_unit_test(the_error_of_a_product_is_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
