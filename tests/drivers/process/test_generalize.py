"""The GENERALIZE driver, and what all the prefix drivers share."""
import shutil
from pathlib import Path

import fiona
import numpy as np
import pytest
from osgeo import gdal, ogr

from oracle.measure import Layer, deviation, topology_faults
from support import (COUNTIES, DEM, EUROPE, features, flags, line, ogr2ogr, points, polygon, refused, run,
                     wander, write)


def square(x, y, side):
    return [(x, y), (x + side, y), (x + side, y + side), (x, y + side)]


@pytest.mark.parametrize("source, metres", [(COUNTIES, 2000), (EUROPE, 5000)])
def test_real_borders_keep_the_tolerance_and_their_topology(source, metres):
    ogr2ogr("source.gpkg", source, "-limit", 700)
    assert "invalid features" in ogr2ogr("a.gpkg", "GENERALIZE:source.gpkg", "-oo",
                                         f"SCALE=1:{metres * 10000}")
    ogr2ogr("a.hpk", "source.gpkg", "-lco", f"TOLERANCE={metres}m")
    before = Layer.read("source.gpkg")
    for after in (Layer.read("a.gpkg"), Layer.read("a.hpk")):
        assert after.vertex_count() < 0.85 * before.vertex_count()
        assert deviation(before, after) <= metres
        assert topology_faults(before, after) == {}


def test_the_checker_sees_the_faults_of_plain_simplification():
    ogr2ogr("source.gpkg", COUNTIES, "-limit", 100)
    ogr2ogr("a.gpkg", "GENERALIZE:TOLERANCE=2km,TOPOLOGY=NO:source.gpkg")
    assert topology_faults(Layer.read("source.gpkg"), Layer.read("a.gpkg"))["interiors changed"] > 0


@pytest.mark.parametrize("start", [(0, 0), (10, 60), (-100, 89), (179.995, -20)])
def test_metres_hold_at_every_latitude_without_waste(start):
    flat = wander(3, 2000, 2)
    lonlat = start + flat / 111_500 / [np.cos(np.radians(start[1])), 1]
    after = features("GENERALIZE:TOLERANCE=10m:" + write("a.gpkg", [line(lonlat)], 4326))[0]
    assert deviation(Layer.read("a.gpkg"), Layer([after.GetGeometryRef()], True)) <= 10
    assert len(points(after)) <= 1.2 * len(
        points(features("GENERALIZE:TOLERANCE=10m:" + write("b.gpkg", [line(flat)]))[0]))


def test_metres_hold_in_a_crs_in_feet():
    after = features("GENERALIZE:TOLERANCE=10m:" + write("a.gpkg", [line(wander(1, 999, 9))], 2263))[0]
    assert 30 < deviation(Layer.read("a.gpkg"), Layer([after.GetGeometryRef()])) <= 32.81


def test_keep_vertices_picks_only_a_features_own():
    given = wander(2, 500).round()
    source = write("a.gpkg", [line(given), line([(given[9] + given[10]) / 2, (900, 900)])])
    own = set(map(tuple, given))
    assert set(map(tuple, points(features("GENERALIZE:" + source, TOLERANCE=3,
                                          keep_vertices="yes")[0]))) < own
    assert set(map(tuple, points(features("GENERALIZE:" + source, TOLERANCE=3)[0]))) - own


def test_corners_stay_where_they_are():
    steps = range(100)
    ring = [(x, 0) for x in steps] + [(100, y) for y in steps] + [(100 - t, 100 - t) for t in steps]
    result = points(features("GENERALIZE:TOLERANCE=5:" + write("a.gpkg", [polygon(ring)]))[0])
    assert result.tolist() == [[0, 0], [100, 0], [100, 100], [0, 0]]


