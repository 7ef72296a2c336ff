"""The tolerance and the topology hold against the true curves of a source that has circular arcs."""
import math
import random

import pytest
from osgeo import gdal, ogr
from shapely import wkb
from shapely.ops import unary_union

from oracle.measure import Layer, deviation
from support import shapes, write

WAYS = ["GENERALIZE:TOLERANCE={}:", "GENERALIZE:TOLERANCE={},SNAP=0,KEEP_VERTICES=YES:",
        "GENERALIZE:TOLERANCE={},SMOOTH=RELAX:", "SMOOTH:MAX_DEVIATION={}:",
        "SMOOTH:METHOD=RELAX,MAX_DEVIATION={}:", "TOLERANCE={}", "TOLERANCE={},TOPOLOGY=MAP"]


def true_curves(geometries):
    return [ogr.CreateGeometryFromWkt(text).GetLinearGeometry(0.1) for text in geometries]


def redrawn(way, geometries, tolerance):
    """Through a prefix, or else packed with those options. It checks the tolerance."""
    name = write("curves.gpkg", geometries)
    if way.endswith(":"):
        name = way.format(tolerance) + name
    else:
        gdal.VectorTranslate("a.hpk", name, layerCreationOptions=way.format(tolerance).split(","))
        name = "a.hpk"
    result = Layer.read(name)
    assert deviation(Layer(true_curves(geometries)), result) <= tolerance
    made = [wkb.loads(bytes(geometry.ExportToWkb())) for geometry in result.geometries]
    assert all(shape.is_valid for shape in made)
    return made


def at(radius, degrees, centre=(0, 0), digits=17):
    angle = math.radians(degrees)
    return " ".join(repr(round(start + radius * part, digits))
                    for start, part in zip(centre, (math.cos(angle), math.sin(angle))))


def circle(radius, start=0, centre=(0, 0)):
    return "CIRCULARSTRING(" + ",".join(at(radius, start + turn, centre) for turn in (0, 180, 0)) + ")"


def plots_round_a_green(seed, centre, digits):
    """A disc, and the plots that surround it. No two give an arc the same middle point."""
    chance = random.Random(seed)
    corners = [60 * i + chance.uniform(0, 40) for i in range(6)]

    def on(radius, degrees):
        return at(radius, degrees % 360, centre, digits)

    turns = [5, 99, 185, 250]
    green = f"CURVEPOLYGON(CIRCULARSTRING({','.join(on(50, turn) for turn in [*turns, turns[0]])}))"
    plots = []
    for start, end in zip(corners, [*corners[1:], corners[0] + 360]):
        first, last = on(50, start), on(50, end if end < 360 else corners[0])
        outer = on(200, end if end < 360 else corners[0])
        middle = on(50, start + chance.uniform(0.2, 0.8) * (end - start))
        plots.append(f"CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING({first},{middle},{last}),"
                     f"({last},{outer},{on(200, start)},{first})))")
    return [green, *plots]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("centre,digits", [((0, 0), 17), ((0, 0), 6), ((500000, 4000000), 3)])
def test_arcs_of_one_circle_leave_no_gap_however_they_are_split(way, centre, digits):
    if digits < 17 and "SNAP=0" in way:
        way = WAYS[0]
    made = redrawn(way, plots_round_a_green(len(way), centre, digits), 1)
    union = unary_union(made)
    assert union.geom_type == "Polygon" and not union.interiors
    assert union.area == pytest.approx(sum(shape.area for shape in made), rel=1e-10)


@pytest.mark.parametrize("way", [*WAYS, "GENERALIZE:TOLERANCE={},TOPOLOGY=SELF:",
                                 "TOLERANCE={},TOPOLOGY=SELF"])
def test_a_thin_ring_of_arcs_stays_valid(way):
    ring, = redrawn(way, [f"CURVEPOLYGON({circle(50)},{circle(49.8, 53)})"], 2)
    assert len(ring.interiors) == 1


@pytest.mark.parametrize("way", WAYS)
def test_points_and_kerbs_keep_their_side_of_an_arc(way):
    points = [f"POINT({at(radius, turn)})" for radius in (49.8, 50.1) for turn in range(10, 360, 59)]
    kerbs = [circle(radius, 31 * radius) for radius in (49.9, 49.95, 50.02)]
    disc, *others = redrawn(way, [f"CURVEPOLYGON({circle(50)})", *points, *kerbs], 2)
    assert [disc.contains(other) for other in others] == [True] * 6 + [False] * 6 + [True, True, False]
    assert not any(disc.exterior.intersects(other) for other in others) and others[-3].disjoint(others[-2])


@pytest.mark.parametrize("way", WAYS)
def test_what_touches_or_crosses_an_arc_between_its_vertices_still_does(way):
    tangent = "LINESTRING(-10 70,70 10)"  # it touches at 30 40
    secant = "LINESTRING(-49.9 -30,-49.9 30)"
    beside = circle(20, 7, tuple(map(float, at(70, 300).split())))
    across = circle(20, 7, tuple(map(float, at(69.9, 240).split())))
    rim, *others = redrawn(way, [circle(50, 13), tangent, secant, beside, across], 2)
    assert [rim.intersects(other) for other in others] == [True] * 4


def test_heights_follow_an_arc_that_gains_vertices():
    name = write("a.gpkg", ["CIRCULARSTRING Z(50 0 0,0 50 90,-50 0 180)", "POINT(30 40)", "POINT(-39.9 30)"])
    for x, y, z in shapes(f"SMOOTH:DIVISIONS=1,MAX_DEVIATION=2:{name}")[0].coords:
        assert z == pytest.approx(math.degrees(math.atan2(y, x))) and math.hypot(x, y) == pytest.approx(50)
