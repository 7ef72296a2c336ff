#include "hyperline/field_codes.h"

#include "base/sort.h"
#include "base/text.h"
#include "geometry/plane/plane.h"

#define BETWEEN_WORDS " \t,;/"
#define BETWEEN_PATTERNS "/ "

/* A run of characters with no terminator. */
typedef struct {
    const char *text;
    size_t length;
} word;

enum { BEGINS = 1, ENDS = 2, CLOSES = 4 };

/* A point's place in one line. A point with two codes has two. */
typedef struct {
    word code;
    size_t point;
    unsigned marks;
} shot;

typedef HL_ARRAY(shot) shot_list;

/* Moves past the next word, which is empty at the end of the text. */
static word next_word(const char **text, const char *separators)
{
    *text += strspn(*text, separators);
    word found = {*text, strcspn(*text, separators)};
    *text += found.length;
    return found;
}

static int upper(char letter)
{
    return letter >= 'a' && letter <= 'z' ? letter - 'a' + 'A' : (unsigned char)letter;
}

static int compare_words(word a, word b)
{
    for (size_t i = 0; i < a.length && i < b.length; i++)
        if (upper(a.text[i]) != upper(b.text[i]))
            return HL_ORDER(upper(a.text[i]), upper(b.text[i]));
    return HL_ORDER(a.length, b.length);
}

/* On a mismatch, the last star takes one more character. */
static bool matches(word code, word pattern)
{
    size_t at = 0, in_pattern = 0, after_star = 0, star_end = 0;
    while (at < code.length) {
        char wanted = in_pattern < pattern.length ? pattern.text[in_pattern] : '\0';
        if (wanted == '*') {
            after_star = ++in_pattern;
            star_end = at;
        } else if (wanted == '?' || upper(wanted) == upper(code.text[at])) {
            in_pattern++;
            at++;
        } else if (after_star) {
            in_pattern = after_star;
            at = ++star_end;
        } else {
            return false;
        }
    }
    while (in_pattern < pattern.length && pattern.text[in_pattern] == '*')
        in_pattern++;
    return in_pattern == pattern.length;
}

static bool is_code(word own, const char *patterns)
{
    for (word pattern; (pattern = next_word(&patterns, BETWEEN_PATTERNS)).length;)
        if (matches(own, pattern))
            return true;
    return false;
}

static unsigned mark_of(word own)
{
    static const struct {
        const char *name;
        unsigned mark;
    } marks[] = {{"B", BEGINS},   {"BEG", BEGINS}, {"BEGIN", BEGINS}, {"ST", BEGINS}, {"START", BEGINS},
                 {"+7", BEGINS},  {"E", ENDS},     {"END", ENDS},     {"-7", ENDS},   {"C", CLOSES},
                 {"CLO", CLOSES}, {"CLS", CLOSES}, {"CLOSE", CLOSES}};
    for (size_t i = 0; i < HL_COUNT(marks); i++)
        if (hl_is_name(marks[i].name, own.text, own.length))
            return marks[i].mark;
    return 0;
}

static bool read_description(const char *text, size_t point, const char *patterns, shot_list *shots)
{
    const char *rest = text;
    word first = next_word(&rest, BETWEEN_WORDS), second = next_word(&rest, BETWEEN_WORDS);
    unsigned leading = second.length && is_code(second, patterns) && !mark_of(second) ? mark_of(first) : 0;
    if (leading)
        text = second.text;
    bool after_code = false;
    for (word own; (own = next_word(&text, BETWEEN_WORDS)).length;) {
        if (after_code && mark_of(own)) {
            HL_LAST(*shots).marks |= mark_of(own);
            continue;
        }
        after_code = is_code(own, patterns);
        if (after_code && !HL_PUSH(*shots, (shot){own, point, leading}))
            return false;
        leading = 0;
    }
    return true;
}

static int by_code(const void *a, const void *b)
{
    return compare_words(((const shot *)a)->code, ((const shot *)b)->code);
}

typedef struct {
    hl_shapes *lines;
    hl_points points; /* of the line that is open */
    hl_doubles z;
    size_t lone_count; /* of the lines that had only one point */
    word first_lone;
} joiner;

