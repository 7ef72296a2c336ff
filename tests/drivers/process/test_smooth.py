"""SMOOTH through ogr2ogr: layers, points and tables."""
from pathlib import Path

import numpy as np
import pytest
from scipy.interpolate import Akima1DInterpolator

from oracle.measure import Layer, deviation, topology_faults
from support import COUNTIES, EUROPE, features, flags, line, ogr2ogr, points, refused, wander, write

METHODS = ["AKIMA", "AKIMA_1970", "MAKIMA", "SPLINE", "FRENCH"]
ROWS = [("a", 0, 1.5), ("a", 1, 2.25), ("b", 0, -1), ("a", 2, 0.5), ("b", 3, 4.75), ("b", 4, 4)]
TABLE = "name,x,y\n" + "".join(f"{name},{x},{y}\n" for name, x, y in ROWS)


def table(text, name="table.csv"):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


@pytest.mark.parametrize("seed", range(5))
def test_akima_1970_agrees_with_scipy(seed):
    random = np.random.default_rng(seed)
    x, y = np.cumsum(random.uniform(0.2, 2, 30)), random.normal(size=30)
    source = write("graph.gpkg", [line(zip(x, y))], epsg=None)
    curve = points(features(f"SMOOTH:{source}", METHOD="AKIMA_1970", MODE="Y_OF_X", DIVISIONS=7)[0])
    assert len(curve) == 29 * 7 + 1
    assert np.abs(curve[:, 1] - Akima1DInterpolator(x, y)(curve[:, 0])).max() < 1e-12


@pytest.mark.parametrize("method", METHODS)
def test_counties_keep_their_borders(method):
    ogr2ogr("part.gpkg", COUNTIES, "-limit", 300)
    ogr2ogr("round.gpkg", "SMOOTH:part.gpkg",
            *flags("-oo", f"METHOD={method}", "FAIR=1km", "MAX_DEVIATION=800m", "TOLERANCE=50m"))
    before, after = Layer.read("part.gpkg"), Layer.read("round.gpkg")
    assert after.vertex_count() > 1.5 * before.vertex_count()
    assert deviation(before, after) <= 800
    assert not topology_faults(before, after)
    assert [f.items() for f in features("round.gpkg")] == [f.items() for f in features("part.gpkg")]


def test_generalizing_and_smoothing_share_one_tolerance():
    ogr2ogr("part.gpkg", EUROPE, "-where", "name IN ('Belgium', 'Netherlands', 'Germany')")
    ogr2ogr("round.gpkg", "GENERALIZE:part.gpkg", *flags("-oo", "TOLERANCE=10km", "SMOOTH=spline"))
    before, after = Layer.read("part.gpkg"), Layer.read("round.gpkg")
    assert 5000 < deviation(before, after) <= 10000
    assert not topology_faults(before, after)


def test_threads_do_not_change_the_result():
    one, many = (features(f"SMOOTH:{COUNTIES}", NUM_THREADS=count, TOLERANCE="500m") for count in (1, 5))
    assert [f.geometry().ExportToWkb() for f in one] == [f.geometry().ExportToWkb() for f in many]


def test_knots_describe_a_circle():
    angles = np.radians(np.arange(0, 91, 10))
    source = write("arc.gpkg", [line(50 * np.column_stack([np.cos(angles), np.sin(angles)]))], name=["arc"])
    ogr2ogr("knots.gpkg", f"SMOOTH:METHOD=SPLINE,OUTPUT=KNOTS:{source}")
    knots = features("knots.gpkg")
    assert len(knots) == 10
    expected = dict(name="arc", direction=130, curvature=0.02, chord=8.7156, turn=10, moved=0, energy=0.00349)
    assert {key: knots[4][key] for key in expected} == pytest.approx(expected, rel=0.02)


def test_an_offset_comes_from_a_constant_a_field_or_m():
    source = write("road.gpkg", ["LINESTRING M(0 0 1,100 0 3)"], width=[-4.0])
    for options, ends in ({
            "OFFSET": "2m"
    }, [2, 2]), ({
            "OFFSET_FIELD": "width",
            "OFFSET": 1
    }, [-3, -3]), ({
            "OFFSET_FIELD": "M"
    }, [1, 3]):
        assert points(features(f"SMOOTH:{source}", **options)[0])[:, 1] == pytest.approx(ends)
    assert "the fields are width" in refused("out.gpkg", f"SMOOTH:OFFSET_FIELD=wide:{source}")


