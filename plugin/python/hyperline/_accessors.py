"""The .hyperline accessor of pandas, GeoPandas and xarray, and Map. They give GeoDataFrames."""
from __future__ import annotations

from typing import Any, Mapping

import numpy as np

from . import _contours, _linework, _writing
from ._contours import Band, Contours, MarkedContour
from ._errors import Error, refuse_given, warn
from ._imports import when_imported
from ._jobs import Omission
from ._keywords import like
from ._layers import column_named, names_in, needed, no_such_column
from ._shapes import shapely_module
from ._sheets import Sheet


def with_geometries(frame: Any, geometries: list[Any]) -> Any:
    """A copy of a GeoDataFrame or a GeoSeries."""
    # Filled one by one, since NumPy would take a geometry of Shapely 1 for a sequence.
    values = np.empty(len(geometries), object)
    for place, geometry in enumerate(geometries):
        values[place] = geometry
    geopandas = needed("geopandas", "the accessor")
    array = geopandas.array.from_shapely(values, crs=frame.crs)
    if not hasattr(frame, "columns"):
        return geopandas.GeoSeries(array, index=frame.index, name=frame.name)
    result = frame.copy()
    result[frame.geometry.name] = array
    return result


def omitted_rows(frame: Any, omissions: list[Omission], frames: Any) -> Any:
    """The rows that went, each with the rule and with the label of the row of `frames` that took it in."""
    geopandas = needed("geopandas", "the accessor")
    table = frame if hasattr(frame, "columns") else geopandas.GeoDataFrame(geometry=frame)
    added: dict[str, list[Any]] = {"rule": [one.rule for one in omissions],
                                   "taken_by": [None] * len(omissions)}
    for row, one in enumerate(omissions):
        if one.taken_by is not None:
            added["taken_by"][row] = (frame if frames is None
                                      else frames[one.taken_by_layer]).index[one.taken_by]
    if frames is not None:
        added["taken_by_layer"] = [one.taken_by_layer for one in omissions]
    rows = table.iloc[[one.position for one in omissions]].copy()
    for name, values in added.items():
        # A column that the frame already has stays.
        while name in rows.columns:
            name += "_"
        rows[name] = needed("pandas", "the accessor").Series(values, index=rows.index, dtype=object)
    return rows


def generalized(given: Any, *arguments: Any, **keywords: Any) -> Any:
    """Of a frame, or of a dictionary of them."""
    results, is_map = _linework.generalize(given, *arguments, **keywords), isinstance(given, dict)

    def frame_of(frame: Any, result: list[Any]) -> Any:
        if _linework.wants_omissions(keywords.get("output")):
            return omitted_rows(frame, result, given if is_map else None)
        return with_geometries(frame, result)

    if is_map:
        return {name: frame_of(given[name], results[name]) for name in given}
    return frame_of(given, results)


def with_crs(frame: Any, keywords: Mapping[str, Any]) -> Any:
    """Checks that it has geometries, and gives it any crs= in place of its own."""
    if not hasattr(frame, "geometry") or not hasattr(frame, "crs"):
        raise Error(f"this needs a GeoDataFrame or a GeoSeries, and not a {type(frame).__name__}")
    return frame if keywords.get("crs") is None else frame.set_crs(keywords["crs"], allow_override=True)


def contour_frame(contours: Contours) -> Any:
    """With the fields of the CONTOUR driver."""
    geopandas = needed("geopandas", "the accessor")
    fields: dict[str, Any] = {"elev": float, "is_index": bool}
    if contours.kind is Band:
        fields = {"elev_min": float, "elev_max": float}
    if contours.kind is MarkedContour:
        fields["depression"] = bool
    columns = {name: np.array([getattr(one, name) for one in contours.results], kind)
               for name, kind in fields.items()}
    crs = contours.crs.ExportToWkt() if hasattr(contours.crs, "ExportToWkt") else contours.crs
    return geopandas.GeoDataFrame(columns, geometry=[one.geometry for one in contours.results], crs=crs)


