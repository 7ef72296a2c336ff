"""What to_file and plot take, as plain lists: a GeoDataFrame, a GeoSeries, contours, geometries or arrays."""
from dataclasses import dataclass, field
from typing import Any, Collection, Mapping, NamedTuple

from ._contours import Band, Contour, MarkedContour
from ._errors import Error
from ._layers import matching_name, needed
from ._options import crs_text
from ._shapes import Rings, members

# Where a frame keeps how it was packed, so that packing it again can state a true tolerance.
PACKING_ATTRIBUTE = "hpk_packing"


class Column(NamedTuple):
    name: str
    values: list[Any]  # with None for what is missing
    dtype: str = "object"


class Geometries(NamedTuple):
    name: str
    items: list[Any]
    crs: Any  # of pyproj, or None

    def wkt(self) -> bytes | None:
        return None if self.crs is None else str(self.crs.to_wkt("WKT2_2019")).encode()


@dataclass
class Features:
    geometries: list[Geometries]  # the active ones come first
    columns: list[Column] = field(default_factory=list)
    index: list[Column] = field(default_factory=list)  # those of its levels that are not columns too
    index_is_plain: bool = True  # of integers, and without a name
    packing: str | None = None

    def __len__(self) -> int:
        return len(self.geometries[0].items)

    def names(self) -> list[str]:
        return [column.name for column in (*self.columns, *([] if self.index_is_plain else self.index))]

    def column(self, name: str | None) -> Column | None:
        found = matching_name(name, self.names())
        return next((column for column in (*self.columns, *self.index) if column.name == found), None)


def column_of(name: Any, series: Any) -> Column:
    values = [None if missing else value for value, missing in zip(series.tolist(), series.isna().tolist())]
    return Column(str(name), values, str(series.dtype).lower())


def columns_of_index(index: Any, columns: list[Column]) -> list[Column]:
    """Its levels, but those that repeat a column. One that only shares a column's name gets an underscore."""
    taken = {column.name: column.values for column in columns}
    levels = []
    for place, name in enumerate(index.names):
        level = column_of(name or ("index" if index.nlevels == 1 else f"level_{place}"),
                          index.get_level_values(place))
        if name is not None and taken.get(level.name) == level.values:
            continue
        while level.name in taken:
            level = level._replace(name=level.name + "_")
        taken[level.name] = level.values
        levels.append(level)
    return levels


def features_of_frame(frame: Any) -> Features:
    geometries, columns = [Geometries("", list(frame.geometry), frame.crs)], []
    if hasattr(frame, "columns"):
        if not frame.columns.is_unique:
            raise Error(f"two columns are named {frame.columns[frame.columns.duplicated()][0]}: rename one")
        for name in frame.columns.drop(frame.geometry.name):
            if str(frame[name].dtype) == "geometry":
                geometries.append(Geometries(str(name), list(frame[name]), frame[name].values.crs))
            else:
                columns.append(column_of(name, frame[name]))
    index_is_plain = list(frame.index.names) == [None] and frame.index.dtype.kind in "iu"
    return Features(geometries, columns, columns_of_index(frame.index, columns), index_is_plain,
                    frame.attrs.get(PACKING_ATTRIBUTE))


def features_of_contours(contours: list[Any]) -> Features:
    """With the fields of the CONTOUR driver."""
    items = [Rings(one.rings) if isinstance(one, Band) else one.points for one in contours]
    names = [name for name in contours[0]._fields if name not in ("points", "rings")]
    columns = [Column(name, [getattr(one, name) for one in contours]) for name in names]
    return Features([Geometries("", items, None)], columns)


def features_of(given: Any) -> Features:
    if hasattr(given, "iloc") and hasattr(given, "crs"):
        return features_of_frame(given)
    if isinstance(given, list) and set(map(type, given)) in ({Contour}, {MarkedContour}, {Band}):
        return features_of_contours(given)
    items, _, crs = members(given)
    return Features([Geometries("", items, crs)])


def assign_crs(layers: Collection[Features], given: Any) -> None:
    """To the layers that have none."""
    pyproj = needed("pyproj", "source_crs=")
    try:
        crs = pyproj.CRS(crs_text(given))
    except pyproj.exceptions.CRSError:
        raise Error(f"source_crs={given!r} is not a CRS that PROJ can read") from None
    for features in layers:
        if features.geometries[0].crs is None:
            features.geometries[0] = features.geometries[0]._replace(crs=crs)
    if all(features.geometries[0].crs != crs for features in layers):
        raise Error("source_crs= is for features that have no CRS, and these have another: change theirs "
                    "with set_crs or to_crs")


def layers_of(given: Any, name: str, crs: Any) -> dict[str, Features]:
    """From one layer, which gets the name, or a dictionary of them. A `crs` is for those that have none."""
    named = given if isinstance(given, Mapping) else {name: given}
    if not named:
        raise Error("the map has no layers")
    layers = {str(key): features_of(layer) for key, layer in named.items()}
    if crs is not None:
        assign_crs(layers.values(), crs)
    return layers
