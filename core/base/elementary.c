/* Each function brings its argument into a short range, and there sums Taylor's series as far as a double can
 * tell. */
#include "base/elementary.h"

#include "base/array.h"

/* A number with about twice a double's digits: the sum of the two. */
typedef struct {
    double high, low;
} long_number;

static const long_number quarter_turn = {1.5707963267948966, 6.123233995736766e-17};
/* Its high part has 33 bits, so that its product with an exponent is exact. */
static const long_number ln2 = {0x1.62e42fef00000p-1, 0x1.473de6af278edp-34};

static long_number exact_sum(double a, double b)
{
    double sum = a + b, part = sum - a;
    return (long_number){sum, (a - (sum - part)) + (b - part)};
}

/* The coefficients start with the constant term. */
static inline double polynomial(const double *coefficients, size_t count, double x)
{
    double sum = coefficients[count - 1];
    for (size_t i = count - 1; i-- > 0;)
        sum = sum * x + coefficients[i];
    return sum;
}

/* These two take an angle of at most an eighth of a turn. */
static double small_sine(long_number x)
{
    static const double series[] = {
        -1.0 / 6,        1.0 / 120,        -1.0 / 5040,          1.0 / 362880,
        -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000};
    double square = x.high * x.high;
    return x.high +
           (x.high * square * polynomial(series, HL_COUNT(series), square) + x.low * (1 - square / 2));
}

static double small_cosine(long_number x)
{
    static const double series[] = {1.0 / 24,        -1.0 / 720,         1.0 / 40320,         -1.0 / 3628800,
                                    1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000};
    double square = x.high * x.high;
    long_number start = exact_sum(1, -square / 2);
    return start.high +
           (start.low + (square * square * polynomial(series, HL_COUNT(series), square) - x.high * x.low));
}

/* The sine of x plus a number of quarter turns. */
static double turned_sine(double x, unsigned quarters)
{
    /* A quarter turn in three parts. The first two have 33 bits, so their products with a count below 2^20
     * are exact. */
    static const double parts[] = {0x1.921fb54400000p+0, 0x1.0b4611a600000p-34, 0x1.3198a2e037073p-69};
    if (!isfinite(x))
        return NAN;
    if (fabs(x) > 1e6)
        x = fmod(x, 2 * HL_PI);
    int count = (int)(x * (2 / HL_PI) + copysign(0.5, x));
    long_number rest = exact_sum(x - count * parts[0], -count * parts[1]);
    rest = exact_sum(rest.high, rest.low - count * parts[2]);
    quarters += (unsigned)count;
    double value = quarters % 2 ? small_cosine(rest) : small_sine(rest);
    return quarters % 4 < 2 ? value : -value;
}

double hl_sin(double x)
{
    return x == 0 ? x : turned_sine(x, 0);
}

double hl_cos(double x)
{
    return turned_sine(x, 1);
}

double hl_tan(double x)
{
    return hl_sin(x) / hl_cos(x);
}

/* For a slope from 0 to 1: the angle of the nearest whole eighth, and the small one from there. */
static long_number small_arctangent(double slope)
{
    static const long_number of_eighths[] = {{0.0, 0.0},
                                             {0.12435499454676144, -3.1253241424539383e-18},
                                             {0.24497866312686414, 1.0698755618734451e-17},
                                             {0.35877067027057225, -2.4623815582638635e-17},
                                             {0.4636476090008061, 2.2698777452961687e-17},
                                             {0.5585993153435624, -5.4556305485916264e-18},
                                             {0.6435011087932844, 1.5834785051444286e-17},
                                             {0.7188299996216245, -2.1478388444456983e-17},
                                             {0.7853981633974483, 3.061616997868383e-17}};
    static const double series[] = {-1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11, 1.0 / 13};
    int eighths = (int)(8 * slope + 0.5);
    double nearest = eighths / 8.0, rest = (slope - nearest) / (1 + slope * nearest), square = rest * rest;
    double beyond = rest * square * polynomial(series, HL_COUNT(series), square) + of_eighths[eighths].low;
    return (long_number){of_eighths[eighths].high, rest + beyond};
}

static long_number quarter_turns_less(int count, long_number angle)
{
    long_number difference = exact_sum(count * quarter_turn.high, -angle.high);
    difference.low += count * quarter_turn.low - angle.low;
    return difference;
}

double hl_atan2(double y, double x)
{
    if (isnan(x) || isnan(y))
        return NAN;
    double across = fabs(x), up = fabs(y);
    long_number angle = {0, 0};
    if (up > across)
        angle = quarter_turns_less(1, small_arctangent(across / up));
    else if (up > 0)
        angle = small_arctangent(up == across ? 1 : up / across);
    if (signbit(x))
        angle = quarter_turns_less(2, angle);
    return copysign(angle.high + angle.low, y);
}

double hl_asin(double x)
{
    return hl_atan2(x, sqrt((1 - x) * (1 + x)));
}

double hl_acos(double x)
{
    return hl_atan2(sqrt((1 - x) * (1 + x)), x);
}

