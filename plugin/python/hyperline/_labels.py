"""What the labels of pandas and xarray say: which column is which, where a grid lies, and whose a value is.

Neither library is imported. Their objects are known by their attributes.
"""
import ctypes as c
from typing import Any, Mapping, NamedTuple, Sequence

import numpy as np

from ._errors import Error, listed
from ._library import Array, call, library, owned
from ._options import Options

WGS_84 = "EPSG:4326"
# Values of hl_coordinates.
PLANE_COLUMNS, LONLAT_COLUMNS = 1, 2
# Coordinates count as evenly spaced if none is off by more than this share of a step. Those that were stored
# as float32 are off by about a thousandth.
EVEN_ENOUGH = 0.01


class Cell(c.Structure):
    """An hl_table_value."""
    _fields_ = [("text", c.c_char_p), ("number", c.c_double)]


class Roles(NamedTuple):
    """The places of x, y and the height among some names. Each is None where no name says."""
    x: int | None
    y: int | None
    z: int | None
    crs: str | None


def roles_of(names: Sequence[Any], **fields: str | None) -> Roles:
    """By the rules for a table in a file: the library reads one whose only row has each column's place."""
    for keyword, field in fields.items():
        if field is not None and str(field).lower() not in (str(name).lower() for name in names):
            raise Error(f"{keyword}={field} is not a column; the columns are {', '.join(map(str, names))}")
    header = [Cell(str(name).encode(), np.nan) for name in names]
    cells = (Cell * (2 * len(names)))(*header, *(Cell(b"%d" % n, n) for n in range(len(names))))
    options = Options("table_option", fields)
    with owned("hl_table_free") as table:
        if library.hl_table_from_cells(cells, c.c_size_t(2), c.c_size_t(len(names)), options.struct,
                                       c.byref(table), None) or library.hl_table_row_count(table) != 1:
            return Roles(None, None, None, None)
        kind, places, height = library.hl_table_coordinates(table), (c.c_double * 2)(), c.c_size_t()
        z = None if library.hl_table_height_column(table, c.byref(height), None) else height.value
        if kind not in (PLANE_COLUMNS, LONLAT_COLUMNS):
            return Roles(None, None, z, None)
        call("hl_table_points", table, places)
    return Roles(int(places[0]), int(places[1]), z, WGS_84 if kind == LONLAT_COLUMNS else None)


def column_names(table: Any) -> list[Any]:
    """Of a DataFrame, a record array or a dictionary of columns. Numbers are not names."""
    if isinstance(table, np.ndarray):
        return list(table.dtype.names or ())
    names = list(table) if isinstance(table, Mapping) else list(getattr(table, "columns", []))
    return names if any(isinstance(name, str) for name in names) else []


def numbers_in(table: Any, name: Any) -> Array:
    """With NaN for what is missing."""
    column = table[name]
    if np.ndim(column) != 1:
        raise Error(f"the name {name} has to stand for one column of numbers")
    try:
        if hasattr(column, "fillna"):
            column = column.astype(object).where(column.notna(), np.nan) if column.hasnans else column
        return np.asarray(column, np.float64)
    except (TypeError, ValueError) as failure:
        raise Error(f"column {name} has to hold numbers: {failure}") from None


class Heights(NamedTuple):
    """A grid and its transform; or, with no transform, rows of x, y and z."""
    values: Any
    transform: Any = None
    crs: Any = None


def heights_in_table(table: Any, notes: list[str], **fields: str | None) -> Heights:
    names = column_names(table)
    x, y, z, crs = roles_of(names, **fields)
    columns = "the columns are " + ", ".join(map(str, names))
    if x is None or y is None:
        if len(names) != 3 or z not in (None, 2) or any(fields.values()):
            raise Error(f"no two columns are named as coordinates: give x_field and y_field; {columns}")
        notes.append(f"took the columns {listed(names)} for x, y and z, in that order; x_field, y_field and "
                     "z_field name them")
        x, y = 0, 1
    if z is None:
        if len(names) != 3:
            raise Error(f"no column is named as a height: give z_field; {columns}")
        z, = {0, 1, 2} - {x, y}
    values = [numbers_in(table, names[place]) for place in (x, y, z)]
    if len(set(map(len, values))) > 1:
        raise Error(f"the columns {listed(names[place] for place in (x, y, z))} differ in length")
    return Heights(np.column_stack(values), None, crs)


def even_step(coordinates: Array) -> float | None:
    if len(coordinates) < 2:
        return None
    even, step = np.linspace(coordinates[0], coordinates[-1], len(coordinates), retstep=True)
    return float(step) if step and np.abs(coordinates - even).max() <= EVEN_ENOUGH * abs(step) else None


