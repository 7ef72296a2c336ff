"""MAX_MEMORY: no seam between cells shows in a curve, and the options that draw keep their promises."""
import numpy as np
import pytest
from osgeo import gdal, ogr
from scipy.ndimage import gaussian_filter
from scipy.spatial import cKDTree
from shapely import wkb
from shapely.geometry import MultiLineString, Point, Polygon, box
from shapely.ops import unary_union

from oracle.random_maps.maps import paths_of
from support import features, line, polygon, said, shapes, shore, wander, write


def rivers(count=12):
    return [line(wander(seed, 200, 3, start=(150 * (seed % 4), 150 * (seed // 4)))) for seed in range(count)]


def in_cells(source, memory="128KB", **options):
    assert " cells " in said(source, MAX_MEMORY=memory, **options)
    return shapes(source, MAX_MEMORY=memory, **options)


def vertices(geometries):
    return np.vstack([path for geometry in geometries for path in paths_of(geometry)])


def sharpest_turn(geometries):
    """In degrees."""
    steps = [np.diff(path @ [1, 1j]) for geometry in geometries for path in paths_of(geometry)]
    return max(np.degrees(abs(np.angle(step[1:] / step[:-1]))).max() for step in steps)


def assert_same_curves(made, whole):
    for one, other in zip(made, whole, strict=True):
        ours, theirs = vertices([one]), vertices([other])
        assert len(ours) == len(theirs) and cKDTree(theirs).query(ours)[0].max() < 1e-3


@pytest.mark.parametrize("method", ["AKIMA", "AKIMA_1970", "MAKIMA", "SPLINE", "FRENCH"])
def test_a_curve_through_the_vertices_is_the_one_drawn_in_memory(method):
    closed = shore(300, 400)
    island = polygon(shore(300, 300), shore(150, 150))
    waves = [line([(x, 500 + 20 * row + 6 * np.sin(x / 7)) for x in range(-400, 400, 9)]) for row in range(3)]
    source = "SMOOTH:" + write("shores.gpkg", [line([*closed, closed[0]]), island, *waves])
    assert_same_curves(in_cells(source, "64KB", METHOD=method, DIVISIONS=3),
                       shapes(source, METHOD=method, DIVISIONS=3))


def test_offsets_and_moves_go_with_their_features():
    lines = [line([(x, 30 * row + 3 * np.sin(x / 9) + x % 2) for x in range(0, 900, 3)]) for row in range(4)]
    source = "SMOOTH:" + write("cuts.gpkg", lines, width=[1.0, -2.0, 3.0, 0.0], move=["NONE", "X"] * 2)
    options = {"DIVISIONS": 2, "OFFSET_FIELD": "width"}
    assert_same_curves(in_cells(source, **options), shapes(source, **options))
    faired = in_cells(source, "64KB", FAIR=1, FAIR_MOVE_FIELD="move", DIVISIONS=1)
    for row, (before, after) in enumerate(zip(shapes("cuts.gpkg"), faired)):
        moved = (vertices([before]) != vertices([after])).any(axis=0)
        assert list(moved) == [row % 2 == 1, False]


def test_an_offset_with_no_room_is_reported():
    source = "SMOOTH:" + write("rings.gpkg", [polygon(shore(12, 2, (9 * i, 0))) for i in range(100)])
    assert "beside 100 parts" in said(source, OFFSET=5, MAX_MEMORY="64KB")


def test_a_line_that_is_no_function_is_refused_by_its_own_vertex():
    source = write("graph.gpkg", [line([(x, np.sin(x)) for x in [*range(900), 3]])])
    dataset = gdal.OpenEx(f"SMOOTH:MODE=Y_OF_X,MAX_MEMORY=32KB:{source}")
    with pytest.raises(RuntimeError, match="at vertex 901"):
        dataset.GetLayer(0).GetNextFeature()


def test_a_segment_across_the_map_does_not_draw_it_all_into_one_cell():
    coast = [(x, 5 * np.sin(x / 5)) for x in range(0, 12000, 2)]
    source = "SMOOTH:" + write("land.gpkg", [polygon([*coast, (12000, -6000), (0, -6000)])])
    assert "may have taken more" not in said(source, TOLERANCE=0.05, MAX_MEMORY="256KB")
    assert_same_curves(in_cells(source, "256KB", TOLERANCE=0.05), shapes(source, TOLERANCE=0.05))


@pytest.mark.parametrize("prefix", ["SMOOTH:METHOD=RELAX,MAX_DEVIATION=1:",
                                    "GENERALIZE:SMOOTH=RELAX,TOLERANCE=1:"])
def test_relaxed_stairs_have_no_bump_at_a_seam(prefix):
    rows = np.arange(-300, 300)
    widths = np.round(np.sqrt(300**2 - (rows + 0.5)**2))
    disc = unary_union([box(-width, row, width, row + 1) for row, width in zip(rows, widths)]).simplify(0)
    source = prefix + write("disc.gpkg", [disc.wkt])
    made, whole = in_cells(source, "32KB"), shapes(source)
    assert sharpest_turn(made) < 1.25 * sharpest_turn(whole)
    assert made[0].hausdorff_distance(whole[0]) < 0.25


def test_a_faired_track_keeps_no_jitter_at_a_seam():
    x = np.arange(0, 15000, 10.0)
    track = np.column_stack([x, np.random.default_rng(3).uniform(-1, 1, len(x))])
    source = "SMOOTH:FAIR=2,DIVISIONS=2:" + write("track.gpkg", [line(track)])
    assert sharpest_turn(in_cells(source, "32KB")) < 1.5 * sharpest_turn(shapes(source))


def test_a_thinned_curve_has_no_kink_at_a_seam():
    wave = [(x, 60 * np.sin(x / 100)) for x in range(0, 6000, 2)]
    source = "GENERALIZE:TOLERANCE=4,SMOOTH=AKIMA:" + write("wave.gpkg", [line(wave)])
    assert sharpest_turn(in_cells(source, "32KB")) < 1.5 * sharpest_turn(shapes(source))


@pytest.mark.parametrize("prefix", ["SMOOTH:TOLERANCE=0.5,MAX_DEVIATION=2", "GENERALIZE:TOLERANCE=2"])
def test_every_vertex_comes_onto_the_grid(prefix):
    source = write("rivers.gpkg", rivers())
    made = in_cells(f"{prefix},PRECISION=0.125:{source}")
    assert not (vertices(made) % 0.125).any()
    assert all(one.buffer(2.01).contains(other) for one, other in zip(made, shapes(source)))


def test_a_ring_through_many_cells_keeps_its_area():
    source = write("land.gpkg", [polygon(shore(6000, 300)), polygon(shore(3000, 40, (500, 0)))])
    made = in_cells(f"GENERALIZE:TOLERANCE=3,KEEP_AREA=YES:{source}", "32KB")
    assert [one.area for one in made] == pytest.approx([one.area for one in shapes(source)], rel=0.001)


def test_a_budget_is_met_by_a_tolerance_that_gives_the_same_again():
    source = "GENERALIZE:" + write("rivers.gpkg", rivers())
    made = in_cells(source, "64KB", VERTICES=400)
    assert 380 <= len(vertices(made)) <= 400
    dataset = gdal.OpenEx(source, open_options=["VERTICES=400", "MAX_MEMORY=64KB"])
    found = dataset.GetLayer(0).GetMetadataItem("GENERALIZE_TOLERANCE")
    assert made == shapes(source, TOLERANCE=found, MAX_MEMORY="64KB")


def test_a_budget_that_cannot_be_met_is_refused():
    with pytest.raises(RuntimeError, match="need at least 24"):
        features("GENERALIZE:" + write("rivers.gpkg", rivers()), VERTICES=20, MAX_MEMORY="64KB")


def test_a_ring_through_many_cells_is_drawn_with_arcs():
    ring = Polygon(shore(6000, 2000))
    source = "GENERALIZE:TOLERANCE=1,ARCS=YES:" + write("land.gpkg", [ring.wkt])
    (made,), (whole,) = features(source, MAX_MEMORY="128KB"), features(source)
    assert made.geometry().WkbSize() < 1.15 * whole.geometry().WkbSize()
    chords = wkb.loads(bytes(made.geometry().GetLinearGeometry(0.5).ExportToWkb())).exterior
    assert ring.exterior.buffer(1.01).contains(chords) and chords.buffer(1.01).contains(ring.exterior)


@pytest.mark.parametrize("prefix", ["GENERALIZE:TOLERANCE=2", "SMOOTH:MAX_DEVIATION=2"])
def test_a_circular_arc_that_comes_late_keeps_its_topology(prefix):
    """The well is inside the disc, and outside the chords that the disc is read with."""
    well = Point(5000 + 99.99 * np.cos(0.1), 99.99 * np.sin(0.1))
    disc = ogr.CreateGeometryFromWkt("CURVEPOLYGON (CIRCULARSTRING (5100 0, 4900 0, 5100 0))")
    *_, well, disc = in_cells(f"{prefix}:" + write("late.gpkg", [well.wkt, *rivers(), well.wkt, disc]))
    assert disc.contains(well)


def test_circular_arcs_get_the_chords_that_they_get_in_memory():
    """Each plot's round end is met in its middle by a path, and the plots make several groups."""
    plots = [wkt for x in range(0, 9000, 60) for wkt in (
        f"CURVEPOLYGON Z (COMPOUNDCURVE Z (({x} 0 1, {x + 20} 0 2), CIRCULARSTRING Z ({x + 20} 0 2, "
        f"{x + 30} 10 3, {x + 20} 20 4), ({x + 20} 20 4, {x} 20 5, {x} 0 1)))",
        f"LINESTRING Z ({x + 26} 18 0, {x + 40} 30 0)")]
    source = write("plots.gpkg", list(map(ogr.CreateGeometryFromWkt, plots)))
    options = {"MAX_DEVIATION": 1, "DIVISIONS": 1}
    made, whole = in_cells("SMOOTH:" + source, "64KB", **options), shapes("SMOOTH:" + source, **options)
    for one, other in zip(made[::2], whole[::2], strict=True):
        assert set(one.exterior.coords) == set(other.exterior.coords)
    assert all(plot.touches(path) for plot, path in zip(made[::2], made[1::2]))


def test_arcs_that_hang_together_say_what_they_take():
    waves = ", ".join(f"{x} {(0, 1, 0, -1)[x % 4]}" for x in range(801))
    source = write("waves.gpkg", [ogr.CreateGeometryFromWkt(f"CIRCULARSTRING ({waves})")])
    assert "circular arcs take about 1 MB" in said("GENERALIZE:" + source, TOLERANCE=0.1, MAX_MEMORY="64KB")


def test_close_arcs_do_not_cross_at_a_seam():
    """The lines are closer than an arc is to the chords that stand for it."""
    ripple = shore(900, 100)[:-20]
    lines = [line(ripple[i % 3:] * (1 + 0.0006 * i)) for i in range(6)]
    source = write("bundle.gpkg", lines)
    assert MultiLineString(shapes(source)).is_simple
    for memory in "64KB", "128KB":
        made = features("GENERALIZE:" + source, TOLERANCE=1, ARCS="YES", SNAP=0, MAX_MEMORY=memory)
        chords = [wkb.loads(bytes(one.geometry().GetLinearGeometry(0.1).ExportToWkb())) for one in made]
        assert MultiLineString(chords).is_simple


def test_relaxed_bends_have_no_kink_at_a_seam():
    turn = np.arange(0, 500, 0.15)
    source = "SMOOTH:METHOD=RELAX,MAX_DEVIATION=1,TOLERANCE=0.02:" + write(
        "bends.gpkg", [line(np.column_stack([0.4 * turn + 3 * np.cos(turn), 3 * np.sin(turn)]))])
    assert sharpest_turn(in_cells(source, "64KB")) < 1.25 * sharpest_turn(shapes(source))


def test_a_hole_that_cells_cut_keeps_its_area():
    holes = [shore(60, 9, (x, y + x / 7)) for x in range(-200, 201, 25) for y in range(-200, 201, 25)]
    source = write("lakes.gpkg", [polygon(shore(400, 1000), *holes)])
    (made,) = in_cells(f"GENERALIZE:TOLERANCE=3,KEEP_AREA=YES:{source}", "64KB")
    areas = [Polygon(hole).area for hole in made.interiors]
    assert areas == pytest.approx([Polygon(holes[0]).area] * len(holes), rel=0.001)


def test_a_sparse_line_among_dense_ones_is_smoothed():
    sparse = line([(900 * i - 2000, 700 + 300 * (i % 2)) for i in range(6)])
    source = "SMOOTH:DIVISIONS=3:" + write("town.gpkg", [*rivers(), sparse])
    assert_same_curves(in_cells(source)[-1:], shapes(source)[-1:])


def test_repairs_do_not_multiply_the_vertices_that_keep_an_area():
    rows, columns = np.nonzero(gaussian_filter(np.random.default_rng(1).normal(size=(90, 90)), 1.5) > 0)
    land = unary_union([box(x, y, x + 1, y + 1) for x, y in zip(columns, rows)]).simplify(0)
    source = write("cover.gpkg", [land.wkt])
    plain, kept = (len(vertices(shapes(f"GENERALIZE:TOLERANCE=4,KEEP_AREA={keep}:{source}")))
                   for keep in ("NO", "YES"))
    assert kept < 1.3 * plain
