"""A layer of true circular arcs, with chords of one degree to judge its result by."""
from typing import NamedTuple

import numpy as np
from shapely.geometry import LineString, Point, Polygon

from .maps import anywhere, pick


class Curve(NamedTuple):
    wkt: str
    chords: object


def spelled(points):
    return "(" + ",".join(f"{float(x)!r} {float(y)!r}" for x, y in points) + ")"


def crescent(random, corner):
    """Rings of lots round a green, each ring divided in its own way, with a kerb and a tree near a border."""
    centre = corner + anywhere(random)
    angles = np.radians(np.arange(360) + pick(random, [0, random.uniform(0, 360)]))
    rays = np.column_stack([np.cos(angles), np.sin(angles)])

    def arc(radius, first, last):
        points = centre + radius * rays[np.linspace(first, last, abs(last - first) + 1).astype(int) % 360]
        middle = points[round(len(points) * random.uniform(0.3, 0.7))]
        return Curve("CIRCULARSTRING" + spelled([points[0], middle, points[-1]]), points)

    def lot(inner, outer):
        sides = [spelled([a.chords[-1], b.chords[0]]) for a, b in ((inner, outer), (outer, inner))]
        return Curve(f"CURVEPOLYGON(COMPOUNDCURVE({inner.wkt},{sides[0]},{outer.wkt},{sides[1]}))",
                     Polygon([*inner.chords, *outer.chords]))

    radii = np.cumsum([pick(random, [8, 40]), *(pick(random, [0.5, 10, 40]) for _ in range(2))])
    green = centre + radii[0] * rays
    curves = [Curve(f"CURVEPOLYGON(CIRCULARSTRING{spelled(green[[0, 180, 0]])})", Polygon(green))]
    for inner, outer in zip(radii, radii[1:]):
        cuts = np.sort(random.choice(range(0, 360, 15), random.integers(2, 5), replace=False))
        curves += [lot(arc(inner, first, last), arc(outer, last, first))
                   for first, last in zip(cuts, [*cuts[1:], cuts[0] + 360])]
    kerb = arc(pick(random, radii) + pick(random, [-0.2, 0, 0.2]), 10, random.integers(40, 300))
    tree = Point(centre + (pick(random, radii) + pick(random, [-0.1, 0, 0.1])) * pick(random, rays))
    return [*curves, Curve(kerb.wkt, LineString(kerb.chords)), Curve("POINT" + spelled(tree.coords), tree)]
