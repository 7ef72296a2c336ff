"""CONTOUR for a surveyor: coded points, drawn breaklines and fences in, and a DXF drawing out."""
from pathlib import Path

import ezdxf
import numpy as np
import pytest
from shapely.affinity import rotate
from shapely.geometry import LineString, MultiLineString, Point, box
from shapely.ops import unary_union

from support import features, flags, line, ogr2ogr, points, raster, refused, said, shapes, write

Y, X = np.mgrid[:101, :101].astype(float)
HILL = 430 - np.hypot(X - 50, 1.3 * (Y - 50)) / 3
SQUARE = [(x, y) for x in range(0, 101, 20) for y in range(0, 101, 20)]


def drawing(source, *options, quiet=True):
    message = ogr2ogr("a.dxf", f"CONTOUR:{source}", *flags("-oo", "CAD=YES", *options))
    assert "ERROR" not in message and not (quiet and message)
    document = ezdxf.readfile("a.dxf")
    assert not document.audit().errors
    assert all(entity.dxf.layer in document.layers for entity in document.modelspace())
    return document.modelspace()


def test_lines_are_at_their_heights_on_two_layers():
    lines = drawing(raster("a.tif", HILL), "INTERVAL=1").query("LWPOLYLINE")
    wanted = features("CONTOUR:INTERVAL=1:a.tif")
    assert len(lines) == len(wanted) > 20
    for own, feature in zip(lines, wanted):
        assert own.dxf.elevation == feature["elev"]
        assert np.allclose(own.get_points("xy"), points(feature))
        style = ("CONTOUR_INDEX", 35) if feature["is_index"] else ("CONTOUR", 18)
        assert (own.dxf.layer, own.dxf.lineweight) == style
    again = [own for own in features("a.dxf") if own["Layer"] != "CONTOUR_LABEL"]
    assert [set(points(own)[:, 2]) for own in again] == [{own["elev"]} for own in wanted]


def test_labels_stand_upright_along_their_index_lines_and_apart():
    space = drawing(raster("a.tif", HILL), "INTERVAL=0.25", "SCALE=500", "CRS=EPSG:32616")
    boxes = []
    for label in space.query("MTEXT"):
        x, y, z = label.dxf.insert
        assert float(label.text) == z and z % 1.25 == 0 and label.dxf.layer == "CONTOUR_LABEL"
        assert label.dxf.char_height == pytest.approx(1.25) and abs(label.dxf.rotation) <= 90
        under = MultiLineString([own.get_points("xy") for own in space.query(f"LWPOLYLINE[elevation=={z}]")])
        half = 0.5 * len(label.text)
        assert under.distance(Point(x, y)) < 1e-6
        for end in rotate(LineString([(x - half, y), (x + half, y)]), label.dxf.rotation).coords:
            assert under.distance(Point(end)) < 0.7
        boxes.append(rotate(box(x - half, y, x + half, y + 1.25), label.dxf.rotation, (x, y)))
    assert len(boxes) > 30 and unary_union(boxes).area == pytest.approx(sum(own.area for own in boxes))


@pytest.mark.parametrize("options,height", [
    ([], 101 / 200),
    (["SCALE=400"], 1),
    (["SCALE=400", "LABEL_SIZE=5mm", "TOLERANCE=0.1", "CRS=EPSG:32616"], 2),
    (["SCALE=240", "CRS=EPSG:2222"], 0.6 / 0.3048),
    (["SCALE=1in=20ft"], 0.6 / 0.3048),
])
def test_labels_are_sized_by_the_scale(options, height):
    labels = drawing(raster("a.tif", HILL), *options, quiet=options != ["SCALE=400"]).query("MTEXT")
    assert labels and all(label.dxf.char_height == pytest.approx(height) for label in labels)


@pytest.mark.parametrize("options,texts", [
    (["INTERVAL=2.5", "INDEX_EVERY=3"], {"412.5", "420", "427.5"}),
    (["INTERVAL=2", "LABEL_DECIMALS=2"], {"410.00", "420.00"}),
    (["INTERVAL=10", "INDEX_EVERY=0"], {"410", "420"}),
    (["INTERVAL=10"], {"410", "420"}),
    (["LABEL_SIZE=0"], set()),
])
def test_what_the_labels_say(options, texts):
    labels = drawing(raster("a.tif", HILL), *options).query("MTEXT")
    assert {label.text for label in labels} - {"405"} == texts


