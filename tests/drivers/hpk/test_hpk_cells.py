"""MAX_MEMORY: packing in cells."""
import os
import resource
import signal
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from shapely.geometry import Point, Polygon

from oracle.measure import Layer, deviation
from oracle.random_maps.packed_cells import try_packing_in_cells
from support import (crs_of, features, flags, line, metadata, ogr2ogr, polygon, refused, rivers, shapes,
                     shore, wander, write)


def pack(target, source, *options, keeps_ids=False):
    """Returns the notes."""
    notes = []
    gdal.PushErrorHandler(lambda kind, number, text: notes.append(text))
    try:
        gdal.VectorTranslate(target, source, options=["-preserve_fid"] * keeps_ids + flags("-lco", *options))
    finally:
        gdal.PopErrorHandler()
    return "\n".join(notes)


def wkbs(path, layer=0):
    return [bytes(feature.geometry().ExportToIsoWkb()) for feature in features(path, layer)]


def rows(path):
    return [(feature.GetFID(), feature.items()) for feature in features(path)]


def arc_bits(path):
    return float(metadata(path)["BITS_PER_VERTEX"])


def add(layer, wkt, **fields):
    feature = ogr.Feature(layer.GetLayerDefn())
    feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
    for name, value in fields.items():
        feature[name] = value
    layer.CreateFeature(feature)


@pytest.mark.parametrize("first", range(0, 60 * int(os.environ.get("HYPERLINE_TEST_ROUNDS", "1")), 30))
def test_random_maps_keep_every_guarantee_across_the_seams(first):
    assert not "\n".join(filter(None, map(try_packing_in_cells, range(first, first + 30))))


def test_one_polygon_larger_than_memory_keeps_its_lakes_and_their_islands():
    lakes = [shore(40, 12, (x, y)) for x in range(-500, 501, 125) for y in range(-500, 501, 125)]
    source = write("land.gpkg", [polygon(shore(12000, 1000), *lakes), *map(polygon, lakes[::2])])
    assert " cells " in pack("cells.hpk", source, "TOLERANCE=1", "MAX_MEMORY=64KB")
    land, *islands = shapes("cells.hpk")
    assert land.is_valid and len(land.interiors) == len(lakes)
    assert deviation(Layer.read(source), Layer.read("cells.hpk")) <= 1
    holes = [Polygon(ring) for ring in land.interiors]
    assert all(any(map(island.equals, holes)) for island in islands)


def test_the_seams_cost_few_bytes_and_leave_no_vertex_off_the_lattices():
    lines = [np.column_stack([x := np.arange(1500.0), 20 * i + 6 * np.sin(x / 9 + i)]) for i in range(20)]
    source = write("waves.gpkg", map(line, lines))
    pack("whole.hpk", source, "TOLERANCE=0.5")
    assert " cells " in pack("cells.hpk", source, "TOLERANCE=0.5", "MAX_MEMORY=512KB")
    assert deviation(Layer.read(source), Layer.read("cells.hpk")) <= 0.5
    assert arc_bits("cells.hpk") < 1.3 * arc_bits("whole.hpk")
    assert not any(set(map(tuple, before)) & set(after.coords) - {(0, 0)}
                   for before, after in zip(lines, shapes("cells.hpk")))


def shuffled_fields(side=14):
    """A coverage in no order, whose long names make a block of every thirty polygons or so."""
    def border(x, y, upwards):
        along = np.linspace(0, 100, 30)
        across = 9 * np.sin(along * np.pi / 100) * np.sin(along / 7 + 3 * x + 5 * y)
        across[-1] = 0
        return np.column_stack([across, along] if upwards else [along, across]) + (100 * x, 100 * y)

    rings = [np.vstack([border(x, y, False)[:-1], border(x + 1, y, True)[:-1], border(x, y + 1, False)[:0:-1],
                        border(x, y, True)[:0:-1]]) for x in range(side) for y in range(side)]
    order = np.random.default_rng(1).permutation(len(rings))
    return write("fields.gpkg", [polygon(rings[i]) for i in order], name=["n" * 70_000] * len(rings))


def segment_counts(path):
    counts = {}
    for one in shapes(path):
        for ends in zip(one.exterior.coords, one.exterior.coords[1:]):
            counts[frozenset(ends)] = counts.get(frozenset(ends), 0) + 1
    return sum(counts.values()), len(counts)


