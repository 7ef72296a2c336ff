"""CONTOUR on surveys: tracks, breaklines, digitized contours, boundaries and field files."""
from pathlib import Path

import numpy as np
import pytest
from shapely.geometry import LineString, Point, Polygon, box
from shapely.ops import unary_union

from support import features, line, ogr2ogr, points, polygon, raster, refused, shape, shapes, write

RANDOM = np.random.default_rng(3).random((300, 2)) * 100
SQUARE = np.array([(x, y) for x in range(0, 101, 10) for y in range(0, 101, 10)], float)


def table(path, places, heights, header="x,y,z"):
    np.savetxt(path, np.column_stack([places, heights]), "%.17g", ",", header=header, comments="")
    return path


def line_z(rows):
    return line(rows).replace("G(", "G Z(")


def points_z(places, heights):
    return [f"POINT Z({x} {y} {z})" for (x, y), z in zip(places, np.broadcast_to(heights, len(places)))]


def as_text(source):
    return [feature.ExportToJson() for feature in features(source)]


def circle(radius, z, count=90):
    angles = np.linspace(0, 2 * np.pi, count + 1) % (2 * np.pi)
    return np.column_stack([radius * np.cos(angles), radius * np.sin(angles), np.full(count + 1, z)])


def test_tracks_over_a_plane_give_no_combs():
    random = np.random.default_rng(1)
    places = np.array([(x + random.normal(0, 0.3), y) for x in range(0, 201, 50) for y in range(0, 200, 2)])
    table("a.csv", places, -5 - places @ [0.02, 0.005] + random.normal(0, 0.02, len(places)))
    lines = [feature for feature in features("CONTOUR:INTERVAL=0.25:a.csv") if shape(feature).length > 100]
    assert len(lines) > 12
    for feature in lines:
        found = points(feature)
        assert shape(feature).length < 1.15 * np.hypot(*(found[-1] - found[0]))
        assert abs(-5 - found @ [0.02, 0.005] - feature["elev"]).max() < 0.12


def test_crossing_tracks_that_disagree_keep_to_their_range():
    along = np.array([(x, y) for x in range(0, 101, 20) for y in np.arange(0.1, 100, 0.5)])
    table("a.csv", np.concatenate([along, along[:, ::-1] + 0.05]), np.repeat([10, 12], len(along)))
    assert not features("CONTOUR:LEVELS=9.9/12.1:a.csv")
    assert features("CONTOUR:LEVELS=11:a.csv")


def ditch():
    write("site.gpkg", points_z(SQUARE, 10))
    write("ditch.gpkg", [line_z([(0, 45, 8), (100, 45, 8)])])


@pytest.mark.parametrize("fit", ["LOCAL", "LINEAR"])
def test_a_ditch_keeps_its_floor_all_along(fit):
    ditch()
    lines = shapes(f"CONTOUR:LEVELS=7.99/8.2,FIT={fit},BREAKLINES=ditch.gpkg:site.gpkg")
    assert sorted(np.sign(own.centroid.y - 45) for own in lines) == [-1, 1]
    for own in lines:
        assert own.bounds[::2] == pytest.approx((0, 100), abs=1e-3)
        assert abs(np.array(own.coords)[:, 1] - 45).max() < 0.8


def test_level_banks_stay_level():
    write("site.gpkg", points_z([(x, y) for x in range(0, 101, 25) for y in (-30, -5, 5, 30)], 10))
    write("ditch.gpkg", [line_z([(0, 0, 8), (100, 0, 8)])])
    lines = features("CONTOUR:LEVELS=9.9/10.01,BREAKLINES=ditch.gpkg:site.gpkg")
    assert [own["elev"] for own in lines] == [9.9, 9.9]
    assert all(np.ptp(points(own)[:, 1]) < 0.2 for own in lines)


def test_the_top_of_a_bank_is_no_mound():
    places = np.array([(x, y) for x in range(0, 101, 20) for y in (-90, -30, -4, 4, 30)])
    write("site.gpkg", points_z(places, np.where(places[:, 1] < -50, 40, 10 + places[:, 0] / 1000)))
    write("ditch.gpkg", [line_z([(0, 0, 8), (100, 0, 8)])])
    assert not features("CONTOUR:LEVELS=10.2,WINDOW=0/0/100/30,BREAKLINES=ditch.gpkg:site.gpkg")


