"""Where labels go, and what they leave whole."""
import re
from pathlib import Path

import numpy as np
import pytest
from shapely.geometry import MultiPoint, Point

from oracle import decoders
from plots import FULL, SQUARE, bounds, box, drawn, ink, length, messages, of_pen, plot, size
from support import EUROPE, line, ogr2ogr, polygon, write

NAMED = ["LABEL_FIELD=name", "LABEL_PEN=2"]
CENTRE = np.array([148.5, 105])


def test_an_island_keeps_its_outline_and_has_its_name_beside_it():
    strokes = drawn([box(0, 0, 8, 2.5)], [FULL], NAMED, name_=["Longname Island"])
    assert length(of_pen(strokes, 1)) == pytest.approx(21)
    assert 0.3 < ink(strokes, 1).envelope.distance(ink(strokes, 2)) < 2 and size(of_pen(strokes, 2))[0] > 20


def test_a_name_that_fits_is_in_the_middle_and_clears_only_hatching_and_the_grid():
    strokes = drawn([box(0, 0, 60, 40)], [FULL, "GRID=10", "FRAME_PEN=4"],
                    [*NAMED, "HATCH=YES", "HATCH_PEN=3"], name_=["Middle"])
    assert ink(strokes, 2).envelope.centroid.distance(Point(CENTRE)) < 1
    assert all(0.4 < ink(strokes, 2).distance(ink(strokes, pen)) < 1.5 for pen in (3, 4))


@pytest.mark.parametrize("width,options,height",
                         [(10, [], 1.5), (12, [], 2), (8, ["LABEL_MIN_SIZE=1.2"], 1.2)])
def test_a_name_shrinks_to_fit_inside(width, options, height):
    strips = [box(x * width, y * 5, (x + 1) * width, (y + 1) * 5) for x in range(5) for y in range(13)]
    names = ["HHHHH" if i == 32 else "" for i in range(len(strips))]
    strokes = drawn(strips, [FULL], [*NAMED, *options], name_=names)
    assert size(of_pen(strokes, 2))[1] == pytest.approx(height, abs=0.03)


def test_a_long_name_takes_two_lines():
    text = of_pen(drawn([box(0, 0, 16, 16)], [FULL], NAMED, name_=["Upper Northland"]), 2)
    assert (abs(bounds(text) - np.tile(CENTRE, 2)) < 8).all() and size(text)[1] > 5


def test_a_name_that_could_be_a_neighbours_has_a_leader_into_its_own_polygon():
    land = polygon([(-30, -30), (33, -30), (33, 33), (-30, 33)], [(0, 0), (3, 0), (3, 3), (0, 3)])
    strokes = drawn([land, box(0, 0, 3, 3)], [FULL], NAMED, name_=["", "Inner"])
    assert length(of_pen(strokes, 1)) == pytest.approx(264)
    [leader] = [points for _, points in of_pen(strokes, 2) if abs(points - CENTRE).max(axis=1).min() < 1.5]
    assert sorted(abs(leader - CENTRE).max(axis=1) < 1.5) == [False, True]


def test_a_name_beside_a_short_coast_has_a_leader_too():
    cells = [box(0, y, 2, y + 2) for y in range(0, 42, 2)]
    strokes = drawn(cells, [FULL], NAMED, name_=["Coast" if i == 10 else "" for i in range(21)])
    assert ink(strokes, 2).distance(Point(CENTRE)) < 1


def test_a_name_with_no_room_is_left_out_and_counted():
    cells = [box(x, y, x + 3, y + 3) for x in range(0, 63, 3) for y in range(0, 63, 3)]
    source = write("in.gpkg", cells, name=["Crowded" if i == 220 else "" for i in range(441)])
    assert re.search('no room for 1 label, starting with "Crowded".*0 of 1 name',
                     messages(source, [FULL], NAMED),
                     re.S)
    assert not of_pen(decoders.read("out.svg"), 2)