def test_a_border_between_blocks_is_stored_once_if_memory_allows_and_is_one_line_anyway():
    source = shuffled_fields()
    pack("whole.hpk", source, "TOLERANCE=0.5")
    assert " cells " in pack("once.hpk", source, "TOLERANCE=0.5", "MAX_MEMORY=1MB")
    pack("twice.hpk", source, "TOLERANCE=0.5", "MAX_MEMORY=100KB")
    assert arc_bits("once.hpk") < 1.1 * arc_bits("whole.hpk") < 0.8 * arc_bits("twice.hpk")
    for path in "once.hpk", "twice.hpk":
        assert deviation(Layer.read(source), Layer.read(path)) <= 0.5
        uses, distinct = segment_counts(path)
        assert uses > 1.8 * distinct  # The outline is a fourteenth of the uses.
        assert all(one.is_valid for one in shapes(path))


def varied_rivers():
    dataset = gdal.GetDriverByName("Memory").Create("", 0, 0, 0, gdal.GDT_Unknown)
    layer = dataset.CreateLayer("rivers", crs_of(32616))
    layer.CreateGeomField(ogr.GeomFieldDefn("bank", ogr.wkbLineString))
    values = {"name": (ogr.OFTString, "Ærø"), "names": (ogr.OFTStringList, ["a", "", "b"]),
              "large": (ogr.OFTInteger64, -2 ** 60), "depth": (ogr.OFTReal, 0.1),
              "when": (ogr.OFTDateTime, "2020/01/02 03:04:05"), "number": (ogr.OFTInteger, None)}
    for name, (kind, _) in values.items():
        layer.CreateField(ogr.FieldDefn(name, kind))
    for row in range(200):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetFID(5 + 7 * row)
        for number, (name, (_, value)) in enumerate(values.items()):
            if row % 11 != number:
                feature[name] = None if row % 7 == number else value
        feature["number"] = row
        path = wander(row, 30, start=(row * 37 % 20 * 60, row * 11 % 17 * 60))
        if row % 10:
            zm = line(np.column_stack([path, np.full(30, row), np.arange(30)]))
            feature.SetGeomField(0, ogr.CreateGeometryFromWkt(zm.replace("(", " ZM (")))
        feature.SetGeomField(1, ogr.CreateGeometryFromWkt(line(path + 5) if row % 9 else "LINESTRING EMPTY"))
        layer.CreateFeature(feature)
    return dataset


@pytest.mark.parametrize("options, keeps_ids", [
    ([], True),
    (["ORDER=HILBERT"], True),
    (["ORDER=HILBERT"], False),
    (["ORDER=HILBERT", "TOPOLOGY=SELF"], False),
])
def test_features_have_the_ids_attributes_and_order_that_they_would_in_memory(options, keeps_ids):
    source, options = varied_rivers(), ["TOLERANCE=0.5", *options]
    pack("whole.hpk", source, *options, keeps_ids=keeps_ids)
    notes = pack("cells.hpk", source, *options, "MAX_MEMORY=24KB", keeps_ids=keeps_ids)
    assert (" cells " in notes) == ("TOPOLOGY=SELF" not in options)
    assert rows("cells.hpk") == rows("whole.hpk")
    before = list(source.GetLayer(0))
    for feature in features("cells.hpk"):
        row = feature["number"]
        assert feature.GetFID() == 5 + 7 * row or not keeps_ids
        river, bank = feature.GetGeomFieldRef(0), feature.GetGeomFieldRef(1)
        old_bank = before[row].GetGeomFieldRef(1)
        assert bank.IsEmpty() if old_bank.IsEmpty() else old_bank.Buffer(0.501).Contains(bank)
        if row % 10:
            assert (river.GetZ(0), river.GetM(0), river.GetM(river.GetPointCount() - 1)) == (row, 0, 29)
        else:
            assert river is None


def test_the_note_says_how_to_get_the_same_on_any_number_of_threads():
    source = write("rivers.gpkg", rivers())
    notes = pack("one.hpk", source, "TOLERANCE=1", "MAX_MEMORY=0.0625 mb", "NUM_THREADS=1")
    assert "MAX_MEMORY=64KB gives the same again" in notes
    pack("three.hpk", source, "TOLERANCE=1", "MAX_MEMORY=64KB", "NUM_THREADS=3")
    assert Path("three.hpk").read_bytes() == Path("one.hpk").read_bytes()


def test_layers_that_fit_one_by_one_are_as_they_were():
    source = write("rivers.gpkg", rivers())
    for name in "second", "third":
        gdal.VectorTranslate(source, write(f"{name}.gpkg", rivers()), accessMode="update")
    assert not pack("whole.hpk", source, "TOLERANCE=1")
    assert not pack("limited.hpk", source, "TOLERANCE=1", "MAX_MEMORY=1MB")
    assert Path("limited.hpk").read_bytes() == Path("whole.hpk").read_bytes()
    assert " cells " in pack("map.hpk", source, "TOLERANCE=1", "MAX_MEMORY=1MB", "TOPOLOGY=MAP")
    assert wkbs("map.hpk", 0) == wkbs("map.hpk", 1) == wkbs("map.hpk", 2)


