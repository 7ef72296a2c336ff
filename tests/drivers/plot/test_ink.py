"""Joining, drawing once, masks, hatching, colours and ticks."""
import numpy as np
import pytest
from shapely import affinity, wkt
from shapely.geometry import Point

from plots import FULL, box, drawn, ink, layers, length, messages, of_pen, plot
from support import line, polygon, raster, wander, write

CENTRE = Point(148.5, 105)


@pytest.mark.parametrize("miss", [0, 1e-7, 0.02])
def test_short_pieces_are_joined_before_they_are_judged(miss):
    strokes = drawn([line([(0.2 * i, 0), (0.2 * i + 0.2, miss)]) for i in range(50)], [FULL])
    assert len(strokes) == 1 and length(strokes) == pytest.approx(10, abs=0.06)


def test_short_pieces_that_are_apart_are_left_out_and_counted():
    source = write("in.gpkg", [line([(i, 0), (i + 0.2, 0)]) for i in range(5)] + [line([(0, 9), (9, 9)])])
    assert "left out 5 lines" in messages(source, [FULL])


@pytest.mark.parametrize("apart,options,count", [
    (0.05, [], 1), (0.14, [], 1), (0.2, [], 2), (0.2, ["PEN_WIDTH=0.5"], 1), (0.05, ["OPTIMIZE=NO"], 2)
])
def test_lines_within_half_a_pen_are_drawn_once(apart, options, count):
    twins = [line([(0, y), (100, 30 + y), (200, y)]) for y in (0, apart)]
    assert length(drawn(twins, [FULL, *options])) == pytest.approx(208.8 * count, abs=0.5)


def test_twins_in_two_pens_and_lines_that_cross_are_whole():
    lines = [line([(0, 0), (100, 0)]), line([(0, 0.05), (100, 0.05)]), line([(50, -20), (50, 20)])]
    strokes = drawn(lines, [FULL], ["PEN_FIELD=pen"], pen=[1, 2, 1])
    assert (len(strokes), length(strokes)) == (3, pytest.approx(240))


def test_what_is_drawn_once_still_covers_every_line():
    track = wander(5, 300, 0.5)
    lines = [line(track + np.random.default_rng(seed).normal(0, 0.03, track.shape)) for seed in range(6)]
    lines.append(line([*track[:100], track[100] + 20]))
    once, every = (ink(drawn(lines, [FULL, f"OPTIMIZE={word}"])) for word in ("YES", "NO"))
    assert once.length < 0.25 * every.length and once.buffer(0.3).contains(every)


def test_a_repeated_point_has_one_marker():
    assert length(drawn(["POINT(0 0)"] * 3 + ["POINT(1 0)"], [FULL], ["MARKER=PLUS", "MARKER_SIZE=0.5"])) == (
        pytest.approx(2))


def test_a_lake_hides_the_hatching_of_its_forest():
    shapes, options = [box(0, 0, 100, 100), box(30, 30, 70, 70)], ["PEN_FIELD=pen", "HATCH=YES"]
    lake = CENTRE.buffer(19.9, cap_style=3)
    assert ink(drawn(shapes, [FULL], options, pen=[4, 3]), 4).intersects(lake)
    strokes = drawn(shapes, [FULL], [*options, "MASK=YES", "HATCH_JOIN=NO"], pen=[4, 3])
    assert not ink(strokes, 4).intersects(lake)
    assert [ink(strokes, pen).length for pen in (4, 3)] == pytest.approx([400 + 8400 / 1.5, 160 + 1600 / 1.5],
                                                                         0.01)


def test_a_mask_hides_earlier_layers_but_not_in_its_holes_or_on_its_border():
    house = polygon([(20, -20), (80, -20), (80, 20), (20, 20)], [(40, -5), (50, -5), (50, 5), (40, 5)])
    under = [line([(0, 0), (100, 0)]), line([(0, 20), (100, 20)]), line([(0, -20), (100, -20)]),
             "POINT(30 10)"]
    source = layers(under=write("a.gpkg", under), houses=write("b.gpkg", [house]),
                    over=write("c.gpkg", [line([(0, -9), (100, -9)])]))
    strokes = plot(source, [FULL], ["FOR_houses=MASK=YES"])
    assert [ink(strokes, pen).length for pen in (1, 2, 3)] == pytest.approx([250, 240, 100])


def test_masks_that_overlap_hide_all_that_either_covers():
    shapes = [line([(0, 0), (100, 0)]), box(10, -5, 50, 5), box(30, -9, 70, 9), box(35, -2, 40, 2)]
    strokes = drawn(shapes, [FULL], ["MASK=YES", "PEN_FIELD=pen"], pen=[1, 2, 3, 4])
    assert [ink(strokes, pen).length for pen in (1, 2, 3, 4)] == pytest.approx([40, 50, 116, 18])


