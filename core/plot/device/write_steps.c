/* Steps in eight directions, for an incremental plotter. docs/plot.md has the encoding. */
#include "plot/device/page.h"

enum { LINE_LENGTH = 64 };

typedef struct {
    const hl_device *device;
    hl_bytes *output;
    int64_t x, y;
    int column;
} stepper;

static void end_line(stepper *pen)
{
    if (pen->column)
        hl_put_byte(pen->output, '\n');
    pen->column = 0;
}

static void put_code(stepper *pen, char code)
{
    hl_put_byte(pen->output, (uint8_t)code);
    if (++pen->column == LINE_LENGTH)
        end_line(pen);
}

/* Each position is the line's own, rounded, so the pen stays within half a step of it. */
static void step_to(stepper *pen, hl_point target)
{
    static const char directions[3][4] = {"567", "4 0", "321"};
    target = hl_on_device(pen->device, target);
    int64_t x = pen->x, y = pen->y, across = llrint(target.x / pen->device->unit) - x,
            up = llrint(target.y / pen->device->unit) - y;
    for (int64_t i = 1, count = HL_MAX(llabs(across), llabs(up)); i <= count; i++) {
        int64_t next_x = x + llround((double)(across * i) / (double)count),
                next_y = y + llround((double)(up * i) / (double)count);
        put_code(pen, directions[next_y - pen->y + 1][next_x - pen->x + 1]);
        pen->x = next_x;
        pen->y = next_y;
    }
}

void hl_write_steps(const hl_page *page, hl_bytes *output)
{
    stepper pen = {page->device, output};
    hl_put_text(output, "# Hyperline steps 1, %.8g mm\n", page->device->unit);
    for (int number = page->first_pen; number <= page->last_pen; number++) {
        const hl_paths *ink = &page->ink[number - 1];
        if (ink->ends.count)
            hl_put_text(output, "P%d\n", number);
        for (size_t i = 0; i < ink->ends.count; i++) {
            hl_path stroke = hl_paths_at(ink, i);
            step_to(&pen, stroke.points[0]);
            put_code(&pen, 'D');
            for (size_t k = 1; k < stroke.count; k++)
                step_to(&pen, stroke.points[k]);
            put_code(&pen, 'U');
        }
        end_line(&pen);
    }
}
