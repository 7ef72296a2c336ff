"""What makes some things stand out: widths, solids, and which labels come first."""
import re
from pathlib import Path

import numpy as np
import pytest
from shapely import affinity, wkt
from shapely.geometry import LineString, Point
from shapely.ops import unary_union

from oracle import decoders
from plots import FULL, bounds, box, drawn, ink, layers, length, of_pen, plot, size, warnings
from support import line, polygon, wander, write

NUMBERED = ["LABEL_FIELD=elev", "LABEL_PEN=2"]
NAMED = ["LABEL_FIELD=name", "LABEL_PEN=2"]


def centred(shape):
    return affinity.translate(shape, *(np.array([148.5, 105]) - shape.envelope.centroid.coords[0]))


def inked(strokes, pen_width):
    return unary_union([LineString(points).buffer(pen_width / 2, 8) for _, points in strokes])


def test_each_pen_has_its_own_width():
    twins = [line([(0, y), (50, y)]) for y in (0, 0.2, 9, 9.2, 20, 20.2)]
    strokes = drawn(twins, [FULL, "PEN_WIDTH=0.2/0.05cm"], ["PEN_FIELD=pen"], pen=[1, 1, 2, 2, 3, 3])
    assert [pen for pen, _ in strokes] == [1, 1, 2, 3]
    assert re.findall(r'stroke-width="([\d.]+)"', Path("out.svg").read_text()) == ["0.200", "0.500", "0.500"]


@pytest.mark.parametrize("points", [wander(1, 60, 0.7), [(0, 0), (20, 0), (20, 9), (15, 2), (0, 9), (0, 0)]])
@pytest.mark.parametrize("width", [0.45, 1, 2.5])
def test_a_wide_line_is_one_stroke_whose_ink_has_that_width(points, width):
    source = centred(LineString(points))
    strokes = drawn([source.wkt], [FULL], [f"WIDTH={width}"])
    paper = inked(strokes, 0.3)
    assert len(strokes) == 1 and source.buffer(width / 2 + 0.09).contains(paper)
    assert source.buffer(width / 2 - 0.09, cap_style=2).difference(paper).area < 0.01


def test_wide_dashes_keep_their_gaps_and_dots_are_round():
    assert len(drawn([line([(0, 0), (39, 0)])], [FULL], ["WIDTH=1", "DASH=3/1"])) == 10
    [dot] = drawn([line([(0, 0), (3, 0)])], [FULL], ["WIDTH=2", "DASH=0/5"])
    assert inked([dot], 0.3).area == pytest.approx(np.pi, rel=0.06)


@pytest.mark.parametrize("options,fields,widths", [
    ([], dict(is_index=[0, 1, 0, 0]), [0.3, 1.5, 0.3, 0.3]),
    (["RANK_FIELD=kind"], dict(kind=[7, 100, 9, 1]), [0.3, 1.5, 0.9, 0.3]),
    (["RANK_FIELD=kind"], dict(kind=["tertiary", "x", "primary", "primary_link"]), [0.9, 0.3, 1.5, 1.5]),
    (["RANK_FIELD=kind", "RANKS=b/a"], dict(kind=["a", "b", "c", "a"]), [0.9, 1.5, 0.3, 0.9]),
])
def test_a_list_of_widths_goes_by_rank(options, fields, widths):
    lines = [line([(0, 9 * i), (50, 9 * i)]) for i in range(4)]
    strokes = drawn(lines, [FULL], ["WIDTH=1.5/0.9/0.3", *options], **fields)
    found = [size([stroke])[1] + 0.3 for stroke in sorted(strokes, key=lambda stroke: stroke[1][0, 1])]
    assert found == pytest.approx(widths, abs=0.03)


def test_widths_that_cannot_show_are_named():
    source = write("in.gpkg", [line([(0, 0), (50, 0)])] * 2, kind=["a", "b"])
    assert "WIDTH has no effect" in warnings(source, [], ["WIDTH=0.2"])
    assert "one rank" in warnings(source, [], ["WIDTH=1/0.5", "RANK_FIELD=kind"])
    assert "RANK_FIELD has no effect" in warnings(source, [], ["WIDTH=1", "RANK_FIELD=kind"])


def test_a_label_keeps_off_a_wide_line():
    strokes = drawn([line([(0, 0), (90, 0)])], [FULL], [*NAMED, "WIDTH=3"], name_=["Main Road"])
    assert 0.3 < ink(strokes, 1).distance(ink(strokes, 2)) < 1.5


@pytest.mark.parametrize("shape", [
    box(0, 0, 3, 2), box(0, 0, 0.4, 0.4), Point(0, 0).buffer(2).wkt,
    polygon([(0, 0), (9, 0), (9, 6), (6, 6), (6, 3), (4, 3), (4, 7), (0, 7)],
            [(1, 1), (3, 1), (3, 5), (1, 5)]),
])
@pytest.mark.parametrize("outline", ["YES", "NO"])
def test_a_solid_is_all_ink_and_no_larger_than_the_pen_makes_it(shape, outline):
    shape = centred(affinity.rotate(wkt.loads(shape), 25))
    strokes = drawn([shape.wkt], [FULL], ["HATCH=SOLID", f"OUTLINE={outline}"])
    paper = inked(strokes, 0.3)
    assert shape.buffer(0.18).contains(paper) and len(strokes) <= 7
    assert shape.buffer(-0.04 if outline == "YES" else -0.15).difference(paper).area < 1e-3
    assert outline == "YES" or paper.area == pytest.approx(shape.area, rel=0.06, abs=0.04)