static bool add_vertex(joiner *job, hl_point point, double z)
{
    return HL_PUSH(job->points, point) && HL_PUSH(job->z, z);
}

static hl_status end_line(joiner *job, word code, bool closes, hl_error *error)
{
    if (closes && job->points.count > 2)
        HL_TRY(hl_allocated(add_vertex(job, job->points.at[0], job->z.at[0]), error));
    hl_path line = {job->points.at, job->points.count, job->z.at};
    job->points.count = job->z.count = 0;
    if (line.count == 1 && job->lone_count++ == 0)
        job->first_lone = code;
    if (line.count < 2)
        return HL_OK;
    return hl_shapes_add_line(job->lines, (int64_t)hl_shapes_count(job->lines) + 1, line, error);
}

/* The shots are in the order of their codes, and then of their points. */
static hl_status join_shots(joiner *job, hl_path points, const shot_list *shots, hl_error *error)
{
    for (size_t i = 0; i < shots->count; i++) {
        const shot *own = &shots->at[i];
        if (own->marks & BEGINS)
            HL_TRY(end_line(job, own->code, false, error));
        if (!isnan(points.z[own->point]))
            HL_TRY(hl_allocated(add_vertex(job, points.points[own->point], points.z[own->point]), error));
        if (own->marks & (ENDS | CLOSES) || i + 1 == shots->count || by_code(own, own + 1) != 0)
            HL_TRY(end_line(job, own->code, own->marks & CLOSES, error));
    }
    return HL_OK;
}

static void note_unused_patterns(const char *patterns, const shot_list *shots, const hl_work *work)
{
    for (word pattern; (pattern = next_word(&patterns, BETWEEN_PATTERNS)).length;) {
        size_t i = 0;
        while (i < shots->count && !matches(shots->at[i].code, pattern))
            i++;
        if (i == shots->count)
            hl_note(work, "no description has the code %.*s of BREAKLINE_CODES", (int)pattern.length,
                    pattern.text);
    }
}

/* Lists the first few different words that descriptions start with. */
static hl_status refuse_codes(size_t count, const char *const *descriptions, const char *patterns,
                              hl_error *error)
{
    word seen[12];
    char list[400] = "";
    size_t known = 0, used = 0;
    for (size_t i = 0; i < count && known < HL_COUNT(seen); i++) {
        const char *text = descriptions[i];
        word own = next_word(&text, BETWEEN_WORDS);
        bool is_new = own.length > 0 && own.length < 30;
        for (size_t k = 0; k < known && is_new; k++)
            is_new = compare_words(own, seen[k]) != 0;
        if (is_new) {
            used += hl_format(list + used, sizeof list - used, "%s%.*s", known ? ", " : "", (int)own.length,
                              own.text);
            seen[known++] = own;
        }
    }
    return hl_fail(error, HL_INVALID, "BREAKLINE_CODES=%.100s joins no two points; %s%s", patterns,
                   known ? "the codes include " : "the points have no descriptions", list);
}

hl_status hl_join_coded_points(hl_path points, const char *const *descriptions, const char *patterns,
                               const hl_work *work, hl_shapes *lines, hl_error *error)
{
    if (points.count && !points.z)
        return hl_fail(error, HL_INVALID, "the points have no heights");
    shot_list shots = {0};
    joiner job = {lines};
    size_t earlier = hl_shapes_count(lines);
    hl_status status = HL_OK;
    for (size_t i = 0; i < points.count && status == HL_OK; i++)
        status = hl_allocated(read_description(descriptions[i], i, patterns, &shots), error);
    HL_SORT(shots, by_code);
    if (status == HL_OK)
        status = join_shots(&job, points, &shots, error);
    if (status == HL_OK && hl_shapes_count(lines) == earlier)
        status = refuse_codes(points.count, descriptions, patterns, error);
    if (status == HL_OK && work) {
        note_unused_patterns(patterns, &shots, work);
        if (job.lone_count)
            hl_note(
                work,
                "%zu coded line%s only one point, starting with %.*s: check the marks that begin and end it",
                job.lone_count, job.lone_count == 1 ? " has" : "s have", (int)job.first_lone.length,
                job.first_lone.text);
    }
    free(shots.at);
    free(job.points.at);
    free(job.z.at);
    return status;
}
