#include "contour/trace/levels.h"

#include "base/option_table.h"
#include "base/text.h"
#include "contour/numbers.h"

static void sort_levels(hl_doubles *values)
{
    size_t count = values->count;
    HL_SORT(*values, hl_order_numbers);
    values->count = HL_MIN(count, 1);
    for (size_t i = 1; i < count; i++)
        if (values->at[i] != HL_LAST(*values))
            values->at[values->count++] = values->at[i];
}

/* A list such as 300/400/500 has its index lines where INTERVAL=100 would have them. */
static double first_number_of(const hl_doubles *values)
{
    double step = values->count > 1 ? values->at[1] - values->at[0] : NAN,
           first = round(values->at[0] / step);
    for (size_t i = 0; i < values->count; i++)
        if (!(fabs(values->at[i] / step - first - (double)i) < 1e-6))
            return 0;
    return first;
}

hl_status hl_levels_list(hl_levels *levels, const hl_contour_options *options, hl_error *error)
{
    hl_doubles *values = &levels->values;
    size_t count = options->level_values ? options->level_count : 0;
    if (options->levels) {
        count = 1;
        for (const char *at = options->levels; *at; at++)
            if (*at == '/')
                count++;
    }
    if (count == 0)
        return HL_OK;
    if (count > HL_MAX_LEVELS)
        return hl_fail(error, HL_LIMIT, "LEVELS has %zu values, and the limit is %d", count, HL_MAX_LEVELS);
    HL_TRY(hl_allocated(HL_RESIZE(*values, count), error));
    if (!options->levels)
        memcpy(values->at, options->level_values, count * sizeof(double));
    else if (hl_parse_list(options->levels, values->at, count) != count)
        return hl_fail(error, HL_INVALID,
                       "LEVELS=%.200s is not valid: give numbers joined by /, such as 100/200/500",
                       options->levels);
    for (size_t i = 0; i < count; i++)
        if (!(fabs(values->at[i]) <= 1e100))
            return hl_fail(error, HL_INVALID, "level %zu is not a number within 1e100 of zero", i + 1);
    levels->listed = count;
    return HL_OK;
}

/* The decimal number that `value` is a rounding of, in a sum whose terms are about `size`: 3 x 0.1 is 0.3. */
static double as_typed(double value, double size)
{
    double digits = size > 0 ? 14 - ceil(log10(size)) : 0, power = pow(10, fabs(digits));
    double typed = digits >= 0 ? round(value * power) / power : round(value / power) * power;
    return fabs(digits) <= 22 && fabs(typed - value) <= 0x1p-51 * size ? typed + 0.0 : value;
}

double hl_round_interval(double lowest, double highest)
{
    static const double steps[] = {2, 2.5, 5, 10};
    double range = highest - lowest > 1e-10 * fabs(highest) ? highest - lowest : fabs(highest);
    double wanted = fmax(range > 0 ? range / 20 : 1, 1e-100), power = pow(10, floor(log10(wanted))),
           best = power;
    for (size_t i = 0; i < HL_COUNT(steps); i++)
        if (fabs(log(steps[i] * power / wanted)) < fabs(log(best / wanted)))
            best = steps[i] * power;
    return as_typed(best, best);
}

static double step_level(double base, double interval, double number)
{
    return as_typed(base + number * interval, fabs(base) + fabs(number * interval));
}

static hl_status add_steps(hl_doubles *values, double base, const hl_contour_report *report,
                           const char *advice, hl_error *error)
{
    double interval = report->interval, lowest = report->lowest, highest = report->highest,
           range = highest - lowest;
    if (range / interval > HL_MAX_LEVELS)
        return hl_fail(
            error, HL_LIMIT,
            "the heights run from %.9g to %.9g, so INTERVAL=%g gives %.3g levels, and the limit is "
            "%d: raise INTERVAL%s",
            lowest, highest, interval, range / interval, HL_MAX_LEVELS, advice);
    if (interval < 1e-13 * (fabs(lowest) + fabs(base)))
        return hl_fail(error, HL_LIMIT,
                       "INTERVAL=%g is lost in the rounding of heights near %g and BASE=%g: raise INTERVAL%s",
                       interval, lowest, base, advice);
    double first = floor((lowest - range - base) / interval) - 1;
    for (size_t i = 0; i < (size_t)(3 * range / interval) + 5; i++)
        HL_TRY(hl_allocated(HL_PUSH(*values, step_level(base, interval, first + (double)i)), error));
    return HL_OK;
}

static hl_status add_powers(hl_doubles *values, double exponent, const hl_contour_report *report,
                            hl_error *error)
{
    double count = ceil(log(fmax(2 * report->highest - report->lowest, 1)) / log(exponent)) + 1;
    if (count > HL_MAX_LEVELS)
        return hl_fail(error, HL_LIMIT, "EXPONENT=%g gives %.0f levels, and the limit is %d: raise it",
                       exponent, count, HL_MAX_LEVELS);
    for (int i = 0; i < count; i++)
        HL_TRY(hl_allocated(HL_PUSH(*values, as_typed(pow(exponent, i), pow(exponent, i))), error));
    return HL_OK;
}

hl_status hl_levels_complete(hl_levels *levels, const hl_contour_options *options,
                             const hl_contour_report *report, const char *advice, hl_error *error)
{
    hl_doubles *values = &levels->values;
    bool steps = !isnan(report->interval);
    if (steps)
        HL_TRY(add_steps(values, options->base, report, advice, error));
    if (!isnan(options->exponent))
        HL_TRY(add_powers(values, options->exponent, report, error));
    sort_levels(values);
    levels->base = options->base;
    levels->step = steps && !levels->listed && isnan(options->exponent) ? report->interval : 0;
    HL_TRY(hl_allocated((levels->is_index = HL_NEW(bool, values->count)) != NULL, error));
    double first = steps || !isnan(options->exponent) ? 0 : first_number_of(values);
    for (size_t i = 0; options->index_every && i < values->count; i++) {
        double number = steps ? round((values->at[i] - options->base) / report->interval) : first + (double)i;
        levels->is_index[i] =
            fmod(number, options->index_every) == 0 &&
            (!steps || values->at[i] == step_level(options->base, report->interval, number));
    }
    return HL_OK;
}

void hl_levels_free(hl_levels *levels)
{
    free(levels->values.at);
    free(levels->is_index);
}

bool hl_may_equal_level(const hl_levels *levels, const double *heights, size_t count)
{
    if (levels->step == 0)
        return true;
    const double base = levels->base, density = 1 / levels->step;
    /* In steps, and well above the rounding of any level. */
    const double slack =
        0x1p-44 * density * (fabs(base) + fmax(fabs(levels->values.at[0]), fabs(HL_LAST(levels->values))));
    double found = 0;
    for (size_t i = 0; i < count; i++) {
        double number = (heights[i] - base) * density;
        found = fabs(hl_whole(number) - number) <= slack ? 1 : found;
    }
    return found > 0;
}

double hl_level_gap(const hl_levels *levels, uint32_t level)
{
    double value = levels->values.at[level];
    return fmin(value - hl_rank_floor(levels, level), hl_rank_ceiling(levels, level + 1) - value);
}