def hill(radii, order=1):
    angles = np.linspace(0, 2 * np.pi, 200)[::order]
    return [line(np.column_stack([r * np.cos(angles), r * np.sin(angles)]).round(9)) for r in radii]


@pytest.mark.parametrize("marks,numbered", [([0, 1, 0], [40]), ([0, 0, 0], [15, 40, 65])])
def test_numbers_go_on_index_contours_if_there_are_any(marks, numbered):
    strokes = drawn(hill([15, 40, 65]), [FULL], NUMBERED, elev=[3, 2, 1], is_index=marks)
    radii = {round(np.hypot(*(points.mean(axis=0) - [148.5, 105])) / 5) * 5
             for _, points in of_pen(strokes, 2)}
    assert sorted(radii) == numbered


def test_a_number_keeps_its_size_and_breaks_other_contours_only_when_asked():
    lines = [line([(0, y), (90, y)]) for y in (-1.2, 0, 1.2)]
    fields = dict(elev=[6, 7, 8], is_index=[0, 1, 0])
    assert not of_pen(drawn(lines, [FULL], NUMBERED, **fields), 2)
    strokes = drawn(lines, [FULL], [*NUMBERED, "LABEL_PLACE=CLEAR"], **fields)
    assert size(of_pen(strokes, 2))[1] == pytest.approx(2, abs=0.03) and len(of_pen(strokes, 1)) == 6
    assert ink(strokes, 1).distance(ink(strokes, 2)) > 0.3


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("rise", [1, -1])
def test_numbers_read_uphill_whichever_way_their_lines_run(order, rise):
    strokes = drawn(hill([30, 40, 50], order), [FULL], [*NUMBERED, "LABEL_UPHILL=YES", "LABEL_SPACING=40"],
                    elev=[7 + rise, 7, 7 - rise], is_index=[0, 1, 0])
    sevens = [np.hypot(*(points - [148.5, 105]).T) for _, points in of_pen(strokes, 2)]
    # Most of a seven's vertices are at its top.
    assert len(sevens) > 3 and all((np.median(radii) < 40) == (rise > 0) for radii in sevens)


@pytest.mark.parametrize("value,decimals,text", [(412.3456, 1, "412.3"), (7.0, 2, "7.00"), (-0.2, 0, "0"),
                                                 (12345.6789, 3, "12345.679")])
def test_a_number_is_written_with_its_decimals(value, decimals, text):
    rounded = drawn(["POINT(0 0)"], [FULL], [*NUMBERED, f"LABEL_DECIMALS={decimals}"], elev=[value])
    assert ink(rounded).equals(ink(drawn(["POINT(0 0)"], [FULL], NUMBERED, elev=[text])))


@pytest.mark.parametrize("options,loser", [([], "Bigtown"), (["FOR_towns=LABEL_RANK=1"], "Littleland")])
def test_the_earlier_layer_is_named_first_whatever_the_priorities(options, loser):
    """The extent has room for one name."""
    source = layers(lands=write("a.gpkg", [box(0, 0, 3, 3)], name=["Littleland"]),
                    towns=write("b.gpkg", ["POINT(1 3.5)"], name=["Bigtown"], people=[90000]))
    said = warnings(source, [FULL, "EXTENT=-7/-0.5/10/9"],
                    [*NAMED, "LABEL_PRIORITY_FIELD=people", "MARKER=NONE", *options])
    assert f'1 label, starting with "{loser}"' in said


def test_a_leader_passes_through_no_neighbour():
    """The way to the nearer shore is across a neighbour."""
    lands = [box(0, 0, 2, 2), box(-40, 2, 40, 3), box(-40, 0, 0, 2), box(2, 0, 40, 2), box(-40, -1, 40, 0)]
    source = write("in.gpkg", lands, name=["Inner", "", "", "", ""])
    assert "no room" in warnings(source, [FULL], NAMED) and not of_pen(decoders.read("out.svg"), 2)


def test_a_name_is_turned_to_fit_a_narrow_polygon_unless_its_angle_is_given():
    source = write("in.gpkg", [box(0, 0, 4, 40), box(-30, 0, 0, 40), box(4, 0, 34, 40)],
                   name=["Portugal", "", ""])
    strokes = plot(source, [FULL], NAMED)
    assert (abs(bounds(of_pen(strokes, 2))[::2] - 148.5) < 2).all() and length(of_pen(strokes, 2)) > 20
    assert size(of_pen(plot(source, [FULL], [*NAMED, "LABEL_ANGLE=0"]), 2))[0] > 10


@pytest.mark.parametrize("epsg,options,millimetres", [(2241, [], 20 * 304.8 / 480), (32616, [], 5000 / 480),
                                                      (32616, ["SCALE_BAR_UNIT=FT"], 20 * 304.8 / 480),
                                                      (2241, ["SCALE_BAR_UNIT=M"], 5000 / 480)])
def test_the_scale_bar_counts_in_the_unit_of_the_map(epsg, options, millimetres):
    strokes = drawn([box(650000, 400000, 650050, 400050)],
                    ["SCALE=1in=40ft", "PAPER=ARCH_A", "SCALE_BAR=YES", "FRAME_PEN=2", *options], epsg=epsg)
    bar = max(of_pen(strokes, 2), key=lambda stroke: length([stroke]))
    assert size([bar])[0] == pytest.approx(5 * millimetres, abs=0.03)
    assert 'width="304.8mm" height="228.6mm"' in Path("out.svg").read_text()
