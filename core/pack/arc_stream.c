#include "pack/arc_stream.h"

#include "base/invariant.h"
#include "geometry/index/point_map.h"
#include "pack/classic.h"
#include "pack/moves.h"

struct hl_arc_stream {
    hl_pen pen;
    hl_pack_method method;
    hl_point_map known; /* the ends of the arcs so far */
    size_t numbers;
    hl_number_odds run_odds, length_odds[2];
    hl_odds side_odds[2];
};

static hl_arc_stream *new_stream(hl_coder coder, double tolerance, hl_pack_method method)
{
    hl_arc_stream *stream = HL_NEW(hl_arc_stream, 1);
    if (stream) {
        hl_pen_init(&stream->pen, coder, tolerance);
        stream->method = method;
    }
    return stream;
}

static void free_stream(hl_arc_stream *stream)
{
    hl_point_map_free(&stream->known);
    free(stream);
}

static bool remember_ends(hl_arc_stream *stream)
{
    return hl_point_map_add(&stream->known, stream->pen.first) != HL_NONE &&
           hl_point_map_add(&stream->known, stream->pen.at) != HL_NONE;
}

/* In the classic method, every move but an arc's first is followed by the lengths of the run that it ends. */
static size_t code_run(hl_arc_stream *stream, int32_t *lengths, size_t count)
{
    hl_coder *coder = &stream->pen.coder;
    count = hl_code_number(coder, &stream->run_odds, (uint32_t)count - 1);
    count = HL_MIN(count + 1, HL_MAX_RUN);
    for (size_t i = 0; i < count && count > 1; i++) {
        uint32_t size = hl_code_number(coder, &stream->length_odds[i > 0], (uint32_t)abs(lengths[i]));
        bool right = i > 0 && hl_code_bit(coder, &stream->side_odds[lengths[i - 1] < 0], lengths[i] < 0);
        int32_t length = (int32_t)HL_MIN(size, HL_MAX_LENGTH);
        lengths[i] = right ? -length : length;
    }
    return count;
}

hl_arc_stream *hl_arc_stream_begin(double tolerance, hl_pack_method method, hl_bytes *out)
{
    return new_stream(hl_encoder(out), tolerance, method);
}

/* Finds a move that leads exactly to the vertex on the pen's present lattice. */
static bool find_move(const hl_pen *pen, const hl_vertex *vertex, bool family, hl_move *move)
{
    if (family && vertex->code && pen->vertices) {
        *move = (hl_move){.kind = HL_MOVE_FAMILY,
                          .rung = (unsigned)vertex->code % HL_RUNGS,
                          .member = vertex->code / HL_RUNGS - HL_MEMBER_BIAS};
        if (hl_same(hl_pen_target(pen, move), vertex->at))
            return true;
    }
    hl_lattice_point to = hl_to_cells(vertex->at, pen->cell);
    bool coarse = hl_is_coarse(to);
    *move = (hl_move){.kind = coarse ? HL_MOVE_CORNER : HL_MOVE_FINE};
    hl_lattice_point from = hl_pen_origin(pen, move->kind);
    int64_t stride = coarse ? HL_COARSE : 1;
    move->cells = (hl_lattice_point){to.x / stride - from.x, to.y / stride - from.y};
    return hl_same(hl_pen_target(pen, move), vertex->at);
}

/* A reference to a known point, where it is likely to take fewer bits than the vertex's coordinates. */
static bool find_known(const hl_arc_stream *stream, const hl_vertex *vertex, hl_move *move)
{
    uint32_t number = hl_point_map_find(&stream->known, vertex->at);
    if (number == HL_NONE)
        return false;
    *move = (hl_move){.kind = HL_MOVE_KNOWN, .back = (uint32_t)stream->known.points.count - 1 - number};
    const hl_pen *pen = &stream->pen;
    if (vertex->level != pen->level || vertex->zone != pen->zone)
        return true;
    hl_lattice_point from = hl_to_cells(pen->at, pen->cell), to = hl_to_cells(vertex->at, pen->cell);
    uint64_t cells = (uint64_t)(llabs(to.x - from.x) + llabs(to.y - from.y));
    int length = hl_bit_length(hl_is_coarse(to) ? cells / HL_COARSE : cells);
    return hl_bit_length(move->back) < 2 * length - 1;
}

static hl_point target_of(const hl_arc_stream *stream, const hl_move *move)
{
    const hl_points *known = &stream->known.points;
    if (move->kind == HL_MOVE_KNOWN)
        return known->at[known->count - 1 - move->back];
    return hl_pen_target(&stream->pen, move);
}

static void put_vertex(hl_arc_stream *stream, const hl_vertex *vertex, bool is_end, bool ends_run)
{
    hl_pen *pen = &stream->pen;
    hl_move move;
    if (!is_end || ends_run || !find_known(stream, vertex, &move)) {
        if (vertex->level != HL_EXACT && (vertex->level != pen->level || vertex->zone != pen->zone))
            hl_code_move(pen,
                         &(hl_move){.kind = HL_MOVE_LATTICE, .level = vertex->level, .zone = vertex->zone});
        /* Whatever the search believed, only a move that decodes to the very same doubles is written. */
        if (vertex->level == HL_EXACT || !find_move(pen, vertex, stream->method == HL_PACK_FAMILY, &move))
            move = (hl_move){.kind = HL_MOVE_EXACT, .exact = vertex->at};
    }
    hl_code_move(pen, &move);
    hl_pen_arrive(pen, target_of(stream, &move));
    /* The pen is where a decoder's will be. */
    HL_INVARIANT(hl_same(pen->at, vertex->at));
    stream->numbers += move.kind == HL_MOVE_KNOWN ? 1 : 2;
}

