"""Seeded layers that are hard in one way each. All lie in UTM zone 33N."""
from pathlib import Path
from typing import Any, Iterable, Iterator

import numpy as np
from osgeo import gdal, ogr, osr
from scipy.ndimage import gaussian_filter
from shapely.geometry import LineString, Polygon

from oracle.measure import Array

CORNER = np.array([500_000, 5_000_000])


def create(path: Path, crs: Any = None) -> Any:
    """A FlatGeobuf dataset with one empty layer."""
    zone = osr.SpatialReference()
    zone.ImportFromEPSG(32633)
    dataset = gdal.GetDriverByName("FlatGeobuf").Create(str(path), 0, 0, 0, gdal.GDT_Unknown)
    dataset.CreateLayer(path.stem, crs or zone, options=["SPATIAL_INDEX=NO"])
    return dataset


def save(path: Path, shapes: Iterable[Any]) -> None:
    dataset = create(path)
    layer = dataset.GetLayer(0)
    for shape in shapes:
        row = ogr.Feature(layer.GetLayerDefn())
        row.SetGeometry(ogr.CreateGeometryFromWkb(shape.wkb))
        layer.CreateFeature(row)


def placed(points: Array) -> Array:
    """Moved into the zone, to the millimetre."""
    return np.round(CORNER + points, 3)


def spokes(count: int) -> Array:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def nested() -> Iterator[Any]:
    """A thousand five-lobed bands, each 10 m wide and inside the next, with a metre of noise."""
    random, directions = np.random.default_rng(1), spokes(200)
    lobes = 1 + 0.1 * np.sin(5 * np.arctan2(directions[:, 1], directions[:, 0]))
    inner = None
    for radius in range(100, 10_101, 10):
        outer = placed(directions * (radius * lobes + random.uniform(-1, 1, len(lobes)))[:, None])
        if inner is not None:
            yield Polygon(outer, [inner[::-1]])
        inner = outer


def strip_parcels(count: int) -> Iterator[Any]:
    """Parcels of 10 by 30 m in a slanting row, beside a road whose side is one long segment."""
    along, across = np.array([0.8, 0.6]), np.array([-0.6, 0.8])

    def parcel(start: float, end: float, near_side: float, far_side: float) -> Any:
        corners = [(start, near_side), (end, near_side), (end, far_side), (start, far_side)]
        return Polygon([CORNER + np.pi * x * along + y * across for x, y in corners])

    yield parcel(0, 3 * count, -20, 0)
    for i in range(count):
        yield parcel(3 * i, 3 * i + 3, 0, 30)


def squares(noise: float) -> Iterator[Any]:
    """8,000 squares of 100 m in a block, each with its own copy of its corners, which are off by `noise`."""
    random, corners = np.random.default_rng(1), np.array([[0, 0], [100, 0], [100, 100], [0, 100]])
    for row, column in np.ndindex(80, 100):
        yield Polygon(CORNER + corners + [100 * column, 100 * row] + random.uniform(-noise, noise, (4, 2)))


def traces() -> Iterator[Any]:
    """300 drives of ten blocks in a town of four by four, with a fix every 10 m that is 3 m off."""
    random, block, fixes = np.random.default_rng(1), 500, 50
    turns = np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])
    for _ in range(300):
        corners = [random.integers(0, 5, 2)]
        for _ in range(10):
            onward = corners[-1] + turns
            corners.append(random.choice(onward[((onward >= 0) & (onward <= 4)).all(axis=1)]))
        along = (np.arange(10 * fixes) + random.random()) / fixes
        street = block * np.transpose([np.interp(along, range(11), axis) for axis in np.transpose(corners)])
        bends = 20 * np.sin(street[:, ::-1] / 90)
        yield LineString(placed(street + bends + random.normal(0, 3, street.shape)))


def buffers() -> Iterator[Any]:
    """30,000 discs with a radius of 500 m, in a square of 10 km."""
    disc = 500 * spokes(64)
    for centre in np.random.default_rng(1).uniform(0, 10_000, (30_000, 2)):
        yield Polygon(placed(centre + disc))


def land_cover(path: Path) -> None:
    """Five classes on 600 by 600 cells of 30 m, as gdal_polygonize outlines them."""
    noise = gaussian_filter(np.random.default_rng(1).standard_normal((600, 600)), sigma=4)
    classes = gdal.GetDriverByName("MEM").Create("", 600, 600)
    classes.SetGeoTransform([float(CORNER[0]), 30, 0, float(CORNER[1]), 0, -30])
    band = classes.GetRasterBand(1)
    band.WriteArray(np.searchsorted(noise.std() * np.array([-1, -0.3, 0.3, 1]), noise))
    polygonize(band, path)


def polygonize(band: Any, path: Path, crs: Any = None) -> None:
    dataset = create(path, crs)
    dataset.GetLayer(0).CreateField(ogr.FieldDefn("class", ogr.OFTInteger))
    gdal.Polygonize(band, band.GetMaskBand(), dataset.GetLayer(0), 0)


def mirrored_cover(path: Path, source: Path, rows: int, columns: int) -> None:
    """The patches of a raster of classes, mirrored so that there are rows times columns of it."""
    raster = gdal.Open(str(source))
    cells = raster.ReadAsArray()
    cells = np.pad(cells, [(0, (rows - 1) * cells.shape[0]), (0, (columns - 1) * cells.shape[1])],
                   "symmetric")
    classes = gdal.GetDriverByName("MEM").Create("", *cells.shape[::-1])
    classes.SetGeoTransform(raster.GetGeoTransform())
    classes.GetRasterBand(1).WriteArray(cells)
    polygonize(classes.GetRasterBand(1), path, raster.GetSpatialRef())


def buildings(count: int = 20_000) -> Iterator[Any]:
    """Houses along straight streets, each a rectangle or an L, with no vertex to spare."""
    random = np.random.default_rng(5)
    square, notched = [(0, 0), (1, 0), (1, 1), (0, 1)], [(0, 0), (1, 0), (1, 0.5), (0.6, 0.5), (0.6, 1),
                                                         (0, 1)]
    row = int(count**0.5) // 10 * 10
    for plot in range(count):
        outline = (np.array(square if plot % 3 else notched) * random.uniform(7, 16, 2)) @ [1, 1j] * np.exp(
            1j * random.uniform(0, 7))
        place = np.array([plot % row, plot // row]) * 50 + random.uniform(0, 4, 2)
        yield Polygon(placed(place + np.column_stack([outline.real, outline.imag])))


def teeth() -> Iterator[Any]:
    """A comb of 120,000 vertices, whose teeth are 2 m wide, 2 m apart and about 400 m long."""
    lengths = np.random.default_rng(1).uniform(300, 500, 30_000)
    x = np.repeat(2 * np.arange(2 * len(lengths)), 2)
    yield LineString(placed(np.column_stack([x, np.outer(lengths, [0, 1, 1, 0]).ravel()])))


def spiral() -> Iterator[Any]:
    """120,000 vertices about 2 m apart, on turns that are 2 m apart too."""
    angles = np.sqrt(4 * np.pi * np.arange(100, 120_100))
    yield LineString(placed(np.column_stack([np.cos(angles), np.sin(angles)]) * angles[:, None] / np.pi))


def long_segments() -> Iterator[Any]:
    """A wandering line of 120,000 segments of 1 km, with a sharp corner now and then."""
    headings = np.random.default_rng(1).uniform(-1.2, 1.2, 120_000) + np.arange(120_000) ** 0.5 * 3.5
    yield LineString(placed(1000 * np.cumsum(np.column_stack([np.cos(headings), np.sin(headings)]), axis=0)))