def heights_at(x: Array, y: Array, grid: Any, crs: Any) -> Heights:
    """Columns at `x` and rows at `y` are a grid if they are evenly spaced, and else points."""
    across, down = even_step(x), even_step(y)
    if across and down:
        return Heights(grid, (x[0] - across / 2, across, 0, y[0] - down / 2, 0, down), crs)
    return Heights(np.column_stack([axis.ravel() for axis in (*np.meshgrid(x, y), grid)]), None, crs)


def is_pivot_table(frame: Any) -> bool:
    """Whether a DataFrame has numbers of its own for both its columns and its index."""
    if not hasattr(frame, "columns") or not hasattr(frame, "index"):
        return False
    numbered = np.array_equal(frame.columns, np.arange(len(frame.columns)))
    return all(labels.dtype.kind in "iuf" for labels in (frame.columns, frame.index)) and not (
        numbered and (len(frame.columns) == 3 or np.array_equal(frame.index, np.arange(len(frame)))))


def heights_in_pivot_table(frame: Any) -> Heights:
    roles = roles_of([frame.columns.name or "columns", frame.index.name or "index"])
    frame = frame.T if roles.x == 1 else frame
    return heights_at(np.asarray(frame.columns, float), np.asarray(frame.index, float),
                      np.asarray(frame, float), roles.crs)


def is_data_array(item: Any) -> bool:
    return hasattr(item, "coords") and hasattr(item, "dims")


def crs_of_data_array(array: Any) -> Any:
    """From where the CF conventions and rioxarray keep it."""
    mapping = array.attrs.get("grid_mapping") or array.encoding.get("grid_mapping") or "spatial_ref"
    about = array.coords[mapping].attrs if mapping in array.coords else {}
    return about.get("crs_wkt") or about.get("spatial_ref") or array.attrs.get("crs")


def axes_of(array: Any, **fields: str | None) -> tuple[Any, Any, str | None]:
    """The names of x and y, and the CRS that they imply. A dimension goes before another coordinate."""
    varying = [name for name in array.coords if array[name].ndim]
    marked = {array[name].attrs.get("axis"): name for name in varying}
    choices = [varying] if any(fields.values()) else [[n for n in array.dims if n in varying], varying]
    for names in [*choices, list(array.dims)]:
        x, y, _, crs = roles_of(names, **fields)
        if x is not None and y is not None:
            return names[x], names[y], crs
    if "X" in marked and "Y" in marked:
        return marked["X"], marked["Y"], None
    if array.ndim != 2:
        raise Error("no two coordinates are named as x and y: give x_field and y_field")
    return array.dims[1], array.dims[0], None


def without_fill_values(array: Any) -> Any:
    for marker in "_FillValue", "missing_value", "nodata":
        if array.attrs.get(marker) is not None:
            array = array.where(~array.isin(array.attrs[marker]))
    return array


def heights_in_data_array(array: Any, **fields: str | None) -> Heights:
    if hasattr(array, "data_vars"):
        raise Error(f"pick one variable of the Dataset, which has {', '.join(map(str, array.data_vars))}")
    array = array.squeeze() if array.ndim > 2 else array
    if array.ndim > 2:
        raise Error(f"the DataArray has the dimensions {', '.join(map(str, array.dims))}: pick one grid of "
                    "it with sel or isel")
    x, y, crs = axes_of(array, **fields)
    crs = crs_of_data_array(array) or crs
    for name in x, y:
        if array[name].dtype.kind not in "iuf":
            raise Error(f"the coordinate {name} has to hold numbers")
    array = without_fill_values(array)
    if {x, y} == set(array.dims):
        grid = array.transpose(y, x).values
        return heights_at(np.asarray(array[x], float), np.asarray(array[y], float), grid, crs)
    columns = [array[name].broadcast_like(array).transpose(*array.dims) for name in (x, y)]
    return Heights(np.column_stack([one.values.ravel() for one in (*columns, array)]), None, crs)


def is_series(item: Any) -> bool:
    return hasattr(item, "iloc") and np.ndim(item) == 1


def in_order_of(owner: Any, values: Any, keyword: str) -> list[Any]:
    """A value for each of the owner's items. A Series is matched by its index, if the owner has one too."""
    if not is_series(values) or not hasattr(owner, "iloc") or values.index.equals(owner.index):
        return list(values)
    if not values.index.is_unique:
        raise Error(f"the index of {keyword} repeats {values.index[values.index.duplicated()][0]!r}, so its "
                    "values cannot be matched to the geometries")
    places = values.index.get_indexer(owner.index)
    if (places < 0).any():
        raise Error(f"{keyword} is matched by its index, and has no value for "
                    f"{owner.index[places < 0][0]!r}; to match by position, give its .values")
    return list(values.iloc[places])
