"""Writing plots through ogr2ogr."""
import re
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from shapely import wkt
from shapely.geometry import LineString, MultiLineString, Point

from oracle import decoders
from plots import SQUARE, bounds, drawn, length, of_pen, plot, size
from support import COUNTIES, DEM, EUROPE, crs_of, line, ogr2ogr, polygon, refused, run, wander, write

RICH = ["FRAME=YES", "GRID=YES", "SCALE_BAR=YES", "TITLE=Europe", "EXTENT=0/46/20/58"]


def test_every_format_holds_the_same_strokes():
    options = RICH, ["LABEL_FIELD=name", "PEN=2", "HATCH=YES", "HATCH_PEN=3", "HATCH_SPACING=5"]
    preview = plot(EUROPE, *options)
    assert {pen for pen, _ in preview} == {1, 2, 3}
    for name in ("out.hpgl", "out.gcode", "out.steps"):
        for (pen, points), (other_pen, other) in zip(preview, plot(EUROPE, *options, name), strict=True):
            assert pen == other_pen
            if name == "out.steps":
                assert LineString(points).hausdorff_distance(LineString([*other, other[-1]])) < 0.254 * 1.3
                assert max(LineString(points).distance(Point(step)) for step in other[::7]) < 0.254
            else:
                assert np.allclose(points, other, atol=1e-3, rtol=0)
    assert max(map(len, Path("out.hpgl").read_text().splitlines())) < 60


def test_hp2xx_draws_the_lines_of_the_svg():
    preview = plot(EUROPE, RICH)
    plot(EUROPE, RICH, name="out.hpgl")
    run("hp2xx", "-q", "-t", "-m", "gpt", "-f", "out.gpt", "out.hpgl")
    theirs = [
        decoders.numbers(re.sub("#.*", "", block)).reshape(-1, 2)
        for block in Path("out.gpt").read_text().split("\n\n")
    ]
    theirs = [(1, points) for points in theirs if len(points) > 1]
    # It starts a new block at each command, and moves the drawing to the origin.
    shift = bounds(preview)[:2] - bounds(theirs)[:2]
    segments = [
        np.concatenate([np.hstack([points[:-1], points[1:]]) for _, points in strokes])
        for strokes in (preview, theirs)
    ]
    assert np.allclose(segments[0], segments[1] + np.tile(shift, 2), atol=0.01, rtol=0)


@pytest.mark.parametrize("device,unit,limits", [
    ("GENERIC", 0.025, (11880, 8400)),
    ("HP7475A", 0.02488, (11040, 7721)),
    ("HP7550A", 0.025, (10870, 7600)),
    ("DXY", 0.025, (11880, 8400)),
])
def test_each_device_is_true_to_scale_and_stays_in_its_limits(device, unit, limits):
    drawn([line([(0, 0), (1000, 0)])], [f"DEVICE={device}", "SCALE=1:10000"], name="out.hpgl")
    assert length(decoders.hpgl(Path("out.hpgl").read_text(), unit)) == pytest.approx(100, abs=unit * 1.01)
    for orientation in ["LANDSCAPE"] + ["PORTRAIT"] * (device != "GENERIC"):
        plot(COUNTIES, [f"DEVICE={device}", "SCALE=3000000", "MARGIN=0", f"ORIENTATION={orientation}"],
             name="out.hpgl")
        assert np.allclose(bounds(decoders.hpgl(Path("out.hpgl").read_text(), 1)), [0, 0, *limits], atol=0.01)


def test_a_custom_device():
    sheet = ["SCALE=3000000", "MARGIN=0", "PAPER=24x18in"]
    assert np.allclose(bounds(plot(COUNTIES, [*sheet, "ORIGIN=CENTER"], name="out.hpgl")),
                       [-304.8, -228.6, 304.8, 228.6])
    assert np.allclose(bounds(plot(COUNTIES, [*sheet, "LIMITS=0/0/120/90"], name="out.gcode")),
                       [0, 0, 120, 90])
    assert np.allclose(
        bounds(plot(COUNTIES, [*sheet, "UNIT=0.1", "LIMITS=-900/-500/900/500"], name="out.hpgl")) * 40,
        [-900, -500, 900, 500])


