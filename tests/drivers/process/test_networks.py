"""MIN_SPACING on lines, THEME=ROADS and RIVERS, and CLASS_FIELD on lines, in memory and in cells."""
import numpy as np
import pytest
from osgeo import gdal
from shapely.geometry import LineString, Point, box
from shapely.ops import linemerge, polygonize

from support import features, line, ogr2ogr, points, refused, shape, write

# A millimetre is 1,000 m, and the tolerance 100 m.
ROADS = {"SCALE": 1_000_000, "THEME": "ROADS"}
RIVERS = {"SCALE": 1_000_000, "THEME": "RIVERS"}
BARE = {"TOLERANCE": "1m", "MIN_SPACING": "1km"}
MEMORY = {}


@pytest.fixture(autouse=True, params=["in memory", "in cells"])
def memory(request, monkeypatch):
    monkeypatch.setitem(MEMORY, "MAX_MEMORY", "16KB" if request.param == "in cells" else "1GB")


def generalized(lines, options, epsg=32616, **fields):
    """The features that stay, by their place in `lines`. A lake far from them makes the layer exceed 16KB."""
    lake = Point((-100, -60) if epsg == 4326 else (-90_000, -90_000)).buffer(1, 50)
    texts = [one if isinstance(one, str) else line(one) for one in lines] + [lake.wkt]
    fields = {key: [*values, None] for key, values in fields.items()}
    source = write("/vsimem/network.gpkg", texts, epsg, place=[*range(len(lines)), -1], **fields)
    try:
        return {one["place"]: one for one in features(f"GENERALIZE:{source}", **options, **MEMORY)
                if one.geometry() and one["place"] >= 0}
    finally:
        gdal.Unlink(source)


def drawn(lines, options, **more):
    return {place: shape(one) for place, one in generalized(lines, options, **more).items()}


def networks_of(shapes):
    """The vertices of each connected network, where lines join only at a shared vertex."""
    sets = []
    for part in (part for one in shapes for part in getattr(one, "geoms", [one])):
        own = set(part.coords)
        sets = [other for other in sets if not other & own] + [own.union(*(s for s in sets if s & own))]
    return sets


def pieces_of(shapes):
    return len(networks_of(shapes))


def grid(count, block):
    return [np.array(side) * block for i in range(count + 1) for k in range(count)
            for side in ([(i, k), (i, k + 1)], [(k, i), (k + 1, i)])]


def basin(seed):
    """A tree of streams, digitized downstream. The first is the mouth, and is too short to see."""
    random = np.random.default_rng(seed)
    streams, heads = [[(0, 300), (0, 0)]], [(300j, 1j, 7)]
    while heads:
        foot, way, order = heads.pop()
        for turn, own in (-0.2, order - 1), (0.7, order - 2):
            onward = way * np.exp(1j * turn * (-1)**order)
            head = foot + onward * random.uniform(300, 500) * (own + 2)
            streams.append([(head.real, head.imag), (foot.real, foot.imag)])
            if own > 0:
                heads.append((head, onward, own))
    return streams


@pytest.mark.parametrize("merging", [False, True])
def test_a_dual_carriageway_becomes_one_line(merging):
    x = np.linspace(0, 10_000, 50)
    sides = [np.column_stack([x, 300 * np.sin(x / 2000) + offset]) for offset in (0, 20)]
    if merging:
        sides[1][[0, -1]] = sides[0][[0, -1]]
    [road] = drawn([sides[0], sides[1][::-1]], ROADS).values()
    assert 9900 < road.length < 10_100


def test_the_carriageway_that_goes_on_is_the_one_that_stays():
    """The longer road ends first."""
    lines = [[(-20_000, 0), (0, 0), (5000, 0)], [(-3000, 20), (0, 20), (5100, 20), (10_000, 20)],
             [(0, 0), (0, 20)], [(5100, 20), (5100, 90)]]
    kept = drawn(lines, ROADS).values()
    assert pieces_of(kept) == 1 and sum(one.length for one in kept) == pytest.approx(30_000, abs=100)


