"""What to_file and plot take, as plain lists: a GeoDataFrame, a GeoSeries, contours, geometries or arrays."""
from dataclasses import dataclass, field
from typing import Any, Mapping, NamedTuple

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


def features_of_frame(frame: Any, crs: Any) -> Features:
    levels = frame.index.names
    index = [column_of(name or ("index" if len(levels) == 1 else f"level_{level}"),
                       frame.index.get_level_values(level))
             for level, name in enumerate(levels) if name not in getattr(frame, "columns", ())]
    features = Features([Geometries("", list(frame.geometry), frame.crs if crs is None else crs)], [], index,
                        list(levels) == [None] and frame.index.dtype.kind in "iu",
                        frame.attrs.get(PACKING_ATTRIBUTE))
    if not hasattr(frame, "columns"):
        return features
    if not frame.columns.is_unique:
        raise Error(f"two columns are named {frame.columns[frame.columns.duplicated()][0]}: rename one")
    for name in frame.columns.drop(frame.geometry.name):
        if str(frame[name].dtype) == "geometry":
            features.geometries.append(Geometries(str(name), list(frame[name]), frame[name].values.crs))
        else:
            features.columns.append(column_of(name, frame[name]))
    return features


def features_of_contours(contours: list[Any], crs: Any) -> Features:
    """With the fields of the CONTOUR driver."""
    items = [Rings(one.rings) if isinstance(one, Band) else one.points for one in contours]
    names = [name for name in contours[0]._fields if name not in ("points", "rings")]
    columns = [Column(name, [getattr(one, name) for one in contours]) for name in names]
    return Features([Geometries("", items, crs)], columns)


def features_of(given: Any, crs: Any) -> Features:
    if hasattr(given, "iloc") and hasattr(given, "crs"):
        return features_of_frame(given, crs)
    if isinstance(given, list) and set(map(type, given)) in ({Contour}, {MarkedContour}, {Band}):
        return features_of_contours(given, crs)
    return Features([Geometries("", members(given).items, crs)])


def layers_of(given: Any, name: str, crs: Any) -> dict[str, Features]:
    """From one layer, which gets the name, or a dictionary of them. A `crs` goes before their own."""
    if crs is not None:
        pyproj = needed("pyproj", "source_crs=")
        try:
            crs = pyproj.CRS(crs_text(crs))
        except pyproj.exceptions.CRSError:
            raise Error(f"source_crs={crs!r} is not a CRS that PROJ can read") from None
    layers = given if isinstance(given, Mapping) else {name: given}
    if not layers:
        raise Error("the map has no layers")
    return {str(key): features_of(layer, crs) for key, layer in layers.items()}
