#include "contour/surface/odd_heights.h"

#include "base/system/compiler.h"
#include "base/text.h"

/* A real sounding of -999, or a real shore at 0, has other heights within this of it, if there are many. */
enum { NODATA_GAP = 50, MANY = 100 };
/* Heights are stray if the gap to the others is this many times the range of those. A slipped decimal point
 * on a site of ordinary relief makes a far wider one, and the highest of skewed readings a narrower. */
enum { STRAY_GAP = 5 };
/* No more than one height in this many can be stray, or else two; and no more than a quarter of them. */
enum { RARE = 50 };
/* A gap that wide holds most of these equal parts of the whole range, so no sorting is needed to find it. */
enum { BINS = 32, MOST_NAMED = 5 };

static bool is_usual_nodata(double z)
{
    static const double usual[] = {999,   999.25, 999.9, 999.99, 9999,  9999.9, 9999.99,
                                   32767, 32768,  65535, 88888,  99999, 999999, 2147483647};
    for (size_t i = 0; i < HL_COUNT(usual) && fabs(z) >= usual[0]; i++)
        if (fabs(fabs(z) - usual[i]) < 1e-7 * usual[i])
            return true;
    return z == 0 || fabs(z) >= 1e20;
}

static void widen(double range[2], double z)
{
    range[0] = HL_MIN(range[0], z);
    range[1] = HL_MAX(range[1], z);
}

void hl_widen_height_ranges(hl_height_ranges *ranges, const double *heights, size_t count)
{
    double last_odd = NAN; /* it may fill a whole sea */
    ranges->count += count;
    for (size_t i = 0; i < count; i++) {
        double z = heights[i];
        if (HL_RARELY((z < ranges->plain[0] || z > ranges->plain[1]) && z != last_odd)) {
            widen(ranges->all, z);
            if (is_usual_nodata(z))
                last_odd = z;
            else
                widen(ranges->plain, z);
        }
    }
}

static bool looks_missing(const hl_height_ranges *ranges, int end)
{
    double gap = fabs(ranges->all[end] - ranges->plain[end]), relief = ranges->plain[1] - ranges->plain[0];
    if (!(relief >= 0 && gap > NODATA_GAP))
        return false;
    if (ranges->all[end] != 0)
        return true;
    /* With only one other height, a 0 is as likely to be the foot of a cliff, or a class. Among a few
     * heights, wide gaps are usual. */
    return relief > 0 && (ranges->count >= MANY || gap > relief);
}

static void note_missing(const hl_work *work, const hl_height_ranges *ranges, int end, const char *place)
{
    hl_note(work,
            "the height %.8g%s looks like missing data, since the others run from %.7g to %.7g: if it is, "
            "give NODATA=%.8g",
            ranges->all[end], place, ranges->plain[0], ranges->plain[1], ranges->all[end]);
}

void hl_note_undeclared_nodata(const hl_work *work, const hl_height_ranges *ranges)
{
    for (int end = 0; end < 2; end++)
        if (looks_missing(ranges, end))
            note_missing(work, ranges, end, "");
}

typedef struct {
    size_t count;
    double range[2];
} bin;

/* Takes a few heights off either end of `range`, if a wide gap parts them from the others in it. */
static bool trim_strays(hl_path samples, double range[2])
{
    double width = range[1] - range[0];
    if (!(width > 0 && isfinite(width)))
        return false;
    bin bins[BINS + 1];
    for (size_t i = 0; i <= BINS; i++)
        bins[i] = (bin){0, {INFINITY, -INFINITY}};
    size_t total = 0;
    for (size_t i = 0; i < samples.count; i++) {
        double z = samples.z[i];
        if (z < range[0] || z > range[1])
            continue;
        bin *own = &bins[(int)((z - range[0]) / width * BINS)];
        widen(own->range, z);
        own->count++;
        total++;
    }
    size_t most = HL_MIN(HL_MAX(total / RARE, 2), total / 4), below = bins[0].count;
    double top = bins[0].range[1];
    for (size_t i = 1; i <= BINS; i++) {
        if (!bins[i].count)
            continue;
        double bottom = bins[i].range[0], gap = bottom - top;
        if (below <= most && bottom < range[1] && gap > STRAY_GAP * (range[1] - bottom)) {
            range[0] = bottom;
            return true;
        }
        if (total - below <= most && top > range[0] && gap > STRAY_GAP * (top - range[0])) {
            range[1] = top;
            return true;
        }
        below += bins[i].count;
        top = bins[i].range[1];
    }
    return false;
}

/* Such as " of row 7 at (20, 30)". */
static void describe(const hl_contour_options *options, hl_path samples, size_t points, size_t index,
                     char *place, size_t size)
{
    char name[160] = "a line's vertex";
    if (index < points && options->name_point)
        options->name_point(options->name_context, index, name, sizeof name);
    else if (index < points)
        hl_format(name, sizeof name, "point %zu", index + 1);
    hl_format(place, size, " of %s at (%.12g, %.12g)", name, samples.points[index].x,
              samples.points[index].y);
}

void hl_note_stray_samples(const hl_contour_options *options, hl_path samples, size_t points)
{
    char place[240];
    hl_height_ranges ranges = HL_NO_HEIGHTS;
    hl_widen_height_ranges(&ranges, samples.z, samples.count);
    double judged[2] = {ranges.all[0], ranges.all[1]};
    for (int end = 0; end < 2; end++) {
        if (!looks_missing(&ranges, end))
            continue;
        size_t first = 0;
        while (samples.z[first] != ranges.all[end])
            first++;
        describe(options, samples, points, first, place, sizeof place);
        note_missing(&options->work, &ranges, end, place);
        judged[end] = ranges.plain[end];
    }
    double usual[2] = {judged[0], judged[1]};
    for (int round = 0; round < MOST_NAMED; round++)
        if (!trim_strays(samples, usual))
            break;
    size_t strays = 0;
    for (size_t i = 0; i < samples.count; i++) {
        double z = samples.z[i];
        if (z < judged[0] || z > judged[1] || (z >= usual[0] && z <= usual[1]) || ++strays > MOST_NAMED)
            continue;
        describe(options, samples, points, i, place, sizeof place);
        hl_note(&options->work,
                "the height %.9g%s is far from the others, which run from %.7g to %.7g: if it is a mistake, "
                "correct it, or leave it out with NODATA=%.15g",
                z, place, usual[0], usual[1], z);
    }
    if (strays > MOST_NAMED)
        hl_note(&options->work, "%zu heights in all are that far from the others", strays);
}
