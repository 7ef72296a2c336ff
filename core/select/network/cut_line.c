#include "select/network/cut_line.h"

void hl_begin_cut(hl_cut_line *line, hl_path path)
{
    line->path = path;
    line->reached = line->kept.count = 0;
    line->loses = false;
}

bool hl_cut_on(hl_cut_line *line, size_t to, bool stays)
{
    hl_kept_stretch own = {line->reached, to};
    bool goes_on = line->kept.count && HL_LAST(line->kept).to == own.from;
    bool has_length = false;
    for (size_t i = own.from + 1; i <= to && !has_length; i++)
        has_length = !hl_same(line->path.points[i], line->path.points[own.from]);
    line->reached = to;
    if (goes_on && (stays || !has_length))
        HL_LAST(line->kept).to = to;
    else if (stays && has_length)
        return HL_PUSH(line->kept, own);
    else
        line->loses |= has_length;
    return true;
}

/* What is left of a closed line may run through its start, and is then one part. */
static bool runs_through_start(const hl_cut_line *line)
{
    return line->kept.count > 1 && hl_is_closed(line->path.points, line->path.count) &&
           line->kept.at[0].from == 0 && HL_LAST(line->kept).to == line->path.count - 1;
}

size_t hl_cut_part_count(const hl_cut_line *line)
{
    return runs_through_start(line) ? line->kept.count - 1 : line->kept.count;
}

static bool add_stretch(hl_cut_line *line, hl_kept_stretch stretch)
{
    return hl_splice_append(&line->splice, line->path, stretch.from, stretch.to);
}

bool hl_cut_part(hl_cut_line *line, size_t number, hl_path *part)
{
    bool ok = (number > 0 || !runs_through_start(line) || add_stretch(line, HL_LAST(line->kept))) &&
              add_stretch(line, line->kept.at[number]);
    *part = hl_splice_end(&line->splice);
    return ok;
}

void hl_cut_line_free(hl_cut_line *line)
{
    free(line->kept.at);
    hl_splice_free(&line->splice);
}
