"""Seeded towns, each a GeoPackage with `buildings` and `roads` in UTM zone 33N."""
from pathlib import Path
from typing import Any, Iterable

import numpy as np
from osgeo import gdal, ogr, osr
from shapely import affinity
from shapely.geometry import LineString, Polygon, box

from .generated import CORNER

Road = tuple[Any, str]


def save(path: Path, buildings: Iterable[Any], roads: Iterable[Road]) -> None:
    zone = osr.SpatialReference()
    zone.ImportFromEPSG(32633)
    dataset = gdal.GetDriverByName("GPKG").Create(str(path), 0, 0, 0, gdal.GDT_Unknown)
    houses = ((building, "yes") for building in buildings)
    for name, kind, field, rows in (("buildings", ogr.wkbMultiPolygon, "building", houses),
                                    ("roads", ogr.wkbLineString, "highway", roads)):
        layer = dataset.CreateLayer(name, zone, kind)
        layer.CreateField(ogr.FieldDefn(field))
        dataset.StartTransaction()
        for shape, value in rows:
            row = ogr.Feature(layer.GetLayerDefn())
            placed = ogr.CreateGeometryFromWkb(affinity.translate(shape, *CORNER).wkb)
            row.SetGeometry(ogr.ForceTo(placed, kind))
            row[field] = value
            layer.CreateFeature(row)
        dataset.CommitTransaction()


def closed_block(corners: Any, random: np.random.Generator) -> Iterable[Any]:
    """Houses with party walls all round a yard, some with a wing at the back."""
    street = np.array(Polygon(corners).buffer(-random.uniform(7, 10), join_style=2).exterior.coords)
    yard = np.array(Polygon(street).buffer(-13, join_style=2).exterior.coords)
    yard = yard[[np.hypot(*(yard - corner).T).argmin() for corner in street]]
    for i in range(len(street) - 1):
        shares = np.linspace(0, 1, int(np.hypot(*(street[i + 1] - street[i])) / 16) + 2)[:, None]
        front, back = (ring[i] * (1 - shares) + ring[i + 1] * shares for ring in (street, yard))
        for k in range(len(shares) - 1):
            along, wing = back[k + 1] - back[k], []
            if 1 < k < len(shares) - 3 and random.random() < 0.5:
                inward = np.array([along[1], -along[0]]) / np.hypot(*along) * random.uniform(5, 14)
                wing = [back[k] + along * share + inward * out
                        for share, out in ((.8, 0), (.8, 1), (.3, 1), (.3, 0))]
            yield Polygon([front[k], front[k + 1], back[k + 1], *wing, back[k]])


def city(path: Path, blocks: int = 12) -> None:
    """Closed blocks of about 110 m, on a grid of streets that is turned and a little crooked."""
    random = np.random.default_rng(1)
    steps = np.cumsum(random.uniform(85, 135, (2, blocks + 1)), axis=1)
    nodes = np.stack(np.meshgrid(*steps, indexing="ij"), axis=-1)
    nodes = (nodes + random.normal(0, 2.5, nodes.shape)) @ np.array([[0.94, 0.34], [-0.34, 0.94]])
    houses = [house for i in range(blocks) for j in range(blocks)
              for house in closed_block(nodes[[i, i + 1, i + 1, i], [j, j, j + 1, j + 1]], random)]
    save(path, houses, [(LineString(line), "residential" if i % 4 else "secondary")
                        for lines in (nodes, nodes.swapaxes(0, 1)) for i, line in enumerate(lines)])


def farm(at: Any, angle: float, random: np.random.Generator) -> Iterable[Any]:
    house = box(-6, -4, random.uniform(4, 9), 4)
    barn = box(-9, 10, random.uniform(0, 14), random.uniform(17, 22))
    for part in [house, barn][:random.integers(1, 3)]:
        yield affinity.translate(affinity.rotate(part, angle, (0, 0), use_radians=True), *at)


def villages(path: Path) -> None:
    """Five winding roads across 3 km, each with two villages, and lone farms between them."""
    random = np.random.default_rng(1)
    houses: list[Any] = []
    roads = []
    for y in range(300, 3000, 600):
        x = np.arange(0, 3000, 20)
        bends = 90 * np.sin(x / random.uniform(200, 400) + random.uniform(0, 6))
        road = LineString(np.column_stack([x, y + bends]))
        roads.append((road, "tertiary"))
        for start in random.uniform(100, 900), random.uniform(1600, 2400):
            for along in np.arange(start, start + random.uniform(150, 500), 32):
                here, ahead = (complex(*road.interpolate(along + step).coords[0]) for step in (0, 1))
                for side in (1, -1)[:random.choice([1, 2, 2, 2])]:
                    at = here + (ahead - here) * side * 1j * random.uniform(11, 18)
                    houses += farm((at.real, at.imag), float(np.angle((ahead - here) * side)), random)
        for east in range(200, 3000, 450):
            lone = east + random.uniform(-150, 150), y + random.uniform(200, 400)
            houses += farm(lone, random.uniform(0, 6), random)
    save(path, houses, roads)


def copies(path: Path, town: Path, count: int) -> None:
    """A town of 2.3 km or less, repeated on a square grid."""
    side = int(count**0.5) + 1
    numbers = " UNION ALL ".join(f"SELECT {i} AS i" for i in range(count))
    for name, field, kind in ("buildings", "building", "MULTIPOLYGON"), ("roads", "highway", "LINESTRING"):
        moved = f"ShiftCoords(geom, i % {side} * 2300, i / {side} * 2300) AS geom"
        gdal.VectorTranslate(str(path), str(town), layerName=name, geometryType=kind, SQLDialect="SQLITE",
                             SQLStatement=f"SELECT {moved}, {field} FROM ({numbers}) CROSS JOIN {name}",
                             accessMode="update" if path.exists() else None)
