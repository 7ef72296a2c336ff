"""True curves into a plot, arcs out of it, and drawings that keep their coordinates."""
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal
from scipy.spatial import cKDTree
from shapely.geometry import LineString

from oracle import decoders
from oracle.motion import Machine
from plots import FULL, bounds, box, drawn, ink, length, plot, warnings
from support import features, line, ogr2ogr, points, refused, run, wander, write

FORMATS = ["out.gcode", "out.hpgl", "out.svg"]
KEPT = ["KEEP_COORDINATES=YES"]
ARCS = ["CIRCULARSTRING(10 50,30 70,50 50)", "CURVEPOLYGON(CIRCULARSTRING(70 50,110 50,70 50))",
        "COMPOUNDCURVE((10 30,30 30),CIRCULARSTRING(30 30,40 20,30 10),(30 10,10 10))"]


def samples(strokes, step=0.01):
    found = []
    for _, vertices in strokes:
        passed = np.cumsum([0, *np.hypot(*np.diff(vertices, axis=0).T)])
        steps = np.append(np.arange(0, passed[-1], step), passed[-1])
        found.append(np.column_stack([np.interp(steps, passed, axis) for axis in vertices.T]))
    return np.concatenate(found)


def distance(strokes, others):
    """Both ways, and at most 0.005 too large."""
    a, b = samples(strokes), samples(others)
    return max(cKDTree(a).query(b)[0].max(), cKDTree(b).query(a)[0].max())


def off_circle(strokes, radius):
    """For strokes that hold the top of a circle, midway between their sides."""
    left, _, right, top = bounds(strokes)
    offsets = np.hypot(*(samples(strokes, 0.5) - [(left + right) / 2, top - radius]).T) - radius
    return np.ptp(offsets)


def moves():
    return re.findall(r"^G([123]) X", Path("out.gcode").read_text(), re.M)


@pytest.mark.parametrize("sheet,scale", [
    (["SCALE=500"], 500), ([], 400), (["EXTENT=-105/1990/105/2010"], 400),
    (["SCALE=500", "TOLERANCE=5cm"], 500),
])
def test_the_tolerance_holds_against_a_true_curve(sheet, scale):
    road = "CIRCULARSTRING(-100 1997.4984355438178,0 2000,100 1997.4984355438178)"
    assert off_circle(drawn([road], ["PAPER=A2", *sheet]), 2e6 / scale) < 0.1


def test_curves_and_straight_features_keep_their_order_and_their_pens():
    strokes = drawn([line([(0, 0), (9, 0)]), ARCS[1], "POINT(5 5)", ARCS[0]], [FULL], ["PEN_FIELD=pen"],
                    pen=[1, 2, 3, 4])
    assert [length([each]) for each in strokes] == pytest.approx([9, 40 * np.pi, 4.7, 20 * np.pi], abs=0.1)


def test_true_arcs_come_out_as_they_went_in():
    drawn(ARCS, [*KEPT, "ARCS=YES", "DEVICE=GRBL"], name="out.gcode", epsg=None)
    assert len(moves()) == 6 and moves().count("1") == 2 and "\nG17\n" in Path("out.gcode").read_text()
    offsets = np.array(re.findall(r"I(\S+) J(\S+)", Path("out.gcode").read_text()), float)
    assert sorted(np.hypot(*offsets.T)) == pytest.approx([10, 20, 20, 20], abs=0.001)


@pytest.mark.parametrize("tolerance", [0.05, 0.2])
@pytest.mark.parametrize("name", FORMATS)
def test_arcs_keep_the_tolerance_and_the_limits(name, tolerance):
    wave = np.linspace(0, 100, 2000)
    lines = [np.column_stack([wave, 2 + 2 * np.sin(wave**1.3 / 5)]), wander(2, 300, 0.15, (50, 40)),
             np.column_stack([wave, 80 - wave**2 / 4000]), wander(3, 80, 0.6, (50, 110))]
    sheet = [*KEPT, "ARCS=YES", "PEN_WIDTH=0", f"PAPER_TOLERANCE={tolerance}"]
    strokes = drawn(list(map(line, lines)), sheet, name=name, epsg=None)
    assert distance(strokes, [(1, each) for each in lines]) < tolerance + 0.001
    assert bounds(strokes).min() >= -1e-9 and re.search(r"G2|AA| A\d", Path(name).read_text())
    assert name != "out.hpgl" or max(map(len, Path(name).read_text().splitlines())) < 60


