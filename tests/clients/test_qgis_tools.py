"""The Processing tools give what the drivers give, from whatever QGIS can show.

QGIS keeps a GeoPackage open under its name, so no two tests load one of the same name.
"""
import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from qgis.core import (NULL, QgsCoordinateReferenceSystem, QgsField, QgsGeometry, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProject, QgsRasterLayer, QgsRasterRange,
                       QgsVectorLayer)
from qgis.PyQt.QtCore import QDate, QDateTime, QTime, QVariant

from support import COUNTIES, DEM, EUROPE, features, line, metadata, ogr2ogr, raster, wander, write
from toolbox import Log, column, memory_layer, shapes, tool

pytestmark = pytest.mark.usefixtures("provider")
TRACKS = [(line(wander(n, 200, start=(0, 300 * n))), f"track {n}") for n in range(4)]
SLOPE = [(f"POINT({x} {y})", x + 0.5) for x in range(11) for y in range(11)]


@pytest.fixture
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.mark.parametrize("name, source, values, options", [
    ("generalize", COUNTIES, dict(TOLERANCE="2km", KEEP_AREA=True), "TOLERANCE=2km,KEEP_AREA=YES"),
    ("generalize", EUROPE, dict(SCALE=2e7, SMOOTH="RELAX", CORNER_ANGLE=50),
     "SCALE=2e7,SMOOTH=RELAX,CORNER_ANGLE=50"),
    ("smooth", EUROPE, dict(METHOD="SPLINE", DIVISIONS=2, TOPOLOGY="NO"),
     "METHOD=SPLINE,DIVISIONS=2,TOPOLOGY=NO"),
    ("contour", DEM, dict(INTERVAL=200, OUTPUT_TYPE="BANDS"), "INTERVAL=200,OUTPUT=BANDS"),
    ("contour", DEM, dict(WINDOW="-84.3,-84.2,36.5,36.6", EXTRA="\nlevels=400/500"),
     "WINDOW=-84.3/36.5/-84.2/36.6,LEVELS=400/500"),
    ("contour", "", dict(QUADRATIC="1/0/1/0/0/0", WINDOW="-2,2,-2,2"),
     "QUADRATIC=1/0/1/0/0/0,WINDOW=-2/-2/2/2"),
])
def test_a_tool_gives_what_its_driver_gives(name, source, values, options):
    made, expected = tool(name, source, **values), QgsVectorLayer(f"{name}:{options}:{source}")
    assert shapes(made) == shapes(expected) != [] and made.crs() == expected.crs()
    assert [f.attributes() for f in made.getFeatures()] == [f.attributes() for f in expected.getFeatures()]


def test_pack_and_plot_write_what_ogr2ogr_writes():
    log = Log()
    tool("pack", EUROPE, "a.hpk", TOLERANCE="5km", EFFORT="FAST")
    tool("plot", EUROPE, "a.hpgl", log, PAPER="A3", FRAME=True, HATCH="YES", LABEL_FIELD="name",
         CRS="EPSG:3035")
    ogr2ogr("b.hpk", EUROPE, "-lco", "TOLERANCE=5km", "-lco", "EFFORT=FAST")
    ogr2ogr("b.hpgl", EUROPE, "-dsco", "PAPER=A3", "-dsco", "FRAME=YES", "-dsco", "CRS=EPSG:3035",
            "-lco", "HATCH=YES", "-lco", "LABEL_FIELD=name")
    assert all(Path("a" + end).read_bytes() == Path("b" + end).read_bytes() for end in (".hpk", ".hpgl"))
    assert any("pen down" in note for note in log.notes)
    assert len(os.listdir()) == 4


def test_temporary_files_have_their_drivers_formats():
    assert metadata(tool("pack", EUROPE, TOLERANCE="9km"))["TOLERANCE"] == "9000m"
    assert "<svg" in Path(tool("plot", EUROPE)).read_text()


def test_a_memory_layer_keeps_its_attributes():
    fields = dict(fid="string", geom="integer", big="long", real="double", flag="boolean", day="date",
                  at="datetime")
    values = ["<b>Łódź</b>", 7, 2**53 + 1, 0.1, True, QDate(2001, 2, 3),
              QDateTime(QDate(2001, 2, 3), QTime(4, 5))]
    layer = memory_layer("LineString?crs=EPSG:32616" + "".join(f"&field={n}:{t}" for n, t in fields.items()),
                         [(TRACKS[0][0], *values), (TRACKS[1][0], *values), ("", *[NULL] * len(values))],
                         "(a) b")
    packed = QgsVectorLayer(tool("pack", layer, TOLERANCE="1"))
    for made in tool("generalize", layer, TOLERANCE="1"), tool("smooth", layer), packed:
        assert made.fields().names() == list(fields) and made.crs() == layer.crs()
        assert [f.attributes() for f in made.getFeatures()] == [f.attributes() for f in layer.getFeatures()]
        assert shapes(made) != shapes(layer) and shapes(made)[2] == []


