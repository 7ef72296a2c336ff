"""GeoDataFrames from an .hpk file."""
from __future__ import annotations

import ctypes as c
import os
from typing import Any, Sequence

import numpy as np

from ._errors import Error, listed, warn
from ._features import PACKING_ATTRIBUTE
from ._hpk import READ, SET, VALUE, Feature, Packing, axes_of, opened, property_of
from ._hpk_values import FieldType, series_of
from ._interrupts import Progress
from ._layers import matching_name, needed
from ._library import FileName, Handle, call, library
from ._options import Work
from ._shapes import WKB_WITH_M, shapely_module, wkb_code

# By hl_hpk_column_type, the member of a value that is used. Strings have two.
MEMBERS = "integer", "real", None
# As shapely.affinity takes it.
SWAP_AXES = 0, 1, 1, 0, 0, 0


def layers_of(file: Handle) -> dict[str, Handle]:
    layers = [library.hl_hpk_layer_at(file, c.c_size_t(n)) for n in range(library.hl_hpk_layer_count(file))]
    return {property_of(library.hl_hpk_layer_properties(layer), "name"): layer for layer in layers}


def chosen_layer(layers: dict[str, Handle], wanted: str | int | None, notes: list[str]) -> Handle:
    if not layers:
        raise Error("the file has no layers")
    names = list(layers)
    if wanted is None and len(names) > 1:
        notes.append(f"read {names[0]}, the first of the layers {listed(names)}; layer= picks another")
    by_number = dict(enumerate(names))
    name = matching_name(wanted, names) if isinstance(wanted, str) else by_number.get(wanted or 0)
    if name is None:
        raise Error(f"there is no layer {wanted!r}; the layers are {listed(names)}")
    return layers[name]


class Field:
    """An attribute field, and the values that have been read of it."""

    def __init__(self, layer: Handle, place: int) -> None:
        properties = library.hl_hpk_field_properties(layer, c.c_size_t(place))
        self.place, self.name = place, property_of(properties, "name")
        self.type = FieldType(property_of(properties, "type"), property_of(properties, "subtype") or None)
        self.member = MEMBERS[library.hl_hpk_field_column(layer, c.c_size_t(place))]
        self.values: list[Any] = []

    def take(self, state: int, integer: int, real: float, data: int, size: int) -> None:
        if state != SET:
            self.values.append(None)
        elif self.member is None:
            self.values.append(c.string_at(data, size))
        else:
            self.values.append(integer if self.member == "integer" else real)


class GeometryField:
    """The same for a geometry field, whose values are WKB."""

    def __init__(self, layer: Handle, place: int) -> None:
        properties = library.hl_hpk_geometry_properties(layer, c.c_size_t(place))
        self.name = property_of(properties, "name") or f"geometry_{place + 1}"
        wkt, axes = property_of(properties, "crs"), property_of(properties, "axes")
        self.crs = needed("pyproj", "read_file").CRS(wkt) if wkt else None
        # GeoPandas always has the easting or the longitude first.
        self.swapped = bool(wkt) and {axes[:3], axes_of(self.crs)[:3]} == {"1,2", "2,1"}
        self.values: list[bytes | None] = []

    def series(self, geopandas: Any, notes: list[str]) -> Any:
        series = geopandas.GeoSeries.from_wkb(np.array(self.values, object), crs=self.crs)
        if self.swapped:
            series = series.affine_transform(SWAP_AXES)
        measured = next((row for row, wkb in enumerate(self.values) if wkb and wkb_code(wkb) >= WKB_WITH_M),
                        None)
        if measured is not None and not getattr(series[measured], "has_m", False):
            notes.append("left out the M values, which Shapely holds only from 2.1, with GEOS 3.12")
        return series


def wanted_fields(layer: Handle, columns: Sequence[str] | None) -> list[Field]:
    fields = [Field(layer, place) for place in range(library.hl_hpk_field_count(layer))]
    if columns is None:
        return fields
    columns = [columns] if isinstance(columns, str) else columns
    names = [field.name for field in fields]
    for name in set(columns) - {*names, "geometry"}:
        raise Error(f"columns= names {name}, which is not a field; the fields are "
                    f"{', '.join(names) or 'none'}")
    for field in fields:
        library.hl_hpk_want_field(layer, c.c_size_t(field.place), c.c_bool(field.name in columns))
    return [field for field in fields if field.name in columns]


def sides_of(bbox: Any, crs: Any) -> list[float]:
    if hasattr(bbox, "total_bounds"):
        bbox = (bbox if bbox.crs is None or crs is None else bbox.to_crs(crs)).total_bounds
    sides = getattr(bbox, "bounds", bbox)
    if np.shape(sides) != (4,) or not (sides[0] <= sides[2] and sides[1] <= sides[3]):
        raise Error(f"bbox={bbox!r} is not valid: give (xmin, ymin, xmax, ymax), a geometry or a GeoSeries")
    return list(map(float, sides))