@pytest.mark.parametrize("options", ["TOLERANCE=1,MIN_SIZE=5m", "SCALE=10000,MIN_SIZE=0.5mm,TOPOLOGY=NO"])
def test_min_size_drops_and_counts(options):
    both = f"MULTIPOLYGON({polygon(square(0, 0, 50), square(9, 9, 2))[7:]},{polygon(square(60, 0, 2))[7:]})"
    source = write("a.gpkg", [polygon(square(90, 0, 2)), both, "POINT(0 90)", None, "LINESTRING(0 70,1 70)"])
    message = ogr2ogr("b.gpkg", f"GENERALIZE:{options}:{source}")
    assert "dropped 4 parts smaller than MIN_SIZE; that makes 2 features fewer" in message
    kept = features("b.gpkg")
    assert [feature.GetFID() for feature in kept] == [2, 3, 4] and kept[0].GetGeometryRef().Area() == 2500
    assert len(features("GENERALIZE:TOLERANCE=100:" + source)) == 5


def test_layers_attributes_ids_z_and_m_pass_through():
    write("one.gpkg", ["POINT(5 5)", "LINESTRING ZM(0 0 1 5,50 0.1 9 6,100 0 3 7,100 80 4 8)"],
          name=["a", "Łódź"])
    ogr2ogr("a.gpkg", "one.gpkg", "-where", "fid = 2", "-dim", "XYZM")
    ogr2ogr("-update", "a.gpkg", "one.gpkg", "-nln", "table", "-nlt", "NONE")
    ogr2ogr("b.gpkg", "GENERALIZE:TOLERANCE=1:a.gpkg")
    result, = features("b.gpkg", "one")
    assert (result.GetFID(), result["name"]) == (2, "Łódź")
    assert result.GetGeometryRef().ExportToIsoWkt() == "LINESTRING ZM (0 0 1 5,100 0 3 7,100 80 4 8)"
    assert [feature["name"] for feature in features("b.gpkg", "table")] == ["a", "Łódź"]
    assert len(points(features("GENERALIZE:TOLERANCE=1,Z_TOLERANCE=2:a.gpkg")[0])) == 4


def test_filters_apply_to_the_result_and_do_not_change_it():
    name = f"GENERALIZE:TOLERANCE=20km:{COUNTIES}"
    dataset = gdal.OpenEx(name)
    layer = dataset.GetLayer(0)
    ogr2ogr("a.gpkg", name, "-preserve_fid", "-spat", 0, 1.5e6, 1e5, 1.6e6, "-where", "name > 'C'")
    some = features("a.gpkg")
    assert 0 < len(some) < 20 and layer.GetFeatureCount() == 3107
    for feature in some:
        whole = layer.GetFeature(feature.GetFID())
        assert feature["name"] > "C" and feature.GetGeometryRef().Equals(whole.GetGeometryRef())


def test_prefixes_nest_and_source_keys_reach_the_source():
    Path("a.csv").write_text('shape,n\n"LINESTRING(0 0,5 2,10 0)",1\n')
    name = "generalize:tolerance=3:GENERALIZE:TOLERANCE=0.1:a.csv"
    assert len(points(features(name, SOURCE_SOURCE_GEOM_POSSIBLE_NAMES="shape")[0])) == 2
    assert "support" not in ogr2ogr("a.gpkg", name, "-oo", "SOURCE_SOURCE_GEOM_POSSIBLE_NAMES=shape")


@pytest.mark.parametrize("count, threads", [(8192, 2), (13000, 2), (8193, 1)])
def test_a_stream_of_many_batches_comes_whole_and_in_order_after_a_rewind(count, threads):
    source = write("a.gpkg", [f"LINESTRING({i} 0,{i} 5,{i} 10)" for i in range(count)])
    dataset = ogr.Open(f"GENERALIZE:TOLERANCE=0.1,TOPOLOGY=NO,NUM_THREADS={threads}:{source}")
    layer = dataset.GetLayer()
    for wanted in (1, 5000, count):
        layer.ResetReading()
        read = [layer.GetNextFeature() for _ in range(wanted)]
        assert [(f.GetFID(), f.geometry().GetPoints()) for f in read] == [
            (i + 1, [(i, 0), (i, 10)]) for i in range(wanted)]
    assert layer.GetNextFeature() is None


