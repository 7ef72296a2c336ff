"""CONTOUR where the ground or the data is awkward: the seam, a pole, gaps, crowds, steps and blunders."""
from pathlib import Path

import numpy as np
import pytest
from shapely.geometry import MultiLineString, Point
from shapely.ops import unary_union

from support import features, line, points, raster, said, shape, shapes, write


def table(rows, header="x,y,z"):
    np.savetxt("a.csv", rows, "%.17g", ",", header=header, comments="")


def globe(name, west, turned=0):
    lon, lat = np.radians(np.meshgrid(np.arange(0, 360, 10), np.arange(85, -90, -10)))
    heights = np.roll(20 * np.cos(lat) * np.sin(2 * lon + 1) + 9 * np.sin(3 * lat), -turned, axis=1)
    return raster(name, heights, (west, 10, 0, 90, 0, -10))


@pytest.mark.parametrize("option,height", [("3D=NO", 170), ("Z_TOLERANCE=0.5", 170), ("EDGE=EXTEND", 180)])
def test_a_global_raster_has_no_seam(option, height):
    start = f"CONTOUR:INTERVAL=5,{option}:"
    first, second = start + globe("a.tif", -5), start + globe("b.tif", 175, 18)
    bands = shapes(first, CRS="EPSG:4326", OUTPUT="BANDS")
    assert all(band.is_valid for band in bands)
    assert sum(band.area for band in bands) == pytest.approx(360 * height)
    lines = shapes(first, CRS="EPSG:4326")
    ends = np.array([own.coords[end] for own in lines for end in (0, -1)])
    west, east = (np.sort(ends[ends[:, 0] == x, 1]) for x in (-5, 355))
    assert len(west) > 3 and west == pytest.approx(east, abs=1e-9)
    turned = shapes(second, CRS="EPSG:4326")
    assert sum(own.length for own in lines) == pytest.approx(sum(own.length for own in turned), 1e-9)


def test_parts_of_a_global_raster_add_up_to_the_whole():
    source = f"CONTOUR:INTERVAL=5:{globe('a.tif', -180)}"

    def length(**options):
        return sum(own.length for own in shapes(source, CRS="EPSG:4326", **options))

    assert length() > 1.01 * sum(own.length for own in shapes(source))
    assert length(CELLS="0/0/20/18") + length(CELLS="20/0/36/18") == pytest.approx(length())
    assert length(WINDOW="-200/-90/3/90") + length(WINDOW="3/-90/200/90") == pytest.approx(length())


@pytest.mark.parametrize("latitude,step", [(89.9, 0.002), (-89.999, 0.00002)])
def test_ties_near_a_pole_leave_bands_valid(latitude, step):
    for seed in range(25):
        random = np.random.default_rng(seed)
        rows = random.integers([-6, 0, 10], [6, 11, 26], (12, 3))
        table(rows * [5, step, 1] + [0, latitude, 0], "lon,lat,z")
        source = f"CONTOUR:INTERVAL=1,Z_TOLERANCE={seed % 2 / 2}:a.csv"
        assert all(band.is_valid for band in shapes(source, OUTPUT="BANDS")), seed
        assert MultiLineString(shapes(source)).is_simple, seed


@pytest.mark.parametrize("fit", ["LOCAL", "LINEAR"])
def test_bands_and_triangles_cover_one_area_under_max_edge(fit):
    for seed in range(12):
        random = np.random.default_rng(seed)
        table(random.uniform(0, 100, (3 + 5 * seed, 3)))
        ridge = write(f"{seed}.gpkg", [line(random.uniform(0, 100, (4, 3))).replace("G(", "G Z(")], epsg=None)
        source = f"CONTOUR:FIT={fit},MAX_EDGE={60 - 3 * seed},BREAKLINES={ridge}:a.csv"
        bands, triangles = (unary_union(shapes(source, OUTPUT=kind)) for kind in ("BANDS", "TRIANGLES"))
        assert bands.symmetric_difference(triangles).area < 1e-4, seed


