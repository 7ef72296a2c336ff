"""The package goes by the names of columns, by coordinates and by indexes, and ignores no keyword."""
import geopandas
import numpy as np
import pandas
import pytest
import xarray
from shapely.geometry import LineString, MultiPoint

import hyperline
from support import wander

X, Y = np.meshgrid(np.arange(10.0, 15), np.arange(50.0, 54))
Z = 100 * (X - 10)
ROWS = np.column_stack([X.flat, Y.flat, Z.flat])


def assert_along_x_of_12_and_a_half(lines):
    line, = lines
    assert np.allclose(line.points[:, 0], 12.5, atol=1e-3)
    assert sorted(line.points[[0, -1], 1]) == pytest.approx([50, 53])


@pytest.mark.parametrize("columns,keywords", [
    (dict(id=np.arange(20), x=X, y=Y, z=Z), {}),
    (dict(lat=Y, lon=X, z=Z), {}),
    (dict(head=Z, Northing=Y, Easting=X), {}),
    (dict(name=["a"] * 20, y=Y, x=X, z=-Z, head=Z), dict(z_field="head")),
    (dict(b=Y, c=Z, a=X), dict(x_field="a", y_field="b")),
])
def test_columns_go_by_their_names(columns, keywords):
    columns = {name: np.ravel(values) for name, values in columns.items()}
    frame = pandas.DataFrame(columns)
    for table in frame, columns, frame.to_records(index=False):
        assert_along_x_of_12_and_a_half(hyperline.contour(table, levels=250, **keywords))


def test_columns_with_unknown_names_are_never_taken_in_silence():
    with pytest.warns(hyperline.Note, match="a, b and c.*x_field"):
        assert_along_x_of_12_and_a_half(hyperline.contour(pandas.DataFrame(ROWS, columns=[*"abc"]),
                                                          levels=250))
    with pytest.raises(hyperline.Error, match="x_field.*a, b, c, d"):
        hyperline.contour(pandas.DataFrame(np.ones((9, 4)), columns=[*"abcd"]))
    with pytest.raises(hyperline.Error, match="z_field.*x, y, p, q"):
        hyperline.contour(pandas.DataFrame(np.ones((9, 4)), columns=[*"xypq"]))
    with pytest.raises(hyperline.Error, match="column z.*dry"):
        hyperline.contour(pandas.DataFrame(dict(x=[0, 1, 2], y=[0, 1, 0], z=[1, "dry", 2])))


def test_longitude_and_latitude_are_on_wgs_84():
    frame = pandas.DataFrame(ROWS, columns=["lon", "lat", "z"])
    assert_along_x_of_12_and_a_half(hyperline.contour(frame, levels=250, tolerance="10m"))


def test_a_grid_goes_by_its_coordinates():
    grid = xarray.DataArray(Z, coords=dict(lat=Y[:, 0], lon=X[0]))
    filled = grid.copy(data=np.where(X == 10, 9999, Z)).assign_attrs(_FillValue=9999)
    pivot = pandas.DataFrame(Z, index=Y[:, 0], columns=X[0])
    for given in grid, grid.T, grid[::-1], grid.expand_dims("band"), grid[:, 1:4], filled, pivot:
        assert_along_x_of_12_and_a_half(hyperline.contour(given, levels=250))
    with pytest.raises(hyperline.Error, match="time, lat, lon.*sel"):
        hyperline.contour(grid.expand_dims(time=2))


def test_a_grid_with_uneven_or_curved_coordinates_is_taken_as_points():
    uneven = xarray.DataArray(Z, coords=dict(y=Y[:, 0], x=X[0])).isel(x=[0, 1, 3, 4])
    curved = xarray.DataArray(Z, dims=("j", "i"), coords=dict(x=(("j", "i"), X), y=(("j", "i"), Y)))
    for given in uneven, curved:
        assert_along_x_of_12_and_a_half(hyperline.contour(given, levels=250))


def test_a_line_goes_by_the_names_of_its_columns_and_keeps_their_order():
    lonlat = wander(1, 300) / 1e4 + [10, 70]
    expected = hyperline.generalize(lonlat, "5m", crs=4326)
    frame = pandas.DataFrame(dict(lat=lonlat[:, 1], lon=lonlat[:, 0]))
    assert np.array_equal(hyperline.generalize(frame, "5m", crs=4326)[:, ::-1], expected)
    assert np.allclose(hyperline.unpack(hyperline.pack(frame, 1e-4))[0], frame.iloc[0], atol=1e-3)
    frame.insert(0, "id", range(300))
    assert np.array_equal(hyperline.generalize(frame, "5m", crs=4326)[:, :0:-1], expected)


def test_a_series_of_tolerances_is_matched_by_its_index():
    lines = geopandas.GeoSeries([LineString(wander(1, 300, start=(0, y))) for y in (0, 900)],
                                index=["a", "b"])
    for job in hyperline.generalize, lambda *given: hyperline.unpack(hyperline.pack(*given)):
        by_index = job(lines, pandas.Series(dict(c=1, b=0.01, a=5)))
        assert [line.wkb for line in by_index] == [line.wkb for line in job(lines, [5, 0.01])]
    for labels, words in (["a", "c"], "no value for 'b'"), (["a", "a"], "repeats 'a'"):
        with pytest.raises(hyperline.Error, match=words):
            hyperline.generalize(lines, pandas.Series([1, 2], index=labels))


def test_nodata_is_a_height_and_never_a_position():
    assert_along_x_of_12_and_a_half(hyperline.contour(ROWS, levels=250, nodata=50))


@pytest.mark.parametrize("heights,keywords,words", [
    (pandas.DataFrame(ROWS, columns=[*"xyz"]), dict(transform=(0, 1, 0, 0, 0, 1)), "transform"),
    (Z, dict(z_field="z"), "z_field"),
    (Z, dict(x_field="x"), "x_field"),
    (Z, dict(quadratic=[1, 0, 1, 0, 0, 0]), "(?i)quadratic"),
    (Z, dict(intreval=None), "intreval; did you mean interval"),
])
def test_a_keyword_with_no_effect_is_refused(heights, keywords, words):
    with pytest.raises(hyperline.Error, match=words):
        hyperline.contour(heights, **keywords)


def test_a_data_array_keeps_its_crs_and_fill_value_beside_a_transform():
    holed = np.where((X == 10) & (Y == 50), -9999, Z)
    array = xarray.DataArray(holed, attrs=dict(crs="EPSG:32616", _FillValue=-9999))
    lines = array.hyperline.contour(transform=(9.5, 1, 0, 49.5, 0, 1), levels=[-500, 250], tolerance="1mm")
    assert list(lines.elev) == [250] and lines.crs == "EPSG:32616"


def test_a_needless_transform_nodata_or_tolerance_is_only_noted():
    with pytest.warns(hyperline.Note, match="transform= has no effect"):
        lines = hyperline.contour(MultiPoint(ROWS), transform=(0, 1, 0, 0, 0, 1), levels=250)
    assert_along_x_of_12_and_a_half(lines)
    with pytest.warns(hyperline.Note, match="nodata= has no effect"):
        assert hyperline.contour(quadratic=[1, 0, 1, 0, 0, 0], window=[-2, -2, 2, 2], levels=1, nodata=0)
    with pytest.warns(hyperline.Note, match="'rivers', which is not a layer"):
        small = hyperline.generalize(dict(roads=[ROWS[:5, :2]]), dict(roads=1, rivers=2))
    assert len(small["roads"][0]) == 2