def test_no_outline_of_a_real_map_is_cut_or_touched():
    strokes = plot(EUROPE, [], NAMED)
    bare = ink(plot(EUROPE))
    assert ink(strokes, 1).length == pytest.approx(bare.length)
    letters = [stroke for stroke in of_pen(strokes, 2) if len(stroke[1]) > 2]
    assert len(letters) > 50 and ink(letters).distance(bare) > 0.25


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("options,loser", [([], "Littleland"), (["LABEL_PRIORITY_FIELD=rank"], "Greatland")])
def test_the_larger_or_the_higher_is_named_first(order, options, loser):
    """The extent has room for one name."""
    source = write("in.gpkg", [box(0, 0, 6, 4), box(6, 0, 14, 4)][::order],
                   name=["Littleland", "Greatland"][::order], rank=[2, 1][::order])
    assert f'1 label, starting with "{loser}"' in messages(source, [FULL, "EXTENT=-2/-0.5/16/10"],
                                                           NAMED + options)


def test_both_neighbours_are_named_where_there_is_room():
    source = write("in.gpkg", [box(0, 0, 6, 4), box(6, 0, 20, 4)], name=["Littleland", "Greatland"])
    assert "2 of 2 names" in messages(source, [FULL], NAMED)
    assert length(of_pen(decoders.read("out.svg"), 1)) == pytest.approx(52)


def test_the_order_of_the_file_decides_nothing():
    random = np.random.default_rng(1)
    places = random.uniform(0, 60, (90, 2)).round()
    shapes = [f"POINT({x} {y})" for x, y in places[:40]] + [box(x, y, x + 3, y + 3) for x, y in places[40:70]]
    shapes += [line([(x, y), (x + 30, y + 7)]) for x, y in places[70:]]
    texts = []
    for order in (range(90), random.permutation(90)):
        strokes = drawn([shapes[i] for i in order], [FULL], NAMED, name_=[f"n{i}" for i in order])
        texts.append({tuple(point) for _, points in of_pen(strokes, 2) for point in points})
    assert len(texts[0]) > 500 and texts[0] == texts[1]


@pytest.mark.parametrize("side_streets", [False, True])
def test_a_street_that_is_cut_at_every_block_is_named_as_one_line(side_streets):
    blocks = [line([(x, 0), (x + 10, 0)][::1 if x % 20 else -1]) for x in range(0, 100, 10)]
    sides = [line([(x, -10), (x, 10)]) for x in range(0, 100, 10)] * side_streets
    strokes = drawn(blocks + sides, [FULL], NAMED, name_=["High Street"] * 10 + [""] * len(sides))
    assert length(of_pen(strokes, 1)) == pytest.approx(100 + 20 * len(sides))
    text = of_pen(strokes, 2)
    assert 15 < size(text)[0] < 19 and 105.3 < bounds(text)[1] < 106.5 and size(text)[1] < 3


def test_a_number_cuts_its_own_contour_and_no_other():
    lines = [line([(0, 0), (100, 0)]), line([(0, 0.9), (70, 0.9)]), line([(0, -20), (100, -20)])]
    strokes = drawn(lines, [FULL], NAMED, name_=["500", "", ""])
    cut, whole = ([stroke for stroke in of_pen(strokes, 1) if abs(stroke[1][0, 1] - y) < 0.1]
                  for y in (114.55, 115.45))
    assert length(whole) == pytest.approx(70) and len(cut) == 2 and 92 < length(cut) < 95
    assert ink(strokes, 2).distance(ink(strokes, 1)) > 0.3


def test_a_label_keeps_off_another_features_symbol():
    styles = ['SYMBOL(id:"ogr-sym-0",s:3mm)', 'LABEL(t:"BM 12",s:2mm,c:#FF0000)']
    for anchor in ("", ",p:5"):
        strokes = drawn(["POINT(0 0)"] * 2, [FULL], OGR_STYLE=[styles[0], styles[1][:-1] + anchor + ")"])
        assert length(of_pen(strokes, 1)) == pytest.approx(6) and size(of_pen(strokes, 2))[0] > 8
        assert 0.3 < ink(strokes, 1).envelope.distance(ink(strokes, 2)) < 1.5


