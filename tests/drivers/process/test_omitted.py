"""What GENERALIZE leaves out, the rules of single layers in a map, and rasters of classes."""
import numpy as np
import pytest
from osgeo import gdal
from shapely.geometry import Point

from support import DEM, crs_of, features, polygon, shape, write


def box(x, y, width, height):
    return polygon([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])


@pytest.fixture
def land():
    return write("land.gpkg", [box(0, 0, 100, 100), box(100, 0, 3, 3), box(200, 0, 3, 3), None],
                 name=["field", "corner", "islet", "nowhere"], rule=["a", "b", "c", "d"])


def test_what_went_is_listed_with_its_rule_and_what_took_it(land):
    name = f"GENERALIZE:TOLERANCE=1,MIN_SIZE=10:{land}"
    assert [row["name"] for row in features(name)] == ["field", "nowhere"]
    omitted = features(name, OUTPUT="OMITTED")
    rows = [(row.GetFID(), row["name"], row["source_rule"], row["rule"], row["taken_by"]) for row in omitted]
    assert rows == [(2, "corner", "b", "MIN_SIZE", 1), (3, "islet", "c", "MIN_SIZE", None)]
    assert shape(omitted[0]).bounds == (100, 0, 103, 3)


@pytest.mark.parametrize("options,count", [("TOPOLOGY=YES", 0), ("TOPOLOGY=NO,MIN_SIZE=10", 2)])
def test_the_list_is_counted_and_streams(land, options, count):
    dataset = gdal.OpenEx(f"GENERALIZE:TOLERANCE=1,OUTPUT=OMITTED,{options}:{land}")
    assert dataset.GetLayer(0).GetFeatureCount() == count and dataset.GetLayer(0).GetFeature(1) is None


def test_each_layer_of_a_map_has_its_own_rules_and_counts(land):
    ponds = write("ponds.gpkg", [box(10, 10, 3, 3), box(20, 20, 30, 30)])
    gdal.VectorTranslate(land, ponds, accessMode="update")
    name = f"GENERALIZE:TOLERANCE=1,TOPOLOGY=MAP,FOR_ponds=MIN_SIZE=10:{land}"
    heard = []
    gdal.PushErrorHandler(lambda level, number, text: heard.append(text))
    try:
        assert len(features(name, "land")) == 4
    finally:
        gdal.PopErrorHandler()
    assert len(heard) == 1 and "layer ponds: dropped 1 part" in heard[0]
    assert [row.GetFID() for row in features(name, "ponds")] == [2]
    assert [row.GetFID() for row in features(name, "ponds", OUTPUT="OMITTED")] == [1]


@pytest.mark.parametrize("option", ["CLASS_FIELD=kind", "RANK_FIELD=kind", "FOR_land=CLASS_FIELD=kind"])
def test_a_missing_field_is_named_beside_those_that_there_are(land, option):
    with pytest.raises(RuntimeError, match="_FIELD=kind is not a field; the fields are name, rule"):
        gdal.OpenEx(f"GENERALIZE:TOLERANCE=1,{option}:{land}")


def classes(path, cells, kind=gdal.GDT_Int16):
    dataset = gdal.GetDriverByName("GTiff").Create(path, *cells.shape[::-1], 1, kind)
    dataset.SetGeoTransform((0, 30, 0, 600, 0, -30))
    dataset.SetSpatialRef(crs_of(32616))
    band = dataset.GetRasterBand(1)
    band.SetNoDataValue(0)
    band.SetCategoryNames(["", "water", "wood"])
    band.WriteArray(cells)
    return path


@pytest.mark.parametrize("option,field",
                         [("", "class"), (",CLASS_FIELD=kind", "kind"), (",TOPOLOGY=NO", "class")])
def test_a_raster_of_classes_gives_its_patches(option, field):
    cells = 1 + np.tri(20, dtype=int)
    cells[:2, -2:] = 0
    dataset = gdal.OpenEx(f"GENERALIZE:TOLERANCE=25m{option}:{classes('cover.tif', cells)}")
    layer = dataset.GetLayerByName("cover")
    patches = {(row[field], row[field + "_name"]): shape(row) for row in layer}
    assert layer.GetSpatialRef().GetAuthorityCode(None) == "32616" and layer.GetFeatureCount() == 2
    assert patches[2, "wood"].area == pytest.approx(210 * 900, rel=0.15)
    assert len(patches[2, "wood"].wkb) < 200 and not patches[1, "water"].intersects(Point(595, 595))


def test_heights_are_not_taken_for_classes():
    with pytest.raises(RuntimeError, match="put CONTOUR:.*say so with CLASS_FIELD"):
        gdal.OpenEx(f"GENERALIZE:SCALE=50000:{DEM}")
    fractions = classes("a.tif", np.full((2, 2), 1.5), gdal.GDT_Float32)
    with pytest.raises(RuntimeError, match="has the value 1.5"):
        gdal.OpenEx(f"GENERALIZE:SCALE=5000,CLASS_FIELD=c:{fractions}")
