/* Offsets shapes. Lon/lat goes through Mercator's projection, in which a circle on the ground is still one.
 */
#include "offset/offset.h"

#include "geometry/ground/trace.h"
#include "offset/parallel.h"

/* In radians, about 600 m short of the pole, which the projection puts at infinity. */
#define LAST_LATITUDE 1.5707

typedef struct {
    hl_offsetting given;
    bool lonlat;
    double eccentricity, radians; /* in one coordinate unit */
    hl_offset_path line, paths;
    size_t vanished;
} offsetter;

static hl_offset_vertex to_plane(const offsetter *self, hl_point p, double offset, double place)
{
    if (!self->lonlat)
        return (hl_offset_vertex){p, offset, place};
    double y = HL_CLAMP(p.y, -LAST_LATITUDE / self->radians, LAST_LATITUDE / self->radians),
           sine = sin(y * self->radians);
    return (hl_offset_vertex){
        {p.x * self->radians, atanh(sine) - self->eccentricity * atanh(self->eccentricity * sine)},
        offset * self->radians / hl_ground_scale(&self->given.ground, y).x,
        place};
}

static hl_point from_plane(const offsetter *self, hl_point p)
{
    if (!self->lonlat)
        return p;
    double isometric = p.y;
    /* Each round divides the error by 150, so seven leave less than a double holds. */
    for (int i = 0; i < 7; i++)
        isometric = p.y + self->eccentricity * atanh(self->eccentricity * tanh(isometric));
    return (hl_point){p.x / self->radians, atan(sinh(isometric)) / self->radians};
}

/* Into how many parts a chord must be cut, since Mercator's projection bends it. */
static size_t parts_of(const offsetter *self, hl_point a, hl_point b, double offset)
{
    if (!self->lonlat)
        return 1;
    hl_point angles = hl_times(hl_sub(b, a), self->radians);
    double bulge = self->given.ground.semi_major * fabs(angles.y) * hl_norm(angles) / 8;
    double parts = sqrt(bulge / (self->given.tolerance > 0 ? self->given.tolerance / 8 : fabs(offset) / 100));
    return parts > 0 ? (size_t)fmin(parts, 1000) + 1 : 1;
}

static hl_status lay_line(offsetter *self, hl_path path, double constant, double *widest, hl_error *error)
{
    bool by_m = self->given.by_m;
    if (by_m && !path.m)
        return hl_fail(error, HL_INVALID, "the offset is to come from its M values, but it has none");
    self->line.count = 0;
    for (size_t i = 0; i < path.count; i++) {
        size_t parts =
            i ? parts_of(self, path.points[i - 1], path.points[i], constant + (by_m ? path.m[i] : 0)) : 1;
        for (size_t k = 1; k <= parts; k++) {
            double place = (double)i - (double)(parts - k) / (double)parts;
            double offset = constant + (by_m ? hl_value_at(path.m, 1, place) : 0);
            if (!(fabs(offset) < 1e100))
                return hl_fail(error, HL_INVALID, "its offset is missing, or not a finite number");
            hl_offset_vertex vertex = to_plane(self, hl_point_at(path.points, place), offset, place);
            *widest = fmax(*widest, fabs(offset));
            if (!self->line.count || !hl_same(vertex.at, HL_LAST(self->line).at))
                HL_TRY(hl_allocated(HL_PUSH(self->line, vertex), error));
        }
    }
    return HL_OK;
}

static hl_status offset_part(offsetter *self, hl_path path, uint8_t dimensions, double constant,
                             hl_shapes *result, hl_error *error)
{
    double widest = 0;
    HL_TRY(lay_line(self, path, constant, &widest, error));
    double slack = self->given.tolerance > 0 ? HL_CLAMP(0.5 * self->given.tolerance / widest, 1e-12, 0.2) : 0;
    bool ok = hl_parallel_paths(&self->line, slack, &self->paths);
    if (path.count && !self->paths.count)
        self->vanished++;
    HL_EACH (const hl_offset_vertex, vertex, self->paths) {
        double place = HL_CLAMP(vertex->place, 0, (double)path.count - 1);
        if (ok && vertex->starts)
            ok = hl_add_form(result, HL_WKB_LINE, dimensions, 1) &&
                 hl_begin_part(result, (hl_part){.kind = HL_LINE, .dimensions = dimensions});
        ok = ok &&
             hl_add_vertex(result, from_plane(self, vertex->at), path.z ? hl_value_at(path.z, 1, place) : 0,
                           path.m ? hl_value_at(path.m, 1, place) : 0);
    }
    return hl_allocated(ok, error);
}

static hl_status offset_shape(offsetter *self, const hl_shapes *shapes, size_t shape, double constant,
                              hl_shapes *result, hl_error *error)
{
    size_t first = shapes->shapes.at[shape].first_part, end = first + hl_shapes_part_count(shapes, shape),
           points = 0;
    for (size_t part = first; part < end; part++)
        if (shapes->parts.at[part].kind == HL_POINT)
            points++;
    if (points == end - first)
        return hl_allocated(hl_copy_shape(result, shapes, shape), error);
    hl_form whole = shapes->forms.at[shapes->shapes.at[shape].first_form];
    size_t form = result->forms.count;
    HL_TRY(hl_allocated(hl_begin_shape(result, hl_shapes_id(shapes, shape)), error));
    hl_status status = hl_allocated(
        hl_add_form(result, points ? HL_WKB_COLLECTION : HL_WKB_MULTILINE, whole.dimensions, 0), error);
    for (size_t part = first; status == HL_OK && part < end; part++) {
        hl_part like = shapes->parts.at[part];
        hl_path path = hl_part_path(shapes, part);
        if (like.kind == HL_POINT)
            status = hl_allocated(hl_add_form(result, HL_WKB_POINT, like.dimensions, 1) &&
                                      hl_add_part(result, like, path),
                                  error);
        else
            status = offset_part(self, path, like.dimensions, constant, result, error);
    }
    if (status == HL_OK)
        result->forms.at[form].count = (uint32_t)(result->forms.count - form - 1);
    if (status == HL_OK && result->forms.at[form].count == 1 && !hl_is_collection(whole.type))
        result->forms.at[form] = result->forms.at[--result->forms.count];
    return hl_end_shape(result, status, error);
}

hl_status hl_offset_shapes(const hl_shapes *shapes, size_t first, size_t end, const hl_offsetting *offsetting,
                           hl_shapes *result, size_t *vanished, hl_error *error)
{
    const hl_ground *ground = &offsetting->ground;
    offsetter self = {*offsetting, ground->kind == HL_GROUND_LONLAT,
                      sqrt(ground->flattening * (2 - ground->flattening)), ground->unit * HL_RADIANS};
    hl_status status = HL_OK;
    for (size_t shape = first; status == HL_OK && shape < end; shape++) {
        double own = offsetting->by_shape ? offsetting->by_shape[shape - first] : 0;
        status = offset_shape(&self, shapes, shape, offsetting->constant + own, result, error);
    }
    free(self.line.at);
    free(self.paths.at);
    *vanished += self.vanished;
    return status;
}
