#include "plot/font/font.h"

#include "base/text.h"
#include "plot/font/letters.h"
#include "plot/strokes/strokes.h"

/* In the font's units, with y down. */
enum { CAPITAL = 21, BASELINE = 9, LINE_STEP = 34, MOST_MARKS = 4 };

/* Greek has 24 letters, which greeks.jhf keeps in the places of the Latin ones. Unicode has a gap among them.
 */
enum { ALPHA = 0x391, SMALL_ALPHA = 0x3B1, GREEK_GAP = 17, GREEK_LETTERS = 24 };
/* Most small Cyrillic letters are their capitals at the height of an x. */
#define SMALL_CAPITAL ((hl_point){0.8, 2.0 / 3})

void hl_font_init(hl_font *font)
{
    const char *line = hl_hershey_text();
    *font = (hl_font){0};
    for (size_t i = 0; i < HL_COUNT(font->glyphs); i++) {
        font->glyphs[i] = line + 8;
        line = strchr(line, '\n') + 1;
    }
}

uint32_t hl_next_character(hl_cursor *text)
{
    hl_cursor rest = *text;
    uint32_t code = hl_get_utf8(&rest);
    if (code == HL_NONE)
        return (uint32_t)hl_get_fixed(text, 1);
    *text = rest;
    return code;
}

static uint32_t next_character(const char **text)
{
    hl_cursor cursor = hl_cursor_over(*text, hl_length_within(*text, 4));
    uint32_t code = hl_next_character(&cursor);
    *text = (const char *)cursor.at;
    return code;
}

/* Replaces a letter with the one that follows it in a list of pairs, if it is there. */
static bool look_up(const char *pairs, uint32_t *code)
{
    while (*code > '~' && *pairs) {
        uint32_t letter = next_character(&pairs), other = next_character(&pairs);
        if (letter == *code) {
            *code = other;
            return true;
        }
    }
    return false;
}

/* NULL where Hershey's fonts have none. */
static const char *glyph_for(const hl_font *font, uint32_t code)
{
    if (code >= ' ' && code <= '~')
        return font->glyphs[code - ' '];
    uint32_t place = code - (code >= SMALL_ALPHA ? SMALL_ALPHA : ALPHA);
    if (place > GREEK_LETTERS || place == GREEK_GAP)
        return NULL;
    return font
        ->glyphs[HL_FONT_GLYPHS + (code >= SMALL_ALPHA ? 'a' : 'A') - ' ' + place - (place > GREEK_GAP)];
}

typedef struct {
    hl_font *font;
    hl_paths *ink; /* NULL when only measuring */
    hl_box clip;
    hl_point origin, axis;
    double stretch;
    double x, y;
    hl_point shape; /* the factors of the letter in hand */
    hl_box bounds;  /* of the ink so far, along the text and up from the origin */
    bool failed;
} typesetter;

/* Returns the highest y that it reaches. */
static int add_strokes(typesetter *set, const char *code, double x, double y)
{
    hl_point points[128];
    size_t count = 0;
    int top = BASELINE;
    for (bool more = true; more; code += 2) {
        more = *code && *code != '\n';
        if (more && *code != ' ' && count < HL_COUNT(points)) {
            double down = BASELINE + (code[1] - 'R' - BASELINE) * set->shape.y;
            hl_point p = {(x + (code[0] - 'R') * set->shape.x) * set->stretch, -(y + down)};
            top = HL_MIN(top, (int)lrint(down));
            set->bounds = hl_box_with(set->bounds, p);
            points[count++] = hl_add(set->origin, hl_rotate(p, set->axis));
        } else {
            set->failed |= set->ink && !hl_add_clipped(set->ink, set->clip, points, count);
            count = 0;
        }
    }
    return top;
}

static int special_for(uint32_t code)
{
    for (size_t i = 0; (code > '~' || code < ' ') && i < HL_COUNT(specials); i++)
        for (const char *text = specials[i].characters; *text;)
            if (next_character(&text) == code)
                return (int)i;
    return -1;
}

/* Takes the outermost accent off a letter, and returns it or -1. */
static int take_accent(uint32_t *code)
{
    if (*code <= '~' || special_for(*code) >= 0)
        return -1;
    for (size_t i = 0; i < HL_COUNT(accents); i++)
        if (look_up(accents[i].pairs, code))
            return (int)i;
    return -1;
}

static int combining_accent(const char **text)
{
    const char *after = *text;
    uint32_t code = **text & 0x80 ? next_character(&after) : 0;
    for (size_t i = 0; code && i < HL_COUNT(accents); i++)
        if (accents[i].code == code) {
            *text = after;
            return (int)i;
        }
    return -1;
}

static int add_glyph(typesetter *set, const char *glyph, const char *overlay)
{
    double centre = set->x - (glyph[0] - 'R') * set->shape.x;
    set->x += (glyph[1] - glyph[0]) * set->shape.x;
    add_strokes(set, overlay, centre, set->y);
    return add_strokes(set, glyph + 2, centre, set->y);
}

