"""The tolerance and the topology hold against the true curves of a source that has circular arcs."""
import math
import random
import re
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from shapely import wkb
from shapely.ops import unary_union

from oracle.measure import Layer, deviation
from support import features, ogr2ogr, shapes, write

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


def drawing(unit):
    """A circle of radius 250, and a slot whose ends are bulges, in a block too."""
    slot = "0 LWPOLYLINE 8 0 90 4 70 1 10 0 20 600 10 900 20 600 42 1 10 900 20 1000 10 0 20 1000 42 1"
    words = (f"0 SECTION 2 HEADER 9 $INSUNITS 70 {unit} 0 ENDSEC "
             f"0 SECTION 2 BLOCKS 0 BLOCK 2 slot {slot} 0 ENDBLK 0 ENDSEC 0 SECTION 2 ENTITIES "
             f"0 CIRCLE 8 0 10 300 20 300 40 250 {slot} 0 INSERT 8 0 2 slot 10 0 20 500 0 ENDSEC 0 EOF")
    Path("part.dxf").write_text("\n".join(words.split()) + "\n")
    slots = [f"COMPOUNDCURVE((0 {y},900 {y}),CIRCULARSTRING(900 {y},1100 {y + 200},900 {y + 400}),"
             f"(900 {y + 400},0 {y + 400}),CIRCULARSTRING(0 {y + 400},-200 {y + 200},0 {y}))"
             for y in (600, 1100)]
    return Layer(true_curves([circle(250, 0, (300, 300)), *slots]))


@pytest.mark.parametrize("tolerance", ["0.02", "0.02mm"])
def test_a_drawing_keeps_the_tolerance_against_its_arcs_in_its_own_unit(tolerance):
    truth = drawing(4)
    result = Layer.read(f"GENERALIZE:TOLERANCE={tolerance}:part.dxf")
    assert 0.005 < deviation(truth, result) <= 0.02
    assert gdal.GetConfigOption("OGR_ARC_STEPSIZE") is None


def test_a_drawing_with_no_unit_is_given_none():
    drawing(0)
    with pytest.raises(RuntimeError, match="no CRS"):
        gdal.OpenEx("GENERALIZE:TOLERANCE=1mm:part.dxf")


def test_packing_a_drawing_says_which_chords_would_do():
    truth = drawing(4)
    step = re.search(r"OGR_ARC_STEPSIZE (\S+)", ogr2ogr("a.hpk", "part.dxf", "-lco", "TOLERANCE=0.02"))[1]
    assert ogr2ogr("a.hpk", "part.dxf", "-lco", "TOLERANCE=0.02", "--config", "OGR_ARC_STEPSIZE", step) == ""
    assert deviation(truth, Layer.read("a.hpk")) < 0.025


def test_contours_between_two_kerbs_of_one_centre_are_circles():
    def kerb(radius, start, z):
        return "CIRCULARSTRING Z(" + ",".join(f"{at(radius, start + turn)} {z}" for turn in (0, 180, 0)) + ")"

    kerbs = write("kerbs.gpkg", [kerb(500, 0, 10), kerb(500.05, 31, 10.2)])
    outside = [f"POINT Z({at(900, 72 * i)} 10.2)" for i in range(5)]
    ground = write("ground.gpkg", ["POINT Z(0 0 10)", *outside])
    line, = shapes(f"CONTOUR:{ground}", BREAKLINES=kerbs, LEVELS=10.1, TOLERANCE=0.02, FIT="LINEAR")
    made = Layer([ogr.CreateGeometryFromWkb(line.wkb)])
    assert deviation(Layer(true_curves([circle(500.025)])), made) <= 0.02


@pytest.mark.parametrize("topology", ["YES", "NO"])
def test_keep_area_keeps_that_of_the_true_curves(topology):
    source = write("in.gpkg", ["CURVEPOLYGON(CIRCULARSTRING(50 0,-50 0,50 0))",
                               "CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 99,40 101,80 99),(80 99,0 99)))"])
    radius = (40**2 + 2**2) / 4
    lens = radius**2 * np.arcsin(40 / radius) - 40 * (radius - 2)
    found = features(f"GENERALIZE:TOLERANCE=5,KEEP_AREA=YES,TOPOLOGY={topology}:{source}")
    assert [each.geometry().GetArea() for each in found] == pytest.approx([2500 * np.pi, lens], 0.001)


@pytest.mark.parametrize("prefix", ["GENERALIZE:TOLERANCE=0.1", "SMOOTH"])
def test_lots_that_are_rounded_to_millimetres_share_their_arcs(prefix):
    def at(radius, degrees):
        return f"{radius * np.cos(np.radians(degrees)):.3f} {radius * np.sin(np.radians(degrees)):.3f}"

    def lot(first, last, apex):
        arc = f"CIRCULARSTRING({at(220, first)},{at(220, 0.6 * first + 0.4 * last)},{at(220, last)})"
        sides = f"({at(220, last)},{at(apex, last)},{at(apex, first)},{at(220, first)})"
        return f"CURVEPOLYGON(COMPOUNDCURVE({arc},{sides}))"

    lots = [lot(first, first + 40, 150) for first in range(0, 360, 40)]
    lots += [lot(first, first + 24, 300) for first in range(7, 367, 24)]
    after = shapes(f"{prefix}:{write('in.gpkg', lots)}")
    whole = unary_union(after)
    assert len(whole.interiors) == 1
    assert sum(each.area for each in after) == pytest.approx(whole.area, abs=1e-6)


@pytest.mark.parametrize("way", ["GENERALIZE:TOLERANCE={},SNAP=0.02:", "TOLERANCE={},SNAP=0.02"])
def test_snap_reaches_from_an_arc_and_not_from_its_chords(way):
    """Each kerb ends inside a bend, a little farther from it than SNAP. Some end beside a chord."""
    bends, kerbs = [], []
    for number in range(60):
        centre, gap = (100 * number, 0), 0.03 + 0.01 * number
        bends.append(f"CIRCULARSTRING({at(20, 0, centre)},{at(20, 90, centre)},{at(20, 180, centre)})")
        kerbs.append(f"LINESTRING({at(5, 50, centre)},{at(20 - gap, 50, centre)})")
    made = redrawn(way, bends + kerbs, 4)
    assert not any(bend.intersects(kerb) for bend, kerb in zip(made[:60], made[60:]))