@pytest.mark.parametrize("device", [[], ["DEVICE=HP7475A", "ORIENTATION=PORTRAIT"]])
def test_our_reader_and_hp2xx_follow_the_arcs(device):
    source = write("in.gpkg", [*ARCS, line(wander(4, 200, 0.2))])
    strokes = plot(source, [FULL, "ARCS=YES", *device], name="out.hpgl")
    assert distance(strokes, plot(source, [FULL, "PAPER_TOLERANCE=0.01", *device], name="fine.hpgl")) < 0.125
    assert distance(strokes, [(1, points(feature)) for feature in features("out.hpgl")]) < 0.01
    run("hp2xx", "-q", "-t", "-m", "gpt", "-f", "out.gpt", "out.hpgl")
    theirs = [decoders.numbers(re.sub("#.*", "", block)).reshape(-1, 2)
              for block in Path("out.gpt").read_text().split("\n\n")]
    theirs = [(1, each) for each in theirs if len(each) > 1]
    shift = bounds(strokes)[:2] - bounds(theirs)[:2]
    assert distance(strokes, [(1, each + shift) for _, each in theirs]) < 0.03


def test_arcs_save_moves_and_the_report_follows_them(capfd):
    angles = np.linspace(0, 40 * np.pi, 20000)
    radii = 5 + angles / 3 + np.sin(9.3 * angles) / 2
    source = write("in.gpkg", [line(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]))])
    counts, times = [], []
    for word in "NO", "YES":
        strokes = plot(source, [FULL, "DEVICE=GRBL", "PAPER_TOLERANCE=0.05", f"ARCS={word}"],
                       name="out.gcode")
        report = capfd.readouterr().err
        metres, minutes, seconds = re.search(r"down (\S+) m.* (\d+) min (\d+) s", report).groups()
        counts.append(len(moves()))
        times.append(Machine().seconds(Path("out.gcode").read_text()))
        assert 60 * int(minutes) + int(seconds) == pytest.approx(times[-1], rel=0.05)
        assert 1000 * float(metres) == pytest.approx(length(strokes), abs=1)
    assert counts[1] < 0.35 * counts[0] and times[1] < times[0]


def test_a_wide_line_stays_solid_with_arcs():
    strokes = drawn([line(wander(1, 100, 0.3, (60, 60)))], [*KEPT, "ARCS=YES"], ["WIDTH=1.2"], epsg=None)
    band = LineString(wander(1, 100, 0.3, (60, 60))).buffer(0.5, cap_style=2)
    assert band.difference(ink(strokes).buffer(0.15, 4)).area < 0.02


@pytest.mark.parametrize("name,options", [("out.steps", []), ("out.hpgl", ["PAPER_TOLERANCE=0.02"])])
def test_arcs_that_cannot_be_drawn_are_named(name, options):
    assert "ARCS has no effect" in warnings(write("in.gpkg", ARCS), [FULL, "ARCS=YES", *options], name=name)
    assert length(decoders.read(name)) == pytest.approx(70 * np.pi + 40, rel=0.06)


@pytest.mark.parametrize("corners,options,expected", [
    ((0, 0, 400, 30), [], (0, 0, 400, 30)), ((-20, -10, 20, 10), [], (-20, -10, 20, 10)),
    ((1, 1, 4, 3), ["DATA_UNIT=in"], (25.4, 25.4, 101.6, 76.2)),
    ((8, 8, 90, 40), ["SCALE=2"], (4, 4, 45, 20)), ((5, 5, 5.1, 5.1), [], (5, 5, 5.1, 5.1)),
])
def test_a_part_keeps_its_coordinates(corners, options, expected):
    strokes = drawn([box(*corners)], [*KEPT, "PEN_WIDTH=0.2", "PAPER_TOLERANCE=0.02", *options],
                    name="out.gcode", epsg=None)
    assert bounds(strokes) == pytest.approx(expected, abs=0.013)