static int add_base(typesetter *set, uint32_t code)
{
    hl_font *font = set->font;
    int special = special_for(code), top = BASELINE;
    if (special < 0 && !glyph_for(font, code)) {
        size_t known = 0;
        while (known < font->missing_count && font->missing[known] != code)
            known++;
        if (known == font->missing_count && known < HL_COUNT(font->missing))
            font->missing[font->missing_count++] = code;
        code = '?';
    }
    if (special < 0 || !*specials[special].text)
        return add_glyph(set, special < 0 ? glyph_for(font, code) : specials[special].strokes, "");
    for (const char *text = specials[special].text; *text; text++) {
        top = add_glyph(set, font->glyphs[*text - ' '], specials[special].strokes);
        set->x -= text[1] ? specials[special].kerning : 0;
    }
    return top;
}

static void add_letter(typesetter *set, const char **text)
{
    uint32_t code = next_character(text);
    int marks[MOST_MARKS], count = 0;
    for (int mark; count < MOST_MARKS && (mark = take_accent(&code)) >= 0; count++) {
        memmove(marks + 1, marks, (size_t)count * sizeof *marks);
        marks[0] = mark;
    }
    while (count < MOST_MARKS && (marks[count] = combining_accent(text)) >= 0)
        count++;
    set->shape = look_up(small_capitals, &code) ? SMALL_CAPITAL : (hl_point){1, 1};
    look_up(lookalikes, &code);
    for (int i = 0; i < count; i++)
        if (!accents[marks[i]].below)
            code = code == 'i' ? 0x131 : code == 'j' ? 0x237 : code;
    double left = set->x;
    int top = add_base(set, code);
    set->shape = (hl_point){1, 1};
    for (int i = 0; i < count; i++) {
        bool below = accents[marks[i]].below, horn = accents[marks[i]].code == 0x31B;
        int rise = add_strokes(set, accents[marks[i]].strokes, (left + set->x) / 2,
                               set->y + (below ? BASELINE : top - 3));
        top += below || horn ? 0 : rise - 2;
    }
}

/* Sets text up to the end of its line, and returns where the next starts, or NULL. */
static const char *add_line(typesetter *set, const char *text)
{
    while (*text && *text != '\n' && *text != '\r')
        add_letter(set, &text);
    return *text ? text + 1 + (text[0] == '\r' && text[1] == '\n') : NULL;
}

hl_point hl_text_size(hl_font *font, const char *text, double height)
{
    hl_point size = {0, CAPITAL - LINE_STEP};
    while (text) {
        typesetter set = {font};
        text = add_line(&set, text);
        size = (hl_point){fmax(size.x, set.x), size.y + LINE_STEP};
    }
    return hl_times(size, height / CAPITAL);
}

static void add_lines(typesetter *set, hl_lettering lettering)
{
    hl_point size = hl_text_size(set->font, lettering.text, CAPITAL);
    set->stretch = lettering.stretch;
    set->bounds = HL_EMPTY_BOX;
    set->y = CAPITAL - BASELINE - size.y / 2;
    for (const char *text = lettering.text; text; set->y += LINE_STEP) {
        typesetter measure = {set->font};
        add_line(&measure, text);
        set->x = (lettering.align * (size.x - measure.x) - measure.x) / 2;
        text = add_line(set, text);
    }
}

hl_box hl_text_bounds(hl_font *font, hl_lettering lettering)
{
    typesetter set = {font};
    add_lines(&set, lettering);
    double unit = lettering.height / CAPITAL;
    hl_box box = set.bounds.xmin <= set.bounds.xmax ? set.bounds : (hl_box){0};
    return (hl_box){box.xmin * unit, box.ymin * unit, box.xmax * unit, box.ymax * unit};
}

bool hl_add_text(hl_font *font, hl_lettering lettering, hl_point centre, hl_point along, hl_box clip,
                 hl_paths *ink)
{
    typesetter set = {font, ink, clip, centre, hl_times(along, lettering.height / CAPITAL)};
    add_lines(&set, lettering);
    return !set.failed;
}

void hl_report_missing_glyphs(const hl_font *font, const hl_work *work)
{
    char list[200];
    size_t used = 0;
    for (size_t i = 0; i < font->missing_count; i++) {
        uint8_t room[8] = {0};
        hl_bytes character = {room, 0, sizeof room};
        if (font->missing[i] >= 0xA0)
            hl_put_utf8(&character, font->missing[i]);
        used += hl_format(list + used, sizeof list - used, "%s%s%sU+%04X", i ? ", " : "", (char *)room,
                          character.size ? " " : "", font->missing[i]);
    }
    if (used)
        hl_note(
            work,
            "the font has no glyph for %s%s, so each is drawn as ?; it has Latin, Greek and Cyrillic letters",
            list, font->missing_count == HL_COUNT(font->missing) ? " and perhaps others" : "");
}
