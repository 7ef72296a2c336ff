"""Measurements of vector files that share no code with the library."""
from __future__ import annotations

import lzma
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterator, Sequence

import numpy as np
import numpy.typing as npt
import shapely.geometry
import shapely.ops
import shapely.prepared
import shapely.wkb
from osgeo import gdal
from scipy.spatial import cKDTree

gdal.UseExceptions()
Array = npt.NDArray[Any]


@dataclass
class Layer:
    """The geometries of one layer, in order."""

    geometries: list[Any]
    lonlat: bool = False

    @classmethod
    def read(cls, path: str | Path, name: str | None = None, every: int = 1) -> Layer:
        dataset = gdal.OpenEx(str(path), gdal.OF_VECTOR)
        layer = dataset.GetLayer(name or 0)
        found = (feature.GetGeometryRef() and feature.GetGeometryRef().Clone()
                 for number, feature in enumerate(layer) if number % every == 0)
        return cls(list(found), bool(layer.GetSpatialRef() and layer.GetSpatialRef().IsGeographic()))

    def paths(self) -> Iterator[tuple[int, Array]]:
        """Each point, line and ring, with the number of its feature."""
        for number, geometry in enumerate(self.geometries):
            for path in paths_of(geometry):
                yield number, path

    def vertex_count(self) -> int:
        return sum(len(path) for _, path in self.paths())


def paths_of(geometry: Any) -> Iterator[Array]:
    if geometry is None or geometry.IsEmpty():
        return
    for index in range(geometry.GetGeometryCount()):
        yield from paths_of(geometry.GetGeometryRef(index))
    if not geometry.GetGeometryCount():
        yield np.array(geometry.GetPoints())[:, :2]