def test_breaklines_may_be_a_layer_of_the_source_or_in_another_crs():
    ditch()
    wanted = shapes("CONTOUR:LEVELS=9,BREAKLINES=ditch.gpkg:site.gpkg")
    ogr2ogr("-t_srs", "EPSG:4326", "degrees.gpkg", "ditch.gpkg")
    ogr2ogr("-update", "site.gpkg", "ditch.gpkg")
    for name in "ditch", "degrees.gpkg":
        found = unary_union(shapes(f"CONTOUR:LEVELS=9,BREAKLINES={name}:site.gpkg"))
        assert found.hausdorff_distance(unary_union(wanted)) < 0.3


def test_a_ridge_is_sharp_on_its_breakline():
    table("a.csv", RANDOM, 100 - abs(RANDOM[:, 0] - 50) - RANDOM[:, 1] / 2)
    write("ridge.gpkg", [line_z([(50, 0, 100), (50, 100, 50)])], epsg=None)

    def error(option):
        found = np.concatenate([points(own) for own in features(f"CONTOUR:LEVELS=70{option}:a.csv")])
        return abs(100 - abs(found[:, 0] - 50) - found[:, 1] / 2 - 70).max()

    assert error(",BREAKLINES=ridge.gpkg") < 0.01 < 0.3 < error("")


def test_breaklines_that_cross_at_different_heights_are_reported():
    ditch()
    write("cross.gpkg", [line_z([(0, 45, 8), (100, 45, 8)]), line_z([(35, 0, 9), (35, 100, 9)])])
    message = ogr2ogr("out.gpkg", "CONTOUR:INTERVAL=0.5,BREAKLINES=cross.gpkg:site.gpkg")
    assert "cross" in message and "35" in message and "45" in message
    assert unary_union(shapes("out.gpkg")).is_simple


def test_triangles_follow_the_breaklines_and_fill_the_hull():
    table("a.csv", RANDOM, RANDOM[:, 0])
    bend = [(20, 20, 5), (80, 30, 5), (30, 80, 5)]
    write("b.gpkg", [line_z(bend)], epsg=None)
    triangles = shapes("CONTOUR:OUTPUT=TRIANGLES,BREAKLINES=b.gpkg:a.csv")
    assert sum(own.area for own in triangles) == pytest.approx(LineString(RANDOM).convex_hull.area)
    sides = {
        frozenset(pair)
        for own in triangles for pair in zip(own.exterior.coords, own.exterior.coords[1:])
    }
    assert frozenset(bend[:2]) in sides and frozenset(bend[1:]) in sides


def test_flat_triangles_interpolate_as_scipy_does():
    from scipy.interpolate import LinearNDInterpolator
    heights = np.random.default_rng(4).random(len(RANDOM)) * 10
    flat = LinearNDInterpolator(RANDOM, heights, fill_value=np.nan)
    lines = features(f"CONTOUR:FIT=LINEAR,INTERVAL=1:{table('a.csv', RANDOM, heights)}")
    assert {feature["elev"] for feature in lines} == set(range(1, 10))
    assert np.nanmax(np.concatenate([abs(flat(points(own)) - own["elev"]) for own in lines])) < 1e-3


@pytest.mark.parametrize("as_lines", [True, False])
def test_digitized_contours_leave_no_terraces(as_lines):
    rings = [circle(100 - 20 * step, 10 * step) for step in range(4)]
    rows = np.concatenate([ring[:-1] for ring in rings])
    write("a.gpkg", [line_z(ring) for ring in rings] if as_lines else points_z(rows[:, :2], rows[:, 2]))
    radii = {own["elev"]: np.hypot(*points(own).T) for own in features("CONTOUR:LEVELS=5/15/25/32/40:a.gpkg")}
    assert sorted(radii) == [5, 15, 25, 32]
    for level in 5, 15, 25:
        assert abs(radii[level] - (100 - 2 * level)).max() < 2


