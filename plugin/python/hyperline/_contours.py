"""Contours of heights in memory."""
from __future__ import annotations

import ctypes as c
from contextlib import ExitStack, contextmanager
from typing import Any, Iterator, NamedTuple

import numpy as np

from ._errors import Error, notes_on_given, refuse_given, warn
from ._interrupts import Progress
from ._keywords import Text, takes
from ._labels import (Heights, column_names, crs_of_data_array, heights_in_data_array, heights_in_pivot_table,
                      heights_in_table, is_data_array, is_pivot_table, numbers_in, roles_of,
                      without_fill_values)
from ._layers import idle_notes, matching_name, no_such_column
from ._library import Array, Handle, Line, call, declare, is_missing, library, owned
from ._options import Options, Work, crs_text, spelled, text_of
from ._shapes import ANYTHING, is_geometry, members, parts_of, refuse_file_name, shapely_module, shapes_of

BY_COLUMN_AND_ROW = (-0.5, 1, 0, -0.5, 0, 1)

declare(hl_contours_report=c.POINTER(c.c_double))


class Contour(NamedTuple):
    """A line with high ground on its right."""
    elev: float
    is_index: bool
    points: Array

    @property
    def geometry(self) -> Any:
        """The same as a Shapely LineString."""
        return shapely_module().geometry.LineString(self.points)


class MarkedContour(NamedTuple):
    """A Contour that also says whether it is closed round a hollow."""
    elev: float
    is_index: bool
    points: Array
    depression: bool

    @property
    def geometry(self) -> Any:
        """The same as a Shapely LineString."""
        return shapely_module().geometry.LineString(self.points)


class Band(NamedTuple):
    """One polygon between two levels, or a triangle of the mesh: its shell, and then its holes."""
    elev_min: float
    elev_max: float
    rings: list[Array]

    @property
    def geometry(self) -> Any:
        """The same as a Shapely Polygon."""
        return shapely_module().geometry.Polygon(self.rings[0], self.rings[1:])


class Grid(c.Structure):
    _fields_ = [("size", c.c_size_t), ("columns", c.c_size_t), ("rows", c.c_size_t),
                ("transform", c.c_double * 6), ("heights", c.c_void_p), ("read", c.c_void_p),
                ("context", c.c_void_p)]


class Found(c.Structure):
    _fields_ = [("elev_min", c.c_double), ("elev_max", c.c_double), ("is_index", c.c_bool),
                ("paths", c.POINTER(Line)), ("path_count", c.c_size_t), ("is_depression", c.c_bool)]


def parts_with_heights(linework: Any, z_field: str | None) -> list[Array]:
    """The vertices of each point, line and ring, with a third column where Z or `z_field` gives heights."""
    items = members(linework).items
    heights = None if z_field is None else numbers_in(linework, z_field)
    with shapes_of(items) as shapes:
        return [part[:, :3] if heights is None else np.insert(part[:, :2], 2, heights[index], axis=1)
                for index in range(len(items)) for part in parts_of(shapes, index) if len(part)]


def without_nodata(rows: Array, nodata: float | None) -> Array:
    if nodata is None:
        return rows
    return np.column_stack([rows[:, :2], np.where(rows[:, 2] == nodata, np.nan, rows[:, 2])])


def points_and_lines(geometries: Any, z_field: str | None, nodata: float | None) -> tuple[Array, list[Array]]:
    """A line that lacks a height is only its points."""
    columns = ", ".join(map(str, column_names(geometries)))
    if z_field is not None and z_field not in column_names(geometries):
        raise no_such_column("z_field", z_field, column_names(geometries))
    parts = parts_with_heights(geometries, z_field)
    if not parts:
        raise Error("there are no geometries to contour")
    if any(part.shape[1] < 3 for part in parts):
        raise Error("the geometries need Z for their heights, or a z_field" +
                    (f" among the columns {columns}" if columns else ""))
    points, lines = [np.empty((0, 3))], []
    for part in (without_nodata(part, nodata) for part in parts):
        if len(part) > 1 and not np.isnan(part).any():
            lines.append(part)
        else:
            points.append(part)
    return np.concatenate(points), lines


def in_crs_of(other: Any, crs: Any) -> Any:
    """A GeoDataFrame or a GeoSeries is brought into the heights' CRS, where both are known."""
    return other if crs is None or getattr(other, "crs", None) is None else other.to_crs(crs_text(crs))


def breaklines_of(given: Any, z_field: str | None, crs: Any) -> list[Array]:
    """Those without heights are draped on the surface."""
    parts = parts_with_heights(in_crs_of(given, crs), z_field if z_field in column_names(given) else None)
    return [part for part in parts if len(part) > 1]


def rows_of_shots(heights: Any, source: Heights) -> Array:
    """The x, y and z of each row of a table, or of a GeoDataFrame of points."""
    if not column_names(heights) or (hasattr(heights, "geometry") and set(heights.geom_type) != {"Point"}):
        raise Error("breakline_codes= is for a table, or for a GeoDataFrame with a point in each row")
    return numbers_of(source.values)


