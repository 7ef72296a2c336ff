"""Generalizing as a cartographer would, and the curves that go with it."""
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from scipy.ndimage import gaussian_filter
from shapely.affinity import rotate, translate
from shapely.geometry import LineString, Point, Polygon, box
from shapely.ops import unary_union

import hyperline
from oracle.measure import Layer, deviation, look, square_share, topology_faults
from support import (COUNTIES, EUROPE, crs_of, features, line, metadata, ogr2ogr, refused, shapes,
                     wander, write)

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


def test_narrow_bends_go_and_bays_and_held_bends_stay():
    inlets = [box(x, 700, x + 20, 1001) for x in (100, 400, 700)]
    bay, spit = Point(410, 650).buffer(80), box(300, -400, 315, 1)
    land = unary_union([box(0, 0, 1000, 1000), spit]).difference(unary_union([*inlets, bay]))
    result, buoy = hyperline.generalize([land, Point(710, 720)], 5, min_width=50)
    assert result.is_valid and result.contains(Point(110, 800)) and not result.contains(Point(307, -200))
    assert not result.intersects(bay.buffer(-6)) and not result.intersects(buoy)
    assert land.boundary.buffer(5 + 25).contains(result.boundary)
    kept = land.boundary.difference(unary_union([inlets[0], spit]).buffer(50))
    assert result.boundary.buffer(5.01).contains(kept)


@pytest.mark.parametrize("topology", [True, False])
def test_a_hairpin_goes_but_not_one_with_a_junction_nor_a_narrow_island(topology):
    road = [(0, 0), (100, 0), (101, 200), (110, 0), (300, 0), (301, 200), (310, 0), (400, 0)]
    result = hyperline.generalize(
        [LineString(road), LineString([(301, 200), (301, 300)]),
         box(0, -99, 400, -90)],
        1,
        min_width=30,
        topology=topology)
    assert result[0].intersection(box(0, 40, 200, 300)).is_empty and result[2].bounds[2] > 398
    assert result[0].intersects(result[1]) == topology


def test_legible_draws_a_coast_without_spikes_and_keeps_its_topology():
    ogr2ogr("a.gpkg", EUROPE, "-where", "name in ('Norway', 'Sweden', 'Finland')", "-t_srs", "EPSG:3035")
    ogr2ogr("plain.gpkg", "GENERALIZE:SCALE=20000000:a.gpkg")
    assert "narrower than MIN_WIDTH" in ogr2ogr("b.gpkg", "GENERALIZE:SCALE=20000000,LEGIBLE=YES:a.gpkg")
    assert look(Layer.read("b.gpkg"), 2000).spikes <= 5 < 100 < look(Layer.read("plain.gpkg"), 2000).spikes
    assert topology_faults(Layer.read("a.gpkg"), Layer.read("b.gpkg")).keys() <= {"gaps"}
    ogr2ogr("c.gpkg", "GENERALIZE:SCALE=20000000,LEGIBLE=YES,MIN_SIZE=0,MIN_WIDTH=0,SMOOTH=NONE:a.gpkg")
    assert shapes("c.gpkg") == shapes("plain.gpkg")
    assert "needs SCALE" in refused("d.gpkg", "GENERALIZE:TOLERANCE=1km,LEGIBLE=YES:a.gpkg")


@pytest.mark.parametrize("smooth", ["NONE", "RELAX"])
def test_every_polygon_keeps_its_area(smooth):
    pond = Point(0, 0).buffer(20, 8)
    assert hyperline.generalize(pond, 10, keep_area=True, smooth=smooth).area == pytest.approx(pond.area,
                                                                                               rel=1e-3)
    ogr2ogr("a.gpkg", COUNTIES, "-spat", 1e6, 1.3e6, 1.4e6, 1.7e6)
    ogr2ogr("b.gpkg", f"GENERALIZE:TOLERANCE=2km,KEEP_AREA=YES,SNAP=0,SMOOTH={smooth}:a.gpkg")
    assert [shape.area
            for shape in shapes("b.gpkg")] == pytest.approx([shape.area for shape in shapes("a.gpkg")],
                                                            rel=1e-3)
    before, after = Layer.read("a.gpkg"), Layer.read("b.gpkg")
    assert deviation(before, after) <= 2000 and topology_faults(before, after) == {}


def test_a_link_stays_and_a_twig_goes():
    river = [line([(30 * n, 0), (30 * n + 30, 0)]) for n in range(20)]
    source = write("a.gpkg", [
        "LINESTRING(0 0,-500 40)", *river, "LINESTRING(300 0,300 20)", "LINESTRING(0 90,9 90)",
        "LINESTRING(-250 15,-250 45)", "LINESTRING(-250 45,-250 500)"
    ],
                   n=list(range(25)))
    messages = ogr2ogr("b.gpkg", f"GENERALIZE:TOLERANCE=1,MIN_SIZE=100:{source}")
    assert [feature["n"] for feature in features("b.gpkg")] == [*range(21), 23, 24]
    assert "dropped 2 parts" in messages and "kept" not in messages


