"""SQUARE, THEME=BUILDINGS and SYMBOL_WIDTH."""
from itertools import combinations

import numpy as np
import pytest
from osgeo import ogr
from shapely import affinity, wkt
from shapely.geometry import LineString, Point, Polygon, box
from shapely.ops import transform, unary_union

from oracle.random_maps import checks, jobs
from oracle.towns import covered, legibility, parts, sides_and_turns
from support import SAMPLES, crs_of, features, flags, ogr2ogr, said, shape

SUBURB = SAMPLES / "suburb.gpkg"
TOWN = {"SCALE": 50000, "TOPOLOGY": "MAP", "FOR_buildings": "THEME=BUILDINGS"}
STREET = LineString([(-200, 0), (600, 0)])
ELL = Polygon([(0, 0), (20, 0), (20, 8), (10, 8), (10, 15), (0, 15)])


def save(epsg=32633, **layers):
    """Each layer is a list of shapes, or of pairs of a shape and its `kind`."""
    dataset = ogr.GetDriverByName("GPKG").CreateDataSource("map.gpkg")
    dataset.StartTransaction()
    for name, rows in layers.items():
        layer = dataset.CreateLayer(name, epsg and crs_of(epsg), options=["SPATIAL_INDEX=NO"])
        layer.CreateField(ogr.FieldDefn("kind"))
        for row in rows:
            feature = ogr.Feature(layer.GetLayerDefn())
            geometry, feature["kind"] = row if isinstance(row, tuple) else (row, "any")
            feature.SetGeometry(ogr.CreateGeometryFromWkb(geometry.wkb))
            layer.CreateFeature(feature)
    dataset.CommitTransaction()
    return "GENERALIZE:map.gpkg"


def drawn(source, layer="buildings", **options):
    """The shapes that stay, by their place in the source."""
    return {feature.GetFID() - 1: shape(feature) for feature in features(source, layer, **options)}


def squared(polygons, tolerance, **options):
    result = list(drawn(save(buildings=polygons), TOLERANCE=tolerance, SQUARE="YES", **options).values())
    for before, after in zip(polygons, result, strict=True):
        dense = [ring.interpolate(t, True) for ring in (before.boundary, after.boundary)
                 for t in np.linspace(0, 1, 99)]
        assert max(point.distance(one.boundary) for point in dense for one in (before, after)) <= tolerance
    return result


def turns(*polygons):
    return sides_and_turns(polygons, 1e-6)[1]


def house(x, y, width=10, depth=8):
    return box(x - width / 2, y - depth / 2, x + width / 2, y + depth / 2)


def traced(polygon, seed, noise=0.2):
    points = [polygon.exterior.interpolate(along).coords[0] for along in np.arange(0, polygon.length, 1.5)]
    return Polygon(points + np.random.default_rng(seed).uniform(-noise, noise, (len(points), 2)))


@pytest.mark.parametrize("seed", range(6))
def test_a_traced_footprint_gets_right_angles_and_keeps_its_area(seed):
    before = traced(affinity.rotate(ELL, 17 * seed), seed, 0.35)
    after, = squared([before], 1)
    assert turns(after) == pytest.approx([90] * 6)
    assert after.area == pytest.approx(before.area, rel=1e-6)


def test_the_cells_of_a_raster_do_not_give_the_direction():
    true = affinity.rotate(ELL, 28)
    cells = [box(x, y, x + 0.5, y + 0.5) for x in np.arange(-5, 25, 0.5) for y in np.arange(-6, 22, 0.5)
             if true.contains(Point(x + 0.25, y + 0.25))]
    after, = squared([unary_union(cells)], 1)
    assert turns(after) == pytest.approx([90] * 6) and after.hausdorff_distance(true) < 0.6


def test_notches_go_only_if_the_tolerance_allows():
    notched = affinity.rotate(box(0, 0, 20, 12) - box(0, 0, 1.5, 1.5) - box(8, 11, 12, 12), 17)
    assert turns(*squared([notched], 2.5)) == pytest.approx([90] * 4)
    assert turns(*squared([notched], 0.3)) == pytest.approx([90] * 10)


