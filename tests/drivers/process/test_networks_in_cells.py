"""Roads, rivers and places in many cells, beside the same job in memory."""
import os
import re

import numpy as np
import pytest
from osgeo import gdal
from shapely.geometry import Point, box

from oracle.random_maps.networks import try_town_in_cells
from support import SAMPLES, features, line, said, shapes, write


def geometries(source, **options):
    return {one.GetFID(): bytes(one.geometry().ExportToIsoWkb()) for one in features(source, **options)}


def counts(source, **options):
    return re.findall(r"(?:dropped|joined) \d+ parts? (?:closer|to)|makes \d+", said(source, **options))


def villages():
    random = np.random.default_rng(1)
    return write("villages.gpkg", [Point(place).wkt for place in random.uniform(0, 25_000, (1500, 2))],
                 people=random.permutation(1500).tolist())


@pytest.mark.parametrize("first", range(0, 24 * int(os.environ.get("HYPERLINE_TEST_ROUNDS", "1")), 24))
def test_random_towns_keep_every_guarantee_across_the_seams(first):
    assert not "\n".join(filter(None, map(try_town_in_cells, range(first, first + 24))))


@pytest.mark.parametrize("more", ["", ",CLASS_FIELD=highway"])
def test_the_same_roads_stay_as_in_memory_with_any_threads(more):
    gdal.VectorTranslate("roads.gpkg", str(SAMPLES / "suburb.gpkg"), layers=["roads"])
    source = f"GENERALIZE:SCALE=100000,THEME=ROADS,MIN_SIZE=0,RANK_FIELD=highway{more}:roads.gpkg"
    assert " cells " in said(source, MAX_MEMORY="32KB")
    made = geometries(source, MAX_MEMORY="32KB", NUM_THREADS=1)
    assert list(made) == list(geometries(source))
    assert made == geometries(source, MAX_MEMORY="32KB", NUM_THREADS=3)
    assert counts(source, MAX_MEMORY="32KB") == counts(source) != []


def test_the_same_places_stay_as_in_memory_and_take_the_same_room():
    source = "GENERALIZE:SCALE=100000,THEME=PLACES,RANK_FIELD=people:" + villages()
    assert " cells " in said(source, MAX_MEMORY="32KB")
    assert geometries(source, MAX_MEMORY="32KB") == geometries(source)
    assert counts(source, MAX_MEMORY="32KB") == counts(source) != []
    in_cells, whole = (features(source, OUTPUT="OMITTED", MAX_MEMORY=size) for size in ("32KB", "1GB"))
    assert [one.items() for one in in_cells] == [one.items() for one in whole] != []


def test_a_road_has_the_width_of_its_rank_in_the_whole_layer():
    """Most cells have only lanes, which must not be taken for the first rank there."""
    rows = range(0, 15_000, 100)
    write("town.gpkg", [line([(0, y), (200, y)]) for y in rows], kind=["main"] + ["lane"] * (len(rows) - 1))
    houses = write("houses.gpkg", [box(90, y + 3, 110, y + 23).wkt for y in rows])
    gdal.VectorTranslate("town.gpkg", houses, accessMode="update")
    options = {"SCALE": 20_000, "TOPOLOGY": "MAP", "FOR_houses": "THEME=BUILDINGS", "MAX_MEMORY": "16KB",
               "FOR_town": "RANK_FIELD=kind,RANKS=main/lane,SYMBOL_WIDTH=0.5/0.1"}
    assert " cells " in said("GENERALIZE:town.gpkg", **options)
    placed = shapes("GENERALIZE:town.gpkg", "houses", **options)
    clear = [house.bounds[1] - y for house, y in zip(placed, rows)]
    assert len(clear) == len(rows) and clear[0] >= 5 and max(clear[1:]) < 4
