"""An option that is mistyped, absurd or without effect is never passed over in silence."""
from pathlib import Path

import pytest
from osgeo import gdal

from support import EUROPE, features, run, write


def warnings_of(name):
    heard = []
    gdal.PushErrorHandler(lambda level, number, text: heard.append(text))
    try:
        assert gdal.OpenEx(name)
    finally:
        gdal.PopErrorHandler()
    return heard


@pytest.fixture
def sources():
    write("lines.gpkg", ["LINESTRING(0 0,5 2,10 0)"])
    gdal.VectorTranslate("lines.shp", "lines.gpkg")
    Path("rows.csv").write_text("x,y,z,name,code\n0,0,1,a,007\n1,2,2.5,b,1\n,,,c,2\n3,3,3,d,3\n")


@pytest.mark.parametrize("key,advice", [
    ("tolerence", "did you mean TOLERANCE?"),
    ("SCLAE", "did you mean SCALE?"),
    ("MINSIZE", "did you mean MIN_SIZE?"),
    ("KEEP", "did you mean KEEP_AREA, KEEP_FEATURES or KEEP_VERTICES?"),
    ("FOR_europe=LEGABLE", "did you mean LEGIBLE?"),
    ("ZOOM", '"ogrinfo --format GENERALIZE" lists the options'),
])
def test_an_unknown_option_is_answered_with_the_nearest_names(key, advice):
    with pytest.raises(RuntimeError) as refusal:
        gdal.OpenEx(f"GENERALIZE:SCALE=1000,{key}=1:{EUROPE}")
    assert str(refusal.value).endswith("; " + advice)


@pytest.mark.parametrize("name,warning", [
    ("GENERALIZE:TOLERANCE=1,PAPER_TOLERANCE=1mm:lines.shp", "PAPER_TOLERANCE has no effect without SCALE"),
    ("GENERALIZE:TOLERANCE=1,SCALE=5000:lines.shp", "SCALE has no effect beside TOLERANCE"),
    ("GENERALIZE:TOLERANCE=1,CORNER_ANGLE=30:lines.shp", "CORNER_ANGLE has no effect without SMOOTH"),
    ("GENERALIZE:TOLERANCE=1,KEEP_FEATURES=YES:lines.shp", "KEEP_FEATURES has no effect without MIN_SIZE"),
    ("GENERALIZE:TOLERANCE=1,FOR_lines=KEEP_AREA=YES:lines.shp", "KEEP_AREA has no effect on a layer"),
    ("GENERALIZE:TOLERANCE=1,Z_TOLERANCE=1:lines.shp", "Z_TOLERANCE has no effect on a layer with no Z"),
    ("GENERALIZE:TOLERANCE=1:rows.csv", "TOLERANCE has no effect on a layer with no geometry"),
    ("SMOOTH:FAIR_PASSES=3:lines.shp", "FAIR_PASSES has no effect without FAIR"),
    ("SMOOTH:DECIMAL=COMMA:lines.shp", "DECIMAL has no effect on a layer that has geometry"),
    ("SMOOTH:OUTPUT=KNOTS,DIVISIONS=4:lines.shp", "DIVISIONS has no effect with OUTPUT=KNOTS"),
    ("SMOOTH:POINTS=JOIN:lines.shp", "POINTS has no effect on lines"),
    ("GENERALIZE:SCALE=50000,TOLERANCE=0.3mm,LEGIBLE=YES:lines.shp", "write PAPER_TOLERANCE=0.3mm"),
    ("GENERALIZE:SCALE=50000,MIN_SIZE=2cm:lines.shp", "on paper, write MIN_SIZE=20mm"),
    ("GENERALIZE:SCALE=500,MIN_WIDTH=300mm:lines.shp", "on the ground, write MIN_WIDTH=0.3m"),
    ("GENERALIZE:SCALE=500,MIN_SIZE=5km:lines.shp", "is 10000 mm on paper at 1:500"),
    ("SMOOTH:SCALE=50000,MAX_DEVIATION=0.2mm:lines.shp", "on paper, write MAX_DEVIATION=10m"),
])
def test_an_idle_or_absurd_option_draws_one_warning(sources, name, warning):
    heard = warnings_of(name)
    assert len(heard) == 1 and warning in heard[0]


@pytest.mark.parametrize("options", [
    "TOLERANCE=1,CORNER_ANGLE=80.0,KEEP_FEATURES=NO,PAPER_TOLERANCE=0.1mm",
    "TOLERANCE=1,SCALE=5000,MIN_SIZE=20mm",
    "SCALE=5000,LEGIBLE=YES,KEEP_FEATURES=YES,CORNER_ANGLE=30",
    "SCALE=5000,FOR_lines=TOLERANCE=1,KEEP_AREA=YES",
])
def test_a_default_or_an_option_that_one_layer_uses_draws_none(sources, options):
    Path("map").mkdir()
    gdal.VectorTranslate("map/lines.shp", "lines.shp")
    gdal.VectorTranslate("map/areas.shp", write("areas.gpkg", ["POLYGON((0 0,9 0,9 9,0 0))"]))
    assert warnings_of(f"GENERALIZE:{options}:map") == []


@pytest.mark.parametrize("name", ["rows.csv", "rows.xlsx"])
def test_the_points_of_a_table_can_be_kept(sources, name):
    gdal.VectorTranslate("rows.xlsx", "rows.csv")
    rows = features("SMOOTH:" + name, POINTS="KEEP")
    assert [row.geometry().GetPoint() for row in rows] == [(0, 0, 1), (1, 2, 2.5), (3, 3, 3)]
    assert [(row["z"], row["name"], row["code"]) for row in rows[:2]] == [(1, "a", "007"), (2.5, "b", "1")]


def test_heights_that_are_padded_with_zeros_are_kept_with_their_points():
    Path("padded.csv").write_text("x,y,z\n1,2,012.5\n3,4,113.5\n")
    assert [row.geometry().GetZ() for row in features("SMOOTH:padded.csv", POINTS="KEEP")] == [12.5, 113.5]


def test_ogrinfo_gives_the_real_error_alone():
    errors = run("ogrinfo", f"GENERALIZE:{EUROPE}", status=1).stderr
    assert errors.count("ERROR") == 1 and "needs TOLERANCE or SCALE" in errors
