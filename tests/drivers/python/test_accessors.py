"""The accessors, Map, to_file and read_file give what the drivers give."""
import datetime
import inspect
import os
import sys
import warnings
from pathlib import Path
from xml.etree import ElementTree

import geopandas
import numpy as np
import pandas
import pytest
import xarray
from osgeo import gdal
from shapely.geometry import LineString, Point

import hyperline
from support import DEM, EUROPE, features, metadata, run, shapes, wander

pytestmark = pytest.mark.filterwarnings("ignore::hyperline.Note")


@pytest.fixture(scope="module")
def countries():
    """With an index that is neither in order nor of numbers."""
    frame = geopandas.read_file(EUROPE, bbox=(6, 46, 16, 48)).rename_geometry("outline")
    return frame[frame.name != "France"].set_index("name").sort_index(ascending=False)


@pytest.fixture
def tracks():
    lines = [LineString(wander(n, 80, 50, start=(500000, 4000000 + 900 * n))) for n in range(4)]
    columns = dict(name=["Łódź", "b", None, "<d>"], count=[1, 2**60, 3, 4], depth=[0.5, np.nan, 1e9, -2])
    return geopandas.GeoDataFrame(columns, geometry=lines, crs=32616)


def saved(frame, name):
    """As a layer that has no ids of its own, no widths of fields and no name for its geometry."""
    frame.to_file(f"{name}.gpkg", layer=name)
    hyperline.convert(f"{name}.gpkg", f"{name}.fgb", spatial_index=False, arguments="-unsetFieldWidth")
    return f"{name}.fgb"


def wkbs(geometries):
    return [geometry.wkb for geometry in geometries]


@pytest.mark.parametrize("name,keywords", [("generalize", dict(scale=2e7)),
                                           ("smooth", dict(method="spline", divisions=2))])
def test_a_frame_keeps_its_index_columns_and_crs(countries, name, keywords):
    before = countries.copy()
    result = getattr(countries.hyperline, name)(**keywords)
    assert result.index.equals(countries.index) and result.columns.equals(countries.columns)
    assert result.crs == countries.crs and result.geometry.name == "outline" and before.equals(countries)
    assert wkbs(result.geometry) == wkbs(getattr(hyperline, name)(countries,
                                                                  **keywords)) != wkbs(before.geometry)
    series = getattr(countries.geometry.hyperline, name)(**keywords)
    assert isinstance(series,
                      geopandas.GeoSeries) and series.equals(result.geometry) and series.crs == result.crs


def test_several_frames_are_one_map():
    border = wander(3, 200)
    land = geopandas.GeoDataFrame(geometry=[LineString(border)])
    river = geopandas.GeoSeries([LineString(border[50:150])], index=["Ob"])
    small = hyperline.Map(land=land, river=river).generalize(dict(land=5, river=1))
    assert small["land"].geometry[0].contains(small["river"]["Ob"]) and len(small["river"]["Ob"].coords) < 30
    with pytest.raises(hyperline.Error, match="different CRSs"):
        hyperline.Map(a=land.set_crs(3857), b=river.set_crs(32616)).generalize(1)


def test_points_are_joined_by_group(tracks):
    points = geopandas.GeoDataFrame(dict(trip=[*"abab"] * 2), geometry=[Point(n, n * n) for n in range(8)])
    curves = points.hyperline.smooth(group_by="trip", divisions=2, topology=False)
    assert list(curves.trip) == ["a", "b"] and [len(line.coords) for line in curves.geometry] == [7, 7]
    with pytest.raises(hyperline.Error, match="group_by"):
        tracks.hyperline.smooth(group_by="name")


def test_contours_of_a_data_array_equal_the_drivers():
    raster = gdal.Translate("a.tif", str(DEM), srcWin=[0, 0, 60, 50])
    raster.FlushCache()
    left, across, _, top, _, down = raster.GetGeoTransform()
    dem = xarray.DataArray(raster.ReadAsArray()[None], dims=("band", "y", "x"), coords=dict(
        x=left + across * (np.arange(60) + 0.5), y=top + down * (np.arange(50) + 0.5),
        spatial_ref=((), 0, dict(crs_wkt=raster.GetProjection()))))
    lines, expected = dem.hyperline.contour(interval=50), shapes("CONTOUR:INTERVAL=50:a.tif")
    assert list(lines.columns) == ["elev", "is_index", "geometry"] and lines.crs.is_geographic
    assert len(lines) == len(expected) > 3
    assert max(map(LineString.hausdorff_distance, lines.geometry, expected)) < across / 100
    assert list(dem.hyperline.contour(interval=50, output="bands").columns[:2]) == ["elev_min", "elev_max"]
    assert dem.hyperline.contour(levels=-5).empty