def test_lists_and_times_come_through():
    layer = memory_layer("LineString?crs=EPSG:32616&field=hour:time&field=tags:string[]&field=runs:integer[]",
                         [(TRACKS[0][0], QTime(4, 5), ["a", "b,c"], [1, 2])])
    made = tool("generalize", layer, TOLERANCE="1")
    assert [f.attributes() for f in made.getFeatures()] == [f.attributes() for f in layer.getFeatures()]


def test_a_json_field_comes_through():
    geometry = dict(type="LineString", coordinates=[[0, 0], [1, 1]])
    feature = dict(type="Feature", geometry=geometry, properties={"tags": {"a": 1}})
    Path("a.geojson").write_text(json.dumps(feature))
    tags, = column(tool("generalize", "a.geojson|geometrytype=LineString", TOLERANCE="1m"), "tags")
    assert json.loads(tags) == {"a": 1}


def test_a_layer_with_no_crs_gains_none_and_keeps_its_measures():
    layer = memory_layer("LineStringM", [("LINESTRING M(0 0 1,90 0 5)",)])
    layer.setCrs(QgsCoordinateReferenceSystem())
    packed = QgsVectorLayer(tool("pack", layer, TOLERANCE="1"))
    made = tool("generalize", layer, TOLERANCE="1")
    assert not packed.crs().isValid() and not made.crs().isValid()
    assert made.wkbType() == layer.wkbType() and next(made.getFeatures()).geometry().vertexAt(1).m() == 5


def test_one_layer_of_a_geopackage_keeps_its_ids():
    ogr2ogr("atlas.gpkg", COUNTIES, "-limit", 3)
    ogr2ogr("atlas.gpkg", EUROPE, "-update", "-preserve_fid", "-where", "FID IN (3, 9)")
    assert column(tool("generalize", "atlas.gpkg|layername=europe", TOLERANCE="5km"), "fid") == [3, 9]
    assert tool("generalize", "atlas.gpkg", TOLERANCE="5km").featureCount() == 3
    tool("pack", "atlas.gpkg|layername=europe", "a.hpk")
    assert [feature.GetFID() for feature in features("a.hpk", "europe")] == [3, 9]


def test_selections_filters_edits_and_virtual_fields_are_honoured(project):
    wkts, names = zip(*TRACKS)
    layer = project.addMapLayer(QgsVectorLayer(write("tracks.gpkg", wkts, name=names)))
    layer.selectByIds([2, 4])
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert column(tool("smooth", selection), "name") == ["track 1", "track 3"]
    layer.setSubsetString("fid = 3")
    assert column(tool("smooth", layer), "fid") == [3]
    layer.setSubsetString("")
    layer.startEditing()
    layer.changeGeometry(1, QgsGeometry.fromWkt("LINESTRING(0 0,5 0,9 0)"))
    assert shapes(tool("generalize", layer, TOLERANCE="1", KEEP_VERTICES=True))[0] == [(0, 0), (9, 0)]
    layer.rollBack()
    layer.addExpressionField("upper(name)", QgsField("loud", QVariant.String))
    assert column(tool("smooth", layer), "loud") == [name.upper() for name in names]
    layer.removeExpressionField(2)
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:2263"))
    assert tool("smooth", layer).crs().authid() == "EPSG:2263"


def test_invalid_polygons_in_a_selection_are_taken(project):
    layer = project.addMapLayer(QgsVectorLayer(str(COUNTIES)))
    layer.selectByExpression("NOT is_valid($geometry)")
    made = tool("generalize", QgsProcessingFeatureSourceDefinition(layer.id(), True), TOLERANCE="2km")
    assert made.featureCount() == layer.selectedFeatureCount() > 0