/* e^x - 1, for an x of at most half of ln 2. */
static double small_growth(double x)
{
    static const double series[] = {1.0 / 2,       1.0 / 6,        1.0 / 24,        1.0 / 120,
                                    1.0 / 720,     1.0 / 5040,     1.0 / 40320,     1.0 / 362880,
                                    1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
    return x + x * x * polynomial(series, HL_COUNT(series), x);
}

/* Past this power of 2, either way, a double is infinite or zero. */
#define BEYOND_ANY_EXPONENT 1100.0

double hl_exp(double x)
{
    if (isnan(x))
        return x;
    x = HL_CLAMP(x, -BEYOND_ANY_EXPONENT, BEYOND_ANY_EXPONENT);
    int doublings = (int)(x / ln2.high + copysign(0.5, x));
    return ldexp(1 + small_growth(x - doublings * ln2.high - doublings * ln2.low), doublings);
}

double hl_exp2(double x)
{
    if (isnan(x))
        return x;
    x = HL_CLAMP(x, -BEYOND_ANY_EXPONENT, BEYOND_ANY_EXPONENT);
    int doublings = (int)(x + copysign(0.5, x));
    return ldexp(1 + small_growth((x - doublings) * (ln2.high + ln2.low)), doublings);
}

/* Writes x as m * 2^exponent with m near 1, and returns ln m, which is 2 atanh s for s = (m - 1) / (m + 1).
 */
static double log_of_mantissa(double x, int *exponent)
{
    static const double series[] = {2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,  2.0 / 11,
                                    2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21};
    *exponent = 0;
    if (x == 0)
        return -INFINITY;
    if (!(x > 0 && x < INFINITY))
        return x > 0 ? x : NAN;
    double mantissa = frexp(x, exponent);
    if (mantissa < HL_SQRT2 / 2) {
        mantissa *= 2;
        --*exponent;
    }
    double excess = mantissa - 1, s = excess / (2 + excess);
    return excess - s * (excess - s * s * polynomial(series, HL_COUNT(series), s * s));
}

double hl_log(double x)
{
    int exponent;
    double rest = log_of_mantissa(x, &exponent);
    return exponent * ln2.high + (rest + exponent * ln2.low);
}

double hl_log2(double x)
{
    int exponent;
    double rest = log_of_mantissa(x, &exponent);
    return exponent + rest / (ln2.high + ln2.low);
}

double hl_log10(double x)
{
    const double ln10 = 2.30258509299404568402;
    double result = hl_log(x) / ln10, whole = round(result);
    return hl_pow(10, whole) == x ? whole : result;
}

static long_number long_product(long_number a, long_number b)
{
    double product = a.high * b.high,
           rest = hl_product_error(a.high, b.high) + (a.high * b.low + a.low * b.high);
    return isfinite(rest) ? exact_sum(product, rest) : (long_number){product, 0};
}

static long_number long_inverse(double x)
{
    double inverse = 1 / x, rest = (1 - inverse * x - hl_product_error(inverse, x)) / x;
    return (long_number){inverse, isfinite(rest) ? rest : 0};
}

double hl_pow(double x, double y)
{
    if (y != floor(y) || fabs(y) > INT32_MAX)
        return x == 1 ? 1 : hl_exp(y * hl_log(x));
    /* By squaring, with the digits to spare that make a power of ten the same as when it is typed. */
    long_number result = {1, 0}, square = y < 0 ? long_inverse(x) : (long_number){x, 0};
    for (uint32_t left = (uint32_t)fabs(y); left; left /= 2) {
        if (left % 2)
            result = long_product(result, square);
        square = long_product(square, square);
    }
    return result.high;
}

double hl_cbrt(double x)
{
    if (x == 0 || !isfinite(x))
        return x;
    double root = copysign(hl_exp(hl_log(fabs(x)) / 3), x);
    return root + (x / (root * root) - root) / 3; /* a step of Newton's method restores the last digits */
}

double hl_hypot(double x, double y)
{
    if (isinf(x) || isinf(y))
        return INFINITY;
    /* Scaling by a power of two changes no digit, and keeps the squares in range. */
    double larger = HL_MAX(fabs(x), fabs(y)), scale = 1;
    if (larger > 0x1p500)
        scale = 0x1p-600;
    else if (larger < 0x1p-450)
        scale = 0x1p600;
    return sqrt(x * scale * (x * scale) + y * scale * (y * scale)) / scale;
}

/* e^x - 1, with all of its digits even where x is small. */
static double growth(double x)
{
    return fabs(x) < ln2.high / 2 ? small_growth(x) : hl_exp(x) - 1;
}

double hl_sinh(double x)
{
    double more = growth(fabs(x));
    return copysign(isinf(more) ? more : (more + more / (more + 1)) / 2, x);
}

double hl_tanh(double x)
{
    double less = growth(-2 * fabs(x));
    return copysign(less / (less + 2), x);
}

double hl_atanh(double x)
{
    if (fabs(x) == 1)
        return x * INFINITY;
    /* Half the logarithm of (1 + x) / (1 - x), with what rounding takes from that ratio put back. */
    long_number ratio = exact_sum(1, 2 * fabs(x) / (1 - fabs(x)));
    return copysign((hl_log(ratio.high) + ratio.low / ratio.high) / 2, x);
}