def test_contours_of_wells_and_of_a_plain_table():
    x, y = np.mgrid[:3, :3].reshape(2, -1)
    table = pandas.DataFrame(dict(head=10.0 * x, lat=y, lon=x))
    wells = geopandas.GeoDataFrame(table.copy(), geometry=geopandas.points_from_xy(x, y), crs=4326)
    for frame in wells, table:
        lines = frame.hyperline.contour(z_field="Head", levels=[5, 15], depressions=True)
        assert list(lines.elev) == [5, 15] and lines.crs == wells.crs and not lines.depression.any()


def test_an_hpk_file_has_the_drivers_bytes(tracks, countries):
    tracks = tracks.fillna(dict(name="c", depth=0))
    for frame, keywords in (tracks, dict(tolerance="5m", order="hilbert")), (countries, dict(scale=2e7)):
        frame = frame.explode(index_parts=False)
        hyperline.convert(saved(frame, "a"), "driver.hpk", **keywords)
        frame.hyperline.to_file("a.hpk", **keywords)
        assert Path("a.hpk").read_bytes() == Path("driver.hpk").read_bytes()


def test_every_kind_of_column_comes_back(tracks):
    zone = datetime.timezone(datetime.timedelta(hours=5, minutes=45))
    frame = tracks.assign(
        flag=[True, False, True, True], few=pandas.array([1, None, 2**60 + 1, 4], "Int64"),
        small=np.arange(4, dtype="int16"), single=np.float32([0.1, 1, 2, 3]), raw=[b"\0\1", b"", None, b"a"],
        day=[datetime.date(2001, 2, 3), None] * 2, hour=[datetime.time(4, 5, 6)] * 4,
        moment=pandas.Series([datetime.datetime(2001, 2, 3, 4, 5, 6, 789000, zone), None] * 2),
        tags=[["a", "b"], [], None, ["c"]], runs=[[1, 2], [3], [], None], about=[dict(a=[1])] * 4,
        centre=tracks.centroid.to_crs(4326))
    frame.loc[3, "geometry"] = None
    frame.hyperline.to_file("é.hpk", tolerance="1m")
    again = hyperline.read_file("é.hpk")
    plain = [name for name in frame.columns if name not in ("geometry", "centre")]
    pandas.testing.assert_frame_equal(again[plain], frame[plain])
    assert again.crs == frame.crs and again.centre.crs == frame.centre.crs and again.geometry[3] is None
    assert again.geometry[0].hausdorff_distance(frame.geometry[0]) <= 1
    first = features("é.hpk")[0]
    assert (first["tags"], first["moment"], first["day"]) == (["a", "b"], "2001/02/03 04:05:06.789+0545",
                                                              "2001/02/03")
    with pytest.warns(hyperline.Note, match="column mixed is stored as text"):
        tracks.assign(mixed=[1, "a", None, 2]).hyperline.to_file("a.hpk")


def test_reading_picks_a_layer_a_box_and_columns(tracks):
    hyperline.Map(first=tracks[:1], all=tracks.set_axis([7, 5, 9, 2])).to_file(
        "a.hpk", tolerance="2m", for_layers=dict(all=dict(fid="id", tolerance="1m")))
    assert hyperline.list_layers("a.hpk") == ["first", "all"]
    assert [metadata("a.hpk", n)["TOLERANCE"] for n in (0, 1)] == ["2m", "1m"]
    with pytest.warns(hyperline.Note, match="first and all"):
        assert len(hyperline.read_file("a.hpk")) == 1
    near = Point(tracks.geometry[2].coords[0]).buffer(5)
    part = hyperline.read_file("a.hpk", "all", bbox=near.bounds, columns=["count"], fid_as_index=True)
    assert part.to_dict()["count"] == {9: 3} and list(part.columns) == ["count", "geometry"]
    assert len(hyperline.read_file("a.hpk", 1, bbox=geopandas.GeoSeries([near], crs=32616).to_crs(4326))) == 1
    hyperline.to_file([near], "b.hpk")
    assert len(hyperline.read_file("b.hpk", bbox=near.centroid)) == 1
    assert hyperline.read_file("a.hpk", 1, bbox=(0, 0, 1, 1)).crs == tracks.crs