def coded_lines(rows: Array, table: Any, code_field: str | None, patterns: Any, work: Work) -> list[Array]:
    """Joins a surveyor's points by the codes in their descriptions."""
    if code_field is None:
        raise Error("breakline_codes= needs the points' descriptions: name their column with code_field=")
    if code_field not in column_names(table):
        raise no_such_column("code_field", code_field, column_names(table))
    texts = [b"" if is_missing(value) else text_of(value).encode() for value in table[code_field]]
    if len(texts) != len(rows):
        raise Error("breakline_codes= needs a position in every row")
    with shapes_of([]) as lines:
        call("hl_join_coded_points", Line.of(rows), (c.c_char_p * len(texts))(*texts),
             spelled(patterns).encode(), c.byref(work.struct), lines)
        return [part for index in range(library.hl_shapes_count(lines)) for part in parts_of(lines, index)]


def holds_geometries(heights: Any) -> bool:
    if is_geometry(heights) or hasattr(heights, "geometry"):
        return True
    is_sequence = isinstance(heights, (list, tuple)) or getattr(heights, "ndim", 0) == 1
    return is_sequence and is_geometry(next((item for item in heights if item is not None), None))


def numbers_of(heights: Any, nodata: float | None = None) -> Array:
    """With NaN for what is missing."""
    try:
        given = np.asarray(heights)
        values = np.array(given, np.float64, order="C")
    except (TypeError, ValueError) as failure:
        raise Error(f"heights have to be rows of numbers, all of one length: {failure}") from None
    if values.ndim != 2:
        raise Error(f"heights are a grid, or rows of x, y and z; these have the shape {values.shape}")
    if isinstance(heights, np.ma.MaskedArray):
        values[heights.mask] = np.nan
    if nodata is not None:
        # In the heights' own type, since a float32 equals few doubles.
        values[given == (given.dtype.type(nodata) if given.dtype.kind == "f" else nodata)] = np.nan
    return values


def unlabelled(heights: Any, transform: Any) -> Heights:
    if not isinstance(heights, np.ndarray):
        heights = numbers_of(heights)
    if transform is None and heights.shape[1:] == (3,):
        return Heights(heights)
    return Heights(heights, BY_COLUMN_AND_ROW if transform is None else transform)


def located(heights: Any, transform: Any, notes: list[str], **fields: str | None) -> Heights:
    """Finds where the heights of an array, a table or a DataArray lie."""
    if is_data_array(heights):
        refuse_given("is for a table, and a DataArray has only its own values", z_field=fields.pop("z_field"))
        if transform is None:
            return heights_in_data_array(heights, **fields)
        refuse_given("names a coordinate, and transform= takes the place of those", **fields)
        return Heights(without_fill_values(heights).values, transform, crs_of_data_array(heights))
    if column_names(heights) and (transform is None or roles_of(column_names(heights)).x is not None):
        refuse_given("is for a grid, and these columns are the coordinates of points", transform=transform)
        return heights_in_table(heights, notes, **fields)
    refuse_given("names a column, and these heights have no named columns", **fields)
    if transform is None and is_pivot_table(heights):
        return heights_in_pivot_table(heights)
    return unlabelled(heights, transform)


def start_on_points(rows: Array, options: Options, notes: list[str], job: Handle) -> None:
    missing = np.isnan(rows).any(axis=1)
    if count := np.count_nonzero(missing):
        notes.append(f"left out {count} of {len(rows)} points for lack of a height or a position, starting "
                     f"at number {np.argmax(missing)}")
    call("hl_contour_points", Line.of(rows[~missing]), options.struct, c.byref(job))


def start_on_grid(z: Array, transform: Any, options: Options, job: Handle) -> None:
    numbers = transform.to_gdal() if hasattr(transform, "to_gdal") else transform
    if np.shape(numbers) != (6,):
        raise Error(f"transform={transform!r} is not valid: give GDAL's six numbers, or an Affine")
    grid = Grid(c.sizeof(Grid), z.shape[1], z.shape[0], (c.c_double * 6)(*numbers), z.ctypes.data)
    call("hl_contour_grid", c.byref(grid), options.struct, c.byref(job))


@contextmanager
def started(heights: Heights, nodata: float | None, options: Options, notes: list[str]) -> Iterator[Handle]:
    with owned("hl_contours_free") as job:
        if heights.values is None:
            call("hl_contour_equation", None, options.struct, c.byref(job))
        elif heights.transform is None:
            start_on_points(without_nodata(numbers_of(heights.values), nodata), options, notes, job)
        else:
            # The job borrows the grid until it is freed.
            grid = numbers_of(heights.values, nodata)
            start_on_grid(grid, heights.transform, options, job)
        yield job


def results_of(job: Handle, work: Work, polygons: bool, marked: bool) -> Iterator[Any]:
    found = c.POINTER(Found)()
    while work.raised is None:
        call("hl_contours_next", job, c.byref(found))
        if not found:
            return
        own = found.contents
        paths = [own.paths[index].array() for index in range(own.path_count)]
        if polygons:
            yield Band(own.elev_min, own.elev_max, paths)
        elif marked:
            yield MarkedContour(own.elev_min, own.is_index, paths[0], own.is_depression)
        else:
            yield Contour(own.elev_min, own.is_index, paths[0])


