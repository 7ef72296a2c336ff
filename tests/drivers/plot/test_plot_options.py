"""No option is passed over in silence."""
import gzip
from pathlib import Path

import pytest

from plots import SQUARE, layers, warnings
from support import features, line, ogr2ogr, points, refused, write

ROAD = line([(0, 0), (900, 0)])


@pytest.mark.parametrize("option,words", [("SERVO_DOWN=90", "M3 S90"), ("SERVO_UP=9", "M3 S9\n")])
def test_a_servos_value_implies_the_servo(option, words):
    assert not warnings(write("in.gpkg", [SQUARE]), [option], name="out.gcode")
    assert words in Path("out.gcode").read_text() and "Z" not in Path("out.gcode").read_text()


@pytest.mark.parametrize("name,options", [
    ("out.hpgl", "SERVO_DOWN=9"), ("out.svg", "GCODE_HEADER=G28"), ("out.steps", "FEED=900"),
    ("out.hpgl", "SHOW_TRAVEL=YES"), ("out.hpgl", "PEN_COLORS=#000000"), ("out.svg", "FRAME_PEN=2"),
    ("out.gcode", "SERVO_DOWN=9 PEN_LIFT=Z"), ("out.gcode", "Z_UP=9 SERVO_DOWN=9"), ("out.gcode", "DWELL=1"),
    ("out.gcode", "Z_UP=9 GCODE_PEN_UP=M5"), ("out.gcode", "PLUNGE_FEED=9 GCODE_PEN_DOWN=M3"),
    ("out.svg", "PAPER_TOLERANCE=1 TOLERANCE=1m"), ("out.svg", "GRID=YES GRATICULE=YES"),
    ("out.svg", "ACCELERATION=9 REPORT=NO"), ("out.svg", "ORIENTATION=AUTO AXES=YES"),
])
def test_a_sheets_option_with_no_effect_is_named(name, options):
    said = warnings(write("in.gpkg", [SQUARE]), options.split(), name=name)
    assert said.startswith(f"PLOT: {options.split('=')[0]} has no effect") and "\n" not in said


@pytest.mark.parametrize("shape,options", [
    (ROAD, "HATCH=YES"), (ROAD, "MASK=YES"), (SQUARE, "HATCH_SPACING=2"), (SQUARE, "MARKER=PLUS"),
    ("POINT(0 0)", "MARKER_SIZE=2 MARKER=DOT"), ("POINT(0 0)", "DASH=3/1"), (ROAD, "LABEL_SIZE=3"),
    (ROAD, "LABEL_ANGLE=9 LABEL_FIELD=name"), (SQUARE, "LABEL_SPACING=9 LABEL_FIELD=name"),
    (ROAD, "LEGEND_TEXT=Road"), (ROAD, "COLOR=#FF0000 PEN=2"), (ROAD, "PEN=2 PEN_FIELD=name"),
    (ROAD, "DEPRESSION_TICKS=YES"),
])
def test_a_layers_option_with_no_effect_is_named(shape, options):
    said = warnings(write("in.gpkg", [shape], name=["A"]), [], options.split())
    assert said.startswith(f"PLOT: {options.split('=')[0]} has no effect") and "\n" not in said


def test_an_option_for_every_layer_needs_an_effect_on_only_one():
    source = layers(roads=write("a.gpkg", [ROAD]), woods=write("b.gpkg", [SQUARE]))
    assert not warnings(source, [], ["HATCH=YES", "HATCH_ANGLE=9"])
    assert "HATCH has no effect on layer roads" in warnings(source, [], ["FOR_roads=HATCH=YES"])


@pytest.mark.parametrize("name,options", [("a.pdf", []), ("a.DXF", ["-dsco", "FORMAT=SVG"]),
                                          ("a.svg", ["-dsco", "FORMAT=GCODE"])])
def test_another_formats_extension_is_refused(name, options):
    assert "extension" in refused("-f", "PLOT", name, write("in.gpkg", [SQUARE]), *options)
    assert not Path(name).exists()


@pytest.mark.parametrize("name,options", [("a.svgz", ["-dsco", "FORMAT=SVG"]), ("a.svg.gz", [])])
def test_a_compressed_plot_has_the_format_of_the_name_inside(name, options):
    ogr2ogr("-f", "PLOT", "/vsigzip/" + name, write("in.gpkg", [SQUARE]), *options)
    assert b"<svg" in gzip.decompress(Path(name).read_bytes())


def test_an_extension_of_the_users_own_is_taken():
    warnings(write("in.gpkg", [SQUARE]), ["FORMAT=GCODE"], name="job.txt")
    assert Path("job.txt").read_text().startswith("G21")


@pytest.mark.parametrize("scale,denominator", [("1in=40ft", 480), ("1/4in=1ft", 48), ("1\"=100'", 1200),
                                               ("4cm=1km", 25000)])
def test_a_scale_can_be_given_as_two_lengths(scale, denominator, capfd):
    warnings(write("in.gpkg", [line([(0, 0), (5, 0)])]), [f"SCALE={scale}"])
    assert f"scale 1:{denominator} " in capfd.readouterr().err


@pytest.mark.parametrize("scale,denominator", [("1:500,000", 500000), ("2,500", 2500), ("1:25 000", 25000),
                                               ("1:1,250,000", 1250000), ("1:12,500.5", 12500.5)])
def test_a_scale_can_have_its_thousands_set_apart(scale, denominator, capfd):
    warnings(write("in.gpkg", [line([(0, 0), (5, 0)])]), [f"SCALE={scale}"])
    assert f"scale 1:{denominator} " in capfd.readouterr().err


@pytest.mark.parametrize("scale", ["1:2,5", "1:0,500", "1:5000,000", "1:1,000 000", "1:1,000000"])
def test_a_comma_that_sets_no_thousands_apart_is_refused(scale):
    assert "a scale such as" in refused("out.svg", write("in.gpkg", [ROAD]), "-dsco", f"SCALE={scale}")


def test_inside_a_prefix_a_comma_ends_the_scale():
    source = write("in.gpkg", [line([(0, 0), (50, 0.04), (100, 0)])])
    assert "without commas" in refused("out.gpkg", f"GENERALIZE:SCALE=500,000:{source}")


def test_such_a_scale_works_inside_a_prefix_and_needs_its_units():
    source = write("in.gpkg", [line([(0, 0), (50, 0.04), (100, 0), (150, 0.06), (200, 0)])])
    assert len(points(features(f"GENERALIZE:SCALE=1in=40ft:{source}")[0])) == 3
    assert "1in=40ft" in refused("out.svg", source, "-dsco", "SCALE=1=40")
