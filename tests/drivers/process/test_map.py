"""The topology of a whole map: welds, layers, locks and TOPOLOGY=SELF, in each driver and in Python."""
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from shapely.geometry import LineString, Point, Polygon, box
from shapely.ops import unary_union

import hyperline
from oracle.measure import Layer, deviation, topology_faults
from support import COUNTIES, flags, metadata, ogr2ogr, refused, shapes, wander, write

DRIVERS = pytest.mark.parametrize("driver", ["GENERALIZE", "HPK", "SMOOTH", "RELAX"])
HEIGHTS = np.linspace(0, 1000, 201)


def through(driver, source, tolerance, *options, run=ogr2ogr):
    """Gives the output's name and the messages."""
    for old in Path().glob("out.*"):
        old.unlink()
    if driver == "HPK":
        return "out.hpk", run("out.hpk", source, *flags("-lco", f"TOLERANCE={tolerance}", *options))
    own = {"GENERALIZE": ["TOLERANCE={}"], "SMOOTH": ["MAX_DEVIATION={}"],
           "RELAX": ["MAX_DEVIATION={}", "METHOD=RELAX"]}[driver]
    return "out.gpkg", run("out.gpkg", f"{driver.replace('RELAX', 'SMOOTH')}:{source}",
                           *flags("-oo", *(option.format(tolerance) for option in own), *options))


def border(y, noise=0.0, seed=0):
    return np.column_stack(
        [30 * np.sin(y / 90) + np.random.default_rng(seed).uniform(-noise, noise, len(y)), y])


def halves(west, east):
    return [Polygon([*west, (-500, 1000), (-500, 0)]).wkt, Polygon([*east, (500, 1000), (500, 0)]).wkt]


def sliver_area(polygons):
    whole = unary_union(polygons)
    holes = sum(Polygon(ring).area for part in getattr(whole, "geoms", [whole]) for ring in part.interiors)
    return holes + sum(polygon.area for polygon in polygons) - whole.area


@DRIVERS
@pytest.mark.parametrize("noise,heights,snap", [(1e-8, HEIGHTS, "AUTO"), (0.1, HEIGHTS, "AUTO"),
                                                (0.4, np.linspace(0, 1000, 331), "1")])
def test_a_border_drawn_twice_becomes_one(driver, noise, heights, snap):
    source = write("a.gpkg", halves(border(HEIGHTS), border(heights, noise)))
    result, messages = through(driver, source, 25, f"SNAP={snap}")
    west, east = shapes(result)
    assert west.is_valid and east.is_valid and west.intersection(east).length > 1000
    assert sliver_area([west, east]) < 1e-6 and "held" not in messages
    assert deviation(Layer.read(source), Layer.read(result)) <= 25
    assert driver not in ("GENERALIZE", "HPK") or len(west.exterior.coords) < 16


def test_without_a_weld_a_message_says_what_is_held_and_why():
    source = write("a.gpkg", halves(border(HEIGHTS), border(HEIGHTS, 1e-3)))
    messages = through("GENERALIZE", source, 25, "SNAP=0")[1]
    assert "% of the result is held" in messages and "overlap" in messages and "SNAP" in messages


@DRIVERS
def test_features_that_were_apart_stay_so_unless_snap_is_given(driver):
    source = write("a.gpkg", halves(border(HEIGHTS), border(HEIGHTS) + [0.01, 0]))
    assert not Polygon.intersects(*shapes(through(driver, source, 25)[0]))
    assert Polygon.touches(*shapes(through(driver, source, 25, "SNAP=5cm")[0]))


@DRIVERS
def test_a_corner_that_is_off_opens_no_gap_and_makes_no_contact(driver):
    source = write("a.gpkg", ["POLYGON((0 0,400 0,420 395,0 400,0 0))",
                              "POLYGON((400 0,800 0,800 400,420 395,400 0))",
                              "POLYGON((0 400,420 395,400 800,0 800,0 400))",
                              "POLYGON((420.002 395.002,800 400,800 800,400 800,420.002 395.002))"])
    result = through(driver, source, 25)[0]
    assert sliver_area(shapes(result)) < 1e-6 and not shapes(result)[0].intersects(shapes(result)[3])


@pytest.mark.parametrize("snap", ["AUTO", "1"])
@pytest.mark.parametrize("off_centre", [0, 0.07, 0.25])
def test_a_line_down_a_narrow_river_does_not_zigzag_between_the_banks(snap, off_centre):
    river = Polygon([*border(HEIGHTS) - [0.3, 0], *border(np.linspace(1000, 0, 171)) + [0.3, 0]])
    line = LineString(border(np.linspace(10, 990, 150)) + [off_centre, 0])
    drawn = shapes(through("GENERALIZE", write("a.gpkg", [river.wkt, line.wkt]), 25, f"SNAP={snap}")[0])
    assert drawn[0].covers(drawn[1]) and len(drawn[1].coords) < 60


