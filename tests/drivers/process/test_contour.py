"""CONTOUR through ogr2ogr."""
from pathlib import Path

import numpy as np
import pytest
from osgeo import gdal, ogr

from support import DEM, features, flags, line, metadata, ogr2ogr, points, raster, refused, run, write

Y, X = np.mgrid[:20, :20].astype(float)


def levels(path, **options):
    return sorted(feature[0] for feature in features(path, **options))


def test_the_sample_dem_gives_lines_that_never_meet_and_valid_bands():
    ogr2ogr("lines.gpkg", f"CONTOUR:{DEM}", *flags("-oo", "INTERVAL=50", "3D=YES"))
    lines, together = features("lines.gpkg"), ogr.Geometry(ogr.wkbMultiLineString)
    for feature in lines:
        together.AddGeometry(feature.geometry())
        assert set(points(feature)[:, 2]) == {feature["elev"]}
        assert feature["is_index"] == (feature["elev"] % 250 == 0)
    assert together.IsSimple() and len(lines) > 300
    bands = features(f"CONTOUR:INTERVAL=50,OUTPUT=BANDS:{DEM}")
    assert all(band.geometry().IsValid() and band["elev_max"] == band["elev_min"] + 50 for band in bands)
    assert sum(band.geometry().GetArea() for band in bands) == pytest.approx(402 * 343 / 1200**2)


def test_the_default_is_about_twenty_round_levels():
    assert sorted(set(levels(f"CONTOUR:{DEM}"))) == list(range(250, 1051, 50))
    assert levels(f"CONTOUR:{raster('a.tif', X)}", INTERVAL=8, BASE=1.5) == [1.5, 9.5, 17.5]


def test_it_feeds_the_other_drivers():
    ogr2ogr("map.hpk", f"GENERALIZE:SCALE=200000:CONTOUR:INTERVAL=100:{DEM}", "-lco", "SCALE=100000")
    assert levels("map.hpk") == levels(f"CONTOUR:INTERVAL=100:{DEM}")


@pytest.mark.parametrize("transform", [(100, 2, 0, 50, 0, -2), (100, 2, 0, 50, 0, 2),
                                       (100, 1.2, 1.6, 50, 1.6, -1.2), (100, -2, 0.5, 50, 0, -3)])
def test_lines_are_in_place_at_true_heights_with_high_ground_on_the_right(transform):
    x, y = (transform[i] + transform[i + 1] * (X + 0.5) + transform[i + 2] * (Y + 0.5) for i in (0, 3))
    lines = features(f"CONTOUR:{raster('a.tif', (x + 2 * y - 7) / 0.25, transform, scale=(0.25, 7))}")
    assert len(lines) > 10
    for feature in lines:
        found = points(feature)
        assert np.allclose(found @ [1, 2], feature["elev"], atol=1e-7, rtol=0)
        assert np.cross(found[-1] - found[0], [1, 2]) < 0


@pytest.mark.parametrize("value,declared,option", [
    (3.4e38, 3.4e38, ""),
    (np.nan, None, ""),
    (-9999, "mask", ""),
    (np.inf, None, ""),
    (-9999.9, None, ",NODATA=-9999.9"),
    (-3.4028235e38, None, ",NODATA=-3.4e38"),
])
def test_holes_have_no_contour_along_their_edge(value, declared, option):
    hole = (abs(X - 10) < 3) & (abs(Y - 10) < 3)
    path = raster("a.tif",
                  np.where(hole, value, X).astype("f4"),
                  nodata=None if declared == "mask" else declared)
    if declared == "mask":
        dataset = gdal.Open(path, gdal.GA_Update)
        dataset.CreateMaskBand(gdal.GMF_PER_DATASET)
        dataset.GetRasterBand(1).GetMaskBand().WriteArray(255 * ~hole)
        del dataset
    lines = features(f"CONTOUR:INTERVAL=5,BASE=0.5{option}:{path}")
    assert sorted(feature["elev"] for feature in lines) == [0.5, 5.5, 10.5, 10.5, 15.5]
    assert all(np.allclose(points(feature)[:, 0], feature["elev"]) for feature in lines)


def test_undeclared_nodata_is_refused_before_the_output_is_touched():
    Path("out.geojson").write_text("earlier")
    message = refused("out.geojson", f"CONTOUR:INTERVAL=0.1:{raster('a.tif', np.where(X == 3, 3.4e38, X))}")
    assert "from 0 to 3.4e+38" in message and "NODATA" in message
    assert Path("out.geojson").read_text() == "earlier"


def test_overlapping_windows_agree():
    source = f"CONTOUR:{raster('a.tif', np.round(X - 4 + 3 * np.sin(Y)))}"
    shared = [{(feature["elev"], *point)
               for feature in features(source, WINDOW=window) for point in points(feature)
               if 9 < point[0] < 14} for window in ("0/0/14/19", "9/0/19/19")]
    assert shared[0] == shared[1] and len(shared[0]) > 100


