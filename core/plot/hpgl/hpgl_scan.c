#include "plot/hpgl/hpgl_scan.h"

#include "base/text.h"
#include "hyperline/plot.h"

enum { ETX = 3, ESCAPE = 27 };
/* A file may have this many stray words, or one for each command. With more it is not HP-GL. */
enum { FREE_STRAYS = 100 };

static const char harmless[] =
    "AC AD AF AH AP AS BP CA CF CO CR CS CT CV DC DL DP DT DV EC ES FI FN FR FS IM LA "
    "LM MC MG MT NP NR OA OC OD OE OF OH OI OO OP OS OW PC PP PS PW QL RF SA SB SD SL "
    "SS ST SV TD TL TR UL VS WD WU";
static const char others[] =
    "PU PD PA PR PE SP AA AR AT BL BR BZ CI CP DF DI DR EA EP ER EW FP FT IN IP IR IW LB "
    "LO LT PB PG PM PT RA RO RP RR RT SC SI SM SR UC WG XT YT";
/* Letters that follow one of these are its own. */
static const char texts[] = "LB BL WD DT SM CO PE";

bool hl_hpgl_is_harmless(const char *name)
{
    return strstr(harmless, name);
}

static bool is_known(const char *name)
{
    return strstr(others, name) || hl_hpgl_is_harmless(name);
}

static int peek(const hl_cursor *text)
{
    return text->left ? *text->at : -1;
}

static bool is_one_of(int c, const char *set)
{
    return c > 0 && strchr(set, c);
}

static bool is_letter(int c)
{
    return (c | 32) >= 'a' && (c | 32) <= 'z';
}

static void skip_all(hl_cursor *text, const char *set)
{
    while (is_one_of(peek(text), set))
        hl_get(text, 1);
}

/* Returns what comes before the byte, or fails if that never comes. */
static hl_cursor take_until(hl_cursor *text, int last)
{
    const uint8_t *found = text->left ? memchr(text->at, last, text->left) : NULL;
    hl_cursor taken = hl_get(text, found ? (size_t)(found - text->at) : text->left);
    taken.failed = !found;
    hl_get(text, found != NULL);
    return taken;
}