def test_an_offset_on_lon_lat_is_in_metres():
    source = write("road.gpkg", [line(wander(1, 30, 0.01, (10, 70)))], epsg=4326)
    ogr2ogr("centre.gpkg", f"SMOOTH:TOLERANCE=0.1m:{source}")
    ogr2ogr("edge.gpkg", f"SMOOTH:TOLERANCE=0.1m,OFFSET=20m:{source}")
    assert deviation(Layer.read("centre.gpkg"), Layer.read("edge.gpkg")) == pytest.approx(20, abs=0.15)


def test_points_become_curves():
    source = write("track.gpkg", [f"POINT({x} {y})" for _, x, y in ROWS], name=[row[0] for row in ROWS])
    curves = features(f"SMOOTH:{source}", GROUP_BY="name", DIVISIONS=1)
    assert {f["name"]: points(f).tolist()
            for f in curves} == {
                "a": [[0, 1.5], [1, 2.25], [2, 0.5]],
                "b": [[0, -1], [3, 4.75], [4, 4]]
            }


@pytest.mark.parametrize("text", [
    TABLE,
    "\ufeff" + TABLE,
    TABLE.encode("utf-16"),
    TABLE.encode("utf-16-be"),
    TABLE.replace("\n", "\r"),
    TABLE.replace(",", ";").replace(".", ","),
    "sep=;\n" + TABLE.replace(",", ";"),
    TABLE.replace(",", "\t"),
    TABLE + "Total,10,13\n",
    "Survey of 3 May,,\n,,\n" + TABLE.replace("b,0", ",,\n\nb,0") + ",,\n",
    TABLE.replace(",", " , "),
    TABLE.replace("x,y", "Easting (m),Northing (m)"),
    TABLE.replace("-", "\u2212"),
])
def test_a_table_gives_the_same_curves_however_it_was_saved(text):
    curves = features(f"SMOOTH:{table(text)}", GROUP_BY="name", DIVISIONS=2)
    expected = [(name, [[x, y] for n, x, y in ROWS if n == name]) for name in "ab"]
    assert [(f["name"], points(f)[::2].tolist()) for f in curves] == expected


def test_a_row_of_totals_is_reported_but_a_curve_may_have_that_name():
    assert 'left out row 8, "Total"' in ogr2ogr("a.gpkg", "SMOOTH:" + table(TABLE + "Total,10,13\n"))
    curves = features("SMOOTH:" + table(TABLE + "Total,0,1\nTotal,1,2\n"), GROUP_BY="name", DIVISIONS=1)
    assert points(curves[2]).tolist() == [[0, 1], [1, 2]]


def test_a_workbook_is_read_as_a_table():
    ogr2ogr("book.xlsx", table(TABLE), "-oo", "AUTODETECT_TYPE=YES")
    curves = features("SMOOTH:book.xlsx", GROUP_BY="name", DIVISIONS=1)
    assert points(curves[1]).tolist() == [[0, -1], [3, 4.75], [4, 4]]


def test_a_polar_table_closes_into_a_ring():
    ring = points(
        features("SMOOTH:" + table("theta,radius\n" + "".join(f"{a},5\n" for a in range(0, 361, 30))))[0])
    assert np.hypot(*ring.T) == pytest.approx(5, abs=0.01)
    assert len(ring) > 50 and (ring[0] == ring[-1]).all()


@pytest.mark.parametrize("text, options, words", [
    (TABLE + "b,2,7\n", ["MODE=Y_OF_X", "GROUP_BY=name"], 'curve "b", row 8: x stops or turns back'),
    (TABLE + "b,five,7\n", [], "row 8"),
    (TABLE.replace("x,y", "u,v"), [], "the columns are name, u, v"),
    (TABLE, ["GROUP_BY=kind"], "GROUP_BY=kind is not a column"),
    (TABLE + "b,1,5,2,5\n", [], "row 8 has 5 cells"),
    ("x,y\n", [], "no rows"),
    (TABLE, ["METHOD=BEZIER"], "AKIMA"),
    (TABLE, ["FAIRING=2"], "did you mean FAIR?"),
])
def test_a_bad_table_or_option_is_named(text, options, words):
    assert words in refused("out.gpkg", f"SMOOTH:{table(text)}", *flags("-oo", *options))
    assert not Path("out.gpkg").exists()