def test_round_and_oblique_buildings_keep_their_character():
    rotunda, slanted = squared([Point(0, 0).buffer(15), Polygon([(40, 0), (70, 0), (80, 15), (50, 15.4)])], 1)
    assert len(turns(rotunda)) >= 8 and turns(rotunda).max() < 60
    assert sorted(turns(slanted)) == pytest.approx([56.5, 56.5, 123.5, 123.5], abs=1.5)


@pytest.mark.parametrize("option", [{"SQUARE": "YES"}, {"THEME": "BUILDINGS"}])
def test_an_arena_gets_no_steps(option):
    arenas = [affinity.scale(Point(0, 300 * i).buffer(25 + 3 * i, 5 + i), 2, 1) for i in range(12)]
    for after in drawn(save(buildings=arenas), SCALE=25000, **option).values():
        assert after.area == pytest.approx(after.convex_hull.area, rel=0.002) and turns(after).max() < 80


def test_party_walls_stay_shared():
    random = np.random.default_rng(1)
    front, back = (np.column_stack([np.arange(6) * 8, [y] * 6]) + random.uniform(-0.25, 0.25, (6, 2))
                   for y in (0, 11))
    row = squared([Polygon([front[i], front[i + 1], back[i + 1], back[i]]) for i in range(5)], 1)
    assert turns(*row) == pytest.approx([90] * 20)
    assert [a.relate(b) for a, b in zip(row, row[1:])] == ["FF2F11212"] * 4


def test_squaring_runs_into_nothing():
    notched = box(0, 0, 20, 12) - box(8, 11, 12, 12)
    source = save(buildings=[notched], wells=[Point(10, 11.5)])
    after = drawn(source, TOLERANCE=2, TOPOLOGY="MAP", FOR_buildings="SQUARE=YES")[0]
    assert not after.intersects(Point(10, 11.5)) and turns(after) == pytest.approx([90] * 8)


def test_the_suburb_is_legible_at_1_to_50000():
    messages = ogr2ogr("town.gpkg", f"GENERALIZE:{SUBURB}", *flags(
        "-oo", *(f"{key}={value}" for key, value in TOWN.items()), "LEGIBLE=YES",
        "FOR_roads=THEME=ROADS,RANK_FIELD=highway,SYMBOL_WIDTH=0.4mm"))
    assert "34 invalid features in layer buildings" in messages and "broken rings are mended" in messages
    after = parts("town.gpkg", "buildings")
    found = legibility(parts(SUBURB, "buildings"), after, 50000)
    assert found.square >= 0.97 and 0.8 <= found.area <= 1.3 and found.emptied <= 0.005
    assert found.short == found.tiny == found.slits == found.invalid == 0
    assert covered(after, parts("town.gpkg", "roads"), 20) == 0


def test_neighbours_merge_but_not_across_a_road_or_between_classes():
    pairs = [(box(x, y, x + 60, y + 30), "a") for x in (0, 200, 400) for y in (1, -31)]
    pairs[1] = (box(0, -41, 60, -1), "a")
    pairs[3] = (pairs[3][0], "b")
    source = save(buildings=pairs, roads=[LineString([(350, 0), (500, 0)])])
    options = TOWN | {"FOR_buildings": "THEME=BUILDINGS,CLASS_FIELD=kind"}
    after = drawn(source, **options)
    assert sorted(after) == [1, 2, 3, 4, 5] and after[1].area == pytest.approx(60 * 72)
    assert after[2].distance(after[3]) >= 5 and after[4].bounds[1] > 0 > after[5].bounds[3]
    assert len(drawn(source, **TOWN | {"FOR_buildings": "THEME=BUILDINGS,MIN_GAP=0"})) == 6


def test_houses_that_face_each_other_across_a_lane_both_stay():
    after = drawn(save(buildings=[house(0, 5), house(0, -5)], roads=[STREET]), **TOWN)
    assert after[0].bounds[1] > 0 > after[1].bounds[3]


