"""Land cover, and the other rules that merge polygons, in cells."""
import os

import numpy as np
import pytest
from shapely.geometry import box

from oracle.random_maps.cover_cells import try_cover_in_cells
from support import features, polygon, said, shape, shapes, write


@pytest.mark.parametrize("first", range(0, 20 * int(os.environ.get("HYPERLINE_TEST_ROUNDS", "1")), 10))
def test_random_covers_keep_their_rules_across_the_seams(first):
    assert not "\n".join(filter(None, map(try_cover_in_cells, range(first, first + 10))))


def strips(*widths):
    """Long polygons that lie side by side, with winding borders."""
    x = np.arange(800.0)
    borders = [np.column_stack([x, y + np.sin(x / 5)]) for y in np.cumsum([0, *widths])]
    return [polygon(np.vstack([low, high[::-1]])) for low, high in zip(borders, borders[1:])]


def test_polygons_of_one_class_that_span_many_cells_become_the_largest():
    source = "GENERALIZE:" + write("strips.gpkg", strips(10, 30, 20, 10, 5), kind=list("aaaba"),
                                   name=list("vwxyz"))
    options = {"TOLERANCE": 0.1, "CLASS_FIELD": "kind", "MAX_MEMORY": "32KB"}
    assert "joined 2 parts" in said(source, **options) and " cells " in said(source, **options)
    made = features(source, **options)
    assert [(feature.GetFID(), feature["name"]) for feature in made] == [(2, "w"), (4, "y"), (5, "z")]
    assert shape(made[0]).geom_type == "Polygon" and not shape(made[0]).interiors
    assert shape(made[0]).area == pytest.approx(60 * 799, rel=0.005)


def test_a_clipped_piece_is_not_taken_for_a_small_patch():
    source = "GENERALIZE:" + write("strips.gpkg", strips(20, 1, 20, 0.3, 20))
    made = features(source, TOLERANCE=0.05, MIN_AREA=400, MAX_MEMORY="32KB")
    assert [feature.GetFID() for feature in made] == [1, 2, 3, 5]


def test_a_ride_that_crosses_many_cells_is_bridged_all_the_way():
    woods = strips(20, 1, 20, 8, 20)[::2]
    first, second = shapes("GENERALIZE:" + write("woods.gpkg", woods), TOLERANCE=0.1, MIN_GAP=2, SNAP=0,
                           MAX_MEMORY="32KB")
    assert first.geom_type == "Polygon" and first.covers(box(5, 5, 790, 35))
    assert second.area == pytest.approx(20 * 799, rel=0.005)