def test_a_bend_of_a_contour_is_a_spur_and_not_a_terrace():
    angles = np.linspace(-np.pi / 2, np.pi / 2, 30)
    bend = [(0, -10), *zip(60 + 10 * np.cos(angles), 10 * np.sin(angles)), (0, 10)]
    inner = np.array([LineString(bend).interpolate(i / 80, True).coords[0] for i in range(81)])
    write("a.gpkg", [line_z(np.insert(inner, 2, 10, axis=1)),
                     line_z(np.insert(inner * [1.3, 3], 2, 0, axis=1)),
                     line_z([(-20, -10, 20), (-20, 10, 20)])])
    assert any(own.contains(Point(55, 0)) for own in shapes("CONTOUR:LEVELS=10.2/99,OUTPUT=BANDS,"
                                                            "OUTER_BANDS=NO:a.gpkg"))


OUTLINE, POND = [(10, 12), (90, 15), (55, 55), (85, 92), (12, 88)], [(20, 30), (40, 30), (40, 60), (20, 60)]


@pytest.mark.parametrize("source", ["a.csv", "a.tif"])
def test_a_boundary_clips_lines_and_bands(source):
    y, x = np.mgrid[:101, :101]
    raster("a.tif", x + 8 * np.sin(y / 9))
    table("a.csv", SQUARE, SQUARE[:, 0] + 8 * np.sin(SQUARE[:, 1] / 9))
    write("site.gpkg", [polygon(OUTLINE, POND)], epsg=None)
    site, name = Polygon(OUTLINE, [POND]), f"CONTOUR:INTERVAL=7:{source}"
    clipped = unary_union(shapes(name, BOUNDARY="site.gpkg"))
    assert clipped.hausdorff_distance(unary_union(shapes(name)).intersection(site)) < 1e-6
    for feature in features(name, BOUNDARY="site.gpkg"):
        assert shape(feature).length < 8 or points(feature)[-1, 1] > points(feature)[0, 1]
    bands = shapes(name, BOUNDARY="site.gpkg", OUTPUT="BANDS")
    assert all(band.is_valid and band.exterior.is_ccw for band in bands)
    assert sum(band.area for band in bands) == pytest.approx(site.area)
    assert unary_union(bands).symmetric_difference(site).area < 1e-6


def test_a_ring_that_the_boundary_cuts_once_is_one_line():
    for corner in (-9, -9, 0, 9), (0, -9, 9, 9), (-9, -9, 9, 0), (-9, 0, 9, 9):
        write("half.gpkg", [box(*corner).wkt], epsg=None)
        found = shapes("CONTOUR:QUADRATIC=1/0/1/0/0/0,WINDOW=-5/-5/5/5,LEVELS=4,BOUNDARY=half.gpkg:")
        assert [round(own.length, 2) for own in found] == [6.28]
        Path("half.gpkg").unlink()


@pytest.mark.parametrize("source", ["a.gpkg", "a.csv"])
def test_where_picks_the_rows(source):
    places, kinds = np.concatenate([SQUARE, RANDOM]), [2] * len(SQUARE) + [5] * len(RANDOM)
    heights = places[:, 0] + 20 * (np.array(kinds) == 5)
    write("a.gpkg", points_z(places, heights), kind=kinds)
    table("a.csv", places, np.column_stack([heights, kinds]), "x,y,z,kind")
    found, = features(f"CONTOUR:LEVELS=35:{source}", WHERE="kind < 3")
    assert np.allclose(points(found)[:, 0], 35)
    assert "sort" in refused("out.gpkg", f"CONTOUR:{source}", "-oo", "WHERE=sort = 2")


def test_points_across_the_antimeridian_make_one_surface():
    places = SQUARE / 25 + [178, -19]
    table("a.csv", np.column_stack([(places[:, 0] + 180) % 360 - 180, places[:, 1]]), SQUARE[:, 1],
          "lon,lat,z")
    found, = shapes("CONTOUR:LEVELS=45:a.csv")
    assert found.length == pytest.approx(4, abs=1e-3)


