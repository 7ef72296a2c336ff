"""The benchmark's data, made on first use from sample-data/, Debian's GSHHG shorelines and seeds."""
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Callable

from . import generated, generated_towns

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = ROOT / "sample-data"
FOLDER = ROOT / "build" / "corpus"

UNINDEXED = ("-lco", "SPATIAL_INDEX=NO")


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True)


def shores(made: Path, selection: str, window: str, crs: str) -> None:
    """From GSHHG: `selection` is an option of gmt coast, and `window` is in lon/lat."""
    lines = subprocess.check_output(["gmt", "coast", "-M", "-Df", selection, "-R" + window], cwd=made.parent)
    text = made.with_suffix(".gmt")
    text.write_bytes(b"# @VGMT1.0 @GLINESTRING\n# FEATURE_DATA\n" + lines)
    run("ogr2ogr", made, text, "-s_srs", "EPSG:4326", "-t_srs", crs, "-nln", made.stem, *UNINDEXED)


def projected_dem(made: Path, metres: float) -> None:
    run("gdalwarp", "-q", data("jacksboro.tif"), made, "-t_srs", "EPSG:32616", "-r", "cubic", "-tr", metres,
        metres, "-ot", "Float32", "-dstnodata", -9999)


def lowland(made: Path, cell_type: str) -> None:
    """The middle of the DEM, with a twentieth of its heights."""
    run("gdal_translate", "-q", data("dem_utm.tif"), made, "-srcwin", 100, 100, 800, 800,
        "-scale", 0, 20, 0, 1, "-a_nodata", "none", "-ot", cell_type)


def contours(made: Path) -> None:
    run("gdal_contour", "-q", "-i", 20, "-a", "elev", "-nln", made.stem, *UNINDEXED,
        data("dem_utm.tif"), made)


def countries(made: Path) -> None:
    run("ogr2ogr", made, f"/vsigzip/{data('countries.topojson.gz')}", "countries", "-a_srs", "EPSG:4326",
        "-nlt", "MULTIPOLYGON", "--config", "CPL_VSIL_GZIP_WRITE_PROPERTIES", "NO", *UNINDEXED)


def norway(made: Path) -> None:
    """The mainland and each island off it, as features of their own."""
    parts = made.with_name("parts.fgb")
    run("ogr2ogr", parts, data("countries.fgb"), "-where", "name = 'Norway'", "-explodecollections", "-nlt",
        "POLYGON", *UNINDEXED)
    run("ogr2ogr", made, parts, "-spat", 3, 57, 32, 72, "-t_srs", "EPSG:3035", "-nln", made.stem, *UNINDEXED)


def atlas(made: Path) -> None:
    """Three layers of one map. A county's id starts with its state's."""
    states = ("SELECT substr(id, 1, 2) AS id, ST_Union(ST_Buffer(geom, 0)) AS geom FROM counties "
              "GROUP BY substr(id, 1, 2)")
    counties = made.with_name("counties.gpkg")
    run("ogr2ogr", counties, data("counties.fgb"))
    run("ogr2ogr", made, counties)
    run("ogr2ogr", "-update", made, counties, "-sql", states, "-nln", "states", "-nlt", "MULTIPOLYGON")
    run("ogr2ogr", "-update", made, data("rivers.fgb"))


RECIPES: dict[str, Callable[[Path], object]] = {
    "rivers.fgb": lambda made: shores(made, "-Ia", "-125/-65/24/50", "EPSG:5070"),
    "coast.fgb": lambda made: shores(made, "-W", "-12/32/35/72", "EPSG:3035"),
    "world.fgb": lambda made: shores(made, "-W", "-180/180/-80/84", "EPSG:4326"),
    "dem.tif": lambda made: shutil.copy(data("jacksboro.tif"), made),
    "dem_utm.tif": lambda made: projected_dem(made, 30),
    "dem_big.tif": lambda made: projected_dem(made, 7.5),
    "lowland.tif": lambda made: lowland(made, "Int16"),
    "lowland_true.tif": lambda made: lowland(made, "Float32"),
    "contours.fgb": contours,
    "countries.fgb": countries,
    "norway.fgb": norway,
    "atlas.gpkg": atlas,
    "nested.fgb": lambda made: generated.save(made, generated.nested()),
    "strip_800.fgb": lambda made: generated.save(made, generated.strip_parcels(800)),
    "strip_8000.fgb": lambda made: generated.save(made, generated.strip_parcels(8000)),
    "squares.fgb": lambda made: generated.save(made, generated.squares(0)),
    "noisy_squares.fgb": lambda made: generated.save(made, generated.squares(0.001)),
    "traces.fgb": lambda made: generated.save(made, generated.traces()),
    "buffers.fgb": lambda made: generated.save(made, generated.buffers()),
    "buildings.fgb": lambda made: generated.save(made, generated.buildings()),
    "teeth.fgb": lambda made: generated.save(made, generated.teeth()),
    "spiral.fgb": lambda made: generated.save(made, generated.spiral()),
    "long_segments.fgb": lambda made: generated.save(made, generated.long_segments()),
    "zion.fgb": lambda made: generated.mirrored_cover(made, data("zion.tif"), 1, 1),
    "zion_tenfold.fgb": lambda made: generated.mirrored_cover(made, data("zion.tif"), 2, 5),
    "houses.fgb": lambda made: generated.save(made, generated.buildings(270_000)),
    "landcover.fgb": generated.land_cover,
    "city.gpkg": generated_towns.city,
    "villages.gpkg": generated_towns.villages,
    "suburbs.gpkg": lambda made: generated_towns.copies(made, data("suburb.gpkg"), 120),
    "suburbs_tenth.gpkg": lambda made: generated_towns.copies(made, data("suburb.gpkg"), 12),
}


def given(name: str) -> Path | None:
    """A file from the folder in HYPERLINE_BENCH_DATA, which is for data that cannot be made here."""
    folder = os.environ.get("HYPERLINE_BENCH_DATA")
    return Path(folder, name).resolve() if folder and Path(folder, name).exists() else None


def data(name: str) -> Path:
    """The path of a sample or of a benchmark file."""
    if found := given(name):
        return found
    if (SAMPLES / name).exists():
        return SAMPLES / name
    if not (FOLDER / name).exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=FOLDER) as scratch:
            RECIPES[name](Path(scratch) / name)
            (Path(scratch) / name).rename(FOLDER / name)
    return FOLDER / name