def field_file(*shots):
    rows = [(x, y, 10 + x / 50, "GS") for x, y in SQUARE] + list(shots)
    Path("a.txt").write_text("".join(f"{i} {y} {x} {z} {text}\n" for i, (x, y, z, text) in enumerate(rows)))
    return "COLUMNS=PNEZD:a.txt"


def test_triangles_and_bands_keep_their_heights():
    faces = drawing(field_file(), "OUTPUT=TRIANGLES").query("*")
    assert len(faces) == 50
    for face in faces:
        corners = np.array(list(face.points()))
        assert face.is_3d_polyline and len(corners) == 4
        assert np.allclose(corners[:, 2], 10 + corners[:, 0] / 50)
    bands = drawing(field_file(), "OUTPUT=BANDS", "LEVELS=11").query("HATCH")
    assert [(own.dxf.layer, own.dxf.elevation.z) for own in bands] == [("BAND_10_11", 10), ("BAND_11_12", 11)]


@pytest.mark.parametrize("options", [["OUTPUT=TRIANGLES"], ["OUTPUT=BANDS", "LEVELS=11"],
                                     ["LABEL_SIZE=0", "LEVELS=11"]])
def test_a_scale_needs_no_crs_where_there_are_no_labels(options):
    ogr2ogr("site.dxf", f"CONTOUR:{field_file()}", *flags("-oo", "CAD=YES", "SCALE=1in=20ft", *options))
    assert features("site.dxf")


def sides(source, **options):
    return {frozenset(corner[:2] for corner in pair) for own in shapes(source, OUTPUT="TRIANGLES", **options)
            for pair in zip(own.exterior.coords, own.exterior.coords[1:])}


SHOTS = (5, 7), (95, 11), (93, 88), (9, 91)


@pytest.mark.parametrize("texts,joined", [
    (["TB1", "tb1", "TB1 loose rock", "GS"], "01 12"),
    (["TB1 B", "TB1 E", "TB1 B", "TB1 E"], "01 23"),
    (["TB1", "TB1", "TB1 BEG", "TB1"], "01 23"),
    (["TB1 +7", "TB1 -7", "TB1", "TB1"], "01 23"),
    (["BEGIN TB1", "END TB1", "TB1", "TB1"], "01 23"),
    (["TB1", "TB2", "TB2", "TB1"], "03 12"),
    (["TB1 B", "TB1", "TB1", "TB1 C"], "01 12 23 03"),
    (["TB1", "TB1", "TB1 CLS", "STB1"], "01 12 02"),
    (["TB1", "TB1 E/FL B", "FL", "FLAG"], "01 12"),
    (["TB1", "TB1 sign E", "TB1", "GS"], "01 12"),
    (["TB1\u00a0B", "TB1\u00a0E", "TB1", "TB1"], "01 23"),
])
def test_codes_join_points_into_breaklines(texts, joined):
    source = field_file(*((*at, 5, text) for at, text in zip(SHOTS, texts)))
    found = sides(f"CONTOUR:BREAKLINE_CODES=TB*/F?,{source}")
    assert {f"{i}{k}" for i in range(4) for k in range(i + 1, 4)
            if frozenset([SHOTS[i], SHOTS[k]]) in found} == set(joined.split())


def test_codes_come_from_a_layer_too_and_add_to_other_breaklines():
    write("a.gpkg", [f"POINT Z({x} {y} {x})" for x, y in [*SQUARE, *SHOTS[:2]]],
          kind=["GS"] * 36 + ["TB"] * 2)
    write("b.gpkg", ["LINESTRING Z(93 88 1,9 91 1)"])
    found = sides("CONTOUR:BREAKLINE_CODES=TB,CODE_FIELD=kind,BREAKLINES=b.gpkg:a.gpkg")
    assert {frozenset(SHOTS[:2]), frozenset(SHOTS[2:])} <= found
    assert "CODE_FIELD" in refused("out.gpkg", "CONTOUR:BREAKLINE_CODES=TB:a.gpkg")