def test_a_small_member_goes_to_the_neighbour_with_the_longest_border():
    small, enclave, islet = box(95, 40, 102, 44), box(20, 20, 23, 23), box(300, 0, 302, 2)
    west = box(0, 0, 100, 100).difference(small).difference(enclave)
    layer = [west, box(100, 0, 200, 100).difference(small), small, enclave, islet]
    result = hyperline.generalize(layer, 0.1, min_size=10)
    assert result[2:] == [None] * 3 and result[0].contains(small.centroid) and not result[0].interiors
    assert unary_union(result[:2]).equals(box(0, 0, 200, 100)) and all(shape.is_valid for shape in result[:2])
    kept = hyperline.generalize(layer, 0.1, min_size=10, keep_features=True)
    assert all(kept) and kept[0].touches(kept[3])
    assert hyperline.generalize([islet, islet.centroid], 0.1, min_size=10)[0] is not None


def test_a_small_member_between_two_parts_of_one_feature_makes_them_one():
    parts = unary_union([box(0, 0, 50, 3), box(52, 0, 99, 3)])
    merged, gone = hyperline.generalize([parts, box(50, 0, 52, 3)], 0.1, min_size=10)
    assert gone is None and merged.is_valid and merged.equals(box(0, 0, 99, 3))


@pytest.mark.parametrize("budget,most", [("9000", 9000), ("25%", None)])
def test_a_budget_finds_its_tolerance(budget, most):
    most = most or Layer.read(EUROPE).vertex_count() / 4
    message = ogr2ogr("a.gpkg", f"GENERALIZE:VERTICES={budget}:{EUROPE}")
    found = metadata("a.gpkg")["GENERALIZE_TOLERANCE"]
    assert 0.95 * most <= Layer.read("a.gpkg").vertex_count() <= most and f"TOLERANCE={found}" in message
    ogr2ogr("b.gpkg", f"GENERALIZE:TOLERANCE={found}:{EUROPE}")
    assert shapes("a.gpkg") == shapes("b.gpkg")
    assert "need at least" in refused("c.gpkg", f"GENERALIZE:VERTICES=50:{EUROPE}")


def test_each_feature_can_have_its_own_tolerance():
    lines = [wander(seed, 500, start=(0, 999 * seed)) for seed in range(4)]
    source = write("a.gpkg", map(line, [*lines, lines[1]]), own=["0.2", "0.009km", "", "0", "1"])
    ogr2ogr("b.gpkg", f"GENERALIZE:TOLERANCE_FIELD=own,TOLERANCE=3:{source}")
    for before, after, most in zip(shapes(source), shapes("b.gpkg"), [0.2, 1, 3, 0, 1]):
        assert 0.8 * most <= before.hausdorff_distance(after) <= most
    assert "feature 3: it has no tolerance" in refused("c.gpkg", f"GENERALIZE:TOLERANCE_FIELD=own:{source}")
    assert "is not a field" in refused("d.gpkg", f"GENERALIZE:TOLERANCE_FIELD=other,TOLERANCE=1:{source}")


@pytest.fixture
def cells():
    """A raster's classes, outlined."""
    classes = np.digitize(gaussian_filter(np.random.default_rng(1).normal(size=(60, 60)), 3), [-0.05, 0.05])
    classes[30, 30] = 9
    raster = gdal.GetDriverByName("MEM").Create("", 60, 60)
    raster.SetGeoTransform([0, 30, 0, 0, 0, -30])
    raster.GetRasterBand(1).WriteArray(classes)
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource("cells.gpkg")
    gdal.Polygonize(raster.GetRasterBand(1), None, dataset.CreateLayer("cells", crs_of(32616)), -1)
    return "cells.gpkg"


def test_relaxing_takes_out_stairs_without_shrinking(cells):
    assert "try METHOD=RELAX with MAX_DEVIATION=30" in ogr2ogr("akima.gpkg", f"SMOOTH:{cells}")
    assert not ogr2ogr("a.gpkg", f"SMOOTH:METHOD=RELAX,MAX_DEVIATION=30,LOCK=OUTLINE:{cells}")
    before, after = Layer.read(cells), Layer.read("a.gpkg")
    assert look(after, 30).turning < 0.3 * look(before, 30).turning
    assert deviation(before, after) <= 30 and topology_faults(before, after) == {}
    assert unary_union(shapes("a.gpkg")).equals(box(0, -1800, 1800, 0))
    changes = [new.area / old.area - 1 for old, new in zip(shapes(cells), shapes("a.gpkg")) if old.area > 899]
    assert np.median(np.abs(changes)) < 0.01
    lone = hyperline.smooth(box(0, 0, 30, 30), method="relax", max_deviation=30)
    assert lone.area == pytest.approx(900, rel=0.01) and lone.length < 1.01 * Point(0, 0).buffer(16.93).length