def test_packing_again_states_the_sum_of_the_tolerances(tracks):
    tracks.hyperline.to_file("a.hpk", tolerance="1m")
    hyperline.read_file("a.hpk").hyperline.to_file("a.hpk", tolerance="4m")
    assert metadata("a.hpk")["TOLERANCE"] == "5m"


@pytest.mark.parametrize("extension,keywords", [
    ("svg", dict(paper="A3", label_field="name", pen_field="depth", legend=True, crs="EPSG:3857")),
    ("hpgl", dict(label_field="depth", label_priority_field="count", graticule=True, dash=[3, 1])),
    ("gcode", dict(servo_down=500, pen_field="name")),
    ("svg",
     dict(rank_field="name", ranks=["b", "Łódź"], width=[2, 1], label_field="depth", label_decimals=2)),
])
def test_a_plot_has_the_drivers_bytes_and_shows_itself(tracks, extension, keywords):
    hyperline.convert(saved(tracks, "a"), f"driver.{extension}", **keywords)
    sheet = tracks.hyperline.to_file(f"a.{extension}", **keywords)
    assert Path(f"a.{extension}").read_bytes() == Path(f"driver.{extension}").read_bytes()
    assert ElementTree.fromstring(sheet._repr_svg_()).tag.endswith("svg") and "pen down" in repr(sheet)


def test_a_map_is_plotted_with_a_file_for_each_pen(tracks):
    layers = hyperline.Map(roads=tracks[:2], rivers=tracks[2:])
    sheet = layers.to_file("a.hpgl", split="pens", for_rivers=dict(pen=5))
    assert sheet.files == sorted(os.listdir()) == ["a-pen1.hpgl", "a-pen5.hpgl"]
    assert sheet.pages == layers.plot(for_rivers="PEN=5").pages


@pytest.mark.parametrize("name,keywords,words", [
    ("a.hpk", dict(paper="A3"), "paper= has no effect on an .hpk"),
    ("a.svg", dict(effort="best"), "effort= has no effect on a plot"),
    ("a.hpk", dict(tolerence=1), "did you mean tolerance"),
    ("a.svg", dict(label_field="nmae"), "the columns are name, count"),
    ("a.svg", dict(for_roads=dict(pen=2)), "the layers are 'a'"),
    ("a.gpkg", {}, "GeoPandas' own to_file"),
    ("a.hpk", dict(tolerance="1deg"), "a.hpk, layer a: "),
])
def test_a_refusal_leaves_the_old_file(tracks, name, keywords, words):
    Path(name).write_text("earlier")
    with pytest.raises(hyperline.Error, match=words):
        tracks.hyperline.to_file(name, **keywords)
    assert os.listdir() == [name] and Path(name).read_text() == "earlier"


def test_a_cancelled_or_damaged_file_is_never_taken_for_a_whole_one(tracks):
    with pytest.raises(ZeroDivisionError):
        tracks.hyperline.to_file("a.hpk", progress=lambda _: 1 / 0)
    assert not os.listdir()
    tracks.hyperline.to_file("a.hpk")
    os.truncate("a.hpk", os.path.getsize("a.hpk") - 9)
    for name in "a.hpk", "missing.hpk":
        with pytest.raises(hyperline.Error, match=name):
            hyperline.read_file(name)


def test_a_method_has_the_functions_keywords(tracks):
    assert {"legible", "progress"} < set(inspect.signature(tracks.hyperline.generalize).parameters)
    assert "\ngroup_by: " in tracks.hyperline.smooth.__doc__ and "\nfair: " in tracks.hyperline.smooth.__doc__