@pytest.mark.parametrize("name", ["out.hpgl", "out.gcode", "out.steps"])
def test_many_small_steps_do_not_drift(name):
    lines = [line([(0.11 * i, 0) for i in range(1201)]), line([(0, 9), (132, 9)])]
    strokes = drawn(lines, ["SCALE=1000", "PAPER_TOLERANCE=0"], name=name)
    assert length(strokes[:1]) == pytest.approx(length(strokes[1:])) == pytest.approx(132, abs=0.26)


def test_the_default_is_centred_at_a_round_scale_and_reported():
    message = ogr2ogr("out.svg", write("in.gpkg", [SQUARE]))
    assert np.allclose(bounds(decoders.read("out.svg")),
                       np.array([148.5, 105] * 2) + np.array([-1, -1, 1, 1]) * 500 / 6,
                       atol=0.02)
    assert re.search(r"scale 1:6000 .* pen down 0.667 m, pen up 0.000 m; estimated time", message)
    assert 'width="297mm" height="210mm" viewBox="0 0 297 210"' in Path("out.svg").read_text()


def test_a_large_drawing_is_clipped_with_a_scale_that_would_fit():
    message = ogr2ogr("out.svg", write("in.gpkg", [line([(0, 0), (1000, 500)])]), "-dsco", "SCALE=1000")
    assert "clipped" in message and "SCALE=4000 would fit" in message
    assert np.allclose(bounds(decoders.read("out.svg")), [10, 35.75, 287, 174.25])


def test_the_tolerance_holds_on_paper():
    source = wander(3, 3000, 0.05)
    [(_, points)] = drawn([line(source)], ["SCALE=1000", "PAPER=A2", "OPTIMIZE=NO"])
    assert len(points) < 600
    assert LineString(points - points[0] + source[0]).hausdorff_distance(LineString(source)) < 0.1


def test_shared_borders_are_drawn_once_whatever_their_vertices():
    bricks = [
        polygon([(0, 0), (40, 0), (40, 10), (0, 10)]),
        polygon([(0, 10), (15, 10), (15, 20), (0, 20)]),
        polygon([(15, 10), (40, 10), (40, 20), (15, 20)])
    ]
    once, every = (drawn(bricks, ["SCALE=1000", f"OPTIMIZE={word}"]) for word in ("YES", "NO"))
    assert (length(once), len(once)) == (pytest.approx(170), 2)
    assert (length(every), len(every)) == (pytest.approx(220), 3)


def test_the_source_order_is_kept_only_when_asked():
    lines = [line([(x, 0), (x, 50)]) for x in (30, 0, 20, 10)]
    for word, order in (("NO", [163.5, 133.5, 153.5, 143.5]), ("YES", [133.5, 143.5, 153.5, 163.5])):
        assert [points[0, 0] for _, points in drawn(lines, ["SCALE=1000", f"OPTIMIZE={word}"])] == order


@pytest.mark.parametrize("angle", [0, 45, 90])
def test_hatching_stays_inside(angle):
    # The vertices are on hatch lines, and an island lies in the hole.
    shape = wkt.loads("MULTIPOLYGON(((0 0,61 0,61 62,30 42,0 62,0 0),(10 10,30 4,50 10,50 32,10 32,10 10)),"
                      "((20 14,40 14,30 28,20 14)))")
    strokes = drawn([shape.wkt], ["SCALE=1000"],
                    ["HATCH=CROSS", "HATCH_SPACING=2", f"HATCH_ANGLE={angle}", "HATCH_PEN=2",
                     "HATCH_JOIN=NO"])
    ink = MultiLineString([points - [118, 74] for _, points in of_pen(strokes, 2)])
    assert shape.buffer(0.05).contains(ink) and ink.length == pytest.approx(shape.area, rel=0.05)


