"""What thinning has done to roads or rivers in a projected CRS. Lines join where they share a vertex."""
from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_matrix
from scipy.spatial import cKDTree
from shapely.geometry import MultiLineString
from shapely.ops import linemerge

from .measure import Array, Layer


class Network:
    """The segments of a layer, for a map with this spacing."""

    def __init__(self, layer: Layer, spacing: float) -> None:
        paths = [path[:, :2].round(3) @ [1, 1j] for _, path in layer.paths()]
        self.tails = np.concatenate([path[:-1] for path in paths])
        self.heads = np.concatenate([path[1:] for path in paths])
        self.spacing = spacing
        self.length = float(abs(self.heads - self.tails).sum())

    @cached_property
    def samples(self) -> tuple[Any, Array]:
        """An index of points that are at most an eighth of the spacing apart, and the length of each."""
        spans = self.heads - self.tails
        counts = np.ceil(abs(spans) * 8 / self.spacing).astype(int).clip(1)
        shares = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
        points = self.tails.repeat(counts) + shares * spans.repeat(counts)
        return cKDTree(as_pairs(points)), (abs(spans) / counts).repeat(counts)

    @cached_property
    def graph(self) -> tuple[Array, Any]:
        """The distinct vertices, and the symmetric matrix of the segments between them."""
        vertices, numbers = np.unique(np.concatenate([self.tails, self.heads]), return_inverse=True)
        tails, heads = np.split(numbers, 2)
        rows, columns = np.unique([np.r_[tails, heads], np.r_[heads, tails]], axis=1)
        lengths = abs(vertices[rows] - vertices[columns]) + 1e-9
        return as_pairs(vertices), csr_matrix((lengths, (rows, columns)),
                                              shape=(len(vertices), len(vertices)))

    def crowded(self) -> float:
        """The share of the length that has 1.7 times a lone line's length within half a spacing."""
        index, lengths = self.samples
        around = np.array([lengths[found].sum() for found in index.query_ball_tree(index, self.spacing / 2)])
        return float(lengths[around > 1.7 * self.spacing].sum() / self.length)

    def zigzags(self) -> float:
        """The turns of over 60 degrees between junctions in ten spacings, without detail of an eighth."""
        segments = np.stack([as_pairs(self.tails), as_pairs(self.heads)], axis=1)
        joined = linemerge(MultiLineString(segments.tolist()))
        count = 0
        for line in getattr(joined, "geoms", [joined]):
            corners = np.array(line.simplify(self.spacing / 8).coords) @ [1, 1j]
            bearings = np.unwrap(np.angle(np.diff(corners)))
            count += int((abs(np.diff(bearings)) > np.radians(60)).sum())
        return count * 10 * self.spacing / self.length

    def beyond(self, other: Network, spacings: float) -> float:
        """The share of the length that is farther than this from the other network."""
        index, lengths = self.samples
        distances = other.samples[0].query(index.data)[0]
        return float(lengths[distances > spacings * self.spacing].sum() / self.length)

    def places_in(self, source: Network) -> tuple[Any, Any]:
        """For each vertex, the source's nearest, and whether that is in its largest connected part."""
        vertices, matrix = source.graph
        parts = csgraph.connected_components(matrix)[1]
        nearest = cKDTree(vertices).query(self.graph[0])[1]
        return nearest, parts[nearest] == np.bincount(parts).argmax()

    def breaks(self, source: Network) -> int:
        """Into how many more pieces than one the source's largest connected part has fallen."""
        in_largest = self.places_in(source)[1]
        parts = csgraph.connected_components(self.graph[1])[1]
        return sum(bool(in_largest[parts == part].mean() > 0.5) for part in np.unique(parts)) - 1

    def detour(self, source: Network) -> float:
        """The 95th percentile of the ways among 200 junctions and ends, over the source's. Only those that
        are over ten spacings apart count."""
        nearest, in_largest = self.places_in(source)
        matrix = self.graph[1]
        stops = np.flatnonzero(in_largest & (matrix.getnnz(axis=1) != 2))
        stops = np.random.default_rng(0).choice(stops, min(200, len(stops)), replace=False)
        before = csgraph.dijkstra(source.graph[1], indices=nearest[stops])[:, nearest[stops]]
        after = csgraph.dijkstra(matrix, indices=stops)[:, stops]
        counted = before > 10 * self.spacing
        return float(np.percentile(after[counted] / before[counted], 95))


def as_pairs(points: Any) -> Array:
    return np.column_stack([points.real, points.imag])