@pytest.mark.parametrize("style,middle", [
    ("p:1", (8.4, 2)), ("p:5", (0, 0)), ("p:9", (-8.4, -2)), ("p:11", (0, 3.3)), ("p:1,a:90", (-2, 8.4)),
    ("p:5,dx:7mm,dy:-3mm", (7, -3)),
])
def test_a_label_follows_its_anchor_and_offset(style, middle):
    strokes = drawn(["POINT(0 0)"], [FULL], OGR_STYLE=[f'LABEL(t:"HHHH",s:4mm,{style})'])
    assert bounds(strokes).reshape(2, 2).mean(axis=0) - CENTRE == pytest.approx(middle, abs=0.1)


def test_crowded_points_keep_their_labels_apart_and_off_the_markers():
    places = np.random.default_rng(2).uniform(0, 50, (60, 2))
    strokes = drawn([f"POINT({x} {y})" for x, y in places], [FULL], NAMED, name_=["O"] * 60)
    letters = [MultiPoint(points).convex_hull for _, points in of_pen(strokes, 2) if len(points) > 2]
    assert len(letters) > 55 and min(ink(strokes, 1).distance(letter) for letter in letters) > 0.3
    assert min(a.distance(b) for i, a in enumerate(letters) for b in letters[:i]) > 0.5


def test_a_name_is_not_put_in_a_hole_or_under_a_mask():
    ring = polygon([(0, 0), (90, 0), (90, 90), (0, 90)], [(20, 20), (70, 20), (70, 70), (20, 70)])
    for shapes in ([ring, "POINT EMPTY"], [box(0, 0, 90, 90), box(20, 20, 70, 70)]):
        text = ink(drawn(shapes, [FULL], [*NAMED, "MASK=YES"], name_=["Wood", ""]), 2)
        assert 25 < abs(text.centroid.coords[0] - CENTRE).max() < 45


def test_labels_keep_off_the_title_and_the_scale_bar():
    strokes = drawn([box(0, 0, 277, 2)], [FULL, "TITLE=A title", "SCALE_BAR=YES", "FRAME_PEN=3"], NAMED,
                    name_=["Strip"])
    assert ink(strokes, 2).distance(ink(strokes, 3)) > 1


@pytest.mark.parametrize("first,last", ["ΑΡ", "ΣΩ", "αω", "АЯ", "ая", "ЁЌ", "ёќ"])
def test_greek_and_cyrillic_letters_each_have_a_glyph_of_their_own(first, last):
    letters = [chr(code) for code in range(ord(first), ord(last) + 1)]
    source = write("in.gpkg", [f"POINT({i % 8 * 20} {i // 8 * 20})" for i in range(len(letters))],
                   name=letters)
    assert "glyph" not in messages(source, [FULL], [*NAMED, "LABEL_SIZE=8", "LABEL_ANCHOR=5", "MARKER=NONE"])
    strokes = decoders.read("out.svg")
    corner, glyphs = bounds(strokes)[:2] - 5, {}
    for _, points in strokes:
        cell = tuple((points.mean(axis=0) - corner) // 20)
        vertices = list(map(tuple, (points % 20).round(1)))
        glyphs.setdefault(cell, set()).update(map(frozenset, zip(vertices, vertices[1:])))
    assert len({frozenset(glyph) for glyph in glyphs.values()}) == len(letters)


def test_a_layer_name_stays_text_in_svg():
    ogr2ogr("out.svg", write("in.gpkg", [SQUARE]), "-nln", '"><b>+H50 é', "-lco", "PEN=3", "-dsco",
            "SHOW_TRAVEL=YES")
    assert decoders.svg_layers(Path("out.svg").read_text()) == ['3 "><b>_H50 é', "%100 pen-up travel"]


def test_the_report_counts_every_label_and_every_numbered_line():
    lines = [line([(0, 60 * i), (size, 60 * i)]) for i, size in enumerate([250, 2, 2, 250])]
    report = messages(write("in.gpkg", lines, name=["500", "500", "500", "Long Road"]), [FULL], NAMED)
    assert "; 1 of 1 name, in 2 labels; 2 numbers on 1 of 3 lines" in report