def test_dashes_and_markers():
    strokes = drawn([line([(0, 0), (50, 0)]), line([(50, 0), (99, 0)])], ["SCALE=1000"], ["DASH=3/1"])
    assert len(strokes) == 25 and length(strokes) == pytest.approx(75)
    for marker, ink in (("CIRCLE", 4 * np.pi), ("SQUARE", 16), ("PLUS", 8), ("DOT", 0)):
        strokes = drawn(["POINT(5 5)"], [], [f"MARKER={marker}", "MARKER_SIZE=4"])
        assert strokes and length(strokes) == pytest.approx(ink, rel=0.02)


@pytest.mark.parametrize("values,pens", [([3, 1, 3], [3, 1, 3]), (["road", "path", "road"], [2, 1, 2]),
                                         ([0, 1, 0], [1, 2, 1])])
def test_pens_from_a_field(values, pens):
    strokes = drawn([line([(0, y), (9, y)]) for y in range(3)], [], ["PEN_FIELD=kind"], kind=values)
    assert [pen for pen, _ in sorted(strokes, key=lambda stroke: stroke[1][0, 1])] == pens


def test_style_strings():
    styles = [
        'PEN(c:#0000FF,p:"4mm 1mm")', "PEN(c:#FF0000)",
        'BRUSH(fc:#00FF00,id:"ogr-brush-2");PEN(id:"ogr-pen-1")', 'LABEL(t:"T",s:7mm)'
    ]
    shapes = [line([(0, -5), (50, -5)]), line([(0, -9), (50, -9)]),
              polygon([(0, 0), (30, 0), (30, 15), (0, 15)]), "POINT(40 30)"]
    strokes = drawn(shapes, ["SCALE=1000"], ["HATCH_JOIN=NO"], OGR_STYLE=styles)
    assert [length(of_pen(strokes, pen)) for pen in (3, 2, 4)] == pytest.approx([40, 50, 300])
    assert size(of_pen(strokes, 1))[1] == pytest.approx(7, abs=0.03)


def test_layers_in_different_crss_line_up_with_their_own_options():
    write("two.gpkg", [line([(500000, 4000000), (503000, 4002000)])])
    ogr2ogr("-update", "two.gpkg", write("other.gpkg", [line([(500000, 4000000), (503000, 4002000)])]),
            "-t_srs", "EPSG:4326")
    strokes = plot("two.gpkg", [], ["FOR_other=PEN=5"])
    assert np.allclose(bounds(of_pen(strokes, 1)), bounds(of_pen(strokes, 5)), atol=0.03)


@pytest.mark.parametrize("west", [10, 179.99])
def test_lonlat_is_projected(west):
    east = (west + 0.035842 + 180) % 360 - 180
    strokes = drawn([polygon([(west, 60), (east, 60), (east, 60.017951), (west, 60.017951)])],
                    ["SCALE=20000"],
                    epsg=4326)
    assert np.allclose(size(strokes), 100, atol=0.1)


def test_a_world_map_has_no_line_across_it():
    strokes = drawn(
        [line([(-170, 0), (0, 70), (170, 0)]),
         line([(175, -16), (180, -16), (-180, -16), (-175, -16)])],
        epsg=4326)
    assert sorted(round(length([stroke])) for stroke in strokes)[:2] == [3, 3]


def test_a_polygon_across_the_antimeridian_is_drawn_and_hatched_on_both_edges():
    island = polygon([(170, 5), (180, 5), (180, 4), (-180, 4), (-180, 3), (-170, 3), (-170, -5), (-180, -5),
                      (-180, -6), (180, -6), (180, -7), (170, -7)])
    far_north = line([(-100, 60), (0, 70), (100, 60)])
    strokes = drawn([island, far_north], [], ["HATCH=YES", "HATCH_PEN=2", "HATCH_JOIN=NO"], epsg=4326)
    for pen in (1, 2):
        across = np.concatenate([points[points[:, 1] < 110, 0] for _, points in of_pen(strokes, pen)]) - 148.5
        assert across.min() < 0 < across.max() and abs(across).min() > 100
    assert max(length([stroke]) for stroke in of_pen(strokes, 2)) < 15


