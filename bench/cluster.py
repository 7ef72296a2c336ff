"""hyperline.cluster on this machine's cores, beside one worker and beside a single run."""
import os
import time

from distributed import Client
from osgeo import gdal

from hyperline import cluster

from .contouring import UNINDEXED, stacked
from .corpus import data
from .harness import SCRATCH, conversion, show


def run() -> None:
    SCRATCH.mkdir(parents=True, exist_ok=True)
    mosaic, cores, seconds = SCRATCH / "mosaic.vrt", len(os.sched_getaffinity(0)), []
    gdal.BuildVRT(str(mosaic), [str(copy) for copy in stacked(data("dem_big.tif"), 8)])
    for workers in (1, cores):
        with Client(n_workers=workers, threads_per_worker=1, host="127.0.0.1",
                    dashboard_address=None) as client:
            start = time.perf_counter()
            cluster.contour(mosaic,
                            SCRATCH / "cluster.fgb",
                            scheduler=client,
                            interval=20,
                            spatial_index=False,
                            progress=False)
            seconds.append(time.perf_counter() - start)
    single = conversion("ours.fgb", f"CONTOUR:INTERVAL=20,NUM_THREADS=1:{mosaic}", *UNINDEXED).once()
    show(f"146 million cells: speed-up of {cores} workers over 1",
         seconds[0] / seconds[1],
         detail=f"{seconds[0]:.1f} s and {seconds[1]:.1f} s")
    show("    and over ogr2ogr on one thread", single.seconds / seconds[1], detail=single)