def test_a_row_stays_a_row():
    random = np.random.default_rng(1)
    row = [affinity.rotate(house(x, side * random.uniform(10, 16)), random.uniform(-8, 8))
           for side in (1, -1) for x in range(0, 400, 20)]
    after = drawn(save(buildings=row, roads=[STREET]), **TOWN, FOR_roads="SYMBOL_WIDTH=0.4mm")
    for side, numbers in (1, range(20)), (-1, range(20, 40)):
        centres = np.array([after[i].centroid.coords[0] for i in numbers if i in after])
        assert 5 <= len(centres) < 15 and np.ptp(centres[:, 1]) < 0.5 and side * centres[0, 1] > 10 + 8.75
        assert centres[0, 0] < 45 and centres[-1, 0] > 335 and np.ptp(np.diff(centres[:, 0])) < 25
    assert all(one.centroid.distance(row[i].centroid) <= 25 for i, one in after.items())


@pytest.mark.parametrize("scale", [25_000, 100_000, 1_000_000])
def test_an_isolated_farm_stays_even_where_roads_leave_no_room(scale):
    source = save(buildings=[house(0, 12, 5, 4), house(9000, 0, 5, 4)],
                  roads=[STREET, affinity.translate(STREET, 0, 24)])
    after = drawn(source, **TOWN | {"SCALE": scale}, FOR_roads="SYMBOL_WIDTH=0.8mm")
    assert after[1].area == pytest.approx((0.00035 * scale)**2, rel=0.01)
    assert 0 < after[0].bounds[1] < after[0].bounds[3] < 24


def test_a_building_that_stays_as_it_was_is_reported_unless_it_is_locked():
    source = save(buildings=[house(9000, 0), house(0, 12, 5, 4)],
                  roads=[STREET, affinity.translate(STREET, 0, 24)])
    crowded = TOWN | {"SCALE": 1_000_000}
    assert "1 building as in the source, starting at feature 2 of layer buildings" in said(source, **crowded)
    assert "as in the source" not in said(source, **crowded, LOCK="-2.5/-5000/20000/5000")
    assert "as in the source" not in said(source, **TOWN)


def test_each_rank_has_its_width():
    roads = [(affinity.translate(STREET, 0, y), kind)
             for y, kind in ((0, "primary"), (300, "tertiary"), (600, "path"))]
    source = save(buildings=[house(0, y + 12) for y in (0, 300, 600)], roads=roads)
    after = drawn(source, **TOWN, FOR_roads="RANK_FIELD=kind,SYMBOL_WIDTH=0.8mm/0.4mm")
    assert [after[i].distance(roads[i][0]) for i in range(3)] == pytest.approx([22.5, 12.5, 12.5], abs=0.5)


def test_a_building_is_pushed_neither_into_water_nor_over_a_road():
    lake = box(-100, 24, 100, 200)
    source = save(buildings=[house(0, 12), house(0, -40), house(125, 12)], roads=[STREET], water=[lake])
    after = drawn(source, **TOWN, FOR_roads="SYMBOL_WIDTH=0.4mm")
    assert sorted(after) == [1, 2] and after[2].bounds[1] > 10 and not after[2].intersects(lake)


def test_a_closed_block_is_trimmed_and_keeps_its_yard():
    ring = box(5, 5, 115, 95) - box(19, 19, 101, 81)
    houses = [ring & box(x, y, x + 20, y + 50) for x in range(0, 120, 20) for y in (0, 50)]
    streets = box(0, 0, 120, 100).exterior
    source = save(buildings=houses, roads=[LineString(streets)])
    block, = drawn(source, **TOWN, FOR_roads="SYMBOL_WIDTH=0.4mm").values()
    assert block.distance(streets) >= 10 and turns(block) == pytest.approx([90] * 8)
    assert block.area > 0.7 * ring.area


def closed_block(seed):
    """Sixteen houses of uneven depth round a yard."""
    depths = np.random.default_rng(seed).integers(11, 16, (6, 2))
    rows = [one for x, (south, north) in zip(range(0, 96, 16), depths)
            for one in (box(x, 0, x + 16, south), box(x, 66 - north, x + 16, 66))]
    return rows + [box(x, y, x + 12, y + 33) - unary_union(rows) for x in (0, 84) for y in (0, 33)]