def test_a_weld_does_not_cross_a_hole_or_close_a_strait():
    holed = Polygon([(0, 0), (100, 0), (100, 100), (0, 100)], [[(99.8, 49), (99.9, 50), (99.8, 51)]])
    source = write("a.gpkg", [holed.wkt, "POLYGON((100 0,200 0,200 100,100 100,99.6 50,100 0))",
                              "POLYGON((0 200,50 200,40 250,49.9 300,0 300,0 200))",
                              "POLYGON((50 200,99 200,99 300,50.1 300,60 250,50 200))"])
    result = through("GENERALIZE", source, 25)[0]
    assert topology_faults(Layer.read(source), Layer.read(result)) == {}
    assert shapes(result)[2].intersection(shapes(result)[3]).geom_type == "Point"


def test_the_weld_comes_out_of_the_tolerance():
    west = border(HEIGHTS, 3)
    source = write("a.gpkg", halves(west + [-1.9, 0], west))
    for driver in "GENERALIZE", "HPK":
        result = through(driver, source, 4, "SNAP=2")[0]
        assert Polygon.touches(*shapes(result)) and deviation(Layer.read(source), Layer.read(result)) <= 4
    assert "at most half" in through("HPK", source, 4, "SNAP=3", run=refused)[1]


@pytest.fixture
def atlas():
    """Two counties, their state, a river on their border, and towns just inland."""
    coast = np.column_stack([np.linspace(-500, 500, 201), 1000 + 9 * np.sin(np.arange(201) * np.pi / 10)])
    middle = np.array([*border(HEIGHTS[:-9]), coast[100]])
    counties = [Polygon([*middle, *coast[99::-1], (-500, 0)]), Polygon([*middle, *coast[101:], (500, 0)])]
    layers = dict(counties=counties, state=[unary_union(counties)], river=[LineString(middle[20:150])],
                  towns=[Point(x, y - 1) for x, y in coast[5::20]])
    for name, layer in layers.items():
        ogr2ogr("atlas.gpkg", write(f"{name}.gpkg", [shape.wkt for shape in layer]),
                *["-update"] * os.path.exists("atlas.gpkg"))
    return "atlas.gpkg"


def is_one_map(path):
    counties, [state], [river], towns = (shapes(path, name)
                                         for name in ("counties", "state", "river", "towns"))
    return (state.equals(unary_union(counties)) and counties[0].boundary.covers(river)
            and all(map(state.contains, towns)))


@DRIVERS
def test_a_map_keeps_its_layers_together(driver, atlas):
    assert is_one_map(through(driver, atlas, 25, "TOPOLOGY=MAP")[0])
    assert not is_one_map(through(driver, atlas, 25)[0])


@pytest.mark.parametrize("driver", ["GENERALIZE", "HPK", "RELAX"])
def test_the_finer_layer_rules_a_shared_border(driver, atlas):
    key = "MAX_DEVIATION" if driver == "RELAX" else "TOLERANCE"
    result = through(driver, atlas, 25, "TOPOLOGY=MAP", f"FOR_state={key}=0.7")[0]
    found = {
        name: deviation(Layer.read(atlas, name), Layer.read(result, name))
        for name in ("state", "counties")
    }
    assert is_one_map(result) and found["state"] <= 0.7 < found["counties"] <= 25
    assert driver != "HPK" or metadata(result, "state")["TOLERANCE"] == "0.7"


@pytest.mark.parametrize("driver", ["GENERALIZE", "HPK"])
def test_layers_are_chosen_by_name_and_refused_by_name(driver, atlas):
    result = through(driver, atlas, 25, "LAYERS=state/counties")[0]
    assert shapes(result, "state")[0].equals(unary_union(shapes(result,
                                                                "counties"))) and not is_one_map(result)
    assert "LAYERS=stat names no layer" in through(driver, atlas, 25, "LAYERS=stat/counties", run=refused)[1]
    ogr2ogr(atlas, "towns.gpkg", "-update", "-nln", "far", "-t_srs", "EPSG:32617")
    message = through(driver, atlas, 25, "TOPOLOGY=MAP", run=refused)[1]
    assert "far (WGS 84 / UTM zone 17N)" in message and not list(Path().glob("out.*"))