def values_at(address: int, count: int) -> list[Any]:
    return list(np.frombuffer(c.string_at(address, count * VALUE.itemsize), VALUE).tolist()) if count else []


def read_rows(layer: Handle, fields: list[Field], geometries: list[GeometryField], sides: list[float] | None,
              work: Work) -> list[int]:
    """Fills the fields with the features that the index finds in a box, and gives their ids."""
    if sides and geometries[0].swapped:
        sides = [sides[1], sides[0], sides[3], sides[2]]
    box = (c.c_double * 4)(*sides) if sides else None
    ids: list[int] = []
    position, feature = c.c_uint64(), c.POINTER(Feature)()
    total, field_count = library.hl_hpk_feature_count(layer), library.hl_hpk_field_count(layer)
    while len(ids) % 1024 or work.go_on(position.value / max(total, 1)):
        call("hl_hpk_next", layer, c.byref(position), c.c_size_t(0), box, c.byref(feature))
        if not feature:
            break
        ids.append(feature.contents.id)
        values = values_at(feature.contents.fields, field_count)
        for field in fields:
            field.take(*values[field.place])
        call("hl_hpk_read_geometries", layer)
        for geometry, (*_, data, size) in zip(geometries,
                                              values_at(feature.contents.geometries, len(geometries))):
            geometry.values.append(c.string_at(data, size) if size else None)
    work.check()
    return ids


def frame_of(layer: Handle, bbox: Any, columns: Sequence[str] | None, fid_as_index: bool, work: Work) -> Any:
    geopandas, pandas = needed("geopandas", "read_file"), needed("pandas", "read_file")
    fields = wanted_fields(layer, columns)
    geometries = [GeometryField(layer, place) for place in range(library.hl_hpk_geometry_count(layer))]
    if bbox is not None and not geometries:
        raise Error("bbox= has no effect on a layer with no geometry: leave it out")
    sides = None if bbox is None else sides_of(bbox, geometries[0].crs)
    ids = read_rows(layer, fields, geometries, sides, work)
    named = [(field.name, series_of(pandas, field.name, field.type, field.values)) for field in fields]
    active = "geometry"
    while active in dict(named):
        active += "_"
    named += [(one.name if place else active, one.series(geopandas, work.notes))
              for place, one in enumerate(geometries)]
    if len(dict(named)) < len(named):
        raise Error("two fields have the same name: leave it out of columns=, or use hyperline.convert")
    frame = pandas.DataFrame(dict(named), index=range(len(ids)))
    if geometries:
        frame = geopandas.GeoDataFrame(frame, geometry=active)
    if fid_as_index:
        frame.index = pandas.Index(ids, dtype="int64", name="fid")
    if sides:
        # The hull of its corners is a valid geometry even for a box with no width.
        corners = [(x, y) for x in sides[::2] for y in sides[1::2]]
        frame = frame[frame.intersects(shapely_module().geometry.MultiPoint(corners).convex_hull)]
        frame = frame if fid_as_index else frame.reset_index(drop=True)
    if geometries:
        packing = Packing()
        library.hl_hpk_get_packing(layer, c.c_size_t(0), c.byref(packing))
        frame.attrs[PACKING_ATTRIBUTE] = bytes(packing).hex()
    return frame


def read_file(path: FileName, layer: str | int | None = None, *, bbox: Any = None,
              columns: Sequence[str] | None = None, fid_as_index: bool = False,
              progress: Progress = None) -> Any:
    """Reads a layer of an .hpk file into a GeoDataFrame. It needs no GDAL.

    layer: Its name or its number. The default is the first; list_layers gives them all.
    bbox: Read only the features that meet this box: (xmin, ymin, xmax, ymax) in the layer's CRS, or the
        bounds of a geometry, a GeoSeries or a GeoDataFrame.
    columns: Read only these fields.
    fid_as_index: Index the rows by the features' ids.
    progress: True draws a bar. A function gets the share done; an exception from it cancels the reading.
    """
    work = Work(progress)
    with opened(os.fspath(path), READ, work) as file:
        frame = frame_of(chosen_layer(layers_of(file), layer, work.notes), bbox, columns, fid_as_index, work)
    warn(work.notes)
    return frame


def list_layers(path: FileName) -> list[str]:
    """The names of the layers of an .hpk file."""
    with opened(os.fspath(path), READ, Work(None)) as file:
        return list(layers_of(file))
