"""The tolerance, and every kind of geometry, through ogr2ogr."""
from pathlib import Path

import numpy as np
import pytest
from osgeo import ogr

from oracle.measure import Layer, deviation
from support import EUROPE, features, flags, line, metadata, ogr2ogr, points, refused, wander, write

MODES = pytest.mark.parametrize("topology", ["TOPOLOGY=NO", "TOPOLOGY=YES"])


@pytest.mark.parametrize("option", ["METHOD=FAMILY", "METHOD=classic", "EFFORT=FAST", "EFFORT=BEST"])
def test_real_data_comes_back_within_the_tolerance(option):
    ogr2ogr("a.hpk", EUROPE, *flags("-lco", "SCALE=1:20000000", "TOPOLOGY=NO", option))
    ogr2ogr("b.gpkg", "a.hpk")
    assert 1500 < deviation(Layer.read(EUROPE), Layer.read("b.gpkg")) <= 2000
    assert Path("a.hpk").stat().st_size < EUROPE.stat().st_size / 15
    report = metadata("a.hpk")
    assert report["TOLERANCE"] == "2000m"
    assert int(report["VERTICES_IN"]) == Layer.read(EUROPE).vertex_count()
    assert int(report["VERTICES_OUT"]) == Layer.read("b.gpkg").vertex_count()


@MODES
def test_metres_hold_at_every_latitude_without_waste(topology):
    counts = []
    for longitude, latitude in ((0, 0), (20, 60), (-40, 89), (179.99, -89.9), (179.995, 10)):
        degrees = wander(1, 800, 4 / 111_500) / (np.cos(np.radians(latitude)), 1) + (longitude, latitude)
        degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180
        source = write(f"at{latitude}.gpkg", [line(degrees)], 4326)
        ogr2ogr("a.hpk", source, *flags("-lco", "TOLERANCE=10m", topology))
        assert deviation(Layer.read(source), Layer.read("a.hpk")) <= 10
        result = points(features("a.hpk")[0])
        assert (np.abs(result) <= (180, 90)).all()
        counts.append(len(result))
    assert max(counts[:3]) < 1.25 * counts[0]


def test_cuts_along_the_edge_of_the_world_stay_put():
    source = write(
        "cap.gpkg",
        ["POLYGON((-180 -90,-180 -85,-180 -80,-60 -80.01,70 -79.3,180 -80,180 -90,0 -90,-180 -90))"], 4326)
    ogr2ogr("a.hpk", source, "-lco", "TOLERANCE=20km")
    assert {(-180, -90), (-180, -80), (180, -80), (180, -90)} <= set(map(tuple, points(features("a.hpk")[0])))


def test_metres_in_a_crs_in_feet():
    source = write("feet.gpkg", [line(wander(2, 2000, 12, (2e6, 6e5)))], 2241)
    ogr2ogr("a.hpk", source, "-lco", "TOLERANCE=10m")
    assert 30 < deviation(Layer.read(source), Layer.read("a.hpk")) <= 10 * 3937 / 1200


def test_the_default_tolerance_is_said_once():
    Path("in").mkdir()
    ogr2ogr("in/a.shp", write("a.gpkg", [line(wander(3, 99))]))
    ogr2ogr("in/b.shp", "a.gpkg", "-a_srs", "None")
    assert ogr2ogr("a.hpk", "in").count("1 cm") == 1
    assert (metadata("a.hpk", "a")["TOLERANCE"], metadata("a.hpk", "b")["TOLERANCE"]) == ("0.01m", "1e-07")


@pytest.mark.parametrize("option, words", [
    ("TOLERANCE=10", "10m for metres or 10deg"),
    ("TOLERANCE=-1m", "above zero"),
    ("TOLERANCE=nan", "above zero"),
    ("TOLERENCE=1m", "did you mean TOLERANCE?"),
    ("METHOD=X", "FAMILY/CLASSIC"),
    ("SCALE=0", "1:50000"),
    ("NUM_THREADS=0", "ALL_CPUS"),
    ("Z_TOLERANCE=-1", "negative"),
])
def test_a_bad_option_names_the_choices_and_leaves_no_file(option, words):
    assert words in refused("a.hpk", EUROPE, "-lco", option)
    assert not list(Path().iterdir())