@pytest.mark.parametrize("side,sign", [("HIGH", 1), ("LOW", -1)])
@pytest.mark.parametrize("fit", ["LOCAL", "LINEAR"])
def test_the_safe_side_holds_among_very_close_points(side, sign, fit):
    for seed in range(12):
        random = np.random.default_rng(seed)
        crowd = random.normal(50, 10.0**-(2 + seed % 4), (12, 2))
        places = np.concatenate([[(0, 0), (100, 0), (50, 100)], crowd]) + seed % 2 * 1e3
        heights = random.integers(10, 14, 15) + sign * 10**random.uniform(-6, 0, 15)
        table(np.column_stack([places, heights]))
        for band in features(f"CONTOUR:INTERVAL=1,OUTPUT=BANDS,FIT={fit},SAFE_SIDE={side}:a.csv"):
            unsafe = heights > band["elev_max"] if sign > 0 else heights < band["elev_min"]
            assert not any(map(shape(band).intersects, map(Point, places[unsafe]))), seed


@pytest.mark.parametrize("vertex", ["", "50 50 3,"])
def test_a_breakline_overrules_a_point_on_it_unless_that_is_unsafe(vertex):
    table([(0, 0, 5), (100, 0, 5), (100, 100, 5), (0, 100, 5), (50, 50, 9)])
    write("b.gpkg", [f"LINESTRING Z(10 50 3,{vertex}90 50 3)"], epsg=None)
    assert not features("CONTOUR:LEVELS=5.8,BREAKLINES=b.gpkg:a.csv")
    assert features("CONTOUR:LEVELS=8,BREAKLINES=b.gpkg,SAFE_SIDE=HIGH:a.csv")


def rings():
    angles = np.linspace(0, 2 * np.pi, 60, endpoint=False)
    return np.array([(radius * np.cos(angle), radius * np.sin(angle), 50 - radius / 2)
                     for radius in (100, 70, 40) for angle in angles])


def summit(option=""):
    return max(band["elev_min"] for band in features(f"CONTOUR:INTERVAL=1,OUTPUT=BANDS{option}:a.csv"))


@pytest.mark.parametrize("move", [(0, 0, 0), (0.01, 0, 0), (0, 0, 0.01), (0, 0, -0.01)])
@pytest.mark.parametrize("rows", [[5], [150], [5, 70, 130, 150]])
def test_digitized_contours_are_recognized_despite_a_few_slips(rows, move):
    vertices = rings()
    vertices[rows] += move
    table(vertices)
    assert "DIGITIZED=NO" in said("CONTOUR:a.csv")
    assert summit() >= 34


def test_the_recognition_of_contours_can_be_forced_or_refused():
    table(rings())
    assert summit(",DIGITIZED=NO") < 32 and not said("CONTOUR:DIGITIZED=NO:a.csv")
    table(rings() + np.random.default_rng(1).normal(0, 0.01, (180, 3)))
    assert summit() < 32 < 34 <= summit(",DIGITIZED=YES")


@pytest.mark.parametrize("noise", [0, 0.1])
def test_rounded_soundings_are_not_taken_for_contours(noise):
    places = np.array([(x, y) for x in range(0, 201, 40) for y in range(0, 200, 2)])
    depths = places @ [0.03, 0.02] + np.random.default_rng(1).normal(0, noise, len(places))
    table(np.column_stack([places, depths.round()]))
    assert not said("CONTOUR:a.csv")


def test_two_close_tracks_that_disagree_raise_no_hill_beside_them():
    tracks = {0: -30, 40: -31, 80: -30, 82: -60, 120: -31, 160: -30, 200: -31, 240: -30, 280: -5}
    table([(x, y, z + np.sin(y / 9)) for x, z in tracks.items() for y in np.arange(x % 3 / 3, 100, 2)])
    assert not features("CONTOUR:LEVELS=-27,WINDOW=0/0/80/100:a.csv")


def test_a_kerb_raises_no_mound_behind_it():
    section = {-16: 0, -8: 0, 0: 0, 0.15: 0.15, 4: 0.15, 12: 0.15, 20: 0.15, 28: 0.15, 40: 0.4}
    table([(x, y, z + x / 1e4) for x in range(0, 50, 7) for y, z in section.items()])
    found = features("CONTOUR:LEVELS=-0.012/0.08/0.167,WINDOW=0/-20/50/20:a.csv")
    assert [own["elev"] for own in found] == [0.08] and abs(points(found[0])[:, 1]).max() < 1


SITE = "1,0,0,412.1,GS\n2,0,50,413,GS\n3,50,0,412.6,GS\n4,50,50,414.2,GS\n5,25,25,413.3,GS\n"