@DRIVERS
def test_self_keeps_each_feature_simple_and_ignores_the_others(driver):
    turns = np.linspace(0, 12 * np.pi, 900)
    spiral = LineString(np.column_stack([np.cos(turns), np.sin(turns)]) * (200 + turns / 3)[:, None])
    source = write("a.gpkg", [spiral.wkt, Point(0, 0).buffer(203).wkt] * 40)
    result = shapes(through(driver, source, 20, "TOPOLOGY=SELF")[0])
    assert all(shape.is_valid and shape.is_simple for shape in result)
    assert driver not in ("GENERALIZE", "HPK") or len(result[1].exterior.coords) < 20


@DRIVERS
def test_a_locked_outline_stays_as_it_is(driver):
    ogr2ogr("a.gpkg", COUNTIES, "-spat", 0, 1.5e6, 2e5, 1.7e6)
    result = through(driver, "a.gpkg", 2000, "LOCK=OUTLINE", "SNAP=0")[0]
    assert unary_union(shapes(result)).equals(unary_union(shapes("a.gpkg")))
    assert deviation(Layer.read("a.gpkg"), Layer.read(result)) > 100


@DRIVERS
@pytest.mark.parametrize("topology", ["YES", "NO"])
def test_tiles_that_are_made_separately_still_meet(driver, topology):
    blob, tiles = LineString(wander(3, 300, 3, (-200, 0))).buffer(40), []
    for tile in box(-1000, -1000, -150, 1000), box(-150, -1000, 1000, 1000):
        shutil.rmtree("in", ignore_errors=True)
        os.mkdir("in")
        source = write("in/a.gpkg", [blob.intersection(tile).wkt])
        lock = "LOCK=" + "/".join(map(str, tile.bounds))
        tiles += shapes(through(driver, source, 10, lock, f"TOPOLOGY={topology}")[0])
        assert tile.covers(tiles[-1])
    cut = blob.intersection(LineString([(-150, -1000), (-150, 1000)]))
    assert tiles[0].intersection(tiles[1]).length == pytest.approx(cut.length)


@DRIVERS
def test_a_line_that_runs_just_inside_a_locked_box_stays_inside(driver):
    x = np.arange(10, 990, 7.0)
    wave = 0.01 + 60 * np.abs(np.sin(x / 40))**3 + np.random.default_rng(1).random(len(x))
    source = write("a.gpkg", [LineString(np.column_stack([x, wave])).wkt])
    assert shapes(through(driver, source, 10, "LOCK=0/0/1000/1000")[0])[0].bounds[1] >= 0


@pytest.mark.parametrize("driver", ["GENERALIZE", "HPK"])
def test_two_channels_round_an_island_do_not_become_one(driver):
    source = write("a.gpkg", [f"LINESTRING(0 0,50 {side},100 0)" for side in (1, -1)])
    north, south = shapes(through(driver, source, 10)[0])
    assert north.intersection(south).length == 0


def test_appended_features_keep_the_layers_rules():
    source = write("a.gpkg", ["POLYGON((-17 -88,-50 -75,-89 -59,-97 -19,-83 0,0 0,0 -97,-17 -88))"])
    through("HPK", source, 10, "LOCK=-100/-100/0/0", "TOPOLOGY=SELF")
    ogr2ogr("out.hpk", source, "-append")
    assert metadata("out.hpk")["TOPOLOGY"] == "SELF" and shapes("out.hpk")[1].bounds[2:] == (0, 0)


def test_longitudes_to_360_pack_as_well_as_the_usual_ones():
    sizes = []
    for start in -100, 260:
        write(f"at{abs(start)}.gpkg", [LineString(wander(4, 20000, 0.001, (start, 10))).wkt], epsg=4326)
        sizes.append(os.path.getsize(through("HPK", f"at{abs(start)}.gpkg", "100m", "TOPOLOGY=NO")[0]))
    assert sizes[1] == pytest.approx(sizes[0], rel=0.02)


def test_python_takes_a_map_with_a_tolerance_for_each_layer(atlas):
    layers = {name: shapes(atlas, name) for name in ("state", "counties")}
    tolerances = dict(state=1, counties=[25, 50])
    packed = hyperline.unpack(hyperline.pack(layers, tolerances))
    for result in (hyperline.generalize(layers, tolerances), dict(state=packed[:1], counties=packed[1:]),
                   hyperline.smooth(layers, method="relax", max_deviation=tolerances)):
        assert result["state"][0].equals(unary_union(result["counties"]))
        assert result["state"][0].hausdorff_distance(layers["state"][0]) <= 1
        assert result["counties"][0].hausdorff_distance(layers["counties"][0]) > 1
    with pytest.raises(hyperline.Error, match="no tolerance for layer 'counties'"):
        hyperline.generalize(layers, dict(state=1))