def test_a_part_that_is_out_of_reach_is_refused_and_not_moved():
    source = write("in.gpkg", [box(-5, 0, 90, 40)], None)
    assert "from -5/0 to 90/40 mm, and there is room from 0/0" in refused(
        "out.gcode", source, "-dsco", *KEPT, "-dsco", "LIMITS=0/0/200/200")


def dxf(entity, units=4):
    header = f"0 SECTION 2 HEADER 9 $INSUNITS 70 {units} 0 ENDSEC"
    words = f"{header} 0 SECTION 2 ENTITIES 0 {entity} 0 ENDSEC 0 EOF"
    Path("in.dxf").write_text("\n".join([*words.split(), ""]))
    return "in.dxf"


def test_a_circle_in_a_dxf_is_true_and_in_the_files_unit():
    said = ogr2ogr("out.svg", dxf("CIRCLE 8 0 10 300 20 300 40 250"), "-dsco", "SCALE=1", "-dsco", "PAPER=A1",
                   "-dsco", "PAPER_TOLERANCE=0.05mm")
    strokes = decoders.read("out.svg")
    assert "units of 1 mm" in said and "STEPSIZE" not in said and len(strokes) == 1
    assert abs(np.hypot(*(samples(strokes, 0.5) - [420.5, 297]).T) - 250).max() < 0.05


def test_a_dxfs_coarse_chords_are_named_with_what_to_set():
    source = dxf("LWPOLYLINE 8 0 100 AcDbPolyline 90 3 10 0 20 0 42 0.5 10 16 20 0 10 16 20 4", units=1)
    [step] = re.findall(r"OGR_ARC_STEPSIZE (\S+)", warnings(source, ["SCALE=1", "PAPER=A2"]))
    gdal.SetConfigOption("OGR_ARC_STEPSIZE", step)
    try:
        assert "STEPSIZE" not in warnings(source, ["SCALE=1", "PAPER=A2"])
    finally:
        gdal.SetConfigOption("OGR_ARC_STEPSIZE", None)


def test_a_dxf_that_another_thread_has_open_does_not_count():
    """That thread may close it at any moment, so it must not even be looked at."""
    inches = Path(dxf("LINE 10 0 20 0 11 1 21 0", units=1)).rename("other.dxf")
    with ThreadPoolExecutor(1) as other_thread:
        held_open = other_thread.submit(gdal.OpenEx, str(inches)).result()
    assert "units of 10 mm" in warnings(dxf("LINE 10 0 20 0 11 5 21 0", units=5), ["SCALE=1"])
    assert held_open.GetLayerCount() == 1


def test_the_inches_of_gdals_own_template_are_not_believed():
    gdal.VectorTranslate("in.dxf", write("in.gpkg", [line([(0, 0), (100, 0)])]))
    assert length(plot("in.dxf", [FULL])) == pytest.approx(100)


@pytest.mark.parametrize("tolerance", ["0.1mm", "0.01mm"])
def test_the_fillets_of_a_plate_start_at_their_tangents(tolerance):
    plate = ("COMPOUNDCURVE((10 0,110 0),CIRCULARSTRING(110 0,118 4,120 10),(120 10,120 70),"
             "CIRCULARSTRING(120 70,118 76,110 80),(110 80,10 80),CIRCULARSTRING(10 80,2 76,0 70),"
             "(0 70,0 10),CIRCULARSTRING(0 10,2 4,10 0))")
    ogr2ogr("plate.gcode", write("in.gpkg", [plate]), "-dsco", "KEEP_COORDINATES=YES", "-dsco", "ARCS=YES",
            "-dsco", "SCALE=1000", "-dsco", f"PAPER_TOLERANCE={tolerance}")
    with open("plate.gcode") as program:
        ends = re.findall(r"^G1 X(\S+) Y(\S+)", program.read(), re.MULTILINE)
    assert len(ends) == 4
    assert {float(value) for end in ends for value in end} <= {0, 10, 70, 80, 110, 120}
