#include "geometry/ground/gauge.h"

#include "base/text.h"

double hl_ground_metres(const hl_ground *ground)
{
    if (ground->kind == HL_GROUND_LONLAT) /* a / (1 - f) is the radius of curvature at the poles */
        return ground->unit * HL_RADIANS * ground->semi_major / (1 - ground->flattening);
    return ground->kind == HL_GROUND_PLANE ? ground->unit : 1;
}

hl_point hl_ground_scale(const hl_ground *ground, double y)
{
    if (ground->kind != HL_GROUND_LONLAT)
        return (hl_point){1, 1};
    double radians = ground->unit * HL_RADIANS, cosine = fmax(fabs(cos(y * radians)), 1e-9);
    double eccentricity2 = ground->flattening * (2 - ground->flattening),
           w2 = 1 - eccentricity2 * (1 - cosine * cosine);
    double across = ground->semi_major * radians / sqrt(w2);
    return (hl_point){across * cosine, across * (1 - eccentricity2) / w2};
}

double hl_length_metres(hl_length length, const hl_ground *ground)
{
    const double longest_degree = 111694; /* on the Earth, for degrees that a layer no longer has */
    if (length.unit == HL_DEGREES)
        return length.value *
               (ground->kind == HL_GROUND_LONLAT ? hl_ground_metres(ground) / ground->unit : longest_degree);
    return length.unit == HL_LAYER_UNITS && ground->kind == HL_GROUND_PLANE ? length.value * ground->unit
                                                                            : length.value;
}

hl_length hl_length_sum(hl_length a, hl_length b, const hl_ground *ground)
{
    if (a.unit == b.unit)
        return (hl_length){a.value + b.value, a.unit};
    return (hl_length){hl_length_metres(a, ground) + hl_length_metres(b, ground), HL_METRES};
}

void hl_length_text(hl_length length, char *text, size_t size)
{
    hl_format(text, size, "%.12g%s", length.value,
              length.unit == HL_DEGREES       ? "deg"
              : length.unit == HL_LAYER_UNITS ? ""
                                              : "m");
}

static bool is_sound(const hl_ground *ground)
{
    if (ground->kind == HL_GROUND_LONLAT && !(ground->flattening >= 0 && ground->unit > 0))
        return false;
    double metres = hl_ground_metres(ground);
    return ground->kind <= HL_GROUND_LONLAT && metres > 0 && isfinite(metres);
}

hl_status hl_gauge_length(hl_length length, const hl_ground *ground, double scale, const char *key,
                          hl_gauge *gauge, hl_error *error)
{
    if (!is_sound(ground))
        return hl_fail(error, HL_INVALID, "the ground needs a unit above zero, and an ellipsoid on lon/lat");
    bool lonlat = ground->kind == HL_GROUND_LONLAT;
    *gauge = (hl_gauge){.size = length.value, .quarter_turn = lonlat ? 90 / ground->unit : 0};
    if (length.unit == HL_UNSET || length.value == 0) {
        gauge->size = 0;
        return HL_OK;
    }
    if (length.unit == HL_PAPER_METRES) {
        if (scale <= 0)
            return hl_fail(error, HL_INVALID, "%s=%gmm is a length on paper, so it needs SCALE", key,
                           length.value * 1000);
        length = (hl_length){length.value * scale, HL_METRES};
    }
    if (length.unit == HL_LAYER_UNITS && lonlat)
        return hl_fail(error, HL_INVALID,
                       "%s=%g needs a unit on lon/lat: write %gm for metres or %gdeg for degrees", key,
                       length.value, length.value, length.value);
    if (length.unit == HL_DEGREES && ground->kind == HL_GROUND_PLANE)
        return hl_fail(error, HL_INVALID,
                       "%s is in degrees, but the layer is projected: give a length such as 10m", key);
    if (length.unit == HL_METRES && ground->kind == HL_GROUND_UNKNOWN)
        return hl_fail(
            error, HL_INVALID,
            "%s stands for %g m, but the layer has no CRS to give its unit: assign one, or give %s as a "
            "bare number in the layer's units",
            key, length.value, strcmp(key, "SCALE") == 0 ? "TOLERANCE" : key);
    if (length.unit == HL_METRES) {
        gauge->size = length.value / hl_ground_metres(ground);
        gauge->spherical = lonlat;
    } else if (lonlat) {
        gauge->size = length.value / ground->unit;
    }
    if (!(fabs(gauge->size) >= 1e-100 && fabs(gauge->size) <= 1e100))
        return hl_fail(error, HL_LIMIT, "%s must be between 1e-100 and 1e100 of the layer's units", key);
    return HL_OK;
}

