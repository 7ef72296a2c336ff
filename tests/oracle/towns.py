"""How legible a layer of buildings is at a scale, in a projected CRS. It shares no code with the product."""
from dataclasses import dataclass
from typing import Any, Iterator, Sequence

import numpy as np
from osgeo import gdal
from scipy.spatial import cKDTree
from shapely import wkb
from shapely.ops import unary_union

from .measure import Array


def parts(path: object, layer_name: str) -> list[Any]:
    """Each polygon or line of a layer, less the polygons that enclose nothing."""
    dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
    found = []
    for feature in dataset.GetLayerByName(layer_name):
        shape = feature.geometry()
        if shape is None:
            continue
        for part in shape if shape.GetGeometryName().startswith("MULTI") else [shape]:
            if part.GetDimension() == 1 or part.GetArea() > 0:
                found.append(wkb.loads(bytes(part.ExportToWkb())))
    return found


def rings(polygons: Sequence[Any]) -> Iterator[Any]:
    for polygon in polygons:
        yield polygon.exterior
        yield from polygon.interiors


def sides_and_turns(polygons: Sequence[Any], straight: float = 0) -> tuple[Array, Array]:
    """The length of each side, and the degrees by which each corner turns."""
    sides = [np.diff(np.array(ring.simplify(straight).coords)[:, :2] @ [1, 1j]) for ring in rings(polygons)]
    turns = [np.angle(np.roll(steps, 1) / steps, deg=True) for steps in sides]
    return abs(np.concatenate(sides)), abs(np.concatenate(turns))


def near_boxes(boxes: Array, box: Any, reach: float) -> Any:
    """The numbers of the boxes that are within `reach` of another."""
    low, high = np.array(box[:2]) - reach, np.array(box[2:]) + reach
    return np.flatnonzero((boxes[:, :2] <= high).all(axis=1) & (boxes[:, 2:] >= low).all(axis=1))


def near_pairs(polygons: Sequence[Any], reach: float) -> Iterator[tuple[int, int]]:
    boxes = np.array([polygon.bounds for polygon in polygons])
    for i, box in enumerate(boxes):
        near = near_boxes(boxes[:i], box, reach)
        yield from ((i, j) for j in near if polygons[i].distance(polygons[j]) < reach)


def emptied(before: Sequence[Any], after: Sequence[Any], reach: float) -> float:
    """The share of the source's area, by whole buildings, that has nothing built within `reach`."""
    outline = [ring.interpolate(along).coords[0][:2]
               for ring in rings(after) for along in np.arange(0, ring.length, reach / 5)]
    centres = [polygon.representative_point() if polygon.is_valid else polygon.centroid for polygon in before]
    distances = cKDTree(outline).query([centre.coords[0][:2] for centre in centres])[0]
    lost = [i for i in np.flatnonzero(distances > reach)
            if all(new.distance(centres[i]) > reach for new in after)]
    return float(sum(before[i].area for i in lost) / sum(polygon.area for polygon in before))


def covered(polygons: Sequence[Any], roads: Sequence[Any], width: float) -> float:
    """The share of the built area that lies under roads of this width."""
    boxes, area = np.array([road.bounds for road in roads]), 0.0
    for polygon in polygons:
        near = near_boxes(boxes, polygon.bounds, width)
        over = [roads[i].buffer(width / 2) for i in near if roads[i].distance(polygon) < width / 2]
        area += polygon.intersection(unary_union(over)).area if over else 0
    return float(area / sum(polygon.area for polygon in polygons))


@dataclass
class Legibility:
    square: float  # the share of corners within 5 degrees of a right angle
    short: float  # of sides under 0.15 mm
    tiny: float  # of buildings under 0.12 square mm
    slits: float  # of buildings that are under 0.1 mm from another, or overlap it
    area: float  # the built area, divided by the source's
    emptied: float  # the share of the source's area with nothing built within 1 mm
    invalid: int


def legibility(before: Sequence[Any], after: Sequence[Any], scale: float) -> Legibility:
    mm = scale / 1000
    sides, turns = sides_and_turns(after, 0.001 * mm)
    crowded = {i for pair in near_pairs(after, 0.1 * mm) for i in pair}
    return Legibility(square=float(np.mean(abs(turns - 90) <= 5)),
                      short=float(np.mean(sides < 0.15 * mm)),
                      tiny=float(np.mean([polygon.area < 0.12 * mm**2 for polygon in after])),
                      slits=len(crowded) / len(after),
                      area=sum(polygon.area for polygon in after) / sum(polygon.area for polygon in before),
                      emptied=emptied(before, after, mm),
                      invalid=sum(not polygon.is_valid for polygon in after))