/* A device's own control sequence, or one of PCL's. */
static void skip_escape(hl_cursor *text)
{
    int kind = (int)hl_get_fixed(text, 1);
    if (kind == '.') {
        hl_get(text, text->left > 0);
        skip_all(text, "0123456789; ");
        skip_all(text, ":");
    } else if (is_one_of(kind, "%&*()")) {
        while (text->left && !is_one_of((int)hl_get_fixed(text, 1), "@ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
            continue;
    }
}

static void skip_between_commands(hl_cursor *text)
{
    for (int c; (c = peek(text)) >= 0 && (c <= ' ' || is_one_of(c, ";,@\xEF\xBB\xBF"));) {
        hl_get(text, 1);
        if (c == ESCAPE)
            skip_escape(text);
        else if (c == '@')
            take_until(text, '\n');
    }
}

/* Two letters are a command. More must be known commands, run together. */
static bool starts_command(hl_cursor text)
{
    enum { MOST_RUN_TOGETHER = 8 };
    for (int count = 0; count < MOST_RUN_TOGETHER && is_letter(peek(&text)); count++) {
        if (text.left < 2 || !is_letter(text.at[1]))
            return false;
        const char name[3] = {(char)(text.at[0] & ~32), (char)(text.at[1] & ~32), 0};
        bool capitals = !((text.at[0] | text.at[1]) & 32);
        hl_get(&text, 2);
        if (!is_letter(peek(&text)))
            return count == 0 || capitals || is_known(name);
        if (strstr(texts, name) && (capitals || name[0] != 'P'))
            return true;
        if (!is_known(name))
            return false;
    }
    return is_letter(peek(&text));
}

/* A vendor's command, such as Roland's !PG, ends at a semicolon or with its line, and a word at a space too.
 */
static void skip_stray(hl_hpgl_scanner *scanner)
{
    hl_cursor *text = &scanner->text, word = *text;
    const char *ends = peek(text) == '!' ? ";\r\n" : "; \t\r\n\x1B";
    while (peek(text) > 0 && !is_one_of(peek(text), ends))
        hl_get(text, 1);
    if (!scanner->strays++)
        scanner->first_stray = hl_get(&word, word.left - text->left);
}

static size_t line_at(const hl_hpgl_scanner *scanner, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        if (scanner->start[i] == '\n')
            line++;
    return line;
}

hl_status hl_report_strays(const hl_hpgl_scanner *scanner, const hl_work *work, hl_error *error)
{
    if (!scanner->commands)
        return hl_fail(error, HL_INVALID, "the file has no HP-GL commands");
    if (!scanner->strays)
        return HL_OK;
    char word[24] = "";
    hl_cursor stray = scanner->first_stray;
    for (size_t i = 0; i < stray.left && i + 1 < sizeof word; i++)
        word[i] = (char)(stray.at[i] >= ' ' && stray.at[i] <= '~' ? stray.at[i] : '?');
    size_t line = line_at(scanner, (size_t)(stray.at - scanner->start));
    if (scanner->strays > HL_MAX(scanner->commands, FREE_STRAYS))
        return hl_fail(error, HL_INVALID, "most of the file is not HP-GL, starting with \"%s\" on line %zu",
                       word, line);
    hl_note(work, "passed over %zu word%s that HP-GL does not have, starting with \"%s\" on line %zu",
            scanner->strays, hl_plural(scanner->strays), word, line);
    return HL_OK;
}

hl_status hl_refuse_command(const hl_hpgl_scanner *scanner, const char *reason, hl_error *error)
{
    size_t offset = (size_t)(scanner->text.at - scanner->start);
    while (offset && scanner->start[offset - 1] <= ' ')
        offset--;
    return hl_fail(error, HL_INVALID, "line %zu, byte %zu: %s%s%s", line_at(scanner, offset), offset,
                   scanner->name, *scanner->name ? " " : "", reason);
}

static hl_status read_numbers(hl_hpgl_scanner *scanner, hl_error *error)
{
    hl_cursor *text = &scanner->text;
    for (skip_all(text, ", \t\r\n"); is_one_of(peek(text), "\"+-.0123456789"); skip_all(text, ", \t\r\n")) {
        const uint8_t *first = hl_get(text, 1).at;
        if (*first == '"') {
            take_until(text, '"');
            continue;
        }
        char word[48];
        double number = 0;
        skip_all(text, ".0123456789");
        size_t length = (size_t)(text->at - first);
        hl_format(word, sizeof word, "%.*s", (int)HL_MIN(length, sizeof word - 1), (const char *)first);
        if (length >= sizeof word || !hl_parse_number(word, &number) || fabs(number) > 0x1p31)
            return hl_refuse_command(scanner, "has a value that is not a number within 2^31 of zero", error);
        HL_TRY(hl_allocated(HL_PUSH(scanner->numbers, number), error));
    }
    return HL_OK;
}

hl_status hl_next_command(hl_hpgl_scanner *scanner, hl_error *error)
{
    hl_cursor *text = &scanner->text;
    scanner->name[0] = 0;
    scanner->numbers.count = 0;
    for (skip_between_commands(text); text->left; skip_between_commands(text)) {
        if (text->left > 1 && (text->at[0] >= 0xFE || text->at[1] == 0))
            return hl_refuse_command(scanner, "this is UTF-16 or binary, and plotters read ASCII", error);
        if (is_letter(peek(text)) && starts_command(*text))
            break;
        skip_stray(scanner);
    }
    if (!text->left)
        return HL_OK;
    for (int i = 0; i < 2; i++)
        scanner->name[i] = (char)(hl_get_fixed(text, 1) & ~32U);
    scanner->commands += is_known(scanner->name);
    switch (HL_MNEMONIC(scanner->name[0], scanner->name[1])) {
    case HL_MNEMONIC('L', 'B'):
    case HL_MNEMONIC('B', 'L'):
    case HL_MNEMONIC('W', 'D'):
        scanner->body = take_until(text, scanner->terminator ? scanner->terminator : ETX);
        return scanner->body.failed ? hl_refuse_command(scanner, "has text that never ends", error) : HL_OK;
    case HL_MNEMONIC('P', 'E'):
        scanner->body = take_until(text, ';');
        return scanner->body.failed ? hl_refuse_command(scanner, "is cut short", error) : HL_OK;
    case HL_MNEMONIC('C', 'O'):
        skip_all(text, " ");
        if (peek(text) == '"')
            break;
        take_until(text, ';');
        return HL_OK;
    case HL_MNEMONIC('D', 'T'):
        scanner->terminator = peek(text) == ';' ? 0 : (uint8_t)hl_get_fixed(text, 1);
        break;
    case HL_MNEMONIC('S', 'M'):
        return hl_allocated(peek(text) == ';' || HL_PUSH(scanner->numbers, (double)hl_get_fixed(text, 1)),
                            error);
    case HL_MNEMONIC('I', 'N'):
    case HL_MNEMONIC('D', 'F'):
        scanner->terminator = 0;
        break;
    default:
        break;
    }
    return read_numbers(scanner, error);
}

bool hl_hpgl_identify(const void *text, size_t size)
{
    hl_hpgl_scanner scanner = {hl_cursor_over(text, size), text};
    bool known = hl_next_command(&scanner, NULL) == HL_OK && *scanner.name &&
                 (!scanner.strays || *scanner.first_stray.at == '!') &&
                 strstr("IN DF BP CO SP PU PD PA PR IP SC PS VS RO LT IW PG NP", scanner.name) &&
                 (scanner.numbers.count || !is_letter(peek(&scanner.text)) ||
                  (scanner.text.left > 1 && !(scanner.text.at[0] & 32) && !(scanner.text.at[1] & 32)));
    free(scanner.numbers.at);
    return known;
}