def test_a_crooked_dead_end_is_not_trimmed_away():
    bends = [(400 * (i % 2), 300 * i) for i in range(31)]
    kept = drawn([[(-9000, 0), (0, 0), (9000, 0)], *zip(bends, bends[1:])], ROADS)
    assert max(one.bounds[3] for one in kept.values()) > 7000


def test_a_mesh_too_small_to_see_leaves_a_street_or_none():
    assert sum(one.length for one in drawn(grid(12, 40), ROADS).values()) <= 480


def test_a_grid_stays_a_grid_of_whole_streets():
    kept = np.array([one.bounds for one in drawn(grid(30, 300), BARE).values()])
    for axis in 0, 1:
        places, counts = np.unique(kept[kept[:, axis] == kept[:, axis + 2], axis], return_counts=True)
        assert len(places) >= 6 and np.diff(places).min() >= 1000 and counts.min() >= 28


@pytest.mark.parametrize("count, blocks", [(13, 9), (16, 16)])
def test_a_small_grid_becomes_no_comb(count, blocks):
    assert len(list(polygonize(drawn(grid(count, 300), BARE).values()))) == blocks


def test_what_has_room_stays_whole():
    assert len(drawn(grid(4, 3000), ROADS)) == 40
    assert len(drawn([[(0, 0), (100, 0)], [(5000, 0), (5100, 0)]], BARE)) == 2


@pytest.mark.parametrize("seed", range(4))
def test_what_stays_is_of_the_source_and_still_connected(seed):
    random = np.random.default_rng(seed)
    shifts = random.uniform(-120, 120, (21, 21, 2))
    streets = [[400 * corner + shifts[tuple(corner)] for corner in side] for side in grid(20, 1)
               if random.random() < 0.7]
    kept = drawn(streets, BARE | {"RANK_FIELD": "rank"}, rank=random.integers(3, size=len(streets)).tolist())
    assert all(one.hausdorff_distance(LineString(streets[place])) <= 1 for place, one in kept.items())
    for network in networks_of(map(LineString, streets)):
        assert pieces_of(one for place, one in kept.items() if tuple(streets[place][0]) in network) <= 1
    assert 0.1 < len(kept) / len(streets) < 0.6


@pytest.mark.parametrize("values, ranks", [
    ([1, 2], None), ([-0.5, 1e3], None), (["residential", "primary"], None), (["a", "B"], "b/a"),
    ([2, 1], "1/2"), (["other", "a"], "a"), (["", "footway"], None), (["raceway", "steps"], None)])
def test_the_better_rank_stays_though_it_is_shorter(values, ranks):
    options = BARE | {"RANK_FIELD": "rank"} | ({"RANKS": ranks} if ranks else {})
    assert list(drawn([[(0, 0), (9000, 0)], [(0, 200), (8900, 200)]], options, rank=values)) == [1]


def test_a_null_ranks_last():
    lines = [[(0, 200), (8900, 200)], [(0, 0), (9000, 0)]]
    assert list(drawn(lines, BARE | {"RANK_FIELD": "rank"}, rank=[-5, None])) == [0]


def test_a_bridge_does_not_become_a_junction():
    kept = drawn([[(-5000, 0), (5000, 10)], [(0, -5000), (10, 5000)]], ROADS)
    assert kept[0].crosses(kept[1]) and pieces_of(kept.values()) == 2


@pytest.mark.parametrize("radius, rings", [(40, 0), (700, 1)])
def test_a_roundabout_is_whole_or_no_ring_at_all(radius, rings):
    ring = np.round(radius * np.exp(2j * np.pi * np.arange(25) / 24), 3)
    lines = [ring[first:first + 7] for first in range(0, 24, 6)]
    lines += [[ring[first], ring[first] * 6000 / radius] for first in range(0, 24, 6)]
    kept = drawn([[(z.real, z.imag) for z in one] for one in lines], ROADS)
    assert {4, 5, 6, 7} <= kept.keys() and pieces_of(kept.values()) == 1
    assert len(list(polygonize(kept.values()))) == rings