@pytest.mark.parametrize("angle", [0, 30, 45, 90])
def test_zigzags_stay_inside_and_along_the_edge(angle):
    shape = CENTRE.buffer(40).difference(CENTRE.buffer(15)).difference(wkt.loads(box(145, 105, 152, 150)))
    shape = affinity.translate(shape, *(np.array(CENTRE.coords[0]) - shape.envelope.centroid.coords[0]))
    joined, apart = (ink(drawn([shape.wkt], [FULL],
                               ["HATCH=YES", "HATCH_PEN=2", f"HATCH_ANGLE={angle}", more]), 2)
                     for more in ("HATCH_JOIN=YES", "HATCH_JOIN=NO"))
    assert len(joined.geoms) < len(apart.geoms) / 8
    assert shape.buffer(0.05).contains(joined) and joined.buffer(0.03).contains(apart)
    assert shape.boundary.buffer(0.35).contains(joined.difference(apart.buffer(0.03)))


def test_a_fill_and_an_outline_each_take_their_own_pen():
    style = 'BRUSH(fc:#0000FF,id:"ogr-brush-4");PEN(c:#FF0000)'
    strokes = drawn([box(0, 0, 10, 10)], [FULL], OGR_STYLE=[style])
    assert {pen for pen, _ in strokes} == {2, 3} and length(of_pen(strokes, 2)) == pytest.approx(40)
    assert {pen for pen, _ in drawn([box(0, 0, 10, 10)], [FULL], ["PEN=5"], OGR_STYLE=[style])} == {5}


@pytest.mark.parametrize("colours,pens", [([], [1, 1]), (["PEN_COLORS=#000000/#B0B0B0/#FFFFFF"], [2, 2, 3])])
def test_grey_takes_black_and_white_nothing_unless_there_are_such_pens(colours, pens):
    strokes = drawn([line([(0, y), (99, y)]) for y in (0, 10, 20)], [FULL, *colours],
                    OGR_STYLE=[f"PEN(c:#{grey * 3})" for grey in ("80", "FF", "C0")])
    assert [pen for pen, _ in strokes] == pens


@pytest.mark.parametrize("sign,ticked", [(1, True), (-1, False)])
def test_a_hollow_is_ticked_on_its_low_side(sign, ticked):
    y, x = np.mgrid[-40:41, -40:41]
    source = f"CONTOUR:LEVELS={sign * 30},DEPRESSIONS=YES:" + raster("bowl.tif", sign * np.hypot(x, y))
    radii = [np.hypot(*(points - CENTRE.coords[0]).T) for _, points in plot(source, [FULL])]
    assert max(map(max, radii)) < 30.1
    assert sum(min(stroke) < 29.3 for stroke in radii) == pytest.approx(94 * ticked, abs=3 * ticked)
    assert len(plot(source, [FULL], ["DEPRESSION_TICKS=NO"])) == 1


@pytest.mark.parametrize("order", [1, -1])
def test_ticks_point_inwards_whichever_way_the_ring_runs(order):
    ring = line([(0, 0), (20, 0), (20, 20), (0, 20), (0, 0)][::order])
    ticked = ink(drawn([ring], [FULL], depression=[1]))
    assert ticked.length > 105 and CENTRE.buffer(10.01, cap_style=3).contains(ticked)


@pytest.mark.parametrize("miss", [0, 0.01, -0.01])
def test_a_border_is_hidden_from_where_it_leaves_a_masks_own(miss):
    state = polygon([(0, 0), (100, 0), (100, 50 + miss), (50, 50 + miss), (50, 100), (0, 100), (0, 50)])
    strokes = drawn([box(0, 0, 100, 50), box(0, 50, 50, 100), state], [FULL], ["MASK=YES"])
    assert length(strokes) == pytest.approx(400, abs=0.3)


def test_a_hidden_border_is_not_brought_back_by_a_later_line_along_it():
    road = line([(0, 0), (100, 0)])
    strokes = drawn([road, box(20, -9, 80, 9), road], [FULL], ["MASK=YES", "PEN_FIELD=pen"], pen=[1, 2, 3])
    assert [ink(strokes, pen).length for pen in (1, 3)] == pytest.approx([40, 100])


def test_a_line_under_the_border_between_two_masks_is_hidden():
    shapes = [line([(0, 0), (100, 0)]), box(20, -9, 80, 0), box(20, 0, 60, 9)]
    strokes = drawn(shapes, [FULL], ["MASK=YES", "PEN_FIELD=pen"], pen=[1, 2, 2])
    assert ink(strokes, 1).length == pytest.approx(60)