def test_fronts_that_are_in_line_but_for_rounding_do_not_lose_their_block():
    houses = [affinity.translate(affinity.rotate(one, seed, (0, 0)), 500_000 + 200 * seed, 5_500_000)
              for seed in range(270, 280) for one in closed_block(seed)]
    after = drawn(save(buildings=houses), SCALE=25000, THEME="BUILDINGS")
    assert [one.area for one in after.values()] == pytest.approx([3450] * 10, rel=0.1)


def test_a_border_that_runs_through_a_block_does_not_break_it_up():
    west = Polygon([(-200, -200), (20, -200), (60, 300), (-200, 300)])
    houses = closed_block(0)
    source = save(buildings=houses, soils=[west, box(-200, -200, 300, 300) - west])
    block, = drawn(source, **TOWN).values()
    assert block.area == pytest.approx(unary_union(houses).area, rel=0.05)


def test_a_border_along_a_party_wall_keeps_the_houses_apart():
    parishes = [box(-200, -200, 0, 200), box(0, -200, 200, 200)]
    after = drawn(save(buildings=[box(-30, 0, 0, 30), box(0, 0, 30, 30)], parishes=parishes), **TOWN)
    assert parishes[0].contains(after[0]) and parishes[1].contains(after[1])


def test_dense_blocks_become_areas_that_the_streets_bound():
    houses = [house(x, side * y) for side in (1, -1) for x in range(0, 300, 25) for y in range(45, 200, 30)]
    source = save(buildings=[*houses, house(580, 400)], roads=[STREET])
    after = drawn(source, **TOWN | {"SCALE": 100_000}, FOR_roads="SYMBOL_WIDTH=0.4mm")
    south, north, farm = sorted(after.values(), key=lambda one: one.centroid.y)
    assert all(north.contains(one) or south.contains(one) for one in houses)
    assert [one.distance(STREET) for one in (south, north)] == pytest.approx([26, 26], abs=2)
    assert farm.area == pytest.approx(35**2, rel=0.01)


@pytest.mark.parametrize("options, area", [({"THEME": "BUILDINGS", "SCALE": 50000}, 17.5**2),
                                           ({"SQUARE": "YES", "TOLERANCE": "1m"}, 96)])
def test_corners_are_square_on_the_ground_in_lon_lat(options, area):
    metres = np.array([55_800, 111_412])
    before = traced(affinity.rotate(house(0, 0, 12, 8), 30), 1, 0.1)
    before = transform(lambda x, y: (x / metres[0], y / metres[1] + 60), before)
    after = drawn(save(4326, buildings=[before]), **options)
    after = transform(lambda x, y: (x * metres[0], (y - 60) * metres[1]), after[0])
    assert turns(after) == pytest.approx([90] * 4, abs=0.01) and after.area == pytest.approx(area, rel=0.03)


def test_what_is_locked_stays_and_the_rest_stays_inside():
    source = save(buildings=[box(0, 40, 6, 46), house(50, 5)])
    after = drawn(source, SCALE=50000, THEME="BUILDINGS", LOCK="0/0/100/100")
    assert after[0].equals(box(0, 40, 6, 46)) and after[1].bounds[1] > 0 and after[1].area > 300


def test_heights_and_the_turn_of_rings_are_kept():
    source = save(buildings=[wkt.loads("POLYGON Z((0 0 7,0 8 7,10 8.2 7,10 0 7,0 0 7))")])
    for options in {"THEME": "BUILDINGS"}, {"SQUARE": "YES"}:
        ring = drawn(source, SCALE=50000, **options)[0].exterior
        assert not ring.is_ccw and {z for _, _, z in ring.coords} == {7}


@pytest.mark.parametrize("options, words", [
    ("THEME=BUILDINGS,TOLERANCE=1", "needs SCALE"),
    ("THEME=BUILDINGS,SCALE=5000,TOPOLOGY=SELF", "needs TOPOLOGY=YES or MAP"),
    ("THEME=BUILDINGS,SCALE=5000,KEEP_AREA=YES", "cannot go with KEEP_AREA"),
    ("SQUARE=YES,SCALE=5000,SMOOTH=RELAX", "SMOOTH=NONE"),
    ("SQUARE=YES,SCALE=5000,KEEP_VERTICES=YES", "cannot go with KEEP_VERTICES"),
    ("SQUARE=MAYBE,SCALE=5000", "YES or NO"),
    ("SCALE=5000,SYMBOL_WIDTH=0.5/0.3", "needs RANK_FIELD"),
    ("SCALE=5000,SYMBOL_WIDTH=0.5/wide", "SYMBOL_WIDTH=0.5/wide is not valid"),
])
def test_what_cannot_work_is_refused(options, words):
    save(buildings=[ELL])
    with pytest.raises(RuntimeError, match=words):
        features(f"GENERALIZE:{options}:map.gpkg")


