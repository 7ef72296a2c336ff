"""Land cover for a smaller scale, beside gdal_sieve."""
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal
from shapely import wkb

from .corpus import data
from .harness import SCRATCH, Job, race, show
from .legibility import through

SCALE = 500_000
MILLIMETRE = SCALE / 1000
THEME = f"GENERALIZE:SCALE={SCALE},THEME=COVER,CLASS_FIELD=class"


def patches(path: Path) -> list[tuple[int, Any]]:
    dataset = gdal.OpenEx(str(path))
    shapes = [(row["class"], wkb.loads(bytes(row.geometry().ExportToWkb()))) for row in dataset.GetLayer()]
    return [(kind, part) for kind, shape in shapes for part in getattr(shape, "geoms", [shape])]


def cells_of(path: Path, like: Any) -> Any:
    """The classes of a layer on the cells of a raster."""
    painted = gdal.GetDriverByName("MEM").CreateCopy("", like)
    painted.GetRasterBand(1).Fill(0)
    gdal.Rasterize(painted, str(path), attribute="class")
    return painted.ReadAsArray()


def show_ground(name: str, before: Any, after: Any, most_changed: float | None,
                most_drift: float | None) -> None:
    show(f"{name}: share of the ground in another class", float(np.mean(before != after)), most_changed)
    drift = sum(abs(int((before == kind).sum()) - int((after == kind).sum())) for kind in np.unique(before))
    show("    share by which the classes' totals moved", drift / 2 / before.size, most_drift)


def quality() -> None:
    raster = gdal.Open(str(data("zion.tif")))
    result = through(THEME, data("zion.fgb")).once().output
    show_ground("zion at 1:500,000", raster.ReadAsArray(), cells_of(result, raster), 0.275, 0.03)
    found = patches(result)
    show("    1 square mm / the smallest patch", MILLIMETRE**2 / min(part.area for _, part in found), 1)
    show("    patches that hold no disc of 0.2 mm",
         sum(part.buffer(-MILLIMETRE / 10).is_empty for _, part in found), 0)
    show("    borders within a class",
         sum(kind == other_kind and part.relate(other)[4] == "1"
             for i, (kind, part) in enumerate(found) for other_kind, other in found[:i]), 0)
    cells = round(MILLIMETRE**2 / raster.GetGeoTransform()[1]**2)
    sieved = Job("sieved.tif", ["gdal_sieve.py", "-q", "-st",
                                str(cells), data("zion.tif"), "{}"]).once().output
    show_ground("gdal_sieve", raster.ReadAsArray(), gdal.Open(str(sieved)).ReadAsArray(), None, None)


def run() -> None:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    quality()
    theme, plain, tenfold = race(
        through(THEME, data("zion.fgb")),
        through(f"GENERALIZE:SCALE={SCALE},LEGIBLE=YES", data("zion.fgb"), "plain.fgb"),
        through(THEME, data("zion_tenfold.fgb"), "tenfold.fgb"))
    show("zion, THEME=COVER: time / LEGIBLE", theme.seconds / plain.seconds, 2, theme)
    show("    ten times the ground: time / that", tenfold.seconds / theme.seconds, 12, tenfold)
