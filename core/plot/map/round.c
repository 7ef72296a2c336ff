#include "plot/map/round.h"

#include "base/array.h"
#include "base/elementary.h"

static double first_from(const double *steps, size_t count, double least)
{
    size_t i = 0;
    while (i + 1 < count && steps[i] < least * (1 - 1e-9))
        i++;
    return steps[i];
}

static double in_decade(const double *steps, size_t count, double least)
{
    double exponent = floor(log10(least)), power = pow(10, fabs(exponent));
    return exponent < 0 ? first_from(steps, count, least * power) / power
                        : first_from(steps, count, least / power) * power;
}

double hl_round_step(double least)
{
    static const double steps[] = {1, 2, 5, 10};
    return in_decade(steps, HL_COUNT(steps), least);
}

double hl_round_scale(double least)
{
    static const double steps[] = {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10};
    return in_decade(steps, HL_COUNT(steps), least);
}

double hl_round_angle(double least)
{
    static const double steps[] = {1, 2, 5, 10, 15, 30, 60};
    double parts = least > 1 ? 1 : least > 1.0 / 60 ? 60 : 3600;
    return (least * parts < 1 ? hl_round_step(least * parts)
                              : first_from(steps, HL_COUNT(steps), least * parts)) /
           parts;
}