@dataclass
class Segments:
    tails: Array
    heads: Array
    features: Array

    @classmethod
    def of(cls, layer: Layer) -> Segments:
        runs = [(np.repeat(path, 2 if len(path) == 1 else 1, axis=0), n) for n, path in layer.paths()]
        return cls(np.vstack([path[:-1] for path, _ in runs]), np.vstack([path[1:] for path, _ in runs]),
                   np.repeat([n for _, n in runs], [len(path) - 1 for path, _ in runs]))

    def lengths(self) -> Array:
        return np.asarray(np.linalg.norm(self.heads - self.tails, axis=1))

    def split(self, longest: float) -> Segments:
        pieces = (self.lengths() // longest).astype(int) + 1
        whole = np.repeat(np.arange(len(pieces)), pieces)
        rank = np.arange(len(whole)) - np.searchsorted(whole, whole)
        tails, spans = self.tails[whole], (self.heads - self.tails)[whole] / pieces[whole, None]
        return Segments(tails + spans * rank[:, None], tails + spans * (rank[:, None] + 1),
                        self.features[whole])

    def on_earth(self) -> Segments:
        return Segments(geocentric(self.tails), geocentric(self.heads), self.features)

    def distances(self, points: Array, which: Any) -> Array:
        spans, offsets = self.heads[which] - self.tails[which], points - self.tails[which]
        share = np.sum(offsets * spans, axis=-1) / np.maximum(np.sum(spans * spans, axis=-1), 1e-300)
        return np.asarray(np.linalg.norm(offsets - spans * share.clip(0, 1)[..., None], axis=-1))


def geocentric(degrees: Array) -> Array:
    """Metres from the centre of WGS 84, by way of the reduced latitude."""
    major, minor = 6378137.0, 6356752.314245
    longitude, latitude = np.radians(degrees).T
    reduced = np.arctan2(minor * np.sin(latitude), major * np.cos(latitude))
    parallel = major * np.cos(reduced)
    return np.column_stack(
        [parallel * np.cos(longitude), parallel * np.sin(longitude), minor * np.sin(reduced)])


def farthest(source: Segments, target: Segments) -> float:
    """The greatest distance from an end of a source segment to the target's feature of the same number."""
    points, features = np.vstack([source.tails, source.heads]), np.tile(source.features, 2)
    # One more axis holds the features apart, so that a single tree serves them all.
    gap = 3 * float(np.ptp(np.vstack([points, target.tails]))) + 1
    tree = cKDTree(np.column_stack([(target.tails + target.heads) / 2, gap * target.features]))
    nearby = tree.query(np.column_stack([points, gap * features]), k=[1, 2], workers=-1)[1]
    nearby = np.minimum(nearby, len(target.features) - 1)
    at_most = np.where(target.features[nearby] == features[:, None],
                       target.distances(points[:, None], nearby), np.inf).min(axis=1)
    result = 0.0
    for suspect in np.argsort(at_most)[::-1]:
        if at_most[suspect] <= result * 1.000001:
            break
        first, end = np.searchsorted(target.features, [features[suspect], features[suspect] + 1])
        result = max(result, float(target.distances(points[suspect], slice(first, end)).min(initial=np.inf)))
    return result


def deviation(before: Layer, after: Layer) -> float:
    """The largest distance, either way, between a feature and its result; in metres on lon/lat."""
    if len(before.geometries) != len(after.geometries):
        raise ValueError(f"{len(before.geometries)} features became {len(after.geometries)}")
    pair = [Segments.of(before), Segments.of(after)]
    spacing = float(np.concatenate([side.lengths() for side in pair]).mean()) / 2 or 1.0
    pair = [
        side.split(min(spacing, 0.01)).on_earth() if before.lonlat else side.split(spacing) for side in pair
    ]
    return max(farthest(pair[0], pair[1]), farthest(pair[1], pair[0]))


class Neighbour:
    """A shape to relate to many others. GEOS would go through all of a polygon's holes for each of them."""

    def __init__(self, shape: Any) -> None:
        self.shape = shape
        self.prepared = shapely.prepared.prep(shape)
        self.holes = list(getattr(shape, "interiors", ()))
        self.hole_boxes = np.array([hole.bounds for hole in self.holes])

    def seen_from(self, box: Array) -> Any:
        """Without the holes that miss the box, which changes no relation to anything in it."""
        if not self.holes:
            return self.shape
        return shapely.geometry.Polygon(self.shape.exterior,
                                        [self.holes[i] for i in boxes_meeting(self.hole_boxes, box)])


def boxes_meeting(boxes: Array, box: Array) -> Array:
    return np.flatnonzero((boxes[:, 0] <= box[2]) & (boxes[:, 1] <= box[3])
                          & (boxes[:, 2] >= box[0]) & (boxes[:, 3] >= box[1]))


def relations(shapes: dict[int, Any]) -> dict[tuple[int, int], str]:
    """The DE-9IM matrix of each pair that meets."""
    numbers, neighbours = list(shapes), [Neighbour(shape) for shape in shapes.values()]
    boxes = np.array([shape.bounds for shape in shapes.values()])
    found = {}
    for i, one in enumerate(neighbours):
        for k in boxes_meeting(boxes, boxes[i]):
            other = neighbours[k]
            if numbers[i] >= numbers[k]:
                continue
            wider, narrower = (one, other) if np.ptp(boxes[i, ::2]) > np.ptp(boxes[k, ::2]) else (other, one)
            if not wider.prepared.intersects(narrower.shape):
                continue
            found[numbers[i], numbers[k]] = one.seen_from(boxes[k]).relate(other.seen_from(boxes[i]))
    return found


def gap_count(shapes: dict[int, Any]) -> int:
    cover = shapely.ops.unary_union([shape for shape in shapes.values() if shape.area > 0])
    return sum(len(getattr(piece, "interiors", ())) for piece in getattr(cover, "geoms", [cover]))


def topology_faults(before: Layer, after: Layer, welded: bool = False) -> dict[str, int]:
    """What GEOS finds changed among the features that were valid. A weld may make an overlap a touch."""
    faults: Counter[str] = Counter()
    old, new = {}, {}
    for number, pair in enumerate(zip(before.geometries, after.geometries, strict=True)):
        if pair[0] is None or pair[0].IsEmpty():
            continue
        was, now = (shapely.wkb.loads(bytes(geometry.ExportToWkb())) for geometry in pair)
        if was.is_valid and now.is_valid:
            old[number], new[number] = was, now
            faults["no longer simple"] += was.is_simple and not now.is_simple
        else:
            faults["no longer valid"] += was.is_valid
    met, meet = relations(old), relations(new)
    faults["met or parted"] = len(set(met) ^ set(meet))
    faults["interiors changed"] = sum((met[k][0] == "F") != (meet[k][0] == "F")
                                      for k in met if k in meet and (met[k][0] == "F" or not welded))
    faults["borders lost"] = sum(met[k][4] == "1" != meet[k][4] for k in met if k in meet)
    faults["gaps"] = gap_count(new) - gap_count(old)
    return dict(+faults)


@dataclass
class Look:
    """Signs of an ugly drawing."""

    spikes: int = 0  # vertices sharper than 30 degrees, with both sides longer than the line's width
    turning: float = 0  # in degrees
    clogged: float = 0  # the share of line that is within a width of a part of itself four widths further on


def look(layer: Layer, width: float) -> Look:
    found, length = Look(), 0
    for _, path in layer.paths():
        points = path @ [1, 1j]
        points = points[np.append(True, np.diff(points) != 0)]
        sides, closed = np.diff(points), points[0] == points[-1]
        if len(sides) < 2:
            continue
        before, after = (sides, np.roll(sides, -1)) if closed else (sides[:-1], sides[1:])
        turns = np.abs(np.angle(after / before, deg=True))
        found.spikes += np.count_nonzero((turns > 150) & (abs(before) > width) & (abs(after) > width))
        found.turning += turns.sum()
        along = np.append(0, np.cumsum(abs(sides)))
        stations = np.arange(0, along[-1], width / 2)
        samples = np.interp(stations, along, points)
        near = cKDTree(np.column_stack([samples.real, samples.imag])).query_pairs(width,
                                                                                  output_type="ndarray")
        detours = np.ptp(stations[near], axis=1) if len(near) else np.empty(0)
        found.clogged += len(
            set(near[(detours > 4 * width) & ~(closed & (along[-1] - detours <= 4 * width))].flat))
        length += len(stations)
    found.clogged /= max(length, 1)
    return found


def square_share(layer: Layer) -> float:
    """The share of the rings' corners that are within 5 degrees of a right angle."""
    turns = []
    for _, ring in layer.paths():
        sides = np.diff(ring @ [1, 1j])
        sides = sides[sides != 0]
        turns += list(np.abs(np.angle(np.roll(sides, -1) / sides, deg=True)))
    return float(np.mean([abs(turn - 90) <= 5 for turn in turns if turn > 0.1]))


def sliver_growth(before: Layer, after: Layer, tolerance: float) -> float:
    """The area of new gaps and overlaps, away from the edges and the wide overlaps of the source."""
    pairs = [[shapely.wkb.loads(bytes(geometry.ExportToWkb())) for geometry in pair]
             for pair in zip(before.geometries, after.geometries) if pair[0] and pair[0].IsValid()]
    old, new = ([pair[side].buffer(0) for pair in pairs] for side in (0, 1))
    hair = tolerance / 100

    def doubled(shapes: list[Any]) -> Any:
        return shapely.ops.unary_union([shapes[a].intersection(shapes[b]).buffer(0)
                                        for (a, b), matrix in relations(dict(enumerate(shapes))).items()
                                        if matrix[0] == "2"])

    cover = shapely.ops.unary_union(old).buffer(hair, join_style=2).buffer(-hair - 1.05 * tolerance)
    excused = doubled(old).buffer(-hair).buffer(2.2 * tolerance)
    areas = [cover.difference(shapely.ops.unary_union(shapes)).area + doubled(shapes).difference(excused).area
             for shapes in (old, new)]
    return float(areas[1] - areas[0])


def squeezed_size(numbers: Sequence[int]) -> int:
    """Bytes after zigzag varints and xz."""
    data = bytearray()
    for number in numbers:
        rest = 2 * abs(number) - (number < 0)
        groups = [rest >> shift & 127 for shift in range(0, max(rest.bit_length(), 1), 7)]
        data += bytes(group + 128 for group in groups[:-1]) + bytes(groups[-1:])
    return len(lzma.compress(data, preset=lzma.PRESET_EXTREME | 9))


def baseline_size(layer: Layer, tolerance: float) -> int:
    """The size to beat: Douglas-Peucker, rounding to a grid, varints and xz, at its best."""
    sizes = []
    for rounding in (0.3 * tolerance, 0.4 * tolerance, 0.5 * tolerance):
        starts: list[int] = []
        moves: list[int] = []
        last_start = np.zeros(2, dtype=np.int64)
        for geometry in layer.geometries:
            thinned = list(paths_of(geometry and geometry.Simplify(tolerance - rounding)))
            for path in thinned or [whole[:1] for whole in paths_of(geometry)]:
                cells = np.round(path / (rounding * np.sqrt(2))).astype(np.int64)
                steps = [step for step in np.diff(cells, axis=0).tolist() if step != [0, 0]]
                starts += [len(steps), *(cells[0] - last_start).tolist()]
                moves += [value for step in steps for value in step]
                last_start = cells[0]
        sizes.append(squeezed_size(starts) + squeezed_size(moves))
    return min(sizes)
