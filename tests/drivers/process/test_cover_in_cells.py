"""Land cover, and the other rules that merge polygons or judge a whole layer, in cells."""
import os
import re

import numpy as np
import pytest
from shapely.geometry import MultiPolygon, Point, Polygon, box

from oracle.random_maps.cover_cells import draw_cover, try_cover_in_cells
from support import features, line, polygon, said, shape, shapes, write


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
    first, second = shapes("GENERALIZE:" + write("woods.gpkg", woods), TOLERANCE=0.1, MIN_GAP=2,
                           MAX_MEMORY="32KB")
    assert first.geom_type == "Polygon" and first.covers(box(5, 5, 790, 35))
    assert second.area == pytest.approx(20 * 799, rel=0.005)


def omitted(source, **options):
    return {feature.GetFID(): (feature["rule"], feature["taken_by"], shape(feature))
            for feature in features(source, OUTPUT="OMITTED", **options)}


def test_the_omitted_features_name_what_has_them_in_the_end():
    cover = draw_cover(np.random.default_rng(5), has_gaps=False)
    source = "GENERALIZE:" + write("cover.gpkg", [patch.wkt for _, patch in cover],
                                   kind=[kind for kind, _ in cover])
    options = {"TOLERANCE": 0.01, "CLASS_FIELD": "kind", "MIN_AREA": 850, "MAX_MEMORY": "24KB"}
    stayed = {feature.GetFID(): shape(feature) for feature in features(source, **options)}
    gone = omitted(source, **options)
    assert " cells " in said(source, OUTPUT="OMITTED", **options)
    assert len(gone) > 50 and sorted([*stayed, *gone]) == list(range(1, len(cover) + 1))
    for number, (rule, taken_by, patch) in gone.items():
        assert rule in ("MIN_AREA", "CLASS_FIELD") and patch.equals_exact(cover[number - 1][1], 1e-9)
        assert stayed[taken_by].contains(patch.representative_point())
    counts = re.findall(r"(?:joined|dropped|makes) (\d+)", said(source, **options))
    filled_holes = int(counts[0]) + int(counts[1]) - len(gone)
    assert 0 <= filled_holes < 10 and int(counts[2]) == len(gone)


def test_what_is_dropped_is_listed_with_no_taker():
    lines = [line([(20 * i, 0), (20 * i + 1, 1 + 9 * (i % 2))]) for i in range(200)]
    source = "GENERALIZE:TOLERANCE=0.1,MIN_SIZE=5:" + write("lines.gpkg", lines)
    assert omitted(source, MAX_MEMORY="32KB") == omitted(source) != {}


def test_a_rule_for_polygons_is_refused_for_the_layer_and_not_for_a_cell():
    lines = [line([(20 * i, 0), (20 * i + 1, 9)]) for i in range(200)]
    options = {"TOLERANCE": 0.1, "MIN_AREA": 5, "MAX_MEMORY": "32KB"}
    assert len(features("GENERALIZE:" + write("mixed.gpkg", lines + strips(3)), **options)) == 201
    with pytest.raises(RuntimeError, match="MIN_AREA is for polygons, but the layer has lines"):
        features("GENERALIZE:" + write("lines.gpkg", lines), **options)


def test_no_small_polygon_of_a_coverage_stays_at_a_seam():
    cover = draw_cover(np.random.default_rng(7), has_gaps=False)
    source = "GENERALIZE:TOLERANCE=0.5,MIN_SIZE=25:" + write("cover.gpkg", [patch.wkt for _, patch in cover])
    for memory in "1GB", "64KB":
        made = shapes(source, MAX_MEMORY=memory)
        sizes = [np.hypot(*np.ptp(patch.exterior.coords, axis=0)) for patch in made]
        assert len(sizes) < 0.7 * len(cover) and min(sizes) > 23


def test_a_row_of_houses_merges_and_a_hall_is_arranged_wherever_the_seams_fall():
    houses = [box(x + 8.5 * i, y, x + 8.5 * i + 8, y + 9).wkt
              for x in range(0, 1400, 130) for y in range(0, 1000, 90) for i in range(10)]
    halls = [box(x, y + 30, x + 100, y + 60).difference(Point(x + 50, y + 30).buffer(0.5, 1)).wkt
             for x in range(0, 1400, 130) for y in range(0, 1000, 90)]
    source = "GENERALIZE:THEME=BUILDINGS,SCALE=10000:" + write("town.gpkg", houses + halls)
    assert " cells " in said(source, MAX_MEMORY="256KB")
    made = shapes(source, MAX_MEMORY="256KB")
    assert len(made) == 2 * len(halls) and all(len(one.exterior.coords) == 5 for one in made)


def test_legible_judges_by_the_whole_layer_whether_it_is_built():
    """The hexagons fill cells of their own, and keep their corners only among buildings."""
    turns = np.linspace(0, 2 * np.pi, 7)[:-1]
    places = [(x, y) for x in range(0, 1000, 100) for y in range(0, 1000, 100)]
    houses = [box(x + dx, y, x + dx + 30, y + 30).wkt for x, y in places for dx in (0, 50)]
    kiosks = [polygon(np.column_stack([2000 + x + 30 * np.cos(turns), y + 30 * np.sin(turns)]))
              for x, y in places]
    source = "GENERALIZE:LEGIBLE=YES,SCALE=10000:" + write("town.gpkg", houses + kiosks)
    for memory in "1GB", "64KB":
        assert {len(one.exterior.coords) for one in shapes(source, MAX_MEMORY=memory)} == {5, 7}


def test_an_invalid_polygon_that_is_clipped_still_loses_its_islets():
    x = np.arange(800.0)
    shore = []
    for at, y in zip(x, np.sin(x / 5)):
        shore += [(at, y), (at, -3), (at, y)] if at % 20 == 9 else [(at, y)]
    islets = [box(at, -20, at + 1, -19) for at in x[::10]]
    land = MultiPolygon([Polygon([*shore, (799, 30), (0, 30)]), *islets])
    source = "GENERALIZE:" + write("land.gpkg", [land.wkt])
    made, = shapes(source, TOLERANCE=0.1, MIN_SIZE=3, MAX_MEMORY="32KB")
    assert made.bounds[1] > -4