@pytest.mark.parametrize("crs", ["EPSG:32616", "EPSG:4326"])
def test_legible_keeps_what_is_built_square(crs):
    ell = box(0, 0, 20, 20).difference(box(10, 10, 20, 20))
    plans = [box(0, 0, 12, 8), ell, box(0, 0, 20, 12).difference(box(8, 11, 14, 12))]
    houses = [translate(rotate(plan, 17 * n), 500_000 + 40 * n, 6_000_000) for n, plan in enumerate(plans)]
    ogr2ogr("b.gpkg", write("a.gpkg", [house.wkt for house in houses]), "-t_srs", crs)
    ogr2ogr("c.gpkg", "GENERALIZE:SCALE=20000,LEGIBLE=YES:b.gpkg", "-t_srs", "EPSG:32616")
    assert square_share(Layer.read("c.gpkg")) == 1
    ogr2ogr("d.gpkg", "GENERALIZE:SCALE=20000,LEGIBLE=YES,CORNER_ANGLE=180:a.gpkg")
    assert square_share(Layer.read("d.gpkg")) == 0


@pytest.mark.parametrize("crs", ["EPSG:32616", "EPSG:32619", "EPSG:4326"])
def test_legible_still_smooths_a_rasters_cells(cells, crs):
    """The far zone turns the cells."""
    ogr2ogr("a.gpkg", cells, "-ct", "+proj=affine +xoff=500000 +yoff=6000000", "-a_srs", "EPSG:32616")
    ogr2ogr("b.gpkg", "a.gpkg", "-t_srs", crs)
    ogr2ogr("c.gpkg", "GENERALIZE:SCALE=200000,LEGIBLE=YES,MIN_SIZE=0:b.gpkg", "-t_srs", "EPSG:32616")
    assert square_share(Layer.read("c.gpkg")) < 0.1


def test_a_message_names_snap_for_two_copies_of_a_line_that_cross_again_and_again():
    course = np.arange(200) * 1500.0
    border = np.column_stack([course, 9000 * np.sin(course / 20_000) + 1500 * np.sin(course / 1100)])
    write("a.gpkg", [line(border), line(border + np.random.default_rng(1).uniform(-200, 200, border.shape))])
    assert "SNAP" in ogr2ogr("b.gpkg", "GENERALIZE:SCALE=30000000,LEGIBLE=YES:a.gpkg")
    assert not ogr2ogr("c.gpkg", "GENERALIZE:SCALE=30000000,LEGIBLE=YES,SNAP=400:a.gpkg")
    assert Layer.read("c.gpkg").vertex_count() < Layer.read("b.gpkg").vertex_count() / 3


def test_relaxing_follows_a_circle_to_the_tolerance_and_keeps_a_true_corner():
    circle = hyperline.smooth(Point(0, 0).buffer(100, 500), 0.01, method="relax", max_deviation=5)
    assert circle.hausdorff_distance(Point(0, 0).buffer(100, 500)) < 0.02
    assert hyperline.smooth(box(0, 0, 900, 900), method="relax", max_deviation=5).equals(box(0, 0, 900, 900))
    with pytest.raises(hyperline.Error, match="needs MAX_DEVIATION"):
        hyperline.smooth(circle, method="relax")


def test_a_straight_edge_stays_straight_through_a_junction():
    parcels = [Polygon(ring) for ring in ([(0, 0), (30, 0), (30, 50), (40, 100), (0, 100)],
                                          [(30, 0), (70, 0), (70, 50), (60, 100), (40, 100), (30, 50)],
                                          [(70, 0), (100, 0), (100, 100), (60, 100), (70, 50)])]
    result = hyperline.smooth(parcels)
    assert unary_union(result).equals(box(0, 0, 100, 100)) and len(result[1].exterior.coords) > 9


def test_fairing_leaves_no_hook_at_a_junction():
    stairs = np.array([(30 * (n // 2), 30 * ((n + 1) // 2)) for n in range(-12, 13)], float)
    crossing = stairs[:, ::-1] * [1, 3]
    for result in hyperline.smooth([stairs, crossing], fair=21):
        steps = np.diff(result, axis=0)
        assert (steps @ (result[-1] - result[0]) > 0).all() and (steps > -0.05 * np.abs(steps).max()).all()


def test_each_row_chooses_its_own_move():
    moves = ["none", "x", "Y", "NONE", "", "y", "none"]
    rows = np.array([(n, 0.8 * n + 0.2 * (-1)**n) for n in range(7)])
    Path("a.csv").write_text("x,y,move\n" + "".join(f"{x},{y},{move}\n" for (x, y), move in zip(rows, moves)))
    knots = features("SMOOTH:FAIR=1,FAIR_MOVE_FIELD=move,OUTPUT=KNOTS:a.csv")
    moved = np.array([knot.geometry().GetPoint_2D() for knot in knots]) != rows
    assert moved.astype(int).tolist() == [[0, 0], [1, 0], [0, 1], [0, 0], [1, 1], [0, 1], [0, 0]]
    curve = hyperline.smooth(rows, fair=1, fair_move=[move or "normal" for move in moves], corner_angle=180)
    assert np.array_equal(curve, shapes("SMOOTH:FAIR=1,FAIR_MOVE_FIELD=move:a.csv")[0].coords)
    Path("a.csv").write_text("x,y,move\n0,0,up\n")
    assert "row 2: FAIR_MOVE=up" in refused("b.gpkg", "SMOOTH:FAIR=1,FAIR_MOVE_FIELD=move:a.csv")