def test_rules_with_nothing_to_act_on_are_reported():
    source = save(roads=[STREET])
    assert "SYMBOL_WIDTH has no effect" in said(source, SCALE=5000, SYMBOL_WIDTH=0.4)
    with pytest.raises(RuntimeError, match="THEME=BUILDINGS is for polygons"):
        features(source, SCALE=5000, THEME="BUILDINGS")


def test_a_width_that_was_meant_for_the_ground_is_questioned():
    source = save(buildings=[house(0, 400)], roads=[STREET])
    assert "SYMBOL_WIDTH=10mm is on paper" in said(source, **TOWN, FOR_roads="SYMBOL_WIDTH=10")
    assert "SYMBOL_WIDTH" not in said(source, **TOWN | {"SCALE": 1000}, FOR_roads="SYMBOL_WIDTH=10")


@pytest.mark.parametrize("option", ["SYMBOL_WIDTH=0.4", "CORNER_ANGLE=30"])
def test_what_buildings_do_not_use_is_reported(option):
    message = said(save(buildings=[ELL]), **TOWN | {"FOR_buildings": f"THEME=BUILDINGS,{option}"})
    assert option.split("=")[0] + " has no effect on buildings" in message


@pytest.mark.parametrize("rule", ["SYMBOL_WIDTH=0.6/0.4", "THEME=COVER", "THEME=ROADS,RANK_FIELD=kind"])
def test_an_error_in_a_map_names_only_the_layer_at_fault(rule):
    source = save(buildings=[ELL], roads=[STREET])
    with pytest.raises(RuntimeError, match="^GENERALIZE: layer roads: (?!layer)"):
        features(source, "buildings", **TOWN, FOR_roads=rule)


def test_a_band_of_a_source_that_is_no_raster_is_refused():
    with pytest.raises(RuntimeError, match="BAND is for a raster"):
        features(save(buildings=[ELL]), SCALE=5000, BAND=1)


def random_town(seed):
    """A dirty map, with the first of its layers that has polygons for its buildings; or None."""
    job = jobs.Job.from_seed(seed)
    town = next((name for name, shapes in job.layers.items() if any(one.area for one in shapes)), None)
    job.driver = "GENERALIZE"
    job.options = {key: value for key, value in job.options.items() if key in ("LOCK", "SNAP", "PRECISION")}
    job.options |= {"TOPOLOGY": "MAP", "SCALE": 10_000 * job.tolerance,
                    "TOLERANCE": jobs.Metres(job.tolerance)}
    job.own_options = {name: {"SYMBOL_WIDTH": 0.4} if seed % 2 else {} for name in job.layers}
    job.own_options[town] = {"THEME": "BUILDINGS"}
    return (job, town) if town else None


def breaches_of_town(job, town):
    outcome = checks.Outcome(job, job.run("."), list(job.layers))
    for check in checks.shapes_stay_valid, checks.locks_hold, checks.coordinates_are_on_the_grid:
        yield from check(outcome)
    buildings = [one for one in outcome.layers[town] if one.is_sound and one.after.area]
    for a, b in combinations(buildings, 2):
        if a.after.relate(b.after)[0] == "2" and a.before.relate(b.before)[0] != "2":
            yield f"{a} and {b} overlap"
    built = unary_union([one.before.convex_hull for one in outcome.layers[town]])
    built = built.buffer(outcome.units(job.tolerance))
    for other in outcome.features:
        if other.layer != town and other.is_sound and other.before.length and other.before.disjoint(built):
            yield from (f"{one} has run into {other}"
                        for one in buildings if one.after.intersects(other.after))


def test_dirty_maps_keep_the_guarantees():
    for seed in range(20):
        if town := random_town(seed):
            assert list(breaches_of_town(*town)) == [], seed