def test_vrt_files_and_fiona_can_use_a_prefix():
    name = "GENERALIZE:TOLERANCE=3:" + write("a.gpkg", ["LINESTRING(0 0,5 2,10 0)"])
    Path("a.vrt").write_text(f"<OGRVRTDataSource><OGRVRTLayer name='a'><SrcDataSource>{name}</SrcDataSource>"
                             "</OGRVRTLayer></OGRVRTDataSource>")
    assert ogr2ogr("b.gpkg", "a.vrt") == "" and len(points(features("b.gpkg")[0])) == 2
    with fiona.open(name, allow_unsupported_drivers=True) as layer:
        assert next(iter(layer)).geometry.coordinates == [(0, 0), (10, 0)]


@pytest.mark.parametrize("name, words", [
    ("{}", "needs TOLERANCE or SCALE"),
    (f"SCALE=5000:{DEM}", "is a raster: put CONTOUR:"),
    ("TOLERANCE=10:{}", "write 10m for metres"),
    ("TOLERENCE=1m:{}", "did you mean TOLERANCE?"),
    ("TOLERANCE=-1m:{}", "above zero"),
    ("SCALE=1:50000:{}", "without the 1:"),
    ("TOLERANCE=1m,MIN_SIZE=1mm:{}", "needs SCALE"),
    ("TOLERANCE=1m:missing.shp", "missing.shp: No such file"),
    ("TOLERANCE=1m:", "no source"),
    ("TOLERANCE=1m", "need a colon"),
    ("TOLERANCE=1m,TOPOLOGY:{}", "KEY=VALUE"),
])
def test_a_wrong_request_is_refused_before_the_output_is_touched(name, words):
    before = Path(write("a.gpkg", ["POINT(0 0)"])).read_bytes()
    assert words in refused("a.gpkg", "GENERALIZE:" + name.format(EUROPE))
    assert Path("a.gpkg").read_bytes() == before


@pytest.mark.parametrize("topology", ["YES", "NO"])
def test_a_source_that_fails_is_a_failure(topology):
    ogr2ogr("a.shp", COUNTIES)
    Path("a.shp").write_bytes(Path("a.shp").read_bytes()[:500_000])
    assert "cannot read the source" in refused("a.hpk", f"GENERALIZE:TOLERANCE=1km,TOPOLOGY={topology}:a.shp")
    assert not Path("a.hpk").exists()


def test_a_nan_names_its_feature():
    broken = ogr.CreateGeometryFromWkt("LINESTRING(0 0,1 1,2 2)")
    broken.SetPoint_2D(1, 1, float("nan"))
    source = write("a.gpkg", ["POINT(0 0)", broken])
    assert "layer a: feature 2: vertex 2" in refused("b.gpkg", "GENERALIZE:TOLERANCE=1:" + source)


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg"])
@pytest.mark.parametrize("mode", [[], ["-overwrite"], ["-append"]])
def test_writing_over_the_source_is_refused(name, mode):
    ogr2ogr(name, EUROPE, "-nln", "a")
    shutil.copy(name, "before")
    refused(*mode, name, f"GENERALIZE:TOLERANCE=1km:{name}")
    assert Path(name).read_bytes() == Path("before").read_bytes()


def test_progress_is_drawn_only_when_asked_for():
    name = "GENERALIZE:TOLERANCE=1:" + write("a.gpkg", [line(wander(1, 99))])
    assert run("ogrinfo", "-al", name, *flags("-oo", "PROGRESS=YES")).stderr.endswith("100%\n")
    assert run("ogrinfo", "-al", name).stderr == ""