@pytest.mark.parametrize("height", ["0", "41.25", "4125", "-9999"])
def test_a_height_far_from_all_the_others_is_named(height):
    Path("a.csv").write_text(f"{SITE}\n906,-10,-20,{height},CP1\n")
    message = said("CONTOUR:COLUMNS=PNEZD:a.csv")
    for words in "row 7", "point 906", "CP1", "(-20, -10)", f"height {height}", "412.1 to 414.2":
        assert words in message
    assert len(message.splitlines()) == 1
    assert "412.1" not in said(f"CONTOUR:COLUMNS=PNEZD,NODATA={height}:a.csv")


def test_a_stray_height_is_named_in_a_layer_and_in_a_raster():
    rows = [row.split(",") for row in f"{SITE}6,9,9,0,CP\n".splitlines()]
    write("a.gpkg", [f"POINT Z({x} {y} {z})" for _, x, y, z, _ in rows])
    assert "feature 6" in said("CONTOUR:a.gpkg")
    heights = 412.5 + np.indices((20, 20))[0] * 30
    assert not said(f"CONTOUR:{raster('a.tif', heights)}")
    heights[0] = 0
    assert "NODATA=0" in said(f"CONTOUR:{raster('a.tif', heights)}")


@pytest.mark.parametrize("row", [
    "5_2025_1025_13.5_top_of_bank", "5 2025_1025 _13.5 top of bank", "5_2025_1025_13.5_top of bank",
    "5 2_025 1_025 13.5 top_of_bank"
])
@pytest.mark.parametrize("space", ["\u00a0", "\u202f"])
def test_no_break_spaces_part_cells_or_thousands(row, space):
    corners = "1 2000 1000 10 a\n2 2000 1050 11 a\n3 2050 1000 12 a\n4 2050 1050 14 a\n"
    Path("a.txt").write_text(corners + row.replace("_", space), encoding="utf-8")
    corners = {corner for own in shapes("CONTOUR:COLUMNS=PNEZD,OUTPUT=TRIANGLES:a.txt")
               for corner in own.exterior.coords}
    assert (1025, 2025, 13.5) in corners


EQUATION = "QUADRATIC=1/0/1/0/0/0,WINDOW=0/0/1/1:"


@pytest.mark.parametrize("idle,rest", [
    *((idle, "OUTPUT=TRIANGLES:a.csv") for idle in (
        "INTERVAL=2", "BASE=1", "LEVELS=3", "EXPONENT=2", "INDEX_EVERY=2", "TOLERANCE=1", "OUTER_BANDS=NO")),
    *((idle, "INTERVAL=6:a.tif") for idle in (
        "X_FIELD=a", "DECIMAL=COMMA", "ANGLE_UNIT=RADIANS", "OUTER_BANDS=NO", "PAPER_TOLERANCE=1mm")),
    *((idle, EQUATION) for idle in (
        "BAND=2", "NODATA=3", "Z_FIELD=z", "Z_TOLERANCE=1", "SAFE_SIDE=LOW", "SOURCE_A=1", "DIGITIZED=YES")),
    *((idle, "INTERVAL=6:a.csv") for idle in (
        "BAND=2", "NODATA=NONE", "ANGLE_UNIT=RADIANS", "LABEL_SIZE=3mm", "CODE_FIELD=z")),
    *((idle, "INTERVAL=6:a.gpkg") for idle in ("COLUMNS=XYZ", "Y_FIELD=a", "DECIMAL=COMMA")),
    ("LABEL_DECIMALS=1", "CAD=YES,OUTPUT=BANDS:a.csv"),
    ("BASE=1", "LEVELS=3:a.tif"),
    ("INDEX_EVERY=2", "OUTPUT=BANDS:a.csv"),
    ("OUTER_BANDS=NO", "OUTPUT=BANDS:a.csv"),
    ("EDGE=EXTEND", "FIT=PLANE:a.tif"),
    ("DIGITIZED=NO", "FIT=PLANE:a.csv"),
    ("SCALE=500", "TOLERANCE=1:a.gpkg"),
])
def test_an_option_that_has_no_effect_gets_a_warning(idle, rest):
    table([(0, 0, 1), (9, 0, 5), (0, 9, 8), (9, 9, 15)])
    write("a.gpkg", ["MULTIPOINT Z(0 0 1,9 0 5,0 9 8,9 9 15)"])
    raster("a.tif", np.indices((9, 9))[0] * 1.7)
    message = said(f"CONTOUR:{idle},{rest}")
    assert idle.split("=")[0] in message and "no effect" in message and len(message.splitlines()) == 1
    assert not said(f"CONTOUR:{rest}")
