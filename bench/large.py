"""MAX_MEMORY: what cells cost in time and vertices, and whether they stay under the limit.

HYPERLINE_BENCH_SHARE scales the data of the first rows and their limit together. At 1, the default, they are
100 million vertices of shores, 10 million buildings, 10 million streets and 1GB.
"""
import math
import os
from pathlib import Path

from osgeo import gdal

from .corpus import data, given
from .harness import SCRATCH, Job, conversion, race, show
from oracle.measure import Layer, deviation, topology_faults

SHARE = float(os.environ.get("HYPERLINE_BENCH_SHARE", "1"))
# The jobs in memory, which cells are compared with, have this share of the data.
SHARE_IN_MEMORY = 0.1


def vertex_count(path: Path) -> int:
    dataset = gdal.OpenEx(str(path))
    query = f'SELECT SUM(ST_NPoints(geometry)) FROM "{dataset.GetLayer(0).GetName()}"'
    return int(dataset.ExecuteSQL(query, dialect="SQLITE").GetNextFeature().GetField(0))


def side_by_side(source: Path, copies: int, suffix: str = ".fgb", fields: tuple[str, ...] = ()) -> Path:
    made = SCRATCH / f"{source.stem}_{copies}{suffix}"
    if made.exists():
        return made
    SCRATCH.mkdir(parents=True, exist_ok=True)
    dataset = gdal.OpenEx(str(source))
    west, east, _, _ = dataset.GetLayer(0).GetExtent()
    numbers = f"WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < {copies})"
    kept = "".join(f", {field}" for field in fields)
    query = (f"{numbers} SELECT ShiftCoords(geometry, i * {1.01 * (east - west)}, 0) AS geometry{kept} "
             f'FROM n CROSS JOIN "{dataset.GetLayer(0).GetName()}"')
    gdal.VectorTranslate(str(made), dataset, SQLDialect="SQLITE", SQLStatement=query, layerName=source.stem,
                         layerCreationOptions=["SPATIAL_INDEX=NO"])
    return made


def generalized(name: str, source: Path, *options: str, driver: str = "GENERALIZE") -> Job:
    words = [word for option in options for word in ("-oo", option)]
    return conversion(name, f"{driver}:{source}", "-lco", "SPATIAL_INDEX=NO", *words)


def capped(job: Job, size: float) -> Job:
    """The system refuses the job any memory beyond that many bytes, whether it would be used or not."""
    return Job(job.name, ["prlimit", f"--data={round(size)}", *job.command])


def show_peak(name: str, source: Path, *options: str) -> None:
    limit = round(1024 * SHARE)
    most = max(1.1e9 * SHARE, limit * 2**20 + 100e6 * (SHARE < 1))
    cells = capped(generalized("cells.fgb", source, *options, f"MAX_MEMORY={limit}MB"), most).once()
    show(f"{name}: peak in MB with MAX_MEMORY={limit}MB, under a cap", cells.megabytes, round(most / 1e6),
         cells)


def show_cost(name: str, source: Path, *options: str, driver: str = "GENERALIZE") -> None:
    limit = f"MAX_MEMORY={round(1024 * SHARE * SHARE_IN_MEMORY)}MB"
    cells, whole = race(generalized("cells.fgb", source, *options, limit, driver=driver),
                        generalized("whole.fgb", source, *options, "MAX_MEMORY=1TB", driver=driver))
    show(f"{name}: time with {limit} / in memory", cells.seconds / whole.seconds, 1.5, f"{cells}; {whole}")
    show("    vertices", vertex_count(cells.output) / vertex_count(whole.output), 1.02)


def show_faults(source: Path, tolerance: float) -> None:
    made = generalized("cells.fgb", source, f"TOLERANCE={tolerance}", "MAX_MEMORY=8MB").once()
    before, after = Layer.read(source), Layer.read(made.output)
    faults = topology_faults(before, after)
    show(f"{source.stem} with MAX_MEMORY=8MB: topology faults", sum(faults.values()), 0, faults or "")
    show("    deviation", deviation(before, after), tolerance)


def run() -> None:
    coast, houses = data("coast.fgb"), data("houses.fgb")
    for name, source, copies, option in [("shores", coast, 1e8 / vertex_count(coast), "TOLERANCE=250m"),
                                         ("houses", houses, 1e7 / 270_000, "SCALE=25000")]:
        show_peak(name, side_by_side(source, math.ceil(SHARE * copies)), option)
        show_cost(name, side_by_side(source, math.ceil(SHARE * SHARE_IN_MEMORY * copies)), option)
    shores = side_by_side(coast, math.ceil(SHARE * 2))
    show_cost("smoothed shores", shores, "TOLERANCE=5m", driver="SMOOTH")
    show_cost("relaxed shores", shores, "METHOD=RELAX", "MAX_DEVIATION=100m", driver="SMOOTH")
    if streets := given("streets.fgb"):
        roads, copies = ("SCALE=250000", "THEME=ROADS", "RANK_FIELD=highway"), SHARE * 1e7 / 80_000
        show_peak("streets", side_by_side(streets, math.ceil(copies), fields=("highway",)), *roads)
        fewer = math.ceil(SHARE_IN_MEMORY * copies)
        show_cost("streets", side_by_side(streets, fewer, fields=("highway",)), *roads)
    cover = side_by_side(data("zion.fgb"), math.ceil(SHARE * 10), fields=("class",))
    show_cost("land cover", cover, "SCALE=500000", "THEME=COVER", "CLASS_FIELD=class")
    show_faults(data("zion.fgb"), 30)