def test_contours_of_points_take_a_selection_a_boundary_and_breaklines(project):
    points = project.addMapLayer(memory_layer("Point?crs=EPSG:32616&field=h:double", SLOPE))
    common = dict(Z_FIELD="h", INTERVAL=1)
    assert sorted(column(tool("contour", points, **common), "elev")) == list(range(1, 11))
    points.selectByExpression("h < 4")
    selection = QgsProcessingFeatureSourceDefinition(points.id(), True)
    for made in tool("contour", DEM, POINTS=selection, **common), tool("contour", selection, **common):
        assert sorted(column(made, "elev")) == [1, 2, 3]
    ogr2ogr("sides.gpkg", write("other.gpkg", ["POLYGON((0 0,1 0,0 1,0 0))"]))
    ogr2ogr("sides.gpkg", write("site.gpkg", ["POLYGON((2 2,5 2,5 7,2 7,2 2))"]), "-update")
    clipped = tool("contour", points, BOUNDARY="sides.gpkg|layername=site", **common)
    assert sorted(column(clipped, "elev")) == [3, 4, 5] and clipped.extent().height() == pytest.approx(5)
    wall = memory_layer("LineStringZ?crs=EPSG:32616", [("LINESTRING Z(5.5 1 20.5,5.5 9 20.5)",)])
    assert 20 in column(tool("contour", points, BREAKLINES=wall, **common), "elev")


