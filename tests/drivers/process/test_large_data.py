"""MAX_MEMORY: generalizing in cells."""
import os
import re
import resource
import signal
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union

from oracle.random_maps.cells import try_in_cells
from support import (SAMPLES, features, flags, line, ogr2ogr, polygon, refused, rivers, said, shape, shapes,
                     shore, wander, write)


def wkbs(source, **options):
    return [bytes(feature.geometry().ExportToIsoWkb()) for feature in features(source, **options)]


@pytest.mark.parametrize("first", range(0, 80 * int(os.environ.get("HYPERLINE_TEST_ROUNDS", "1")), 40))
def test_random_maps_keep_every_guarantee_across_the_seams(first):
    assert not "\n".join(filter(None, map(try_in_cells, range(first, first + 40))))


def test_one_polygon_larger_than_memory_keeps_its_lakes_and_their_islands():
    lakes = [shore(40, 12, (x, y)) for x in range(-500, 501, 125) for y in range(-500, 501, 125)]
    source = write("land.gpkg", [polygon(shore(12000, 1000), *lakes), *map(polygon, lakes[::2])])
    assert " cells " in said("GENERALIZE:" + source, TOLERANCE=1, MAX_MEMORY="64KB")
    before, whole = shapes(source), shapes("GENERALIZE:" + source, TOLERANCE=1)
    land, *islands = shapes("GENERALIZE:" + source, TOLERANCE=1, MAX_MEMORY="64KB")
    assert land.is_valid and len(land.interiors) == len(lakes)
    assert before[0].exterior.buffer(1.01).contains(land.exterior)
    assert land.exterior.buffer(1.01).contains(before[0].exterior)
    assert len(land.exterior.coords) < 1.25 * len(whole[0].exterior.coords)
    holes = [Polygon(ring) for ring in land.interiors]
    assert all(island.equals(hole) for island, hole in zip(islands, holes[::2]))


def test_borders_that_miss_by_a_hair_are_welded_at_the_seams_too():
    random, x = np.random.default_rng(1), np.arange(600.0)
    borders = [np.column_stack([x, 40 * i + 6 * np.sin(x / 9 + i)]) for i in range(7)]
    strips = [polygon(np.vstack([low, high[::-1]]) + random.normal(0, 0.001, (1200, 2)))
              for low, high in zip(borders, borders[1:])]
    made = shapes("GENERALIZE:" + write("strips.gpkg", strips), TOLERANCE=0.5, MAX_MEMORY="64KB")
    assert not unary_union(made).interiors
    assert all(a.intersection(b).area == 0 for a, b in zip(made, made[1:]))


def test_no_weld_in_a_cell_takes_a_border_away_from_a_point_that_grazes_it():
    x, y = 500_000, 4_000_000
    field = polygon([(x, y), (x, y - 50), (x + 90, y - 50), (x + 90, y)])
    neighbour = polygon([(x - 0.01, y - 0.01), (x - 40, y - 20), (x - 40, y - 50), (x + 0.01, y - 50)])
    far_away = [line(wander(seed, 200, start=(x + 2000 + 300 * seed, y))) for seed in range(10)]
    source = write("map.gpkg", [field, neighbour, f"POINT({x + 1} {y - 1e-9:.10f})", *far_away])
    assert " cells " in said("GENERALIZE:" + source, TOLERANCE=2, MAX_MEMORY="64KB")
    made = shapes("GENERALIZE:" + source, TOLERANCE=2, MAX_MEMORY="64KB")
    assert made[0].intersects(made[2])


def test_small_parts_go_wherever_the_seams_fall():
    islands = [Point(30 * x, 30 * y).buffer(1 if (x + y) % 3 else 9, 4) for x in range(25) for y in range(25)]
    source = "GENERALIZE:" + write("islands.gpkg", [island.wkt for island in islands])
    options = {"SCALE": 10000, "LEGIBLE": "YES"}
    ids = [feature.GetFID() for feature in features(source, **options)]
    assert [feature.GetFID() for feature in features(source, MAX_MEMORY="128KB", **options)] == ids
    assert f"{len(islands) - len(ids)} features fewer" in said(source, MAX_MEMORY="128KB", **options)