def lend(stack: ExitStack, options: Options, member: str, items: list[Any]) -> None:
    shapes = stack.enter_context(shapes_of(items))
    given = (shapes if name == member else None for name in ("lines", "breaklines", "boundary"))
    library.hl_contour_set_shapes(options.struct, *given)


class Contours(NamedTuple):
    results: list[Any]
    kind: Any  # the class of each result
    crs: Any


def contours_of(heights: Any, *, transform: Any = None, nodata: float | None = None,
                x_field: str | None = None, y_field: str | None = None, z_field: str | None = None,
                crs: Any = None, breaklines: Any = None, breakline_codes: Text | None = None,
                code_field: str | None = None, boundary: Any = None, depressions: bool = False,
                progress: Progress = None, **keywords: Any) -> Contours:
    refuse_file_name(heights)
    z_field, code_field = (matching_name(name, column_names(heights)) or name
                           for name in (z_field, code_field))
    work, options, lines = Work(progress), Options("contour_option", keywords), None
    polygons = options.texts.get("OUTPUT", b"LINES").upper() != b"LINES"
    refuse_given("marks lines, and this output is polygons", depressions=(depressions and polygons) or None)
    if heights is None:
        if "QUADRATIC" not in options.texts:
            raise Error("give heights, or an equation as quadratic=")
        work.notes += notes_on_given("has no effect on an equation", transform=transform, nodata=nodata,
                                     x_field=x_field, y_field=y_field, z_field=z_field)
        source = Heights(None)
    elif holds_geometries(heights):
        work.notes += notes_on_given("has no effect on geometries, which have their own positions",
                                     transform=transform, x_field=x_field, y_field=y_field)
        points, lines = points_and_lines(heights, z_field, nodata)
        source = Heights(points, None, getattr(heights, "crs", None))
    else:
        source = located(heights, transform, work.notes, x_field=x_field, y_field=y_field, z_field=z_field)
    crs = source.crs if crs is None else crs
    work.follow(options, crs)
    work.notes += idle_notes([(options, ANYTHING)])
    if breakline_codes is None:
        refuse_given("has no effect without breakline_codes=", code_field=code_field)
    with ExitStack() as stack:
        if lines is not None:
            lend(stack, options, "lines", lines)
        creases = [] if breaklines is None else breaklines_of(breaklines, z_field, crs)
        if breakline_codes is not None:
            rows = rows_of_shots(heights, source)
            creases += coded_lines(without_nodata(rows, nodata), heights, code_field, breakline_codes, work)
        if breaklines is not None or creases:
            lend(stack, options, "breaklines", creases)
        if boundary is not None:
            lend(stack, options, "boundary", members(in_crs_of(boundary, crs)).items)
        with work, started(source, nodata, options, work.notes) as job:
            results = list(results_of(job, work, polygons, depressions))
            lowest, highest = library.hl_contours_report(job)[:2]
    if not results and not np.isnan(lowest):
        work.notes.append(f"there are no contours; the heights run from {lowest:.9g} to {highest:.9g}")
    warn(work.notes)
    return Contours(results, Band if polygons else MarkedContour if depressions else Contour, crs)


@takes("contour_option")
def contour(heights: Any = None, *, transform: Any = None, nodata: float | None = None,
            x_field: str | None = None, y_field: str | None = None, z_field: str | None = None,
            crs: Any = None, breaklines: Any = None, breakline_codes: Text | None = None,
            code_field: str | None = None, boundary: Any = None, depressions: bool = False,
            progress: Progress = None, **options: Any) -> list[Any]:
    """Gives a Contour for each line, or with `depressions` a MarkedContour; or a Band for each polygon.

    The heights are a grid, rows of x, y and z, a table with named columns, an xarray DataArray, geometries
    with Z or a z_field, or nothing beside quadratic=.

    transform: Where a bare grid lies, as GDAL's six numbers or an Affine. Without one, x is the column and y
        is the row, and an array of 3 columns is points.
    nodata: A height that stands for none.
    x_field: The column or coordinate of x, where it has no usual name.
    y_field: The same for y.
    z_field: The column of heights.
    breaklines: Lines that the surface runs straight along, and may crease at. Those without Z are
        draped on it.
    breakline_codes: Join points into breaklines by these codes in their descriptions, such as ["TB*", "FL*"].
    code_field: The column of those descriptions.
    boundary: Polygons that the results are clipped to.
    depressions: Mark the closed lines that run round a hollow.
    """
    return contours_of(heights, transform=transform, nodata=nodata, x_field=x_field, y_field=y_field,
                       z_field=z_field, crs=crs, breaklines=breaklines, breakline_codes=breakline_codes,
                       code_field=code_field, boundary=boundary, depressions=depressions, progress=progress,
                       **options).results


def default_interval(lowest: float, highest: float) -> float:
    heights = Heights([[lowest, highest]] * 2, BY_COLUMN_AND_ROW)
    with started(heights, None, Options("contour_option", {}), []) as job:
        return float(library.hl_contours_report(job)[2])
