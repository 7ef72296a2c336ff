"""Arrays and geometries as the library's lists of shapes, and back again in the form that they came in."""
import ctypes as c
import os
from contextlib import contextmanager
from typing import Any, Iterator, NamedTuple, Sequence

import numpy as np

from ._errors import Error
from ._labels import column_names, numbers_in, roles_of
from ._library import Array, Bytes, Handle, Line, call, declare, library, owned

declare(hl_shapes_new=Handle, hl_shapes_count=c.c_size_t, hl_shapes_vertex_count=c.c_size_t,
        hl_shapes_part_count=c.c_size_t, hl_shapes_part=Line)


# The HL_HOLDS_ flags.
LINES, POLYGONS, HEIGHTS, MEASURES = 1, 2, 4, 8
ANYTHING = LINES | POLYGONS | HEIGHTS | MEASURES
# What ISO adds to the code of a kind of geometry.
WKB_WITH_Z, WKB_WITH_M = 1000, 2000


class Form(NamedTuple):
    """How linework was given."""
    single: bool = False  # one item, and not a sequence
    arrays: bool = False  # and not geometries
    x_column: int = 0
    y_column: int = 1

    def tag(self) -> int:
        """As packed bytes carry it. Those from C have 0, which is the default form."""
        return self.single | self.arrays << 1 | self.x_column << 2 | (self.y_column ^ 1) << 4

    @classmethod
    def of_tag(cls, tag: int) -> "Form":
        return cls(bool(tag & 1), bool(tag & 2), tag >> 2 & 3, (tag >> 4 & 3) ^ 1)

    def order(self, width: int) -> list[int]:
        """The columns as the library takes them: x, y, and then the others as z and m."""
        return [self.x_column, self.y_column,
                *(column for column in range(width) if column not in (self.x_column, self.y_column))]

    def restored(self, vertices: Array) -> Array:
        width = vertices.shape[1]
        if (self.x_column, self.y_column) == (0, 1) or len(self.order(width)) != width:
            return vertices
        return vertices[:, np.argsort(self.order(width))]


class Members(NamedTuple):
    items: list[Any]
    form: Form
    crs: Any = None


class Rings(NamedTuple):
    """A polygon as arrays: its shell, and then its holes."""
    rings: list[Array]


def is_geometry(item: Any) -> bool:
    # The class is asked first, because asking a Shapely geometry makes it write out its WKB.
    return (hasattr(type(item), "wkb") or hasattr(item, "wkb")) and not hasattr(item, "index")


def has_geometry_column(table: Any) -> bool:
    return hasattr(table, "columns") and hasattr(table, "geometry")


def shapely_module() -> Any:
    try:
        import shapely.geometry
        import shapely.wkb
    except ImportError:
        raise Error("geometries need Shapely: pip install shapely") from None
    return shapely


def refuse_file_name(item: Any) -> None:
    if isinstance(item, (str, os.PathLike)):
        raise Error(f"this takes arrays or geometries, not {item!r}: hyperline.convert works on files")


def vertices(item: Any) -> Array:
    try:
        array = np.asarray(item, np.float64)
    except (TypeError, ValueError) as failure:
        raise Error(f"a line needs rows of numbers, all of one length: {failure}") from None
    if array.ndim != 2 or not 2 <= array.shape[1] <= 4:
        raise Error(
            f"a line needs 2, 3 or 4 columns, with a row for each vertex; this has the shape {array.shape}")
    return array


def lines_in_tables(tables: Sequence[Any], single: bool) -> Members:
    names = column_names(tables[0])
    if any(column_names(table) != names for table in tables):
        raise Error("the tables of one layer need the same columns, in the same order")
    x, y, *_ = roles_of(names)
    form = Form(single, True) if x is None or y is None else Form(single, True, x, y)
    lines = [vertices(np.column_stack([numbers_in(table, name) for name in names])) for table in tables]
    return Members([line[:, form.order(len(names))] for line in lines], form)


