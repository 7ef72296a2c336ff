"""MAX_MEMORY: what cells cost in time and vertices, and whether they stay under the limit.

HYPERLINE_BENCH_SHARE scales the data and the limit together. At 1 they are 100 million vertices of shores,
10 million buildings and 1GB, and the jobs in memory, which they are compared with, are left out.
"""
import os
from pathlib import Path

from osgeo import gdal

from .corpus import data
from .harness import SCRATCH, Run, conversion, show

SHARE = float(os.environ.get("HYPERLINE_BENCH_SHARE", "0.03"))
MOST_SHARE_IN_MEMORY = 0.25


def vertex_count(path: Path) -> int:
    dataset = gdal.OpenEx(str(path))
    query = f'SELECT SUM(ST_NPoints(geometry)) FROM "{dataset.GetLayer(0).GetName()}"'
    return int(dataset.ExecuteSQL(query, dialect="SQLITE").GetNextFeature().GetField(0))


def side_by_side(source: Path, copies: int) -> Path:
    made = SCRATCH / f"{source.stem}_{copies}.fgb"
    if made.exists():
        return made
    SCRATCH.mkdir(parents=True, exist_ok=True)
    dataset = gdal.OpenEx(str(source))
    west, east, _, _ = dataset.GetLayer(0).GetExtent()
    numbers = f"WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < {copies})"
    query = (f"{numbers} SELECT ShiftCoords(geometry, i * {1.01 * (east - west)}, 0) AS geometry "
             f'FROM n CROSS JOIN "{dataset.GetLayer(0).GetName()}"')
    gdal.VectorTranslate(str(made), dataset, SQLDialect="SQLITE", SQLStatement=query, layerName=source.stem,
                         layerCreationOptions=["SPATIAL_INDEX=NO"])
    return made


def generalized(name: str, source: Path, *options: str) -> Run:
    words = [word for option in options for word in ("-oo", option)]
    return conversion(name, f"GENERALIZE:{source}", "-lco", "SPATIAL_INDEX=NO", *words).once()


def compare(name: str, source: Path, option: str) -> None:
    limit = round(1024 * SHARE)
    idle = conversion("idle.fgb", source, "-limit", "1").once()
    cells = generalized("cells.fgb", source, option, f"MAX_MEMORY={limit}MB")
    show(f"{name}: peak beyond GDAL's own / MAX_MEMORY={limit}MB",
         (cells.megabytes - idle.megabytes) * 1e6 / (limit * 2**20), 1, cells)
    if SHARE <= MOST_SHARE_IN_MEMORY:
        whole = generalized("whole.fgb", source, option, "MAX_MEMORY=1TB")
        show(f"{name}: CPU time in cells / in memory", cells.cpu_seconds / whole.cpu_seconds, 1.5, whole)
        show(f"{name}: vertices, the same", vertex_count(cells.output) / vertex_count(whole.output), 1.02)


def run() -> None:
    coast, houses = data("coast.fgb"), data("houses.fgb")
    compare("shores", side_by_side(coast, max(round(SHARE * 1e8 / vertex_count(coast)), 1)), "TOLERANCE=250m")
    compare("houses", side_by_side(houses, max(round(SHARE * 1e7 / 270_000), 1)), "SCALE=25000")
