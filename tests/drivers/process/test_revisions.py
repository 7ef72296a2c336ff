"""Welds and merges, which the check has to pass, and maps whose layers have their own rules."""
import numpy as np
import pytest
from osgeo import gdal
from shapely import wkt
from shapely.affinity import translate
from shapely.geometry import LineString, MultiPolygon, Point, Polygon, box
from shapely.ops import unary_union

from support import COUNTIES, features, line, ogr2ogr, refused, said, shape, shapes, wander, write


def generalized(geometries, options, epsg=32616):
    """The shapes that stay, by their places in the list."""
    source = write("/vsimem/a.gpkg", [str(one) for one in geometries], epsg, n=list(range(len(geometries))))
    found = {row["n"]: shape(row) for row in features(f"GENERALIZE:{options}:{source}")}
    gdal.Unlink(source)
    return found


def write_map(**layers):
    for name, geometries in layers.items():
        part = write(f"{name}.gpkg", [str(one) for one in geometries], n=list(range(len(geometries))))
        gdal.VectorTranslate("map.gpkg", part, accessMode="update" if gdal.VSIStatL("map.gpkg") else None)
    return "map.gpkg"


def layers_of(source, options, **more):
    dataset = gdal.OpenEx(f"GENERALIZE:TOPOLOGY=MAP,{options}:{source}",
                          open_options=[f"{key}={value}" for key, value in more.items()])
    return {layer.GetName(): {row["n"]: shape(row) for row in layer}
            for layer in map(dataset.GetLayer, range(dataset.GetLayerCount()))}


@pytest.mark.parametrize("options,geometries", [
    ("TOLERANCE=10", ["POLYGON((0 0,100 0,100 100,0 100,0 0))",
                      "POLYGON((0 0,50 -0.001,100 0,70 -0.15,0 0))"]),
    ("TOLERANCE=10", ["POLYGON((0 0,100 0,100 100,0 100,0 0))",
                      "POLYGON((20 100,80 100,80 200,20 200,20 100))", "LINESTRING(10 99.999,50 99.999)"]),
    ("TOLERANCE=25", ["POLYGON((848.01 175.07,670.02 175.02,670.03 -0.1,848.01 175.07))",
                      "POLYGON((724.11 175.054,88.92 529.09,89.04 175.08,724.11 175.054))",
                      "POLYGON((865.99 529.07,723.99 528.94,723.9 174.9,865.99 529.07))"]),
    ("TOLERANCE=60,SNAP=27", ["POLYGON((84.8 46.1,55.1 76.6,134.7 142.3,84.8 46.1))",
                              "POLYGON((54.4 64.4,43.5 58.1,48.6 63.2,54.4 64.4))", "POINT(43 59.3)"]),
    ("TOLERANCE=150,SNAP=67.5", ["LINESTRING(737.1 157.8,706.8 203.9)",
                                 "LINESTRING(706.8 203.9,702.8 169.4,688.4 131.7,686.8 128.6)"]),
], ids=["swallow", "tear", "part", "invalid", "self-crossing"])
def test_a_weld_breaks_no_guarantee(options, geometries):
    before, after = [wkt.loads(text) for text in geometries], generalized(geometries, options)
    assert all(after[i].is_valid and after[i].is_simple for i in range(len(before)))
    for i, k in zip(*np.triu_indices(len(before), 1)):
        was, now = before[i].relate(before[k]), after[i].relate(after[k])
        assert after[i].intersects(after[k]) or not before[i].intersects(before[k])
        assert now[0] != "2" or was[0] == "2"
        assert now[4] == "1" or was[4] != "1"


def test_a_weld_leaves_a_locked_outline():
    sheet = box(0, 0, 100, 100)
    after = generalized([sheet, "LINESTRING(50 -20,50 0.1,-0.1 0.1)"], "TOLERANCE=10,LOCK=OUTLINE")
    assert after[0].equals(sheet)


def test_a_weld_moves_nothing_off_the_lock_box_or_out_of_it():
    west = Polygon([(0, 0), (49.9, 0.05), (50, 50), (49.95, 100.02), (0, 100)])
    east = Polygon([(50, 0), (100, 0), (100, 100), (50, 99.99), (49.9, 50)])
    after = generalized([west, east], "TOLERANCE=10,LOCK=0/0/100/100")
    assert after[0].intersection(after[1]).length > 40
    assert (50, 0) in after[1].exterior.coords and box(0, 0, 100, 100).covers(after[1])