ROWS = [(i + 1, 5000 + y, 2000 + x, 100.25 + x / 4 + y / 8) for i, (x, y) in enumerate(SQUARE)]


@pytest.mark.parametrize("name,option,head,form", [
    ("a.txt", "COLUMNS=PNEZD", "", "{0} {1} {2} {3} top of bank"),
    ("a.csv", "COLUMNS=PNEZD", "", "{0},{1},{2},{3},fence, corner, old"),
    ("a.txt", "COLUMNS=penz", "", "  P{0}\t{2}   {1}\t{3}"),
    ("a.csv", "COLUMNS=NEZ", "", "{1},{2},{3}"),
    ("a.pts", "BASE=0", f"{len(ROWS)}\n", "{2} {1} {3} -1200 90 80 70"),
    ("a.asc", "BASE=0", "", "{2} {1} {3}"),
    ("a.txt", "BASE=0", "", "{2} {1} {3} comma"),
])
def test_field_files_open_as_they_come(name, option, head, form):
    text = "".join(form.format(*row) + "\r\n" for row in ROWS)
    Path(name).write_text(head + (text.replace(" comma", "").replace(".", ",") if "comma" in form else text))
    plain = table("plain.csv", [row[2:0:-1] for row in ROWS], [row[3] for row in ROWS])
    assert as_text(f"CONTOUR:INTERVAL=5,{option}:{name}") == as_text(f"CONTOUR:INTERVAL=5:{plain}") != []


def test_a_field_file_with_no_columns_gets_the_suggestion():
    Path("a.txt").write_text("".join("{} {} {} {} kerb\n".format(*row) for row in ROWS))
    assert "COLUMNS=PNEZD" in refused("out.gpkg", "CONTOUR:a.txt")
    assert "COLUMNS" in refused("out.gpkg", "CONTOUR:COLUMNS=PNNZ:a.txt")


def test_a_word_for_missing_data():
    Path("a.csv").write_text("x,y,z\n0,0,1\n9,0,2\n5,5,Dry\n0,9,3\n9,9,4\n")
    message = refused("out.gpkg", "CONTOUR:a.csv")
    assert "Dry" in message and "row 4" in message and "NODATA" in message
    assert "1 row with no height" in ogr2ogr("out.gpkg", "CONTOUR:NODATA=Dry:a.csv")


@pytest.mark.parametrize("side,sign", [("HIGH", 1), ("LOW", -1)])
def test_no_sounding_is_on_the_unsafe_side_of_a_line(side, sign):
    places = np.concatenate([RANDOM, RANDOM[:40]])
    heights = np.random.default_rng(5).random(len(places)) * 10
    table("a.csv", places, heights)

    def unsafe(option):
        bands = [(band["elev_min"], band["elev_max"], shape(band).buffer(-1e-5)) for band in features(
            f"CONTOUR:INTERVAL=1,OUTPUT=BANDS,SMOOTHING=1,TOLERANCE=1,SAFE_SIDE={option}:a.csv")]
        return sum(own.contains(Point(place)) for low, high, own in bands for place, z in zip(places, heights)
                   if (z > high if sign > 0 else z < low))

    assert unsafe(side) == 0 < unsafe("NONE")


@pytest.mark.parametrize("options,words", [
    ("BREAKLINES=none.gpkg:site.gpkg", "none.gpkg"),
    ("BREAKLINES=site.gpkg:site.gpkg", "no lines"),
    ("BOUNDARY=ditch.gpkg:site.gpkg", "polygon"),
    ("BREAKLINES=ditch.gpkg:a.tif", "raster"),
    ("OUTPUT=TRIANGLES:a.tif", "raster"),
    ("WHERE=1:a.tif", "not for a raster"),
    ("FIT=PLANE,SAFE_SIDE=HIGH:site.gpkg", "not for a trend"),
    ("DEPRESSIONS=YES,OUTPUT=BANDS:site.gpkg", "DEPRESSIONS"),
])
def test_options_that_cannot_work_are_refused(options, words):
    ditch()
    raster("a.tif", SQUARE)
    assert words in refused("out.gpkg", f"CONTOUR:{options}")
    assert not Path("out.gpkg").exists()
