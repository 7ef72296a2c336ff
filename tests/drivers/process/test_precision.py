"""PRECISION: coordinates on a grid, with the tolerance and the topology kept."""
import numpy as np
import pytest
from shapely.geometry import LineString, Point, Polygon, box

import hyperline
from oracle.measure import Layer, deviation, topology_faults
from support import COUNTIES, EUROPE, ogr2ogr, refused, shapes, wander, write

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


def coordinates(path):
    return np.vstack([points for _, points in Layer.read(path).paths()])


def test_writing_that_many_decimals_changes_nothing():
    ogr2ogr("a.gpkg", EUROPE, "-where", "name in ('Norway', 'Sweden', 'Croatia', 'Bosnia and Herz.')")
    ogr2ogr("b.gpkg", "GENERALIZE:TOLERANCE=5km,PRECISION=0.01deg:a.gpkg")
    ogr2ogr("c.geojson", "b.gpkg", "-lco", "COORDINATE_PRECISION=2")
    assert np.array_equal(coordinates("b.gpkg"), coordinates("c.geojson"))
    before, after = Layer.read("a.gpkg"), Layer.read("c.geojson")
    assert deviation(before, after) <= 5000 and topology_faults(before, after) == {}


def test_a_coverage_survives_a_grid_of_half_the_tolerance():
    ogr2ogr("a.gpkg", COUNTIES, "-spat", 1.3e6, 1.6e6, 1.8e6, 2e6)
    ogr2ogr("b.gpkg", "GENERALIZE:TOLERANCE=2km,PRECISION=1km:a.gpkg")
    before, after = Layer.read("a.gpkg"), Layer.read("b.gpkg")
    assert not (coordinates("b.gpkg") % 1000).any()
    assert deviation(before, after) <= 2000 and topology_faults(before, after, welded=True) == {}


@pytest.mark.parametrize("topology", ["YES", "SELF", "NO"])
def test_what_is_narrower_than_a_cell_does_not_vanish(topology):
    source = [LineString(wander(1, 300)).buffer(0.02), Point(500.5, 0.4).buffer(0.01),
              LineString([(600.1, 0), (600.2, 0)])]
    for before, after in zip(source, hyperline.generalize(source, 5, precision=1, topology=topology)):
        assert after.length >= 1 and before.hausdorff_distance(after) <= 5
        assert after.is_valid or topology == "NO"


def test_lines_keep_apart_while_there_is_room_and_then_touch_without_crossing():
    def bundle(count):
        lines = [LineString([(0, y), (50, y + 7), (100, y)]) for y in np.linspace(0.1, 0.4, count)]
        return hyperline.generalize(lines, 3, precision=1)

    low, high = bundle(2)
    assert not low.intersects(high)
    lines = bundle(40)
    for x in range(5, 100, 10):
        heights = [line.intersection(LineString([(x, -9), (x, 19)])).y for line in lines]
        assert np.diff(heights).min() > -1e-9
    assert len({line.wkb for line in lines}) < 40


def test_points_go_to_the_nearest_grid_point_that_is_on_their_side():
    points = [Point(0.14, 0.26), Point(0.11, 0.29)]
    assert hyperline.generalize(points, 1, precision=0.1) == [Point(0.1, 0.3)] * 2
    farm = [Polygon([(0, 0), (101, 10), (0, 50)]), Point(32.4, 3.3)]
    field, well = hyperline.generalize(farm, 5, precision=1)
    assert field.contains(well) and well.distance(Point(32.4, 3.3)) < 1


def test_the_edges_of_the_world_and_of_a_lock_box_stay():
    cut = Polygon([(180, 10.004), (180, 10.5), (179.999, 10.5), (179.999, 10.004)])
    assert hyperline.generalize(cut, "5km", precision="0.01deg", crs=4326).bounds[::2] == (179.99, 180)
    tile = hyperline.generalize(box(99.9, 20.3, 100, 60.3), 5, precision=1, lock="0/0/100/100")
    assert tile.bounds[::2] == (99, 100)


def test_z_stays_and_a_budget_is_met():
    line = LineString([(0.3, 0.3, 1.25), (50.3, 40.3, 2.25), (100.3, 0.3, 3.25)])
    drawn = hyperline.generalize(line, 5, precision=1)
    assert drawn.coords[:] == [(0, 0, 1.25), (50, 40, 2.25), (100, 0, 3.25)]
    drawn = hyperline.generalize(wander(1, 2000), vertices=100, precision=0.1)
    assert 90 < len(drawn) <= 100 and np.array_equal(drawn, drawn.round(1))


@pytest.mark.parametrize("bounds", [{}, {"tolerance": 0.05}, {"tolerance": 0.05, "max_deviation": 100}])
def test_a_smooth_curve_goes_on_the_grid_within_its_tolerance(bounds):
    knots = wander(1, 12, step=10)
    curve = hyperline.smooth(knots, precision=0.01, **bounds)
    assert np.array_equal(curve, curve.round(2))
    assert LineString(curve).hausdorff_distance(LineString(hyperline.smooth(knots, 1e-4))) <= (
        bounds.get("tolerance", 1))
    with pytest.raises(hyperline.Error, match="cannot go with PRECISION"):
        hyperline.smooth(knots, precision=0.01, offset=1, **bounds)


def test_a_grid_that_cannot_work_is_refused():
    write("a.gpkg", [box(0, 0, 100, 100).wkt])
    assert "can be at most 5 there" in refused("b.gpkg", "GENERALIZE:TOLERANCE=5,PRECISION=6:a.gpkg")
    assert "too fine" in refused("c.gpkg", "GENERALIZE:TOLERANCE=5,PRECISION=1e-14:a.gpkg")
    assert "in degrees" in refused("d.gpkg", f"GENERALIZE:TOLERANCE=5km,PRECISION=10m:{EUROPE}")
    rings = Point(0, 0).buffer(0.3, 1)
    for radius in np.linspace(0.29, 0.01, 15):
        rings = rings.symmetric_difference(Point(0, 0).buffer(radius, 1))
    write("rings.gpkg", [rings.wkt])
    assert "for feature 1 near" in refused("e.gpkg", "GENERALIZE:TOLERANCE=1,PRECISION=1:rings.gpkg")
    ogr2ogr("f.gpkg", "GENERALIZE:TOLERANCE=1,PRECISION=0.001:rings.gpkg")
    assert shapes("f.gpkg")[0].is_valid
