"""A source passes whole or the job fails, by whichever way it is read, and a failed job leaves nothing."""
import ctypes
import os
import sys
from pathlib import Path

import pytest
from osgeo import gdal

from support import COUNTIES, EUROPE, features, metadata, ogr2ogr, refused, run, shapes

TOWN = """<?xml version="1.0"?><osm version="0.6">
<node id="1" lat="60.0" lon="25.0"><tag k="place" v="town"/></node><node id="2" lat="60.0" lon="25.01"/>
<node id="3" lat="60.01" lon="25.01"/><node id="4" lat="60.01" lon="25.0"/>{padding}
<way id="10"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/></way>
<way id="11"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="1"/>
<tag k="landuse" v="forest"/></way>
<relation id="20"><member type="way" ref="10" role=""/><tag k="type" v="route"/></relation></osm>"""
TOWN_COUNTS = {"points": 1, "lines": 1, "multilinestrings": 1, "multipolygons": 1, "other_relations": 0}


def counts(dataset):
    layers = map(dataset.GetLayer, range(dataset.GetLayerCount()))
    return {layer.GetName(): sum(1 for _ in layer) for layer in layers}


def cut_counties():
    Path("cut.fgb").write_bytes(COUNTIES.read_bytes()[:400000])
    return "cut.fgb"


@pytest.mark.parametrize("prefix,topology", [("GENERALIZE:SCALE=10000,", "YES"), ("SMOOTH:", "MAP"),
                                             ("GENERALIZE:SCALE=10000,", "NO")])
def test_every_layer_of_an_osm_file_passes(prefix, topology):
    Path("town.osm").write_text(TOWN.format(padding=""))
    dataset = gdal.OpenEx(f"{prefix}TOPOLOGY={topology}:town.osm")
    assert counts(dataset) == TOWN_COUNTS == counts(dataset)
    copy = gdal.VectorTranslate("", f"{prefix}TOPOLOGY={topology}:town.osm", format="Memory",
                                layers=["lines", "multipolygons"])
    assert counts(copy) == {"lines": 1, "multipolygons": 1}


def test_an_osm_file_passes_whole_from_a_pipe():
    beyond_gdals_buffer = "<!-- padding -->\n" * 100000
    ogr2ogr("a.gpkg", "GENERALIZE:SCALE=10000:/vsistdin/",
            input=TOWN.format(padding=beyond_gdals_buffer).encode())
    assert counts(gdal.OpenEx("a.gpkg")) == TOWN_COUNTS


@pytest.mark.parametrize("topology", ["YES", "MAP", "NO"])
def test_every_layer_of_an_osm_file_is_packed(topology):
    Path("town.osm").write_text(TOWN.format(padding=""))
    gdal.VectorTranslate("a.hpk", "town.osm", layerCreationOptions=["SCALE=10000", f"TOPOLOGY={topology}"])
    assert counts(gdal.OpenEx("a.hpk")) == TOWN_COUNTS


class ArrowArray(ctypes.Structure):
    _fields_ = [("length", ctypes.c_int64), ("rest", ctypes.c_int64 * 7),
                ("release", ctypes.CFUNCTYPE(None, ctypes.c_void_p)), ("private_data", ctypes.c_void_p)]


class ArrowStream(ctypes.Structure):
    _fields_ = [("get_schema", ctypes.c_void_p),
                ("get_next", ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)),
                ("get_last_error", ctypes.CFUNCTYPE(ctypes.c_char_p, ctypes.c_void_p)),
                ("release", ctypes.CFUNCTYPE(None, ctypes.c_void_p)), ("private_data", ctypes.c_void_p)]


def rows_by_arrow(name, sql):
    """As pyogrio and DuckDB do, this heeds only what the stream returns."""
    dataset = gdal.OpenEx(name)
    layer = dataset.ExecuteSQL(sql) if sql else dataset.GetLayer(0)
    library = ctypes.CDLL(gdal.GetDriverByName("HPK").GetMetadataItem("HYPERLINE_PLUGIN"))
    stream, batch, rows = ArrowStream(), ArrowArray(), 0
    assert library.OGR_L_GetArrowStream(ctypes.c_void_p(int(layer.this)), ctypes.byref(stream), None) & 1
    try:
        while stream.get_next(ctypes.byref(stream), ctypes.byref(batch)) == 0:
            if not batch.release:
                return rows
            rows += batch.length
            batch.release(ctypes.byref(batch))
        raise OSError(stream.get_last_error(ctypes.byref(stream)).decode())
    finally:
        stream.release(ctypes.byref(stream))
        if sql:
            dataset.ReleaseResultSet(layer)


@pytest.mark.parametrize("sql", [None, "select * from counties where name <> ''"])
def test_the_arrow_stream_fails_where_reading_does(sql):
    gdal.VectorTranslate("a.hpk", str(COUNTIES), layerCreationOptions=["TOLERANCE=2km", "TOPOLOGY=NO"])
    assert rows_by_arrow("a.hpk", sql) == 3107
    damaged = bytearray(Path("a.hpk").read_bytes())
    damaged[len(damaged) // 2] ^= 1
    Path("a.hpk").write_bytes(damaged)
    with pytest.raises(OSError, match="damaged"):
        rows_by_arrow("a.hpk", sql)
    for topology in "YES", "NO":
        with pytest.raises(OSError, match="cannot read the source"):
            rows_by_arrow(f"GENERALIZE:TOLERANCE=1km,TOPOLOGY={topology}:{cut_counties()}", sql)


@pytest.mark.parametrize("output", ["a.hpk", "a.svg"])
@pytest.mark.parametrize("group", ["0", "100", "unlimited"])
def test_a_job_whose_source_fails_publishes_nothing(output, group):
    assert "nothing was written" in refused(output, cut_counties(), "-gt", group)
    assert os.listdir() == ["cut.fgb"]


def test_skipping_failures_keeps_what_could_be_read():
    ogr2ogr("a.hpk", cut_counties(), "-skipfailures", "-lco", "TOLERANCE=2km")
    assert 100 < len(features("a.hpk")) < 3000


def test_a_script_that_rolls_back_a_bad_source_keeps_its_commits():
    run(sys.executable, "-c", f"""
from osgeo import ogr
dataset = ogr.GetDriverByName("HPK").CreateDataSource("a.hpk")
layer = dataset.CreateLayer("a", options=["TOLERANCE=0.1"])
for source in ogr.Open("{EUROPE}"), ogr.Open("{cut_counties()}"):
    dataset.StartTransaction()
    written = [layer.CreateFeature(ogr.Feature(layer.GetLayerDefn())) for _ in source.GetLayer(0)]
    if len(written) == source.GetLayer(0).GetFeatureCount():
        dataset.CommitTransaction()
    else:
        dataset.RollbackTransaction()
del layer, dataset""")
    assert len(features("a.hpk")) == len(features(EUROPE))


def test_a_packing_report_alone_says_how_to_pack_again():
    gdal.VectorTranslate("first.hpk", str(EUROPE), layerCreationOptions=["TOLERANCE=3km"])
    gdal.VectorTranslate("second.hpk", "first.hpk", layerCreationOptions=["TOLERANCE=5km"])
    gdal.VectorTranslate("copy.gpkg", "second.hpk")
    ogr2ogr("third.hpk", "copy.gpkg")  # a process that has read no .hpk file
    assert shapes("third.hpk") == shapes("second.hpk") and metadata("third.hpk")["TOLERANCE"] == "8000m"
    assert os.path.getsize("third.hpk") < 1.1 * os.path.getsize("second.hpk")