def test_contours_of_one_layer_of_several_and_of_a_table_in_memory():
    ogr2ogr("survey.gpkg", write("high.gpkg", [wkt for wkt, _ in SLOPE], h=[h for _, h in SLOPE]))
    ogr2ogr("survey.gpkg", write("bare.gpkg", [wkt for wkt, _ in SLOPE]), "-update")
    assert tool("contour", "survey.gpkg|layername=high", Z_FIELD="h", INTERVAL=1).featureCount() == 10
    with pytest.raises(QgsProcessingException, match="Z_FIELD"):
        tool("contour", "survey.gpkg|layername=bare", Z_FIELD="h")
    table = memory_layer("None?field=x:double&field=y:double&field=z:double",
                         [("", n % 5, n // 5, n % 5 + 0.5) for n in range(25)])
    assert sorted(column(tool("contour", table, INTERVAL=1), "elev")) == [1, 2, 3, 4]


def test_a_table_is_read_by_the_driver_itself():
    Path("survey.txt").write_text("".join(f"{n} {n // 5} {n % 5} {n % 5 + 0.5} a note\n" for n in range(25)))
    made = tool("contour", "survey.txt", COLUMNS="PNEZD", INTERVAL=1, CRS="EPSG:32616")
    assert sorted(column(made, "elev")) == [1, 2, 3, 4] and made.crs().authid() == "EPSG:32616"


@pytest.mark.parametrize("path", ["a.tif", "/vsimem/a.tif"])
def test_a_raster_is_contoured_as_qgis_shows_it(path):
    heights = np.tile(np.arange(8.0) + 0.5, (8, 1))
    heights[:, 7] = 99
    layer = QgsRasterLayer(raster(path, heights, (0, 1, 0, 8, 0, -1)))
    assert max(column(tool("contour", layer, INTERVAL=1), "elev")) > 90
    layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(99, 99)])
    assert sorted(column(tool("contour", layer, INTERVAL=1), "elev")) == [1, 2, 3, 4, 5, 6]


@pytest.mark.parametrize("output", ["TEMPORARY_OUTPUT", "lines.shp", "lines.gpkg"])
def test_contours_load_with_index_lines_and_labels(project, output):
    import processing
    from qgis.core import QgsExpression, QgsFeatureRequest
    processing.runAndLoadResults("hyperline:contour", dict(INPUT=str(DEM), INTERVAL=100, OUTPUT=output))
    layer, = project.mapLayers().values()
    index, others = layer.renderer().rootRule().children()
    labelled, = layer.labeling().rootRule().children()
    assert index.symbol().width() > 2 * others.symbol().width() and others.isElse() and layer.labelsEnabled()
    for rule in index, labelled:
        chosen = layer.getFeatures(QgsFeatureRequest(QgsExpression(rule.filterExpression())))
        assert {feature["elev"] for feature in chosen} == {500, 1000}


def test_a_packed_file_loads_when_it_is_done(project):
    import processing
    processing.runAndLoadResults("hyperline:pack", dict(INPUT=str(EUROPE), TOLERANCE="9km", OUTPUT="a.hpk"))
    assert [layer.source() for layer in project.mapLayers().values()] == ["a.hpk"]


def test_bands_load_with_a_tint_each():
    layer = tool("contour", DEM, INTERVAL=200, OUTPUT_TYPE="BANDS")
    categories = layer.renderer().categories()
    assert len({category.symbol().color().name() for category in categories}) == len(categories) == 5


def test_several_layers_go_by_their_names_in_qgis():
    tracks = [memory_layer("LineString?crs=EPSG:32616&field=name:string", [row], "<tracks>")
              for row in TRACKS[:2]]
    roads = QgsVectorLayer(write("roads.gpkg", [TRACKS[2][0]]), "main roads")
    tool("pack", tracks[0], "a.hpk", MORE_LAYERS=[tracks[1], roads], TOLERANCE="1",
         EXTRA="FOR_main roads=TOLERANCE=3")
    layers = [QgsVectorLayer(f"a.hpk|layername={name}") for name in ("<tracks>", "<tracks>_2", "main roads")]
    assert [next(layer.getFeatures()).attributes() for layer in layers] == [["track 0"], ["track 1"], [1]]
    assert [metadata("a.hpk", n)["TOLERANCE"] for n in range(3)] == ["1", "1", "3"]
    tool("plot", roads, "a.hpgl", MORE_LAYERS=tracks[:1], EXTRA="FOR_<tracks>=PEN=5")
    assert {feature["pen"] for feature in features("a.hpgl")} == {1, 5}


def test_notes_and_progress_reach_the_log():
    log = Log()
    tool("generalize", EUROPE, log=log, SCALE=2e7, MIN_SIZE="1mm")
    assert any("left out" in warning.lower() or "dropped" in warning for warning in log.warnings)
    assert any(34 < share < 66 for share in log.shares) and log.shares[-1] == 100


@pytest.mark.parametrize("name, output, values, cause", [
    ("generalize", "a.gpkg", dict(), "TOLERANCE"),
    ("generalize", "a.gpkg", dict(TOLERANCE="wide"), "TOLERANCE=wide"),
    ("smooth", "a.gpkg", dict(EXTRA="SPEED=9"), "unknown option SPEED"),
    ("pack", "a.hpk", dict(TOLERANCE="-1"), "TOLERANCE=-1"),
    ("pack", "a.gpkg", dict(), "not named as one"),
    ("plot", "a.hpgl", dict(LABEL_FIELD="nothing"), "nothing"),
])
def test_a_failure_gives_its_cause_and_leaves_the_old_output(name, output, values, cause):
    ogr2ogr(output, EUROPE, "-limit", 1)
    before = Path(output).read_bytes()
    with pytest.raises(QgsProcessingException, match=cause) as failure:
        tool(name, EUROPE, output, **values)
    assert "Traceback" not in str(failure.value) and "`HPK'" not in str(failure.value)
    assert os.listdir() == [output] and Path(output).read_bytes() == before


@pytest.mark.parametrize("name, output, past", [("generalize", "a.gpkg", 34), ("pack", "a.hpk", 50)])
def test_cancelling_leaves_the_old_output(name, output, past):
    Path(output).write_text("old")
    log = Log(cancel_at=past)
    with pytest.raises(QgsProcessingException, match="^Cancelled"):
        tool(name, COUNTIES, output, log, TOLERANCE="2km")
    assert os.listdir() == [output] and Path(output).read_text() == "old"


def test_a_file_can_be_packed_over_itself_and_keeps_its_mode():
    ogr2ogr("a.hpk", EUROPE, "-lco", "TOLERANCE=1km")
    shutil.copy("a.hpk", "b.hpk")
    os.chmod("a.hpk", 0o600)
    tool("pack", "a.hpk", "a.hpk", TOLERANCE="4km")
    assert metadata("a.hpk")["TOLERANCE"] == "5000m" and len(features("a.hpk")) == len(features("b.hpk"))
    assert os.stat("a.hpk").st_mode & 0o777 == 0o600


def test_a_map_is_generalized_together_with_rules_for_each_layer(project):
    import processing
    border = wander(3, 200)
    rows = [(line(border),), (line([(900, 0), (902, 0)]),)]
    land, river = (memory_layer("LineString?crs=EPSG:32616", own, name)
                   for own, name in ((rows, "land"), ([(line(border[50:150]),),
                                                       (line([(0, 900), (2, 900)]),)], "small river")))
    processing.runAndLoadResults("hyperline:generalizemap", dict(
        INPUT=land, MORE_LAYERS=[river], TOLERANCE="2m", EXTRA="FOR_small river=MIN_SIZE=5m",
        OUTPUT="map.gpkg"))
    made = {layer.name(): shapes(layer) for layer in project.mapLayers().values()}
    assert [len(made[name]) for name in ("land", "small river")] == [2, 1]
    assert set(made["small river"][0]) < set(made["land"][0]) and len(made["land"][0]) < 50


def test_a_raster_of_classes_is_generalized_and_what_goes_is_listed():
    classes = np.ones((12, 12))
    classes[:, 6:], classes[2, 2] = 2, 3
    values = dict(RASTER=raster("classes.tif", classes), TOLERANCE="0.1", MIN_SIZE="3")
    assert sorted(column(tool("generalize", None, **values), "class")) == [1, 2]
    gone = tool("generalize", None, OUTPUT_TYPE="OMITTED", **values)
    assert (column(gone, "class"), column(gone, "rule")) == ([3], ["MIN_SIZE"])
