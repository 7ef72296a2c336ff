"""The Python package."""
import os
from pathlib import Path

import geopandas
import numpy as np
import pandas
import pytest
from osgeo import gdal
from shapely.geometry import LineString, MultiPoint, Point, box

import hyperline
from support import COUNTIES, DEM, EUROPE, ROOT, features, metadata, points, run, wander

TRACK = wander(1, 500)
pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


@pytest.mark.parametrize("job",
                         [hyperline.generalize, lambda *given: hyperline.unpack(hyperline.pack(*given))])
def test_results_have_the_form_of_the_input_and_hold_the_tolerance(job):
    result = job(TRACK, 0.5)
    assert len(result) < 200 and LineString(result).hausdorff_distance(LineString(TRACK)) <= 0.5
    assert job(LineString(TRACK), 0.5).equals_exact(LineString(result), 0)
    assert [part.shape for part in job([TRACK], 0.5)] == [result.shape] == [job(TRACK.tolist(), 0.5).shape]
    assert [item and item.geom_type
            for item in job([box(0, 0, 9, 9), None, Point(1, 1)], 0.5)] == ["Polygon", None, "Point"]
    assert np.allclose(job(np.column_stack([TRACK, np.full((500, 2), [7, 8])]), 0.5)[:, 2:], [7, 8])


def test_the_golden_packed_bytes_open():
    assert np.allclose(hyperline.unpack((ROOT / "tests/golden/version-1.packed").read_bytes()),
                       [[0, 0, 1], [70, 5, 2], [60, 90, 3]],
                       atol=0.01)


def test_keywords_are_the_drivers_options():
    curve = hyperline.smooth([(0, 0), (1, 1), (2, 4), (3, 9)],
                             method="akima_1970",
                             mode="y_of_x",
                             divisions=2,
                             topology=False)
    assert np.allclose(curve, np.arange(0, 3.5, 0.5)[:, None]**[1, 2])
    on_lonlat = hyperline.generalize(TRACK / 1e5, "0.5m", crs=4326)
    assert len(on_lonlat) == pytest.approx(len(hyperline.generalize(TRACK, 0.45)), rel=0.1)
    with pytest.warns(hyperline.Note, match="dropped 1 part"):
        assert hyperline.generalize(box(0, 0, 1, 1), 1, min_size=5) is None


def test_contours_of_a_grid_of_points_and_of_an_equation():
    y, x = np.mgrid[-5:6, -5:6]
    rows = np.column_stack([x.flat, y.flat, (x * x + y * y).flat])
    for [ring] in (hyperline.contour(x * x + y * y, transform=(-5.5, 1, 0, -5.5, 0, 1), levels=[7]),
                   hyperline.contour(rows, levels=7), hyperline.contour(MultiPoint(rows), levels=7),
                   hyperline.contour(quadratic=[1, 0, 1, 0, 0, 0], window=[-5, -5, 5, 5], levels=7)):
        assert ring.elev == 7 and np.allclose(np.hypot(*ring.points.T), np.sqrt(7)) and ring.geometry.is_ring
    bands = hyperline.contour(np.ma.masked_equal(x, 5), interval=2, output="bands", with_z=True)
    assert sum(band.geometry.area
               for band in bands) == pytest.approx(90) and bands[0].rings[0][0, 2] == bands[0].elev_min == -6


@pytest.mark.parametrize("job,words", [
    (lambda: hyperline.generalize(TRACK), "TOLERANCE or SCALE"),
    (lambda: hyperline.smooth(TRACK, metod="x"), "did you mean method"),
    (lambda: hyperline.pack([[0, 0], [np.nan, 1]]), "finite"),
    (lambda: hyperline.pack(np.zeros(5)), "columns"),
    (lambda: hyperline.pack(TRACK, 1, crs="EPSG:4326"), "1m"),
    (lambda: hyperline.unpack(hyperline.pack(TRACK, 1)[:-1]), "cut|altered|damaged"),
    (lambda: hyperline.contour(np.zeros(5)), "shape"),
    (lambda: hyperline.contour([Point(0, 0)]), "need Z"),
    (lambda: hyperline.convert("missing.gpkg", "a.hpk"), "missing.gpkg"),
    (lambda: hyperline.convert(EUROPE, "a.hpk", scael=1), "did you mean scale"),
    (lambda: hyperline.convert(EUROPE, "a.gpkg", interval=1), "needs CONTOUR: before"),
    (lambda: hyperline.convert(EUROPE, "a.what"), "format="),
])
def test_errors_are_exceptions(job, words):
    with pytest.raises(hyperline.Error, match=words):
        job()


def test_convert_sends_each_keyword_to_its_driver():
    hyperline.convert(f"CONTOUR:{DEM}",
                      Path("a.hpk"),
                      interval=200,
                      effort="fast",
                      arguments=["-where", "elev = 400"])
    assert {feature["elev"]
            for feature in features("a.hpk")} == {400} and metadata("a.hpk")["METHOD"] == "FAMILY"
    hyperline.convert("a.hpk", "a.shp")
    assert np.array_equal(points(features("a.shp")[0]), points(features("a.hpk")[0]))