bool hl_arc_stream_put(hl_arc_stream *stream, const hl_trace *trace)
{
    hl_pen *pen = &stream->pen;
    bool closed = trace->count > 1 && hl_same(trace->at[0].at, HL_LAST(*trace).at) &&
                  !trace->at[trace->count - 2].bound;
    int32_t lengths[HL_MAX_RUN] = {0};
    hl_pen_begin_arc(pen, closed);
    size_t stored = closed ? trace->count - 1 : trace->count;
    for (size_t i = 0, count = 0; i < stored; i++) {
        HL_INVARIANT(count < HL_MAX_RUN);
        lengths[count++] = trace->at[i].code;
        if (trace->at[i].bound)
            continue;
        put_vertex(stream, &trace->at[i], i == 0 || i + 1 == trace->count, count > 1);
        if (stream->method == HL_PACK_CLASSIC && i > 0 && code_run(stream, lengths, count) > 1)
            stream->numbers += count;
        count = 0;
    }
    hl_code_move(pen, &(hl_move){.kind = closed ? HL_MOVE_CLOSE : HL_MOVE_STOP});
    if (closed)
        hl_pen_arrive(pen, pen->first);
    return remember_ends(stream);
}

size_t hl_arc_stream_end(hl_arc_stream *stream)
{
    size_t numbers = stream->numbers;
    hl_encoder_finish(&stream->pen.coder);
    free_stream(stream);
    return numbers;
}

static bool get_run(hl_arc_stream *stream, hl_point corner, hl_points *points)
{
    const hl_pen *pen = &stream->pen;
    int32_t lengths[HL_MAX_RUN] = {0};
    hl_lattice_point between[HL_MAX_RUN];
    size_t count = code_run(stream, lengths, 1);
    hl_classic_run(lengths, count, hl_to_cells(pen->at, pen->cell), hl_to_cells(corner, pen->cell), between);
    for (size_t i = 0; i + 1 < count; i++)
        if (!HL_PUSH(*points, hl_from_cells(between[i], pen->cell)))
            return false;
    return true;
}

static hl_status damaged(hl_error *error)
{
    return hl_fail(error, HL_CORRUPT, "its coordinates do not decode");
}

static hl_status get_arc(hl_arc_stream *stream, size_t most, hl_arcs *arcs, hl_error *error)
{
    hl_pen *pen = &stream->pen;
    const hl_points *known = &stream->known.points;
    hl_pen_begin_arc(pen, false);
    for (hl_move move = {0}; move.kind != HL_MOVE_CLOSE;) {
        bool relaid = pen->last_kind == HL_MOVE_LATTICE;
        hl_code_move(pen, &move);
        if (pen->coder.in.failed || (move.kind == HL_MOVE_LATTICE && relaid) ||
            (move.kind == HL_MOVE_KNOWN && move.back >= known->count))
            return damaged(error);
        if (move.kind == HL_MOVE_STOP)
            break;
        if (move.kind == HL_MOVE_LATTICE)
            continue;
        hl_point at = target_of(stream, &move);
        if (arcs->points.count >= most || !isfinite(at.x) || !isfinite(at.y))
            return damaged(error);
        bool ends_run = stream->method == HL_PACK_CLASSIC && pen->vertices && move.kind != HL_MOVE_CLOSE;
        if ((ends_run && !get_run(stream, at, &arcs->points)) || !HL_PUSH(arcs->points, at))
            return hl_no_memory(error);
        hl_pen_arrive(pen, at);
    }
    return hl_allocated(remember_ends(stream) && HL_PUSH(arcs->ends, (uint32_t)arcs->points.count), error);
}

hl_status hl_arcs_decode(hl_cursor in, double tolerance, hl_pack_method method, size_t arc_count,
                         size_t vertex_count, hl_arcs *arcs, hl_error *error)
{
    *arcs = (hl_arcs){0};
    hl_arc_stream *stream = new_stream(hl_decoder(in), tolerance, method);
    if (!stream)
        return hl_no_memory(error);
    hl_status status = hl_allocated(HL_RESERVE(arcs->points, HL_MIN(vertex_count, 8 * in.left)), error);
    for (size_t i = 0; status == HL_OK && i < arc_count; i++)
        status = get_arc(stream, vertex_count, arcs, error);
    if (status == HL_OK &&
        (arcs->points.count != vertex_count || stream->pen.coder.in.left || stream->pen.coder.in.failed))
        status = damaged(error);
    free_stream(stream);
    return status;
}

void hl_arcs_free(hl_arcs *arcs)
{
    HL_RELEASE(arcs->points);
    HL_RELEASE(arcs->ends);
}
