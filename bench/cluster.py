"""hyperline.cluster on two one-thread workers, beside one worker and beside a single run."""
import time
import warnings
from pathlib import Path
from typing import Any, Callable

from distributed import Client
from osgeo import gdal

from hyperline import Note, cluster
from hyperline._tasks import local_cluster

from .contouring import UNINDEXED, stacked
from .corpus import data
from .harness import SCRATCH, Run, conversion, show
from .large import generalized, side_by_side

PARTS = f"{SCRATCH}/parts/"
LEAST_SPEED_UP = 1.7


def seconds_with(workers: int, job: Callable[[Client], None]) -> float:
    """The fastest of three runs. Starting the workers is not timed, since a cluster is there already."""
    seconds = []
    with local_cluster(workers) as place, Client(place) as client:
        for _ in range(3):
            start = time.perf_counter()
            job(client)
            seconds.append(time.perf_counter() - start)
    return min(seconds)


def compare(what: str, function: Callable[..., None], source: Path, destination: str, single: Run,
            **options: Any) -> None:
    one, two = (seconds_with(workers, lambda client: function(
        source, destination, scheduler=client, format="FlatGeobuf", spatial_index=False, progress=False,
        **options)) for workers in (1, 2))
    least = LEAST_SPEED_UP if destination == PARTS else None
    show(f"{what}: speed-up of two workers over one", one / two, detail=f"{one:.1f} s and {two:.1f} s",
         least=least)
    show("    and over ogr2ogr on one thread", single.seconds / two, detail=single)


def compare_contours() -> None:
    mosaic = SCRATCH / "mosaic.vrt"
    gdal.BuildVRT(str(mosaic), [str(copy) for copy in stacked(data("dem_big.tif"), 8)])
    single = conversion("ours.fgb", f"CONTOUR:INTERVAL=20,NUM_THREADS=1:{mosaic}", *UNINDEXED).once()
    compare("contours, to parts", cluster.contour, mosaic, PARTS, single, interval=20)
    compare("contours, to one file", cluster.contour, mosaic, f"{SCRATCH}/cluster.fgb", single, interval=20)


def compare_shores() -> None:
    shores = side_by_side(data("coast.fgb"), 32, ".gpkg")
    single = generalized("ours.fgb", shores, "TOLERANCE=250m", "MAX_MEMORY=256MB", "NUM_THREADS=1").once()
    for what, destination in ("to parts", PARTS), ("to one file", f"{SCRATCH}/cluster.fgb"):
        compare(f"shores, {what}", cluster.generalize, shores, destination, single, tolerance="250m")


def run() -> None:
    warnings.simplefilter("ignore", Note)
    SCRATCH.mkdir(parents=True, exist_ok=True)
    compare_contours()
    compare_shores()
