#include "pack/moves.h"

void hl_pen_init(hl_pen *pen, hl_coder coder, double tolerance)
{
    memset(pen, 0, sizeof *pen);
    pen->coder = coder;
    pen->tolerance = tolerance;
    pen->cell = hl_lattice(tolerance, 0, 0);
}

void hl_pen_begin_arc(hl_pen *pen, bool closed)
{
    pen->closed = hl_code_bit(&pen->coder, &pen->odds.closed[pen->closed], closed);
    pen->vertices = 0;
    pen->last_kind = HL_MOVE_STOP;
}

static hl_point cell_for(const hl_pen *pen, hl_move_kind kind)
{
    return kind == HL_MOVE_CORNER ? hl_times(pen->cell, HL_COARSE) : pen->cell;
}

hl_lattice_point hl_pen_origin(const hl_pen *pen, hl_move_kind kind)
{
    return kind == HL_MOVE_CORNER ? hl_to_cells(pen->at, cell_for(pen, kind)) : pen->at_cells;
}

hl_point hl_pen_target(const hl_pen *pen, const hl_move *move)
{
    if (move->kind == HL_MOVE_EXACT)
        return move->exact;
    if (move->kind == HL_MOVE_CLOSE)
        return pen->first;
    hl_lattice_point at = hl_pen_origin(pen, move->kind);
    if (move->kind == HL_MOVE_FAMILY)
        at = hl_family_step(at, hl_heading(pen->before_cells, at), move->rung, move->member);
    else
        at = (hl_lattice_point){at.x + move->cells.x, at.y + move->cells.y};
    return hl_from_cells(at, cell_for(pen, move->kind));
}

void hl_pen_arrive(hl_pen *pen, hl_point at)
{
    hl_lattice_point cells = hl_to_cells(at, pen->cell);
    if (pen->vertices++ == 0) {
        pen->at = pen->first = at;
        pen->at_cells = pen->first_cells = cells;
    }
    pen->before = pen->at;
    pen->before_cells = pen->at_cells;
    pen->at = at;
    pen->at_cells = cells;
}

static int64_t code_coordinate(hl_coder *coder, hl_vector_odds *odds, int length, hl_odds *sign,
                               int64_t value)
{
    if (length == 0)
        return 0;
    uint64_t size = (uint64_t)llabs(value), result = 1;
    if (length > 1) {
        result = 2 + hl_code_bit(coder, &odds->top[length], size >> (length - 2) & 1);
        result = result << (length - 2) | hl_code_raw(coder, length - 2, size);
    }
    return hl_code_bit(coder, sign, value < 0) ? -(int64_t)result : (int64_t)result;
}

static int code_shorter(hl_coder *coder, hl_odds *odds, int longest, int length)
{
    int shorter = 0;
    while (shorter < longest && hl_code_bit(coder, &odds[HL_MIN(shorter, 15)], longest - shorter > length))
        shorter++;
    return longest - shorter;
}

/* The bit length of the longer coordinate, how much shorter each is, and then their bits and signs. */
static hl_lattice_point code_vector(hl_coder *coder, hl_vector_odds *odds, hl_lattice_point vector)
{
    int x = hl_bit_length((uint64_t)llabs(vector.x)), y = hl_bit_length((uint64_t)llabs(vector.y));
    int longest =
        (int)hl_code_tree(coder, odds->length[HL_MIN(odds->last_length / 2, 23)], 6, (unsigned)HL_MAX(x, y));
    longest = HL_MIN(longest, 52);
    x = code_shorter(coder, odds->shorter[0], longest, x);
    y = x < longest ? longest : code_shorter(coder, odds->shorter[1], longest, y);
    vector.x = code_coordinate(coder, odds, x, &odds->sign[x < longest][odds->last_signs & 1], vector.x);
    vector.y =
        code_coordinate(coder, odds, y, &odds->sign[2 + (y < longest)][odds->last_signs >> 1], vector.y);
    odds->last_length = (unsigned)longest;
    odds->last_signs = (vector.x < 0) + 2U * (vector.y < 0);
    return vector;
}

/* The bits in which a double differs from the one before: their number in sixes, and then the bits. */
static double code_double(hl_coder *coder, hl_odds *odds, double before, double value)
{
    uint64_t change = hl_double_bits(before) ^ hl_double_bits(value);
    int length = 6 * (int)hl_code_tree(coder, odds, 4, (unsigned)(hl_bit_length(change) + 5) / 6);
    return hl_bits_double(hl_double_bits(before) ^ hl_code_raw(coder, HL_MIN(length, 64), change));
}

