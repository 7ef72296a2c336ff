"""Each layer of a map in an .hpk file obeys its own options."""
import numpy as np
import pytest
from osgeo import gdal
from shapely.geometry import LineString, Point

from support import features, points, shapes, write

LAYERS = ["west", "east"]


def packed(west, east, *options):
    gdal.VectorTranslate("map.gpkg", write("west.gpkg", west))
    gdal.VectorTranslate("map.gpkg", write("east.gpkg", east), accessMode="update")
    options = ["TOLERANCE=5", "TOPOLOGY=MAP", *options]
    gdal.VectorTranslate("map.hpk", "map.gpkg", layerCreationOptions=options)
    return "map.hpk"


@pytest.mark.parametrize("locked", LAYERS)
def test_a_lock_holds_its_own_layer_and_no_other(locked):
    discs = {"west": Point(0, 0).buffer(100), "east": Point(500, 0).buffer(100)}
    result = packed(*([disc.wkt] for disc in discs.values()), f"FOR_{locked}=LOCK=OUTLINE")
    unchanged = [name for name in LAYERS if shapes(result, name)[0].equals(shapes("map.gpkg", name)[0])]
    assert unchanged == [locked]


@pytest.mark.parametrize("snapped", LAYERS)
def test_only_the_layer_with_snap_is_welded(snapped):
    pairs = [[f"POLYGON(({x + side} 0,{x + 200 * side} 0,{x + 200 * side} 200,{x + side} 200,{x + side} 0))"
              for side in (-0.5, 0.5)] for x in (0, 1000)]
    result = packed(*pairs, f"FOR_{snapped}=SNAP=2")
    assert [name for name in LAYERS if shapes(result, name)[0].touches(shapes(result, name)[1])] == [snapped]


def test_a_fine_z_tolerance_costs_another_layer_no_vertices():
    x = np.arange(200.0)
    lines = [[LineString(np.column_stack([x, 0 * x + y, np.sin(x)])).wkt] for y in (0, 100)]
    result = packed(*lines, "FOR_west=Z_TOLERANCE=0.01")
    west, east = (points(features(result, name)[0]) for name in LAYERS)
    assert len(west) > 150 and len(east) < 10
