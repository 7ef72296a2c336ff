"""Land cover: CLASS_FIELD, MIN_AREA, MIN_GAP and THEME=COVER."""
import collections

import numpy as np
import pytest
from osgeo import gdal, ogr
from scipy.ndimage import gaussian_filter
from shapely.geometry import MultiPolygon, Point, Polygon, box
from shapely.ops import unary_union

from support import COUNTIES, crs_of, features, ogr2ogr, refused, shape, write

CELL = 30


def polygons_of(geometry):
    return list(getattr(geometry, "geoms", [geometry]))


def generalized(geometries, kinds, options, epsg=32616):
    source = write("/vsimem/a.gpkg", [one.wkt for one in geometries], epsg, kind=kinds,
                   n=list(range(len(kinds))))
    found = [(row["n"], row["kind"], shape(row)) for row in features(f"GENERALIZE:{options}:{source}")]
    gdal.Unlink(source)
    return found


def land_cover(seed, classes=5, size=70):
    """The patches of a raster, and their classes."""
    noise = np.random.default_rng(seed).normal(size=(classes, size, size))
    cells = np.argmax(gaussian_filter(noise, (0, 3, 3)) + 0.06 * noise, axis=0).astype("u1")
    raster = gdal.GetDriverByName("MEM").Create("", size, size)
    raster.SetGeoTransform((0, CELL, 0, CELL * size, 0, -CELL))
    raster.GetRasterBand(1).WriteArray(cells)
    dataset = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = dataset.CreateLayer("cover", crs_of(32616))
    layer.CreateField(ogr.FieldDefn("kind", ogr.OFTInteger))
    gdal.Polygonize(raster.GetRasterBand(1), None, layer, 0)
    rows = list(layer)
    return [shape(row) for row in rows], [row["kind"] for row in rows]


def areas_by_class(kinds, geometries):
    areas = collections.Counter()
    for kind, one in zip(kinds, geometries):
        areas[kind] += one.area
    return areas


@pytest.mark.parametrize("seed", range(2))
def test_cover_leaves_no_small_or_thin_patch_and_no_border_within_a_class(seed):
    patches, kinds = land_cover(seed)
    _, left, after = zip(
        *generalized(patches, kinds, "SCALE=200000,THEME=COVER,CLASS_FIELD=kind,LOCK=OUTLINE"))
    parts = [part for one in after for part in polygons_of(one)]
    assert all(one.is_valid for one in after) and len(parts) < len(patches) / 5
    assert min(part.area for part in parts) >= 200**2 and not any(part.buffer(-20).is_empty for part in parts)
    assert unary_union(after).equals(box(0, 0, 70 * CELL, 70 * CELL))
    assert sum(one.area for one in after) == pytest.approx((70 * CELL)**2)
    assert not any(a == b and one.intersection(other).length > 0
                   for i, (a, one) in enumerate(zip(left, after)) for b, other in zip(left[:i], after[:i]))
    was, now = areas_by_class(kinds, patches), areas_by_class(left, after)
    assert sum(abs(was[kind] - now[kind]) for kind in was) / 2 < 0.03 * (70 * CELL)**2


def test_cover_does_not_depend_on_the_order_of_the_features():
    patches, kinds = land_cover(3, size=40)
    results = [
        sorted((kind, one.wkb) for _, kind, one in generalized(
            patches[::step], kinds[::step], "SCALE=150000,THEME=COVER,CLASS_FIELD=kind")) for step in (1, -1)
    ]
    assert results[0] == results[1]


def test_a_class_dissolves_into_its_largest_feature_with_all_its_islands():
    geometries = [
        MultiPolygon([box(0, 0, 10, 10), box(-9, 0, -8, 1)]),
        box(10, 0, 40, 10),
        box(40, 0, 50, 10),
        box(50, 0, 60, 10),
        box(60, 0, 70, 10),
        box(70, 0, 80, 10)
    ]
    after = generalized(geometries, ["a", "a", "b", "a", None, None], "TOLERANCE=0.01,CLASS_FIELD=kind")
    assert [(n, one.area) for n, _, one in after] == [(1, 401), (2, 100), (3, 100), (4, 100), (5, 100)]


@pytest.mark.parametrize("larger, area", [((5, 5, 25, 15), 275), ((5, 0, 25, 10), 250), ((0, 0, 20, 10), 200),
                                          ((-5, -5, 15, 15), 400)])
def test_polygons_of_one_class_that_overlap_dissolve(larger, area):
    polygons = [box(0, 0, 10, 10), box(*larger)]
    after = generalized(polygons, ["a", "a"], "TOLERANCE=0.01,CLASS_FIELD=kind")
    assert [(n, one.area) for n, _, one in after] == [(1, area)]
    assert len(generalized(polygons, ["a", "b"], "TOLERANCE=0.01,CLASS_FIELD=kind")) == 2


def test_min_size_leaves_no_border_within_a_class():
    west, east = box(0, 0, 10, 10) | box(10, 4, 11, 5), box(12, 4, 13, 5) | box(13, 0, 33, 10)
    after = generalized([west, box(11, 4, 12, 5), east], ["a", "b", "a"],
                        "TOLERANCE=0.01,CLASS_FIELD=kind,MIN_SIZE=2")
    assert [(n, one.area) for n, _, one in after] == [(2, 303)]