/* The numbers of the contexts, here and below, are those of docs/format.md. */
static void code_family(hl_pen *pen, hl_move *move)
{
    hl_coder *coder = &pen->coder;
    bool first = pen->vertices == 1, chained = pen->last_kind == HL_MOVE_FAMILY;
    unsigned context = 8;
    if (first)
        context = 9;
    else if (chained)
        context = HL_MIN(pen->last_rung * 2 / 3, 7);
    move->rung = pen->last_rung = hl_code_tree(coder, pen->odds.rung[context], 5, move->rung);
    uint32_t size = (uint32_t)(move->member < 0 ? -1 - move->member : move->member);
    context = first ? 8 + HL_MIN(move->rung / 2, 3) : HL_MIN(move->rung * 2 / 3, 7);
    size = hl_code_number(coder, &pen->odds.member[context], size);
    size = HL_MIN(size, (uint32_t)hl_member_count(move->rung) - 1);
    /* Short rings turn one way all round, so the second turn of an arc has odds of its own. */
    hl_odds *side = &pen->odds.side[first ? 2 : pen->closed]
                                   [chained && pen->vertices > 2 ? pen->last_side : 2][HL_MIN(size / 2, 3)];
    pen->last_side = hl_code_bit(coder, side, move->member >= 0);
    move->member = pen->last_side ? (int32_t)size : -1 - (int32_t)size;
}

static hl_move_kind code_kind(hl_pen *pen, hl_move_kind kind)
{
    hl_coder *coder = &pen->coder;
    if (pen->vertices && pen->last_kind != HL_MOVE_LATTICE) {
        unsigned context = pen->last_kind;
        if (pen->closed) {
            int64_t way_home =
                llabs(pen->first_cells.x - pen->at_cells.x) + llabs(pen->first_cells.y - pen->at_cells.y);
            context = (unsigned)HL_MIN(hl_bit_length((uint64_t)way_home), 11);
        }
        if (hl_code_bit(coder, &pen->odds.ends[pen->closed][HL_MIN(pen->vertices - 1, 3)][context],
                        kind >= HL_MOVE_CLOSE))
            return pen->closed ? HL_MOVE_CLOSE : HL_MOVE_STOP;
    }
    if (pen->vertices &&
        hl_code_bit(coder, &pen->odds.family[pen->vertices == 1 && !pen->closed][pen->last_kind],
                    kind == HL_MOVE_FAMILY))
        return HL_MOVE_FAMILY;
    hl_odds *odds = pen->odds.kind[pen->vertices ? pen->closed : 2][pen->last_kind];
    unsigned index = HL_MOVE_CORNER;
    while (index < HL_MOVE_EXACT && hl_code_bit(coder, &odds[index], kind > index))
        index++;
    return (hl_move_kind)index;
}

void hl_code_move(hl_pen *pen, hl_move *move)
{
    hl_coder *coder = &pen->coder;
    move->kind = code_kind(pen, move->kind);
    switch (move->kind) {
    case HL_MOVE_FAMILY:
        code_family(pen, move);
        break;
    case HL_MOVE_CORNER:
    case HL_MOVE_FINE:
        move->cells = code_vector(coder, &pen->odds.vectors[pen->vertices ? move->kind == HL_MOVE_FINE : 2],
                                  move->cells);
        break;
    case HL_MOVE_KNOWN:
        move->back = hl_code_number(coder, &pen->odds.back[pen->vertices > 0], move->back);
        break;
    case HL_MOVE_LATTICE:
        pen->level = hl_code_tree(coder, pen->odds.level[HL_MIN(pen->level, 7)], 6, move->level);
        if (hl_code_bit(coder, &pen->odds.rezone, move->zone != pen->zone))
            pen->zone = hl_code_tree(coder, pen->odds.zone, 8, move->zone);
        pen->cell = hl_lattice(pen->tolerance, pen->level, pen->zone);
        pen->at_cells = hl_to_cells(pen->at, pen->cell);
        pen->before_cells = hl_to_cells(pen->before, pen->cell);
        pen->first_cells = hl_to_cells(pen->first, pen->cell);
        break;
    case HL_MOVE_EXACT:
        move->exact.x = code_double(coder, pen->odds.exact[0], pen->at.x, move->exact.x);
        move->exact.y = code_double(coder, pen->odds.exact[1], pen->at.y, move->exact.y);
        break;
    default:
        break;
    }
    pen->last_kind = move->kind;
}