KINDS = [
    None,
    "POINT EMPTY",
    "LINESTRING EMPTY",
    "POLYGON EMPTY",
    "GEOMETRYCOLLECTION EMPTY",
    "MULTIPOLYGON Z EMPTY",
    "POINT (1 2)",
    "POINT ZM (1 2 3 4)",
    "LINESTRING (5 5)",
    "LINESTRING (7 7,7 7)",
    "LINESTRING M (0 40 1,9 49 5)",
    "LINESTRING Z (3 3 0,3 3 50,9 3 50)",
    "POLYGON ((4 4,4 4,4 4,4 4))",
    "MULTIPOINT ((1 1),(2 2))",
    "POLYGON ((10 10,19 10,19 19,10 10),(16 12,17 12,17 13,16 12))",
    "MULTILINESTRING Z ((0 20 1,9 20 2),(0 21 3,9 21 4))",
    "GEOMETRYCOLLECTION (POINT (0 30),GEOMETRYCOLLECTION (LINESTRING (1 30,9 30),POLYGON EMPTY))",
    "TIN Z (((30 0 0,39 0 1,30 9 2,30 0 0)),((39 0 1,39 9 3,30 9 2,39 0 1)))",
    "LINESTRING (34 0,34 -5)",
    "POLYHEDRALSURFACE Z (((40 0 0,49 0 0,49 0 5,40 0 5,40 0 0)))",
    "TRIANGLE ((50 0,59 0,50 9,50 0))",
]


def coordinates(geometry):
    own = [geometry.GetPointZM(i)
           for i in range(geometry.GetPointCount())] if not geometry.GetGeometryCount() else []
    return own + [
        point for i in range(geometry.GetGeometryCount()) for point in coordinates(geometry.GetGeometryRef(i))
    ]


@MODES
def test_every_kind_of_geometry_comes_back_as_itself(topology):
    Path("kinds.csv").write_text("WKT,n\n" + "".join(f'"{wkt or ""}",1\n' for wkt in KINDS))
    ogr2ogr("a.hpk", "kinds.csv", *flags("-lco", "TOLERANCE=0.01", topology))
    for wkt, feature in zip(KINDS, features("a.hpk"), strict=True):
        result = feature.GetGeometryRef()
        if wkt is None:
            assert result is None
            continue
        source = ogr.CreateGeometryFromWkt(wkt)
        shape = [character for character in result.ExportToIsoWkt() if character not in "-.0123456789e"]
        assert shape == [
            character for character in source.ExportToIsoWkt() if character not in "-.0123456789"
        ]
        assert source.IsEmpty() or np.allclose(coordinates(result), coordinates(source), atol=0.01)


def test_curves_are_linearized_within_the_tolerance():
    source = write("curves.gpkg", [
        "CURVEPOLYGON(CIRCULARSTRING(-500 0,500 0,-500 0))",
        "COMPOUNDCURVE Z((0 0 1,0 400 1),CIRCULARSTRING(0 400 1,400 0 2,0 -400 3))"
    ])
    assert ogr2ogr("a.hpk", source, "-lco", "TOLERANCE=0.01").count("linearized") == 1
    circle, compound = features("a.hpk")
    assert compound.GetGeometryRef().GetGeometryType() == ogr.wkbLineString25D
    ring = points(circle)
    for samples in (ring, (ring[1:] + ring[:-1]) / 2):
        assert np.abs(np.hypot(*samples.T) - 500).max() <= 0.01


@pytest.mark.parametrize("bad", [float("nan"), float("inf")])
def test_a_coordinate_that_is_not_finite_names_its_feature(bad):
    broken = ogr.CreateGeometryFromWkt("LINESTRING(0 0,1 1,2 2)")
    broken.SetPoint_2D(1, 1, bad)
    source = write("bad.gpkg", ["POINT(0 0)", broken, "POINT(1 1)"], n=["1", "2", "3"])
    assert "feature 2: vertex 2" in refused("a.hpk", source, "-lco", "TOLERANCE=1")
    assert not Path("a.hpk").exists()
    ogr2ogr("a.hpk", source, "-skipfailures", "-lco", "TOLERANCE=1")
    assert [feature["n"] for feature in features("a.hpk")] == ["1", "3"]


@MODES
def test_the_bytes_do_not_depend_on_the_threads(topology):
    source = write("many.gpkg", [line(wander(seed, 3000, 1, (400 * seed, 0))) for seed in range(40)])
    for threads in (1, 5):
        ogr2ogr(f"{threads}.hpk", source, *flags("-lco", "TOLERANCE=1", topology, f"NUM_THREADS={threads}"))
    assert Path("1.hpk").read_bytes() == Path("5.hpk").read_bytes()


def test_points_at_one_place_keep_their_own_heights():
    source = write("stack.gpkg", [f"POINT Z(5 {i % 2} {i})" for i in range(9000)])
    ogr2ogr("a.hpk", source, "-lco", "TOLERANCE=0.01")
    assert np.allclose([points(f)[0] for f in features("a.hpk")], [(5, i % 2, i) for i in range(9000)],
                       atol=0.01, rtol=0)


def test_a_tangle_of_routes_says_why_it_is_slow():
    ends = np.random.default_rng(1).random((3500, 2, 2)) * 1000
    assert "TOPOLOGY=NO" in ogr2ogr("a.hpk", write("routes.gpkg", map(line, ends)), "-lco", "SCALE=1")