def joined_points(frame: Any, group_by: str | None) -> Any:
    """A line through the points of each group, in the order of the rows."""
    groups = [0] * len(frame) if group_by is None else column_named(frame, group_by)
    if groups is None:
        raise no_such_column("group_by", group_by, names_in(frame))
    rows: dict[Any, list[Any]] = {}
    # NaN does not equal itself, so each missing value is made None.
    for group, missing, point in zip(groups, needed("pandas", "the accessor").isna(groups), frame.geometry):
        if point is not None and not point.is_empty:
            rows.setdefault(None if missing else group, []).append(point.coords[0])
    if left_out := len(frame) - sum(map(len, rows.values())):
        warn([f"left out {left_out} of {len(frame)} rows for lack of a position"])
    geometry = shapely_module().geometry
    lines = [geometry.LineString(own) if len(own) > 1 else geometry.Point(own[0]) for own in rows.values()]
    result = needed("geopandas", "the accessor").GeoDataFrame(
        {} if group_by is None else {groups.name: list(rows)}, geometry=lines, crs=frame.crs)
    return result if hasattr(frame, "columns") else result.geometry


class HeightsAccessor:
    """What array.hyperline gives for a DataArray."""

    def __init__(self, data: Any) -> None:
        self._data = data

    @like(_contours.contour)
    def contour(self, **keywords: Any) -> Any:
        """Gives a GeoDataFrame of lines with elev and is_index, or of bands with elev_min and elev_max."""
        return contour_frame(_contours.contours_of(self._data, **keywords))


class FrameAccessor(HeightsAccessor):
    """What frame.hyperline gives for a GeoDataFrame or a GeoSeries. A plain DataFrame can be contoured."""

    @like(_linework.generalize)
    def generalize(self, *arguments: Any, **keywords: Any) -> Any:
        """Gives a copy with the same index, columns and CRS. A row that is left out has no geometry there."""
        return generalized(with_crs(self._data, keywords), *arguments, **keywords)

    @like(_linework.smooth)
    def smooth(self, *arguments: Any, group_by: str | None = None, **keywords: Any) -> Any:
        """Gives a copy with the same index, columns and CRS. Points are joined into a curve, in their order.

        group_by: Make one curve of the points with each value of this column.
        """
        frame = with_crs(self._data, keywords)
        if set(frame.geom_type.dropna()) == {"Point"}:
            frame = joined_points(frame, group_by)
        else:
            refuse_given("joins points, and these geometries are not all points", group_by=group_by)
        return with_geometries(frame, _linework.smooth(frame, *arguments, **keywords))

    @like(_writing.to_file)
    def to_file(self, *arguments: Any, **keywords: Any) -> Sheet | None:
        """Writes an .hpk file or a plot, by the extension. A plot is also given back, as a Sheet."""
        return _writing.to_file(with_crs(self._data, {}), *arguments, **keywords)

    @like(_writing.plot)
    def plot(self, **keywords: Any) -> Sheet:
        """Gives a Sheet, and writes no file."""
        return _writing.plot(with_crs(self._data, {}), **keywords)


class Map(dict[str, Any]):
    """GeoDataFrames by name, as the layers of one map: Map(counties=counties, rivers=rivers)."""

    @like(_linework.generalize)
    def generalize(self, *arguments: Any, **keywords: Any) -> Map:
        """Gives a copy of each layer, with topology kept across them. A row that goes has no geometry."""
        frames = {name: with_crs(frame, keywords) for name, frame in self.items()}
        return Map(generalized(frames, *arguments, **keywords))

    @like(_linework.smooth)
    def smooth(self, *arguments: Any, **keywords: Any) -> Map:
        """Gives a copy of each layer, with topology kept across them."""
        frames = {name: with_crs(frame, keywords) for name, frame in self.items()}
        results = _linework.smooth(frames, *arguments, **keywords)
        return Map({name: with_geometries(frame, results[name]) for name, frame in frames.items()})

    @like(_writing.to_file)
    def to_file(self, *arguments: Any, **keywords: Any) -> Sheet | None:
        """Writes the layers to an .hpk file, or draws them in their order on a plot."""
        return _writing.to_file(self, *arguments, **keywords)

    @like(_writing.plot)
    def plot(self, **keywords: Any) -> Sheet:
        """Draws the layers in their order on a Sheet, and writes no file."""
        return _writing.plot(self, **keywords)


def register_with_pandas(pandas: Any) -> None:
    pandas.api.extensions.register_dataframe_accessor("hyperline")(FrameAccessor)
    pandas.api.extensions.register_series_accessor("hyperline")(FrameAccessor)


def register_accessors() -> None:
    """Now, or as each library is imported."""
    when_imported("pandas", register_with_pandas)
    when_imported("xarray", lambda xarray: xarray.register_dataarray_accessor("hyperline")(HeightsAccessor))
