"""HPK as a file format: attributes, the index, updates and damage."""
import resource
import signal
import sys
import zipfile
from pathlib import Path

import fiona
import numpy as np
import pytest
from osgeo import gdal, ogr

from support import COUNTIES, EUROPE, crs_of, features, flags, ogr2ogr, refused, run, write

VALUES = {
    ogr.OFTInteger: [-2**31, 7],
    ogr.OFTInteger64: [2**63 - 1, -2**63],
    ogr.OFTReal: [0.1, -1e-300],
    ogr.OFTString: ["Łódź\n\"", ""],
    ogr.OFTDate: ["1969/07/20", "2026/12/21"],
    ogr.OFTTime: ["23:59:59.125", "00:00:00"],
    ogr.OFTDateTime: ["2020/02/29 01:02:03.456+0530", "1900/01/01 00:00:00"],
    ogr.OFTIntegerList: [[1, -2], [3]],
    ogr.OFTInteger64List: [[2**40], [0, -1]],
    ogr.OFTRealList: [[0.5, 1e300], [2.0]],
    ogr.OFTStringList: [["a", "", "é"], [""]],
}


def rich_dataset():
    dataset = gdal.GetDriverByName("Memory").Create("", 0, 0, 0, gdal.GDT_Unknown)
    dataset.SetMetadataItem("OWNER", "survey")
    dataset.AddFieldDomain(
        ogr.CreateCodedFieldDomain("kinds", "of road", ogr.OFTInteger, ogr.OFSTNone, {
            1: "lane",
            2: None
        }))
    dataset.AddFieldDomain(
        ogr.CreateRangeFieldDomain("share", "", ogr.OFTReal, ogr.OFSTNone, 0.1, False, 1, True))
    dataset.AddFieldDomain(ogr.CreateGlobFieldDomain("code", "", ogr.OFTString, ogr.OFSTNone, "A*"))
    layer = dataset.CreateLayer("rich", geom_type=ogr.wkbNone)
    layer.SetMetadataItem("TITLE", "a=b")
    for name, epsg in (("here", 32616), ("there", 4326)):
        field = ogr.GeomFieldDefn(name, ogr.wkbPoint)
        field.SetSpatialRef(crs_of(epsg))
        layer.CreateGeomField(field)
    for kind in [*VALUES, ogr.OFTBinary]:
        field = ogr.FieldDefn(ogr.GetFieldTypeName(kind), kind)
        field.SetDomainName({
            ogr.OFTInteger: "kinds",
            ogr.OFTReal: "share",
            ogr.OFTString: "code"
        }.get(kind, ""))
        layer.CreateField(field)
    field = ogr.FieldDefn("flag", ogr.OFTInteger)
    field.SetSubType(
        ogr.OFSTBoolean), field.SetWidth(1), field.SetDefault("1"), field.SetAlternativeName("Is it")
    layer.CreateField(field)
    for row in range(4):
        feature = ogr.Feature(layer.GetLayerDefn())
        for index, values in enumerate(VALUES.values()):
            if row < 2:
                feature[index] = values[row]
            elif row == 2:
                feature.SetFieldNull(index)
        if row == 1:
            feature.SetFieldBinaryFromHexString("Binary", "00FF00")
            feature.SetStyleString("PEN(c:#FF0000)")
            feature.SetGeomField("there", ogr.CreateGeometryFromWkt("POINT(0 0)"))
        layer.CreateFeature(feature)
    return dataset


def describe(dataset):
    layer = dataset.GetLayer(0)
    schema = [(f.name, f.type, f.GetSubType(), f.width, f.GetDefault(), f.GetAlternativeName(),
               f.GetDomainName()) for f in layer.schema]
    definition = layer.GetLayerDefn()
    crss = [definition.GetGeomFieldDefn(i).GetSpatialRef() for i in range(2)]
    kinds, share, code = (dataset.GetFieldDomain(name) for name in ("kinds", "share", "code"))
    return (schema, [
        [(feature.IsFieldSet(i), feature.IsFieldNull(i), feature.GetFieldAsString(i))
         for i in range(len(schema))] +
        [feature.GetStyleString(), str(feature.GetGeomFieldRef(1)), feature["Real"]] for feature in layer
    ], [(crs.ExportToWkt(["FORMAT=WKT2"]).split(",USAGE")[0], crs.GetAuthorityCode(None),
         crs.GetDataAxisToSRSAxisMapping()) for crs in crss], kinds.GetEnumeration(), kinds.GetDescription(),
            share.GetMinAsDouble(), share.IsMinInclusive(), share.IsMaxInclusive(), code.GetGlob(),
            dataset.GetMetadataItem("OWNER"), layer.GetMetadataItem("TITLE"))