def test_codes_that_join_nothing_are_reported():
    source = field_file((5, 7, 9, "TB1"), (9, 9, 9, "TB1"), (50, 9, 9, "TB2"))
    message = said(f"CONTOUR:BREAKLINE_CODES=TB*/EP,{source}")
    assert "code EP" in message and "only one point, starting with TB2" in message
    assert "GS, TB1, TB2" in refused("out.gpkg", f"CONTOUR:BREAKLINE_CODES=EP,{source}")


FENCE, POND = [(10, 10), (90, 10), (90, 90), (10, 90), (10, 10)], [(30, 30), (50, 30), (50, 50), (30, 30)]


@pytest.mark.parametrize("lines,area",
                         [([FENCE], 6400), ([FENCE[:3], FENCE[:1:-1]], 6400), ([POND, FENCE], 6200)])
def test_closed_lines_serve_as_a_boundary(lines, area):
    source = f"CONTOUR:OUTPUT=BANDS,BOUNDARY={write('b.gpkg', map(line, lines), epsg=None)},{field_file()}"
    assert sum(band.area for band in shapes(source)) == pytest.approx(area) and not said(source)


def test_a_fence_with_a_gap_is_reported():
    write("b.gpkg", [line([*FENCE[:4], (10, 10.25)])], epsg=None)
    assert "(10, 10) and ends 0.25 from" in refused("out.gpkg", f"CONTOUR:BOUNDARY=b.gpkg,{field_file()}")
    write("c.gpkg", [line(FENCE), line(POND[:3])], epsg=None)
    assert "bounds no area" in said(f"CONTOUR:BOUNDARY=c.gpkg,{field_file()}")


@pytest.mark.parametrize("wkt", ["LINESTRING(-50 13,47 56,150 81)", "LINESTRING Z(-50 13 0,47 56 0,150 81 0)",
                                 "LINESTRING(0 0,100 100)"])
def test_a_breakline_with_no_heights_follows_the_ground(wkt):
    write("b.gpkg", [wkt], epsg=None)
    plain = "CONTOUR:FIT=LINEAR,LEVELS=12.5/13.5," + field_file((43, 50, 14, "GS"), (70, 66, 14, "GS"))
    assert "draped 1 breakline" in said(plain, BREAKLINES="b.gpkg")
    route = shapes("b.gpkg")[0].intersection(box(0, 0, 100, 100))
    mesh = MultiLineString([list(side) for side in sides(plain, BREAKLINES="b.gpkg")])
    assert route.difference(mesh.buffer(1e-6)).is_empty
    before, after = (unary_union(shapes(plain, **more)).intersection(route)
                     for more in ({}, {"BREAKLINES": "b.gpkg"}))
    assert not before.is_empty and before.hausdorff_distance(after) < 1e-6


def test_draped_lines_at_random_leave_the_bands_valid_and_whole():
    for seed in range(20):
        random = np.random.default_rng(seed)
        step = 10 if seed % 2 else 0.01  # whole steps meet the points and each other
        routes = (random.uniform(-20, 120, (3, 4, 2)) / step).round() * step
        shots = [(*random.uniform(0, 100, 2), random.integers(8, 14), "GS") for _ in range(20)]
        drawn = write(f"{seed}.gpkg", map(line, routes), epsg=None)
        bands = shapes(f"CONTOUR:OUTPUT=BANDS,INTERVAL=1,BREAKLINES={drawn},{field_file(*shots)}")
        assert all(band.is_valid for band in bands), seed
        assert sum(band.area for band in bands) == pytest.approx(100 * 100), seed


def test_a_line_drawn_between_two_shots_runs_straight_between_their_heights():
    source = "CONTOUR:LEVELS=6," + field_file((10, 50, 5, "FL"), (50, 50, 5, "FL"))
    write("b.gpkg", ["LINESTRING(10.001 50,50 50.001)"], epsg=None)
    assert len(features(source)) == 2 and len(features(source, BREAKLINES="b.gpkg")) == 1
    write("c.gpkg", ["LINESTRING(500 0,600 0)"], epsg=None)
    assert "left out 1 breakline" in said(source, BREAKLINES="c.gpkg")