@pytest.mark.parametrize("accented,plain", [("Zürich", "Zurich"), ("Łódź", "Lodz"), ("São Tomé", "Sao Tome"),
                                            ("Việt", "Viet")])
def test_accents_are_drawn(accented, plain):
    sheets = [
        plot(write(f"{i}.gpkg", [SQUARE]), [f"TITLE={text}", "FRAME_PEN=2"])
        for i, text in enumerate((accented, plain))
    ]
    assert size(of_pen(sheets[0], 2))[0] == pytest.approx(size(of_pen(sheets[1], 2))[0], abs=0.7)
    assert length(sheets[0]) > length(sheets[1]) + 1


def test_a_missing_glyph_is_reported():
    source = write("in.gpkg", ["POINT(0 0)"], text=["東"])
    assert "東 U+6771" in ogr2ogr("out.svg", source, "-lco", "LABEL_FIELD=text")


@pytest.mark.parametrize("name,allowed", [
    ("out.hpgl", r"(IN|PA|SP\d|P[UD][\d,]*);"),
    ("out.gcode", r"G21|G90|F3000|\(pen 1\)|G[01]( [XYZF][\d.]+)+|M2"),
    ("out.svg", r"<(\?xml|/?svg|/?g|polyline)[^<>]*>"),
])
def test_text_never_becomes_a_command(name, allowed):
    text = ";PU\n<b>M3)&"
    assert len(drawn([SQUARE], [f"TITLE={text}"], ["LABEL_FIELD=text"], name, text=[text])) > 20
    assert all(re.fullmatch(allowed, row) for row in Path(name).read_text().splitlines())


def test_contour_labels_stand_upright_in_gaps_and_apart():
    circles = [
        line([(r * np.cos(a), r * np.sin(a)) for a in np.linspace(0, 2 * np.pi, 400)])
        for r in range(40, 80, 2)
    ]
    strokes = drawn(circles, ["SCALE=1000"], ["LABEL_FIELD=elev", "LABEL_PEN=2"], elev=[7.0] * len(circles))
    lines = MultiLineString([points for _, points in of_pen(strokes, 1)])
    sevens = [points for _, points in of_pen(strokes, 2)]
    assert len(sevens) > 5 and lines.distance(MultiLineString(sevens)) > 0.4
    for index, seven in enumerate(sevens):
        foot = max(seven[[0, -1]], key=lambda end: np.hypot(*(end - seven[1])))
        assert foot[1] < seven[:, 1].mean() + 0.5
        assert all(LineString(seven).distance(LineString(other)) > 1 for other in sevens[:index])


def test_the_scale_bar_is_true():
    bar = max(of_pen(drawn([SQUARE], ["SCALE=10000", "SCALE_BAR=YES", "FRAME_PEN=2"]), 2),
              key=lambda stroke: length([stroke]))
    assert size([bar])[0] == pytest.approx(50, abs=0.03)


def test_axes_make_a_graph():
    Path("runs.csv").write_text("x,y\n0,0\n0.5,3000\n1,5000\n")
    strokes = plot("SMOOTH:MODE=Y_OF_X:runs.csv", ["AXES=YES", "FRAME_PEN=2", "X_TITLE=time"])
    assert (size(of_pen(strokes, 1)) > [240, 160]).all() and len(of_pen(strokes, 2)) > 40