def test_schema_values_and_domains_come_back_exactly():
    source = rich_dataset()
    gdal.VectorTranslate("a.hpk", source, layerCreationOptions=["TOLERANCE=1m"])
    assert describe(gdal.OpenEx("a.hpk")) == describe(source)


def names(path, layer=0):
    return [feature["name"] for feature in features(path, layer)]


def test_update_append_and_overwrite():
    countries = names(EUROPE)
    ogr2ogr("a.hpk", EUROPE, "-lco", "TOLERANCE=5km")
    ogr2ogr("a.hpk", EUROPE, "-update", "-nln", "second", "-nlt", "NONE")
    ogr2ogr("a.hpk", EUROPE, "-addfields", "-nln", "europe", "-sql",
            "select name, 5 as extra from europe limit 2")
    assert names("a.hpk") == countries + countries[:2]
    assert [feature["extra"] for feature in features("a.hpk")] == [None] * len(countries) + [5, 5]
    assert "already" in refused("a.hpk", EUROPE, "-update")
    ogr2ogr("a.hpk", EUROPE, "-overwrite", "-limit", 1, "-lco", "TOLERANCE=9km")
    assert (names("a.hpk", "europe"), names("a.hpk", "second")) == (countries[:1], countries)


def test_feature_ids_are_kept_when_asked_and_must_differ():
    Path("a.geojson").write_text('{"type":"FeatureCollection","features":[' +
                                 ",".join(f'{{"type":"Feature","id":{n},"properties":{{}},"geometry":null}}'
                                          for n in (90, 4, 2**40)) + "]}")
    ogr2ogr("a.hpk", "a.geojson", "-preserve_fid")
    dataset = ogr.Open("a.hpk")
    assert [feature.GetFID() for feature in dataset.GetLayer(0)] == [90, 4, 2**40]
    assert dataset.GetLayer(0).GetFeature(4).GetFID() == 4 and dataset.GetLayer(0).GetFeature(5) is None
    assert "id 90 is already in use" in refused("a.hpk", "a.geojson", "-preserve_fid", "-append")