@pytest.mark.parametrize("lock", ["OUTLINE", "0/0/500/500"])
def test_min_size_leaves_a_locked_ring(lock):
    islet, pond = box(200, 0, 202, 2), box(0, 40, 2, 42)
    after = generalized([box(-50, 10, 100, 100).difference(pond), islet],
                        f"TOLERANCE=1,MIN_SIZE=10,LOCK={lock}")
    assert after[1].intersects(Point(200, 0)) and len(after[0].interiors) == 1


def test_small_polygons_that_overlap_merge_into_one_valid_polygon():
    field, small = box(0, 0, 100, 100), box(100, 0, 105, 5)
    after = generalized([field, small, small], "TOLERANCE=1,MIN_SIZE=10")
    assert list(after) == [0] and after[0].is_valid and after[0].area == 10025
    pond = "POLYGON((40 40,45 40,45.2 42,45 45,40 45,40 40))"
    after = generalized([field.difference(box(40, 40, 45, 45)), pond], "TOLERANCE=1,MIN_SIZE=10")
    assert list(after) == [0] and after[0].equals(field)


def test_a_hole_stays_round_an_island_that_does():
    land, island = box(0, 0, 100, 100).difference(box(40, 40, 46, 46)), box(42, 42, 44, 44)
    after = generalized([land, island, Point(43, 43)], "TOLERANCE=1,MIN_SIZE=10")
    assert after[1].contains(after[2]) and not after[0].intersects(after[1])


def test_small_neighbours_merge_with_each_other_first_in_any_order():
    stands = [box(-45 * (column + 1), 90 * row, -45 * column, 90 * (row + 1))
              for column in range(8) for row in range(6)]
    everything = [box(0, -200, 1000, 800), *stands]
    outcomes = []
    for order in (everything, everything[::-1]):
        after = generalized(order, "TOLERANCE=1,MIN_SIZE=125")
        outcomes.append(sorted((order[n].bounds, one.area) for n, one in after.items()))
        assert max(one.area for one in after.values()) == pytest.approx(1e6)
        assert sum(one.area for one in after.values()) == pytest.approx(1e6 + 48 * 45 * 90)
    assert outcomes[0] == outcomes[1]


def test_a_line_of_many_pieces_keeps_its_ends_past_side_roads():
    pieces = [line([(50 * i, 0), (50 * i + 50, 0)]) for i in range(40)]
    spurs = [line([(50 * i, 0), (50 * i, 30)]) for i in range(1, 40)]
    assert list(generalized(pieces + spurs, "TOLERANCE=1,MIN_SIZE=500")) == list(range(40))


@pytest.mark.parametrize("cut", [180, 180.00000000000006])
def test_land_that_is_cut_at_180_degrees_is_one_thing(cut):
    angles = np.linspace(-np.pi / 2, np.pi / 2, 60)[1:-1]
    shore = np.column_stack([np.cos(angles) * (1 + 0.05 * np.sin(23 * angles)), 0.4 * np.sin(angles)])
    west = Polygon([(cut, 70.6), *(shore * [-0.5, 1] + [180, 71]), (cut, 71.4)])
    east = Polygon([(-180, 70.6), *(shore * [2, 1] + [-180, 71]), (-180, 71.4)])
    after = generalized([MultiPolygon([west, east])], "SCALE=200000000,LEGIBLE=YES", 4326)[0]
    on_cut = [{(x, y) for x, y in half.exterior.coords if abs(x) > 179.99999} for half in after.geoms]
    assert on_cut == [{(cut, 70.6), (cut, 71.4)}, {(-180, 70.6), (-180, 71.4)}]


def test_a_capital_stays_in_its_country():
    enclave = box(100, 100, 108, 108)
    source = write_map(countries=[box(0, 0, 300, 300).difference(enclave), enclave],
                       capital=[Point(104, 104)])
    after = layers_of(source, "TOLERANCE=3,MIN_SIZE=15")
    assert after["countries"][1].contains(after["capital"][0])
    assert not after["countries"][0].intersects(after["capital"][0])


def test_a_county_merges_within_its_state():
    small = box(98, 40, 100, 48)
    west = Polygon([(0, 0), (100, 0), (100, 40), (90, 40), (90, 100), (0, 100)])
    east = box(100, 0, 200, 100)
    after = layers_of(write_map(counties=[west, small, east], states=[west.union(small), east]),
                      "TOLERANCE=0.01,MIN_SIZE=10")
    assert list(after["counties"]) == [0, 2]
    assert after["counties"][0].equals(after["states"][0]) and after["counties"][2].equals(after["states"][1])


