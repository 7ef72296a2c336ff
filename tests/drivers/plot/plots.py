"""Making plots, and measuring their strokes."""
from pathlib import Path

import numpy as np
from osgeo import gdal
from shapely.geometry import MultiLineString

from oracle import decoders
from support import flags, ogr2ogr, polygon, write

SQUARE = polygon([(0, 0), (1000, 0), (1000, 1000), (0, 1000)])
# At this scale a metre is a millimetre.
FULL = "SCALE=1000"


def box(left, bottom, right, top):
    return polygon([(left, bottom), (right, bottom), (right, top), (left, top)])


def plot(source, sheet=(), layer=(), name="out.svg"):
    warnings(source, sheet, layer, name)
    return decoders.read(name)


def warnings(source, sheet=(), layer=(), name="out.svg"):
    """Plots within this process, which is much quicker than starting ogr2ogr."""
    said = []
    gdal.PushErrorHandler(lambda _level, _code, message: said.append(message))
    try:
        gdal.VectorTranslate(name, str(source), format="PLOT", datasetCreationOptions=list(sheet),
                             layerCreationOptions=list(layer))
    finally:
        gdal.PopErrorHandler()
    return "\n".join(said)


def drawn(geometries, sheet=(), layer=(), name="out.svg", epsg=32616, **fields):
    """A field's name may end in an underscore, to tell it from a parameter's."""
    fields = {field.rstrip("_"): values for field, values in fields.items()}
    Path("in.gpkg").unlink(missing_ok=True)
    return plot(write("in.gpkg", geometries, epsg, **fields), sheet, layer, name)


def length(strokes):
    return sum(np.hypot(*np.diff(points, axis=0).T).sum() for _, points in strokes)


def bounds(strokes):
    every = np.concatenate([points for _, points in strokes])
    return np.concatenate([every.min(axis=0), every.max(axis=0)])


def size(strokes):
    return bounds(strokes)[2:] - bounds(strokes)[:2]


def of_pen(strokes, number):
    return [stroke for stroke in strokes if stroke[0] == number]


def ink(strokes, number=None):
    return MultiLineString([points for pen, points in strokes if number in (None, pen)])


def messages(source, sheet=(), layer=(), name="out.svg"):
    return ogr2ogr(name, source, *flags("-dsco", *sheet), *flags("-lco", *layer))


def layers(**sources):
    """A VRT with a layer for each GeoPackage, in order."""
    Path("in.vrt").write_text("<OGRVRTDataSource>" + "".join(
        f'<OGRVRTLayer name="{name}"><SrcDataSource>{path}</SrcDataSource>'
        f"<SrcLayer>{Path(path).stem}</SrcLayer></OGRVRTLayer>"
        for name, path in sources.items()) + "</OGRVRTDataSource>")
    return "in.vrt"