def test_gcode_pens_and_templates():
    source = write("in.gpkg", [line([(0, y), (9, y)]) for y in range(2)], pen=[1, 2])
    plot(source, ["PEN_LIFT=SERVO", "SERVO_DOWN=90", "FEED=1200"], ["PEN_FIELD=pen"], "out.gcode")
    assert re.search(r"M3 S90\nG4 P0.200\nG1 X\S+ Y\S+ F1200\nM5\nG4 P0.200\n\(change to pen 2\)\nM0\n",
                     Path("out.gcode").read_text())
    plot(source, [r"GCODE_PEN_CHANGE=T{pen}\nM6", "GCODE_PEN_DOWN=M8"], ["PEN_FIELD=pen"], "out.gcode")
    assert re.search(r"T2\nM6\nG0 X\S+ Y\S+\nM8\nG1", Path("out.gcode").read_text())


def test_it_can_be_piped_and_scripted():
    source = f"CONTOUR:INTERVAL=200:{DEM}"
    plot(source, name="out.hpgl")
    assert run("ogr2ogr", "-f", "PLOT", "/vsistdout/", source).stdout == Path("out.hpgl").read_bytes()
    sheet = gdal.GetDriverByName("PLOT").Create("made.svg", 0, 0, 0, gdal.GDT_Unknown, ["SHOW_TRAVEL=YES"])
    layer = sheet.CreateLayer("a", crs_of(32616))
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromWkt(SQUARE))
    layer.CreateFeature(feature)
    del sheet
    assert len(decoders.read("made.svg")) == 1 and 'id="travel"' in Path("made.svg").read_text()


@pytest.mark.parametrize("name", ["out.hpgl", "out.gcode", "out.svg", "out.steps"])
def test_append_is_refused(name):
    drawn([SQUARE], name=name)
    before = Path(name).read_bytes()
    assert "cannot be added to" in refused("-append", name, "in.gpkg")
    assert Path(name).read_bytes() == before
    assert len(drawn([SQUARE, "POINT(5 5)"], name=name)) == 2


@pytest.mark.parametrize("flag,option,words", [
    ("-dsco", "PAPER=A9", "A0 to A5"),
    ("-dsco", "MARGIN=200", "no room"),
    ("-dsco", "PEN=2", "with -lco"),
    ("-lco", "PAPER=A3", "with -dsco"),
    ("-lco", "PEN=9", "has 8"),
    ("-lco", "LABEL_FIELD=nome", "the fields are"),
    ("-lco", "DASH=0/0", "such as 3/1"),
    ("-dsco", "EXTENT=5000/5000/6000/6000", "none of the data"),
    ("-dsco", "GRID=1e-3", "more than"),
    ("-dsco", "CRS=EPSG:4326", "projection"),
    ("-lco", "FOR_nothing=PEN=2", "names no layer of the plot; the layers are in"),
    ("-dsco", "COLOUR=1", "unknown option COLOUR"),
    ("-lco", "LABEL_PRIORITY_FIELD=rank", "the fields are"),
    ("-lco", "LABEL_PRIORITY_FIELD=name", '"a" is not a number'),
    ("-lco", "HATCH_COLOR=blue", "#RRGGBB"),
    ("-dsco", "GRATICULE=5km", "in degrees"),
    ("-dsco", "DEVICE=GRBL", "FORMAT=GCODE"),
    ("-dsco", "ACCELERATION=0", "ACCELERATION"),
    ("-a_srs", "EPSG:4326", "not a longitude"),
])
def test_a_failure_names_its_cause_and_leaves_nothing(flag, option, words):
    assert words in refused("out.hpgl", write("in.gpkg", [SQUARE], name=["a"]), flag, option)
    assert [path.name for path in Path().iterdir()] == ["in.gpkg"]


def test_a_source_that_fails_halfway_or_a_full_disk_is_an_error():
    Path("cut.fgb").write_bytes(COUNTIES.read_bytes()[:600000])
    refused("out.hpgl", "cut.fgb")
    assert not Path("out.hpgl").exists()
    assert "No space" in refused("-f", "PLOT", "/dev/full", COUNTIES)