def test_a_line_that_loses_its_middle_has_two_parts_with_their_z_and_m():
    main = line([(0, 0), (4000, 0), (9000, 0), (13_000, 0)])
    side = "LINESTRING ZM (4000 6000 1 10,4000 0 2 20,6000 100 3 30,9000 0 4 40,9000 6000 5 50)"
    kept = generalized([main, side], BARE | {"RANK_FIELD": "rank"}, rank=[2, 1])
    assert kept[1].geometry().ExportToIsoWkt() == (
        "MULTILINESTRING ZM ((4000 6000 1 10,4000 0 2 20),(9000 0 4 40,9000 6000 5 50))")


def test_what_is_left_of_a_closed_line_is_one_part():
    loop = [(4000, 5000), (4000, 0), (6000, 100), (9000, 0), (9000, 5000), (4000, 5000)]
    kept = drawn([[(0, 0), (4000, 0), (9000, 0), (13_000, 0)], loop], BARE | {"RANK_FIELD": "rank"},
                 rank=[2, 1])
    [part] = getattr(kept[1], "geoms", [kept[1]])
    assert part.length == pytest.approx(15_000, abs=5)


def test_a_locked_end_stays_and_is_connected():
    streets = grid(10, 200) + [[(600, 2000), (750, 2100)]]
    assert len(streets) - 1 not in drawn(streets, BARE)
    kept = drawn(streets, BARE | {"LOCK": "-50/-50/2100/2100"})
    assert len(streets) - 1 in kept and pieces_of(kept.values()) == 1


def test_the_spacing_on_lonlat_is_on_the_ground():
    def meridians(latitude):
        lines = [[(10 + i * 0.015, latitude), (10 + i * 0.015, latitude + 0.1)] for i in range(9)]
        return len(drawn(lines, BARE, epsg=4326))

    assert (meridians(0), meridians(65)) == (9, 5)


def test_a_road_that_is_cut_at_180_degrees_keeps_its_short_end():
    lines = [[(179.5, 0), (180, 0)], [(-180, 0), (-179.999, 0)], [(-179.999, 0), (-179.999, 0.2)],
             [(-179.999, 0), (-179.999, -0.2)]]
    assert len(drawn(lines, BARE, epsg=4326)) == 4


@pytest.mark.parametrize("way", ["down", "up", "mixed"])
def test_a_river_keeps_its_mouth_however_it_was_digitized(way):
    streams = basin(1)
    flipped = {"down": [0], "up": [1], "mixed": [0, 1, 1, 0, 1]}[way]
    kept = drawn([one[::-1] if flipped[i % len(flipped)] else one for i, one in enumerate(streams)], RIVERS)
    assert 0 in kept and pieces_of(kept.values()) == 1
    assert kept.keys() == drawn(streams, RIVERS).keys() and 0.3 < len(kept) / len(streams) < 0.9


def test_a_braid_becomes_one_line():
    channels = [[(x, 0), (x + 500, bulge), (x + 1000, 0)] for x in range(0, 8000, 1000)
                for bulge in (-150, 0, 200)]
    river = linemerge(list(drawn(channels, RIVERS).values()))
    assert river.geom_type == "LineString" and river.bounds[::2] == (0, 8000)


def test_a_river_in_pieces_that_miss_is_whole():
    pieces = [[(x + 50, 0), (x + 50_000, 9000), (x + 100_000, 0)] for x in range(0, 1_000_000, 100_000)]
    options = {"SCALE": 30_000_000, "THEME": "RIVERS"}
    kept = drawn(pieces, options)
    assert len(kept) == 10 and pieces_of(kept.values()) == 1
    assert all(one.hausdorff_distance(LineString(pieces[place])) <= 3000 for place, one in kept.items())
    assert pieces_of(drawn(pieces, options | {"SNAP": 0}).values()) > 1