def members(linework: Any) -> Members:
    refuse_file_name(linework)
    if is_geometry(linework):
        return Members([linework], Form(single=True))
    if hasattr(linework, "geometry"):
        return Members(list(linework.geometry), Form(), getattr(linework, "crs", None))
    if column_names(linework):
        return lines_in_tables([linework], single=True)
    if hasattr(linework, "columns") or (isinstance(linework, np.ndarray) and linework.dtype != object
                                        and linework.ndim < 3):
        return Members([vertices(linework)], Form(True, True))
    try:
        items = list(linework)
    except TypeError:
        raise Error(f"this takes arrays or geometries, not {type(linework).__name__}") from None
    if all(item is None or is_geometry(item) for item in items):
        return Members(items, Form(), getattr(linework, "crs", None))
    if any(item is None or is_geometry(item) for item in items):
        raise Error("give either geometries or arrays, not both")
    if column_names(items[0]):
        return lines_in_tables(items, single=False)
    if np.ndim(items[0]) < 2:
        return Members([vertices(items)], Form(True, True))
    return Members([vertices(item) for item in items], Form(arrays=True))


def contents_of(items: Sequence[Any]) -> int:
    """As HL_HOLDS_ flags."""
    contents = 0
    for item in items:
        if is_geometry(item):
            kind = type(item).__name__
            contents |= LINES if "Line" in kind else POLYGONS if "Polygon" in kind else 0
            contents |= HEIGHTS if item.has_z else 0
            contents |= MEASURES if getattr(item, "has_m", False) else 0
            if kind == "GeometryCollection":
                contents |= contents_of(list(item.geoms))
        elif item is not None:
            vertices = item.rings[0] if isinstance(item, Rings) else item
            contents |= POLYGONS if isinstance(item, Rings) else LINES
            contents |= HEIGHTS if vertices.shape[1] > 2 else 0
            contents |= MEASURES if vertices.shape[1] > 3 else 0
    return contents


def add_shape(shapes: Handle, number: int, item: Any) -> None:
    if isinstance(item, np.ndarray):
        call("hl_shapes_add_line", shapes, c.c_int64(number), Line.of(item))
    elif isinstance(item, Rings):
        rings = [Line.of(ring) for ring in item.rings]
        call("hl_shapes_add_polygon", shapes, c.c_int64(number), (Line * len(rings))(*rings),
             c.c_size_t(len(rings)))
    else:
        data = b"" if item is None else item.wkb
        call("hl_shapes_add_wkb", shapes, c.c_int64(number), data, c.c_size_t(len(data)), c.c_double(0))


@contextmanager
def shapes_of(items: Sequence[Any], first_id: int = 0) -> Iterator[Handle]:
    with owned("hl_shapes_free", library.hl_shapes_new()) as shapes:
        if not shapes:
            raise MemoryError
        for number, item in enumerate(items, first_id):
            add_shape(shapes, number, item)
        yield shapes


def parts_of(shapes: Handle, index: int) -> list[Array]:
    return [library.hl_shapes_part(shapes, c.c_size_t(index), c.c_size_t(part), None).array()
            for part in range(library.hl_shapes_part_count(shapes, c.c_size_t(index)))]


def wkb_at(shapes: Handle, index: int) -> bytes:
    """ISO WKB, which is empty for a null geometry."""
    data = Bytes()
    call("hl_shapes_wkb", shapes, c.c_size_t(index), c.byref(data))
    return data.take()


def wkb_code(wkb: bytes) -> int:
    return int.from_bytes(wkb[1:5], "little" if wkb[0] else "big")


def shape_at(shapes: Handle, index: int, form: Form) -> Any:
    if form.arrays:
        parts = [form.restored(part) for part in parts_of(shapes, index)]
        return parts if len(parts) > 1 else parts[0] if parts else np.empty((0, 2))
    data = wkb_at(shapes, index)
    return shapely_module().wkb.loads(data) if data else None


def linework_of(shapes: Handle, form: Form, indices: range | None = None) -> Any:
    indices = range(library.hl_shapes_count(shapes)) if indices is None else indices
    items = [shape_at(shapes, index, form) for index in indices]
    return items[0] if form.single and len(items) == 1 else items
