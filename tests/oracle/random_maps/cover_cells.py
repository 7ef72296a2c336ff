"""Random land cover, forced into many cells. These maps have far more patches than those of `maps`, so that
patches wind through many cells, and touch themselves and each other at the corners of a raster's cells.

python3 -m oracle.random_maps.cover_cells FIRST LAST tries those seeds and prints each breach.
"""
import sys
from itertools import combinations

import numpy as np
from osgeo import gdal, ogr
from scipy.ndimage import gaussian_filter
from shapely import wkb
from shapely.geometry import MultiPolygon, Polygon
from shapely.ops import unary_union

from .jobs import crs_of
from .maps import parts_of, pick, redrawn

PATH = "/vsimem/random_cover.gpkg"
STEP = 10  # the side of a raster's cell, in metres
RULES = [{"CLASS_FIELD": "kind"}, {"MIN_AREA": 450}, {"CLASS_FIELD": "kind", "MIN_AREA": 450},
         {"CLASS_FIELD": "kind", "MIN_AREA": 1250}, {"CLASS_FIELD": "kind", "MIN_SIZE": 25},
         {"MIN_SIZE": 25, "KEEP_FEATURES": "YES"}, {"MIN_AREA": 450, "KEEP_FEATURES": "YES"},
         {"CLASS_FIELD": "kind", "MIN_GAP": 3}, {"MIN_GAP": 3},
         {"CLASS_FIELD": "kind", "THEME": "COVER", "SCALE": 20_000}]


def polygonized(values):
    """The value and the polygon of each patch but those of 0, with a vertex at every corner of a cell."""
    raster = gdal.GetDriverByName("MEM").Create("", *values.shape)
    raster.SetGeoTransform((0, STEP, 0, 0, 0, STEP))
    raster.WriteArray(values)
    patches = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = patches.CreateLayer("patches")
    layer.CreateField(ogr.FieldDefn("value", ogr.OFTInteger))
    gdal.Polygonize(raster.GetRasterBand(1), raster.GetRasterBand(1), layer, 0)
    for feature in layer:
        feature.geometry().Segmentize(STEP)
        yield feature["value"], redrawn(wkb.loads(bytes(feature.geometry().ExportToWkb())), np.round)


def draw_cover(random, has_gaps):
    """A kind and a shape for each feature. Several values of the raster may be one kind."""
    count, side = pick(random, [2, 3, 6]), pick(random, [16, 28])
    noise = gaussian_filter(random.random((count + 1, side, side)), (0, *[pick(random, [0.6, 1, 2])] * 2))
    noise[0] -= pick(random, [0.02, 1])
    patches = list(polygonized(noise.argmax(axis=0).astype(np.uint8)))
    if has_gaps:
        patches = [(value, patch.buffer(-1, join_style=2)) for value, patch in patches]
    if random.random() < 0.25:
        patches = [(value, MultiPolygon([patch for own, patch in patches if own == value]))
                   for value in sorted({value for value, _ in patches})]
    bend = pick(random, [0, 0 if has_gaps else 4])
    turn = pick(random, [[[1, 0], [0, 1]], [[1, 0], [0, 1]], [[0.75, 0.75], [-0.75, 0.75]]])
    return [(value % 3, redrawn(patch, lambda path: (path + bend * np.sin(path[:, ::-1] / 23)) @ turn))
            for value, patch in patches]


def generalized(cover, options):
    """The shape of each feature that stays, by its number."""
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource(PATH)
    layer = dataset.CreateLayer("cover", crs_of(32633), options=["SPATIAL_INDEX=NO"])
    layer.CreateField(ogr.FieldDefn("kind", ogr.OFTInteger))
    dataset.StartTransaction()
    for kind, shape in cover:
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["kind"] = kind
        feature.SetGeometry(ogr.CreateGeometryFromWkb(shape.wkb))
        layer.CreateFeature(feature)
    dataset.CommitTransaction()
    dataset = None
    dataset = gdal.OpenEx("GENERALIZE:" + PATH, gdal.OF_VECTOR,
                          open_options=[f"{key}={value}" for key, value in options.items()])
    return {feature.GetFID() - 1: wkb.loads(bytes(feature.geometry().ExportToWkb()))
            for feature in iter(dataset.GetLayer().GetNextFeature, None)}


def faults_among(cover, made, options):
    for (a, first), (b, second) in combinations(made.items(), 2):
        if not first.envelope.intersects(second.envelope):
            continue
        relation = first.relate(second)
        if relation[0] != "F":
            yield f"{a} and {b} overlap"
        if "CLASS_FIELD" in options and cover[a][0] == cover[b][0] and relation[4] == "1":
            yield f"{a} and {b} are twins"


def differences(cover, made, whole, options):
    """Where a rule has only one right result, cells must give that of a job in memory."""
    if options.keys() & {"MIN_AREA", "MIN_SIZE", "THEME"}:
        return
    counts = [sum(len(parts_of(shape)) for shape in side.values()) for side in (made, whole)]
    slivers = [sum(Polygon(hole).area < 1 for shape in side.values() for part in parts_of(shape)
                   for hole in part.interiors) for side in (made, whole)]
    if slivers[0] > slivers[1]:
        yield f"there are {slivers[0]} slivers, and {slivers[1]} in memory"
    if counts[0] != counts[1]:
        yield f"there are {counts[0]} polygons, and {counts[1]} in memory"
    areas = [sorted(round(cover[number][1].area, 3) for number in side) for side in (made, whole)]
    if "MIN_GAP" not in options and areas[0] != areas[1]:
        yield "other features stay than the largest"


def breaches(cover, options):
    made = generalized(cover, options)
    if invalid := [number for number, shape in made.items() if not shape.is_valid]:
        yield f"{invalid} are invalid"
        return
    yield from faults_among(cover, made, options)
    yield from differences(cover, made, generalized(cover, options | {"MAX_MEMORY": "1GB"}), options)
    least = 400 if "THEME" in options else options.get("MIN_AREA", 0)
    if "KEEP_FEATURES" in options:
        yield from (f"{number} has gone" for number in range(len(cover)) if number not in made)
    else:
        yield from (f"{number} has a patch of {part.area:.0f} m2" for number, shape in made.items()
                    for part in parts_of(shape) if part.area < least)
    before, after = unary_union([shape for _, shape in cover]), unary_union(list(made.values()))
    if before.geom_type == "Polygon" and not before.interiors and getattr(after, "interiors", True):
        yield "the coverage has a gap"


def try_cover_in_cells(seed):
    """What went wrong, with the options that show it; or None."""
    random = np.random.default_rng(seed)
    options = {"TOLERANCE": pick(random, [0.1, 2]), "MAX_MEMORY": pick(random, ["16KB", "48KB", "128KB"]),
               "NUM_THREADS": 1} | RULES[seed % len(RULES)]
    with_gaps = "MIN_GAP" in options or ("THEME" in options and random.random() < 0.3)
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    try:
        found = list(breaches(draw_cover(random, with_gaps), options))
    except RuntimeError as refusal:
        found = [str(refusal)]
    finally:
        gdal.PopErrorHandler()
        gdal.Unlink(PATH)
    return f"seed {seed}, {options}: {'; '.join(found[:3])}" if found else None


if __name__ == "__main__":
    reports = filter(None, map(try_cover_in_cells, range(int(sys.argv[1]), int(sys.argv[2]) + 1)))
    sys.exit(len([print(report, flush=True) for report in reports]) > 0)