def test_two_halves_of_a_disc_keep_the_arc_between_them():
    arc, backwards = "CIRCULARSTRING(0 -900,300 0,0 900)", "CIRCULARSTRING(0 900,300 0,0 -900)"
    halves = [f"CURVEPOLYGON(COMPOUNDCURVE({arc},CIRCULARSTRING(0 900,-900 0,0 -900)))",
              f"CURVEPOLYGON(COMPOUNDCURVE({backwards},CIRCULARSTRING(0 -900,900 0,0 900)))"]
    assert " cells " in pack("disc.hpk", write("disc.gpkg", halves), "TOLERANCE=0.1", "MAX_MEMORY=24KB")
    west, east = shapes("disc.hpk")
    disc = west.union(east)
    assert west.intersection(east).area == 0 and not disc.interiors
    assert Point(0, 0).distance(disc.exterior) >= 899.9
    assert np.hypot(*np.array(disc.exterior.coords).T).max() <= 900.1


def test_a_packed_layer_stays_as_it_is():
    pack("first.hpk", write("rivers.gpkg", rivers()), "TOLERANCE=1")
    assert not pack("again.hpk", "first.hpk", "MAX_MEMORY=16KB")
    assert wkbs("again.hpk") == wkbs("first.hpk")
    assert " cells " in pack("wider.hpk", "first.hpk", "MAX_MEMORY=16KB", "TOLERANCE=3")
    assert [metadata(path)["TOLERANCE"] for path in ("again.hpk", "wider.hpk")] == ["1", "4"]


def test_appended_features_have_a_limit_of_their_own():
    pack("rivers.hpk", write("rivers.gpkg", rivers(10)), "TOLERANCE=1")
    first = wkbs("rivers.hpk")
    more = write("more.gpkg", rivers()[10:])
    assert " cells " in ogr2ogr("rivers.hpk", more, "-append", "-nln", "rivers", "-doo", "MAX_MEMORY=64KB")
    assert wkbs("rivers.hpk")[:10] == first
    assert deviation(Layer.read(write("all.gpkg", rivers())), Layer.read("rivers.hpk")) <= 1


@pytest.mark.parametrize("reads", [False, True])
def test_a_rollback_takes_back_rows_that_are_on_disk(reads):
    lines = rivers()
    dataset = ogr.GetDriverByName("HPK").CreateDataSource("rivers.hpk")
    layer = dataset.CreateLayer("rivers", crs_of(32616), options=["TOLERANCE=1", "MAX_MEMORY=64KB"])
    for wkt in lines[:10]:
        add(layer, wkt)
    extent = layer.GetExtent()
    dataset.StartTransaction()
    for wkt in lines[20:]:
        add(layer, wkt)
    assert layer.GetExtent()[3] > extent[3]
    if reads:
        assert len(list(layer)) == 20
    dataset.RollbackTransaction()
    assert layer.GetExtent() == extent
    layer.CreateField(ogr.FieldDefn("late", ogr.OFTInteger))
    for wkt in lines[10:15]:
        add(layer, wkt, late=1)
    layer.SyncToDisk()
    assert len(features("rivers.hpk")) == 15
    for wkt in lines[15:20]:
        add(layer, wkt, late=2)
    del layer, dataset
    assert [feature["late"] for feature in features("rivers.hpk")] == [None] * 10 + [1] * 5 + [2] * 5
    assert deviation(Layer.read(write("kept.gpkg", lines[:20])), Layer.read("rivers.hpk")) <= 1


def test_a_bad_size_is_refused():
    assert "such as 500MB" in refused("a.hpk", write("rivers.gpkg", rivers(1)), "-lco", "MAX_MEMORY=500")


@pytest.mark.parametrize("room", [30_000, 130_000])
def test_a_full_disk_leaves_the_old_file_and_no_other(room):
    """The rows fill the first disk, and the cells the second."""
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    source = write("rivers.gpkg", rivers())
    pack("rivers.hpk", source, "TOLERANCE=5")
    old = Path("rivers.hpk").read_bytes()
    Path("spill").mkdir()
    message = refused("rivers.hpk", source, "-overwrite", "-lco", "TOLERANCE=1", "-lco", "MAX_MEMORY=64KB",
                      "--config", "CPL_TMPDIR", "spill", preexec_fn=fill_the_disk)
    assert "cannot write a temporary file in spill" in message
    assert Path("rivers.hpk").read_bytes() == old
    assert sorted(os.listdir()) == ["rivers.gpkg", "rivers.hpk", "spill"] and not os.listdir("spill")