@pytest.mark.parametrize("side, stays", [(100, True), (1, False)])
def test_min_area_does_not_take_a_large_bow_tie_for_small(side, stays):
    bow_tie = Polygon([(0, 0), (side, side), (side, 0), (0, side)])
    assert len(generalized([bow_tie], ["a"], "TOLERANCE=0.01,MIN_AREA=4")) == stays


def test_counties_dissolve_into_states():
    ogr2ogr("a.gpkg", COUNTIES, "-dialect", "SQLite", "-sql",
            "SELECT geometry, substr(id, 1, 2) AS state FROM counties")
    counts = collections.Counter(row["state"]
                                 for row in features("GENERALIZE:TOLERANCE=1km,CLASS_FIELD=state:a.gpkg"))
    assert len(counts) == 49 and sum(counts.values()) < 65


@pytest.mark.parametrize("area,epsg,unit", [("1ha", 32616, 1), ("0.01km2", 32616, 1), ("10000", 32616, 1),
                                            ("1mm2,SCALE=100000", 32616, 1), ("10000m2", 4326, 1 / 111000)])
def test_min_area_has_one_meaning_in_every_unit(area, epsg, unit):
    islands = [box(0, 0, 98 * unit, 98 * unit), box(200 * unit, 0, 303 * unit, 103 * unit)]
    assert [n for n, _, _ in generalized(islands, [1, 1], f"TOLERANCE=1m,MIN_AREA={area}", epsg)] == [1]


def test_a_small_patch_goes_to_the_class_with_the_longest_border():
    geometries = [
        box(0, 0, 100, 104),
        box(100, 100, 104, 104),
        box(100, 0, 200, 100),
        box(100, 104, 200, 200)
    ]
    after = generalized(geometries, ["a", "b", "c", "c"], "TOLERANCE=0.01,CLASS_FIELD=kind,MIN_AREA=50")
    assert [(kind, one.area) for _, kind, one in after] == [("a", 10400), ("c", 19616)]


def test_a_patch_that_holds_a_point_stays():
    pond = box(40, 40, 42, 42)
    geometries = [box(0, 0, 100, 100).difference(pond), pond, Point(41, 41)]
    assert len(generalized(geometries, ["a", "b", "c"], "TOLERANCE=0.1,CLASS_FIELD=kind,MIN_AREA=50")) == 3


@pytest.mark.parametrize("epsg,unit", [(32616, 1), (4326, 1 / 111000)])
def test_stands_with_rides_between_them_become_one_wood(epsg, unit):
    stands = [box(50 * i * unit, 40 * k * unit, (50 * i + 44) * unit, (40 * k + 34) * unit)
              for i in range(8) for k in range(8)]
    (_, _, wood), = generalized(stands, ["wood"] * 64, "SCALE=250000,THEME=COVER,CLASS_FIELD=kind", epsg)
    assert wood.geom_type == "Polygon" and not wood.interiors
    assert wood.area / unit**2 == pytest.approx(394 * 314, rel=0.03)


def test_a_bridge_goes_round_a_polygon_of_another_class():
    geometries = [box(0, 0, 100, 100), box(108, 0, 200, 100), box(103, 50, 105, 52)]
    (_, _, wood), (_, _, pond) = generalized(geometries, ["a", "a", "b"],
                                             "TOLERANCE=0.1,CLASS_FIELD=kind,MIN_GAP=10")
    assert wood.area > 19900 and len(wood.interiors) == 1 and not wood.intersects(pond)


def test_a_gap_is_bridged_only_within_a_class_and_over_empty_ground():
    geometries = [box(0, 0, 100, 100), box(104, 0, 200, 100), box(204, 0, 300, 100), box(300, 0, 303, 100),
                  box(303, 0, 400, 100), box(420, 0, 500, 100)]
    after = generalized(geometries, ["a", "a", "b", "c", "b", "b"],
                        "TOLERANCE=0.1,CLASS_FIELD=kind,MIN_GAP=10")
    assert [n for n, _, _ in after] == [0, 2, 3, 4, 5] and after[0][2].area == pytest.approx(20000, rel=1e-3)


def test_omitted_names_the_rule_and_the_taker():
    source = write(
        "a.gpkg",
        [box(0, 0, 50, 50).wkt,
         box(50, 0, 90, 50).wkt,
         box(0, 50, 2, 52).wkt,
         box(0, 70, 2, 72).wkt], kind=["a", "a", "b", "b"])
    rows = features(f"GENERALIZE:TOLERANCE=0.1,CLASS_FIELD=kind,MIN_AREA=50,OUTPUT=OMITTED:{source}")
    assert [list(row.items().values())[-2:] for row in rows] == [["CLASS_FIELD", 1], ["MIN_AREA", 1],
                                                                 ["MIN_AREA", None]]


@pytest.mark.parametrize("options,words", [
    ("TOLERANCE=1,MIN_AREA=5m", "m2, ha, km2"), ("TOLERANCE=1,MIN_AREA=1mm2", "needs SCALE"),
    ("TOLERANCE=1,CLASS_FIELD=sort", "kind"), ("TOLERANCE=1,MIN_AREA=1ha,TOPOLOGY=NO", "TOPOLOGY=YES"),
    ("TOLERANCE=1,THEME=COVER", "THEME is about the map on paper"),
    ("SCALE=1000,THEME=COVER", "THEME=COVER is for polygons, but the layer has lines")])
def test_a_rule_that_cannot_apply_is_refused(options, words):
    assert words in refused("b.gpkg",
                            f"GENERALIZE:{options}:" + write("a.gpkg", ["LINESTRING(0 0,9 9)"], kind=["a"]))