@pytest.mark.parametrize("miss, pieces", [(60, 1), (-60, 1), (140, 2)])
def test_an_end_that_misses_a_line_by_under_the_tolerance_joins_it(miss, pieces):
    assert pieces_of(drawn([[(0, 0), (9000, 0)], [(4000, 5000), (4000, miss)]], ROADS).values()) == pieces


def test_an_end_on_a_segment_is_a_junction():
    """The lane has no room, and stays only as the way to the road beyond it."""
    lines = [[(0, 0), (9000, 0)], [(4000, 0), (4000, 300)], [(4000, 300), (9000, 9000)]]
    kept = drawn(lines, BARE | {"RANK_FIELD": "rank"}, rank=[2, 1, 2])
    assert len(kept) == 3 and pieces_of(kept.values()) == 1


def test_a_weld_elsewhere_leaves_an_end_its_whole_tolerance():
    lines = [[(0, 0), (9000, 0)], [(2000, 5000), (2000, 38)], [(0, 9000), (9000, 9000)],
             [(7000, 14_000), (7000, 9070)]]
    assert pieces_of(drawn(lines, ROADS | {"SNAP": 40}).values()) == 2


def test_snap_joins_the_pieces_of_a_class():
    lines = [[(0, 0), (100, 0)], [(100.2, 0), (300, 0)]]
    options = {"TOLERANCE": 1, "CLASS_FIELD": "name"}
    assert list(drawn(lines, options, name=["a", "a"])) == [0, 1]
    assert list(drawn(lines, options | {"SNAP": 0.3}, name=["a", "a"])) == [1]


def test_an_end_does_not_cross_another_layer_to_close_its_gap():
    """The wall is too long to be held whole beside the gap."""
    write("a.gpkg", [line([(0, 0), (9000, 0)]), line([(4000, 5000), (4000, 60)])])
    wall = write("wall.gpkg", [line([(x + 0.5, 30) for x in range(3000, 5000)])])
    gdal.VectorTranslate("a.gpkg", wall, accessMode="update")
    for topology, pieces in ("YES", 1), ("MAP", 2):
        roads = features("GENERALIZE:a.gpkg", "a", SCALE=1_000_000, TOPOLOGY=topology, FOR_a="THEME=ROADS",
                         **MEMORY)
        assert pieces_of(map(shape, roads)) == pieces


def test_a_closed_gap_still_counts_against_the_tolerance_of_the_line_that_takes_its_piece():
    # The end moves by 95 m, which leaves 5 m to draw with.
    lines = [[(0, 30_000), (40, 20_000), (0, 9000)], [(0, 9000), (0, 95)], [(-9000, 0), (9000, 0)]]
    options = ROADS | {"CLASS_FIELD": "name", "SMOOTH": "NONE"}
    joined = drawn(lines, options, name=["a", "a", "b"])[0]
    assert joined.distance(Point(40, 20_000)) <= 5


def test_pieces_of_a_class_join_and_run_as_the_longest_does():
    lines = [[(0, 0), (100, 0)], [(400, 0), (100, 0)], [(400, 0), (500, 0)], [(100, 0), (100, 90)],
             [(500, 0), (600, 0)], [(600, 0), (700, 0)], [(700, 0), (800, 0)]]
    kept = generalized(lines, {"TOLERANCE": 1, "CLASS_FIELD": "name"},
                       name=["a", "a", "a", "a", "b", None, None])
    assert list(kept) == [1, 3, 4, 5, 6]
    assert points(kept[1]).tolist() == [[500, 0], [100, 0], [0, 0]]


