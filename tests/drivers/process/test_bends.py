"""MIN_WIDTH: which bends go, and what the check makes stay."""
import numpy as np
import pytest
from shapely.affinity import rotate
from shapely.geometry import LineString, Point, Polygon, box

import hyperline
from support import ogr2ogr, shapes, write

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")

# It has a vertex every 10 m, and an inlet that is 20 m wide and 600 m deep.
COAST = LineString([(0, 0), *((100, y) for y in range(0, -601, -10)), *((120, y) for y in range(-600, 1, 10)),
                    (300, 0)])


def cut(*map_shapes, width=50):
    return hyperline.generalize(list(map_shapes), 1, min_width=width)


def test_a_chord_crosses_no_other_line():
    """The lane has no end in the inlet, so only its crossing of the chord can keep that."""
    lane = LineString([(105, 200), (105, -200), (115, -200), (115, 200)])
    coast, lane = hyperline.generalize([COAST, lane], [1, 0], min_width=50)
    assert not coast.intersects(lane) and coast.bounds[1] > -260


def test_the_part_of_a_refused_bend_that_is_clear_still_goes():
    coast, buoy = cut(COAST, Point(110, -100))
    assert -160 < coast.bounds[1] < -100 and Polygon(coast.coords).contains(buoy)
    assert cut(COAST)[0].bounds[1] > -2


def test_a_bend_that_a_road_crosses_is_still_crossed():
    assert LineString.crosses(*cut(COAST, LineString([(50, -300), (200, -300)])))


@pytest.mark.parametrize("angle", [0, 30])
def test_long_sides_are_cut_where_they_come_within_the_width(angle):
    spike = rotate(LineString([(0, 100), (100_000, 0), (0, -100)]), angle, (0, 0))
    assert rotate(cut(spike)[0], -angle, (0, 0)).bounds[2] == pytest.approx(75_000, abs=1500)


def test_a_comb_loses_its_teeth_and_a_spiral_is_no_bend():
    comb = LineString(np.column_stack([np.repeat(2 * np.arange(200), 2), np.tile([0, 400, 400, 0], 100)]))
    assert cut(comb, width=10)[0].bounds[3] < 10
    angles = np.arange(30, 90, 0.1)
    spiral = LineString(np.column_stack([np.cos(angles), np.sin(angles)]) * angles[:, None])
    assert cut(spiral, width=20)[0].hausdorff_distance(spiral) <= 1


def test_a_ring_that_starts_in_a_spit_loses_it_unless_something_is_there():
    island = Polygon([(-900, -5, 70), (-900, 5, 70), (-400, 5, 70), (0, 5, 1), (0, 300, 1), (600, 300, 1),
                      (600, -300, 1), (0, -300, 1), (0, -5, 1), (-400, -5, 70)])
    result = cut(island)[0]
    assert result.bounds[0] > -2 and np.array(result.exterior.coords)[:, 2].max() == 1
    result, tower = cut(island, Point(-200, 0))
    assert result.is_valid and result.contains(tower)


def test_each_layer_has_its_own_width_and_count_and_the_narrower_rules_a_border():
    land = box(0, 0, 1000, 1000).difference(box(100, 0, 120, 300).union(box(500, 0, 560, 300)))
    write("a.gpkg", [land.wkt, land.union(box(0, 2000, 500, 2500).union(box(0, 2500, 60, 2900))).wkt])
    ogr2ogr("map.gpkg", "a.gpkg", "-nln", "fine", "-where", "fid = 1")
    ogr2ogr("-update", "map.gpkg", "a.gpkg", "-nln", "coarse", "-where", "fid = 2")
    messages = ogr2ogr("b.gpkg", "GENERALIZE:map.gpkg", "-oo", "TOPOLOGY=MAP", "-oo", "TOLERANCE=1",
                       "-oo", "MIN_WIDTH=100", "-oo", "FOR_fine=MIN_WIDTH=30")
    fine, coarse = shapes("b.gpkg", "fine")[0], shapes("b.gpkg", "coarse")[0]
    assert fine.contains(Point(110, 100)) and not coarse.contains(Point(530, 100)) and coarse.bounds[3] < 2600
    assert "fine: took out 1 bend " in messages and "coarse: took out 2 bends" in messages