def test_buildings_stand_apart_across_the_seams():
    houses = [box(14 * x, 30 * y, 14 * x + 7, 30 * y + 6) for x in range(60) for y in range(20)]
    source = "GENERALIZE:" + write("houses.gpkg", [house.wkt for house in houses])
    options = {"SCALE": 25000, "THEME": "BUILDINGS"}
    made = shapes(source, MAX_MEMORY="256KB", **options)
    assert len(unary_union(made).geoms) == len(made) == pytest.approx(len(shapes(source, **options)), rel=0.1)
    assert min(house.area for house in made) >= 0.99 * min(house.area for house in shapes(source, **options))


def test_a_cell_of_many_small_things_is_shared_among_threads_and_keeps_its_seams():
    rings = [shore(12, 4, (14 * x, 30 * y + x)) for x in range(24) for y in range(600)]
    source = "GENERALIZE:TOLERANCE=1:" + write("huts.gpkg", map(polygon, rings))
    assert " cells " in said(source, MAX_MEMORY="20MB")
    assert wkbs(source, MAX_MEMORY="20MB", NUM_THREADS=3) == wkbs(source)


def test_features_keep_their_ids_attributes_styles_and_order():
    dataset = ogr.GetDriverByName("GeoJSONSeq").CreateDataSource("rivers.geojsonl")
    layer = dataset.CreateLayer("rivers")
    values = {"name": (ogr.OFTString, "Ærø"), "names": (ogr.OFTStringList, ["a", "", "b"]),
              "counts": (ogr.OFTIntegerList, [1, 2]), "large": (ogr.OFTInteger64List, [2 ** 40]),
              "depths": (ogr.OFTRealList, [0.5]), "when": (ogr.OFTDateTime, "2020/01/02 03:04:05")}
    for name, (kind, _) in values.items():
        layer.CreateField(ogr.FieldDefn(name, kind))
    for row in range(60):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetFID(1000 - 7 * row)
        for number, (name, (_, value)) in enumerate(values.items()):
            feature[name] = None if row % 7 == number else value
        if row % 10:
            path = np.column_stack([wander(row, 50, 0.001, (row % 8 / 10, row // 8 / 10)), np.full(50, row)])
            feature.SetGeometry(ogr.CreateGeometryFromWkt(line(path)))
        layer.CreateFeature(feature)
    del layer, dataset
    options = {"TOLERANCE": "30m", "MAX_MEMORY": "32KB"}
    assert " cells " in said("GENERALIZE:rivers.geojsonl", **options)
    before, after = features("rivers.geojsonl"), features("GENERALIZE:rivers.geojsonl", **options)
    assert [(one.GetFID(), one.items()) for one in after] == [(one.GetFID(), one.items()) for one in before]
    for row, feature in enumerate(after):
        assert {z for _, _, z in shape(feature).coords} == {row} if row % 10 else not feature.geometry()


def test_large_attributes_come_back_with_their_own_features():
    texts = [str(row) * 100_000 for row in range(30)]
    source = "GENERALIZE:TOLERANCE=1,MAX_MEMORY=1MB:" + write("rivers.gpkg", rivers(), text=texts)
    assert " cell" in said(source)
    assert [feature["text"] for feature in features(source)] == texts
    assert wkbs(source) == wkbs("GENERALIZE:TOLERANCE=1:rivers.gpkg")


def test_the_polygons_of_a_large_raster_wait_in_a_file():
    options = dict(TOLERANCE="30m", TOPOLOGY="SELF")
    gdal.Translate("part.tif", str(SAMPLES / "zion.tif"), srcWin=[400, 500, 150, 150])
    held, spilled = (features("GENERALIZE:part.tif", MAX_MEMORY=limit, **options)
                     for limit in ("1GB", "64KB"))
    assert [one.ExportToJson() for one in spilled] == [one.ExportToJson() for one in held]
    words = ["GENERALIZE:TOLERANCE=30m,TOPOLOGY=SELF,MAX_MEMORY=64KB:part.tif"]
    assert "cannot make a temporary file in no" in refused("out.csv", *words, "--config", "CPL_TMPDIR", "no")


def test_one_bar_covers_a_map_from_its_reading_to_its_writing():
    write("map.gpkg", rivers(200))
    ogr2ogr("-update", "map.gpkg", write("more.gpkg", [f"POINT({x} -900)" for x in range(3000)]))
    printed = ogr2ogr("out.gpkg", "GENERALIZE:TOLERANCE=1,TOPOLOGY=MAP,MAX_MEMORY=2MB,PROGRESS=YES:map.gpkg")
    percents = list(map(int, re.findall(r"\] +(\d+)%", printed)))
    assert percents == sorted(percents) and percents[0] < 5 and percents[-1] == 100
    assert len({percent for percent in percents if percent > 85}) > 2


def test_a_layer_can_be_read_again_and_by_id():
    dataset = gdal.OpenEx("GENERALIZE:TOLERANCE=1,MAX_MEMORY=64KB:" + write("rivers.gpkg", rivers()))
    layer = dataset.GetLayer(0)
    first = [feature.ExportToJson() for feature in layer]
    assert [feature.ExportToJson() for feature in layer] == first
    assert layer.GetFeature(17).ExportToJson() == first[16]


def test_the_note_says_how_to_get_the_same_on_any_number_of_threads():
    source = "GENERALIZE:TOLERANCE=1:" + write("rivers.gpkg", rivers())
    assert "MAX_MEMORY=64KB gives the same again" in said(source, MAX_MEMORY="0.0625 mb")
    alone = wkbs(source, MAX_MEMORY="64KB", NUM_THREADS=1)
    assert wkbs(source, MAX_MEMORY="0.0625 mb", NUM_THREADS=3) == alone


def test_a_job_that_fits_is_as_it_was():
    source = "GENERALIZE:TOLERANCE=1:" + write("rivers.gpkg", rivers())
    assert not said(source, MAX_MEMORY="8MB")
    assert wkbs(source, MAX_MEMORY="8MB") == wkbs(source)


def test_what_needs_the_whole_map_runs_in_memory_and_says_so():
    source = "GENERALIZE:VERTICES=10%,TOPOLOGY=SELF:" + write("rivers.gpkg", rivers())
    note = said(source, MAX_MEMORY="64KB")
    assert "TOPOLOGY" in note and "runs in memory" in note
    assert wkbs(source, MAX_MEMORY="64KB") == wkbs(source)


@pytest.mark.parametrize("value", ["500", "lots", "-1GB", "1KB", "nanGB"])
def test_a_bad_size_is_refused(value):
    source = "GENERALIZE:TOLERANCE=1:" + write("rivers.gpkg", rivers(1))
    assert "such as 500MB" in refused("out.fgb", source, *flags("-oo", f"MAX_MEMORY={value}"))


def test_temporary_files_go_where_gdal_puts_its_own_and_do_not_stay():
    def fill_the_disk():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))

    source = "GENERALIZE:TOLERANCE=1,MAX_MEMORY=64KB:" + write("rivers.gpkg", rivers())
    words = [source, "--config", "CPL_TMPDIR", "spill"]
    assert "cannot make a temporary file in spill" in refused("one.csv", *words)
    Path("spill").mkdir()
    assert "cannot write a temporary file in spill" in refused("two.csv", *words, preexec_fn=fill_the_disk)
    ogr2ogr("three.csv", *words)
    assert not os.listdir("spill")