def test_many_small_rings_nest_as_bands():
    rows, columns = np.mgrid[:601, :601]
    bands = features(f"CONTOUR:LEVELS=0.5/1.5,OUTPUT=BANDS:{raster('a.tif', rows % 2 * (columns % 2) * 2.0)}")
    holes = sorted(band.geometry().GetGeometryCount() - 1 for band in bands)
    assert holes == [0] * 90000 + [1] * 90000 + [90000]


def test_a_table_with_gaps_and_repeats_far_from_the_origin():
    rows = [f"{2500000 + x};{1300000 + y};{x},5" for x in range(6) for y in range(6)]
    Path("wells.csv").write_text("\n".join([
        "Easting;Northing;Altitude", *rows, "2500002;1300002;1,5", "2500002;1300002;3,5", "2500009;1300009;"
    ]))
    message = ogr2ogr("out.gpkg", "CONTOUR:wells.csv", *flags("-oo", "INTERVAL=1", "Z_FIELD=altitude"))
    assert "1 row with no height, starting at row 40" in message
    assert "2 points at a repeated position" in message
    assert levels("out.gpkg") == [1, 2, 3, 4, 5]
    assert all(
        np.allclose(points(f)[:, 0] - 2500000, f["elev"] - 0.5, atol=1e-5) for f in features("out.gpkg"))


def test_heights_from_the_vertices_of_lines_and_from_a_field():
    lines = [[(x, y, x) for y in range(5)] for x in (0, 10, 20)]
    with_z = write("z.gpkg", [line(own).replace("G(", "G Z(") for own in lines])
    flat = write("flat.gpkg", [line(np.array(own)[:, :2]) for own in lines] + [None], height=[0, 10, 20, 5])
    assert levels(f"CONTOUR:LEVELS=5/15:{with_z}") == [5, 15]
    message = ogr2ogr("out.gpkg", f"CONTOUR:LEVELS=5/15,Z_FIELD=HEIGHT:{flat}")
    assert "1 feature with no height or no position" in message
    assert np.allclose([points(feature)[:, 0].mean() for feature in features("out.gpkg")], levels("out.gpkg"))
    assert "Z_FIELD" in refused("out.gpkg", f"CONTOUR:{flat}")


def test_max_edge_is_on_the_ground_on_lonlat():
    rows = "".join(f"{x},{y},{x}\n" for x in (0, 1, 2, 5) for y in (80, 80.1))
    Path("a.csv").write_text("lon,lat,z\n" + rows)
    assert levels("CONTOUR:LEVELS=0.5/3,MAX_EDGE=30km:a.csv") == [0.5]


def test_a_trend_is_reported_as_metadata():
    ogr2ogr("out.gpkg", f"CONTOUR:FIT=QUADRATIC:{raster('a.tif', 2 * X * X - X * Y + 3 * Y + 5)}")
    report = metadata("out.gpkg")
    assert np.allclose([float(word) for word in report["FIT_COEFFICIENTS"].split("/")], [2, -1, 0, 0, 3, 5])
    assert float(report["FIT_RMS_RESIDUAL"]) < 1e-9


def test_an_equation_needs_no_source():
    ogr2ogr("out.geojson", "CONTOUR:QUADRATIC=1/0/1/0/0/-4,WINDOW=-5/-5/5/5,LEVELS=0:")
    assert [round(feature.geometry().Length(), 3) for feature in features("out.geojson")] == [12.566]


def test_a_cut_raster_is_an_error():
    path = Path(raster("a.tif", np.tile(X, (30, 30))))
    path.write_bytes(path.read_bytes()[:-100000])
    assert "cannot read the raster from row" in refused("out.gpkg", f"CONTOUR:{path}")


def test_an_empty_result_says_why():
    assert "heights run from 0 to 19" in run("ogrinfo", "-al",
                                             f"CONTOUR:LEVELS=50:{raster('a.tif', X)}").stderr


@pytest.mark.parametrize("name,words", [
    ("BAND=2:a.tif", "has 1 band"),
    ("INTERVAL=0:a.tif", "INTERVAL=0 is not valid"),
    ("INTERVAL=20m:a.tif", "no unit"),
    ("LEVELS=1/x:a.tif", "joined by /"),
    ("MAX_EDGE=3:a.tif", "not for a raster"),
    ("NODATA=low:a.tif", "a number, or NONE"),
    ("WINDOW=50/50/60/60:a.tif", "covers -0.5/-0.5/19.5/19.5"),
    ("Z_FIELD=z:a.tif", "use BAND"),
    ("INTERVL=2:a.tif", "INTERVAL"),
    ("QUADRATIC=1/2/3,WINDOW=0/0/1/1:", "six numbers"),
    ("QUADRATIC=1/0/1/0/0/0:", "needs WINDOW"),
    ("INTERVAL=1:", "no source"),
    ("QUADRATIC=1/0/1/0/0/0:a.tif", "takes no source"),
    ("TOLERANCE=1e-15:a.tif", "at least"),
    ("INTERVAL=1:line.csv", "one line"),
])
def test_bad_options_are_refused(name, words):
    raster("a.tif", X)
    Path("line.csv").write_text("x,y,z\n0,0,1\n1,1,2\n2,2,3\n")
    assert words in refused("out.gpkg", f"CONTOUR:{name}")