@pytest.mark.parametrize("topology", ["TOPOLOGY=NO", "TOPOLOGY=YES"])
def test_a_window_reads_only_the_blocks_that_it_needs(topology):
    places = np.random.default_rng(0).uniform(0, 1e5, (20000, 2))
    source = write("dots.gpkg", [f"POINT({x} {y})" for x, y in places], n=list(range(20000)))
    ogr2ogr("a.hpk", source, *flags("-lco", "TOLERANCE=0.001", "ORDER=HILBERT", topology))
    data = bytearray(Path("a.hpk").read_bytes())
    data[len(data) * 3 // 4] ^= 1
    Path("a.hpk").write_bytes(data)
    dataset = ogr.Open("a.hpk")
    layer = dataset.GetLayer(0)
    assert layer.GetFeatureCount() == 20000
    assert np.allclose(layer.GetExtent(), [f(places[:, i]) for i in (0, 1) for f in (min, max)], atol=0.001)
    layer.SetSpatialFilterRect(0, 0, 9000, 9000)
    assert sorted(feature["n"] for feature in layer) == list(np.flatnonzero((places < 9000).all(axis=1)))
    assert "damaged in block" in refused("b.gpkg", "a.hpk")


def test_virtual_files_and_fiona():
    packed = run("ogr2ogr", "-f", "HPK", "/vsistdout/", EUROPE, "-lco", "TOLERANCE=5km").stdout
    ogr2ogr("/vsizip/a.zip/a.hpk", EUROPE, "-lco", "TOLERANCE=5km")
    assert zipfile.ZipFile("a.zip").read("a.hpk") == packed
    gdal.FileFromMemBuffer("/vsimem/a.hpk", packed)
    gdal.VectorTranslate("/vsimem/a.hpk", str(EUROPE), accessMode="append")
    assert names("/vsimem/a.hpk") == 2 * names("/vsizip/a.zip/a.hpk") == 2 * names(EUROPE)
    options = dict(TOLERANCE="1km", allow_unsupported_drivers=True)
    with fiona.open(EUROPE) as source, fiona.open("b.hpk", "w", "HPK", source.schema, source.crs,
                                                  **options) as sink:
        for record in source:
            sink.write(record)
    with fiona.open("b.hpk", allow_unsupported_drivers=True) as result:
        assert [record["properties"]["name"] for record in result] == names(EUROPE)


@pytest.mark.parametrize("topology", ["TOPOLOGY=NO", "TOPOLOGY=YES"])
def test_a_rollback_takes_back_only_its_own_features(topology):
    dataset = ogr.GetDriverByName("HPK").CreateDataSource("a.hpk")
    layer = dataset.CreateLayer("a", options=["TOLERANCE=1", topology])
    layer.CreateField(ogr.FieldDefn("name"))
    feature = ogr.Feature(layer.GetLayerDefn())
    for name, count in (("kept", 10), ("undone", 5000), ("last", 1), ("undone", 1)):
        dataset.StartTransaction()
        feature["name"] = name
        for _ in range(count):
            layer.CreateFeature(feature)
        assert layer.GetFeature(feature.GetFID())["name"] == name
        dataset.RollbackTransaction() if name == "undone" else dataset.CommitTransaction()
    dataset = layer = None
    assert names("a.hpk") == ["kept"] * 10 + ["last"]


def test_every_cut_and_every_changed_byte_is_an_error():
    ogr2ogr("a.hpk", EUROPE, "-lco", "TOLERANCE=0.5deg", "-limit", 2, "-a_srs", "None")
    whole = Path("a.hpk").read_bytes()
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1 << at % 8]) + whole[at + 1:]):
            gdal.FileFromMemBuffer("/vsimem/bad.hpk", damaged)
            with pytest.raises(RuntimeError, match="damaged|version|empty|cut short"):
                features("/vsimem/bad.hpk")


def test_a_newer_version_is_refused_by_name_and_not_replaced():
    ogr2ogr("a.hpk", EUROPE, "-lco", "TOLERANCE=5km")
    newer = Path("a.hpk").read_bytes().replace(b"\x1a\n\x01\x00", b"\x1a\n\x07\x00", 1)
    Path("a.hpk").write_bytes(newer)
    assert "version 7" in refused("b.gpkg", "a.hpk")
    assert "version 7" in refused("a.hpk", EUROPE, "-append")
    assert Path("a.hpk").read_bytes() == newer


def small_disk():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (20000, 20000))


def test_a_failed_or_killed_update_leaves_the_file_as_it_was():
    ogr2ogr("a.hpk", EUROPE, "-lco", "TOLERANCE=20km")
    before = Path("a.hpk").read_bytes()
    assert "cannot write" in refused("a.hpk",
                                     COUNTIES,
                                     "-update",
                                     "-lco",
                                     "TOLERANCE=1m",
                                     preexec_fn=small_disk)
    Path("cut.fgb").write_bytes(COUNTIES.read_bytes()[:900000])
    assert "nothing was written" in refused("a.hpk", "cut.fgb", "-overwrite", "-nln", "europe", "-gt", 100)
    assert sorted(path.name for path in Path().iterdir()) == ["a.hpk", "cut.fgb"]
    run(sys.executable,
        "-c", "import os; from osgeo import ogr\n"
        f"kept, source = ogr.Open('a.hpk', 1), ogr.Open('{COUNTIES}')\n"
        "assert kept.CopyLayer(source.GetLayer(0), 'counties'); os.kill(os.getpid(), 9)",
        status=-9)
    assert Path("a.hpk").read_bytes() == before


def test_a_full_device_is_a_failure():
    assert "No space left" in refused("-f", "HPK", "/dev/full", EUROPE, "-lco", "TOLERANCE=20km")
