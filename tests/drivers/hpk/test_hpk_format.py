"""The format's specification, and files from released versions."""
import json
from pathlib import Path

import pytest
from osgeo import gdal, ogr

from oracle.web_reader import differences
from support import COUNTIES, DEM, EUROPE, ROOT, flags, ogr2ogr

GOLDEN = sorted((ROOT / "tests" / "golden").glob("*.hpk"))


def parts_of(geometry):
    if geometry is None or geometry.IsEmpty():
        return []
    if geometry.GetGeometryCount():
        return [part for member in geometry for part in parts_of(member)]
    axes = [
        geometry.GetX, geometry.GetY, *[geometry.GetZ] * geometry.Is3D(),
        *[geometry.GetM] * geometry.IsMeasured()
    ]
    return [[tuple(axis(i) for axis in axes) for i in range(geometry.GetPointCount())]]


def contents(path):
    dataset = gdal.OpenEx(str(path))
    layers = (dataset.GetLayer(i) for i in range(dataset.GetLayerCount()))
    return {
        layer.GetName(): [{
            "id": f.GetFID(),
            "fields": f.items(),
            "parts": parts_of(f.GetGeometryRef()),
            "type": f.GetGeometryRef() and f.GetGeometryRef().GetGeometryType()
        } for f in layer]
        for layer in layers
    }


@pytest.mark.parametrize("source, options", [
    (COUNTIES, ["TOLERANCE=3km", "ORDER=HILBERT"]),
    (COUNTIES, ["TOLERANCE=1e-9"]),
    (COUNTIES, ["TOLERANCE=3km", "MAX_MEMORY=2MB"]),
    (EUROPE, ["TOLERANCE=5km"]),
    (EUROPE, ["TOLERANCE=1m", "TOPOLOGY=NO", "EFFORT=FAST"]),
    (f"CONTOUR:INTERVAL=100,3D=YES:{DEM}", ["TOLERANCE=3m", "EFFORT=BEST"]),
    (EUROPE, ["TOLERANCE=2km", "METHOD=CLASSIC"]),
])
def test_a_reader_written_from_the_specification_agrees(source, options):
    ogr2ogr("a.hpk", source, *flags("-lco", *options))
    assert list(differences("a.hpk")) == []


def test_every_format_version_has_a_golden_file():
    ogr2ogr("a.hpk", EUROPE, "-limit", 1)
    assert {path.read_bytes()[8] for path in GOLDEN} == set(range(1, Path("a.hpk").read_bytes()[8] + 1))


@pytest.mark.parametrize("path", GOLDEN, ids=lambda path: path.name)
def test_a_golden_file_reads_as_it_always_has(path):
    assert json.loads(json.dumps(contents(path))) == json.loads(path.with_suffix(".json").read_text())
    assert list(differences(path)) == []


@pytest.mark.parametrize("path", sorted((ROOT / "tests/fuzz/inputs/hpk").glob("*.hpk")),
                         ids=lambda path: path.name)
def test_both_readers_agree_on_the_fuzzers_seeds(path):
    assert list(differences(path)) == []


def test_both_readers_agree_on_fields_that_were_added_later():
    dataset = ogr.GetDriverByName("HPK").CreateDataSource("a.hpk")
    layer = dataset.CreateLayer("a", geom_type=ogr.wkbNone, options=["TOLERANCE=0.1"])
    for n in range(3):
        feature = ogr.Feature(layer.GetLayerDefn())
        for i in range(n):
            feature[i] = f"{n} and {i}"
            feature.SetGeomField(i, ogr.CreateGeometryFromWkt(f"LINESTRING Z (0 {i} 1,{n} 7 {n},9 9 4)"))
        layer.CreateFeature(feature)
        del feature
        layer.GetFeature(n)
        layer.CreateField(ogr.FieldDefn(f"field {n}"))
        layer.CreateGeomField(ogr.GeomFieldDefn(f"geometry {n}"))
    del layer, dataset
    assert list(differences("a.hpk")) == []