def test_numpy_is_enough_and_the_accessors_come_with_later_imports():
    run(sys.executable, "-c", """
import sys
sys.modules.update(osgeo=None, shapely=None, fiona=None)
import hyperline
assert len(hyperline.generalize([(0, 0), (1, 0), (2, 0)], 1)) == 2 and "pandas" not in sys.modules
try:
    hyperline.convert("a.shp", "a.hpk")
except hyperline.Error as failure:
    assert "python3-gdal" in str(failure)
else:
    sys.exit("convert ran")
import xarray, pandas
assert xarray.DataArray([[1]]).hyperline.contour and pandas.DataFrame().hyperline.to_file
""")


@pytest.mark.parametrize("keywords", [dict(depressions=True), dict(output="bands", with_z=True)])
def test_contours_and_arrays_are_written_as_their_frames_are(keywords):
    heights = xarray.DataArray(np.random.default_rng(0).random((9, 9)))
    for name in "a.hpk", "a.svg":
        heights.hyperline.contour(crs=32616, **keywords).hyperline.to_file(name)
        expected = Path(name).read_bytes()
        hyperline.to_file(hyperline.contour(heights, crs=32616, **keywords), name, source_crs=32616)
        assert Path(name).read_bytes() == expected
    hyperline.to_file([wander(1, 9)], "a.hpk", tolerance=1e-3)
    assert shapes("a.hpk")[0].hausdorff_distance(LineString(wander(1, 9))) <= 1e-3


def test_source_crs_is_only_for_what_has_none(tracks):
    bare = [np.array([(-87.0, 36.0), (-86.0, 37.0)])]
    hyperline.to_file(dict(own=tracks, bare=bare), "a.hpk", source_crs=4326, topology=True)
    assert [hyperline.read_file("a.hpk", name).crs.to_epsg() for name in ("own", "bare")] == [32616, 4326]
    with pytest.raises(hyperline.Error, match="set_crs"):
        tracks.hyperline.to_file("a.hpk", source_crs=4326)
    hyperline.to_file(tracks.geometry.values, "a.hpk")
    assert hyperline.read_file("a.hpk").crs == tracks.crs


def test_a_layers_number_is_not_taken_for_a_name(tracks):
    hyperline.Map({"1": tracks[:1], "2": tracks[1:]}).to_file("a.hpk")
    assert [len(hyperline.read_file("a.hpk", layer)) for layer in (0, 1, "1", "2")] == [1, 3, 1, 3]


def test_an_index_with_a_columns_name_is_stored_unless_it_repeats_the_column(tracks):
    def stored(frame):
        frame.hyperline.to_file("a.hpk")
        return hyperline.read_file("a.hpk")

    assert list(stored(tracks.set_axis(pandas.Index([*"wxyz"], name="name"))).name_) == [*"wxyz"]
    assert list(stored(tracks.assign(index=1).set_axis([*"wxyz"])).index_) == [*"wxyz"]
    assert list(stored(tracks.set_index("name", drop=False)).columns) == list(tracks.columns)


def test_no_time_integer_or_measure_is_lost_in_silence(tracks):
    noon = datetime.datetime(2001, 2, 3, 12)
    tracks.assign(when=pandas.Series([noon.date(), noon] * 2, dtype=object)).hyperline.to_file("a.hpk")
    assert hyperline.read_file("a.hpk").when[1] == noon
    with pytest.raises(hyperline.Error, match="column ids"):
        tracks.assign(ids=[np.array([2**63], "uint64")] * 4).hyperline.to_file("a.hpk")
    hyperline.to_file([np.arange(8.0).reshape(2, 4)], "a.hpk")
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        line = hyperline.read_file("a.hpk").geometry[0]
    assert getattr(line, "has_m", False) != any("M values" in str(note.message) for note in notes)


def test_ranks_match_numbers_and_flags_however_they_are_spelled(tracks):
    def pages(first, second, ranks):
        frame = tracks.assign(rank=[first, second] * 2)
        return frame.hyperline.plot(rank_field="rank", ranks=ranks, width=[2, 1]).pages

    expected = pages("a", "b", ["b", "a"])
    assert expected != pages("a", "b", ["a", "b"])
    assert pages(1.0, 0.1, [0.1, 1.0]) == pages(1, 2, "2.0/1.0") == expected
    assert pages(True, False, [False, True]) == expected
    with pytest.raises(hyperline.Error, match="slash"):
        pages("a/b", "c", ["a/b", "c"])
