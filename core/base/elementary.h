/* Sines, logarithms and the like, with the same bits on every platform.
 *
 * IEEE 754 fixes the results of + - * / and sqrt, but each C library rounds these functions in its own way,
 * and a last bit can decide which vertex a line keeps. So the library has its own, made of those five
 * operations and good to a few units in the last place. As <tgmath.h> does, this header puts them in the
 * place of the standard names. Include it instead of <math.h>; a test checks that the library calls no such
 * function of the system's. */
#ifndef HL_BASE_ELEMENTARY_H
#define HL_BASE_ELEMENTARY_H

#include <math.h>

#define HL_PI 3.14159265358979323846
#define HL_SQRT2 1.41421356237309504880

/* These three lose digits past a million radians. */
double hl_sin(double x);
double hl_cos(double x);
double hl_tan(double x);
double hl_asin(double x);
double hl_acos(double x);
double hl_atan2(double y, double x);

double hl_exp(double x);
double hl_exp2(double x);
double hl_log(double x);
/* These two are exact for a whole power of their base. */
double hl_log2(double x);
double hl_log10(double x);
/* With a `y` that is not whole, the error grows with the logarithm of the result. */
double hl_pow(double x, double y);
double hl_cbrt(double x);
double hl_hypot(double x, double y);

double hl_sinh(double x);
double hl_tanh(double x);
double hl_atanh(double x);

/* Of 0 and -0, C lets a system give either. These give the second. */
static inline double hl_fmin(double a, double b)
{
    return a < b || isnan(b) ? a : b;
}

static inline double hl_fmax(double a, double b)
{
    return a > b || isnan(b) ? a : b;
}

#define fmin(...) hl_fmin(__VA_ARGS__)
#define fmax(...) hl_fmax(__VA_ARGS__)
#define sin(...) hl_sin(__VA_ARGS__)
#define cos(...) hl_cos(__VA_ARGS__)
#define tan(...) hl_tan(__VA_ARGS__)
#define asin(...) hl_asin(__VA_ARGS__)
#define acos(...) hl_acos(__VA_ARGS__)
#define atan(...) hl_atan2(__VA_ARGS__, 1)
#define atan2(...) hl_atan2(__VA_ARGS__)
#define exp(...) hl_exp(__VA_ARGS__)
#define exp2(...) hl_exp2(__VA_ARGS__)
#define log(...) hl_log(__VA_ARGS__)
#define log2(...) hl_log2(__VA_ARGS__)
#define log10(...) hl_log10(__VA_ARGS__)
#define pow(...) hl_pow(__VA_ARGS__)
#define cbrt(...) hl_cbrt(__VA_ARGS__)
#define hypot(...) hl_hypot(__VA_ARGS__)
#define sinh(...) hl_sinh(__VA_ARGS__)
#define tanh(...) hl_tanh(__VA_ARGS__)
#define atanh(...) hl_atanh(__VA_ARGS__)

/* What rounding takes from a * b, exactly, by Dekker's splitting of each factor into halves of 26 bits. This
 * is fma(a, b, -(a * b)), which not every C library gets right. The factors must be below 2^996. */
static inline double hl_product_error(double a, double b)
{
    const double splitter = 0x1p27 + 1;
    double a_high = splitter * a - (splitter * a - a), a_low = a - a_high;
    double b_high = splitter * b - (splitter * b - b), b_low = b - b_high;
    return a_high * b_high - a * b + a_high * b_low + a_low * b_high + a_low * b_low;
}

#endif
