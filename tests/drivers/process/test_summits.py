"""CONTOUR's spot heights."""
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal

from support import features, raster, refused

Y, X = np.mgrid[0:60, 0:90]


def hill(x, y, height, width=6):
    return height * np.exp(-((X - x)**2 + (Y - y)**2) / (2 * width**2))


# A peak, a second one, a knoll that one contour shows, a hollow, and a slope that runs off the edge.
GROUND = 5 + sum(hill(*each) for each in [(20, 30, 62), (45, 30, 33), (70, 45, 8, 3), (70, 15, -30, 3),
                                          (89, 59, 90, 3)])


def summits(source):
    found = features(f"CONTOUR:SUMMITS=YES,{source}", 1)
    return [(*each.geometry().GetPoint_2D(), each["elev"]) for each in found]


def test_a_summit_is_the_highest_sample_of_a_hill_that_two_contours_show():
    source = raster("in.tif", GROUND)
    assert summits(f"INTERVAL=10:{source}") == [(20, 30, GROUND[30, 20]), (45, 30, GROUND[30, 45])]
    assert summits(f"INTERVAL=10,WINDOW=30/0/89/59:{source}") == [(45, 30, GROUND[30, 45])]
    assert summits(f"LEVELS=50:{source}") == [(20, 30, GROUND[30, 20])]
    dataset = gdal.OpenEx(f"CONTOUR:SUMMITS=YES:{source}")
    assert [dataset.GetLayer(i).GetName() for i in range(2)] == ["contour", "summits"]


def test_scattered_points_give_their_own_heights():
    rows = np.column_stack([X.ravel(), Y.ravel(), GROUND.ravel().round(2)])[::7]
    Path("in.csv").write_text("x,y,z\n" + "\n".join(",".join(map(str, row)) for row in rows))
    found = summits("INTERVAL=10:in.csv")
    assert len(found) == 2 and found[0] == pytest.approx(max(rows[rows[:, 0] < 60], key=lambda row: row[2]))


@pytest.mark.parametrize("option,words", [("FIT=PLANE", "measured heights"), ("CAD=YES", "one layer")])
def test_summits_that_cannot_be_given_are_refused(option, words):
    assert words in refused("out.gpkg", f"CONTOUR:SUMMITS=YES,{option}:{raster('in.tif', GROUND)}")