hl_length hl_accuracy_length(const hl_accuracy *accuracy)
{
    if (accuracy->tolerance.unit == HL_UNSET && accuracy->scale > 0)
        return (hl_length){accuracy->paper_tolerance * accuracy->scale, HL_METRES};
    return accuracy->tolerance;
}

hl_status hl_gauge_accuracy(const hl_accuracy *accuracy, const hl_ground *ground, hl_gauge *gauge,
                            hl_error *error)
{
    return hl_gauge_length(hl_accuracy_length(accuracy), ground, accuracy->scale,
                           accuracy->tolerance.unit == HL_UNSET ? "SCALE" : "TOLERANCE", gauge, error);
}

hl_status hl_accuracy_in_units(const hl_accuracy *accuracy, const hl_ground *ground, double *tolerance,
                               hl_error *error)
{
    hl_gauge gauge;
    HL_TRY(hl_gauge_accuracy(accuracy, ground, &gauge, error));
    *tolerance = gauge.size;
    return HL_OK;
}

double hl_gauge_weight(const hl_gauge *gauge, double low, double high)
{
    double nearest = (low > 0 ? low : high < 0 ? -high : 0) - fabs(gauge->size);
    if (!gauge->spherical || nearest <= 0 || nearest >= gauge->quarter_turn)
        return 1;
    return cos(nearest / gauge->quarter_turn * (HL_PI / 2));
}

static uint8_t zone_for(double weight)
{
    int exponent = 0;
    double mantissa = frexp(1 / weight, &exponent);
    int zone = 16 * (exponent - 1) + (int)(32 * mantissa) - 16;
    return (uint8_t)HL_CLAMP(zone, 0, HL_MAX_ZONE);
}

void hl_assign_zones(const hl_gauge *gauge, const hl_point *points, size_t count, uint8_t *zones)
{
    /* A change of zone costs a vertex, so a run ends only once its distances to the pole differ by a fifth.
     */
    const double spread = 1.2;
    double pole = gauge->quarter_turn + 8 * gauge->size;
    if (count == 1)
        zones[0] = zone_for(hl_gauge_weight(gauge, points[0].y, points[0].y));
    for (size_t first = 0, last = 1; last < count; first = last++) {
        double low = fmin(points[first].y, points[last].y), high = fmax(points[first].y, points[last].y);
        for (; last + 1 < count; last++) {
            double y = points[last + 1].y, south = HL_MIN(low, y), north = HL_MAX(high, y);
            double nearest = south > 0 ? south : north < 0 ? -north : 0;
            if (pole - nearest > spread * (pole - HL_MAX(north, -south)))
                break;
            low = south;
            high = north;
        }
        memset(zones + first, zone_for(hl_gauge_weight(gauge, low, high)), last - first);
    }
}

hl_status hl_gauge_height(hl_length length, const hl_ground *ground, double *height, hl_error *error)
{
    if (length.value < 0)
        return hl_fail(error, HL_INVALID, "Z_TOLERANCE cannot be negative");
    *height = length.value;
    if (length.unit == HL_DEGREES && ground->kind == HL_GROUND_LONLAT)
        *height *= HL_RADIANS * ground->semi_major;
    /* Heights may be in metres or in the CRS's unit, so take whichever reading is the stricter. */
    if (length.unit == HL_METRES && ground->kind == HL_GROUND_PLANE && ground->unit > 1)
        *height /= ground->unit;
    return HL_OK;
}

hl_status hl_grow_by_length(hl_box *box, hl_length length, const hl_ground *ground, hl_error *error)
{
    hl_gauge gauge;
    HL_TRY(hl_gauge_length(length, ground, 0, "TOLERANCE", &gauge, error));
    double quarter = gauge.quarter_turn, wide = gauge.size;
    if (gauge.spherical) {
        double farthest = fmin(fmax(fabs(box->ymin), fabs(box->ymax)) + gauge.size, quarter);
        wide = fmin(wide / cos(farthest / quarter * (HL_PI / 2)), 2 * quarter);
    }
    hl_box grown = {box->xmin - wide, box->ymin - gauge.size, box->xmax + wide, box->ymax + gauge.size};
    hl_box world = {-2 * quarter, -quarter, 2 * quarter, quarter};
    bool inside = hl_box_holds(world, hl_box_corner(*box, 0)) && hl_box_holds(world, hl_box_corner(*box, 2));
    *box = quarter > 0 && inside ? hl_box_overlap(grown, world) : grown;
    return HL_OK;
}
