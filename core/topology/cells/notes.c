/* What every job in cells tells its user. */
#include "base/text.h"
#include "topology/cells/cells.h"

typedef struct {
    char text[32];
} memory_text;

/* As MAX_MEMORY takes it. */
static memory_text spell_memory(size_t bytes)
{
    enum { KILOBYTE = 1024, MEGABYTE = 1024 * 1024 };
    memory_text spelled;
    if (bytes % MEGABYTE)
        hl_format(spelled.text, sizeof spelled.text, "%zuKB", bytes / KILOBYTE);
    else
        hl_format(spelled.text, sizeof spelled.text, "%zuMB", bytes / MEGABYTE);
    return spelled;
}

void hl_cells_note_counts(const hl_cells *cells, const hl_work *work)
{
    hl_cell_counts counts = hl_cells_counts(cells);
    memory_text memory = spell_memory(cells->memory);
    hl_note(
        work,
        "done in %zu cell%s to save memory. The result depends on them: MAX_MEMORY=%s gives the same again",
        counts.cells, hl_plural(counts.cells), memory.text);
    if (counts.oversized)
        hl_note(work,
                "%zu cell%s may have taken more than MAX_MEMORY, because the lines there are too dense for "
                "the tolerance, or cannot be divided",
                counts.oversized, hl_plural(counts.oversized));
}

void hl_note_not_in_cells(const hl_work *work, const char *obstacle, size_t memory)
{
    memory_text limit = spell_memory(memory);
    hl_note(work,
            "%s cannot be done in cells, so the job runs in memory, and may take more than MAX_MEMORY=%s",
            obstacle, limit.text);
}

void hl_note_invalid_in_cells(const hl_cells *cells, const hl_work *work)
{
    size_t invalid = cells->plan.state.invalid;
    if (invalid)
        hl_note(work, "at least %zu invalid feature%s in the source", invalid, hl_plural(invalid));
}