@pytest.mark.parametrize("seed", range(6))
def test_the_layers_of_a_map_merge_alike(seed):
    random = np.random.default_rng(seed)
    xs, ys = (np.cumsum(random.choice([3, 5, 40], 7)) for _ in range(2))
    counties = {(i, k): box(xs[i], ys[k], xs[i + 1], ys[k + 1]) for i in range(6) for k in range(6)}
    states = [unary_union([one for (i, k), one in counties.items() if (i // 2, k // 2) == place])
              for place in np.ndindex(3, 3)]
    after = layers_of(write_map(counties=list(counties.values()), states=states), "TOLERANCE=0.1,MIN_SIZE=20")
    assert len(after["counties"]) < 36
    assert all(any(state.covers(county) for state in after["states"].values())
               for county in after["counties"].values())


def test_each_layer_of_a_map_has_its_own_rules():
    shore = [*wander(1, 300, 3), (0, -900)]
    land, islet = Polygon(shore).buffer(0), box(2000, 0, 2004, 4)
    twin = translate(land, 5000)
    source = write_map(smooth=[land, islet], plain=[twin, translate(islet, 0, 50)],
                       locked=[translate(land, 0, 5000)])
    after = layers_of(source, "TOLERANCE=5", FOR_smooth="SMOOTH=RELAX,MIN_SIZE=10",
                      FOR_plain="KEEP_VERTICES=YES", FOR_locked="LOCK=OUTLINE")
    assert list(after["smooth"]) == [0] and list(after["plain"]) == [0, 1]
    assert after["locked"][0].equals(translate(land, 0, 5000))
    smooth, plain, given = (len(one.exterior.coords) for one in (after["smooth"][0], after["plain"][0], twin))
    assert plain < smooth < given


def test_the_plainer_rule_wins_on_a_shared_border():
    river = LineString(wander(2, 200, 3))
    source = write_map(rivers=[river], borders=[river])
    after = layers_of(source, "TOLERANCE=5", FOR_rivers="SMOOTH=RELAX,MIN_WIDTH=20",
                      FOR_borders="KEEP_VERTICES=YES")
    assert after["rivers"][0].equals(after["borders"][0])
    assert set(after["rivers"][0].coords) < set(shapes(source)[0].coords)


def test_each_layer_of_a_map_is_told_its_own_counts():
    source = write_map(towns=[Point(0, 900)], islands=[box(0, 0, 100, 100), box(200, 0, 201, 1)])
    messages = ogr2ogr("b.gpkg", f"GENERALIZE:TOLERANCE=1,MIN_SIZE=10,TOPOLOGY=MAP:{source}")
    assert "layer islands: dropped 1 part" in messages and "towns" not in messages


def test_a_budget_passes_points_through():
    source = write_map(towns=[Point(0, i) for i in range(10)], roads=[LineString(wander(3, 400, 3))])
    for topology in ("YES", "MAP"):
        name = f"GENERALIZE:VERTICES=10%,TOPOLOGY={topology}:{source}"
        assert len(features(name, "towns")) == 10 and 30 <= len(shapes(name, "roads")[0].coords) <= 40


def test_a_clash_names_only_the_options_that_were_given():
    message = refused("a.gpkg", f"GENERALIZE:SCALE=1000000,LEGIBLE=YES,KEEP_VERTICES=YES:{COUNTIES}")
    assert "LEGIBLE adds vertices" in message and "SMOOTH adds" not in message and "MIN_WIDTH" not in message


def test_no_valid_county_is_made_invalid():
    valid = {row["id"] for row in features(COUNTIES) if shape(row).is_valid}
    name = f"GENERALIZE:SCALE=20000000,LEGIBLE=YES:{COUNTIES}"
    assert "merged" in said(name)
    assert all(shape(row).is_valid for row in features(name) if row["id"] in valid)


@pytest.mark.parametrize("order", [(0, 1, 2), (1, 0, 2), (2, 1, 0)])
def test_neighbours_with_different_vertices_on_one_border_are_not_welded_into_an_overlap(order):
    """KEEP_VERTICES leaves their border as two arcs along one line, and the post draws only one of them."""
    lots = [
        "POLYGON((370 6,370 275,370 662,0 662,0 6,370 6))",
        "POLYGON((883 6,883 662,370 662,370 334,370 6,883 6))",
        "POLYGON((1000 6,1000 662,941.5 662,883 662,883 6,1000 6))"
    ]
    source = write_map(lots=[lots[i] for i in order], posts=[Point(369.62, 661.75)])
    made = layers_of(source, "TOLERANCE=1,SNAP=0.45,KEEP_VERTICES=YES")["lots"]
    assert sum(made[i].intersection(made[k]).area for i in range(3) for k in range(i)) == 0