@pytest.mark.parametrize("exceptions", [gdal.UseExceptions, gdal.DontUseExceptions])
def test_a_failure_at_close_or_halfway_is_raised_and_loses_nothing(exceptions):
    script = f"""
import hyperline, pytest
from osgeo import gdal
gdal.{exceptions.__name__}()
with pytest.raises(hyperline.Error, match="No space"):
    hyperline.convert({str(EUROPE)!r}, "/dev/full", format="PLOT")
with pytest.raises(hyperline.Error, match="LABEL_FIELD"):
    hyperline.convert({str(EUROPE)!r}, "a.svg", label_field="nothing")
with pytest.raises(hyperline.Error):
    hyperline.convert("cut.fgb", "a.gpkg")
"""
    Path("cut.fgb").write_bytes(COUNTIES.read_bytes()[:600000])
    for name in ("a.svg", "a.gpkg"):
        Path(name).write_text("earlier")
    run("/usr/bin/python3", "-c", script)
    assert sorted(os.listdir()) == ["a.gpkg", "a.svg", "cut.fgb"
                                    ] and Path("a.svg").read_text() == Path("a.gpkg").read_text() == "earlier"


def test_importing_it_is_all_that_geopandas_needs():
    script = f"""
import geopandas, hyperline
small = geopandas.read_file("GENERALIZE:TOLERANCE=5km:{EUROPE}")
small.to_file("a.hpk", driver="HPK", TOLERANCE="1km")
assert list(geopandas.read_file("a.hpk").name) == list(small.name)
assert len(hyperline.generalize(small, "20km")) == len(hyperline.smooth(small.geometry)) == len(small) > 9
"""
    run("/usr/bin/python3",
        "-c",
        script,
        env={key: value
             for key, value in os.environ.items() if key != "GDAL_DRIVER_PATH"})


def test_data_frames_serve_as_lines_and_as_heights():
    frame = pandas.DataFrame(TRACK, columns=["x", "y"])
    assert np.array_equal(hyperline.generalize(frame, 1, crs=np.int64(32616)), hyperline.generalize(TRACK, 1))
    x, y = np.mgrid[:3, :3].reshape(2, -1)
    wells = geopandas.GeoDataFrame({"depth": 10 * x}, geometry=geopandas.points_from_xy(x, y))
    lines = hyperline.contour(wells, z_field="depth", levels=iter([5, 15]))
    assert sorted(found.points[:, 0].mean() for found in lines) == pytest.approx([0.5, 1.5])


@pytest.mark.parametrize("function,given,words", [
    (hyperline.contour, "dem.tif", "hyperline.convert"),
    (hyperline.smooth, "roads.shp", "hyperline.convert"),
    (hyperline.smooth, [(0, 0), (1, )], "rows of numbers"),
    (hyperline.contour, None, "give heights"),
])
def test_the_wrong_kind_of_argument_is_named(function, given, words):
    with pytest.raises(hyperline.Error, match=words):
        function(given)


def test_further_arguments_may_be_one_string():
    hyperline.convert(EUROPE, "a.gpkg", arguments="-where \"name = 'Norway'\"")
    assert len(features("a.gpkg")) == 1


def test_contours_with_breaklines_a_boundary_and_depressions():
    rows = [(x, y, 10) for x in range(0, 101, 10) for y in range(0, 101, 10)]
    ditch = LineString([(25, 45, 8), (75, 45, 8)])
    ring, = hyperline.contour(np.array(rows), levels=9, breaklines=[ditch], depressions=True)
    assert ring.depression and ring.geometry.convex_hull.contains(ditch)
    bands = hyperline.contour(np.array(rows),
                              levels=9,
                              breaklines=ditch,
                              boundary=box(0, 0, 50, 60),
                              output="bands")
    assert sum(band.geometry.area for band in bands) == pytest.approx(3000) and len(bands) == 2
    assert not hyperline.contour(np.array(rows), levels=9, breaklines=LineString([(5, 5), (55, 15)]))
    shots = pandas.DataFrame([(*row, "GND") for row in rows] + [(*end, "FL") for end in ditch.coords],
                             columns=["x", "y", "z", "about"])
    coded, = hyperline.contour(shots, levels=9, breakline_codes="FL", code_field="about")
    assert coded.geometry.hausdorff_distance(ring.geometry) < 0.1


def test_digitized_contours_that_cross_still_give_valid_bands():
    for seed in range(60):
        random = np.random.default_rng(seed)
        lines = [LineString(np.insert(np.cumsum(random.normal(0, 20, (5, 2)), axis=0), 2, level % 5, axis=1))
                 for level in range(10)]
        assert all(band.geometry.is_valid for band in hyperline.contour(lines, interval=1, output="bands"))
