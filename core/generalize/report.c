#include "generalize/report.h"

#include "base/text.h"

#define AT(member) offsetof(hl_generalize_report, member)

/* One count of a report, and the words for it: before the number, the thing counted, and the rest. */
typedef struct {
    size_t offset;
    const char *verb, *noun, *rest;
    hl_cause cause;
    bool counts_dropped, counts_merged;
} report_line;

static const report_line report_lines[] = {
    {AT(dropped), "dropped", "part", "smaller than MIN_SIZE", HL_BY_MIN_SIZE, .counts_dropped = true},
    {AT(merged), "merged", "polygon", "smaller than MIN_SIZE into a neighbour", HL_BY_MIN_SIZE,
     .counts_merged = true},
    {AT(joined), "joined", "part", "to others with the same CLASS_FIELD", HL_BY_CLASS_FIELD, true, true},
    {AT(bridged), "joined", "polygon", "to others within MIN_GAP", HL_BY_MIN_GAP, true, true},
    {AT(small_patches), "merged or dropped", "polygon", "smaller than MIN_AREA", HL_BY_MIN_AREA, true, true},
    {AT(thin_patches), "merged or dropped", "polygon", "narrower than MIN_WIDTH all over", HL_BY_MIN_WIDTH,
     true, true},
    {AT(spared), "kept", "part", "smaller than MIN_SIZE that the map needs"},
    {AT(bends), "took out", "bend", "narrower than MIN_WIDTH"},
    {AT(thinned), "dropped", "part", "closer than MIN_SPACING to another", HL_BY_MIN_SPACING,
     .counts_dropped = true, .counts_merged = true},
    {AT(crowded_out), "left out", "building", "for lack of room or of area", HL_BY_THEME,
     .counts_dropped = true, .counts_merged = true},
    {AT(omitted), "that makes", "feature", "fewer, which OUTPUT=OMITTED lists"},
};

static bool has_line(const hl_generalize_report *report, const report_line *line)
{
    return line->offset + sizeof(size_t) <= report->size;
}

static size_t *count_in(hl_generalize_report *report, const report_line *line)
{
    return (size_t *)((char *)report + line->offset);
}

void hl_generalize_report_text(const hl_generalize_report *report, char *text, size_t size)
{
    size_t used = 0;
    if (size)
        *text = 0;
    for (const report_line *line = report_lines; line < report_lines + HL_COUNT(report_lines); line++) {
        size_t count = has_line(report, line) ? *(const size_t *)((const char *)report + line->offset) : 0;
        if (count && used < size)
            used += hl_format(text + used, size - used, "%s%s %zu %s%s %s", used ? "; " : "", line->verb,
                              count, line->noun, hl_plural(count), line->rest);
    }
}

static hl_generalize_report count_layer(const hl_omissions *omissions, size_t layer)
{
    hl_tally tally = layer < omissions->layers.count ? omissions->layers.at[layer] : (hl_tally){.spared = 0};
    hl_generalize_report report = {sizeof report, .spared = tally.spared, .bends = tally.bends};
    for (const report_line *line = report_lines; line < report_lines + HL_COUNT(report_lines); line++) {
        if (line->counts_dropped)
            *count_in(&report, line) += tally.dropped[line->cause];
        if (line->counts_merged)
            *count_in(&report, line) += tally.merged[line->cause];
    }
    return report;
}

/* A report from an earlier release is shorter. */
static bool add_to_report(hl_generalize_report *given, hl_generalize_report *counts)
{
    if (!given || given->size < AT(tolerance) + sizeof given->tolerance)
        return false;
    for (const report_line *line = report_lines; line < report_lines + HL_COUNT(report_lines); line++)
        if (has_line(given, line))
            *count_in(given, line) += *count_in(counts, line);
    given->tolerance = counts->tolerance;
    return true;
}

void hl_report_layer(const hl_map *map, size_t layer, const hl_omissions *tallies, size_t omitted,
                     hl_length found, const hl_work *work)
{
    const hl_generalize_options *options = map->layers.at[layer].options;
    hl_generalize_report counts = count_layer(tallies, layer);
    counts.omitted = omitted;
    counts.tolerance = found.unit == HL_UNSET ? hl_accuracy_length(&options->accuracy) : found;
    if (options->dropped)
        *options->dropped += counts.dropped;
    if (add_to_report(options->report, &counts))
        return;
    if (options->dropped)
        counts.dropped = 0; /* The caller has counted them. */
    counts.omitted = 0;     /* The caller sees their null geometries. */
    char text[HL_REPORT_TEXT_SIZE];
    hl_generalize_report_text(&counts, text, sizeof text);
    const char *name = map->layers.at[layer].name;
    if (*text && name && map->layers.count > 1)
        hl_note(work, "layer %s: %s", name, text);
    else if (*text)
        hl_note(work, "%s", text);
}

void hl_report_omissions(const hl_generalization *job, const hl_map_result *result, hl_length found)
{
    if (found.unit != HL_UNSET && result->shapes.points.count) {
        char text[64];
        hl_length_text(found, text, sizeof text);
        hl_note(job->team->work, "TOLERANCE=%s meets the budget, with %zu vertices", text,
                result->shapes.points.count);
    }
    for (size_t layer = 0; layer < job->map->layers.count; layer++) {
        size_t first = job->map->layers.at[layer].first_shape, omitted = 0;
        HL_EACH (const hl_omission, omission, result->omissions.shapes)
            if (omission->shape >= first && omission->shape < hl_map_layer_end(job->map, layer))
                omitted++;
        hl_report_layer(job->map, layer, &result->omissions, omitted, found, job->team->work);
    }
}