def test_joined_pieces_keep_a_step_in_z():
    lines = ["LINESTRING Z (0 0 1,100 0 2)", "LINESTRING Z (100 0 7,150 0 8)"]
    [one] = generalized(lines, {"TOLERANCE": 1, "CLASS_FIELD": "name"}, name=["a", "a"]).values()
    assert points(one)[:, 2].tolist() == [1, 2, 7, 8]


@pytest.mark.parametrize("corners, count", [([(0, 0), (90, 0), (90, 90), (0, 90), (0, 0)], 1),
                                            ([(0, 0), (90, 0), (90, 90), (40, 90), (40, -90)], 2)])
def test_joined_pieces_may_close_but_never_cross_themselves(corners, count):
    kept = drawn(list(zip(corners, corners[1:])), {"TOLERANCE": 1, "CLASS_FIELD": "name"}, name=["a"] * 4)
    assert len(kept) == count and all(one.is_simple for one in kept.values())


@pytest.mark.parametrize("memory", ["in memory"], indirect=True)
def test_ogr2ogr_thins_and_says_what_went():
    write("a.gpkg", [line([(0, 0), (9000, 0)]), line([(0, 200), (8900, 200)])], kind=["raceway", "primary"])
    notes = ogr2ogr("b.gpkg", "GENERALIZE:SCALE=1000000,THEME=ROADS,RANK_FIELD=kind:a.gpkg")
    assert "dropped 1 part closer than MIN_SPACING" in notes and "ranked last 1 feature" in notes
    assert [one["kind"] for one in features("b.gpkg")] == ["primary"]
    assert "THEME=PLACES is for points, but the layer has lines" in refused(
        "c.gpkg", "GENERALIZE:SCALE=1000000,THEME=PLACES:a.gpkg")


@pytest.mark.parametrize("options, values, message", [
    ({"RANK_FIELD": "rank"}, ["big", "small"], "feature 1 has 'big' in RANK_FIELD"),
    ({"RANK_FIELD": "rank"}, ["1", "two"], "feature 2 has 'two' in RANK_FIELD"),
    ({"RANK_FIELD": "rank"}, ["1", "primary"], "both numbers and words"),
    ({"RANK_FIELD": "rank", "RANKS": "x/y"}, ["a", "b"], "no value of RANK_FIELD is in RANKS=x/y"),
    ({"RANK_FIELD": "rank", "RANKS": "a//b"}, ["a", "b"], "value 2 of RANKS is empty"),
    ({"RANK_FIELD": "rank", "RANKS": "a/b/A"}, ["a", "b"], "RANKS has 'a' twice"),
    ({"RANK_FIELD": "rnak"}, ["a", "b"], "rnak"),
    ({"RANKS": "a/b"}, ["a", "b"], "needs RANK_FIELD"),
    ({"RANK_FIELD": "rank", "MIN_SPACING": 0}, [1, 2], "RANK_FIELD has no effect"),
    ({"TOPOLOGY": "NO"}, [1, 2], "MIN_SPACING is about neighbours"),
])
def test_bad_ranks_and_options_are_refused(options, values, message):
    with pytest.raises(RuntimeError, match=message):
        drawn([[(0, 0), (9000, 0)], [(0, 200), (8900, 200)]], BARE | options, rank=values)


@pytest.mark.parametrize("geometry, options, message", [
    (box(0, 0, 9000, 9000), BARE, "MIN_SPACING is for lines and points, but the layer has polygons"),
    (Point(0, 0), ROADS, "THEME=ROADS is for lines, but the layer has points"),
    (box(0, 0, 9000, 9000), RIVERS, "THEME=RIVERS is for lines, but the layer has polygons"),
])
def test_a_rule_that_does_not_suit_the_layer_is_refused(geometry, options, message):
    with pytest.raises(RuntimeError, match=message):
        features("GENERALIZE:" + write("a.gpkg", [geometry.wkt] * 30), **options, **MEMORY)
